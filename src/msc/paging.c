/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Paging a mobile where the VLR has it. */
#include <ss7lab/msc/msc.h>
#include <ss7lab/node/access_link.h>
#include <ss7lab/node/timers.h>

struct paging {
	struct deadline timer;
	struct proc *p;
	uint32_t reference;
};

void paging_init(struct msc *msc)
{
	map_init(&msc->pagings, msc);
	pool_init(&msc->paging_pool, msc, sizeof(struct paging));
}

static void release(struct msc *msc, struct paging *paging)
{
	deadline_stop(&paging->timer);
	map_remove(&msc->pagings, paging->reference);
	pool_free(&msc->paging_pool, paging);
}

static void finish(struct paging *paging, bool answered)
{
	struct proc *p = paging->p;

	release(msc_of(&p->at->node), paging);
	if (!answered) {
		rate_ctr_inc2(p->at->node.counters, MSC_CTR_PAGING_UNANSWERED);
		p->radio.cause = ACCESS_NO_PAGE_RESPONSE;
	}
	proc_resume(p);
}

static void on_timeout(struct deadline *timer)
{
	finish(container_of(timer, struct paging, timer), false);
}

void paging_start(struct proc *p, const struct vlr_record *vlr)
{
	struct msc *msc = msc_of(&p->at->node);
	struct paging *paging = pool_alloc(&msc->paging_pool);
	const struct access_msg page = {
		.type = ACCESS_PAGE,
		.reference = ++msc->next_paging,
		.min = p->min,
		.area = vlr->area,
	};

	paging->p = p;
	paging->reference = page.reference;
	map_put(&msc->pagings, paging->reference, paging);
	deadline_start(&paging->timer, timer_us(TIMER_PAGING), on_timeout);
	proc_await(p);
	cost_count(&msc->at.node, p->procedure, COST_AIR + AIR_CELLS_PAGED, 1);
	access_send(&msc->at.node, p->radio_pc, p->procedure, &page);
}

void paging_on_response(struct msc *msc, const struct access_msg *msg)
{
	struct paging *paging = map_get(&msc->pagings, msg->reference);

	if (paging && paging->p->min == msg->min)
		finish(paging, msg->cause == ACCESS_OK);
}

void paging_drop_all(struct msc *msc)
{
	struct paging *paging;

	for (size_t cursor = 0; (paging = map_next(&msc->pagings, &cursor)); cursor--)
		release(msc, paging);
}
