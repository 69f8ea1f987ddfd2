/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A set of point codes, kept as sorted ranges that do not touch. All zeros is the empty set. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PC_SET_MAX_RANGES 4096

struct pc_range {
	uint32_t first, last;
};

struct pc_set {
	struct pc_range *ranges;
	size_t count;
};

/* Adds or removes a range, with memory below `ctx`. An addition beyond the limit is ignored; a removal beyond it
 * removes more than was asked. */
void pc_set_change(void *ctx, struct pc_set *set, struct pc_range range, bool member);
bool pc_set_has(const struct pc_set *set, uint32_t pc);
/* The last point code from `pc` on for which pc_set_has() gives the same answer */
uint32_t pc_set_run_end(const struct pc_set *set, uint32_t pc);

/* The largest aligned block that starts at `pc` and ends by `last` has 2 to the power of this many point codes. */
static inline unsigned int pc_block_bits(uint32_t pc, uint32_t last)
{
	unsigned int bits = 0;

	while (!(pc >> bits & 1) && pc + (2U << bits) - 1 <= last)
		bits++;
	return bits;
}
