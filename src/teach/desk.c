/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <ctype.h>
#include <string.h>
#include <unistd.h>

#include <osmocom/core/talloc.h>

#include <ss7lab/base/json.h>
#include <ss7lab/base/parse.h>
#include <ss7lab/lab/ctrl_client.h>
#include <ss7lab/lab/standing.h>
#include <ss7lab/stack/clock.h>
#include <ss7lab/study/util.h>
#include <ss7lab/teach/message.h>

#include "desk.h"
#include "survey.h"
#include "timeline.h"

/* The daemons are asked again after so long, or after the shorter time if there have been messages. */
#define STALE_US 2000000
#define STALE_BUSY_US 250000
#define RESTART_TIMEOUT_US (30 * UINT64_C(1000000))

struct pending {
	json_t *heading;
	double cost_before;
	int fd; /* on which the radio side will give the outcome; -1 for a crash */
	uint64_t give_up_us;
};

struct desk {
	struct lab *lab;
	struct probe *probe;
	struct follower *follower;
	struct timeline *timeline;
	const char *url;
	json_t *state;
	uint64_t state_us;
	json_int_t state_revision;
	struct pending pending[DESK_MAX_PENDING];
	size_t num_pending;
};

static int desk_free(struct desk *desk)
{
	follower_listen(desk->follower, NULL, NULL);
	json_decref(desk->state);
	for (size_t i = 0; i < desk->num_pending; i++) {
		json_decref(desk->pending[i].heading);
		if (desk->pending[i].fd >= 0)
			close(desk->pending[i].fd);
	}
	return 0;
}

struct desk *desk_new(void *ctx, struct lab *lab, struct probe *probe, struct follower *follower, const char *url)
{
	struct desk *desk = talloc(ctx, struct desk);

	OSMO_ASSERT(desk);
	*desk = (struct desk){ .lab = lab, .probe = probe, .follower = follower, .url = url };
	desk->timeline = timeline_new(desk, lab->plan);
	follower_listen(follower, timeline_add_frame, desk->timeline);
	talloc_set_destructor(desk, desk_free);
	return desk;
}

/* Returns the lab's cost so far. */
static double refresh(struct desk *desk)
{
	json_t *earlier = desk->state;

	follower_step(desk->follower, true);
	desk->state = survey_state(desk->lab, desk->probe, earlier);
	desk->state_us = clock_now_us();
	desk->state_revision = timeline_revision(desk->timeline);
	json_decref(earlier);
	return json_number_value(json_object_get(desk->state, "cost"));
}

json_t *desk_state(struct desk *desk, json_int_t since_revision)
{
	const json_int_t revision = timeline_revision(desk->timeline);
	json_t *state;

	if (!desk->state ||
	    clock_now_us() - desk->state_us > (revision > desk->state_revision ? STALE_BUSY_US : STALE_US))
		refresh(desk);
	state = json_copy(desk->state);
	json_object_set_new(state, "revision", json_integer(timeline_revision(desk->timeline)));
	json_object_set_new(state, "rows", timeline_since(desk->timeline, since_revision));
	return state;
}

json_t *desk_message(struct desk *desk, json_int_t id)
{
	json_t *hops = timeline_dissect(desk->timeline, id);

	return hops ? json_pack("{so}", "hops", hops) : NULL;
}

static int begin_crash(struct desk *desk, const char *node, struct pending *pending, struct error *err)
{
	const struct plan_daemon *daemon = plan_find_node(desk->lab->plan, node);

	if (!daemon || daemon == desk->lab->plan->ran)
		return error_set(err, "a crash needs the name of a node, such as hlr1");
	pending->cost_before = refresh(desk);
	if (lab_crash(desk->lab, node, err) < 0 || standing_describe(desk->lab, desk->url, err) < 0)
		return -1;
	pending->give_up_us = clock_now_us() + RESTART_TIMEOUT_US;
	pending->heading = timeline_open_event(desk->timeline, event_title(EVENT_CRASH, node, 0));
	return 0;
}

