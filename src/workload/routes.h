/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shortest paths between cells, in steps. Those to a cell are worked out at first need and kept. Free with talloc. */
#pragma once

#include <ss7lab/workload/cells.h>

#define ROUTES_MAX_CELLS 16384 /* all paths then take 512 MB */

struct routes;

/* Fails if there are too many cells, or they do not all hang together. */
struct routes *routes_create(void *ctx, const struct cells *cells, struct error *err);
/* The distance of each cell from `to`. */
const uint16_t *routes_to(struct routes *routes, uint32_t to);
/* The first cell on the way, always the same one; `from` is not `to`. */
uint32_t routes_step(struct routes *routes, uint32_t from, uint32_t to);
