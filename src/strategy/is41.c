/* SPDX-License-Identifier: GPL-3.0-or-later */
/* IS-41, the baseline: the HLR hears of every move and is asked for every call.
 * Abondo and Pierre, "Dynamic location and forwarding pointers for mobility management", figures 1 and 2. */
#include <ss7lab/strategy/steps.h>

static void msc_attach(struct proc *p)
{
	proc_note(p, "attach");
	msc_register_with(p, to_hlr(p), 0);
}

static void msc_move(struct proc *p)
{
	proc_note(p, "move-hlr");
	msc_register_with(p, to_hlr(p), 0);
}

static void msc_detach(struct proc *p)
{
	const struct ansi41_params arg = msinact_arg(p);

	msc_forget(p);
	proc_ask(p, to_hlr(p), ANSI41_MSINACT, &arg, on_acknowledged);
}

static void msc_call(struct proc *p)
{
	const struct ansi41_params arg = locreq_arg(p);

	proc_ask(p, to_hlr(p), ANSI41_LOCREQ, &arg, msc_on_located);
}

static void hlr_registration(struct proc *p)
{
	struct hlr_subscriber *subscriber = hlr_admit(p);
	const uint32_t cancelled = regnot_previous(&p->arg);
	const struct destination sender = to_origin(p);

	if (!subscriber)
		return;
	if (p->stamp && p->stamp < subscriber->record.stamp) {
		proc_fail(p, ANSI41_ERR_OPERATION_SEQUENCE);
		return;
	}
	if (hlr_is_attached(subscriber) && !destination_equal(subscriber->serving, sender) &&
	    !(cancelled && cancelled == subscriber->mscid))
		cancel_at(p, subscriber->serving);
	hlr_set_location(p, subscriber, sender, p->arg.mscid);
	proc_then(p, hlr_confirm);
}

static void hlr_inactive(struct proc *p)
{
	struct hlr_subscriber *subscriber = hlr_find(p);
	bool from_serving;

	if (!subscriber) {
		proc_fail(p, ANSI41_ERR_UNRECOGNIZED_MIN);
		return;
	}
	/* Without a stamp to order them by, only the node that registered the mobile is believed. */
	from_serving = destination_equal(subscriber->serving, to_origin(p));
	if (!(p->stamp ? proc_supersedes(p, &subscriber->record) : from_serving))
		return;
	if (hlr_is_attached(subscriber) && !from_serving)
		cancel_at(p, subscriber->serving);
	hlr_clear_location(p, subscriber);
}

static void hlr_location(struct proc *p)
{
	const struct hlr_subscriber *subscriber = hlr_find_callee(p);
	struct ansi41_params arg;

	if (!subscriber)
		return;
	proc_note(p, "call-hlr");
	arg = routreq_arg(p);
	proc_ask(p, subscriber->serving, ANSI41_ROUTREQ, &arg, answer_location);
}

const struct strategy strategy_is41 = {
	.name = "is41",
	.description = "the baseline: every move and every call goes to the HLR",
	.topologies = TOPOLOGY_ANY,
	.moves_reach_hlr = true,
	.steps[AT_MSC] = {
		[ON_ATTACH] = msc_attach,
		[ON_MOVE] = msc_move,
		[ON_DETACH] = msc_detach,
		[ON_CALL] = msc_call,
		[ON_SERVICE] = msc_change_service,
		[ON_VERIFY] = msc_verify,
		[ANSI41_UNRELDIR] = vlr_on_hlr_reset,
		[ANSI41_REGCANC] = msc_serve_cancellation,
		[ANSI41_ROUTREQ] = msc_serve_routing,
		[ANSI41_QUALDIR] = msc_serve_profile,
	},
	.steps[AT_HLR] = {
		[ANSI41_REGNOT] = hlr_registration,
		[ANSI41_MSINACT] = hlr_inactive,
		[ANSI41_LOCREQ] = hlr_location,
		[ANSI41_QUALREQ] = hlr_serve_qualification,
		[ANSI41_FEATREQ] = hlr_serve_feature,
		[ON_RESET] = hlr_send_reset,
		[ON_PROFILE] = hlr_send_profile,
	},
};
