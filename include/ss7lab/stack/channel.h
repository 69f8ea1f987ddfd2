/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sending side of one connection, whatever its transport: a bounded queue of whole M3UA messages, an optional
 * delay, and back-pressure. A transport embeds it at the start of a talloc object and empties `out`. */
#pragma once

#include <osmocom/core/select.h>
#include <osmocom/core/timer.h>

#include <ss7lab/codec/m3ua.h>
#include <ss7lab/stack/queue.h>

#define CHANNEL_CONGESTED_LEN (256 << 10)
#define CHANNEL_MAX_LEN (16 << 20)

struct channel {
	/* Set by the transport */
	struct osmo_fd *ofd; /* NULL without a socket */
	void (*wake)(struct channel *channel); /* `out` is no longer empty; NULL to wait until `ofd` can be written */
	uint32_t delay_ms;

	struct queue out;
	struct queue held; /* delayed messages, each after the time at which it is due */
	struct osmo_timer_list release;
	uint64_t progress_us; /* when the peer last took something */

	/* While this channel's socket is not read, the one whose congestion is the cause */
	struct channel *awaited;
	struct llist_head waiters, waiting;
	struct osmo_timer_list patience;
};

void channel_init(struct channel *channel);
void channel_fini(struct channel *channel);

/* Both return 0, or -ENOBUFS if the queue is full. */
int channel_send(struct channel *channel, const struct m3ua_writer *msg);
int channel_send_data(struct channel *channel, const struct mtp_msg *msg, const uint32_t *routing_context,
		      uint32_t jitter_us);
/* Answers a message with ERR. */
void channel_refuse(struct channel *channel, const char *name, uint32_t code, struct span refused);
/* The socket has taken this much of `out`. */
void channel_sent(struct channel *channel, size_t len);

static inline bool channel_congested(const struct channel *channel)
{
	return queue_len(&channel->out) >= CHANNEL_CONGESTED_LEN || queue_len(&channel->held) >= CHANNEL_MAX_LEN / 2;
}

/* Stops reading from `source` until `sink` has room again. A sink whose peer has stopped reading holds nobody up. */
void channel_wait_for(struct channel *source, struct channel *sink);
