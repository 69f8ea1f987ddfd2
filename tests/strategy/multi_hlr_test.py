# SPDX-License-Identifier: GPL-3.0-or-later
"""What each case of Safa, 5.2.2, costs. The tree has five layers and two areas to a VLR. The HLRs of layer 3 serve
the areas 1-8, 9-16, 17-24 and 25-32; the first two meet in layer 4, and so do the last two."""

import tap
from costs import CostCase

IN_HLR = "4layer2+4layer3"


class MultiHlr(CostCase):
    def start_in_layer(self, layer):
        self.start("--strategy", "multi-hlr", "--topology", "tree", "--regions", 8, "--set", "msc.areas=2",
                   "--set", f"multi-hlr.layer={layer}")

    def test_moves(self):
        self.start_in_layer(3)
        self.costs("attach a 1", "2layer2+2layer3+2layer4+2layer5", vlr=1, db3=1, hlr=1)
        self.costs("move a 2", "", vlr=1, db3=0, hlr=0)
        self.costs("move a 3", IN_HLR, scenario="move-intra-hlr", vlr=2, db2=0, db3=1, hlr=0)
        self.costs("move a 9", IN_HLR + "+4layer4", scenario="move-from-home", vlr=2, db3=2, db4=0, hlr=0)
        self.costs("move a 10", "", vlr=1, db3=0)
        self.costs("move a 13", IN_HLR, scenario="move-intra-hlr", vlr=2, db3=1, hlr=0)
        self.costs("move a 17", IN_HLR + "+8layer4+8layer5", scenario="move-visitors", vlr=2, db3=3, hlr=0)
        # The resident HLR is farther off than the one that is left.
        self.costs("move a 25", IN_HLR + "+8layer4+4layer5", scenario="move-visitors", vlr=2, db3=3, hlr=0)
        self.assertEqual(self.lab.counts()["records"], {"vlr": 1, "db3": 2})
        self.costs("move a 5", IN_HLR + "+4layer4+4layer5", scenario="move-to-home", vlr=2, db3=2, hlr=0)
        self.assertEqual(self.lab.counts()["records"], {"vlr": 1, "db3": 1})
        self.given("move a 9")
        self.costs("detach a", "2layer2+2layer3+6layer4+2layer5", db3=2, hlr=1)
        self.assert_nothing_left()

    def test_calls(self):
        self.start_in_layer(3)
        self.given("attach a 1")
        self.costs("call a 2", "", scenario="call-vlr", vlr=1, db3=0, hlr=0)
        self.costs("call a 5", IN_HLR, scenario="call-intra-hlr", vlr=2, db3=1, hlr=0)
        self.costs("call a 9", IN_HLR + "+4layer4", scenario="call-to-home", vlr=2, db3=2, hlr=0)
        self.given("move a 17")
        self.costs("call a 18", "", scenario="call-vlr", vlr=1, db3=0)
        self.costs("call a 19", IN_HLR, scenario="call-intra-hlr", vlr=2, db3=1, hlr=0)
        self.costs("call a 1", IN_HLR + "+4layer4+4layer5", scenario="call-from-home", vlr=2, db3=2, hlr=0)
        self.costs("call a 9", IN_HLR + "+6layer4+4layer5", scenario="call-visitors", vlr=2, db3=3, hlr=0)
        self.given("detach a")
        self.assertEqual(self.lab.event("call a 9"), "absent")

    def test_a_layer_that_the_tree_lacks_means_the_one_below_the_root(self):
        self.start_in_layer(7)
        self.given("attach a 1")
        self.costs("move a 9", IN_HLR + "+4layer4", scenario="move-intra-hlr", db4=1, hlr=0)


tap.main()
