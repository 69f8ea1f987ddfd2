/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A link: one end of an M3UA application server, with the connections that are active for it. The config creates
 * links, and the process owns them until links_stop(). Only the stack itself uses this header. */
#pragma once

#include <netinet/in.h>

#include <osmocom/core/rate_ctr.h>

#include <ss7lab/base/map.h>
#include <ss7lab/base/rng.h>
#include <ss7lab/stack/channel.h>
#include <ss7lab/stack/mtp.h>
#include <ss7lab/stack/pc_set.h>

#define LINKS_MAX 20000
#define LINK_MAX_CHANNELS 16
#define LINK_HEARTBEAT_S 10
#define LINK_LAST_RETRY_US 1000000

enum link_transport {
	TRANSPORT_TCP,
	TRANSPORT_MEMORY,
	TRANSPORT_SCTP,
};

enum link_counter {
	LINK_CTR_DATA_RX,
	LINK_CTR_DATA_TX,
	LINK_CTR_QUEUE_FULL,
	LINK_CTR_NO_ROUTE,
	LINK_CTR_LOOP,
	LINK_CTR_NO_USER,
	LINK_CTR_FAULT,
	LINK_CTR_DOWN,
};

/* A number that may be absent, which is not the same as 0 */
struct optional_u32 {
	bool present;
	uint32_t value;
};

struct link_config {
	enum link_transport transport;
	bool listens;
	char host[INET6_ADDRSTRLEN];
	uint16_t port; /* 0 until `connect` or `listen` */
	struct optional_u32 asp_id, routing_context;
	enum m3ua_traffic_mode traffic_mode;
	enum link_class link_class;
	uint32_t adjacent_pc; /* or POINT_CODE_NONE */
	uint32_t delay_ms, heartbeat_s;
	double loss;
	uint32_t jitter_ms;
	bool shutdown;
	char *as_name;
};

struct link {
	struct llist_head entry;
	const char *name;
	uint32_t index;
	struct link_config cfg;
	bool implicit; /* it stands for an application server that no `link` names */
	bool started;
	/* sctp: it has an application server, and that was active at the last look */
	bool bound, was_active;
	struct rate_ctr_group *counters;
	struct rng fault_rng;

	struct channel *channels[LINK_MAX_CHANNELS];
	size_t num_channels;
	/* A connecting link's next attempt */
	struct osmo_timer_list retry;
	uint32_t retry_us;

	/* The points that route over it, by point code, and the one among them that relays */
	struct map points;
	struct mtp_point *transfer;

	/* Route management: what the peer cannot reach, and what it was last told in answer to its traffic */
	struct pc_set prohibited;
	struct osmo_timer_list audit;
	uint32_t refused_pc;
	uint64_t refused_until_us;
};

extern struct llist_head all_links;
extern const char *const link_transport_names[];

void links_init(void *ctx);
int links_start(struct error *err);
void links_stop(void);
void link_vty_init(void);

struct link *link_find(const char *name);
struct link *link_create(const char *name, struct error *err);
void link_free(struct link *link);

static inline bool link_active(const struct link *link)
{
	return link->num_channels;
}

static inline bool link_reaches(const struct link *link, uint32_t pc)
{
	return link_active(link) && (!link->prohibited.count || !pc_set_has(&link->prohibited, pc));
}

/* The connection of an active link that carries this SLS */
static inline struct channel *link_channel(const struct link *link, uint8_t sls)
{
	return link->channels[link->num_channels > 1 ? sls % link->num_channels : 0];
}

static inline void link_count(struct link *link, enum link_counter counter)
{
	link->counters->ctr[counter].current++;
}

int link_send(struct link *link, const struct mtp_msg *msg);
/* Begins a message with the link's routing context. */
void link_begin(const struct link *link, struct m3ua_writer *writer, enum m3ua_kind kind);

/* For transports. Adding is false if the link has no room for another channel. */
bool link_add_channel(struct link *link, struct channel *channel);
void link_remove_channel(struct link *link, const struct channel *channel);
/* Replaces all of them. */
void link_set_channels(struct link *link, struct channel *const *channels, size_t count);
/* The wait before the next attempt to connect, from the last one or 0 */
uint32_t link_next_retry_us(uint32_t last_us);
/* Takes DATA or a message of network management. Returns 0, or the M3UA error code that refuses it. */
int link_receive(struct link *link, struct channel *channel, const struct m3ua_msg *msg);

/* What links report to the points; see mtp.c */
void mtp_receive(struct link *link, struct channel *channel, const struct mtp_msg *msg);
