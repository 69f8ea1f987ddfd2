# SPDX-License-Identifier: GPL-3.0-or-later
"""`ss7lab model` against values worked out from the papers' equations, and against what their text says."""

import json
import subprocess
import unittest

import tap


def run(*args):
    return subprocess.run(["ss7lab", "model", *args], capture_output=True, text=True, check=False)


def model(name, settings="", cmr="1"):
    done = run(name, "--json", "--cmr", cmr, *(f"--set={s}" for s in settings.split()))
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


class ReferenceValues(unittest.TestCase):
    ABONDO = "model.q=.8 model.t=.05 model.v=.8 model.r=.01 ild.pointer=indirect"
    GLOBAL = f"model.p=.8 model.k=4 model.q=.88 model.r=.5 model.t={1 / 23}"

    def test_to_four_places(self):
        for name, settings, expected in [
            ("ild", f"{self.ABONDO} weights=abondo-2 model.k=0", [0.3187, 0.3403, 0.3561]),
            ("ild", f"{self.ABONDO} weights=abondo-2 model.k=4", [0.4984, 0.4245, 0.3706]),
            ("ild", f"{self.ABONDO} weights=abondo-7 model.k=0", [1.0888, 1.1300, 1.1644]),
            ("memory", "model.m=.2", [0.2084, 0.6250, 0.9727]),
            ("forwarding", "model.m=.3 forwarding.chain=3", [0.5364, 0.7214, 0.9435]),
            ("global", f"{self.GLOBAL} weights=safa-high-1", [0.2457, 0.3210, 0.3839]),
        ]:
            with self.subTest(name=name, settings=settings):
                self.assertEqual([round(r["relative"], 4) for r in model(name, settings, "0.01,1,10")], expected)

    def test_the_defaults_are_the_papers_values(self):
        self.assertEqual(model("ild"), model("ild", self.ABONDO))
        self.assertEqual(model("global"), model("global", self.GLOBAL))

    def test_a_direct_pointer_saves_one_ild_access(self):
        direct, indirect = (model("ild", f"ild.pointer={kind}")[0]["cost"]["search"] for kind in ("direct", "indirect"))
        self.assertAlmostEqual(indirect - direct, 0.95 * 0.8)
        self.assertEqual(model("ild", "ild.pointer=none")[0]["symbols"]["v"], 0)

    def test_each_paper_has_its_own_q_for_a_square_region(self):
        self.assertAlmostEqual(model("ild", "model.x=8")[0]["symbols"]["q"], 57 / 64)
        self.assertAlmostEqual(model("global", "model.x=8")[0]["symbols"]["q"], 7 / 8)

    def test_memory_from_the_weights(self):
        [r] = model("memory", "model.q=0.5")
        self.assertEqual((r["cost"]["update"], r["cost"]["search"]), (15, 56))
        self.assertEqual((r["baseline"]["update"], r["baseline"]["search"]), (56, 53))

    def test_without_calls_every_qth_move_is_a_full_one(self):
        self.assertAlmostEqual(model("forwarding", "model.m=.3 model.Q=6", "0")[0]["relative"], 0.3 + 0.7 / 6, 6)

    def test_a_tree_of_three_layers(self):
        # P = 1/2, 1/4, 1/4; T(1,2) = 2, T(2,3) = 3
        [wang], [hybrid] = (model(name, "model.N=3 model.L=2") for name in ("distributed", "multi-hlr"))
        self.assertEqual(wang["baseline"], {"update": 13, "search": 24, "total": 37})
        self.assertEqual(wang["cost"]["update"], 1 / 2 + 12 / 4 + 29 / 4)
        self.assertAlmostEqual(hybrid["cost"]["update"], 1 / 2 + 12 / 4 + (12 + (0.8 * 14 + 0.2 * 28) / 4) / 4)
        self.assertAlmostEqual(hybrid["cost"]["search"], 1 / 2 + 11 / 4 + (11 + (0.5 * 14 + 0.5 * 22) / 4) / 4)

    def test_is41_updates_are_cheapest_only_for_the_smallest_p(self):
        """Safa, on figure 5.10"""
        self.assertGreater(model("multi-hlr", "model.p=0.01", "0")[0]["relative"], 1)
        self.assertLess(model("multi-hlr", "model.p=0.06", "0")[0]["relative"], 1)
        self.assertGreater(model("distributed", "model.p=0.06", "0")[0]["relative"], 1)


class Usage(unittest.TestCase):
    def test_table(self):
        self.assertRegex(run("memory", "--set", "model.m=0.2").stdout, r"\n +1 +0\.6250 ")

    def test_nothing_is_relative_to_a_free_baseline(self):
        self.assertIsNone(model("ild", "weights=zero")[0]["relative"])

    def test_refusals_name_the_cause(self):
        for args, cause in [
            ([], "choose from ild, memory"),
            (["gsm"], "unknown model 'gsm'"),
            (["ild", "--cmr", "1,-2"], "'-2' is not a number"),
            (["ild", "--set", "model.q=1.5"], "from 0 to 1"),
            (["ild", "--set", "weights=mine"], "abondo-1"),
            (["multi-hlr", "--set", "model.N=3"], "above the root"),
        ]:
            with self.subTest(args=args):
                done = run(*args)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(cause, done.stderr)


tap.main()
