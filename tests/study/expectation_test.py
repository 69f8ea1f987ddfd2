# SPDX-License-Identifier: GPL-3.0-or-later
"""Measured link cost against the step-by-step expectation, fed with the probabilities that the run observed.

The expectations are worked out from the papers' procedures, message by message. They share no code with the
program. Each gives the mean cost of a move and of a call.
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
        self.leaving = max(1, moves["out_from_anchor"] + moves["out_away"])
        self.cmr, self.move_layers, self.call_layers = observed["cmr"], observed["move_layers"], observed["call_layers"]

    def per_leaving(self, scenario):
        return self.scenarios.get(scenario, 0) / self.leaving

    def path(self, low, high):
        return sum(self.weights[f"layer{i}"] for i in range(low + 1, high + 1))

    def links(self, *classes):
        return [self.weights[name] for name in classes]


def is41_two_level(o):
    a, h = o.links("msc-lstp", "lstp-hlr")
    return 4 * a + 4 * h, 4 * a + 4 * h


def ild(o):
    a, b, h = o.links("msc-lstp", "lstp-lstp", "lstp-hlr")
    v = share(o.scenarios, ["call-3", "call-4"], ["call-5", "call-6"])
    leave = mix(o.leaves_anchor, 4 * a, 8 * a) + 2 * b + 2 * h + o.per_leaving("remote-update") * 2 * b
    move = mix(o.q, mix(o.by_anchor, 4 * a, 8 * a), leave)
    call = mix(o.r, 4 * a, 6 * a) + (1 - o.t) * mix(v, 2 * b, b + 2 * h)
    return move, call


def is41_three_level(o):
    through_hlr = 4 * sum(o.links("msc-lstp", "lstp-rstp", "rstp-hlr"))
    return through_hlr, through_hlr


def memory(o):
    [a], (full_move, full_call) = o.links("msc-lstp"), is41_three_level(o)
    move = mix(o.q, mix(o.by_anchor, 4 * a, 8 * a), full_move + (1 - o.leaves_anchor) * 4 * a)
    return move, full_call + (1 - o.r) * 2 * a


def global_scheme(o):
    (a, d, h), (move, miss) = o.links("msc-lstp", "lstp-rstp", "rstp-hlr"), memory(o)
    tables = {"remote-update": 2 * a + 4 * d, "local-update": 2 * a, "table-dropped": 2 * d + 2 * h}
    p = share(o.scenarios, ["call-1", "call-2"], ["call-3", "call-4"])
    hit = 4 * a + (1 - o.t) * 4 * d + (1 - o.r) * 2 * a
    return move + (1 - o.q) * sum(o.per_leaving(name) * cost for name, cost in tables.items()), mix(p, hit, miss)


def forwarding(o, chain=3):
    """From the CMR and q alone: an event finds i pointers if the i before it were moves. Loops are left out."""
    (a, d), (full_move, full_call) = o.links("msc-lstp", "lstp-rstp"), is41_three_level(o)
    pointer = 4 * a + (1 - o.q) * 4 * d
    odds = [(1 + o.cmr) ** -i for i in range(chain)]
    move = mix(odds[-1] / sum(odds), full_move + (chain - 1) * pointer, pointer)
    return move, full_call + sum(i * odd for i, odd in enumerate(odds)) / sum(odds) * pointer / 2


def is41_tree(o):
    through_hlr = 4 * o.path(1, len(o.move_layers))
    return (1 - o.move_layers[0]) * through_hlr, through_hlr


def distributed(o):
    return [sum(p * 4 * o.path(1, i) for i, p in enumerate(layers, 1)) for layers in (o.move_layers, o.call_layers)]


def multi_hlr(o):
    """With the HLRs just below the root, so that any two are equally far apart."""
    root, costs = len(o.move_layers), []
    for kind, layers, with_a_third in (("move", o.move_layers, 8), ("call", o.call_layers, 6)):
        home = share(o.scenarios, [f"{kind}-from-home", f"{kind}-to-home"], [f"{kind}-visitors"])
        between_hlrs = mix(home, 4, with_a_third) * o.path(root - 1, root)
        costs.append((1 - layers[0]) * 4 * o.path(1, root - 1) + layers[-1] * between_hlrs)
    return costs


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

    def test_three_level(self):
        expectations = {"is41": is41_three_level, "memory": memory, "global": global_scheme, "forwarding": forwarding}
        workload = ["--mobility=targets", "--set=workload.warm-up=10"]
        self.check(expectations, "--topology=three-level", "--regions=6", "--areas=40", *workload)

    def test_tree(self):
        network = ["--topology=tree", "--regions=9", "--areas=3", "--set=tree.fanout=3", "--set=multi-hlr.layer=3"]
        workload = ["--mobility=targets", "--set=workload.layer-move=0.3", "--set=workload.layer-call=0.4"]
        self.check({"is41": is41_tree, "distributed": distributed, "multi-hlr": multi_hlr}, *network, *workload)


tap.main()
