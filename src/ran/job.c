/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a mobile does for each event, and how its call is judged. */
#include <inttypes.h>
#include <math.h>
#include <time.h>

#include <ss7lab/base/array.h>
#include <ss7lab/node/access_link.h>
#include <ss7lab/node/network.h>
#include <ss7lab/node/numbering.h>
#include <ss7lab/node/timers.h>
#include <ss7lab/ran/ran.h>
#include <ss7lab/stack/clock.h>

const char *const outcome_names[NUM_OUTCOMES] = { "delivered", "absent", "failed", "misrouted", "done" };

static void start(struct job *job);

static struct mobile *mobile_of(const struct job *job)
{
	return &job->ran->mobiles[job->subscriber];
}

static void record(const struct job *job)
{
	struct ran *ran = job->ran;
	const uint32_t latency_us = (uint32_t)OSMO_MIN(clock_now_us() - job->started_us, UINT32_MAX);
	char text[128];

	ran->tally.events[job->kind] += !job_is_periodic(job);
	if (job->kind == EVENT_CALL)
		ran->tally.calls[job->outcome]++;
	else if (job->outcome == OUTCOME_FAILED)
		ran->tally.failed_updates++;

	if (job->outcome == OUTCOME_DELIVERED)
		histogram_add(&ran->tally.search_latency, latency_us);
	else if (job->outcome == OUTCOME_DONE && job->request == ACCESS_UPDATE)
		histogram_add(&ran->tally.update_latency, latency_us);

	if (job->outcome == OUTCOME_FAILED || job->outcome == OUTCOME_MISROUTED) {
		job_describe(job, text, sizeof(text));
		LOGN(&ran->node, DRADIO, LOGL_NOTICE, "MIN %" PRIu64 ": %s", LAB_FIRST_MIN + job->subscriber, text);
	}
}

static void finish(struct job *job, enum outcome outcome)
{
	struct mobile *mobile = mobile_of(job);

	deadline_stop(&job->timer);
	job->outcome = outcome;
	record(job);
	mobile->first = job->next;
	if (job->next)
		start(job->next);
	if (job->done)
		job->done(job);
	pool_free(&job->ran->jobs, job);
}

static void on_no_answer(struct deadline *timer)
{
	struct job *job = container_of(timer, struct job, timer);

	job->cause = ACCESS_NETWORK_FAILURE;
	finish(job, OUTCOME_FAILED);
}

static void on_nothing_to_do(struct deadline *timer)
{
	finish(container_of(timer, struct job, timer), OUTCOME_DONE);
}

/* Later than any stamp before it, also from an earlier run of this daemon. */
static uint64_t next_stamp(struct mobile *mobile)
{
	const uint64_t now_us = clock_is_virtual() ? 0 : (uint64_t)time(NULL) * 1000000;

	mobile->stamp = OSMO_MAX(mobile->stamp + 1, now_us);
	return mobile->stamp;
}

static void request(struct job *job, enum access_type type, uint32_t area)
{
	struct mobile *mobile = mobile_of(job);
	const bool is_call = job->kind == EVENT_CALL;
	struct access_msg msg = {
		.type = type,
		.reference = ++job->ran->next_reference,
		.min = LAB_FIRST_MIN + job->subscriber,
		.number = job->tldn,
		.area = area,
		.time_ms = (uint64_t)llround(job->time * 1000),
	};
	int rc;

	/* Only the mobile's own messages say anything about it; a caller knows no more than its number. */
	if (!is_call) {
		msg.esn = lab_esn(msg.min);
		msg.stamp = next_stamp(mobile);
		msg.cell = mobile->handset.cell;
		msg.previous = mobile->registered;
		msg.anchor = mobile->anchor;
		msg.memo = mobile->memo;
	}
	if (type == ACCESS_UPDATE)
		air_fill_update(job, mobile, &msg);
	job->request = type;
	job->reference = msg.reference;
	rc = access_send(&job->ran->node, network_msc_pc(area), is_call ? PROCEDURE_SEARCH : PROCEDURE_UPDATE, &msg);
	deadline_start(&job->timer, rc < 0 ? 0 : timer_us(TIMER_RADIO_REQUEST), on_no_answer);
}

static void start(struct job *job)
{
	struct mobile *mobile = mobile_of(job);
	const bool update_due = air_begin_job(job, mobile);

	job->started_us = clock_now_us();
	if (job->kind == EVENT_CALL) {
		request(job, ACCESS_ORIGINATE, job->area);
		return;
	}
	if (job->kind == EVENT_DETACH && mobile->switched_on) {
		mobile->switched_on = false;
		request(job, ACCESS_DETACH, mobile->registered ? mobile->registered : mobile->area);
		mobile->registered = mobile->anchor = mobile->memo = 0;
		return;
	}
	if (job->kind != EVENT_DETACH && !job_is_periodic(job)) {
		mobile->area = job->area;
		mobile->switched_on |= job->kind == EVENT_ATTACH;
	}
	if (mobile->switched_on && update_due)
		request(job, ACCESS_UPDATE, mobile->area);
	else
		deadline_start(&job->timer, 0, on_nothing_to_do);
}

