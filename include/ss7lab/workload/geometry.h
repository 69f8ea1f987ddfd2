/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How areas and regions lie on a plane that wraps round, so that no region has an edge.
 *
 * A region is a compact block of areas, and the blocks tile the plane. The regions repeat along a helix: the one to
 * the right is the next, the one below is about sqrt(R) further on. Any numbers of regions and areas work. */
#pragma once

#include <stdint.h>

struct point {
	int64_t x, y;
};

/* Tiles the plane with blocks of `size` squares: `rows` full rows of `width`, then one of `rest`. */
struct tiling {
	uint32_t size, width, rows, rest;
};

struct tiling tiling_of(uint32_t size);
/* Which block, in a plane of blocks, holds the square, and which of its squares that is, from 0. */
struct point tiling_block(const struct tiling *tiling, struct point square, uint32_t *index);
/* The reverse. */
struct point tiling_square(const struct tiling *tiling, struct point block, uint32_t index);

struct geometry {
	uint32_t regions;
	uint32_t helix; /* regions to a turn */
	struct tiling region;
};

/* `areas` in each region. Areas and regions count from 1. */
struct geometry geometry_of(uint32_t regions, uint32_t areas);
uint32_t geometry_area_at(const struct geometry *geometry, struct point point);
/* Of the points where the area lies, the one in the first turns of the helix. */
struct point geometry_point(const struct geometry *geometry, uint32_t area);

static inline uint32_t geometry_areas(const struct geometry *geometry)
{
	return geometry->regions * geometry->region.size;
}

static inline uint32_t geometry_region(const struct geometry *geometry, uint32_t area)
{
	return (area - 1) / geometry->region.size + 1;
}
