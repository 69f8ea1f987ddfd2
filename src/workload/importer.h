/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the readers of foreign formats share. They report where mobiles were seen; import.c makes events of that. */
#pragma once

#include <ss7lab/workload/import.h>

#include "mobility.h"

#define IMPORT_MAX_COORDINATE 1e9

struct waypoint {
	double time, x, y;
};

/* One mobile. */
struct track {
	uint32_t subscriber;
	uint32_t cell; /* 0 until it is seen */
	struct waypoint last;
	double next_call;
	struct waypoint goal; /* where it is going and when it will arrive, for formats that say so ahead */
	bool has_goal;
};

struct importer {
	const struct import_spec *spec;
	struct workload *workload;
	struct world world; /* for the callers */
	struct sorter *sorter;
	struct track *tracks; /* by subscriber */
	double end; /* the latest time so far */
	bool mobiles_leave; /* one that is not seen until the end is switched off */
};

/* Valid until the next call. */
struct track *import_track(struct importer *importer, const char *name, struct error *err);
/* The mobile goes there in a straight line at a steady speed; in no time, it jumps. */
int import_go(struct importer *importer, struct track *track, struct waypoint to, struct error *err);

/* The cell at a place given in the file's unit, or 0 with the cause. */
uint32_t import_cell_at(const struct importer *importer, double x, double y, struct error *err);
/* Notes that the mobile was in the cell then. These may come in any order. */
int import_seen(struct importer *importer, uint32_t subscriber, double time, uint32_t cell, struct error *err);
/* From the area, or as generated calls come if that is 0. */
int import_call(struct importer *importer, uint32_t subscriber, double time, uint32_t from, struct error *err);

int import_sumo(struct importer *importer, struct error *err);
int import_ns2(struct importer *importer, struct error *err);
int import_bonnmotion(struct importer *importer, struct error *err);
int import_call_records(struct importer *importer, struct error *err);
