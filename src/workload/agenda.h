/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Who is due next: a binary heap by time, and among equal times by number. Its memory lies below `ctx`. */
#pragma once

#include <stdint.h>

struct appointment {
	double time;
	uint32_t who;
};

struct agenda {
	struct appointment *heap;
	uint32_t count;
};

void agenda_init(struct agenda *agenda, void *ctx, uint32_t capacity);
void agenda_add(struct agenda *agenda, double time, uint32_t who);

/* For an agenda that is not empty: remove the first, and look at its time. */
struct appointment agenda_take(struct agenda *agenda);

static inline double agenda_first(const struct agenda *agenda)
{
	return agenda->heap[0].time;
}
