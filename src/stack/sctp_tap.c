/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A tap stands in for the library's callback of a socket. It peeks at each message to see whose it is. */
#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <sys/socket.h>

#include <linux/sctp.h>
#include <osmocom/core/talloc.h>
#include <osmocom/netif/stream.h>

#include <ss7lab/stack/log_limit.h>
#include <ss7lab/stack/sctp.h>

#define MESSAGES_PER_TURN 256
/* The library reads no more than this in one piece, and waits this long before it connects again. */
#define LIBRARY_MAX_LEN 1500
#define LIBRARY_RETRY_S 5
#define DATA_STREAM 1

union control {
	struct cmsghdr header;
	uint8_t room[CMSG_SPACE(sizeof(struct sctp_sndrcvinfo))];
};

enum verdict {
	NOTHING_THERE,
	TAKEN,
	FOR_THE_LIBRARY,
	NEEDS_REGISTRATION,
	BROKEN,
};

static struct map by_socket;

/* The library may free the tap; then this is false. */
static bool call_library(struct tap *tap, unsigned int what)
{
	struct osmo_fd *ofd = tap->channel.ofd;

	tap->library_cb(ofd, what);
	return map_get(&by_socket, (uintptr_t)ofd);
}

static bool is_connected(const struct tap *tap)
{
	return tap->asp && (tap->asp->server || osmo_stream_cli_is_connected(tap->asp->client));
}

static bool asks_for_registration(const struct tap *tap, const struct m3ua_msg *msg)
{
	uint32_t code = 0;

	m3ua_find_u32(msg, M3UA_IEI_ERR_CODE, &code);
	return tap->asp->cfg.role == OSMO_SS7_ASP_ROLE_ASP && tap->asp->client && !tap->asp->lm && !tap->activation &&
	       (code == M3UA_ERR_INVAL_ROUT_CTX || code == M3UA_ERR_NO_CONFGD_AS_FOR_ASP);
}

static enum verdict examine(struct tap *tap, struct span bytes, uint16_t stream)
{
	struct m3ua_msg msg;
	int code = m3ua_decode(bytes, &msg);
	bool done = code != 0;

	if (!done && (m3ua_class(&msg) == M3UA_MSGC_XFER || m3ua_class(&msg) == M3UA_MSGC_SNM)) {
		code = msg.kind == M3UA_DATA && !stream ? M3UA_ERR_INVAL_STREAM_ID : tap_receive_traffic(tap, &msg);
		done = true;
	} else if (!done && bytes.len > LIBRARY_MAX_LEN) {
		code = M3UA_ERR_PROTOCOL_ERR;
	} else if (!done && msg.kind == M3UA_ASPAC) {
		code = tap_receive_activation(tap, &msg, &done);
	} else if (!done && msg.kind == M3UA_ERR && asks_for_registration(tap, &msg)) {
		return NEEDS_REGISTRATION;
	}
	if (code)
		channel_refuse(&tap->channel, tap->asp->cfg.name, code, bytes);
	return done || code ? TAKEN : FOR_THE_LIBRARY;
}

static enum verdict take_one(struct tap *tap)
{
	static uint8_t bytes[M3UA_MAX_LEN];
	struct iovec iov = { bytes, sizeof(bytes) };
	union control control;
	struct msghdr header = {
		.msg_iov = &iov, .msg_iovlen = 1, .msg_control = &control, .msg_controllen = sizeof(control)
	};
	const ssize_t len = recvmsg(tap->channel.ofd->fd, &header, MSG_PEEK | MSG_DONTWAIT);
	struct sctp_sndrcvinfo info;
	enum verdict verdict;

	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return NOTHING_THERE;
	if (len <= 0 || (header.msg_flags & MSG_NOTIFICATION) || !CMSG_FIRSTHDR(&header))
		return FOR_THE_LIBRARY;
	if (!(header.msg_flags & MSG_EOR))
		return BROKEN;
	memcpy(&info, CMSG_DATA(&control.header), sizeof(info));
	if (info.sinfo_ppid != htonl(M3UA_PPID))
		return FOR_THE_LIBRARY;
	verdict = examine(tap, (struct span){ bytes, len }, info.sinfo_stream);
	if (verdict == TAKEN && recv(tap->channel.ofd->fd, bytes, len, MSG_DONTWAIT) != len)
		return BROKEN;
	return verdict;
}

/* Both are false if the library's state may have changed, and the tap may be gone. */
static bool read_messages(struct tap *tap)
{
	enum verdict verdict = TAKEN;

	for (int i = 0; i < MESSAGES_PER_TURN && verdict == TAKEN && !tap->channel.awaited; i++)
		verdict = take_one(tap);
	if (verdict == FOR_THE_LIBRARY) {
		call_library(tap, OSMO_FD_READ);
	} else if (verdict == BROKEN) {
		LOG_LIMITED(DLINK, tap->asp->cfg.name, "a message is longer than %d octets", M3UA_MAX_LEN);
		osmo_ss7_asp_disconnect(tap->asp);
	} else if (verdict == NEEDS_REGISTRATION) {
		/* The library's layer manager registers a key, but only after waiting for NTFY; so it is the second
		 * try. */
		LOG_LIMITED(DLINK, tap->asp->cfg.name, "the SG does not know our routing key; registering it");
		osmo_ss7_asp_disconnect(tap->asp);
		osmo_ss7_asp_use_default_lm(tap->asp, LOGL_DEBUG);
	}
	return verdict == TAKEN || verdict == NOTHING_THERE;
}

