/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Workloads from the files of other tools. doc/traces.md describes each format. */
#pragma once

#include <ss7lab/workload/workload.h>

#define IMPORT_MAX_COLUMNS 16

struct import_spec {
	const char *format;
	const char *path;
	double cell_size; /* from one centre to the next, in the file's unit of length; 0 if not given */
	double call_rate; /* calls an hour to each mobile, for formats that hold only movement */
	const char *columns[IMPORT_MAX_COLUMNS]; /* of call records, each "ROLE=HEADING" */
	size_t num_columns;
};

/* Reads all of the file. Of `spec`, the regions, the areas and the seed count. */
struct workload *workload_import(void *ctx, const struct workload_spec *spec, const struct import_spec *import,
				 struct error *err);
