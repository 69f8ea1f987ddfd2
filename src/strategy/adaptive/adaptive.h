/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the files of `adaptive` share. doc/adaptive.md explains the scheme.
 *
 * The HLR knows a mobile's anchor, which here is an ILD. The anchor knows the serving ILD, often itself, and that knows
 * the MSC. Other ILDs keep pointers to the anchor, which nobody updates. */
#pragma once

#include <ss7lab/strategy/ild.h>
#include <ss7lab/strategy/rivals.h>

/* What the serving ILD has learnt about a subscriber. It travels with the mobile from ILD to ILD.
 *
 * A stay is the time in one region. A detour is a call that is, or would be, dearer by a relay if the anchor is in
 * another region. */
struct habit {
	uint16_t detours; /* the mean of a stay, in sixteenths */
	uint8_t returns; /* percent of the moves out of a region that lead back to the one before */
	uint8_t stays; /* that the means are taken over */
	bool follows; /* the anchor follows the mobile: each new region is reported to the HLR */
};

/* What it has seen of the present stay */
struct stay {
	uint32_t came_from; /* an MSC of the region before, or 0 */
	uint32_t detours;
	uint64_t callers; /* a bit for each region that has called; beyond 64 they share */
};

/* At the serving ILD, and at the anchor. A region is named by any of its MSCs. */
struct tracked {
	struct record record;
	uint32_t msc; /* the serving one; at the anchor of a mobile that is away, the first of its stay */
	uint32_t anchor; /* 0 while that is in doubt, which sends the next move to the HLR */
	uint32_t esn;
	struct habit habit;
	struct stay stay;
};

/* At an ILD that has called the mobile, or served it */
struct pointer {
	struct record record;
	uint32_t anchor;
	float staleness; /* the share of calls that have found the anchor changed */
};

extern const struct table_desc tracked_table, pointer_table;

static inline bool is_ours(const struct proc *p, uint32_t msc)
{
	return network_region(msc) == ild_zone(p);
}

/* policy.c: the estimates, and the decisions that follow from them and the weights */

/* Whether a way between two ILDs is any cheaper than through the HLR. If not, there are no anchors and no pointers. */
bool peers_pay(void);
/* Counts a call from another region. True if it is time to make the serving ILD the anchor. */
bool stay_add_call(struct tracked *mobile, const struct zone *caller, bool came_by_hlr);
/* The mobile leaves for that MSC. Sets `follows`. */
void habit_end_stay(struct habit *habit, const struct stay *stay, uint32_t next);
bool pointer_pays(const struct pointer *pointer);
void pointer_observe(struct pointer *pointer, bool was_stale);

/* update.c and search.c: the steps at the ILD */

void adaptive_serve_registration(struct proc *p);
void adaptive_serve_cancellation(struct proc *p);
void adaptive_serve_inactive(struct proc *p);
void adaptive_serve_profile(struct proc *p);
void adaptive_serve_location(struct proc *p);
void adaptive_serve_routing(struct proc *p);
/* Makes this ILD, which serves the mobile, its anchor. */
void adaptive_take_over(struct proc *p, struct tracked *mobile);

/* handover.c: what the previous ILD tells the new one, by way of the anchor or the HLR */

struct handover {
	uint32_t anchor; /* 0 if the HLR is to be told */
	uint8_t services;
	struct habit habit;
};

void handover_to_arg(struct ansi41_params *arg, const struct handover *handover);
bool handover_from_arg(struct handover *handover, const struct ansi41_params *arg);
/* Answers the new ILD's RegistrationNotification. */
void handover_answer(struct proc *p, const struct handover *handover);
bool handover_from_result(struct handover *handover, const struct ansi41_params *result);
