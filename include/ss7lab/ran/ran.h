/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The radio side: the mobiles, which know where they truly are, and so the judge of every call.
 * A job is one event for one mobile. A mobile's jobs run in order; those of different mobiles run side by side. */
#pragma once

#include <jansson.h>

#include <osmocom/core/timer.h>

#include <ss7lab/base/histogram.h>
#include <ss7lab/base/pool.h>
#include <ss7lab/codec/access.h>
#include <ss7lab/node/node.h>
#include <ss7lab/ran/air.h>
#include <ss7lab/stack/deadline.h>
#include <ss7lab/workload/workload.h>

/* Jobs that are running or queued */
#define RAN_MAX_JOBS 20000
#define RAN_DEFAULT_WINDOW 256
#define RAN_MAX_SPEED 1e9
/* Mobiles that are named by VTY or CTRL */
#define RAN_MAX_NAMED 10000

enum outcome {
	OUTCOME_DELIVERED,
	OUTCOME_ABSENT,
	OUTCOME_FAILED,
	OUTCOME_MISROUTED,
	OUTCOME_DONE, /* an event other than a call went well */
	NUM_OUTCOMES
};

extern const char *const outcome_names[NUM_OUTCOMES];

struct job;
typedef void job_done_cb(const struct job *job);

struct mobile {
	uint32_t area; /* the truth */
	struct handset handset;
	bool switched_on;
	/* What it keeps for the network */
	uint32_t registered; /* the area of its last registration, or 0 */
	uint32_t anchor, memo;
	uint64_t stamp;

	struct job *first, *last; /* the first is running */
};

struct job {
	struct ran *ran;
	struct job *next;
	enum event_kind kind;
	uint32_t subscriber, area, cell;
	double time; /* the workload's */
	job_done_cb *done;
	void *data; /* the submitter's */

	/* The result */
	enum outcome outcome;
	enum access_cause cause;
	uint64_t tldn;

	/* The request that awaits its answer */
	enum access_type request;
	uint32_t reference;
	uint64_t started_us;
	struct deadline timer;
};

enum player_state {
	PLAYER_PAUSED,
	PLAYER_PLAYING,
	PLAYER_AT_CRASH, /* paused; whoever runs the lab crashes the node */
	PLAYER_FINISHED,
	PLAYER_FAILED,
};

struct player {
	/* Config */
	char *path;
	double speed; /* trace seconds in a second; 0 for as fast as it goes */
	uint32_t warm_up; /* it pauses after this many events */
	uint32_t window;

	struct workload *workload;
	enum player_state state;
	struct workload_event event; /* read, and not yet started if `has_event` */
	bool has_event, warmed_up;
	uint64_t started, running;
	bool has_origin;
	double origin_s; /* the clock's time at the trace's time 0 */
	struct osmo_timer_list timer;
	char *error;
};

/* What has happened since the last reset */
struct ran_tally {
	uint64_t events[NUM_EVENT_KINDS];
	uint64_t calls[NUM_OUTCOMES];
	uint64_t failed_updates;
	struct histogram update_latency, search_latency;
	struct air_days days;
};

struct ran {
	struct node node;
	struct mobile *mobiles; /* by subscriber; moves when it grows */
	size_t num_mobiles;
	json_t *names; /* of those named by VTY or CTRL: their subscriber numbers */
	struct pool jobs;
	uint32_t next_reference;
	struct player player;
	struct air_side *air;
	struct periods periods;
	struct ran_tally tally;
};

extern const struct node_kind ran_type;

static inline struct ran *ran_of(const struct node *node)
{
	return (struct ran *)node;
}

/* A move to no area is an update that the radio scheme asks for, and no event of the workload. */
static inline bool job_is_periodic(const struct job *job)
{
	return job->kind == EVENT_MOVE && !job->area;
}

/* The caller keeps to RAN_MAX_JOBS. `done` runs later, never before this returns. */
struct job *job_submit(struct ran *ran, const struct workload_event *event, job_done_cb *done, void *data);
void jobs_drop(struct ran *ran);
/* The MTP user for the access link. */
void ran_on_access(void *priv, const struct mtp_msg *transfer);

int player_open(struct ran *ran, struct error *err);
void player_play(struct ran *ran);
/* Starts what can be started now. */
void player_advance(struct ran *ran);
void player_close(struct ran *ran);

/* An event by hand, as words. `area` may be NULL for a detach. */
struct job *ran_submit_named(struct ran *ran, const char *kind, const char *name, const char *area, job_done_cb *done,
			     void *data, struct error *err);
/* Says in a line what became of a job. */
void job_describe(const struct job *job, char *out, size_t size);

void ran_vty_install(void);
void ran_config_write(const struct node *node, struct vty *vty);
void ran_ctrl_install(void);
