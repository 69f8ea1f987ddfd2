/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include <ss7lab/base/csv.h>
#include <ss7lab/base/parse.h>

#include "cells_file.h"

#define COORDINATE_MAX 1e9

enum {
	CELL,
	NEIGHBOURS,
	AREA,
	X,
	Y
};

static const struct csv_column columns[] = {
	[CELL] = { .name = "cell" },
	[NEIGHBOURS] = { .name = "neighbours", .aliases = (const char *const[]){ "neighbors", NULL } },
	[AREA] = { .name = "area", .optional = true },
	[X] = { .name = "x", .optional = true },
	[Y] = { .name = "y", .optional = true },
};
static const struct csv_format format = { columns, ARRAY_SIZE(columns), "cells", 1, false };

/* Makes room for cells up to `id`. One that has no row yet has area 0. */
static void reach(struct cells *cells, uint32_t id)
{
	const size_t room = talloc_array_length(cells->cell);

	if (id >= room) {
		cells->cell = talloc_realloc(cells, cells->cell, struct cell, 2 * id);
		OSMO_ASSERT(cells->cell);
		memset(cells->cell + room, 0, (2 * id - room) * sizeof(struct cell));
	}
	cells->count = OSMO_MAX(cells->count, id);
}

static int add_neighbour(struct cells *cells, uint32_t id, uint32_t other, struct error *err)
{
	struct cell *cell = &cells->cell[id];
	uint32_t *list;

	if (id == other || cell_touches(cell, other))
		return 0;
	if (cell->num_neighbours == CELL_MAX_NEIGHBOURS)
		return error_set(err, "cell %u has more than %d", id, CELL_MAX_NEIGHBOURS);
	list = talloc_realloc(cells, (void *)cell->neighbours, uint32_t, cell->num_neighbours + 1);
	OSMO_ASSERT(list);
	list[cell->num_neighbours++] = other;
	cell->neighbours = list;
	return 0;
}

static int read_neighbours(struct cells *cells, uint32_t id, const char *text, struct error *err)
{
	static const char gaps[] = " ,;|\t\n";

	for (text += strspn(text, gaps); *text; text += strspn(text, gaps)) {
		const size_t len = strcspn(text, gaps);
		uint64_t other;
		char word[32];

		/* A column with one neighbour for each cell may have been saved as decimals. */
		snprintf(word, sizeof(word), "%.*s",
			 (int)(len > 2 && !strncmp(text + len - 2, ".0", 2) ? len - 2 : len), text);
		text += len;
		if (parse_uint(word, 1, CELLS_MAX, &other, err) < 0)
			return -1;
		reach(cells, other);
		if (add_neighbour(cells, id, other, err) < 0 || add_neighbour(cells, other, id, err) < 0)
			return -1;
	}
	return 0;
}

static int read_cell(struct cells *cells, struct csv *csv, struct error *err)
{
	uint32_t id, area = 1;
	double x = 0, y = 0;

	if (csv_uint(csv, CELL, 1, CELLS_MAX, &id, err) < 0 ||
	    (csv_has(csv, AREA) && csv_uint(csv, AREA, 1, geometry_areas(&cells->geometry), &area, err) < 0))
		return -1;
	if (!cells->unplaced && (csv_real(csv, X, -COORDINATE_MAX, COORDINATE_MAX, &x, err) < 0 ||
				 csv_real(csv, Y, -COORDINATE_MAX, COORDINATE_MAX, &y, err) < 0))
		return -1;
	reach(cells, id);
	if (cells->cell[id].area) {
		error_format(err, "cell %u has a row already", id);
		return csv_fail(csv, err);
	}
	cells->cell[id].area = area;
	cells->cell[id].x = (float)x;
	cells->cell[id].y = (float)y;
	return read_neighbours(cells, id, csv_field(csv, NEIGHBOURS), err) < 0 ? csv_fail_in(csv, NEIGHBOURS, err) : 0;
}

/* Checks that every cell has a row and every area a cell. Without a column for it, areas get equal runs of cells. */
static int finish(struct cells *cells, struct csv *csv, struct error *err)
{
	const uint32_t areas = geometry_areas(&cells->geometry);
	const struct tiling rows = tiling_of(OSMO_MAX(cells->count, 1));
	bool *served = talloc_zero_array(csv, bool, areas + 1);

	OSMO_ASSERT(served);
	for (uint32_t id = 1; id <= cells->count; id++) {
		struct cell *cell = &cells->cell[id];

		if (!cell->area)
			return error_set(err, "cell %u has no row; cells count from 1 to %u", id, cells->count);
		if (!csv_has(csv, AREA))
			cell->area = (uint32_t)((uint64_t)(id - 1) * areas / cells->count) + 1;
		if (cells->unplaced) {
			const struct point at = tiling_square(&rows, (struct point){ 0, 0 }, id - 1);

			cell->x = (float)at.x;
			cell->y = (float)at.y;
		}
		served[cell->area] = true;
	}
	for (uint32_t area = 1; area <= areas; area++) {
		if (!served[area])
			return error_set(err, "area %u of %u has no cell; fit --regions and --areas to the file", area,
					 areas);
	}
	return 0;
}

int cells_read(struct cells *cells, const char *path, struct error *err)
{
	struct csv *csv = csv_open(cells, path, &format, err);
	int rc;

	if (!csv)
		return -1;
	cells->unplaced = !csv_has(csv, X) && !csv_has(csv, Y);
	do {
		rc = csv_next(csv, err);
	} while (rc > 0 && (rc = read_cell(cells, csv, err) < 0 ? -1 : 1) > 0);
	if (rc == 0 && finish(cells, csv, err) < 0)
		rc = error_at(err, "%s", path);
	talloc_free(csv);
	return rc;
}
