/* SPDX-License-Identifier: GPL-3.0-or-later */
/* ITU TCAP (Q.773): transaction ids and components. */
#include <string.h>

#include <ss7lab/codec/tcap_wire.h>

#define LAST_PROBLEM_TYPE 3

static const struct tcap_kind packages[] = {
	{ "begin", BER_OCTET(0x62), TCAP_BEGIN, false },
	{ "end", BER_OCTET(0x64), TCAP_END, false },
	{ "continue", BER_OCTET(0x65), TCAP_CONTINUE, false },
	{ "abort", BER_OCTET(0x67), TCAP_ABORT, false },
	{ "unidirectional", BER_OCTET(0x61), TCAP_UNIDIRECTIONAL, false },
	{ 0 },
};

static const struct tcap_kind components[] = {
	{ "invoke", BER_OCTET(0xa1), TCAP_INVOKE, false },
	{ "returnResultLast", BER_OCTET(0xa2), TCAP_RESULT, false },
	{ "returnError", BER_OCTET(0xa3), TCAP_ERROR, false },
	{ "reject", BER_OCTET(0xa4), TCAP_REJECT, false },
	{ "returnResultNotLast", BER_OCTET(0xa7), TCAP_RESULT, true },
	{ 0 },
};

static bool take_tid(struct tcap_tid *tid, uint32_t tag, struct span *in)
{
	struct ber_element element;

	if (!ber_take(in, tag, &element) || element.value.len < 1 || element.value.len > sizeof(tid->octets))
		return false;
	tid->len = element.value.len;
	memcpy(tid->octets, element.value.data, tid->len);
	return true;
}

static bool decode_tids(struct tcap_msg *msg, struct span *in)
{
	return (!tcap_has_otid(msg->package) || take_tid(&msg->otid, TCAP_ITU_TAG_OTID, in)) &&
	       (!tcap_has_dtid(msg->package) || take_tid(&msg->dtid, TCAP_ITU_TAG_DTID, in));
}

static void encode_tids(const struct tcap_msg *msg, struct ber_writer *writer)
{
	if (tcap_has_otid(msg->package))
		ber_put(writer, TCAP_ITU_TAG_OTID, msg->otid.octets, msg->otid.len);
	if (tcap_has_dtid(msg->package))
		ber_put(writer, TCAP_ITU_TAG_DTID, msg->dtid.octets, msg->dtid.len);
}

static bool take_id(uint8_t *id, uint32_t tag, struct span *in)
{
	struct span rest = *in;
	struct ber_element element;

	if (!ber_take(&rest, tag, &element) || element.value.len != 1)
		return false;
	*id = element.value.data[0];
	*in = rest;
	return true;
}

/* A global code, which is an object identifier, leaves `has_code` false. */
static bool decode_code_and_params(struct tcap_component *component, struct span *in)
{
	struct ber_element element;

	if (ber_take(in, BER_INTEGER, &element)) {
		if (!ber_integer(element.value, &component->code))
			return false;
		component->has_code = true;
	} else if (!ber_take(in, BER_OID, &element)) {
		return false;
	}
	if (ber_next(in, &element))
		component->params = element.whole;
	return true;
}

static bool decode_problem(struct tcap_component *component, struct span *in)
{
	struct ber_element element;

	if (!ber_next(in, &element) || element.tag < BER_CONTEXT(0) || element.tag > BER_CONTEXT(LAST_PROBLEM_TYPE) ||
	    element.value.len != 1)
		return false;
	component->has_code = true;
	component->code = (element.tag & BER_NUMBER_MASK) << 8 | element.value.data[0];
	return true;
}

static bool decode_component(struct tcap_component *component, struct span *in)
{
	struct ber_element element;

	component->has_id = take_id(&component->id, BER_INTEGER, in);
	if (component->type == TCAP_REJECT)
		return (component->has_id || ber_take(in, BER_NULL, &element)) && decode_problem(component, in);
	if (!component->has_id)
		return false;
	if (component->type == TCAP_RESULT) {
		return !ber_take(in, BER_SEQUENCE, &element) ||
		       (decode_code_and_params(component, &element.value) && element.value.len == 0);
	}
	if (component->type == TCAP_INVOKE)
		component->has_linked_id = take_id(&component->linked_id, TCAP_ITU_TAG_LINKED_ID, in);
	return decode_code_and_params(component, in);
}

static void encode_code_and_params(const struct tcap_component *component, struct ber_writer *writer)
{
	ber_put_integer(writer, BER_INTEGER, component->code);
	ber_put_raw(writer, component->params.data, component->params.len);
}

static void encode_component(const struct tcap_component *component, struct ber_writer *writer)
{
	const uint8_t problem = component->code;

	if (component->type == TCAP_REJECT && !component->has_id)
		ber_put(writer, BER_NULL, NULL, 0);
	else
		ber_put(writer, BER_INTEGER, &component->id, 1);

	switch (component->type) {
	case TCAP_INVOKE:
		if (component->has_linked_id)
			ber_put(writer, TCAP_ITU_TAG_LINKED_ID, &component->linked_id, 1);
		encode_code_and_params(component, writer);
		break;
	case TCAP_RESULT:
		/* Q.773 has no operation code in a result without a parameter. */
		if (component->params.len > 0) {
			const size_t mark = ber_open(writer, BER_SEQUENCE);

			encode_code_and_params(component, writer);
			ber_close(writer, mark);
		}
		break;
	case TCAP_ERROR:
		encode_code_and_params(component, writer);
		break;
	case TCAP_REJECT:
		ber_put(writer, BER_CONTEXT(component->code >> 8 & LAST_PROBLEM_TYPE), &problem, 1);
		break;
	}
}

const struct tcap_family tcap_itu_family = {
	.packages = packages,
	.components = components,
	.dialogue_tag = TCAP_ITU_TAG_DIALOGUE,
	.abort_cause_tag = TCAP_ITU_TAG_ABORT_CAUSE,
	.components_tag = TCAP_ITU_TAG_COMPONENTS,
	.decode_tids = decode_tids,
	.decode_component = decode_component,
	.encode_tids = encode_tids,
	.encode_component = encode_component,
};
