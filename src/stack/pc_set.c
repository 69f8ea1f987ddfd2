/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include <ss7lab/stack/pc_set.h>

/* The index of the first range that does not end before `pc` */
static size_t search(const struct pc_set *set, uint32_t pc)
{
	size_t low = 0, high = set->count;

	while (low < high) {
		const size_t middle = (low + high) / 2;

		if (set->ranges[middle].last < pc)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

bool pc_set_has(const struct pc_set *set, uint32_t pc)
{
	const size_t i = search(set, pc);

	return i < set->count && set->ranges[i].first <= pc;
}

uint32_t pc_set_run_end(const struct pc_set *set, uint32_t pc)
{
	const size_t i = search(set, pc);

	if (i == set->count)
		return UINT32_MAX;
	return set->ranges[i].first <= pc ? set->ranges[i].last : set->ranges[i].first - 1;
}

void pc_set_change(void *ctx, struct pc_set *set, struct pc_range range, bool member)
{
	const size_t from = search(set, range.first ? range.first - 1 : 0);
	struct pc_range all = range, pieces[2];
	size_t to = from, num_pieces = 0, count;

	/* The ranges from `from` to `to` overlap or touch the given one. Up to two pieces take their place. */
	for (; to < set->count && set->ranges[to].first <= range.last + 1; to++) {
		all.first = OSMO_MIN(all.first, set->ranges[to].first);
		all.last = OSMO_MAX(all.last, set->ranges[to].last);
	}
	if (member)
		pieces[num_pieces++] = all;
	if (!member && all.first < range.first)
		pieces[num_pieces++] = (struct pc_range){ all.first, range.first - 1 };
	if (!member && all.last > range.last)
		pieces[num_pieces++] = (struct pc_range){ range.last + 1, all.last };
	if (set->count - (to - from) + num_pieces > PC_SET_MAX_RANGES)
		num_pieces--;
	if (to == from && !num_pieces)
		return;

	count = set->count - (to - from) + num_pieces;
	if (count > set->count) {
		set->ranges = talloc_realloc(ctx, set->ranges, struct pc_range, count);
		OSMO_ASSERT(set->ranges);
	}
	memmove(set->ranges + from + num_pieces, set->ranges + to, (set->count - to) * sizeof(range));
	memcpy(set->ranges + from, pieces, num_pieces * sizeof(range));
	set->count = count;
}
