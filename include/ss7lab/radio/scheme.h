/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A radio scheme: when a mobile reports where it is, and where its MSC then pages it. The radio side calls the first
 * half of the table and the MSCs the second, and neither knows a scheme's rules. */
#pragma once

#include <ss7lab/radio/overlap.h>
#include <ss7lab/radio/personal.h>

/* The radio side as a scheme sees it. It is a talloc context. */
struct air_side {
	struct layout *layout;
	struct stations *stations;
};

/* What a mobile knows. It starts zeroed. */
struct handset {
	uint32_t cell; /* where it is */
	uint32_t reported; /* the cell of its last update, or 0 if it is not registered */
	uint32_t crossings; /* since then */
	struct personal_memory *personal;
};

/* What an MSC knows when it looks for a mobile. */
struct radio_search {
	void *ctx;
	struct layout *layout;
	const struct overlap_area *overlap;
	uint32_t reported;
	struct personal_area personal;
	uint32_t round; /* from 0 */
	struct rings *rings; /* a scheme may start them below `ctx`; the caller frees them */
};

struct radio_scheme {
	const char *description;
	const char *main_key; /* the setting that --radio NAME:VALUE gives */
	const struct setting *zone_size; /* NULL if the fixed location areas are whole areas */

	/* Each may be NULL but has_left(). The mobile is now in `cell`, or with 0 switched off. */
	void (*enter)(struct air_side *air, struct handset *handset, uint32_t cell, double time);
	/* Whether a registered mobile is now where its MSC would not look. `from` is the cell it was in before. */
	bool (*has_left)(struct air_side *air, const struct handset *handset, uint32_t from);
	/* The area that it names in an update. */
	const struct personal_area *(*choose_area)(struct handset *handset);
	/* It is called from an area of `caller_msc`. */
	void (*called)(struct air_side *air, const struct handset *handset, uint32_t caller_msc);

	/* Minutes of the workload's time, after each of which */
	const struct setting *period;
	bool all_update; /* every mobile sends an update, */
	bool reconfigures; /* or every MSC revises its overlap_area */

	/* The cells to page in this round, or none to give up. */
	struct cell_span (*page)(struct radio_search *search);
};

enum radio_scheme_id {
	RADIO_STATIC,
	RADIO_TIMER,
	RADIO_MOVEMENT,
	RADIO_DISTANCE,
	RADIO_PERSONAL,
	RADIO_OVERLAP,
	NUM_RADIO_SCHEMES
};

extern const char *const radio_scheme_names[NUM_RADIO_SCHEMES + 1];
extern const struct radio_scheme radio_schemes[NUM_RADIO_SCHEMES];

/* Chooses the scheme of this process, from "NAME" or "NAME:VALUE". */
int radio_scheme_choose(const char *text, struct error *err);
/* The layout that it works on. */
struct layout *radio_scheme_layout(void *ctx, uint32_t regions, uint32_t areas, uint32_t (*msc_of)(uint32_t area),
				   struct error *err);

enum radio_scheme_id radio_scheme_id(void);

static inline const struct radio_scheme *radio_scheme(void)
{
	return &radio_schemes[radio_scheme_id()];
}

/* The mobile's personal area; NULL if it has none. */
const struct personal_area *handset_personal_area(const struct handset *handset);
