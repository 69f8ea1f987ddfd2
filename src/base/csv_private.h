/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the files of the CSV reader share. */
#pragma once

#include <ss7lab/base/csv.h>
#include <ss7lab/base/text_file.h>

#define CSV_NO_FIELD SIZE_MAX

struct csv {
	struct csv_format format;
	struct text_file *file;
	char separator;
	char decimal_mark; /* 0 until a number has shown it */
	uint32_t line;
	size_t *field_of; /* by column */
	size_t header_width, width;
	char *fields[CSV_MAX_FIELDS]; /* into `row` */
	char row[TEXT_LINE_MAX + 2];
};

/* Whether a spreadsheet would compute the text, once its leading apostrophes are gone. */
bool csv_is_formula(const char *text);