static ssize_t send_one(int fd, const uint8_t *msg)
{
	const struct sctp_sndrcvinfo info = {
		.sinfo_stream = msg[2] == M3UA_MSGC_XFER ? DATA_STREAM : 0,
		.sinfo_ppid = htonl(M3UA_PPID),
	};
	union control control = {
		.header = { .cmsg_len = CMSG_LEN(sizeof(info)), .cmsg_level = IPPROTO_SCTP, .cmsg_type = SCTP_SNDRCV },
	};
	struct iovec iov = { (void *)msg, m3ua_length(msg) };
	const struct msghdr header = {
		.msg_iov = &iov, .msg_iovlen = 1, .msg_control = &control, .msg_controllen = sizeof(control)
	};

	memcpy(CMSG_DATA(&control.header), &info, sizeof(info));
	return sendmsg(fd, &header, MSG_NOSIGNAL | MSG_DONTWAIT);
}

static bool write_messages(struct tap *tap)
{
	struct channel *channel = &tap->channel;

	/* The library's messages go first, such as the acknowledgement that lets DATA follow. It clears the flag when
	 * it has none left. */
	if (!call_library(tap, OSMO_FD_WRITE) || !is_connected(tap))
		return false;
	if (channel->ofd->when & OSMO_FD_WRITE)
		return true;
	while (queue_len(&channel->out)) {
		const ssize_t len = send_one(channel->ofd->fd, queue_front(&channel->out));

		if (len < 0 && errno != EAGAIN && errno != EINTR) {
			osmo_ss7_asp_disconnect(tap->asp);
			return false;
		}
		if (len < 0) {
			osmo_fd_write_enable(channel->ofd);
			break;
		}
		channel_sent(channel, len);
	}
	return true;
}

static int on_socket(struct osmo_fd *ofd, unsigned int what)
{
	struct tap *tap = map_get(&by_socket, (uintptr_t)ofd);

	if (!is_connected(tap))
		call_library(tap, what);
	else if ((!(what & OSMO_FD_WRITE) || write_messages(tap)) && (what == OSMO_FD_WRITE || read_messages(tap)))
		return 0;
	sctp_sync();
	return 0;
}

static int destroy(struct tap *tap)
{
	for (size_t i = 0; i < talloc_array_length(tap->links); i++)
		link_remove_channel(tap->links[i], &tap->channel);
	channel_fini(&tap->channel);
	osmo_timer_del(&tap->retry);
	map_remove(&by_socket, (uintptr_t)tap->channel.ofd);
	return 0;
}

static void schedule_retry(struct tap *tap)
{
	tap->retry_us = link_next_retry_us(tap->retry_us);
	clock_schedule(&tap->retry, tap->retry_us);
}

/* Brings the library's own timer forward. An attempt can fail without a callback, so this goes on until one works. */
static void retry(void *data)
{
	struct tap *tap = data;

	if (is_connected(tap))
		return;
	if (tap->channel.ofd->fd < 0) {
		osmo_stream_cli_set_reconnect_timeout(tap->asp->client, 0);
		osmo_stream_cli_reconnect(tap->asp->client);
		osmo_stream_cli_set_reconnect_timeout(tap->asp->client, LIBRARY_RETRY_S);
	}
	schedule_retry(tap);
}

static struct tap *tap_socket(void *stream, struct osmo_fd *ofd)
{
	struct tap *tap = map_get(&by_socket, (uintptr_t)ofd);

	if (tap)
		return tap;
	tap = talloc_zero(stream, struct tap);
	OSMO_ASSERT(tap);
	channel_init(&tap->channel);
	tap->channel.ofd = ofd;
	tap->library_cb = ofd->cb;
	ofd->cb = on_socket;
	osmo_timer_setup(&tap->retry, retry, tap);
	talloc_set_destructor(tap, destroy);
	map_put(&by_socket, (uintptr_t)ofd, tap);
	return tap;
}

void taps_init(void *ctx)
{
	map_init(&by_socket, ctx);
}

void tap_listener(struct osmo_xua_server *server)
{
	tap_socket(server->server, osmo_stream_srv_link_get_ofd(server->server));
}

struct tap *tap_of(struct osmo_ss7_asp *asp)
{
	static uint64_t activations;
	struct tap *tap;

	if (asp->cfg.proto != OSMO_SS7_ASP_PROT_M3UA || (!asp->server && !asp->client))
		return NULL;
	tap = asp->server ? tap_socket(asp->server, osmo_stream_srv_get_ofd(asp->server))
			  : tap_socket(asp->client, osmo_stream_cli_get_ofd(asp->client));
	tap->asp = asp;
	if (!is_connected(tap)) {
		/* After a failed write, the library closes the socket without telling the ASP. */
		if (osmo_ss7_asp_active(asp))
			osmo_ss7_asp_disconnect(asp);
		queue_drop(&tap->channel.held, queue_len(&tap->channel.held));
		channel_sent(&tap->channel, queue_len(&tap->channel.out));
		if (!osmo_timer_pending(&tap->retry))
			schedule_retry(tap);
	}
	if (!osmo_ss7_asp_active(asp)) {
		tap->activation = 0;
	} else if (!tap->activation) {
		tap->activation = ++activations;
		tap->retry_us = 0;
	}
	return tap;
}
