/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Plays a trace: starts its events in order, as fast as the window and the pace allow. */
#include <math.h>

#include <osmocom/core/talloc.h>

#include <ss7lab/ran/ran.h>
#include <ss7lab/stack/clock.h>

#define LONGEST_WAIT_S 1e6

static void on_job_done(const struct job *job)
{
	job->ran->player.running--;
	player_advance(job->ran);
}

/* False if the event's time has not come; the timer then calls again. */
static bool is_due(struct player *player, double time)
{
	double now_s, wait_s;

	if (player->speed == 0)
		return true;
	now_s = (double)clock_now_us() / 1e6;
	if (!player->has_origin) {
		player->has_origin = true;
		player->origin_s = now_s - time / player->speed;
	}
	wait_s = fmin(player->origin_s + time / player->speed - now_s, LONGEST_WAIT_S);
	if (wait_s < 1e-6)
		return true;
	osmo_timer_schedule(&player->timer, (int)wait_s, (int)(fmod(wait_s, 1) * 1e6) + 1);
	return false;
}

/* Changes the state once all running events are done. */
static void settle(struct player *player, enum player_state state)
{
	if (player->running && !(state == PLAYER_AT_CRASH && fault_races()))
		return;
	player->state = state;
	/* A live pause takes time that the trace knows nothing of. */
	player->has_origin &= state == PLAYER_AT_CRASH && clock_is_virtual();
}

static bool fetch(struct ran *ran)
{
	struct player *player = &ran->player;
	struct error err;
	int rc;

	if (player->has_event)
		return true;
	rc = player->workload ? workload_next(player->workload, &player->event, &err) : 0;
	if (rc < 0) {
		LOGN(&ran->node, DRADIO, LOGL_ERROR, "%s", err.text);
		player->error = talloc_strdup(ran, err.text);
		player->state = PLAYER_FAILED;
	} else if (rc == 0) {
		settle(player, PLAYER_FINISHED);
	}
	player->has_event = rc > 0;
	return player->has_event;
}

void player_advance(struct ran *ran)
{
	struct player *player = &ran->player;

	while (player->state == PLAYER_PLAYING && player->running < player->window && !player->timer.active) {
		if (player->warm_up && !player->warmed_up && player->started == player->warm_up) {
			player->warmed_up = !player->running;
			settle(player, PLAYER_PAUSED);
			return;
		}
		if (!fetch(ran) || !is_due(player, fmin(periodic_next(ran), player->event.time)))
			return;
		if (periodic_next(ran) <= player->event.time) {
			player->running++;
			periodic_start_next(ran, on_job_done);
			continue;
		}
		if (periods_hold(ran))
			return;
		if (player->event.kind == EVENT_CRASH) {
			settle(player, PLAYER_AT_CRASH);
			return;
		}
		player->has_event = false;
		player->started++;
		player->running++;
		job_submit(ran, &player->event, on_job_done, NULL);
	}
}

static void on_timer(void *data)
{
	player_advance(data);
}

int player_open(struct ran *ran, struct error *err)
{
	struct player *player = &ran->player;
	const struct geometry *geometry = &ran->air->layout->cells->geometry;
	const struct workload_spec spec = {
		.regions = geometry->regions, .areas = geometry->region.size, .trace = player->path, .in_order = true
	};

	osmo_timer_setup(&player->timer, on_timer, ran);
	if (!player->path)
		return 0;
	player->workload = workload_open(ran, &spec, err);
	return player->workload ? 0 : -1;
}

void player_play(struct ran *ran)
{
	struct player *player = &ran->player;

	if (player->state == PLAYER_AT_CRASH) {
		ran->tally.events[EVENT_CRASH]++;
		recovery_note_crash(&ran->tally.recovery, player->event.time);
		player->has_event = false;
		player->started++;
	} else if (player->state != PLAYER_PAUSED) {
		return;
	}
	player->state = PLAYER_PLAYING;
	player_advance(ran);
}

void player_close(struct ran *ran)
{
	osmo_timer_del(&ran->player.timer);
}
