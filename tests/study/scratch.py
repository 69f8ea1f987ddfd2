# SPDX-License-Identifier: GPL-3.0-or-later
"""A test case that runs ss7lab in a folder of its own."""

import csv
import json
import pathlib
import subprocess
import tempfile
import unittest

SMALL = ["--regions", "3", "--areas", "4", "--subscribers", "20", "--events", "200"]


class Scratch(unittest.TestCase):
    def setUp(self):
        self.dir = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))

    def ss7lab(self, *args, status=0, stdin=None):
        done = subprocess.run(
            ["ss7lab", *args], cwd=self.dir, input=stdin, capture_output=True, text=True, timeout=300, check=False
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def refused(self, cause, *args):
        self.assertIn(cause, self.ss7lab(*args, status=2).stderr)

    def compare(self, *args):
        return json.loads(self.ss7lab("compare", "--clock", "virtual", "--json", *args).stdout)

    def rows(self, folder="sweep"):
        with open(self.dir / folder / "sweep.csv", newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))
