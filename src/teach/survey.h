/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A standing lab as JSON for the web view. Each function returns a new reference. */
#pragma once

#include <ss7lab/teach/probe.h>

#define SURVEY_MAX_MOBILES 100
/* Of one node */
#define SURVEY_MAX_RECORDS 200

/* What never changes: the nodes, their regions and their links */
json_t *survey_network(const struct lab *lab);
/* What the daemons say now: the mobiles, and each node's state, counts, cost and records. A node that does not answer
 * keeps its counts from `earlier`, which may be NULL. */
json_t *survey_state(struct lab *lab, struct probe *probe, const json_t *earlier);
