# SPDX-License-Identifier: GPL-3.0-or-later
"""The tree, and what each procedure of `distributed` costs on it: Safa, eqs. 5.3, 5.4, 5.6 and 5.7."""

import tap
from costs import CostCase
from lab import compare, nonzero, ss7lab


def up_to(layer, times=4):
    return "+".join(f"{times}layer{i}" for i in range(2, layer + 1))


class Distributed(CostCase):
    """Five regions make five layers, and the last region is alone in its half."""

    def start_tree(self, strategy):
        self.start("--strategy", strategy, "--topology", "tree", "--regions", 5, "--set", "msc.areas=2")

    def test_each_procedure_turns_at_the_lowest_common_node(self):
        self.start_tree("distributed")
        self.costs("attach a 1", up_to(5, 2), vlr=1, db2=1, db3=1, db4=1, hlr=1)
        self.costs("move a 2", "", vlr=1, db2=0)
        self.costs("call a 1", "", scenario="call-vlr", vlr=1, db2=0)
        for area, layer, name, databases in (
            (3, 2, "layer2", {"db2": 1, "db3": 0, "db4": 0, "hlr": 0}),
            (5, 3, "layer3", {"db2": 2, "db3": 1, "db4": 0, "hlr": 0}),
            (9, 4, "layer4", {"db2": 2, "db3": 2, "db4": 1, "hlr": 0}),
            (17, 5, "hlr", {"db2": 2, "db3": 2, "db4": 2, "hlr": 1}),
        ):
            self.costs(f"move a {area}", up_to(layer), scenario=f"move-{name}", vlr=2, **databases)
            self.costs("call a 1", up_to(layer), scenario=f"call-{name}", vlr=2, **databases)
            self.assertEqual(self.lab.counts()["records"], {"vlr": 1, "db2": 1, "db3": 1, "db4": 1})
        self.costs("detach a", up_to(5, 2), hlr=1)
        self.assert_nothing_left()
        self.costs("call a 1", up_to(5, 2), outcome="absent")

    def test_the_baseline_goes_to_the_root(self):
        self.start_tree("is41")
        self.given("attach a 1")
        self.costs("move a 2", "", vlr=1, hlr=0)
        self.costs("move a 3", up_to(5), vlr=2, hlr=1)
        self.costs("call a 4", up_to(5), vlr=1, hlr=1)

    def test_eight_layers_are_the_most(self):
        args = ("--clock", "virtual", "--topology", "tree", "--areas", 1, "--subscribers", 20, "--events", 500)
        for run in compare(*args, "--regions", 64, "--strategy", "distributed,multi-hlr,ild")["runs"]:
            self.assertIn("layer8", nonzero(run["links"]))
            self.assertEqual((run["calls"]["failed"], run["failed_updates"]), (0, 0))
        self.assertIn("has 9 layers, and 8 is the most", ss7lab("compare", *args, "--regions", 65, status=2).stderr)


tap.main()
