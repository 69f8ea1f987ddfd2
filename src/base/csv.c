/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the header and splits rows into fields. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include "csv_private.h"

#define SEPARATORS ",;\t|"
#define NO_BREAK_SPACE "\xc2\xa0"

/* How far the splitting of a row has come. A quoted field may go on in the next line. */
struct splitter {
	char *out, *field;
	bool quoted;
};

/* The length of the space that starts at `text`, or 0. */
static size_t space_at(const char *text)
{
	if (text[0] == NO_BREAK_SPACE[0] && text[1] == NO_BREAK_SPACE[1])
		return 2;
	return text[0] == ' ' || text[0] == '\t' || text[0] == '\n';
}

static void end_field(struct csv *csv, struct splitter *s)
{
	char *start = s->field, *end = s->out;

	*end = '\0';
	while (space_at(start))
		start += space_at(start);
	while (end > start && (space_at(end - 1) || (end - start > 1 && space_at(end - 2) == 2))) {
		end -= space_at(end - 1) ? 1 : 2;
		*end = '\0';
	}
	if (csv->width < CSV_MAX_FIELDS)
		csv->fields[csv->width++] = start;
	s->field = ++s->out;
}

static bool only_spaces(const char *from, const char *to)
{
	while (from < to && *from == ' ')
		from++;
	return from == to;
}

static void split_more(struct csv *csv, struct splitter *s, const char *in)
{
	for (; *in; in++) {
		if (*in == csv->separator && !s->quoted)
			end_field(csv, s);
		else if (*in == '"' && s->quoted && in[1] == '"')
			*s->out++ = *in++;
		else if (*in == '"' && (s->quoted || only_spaces(s->field, s->out)))
			s->quoted = !s->quoted;
		else
			*s->out++ = *in;
	}
	if (s->quoted)
		*s->out++ = '\n';
	else
		end_field(csv, s);
}

static struct splitter split(struct csv *csv, const char *line)
{
	struct splitter s = { .out = csv->row, .field = csv->row };

	csv->width = 0;
	split_more(csv, &s, line);
	return s;
}

/* "Forward To", "forward-to" and "ForwardTo" all head the column forward_to. */
static bool is_name(const char *name, const char *heading)
{
	for (;; name++, heading++) {
		name += strspn(name, " _-");
		heading += strspn(heading, " _-");
		if (tolower((unsigned char)*name) != tolower((unsigned char)*heading))
			return false;
		if (!*name)
			return true;
	}
}

static bool is_alias(const struct csv_column *column, const char *heading)
{
	for (const char *const *alias = column->aliases; alias && *alias; alias++) {
		if (is_name(*alias, heading))
			return true;
	}
	return false;
}

/* The first field from `from` on that bears the column's name, or else one of its aliases. */
static size_t find_heading(const struct csv *csv, const struct csv_column *column, size_t from, bool alias)
{
	for (size_t i = from; i < csv->width; i++) {
		if (alias ? is_alias(column, csv->fields[i]) : is_name(column->name, csv->fields[i]))
			return i;
	}
	return CSV_NO_FIELD;
}

/* Takes the fields for the header. Returns how many of the required columns they lack. */
static size_t match_header(struct csv *csv)
{
	size_t missing = 0;

	for (size_t c = 0; c < csv->format.num_columns; c++) {
		const struct csv_column *column = &csv->format.columns[c];

		csv->field_of[c] = find_heading(csv, column, 0, false);
		if (!csv_has(csv, c))
			csv->field_of[c] = find_heading(csv, column, 0, true);
		missing += !csv_has(csv, c) && !column->optional;
	}
	return missing;
}

static int accept_header(struct csv *csv, struct error *err)
{
	csv->header_width = csv->width;
	for (size_t c = 0; c < csv->format.num_columns; c++) {
		const struct csv_column *column = &csv->format.columns[c];
		const size_t field = csv->field_of[c];

		if (field == CSV_NO_FIELD)
			continue;
		if (find_heading(csv, column, field + 1, is_alias(column, csv->fields[field])) != CSV_NO_FIELD) {
			error_format(err, "two columns could be '%s'; rename one", column->name);
			return csv_fail(csv, err);
		}
	}
	return 0;
}

static void list_missing(const struct csv *csv, struct error *err)
{
	const char *separator = "";

	for (size_t c = 0; c < csv->format.num_columns; c++) {
		if (csv_has(csv, c) || csv->format.columns[c].optional)
			continue;
		error_append(err, "%s '%s'", separator, csv->format.columns[c].name);
		separator = ",";
	}
}

static int check_version(const struct csv *csv, const char *line, struct error *err)
{
	char lead[64];
	const char *found;

	if (!csv->format.name)
		return 0;
	snprintf(lead, sizeof(lead), "# ss7lab %s format ", csv->format.name);
	found = strcasestr(line, lead);
	if (!found || strtoul(found + strlen(lead), NULL, 10) <= csv->format.version)
		return 0;
	error_format(err, "this %s file is in a newer format than %u, the last that this ss7lab reads",
		     csv->format.name, csv->format.version);
	return csv_fail(csv, err);
}

