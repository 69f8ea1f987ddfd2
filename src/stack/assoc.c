/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>

#include <osmocom/core/talloc.h>

#include <ss7lab/stack/assoc.h>
#include <ss7lab/stack/log_limit.h>

#define MAX_UNKNOWN 1024
#define MAX_SILENT_BEATS 3

static void *assocs_ctx;
static LLIST_HEAD(all_assocs);
static LLIST_HEAD(all_listeners);

void assocs_init(void *ctx)
{
	assocs_ctx = ctx;
	assoc_fsm_init();
}

static const struct transport *transport_of(const struct link_config *cfg)
{
	return cfg->transport == TRANSPORT_MEMORY ? &memory_transport : &tcp_transport;
}

const char *assoc_name(const struct assoc *assoc)
{
	return assoc->link ? assoc->link->name : "unknown peer";
}

static void on_heartbeat(void *data)
{
	struct assoc *assoc = data;
	struct m3ua_writer beat;

	/* Nothing is heard from a peer that is not being read. */
	if (assoc->channel.awaited)
		assoc->silent_beats = 0;
	if (assoc->silent_beats == MAX_SILENT_BEATS) {
		LOGP(DLINK, LOGL_NOTICE, "%s: the peer does not answer BEAT\n", assoc_name(assoc));
		assoc_close(assoc, "no heartbeat");
		return;
	}
	if (assoc->silent_beats++) {
		m3ua_begin(&beat, M3UA_BEAT);
		channel_send(&assoc->channel, &beat);
	}
	osmo_timer_schedule(&assoc->heartbeat, (int)assoc->link->cfg.heartbeat_s, 0);
}

static struct assoc *assoc_create(const struct link_config *cfg)
{
	struct assoc *assoc = talloc_zero(assocs_ctx, struct assoc);

	OSMO_ASSERT(assoc);
	channel_init(&assoc->channel);
	assoc->transport = transport_of(cfg);
	assoc->ofd.fd = -1;
	INIT_LLIST_HEAD(&assoc->pending);
	osmo_timer_setup(&assoc->heartbeat, on_heartbeat, assoc);
	llist_add_tail(&assoc->entry, &all_assocs);
	return assoc;
}

void assoc_adopt(struct assoc *assoc, struct link *link)
{
	if (!assoc->link)
		assoc->listener->num_unknown--;
	assoc->link = link;
	assoc->channel.delay_ms = link->cfg.delay_ms;
	osmo_timer_del(&assoc->heartbeat);
	if (assoc->transport->has_heartbeat && link->cfg.heartbeat_s)
		osmo_timer_schedule(&assoc->heartbeat, (int)link->cfg.heartbeat_s, 0);
}

struct assoc *assoc_accept(struct listener *listener)
{
	struct assoc *assoc;

	if (listener->num_unknown >= MAX_UNKNOWN + listener->links.count)
		return NULL;
	assoc = assoc_create(listener->cfg);
	assoc->listener = listener;
	listener->num_unknown++;
	return assoc;
}

void assoc_established(struct assoc *assoc)
{
	if (assoc->link)
		assoc->channel.delay_ms = assoc->link->cfg.delay_ms;
	assoc_fsm_start(assoc);
}

void assoc_close(struct assoc *assoc, const char *reason)
{
	struct link *link = assoc->link;

	LOGP(DLINK, LOGL_INFO, "%s: connection closed: %s\n", assoc_name(assoc), reason);
	if (link)
		link_remove_channel(link, &assoc->channel);
	else
		assoc->listener->num_unknown--;
	if (link && link->started && !assoc->listener) {
		const uint32_t next_us = link_next_retry_us(link->retry_us);

		/* Say it once, when the peer has had time to start. */
		if (next_us == LINK_LAST_RETRY_US && link->retry_us < next_us)
			LOGP(DLINK, LOGL_NOTICE, "%s: still no link to %s port %u: %s\n", link->name, link->cfg.host,
			     link->cfg.port, reason);
		link->retry_us = next_us;
		clock_schedule(&link->retry, link->retry_us);
	}
	assoc->transport->close(assoc);
	if (assoc->fi)
		osmo_fsm_inst_free(assoc->fi);
	osmo_timer_del(&assoc->heartbeat);
	channel_fini(&assoc->channel);
	llist_del(&assoc->entry);
	talloc_free(assoc);
}

