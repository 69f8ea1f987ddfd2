/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>

#include <ss7lab/codec/tcap_dialogue.h>
#include <ss7lab/codec/tcap_wire.h>

#define TAG_REQUEST BER_OCTET(0x60) /* AARQ and AUDT */
#define TAG_RESPONSE BER_OCTET(0x61)
#define TAG_ABORT BER_OCTET(0x64)
#define TAG_VERSION BER_OCTET(0x80)
#define TAG_ABORT_SOURCE BER_OCTET(0x80)
#define TAG_CONTEXT BER_OCTET(0xa1)
#define TAG_RESULT BER_OCTET(0xa2)
#define TAG_DIAGNOSTIC BER_OCTET(0xa3)
#define TAG_FROM_USER BER_OCTET(0xa1)
#define TAG_FROM_PROVIDER BER_OCTET(0xa2)
#define TAG_USER_INFO BER_OCTET(0xbe)
#define VERSION_1 0x80
#define SYNTAX_LEN 7

/* 0.0.17.773.1.1.1 and 0.0.17.773.1.2.1 */
static const uint8_t structured_syntax[SYNTAX_LEN] = { 0x00, 0x11, 0x86, 0x05, 1, 1, 1 };
static const uint8_t unstructured_syntax[SYNTAX_LEN] = { 0x00, 0x11, 0x86, 0x05, 1, 2, 1 };

static bool take_tagged_integer(struct span *in, uint32_t tag, int32_t *number)
{
	struct ber_element outer, inner;

	return ber_take(in, tag, &outer) && ber_take(&outer.value, BER_INTEGER, &inner) &&
	       ber_integer(inner.value, number);
}

static bool decode_context(struct tcap_dialogue *dialogue, struct span *in)
{
	struct ber_element element, oid;

	if (ber_take(in, TAG_VERSION, &element))
		dialogue->other_version = element.value.len < 2 || !(element.value.data[1] & VERSION_1);
	if (!ber_take(in, TAG_CONTEXT, &element) || !ber_take(&element.value, BER_OID, &oid))
		return false;
	dialogue->context = oid.value;
	return true;
}

static bool decode_result(struct tcap_dialogue *dialogue, struct span *in)
{
	struct ber_element source;
	int32_t result, diagnostic;

	if (!take_tagged_integer(in, TAG_RESULT, &result) || !ber_take(in, TAG_DIAGNOSTIC, &source))
		return false;
	dialogue->from_provider = take_tagged_integer(&source.value, TAG_FROM_PROVIDER, &diagnostic);
	if (!dialogue->from_provider && !take_tagged_integer(&source.value, TAG_FROM_USER, &diagnostic))
		return false;
	dialogue->rejected = result != 0;
	dialogue->diagnostic = diagnostic;
	return true;
}

static bool decode_pdu(struct tcap_dialogue *dialogue, uint32_t tag, struct span *in)
{
	struct ber_element source;

	switch (tag) {
	case TAG_REQUEST:
		return decode_context(dialogue, in);
	case TAG_RESPONSE:
		dialogue->type = TCAP_AARE;
		return decode_context(dialogue, in) && decode_result(dialogue, in);
	case TAG_ABORT:
		dialogue->type = TCAP_ABRT;
		if (!ber_take(in, TAG_ABORT_SOURCE, &source) || source.value.len != 1)
			return false;
		dialogue->from_provider = source.value.data[0] != 0;
		return true;
	default:
		return false;
	}
}

bool tcap_dialogue_decode(struct tcap_dialogue *dialogue, struct span in)
{
	struct ber_element portion, pdu, info;
	struct span syntax;

	*dialogue = (struct tcap_dialogue){ .type = TCAP_AARQ };
	if (!ber_take(&in, TCAP_ITU_TAG_DIALOGUE, &portion) || !ber_take_external(&portion.value, &syntax, &pdu) ||
	    syntax.len != SYNTAX_LEN)
		return false;
	if (memcmp(syntax.data, unstructured_syntax, SYNTAX_LEN) == 0 && pdu.tag == TAG_REQUEST)
		dialogue->type = TCAP_AUDT;
	else if (memcmp(syntax.data, structured_syntax, SYNTAX_LEN) != 0)
		return false;
	if (!decode_pdu(dialogue, pdu.tag, &pdu.value))
		return false;
	if (ber_take(&pdu.value, TAG_USER_INFO, &info))
		dialogue->user_info = info.value;
	return pdu.value.len == 0;
}

static void put_tagged_integer(struct ber_writer *writer, uint32_t tag, int32_t number)
{
	const size_t mark = ber_open(writer, tag);

	ber_put_integer(writer, BER_INTEGER, number);
	ber_close(writer, mark);
}

static void encode_association(const struct tcap_dialogue *dialogue, struct ber_writer *writer)
{
	static const uint8_t version[] = { 7, VERSION_1 };
	size_t mark;

	ber_put(writer, TAG_VERSION, version, sizeof(version));
	mark = ber_open(writer, TAG_CONTEXT);
	ber_put(writer, BER_OID, dialogue->context.data, dialogue->context.len);
	ber_close(writer, mark);
	if (dialogue->type != TCAP_AARE)
		return;
	put_tagged_integer(writer, TAG_RESULT, dialogue->rejected);
	mark = ber_open(writer, TAG_DIAGNOSTIC);
	put_tagged_integer(writer, dialogue->from_provider ? TAG_FROM_PROVIDER : TAG_FROM_USER, dialogue->diagnostic);
	ber_close(writer, mark);
}

int tcap_dialogue_encode(const struct tcap_dialogue *dialogue, uint8_t *out, size_t size)
{
	static const uint32_t tags[] = {
		[TCAP_AARQ] = TAG_REQUEST,
		[TCAP_AARE] = TAG_RESPONSE,
		[TCAP_ABRT] = TAG_ABORT,
		[TCAP_AUDT] = TAG_REQUEST,
	};
	const struct span syntax = { dialogue->type == TCAP_AUDT ? unstructured_syntax : structured_syntax,
				     SYNTAX_LEN };
	struct ber_writer writer = { .out = out, .size = size };
	const size_t portion = ber_open(&writer, TCAP_ITU_TAG_DIALOGUE);
	const struct ber_external_marks external = ber_open_external(&writer, syntax);
	const size_t pdu = ber_open(&writer, tags[dialogue->type]);

	if (dialogue->type == TCAP_ABRT)
		ber_put_integer(&writer, TAG_ABORT_SOURCE, dialogue->from_provider);
	else
		encode_association(dialogue, &writer);
	if (dialogue->user_info.len > 0)
		ber_put(&writer, TAG_USER_INFO, dialogue->user_info.data, dialogue->user_info.len);
	ber_close(&writer, pdu);
	ber_close_external(&writer, external);
	ber_close(&writer, portion);
	return ber_finish(&writer);
}
