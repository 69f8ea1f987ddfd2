/* SPDX-License-Identifier: GPL-3.0-or-later */
/* RFC 4666 4.3: the state of an ASP, as the ASP itself and as its SG see it. */
#include <osmocom/core/bit32gen.h>

#include <ss7lab/stack/assoc.h>
#include <ss7lab/stack/log_limit.h>

#define S(x) (1U << (x))
/* The time for a step of the handshake, beyond the link's delay */
#define HANDSHAKE_MS 10000

enum asp_state {
	ASP_S_DOWN,
	ASP_S_INACTIVE,
	ASP_S_ACTIVE,
};

/* A request at the SG, and its acknowledgement at the ASP */
enum asp_event {
	ASP_E_UP,
	ASP_E_DOWN,
	ASP_E_ACTIVE,
	ASP_E_INACTIVE,
};

#define ALL_STATES (S(ASP_S_DOWN) | S(ASP_S_INACTIVE) | S(ASP_S_ACTIVE))
#define ALL_EVENTS (S(ASP_E_UP) | S(ASP_E_DOWN) | S(ASP_E_ACTIVE) | S(ASP_E_INACTIVE))

static const struct value_string event_names[] = {
	OSMO_VALUE_STRING(ASP_E_UP),
	OSMO_VALUE_STRING(ASP_E_DOWN),
	OSMO_VALUE_STRING(ASP_E_ACTIVE),
	OSMO_VALUE_STRING(ASP_E_INACTIVE),
	{ 0, NULL },
};

static const struct {
	enum m3ua_kind request, ack;
} exchanges[] = {
	[ASP_E_UP] = { M3UA_ASPUP, M3UA_ASPUP_ACK },
	[ASP_E_DOWN] = { M3UA_ASPDN, M3UA_ASPDN_ACK },
	[ASP_E_ACTIVE] = { M3UA_ASPAC, M3UA_ASPAC_ACK },
	[ASP_E_INACTIVE] = { M3UA_ASPIA, M3UA_ASPIA_ACK },
};

/* The data of an event */
struct received {
	const struct m3ua_msg *msg;
	int refusal;
};

static void enter(struct assoc *assoc, enum asp_state state)
{
	/* An ASP may stand by, inactive, for as long as it likes. Ours only waits there for its acknowledgement. */
	const bool waits = assoc->listener ? !assoc->link : state != ASP_S_ACTIVE;

	if (assoc->active && state != ASP_S_ACTIVE)
		link_remove_channel(assoc->link, &assoc->channel);
	assoc->active = state == ASP_S_ACTIVE;
	osmo_fsm_inst_state_chg_ms(assoc->fi, state, waits ? HANDSHAKE_MS + 2 * assoc->channel.delay_ms : 0, 0);
}

static int on_timeout(struct osmo_fsm_inst *fi)
{
	assoc_close(fi->priv, "the M3UA handshake timed out");
	return 0;
}

static int check_context(const struct link *link, const struct m3ua_msg *msg)
{
	const struct optional_u32 *context = &link->cfg.routing_context;
	struct span list;

	/* A connection serves one link, so a message without a context is never ambiguous. */
	if (!m3ua_find(msg, M3UA_IEI_ROUTE_CTX, &list))
		return 0;
	if (!list.len || list.len % 4)
		return M3UA_ERR_PARAM_FIELD_ERR;
	for (size_t i = 0; i < list.len; i += 4) {
		if (!context->present || osmo_load32be(list.data + i) != context->value)
			return M3UA_ERR_INVAL_ROUT_CTX;
	}
	return 0;
}

static void send_bare(struct assoc *assoc, enum m3ua_kind kind)
{
	struct m3ua_writer out;

	m3ua_begin(&out, kind);
	channel_send(&assoc->channel, &out);
}

