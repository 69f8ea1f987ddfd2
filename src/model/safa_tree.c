/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Safa's thesis, chapter 5: the strategies of the tree. Layer 1 holds the VLRs and layer N the root. */
#include <math.h>

#include <ss7lab/model/model.h>

static int layers(const struct model_input *in)
{
	return (int)lround(in->symbols[SYMBOL_LAYERS]);
}

static int hlr_layer(const struct model_input *in)
{
	return (int)lround(fmin(in->symbols[SYMBOL_HLR_LAYER], layers(in)));
}

/* Eqs. 5.1 and 5.2: the probability that the lowest node above both areas is in this layer */
static double meets_in(const struct model_input *in, double p, int layer)
{
	return pow(1 - p, layer - 1) * (layer < layers(in) ? p : 1);
}

/* Cm(i) */
static double database(const struct model_input *in, int layer)
{
	return in->weights[layer == 1 ? COST_DB + DB_VLR : COST_DB + DB_LAYER2 + layer - 2];
}

/* T(i, j) */
static double path(const struct model_input *in, int from, int to)
{
	double cost = 0;

	for (int layer = from + 1; layer <= to; layer++)
		cost += in->weights[COST_LINK + LINK_LAYER2 + layer - 2];
	return cost;
}

/* Two queries and two answers between the VLRs and an HLR */
static double through_hlr(const struct model_input *in, int layer, int vlrs)
{
	return vlrs * database(in, 1) + database(in, layer) + 4 * path(in, 1, layer);
}

/* Eqs. 5.4 and 5.7 */
static struct model_cost is41(const struct model_input *in)
{
	return (struct model_cost){
		.update = model_mix(in->symbols[SYMBOL_P], database(in, 1), through_hlr(in, layers(in), 2)),
		.search = through_hlr(in, layers(in), 1),
	};
}

/* Eqs. 5.3 and 5.6 */
static double distributed(const struct model_input *in, double p)
{
	double cost = 0, databases_below = 0;

	for (int i = 1; i <= layers(in); i++) {
		cost += meets_in(in, p, i) * (4 * path(in, 1, i) + 2 * databases_below + database(in, i));
		databases_below += database(in, i);
	}
	return cost;
}

static void evaluate_distributed(const struct model_input *in, struct model_output *out)
{
	out->baseline = is41(in);
	out->own.update = distributed(in, in->symbols[SYMBOL_P]);
	out->own.search = distributed(in, in->symbols[SYMBOL_Q]);
}

/* What tells eq. 5.5 from eq. 5.8 */
struct hybrid_terms {
	double p; /* p or q */
	double home; /* beta or theta: the resident HLR is one of the two */
	int vlrs;
	int paths_by_home; /* times between layer L and the common node, if the resident HLR is a third */
};

/* Eqs. 5.5 and 5.8, the latter with its brackets set as in the former. As printed, alpha (or delta) weighs a sum
 * that already holds the probabilities of leaving the HLR. */
static double hybrid(const struct model_input *in, struct hybrid_terms terms)
{
	const int hlr = hlr_layer(in);
	const double in_hlr = through_hlr(in, hlr, terms.vlrs);
	double inside = 0, alpha = 0, between_hlrs = 0;

	for (int i = 2; i <= hlr; i++)
		inside += meets_in(in, terms.p, i);
	for (int i = hlr + 1; i <= layers(in); i++) {
		const double two_hlrs = 4 * path(in, hlr, i) + database(in, hlr);
		const double three_hlrs = terms.paths_by_home * path(in, hlr, i) + 2 * database(in, hlr);

		alpha += meets_in(in, terms.p, i);
		between_hlrs += meets_in(in, terms.p, i) * model_mix(terms.home, two_hlrs, three_hlrs);
	}
	return terms.p * database(in, 1) + inside * in_hlr + alpha * (in_hlr + between_hlrs);
}

static void evaluate_multi_hlr(const struct model_input *in, struct model_output *out)
{
	const double *s = in->symbols;

	out->baseline = is41(in);
	out->own.update = hybrid(in, (struct hybrid_terms){ s[SYMBOL_P], s[SYMBOL_BETA], 2, 8 });
	out->own.search = hybrid(in, (struct hybrid_terms){ s[SYMBOL_Q], s[SYMBOL_THETA], 1, 6 });
}

const struct model model_multi_hlr = {
	.name = "multi-hlr",
	.source = "Safa, eqs. 5.5, 5.8 and 5.14",
	.topology = "tree",
	.defaults = {
		[SYMBOL_P] = { true, 0.5 },
		[SYMBOL_Q] = { true, 0.5 },
		[SYMBOL_BETA] = { true, 0.8 },
		[SYMBOL_THETA] = { true, 0.5 },
		[SYMBOL_LAYERS] = { true, 8 },
		[SYMBOL_HLR_LAYER] = { true, 4 },
	},
	.evaluate = evaluate_multi_hlr,
};

const struct model model_distributed = {
	.name = "distributed",
	.source = "Safa, eqs. 5.3, 5.6 and 5.13",
	.topology = "tree",
	.defaults = { [SYMBOL_P] = { true, 0.5 }, [SYMBOL_Q] = { true, 0.5 }, [SYMBOL_LAYERS] = { true, 8 } },
	.evaluate = evaluate_distributed,
};
