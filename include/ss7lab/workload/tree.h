/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layers of a tree over the areas, by the settings `tree.fanout` and `tree.layers`.
 *
 * A zone is what lies below one node: an area in layer 1, a region in layer 2, `fanout` zones of the layer below from
 * there on, and everything in the last layer. Zones count from 1, and each is a contiguous range of areas. */
#pragma once

#include <stdint.h>

#define TREE_MAX_LAYERS 16

struct tree_shape {
	uint32_t layers; /* the root's; at least 3 */
	uint32_t zone_size[TREE_MAX_LAYERS + 1]; /* by layer, in areas; a layer's last zone may be smaller */
};

/* `areas` in each region. */
struct tree_shape tree_shape_of(uint32_t regions, uint32_t areas);

static inline uint32_t tree_zone(const struct tree_shape *tree, uint32_t layer, uint32_t area)
{
	return (area - 1) / tree->zone_size[layer] + 1;
}

static inline uint32_t tree_num_zones(const struct tree_shape *tree, uint32_t layer)
{
	return tree_zone(tree, layer, tree->zone_size[tree->layers]);
}

struct area_range {
	uint32_t first, count;
};

struct area_range tree_areas(const struct tree_shape *tree, uint32_t layer, uint32_t zone);
/* The lowest layer in which one zone holds both areas. */
uint32_t tree_common_layer(const struct tree_shape *tree, uint32_t a, uint32_t b);