struct job *job_submit(struct ran *ran, const struct workload_event *event, job_done_cb *done, void *data)
{
	struct job *job = pool_alloc(&ran->jobs);
	struct mobile *mobile;

	*job = (struct job){
		.ran = ran,
		.kind = event->kind,
		.subscriber = event->subscriber,
		.area = event->area,
		.cell = event->cell,
		.time = event->time,
		.done = done,
		.data = data,
	};
	while (ran->num_mobiles <= job->subscriber)
		ARRAY_APPEND(ran, ran->mobiles, ran->num_mobiles, (struct mobile){ 0 });

	mobile = mobile_of(job);
	if (mobile->first) {
		mobile->last = mobile->last->next = job;
	} else {
		mobile->first = mobile->last = job;
		start(job);
	}
	return job;
}

void jobs_drop(struct ran *ran)
{
	for (size_t i = 0; i < ran->num_mobiles; i++) {
		if (ran->mobiles[i].first)
			deadline_stop(&ran->mobiles[i].first->timer);
	}
}

static void on_update_answer(struct job *job, const struct access_msg *msg)
{
	struct mobile *mobile = mobile_of(job);
	const bool accepted = msg->type == ACCESS_ACCEPT;

	mobile->registered = accepted ? mobile->area : 0;
	mobile->handset.reported = accepted ? mobile->handset.cell : 0;
	mobile->anchor = accepted ? msg->anchor : 0;
	mobile->memo = accepted ? msg->memo : 0;
	finish(job, accepted ? OUTCOME_DONE : OUTCOME_FAILED);
}

static void on_route(struct job *job, const struct access_msg *msg)
{
	const struct mobile *mobile = mobile_of(job);

	if (msg->type == ACCESS_REJECT) {
		finish(job, msg->cause == ACCESS_ABSENT && !mobile->switched_on ? OUTCOME_ABSENT : OUTCOME_FAILED);
		return;
	}
	job->tldn = msg->number;
	request(job, ACCESS_TERMINATE, tldn_msc(job->tldn));
}

static void on_terminated(struct job *job, const struct access_msg *msg)
{
	const struct mobile *mobile = mobile_of(job);
	/* Under most radio schemes a mobile may stray from the cells of the MSC that serves it. */
	const uint32_t serving = network_msc_of(mobile->handset.reported ? mobile->registered : mobile->area);

	if (!mobile->switched_on || tldn_msc(job->tldn) != serving)
		finish(job, OUTCOME_MISROUTED);
	else
		finish(job, msg->type == ACCESS_ACCEPT ? OUTCOME_DELIVERED : OUTCOME_FAILED);
}

static void on_answer(struct job *job, const struct access_msg *msg)
{
	job->cause = msg->cause;
	if (job->request == ACCESS_UPDATE)
		on_update_answer(job, msg);
	else if (job->request == ACCESS_ORIGINATE)
		on_route(job, msg);
	else if (job->request == ACCESS_TERMINATE)
		on_terminated(job, msg);
	else
		finish(job, msg->type == ACCESS_ACCEPT ? OUTCOME_DONE : OUTCOME_FAILED);
}

void ran_on_access(void *priv, const struct mtp_msg *transfer)
{
	struct ran *ran = priv;
	const struct mobile *mobile;
	struct access_msg msg;

	if (!access_decode(&msg, transfer->data)) {
		LOGN(&ran->node, DRADIO, LOGL_INFO, "malformed message from point code %u", transfer->opc);
		return;
	}
	mobile = msg.min - LAB_FIRST_MIN < ran->num_mobiles ? &ran->mobiles[msg.min - LAB_FIRST_MIN] : NULL;
	if (msg.type == ACCESS_PAGE)
		air_on_page(ran, mobile, transfer->opc, &msg);
	else if (msg.type == ACCESS_ACK)
		periods_on_ack(ran, &msg);
	else if (msg.type >= ACCESS_DATA_REQ && msg.type <= ACCESS_EXCLUSION)
		air_on_station_request(ran, transfer->opc, &msg);
	else if ((msg.type == ACCESS_ACCEPT || msg.type == ACCESS_REJECT) && mobile && mobile->first &&
		 mobile->first->request && mobile->first->reference == msg.reference)
		on_answer(mobile->first, &msg);
}
