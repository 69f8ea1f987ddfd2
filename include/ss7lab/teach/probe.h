/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Asks the daemons of a standing lab by CTRL. Unlike the launcher it expects some to be dead or stopped, and gives up
 * on those quickly. It lies below the lab. */
#pragma once

#include <ss7lab/lab/lab.h>

struct probe;

struct probe *probe_new(struct lab *lab);
/* Returns the value, below `ctx`, or NULL if the daemon refuses or does not answer. */
char *probe_call(struct probe *probe, void *ctx, const struct plan_daemon *daemon, const char *command);
/* The same for a value that is JSON, as a new reference. */
json_t *probe_json(struct probe *probe, const struct plan_daemon *daemon, const char *fmt, ...)
	__attribute__((format(printf, 3, 4)));