/* Returns how many of the bytes were whole messages. */
static size_t handle_messages(struct assoc *assoc, struct span bytes)
{
	size_t done = 0;

	while (!assoc->closing && bytes.len - done >= M3UA_HEADER_LEN) {
		struct span one = { bytes.data + done, m3ua_length(bytes.data + done) };
		struct m3ua_msg msg;
		int code;

		if (one.len < M3UA_HEADER_LEN || one.len > M3UA_MAX_LEN) {
			/* There is no telling where the next message starts. */
			one.len = M3UA_HEADER_LEN;
			assoc->closing = true;
		} else if (one.len > bytes.len - done) {
			break;
		}
		code = m3ua_decode(one, &msg);
		if (!code)
			code = assoc_fsm_receive(assoc, &msg);
		if (code)
			channel_refuse(&assoc->channel, assoc_name(assoc), code, one);
		done += one.len;
	}
	return done;
}

void assoc_input(struct assoc *assoc, struct span bytes)
{
	assoc->silent_beats = 0;
	if (queue_len(&assoc->in)) {
		queue_append(assoc, &assoc->in, bytes);
		bytes = (struct span){ queue_front(&assoc->in), queue_len(&assoc->in) };
		queue_drop(&assoc->in, handle_messages(assoc, bytes));
	} else {
		const size_t done = handle_messages(assoc, bytes);

		queue_append(assoc, &assoc->in, (struct span){ bytes.data + done, bytes.len - done });
	}
	if (assoc->closing)
		assoc_close(assoc, "refused");
}

static uint64_t asp_key(struct optional_u32 asp_id)
{
	return asp_id.present ? asp_id.value : UINT64_MAX;
}

struct link *listener_link(const struct listener *listener, struct optional_u32 asp_id)
{
	return map_get(&listener->links, asp_key(asp_id));
}

struct listener *listener_find(const struct link_config *cfg)
{
	struct listener *listener;

	llist_for_each_entry(listener, &all_listeners, entry) {
		if (listener->cfg->transport == cfg->transport && listener->cfg->port == cfg->port &&
		    strcmp(listener->cfg->host, cfg->host) == 0)
			return listener;
	}
	return NULL;
}

int assocs_listen(struct link *link, struct error *err)
{
	const struct transport *transport = transport_of(&link->cfg);
	struct listener *listener = listener_find(&link->cfg);
	const struct link *other;

	if (!listener) {
		listener = talloc_zero(assocs_ctx, struct listener);
		OSMO_ASSERT(listener);
		listener->cfg = &link->cfg;
		map_init(&listener->links, listener);
		if (transport->listen && transport->listen(listener, err) < 0) {
			talloc_free(listener);
			return -1;
		}
		llist_add(&listener->entry, &all_listeners);
	}
	other = listener_link(listener, link->cfg.asp_id);
	if (other)
		return error_set(err, "link %s listens on the same address; give each its own 'asp-id'", other->name);
	map_put(&listener->links, asp_key(link->cfg.asp_id), link);
	return 0;
}

static void try_connect(void *data)
{
	struct link *link = data;
	struct assoc *assoc;

	if (link->cfg.shutdown)
		return;
	assoc = assoc_create(&link->cfg);
	assoc->link = link;
	assoc->transport->connect(assoc);
}

int assocs_connect(struct link *link, struct error *err)
{
	if (link->cfg.transport == TRANSPORT_MEMORY) {
		const struct listener *listener = listener_find(&link->cfg);

		if (!listener || !listener_link(listener, link->cfg.asp_id))
			return error_set(err, "no memory link of this process listens on %s port %u with its 'asp-id'",
					 link->cfg.host, link->cfg.port);
	}
	osmo_timer_setup(&link->retry, try_connect, link);
	clock_schedule(&link->retry, 0);
	return 0;
}

void assocs_reconfigure(struct link *link)
{
	struct assoc *assoc, *next;
	bool connected = false;

	llist_for_each_entry_safe(assoc, next, &all_assocs, entry) {
		if (assoc->link != link)
			continue;
		connected = true;
		if (link->cfg.shutdown)
			assoc_close(assoc, "shut down");
		else if (assoc->active)
			assoc_adopt(assoc, link);
	}
	if (!connected && !link->cfg.listens)
		clock_schedule(&link->retry, 0);
}

void assocs_stop(void)
{
	struct listener *listener, *next_listener;
	struct assoc *assoc, *next;

	llist_for_each_entry_safe(assoc, next, &all_assocs, entry)
		assoc_close(assoc, "stopping");
	llist_for_each_entry_safe(listener, next_listener, &all_listeners, entry) {
		if (transport_of(listener->cfg)->unlisten)
			transport_of(listener->cfg)->unlisten(listener);
		llist_del(&listener->entry);
		talloc_free(listener);
	}
}
