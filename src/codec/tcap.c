/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The structure that both TCAP families share: ids, a dialogue portion, then an abort cause or components. */
#include <string.h>

#include <ss7lab/codec/tcap_wire.h>

const struct tcap_kind *tcap_kind_by_tag(const struct tcap_kind *kinds, uint32_t tag)
{
	for (; kinds->name; kinds++) {
		if (kinds->tag == tag)
			return kinds;
	}
	return NULL;
}

/* The flag counts only where the family has such a form. */
static uint32_t tag_of(const struct tcap_kind *kinds, uint8_t type, bool flag)
{
	uint32_t plain = 0;

	for (; kinds->name; kinds++) {
		if (kinds->type != type)
			continue;
		if (kinds->flag == flag)
			return kinds->tag;
		plain = kinds->tag;
	}
	return plain;
}

static enum tcap_status decode_components(const struct tcap_family *family, struct tcap_msg *msg, struct span in)
{
	while (in.len > 0) {
		struct ber_element element;

		if (msg->num_components == TCAP_MAX_COMPONENTS)
			return TCAP_BAD_COMPONENT;

		struct tcap_component *component = &msg->components[msg->num_components];

		*component = (struct tcap_component){ 0 };
		if (!ber_next(&in, &element))
			return TCAP_BAD_COMPONENT;

		const struct tcap_kind *kind = tcap_kind_by_tag(family->components, element.tag);

		if (!kind)
			return TCAP_UNKNOWN_COMPONENT;
		component->type = kind->type;
		component->not_last = kind->flag;
		if (!family->decode_component(component, &element.value) || element.value.len > 0)
			return TCAP_BAD_COMPONENT;
		msg->num_components++;
	}
	return TCAP_OK;
}

static enum tcap_status decode_abort(const struct tcap_family *family, struct tcap_msg *msg, struct span in)
{
	struct ber_element element;

	if (ber_take(&in, family->abort_cause_tag, &element)) {
		if (element.value.len != 1)
			return TCAP_BAD_TRANSACTION;
		msg->has_abort_cause = true;
		msg->abort_cause = element.value.data[0];
	} else if (msg->variant == TCAP_ANSI && ber_next(&in, &element)) {
		if ((element.tag & ~BER_CONSTRUCTED) != TCAP_ANSI_TAG_USER_ABORT)
			return TCAP_BAD_TRANSACTION;
	}
	return in.len == 0 ? TCAP_OK : TCAP_BAD_TRANSACTION;
}

enum tcap_status tcap_decode(struct tcap_msg *msg, struct span in)
{
	struct ber_element package, element;

	memset(msg, 0, offsetof(struct tcap_msg, components));
	msg->variant = in.len > 0 && in.data[0] >= 0xc0 ? TCAP_ANSI : TCAP_ITU;
	if (!ber_next(&in, &package))
		return TCAP_BAD_TRANSACTION;

	const struct tcap_family *family = tcap_family_of(msg->variant);
	const struct tcap_kind *kind = tcap_kind_by_tag(family->packages, package.tag);
	struct span rest = package.value;

	/* An unknown package is read as a BEGIN, for the sake of an id to send the abort to. */
	msg->package = kind ? kind->type : TCAP_BEGIN;
	msg->without_permission = kind && kind->flag;

	const bool has_tids = family->decode_tids(msg, &rest);

	if (!kind)
		return TCAP_UNKNOWN_PACKAGE;
	if (!has_tids || in.len > 0)
		return TCAP_BAD_TRANSACTION;
	if (ber_take(&rest, family->dialogue_tag, &element))
		msg->dialogue = element.whole;
	if (msg->package == TCAP_ABORT)
		return decode_abort(family, msg, rest);
	if (rest.len == 0)
		return TCAP_OK;
	if (!ber_take(&rest, family->components_tag, &element) || rest.len > 0)
		return TCAP_BAD_TRANSACTION;
	return decode_components(family, msg, element.value);
}

static size_t open_kind(struct ber_writer *writer, const struct tcap_kind *kinds, uint8_t type, bool flag)
{
	const uint32_t tag = tag_of(kinds, type, flag);

	if (!tag)
		writer->failed = true;
	return ber_open(writer, tag);
}

static void encode_components(const struct tcap_family *family, const struct tcap_msg *msg, struct ber_writer *writer)
{
	const size_t list = ber_open(writer, family->components_tag);

	for (uint8_t i = 0; i < msg->num_components; i++) {
		const struct tcap_component *component = &msg->components[i];
		const size_t mark = open_kind(writer, family->components, component->type, component->not_last);

		family->encode_component(component, writer);
		ber_close(writer, mark);
	}
	ber_close(writer, list);
}

int tcap_encode(const struct tcap_msg *msg, uint8_t *out, size_t size)
{
	const struct tcap_family *family = tcap_family_of(msg->variant);
	struct ber_writer writer = { .out = out, .size = size };

	if (msg->num_components > TCAP_MAX_COMPONENTS || msg->otid.len > sizeof(msg->otid.octets) ||
	    msg->dtid.len > sizeof(msg->dtid.octets))
		return -1;

	const size_t mark = open_kind(&writer, family->packages, msg->package, msg->without_permission);

	family->encode_tids(msg, &writer);
	ber_put_raw(&writer, msg->dialogue.data, msg->dialogue.len);
	if (msg->package != TCAP_ABORT && msg->num_components > 0)
		encode_components(family, msg, &writer);
	if (msg->package == TCAP_ABORT && msg->has_abort_cause)
		ber_put(&writer, family->abort_cause_tag, &msg->abort_cause, 1);
	ber_close(&writer, mark);
	return ber_finish(&writer);
}
