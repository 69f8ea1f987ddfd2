# SPDX-License-Identifier: GPL-3.0-or-later
"""Measured link cost against the step-by-step expectation, fed with the probabilities that the run observed.

The expectations are worked out from the papers' procedures, message by message, and take the probabilities as
independent. They share no code with the program.
"""

import tap
from scratch import Scratch

TOLERANCE = 0.02
TRAFFIC = ["--subscribers", "60", "--events", "4000"]


def mix(p, first, second):
    return p * first + (1 - p) * second


def share(counts, these, others):
    part = sum(counts.get(name, 0) for name in these)
    return part / max(1, part + sum(counts.get(name, 0) for name in others))


class Observed:
    def __init__(self, result, run):
        observed, moves = result["observed"], result["observed"]["moves"]
        self.weights, self.scenarios = result["weights"], run["scenarios"]
        self.q, self.t, self.r = observed["q"], observed["t"], observed["r"]
        # A move in a region starts or ends at the anchor; a move out of it starts there.
        self.by_anchor = share(moves, ["from_anchor", "to_anchor"], ["away"])
        self.leaves_anchor = share(moves, ["out_from_anchor"], ["out_away"])
        self.k = run["operations"].get("qualdir", 0) / 2 / max(1, moves["out_from_anchor"] + moves["out_away"])

    def links(self, *classes):
        return [self.weights[name] for name in classes]


def is41_two_level(o):
    a, h = o.links("msc-lstp", "lstp-hlr")
    return 4 * a + 4 * h, 4 * a + 4 * h


def ild(o):
    a, b, h = o.links("msc-lstp", "lstp-lstp", "lstp-hlr")
    v = share(o.scenarios, ["call-3", "call-4"], ["call-5", "call-6"])
    move = mix(o.q, mix(o.by_anchor, 4 * a, 8 * a), mix(o.leaves_anchor, 4 * a, 8 * a) + 2 * b + 2 * h + o.k * 2 * b)
    call = mix(o.r, 4 * a, 6 * a) + (1 - o.t) * mix(v, 2 * b, b + 2 * h)
    return move, call


class Expectation(Scratch):
    def check(self, expectations, *args):
        for cmr in ("0.1", "3"):
            strategies = ",".join(expectations)
            result = self.compare(*TRAFFIC, f"--strategy={strategies}", f"--cmr={cmr}", "--set=weights=links", *args)
            for run in result["runs"]:
                with self.subTest(strategy=run["strategy"], cmr=cmr):
                    move, call = expectations[run["strategy"]](Observed(result, run))
                    expected = move * run["events"]["move"] + call * run["events"]["call"]
                    print(f"# {run['strategy']} at CMR {cmr}: {run['cost'] / expected - 1:+.2%}")
                    self.assertEqual(run["calls"]["delivered"], run["events"]["call"])
                    self.assertAlmostEqual(run["cost"] / expected, 1, delta=TOLERANCE)

    def test_two_level_on_a_random_walk(self):
        self.check({"is41": is41_two_level, "ild": ild}, "--regions=6", "--areas=9")

    def test_two_level_on_the_papers_probabilities(self):
        for pointer in ("none", "direct", "indirect"):
            self.check({"ild": ild}, "--regions=12", "--areas=6", "--mobility=targets", f"--set=ild.pointer={pointer}")


tap.main()
