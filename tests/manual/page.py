# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a page of the manual: what its code blocks tell the reader to type, and what they say will come out."""

import dataclasses
import re
from collections.abc import Iterator

# A block without prompts holds commands if one of its lines starts with one of these.
PROGRAM = re.compile(r"(ss7lab[\w-]*|osmo-\w+|contrib/[\w-]+|sudo|make|git|python3|parallel|tail|cp|tshark)( |$)")
PROMPT = re.compile(r"(\$|[\w-]+(?:\([\w-]+\))?[>#])(?: (.*))?$")
BLOCK = re.compile(r"^```\w*\n(?P<fenced>.*?)^```$|(?<=\n\n)(?P<indented>(?:    [^\n]*\n|\n(?=    ))+)|^#+ (?P<heading>[^\n]*)",
                   re.M | re.S)


@dataclasses.dataclass
class Entry:
    line: int


@dataclasses.dataclass
class Heading(Entry):
    pass


@dataclasses.dataclass
class Sample(Entry):
    """A block that is not typed: a file, a figure, a grammar."""

    text: str


@dataclasses.dataclass
class Typed(Entry):
    prompt: str  # "$" for the shell
    command: str
    shown: list[str]


def read_commands(lines: list[str], first: int) -> Iterator[Typed]:
    prompted = PROMPT.match(lines[0])
    typed = None
    for number, line in enumerate(lines, first):
        prompt = PROMPT.match(line if prompted else f"$ {line}")
        if typed and (typed.command.endswith(("\\", "|")) or ("<<EOF" in typed.command and not typed.command.endswith("\nEOF"))):
            typed.command += "\n" + line
        elif prompt and line:
            if typed:
                yield typed
            typed = Typed(number, prompt[1], prompt[2] or "", [])
        elif typed and line:
            typed.shown.append(line)
    if typed:
        yield typed


def read(text: str) -> Iterator[Entry]:
    for match in BLOCK.finditer(text):
        first = text.count("\n", 0, match.start(match.lastgroup)) + 1
        block = re.sub(r"(?m)^    ", "", match["indented"]) if match["indented"] else match["fenced"]
        lines = (block or "").splitlines()
        if not lines:
            yield Heading(first)
        elif PROMPT.match(lines[0]) or any(map(PROGRAM.match, lines)):
            yield from read_commands(lines, first)
        else:
            yield Sample(first, block)


def agrees(shown: list[str], output: str) -> bool:
    """Spacing and empty lines aside. `...` stands for any text, and on a line of its own for any lines."""
    pattern = "".join("(?:.*\n)*?" if line.strip() == "..." else re.escape(" ".join(line.split())).replace(r"\.\.\.", ".*") + "\n"
                      for line in shown)
    return bool(re.fullmatch(pattern, "".join(" ".join(line.split()) + "\n" for line in output.splitlines() if line.strip())))
