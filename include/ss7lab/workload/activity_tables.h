/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tables of the `activity` mobility: what a person does next, and for how long, by the hour of the day.
 * The built-in ones are synthetic; `activity.transitions` and `activity.durations` name a user's. Free with talloc. */
#pragma once

#include <stdio.h>

#include <ss7lab/base/error.h>
#include <ss7lab/base/rng.h>

enum person_type {
	FULL_TIME,
	PART_TIME,
	STUDENT,
	NOT_EMPLOYED,
	NUM_PERSON_TYPES
};

/* In the order of Scourias, who counts them from 1. */
enum activity {
	ACTIVITY_WORK,
	ACTIVITY_WORK_RELATED,
	ACTIVITY_SCHOOL,
	ACTIVITY_PASSENGER,
	ACTIVITY_SHOPPING,
	ACTIVITY_SOCIAL,
	ACTIVITY_PERSONAL,
	ACTIVITY_HOME,
	ACTIVITY_OTHER,
	NUM_ACTIVITIES
};

enum activity_table {
	ACTIVITY_TRANSITIONS,
	ACTIVITY_DURATIONS,
	NUM_ACTIVITY_TABLES
};

/* By type, then "any", then NULL */
extern const char *const person_type_names[NUM_PERSON_TYPES + 2];

struct activity_tables;

struct activity_tables *activity_tables_load(void *ctx, struct error *err);
/* `hour` is 0 to 23. Where the table says nothing, a person goes home. */
enum activity activity_next(const struct activity_tables *tables, struct rng *rng, enum person_type person,
			    unsigned int hour, enum activity previous);
/* In seconds; an hour where the table says nothing. */
double activity_duration(const struct activity_tables *tables, struct rng *rng, enum person_type person,
			 unsigned int hour, enum activity activity);

/* Writes a built-in table in the form in which a user's is read. */
void activity_table_write(FILE *out, enum activity_table table);
