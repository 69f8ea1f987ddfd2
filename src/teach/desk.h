/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the web view can see of a lab and do to it, apart from HTTP. Free it with talloc. */
#pragma once

#include <poll.h>

#include <ss7lab/teach/follower.h>

/* Events that have begun and have no outcome yet */
#define DESK_MAX_PENDING 16

struct desk;

/* `url` is for the lab's description, which a crash renews. */
struct desk *desk_new(void *ctx, struct lab *lab, struct probe *probe, struct follower *follower, const char *url);

/* Each returns a new reference. The second gives NULL for a message that is no longer kept. */
json_t *desk_state(struct desk *desk, json_int_t since_revision);
json_t *desk_message(struct desk *desk, json_int_t id);

/* Begins an event such as {"event": "move", "subscriber": "alice", "area": 2} or {"event": "crash", "node": "hlr1"}.
 * Returns the id of its row, or -1. */
json_int_t desk_begin(struct desk *desk, const json_t *request, struct error *err);
/* Fills in what to wait for, and returns how many that is. */
size_t desk_poll_fds(const struct desk *desk, struct pollfd fds[DESK_MAX_PENDING]);
/* Takes the outcomes that have come. */
void desk_collect(struct desk *desk);
