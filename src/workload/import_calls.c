/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Call records: CSV with a row for each call, which says who was called, when, and where they were. */
#include <math.h>
#include <string.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include <ss7lab/base/parse.h>

#include "importer.h"
#include "time_column.h"

#define METRES_A_DEGREE 111195.0

/* The roles from CELL to LATITUDE tell the place; the first that the file has is used. */
enum role {
	TIME,
	SUBSCRIBER,
	FROM,
	CELL,
	AREA,
	TOWER,
	X,
	LATITUDE,
	Y,
	LONGITUDE,
	NUM_ROLES
};

static const char *const role_names[NUM_ROLES + 1] = {
	"time", "subscriber", "from-area", "cell", "area", "tower", "x", "lat", "y", "lon",
};

struct reader {
	struct importer *importer;
	struct csv_column columns[NUM_ROLES];
	struct csv_format format;
	struct csv *csv;
	struct time_column times;
	enum role place;
	struct names towers;
	double parallel; /* the length of a degree of longitude, once known */
};

static int name_columns(struct reader *reader, struct error *err)
{
	const struct import_spec *spec = reader->importer->spec;

	for (enum role role = 0; role < NUM_ROLES; role++) {
		reader->columns[role] = (struct csv_column){
			.name = role_names[role],
			.optional = role > SUBSCRIBER,
			.text = role == SUBSCRIBER || role == TOWER,
		};
	}
	for (size_t i = 0; i < spec->num_columns; i++) {
		const char *equals = strchr(spec->columns[i], '=');
		int role;

		if (!equals)
			return error_set(err, "--column: '%s' is not of the form ROLE=HEADING", spec->columns[i]);
		role = parse_choice(talloc_strndup(reader, spec->columns[i], equals - spec->columns[i]), "role",
				    role_names, err);
		if (role < 0)
			return error_at(err, "--column");
		reader->columns[role].name = equals + 1;
		reader->columns[role].optional = false;
		if (role >= CELL && role <= LATITUDE)
			reader->place = role;
	}
	/* The user's word on a heading goes before what its name suggests. */
	for (enum role role = FROM; role < NUM_ROLES; role++) {
		for (enum role other = 0; other < NUM_ROLES && reader->columns[role].optional; other++) {
			if (other != role && strcasecmp(reader->columns[other].name, role_names[role]) == 0)
				reader->columns[role].name = "\n";
		}
	}
	reader->format = (struct csv_format){ .columns = reader->columns, .num_columns = NUM_ROLES };
	return 0;
}

static int find_place(struct reader *reader, struct error *err)
{
	for (enum role role = CELL; role <= LATITUDE && !reader->place; role++) {
		if (csv_has(reader->csv, role))
			reader->place = role;
	}
	if (reader->place && (reader->place < X || csv_has(reader->csv, reader->place == X ? Y : LONGITUDE)))
		return 0;
	error_format(err, "no column tells the place; name cell, area, tower, x and y, or lat and lon with --column");
	return csv_fail(reader->csv, err);
}

static int read_position(struct reader *reader, uint32_t *cell, struct error *err)
{
	const bool degrees = reader->place == LATITUDE;
	const double x_max = degrees ? 360 : IMPORT_MAX_COORDINATE, y_max = degrees ? 90 : IMPORT_MAX_COORDINATE;
	double x, y;

	if (csv_real(reader->csv, degrees ? LONGITUDE : X, -x_max, x_max, &x, err) < 0 ||
	    csv_real(reader->csv, degrees ? LATITUDE : Y, -y_max, y_max, &y, err) < 0)
		return -1;
	if (degrees && reader->importer->workload->cells->shape != CELL_LISTED) {
		if (reader->parallel == 0)
			reader->parallel = METRES_A_DEGREE * cos(round(y) * M_PI / 180);
		x *= reader->parallel;
		y *= METRES_A_DEGREE;
	}
	*cell = import_cell_at(reader->importer, x, y, err);
	return *cell ? 0 : csv_fail(reader->csv, err);
}

static int read_place(struct reader *reader, uint32_t *cell, struct error *err)
{
	const struct cells *cells = reader->importer->workload->cells;
	uint32_t number, count;

	switch (reader->place) {
	case CELL:
		if (csv_uint(reader->csv, CELL, 1, cells->count, cell, err) == 0)
			return 0;
		error_append(err, "; for cells with names of their own, use --column tower=HEADING");
		return -1;
	case AREA:
		if (csv_uint(reader->csv, AREA, 1, geometry_areas(&cells->geometry), &number, err) < 0)
			return -1;
		*cell = cells_of_area(cells, number, &count)[0];
		return 0;
	case TOWER:
		if (names_number(&reader->towers, csv_field(reader->csv, TOWER), &number, err) < 0)
			return csv_fail_in(reader->csv, TOWER, err);
		*cell = number + 1;
		if (*cell <= cells->count)
			return 0;
		error_format(err, "more towers than the network's %u cells; raise cells.per-area", cells->count);
		return csv_fail(reader->csv, err);
	default:
		return read_position(reader, cell, err);
	}
}

static int read_record(struct reader *reader, struct error *err)
{
	struct importer *importer = reader->importer;
	const uint32_t areas = geometry_areas(&importer->workload->cells->geometry);
	const struct track *track = import_track(importer, csv_field(reader->csv, SUBSCRIBER), err);
	uint32_t cell = 0, from = 0;
	double time;

	if (!track)
		return csv_fail_in(reader->csv, SUBSCRIBER, err);
	if (time_column_read(&reader->times, &time, err) < 0 || read_place(reader, &cell, err) < 0 ||
	    (*csv_field(reader->csv, FROM) && csv_uint(reader->csv, FROM, 1, areas, &from, err) < 0) ||
	    import_seen(importer, track->subscriber, time, cell, err) < 0)
		return -1;
	return import_call(importer, track->subscriber, time, from, err);
}

int import_call_records(struct importer *importer, struct error *err)
{
	struct reader *reader = talloc_zero(importer, struct reader);
	int rc;

	OSMO_ASSERT(reader);
	reader->importer = importer;
	names_init(&reader->towers, reader);
	if (name_columns(reader, err) < 0)
		return -1;
	reader->csv = csv_open(reader, importer->spec->path, &reader->format, err);
	if (!reader->csv || find_place(reader, err) < 0)
		return -1;
	reader->times = (struct time_column){ .csv = reader->csv, .format = &reader->format, .column = TIME };
	while ((rc = csv_next(reader->csv, err)) > 0) {
		if (read_record(reader, err) < 0)
			return -1;
	}
	return rc;
}