static int find_header(struct csv *csv, struct error *err)
{
	struct error nearest;
	size_t fewest, len;
	char *line;
	int rc = 0;

	fewest = match_header(csv);
	error_format(&nearest, "%s: found no header row, with the columns", csv_path(csv));
	list_missing(csv, &nearest);

	while (csv->line < CSV_MAX_TITLE_LINES && (rc = text_file_next(csv->file, &line, &len, err)) > 0) {
		csv->line = text_file_line(csv->file);
		if (check_version(csv, line, err) < 0)
			return -1;
		for (const char *separator = SEPARATORS; *separator && len <= TEXT_LINE_MAX; separator++) {
			size_t missing;

			csv->separator = *separator;
			split(csv, line + (line[0] == '#'));
			missing = match_header(csv);
			if (!missing)
				return accept_header(csv, err);
			if (missing >= fewest || line[0] == '#')
				continue;
			fewest = missing;
			error_format(&nearest, "%s:%u: the header has no column", csv_path(csv), csv->line);
			list_missing(csv, &nearest);
		}
	}
	if (rc >= 0)
		*err = nearest;
	return -1;
}

struct csv *csv_open(void *ctx, const char *path, const struct csv_format *format, struct error *err)
{
	/* Not zeroed: most of the row is never touched. */
	struct csv *csv = talloc(ctx, struct csv);

	OSMO_ASSERT(csv);
	memset(csv, 0, offsetof(struct csv, row));
	csv->format = *format;
	csv->field_of = talloc_array(csv, size_t, format->num_columns);
	csv->file = text_file_open(csv, path, err);
	if (!csv->file || find_header(csv, err) < 0)
		TALLOC_FREE(csv);
	return csv;
}

/* What a spreadsheet leaves of a value that it could not compute or fit in. Such a row is not a comment. */
static bool starts_with_error(const struct csv *csv, const char *line)
{
	static const char *const errors[] = { "#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!" };
	const char *end = strchr(line, csv->separator);

	for (size_t i = 0; end && i < ARRAY_SIZE(errors); i++) {
		if (strncmp(line, errors[i], strlen(errors[i])) == 0)
			return true;
	}
	return end && end - line > 2 && line + strspn(line, "#") == end && end[strspn(end, SEPARATORS)];
}

/* A line that starts with # is a comment, unless it could as well be a row whose first value does. */
static int check_comment(struct csv *csv, const char *line, size_t len, struct error *err)
{
	if (line[1] == ' ' || len > TEXT_LINE_MAX)
		return 0;
	split(csv, line);
	for (size_t c = 0; c < csv->format.num_columns && csv->width == csv->header_width; c++) {
		if (csv->field_of[c] != 0 || !csv->format.columns[c].text)
			continue;
		error_format(err, "'%s' could be a value or a comment; quote it, or put a space after the #",
			     csv->fields[0]);
		return csv_fail_in(csv, c, err);
	}
	return 0;
}

static int read_row(struct csv *csv, char *line, size_t len, struct error *err)
{
	struct splitter s = { .out = csv->row, .field = csv->row };
	int rc = 1;

	csv->width = 0;
	while (rc > 0 && s.out - csv->row + len <= TEXT_LINE_MAX) {
		split_more(csv, &s, line);
		if (!s.quoted)
			return 0;
		rc = text_file_next(csv->file, &line, &len, err);
	}
	if (rc < 0)
		return -1;
	if (s.quoted)
		error_format(err, "a quote opens in this row and never closes");
	else
		error_format(err, "the row is longer than %d bytes", TEXT_LINE_MAX);
	return csv_fail(csv, err);
}

static bool repeats_header(const struct csv *csv)
{
	for (size_t c = 0; c < csv->format.num_columns; c++) {
		const struct csv_column *column = &csv->format.columns[c];
		const char *field = csv_field(csv, c);

		if (csv_has(csv, c) && !is_name(column->name, field) && !is_alias(column, field))
			return false;
	}
	return true;
}

int csv_next(struct csv *csv, struct error *err)
{
	size_t len;
	char *line;
	int rc;

	while ((rc = text_file_next(csv->file, &line, &len, err)) > 0) {
		const char *first = line + strspn(line, " ");

		csv->line = text_file_line(csv->file);
		if (*first == '#' && !starts_with_error(csv, first)) {
			if (check_comment(csv, first, len, err) < 0)
				return -1;
			continue;
		}
		if (read_row(csv, line, len, err) < 0)
			return -1;
		while (csv->width && !csv->fields[csv->width - 1][0])
			csv->width--;
		/* A spreadsheet quotes a comment that holds its separator. */
		if (!csv->width || (csv->width == 1 && csv->header_width > 1 && csv->fields[0][0] == '#'))
			continue;
		if (csv->width > csv->header_width) {
			error_format(err, "%zu values under a header of %zu; quote a value that holds a '%c'",
				     csv->width, csv->header_width, csv->separator);
			return csv_fail(csv, err);
		}
		if (!repeats_header(csv))
			return 1;
	}
	return rc;
}

bool csv_has(const struct csv *csv, size_t column)
{
	return csv->field_of[column] != CSV_NO_FIELD;
}

const char *csv_field(const struct csv *csv, size_t column)
{
	const char *field = csv->field_of[column] < csv->width ? csv->fields[csv->field_of[column]] : "";

	return field + (field[0] == '\'' && csv->format.columns[column].text && csv_is_formula(field));
}

uint32_t csv_line(const struct csv *csv)
{
	return csv->line;
}

const char *csv_path(const struct csv *csv)
{
	return text_file_path(csv->file);
}

int csv_fail(const struct csv *csv, struct error *err)
{
	return error_at(err, "%s:%u", csv_path(csv), csv->line);
}

int csv_fail_in(const struct csv *csv, size_t column, struct error *err)
{
	error_prepend(err, "%s", csv->format.columns[column].name);
	return csv_fail(csv, err);
}
