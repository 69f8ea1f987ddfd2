/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The live capture of a standing lab. Each daemon writes its own; the follower merges them, in causal order, into one
 * file that only ever grows by whole frames. It lies below the lab. */
#pragma once

#include <ss7lab/decode/packet.h>
#include <ss7lab/teach/probe.h>

struct follower;
typedef void follower_cb(void *data, const struct packet *packet);

/* Starts the file at lab->pcap_path. */
struct follower *follower_new(struct lab *lab, struct probe *probe, struct error *err);
/* The callback gets each frame as it is written; NULL ends that. */
void follower_listen(struct follower *follower, follower_cb *cb, void *data);

/* Merges a bounded number of frames, and returns true if more are waiting. Daemons write with a delay; with `at_once`
 * they are asked for all that they have. */
bool follower_step(struct follower *follower, bool at_once);
/* Once the daemons have ended: merges the rest and removes their files. Fails if the capture is incomplete. */
int follower_finish(struct follower *follower, struct error *err);
