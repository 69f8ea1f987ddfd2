/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <stdlib.h>
#include <unistd.h>

#include <osmocom/core/talloc.h>

#include <ss7lab/base/setting.h>
#include <ss7lab/workload/cells.h>
#include <ss7lab/workload/workload.h>
#include <support/suite.h>

#define SUBSCRIBERS 200

static const char *const models[] = { "random-walk" };
static struct error err;

static struct workload *generate(const char *model, uint32_t regions, uint32_t areas, uint64_t events, double cmr)
{
	const struct workload_spec spec = { .regions = regions,
					    .areas = areas,
					    .mobility = model,
					    .subscribers = SUBSCRIBERS,
					    .events = events,
					    .cmr = cmr,
					    .seed = 7 };
	struct workload *workload = workload_open(test_ctx, &spec, &err);

	ck_assert_msg(workload, "%s", err.text);
	return workload;
}

START_TEST(a_workload_reads_back_from_its_trace)
{
	char path[] = "/tmp/ss7lab-test-XXXXXX";
	const struct workload_spec spec = { .regions = 5, .areas = 7, .trace = path, .in_order = _i % 2 };
	FILE *out = fdopen(mkstemp(path), "w");
	struct workload *workload, *trace;
	uint32_t counted = 0, wrong = 0;
	struct workload_event a, b;

	setting_set("cells.per-area", "3", &err);
	workload = generate(models[_i / 2], 5, 7, 5000, 1);
	trace_write_header(out);
	while (workload_next(workload, &a, &err) > 0)
		trace_write_event(out, workload, &a);
	fclose(out);
	talloc_free(workload);

	workload = generate(models[_i / 2], 5, 7, 5000, 1);
	trace = workload_open(test_ctx, &spec, &err);
	unlink(path);
	ck_assert_msg(trace, "%s", err.text);
	while (workload_next(workload, &a, &err) > 0) {
		wrong += workload_next(trace, &b, &err) != 1 || a.time != b.time || a.kind != b.kind ||
			 a.subscriber != b.subscriber || a.area != b.area || a.cell != b.cell;
		counted += !a.warm_up;
	}
	ck_assert_uint_eq(wrong, 0);
	ck_assert_uint_eq(counted, 5000);
	ck_assert_int_eq(workload_next(trace, &b, &err), 0);
	ck_assert_str_eq(workload_subscriber_name(trace, SUBSCRIBERS - 1), "m200");
	talloc_free(trace);
	talloc_free(workload);
}
END_TEST

START_TEST(random_walk_keeps_its_rates_and_usual_regions)
{
	static uint32_t at[SUBSCRIBERS], calls_from[SUBSCRIBERS][23];
	double moves = 0, calls = 0, usual = 0, end = 0;
	struct workload *workload = generate(NULL, 23, 4, 150000, 2);
	uint32_t jumps = 0;
	struct workload_event e;

	while (workload_next(workload, &e, &err) > 0) {
		end = e.time;
		if (e.kind == EVENT_CALL) {
			calls++;
			calls_from[e.subscriber][(e.area - 1) / 4]++;
			continue;
		}
		moves += e.kind == EVENT_MOVE;
		jumps += !e.warm_up && !cell_touches(&workload_cells(workload)->cell[at[e.subscriber]], e.area);
		at[e.subscriber] = e.area;
	}
	for (int s = 0; s < SUBSCRIBERS; s++) {
		for (int r = 0; r < 23; r++)
			usual += calls_from[s][r] > 50 ? calls_from[s][r] : 0;
	}
	ck_assert_uint_eq(jumps, 0);
	ck_assert_double_eq_tol(calls / moves, 2, 0.05);
	ck_assert_double_eq_tol(moves / SUBSCRIBERS / (end / 3600), 1, 0.02);
	ck_assert_double_eq_tol(usual / calls, 0.8 + 0.2 * 3 / 23, 0.01);
	talloc_free(workload);
}
END_TEST

void suite_add_tests(TCase *tc)
{
	tcase_add_loop_test(tc, a_workload_reads_back_from_its_trace, 0, 2 * ARRAY_SIZE(models));
	tcase_add_test(tc, random_walk_keeps_its_rates_and_usual_regions);
}
