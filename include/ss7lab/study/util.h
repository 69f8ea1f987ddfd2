/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small things that the commands `model`, `sweep` and `report` share. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include <jansson.h>

#include <ss7lab/base/error.h>

/* Fifteen digits keep 0.1 from becoming 0.10000000000000001. */
#define JSON_DIGITS JSON_REAL_PRECISION(15)

/* A number, or null if the value is not finite; and back, with NAN for anything but a number. */
json_t *json_figure(double value);
double json_figure_value(const json_t *json);
/* The string under `key`, or `otherwise`. */
const char *json_text(const json_t *object, const char *key, const char *otherwise);
/* The string at `index`, or "". */
const char *json_text_at(const json_t *array, size_t index);
/* The index of a string in an array, in any letter case, or -1. */
int json_text_index(const json_t *array, const char *text);
/* Takes over a reference, which is dropped when `ctx` is freed. Returns `json`. */
json_t *json_keep(void *ctx, json_t *json);
/* Refuses a document whose "format" is missing or above `newest`. */
int json_check_format(const json_t *document, json_int_t newest, struct error *err);

/* The items of a list with commas, trimmed, as a new array; NULL if one is empty or the text is not UTF-8. */
json_t *list_split(const char *text, struct error *err);
/* The number that the whole text spells, or NAN. */
double text_number(const char *text);

/* Writes a file through `write`. It takes the place of a regular file only once it is complete. */
int file_replace(const char *path, void (*write)(FILE *out, const void *data), const void *data, struct error *err);
