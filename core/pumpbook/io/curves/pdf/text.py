"""Words and phrases, put together from where their letters stand."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import cos, radians, sin

from pumpbook.io.curves.pdf.geometry import Box, Point

Colour = tuple[float, ...]
# Gaps, in ems, that part two words and two phrases.
WORD_GAP, _PHRASE_GAP = 0.17, 0.95
# The height of a figure, in ems. A word's box is as tall as its figures.
_FIGURE = 0.71
_RAISED = str.maketrans("0123456789-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻")
_LONGEST_PHRASE = 40


@dataclass(frozen=True, eq=False)
class Word:
    """Text on a baseline that runs at `angle` degrees, clockwise from the right.

    `start` and `end` are distances in that direction, and `base` is the distance across it.
    """

    text: str
    angle: int
    start: float
    end: float
    base: float
    size: float
    colour: Colour
    parts: tuple["Word", ...] = ()

    def place(self, along: float, across: float) -> Point:
        c, s = cos(radians(self.angle)), sin(radians(self.angle))
        return along * c - across * s, along * s + across * c

    def measure(self, point: Point) -> Point:
        """The distances of a point along the baseline's direction, and across it."""
        c, s = cos(radians(self.angle)), sin(radians(self.angle))
        return point[0] * c + point[1] * s, point[1] * c - point[0] * s

    @cached_property
    def box(self) -> Box:
        top = self.base - _FIGURE * self.size
        if not self.angle:
            return Box(self.start, top, self.end, self.base)
        return Box.around(
            self.place(a, b) for a in (self.start, self.end) for b in (top, self.base)
        )

    def turned(self, angle: int) -> "Word":
        """The word on a page that has been turned about its origin, to bring this angle level."""
        new = (self.angle - angle) % 360
        return Word(self.text, new, self.start, self.end, self.base, self.size, self.colour)

    def mirrored(self) -> "Word":
        """The word on a page whose rightward and upward directions are exchanged."""
        angle, base = (270 - self.angle) % 360, _FIGURE * self.size - self.base
        return Word(self.text, angle, self.start, self.end, base, self.size, self.colour)


def _rows(words: Iterable[Word], widest_gap: float) -> Iterator[list[Word]]:
    """Runs of words that follow one another on a baseline, or just above or below it."""
    rows: list[list[Word]] = []
    open_rows: dict[tuple[int, int], list[list[Word]]] = defaultdict(list)
    for word in sorted(words, key=lambda word: word.start):
        band, best, least = int(word.base // 12), None, 0.72
        for near in (band - 1, band, band + 1):
            if not (candidates := open_rows.get((word.angle, near))):
                continue
            candidates[:] = [r for r in candidates[-40:] if word.start - r[-1].end < 2 * r[0].size]
            for row in candidates:
                size = max(row[0].size, word.size)
                shift, space = abs(row[0].base - word.base) / size, word.start - row[-1].end
                is_alike = min(row[0].size, word.size) > 0.45 * size
                is_script = shift < 0.25 or abs(row[0].size - word.size) > 0.1 * size
                if shift < least and is_alike and is_script and -0.3 < space / size < widest_gap:
                    best, least = row, shift
        if best is not None and len(best) < _LONGEST_PHRASE:
            best.append(word)
        else:
            rows.append([word])
            open_rows[word.angle, band].append(rows[-1])
    return iter(rows)


def joined(row: Sequence[Word]) -> Word:
    """One word or phrase from its parts. Small raised figures become superscripts."""
    first, text = row[0], row[0].text
    if len(row) == 1:
        return first
    for before, word in pairwise(row):
        is_raised = word.size < 0.9 * first.size and first.base - word.base > 0.15 * first.size
        space = " " * (word.start - before.end > WORD_GAP * first.size and not is_raised)
        text += space + (word.text.translate(_RAISED) if is_raised else word.text)
    return Word(
        text,
        first.angle,
        first.start,
        row[-1].end,
        first.base,
        first.size,
        first.colour,
        tuple(row),
    )


def words_from(fragments: Iterable[Word]) -> list[Word]:
    """Whole words, from runs of letters in any order. Text that is printed twice counts once."""
    seen: dict[tuple[str, int], list[Word]] = defaultdict(list)
    single = []
    for each in fragments:
        band = int(each.start // 8)
        near = (
            *seen[each.text, band][-60:],
            *seen.get((each.text, band - 1), ())[-60:],
            *seen.get((each.text, band + 1), ())[-60:],
        )
        if all(abs(each.start - o.start) + abs(each.base - o.base) > 0.15 * o.size for o in near):
            seen[each.text, band].append(each)
            single.append(each)
    words: list[Word] = []
    for row in _rows(map(joined, _rows(single, WORD_GAP)), 0.42):
        # A space may mark thousands, but "50 100 150" are three numbers.
        grouped = r"[1-9]\d{0,2} \d\d0" if len(row) == 2 else r"[1-9]\d{0,2} 000"
        for index, word in enumerate(row):
            is_grouped = index and re.fullmatch(grouped, f"{words[-1].text} {word.text}")
            words.append(joined([words.pop(), word]) if is_grouped else word)
    return words


def phrases_from(words: Iterable[Word], widest_gap: float = _PHRASE_GAP) -> list[Word]:
    """Words that are read together, from the top of the page down."""
    phrases = map(joined, _rows(words, widest_gap))
    return sorted(phrases, key=lambda phrase: (round(phrase.box.bottom), phrase.box.left))
