# SPDX-License-Identifier: GPL-3.0-or-later
"""Databases that cannot be used get a clear message, and are not harmed."""

import resource
import sqlite3
import subprocess
import unittest
from contextlib import closing

import tap
from lab import TIMEOUT_S, Lab


class Storage(unittest.TestCase):
    def setUp(self):
        self.lab = self.enterContext(Lab("--regions", 1, "--areas", 2, "--subscribers", 3000))
        self.assertEqual(self.lab.event("attach a 1"), "done")

    def each_database(self):
        """Stops each daemon that has one, which leaves it as a single file."""
        for name in ("hlr1", "region1"):
            self.lab.kill(name, graceful=True)
            yield name, self.lab.dir / f"{name}.db"

    def assert_refused(self, name, path, *words):
        before = path.read_bytes()
        done = subprocess.run([f"ss7lab-{self.lab.daemons[name]['kind']}", "-c", f"{name}.cfg"], cwd=self.lab.dir,
                              capture_output=True, text=True, timeout=TIMEOUT_S, check=False)
        self.assertEqual(done.returncode, 1, done.stderr)
        for word in (path.name, *words):
            self.assertIn(word, done.stderr)
        self.assertEqual(path.read_bytes(), before)

    def test_newer(self):
        for name, path in self.each_database():
            with closing(sqlite3.connect(path)) as db:
                db.execute("PRAGMA user_version = 99")
            self.assert_refused(name, path, "version 99", "newer ss7lab")

    def test_corrupt(self):
        for name, path in self.each_database():
            whole = path.read_bytes()
            path.write_bytes(whole[:4096] + b"\xa5" * 4096 + whole[8192:])
            self.assert_refused(name, path, "restore it from a backup")
            path.write_text("no database at all\n" * 100)
            self.assert_refused(name, path, "not a database")

    def test_another_programs(self):
        for name, path in self.each_database():
            path.unlink()
            with closing(sqlite3.connect(path)) as db:
                db.execute("CREATE TABLE subscriber (imsi)")
            self.assert_refused(name, path, "no ss7lab")

    def test_locked(self):
        for name, path in self.each_database():
            with closing(sqlite3.connect(path)) as db:
                db.execute("BEGIN IMMEDIATE")
                with subprocess.Popen([f"ss7lab-{self.lab.daemons[name]['kind']}", "-c", f"{name}.cfg"], cwd=self.lab.dir,
                                      stderr=subprocess.PIPE, text=True) as daemon:
                    self.assertRegex(daemon.communicate(timeout=TIMEOUT_S)[1], f"{path.name}: database is locked")
            self.lab.restart(name)
        self.assertEqual(self.lab.event("call a 2"), "delivered")

    def test_a_second_hlr_on_the_same_file(self):
        config = (self.lab.dir / "hlr1.cfg").read_text()
        (self.lab.dir / "twin.cfg").write_text(config.replace(self.lab.daemons["hlr1"]["address"],
                                                              self.lab.daemons["ran1"]["address"]))
        self.lab.daemons["twin"] = {"kind": "hlr"}
        self.assert_refused("twin", self.lab.dir / "hlr1.db", "locked by another ss7lab")

    def test_a_full_disk(self):
        """A limit on the size of files stands in for it, since a test cannot mount anything."""
        pid, unlimited = self.lab.daemons["hlr1"]["pid"], resource.RLIM_INFINITY
        hlr = self.lab.vty("hlr1")
        hlr.command("enable")
        hlr.command("configure terminal")
        hlr.command("hlr hlr1")
        hlr.command("location-durability strict")
        hlr.command("end")

        resource.prlimit(pid, resource.RLIMIT_FSIZE, (8192, unlimited))
        self.assertRegex(hlr.command("subscriber 1234567890 create"), r"hlr1.db: disk I/O error")
        self.assertIn("does not exist", hlr.command("show subscriber 1234567890"))
        self.assertEqual((self.lab.event("dial a *35"), self.lab.event("attach b 1")), ("failed", "failed"))
        self.assertEqual(self.lab.event("call a 2"), "delivered")
        self.assertIn("cannot store", (self.lab.dir / "hlr1.log").read_text())

        resource.prlimit(pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
        self.assertEqual(hlr.command("subscriber 1234567890 create"), "")
        self.assertEqual(self.lab.event("attach b 1"), "done")
        self.lab.crash("hlr1")
        self.assertEqual(self.lab.vty("hlr1").command("show subscribers"), "3001 subscribers, 2 attached")


tap.main()
