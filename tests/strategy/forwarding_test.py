# SPDX-License-Identifier: GPL-3.0-or-later
"""What each procedure of `forwarding` costs: Safa, 3.6."""

import tap
from costs import CostCase
from lab import nonzero


class Forwarding(CostCase):
    def start_with_chain(self, length):
        self.start("--strategy", "forwarding", "--topology", "three-level", "--set", f"forwarding.chain={length}")
        self.costs("attach a 1", "2A+2D+2H", vlr=1, hlr=1)

    def test_every_third_move_goes_to_the_hlr(self):
        self.start_with_chain(3)
        self.costs("move a 2", "4A", scenario="move-pointer", transits={"lstp": 2}, vlr=2, pointer=1, hlr=0)
        self.costs("move a 3", "4A", scenario="move-pointer", hlr=0)
        counts = self.costs("move a 4", "12A+4D+4H", transits={"lstp": 8, "rstp": 4}, vlr=2, pointer=2, hlr=1)
        self.assertEqual(nonzero(counts["scenarios"]), {"move-hlr": 1, "pointer-deleted": 2})
        self.assertEqual(self.lab.counts()["records"], {"vlr": 1})
        self.costs("move a 5", "4A+4D", scenario="move-pointer-far", transits={"lstp": 4, "rstp": 2}, hlr=0)
        self.costs("detach a", "8A+8D+4H")
        self.assert_nothing_left()

    def test_a_call_ends_the_chain(self):
        self.start_with_chain(3)
        self.given("move a 2", "move a 3")
        counts = self.costs("call a 9", "8A+4D+4H", transits={"lstp": 6, "rstp": 4}, vlr=1, pointer=2, hlr=1)
        self.assertEqual(nonzero(counts["scenarios"]), {"call-hlr": 1, "pointer-followed": 2})
        self.assertEqual(self.lab.counts()["records"], {"vlr": 1})
        self.costs("call a 9", "4A+4D+4H", scenario="call-hlr", pointer=0)
        self.costs("move a 4", "4A", scenario="move-pointer")
        self.costs("move a 5", "4A+4D", scenario="move-pointer-far")
        self.costs("call a 9", "8A+6D+4H", pointer=2)

    def test_a_move_back_shortens_the_chain(self):
        self.start_with_chain(9)
        self.given("move a 2", "move a 3", "move a 4")
        self.costs("move a 2", "8A", hlr=0)
        self.assertEqual(self.lab.counts()["records"], {"vlr": 2})
        self.costs("call a 9", "6A+4D+4H", pointer=1)

    def test_a_pointer_of_an_earlier_chain_is_not_trusted(self):
        self.start_with_chain(9)
        self.given("move a 5", "move a 9")
        # The anchor loses its pointer, so nothing cancels the one at msc5.
        self.lab.crash("region1")
        self.given("detach a", "attach a 1")
        self.assertEqual(nonzero(self.lab.measure("move a 5")["scenarios"]), {"move-hlr": 1, "pointer-deleted-far": 1})
        self.given("call a 13")

    def test_a_chain_of_one_is_the_baseline(self):
        self.start_with_chain(1)
        self.costs("move a 2", "4A+4D+4H", scenario="move-hlr", vlr=2, pointer=0, hlr=1)


tap.main()
