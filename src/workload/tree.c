/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <ss7lab/base/setting.h>
#include <ss7lab/workload/tree.h>

#define TREE_MIN_LAYERS 3

enum {
	FANOUT,
	LAYERS
};

static struct setting tree_settings[] = {
	[FANOUT] = { .key = "tree.fanout",
		     .help = "children of each node above the regions",
		     .type = SETTING_UINT,
		     .initial = 2,
		     .min = 2,
		     .max = 1000,
		     .network = true },
	[LAYERS] = { .key = "tree.layers",
		     .help = "layers from the VLRs to the root; if unset, as the regions need",
		     .type = SETTING_UINT,
		     .min = TREE_MIN_LAYERS,
		     .max = TREE_MAX_LAYERS,
		     .network = true },
};
SETTINGS(tree_settings)

struct tree_shape tree_shape_of(uint32_t regions, uint32_t areas)
{
	const uint32_t wanted = setting_uint(&tree_settings[LAYERS]), all = regions * areas;
	struct tree_shape tree = { .zone_size = { [1] = 1, [2] = areas } };

	for (tree.layers = TREE_MIN_LAYERS; tree.layers < (wanted ? wanted : TREE_MAX_LAYERS); tree.layers++) {
		const uint64_t size = (uint64_t)tree.zone_size[tree.layers - 1] * setting_uint(&tree_settings[FANOUT]);

		if (!wanted && size >= all)
			break;
		tree.zone_size[tree.layers] = OSMO_MIN(size, all);
	}
	tree.zone_size[tree.layers] = all;
	return tree;
}

struct area_range tree_areas(const struct tree_shape *tree, uint32_t layer, uint32_t zone)
{
	const uint32_t size = tree->zone_size[layer], before = (zone - 1) * size;

	return (struct area_range){ before + 1, OSMO_MIN(size, tree->zone_size[tree->layers] - before) };
}

uint32_t tree_common_layer(const struct tree_shape *tree, uint32_t a, uint32_t b)
{
	uint32_t layer = 1;

	while (layer < tree->layers && tree_zone(tree, layer, a) != tree_zone(tree, layer, b))
		layer++;
	return layer;
}
