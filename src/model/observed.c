/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The papers' symbols as a run observed them: from the workload's report, and from the scenarios that ran. */
#include <ss7lab/base/json.h>
#include <ss7lab/model/model.h>

static double number(const json_t *json)
{
	return json_is_number(json) ? json_number_value(json) : NAN;
}

static double count(const json_t *parent, const char *group, const char *name)
{
	return (double)json_count(json_object_get(parent, group), name);
}

/* The share of two scenarios among these and one or two others */
static double share(const json_t *run, const char *a, const char *b, const char *other_a, const char *other_b)
{
	const double these = count(run, "scenarios", a) + count(run, "scenarios", b);

	return these / (these + count(run, "scenarios", other_a) + count(run, "scenarios", other_b));
}

static void observe_regions(const json_t *observed, const json_t *run, double *symbols)
{
	const double leaving = count(observed, "moves", "out_from_anchor") + count(observed, "moves", "out_away");

	symbols[SYMBOL_Q] = number(json_object_get(observed, "q"));
	symbols[SYMBOL_R] = number(json_object_get(observed, "r"));
	symbols[SYMBOL_T] = number(json_object_get(observed, "t"));
	symbols[SYMBOL_K] = count(run, "scenarios", "remote-update") / leaving;
}

static void observe_tree(const json_t *observed, double *symbols)
{
	const json_t *move_layers = json_object_get(observed, "move_layers");

	symbols[SYMBOL_P] = number(json_array_get(move_layers, 0));
	symbols[SYMBOL_Q] = number(json_array_get(json_object_get(observed, "call_layers"), 0));
	if (json_array_size(move_layers) >= 2)
		symbols[SYMBOL_LAYERS] = fmin((double)json_array_size(move_layers), MODEL_MAX_LAYERS);
}

/* The HLRs' layer is the one whose databases were touched. */
static void observe_hlrs(const json_t *run, double *symbols)
{
	symbols[SYMBOL_BETA] = share(run, "move-from-home", "move-to-home", "move-visitors", "");
	symbols[SYMBOL_THETA] = share(run, "call-from-home", "call-to-home", "call-visitors", "");
	for (int layer = 2; layer <= MODEL_MAX_LAYERS; layer++) {
		if (count(run, "db", cost_item_name(COST_DB + DB_LAYER2 + layer - 2)) > 0)
			symbols[SYMBOL_HLR_LAYER] = layer;
	}
}

void model_observe(const struct model *model, const json_t *result, const json_t *run, struct model_input *in)
{
	const json_t *observed = json_object_get(result, "observed");
	double *symbols = in->symbols;

	model_clear(in);
	in->cmr = count(run, "events", "call") / count(run, "events", "move");
	if (model == &model_ild) {
		observe_regions(observed, run, symbols);
		symbols[SYMBOL_V] = share(run, "call-3", "call-4", "call-5", "call-6");
	} else if (model == &model_global) {
		observe_regions(observed, run, symbols);
		symbols[SYMBOL_P] = share(run, "call-1", "call-2", "call-3", "call-4");
	} else if (model == &model_memory) {
		symbols[SYMBOL_Q] = number(json_object_get(observed, "return"));
	} else if (model == &model_distributed) {
		observe_tree(observed, symbols);
	} else if (model == &model_multi_hlr) {
		observe_tree(observed, symbols);
		observe_hlrs(run, symbols);
	}
}