static bool is_name(const char *name)
{
	for (const char *c = name; *c; c++) {
		if (iscntrl((unsigned char)*c))
			return false;
	}
	return name[0] && strlen(name) <= WORKLOAD_MAX_NAME;
}

static int begin_at_radio(struct desk *desk, enum event_kind kind, const json_t *request, struct pending *pending,
			  struct error *err)
{
	const struct workload_spec *spec = &desk->lab->options->workload;
	const struct plan_daemon *ran = desk->lab->plan->ran;
	const char *name = json_text(request, "subscriber", "");
	const json_int_t area = json_count(request, "area");
	char command[2 * WORKLOAD_MAX_NAME];

	if (!is_name(name))
		return error_set(err, "a subscriber's name has 1 to %d bytes, on one line", WORKLOAD_MAX_NAME);
	if (kind != EVENT_DETACH && (area < 1 || area > spec->regions * spec->areas))
		return error_set(err, "an area is a number from 1 to %u", spec->regions * spec->areas);
	pending->cost_before = refresh(desk);
	pending->fd = ctrl_client_connect(ran->address, ran->kind->ctrl_port);
	if (pending->fd < 0)
		return error_set(err, "the radio side is not running");
	snprintf(command, sizeof(command), "SET 1 node.%s.event %s,%lld,%s", ran->name, event_kind_names[kind], area,
		 name);
	if (ctrl_client_send(pending->fd, command, err) < 0) {
		close(pending->fd);
		return -1;
	}
	pending->heading = timeline_open_event(desk->timeline, event_title(kind, name, (uint32_t)area));
	return 0;
}

json_int_t desk_begin(struct desk *desk, const json_t *request, struct error *err)
{
	const int kind = parse_choice(json_text(request, "event", ""), "event", event_kind_names, err);
	struct pending pending = { .fd = -1 };

	if (kind < 0)
		return -1;
	if (desk->num_pending == DESK_MAX_PENDING)
		return error_set(err, "%d events are still under way", DESK_MAX_PENDING);
	if ((kind == EVENT_CRASH ? begin_crash(desk, json_text(request, "node", ""), &pending, err)
				 : begin_at_radio(desk, kind, request, &pending, err)) < 0)
		return -1;
	desk->pending[desk->num_pending++] = pending;
	return json_count(pending.heading, "id");
}

size_t desk_poll_fds(const struct desk *desk, struct pollfd fds[DESK_MAX_PENDING])
{
	for (size_t i = 0; i < desk->num_pending; i++)
		fds[i] = (struct pollfd){ .fd = desk->pending[i].fd, .events = POLLIN };
	return desk->num_pending;
}

static bool all_ready(struct desk *desk)
{
	const struct plan *plan = desk->lab->plan;

	for (size_t i = 0; i < plan->num_daemons; i++) {
		if (!json_is_true(probe_json(desk->probe, plan->daemons[i], "GET 1 ready")))
			return false;
	}
	return true;
}

/* NULL while there is none */
static const char *outcome_of(struct desk *desk, void *ctx, const struct pending *pending)
{
	struct pollfd fd = { .fd = pending->fd, .events = POLLIN };
	const char *outcome;
	struct error err;

	if (pending->fd < 0 && all_ready(desk))
		return "restarted";
	if (pending->fd < 0)
		return clock_now_us() > pending->give_up_us ? "restarted, but some links are down" : NULL;
	if (poll(&fd, 1, 0) <= 0)
		return NULL;
	outcome = ctrl_client_receive(ctx, pending->fd, &err);
	close(pending->fd);
	return outcome ? outcome : talloc_asprintf(ctx, "refused: %s", err.text);
}

void desk_collect(struct desk *desk)
{
	void *ctx = talloc_new(desk);

	for (size_t i = desk->num_pending; i-- > 0;) {
		const struct pending pending = desk->pending[i];
		const char *outcome = outcome_of(desk, ctx, &pending);

		if (!outcome)
			continue;
		desk->pending[i] = desk->pending[--desk->num_pending];
		timeline_close_event(desk->timeline, pending.heading, outcome, refresh(desk) - pending.cost_before);
	}
	talloc_free(ctx);
}
