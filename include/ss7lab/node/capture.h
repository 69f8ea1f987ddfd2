/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The capture of a process: what its nodes send, `access` links aside, as M3UA DATA in SCTP in IPv4 with an address
 * for each point code. Wireshark reads it without settings, whichever transport really carried the messages. */
#pragma once

#include <ss7lab/stack/mtp.h>

/* Starts a new file, and ends the one before. */
int capture_open(const char *path, struct error *err);
/* Does nothing while no file is open. */
void capture_hop(const struct mtp_point *from, const struct mtp_hop *hop);
/* Fails if any of the file could not be written. Does nothing while no file is open. */
int capture_close(struct error *err);

/* Merges the captures of a lab's processes into one, in causal order. */
int capture_merge(const char *path, const char *const *parts, size_t num_parts, struct error *err);
