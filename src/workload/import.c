/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns places and times into cells and events. */
#include <math.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include <ss7lab/base/parse.h>

#include "importer.h"

#define STRIDE 0.125 /* cells between two looks along a line; a smaller corner may be cut unnoticed */
#define HALVINGS 30 /* of a stride, to find when a border is crossed */
#define MAX_LEG 1e6 /* cells */
#define MAX_CALLS_A_LEG 1e7

static const char *const format_names[] = { "sumo", "ns2", "bonnmotion", "calls", NULL };
static int (*const readers[])(struct importer *, struct error *) = {
	import_sumo,
	import_ns2,
	import_bonnmotion,
	import_call_records,
};

struct track *import_track(struct importer *importer, const char *name, struct error *err)
{
	const uint32_t known = importer->workload->names.count;
	uint32_t number;

	if (names_number(&importer->workload->names, name, &number, err) < 0)
		return NULL;
	if (number == talloc_array_length(importer->tracks)) {
		importer->tracks = talloc_realloc(importer, importer->tracks, struct track, 2 * number + 16);
		OSMO_ASSERT(importer->tracks);
	}
	if (number == known)
		importer->tracks[number] = (struct track){ .subscriber = number };
	return &importer->tracks[number];
}

uint32_t import_cell_at(const struct importer *importer, double x, double y, struct error *err)
{
	const struct cells *cells = importer->workload->cells;
	const double size = importer->spec->cell_size;
	/* The first square has its corner at 0, 0. */
	const double shift = cells->shape == CELL_SQUARE ? 0.5 : 0;
	uint32_t cell = 0;

	if (cells->unplaced)
		error_format(err, "positions need cells.file to have the columns x and y");
	else if (cells->shape == CELL_LISTED)
		cell = cells_at(cells, x, y);
	else if (size == 0)
		error_format(err, "positions need --cell-size, such as 500 for metres");
	else if (!(cell = cells_at(cells, x / size - shift, y / size - shift)))
		error_format(err, "%g, %g is off the map; raise --cell-size, or leave cells.wrap on", x, y);
	return cell;
}

int import_seen(struct importer *importer, uint32_t subscriber, double time, uint32_t cell, struct error *err)
{
	struct workload_event event = { .time = time, .kind = EVENT_MOVE, .subscriber = subscriber, .cell = cell };

	return sorter_add(importer->sorter, &event, err);
}

int import_call(struct importer *importer, uint32_t subscriber, double time, uint32_t from, struct error *err)
{
	struct workload_event event = { .time = time };

	if (from)
		world_call_from(&event, subscriber, from);
	else
		world_call(&importer->world, &event, subscriber);
	return sorter_add(importer->sorter, &event, err);
}

static double call_gap(struct importer *importer)
{
	const double rate = importer->spec->call_rate;

	return rate > 0 ? rng_exponential(&importer->world.rng, HOUR / rate) : INFINITY;
}

static int call_until(struct importer *importer, struct track *track, double time, struct error *err)
{
	if ((time - track->last.time) / HOUR * importer->spec->call_rate > MAX_CALLS_A_LEG)
		return error_set(err, "the time from %g to %g would take over %g calls", track->last.time, time,
				 MAX_CALLS_A_LEG);
	while (track->next_call < time) {
		if (import_call(importer, track->subscriber, track->next_call, 0, err) < 0)
			return -1;
		track->next_call += call_gap(importer);
	}
	return 0;
}

static uint32_t cell_along(const struct importer *importer, const struct waypoint *from, const struct waypoint *to,
			   double part, struct error *err)
{
	return import_cell_at(importer, from->x + (to->x - from->x) * part, from->y + (to->y - from->y) * part, err);
}

/* Reports each border on the way. */
static int follow_line(struct importer *importer, struct track *track, const struct waypoint *to, struct error *err)
{
	const struct waypoint *from = &track->last;
	const double size = importer->spec->cell_size;
	const double length = size > 0 ? hypot(to->x - from->x, to->y - from->y) / size : 1;
	double done = 0;

	if (length > MAX_LEG)
		return error_set(err, "this step crosses more than %g cells; raise --cell-size", MAX_LEG);
	while (length > 0 && done < 1) {
		double ahead = fmin(1, done + STRIDE / length);

		if (cell_along(importer, from, to, ahead, err) != track->cell) {
			for (int i = 0; i < HALVINGS; i++) {
				const double middle = (done + ahead) / 2;

				*(cell_along(importer, from, to, middle, err) == track->cell ? &done : &ahead) = middle;
			}
			track->cell = cell_along(importer, from, to, ahead, err);
			if (!track->cell ||
			    import_seen(importer, track->subscriber, from->time + (to->time - from->time) * ahead,
					track->cell, err) < 0)
				return -1;
		}
		done = ahead;
	}
	return 0;
}

