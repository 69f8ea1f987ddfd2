/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The global scheme: Safa's thesis, chapter 4.
 *
 * It is `memory` with a location table at each local STP, which holds the anchors of the mobiles that are often called
 * from that region. This file has the steps at the MSC; the others are in table.c and home.c. */
#include <ss7lab/strategy/global.h>

/* Figure 4.3, steps 7 and 8: the profile lists the tables. */
static void on_registered(struct proc *p, const struct answer *answer)
{
	const struct ansi41_params arg = qualdir_arg(p, msc_number(p));
	struct area_list tables = { 0 };

	msc_on_registered(p, answer);
	area_list_from_params(&tables, &answer->result);
	for (size_t i = 0; i < tables.count; i++) {
		const bool local = network_region(tables.areas[i]) == network_region(msc_number(p));

		proc_note(p, local ? "local-update" : "remote-update");
		proc_ask(p, to_region(tables.areas[i]), ANSI41_QUALDIR, &arg, NULL);
	}
}

static void register_with_hlr(struct proc *p)
{
	msc_become_anchor(p, on_registered);
}

static void msc_attach(struct proc *p)
{
	proc_note(p, "attach");
	register_with_hlr(p);
}

static void msc_move(struct proc *p)
{
	memory_move(p, register_with_hlr);
}

/* The HLR can do without a table that is down. */
static void on_table_answer(struct proc *p, const struct answer *answer)
{
	if (answer->lost)
		strategy_step(&strategy_is41, AT_MSC, ON_CALL)(p);
	else
		msc_on_located(p, answer);
}

static void msc_call(struct proc *p)
{
	const struct ansi41_params arg = locreq_arg(p);

	proc_ask(p, to_region(msc_number(p)), ANSI41_LOCREQ, &arg, on_table_answer);
}

const struct strategy strategy_global = {
	.name = "global",
	.description = "Safa: `memory`, and a table in each region of the mobiles that it often calls",
	.topologies = TOPOLOGY_ANY,
	.needs_ild = true,
	.base = &strategy_memory,
	.steps[AT_MSC] = {
		[ON_ATTACH] = msc_attach,
		[ON_MOVE] = msc_move,
		[ON_CALL] = msc_call,
	},
	.steps[AT_ILD] = {
		[ANSI41_LOCREQ] = global_table_location,
		[ANSI41_QUALDIR] = global_table_directive,
		[ANSI41_REGCANC] = global_table_cancellation,
	},
	.steps[AT_HLR] = {
		[ANSI41_REGNOT] = global_hlr_registration,
		[ANSI41_MSINACT] = global_hlr_inactive,
		[ANSI41_REGCANC] = global_hlr_cancellation,
		[ANSI41_LOCREQ] = global_hlr_location,
	},
};
