/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A dissection as text and as JSON. doc/decode.md describes both. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include <ss7lab/decode/dissect.h>

#define DISSECTION_JSON_FORMAT 1

/* One line: the frame, the time, the ends and the summary. */
void dissection_print_line(FILE *out, const struct dissection *dissection);
/* A line for each field. */
void dissection_print_fields(FILE *out, const struct dissection *dissection);
/* A new reference. With `fields` it holds the bytes and the tree too. */
json_t *dissection_to_json(const struct dissection *dissection, bool fields);
