/* SPDX-License-Identifier: GPL-3.0-or-later */
/* M3UA's network management (RFC 4666 3.4): what peers say they cannot reach, and what an STP tells its own peers. */
#pragma once

#include <ss7lab/stack/route.h>

/* Makes a point that relays announce its destinations, until route_mgmt_stop(). */
void route_mgmt_start(struct mtp_point *point);
void route_mgmt_stop(void);

void route_mgmt_routes_changed(struct mtp_point *point);
/* The link has become active, or is lost. */
void route_mgmt_link_changed(struct link *link);
/* Tells the peers on sctp links DAVA for a destination, if the point still reaches it. */
void route_mgmt_reaffirm(const struct mtp_point *point, uint32_t pc);
/* Answers traffic for a destination that the link's STP cannot reach. */
void route_mgmt_refuse(struct link *link, struct channel *channel, uint32_t dpc);
/* Takes an SSNM message. Returns 0, or the M3UA error code that refuses it. */
int route_mgmt_receive(struct link *link, struct channel *channel, const struct m3ua_msg *msg);

/* False while peers have yet to hear of a change, or while one's report leaves a point without a route. */
bool route_mgmt_settled(void);
/* The first point of the process that relays, or NULL. */
struct mtp_point *route_mgmt_first_stp(void);
