/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The connections of `tcp` and `memory` links, with M3UA's ASP procedures on them. assoc.c owns connections and
 * listeners, assoc_fsm.c has the procedures, and link_tcp.c and link_memory.c move the bytes. */
#pragma once

#include <osmocom/core/fsm.h>

#include <ss7lab/stack/link.h>

struct transport;

/* An address that links share */
struct listener {
	struct llist_head entry;
	const struct link_config *cfg; /* of its first link */
	struct map links; /* by ASP Identifier */
	unsigned int num_unknown; /* connections that have not sent ASP Up */
	struct osmo_fd ofd;
	struct osmo_timer_list pause;
};

struct assoc {
	struct channel channel; /* first */
	struct llist_head entry;
	const struct transport *transport;
	struct listener *listener; /* NULL at the end that connects */
	struct link *link; /* at the listening end, NULL until ASP Up */
	struct osmo_fsm_inst *fi;
	bool active;
	bool closing; /* as soon as the message in hand is done */
	struct queue in;
	struct osmo_timer_list heartbeat;
	unsigned int silent_beats;
	struct llist_head pending; /* in its transport's list, while it has something new to send */

	/* tcp */
	struct osmo_fd ofd;
	bool connecting;
	/* memory */
	struct assoc *peer;
};

struct transport {
	bool has_heartbeat;
	/* Both may be NULL. */
	int (*listen)(struct listener *listener, struct error *err);
	void (*unlisten)(struct listener *listener);
	/* Calls assoc_established() or assoc_close(), now or later. */
	void (*connect)(struct assoc *assoc);
	/* Passes on what is left in the queue, if it can, and lets go of the connection. */
	void (*close)(struct assoc *assoc);
};

extern const struct transport tcp_transport, memory_transport;

void assocs_init(void *ctx);
int assocs_listen(struct link *link, struct error *err);
int assocs_connect(struct link *link, struct error *err);
/* Follows a change of the link's `shutdown`, `delay` or `heartbeat`. */
void assocs_reconfigure(struct link *link);
void assocs_stop(void);

/* For transports */
struct listener *listener_find(const struct link_config *cfg);
/* NULL if too many connections have yet to say who they are. */
struct assoc *assoc_accept(struct listener *listener);
void assoc_established(struct assoc *assoc);
/* Handles the whole messages among the bytes, and keeps the rest. May close the association. */
void assoc_input(struct assoc *assoc, struct span bytes);
/* Frees it. A connecting link tries again. */
void assoc_close(struct assoc *assoc, const char *reason);

/* Between assoc.c and assoc_fsm.c */
const char *assoc_name(const struct assoc *assoc);
struct link *listener_link(const struct listener *listener, struct optional_u32 asp_id);
/* The association now belongs to this link. */
void assoc_adopt(struct assoc *assoc, struct link *link);
void assoc_fsm_init(void);
void assoc_fsm_start(struct assoc *assoc);
/* Returns 0, or the M3UA error code that refuses the message. */
int assoc_fsm_receive(struct assoc *assoc, const struct m3ua_msg *msg);
