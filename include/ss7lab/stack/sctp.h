/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The `sctp` link. libosmo-sigtran owns the `cs7 instance` config, the associations, the ASP and AS procedures and
 * routing key management. It would also route DATA by itself, knows only one local point code and answers audits from
 * its own table. So a tap on each association takes DATA and network management to our MTP service, and leaves every
 * other message in the socket for the library. */
#pragma once

#include <osmocom/sigtran/osmo_ss7.h>

#include <ss7lab/stack/link.h>

/* It lies below the library's stream object, and goes with it. */
struct tap {
	struct channel channel; /* first; its `ofd` is the library's */
	int (*library_cb)(struct osmo_fd *ofd, unsigned int what);
	struct osmo_ss7_asp *asp; /* NULL on a listening socket */
	uint64_t activation; /* 0 unless the ASP is active; higher for a later one */
	/* The links of the ASP's application servers; a talloc array */
	struct link **links;
	/* A client's next attempt */
	struct osmo_timer_list retry;
	uint32_t retry_us;
};

/* link_sctp.c */
void sctp_init(void *ctx);
int sctp_start(struct error *err);
void sctp_stop(void);
/* Brings taps, links and learned routes in line with the library's state. */
void sctp_sync(void);

/* sctp_config.c */
int sctp_check_instance(struct osmo_ss7_instance *inst, struct error *err);

/* sctp_tap.c */
void taps_init(void *ctx);
void tap_listener(struct osmo_xua_server *server);
/* The tap of an ASP, made if need be and brought up to date; NULL while the ASP has no stream. */
struct tap *tap_of(struct osmo_ss7_asp *asp);

/* sctp_context.c. Both return 0, or the M3UA error code that refuses the message. */
int tap_receive_traffic(struct tap *tap, const struct m3ua_msg *msg);
/* Checks an ASP Active. Sets `*done` if it has also had it answered. */
int tap_receive_activation(struct tap *tap, const struct m3ua_msg *msg, bool *done);
