/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The steps that the rival schemes and `adaptive` share. doc/rivals.md has their conventions on the wire. */
#pragma once

#include <ss7lab/strategy/steps.h>

/* Does what the baseline does at this element. */
static inline void as_is41(struct proc *p, unsigned int trigger)
{
	strategy_step(&strategy_is41, p->at->element, trigger)(p);
}

/* The MSC whose TLDN a call has got, or 0 if it has none. */
uint32_t answer_msc(const struct answer *answer);
/* The mobile's record or pointer, if a registration may build on it: it is older, and not from a backup. */
struct vlr_record *msc_find_trusted(struct proc *p);

/* Takes the answer to a RegistrationNotification that went a short way. After an error the mobile registers afresh,
 * and this returns false. */
bool msc_took_shortcut(struct proc *p, const struct answer *answer);
/* Enters the mobile, and reports a move from that MSC to the region's database. */
void msc_report_to_region(struct proc *p, uint32_t previous);
/* RegistrationNotification, passed on by the region's database: gives the profile to the new MSC, and forgets it. */
void msc_serve_handover(struct proc *p);

/* Chains of pointers among MSCs. The HLR knows the head. A record's `anchor` is the MSC that points to it, and at the
 * head the head itself. A call ends the chain, and makes the serving MSC the head. */

/* The base of a strategy that supplies ON_MOVE */
extern const struct strategy strategy_chain;

/* The MSC that points to the mobile after a move */
struct chain_link {
	uint32_t msc; /* the new MSC itself, if the mobile has come back to it */
	bool is_head;
};

typedef void chain_cb(struct proc *p, struct chain_link link);

/* Cuts the chain back to `keep`, or to its head if that is 0 or not on it, and leaves a pointer from there to here.
 * `cb` does not run if the mobile had to register afresh. */
void chain_move(struct proc *p, uint32_t keep, chain_cb *cb);
/* Registers with the HLR, and so starts a new chain. */
void chain_restart(struct proc *p);