/* Ends a message with the link's routing context, and sends it. */
static void send_with_context(struct assoc *assoc, struct m3ua_writer *out)
{
	if (assoc->link->cfg.routing_context.present)
		m3ua_put_u32(out, M3UA_IEI_ROUTE_CTX, assoc->link->cfg.routing_context.value);
	channel_send(&assoc->channel, out);
}

static void notify(struct assoc *assoc, uint16_t type, uint16_t info)
{
	struct m3ua_writer out;

	m3ua_begin(&out, M3UA_NTFY);
	m3ua_put_u32(&out, M3UA_IEI_STATUS, (uint32_t)type << 16 | info);
	send_with_context(assoc, &out);
}

static int sg_identify(struct assoc *assoc, const struct m3ua_msg *msg)
{
	struct optional_u32 id = { 0 };
	struct link *link;

	id.present = m3ua_find_u32(msg, M3UA_IEI_ASP_ID, &id.value);
	link = listener_link(assoc->listener, id);
	if (!link && id.present)
		LOG_LIMITED(DLINK, assoc_name(assoc), "no link here has 'asp-id %u'", id.value);
	if (!link || (assoc->link && assoc->link != link))
		return id.present ? M3UA_ERR_INVAL_ASP_ID : M3UA_ERR_ASP_ID_REQD;
	if (link->cfg.shutdown)
		return M3UA_ERR_REFUSED_MGMT_BLOCKING;
	assoc_adopt(assoc, link);
	return 0;
}

static int sg_up(struct assoc *assoc, const struct m3ua_msg *msg)
{
	const bool was_active = assoc->active;
	const int refusal = sg_identify(assoc, msg);

	if (refusal) {
		assoc->closing = true;
		return refusal;
	}
	enter(assoc, ASP_S_INACTIVE);
	send_bare(assoc, M3UA_ASPUP_ACK);
	notify(assoc, M3UA_NOTIFY_T_STATCHG, link_active(assoc->link) ? M3UA_NOTIFY_I_AS_ACT : M3UA_NOTIFY_I_AS_INACT);
	return was_active ? M3UA_ERR_UNEXPECTED_MSG : 0;
}

static int sg_activate(struct assoc *assoc, const struct m3ua_msg *msg)
{
	struct link *link = assoc->link;
	struct assoc *overridden = NULL;
	struct m3ua_writer ack;
	uint32_t mode;

	if (m3ua_find_u32(msg, M3UA_IEI_TRAF_MODE_TYP, &mode) && mode != link->cfg.traffic_mode)
		return M3UA_ERR_UNSUPP_TRAF_MOD_TYP;
	if (!assoc->active && link_active(link) && link->cfg.traffic_mode == M3UA_TMOD_OVERRIDE)
		overridden = container_of(link->channels[0], struct assoc, channel);
	if (!assoc->active && !link_add_channel(link, &assoc->channel))
		return M3UA_ERR_REFUSED_MGMT_BLOCKING;
	enter(assoc, ASP_S_ACTIVE);
	m3ua_begin(&ack, M3UA_ASPAC_ACK);
	m3ua_put_u32(&ack, M3UA_IEI_TRAF_MODE_TYP, link->cfg.traffic_mode);
	send_with_context(assoc, &ack);
	notify(assoc, M3UA_NOTIFY_T_STATCHG, M3UA_NOTIFY_I_AS_ACT);
	if (overridden) {
		enter(overridden, ASP_S_INACTIVE);
		notify(overridden, M3UA_NOTIFY_T_OTHER, M3UA_NOTIFY_I_OT_ALT_ASP_ACT);
	}
	return 0;
}

static void sg_action(struct osmo_fsm_inst *fi, uint32_t event, void *data)
{
	struct assoc *assoc = fi->priv;
	struct received *in = data;
	struct m3ua_writer ack;

	switch (event) {
	case ASP_E_UP:
		in->refusal = sg_up(assoc, in->msg);
		break;
	case ASP_E_DOWN:
		/* Changing state anew would give a nameless peer more time. */
		if (fi->state != ASP_S_DOWN)
			enter(assoc, ASP_S_DOWN);
		send_bare(assoc, M3UA_ASPDN_ACK);
		break;
	case ASP_E_ACTIVE:
		in->refusal = sg_activate(assoc, in->msg);
		break;
	default:
		enter(assoc, ASP_S_INACTIVE);
		m3ua_begin(&ack, M3UA_ASPIA_ACK);
		send_with_context(assoc, &ack);
	}
}

