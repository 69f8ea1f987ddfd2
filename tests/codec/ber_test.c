/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>

#include <codec/hex.h>
#include <ss7lab/codec/ber.h>

START_TEST(every_form_of_length_is_read)
{
	struct span in = hex("0401aa 048101bb 048400000001cc 3080 a080 04020000 0000 0500 0000 9f811601dd");
	struct ber_element element;

	for (int i = 0; i < 3; i++) {
		ck_assert(ber_take(&in, BER_OCTET_STRING, &element));
		ck_assert_uint_eq(element.value.len, 1);
		ck_assert_uint_eq(element.value.data[0], 0xaa + 0x11 * i);
	}
	ck_assert(!ber_take(&in, BER_OCTET_STRING, &element));
	ck_assert(ber_take(&in, BER_SEQUENCE, &element));
	assert_span(element.value, "a0800402000000000500");
	ck_assert_uint_eq(element.whole.len, element.value.len + 4);
	ck_assert(ber_next(&in, &element));
	ck_assert_uint_eq(element.tag, BER_CONTEXT(150));
	ck_assert(!ber_next(&in, &element));
}

START_TEST(broken_elements_are_refused)
{
	static const char *const broken[] = {
		"04",	    "0402aa", "0481", "0484ffffffffaa", "0489010000000000000000", "04800000",
		"30800400", "308000", "9f",   "9f81",		"9f8181810100",		  "0000",
	};

	for (size_t i = 0; i < ARRAY_SIZE(broken); i++) {
		struct span in = hex(broken[i]);
		struct ber_element element;

		ck_assert_msg(!ber_next(&in, &element), "%s was read", broken[i]);
		ck_assert_uint_eq(in.len, strlen(broken[i]) / 2);
	}
}

START_TEST(nesting_has_a_limit)
{
	for (size_t depth = BER_MAX_DEPTH; depth <= BER_MAX_DEPTH + 1; depth++) {
		uint8_t bytes[4 * (BER_MAX_DEPTH + 1)] = { 0 };
		struct span in = { bytes, 4 * depth };
		struct ber_element element;

		for (size_t i = 0; i < depth; i++)
			memcpy(bytes + 2 * i, (uint8_t[]){ 0x30, 0x80 }, 2);
		ck_assert_int_eq(ber_next(&in, &element), depth <= BER_MAX_DEPTH);
	}
}

START_TEST(lengths_are_written_in_the_shortest_form)
{
	static const struct {
		size_t len;
		const char *header;
	} cases[] = {
		{ 0, "bf1f00" }, { 127, "bf1f7f" }, { 128, "bf1f8180" }, { 255, "bf1f81ff" }, { 256, "bf1f820100" }
	};
	const uint8_t value[256] = { 7 };
	uint8_t out[300];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const int header_len = (int)strlen(cases[i].header) / 2;

		for (size_t size = 0; size <= header_len + cases[i].len; size++) {
			struct ber_writer writer = { .out = out, .size = size };

			ber_put(&writer, BER_CONSTRUCTED | BER_CONTEXT(31), value, cases[i].len);
			ck_assert_int_eq(ber_finish(&writer), size == header_len + cases[i].len ? (int)size : -1);
		}
		ck_assert_str_eq(hex_of(out, header_len), cases[i].header);
		ck_assert_mem_eq(out + header_len, value, cases[i].len);
	}
}

START_TEST(integers_keep_their_sign)
{
	static const struct {
		int32_t number;
		const char *encoded;
	} cases[] = {
		{ 0, "020100" },    { 127, "02017f" },	  { 128, "02020080" },
		{ -128, "020180" }, { -129, "0202ff7f" }, { INT32_MIN, "020480000000" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		uint8_t out[6];
		struct ber_writer writer = { .out = out, .size = sizeof(out) };
		int32_t number;

		ber_put_integer(&writer, BER_INTEGER, cases[i].number);
		ck_assert_str_eq(hex_of(out, ber_finish(&writer)), cases[i].encoded);
		ck_assert(ber_integer((struct span){ out + 2, out[1] }, &number));
		ck_assert_int_eq(number, cases[i].number);
	}
}

void suite_add_tests(TCase *tc)
{
	tcase_add_test(tc, every_form_of_length_is_read);
	tcase_add_test(tc, broken_elements_are_refused);
	tcase_add_test(tc, nesting_has_a_limit);
	tcase_add_test(tc, lengths_are_written_in_the_shortest_form);
	tcase_add_test(tc, integers_keep_their_sign);
}
