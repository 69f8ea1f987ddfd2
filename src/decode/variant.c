/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a message does not say about itself: whether it is ITU or ANSI, and which layer it starts with. */
#include <ss7lab/decode/layers.h>

#define NATIONAL 0x80
#define ITU_MAX_PC 0x3fff
#define XUA_CLASS_M2UA 6
#define XUA_CLASS_M2PA 11

/* How well an address reads in a variant: 0 if not at all. */
static int address_score(struct span bytes, enum ss7_variant variant)
{
	struct osmo_sccp_addr addr;
	uint8_t again[SCCP_ADDR_MAX_LEN];

	if (sccp_addr_decode(bytes, variant, &addr) < 0 || sccp_addr_encode(again, variant, &addr) != (int)bytes.len)
		return 0;
	/* ANSI sets the national bit, and ITU networks seldom do. */
	return 2 + (addr.presence & OSMO_SCCP_ADDR_T_SSN ? 2 : 0) +
	       ((variant == SS7_ANSI) == !!(bytes.data[0] & NATIONAL));
}

static int sccp_score(struct span bytes, enum ss7_variant variant)
{
	struct sccp_pdu pdu;

	if (sccp_pdu_decode(bytes, &pdu) < 0)
		return 0;
	return 1 + address_score(pdu.called, variant) + address_score(pdu.calling, variant);
}

/* A message that reads as well one way as the other is taken to be like the one before. */
static void choose(struct dissector *d, int itu_score, int ansi_score)
{
	if (d->out.has_variant)
		return;
	if (!d->variant_given && itu_score != ansi_score)
		d->variant = ansi_score > itu_score ? SS7_ANSI : SS7_ITU;
	d->out.has_variant = true;
	d->out.variant = d->variant;
}

static int msu_score(struct span msu, enum ss7_variant variant)
{
	if ((span_be(msu, 0, 1) & 0xf) != SERVICE_SCCP)
		return 0;
	return sccp_score(span_from(msu, mtp3_header_len(variant)), variant);
}

void choose_variant_of_msu(struct dissector *d, struct span msu)
{
	choose(d, msu_score(msu, SS7_ITU), msu_score(msu, SS7_ANSI));
}

void choose_variant_of_sccp(struct dissector *d, struct span sccp)
{
	if (d->out.has_label && (d->out.opc > ITU_MAX_PC || d->out.dpc > ITU_MAX_PC))
		choose(d, 0, 1);
	else
		choose(d, sccp_score(sccp, SS7_ITU), sccp_score(sccp, SS7_ANSI));
}

enum packet_layer packet_guess_layer(struct span bytes)
{
	const uint8_t first = span_be(bytes, 0, 1), class = span_be(bytes, 2, 1);
	struct span rest = bytes;
	struct ber_element element;

	if (span_be(bytes, 0, 2) == 0x0100 && span_be(bytes, 4, 2) == 0)
		return class == XUA_CLASS_M2UA ? LAYER_M2UA : class == XUA_CLASS_M2PA ? LAYER_M2PA : LAYER_M3UA;
	if (looks_like_tcap(bytes) && ber_next(&rest, &element) && rest.len == 0)
		return LAYER_TCAP;
	if (sccp_score(bytes, SS7_ITU))
		return LAYER_SCCP;
	if (msu_score(bytes, SS7_ITU) || msu_score(bytes, SS7_ANSI))
		return LAYER_MTP3;
	return first >= SCCP_CR && first <= SCCP_LUDTS ? LAYER_SCCP : LAYER_TCAP;
}
