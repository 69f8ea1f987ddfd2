# SPDX-License-Identifier: GPL-3.0-or-later
"""An exported lab on three network namespaces counts what it counts on loopback."""

import contextlib
import functools
import json
import struct
import subprocess
import unittest

import tap
from hosts import Hosts, isolate
from lab import Ctrl, Vty, compare, scratch, ss7lab, trace_text, until

ISOLATED = isolate()
LAB = tap.SRCDIR / "doc/examples/three-hosts.lab"


def counts(result):
    return [{key: value for key, value in run.items() if key not in ("seconds", "latency")} for run in result["runs"]]


@functools.cache
def on_loopback(*options):
    return counts(compare(*options, "--transport", "tcp"))


class OnHosts(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        if not ISOLATED:
            raise unittest.SkipTest("NO LAB WAS RUN ACROSS HOSTS: this needs ip, and root or user namespaces")
        cls.folder = cls.enterClassContext(scratch())
        cls.lab = ("-c", LAB, *cls.more_options())
        cls.daemons = json.loads(ss7lab("export", *cls.lab, "--json", "--dir", cls.folder / "out").stdout)["daemons"]
        cls.hosts = cls.enterClassContext(Hosts(cls.folder / "out", cls.daemons))
        cls.hosts.boot()
        for host in cls.hosts.addresses:
            cls.await_listeners(host)

    @classmethod
    def more_options(cls):
        return ()

    @classmethod
    def await_listeners(cls, host):
        wanted = {f"{d['address']}:{d['ctrl_port']}" for d in cls.daemons if d["host"] == host}
        until(lambda: wanted <= cls.hosts.listeners(host), f"the daemons of {host}")

    def assert_as_on_loopback(self, *options):
        remote = counts(compare(*self.lab, "--remote", *options))
        self.assertEqual(remote, on_loopback(*self.lab, *options))
        for run in remote:
            self.assertGreater(run["calls"]["delivered"], 0)
        return remote

    def assert_refused(self, cause, *options):
        done = ss7lab("compare", *self.lab, "--remote", *options, status=1)
        self.assertRegex(done.stderr, cause)
        self.assertEqual(done.stdout, "")


class Example(OnHosts):
    maxDiff = None
    SMALL = ("--strategy", "ild", "--subscribers", 20, "--events", 200)

    def ctrl(self, name):
        daemon = next(d for d in self.daemons if (d["strategy"], d["name"]) == ("ild", name))
        return contextlib.closing(Ctrl(daemon["address"], daemon["ctrl_port"]))

    def has_radio(self):
        with contextlib.suppress(OSError, struct.error), self.ctrl("region1") as ctrl:
            return ctrl.get("ready")

    @contextlib.contextmanager
    def slow_run(self):
        command = ["ss7lab", "compare", *map(str, self.lab + self.SMALL), "--remote", "--speed", "0.001"]
        with scratch() as folder, subprocess.Popen([*command, "--dir", folder], stderr=subprocess.PIPE, text=True) as run:
            try:
                until(self.has_radio, "the run")
                yield run
            finally:
                run.kill()

    def test_runs_in_a_row(self):
        first = self.assert_as_on_loopback()
        self.assertEqual([run["strategy"] for run in first], ["is41", "ild"])
        self.assertNotEqual(self.assert_as_on_loopback(*self.SMALL), first[1:])

    def test_crashes(self):
        trace = self.folder / "crashes.csv"
        trace.write_text(trace_text(["attach a 1", "crash msc1", "move a 16", "crash lstp4", "call a 2"]))
        (run,) = self.assert_as_on_loopback("--strategy", "is41", "--trace", trace)
        self.assertEqual(run["events"]["crash"], 2)

    def test_only_links_and_ctrl_leave_loopback(self):
        for host, address in self.hosts.addresses.items():
            here = [d for d in self.daemons if d["host"] == host]
            expected = {f"127.0.0.1:{d['vty_port']}" for d in here} | {f"{address}:{d['ctrl_port']}" for d in here}
            expected |= {f"{address}:{d['link_port']}" for d in here if d["name"].startswith(("lstp", "region"))}
            until(lambda: self.hosts.listeners(host) == expected, f"{host} to listen on just {expected}")

    def test_a_lab_that_does_not_fit_is_refused(self):
        self.assert_refused("exported with other options", "--areas", 5)
        self.assert_refused("exported with other options", "--set", "ild.pointer=direct")
        self.assert_refused("export again with --subscribers 201", "--subscribers", 201)

    def test_ctrl_must_be_exposed(self):
        closed = self.folder / "closed.lab"
        closed.write_text(LAB.read_text().replace("expose ctrl", ""))
        self.assertIn("add 'expose ctrl'", ss7lab("compare", "-c", closed, "--remote", status=2).stderr)

    def test_a_second_run_must_wait_and_a_killed_one_leaves_nothing(self):
        with self.slow_run() as run:
            self.assert_refused("another 'ss7lab compare' is using it", *self.SMALL)
            with self.ctrl("hlr1") as ctrl, self.assertRaisesRegex(ValueError, "not claimed"):
                ctrl.set("wipe", 1)
            self.assertIsNone(run.poll())
        self.assert_as_on_loopback(*self.SMALL)

    def test_a_daemon_that_dies_fails_the_run(self):
        unit = "ss7lab-ild-ild3.service"
        with self.slow_run() as run:
            self.hosts.units[unit].kill()
            self.assertRegex(run.communicate(timeout=100)[1], "daemon ild3 on host west")
            self.assertEqual(run.returncode, 1)
        self.assert_refused(f"is {unit} running", *self.SMALL)
        self.hosts.start("west", unit)
        self.await_listeners("west")
        self.assert_as_on_loopback(*self.SMALL)

    def test_mobiles_by_hand(self):
        with subprocess.Popen(["ss7lab-ran", "-c", self.folder / "out/ran-ild.cfg"]) as ran:
            try:
                until(self.has_radio, "the radio side")
                self.assert_refused("a radio side is connected", *self.SMALL)
                with contextlib.closing(Ctrl("127.0.0.1", 4279)) as ctrl:
                    until(lambda: ctrl.get("ready"), "its links")
                    outcomes = [ctrl.set("node.ran1.event", event) for event in ("attach,1,a", "call,16,a")]
                self.assertEqual(outcomes, ["done", "delivered"])
            finally:
                ran.terminate()


class WithFilesAndThreeLevels(OnHosts):
    @classmethod
    def more_options(cls):
        (cls.folder / "rest.lab").write_text("host core 192.0.2.1 *\nexpose vty\n")
        cells = [f"{cell},{cell},{cell % 16 + 1}" for cell in range(1, 17)]
        (cls.folder / "cells.csv").write_text("\n".join(["cell,area,neighbours", *cells]) + "\n")
        return ("-c", cls.folder / "rest.lab", "--topology", "three-level", "--strategy", "is41", "--events", 300,
                "--set", f"cells.file={cls.folder / 'cells.csv'}")  # fmt: skip

    def test_counts_and_a_changed_file(self):
        self.assert_as_on_loopback()
        with open(self.folder / "cells.csv", "a") as cells:
            cells.write("17,1,1\n")
        self.assert_refused("exported with other options")

    def test_the_written_config_stays_exported(self):
        hlr = self.daemons[0]
        with contextlib.closing(Vty(hlr["address"], hlr["vty_port"])) as vty:
            vty.command("enable")
            self.assertRegex(vty.command("show running-config"), rf"\nexported id \w+ .* {hlr['ctrl_port']}\n")


tap.main()
