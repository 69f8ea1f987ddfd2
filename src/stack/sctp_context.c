/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Routing contexts and traffic modes on an association that may serve several application servers. */
#include <osmocom/core/bit32gen.h>
#include <osmocom/core/talloc.h>
#include <osmocom/sigtran/xua_msg.h>

#include <ss7lab/stack/sctp.h>

/* The link that the nth routing context of a message means, or the only link if it has no context. Returns 0, -1
 * after the last, or an M3UA error code. */
static int nth_link(const struct tap *tap, const struct m3ua_msg *msg, size_t n, struct link **link)
{
	const size_t count = talloc_array_length(tap->links);
	struct span list;

	if (!m3ua_find(msg, M3UA_IEI_ROUTE_CTX, &list)) {
		if (count != 1)
			return M3UA_ERR_NO_CONFGD_AS_FOR_ASP;
		*link = tap->links[0];
		return n ? -1 : 0;
	}
	if (!list.len || list.len % 4)
		return M3UA_ERR_PARAM_FIELD_ERR;
	if (4 * n == list.len)
		return -1;
	for (size_t i = 0; i < count; i++) {
		*link = tap->links[i];
		if ((*link)->cfg.routing_context.value == osmo_load32be(list.data + 4 * n))
			return 0;
	}
	return M3UA_ERR_INVAL_ROUT_CTX;
}

int tap_receive_traffic(struct tap *tap, const struct m3ua_msg *msg)
{
	const bool is_data = m3ua_class(msg) == M3UA_MSGC_XFER;
	struct link *link = NULL;
	int code = 0;

	if (!tap->activation &&
	    (is_data || (msg->kind != M3UA_DAUD && !(tap->asp->cfg.quirks & OSMO_SS7_ASP_QUIRK_SNM_INACTIVE))))
		return M3UA_ERR_UNEXPECTED_MSG;
	for (size_t n = 0; !code && !(is_data && n); n++) {
		code = nth_link(tap, msg, n, &link);
		if (!code)
			code = link->cfg.shutdown ? M3UA_ERR_REFUSED_MGMT_BLOCKING
						  : link_receive(link, &tap->channel, msg);
	}
	return code < 0 ? 0 : code;
}

static const struct osmo_ss7_as *server_with_set_mode(struct osmo_ss7_asp *asp)
{
	const struct osmo_ss7_as *as;

	llist_for_each_entry(as, &asp->inst->as_list, list) {
		if (as->cfg.mode_set_by_vty && osmo_ss7_as_has_asp(as, asp))
			return as;
	}
	return NULL;
}

/* The library echoes only a traffic mode that the peer gave. So it gets the message with the configured mode added. */
static bool activate_with_mode(struct osmo_ss7_asp *asp, const struct m3ua_msg *msg, uint32_t mode)
{
	const int event = get_string_value(asp->fi->fsm->event_names, "ASPTM-ASP_AC");
	uint8_t octets[4];
	struct xua_msg_part mode_part = { .tag = M3UA_IEI_TRAF_MODE_TYP, .len = sizeof(octets), .dat = octets };
	struct xua_msg_part context_part = { .tag = M3UA_IEI_ROUTE_CTX };
	struct xua_msg xua = { 0 };
	struct span contexts;

	if (event < 0 || !(asp->fi->fsm->states[asp->fi->state].in_event_mask & 1U << event))
		return false;
	osmo_store32be(mode, octets);
	INIT_LLIST_HEAD(&xua.headers);
	llist_add_tail(&mode_part.entry, &xua.headers);
	if (m3ua_find(msg, M3UA_IEI_ROUTE_CTX, &contexts)) {
		context_part.dat = (uint8_t *)contexts.data;
		context_part.len = contexts.len;
		llist_add_tail(&context_part.entry, &xua.headers);
	}
	osmo_fsm_inst_dispatch(asp->fi, event, &xua);
	sctp_sync();
	return true;
}

int tap_receive_activation(struct tap *tap, const struct m3ua_msg *msg, bool *done)
{
	const struct osmo_ss7_as *as = server_with_set_mode(tap->asp);
	struct link *link;
	struct span mode;
	int code = 0;

	for (size_t n = 0; !code; n++)
		code = nth_link(tap, msg, n, &link);
	if (code > 0)
		return code;
	if (as && talloc_array_length(tap->links) == 1 && !m3ua_find(msg, M3UA_IEI_TRAF_MODE_TYP, &mode))
		*done = activate_with_mode(tap->asp, msg, osmo_ss7_tmode_to_xua(as->cfg.mode));
	return 0;
}
