# SPDX-License-Identifier: GPL-3.0-or-later
"""Whole labs, for the scripts that run them on each transport."""

import lab

TRAFFIC = ("--strategy", "is41,ild", "--regions", 2, "--areas", 4, "--subscribers", 30, "--events", 300)


def counts(run):
    return {key: run[key] for key in ("events", "calls", "links", "transits", "db", "cost")}


def check_stp_restart(test, transport):
    before, after = ["attach alice 1", "attach bob 6"], ["move alice 5", "move bob 2", "call alice 3", "call bob 7"]
    events = [*before, "crash lstp1", *after[:2], "crash lstp2", *after[2:]]
    for run in lab.play(events, "--strategy", "ild", "--regions", 2, "--areas", 4, "--transport", transport):
        test.assertEqual((run["transport"], lab.nonzero(run["calls"])), (transport, {"delivered": 2}))
