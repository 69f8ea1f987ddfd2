/* SPDX-License-Identifier: GPL-3.0-or-later */
/* M3UA over TCP. One read() takes many messages, and what a turn of the event loop has queued leaves in one send(). */
#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <ss7lab/stack/assoc.h>
#include <ss7lab/stack/log_limit.h>

#define READ_LEN (64 << 10)
#define ACCEPT_PAUSE_US 100000

/* The connections that got something to send in this turn of the event loop */
static LLIST_HEAD(pending);

static bool would_block(void)
{
	return errno == EAGAIN || errno == EINTR;
}

static void set_option(int fd, int level, int option)
{
	const int on = 1;

	setsockopt(fd, level, option, &on, sizeof(on));
}

/* A socket that listens, or has begun to connect; or -1 with errno set. libosmocore's helpers would log each of the
 * failures that are normal while a lab starts. */
static int open_socket(const struct link_config *cfg)
{
	const struct addrinfo hints = { .ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM };
	struct addrinfo *address;
	int fd, cause;
	char port[8];

	snprintf(port, sizeof(port), "%u", cfg->port);
	if (getaddrinfo(cfg->host, port, &hints, &address) != 0) {
		errno = EADDRNOTAVAIL;
		return -1;
	}
	fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	cause = fd < 0 ? errno : 0;
	if (fd >= 0) {
		set_option(fd, SOL_SOCKET, SO_REUSEADDR);
		if (cfg->listens ? bind(fd, address->ai_addr, address->ai_addrlen) < 0 || listen(fd, SOMAXCONN) < 0
				 : connect(fd, address->ai_addr, address->ai_addrlen) < 0 && errno != EINPROGRESS) {
			cause = errno;
			close(fd);
			fd = -1;
		}
	}
	freeaddrinfo(address);
	errno = cause;
	return fd;
}

/* False, with errno set, if the connection is broken. */
static bool flush(struct assoc *assoc)
{
	struct queue *out = &assoc->channel.out;

	if (queue_len(out)) {
		const ssize_t len = send(assoc->ofd.fd, queue_front(out), queue_len(out), MSG_NOSIGNAL);

		if (len < 0)
			return would_block();
		channel_sent(&assoc->channel, len);
	}
	if (!queue_len(out))
		osmo_fd_write_disable(&assoc->ofd);
	return true;
}

static void tcp_wake(struct channel *channel)
{
	struct assoc *assoc = container_of(channel, struct assoc, channel);

	osmo_fd_write_enable(&assoc->ofd);
	if (llist_empty(&assoc->pending))
		llist_add_tail(&assoc->pending, &pending);
}

void mtp_flush(void)
{
	while (!llist_empty(&pending)) {
		struct assoc *assoc = llist_first_entry(&pending, struct assoc, pending);

		llist_del_init(&assoc->pending);
		if (!assoc->connecting && !flush(assoc))
			assoc_close(assoc, strerror(errno));
	}
}

static void finish_connecting(struct assoc *assoc)
{
	socklen_t len = sizeof(int);
	int cause = 0;

	if (getsockopt(assoc->ofd.fd, SOL_SOCKET, SO_ERROR, &cause, &len) < 0 || cause) {
		assoc_close(assoc, strerror(cause ? cause : errno));
		return;
	}
	assoc->connecting = false;
	assoc_established(assoc);
}

static int on_socket(struct osmo_fd *ofd, unsigned int what)
{
	static uint8_t bytes[READ_LEN];
	struct assoc *assoc = ofd->data;
	ssize_t len;

	if (assoc->connecting) {
		finish_connecting(assoc);
	} else if ((what & OSMO_FD_WRITE) && !flush(assoc)) {
		assoc_close(assoc, strerror(errno));
	} else if (what & (OSMO_FD_READ | OSMO_FD_EXCEPT)) {
		len = read(ofd->fd, bytes, sizeof(bytes));
		if (len > 0)
			assoc_input(assoc, (struct span){ bytes, len });
		else if (len == 0 || !would_block())
			assoc_close(assoc, len == 0 ? "the peer closed it" : strerror(errno));
	}
	return 0;
}

/* Takes the socket over. False if the association had to be closed. */
static bool watch(struct assoc *assoc, int fd, unsigned int when)
{
	osmo_fd_setup(&assoc->ofd, fd, when, on_socket, assoc, 0);
	if (fd < 0 || osmo_fd_register(&assoc->ofd) < 0) {
		assoc_close(assoc, strerror(errno));
		return false;
	}
	set_option(fd, IPPROTO_TCP, TCP_NODELAY);
	assoc->channel.ofd = &assoc->ofd;
	assoc->channel.wake = tcp_wake;
	return true;
}

static void tcp_connect(struct assoc *assoc)
{
	assoc->connecting = true;
	watch(assoc, open_socket(&assoc->link->cfg), OSMO_FD_READ | OSMO_FD_WRITE);
}

static void tcp_close(struct assoc *assoc)
{
	llist_del_init(&assoc->pending);
	if (assoc->ofd.fd < 0)
		return;
	if (!assoc->connecting)
		flush(assoc);
	osmo_fd_close(&assoc->ofd);
}

static void resume_accepting(void *data)
{
	osmo_fd_read_enable(&((struct listener *)data)->ofd);
}

static int on_listener(struct osmo_fd *ofd, unsigned int what)
{
	struct listener *listener = ofd->data;
	/* cppcheck-suppress nullPointer ; accept4() takes NULL where the address is not wanted */
	const int fd = accept4(ofd->fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct assoc *assoc;

	if (fd < 0) {
		if (would_block() || errno == ECONNABORTED)
			return 0;
		/* Without a free descriptor the connection keeps waiting, and would wake us at once. */
		LOG_LIMITED(DLINK, listener->cfg->host, "cannot accept a connection: %s", strerror(errno));
		osmo_fd_read_disable(ofd);
		clock_schedule(&listener->pause, ACCEPT_PAUSE_US);
		return 0;
	}
	assoc = assoc_accept(listener);
	if (!assoc)
		close(fd);
	else if (watch(assoc, fd, OSMO_FD_READ))
		assoc_established(assoc);
	return 0;
}

static int tcp_listen(struct listener *listener, struct error *err)
{
	osmo_timer_setup(&listener->pause, resume_accepting, listener);
	osmo_fd_setup(&listener->ofd, open_socket(listener->cfg), OSMO_FD_READ, on_listener, listener, 0);
	if (listener->ofd.fd < 0 || osmo_fd_register(&listener->ofd) < 0)
		return error_set(err, "cannot listen on %s port %u: %s; 'listen' under the link sets the address",
				 listener->cfg->host, listener->cfg->port, strerror(errno));
	return 0;
}

static void tcp_unlisten(struct listener *listener)
{
	osmo_timer_del(&listener->pause);
	osmo_fd_close(&listener->ofd);
}

const struct transport tcp_transport = {
	.has_heartbeat = true,
	.listen = tcp_listen,
	.unlisten = tcp_unlisten,
	.connect = tcp_connect,
	.close = tcp_close,
};
