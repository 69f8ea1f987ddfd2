/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The library opens its sockets while the config is read, and only logs a failure. These checks name the cause. */
#include <arpa/inet.h>
#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <osmocom/netif/stream.h>

#include <ss7lab/stack/sctp.h>

int mtp_check_sctp(struct error *err)
{
	const int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, IPPROTO_SCTP);

	if (fd < 0)
		return error_set(err,
				 "this kernel has no SCTP (%s); load it with 'modprobe sctp', or use TCP: "
				 "'transport tcp' on a link, --transport tcp for a lab",
				 strerror(errno));
	close(fd);
	return 0;
}

/* Binds a socket of our own, since the library keeps the cause of a failure to itself. */
static int check_address(const struct osmo_ss7_asp_peer *local, struct error *err)
{
	for (size_t i = 0; i < local->host_cnt; i++) {
		struct sockaddr_in6 v6 = { .sin6_family = AF_INET6, .sin6_port = htons(local->port) };
		struct sockaddr_in v4 = { .sin_family = AF_INET, .sin_port = htons(local->port) };
		const bool is_v4 = local->host[i] && inet_pton(AF_INET, local->host[i], &v4.sin_addr) == 1;
		int fd, cause;

		if (!is_v4 && (!local->host[i] || inet_pton(AF_INET6, local->host[i], &v6.sin6_addr) != 1))
			continue;
		fd = socket(is_v4 ? AF_INET : AF_INET6, SOCK_STREAM | SOCK_CLOEXEC, IPPROTO_SCTP);
		cause = fd < 0 || bind(fd, is_v4 ? (void *)&v4 : &v6, is_v4 ? sizeof(v4) : sizeof(v6)) < 0 ? errno : 0;
		if (fd >= 0)
			close(fd);
		if (cause)
			return error_set(err, "cannot bind %s port %u: %s; 'local-ip' sets the address", local->host[i],
					 local->port, strerror(cause));
	}
	return 0;
}

int sctp_check_instance(struct osmo_ss7_instance *inst, struct error *err)
{
	struct osmo_xua_server *server;
	struct osmo_ss7_asp *asp;

	if (mtp_check_sctp(err) < 0)
		return -1;
	llist_for_each_entry(server, &inst->xua_servers, list) {
		if (server->cfg.proto != OSMO_SS7_ASP_PROT_M3UA)
			return error_set(err, "only 'listen m3ua' is served");
		if (osmo_stream_srv_link_get_ofd(server->server)->fd >= 0)
			continue;
		if (check_address(&server->cfg.local, err) == 0)
			error_format(err, "cannot listen on the addresses of 'local-ip'");
		return error_at(err, "listen m3ua %u", server->cfg.local.port);
	}
	llist_for_each_entry(asp, &inst->asp_list, list) {
		struct osmo_ss7_asp_peer any_port = asp->cfg.local;

		any_port.port = 0;
		if (asp->cfg.proto != OSMO_SS7_ASP_PROT_M3UA)
			return error_set(err, "asp %s: only m3ua is served", asp->cfg.name);
		if (asp->client && check_address(&any_port, err) < 0)
			return error_at(err, "asp %s", asp->cfg.name);
	}
	return 0;
}
