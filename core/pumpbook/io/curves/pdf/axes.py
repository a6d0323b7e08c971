"""Rows and columns of numbers, calibrated on the tick marks and grid lines beside them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import floor, inf, log, log10
from statistics import fmean, linear_regression, median
from typing import NamedTuple, TypeVar

from pumpbook.io.curves.pdf.geometry import Box, gap
from pumpbook.io.curves.pdf.paths import Rule, Rules
from pumpbook.io.curves.pdf.text import Word, joined, phrases_from
from pumpbook.io.curves.ticks import Tick, TickScale

_NUMBER = re.compile(r"([-−–]?)(\d{1,3}(?:[ '’.,]\d{3}){1,2}|\d{1,7}|\d{0,7}[.,]\d{1,5})\.?")
_WITH_UNIT = re.compile(
    r"([\d.,]+) ?([%'’′]|m|ft|bar|psi|kPa|m[³3]/h|l/(?:s|min|h)|[gl]p[mh])", re.IGNORECASE
)
_POWER_OF_TEN = re.compile(r"(?:(\d)[×x])?10(⁻?[⁰¹²³⁴⁵⁶])")
_Item = TypeVar("_Item")
_MOST_TICKS = 120
# How far from its number, in ems, a tick mark or a grid line may end.
_REACH = 2.2
# The widest space between two words of a label, in ems.
_SPACE = 0.5


@dataclass(eq=False)
class NumberRow:
    """The numbers of one axis.

    `side` is 1 if the plot is to their right or below them, -1 if it is opposite, and 0 if no tick
    marks show which. `line` is the span of the axis's own line.
    """

    words: list[Word]
    is_vertical: bool
    scale: TickScale
    side: int
    line: tuple[float, float]
    extent: tuple[float, float] = field(init=False)

    def __post_init__(self) -> None:
        # Far past its numbers, the line may be another chart's or a table's.
        (first, last), (start, end) = self.span, self.line
        most = 0.4 * (last - first) + self.step
        self.extent = max(start, first - most), min(end, last + most)

    @property
    def box(self) -> Box:
        return Box.joining(word.box for word in self.words)

    @property
    def size(self) -> float:
        return self.words[0].size

    @property
    def span(self) -> tuple[float, float]:
        return self.scale.ticks[0][0], self.scale.ticks[-1][0]

    @property
    def step(self) -> float:
        return (self.span[1] - self.span[0]) / (len(self.words) - 1)


class _Number(NamedTuple):
    at: float
    value: float
    word: Word


def tick_unit(text: str) -> str:
    """The unit that is printed with the number at a tick, as in 20% or 5'."""
    match = _WITH_UNIT.fullmatch(text)
    return {"'": "ft", "’": "ft", "′": "ft"}.get(match[2], match[2]) if match else ""


def tick_value(text: str, *, has_thousandths: bool = False) -> float | None:
    """The number that is printed at a tick.

    >>> tick_value("2,5"), tick_value("1.500"), tick_value("1.500", has_thousandths=True)
    (2.5, 1500.0, 1.5)
    """
    if power := _POWER_OF_TEN.fullmatch(text):
        exponent = unicodedata.normalize("NFKC", power[2]).replace("−", "-")
        return int(power[1] or 1) * 10.0 ** int(exponent)
    if with_unit := _WITH_UNIT.fullmatch(text):
        text = with_unit[1]
    if not (match := _NUMBER.fullmatch(text)):
        return None
    digits = re.sub("[ '’]", "", match[2]).replace(",", ".")
    is_grouped = re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", digits) and not has_thousandths
    if is_grouped or digits.count(".") > 1:
        digits = digits.replace(".", "")
    return float(digits) * (-1 if match[1] else 1)


def number_runs(words: Sequence[Word]) -> list[tuple[bool, list[_Number]]]:
    """Runs of aligned numbers that rise or fall, and whether each is vertical. They may overlap."""
    numbers = [w for w in words if w.angle in (0, 90, 270) and tick_value(w.text) is not None]
    pairs = [pair for phrase in phrases_from(words, _SPACE) for pair in pairwise(phrase.parts)]
    measures = [joined(pair) for pair in pairs if tick_unit(f"{pair[0].text} {pair[1].text}")]
    by_unit = defaultdict(list)
    for word in (*numbers, *measures):
        by_unit[tick_unit(word.text)].append(word)
    # Labels have units too, but they are few or unevenly spaced.
    found = [
        (is_vertical, run)
        for unit in by_unit.keys() - {""}
        for is_vertical, run in _runs(by_unit[unit])
        if len(run) > 3 - (run[-is_vertical].value == 0) and _is_regular(run)
    ]
    taken = {part for _, run in found for number in run for part in number.word.parts}
    in_text = {a for pair in pairs for a, b in (pair, pair[::-1]) if tick_value(b.text) is None}
    return sorted(found, key=lambda each: each[1][0].at) + [
        (is_vertical, run)
        for is_vertical, run in _runs([word for word in by_unit[""] if word not in taken])
        if not (is_vertical and all(number.word in in_text for number in run))
    ]


