/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a lab file says of hosts: its `host`, `expose` and `first-port` lines. See doc/hosts.md. */
#pragma once

#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>

#include <ss7lab/base/text_file.h>

#define HOSTS_MAX 1000
#define HOSTS_FIRST_PORT 14000

struct host {
	const char *name;
	char address[INET_ADDRSTRLEN];
	bool is_loopback;
};

/* One word after a host's address */
struct host_rule {
	const char *word; /* a daemon, `regionA-B` or `*` */
	const struct host *host;
	const char *where; /* file and line */
};

/* All zero but for `first_port` at the start. What it points to lies below the context given to hosts_read_line(). */
struct hosts {
	struct host **hosts;
	size_t num_hosts;
	struct host_rule *rules;
	size_t num_rules;
	bool expose_ctrl, expose_vty;
	uint16_t first_port;
};

/* Returns 1 if the line of `file`, `keyword` and then `rest`, was about hosts; 0 if not; -1 if it is wrong. */
int hosts_read_line(struct hosts *hosts, void *ctx, const struct text_file *file, const char *keyword, char *rest,
		    struct error *err);
