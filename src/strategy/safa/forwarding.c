/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Forwarding pointers, after Jain and Lin: Safa's thesis, 3.6 and figure 3.11.
 *
 * Each move leaves a pointer at the previous MSC, and every Q-th goes to the HLR instead. A call takes up the pointers
 * as it follows them, and its answer tells the HLR where the chain ended.
 *
 * The mobile's memo counts the moves in its lowest octet. The rest names the chain, so that a pointer which a fault
 * has left over from an earlier one is not taken for part of it. */
#include <ss7lab/strategy/memory.h>

/* A call follows one pointer less than this. */
#define CHAIN_MAX 64
_Static_assert(CHAIN_MAX <= RELAY_MAX_HOPS, "a call gets to the end of any chain");

#define MEMO_MOVES_BITS 8
#define MEMO_MOVES_MASK ((1U << MEMO_MOVES_BITS) - 1)
/* The largest prime that fits in the rest */
#define CHAIN_NAMES 16777213

static struct setting forwarding_settings[] = {
	{ .key = "forwarding.chain",
	  .help = "Q: this many moves without a call end the chain, and the last goes to the HLR",
	  .type = SETTING_UINT,
	  .initial = 3,
	  .min = 1,
	  .max = CHAIN_MAX,
	  .network = true },
};
SETTINGS(forwarding_settings)

struct search {
	uint64_t stamp; /* of the HLR's record, when it asked */
};

static bool is_far(const struct proc *p, uint32_t msc)
{
	return network_region(msc) != network_region(msc_number(p));
}

/* For a procedure that is about to cancel along this MSC's pointer, if it has one */
static void note_deletion(struct proc *p)
{
	const struct vlr_record *vlr = table_find_older(p, &vlr_table);

	if (vlr && vlr->pointer)
		proc_note(p, is_far(p, vlr->pointer) ? "pointer-deleted-far" : "pointer-deleted");
}

static uint32_t chain_of(const struct proc *p)
{
	return p->radio.memo >> MEMO_MOVES_BITS;
}

/* Marks the record that this procedure has written, which may later become a pointer. */
static void join_chain(struct proc *p)
{
	struct vlr_record *vlr = table_find(p, &vlr_table);

	if (vlr && !p->error)
		vlr->chain = chain_of(p);
}

static void start_chain(struct proc *p)
{
	p->radio.memo = (uint32_t)(p->stamp % CHAIN_NAMES + 1) << MEMO_MOVES_BITS;
	note_deletion(p);
	msc_become_anchor(p, msc_on_registered);
	join_chain(p);
}

static void msc_attach(struct proc *p)
{
	proc_note(p, "attach");
	start_chain(p);
}

static void on_chain_extended(struct proc *p, const struct answer *answer)
{
	if (answer->error)
		proc_then(p, start_chain);
	else
		msc_on_registered(p, answer);
}

static void extend_chain(struct proc *p)
{
	const struct ansi41_params arg = regnot_arg(p, msc_number(p));

	proc_note(p, is_far(p, p->radio.previous) ? "move-pointer-far" : "move-pointer");
	if (vlr_register(p, p->radio.anchor))
		proc_ask(p, to_msc(p->radio.previous), ANSI41_REGNOT, &arg, on_chain_extended);
	join_chain(p);
}

/* The mobile is back at an MSC of its chain. One more pointer would close a loop, so the rest goes instead. */
static void shorten_chain(struct proc *p, uint32_t next)
{
	proc_note(p, "move-back");
	note_deletion(p);
	cancel_at(p, to_msc(next));
	vlr_register(p, p->radio.anchor);
}

static void msc_move(struct proc *p)
{
	const struct vlr_record *vlr = table_find(p, &vlr_table);
	const bool left_over = vlr && (!vlr->pointer || vlr->unconfirmed || vlr->chain != chain_of(p));

	if (p->radio.flags & ACCESS_FLAG_CALLED) {
		p->radio.memo &= ~MEMO_MOVES_MASK;
		p->radio.anchor = p->radio.previous;
	}
	if ((++p->radio.memo & MEMO_MOVES_MASK) >= setting_uint(&forwarding_settings[0]) || left_over) {
		proc_note(p, "move-hlr");
		start_chain(p);
	} else if (vlr) {
		shorten_chain(p, vlr->pointer);
	} else {
		extend_chain(p);
	}
}

static void msc_cancellation(struct proc *p)
{
	note_deletion(p);
	msc_serve_cancellation(p);
}

/* The call has taken up the chain, and a refusal will not tell the HLR where that ended. */
static void report_location(struct proc *p, const struct vlr_record *vlr)
{
	struct ansi41_params arg;

	p->esn = vlr->esn;
	p->stamp = vlr->record.stamp;
	arg = regnot_arg(p, msc_number(p));
	proc_ask(p, to_hlr(p), ANSI41_REGNOT, &arg, NULL);
}

static void msc_routing(struct proc *p)
{
	struct vlr_record *vlr;

	msc_serve_routing(p);
	vlr = table_find(p, &vlr_table);
	if (!vlr || vlr->unconfirmed)
		return;
	if (!vlr->pointer) {
		if (vlr->anchor != msc_number(p) && (p->error || vlr->services & SERVICE_BAR_INCOMING))
			report_location(p, vlr);
		vlr->anchor = msc_number(p);
	} else if (!p->error && p->stamp == vlr->record.stamp) {
		proc_note(p, is_far(p, vlr->pointer) ? "pointer-followed-far" : "pointer-followed");
		table_remove(p, &vlr_table);
	}
}

static void on_routed(struct proc *p, const struct answer *answer)
{
	struct hlr_subscriber *subscriber = hlr_find(p);
	const uint32_t msc = answer->result.has & A41_BILLING_ID ? network_msc_of(answer->result.mscid) : 0;

	/* Unless a registration, a detach or another call has changed the record meanwhile */
	if (subscriber && msc && msc != subscriber->mscid && destination_equal(subscriber->serving, answer->from) &&
	    subscriber->record.stamp == PROC_STATE(p, struct search)->stamp)
		hlr_set_location(p, subscriber, to_msc(msc), msc);
	answer_location(p, answer);
}

static void hlr_location(struct proc *p)
{
	const struct hlr_subscriber *subscriber = hlr_find_callee(p);
	const struct ansi41_params arg = routreq_arg(p);

	if (!subscriber)
		return;
	proc_note(p, "call-hlr");
	PROC_STATE(p, struct search)->stamp = subscriber->record.stamp;
	proc_ask(p, subscriber->serving, ANSI41_ROUTREQ, &arg, on_routed);
}

const struct strategy strategy_forwarding = {
	.name = "forwarding",
	.description = "Jain and Lin: each move adds a pointer to a chain, which a call or its length ends",
	.topologies = TOPOLOGY_ANY,
	.base = &strategy_is41,
	.steps[AT_MSC] = {
		[ON_ATTACH] = msc_attach,
		[ON_MOVE] = msc_move,
		[ANSI41_REGNOT] = msc_serve_pointer,
		[ANSI41_REGCANC] = msc_cancellation,
		[ANSI41_ROUTREQ] = msc_routing,
	},
	.steps[AT_HLR] = {
		[ANSI41_LOCREQ] = hlr_location,
	},
};
