/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <math.h>

#include <ss7lab/workload/geometry.h>

static int64_t modulo(int64_t a, int64_t n)
{
	return (a % n + n) % n;
}

static int64_t floor_div(int64_t a, int64_t n)
{
	return (a - modulo(a, n)) / n;
}

struct tiling tiling_of(uint32_t size)
{
	const uint32_t width = (uint32_t)ceil(sqrt(size));

	return (struct tiling){ .size = size, .width = width, .rows = size / width, .rest = size % width };
}

/* Rectangles stand in rows and columns. A block with a short last row is an L; those interlock when each stands one
 * square higher than its left neighbour, and `rest` squares further right than the one above. */
struct point tiling_square(const struct tiling *tiling, struct point block, uint32_t index)
{
	return (struct point){
		.x = block.x * tiling->width + block.y * tiling->rest + index % tiling->width,
		.y = block.y * tiling->rows - (tiling->rest ? block.x : 0) + index / tiling->width,
	};
}

struct point tiling_block(const struct tiling *tiling, struct point square, uint32_t *index)
{
	const int64_t x = tiling->rest ? square.x : modulo(square.x, tiling->width);
	const int64_t along = x + square.y * tiling->width;
	const int64_t y = floor_div(along, tiling->size);

	*index = (uint32_t)modulo(along, tiling->size);
	return (struct point){ (square.x - *index % tiling->width - y * tiling->rest) / tiling->width, y };
}

struct geometry geometry_of(uint32_t regions, uint32_t areas)
{
	return (struct geometry){
		.regions = regions,
		.helix = (uint32_t)lround(sqrt(regions)),
		.region = tiling_of(areas),
	};
}

uint32_t geometry_area_at(const struct geometry *geometry, struct point point)
{
	uint32_t index;
	const struct point block = tiling_block(&geometry->region, point, &index);
	const int64_t region = modulo(block.x + block.y * geometry->helix, geometry->regions);

	return (uint32_t)region * geometry->region.size + index + 1;
}

struct point geometry_point(const struct geometry *geometry, uint32_t area)
{
	const uint32_t region = geometry_region(geometry, area) - 1;
	const struct point block = { region % geometry->helix, region / geometry->helix };

	return tiling_square(&geometry->region, block, (area - 1) % geometry->region.size);
}
