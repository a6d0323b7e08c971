"""Splits a file into sections of numbered rows of words."""

import re
from collections import defaultdict
from math import isfinite
from typing import NamedTuple

from pumpbook.errors import InputError, quoted

LARGEST_FILE = 20_000_000
MOST_LINES = 1_000_000
LARGEST_NUMBER = 1e15
# What only pumpbook reads goes in comments that start so, and which EPANET passes over.
OWN_MARK = ";pumpbook "

_READ = (
    *("TITLE", "JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES", "DEMANDS"),
    *("STATUS", "PATTERNS", "CURVES", "CONTROLS", "RULES", "ENERGY", "EMITTERS", "TIMES"),
    *("OPTIONS", "COORDINATES", "VERTICES", "LEAKAGE"),
)
_WITHOUT_EFFECT = (
    *("TAGS", "QUALITY", "SOURCES", "REACTIONS", "MIXING", "REPORT", "LABELS", "BACKDROP"),
    "ROUGHNESS",
)
_BY_START = {name[:4]: name for name in (*_READ, *_WITHOUT_EFFECT, "END")}
_HEADING = re.compile(r"(?:^|[\r\n])[ \t\"]*\[ *(JUNC|RESE|TANK|PIPE|TITL|OPTI)\w* *\]", re.I)
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))


class SectionRow(NamedTuple):
    """The words on one line of a file, with the number of that line."""

    line: int
    words: list[str]

    def fault(self, problem: str) -> InputError:
        return InputError(f"line {self.line}", problem)

    def word(self, place: int, meaning: str = "") -> str:
        """The word at this place, or "". If its `meaning` is given, it must be there."""
        if place < len(self.words):
            return self.words[place]
        if meaning:
            raise self.fault(f"{quoted(self.words[0])} has no {meaning}. Add it to the line.")
        return ""

    def starts(self, place: int, *beginnings: str) -> bool:
        """Whether a word starts so, in either case, which is how EPANET knows a keyword."""
        return self.word(place).upper().startswith(beginnings)

    def has_number(self, place: int) -> bool:
        return bool(_NUMBER.fullmatch(self.word(place)[:50]))

    def number(self, place: int, meaning: str, default: float | None = None) -> float:
        try:
            word = self.words[place]
            value = float(word)
            if -LARGEST_NUMBER < value < LARGEST_NUMBER and "_" not in word:
                return value
        except IndexError:
            if default is not None:
                return default
            value = 0.0
        except ValueError:
            value = 0.0
        word = quoted(self.word(place, meaning))
        if abs(value) >= LARGEST_NUMBER and isfinite(value):
            raise self.fault(f"The {meaning} {word} is too large. Check its exponent.")
        raise self.fault(f"The {meaning} {word} is not a number. Write it as in 1200.5.")

    def size(self, place: int, meaning: str, default: float | None = None) -> float:
        """A number that is not negative."""
        if (value := self.number(place, meaning, default)) < 0:
            raise self.fault(f"The {meaning} is negative. Give zero or more.")
        return value

    def positive(self, place: int, meaning: str) -> float:
        if (value := self.number(place, meaning)) <= 0:
            raise self.fault(f"The {meaning} is not above zero. Correct it.")
        return value


Sections = defaultdict[str, list[SectionRow]]


def is_network(text: str) -> bool:
    """Whether the text has a section heading of an EPANET file."""
    return not text.lstrip().startswith("{") and bool(_HEADING.search(text))


def split_sections(text: str) -> Sections:
    """The rows of each section. Our own comments are in PUMPBOOK, and odd headings in UNKNOWN.

    >>> split_sections('[Pipes]\\n"Main 1" A B ; old')["PIPES"]
    [SectionRow(line=2, words=['Main 1', 'A', 'B'])]
    """
    if not text.isascii() or "\x1a" in text:
        text = text.translate(_INVISIBLE).replace("−", "-")
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n", MOST_LINES)
    if len(lines) > MOST_LINES:
        raise InputError(
            "file", f"It has over {MOST_LINES:,} lines. Check that it is the right file."
        )
    sections: Sections = defaultdict(list)
    name, rows = "", None
    for number, line in enumerate(lines, 1):
        content = line.partition(";")[0]
        if not (words := _words(content) if '"' in content else content.split()):
            if line.startswith(f"{OWN_MARK}NOTE "):
                sections["PUMPBOOK"].append(SectionRow(number, line.split()[1:]))
            elif line.startswith(OWN_MARK) and (own := _words(line[len(OWN_MARK) :])):
                sections["PUMPBOOK"].append(SectionRow(number, own))
        elif words[0][0] == "[" and (name != "TITLE" or _section(words)):
            if (name := _section(words)) == "END":
                break
            if not name:
                sections["UNKNOWN"].append(SectionRow(number, words))
            rows = sections[name] if name in _READ else None
        elif rows is not None:
            rows.append(SectionRow(number, words if name != "TITLE" else [" ".join(line.split())]))
    return sections


def _words(content: str) -> list[str]:
    return [word for inside, bare in _WORD.findall(content) if (word := inside or bare)]


def _section(words: list[str]) -> str:
    given = "".join(words[:3])[1:].partition("]")[0].upper()
    name = _BY_START.get(given[:4], "")
    return name if name.startswith(given) else ""
