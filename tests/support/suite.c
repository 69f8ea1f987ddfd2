/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <stdio.h>

#include <osmocom/core/talloc.h>

#include <support/suite.h>

#define TEST_TIMEOUT_S 120

void *test_ctx;

static void setup(void)
{
	test_ctx = talloc_named_const(NULL, 0, "test");
}

static void teardown(void)
{
	const size_t leaked = talloc_total_blocks(test_ctx) - 1;

	if (leaked)
		talloc_report_full(test_ctx, stderr);
	talloc_free(test_ctx);
	ck_assert_msg(leaked == 0, "%zu talloc blocks leaked", leaked);
}

int main(void)
{
	Suite *suite = suite_create("ss7lab");
	TCase *tc = tcase_create("unit");
	SRunner *runner = srunner_create(suite);
	int failed;

	tcase_add_checked_fixture(tc, setup, teardown);
	tcase_set_timeout(tc, TEST_TIMEOUT_S);
	suite_add_tests(tc);
	suite_add_tcase(suite, tc);
	srunner_set_tap(runner, "-");
	srunner_run_all(runner, CK_SILENT);
	failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failed ? 1 : 0;
}
