/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include "routes.h"

#define UNREACHED UINT16_MAX

struct routes {
	const struct cells *cells;
	uint16_t **to; /* by cell */
	uint32_t *queue;
};

const uint16_t *routes_to(struct routes *routes, uint32_t to)
{
	const struct cells *cells = routes->cells;
	uint16_t *distance = routes->to[to];
	uint32_t queued = 1;

	if (distance)
		return distance;
	distance = routes->to[to] = talloc_array(routes, uint16_t, cells->count + 1);
	OSMO_ASSERT(distance);
	memset(distance, 0xff, talloc_get_size(distance));
	distance[to] = 0;
	routes->queue[0] = to;
	for (uint32_t head = 0; head < queued; head++) {
		const struct cell *cell = &cells->cell[routes->queue[head]];

		for (uint32_t i = 0; i < cell->num_neighbours; i++) {
			if (distance[cell->neighbours[i]] != UNREACHED)
				continue;
			distance[cell->neighbours[i]] = distance[routes->queue[head]] + 1;
			routes->queue[queued++] = cell->neighbours[i];
		}
	}
	return distance;
}

uint32_t routes_step(struct routes *routes, uint32_t from, uint32_t to)
{
	const uint16_t *distance = routes_to(routes, to);
	const uint32_t *neighbour = routes->cells->cell[from].neighbours;

	while (distance[*neighbour] >= distance[from])
		neighbour++;
	return *neighbour;
}

struct routes *routes_create(void *ctx, const struct cells *cells, struct error *err)
{
	struct routes *routes;

	if (cells->count > ROUTES_MAX_CELLS) {
		error_format(err, "this mobility takes up to %d cells, not %u", ROUTES_MAX_CELLS, cells->count);
		return NULL;
	}
	routes = talloc_zero(ctx, struct routes);
	OSMO_ASSERT(routes);
	routes->cells = cells;
	routes->to = talloc_zero_array(routes, uint16_t *, cells->count + 1);
	routes->queue = talloc_array(routes, uint32_t, cells->count);
	OSMO_ASSERT(routes->to && routes->queue);
	for (uint32_t id = 1; id <= cells->count; id++) {
		if (routes_to(routes, 1)[id] == UNREACHED) {
			error_format(err, "this mobility needs a way between all cells, and none leads from 1 to %u",
				     id);
			talloc_free(routes);
			return NULL;
		}
	}
	return routes;
}
