/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Watches the events of any workload, and reports the papers' probabilities as they really came out.
 * doc/mobility.md describes the report. Free the observer with talloc. */
#pragma once

#include <jansson.h>

#include <ss7lab/workload/workload.h>

struct observer;

/* `areas` in each region. */
struct observer *observer_create(void *ctx, uint32_t regions, uint32_t areas);
/* Give it the warm-up too: that is followed, but not counted. */
void observer_feed(struct observer *observer, const struct workload_event *event);
/* The caller owns the object. A share of nothing is null. */
json_t *observer_report(const struct observer *observer);
