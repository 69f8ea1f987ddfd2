# SPDX-License-Identifier: GPL-3.0-or-later
"""Live daemons are killed with SIGKILL."""

import contextlib
import random
import sqlite3
import unittest

import tap
from lab import Lab, Vty, play, scratch, tshark

SUBSCRIBERS, AREAS, PERIODIC_S = 60, 12, 1000


def load(rng, start_s):
    return [f"{start_s + n / 100} {rng.choice(('move', 'call'))} m{rng.randrange(SUBSCRIBERS)} {rng.randint(1, AREAS)}"
            for n in range(600)]


class Kills(unittest.TestCase):
    def test_the_lab_recovers_after_each_kind_of_daemon_is_killed_under_load(self):
        rng = random.Random(1)
        events = [f"0 attach m{n} {rng.randint(1, AREAS)}" for n in range(SUBSCRIBERS)]
        for index, node in enumerate(("hlr1", "ild2", "msc5", "lstp1")):
            events += load(rng, 10 + 10 * index) + [f"{18 + 10 * index} crash {node}"]
        events += load(rng, 50) + load(rng, PERIODIC_S + 1)
        # Short timers keep the test quick: a request that was in a killed daemon is only given up when one runs out.
        for run in play(events, "--regions", 3, "--areas", 4, "--set", f"restoration.periodic={PERIODIC_S}", "--set",
                        "fault.races=on", "--set", "timers.scale=0.05"):
            self.assertEqual((run["events"]["crash"], run["calls"]["misrouted"]), (4, 0))
            self.assertLess(run["recovery"]["last_loss"], PERIODIC_S)
            self.assertGreater(run["procedures"]["restoration"]["cost"], 0)

    def test_the_radio_side_comes_back_with_its_mobiles_off(self):
        with Lab("--regions", 2, "--areas", 2, "--strategy", "ild") as lab:
            self.assertEqual((lab.event("attach a 1"), lab.event("move a 2")), ("done", "done"))
            lab.crash("ran1")
            self.assertEqual((lab.event("attach a 3"), lab.event("call a 1")), ("done", "delivered"))

    def test_what_a_killed_daemon_counted_and_captured_is_kept(self):
        with scratch() as folder:
            events = ["attach a 1", "move a 3", "crash lstp1", "crash hlr1", "move a 1", "crash msc3", "call a 3"]
            (run,) = play(events, "--strategy", "is41", "--regions", 2, "--areas", 2, "--pcap", folder)
            self.assertEqual(len(tshark(folder / "is41.pcap", "frame.number")), sum(run["links"].values()) - run["links"]["access"])
        self.assertEqual((run["calls"]["delivered"], run["operations"]["regnot"]), (1, 3 * 2))

    def test_100_kills_of_the_hlr_lose_nothing_that_was_acknowledged(self):
        rng = random.Random(2)
        forwarded = {}
        with Lab("--regions", 1, "--areas", 1, "--subscribers", 1) as lab:
            self.assertEqual(lab.event("attach a 1"), "done")
            for kill in range(100):
                with contextlib.closing(Vty(lab.daemons["hlr1"]["address"], lab.daemons["hlr1"]["vty_port"])) as hlr:
                    hlr.command("enable")
                    for number in range(rng.randint(1, 3)):
                        subscriber = 1000000000 + 10 * kill + number
                        self.assertEqual(hlr.command(f"subscriber {subscriber} create"), "")
                        self.assertEqual(hlr.command(f"subscriber {subscriber} update forward {kill}"), "")
                        forwarded[subscriber] = str(kill)
                    self.assertEqual(lab.event(f"dial a *729{kill}"), "done")
                    forwarded[5550000001] = f"9{kill}"
                    # The kill falls among these, which nobody has acknowledged.
                    hlr.socket.sendall("".join(f"subscriber {2000000000 + 100 * kill + n} create\r" for n in range(20)).encode())
                    for _ in range(rng.randint(0, 3)):
                        hlr.expect("create")
                    lab.crash("hlr1")
                with contextlib.closing(sqlite3.connect(lab.dir / "hlr1.db")) as db:
                    stored = dict(db.execute("SELECT min, forward_to FROM subscriber WHERE forward_to NOT NULL"))
                self.assertEqual(stored, forwarded)


tap.main()
