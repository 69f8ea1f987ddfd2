/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A lab: one strategy's network, started from its plan and steered over CTRL. A driver runs it as daemons, or in this
 * process on the virtual clock. Its files lie in `dir`, which is also the daemons' working directory. */
#pragma once

#include <stdio.h>
#include <sys/types.h>

#include <jansson.h>

#include <ss7lab/lab/plan.h>

#define TRAFFIC_FILE "played-trace.csv"

/* The workload as the radio side plays it: checked, and written as a clean trace. */
struct traffic {
	const char *path; /* relative to a lab's folder; NULL if mobiles are driven by hand */
	uint32_t subscribers;
	uint64_t warm_up, events; /* the warm-up is not among the events */
	const char *mobility; /* the model that made it, or NULL */
	bool may_crash;
	json_t *observed;
};

struct lab {
	const struct lab_options *options;
	const struct traffic *traffic;
	struct plan *plan;
	const char *dir; /* absolute, as is the next */
	const char *pcap_path; /* NULL without a capture */
	enum lab_transport transport;
	const struct lab_driver *driver;
	void *driver_state;
	/* NULL unless the lab lies on hosts; see placement.h */
	const struct place *places;
	struct remote *remote;
	/* What killed daemons had counted and captured: reports by node, and file names */
	json_t *earlier_reports;
	const char **earlier_captures;
	size_t num_earlier_captures;
};

struct lab_driver {
	/* Gives the daemons their addresses, writes the configs and starts the nodes. */
	int (*start)(struct lab *lab, struct error *err);
	/* Runs a CTRL command ("GET 1 ready") and returns the value, below `ctx`, or NULL. */
	char *(*control)(struct lab *lab, void *ctx, const struct plan_daemon *daemon, const char *command,
			 struct error *err);
	/* Lets the lab run for a moment. Fails if a daemon has died. */
	int (*wait)(struct lab *lab, struct error *err);
	/* Kills a node without warning, and starts it again. */
	int (*crash)(struct lab *lab, const char *node, struct error *err);
	/* Also after a failure. Fails if a daemon did not end well. */
	int (*stop)(struct lab *lab, struct error *err);
};

extern const struct lab_driver live_driver, virtual_driver;

/* Makes the plan and the folder. */
struct lab *lab_create(void *ctx, const struct lab_options *options, const struct strategy *strategy,
		       const struct traffic *traffic, const char *dir, struct error *err);
/* Returns when every link is up. Call lab_stop() whether or not it fails. */
int lab_start(struct lab *lab, struct error *err);
int lab_wait_ready(struct lab *lab, struct error *err);
/* Also writes the capture, if one was asked for. */
int lab_stop(struct lab *lab, struct error *err);
/* Kills the daemon of a node and starts it again. What it has counted and captured is kept. */
int lab_crash(struct lab *lab, const char *node, struct error *err);
/* The driver's wait(), which also fails after SIGINT or SIGTERM. */
int lab_wait(struct lab *lab, struct error *err);

/* Read a variable whose value is JSON, and set one. A NULL node means a variable of the daemon. */
json_t *lab_get(struct lab *lab, const struct plan_daemon *daemon, const char *node, const char *variable,
		struct error *err);
int lab_set(struct lab *lab, const struct plan_daemon *daemon, const char *node, const char *variable,
	    const char *value, struct error *err);

/* What the config, log and capture of a daemon are called; NULL is the one process of the virtual clock. */
const char *lab_file_stem(const struct plan_daemon *daemon);
/* Writes the config of one daemon, or with NULL one config for all on the virtual clock. Returns the file's name in the
 * lab's folder, or NULL. */
const char *lab_write_config(struct lab *lab, const struct plan_daemon *daemon, struct error *err);
/* The same text, to a stream. */
int lab_print_config(FILE *out, const struct lab *lab, const struct plan_daemon *daemon, struct error *err);
/* The parts of it that depend on the transport: a daemon's links, and the routes of one of its nodes. */
void lab_write_links(FILE *out, const struct lab *lab, const struct plan_daemon *daemon);
void lab_write_routes(FILE *out, const struct lab *lab, const struct plan_daemon *daemon);
/* The `cs7 instance` block of a daemon's SCTP links */
void lab_write_cs7(FILE *out, const struct plan_daemon *daemon);
const struct plan_daemon *lab_far_end(const struct plan_link *link, const struct plan_daemon *daemon);
/* Also checks the link faults against the plan. */
int lab_choose_transport(struct lab *lab, struct error *err);

/* Whether osmo-stp runs in the daemon's place. It has no CTRL, costs or capture. */
bool daemon_is_stock(const struct lab *lab, const struct plan_daemon *daemon);
void stock_stp_write_config(FILE *out, const struct plan_daemon *daemon);
/* By its VTY; -1 while that does not listen. */
int stock_stp_active_links(const struct plan_daemon *daemon);
/* Answers a CTRL command on its behalf, below `ctx`. */
char *stock_stp_control(void *ctx, const struct plan_daemon *daemon, const char *command);

/* The process of a live daemon, or 0 if it has ended. */
pid_t live_pid(const struct lab *lab, const struct plan_daemon *daemon);

/* Reads the user's workload, and writes it to `dir`/TRAFFIC_FILE. Labs then lie in folders below `dir`. */
int traffic_prepare(struct traffic *traffic, const struct lab_options *options, const char *dir, struct error *err);