int import_go(struct importer *importer, struct track *track, struct waypoint to, struct error *err)
{
	int rc;

	if (!track->cell) {
		track->last = to;
		track->next_call = to.time + call_gap(importer);
	}
	if (to.time < track->last.time)
		return error_set(err, "the time goes back from %g to %g", track->last.time, to.time);
	if (to.time > track->last.time) {
		rc = follow_line(importer, track, &to, err);
	} else {
		track->cell = import_cell_at(importer, to.x, to.y, err);
		rc = track->cell ? import_seen(importer, track->subscriber, to.time, track->cell, err) : -1;
	}
	if (rc < 0 || call_until(importer, track, to.time, err) < 0)
		return -1;
	track->last = to;
	importer->end = fmax(importer->end, to.time);
	return 0;
}

static int end_track(struct importer *importer, struct track *track, struct error *err)
{
	const struct workload_event detach = { .time = track->last.time,
					       .kind = EVENT_DETACH,
					       .subscriber = track->subscriber };

	if (!track->cell || track->last.time == importer->end)
		return 0;
	return importer->mobiles_leave ? sorter_add(importer->sorter, &detach, err)
				       : call_until(importer, track, importer->end, err);
}

/* Stands behind the sorter: a mobile's first sighting is its attach, and one in the same cell again is nothing. */
struct sightings {
	int (*next)(void *source, struct workload_event *event, struct error *err);
	void *source;
	const struct cells *cells;
	uint32_t *cell; /* by subscriber */
};

static int next_event(void *source, struct workload_event *event, struct error *err)
{
	struct sightings *seen = source;
	int rc;

	while ((rc = seen->next(seen->source, event, err)) > 0 && event->kind == EVENT_MOVE) {
		uint32_t *cell = &seen->cell[event->subscriber];

		if (*cell == event->cell)
			continue;
		event->kind = *cell ? EVENT_MOVE : EVENT_ATTACH;
		*cell = event->cell;
		event_place(event, seen->cells, *cell);
		break;
	}
	return rc;
}

static int run(struct importer *importer, struct error *err)
{
	const int format = parse_choice(importer->spec->format, "format", format_names, err);
	struct workload *workload = importer->workload;
	struct sightings *seen;

	if (format < 0 || readers[format](importer, err) < 0)
		return -1;
	if (!workload->names.count)
		return error_set(err, "%s: no mobile is in it; is it in the format %s?", importer->spec->path,
				 format_names[format]);
	for (uint32_t i = 0; i < workload->names.count; i++) {
		if (end_track(importer, &importer->tracks[i], err) < 0)
			return error_at(err, "%s", importer->spec->path);
	}
	if (sorter_finish(importer->sorter, err) < 0)
		return -1;

	seen = talloc(workload, struct sightings);
	OSMO_ASSERT(seen);
	*seen = (struct sightings){ workload->next, workload->source, workload->cells,
				    talloc_zero_array(seen, uint32_t, workload->names.count) };
	OSMO_ASSERT(seen->cell);
	workload->next = next_event;
	workload->source = seen;
	return 0;
}

struct workload *workload_import(void *ctx, const struct workload_spec *spec, const struct import_spec *import,
				 struct error *err)
{
	struct workload *workload = workload_alloc(ctx, spec, err);
	struct importer *importer;

	if (!workload)
		return NULL;
	importer = talloc(workload, struct importer);
	OSMO_ASSERT(importer);
	*importer = (struct importer){
		.spec = import,
		.workload = workload,
		.world = { .spec = &workload->spec, .cells = workload->cells },
		.sorter = sorter_create(workload),
		.end = -INFINITY,
	};
	rng_init(&importer->world.rng, spec->seed, 0);
	if (run(importer, err) < 0)
		TALLOC_FREE(workload);
	else
		talloc_free(importer);
	return workload;
}