def _is_regular(run: Sequence[_Number]) -> bool:
    ticks = [number[:2] for number in run]
    return min(_unevenness(ticks), _unevenness(ticks, is_logarithmic=True)) < 0.3 * run[0].word.size


def _runs(numbers: Sequence[Word]) -> list[tuple[bool, list[_Number]]]:
    alignments: list[tuple[bool, float, Callable[[Word], float]]] = [
        (False, 0.3, lambda word: word.box.centre[1]),
        (False, 0.2, lambda word: word.box.top),
        (True, 0.25, lambda word: word.box.right),
        (True, 0.25, lambda word: word.box.left),
        (True, 0.7, lambda word: word.box.centre[0]),
    ]
    runs = {}
    for is_vertical, tolerance, place in alignments:
        for group in _aligned(numbers, place, tolerance):
            is_fine = any(re.fullmatch(r"0[.,]\d{3}", word.text) for word in group)
            values = (tick_value(word.text, has_thousandths=is_fine) or 0 for word in group)
            places = (word.box.centre[is_vertical] for word in group)
            row = _without_strays(sorted(map(_Number, places, values, group), key=lambda n: n[:2]))
            for sign in (-1, 1) if is_vertical else (1,):
                for run in _split(
                    row,
                    [b.at - a.at < 2 or sign * (b.value - a.value) <= 0 for a, b in pairwise(row)],
                ):
                    if 1 < len(run) <= _MOST_TICKS:
                        runs[tuple(number.word for number in run)] = is_vertical, run
    return list(runs.values())


def _aligned(
    words: Sequence[Word], place: Callable[[Word], float], tolerance: float
) -> Iterator[list[Word]]:
    row = sorted(words, key=place)
    breaks = [place(b) - place(a) > tolerance * min(a.size, b.size) for a, b in pairwise(row)]
    for group in _split(row, breaks):
        group.sort(key=lambda word: (word.angle, word.size))
        unlike = [a.angle != b.angle or b.size > 1.2 * a.size for a, b in pairwise(group)]
        yield from (alike for alike in _split(group, unlike) if len(alike) > 1)


def _split(items: Sequence[_Item], breaks: Sequence[bool]) -> Iterator[list[_Item]]:
    cuts = [0, *(index for index, is_break in enumerate(breaks, 1) if is_break), len(items)]
    return (list(items[start:end]) for start, end in pairwise(cuts))


def _slope(first: _Number, second: _Number) -> float:
    return (second.value - first.value) / (second.at - first.at or 1e-9)


def _alike(first: float, second: float, share: float = 0.06) -> bool:
    return abs(first - second) < share * max(abs(first), abs(second))


def _without_strays(row: list[_Number]) -> list[_Number]:
    """The row less any number that interrupts an even scale, such as a curve's label."""

    def is_stray(index: int) -> bool:
        if not 0 < index < len(row) - 1:
            return False
        before, stray, after = row[index - 1 : index + 2]
        slope = _slope(before, after)
        beside = [*pairwise(row[max(index - 2, 0) : index]), *pairwise(row[index + 1 : index + 3])]
        is_between = (stray.value - before.value) * (after.value - stray.value) > 0
        is_even = len(row) > 4 and all(_alike(slope, _slope(*pair)) for pair in beside)
        return is_even and not (is_between and _alike(slope, _slope(before, stray), 0.3))

    return [number for index, number in enumerate(row) if not is_stray(index)]


def _unevenness(ticks: Sequence[Tick], *, is_logarithmic: bool = False) -> float:
    """How far the worst tick is from its place on an even scale, in points."""
    if is_logarithmic and min(value for _, value in ticks) <= 0:
        return inf
    places = [at for at, _ in ticks]
    values = [log(value) if is_logarithmic else value for _, value in ticks]
    slope, start = linear_regression(values, places)
    return max(abs(start + slope * value - at) for at, value in zip(places, values, strict=True))


