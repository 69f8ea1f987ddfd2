/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A table with named columns, from CSV as people save it. It streams. Free it with talloc.
 *
 * On top of what text_file.h takes: comma, semicolon, tab or bar; quotes; columns in any order and letter case;
 * other columns; spaces round a value; empty rows; # comments; lines above the header; the header repeated. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <ss7lab/base/error.h>

#define CSV_MAX_FIELDS 1024
#define CSV_MAX_TITLE_LINES 1000

struct csv_column {
	const char *name;
	bool optional;
	bool text; /* holds free text, which csv_write_text() may have guarded */
	const char *const *aliases; /* other names, ending with NULL; or NULL */
};

struct csv_format {
	const struct csv_column *columns;
	size_t num_columns;
	/* If not NULL, a line "# ss7lab NAME format N" above the header is refused when N is above `version`. */
	const char *name;
	unsigned int version;
	bool ours; /* ss7lab wrote the file, so `text.decimal` is not about it */
};

struct csv;

/* Reads up to the header. The columns must outlive the reader. */
struct csv *csv_open(void *ctx, const char *path, const struct csv_format *format, struct error *err);
/* Returns 1 at the next row, 0 at the end, or -1 with the place and cause. */
int csv_next(struct csv *csv, struct error *err);

/* `column` is an index into the format's columns. */
bool csv_has(const struct csv *csv, size_t column);
/* UTF-8, valid until the next row; "" if the row or the file lacks the column. */
const char *csv_field(const struct csv *csv, size_t column);
/* These take decimal commas and grouped thousands. They fail with the place, the column and the cause. */
int csv_real(struct csv *csv, size_t column, double min, double max, double *value, struct error *err);
int csv_uint(struct csv *csv, size_t column, uint32_t min, uint32_t max, uint32_t *value, struct error *err);

/* Where the row starts. */
uint32_t csv_line(const struct csv *csv);
const char *csv_path(const struct csv *csv);
/* Put the file and line, or those and the column's name, before the text of `err`, and return -1. */
int csv_fail(const struct csv *csv, struct error *err);
int csv_fail_in(const struct csv *csv, size_t column, struct error *err);

/* Writes the format's version line, if it has a name, and the header. */
void csv_write_header(FILE *out, const struct csv_format *format);
/* Writes one field, so that a spreadsheet never takes it for a formula and a `text` column reads it back. */
void csv_write_text(FILE *out, const char *text);
