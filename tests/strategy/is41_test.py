# SPDX-License-Identifier: GPL-3.0-or-later
"""What each procedure of `is41` costs."""

import tap
from costs import CostCase


class Is41(CostCase):
    def test_two_level(self):
        self.start("--strategy", "is41")
        self.costs("attach a 1", "2A+2H", vlr=1, hlr=1, gtt=1)
        self.costs("move a 2", "4A+4H", vlr=2, hlr=1, gtt=1)
        self.costs("move a 7", "4A+4H", vlr=2, hlr=1, gtt=1)
        for origin in (7, 8, 13):
            self.costs(f"call a {origin}", "4A+4H", vlr=1, hlr=1, gtt=1, transits={"lstp": 4})
        self.costs("detach a", "2A+2H", vlr=1, hlr=1)
        self.costs("call a 1", "2A+2H", outcome="absent", vlr=0, hlr=1)
        self.assert_nothing_left()

    def test_three_level(self):
        self.start("--strategy", "is41", "--topology", "three-level")
        self.costs("attach a 1", "2A+2D+2H", transits={"lstp": 2, "rstp": 2}, vlr=1, hlr=1)
        self.costs("move a 7", "4A+4D+4H", transits={"lstp": 4, "rstp": 4}, vlr=2, hlr=1)
        self.costs("call a 13", "4A+4D+4H", transits={"lstp": 4, "rstp": 4}, vlr=1, hlr=1)

    def test_events_that_need_no_signalling(self):
        self.start("--strategy", "is41", "--set", "msc.areas=2")
        self.costs("move off 3", "")
        self.costs("detach off", "")
        self.costs("call off 1", "2A+2H", outcome="absent")
        self.given("attach a 1")
        self.costs("move a 1", "", vlr=0)
        self.costs("move a 2", "", vlr=1)
        self.costs("call a 9", "4A+4H")
        self.costs("move a 3", "4A+4H")


tap.main()
