/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Watches the nodes of a lab in this process, and writes what they send, count and store into a step of a ladder. */
#pragma once

#include <ss7lab/teach/ladder.h>

struct watch;

/* Hooks into every node, so there is one in a process. Free it only when the nodes have stopped. */
struct watch *watch_new(void *ctx, const struct lab *lab, const struct workload *workload);

/* Whose records a step follows */
struct watched {
	uint32_t first, count; /* subscribers */
	bool exclusive; /* messages about others are left out */
};

/* Starts to fill in `step`, which stays the caller's. */
void watch_begin(struct watch *watch, json_t *step, struct watched watched);
/* Notes what has changed without a message, as in a crash. */
void watch_look(struct watch *watch);
void watch_end(struct watch *watch);
/* Writes the cost of all steps, and the weights of what they counted, into the ladder. */
void watch_sum_up(const struct watch *watch, json_t *ladder);
