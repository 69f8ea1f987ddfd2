# SPDX-License-Identifier: GPL-3.0-or-later
"""`ss7lab subscribers`, with CSV. tests/interop/osmo_hlr_test.py imports from osmo-hlr."""

import sqlite3
import unittest
from contextlib import closing

import tap
from lab import Lab, scratch, ss7lab

KI, K, OPC = "0123456789abcdef" * 2, "1a" * 16, "2b" * 16
HEADER = "min,imsi,msisdn,esn,forward_to,bar_incoming,bar_outgoing,algorithm_2g,ki,algorithm_3g,k,op,opc,sqn,ind_bits"
ROWS = [
    f"0000000001,901700000000001,49301,,,no,yes,comp128v1,{KI},,,,,,",
    f"0000000002,001010000000002,049302,8000abcd,4930999,yes,no,,,milenage,{K},,{OPC},64,5",
    "5550000003,,,,,no,no,,,,,,,,",
]
FILE = "\n".join([HEADER, *ROWS]) + "\n"


class Subscribers(unittest.TestCase):
    def setUp(self):
        self.dir = self.enterContext(scratch())

    def load(self, text, status=0, encoding="utf-8"):
        (self.dir / "in.csv").write_bytes(text.encode(encoding))
        done = ss7lab("subscribers", "import", "in.csv", cwd=self.dir, status=status)
        return done.stdout + done.stderr

    def export(self, *options):
        return ss7lab("subscribers", "export", *options, cwd=self.dir).stdout

    def rows(self):
        return self.export("--with-keys").splitlines()[2:]

    def test_an_export_has_what_was_imported_and_imports_again(self):
        self.assertEqual(self.load(FILE), "hlr1.db: 3 subscribers added, 0 updated\n")
        self.assertEqual(self.export("--with-keys"), "# ss7lab subscribers format 1\n" + FILE)
        self.assertEqual(self.load(self.export("--with-keys")), "hlr1.db: 0 subscribers added, 3 updated\n")
        self.assertEqual(self.rows(), ROWS)

    def test_keys_are_exported_only_on_request_and_kept_by_a_file_without_them(self):
        self.load(FILE)
        self.assertEqual(self.export().splitlines()[2:], [",".join(row.split(",")[:7]) for row in ROWS])
        self.load(self.export())
        self.assertEqual(self.rows(), ROWS)
        self.assertEqual((self.dir / "hlr1.db").stat().st_mode & 0o777, 0o600)

    def test_an_old_file_does_not_turn_the_sqn_back(self):
        self.load(FILE)
        self.load(FILE.replace(",64,", ",32,"))
        self.assertEqual(self.rows(), ROWS)

    def test_a_card_vendors_list_as_a_spreadsheet_saves_it(self):
        self.load(f"Batch 7\r\n\r\nICCID;IMSI;Number;Ki;OPc\r\n8988;901700000000001;+49 30-1;{K.upper()};{OPC}\r\n;;;;\r\n"
                  f"8989;'901710000000001;;{K};{OPC}\r\n", encoding="utf-16")
        usim = f"no,no,,,milenage,{K},,{OPC},0,5"
        self.assertEqual(self.rows(), [f"0000000001,901700000000001,49301,,,{usim}", f"0000000002,901710000000001,,,,{usim}"])

    def test_headings_and_numbers_as_people_write_them(self):
        for number in ("4930999.0", '"4,930,999"', "4.930.999", "4\u00a0930\u202f999", "(49) 30/999"):
            self.load(f"IMSI,Forward To,BarIncoming\n901700000000001,{number},TRUE\n")
            self.assertEqual(self.rows(), ["0000000001,901700000000001,,,4930999,yes,no,,,,,,,,"], number)

    def test_a_bad_row_is_named_and_changes_nothing(self):
        self.load(FILE)
        for row, cause in (
            ("9017,,,", "imsi: it must have 6 to 15 digits"),
            ("901700000000005,49.5,,", "msisdn: it must have 1 to 15 digits"),
            ("9.01700E+14,,,", "imsi: a spreadsheet has rounded"),
            ("1010000000005,,,", "dropped leading zeros"),
            ("901700000000001,,,", "an earlier row has the same IMSI"),
            ("901700000000005,049302,,", "belongs to subscriber 0000000002"),
            (f"901700000000005,{KI},,", "msisdn: it must have 1 to 15 digits"),
            (f"901700000000005,,{KI},", "algorithm_2g: the algorithm must be"),
            (f"901700000000005,,,{KI}", "algorithm_2g: the algorithm must be"),
            (f"901700000000005,,xor,{KI[:-1]}", "ki: a key has 32 hexadecimal digits"),
            (f"901700000000005,,xor,{KI}00", "ki: a key has 32 hexadecimal digits"),
            (",4930,,", "needs an IMSI or a MIN"),
        ):
            with self.subTest(row):
                message = self.load(f"imsi,msisdn,algorithm_2g,ki\n901700000000001,1,,\n901700000000004,2,,\n{row}\n", status=2)
                self.assertRegex(message, f"in.csv:4: .*{cause}.*; nothing was imported")
                self.assertNotIn(KI[:10], message)
                self.assertEqual(self.rows(), ROWS)

    def test_a_file_without_a_header_is_refused_without_quoting_it(self):
        message = self.load(f"901700000000001,{KI}\n", status=2)
        self.assertIn("imsi", message)
        self.assertNotIn(KI[:10], message)
        self.assertEqual([path.name for path in self.dir.iterdir()], ["in.csv"])

    def test_newer_and_foreign_files_are_refused(self):
        self.assertIn("newer format", self.load("# ss7lab subscribers format 2\n" + FILE, status=2))
        with closing(sqlite3.connect(self.dir / "other.db")) as db:
            db.execute("CREATE TABLE t (x)")
        self.assertIn("no osmo-hlr database", ss7lab("subscribers", "import", "other.db", cwd=self.dir, status=2).stderr)

    def test_keys_can_be_set_by_vty(self):
        self.load("min,imsi\n0000000001,\n0000000002,\n")
        with Lab("--regions", 1, "--areas", 1, "--subscribers", 1, folder=self.dir) as lab:
            hlr = lab.vty("hlr1")
            hlr.command("enable")
            for command in ("1 update imsi 901700000000001", f"1 update aud2g comp128v2 ki {KI}",
                            f"1 update aud3g milenage k {K} op {OPC}", f"2 update aud2g xor ki {KI}",
                            f"2 update aud3g milenage k {K} opc {OPC}", "2 update aud2g none"):
                self.assertEqual(hlr.command(f"subscriber 000000000{command}"), "")
            self.assertIn("belongs to subscriber 0000000001", hlr.command("subscriber 0000000002 update imsi 901700000000001"))
        self.assertEqual(self.rows()[:2], [f"0000000001,901700000000001,,,,no,no,comp128v2,{KI},milenage,{K},{OPC},,0,5",
                                           f"0000000002,,,,,no,no,,,milenage,{K},,{OPC},0,5"])

    def test_a_lab_serves_them_and_keeps_its_database_to_itself(self):
        self.load(f"imsi,forward_to,algorithm_2g,ki\n001015550000001,4930999,,\n001015550000002,,comp128v1,{KI}\n")
        with Lab("--strategy", "gsm", "--regions", 1, "--areas", 2, "--set", "gsm.authentication=on", folder=self.dir) as lab:
            self.assertEqual([lab.event(event) for event in ("attach a 1", "call a 2", "attach b 1")],
                             ["done", "forwarded", "failed"])
            self.assertIn("locked by another ss7lab program", self.load(FILE, status=1))


tap.main()
