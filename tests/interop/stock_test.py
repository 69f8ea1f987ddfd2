# SPDX-License-Identifier: GPL-3.0-or-later
"""The stock Osmocom programs as peers, with the configs of the interop guide."""

import unittest

import lab
import uml
from programs import Program, example


class Stock(unittest.TestCase):
    def start(self, name):
        return Program(self, name, example(f"{name}.cfg")).start()

    def test_osmo_bsc_and_osmo_msc_reset_through_our_stp(self):
        stp, msc, bsc = (self.start(name) for name in ("ss7lab-stp", "osmo-msc", "osmo-bsc"))
        for peer in (msc, bsc):
            peer.wait_for("show cs7 instance 0 asp", "ASP_ACTIVE")
        lab.until(lambda: "RESET ACK from MSC" in bsc.log(), "the BSSMAP RESET ACK")
        self.assertEqual(stp.vty.command("show links").count(": active, sctp"), 2)
        self.assertGreaterEqual(stp.get("node.stp1.report")["procedures"]["other"]["transits"]["lstp"], 2)

    def test_our_hlr_registers_with_osmo_stp_and_again_after_its_restart(self):
        stp, hlr = self.start("osmo-stp"), self.start("ss7lab-hlr")
        stp.wait_for("show cs7 instance 0 as all", r"AS_ACTIVE +\d+ +0\.0\.1")
        hlr.wait_for("show links", "to-stp: active")
        stp.kill()
        hlr.wait_for("show links", "to-stp: down")
        stp.start()
        hlr.wait_for("show links", "to-stp: active")


uml.main()
