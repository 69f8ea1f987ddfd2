# SPDX-License-Identifier: GPL-3.0-or-later
"""What each procedure of `gsm` costs, and what tshark makes of its messages."""

import unittest

import tap
from costs import CostCase
from lab import compare, scratch, ss7lab, trace_text, tshark

IMSI, MSISDN = "001015550000001", "5550000001"
RESET_CONTEXT = "0.4.0.0.1.0.10.2"


class Costs(CostCase):
    def test_two_level(self):
        self.start("--strategy", "gsm")
        self.costs("attach a 1", "4A+4H", vlr=1, hlr=1, gtt=1)
        self.costs("move a 2", "6A+6H", vlr=2, hlr=1, gtt=1)
        self.costs("move a 7", "6A+6H", vlr=2, hlr=1, gtt=1)
        for origin in (7, 8, 13):
            self.costs(f"call a {origin}", "4A+4H", vlr=1, hlr=1, gtt=1, transits={"lstp": 4})
        self.costs("dial a *35", "4A+4H", vlr=1, hlr=1)
        self.costs("call a 1", "2A+2H", outcome="barred", vlr=0, hlr=1)
        self.given("dial a *36")
        self.costs("detach a", "2A+2H", vlr=1, hlr=1)
        self.costs("call a 1", "2A+2H", outcome="absent", vlr=0, hlr=1)
        self.assert_nothing_left()

    def test_three_level(self):
        self.start("--strategy", "gsm", "--topology", "three-level")
        self.costs("attach a 1", "4A+4D+4H", transits={"lstp": 4, "rstp": 4}, vlr=1, hlr=1)
        self.costs("move a 7", "6A+6D+6H", transits={"lstp": 6, "rstp": 6}, vlr=2, hlr=1)
        self.costs("call a 13", "4A+4D+4H", transits={"lstp": 4, "rstp": 4}, vlr=1, hlr=1)

    def test_authentication(self):
        self.start("--strategy", "gsm", "--set", "gsm.authentication=on")
        self.costs("attach a 1", "6A+6H", vlr=1, hlr=2)
        self.costs("move a 2", "8A+8H", vlr=2, hlr=2)
        hlr = self.lab.vty("hlr1")
        hlr.command("enable")
        self.assertEqual(hlr.command(f"subscriber {MSISDN} update aud2g comp128v1 ki {'ab' * 16}"), "")
        self.costs("move a 3", "2A+2H", outcome="failed", hlr=1)

    def test_the_previous_vlr_is_asked_about_a_tmsi(self):
        self.start("--strategy", "gsm", "--set", "gsm.tmsi=on")
        self.costs("attach a 1", "4A+4H")
        self.assertEqual(self.costs("move a 2", "10A+6H", vlr=3)["scenarios"]["tmsi-known"], 1)
        self.costs("move a 7", "10A+2B+6H", vlr=3)
        self.given("detach a")
        self.assert_nothing_left()


class Capture(unittest.TestCase):
    FIELDS = ("m3ua.protocol_data_opc", "m3ua.protocol_data_dpc", "_ws.col.Info", "e212.imsi", "e164.msisdn",
              "sccp.called.np", "sccp.called.digits", "tcap.application_context_name", "frame.protocols", "_ws.expert")

    def capture(self, events, *settings, clock="live"):
        """Each message as its sender put it on the first link. One STP serves all, and tshark objects to nothing."""
        folder = self.enterContext(scratch())
        (folder / "trace.csv").write_text(trace_text(events))
        (run,) = compare("--strategy", "gsm", "--regions", 1, "--areas", 3, "--trace", folder / "trace.csv",
                         "--clock", clock, "--pcap", folder, *(f"--set={setting}" for setting in settings))["runs"]
        self.file = folder / "gsm.pcap"
        rows = tshark(self.file, "ip.src", *self.FIELDS, where="m3ua.message_class == 1")
        self.assertEqual(len(rows), run["links"]["msc-lstp"] + run["links"]["lstp-hlr"])
        for row in (dict(zip(self.FIELDS, row[1:])) for row in rows):
            # A reset has no result, so the End that closes it has no component.
            closes_reset = row["tcap.application_context_name"] == RESET_CONTEXT and row["_ws.col.Info"].startswith("End")
            self.assertEqual((row["frame.protocols"].rpartition(":")[2], row["_ws.expert"]),
                             ("tcap" if closes_reset else "gsm_map", ""), row)
        stp = rows[1][0]
        return [dict(zip(self.FIELDS, row[1:])) for row in rows if row[0] != stp]

    def test_the_order_is_that_of_scourias(self):
        sent = self.capture(["attach a 1", "move a 2", "call a 3"])
        names = {"1": "hlr", "1001": "old", "1002": "new", "1003": "gateway"}
        self.assertEqual([f"{names[m['m3ua.protocol_data_opc']]} {m['_ws.col.Info'].strip()}" for m in sent[4:]], [
            # Figure 2.2, steps 11 to 14
            "new invoke updateLocation",
            "hlr invoke cancelLocation",
            "old returnResultLast cancelLocation",
            "hlr invoke insertSubscriberData",
            "new returnResultLast",
            "hlr returnResultLast updateLocation",
            # Figure 2.3, steps 2 to 5
            "gateway invoke sendRoutingInfo",
            "hlr invoke provideRoamingNumber",
            "new returnResultLast provideRoamingNumber",
            "hlr returnResultLast sendRoutingInfo",
        ])
        update, routing, roaming_number = sent[4], sent[10], sent[13]
        self.assertEqual((update["e212.imsi"], update["tcap.application_context_name"]), (IMSI, "0.4.0.0.1.0.1.3"))
        # A title of E.214 for an IMSI, and of E.164 for an MSISDN
        self.assertEqual([(m["sccp.called.np"], m["sccp.called.digits"]) for m in (update, routing)],
                         [("0x07", "55" + MSISDN), ("0x01", MSISDN)])
        self.assertEqual(roaming_number["e164.msisdn"], "9000020000")

    def test_every_operation_in_both_versions(self):
        events = ["0 attach a 1", "move a 2", "100 crash msc1", "call a 3", "crash hlr1", "call a 3", "detach a", "call a 3"]
        operations = {"updateLocation", "insertSubscriberData", "cancelLocation", "sendIdentification", "sendAuthenticationInfo",
                      "sendRoutingInfo", "provideRoamingNumber", "purgeMS", "reset", "restoreData"}
        for version in (3, 2):
            with self.subTest(version=version):
                sent = self.capture(events, "gsm.authentication=on", "gsm.tmsi=on", f"gsm.version={version}", clock="virtual")
                self.assertEqual({m["_ws.col.Info"].split()[1] for m in sent if m["_ws.col.Info"].startswith("invoke")}, operations)
                self.assertEqual(max(m["tcap.application_context_name"][-1:] for m in sent), str(version))
                decoded = ss7lab("decode", self.file).stdout
                self.assertEqual({name for name in operations if name in decoded}, operations)
                self.assertIn("absentSubscriber", decoded)


tap.main()
