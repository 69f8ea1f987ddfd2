/* SPDX-License-Identifier: GPL-3.0-or-later */
/* MTP2 (Q.703) and MTP3 (Q.704, T1.111). */
#include <ss7lab/decode/layers.h>

#define MTP2_HEADER_LEN 3
#define MTP2_LONG 63 /* the length indicator of anything from 63 octets up */
#define MTP2_MIN_MSU 3

const struct value_string service_names[] = {
	{ 0, "SNM" }, { 1, "test" }, { 2, "special test" }, { SERVICE_SCCP, "SCCP" },
	{ 4, "TUP" }, { 5, "ISUP" }, { 13, "BICC" },	    { 0, NULL },
};

const struct value_string network_names[] = {
	{ 0, "international" }, { 1, "international spare" }, { 2, "national" }, { 3, "national spare" }, { 0, NULL },
};

static const struct value_string status_names[] = {
	{ 0, "SIO" }, { 1, "SIN" }, { 2, "SIE" }, { 3, "SIOS" }, { 4, "SIPO" }, { 5, "SIB" }, { 0, NULL },
};

void dissect_mtp_user(struct dissector *d, const struct mtp_msg *msg)
{
	if (msg->si == SERVICE_SCCP) {
		dissect_sccp(d, msg->data);
		return;
	}

	const char *name = get_value_string_or_null(service_names, msg->si);

	d->out.type = name ? name : dissector_printf(d, "user part %u", msg->si);
	add_octets(d, add_layer(d, d->out.type, NULL, msg->data), "Data", msg->data, msg->data);
}

void dissect_mtp3(struct dissector *d, struct span bytes)
{
	choose_variant_of_msu(d, bytes);

	const bool ansi = d->out.variant == SS7_ANSI;
	const size_t header_len = mtp3_header_len(d->out.variant);
	const struct span sio = span_part(bytes, 0, 1);
	struct field *layer = add_layer(d, "MTP3", "mtp3", bytes);

	if (bytes.len < header_len) {
		add_fault(d, layer, bytes, "the routing label is incomplete");
		return;
	}

	const uint32_t itu_label = span_le(bytes, 1, 4);
	const struct mtp_msg msg = {
		.dpc = ansi ? span_le(bytes, 1, 3) : itu_label & 0x3fff,
		.opc = ansi ? span_le(bytes, 4, 3) : itu_label >> 14 & 0x3fff,
		.sls = ansi ? bytes.data[7] : itu_label >> 28,
		.si = bytes.data[0] & 0xf,
		.data = span_from(bytes, header_len),
	};

	d->out.has_label = true;
	d->out.opc = msg.opc;
	d->out.dpc = msg.dpc;
	add_number(d, layer, "NI", sio, bytes.data[0] >> 6, network_names);
	add_number(d, layer, "MP", sio, bytes.data[0] >> 4 & 3, NULL);
	add_number(d, layer, "SI", sio, msg.si, service_names);
	add_point_code(d, layer, "DPC", span_part(bytes, 1, ansi ? 3 : 2), msg.dpc);
	add_point_code(d, layer, "OPC", span_part(bytes, ansi ? 4 : 2, 3), msg.opc);
	add_number(d, layer, "SLS", span_part(bytes, header_len - 1, 1), msg.sls, NULL);
	dissect_mtp_user(d, &msg);
}

void dissect_mtp2(struct dissector *d, struct span bytes)
{
	struct field *layer = add_layer(d, "MTP2", "mtp2", bytes);
	const uint8_t len = span_be(bytes, 2, 1) & MTP2_LONG;

	if (bytes.len < MTP2_HEADER_LEN + (size_t)len) {
		add_fault(d, layer, bytes, "the signal unit is incomplete");
		return;
	}
	add_number(d, layer, "BSN", span_part(bytes, 0, 1), bytes.data[0] & 0x7f, NULL);
	add_number(d, layer, "BIB", span_part(bytes, 0, 1), bytes.data[0] >> 7, NULL);
	add_number(d, layer, "FSN", span_part(bytes, 1, 1), bytes.data[1] & 0x7f, NULL);
	add_number(d, layer, "FIB", span_part(bytes, 1, 1), bytes.data[1] >> 7, NULL);
	add_number(d, layer, "LI", span_part(bytes, 2, 1), len, NULL);

	/* The check bits may follow. */
	const struct span payload = span_part(bytes, MTP2_HEADER_LEN, len == MTP2_LONG ? SIZE_MAX : len);

	d->out.type = len == 0 ? "FISU" : len < MTP2_MIN_MSU ? "LSSU" : "MSU";
	if (len >= MTP2_MIN_MSU)
		dissect_mtp3(d, payload);
	else if (len > 0)
		d->out.summary = add_number(d, layer, "Status", payload, payload.data[0] & 7, status_names)->meaning;
}
