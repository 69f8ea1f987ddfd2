/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An experiment: the options of a sweep and its charts in a text file. doc/sweeps.md has the format. */
#pragma once

#include <stdio.h>

#include <jansson.h>

#include <ss7lab/base/error.h>

/* Adds a file, or the shipped experiment of that name, to a plan. */
int experiment_read(void *ctx, json_t *plan, const char *name, struct error *err);
/* The name without its folder and extension, below `ctx`. */
char *experiment_stem(void *ctx, const char *name);
/* Prints the names and titles of the shipped experiments, and where they are. */
int experiments_list(void *ctx, FILE *out, struct error *err);