static void asp_request_active(struct assoc *assoc)
{
	struct m3ua_writer out;

	enter(assoc, ASP_S_INACTIVE);
	m3ua_begin(&out, M3UA_ASPAC);
	/* Without a mode, the SG's own applies. */
	if (assoc->link->cfg.traffic_mode != M3UA_TMOD_OVERRIDE)
		m3ua_put_u32(&out, M3UA_IEI_TRAF_MODE_TYP, assoc->link->cfg.traffic_mode);
	send_with_context(assoc, &out);
}

static void asp_action(struct osmo_fsm_inst *fi, uint32_t event, void *data)
{
	struct assoc *assoc = fi->priv;

	if (event == ASP_E_UP && fi->state == ASP_S_DOWN) {
		/* Some SGs send no NTFY, so none is waited for. */
		assoc_adopt(assoc, assoc->link);
		asp_request_active(assoc);
	} else if (event == ASP_E_ACTIVE && fi->state == ASP_S_INACTIVE) {
		link_add_channel(assoc->link, &assoc->channel);
		enter(assoc, ASP_S_ACTIVE);
		assoc->link->retry_us = 0;
	} else if (event == ASP_E_DOWN || event == ASP_E_INACTIVE) {
		/* We never ask for these: the SG has taken us out of service. */
		assoc->closing = true;
	}
}

