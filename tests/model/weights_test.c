/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <ss7lab/base/setting.h>
#include <ss7lab/model/weights.h>
#include <support/suite.h>

static double weights[NUM_COST_ITEMS];

static void set(const char *assignment)
{
	struct error err;

	ck_assert_int_eq(setting_assign(assignment, &err), 0);
}

static json_t *weighed_result(void)
{
	json_t *result = json_loads("{\"runs\": ["
				    "{\"links\": {\"msc-lstp\": 10, \"lstp-hlr\": 10}, \"transits\": {\"lstp\": 10},"
				    " \"db\": {\"vlr\": 4, \"hlr\": 3}, \"air\": {\"updates\": 2},"
				    " \"procedures\": {\"update\": {\"db\": {\"hlr\": 2}}}},"
				    "{\"links\": {\"lstp-lstp\": 7}}]}",
				    0, NULL);

	weights_get("two-level", weights);
	weights_apply(result, weights);
	return result;
}

START_TEST(costs_are_counts_times_weights)
{
	json_t *result = weighed_result();
	double first, update, relative, saved[NUM_COST_ITEMS];

	ck_assert_int_eq(json_unpack(result, "{s:[{s:f, s:{s:{s:f}}}, {s:f}]}", "runs", "cost", &first, "procedures",
				     "update", "cost", &update, "relative", &relative),
			 0);
	ck_assert_double_eq(first, 140);
	ck_assert_double_eq(update, 12);
	ck_assert_double_eq(relative, 0.25);
	weights_of_result(result, saved);
	for (enum cost_item item = 0; item < NUM_COST_ITEMS; item++)
		ck_assert_double_eq(saved[item], weights[item]);
	json_decref(result);
}

START_TEST(nothing_is_relative_to_a_free_baseline)
{
	json_t *result;

	set("weights=zero");
	result = weighed_result();
	ck_assert_int_eq(json_unpack(result, "{s:[{}, {s:n}]}", "runs", "relative"), 0);
	json_decref(result);
}

START_TEST(own_weights_beat_the_preset_and_that_the_defaults)
{
	set("weight.hlr=9");
	set("weights=safa-high-1");
	weights_get("three-level", weights);
	ck_assert_double_eq(weights[COST_DB + DB_HLR], 9);
	ck_assert_double_eq(weights[COST_LINK + LINK_RSTP_HLR], 20);
	ck_assert_double_eq(weights[COST_LINK + LINK_MSC_LSTP], 0);
}

START_TEST(a_filter_keeps_the_defaults_of_its_group)
{
	set("weights=databases");
	weights_get("tree", weights);
	ck_assert_double_eq(weights[COST_DB + DB_LAYER5], 5);
	ck_assert_double_eq(weights[COST_LINK + LINK_LAYER5], 0);
}

START_TEST(the_hlr_of_a_tree_weighs_as_its_root)
{
	json_t *topology = json_pack("{s:s, s:i, s:i}", "name", "tree", "regions", 4, "areas", 3);

	weights_defaults(topology, weights);
	ck_assert_double_eq(weights[COST_DB + DB_HLR], 4);
	json_decref(topology);
}

void suite_add_tests(TCase *tc)
{
	tcase_add_test(tc, costs_are_counts_times_weights);
	tcase_add_test(tc, nothing_is_relative_to_a_free_baseline);
	tcase_add_test(tc, own_weights_beat_the_preset_and_that_the_defaults);
	tcase_add_test(tc, a_filter_keeps_the_defaults_of_its_group);
	tcase_add_test(tc, the_hlr_of_a_tree_weighs_as_its_root);
}