def find_rows(
    runs: Sequence[tuple[bool, list[_Number]]], level: Rules, upright: Rules
) -> list[NumberRow]:
    """The runs that can be axes. Each number goes to the longest run that it is in."""
    found = []
    for is_vertical, run in runs:
        along, across = (upright, level) if is_vertical else (level, upright)
        for part in _separate_axes(run, along, is_vertical):
            if len(part) > 1 and (row := _calibrated(part, along, across, is_vertical)):
                found.append(row)
    rows: list[NumberRow] = []
    used: set[Word] = set()
    for row in sorted(found, key=lambda row: (-len(row.words), not row.scale.is_even)):
        # One zero in the corner may serve both axes.
        if all(word.text == "0" for word in used.intersection(row.words)) and not any(
            other.is_vertical == row.is_vertical and set(other.words) & set(row.words)
            for other in rows
        ):
            rows.append(row)
            used.update(row.words)
    return rows


def _axis_lines(run: Sequence[_Number], along: Rules, is_vertical: bool) -> list[Rule]:
    low, high = Box.joining(number.word.box for number in run).span(not is_vertical)
    reach = _REACH * run[0].word.size
    return along.between(low - reach, high + reach)


def _separate_axes(run: list[_Number], along: Rules, is_vertical: bool) -> Iterator[list[_Number]]:
    """Parts a run where the numbers of one chart happen to carry on from those of the next."""
    is_regular, size = _is_regular(run), run[0].word.size
    slopes = [_slope(*pair) for pair in pairwise(run)]
    steps, lines = [b.at - a.at for a, b in pairwise(run)], _axis_lines(run, along, is_vertical)
    drawn = [
        any(r.start < a.at + size and r.end > b.at - size for r in lines) for a, b in pairwise(run)
    ]

    def is_break(index: int) -> bool:
        if not drawn[index] and any(drawn[:index]) and any(drawn[index:]):
            return not is_regular or drawn.count(False) == 1
        if is_regular:
            return False
        sides = slopes[max(index - 2, 0) : index], slopes[index + 1 : index + 3]
        beside = (*sides[0][-1:], *sides[1][:1])
        share = 0.15 if _alike(beside[0], beside[-1], 0.2) else 0.03
        if any(_alike(slopes[index], each, share) for each in beside):
            return False
        if not drawn[index] and (any(drawn) or steps[index] > 2.5 * median(steps)):
            return True
        is_even = all(side and _alike(side[0], side[-1]) for side in sides)
        return is_vertical and is_even and len(run) > 4

    return _split(run, [*map(is_break, range(len(slopes)))])


def _marks(
    number: _Number, across: Rules, is_vertical: bool, window: float
) -> list[tuple[Rule, float]]:
    """The lines that point at a number, each with how far short of it it ends, in ems."""
    span, size = number.word.box.span(not is_vertical), number.word.size
    near = across.between(number.at - window, number.at + window)
    found = ((rule, max(gap(span, rule[1:]), 0) / size) for rule in near)
    return sorted((mark for mark in found if mark[1] < _REACH), key=lambda mark: mark[1])[:12]


