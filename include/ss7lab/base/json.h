/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counts in nested JSON objects. */
#pragma once

#include <jansson.h>

/* The object under `key`, which is created if it is not there. The parent owns it. */
json_t *json_child(json_t *parent, const char *key);
/* Adds to the count under `key`; a missing one is 0. */
void json_add(json_t *object, const char *key, json_int_t n);
/* Adds every count of `from`, at any depth, to the same place in `to`. Other values are copied. */
void json_add_all(json_t *to, json_t *from);
/* The count under `key`; 0 if it or the object is missing. */
json_int_t json_count(const json_t *object, const char *key);

/* Indented, with a line end, and with numbers as a person would write them. */
void json_print(FILE *out, const json_t *json);
