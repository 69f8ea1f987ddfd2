/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A ladder: the steps of one run or capture, each with its messages and changed records. It is JSON, which
 * doc/teaching.md describes. This module makes ladders and draws them. */
#pragma once

#include <stdio.h>

#include <ss7lab/lab/lab.h>

#define LADDER_FORMAT 1
#define LADDER_MAX_STEPS 10000
/* The lane of the mobiles and the callers */
#define LADDER_RADIO "radio"

/* Which events of a trace to draw. All are played. */
struct selection {
	const char *trace; /* a clean one, from traffic_prepare() */
	uint64_t skip; /* so many at the start only set the scene */
	const char *subscriber; /* a name, or NULL for all */
};

/* Each returns a new reference, or NULL. */

/* Starts a lab on the virtual clock, in a process of its own, and plays the events one after the other. */
json_t *ladder_record(struct lab *lab, const struct selection *selection, struct error *err);
/* `subscriber` is a MIN, an IMSI or a number; it and `strategy` may be NULL. */
json_t *ladder_from_capture(void *ctx, const char *path, const char *subscriber, const char *strategy,
			    struct error *err);

/* These draw a document, which has a "title" and "ladders", side by side. */

/* Ladders that need more than `width` columns together stand below each other. */
void ladder_draw_text(FILE *out, const json_t *document, size_t width);
void ladder_draw_svg(FILE *out, const json_t *document);
void ladder_draw_mermaid(FILE *out, const json_t *document);