def _snapped(run: Sequence[_Number], across: Rules, is_vertical: bool) -> list[Rule | None]:
    """Each number's own line. Numbers may all stand a little to one side of their lines."""
    size = run[0].word.size
    closest = min(b.at - a.at for a, b in pairwise(run))
    window = min(0.9 * size if is_vertical else 1.3 * size, 0.42 * closest)
    marks = [_marks(number, across, is_vertical, window) for number in run]

    def matches(offset: float) -> list[tuple[float, Rule | None]]:
        found: list[tuple[float, Rule | None]] = []
        for number, own in zip(run, marks, strict=True):
            scored = (
                (1 - 1.2 * abs(rule.at - number.at - offset) / size - 0.15 * short, rule)
                for rule, short in own
            )
            score, rule = max(scored, default=(0, None))
            found.append((score, rule) if score > 0.1 else (0, None))
        return found

    def merit(offset: float) -> float:
        return fmean(score for score, _ in matches(offset)) - 0.25 * abs(offset) / size

    middle = slice(max(len(run) // 2 - 1, 0), len(run) // 2 + 2)
    pairs = zip(run[middle], marks[middle], strict=True)
    offsets = sorted({round(rule.at - number.at, 1) for number, own in pairs for rule, _ in own})
    return [rule for _, rule in matches(max(offsets, key=merit, default=0))]


def _calibrated(
    run: list[_Number], along: Rules, across: Rules, is_vertical: bool
) -> NumberRow | None:
    size, rules = run[0].word.size, _snapped(run, across, is_vertical)
    marked = [(number, rule) for number, rule in zip(run, rules, strict=True) if rule]
    ticks, side = [number[:2] for number in run], 0
    is_marked = len(marked) >= max(0.7 * len(run), 2)
    if is_marked:
        snapped = [(rule.at, number.value) for number, rule in marked]
        printed = _unevenness([number[:2] for number, _ in marked])
        # The numbers of a second unit may stand near the first unit's grid lines by chance.
        is_marked = printed > 0.2 * size or _unevenness(snapped) < max(printed + 0.3, 0.6)
    if is_marked:
        ticks, run = snapped, [number for number, _ in marked]
        middle = fmean(number.word.box.centre[not is_vertical] for number in run)
        side = 1 if median((rule.start + rule.end) / 2 for _, rule in marked) > middle else -1
    elif len(run) > 3 and _unevenness(ticks) > 0.3 * size:
        for inner in (run[1:], run[:-1]):
            if _unevenness([number[:2] for number in inner]) < 0.15 * size:
                steps = [b.at - a.at for a, b in pairwise(run)]
                if not _alike(min(steps), max(steps)):
                    return _calibrated(inner, along, across, is_vertical)
    places = [at for at, _ in ticks]
    if places[-1] - places[0] < 2 * size or any(a >= b for a, b in pairwise(places)):
        return None
    if len(ticks) < 3 and not is_marked:
        return None
    if not (scale := _scale(ticks, run, across, is_vertical, is_marked)):
        return None
    extent = _extent(scale, _axis_lines(run, along, is_vertical), run[0].word, side, is_vertical)
    return NumberRow([number.word for number in run], is_vertical, scale, side, extent)


def _scale(
    ticks: list[Tick], run: Sequence[_Number], across: Rules, is_vertical: bool, is_marked: bool
) -> TickScale | None:
    length = ticks[-1][0] - ticks[0][0]
    tolerance = max(0.004 * length, 0.5 if is_marked else 0.25 * run[0].word.size)
    is_even = _unevenness(ticks) < tolerance
    has_powers = all(_POWER_OF_TEN.fullmatch(number.word.text) for number in run)
    if (has_powers or not is_even) and _unevenness(ticks, is_logarithmic=True) < 2 * tolerance:
        return TickScale(tuple(ticks), is_logarithmic=True)
    is_inverted = is_vertical and ticks[-1][1] > ticks[0][1]
    if is_even:
        return None if is_inverted and len(ticks) < 3 else TickScale(tuple(ticks))
    steps = [b[0] - a[0] for a, b in pairwise(ticks)]
    if is_inverted or not (is_marked or _alike(min(steps), max(steps))):
        return None
    slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(ticks)]
    if not all(_alike(a, b, 0.9) for each in (steps, slopes) for a, b in pairwise(each)):
        return None
    low, high = run[0].word.box.span(not is_vertical)
    reach = low - _REACH * run[0].word.size, high + _REACH * run[0].word.size
    minor = (_minor_ticks(a, b, across, reach) for a, b in pairwise(ticks))
    return TickScale((*ticks, *(tick for each in minor for tick in each)))


def _minor_ticks(first: Tick, last: Tick, across: Rules, reach: tuple[float, float]) -> list[Tick]:
    """The lines between two ticks of an uneven axis, if they part it into round steps."""
    near = [r.at for r in across.between(first[0] + 1, last[0] - 1) if gap(reach, r[1:]) < 0]
    places = [at for before, at in pairwise([-inf, *near]) if at - before > 0.8]
    step = (last[1] - first[1]) / (len(places) + 1)
    is_round = round(abs(step) / 10 ** floor(log10(abs(step)) + 1e-9), 6) in (1, 2, 2.5, 5)
    spaces = [b - a for a, b in pairwise([first[0], *places, last[0]])]
    if not is_round or not all(_alike(a, b, 0.45) for a, b in pairwise(spaces)):
        return []
    return [(at, first[1] + count * step) for count, at in enumerate(places, 1)]


def _extent(
    scale: TickScale, lines: Sequence[Rule], word: Word, side: int, is_vertical: bool
) -> tuple[float, float]:
    (first, _), (last, _) = scale.ticks[0], scale.ticks[-1]
    step, middle = (last - first) / (len(scale.ticks) - 1), word.box.centre[not is_vertical]
    own = [
        line
        for line in lines
        if line.start < first + 3 and line.end > last - 3 and (line.at - middle) * side >= 0
    ]
    if not own:
        return first - step, last + step
    line = min(own, key=lambda line: abs(line.at - middle))
    return min(line.start, first), max(line.end, last)
