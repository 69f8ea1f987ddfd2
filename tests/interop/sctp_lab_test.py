# SPDX-License-Identifier: GPL-3.0-or-later
"""Whole labs over real SCTP, with our STP and with the stock one."""

import unittest

import lab
import labs
import uml


class SctpLab(unittest.TestCase):
    def test_auto_takes_sctp_and_the_counts_are_those_of_tcp(self):
        sctp, tcp = (lab.compare(*labs.TRAFFIC, "--transport", name)["runs"] for name in ("auto", "tcp"))
        self.assertEqual([run["transport"] for run in sctp + tcp], ["sctp", "sctp", "tcp", "tcp"])
        self.assertEqual([*map(labs.counts, sctp)], [*map(labs.counts, tcp)])

    def test_every_call_is_delivered_behind_osmo_stp(self):
        for run in lab.compare(*labs.TRAFFIC, "--stp", "osmo-stp")["runs"]:
            self.assertEqual(lab.nonzero(run["calls"]), {"delivered": run["events"]["call"]})
            self.assertEqual((run["stp"], run["stps_counted"], run["transits"]), ("osmo-stp", False, {"lstp": 0}))

    def test_nodes_come_back_after_an_stp_restart(self):
        labs.check_stp_restart(self, "sctp")


uml.main()
