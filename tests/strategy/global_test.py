# SPDX-License-Identifier: GPL-3.0-or-later
"""What each procedure of `global` costs: Safa, figures 4.2 to 4.7."""

import tap
from costs import CostCase
from lab import nonzero


class Global(CostCase):
    def start_with(self, *settings):
        self.start("--strategy", "global", "--topology", "three-level", *(f"--set=global.{s}" for s in settings))
        self.costs("attach a 1", "2A+2D+2H", vlr=1, ild=0, hlr=1)

    def test_calls(self):
        self.start_with()
        for caller in (5, 6, 2, 3):
            self.costs(f"call a {caller}", "4A+4D+4H", scenario="call-3", transits={"lstp": 4, "rstp": 4}, ild=1, hlr=1)
        self.costs("call a 7", "4A+4D", scenario="call-1", transits={"lstp": 4, "rstp": 2}, vlr=1, ild=1, hlr=0)
        counts = self.costs("call a 4", "4A", transits={"lstp": 2}, vlr=1, ild=1, hlr=0)
        self.assertEqual(nonzero(counts["scenarios"]), {"call-1": 1, "hit-in-region": 1})

        self.costs("move a 2", "4A", scenario="move-anchor", transits={"lstp": 2}, ild=0)
        self.costs("move a 3", "8A", scenario="move-local", transits={"lstp": 4}, ild=0)
        self.costs("call a 7", "6A+4D", scenario="call-2", transits={"lstp": 5, "rstp": 2}, pointer=1, hlr=0)
        self.costs("call a 4", "6A", transits={"lstp": 3}, pointer=1, hlr=0)
        self.costs("call a 9", "6A+4D+4H", scenario="call-4", transits={"lstp": 5, "rstp": 4}, pointer=1, hlr=1)

    def test_each_table_follows_the_anchor(self):
        self.start_with("threshold=1")
        self.costs("move a 2", "4A")
        self.costs("move a 5", "8A+4D+4H", scenario="move-region", ild=0)
        self.given("call a 9", "call a 13")
        counts = self.costs("move a 1", "8A+12D+4H", transits={"lstp": 10, "rstp": 8}, ild=2, hlr=1)
        self.assertEqual(nonzero(counts["scenarios"]), {"move-region-anchor": 1, "remote-update": 2})
        self.costs("call a 13", "4A+4D", scenario="call-1")
        # One of the two tables is now the mobile's own region's.
        self.costs("move a 9", "8A+8D+4H", ild=2)
        self.costs("call a 10", "4A")
        self.costs("detach a", "2A+6D+6H", ild=2)
        self.assert_nothing_left()
        self.costs("call a 13", "2A+2D+2H", outcome="absent")

    def test_an_entry_that_stops_paying_is_dropped(self):
        self.start_with("threshold=1", "idle=2")
        self.given("call a 13")
        self.costs("move a 5", "6A+8D+4H")
        self.costs("move a 9", "6A+10D+6H")
        self.costs("move a 1", "4A+4D+4H")
        self.costs("call a 13", "4A+4D+4H", scenario="call-3")

    def test_the_table_is_bounded(self):
        self.start_with("threshold=1", "limit=2")
        for name in "abcde":
            self.given(f"attach {name} 1", f"call {name} 5")
        self.assertEqual(self.lab.counts()["records"]["location"], 2)
        for name in "abcde":
            self.given(f"move {name} 9", f"call {name} 5", f"detach {name}")
        self.assert_nothing_left()


tap.main()
