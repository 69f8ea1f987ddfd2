/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Faults on purpose: DATA that is lost or late, from the `fault.*` settings and from a link's own lines. They are drawn
 * from a seed and the link's name, so a run on the virtual clock can be repeated. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include <ss7lab/base/error.h>

struct link;

/* Starts the time from which `fault.from`, `fault.until` and outages count. The settings do nothing before. */
void link_faults_arm(void);
/* Whether a setting asks for loss, jitter or an outage */
bool link_faults_configured(void);
/* Reads `fault.outage`. If `has_link` is not NULL, it says which names of links there are. */
int link_faults_check(bool (*has_link)(const void *priv, const char *name), const void *priv, struct error *err);

/* For links */
int link_faults_start(struct error *err);
/* Decides on one message: true to lose it, or else how much longer it takes. */
bool link_fault_strikes(struct link *link, uint32_t *jitter_us);
