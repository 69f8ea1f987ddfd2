/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GSM MAP parameters, from the codec's rows. Any version's form is taken, and no member is insisted on. */
#include <ss7lab/codec/gsm_map_table.h>
#include <ss7lab/decode/layers.h>

/* Common operations that the codec has no row for */
static const struct value_string other_names[] = {
	{ 8, "deleteSubscriberData" },
	{ 9, "sendParameters" },
	{ 14, "interrogateSS" },
	{ 15, "authenticationFailureReport" },
	{ 17, "registerPassword" },
	{ 18, "getPassword" },
	{ 23, "updateGprsLocation" },
	{ 24, "sendRoutingInfoForGprs" },
	{ 29, "sendEndSignal" },
	{ 33, "processAccessSignalling" },
	{ 34, "forwardAccessSignalling" },
	{ 43, "checkIMEI" },
	{ 44, "mt-forwardSM" },
	{ 45, "sendRoutingInfoForSM" },
	{ 46, "mo-forwardSM" },
	{ 47, "reportSM-DeliveryStatus" },
	{ 50, "activateTraceMode" },
	{ 51, "deactivateTraceMode" },
	{ 58, "sendIMSI" },
	{ 59, "processUnstructuredSS-Request" },
	{ 60, "unstructuredSS-Request" },
	{ 61, "unstructuredSS-Notify" },
	{ 63, "informServiceCentre" },
	{ 64, "alertServiceCentre" },
	{ 66, "readyForSM" },
	{ 68, "prepareHandover" },
	{ 69, "prepareSubsequentHandover" },
	{ 70, "provideSubscriberInfo" },
	{ 71, "anyTimeInterrogation" },
	{ 83, "provideSubscriberLocation" },
	{ 85, "sendRoutingInfoForLCS" },
	{ 0, NULL },
};

static const struct value_string address_names[] = {
	{ 0x81, "unknown, E.164" },
	{ GSM_MAP_INTERNATIONAL_E164, "international, E.164" },
	{ GSM_MAP_INTERNATIONAL_E212, "international, E.212" },
	{ 0xa1, "national, E.164" },
	{ 0, NULL },
};

void name_gsm_map(struct dissected_component *component)
{
	if (component->has_opcode) {
		const char *name = gsm_map_op_name(component->opcode);

		component->operation = name ? name : get_value_string_or_null(other_names, component->opcode);
		component->short_name = component->operation;
	}
	if (component->type == TCAP_ERROR && gsm_map_error_type(component->error_code))
		component->error = gsm_map_error_name(component->error_code);
}

static void add_address(struct dissector *d, struct field *parent, const struct gsm_map_row *row,
			const struct ber_element *e, const struct gsm_map_address *address)
{
	add_be(d, add_text(d, parent, row->name, e->whole, address->digits), "Type", e->value, 0, 1, address_names);
	if (row->bit == GMAP_MSISDN || row->bit == GMAP_DESTINATION_REFERENCE)
		note_subscriber(d, address->digits, address->type == GSM_MAP_INTERNATIONAL_E212);
}

static void add_value(struct dissector *d, struct field *parent, const struct gsm_map_row *row,
		      const struct ber_element *e)
{
	union {
		uint8_t number;
		char imsi[GSM_MAP_MAX_IMSI + 1];
		struct gsm_map_address address;
	} value;
	/* The row, with its field at the start of a record of its own */
	const struct gsm_map_row alone = { .format = row->format };

	if (row->format == GSM_MAP_FORMAT_OPAQUE || row->format == GSM_MAP_FORMAT_OCTETS ||
	    row->format == GSM_MAP_FORMAT_IDENTITY || row->format == GSM_MAP_FORMAT_EMPTY) {
		add_element(d, parent, row->name, e);
	} else if (gsm_map_value_decode(&alone, &value, e->value)) {
		if (row->format == GSM_MAP_FORMAT_ADDRESS)
			add_address(d, parent, row, e, &value.address);
		else if (row->format == GSM_MAP_FORMAT_IMSI)
			add_text(d, parent, row->name, e->whole, value.imsi);
		else
			add_number(d, parent, row->name, e->whole, value.number, row->values);
		if (row->bit == GMAP_IMSI)
			note_subscriber(d, value.imsi, true);
	} else {
		int32_t number;

		/* The codec's integers have one octet. */
		if (row->format == GSM_MAP_FORMAT_INTEGER && ber_integer(e->value, &number))
			add_number(d, parent, row->name, e->whole, number, NULL);
		else
			add_fault(d, add_group(d, parent, row->name, e->whole), e->value,
				  dissector_printf(d, "%s has a wrong length or value", row->name));
	}
}

/* Shows the element as the first of `rows` that takes it, and returns that row or NULL. */
static const struct gsm_map_row *add_match(struct dissector *d, struct field *parent, const struct gsm_map_row *rows,
					   const struct ber_element *e);

static void add_members(struct dissector *d, struct field *parent, const struct gsm_map_row *row, struct span rest)
{
	const struct gsm_map_row *rows = row->children;
	struct ber_element e;

	while (ber_next(&rest, &e)) {
		const struct gsm_map_row *found = add_match(d, parent, rows, &e);

		if (found && row->format == GSM_MAP_FORMAT_SEQUENCE)
			rows = found + 1;
	}
	if (rest.len > 0)
		add_fault(d, parent, rest, "a GSM MAP element is incomplete");
}

static const struct gsm_map_row *add_match(struct dissector *d, struct field *parent, const struct gsm_map_row *rows,
					   const struct ber_element *e)
{
	const struct gsm_map_row *row = rows ? gsm_map_match(rows, e->tag) : NULL;

	if (!row)
		add_element(d, parent, NULL, e);
	else if (!row->tag)
		add_match(d, parent, row->children, e);
	else if (row->children)
		add_members(d, add_group(d, parent, row->name, e->whole), row, e->value);
	else
		add_value(d, parent, row, e);
	return row;
}

void dissect_gsm_map(struct dissector *d, struct field *layer, const struct dissected_component *component,
		     struct span params)
{
	const struct gsm_map_type *type = NULL;
	struct ber_element e;

	if (component->type == TCAP_ERROR)
		type = gsm_map_type_of(component->error_code, GSM_MAP_ERROR);
	else if (component->has_opcode)
		type = gsm_map_type_of(component->opcode,
				       component->type == TCAP_INVOKE ? GSM_MAP_ARGUMENT : GSM_MAP_RESULT);
	if (ber_next(&params, &e))
		add_match(d, layer, type ? type->forms : NULL, &e);
}

void dissect_gsm_map_dialogue(struct dissector *d, struct field *parent, const struct ber_element *pdu)
{
	add_match(d, parent, gsm_map_dialogue_pdus, pdu);
}