#define STATE(id, events, next, handler) \
	[ASP_S_##id] = { .name = #id, .in_event_mask = (events), .out_state_mask = (next), .action = (handler) }
#define STATES(handler)                                                                               \
	{                                                                                             \
		STATE(DOWN, S(ASP_E_UP) | S(ASP_E_DOWN), S(ASP_S_DOWN) | S(ASP_S_INACTIVE), handler), \
			STATE(INACTIVE, ALL_EVENTS, ALL_STATES, handler),                             \
			STATE(ACTIVE, ALL_EVENTS, ALL_STATES, handler)                                \
	}

static const struct osmo_fsm_state asp_states[] = STATES(asp_action), sg_states[] = STATES(sg_action);
static struct osmo_fsm asp_fsm = { .name = "link-asp", .states = asp_states };
static struct osmo_fsm sg_fsm = { .name = "link-sg", .states = sg_states };

void assoc_fsm_init(void)
{
	struct osmo_fsm *const fsms[] = { &asp_fsm, &sg_fsm };

	for (size_t i = 0; i < ARRAY_SIZE(fsms); i++) {
		fsms[i]->num_states = ARRAY_SIZE(asp_states);
		fsms[i]->event_names = event_names;
		fsms[i]->timer_cb = on_timeout;
		fsms[i]->log_subsys = DLINK;
		osmo_fsm_register(fsms[i]);
	}
}

void assoc_fsm_start(struct assoc *assoc)
{
	struct m3ua_writer up;

	assoc->fi = osmo_fsm_inst_alloc(assoc->listener ? &sg_fsm : &asp_fsm, assoc, assoc, LOGL_DEBUG, NULL);
	OSMO_ASSERT(assoc->fi);
	enter(assoc, ASP_S_DOWN);
	if (assoc->listener)
		return;
	m3ua_begin(&up, M3UA_ASPUP);
	if (assoc->link->cfg.asp_id.present)
		m3ua_put_u32(&up, M3UA_IEI_ASP_ID, assoc->link->cfg.asp_id.value);
	channel_send(&assoc->channel, &up);
}

static int receive_exchange(struct assoc *assoc, const struct m3ua_msg *msg)
{
	struct received in = { msg, 0 };

	for (uint32_t event = 0; event < ARRAY_SIZE(exchanges); event++) {
		if (msg->kind != exchanges[event].request && msg->kind != exchanges[event].ack)
			continue;
		if (msg->kind != (assoc->listener ? exchanges[event].request : exchanges[event].ack) ||
		    !(assoc->fi->fsm->states[assoc->fi->state].in_event_mask & S(event)))
			return M3UA_ERR_UNEXPECTED_MSG;
		if (assoc->listener && m3ua_class(msg) == M3UA_MSGC_ASPTM)
			in.refusal = check_context(assoc->link, msg);
		if (!in.refusal)
			osmo_fsm_inst_dispatch(assoc->fi, event, &in);
		return in.refusal;
	}
	return M3UA_ERR_UNSUPP_MSG_TYPE;
}

static void receive_error(struct assoc *assoc, const struct m3ua_msg *msg)
{
	uint32_t code = 0;

	m3ua_find_u32(msg, M3UA_IEI_ERR_CODE, &code);
	LOG_LIMITED(DLINK, assoc_name(assoc), "the peer refused a message: %s",
		    get_value_string(m3ua_error_names, code));
	if (!assoc->listener && !assoc->active)
		assoc->closing = true;
}

/* An ASP that another has overridden stands back until its handshake times out, and then connects anew. */
static void receive_notify(struct assoc *assoc, const struct m3ua_msg *msg)
{
	uint32_t status = 0;

	m3ua_find_u32(msg, M3UA_IEI_STATUS, &status);
	if (assoc->listener || !assoc->active || status != (M3UA_NOTIFY_T_OTHER << 16 | M3UA_NOTIFY_I_OT_ALT_ASP_ACT))
		return;
	LOGP(DLINK, LOGL_NOTICE, "%s: another ASP with the same identifier has taken over\n", assoc_name(assoc));
	enter(assoc, ASP_S_INACTIVE);
}

static void echo_beat(struct assoc *assoc, const struct m3ua_msg *msg)
{
	struct m3ua_writer ack;
	struct span data;

	m3ua_begin(&ack, M3UA_BEAT_ACK);
	if (m3ua_find(msg, M3UA_IEI_HEARDBT_DATA, &data))
		m3ua_put(&ack, M3UA_IEI_HEARDBT_DATA, data);
	channel_send(&assoc->channel, &ack);
}

static int receive_traffic(struct assoc *assoc, const struct m3ua_msg *msg)
{
	int refusal = 0;

	/* An audit is the one thing that an inactive ASP may send (RFC 4666 4.5.3). */
	if (!assoc->active && (msg->kind != M3UA_DAUD || assoc->fi->state != ASP_S_INACTIVE))
		return M3UA_ERR_UNEXPECTED_MSG;
	/* An ASP that was given no context takes whichever its SG uses. */
	if (assoc->listener || assoc->link->cfg.routing_context.present)
		refusal = check_context(assoc->link, msg);
	return refusal ? refusal : link_receive(assoc->link, &assoc->channel, msg);
}

int assoc_fsm_receive(struct assoc *assoc, const struct m3ua_msg *msg)
{
	switch (m3ua_class(msg)) {
	case M3UA_MSGC_XFER:
	case M3UA_MSGC_SNM:
		return receive_traffic(assoc, msg);
	case M3UA_MSGC_MGMT:
	case M3UA_MSGC_ASPSM:
	case M3UA_MSGC_ASPTM:
		break;
	default:
		return M3UA_ERR_UNSUPP_MSG_CLASS;
	}
	if (msg->kind == M3UA_ERR)
		receive_error(assoc, msg);
	else if (msg->kind == M3UA_NTFY)
		receive_notify(assoc, msg);
	else if (msg->kind == M3UA_BEAT)
		echo_beat(assoc, msg);
	else if (msg->kind != M3UA_BEAT_ACK)
		return receive_exchange(assoc, msg);
	return 0;
}
