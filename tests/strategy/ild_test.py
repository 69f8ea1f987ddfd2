# SPDX-License-Identifier: GPL-3.0-or-later
"""What each procedure of `ild` costs: Abondo and Pierre, figures 4 to 11."""

import tap
from costs import CostCase


class Ild(CostCase):
    def test_moves(self):
        self.start("--strategy", "ild")
        self.costs("attach a 1", "2A+2H", vlr=1, ild=1, hlr=1)
        self.costs("move a 2", "4A", scenario="move-anchor", vlr=2, pointer=1, ild=0, hlr=0)
        self.costs("move a 3", "8A", scenario="move-local", vlr=2, pointer=1, ild=0, hlr=0)
        self.costs("move a 1", "4A", scenario="move-anchor", vlr=2, pointer=1, ild=0, hlr=0)
        self.costs("move a 5", "4A+2B+2H", scenario="move-region-anchor", vlr=2, pointer=0, ild=2, hlr=1)
        self.given("move a 6")
        self.costs("move a 9", "8A+2B+2H", scenario="move-region", vlr=2, pointer=1, ild=2, hlr=1)
        self.costs("detach a", "2A+2H", hlr=1)
        self.assert_nothing_left()

    def six_scenarios(self, kind, ilds_by_pointer):
        self.start("--strategy", "ild", "--set", f"ild.pointer={kind}")
        self.given("attach a 1")
        self.costs("call a 3", "4A", scenario="call-1", vlr=1, pointer=0, ild=1, hlr=0)
        self.costs("call a 5", "4A+B+2H", scenario="call-5", vlr=1, ild=2, hlr=1)
        self.costs("call a 6", "4A+B+2H", scenario="call-5", hlr=1)
        self.costs("call a 5", "4A+2B", scenario="call-3", vlr=1, ild=ilds_by_pointer, hlr=0)
        self.given("move a 2")
        self.costs("call a 3", "6A", scenario="call-2", vlr=1, pointer=1, ild=1, hlr=0)
        self.costs("call a 5", "6A+2B", scenario="call-4", vlr=1, pointer=1, ild=ilds_by_pointer, hlr=0)
        self.costs("call a 9", "6A+B+2H", scenario="call-6", vlr=1, pointer=1, hlr=1)
        # The pointer follows the mobile to its next region.
        self.costs("move a 13", "8A+4B+2H")
        self.costs("call a 5", "4A+2B", scenario="call-3")

    def test_calls_with_indirect_pointers(self):
        self.six_scenarios("indirect", 2)

    def test_calls_with_direct_pointers(self):
        self.six_scenarios("direct", 1)

    def test_calls_without_pointers(self):
        self.start("--strategy", "ild", "--set", "ild.pointer=none")
        self.given("attach a 1", "call a 5", "call a 5")
        self.costs("call a 5", "4A+B+2H")
        self.costs("move a 9", "4A+2B+2H")

    def test_each_pointer_in_a_third_region_is_updated(self):
        self.start("--strategy", "ild", "--set", "ild.pointer-threshold=1")
        self.given("attach a 1", "call a 5", "call a 9")
        self.costs("move a 13", "4A+6B+2H", ild=4)
        self.costs("move a 5", "4A+4B+2H", ild=3)
        self.given("move a 6")
        self.costs("detach a", "4A+2B+2H")
        self.assert_nothing_left()
        self.costs("call a 9", "2A+2H", outcome="absent")

    def test_a_pointer_that_stops_paying_is_dropped(self):
        self.start("--strategy", "ild", "--set", "ild.pointer-threshold=1", "--set", "ild.pointer-idle=2")
        self.given("attach a 1", "call a 13")
        self.costs("move a 5", "4A+4B+2H")
        self.costs("move a 9", "4A+4B+2H")
        self.costs("move a 1", "4A+2B+2H")
        self.costs("call a 13", "4A+B+2H")

    def test_the_pointer_table_is_bounded(self):
        self.start("--strategy", "ild", "--set", "ild.pointer-threshold=1", "--set", "ild.pointer-limit=2")
        for name in "abcde":
            self.given(f"attach {name} 1", f"call {name} 5")
        self.assertEqual(self.lab.counts()["records"]["remote-pointer"], 2)
        for name in "abcde":
            self.given(f"move {name} 9", f"call {name} 5")


tap.main()
