/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>

#include <codec/hex.h>
#include <ss7lab/codec/tcap.h>
#include <ss7lab/codec/tcap_dialogue.h>

static struct tcap_msg msg;

static const char *encoded(void)
{
	uint8_t out[512];

	return hex_of(out, tcap_encode(&msg, out, sizeof(out)));
}

START_TEST(a_conversation_has_both_ids_and_several_components)
{
	const char *text = "e620c7080102030405060708e814ed0acf020201d0020301f200eb06cf0107d40181";

	ck_assert_int_eq(tcap_decode(&msg, hex(text)), TCAP_OK);
	ck_assert(msg.variant == TCAP_ANSI && msg.package == TCAP_CONTINUE && msg.without_permission);
	ck_assert_str_eq(hex_of(msg.otid.octets, msg.otid.len), "01020304");
	ck_assert_str_eq(hex_of(msg.dtid.octets, msg.dtid.len), "05060708");
	ck_assert_int_eq(msg.num_components, 2);
	ck_assert(msg.components[0].not_last && msg.components[0].national && msg.components[0].linked_id == 1);
	ck_assert_int_eq(msg.components[0].code, 0x0301);
	ck_assert(msg.components[1].type == TCAP_ERROR && msg.components[1].id == 7 && msg.components[1].code == 129);
	/* An error gets the empty set that it lacked. */
	ck_assert_str_eq(encoded(), "e622c7080102030405060708e816ed0acf020201d0020301f200eb08cf0107d40181f200");
}

START_TEST(mixed_lengths_are_read_and_parameters_stay_untouched)
{
	ck_assert_int_eq(
		tcap_decode(&msg, hex("6280 48810107 6c80 a1820010 020101 020102 3080 048101aa 0500 0000 0000 0000")),
		TCAP_OK);
	ck_assert_str_eq(encoded(), "62174801076c12a1100201010201023080048101aa05000000");
}

START_TEST(an_itu_id_of_any_length_is_echoed)
{
	static const char *const cases[][2] = {
		{ "6203480100", "6403490100" },
		{ "620448020001", "640449020001" },
		{ "62054803000002", "64054903000002" },
		{ "62064804ff000003", "64064904ff000003" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ck_assert_int_eq(tcap_decode(&msg, hex(cases[i][0])), TCAP_OK);
		msg.package = TCAP_END;
		msg.dtid = msg.otid;
		ck_assert_str_eq(encoded(), cases[i][1]);
	}
}

START_TEST(a_fault_leaves_what_the_refusal_needs)
{
	static const struct {
		const char *text;
		enum tcap_status status;
		uint8_t otid_len;
	} cases[] = {
		{ "", TCAP_BAD_TRANSACTION, 0 },
		{ "e206c704000000", TCAP_BAD_TRANSACTION, 0 },
		{ "e205c703000001", TCAP_BAD_TRANSACTION, 0 },
		{ "e706c70400000001", TCAP_UNKNOWN_PACKAGE, 4 },
		{ "e208c704000000010500", TCAP_BAD_TRANSACTION, 4 },
		{ "e20ac70400000001e802e000", TCAP_UNKNOWN_COMPONENT, 4 },
		{ "e20ac70400000001e802e905", TCAP_BAD_COMPONENT, 4 },
		{ "62024800", TCAP_BAD_TRANSACTION, 0 },
		{ "620748050102030405", TCAP_BAD_TRANSACTION, 0 },
		{ "6303480101", TCAP_UNKNOWN_PACKAGE, 1 },
		{ "620a4801016c05a103020109", TCAP_BAD_COMPONENT, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ck_assert_msg(tcap_decode(&msg, hex(cases[i].text)) == cases[i].status, "%s", cases[i].text);
		ck_assert_int_eq(msg.otid.len, cases[i].otid_len);
	}
	ck_assert(msg.num_components == 0 && msg.components[0].has_id && msg.components[0].id == 9);
}

START_TEST(components_have_a_limit)
{
	for (size_t count = TCAP_MAX_COMPONENTS; count <= TCAP_MAX_COMPONENTS + 1; count++) {
		uint8_t bytes[128] = { 0x64, 5 + 5 * count, 0x49, 1, 1, 0x6c, 5 * count };

		for (size_t i = 0; i < count; i++)
			memcpy(bytes + 7 + 5 * i, (uint8_t[]){ 0xa2, 3, 2, 1, i }, 5);
		ck_assert_int_eq(tcap_decode(&msg, (struct span){ bytes, 7 + 5 * count }),
				 count > TCAP_MAX_COMPONENTS ? TCAP_BAD_COMPONENT : TCAP_OK);
		ck_assert_int_eq(msg.num_components, TCAP_MAX_COMPONENTS);
	}
}

START_TEST(a_dialogue_without_protocol_version_is_of_version_1)
{
	struct tcap_dialogue dialogue;

	ck_assert(tcap_dialogue_decode(&dialogue, hex("6b16 2814 060700118605010101 a009 6007 a105 06032a0304")));
	ck_assert(dialogue.type == TCAP_AARQ && !dialogue.other_version);
	assert_span(dialogue.context, "2a0304");
	ck_assert(tcap_dialogue_decode(&dialogue,
				       hex("6b1a 2818 060700118605010101 a00d 600b 80020640 a105 06032a0304")));
	ck_assert(dialogue.other_version);
	ck_assert(!tcap_dialogue_decode(&dialogue, hex("6b16 2814 060700118605010901 a009 6007 a105 06032a0304")));
	ck_assert(!tcap_dialogue_decode(&dialogue, hex("6b0f 280d 060700118605010101 a002 6000")));
}

START_TEST(a_refusal_by_the_provider_survives_encoding)
{
	const struct tcap_dialogue sent = {
		.type = TCAP_AARE,
		.context = hex("2a03"),
		.rejected = true,
		.from_provider = true,
		.diagnostic = TCAP_DIAGNOSTIC_NO_COMMON_PORTION,
	};
	struct tcap_dialogue read;
	uint8_t out[64];
	const int len = tcap_dialogue_encode(&sent, out, sizeof(out));

	ck_assert(len > 0 && tcap_dialogue_decode(&read, (struct span){ out, len }));
	ck_assert(read.type == TCAP_AARE && read.rejected && read.from_provider && read.diagnostic == sent.diagnostic);
	ck_assert_int_eq(tcap_dialogue_encode(&sent, out, len - 1), -1);
}

void suite_add_tests(TCase *tc)
{
	tcase_add_test(tc, a_conversation_has_both_ids_and_several_components);
	tcase_add_test(tc, mixed_lengths_are_read_and_parameters_stay_untouched);
	tcase_add_test(tc, an_itu_id_of_any_length_is_echoed);
	tcase_add_test(tc, a_fault_leaves_what_the_refusal_needs);
	tcase_add_test(tc, components_have_a_limit);
	tcase_add_test(tc, a_dialogue_without_protocol_version_is_of_version_1);
	tcase_add_test(tc, a_refusal_by_the_provider_survives_encoding);
}
