/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Safa's thesis, chapters 3 and 4: the strategies of the three-level network. */
#include <math.h>

#include <ss7lab/model/model.h>

/* One over the areas of a region, of which the thesis has 1250 / 23 (3.5, 4.3.1) */
#define SHARE_BACK_TO_ANCHOR (23.0 / 1250)

struct elements {
	double al, d, ar; /* links */
	double l, r; /* transits */
	double cv, ch; /* databases */
};

static struct elements elements_of(const struct model_input *in)
{
	const double *w = in->weights;

	return (struct elements){
		.al = w[COST_LINK + LINK_MSC_LSTP],
		.d = w[COST_LINK + LINK_LSTP_RSTP],
		.ar = w[COST_LINK + LINK_RSTP_HLR],
		.l = w[COST_TRANSIT + TRANSIT_LSTP],
		.r = w[COST_TRANSIT + TRANSIT_RSTP],
		.cv = w[COST_DB + DB_VLR],
		.ch = w[COST_DB + DB_HLR],
	};
}

/* Eqs. 3.24 and 3.25, and 4.13 */
static struct model_cost is41(const struct elements *e)
{
	const double signalling = 4 * (e->al + e->d + e->ar + e->l + e->r);

	return (struct model_cost){ .update = signalling + e->ch + 2 * e->cv, .search = signalling + e->ch + e->cv };
}

/* T: eq. 3.26, which prints the RSTP for the LSTP */
static double pointer_step(const struct elements *e)
{
	return 2 * e->al + e->l;
}

/* Eq. 4.4 */
static double update_in_region(const struct elements *e)
{
	return 8 * e->al + 4 * e->l + 2 * e->cv;
}

/* Gives M and L as the baseline, and returns m and T. With the symbol m these are the normalised values of eq. 3.18,
 * and otherwise they come from the weights by eqs. 3.23 to 3.26. */
static struct model_cost chapter3_terms(const struct model_input *in, struct model_cost *baseline)
{
	const struct elements e = elements_of(in);
	const double m = in->symbols[SYMBOL_M];

	if (!isnan(m)) {
		*baseline = (struct model_cost){ .update = 1, .search = 1 };
		return (struct model_cost){ .update = m, .search = m / 4 };
	}
	*baseline = is41(&e);
	return (struct model_cost){
		.update = update_in_region(&e) - in->symbols[SYMBOL_Q] * (4 * e.al + 2 * e.l),
		.search = pointer_step(&e),
	};
}

/* Eqs. 3.16 and 3.17 */
static void evaluate_memory(const struct model_input *in, struct model_output *out)
{
	out->own = chapter3_terms(in, &out->baseline);
	out->own.search += out->baseline.search;
}

/* Eqs. 3.29 to 3.31, with W = m */
static void evaluate_forwarding(const struct model_input *in, struct model_output *out)
{
	const struct model_cost pointer = chapter3_terms(in, &out->baseline);
	const double chain = round(in->symbols[SYMBOL_CHAIN]);
	/* Both terms divide by the CMR; below this they have reached their limit, and digits would cancel. */
	const double cmr = fmax(in->cmr, 1e-8);
	const double full_chains_per_call = 1 / expm1(chain * log1p(cmr));

	out->own.update = pointer.update + (out->baseline.update - pointer.update) * cmr * full_chains_per_call;
	out->own.search = out->baseline.search + pointer.search * (1 / cmr - chain * full_chains_per_call);
}

/* Eqs. 4.1 to 4.11 */
static void evaluate_global(const struct model_input *in, struct model_output *out)
{
	const struct elements e = elements_of(in);
	const double *s = in->symbols;
	const double table_update = 2 * (e.al + e.l + e.r + 2 * e.d);
	const double hit_in_region = 4 * e.al + 2 * e.l + e.cv;
	const double hit_elsewhere = 4 * e.al + 4 * e.l + 2 * e.r + 4 * e.d + e.cv;
	const double hit = model_mix(s[SYMBOL_T], hit_in_region, hit_elsewhere);

	out->baseline = is41(&e);
	out->own.update =
		model_mix(s[SYMBOL_Q], update_in_region(&e), out->baseline.update + s[SYMBOL_K] * table_update);
	out->own.search = model_mix(s[SYMBOL_P], hit, out->baseline.search) + (1 - s[SYMBOL_R]) * pointer_step(&e);
}

/* Section 4.3.1 */
static double q_of_side(double x)
{
	return 1 - 1 / x;
}

const struct model model_memory = {
	.name = "memory",
	.source = "Safa, eqs. 3.14-3.27",
	.topology = "three-level",
	.defaults = { [SYMBOL_M] = { true, NAN }, [SYMBOL_Q] = { true, SHARE_BACK_TO_ANCHOR } },
	.evaluate = evaluate_memory,
};

const struct model model_forwarding = {
	.name = "forwarding",
	.source = "Safa, eqs. 3.28-3.31",
	.topology = "three-level",
	.defaults = {
		[SYMBOL_M] = { true, NAN },
		[SYMBOL_Q] = { true, 0 },
		[SYMBOL_CHAIN] = { true, 3 },
	},
	.evaluate = evaluate_forwarding,
};

const struct model model_global = {
	.name = "global",
	.source = "Safa, eqs. 4.1-4.14",
	.topology = "three-level",
	.defaults = {
		[SYMBOL_P] = { true, 0.8 },
		[SYMBOL_Q] = { true, 0.88 },
		[SYMBOL_R] = { true, 0.5 },
		[SYMBOL_T] = { true, 1.0 / 23 },
		[SYMBOL_K] = { true, 4 },
		[SYMBOL_X] = { true, NAN },
	},
	.q_of_side = q_of_side,
	.evaluate = evaluate_global,
};
