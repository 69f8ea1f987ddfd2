# SPDX-License-Identifier: GPL-3.0-or-later
"""What each procedure of `memory` costs: Safa, figures 3.2, 3.5 and 4.3."""

import tap
from costs import CostCase


class Memory(CostCase):
    def setUp(self):
        self.start("--strategy", "memory", "--topology", "three-level")
        self.costs("attach a 1", "2A+2D+2H", transits={"lstp": 2, "rstp": 2}, vlr=1, hlr=1)

    def test_moves(self):
        self.costs("move a 2", "4A", scenario="move-anchor", transits={"lstp": 2}, vlr=2, pointer=1, hlr=0)
        self.costs("move a 3", "8A", scenario="move-local", transits={"lstp": 4}, vlr=2, pointer=1, hlr=0)
        self.costs("move a 1", "4A", scenario="move-anchor", transits={"lstp": 2}, vlr=2, pointer=1, hlr=0)
        self.costs("move a 5", "4A+4D+4H", scenario="move-region-anchor", transits={"lstp": 4, "rstp": 4}, vlr=2, hlr=1)
        self.given("move a 6")
        self.costs("move a 9", "8A+4D+4H", scenario="move-region", transits={"lstp": 6, "rstp": 4}, vlr=2, pointer=1)
        self.given("move a 10")
        self.costs("detach a", "8A+4D+4H", hlr=1)
        self.assert_nothing_left()

    def test_a_call_follows_one_pointer_at_most(self):
        self.costs("call a 5", "4A+4D+4H", transits={"lstp": 4, "rstp": 4}, vlr=1, pointer=0, hlr=1)
        self.given("move a 2", "move a 3", "move a 4")
        for caller in (5, 2):
            self.costs(f"call a {caller}", "6A+4D+4H", transits={"lstp": 5, "rstp": 4}, vlr=1, pointer=1, hlr=1)


tap.main()
