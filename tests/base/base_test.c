/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>

#include <osmocom/core/talloc.h>

#include <ss7lab/base/map.h>
#include <ss7lab/base/parse.h>
#include <ss7lab/base/setting.h>
#include <support/suite.h>

static struct setting test_settings[] = {
	{ .key = "a.count", .type = SETTING_UINT, .initial = 2, .min = 1, .max = 9 },
	{ .key = "a.mode", .type = SETTING_CHOICE, .choices = (const char *const[]){ "on", "off", NULL } },
	{ .key = "b.share", .type = SETTING_REAL, .initial = 0.5, .max = 1 },
};
SETTINGS(test_settings)

START_TEST(map_agrees_with_an_array)
{
	static bool present[500];
	void *ctx = talloc_new(test_ctx);
	size_t cursor = 0, count = 0;
	uint32_t state = 1;
	struct map map;

	map_init(&map, ctx);
	for (int i = 0; i < 20000; i++) {
		state = state * 1664525 + 1013904223;
		const uint32_t key = (state >> 8) % ARRAY_SIZE(present);

		if (present[key])
			ck_assert_ptr_eq(map_remove(&map, key), &present[key]);
		else
			map_put(&map, key, &present[key]);
		present[key] = !present[key];
	}
	for (size_t key = 0; key < ARRAY_SIZE(present); key++)
		ck_assert_ptr_eq(map_get(&map, key), present[key] ? &present[key] : NULL);
	while (map_next(&map, &cursor))
		count++;
	ck_assert_uint_eq(count, map.count);
	talloc_free(ctx);
}

START_TEST(numbers_are_parsed_strictly)
{
	static const char *const bad[] = { "", "-1", "10", "1x", " 1", "1.5", "99999999999999999999999" };
	struct error err;
	uint64_t number;
	double real;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		ck_assert_int_eq(parse_uint(bad[i], 0, 9, &number, &err), -1);
	ck_assert_int_eq(parse_real("nan", 0, 1, &real, &err), -1);
	ck_assert_str_eq(err.text, "'nan' is not a number from 0 to 1");
}

START_TEST(settings_name_the_valid_choices)
{
	struct error err;

	ck_assert_int_eq(setting_assign("a.mode=OFF", &err), 0);
	ck_assert_uint_eq(setting_uint(&test_settings[1]), 1);
	ck_assert_int_eq(setting_assign("a.mode=maybe", &err), -1);
	ck_assert_str_eq(err.text, "a.mode: unknown value 'maybe'; choose from on, off");
	ck_assert_int_eq(setting_assign("a.cont=1", &err), -1);
	ck_assert_str_eq(err.text, "unknown key 'a.cont'; choose from a.count, a.mode");
	settings_reset();
	ck_assert_uint_eq(setting_uint(&test_settings[1]), 0);
}

void suite_add_tests(TCase *tc)
{
	tcase_add_test(tc, map_agrees_with_an_array);
	tcase_add_test(tc, numbers_are_parsed_strictly);
	tcase_add_test(tc, settings_name_the_valid_choices);
}
