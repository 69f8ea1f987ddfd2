# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the unittest cases of a test script and reports them as TAP. A script ends with `tap.main()`."""

import os
import pathlib
import sys
import unittest

SRCDIR = pathlib.Path(os.environ.get("SS7LAB_SRCDIR", pathlib.Path(__file__).resolve().parents[2]))


def samples() -> pathlib.Path:
    """The folder of samples that others wrote. Skips the test if there is none."""
    folder = os.environ.get("SS7LAB_SAMPLES")
    if not folder:
        raise unittest.SkipTest("SS7LAB_SAMPLES names no folder of outside samples")
    return pathlib.Path(folder)


def give_up(what: str, reason: str, detail: str = "", fails_in_ci: bool = True) -> None:
    """Ends a script with a skip that cannot be overlooked, and a failure in CI."""
    failed = fails_in_ci and os.environ.get("CI") == "true"
    print(f"# *** NOT TESTED: {what}: {reason} ***")
    print("".join(f"# {line}\n" for line in detail.splitlines()), end="")
    print(f"not ok 1 - {what}: {reason}" if failed else f"ok 1 - {what} # SKIP {reason}")
    print("1..1")
    sys.exit(int(failed))


class TapResult(unittest.TestResult):
    def __init__(self) -> None:
        super().__init__()
        self.lines = 0

    def report(self, verdict: str, test: object, directive: str = "", detail: str = "") -> None:
        self.lines += 1
        print(f"{verdict} {self.lines} - {test}{directive}", flush=True)
        for line in detail.splitlines():
            print(f"# {line}", flush=True)

    def addSuccess(self, test: unittest.TestCase) -> None:
        self.report("ok", test)

    def addSkip(self, test: unittest.TestCase, reason: str) -> None:
        self.report("ok", test, f" # SKIP {reason}")

    def addError(self, test: unittest.TestCase, err: tuple) -> None:
        super().addError(test, err)
        self.report("not ok", test, detail=self.errors[-1][1])

    addFailure = addError

    def addSubTest(self, test: unittest.TestCase, subtest: unittest.TestCase, err: tuple | None) -> None:
        if err:
            self.addError(subtest, err)


def main() -> None:
    """Arguments, if any, name the classes or methods to run."""
    module = sys.modules["__main__"]
    loader = unittest.defaultTestLoader
    suite = loader.loadTestsFromNames(sys.argv[1:], module) if sys.argv[1:] else loader.loadTestsFromModule(module)
    result = TapResult()
    suite.run(result)
    print(f"1..{result.lines}")
    sys.exit(0 if result.wasSuccessful() else 1)
