/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads a CSV column of times: seconds, times of day, or dates with times. A file keeps to one of the three. */
#pragma once

#include <ss7lab/base/csv.h>

enum time_form {
	TIME_UNSEEN,
	TIME_SECONDS,
	TIME_OF_DAY,
	TIME_DATE,
};

enum date_order {
	DATE_ORDER_UNKNOWN,
	DATE_DAY_FIRST,
	DATE_MONTH_FIRST,
};

/* The caller sets the first four and zeroes the rest. */
struct time_column {
	struct csv *csv;
	const struct csv_format *format;
	size_t column;
	bool in_seconds; /* whatever `text.time-unit` says */

	enum time_form form;
	enum date_order order;
	double first_day; /* since 1970, in seconds */
};

/* Gives seconds. Dates come out so far below 0 that the sorter counts them from the first. */
int time_column_read(struct time_column *times, double *seconds, struct error *err);
