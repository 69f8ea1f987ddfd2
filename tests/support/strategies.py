# SPDX-License-Identifier: GPL-3.0-or-later
"""The strategies that `ss7lab list` shows, for tests that must hold for all of them."""

import functools
import re

from lab import ss7lab

TOPOLOGIES = ("two-level", "three-level", "tree")


@functools.cache
def topologies_by_strategy() -> dict[str, tuple[str, ...]]:
    lines = ss7lab("list", "strategies").stdout.splitlines()
    return {line.split()[0]: tuple(re.findall(r"\[([\w-]+)\]", line)) or TOPOLOGIES for line in lines}


def strategies_on(topology: str) -> list[str]:
    return [name for name, topologies in topologies_by_strategy().items() if topology in topologies]
