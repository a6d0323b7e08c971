"""Follows one line of a chart, from a tap on it to both its ends.

A Kalman filter carries the line's row, slope and bend from column to column, which takes it over
gaps and through crossings. Where the ink could be read in several ways, the likeliest few readings
are all carried on, and the one that explains the most ink of the tapped colour wins.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import atan, hypot, log, sqrt, tan
from statistics import median
from typing import NamedTuple

from pumpbook.arrays import np
from pumpbook.errors import InputError
from pumpbook.io.curves.ink import Colour, Cut, Ink
from pumpbook.io.curves.picture import Place

_READINGS = 10
# The longest break in a line, and its longest run along the grid, as shares of the flow axis.
_LONGEST_GAP, _LONGEST_ON_GRID = 0.2, 0.16
# How fast a line's bend and slope may wander, and how far its ink strays, in pixels.
_BEND_WANDER, _SLOPE_WANDER, _STRAY = 4e-9, 6e-6, 0.45
# What a reading gains for a column of its own ink is 1 at most. These are what it loses.
_BLANK, _COVERED, _NEW_WEIGHT, _CORNER = 0.3, 0.03, 3.0, 9.0
_STEEPEST = 14
# An angle in radians, and the columns within which a line turns through it.
_SHARPEST_UPTURN, _TURN = 0.5, 8
# A line is given up once its place is in doubt by this many pixels.
_VAGUEST = 12
# The longest space, in pixels, that is part of a dotted line and no break in it.
_DOT_SPACE = 12
_LEAST_POINTS, _MOST_POINTS = 11, 30
_NO_LINE = "No line was found there. Tap right on the curve, away from other lines."


class _Course(NamedTuple):
    """A line's row, slope and bend, and the covariances of those three."""

    row: float
    slope: float
    bend: float = 0.0
    rr: float = 1.0
    rs: float = 0.0
    rb: float = 0.0
    ss: float = 0.02
    sb: float = 0.0
    bb: float = 1e-5

    def ahead(self, d: float) -> "_Course":
        row, slope, bend, rr, rs, rb, ss, sb, bb = self
        h, steepness = d * d / 2, 1 + slope * slope
        r0, r1, r2 = rr + d * rs + h * rb, rs + d * ss + h * sb, rb + d * sb + h * bb
        s1, s2, wander = ss + d * sb, sb + d * bb, abs(d) * steepness**2.5
        return _Course(
            *(row + d * slope + h * bend, slope + d * bend, bend),
            *(r0 + d * r1 + h * r2, r1 + d * r2, r2),
            *(
                s1 + d * s2 + _SLOPE_WANDER * wander,
                s2,
                bb + _BEND_WANDER * wander * steepness + abs(d) * (bend / 30) ** 2,
            ),
        )

    def corrected(self, miss: float, variance: float) -> "_Course":
        row, slope, bend, rr, rs, rb, ss, sb, bb = self
        r, s, b = rr / variance, rs / variance, rb / variance
        return _Course(
            *(row + r * miss, slope + s * miss, bend + b * miss),
            *(rr - r * rr, rs - r * rs, rb - r * rb),
            *(ss - s * rs, sb - s * rb, bb - b * rb),
        )


class _Reading(NamedTuple):
    """One way to read the ink as far as a column.

    `weight` is that of the line, measured square to it. `streak` counts its latest columns of ink,
    `gap` is the distance since the last of them, and `blank` is the bare paper in that distance.
    """

    score: float
    column: int
    course: _Course
    weight: float
    streak: int = 3
    gap: float = 0.0
    blank: float = 0.0
    before: "_Reading | None" = None

    def trail(self) -> list["_Reading"]:
        """Every step to here, from the first."""
        steps = [self]
        while steps[-1].before:
            steps.append(steps[-1].before)
        return steps[::-1]


def _unlike(first: Colour, second: Colour) -> float:
    return abs(first[0] - second[0]) + abs(first[1] - second[1]) + abs(first[2] - second[2])


def _before_upturn(trail: list[_Reading], way: int) -> list[_Reading]:
    """A curve may turn sharply down. Where it turns sharply up, it has met a chart's envelope."""
    angles = [way * atan(step.course.slope) for step in trail]
    for index in range(_TURN, len(trail) - _TURN):
        if angles[index] - angles[index + _TURN] > _SHARPEST_UPTURN:
            turn = range(index, index + _TURN)
            return trail[: 1 + next(at for at in turn if angles[index] - angles[at + 1] > 0.1)]
    return trail


class _Follower:
    def __init__(
        self, ink: Ink, colour: Colour, width: float, columns: range, floor: float
    ) -> None:
        self.ink, self.colour, self.width = ink, colour, width
        self.columns, self.floor = columns, floor
        self.is_dotted = True

    def _next(self, last: _Reading, way: int) -> Iterator[_Reading]:
        """Each way in which a reading may go on for one more column."""
        ink, column = self.ink, last.column + way
        course = last.course.ahead(way * ink.stride)
        if not 0 <= course.row <= self.floor or abs(course.slope) > _STEEPEST:
            return
        slant = hypot(1, course.slope)
        variance = course.rr + (_STRAY * slant) ** 2
        reach, is_covered = min(3 * sqrt(variance), 12 * slant), False
        for cut in ink.cuts(column, course.row - reach, course.row + reach):
            is_covered = is_covered or cut.top - 1 <= course.row <= cut.bottom + 1
            likeness = 1 - (_unlike(cut.colour, self.colour) / 0.3) ** 2
            miss, weight = cut.middle - course.row, cut.weight / slant
            if cut.is_grid or likeness < 0 or abs(miss) > reach:
                continue
            excess = log(weight / last.weight)
            gain = min(last.streak + 1, 4) / 4 * likeness - 0.15 * miss * miss / variance
            gain -= 0.5 * log(variance / (_STRAY * slant) ** 2) * (last.streak == 0)
            found = (column, course.corrected(miss, variance))
            if (-1.2 if self.is_dotted else -0.6) < excess < 0.35:
                kept = last.weight + (0.2 if self.is_dotted and excess > 0 else 0.04) * (
                    weight - last.weight
                )
                yield _Reading(last.score + gain, *found, kept, last.streak + 1, before=last)
            elif last.blank < 4 and abs(excess) < 2:
                # Makers draw the preferred range of a curve in bold.
                yield _Reading(last.score + gain - _NEW_WEIGHT, *found, weight, 1, before=last)
        step = ink.stride * slant
        if last.gap + step < _LONGEST_GAP * self.width and course.rr < (_VAGUEST * slant) ** 2:
            if is_covered or ink.is_hidden(column, course.row):
                loss, streak, blank = _COVERED, last.streak, last.blank
            elif self.is_dotted and last.blank < _DOT_SPACE:
                loss, streak, blank = _COVERED, last.streak, last.blank + step
            else:
                loss, streak, blank = _BLANK, 0, last.blank + step
            gap = last.gap + step
            yield _Reading(last.score - loss, column, course, last.weight, streak, gap, blank, last)

    def _round_corner(self, last: _Reading, way: int) -> _Reading | None:
        """A fresh start where the line turns sharply. Where lines meet, it ends instead."""
        back = last
        for _ in range(6):
            back = back.before or back
        room = 8 * hypot(1, last.course.slope)
        for step in (back, last):
            near = self.ink.cuts(step.column, step.course.row - room, step.course.row + room)
            if sum(not cut.is_grid for cut in near) > 1:
                return None
        doubt = 0.05 * (1 + last.course.slope**2) ** 2
        course = _Course(last.course.row, last.course.slope, ss=doubt)
        return last._replace(score=last.score - _CORNER, course=course)

    def follow(self, start: _Reading, way: int) -> list[_Reading]:
        """The steps of the best reading, from `start` to the end of the line on one side."""
        best, readings = start, [start]
        while readings and readings[0].column + way in self.columns:
            found = [each for last in readings for each in self._next(last, way)]
            leader = readings[0]
            is_lost = not any(each.before is leader and not each.gap for each in found)
            may_turn = is_lost and not (leader.gap or self.is_dotted)
            if may_turn and (turned := self._round_corner(leader, way)):
                found += (each for each in self._next(turned, way) if not each.gap)
            distinct: dict[tuple[int, ...], _Reading] = {}
            for each in sorted(found, key=lambda each: -each.score):
                row, slope = each.course[:2]
                kind = (round(row / 1.5), round(slope * 12), round(2 * log(each.weight)))
                distinct.setdefault((*kind, each.gap > 6, each.course.ss > 0.003), each)
            readings = list(distinct.values())[:_READINGS]
            # A reading that waits out a label must outlast those that try to read its letters.
            coasting = (each for each in distinct.values() if each.gap)
            if (longest := max(coasting, key=lambda e: e.gap, default=None)) and all(
                longest is not each for each in readings
            ):
                readings.append(longest)
            if readings and not readings[0].gap and readings[0].score > best.score:
                best = readings[0]
        return self._without_label(_before_upturn(best.trail(), way))

    def _without_label(self, trail: list[_Reading]) -> list[_Reading]:
        """The trail, less any scrap of ink past its end that is shorter than the gap before it."""
        inked = longest = 0.0
        for index in range(len(trail) - 1, 0, -1):
            step = trail[index]
            inked += 0 if step.gap else self.ink.stride * hypot(1, step.course.slope)
            if inked > 0.04 * self.width:
                break
            longest = max(longest, step.blank)
            if (
                not trail[index - 1].gap
                and step.gap
                and longest > 1.5 * inked + _DOT_SPACE * self.is_dotted
            ):
                return self._without_label(trail[:index])
        return trail

    def along_grid(self, end: _Reading) -> list[Place]:
        """The start of a curve that is flat at zero flow, and is hidden there by a grid line."""
        ink, first, (row, slope) = self.ink, self.columns[0], end.course[:2]
        length = (end.column - first) * ink.stride
        if not (0 < length < _LONGEST_ON_GRID * self.width and abs(slope) < 0.2):
            return []
        rows = []
        for column in range(end.column - 1, first - 1, -1):
            cuts = ink.cuts(column, row - 4, row + 4)
            near = [c for c in cuts if c.weight > 0.6 * end.weight and abs(c.middle - row) < 6]
            if near:
                row += (min(near, key=lambda cut: abs(cut.middle - row)).middle - row) / 2
            if near or ink.is_hidden(column, row):
                rows.append((column * ink.stride + 0.5, row))
        return rows[::-1] if len(rows) > 0.9 * (end.column - first) else []


def _line_through(ink: Ink, column: int, cut: Cut) -> tuple[float, list[Cut]]:
    """The slope of the darkest straight line through a cut, and the cuts along it."""
    angles, reach = np.radians(np.arange(-84, 85, 3))[:, None], np.arange(-14, 15)
    columns = np.clip(np.rint(column + reach * np.cos(angles) / ink.stride), 0, ink.count - 1)
    rows = np.clip(cut.middle + (columns - column) * ink.stride * np.tan(angles), 0, ink.height - 1)
    darkness = ink.darkness[rows.astype(int), columns.astype(int)].mean(1)
    best = int(np.convolve(darkness, (1, 2, 1), "same").argmax())
    slope, found = tan(angles[best, 0]), []
    for other in set(columns[best].astype(int).tolist()):
        row = cut.middle + (other - column) * ink.stride * slope
        found += [each for each in ink.cuts(other, row - 1, row + 1)[:1] if not each.is_grid]
    return slope, found


def _starts(ink: Ink, tap: Place, reach: float) -> Iterator[tuple[float, _Reading, Colour]]:
    """Each line near the tap, after how likely it is to be the one that was meant."""
    near = []
    for column in range(ink.count):
        if abs(across := column * ink.stride + 0.5 - tap[0]) <= reach:
            for cut in ink.cuts(column, tap[1] - reach, tap[1] + reach):
                if not cut.is_grid and (away := hypot(across, cut.middle - tap[1])) <= reach:
                    near.append((away, column, cut))
    for away, column, cut in sorted(near)[:60]:
        slope, cuts = _line_through(ink, column, cut)
        if len(cuts) < 2:
            continue
        slant = hypot(1, slope)
        weight = median(each.weight for each in cuts)
        support = min(len(cuts) * ink.stride * slant / 28, 1)
        red, green, blue = (median(each.colour[part] for each in cuts) for part in range(3))
        if abs(log(cut.weight / weight)) < 0.3:
            course = _Course(cut.middle, slope, ss=0.01 * slant**4)
            merit = support * sqrt(weight / slant) / (1 + 4 * (away / reach) ** 2)
            yield merit, _Reading(0, column, course, weight / slant), (red, green, blue)


def _spaced(places: Sequence[Place]) -> list[Place]:
    """A few of the places: evenly spaced, with more wherever the line would cut a bend short."""
    xs, ys = np.array(places).T
    along = np.concatenate([[0], np.cumsum(np.hypot(np.diff(xs), np.diff(ys)))])
    chosen = set(np.searchsorted(along, np.linspace(0, along[-1], _LEAST_POINTS)).tolist())
    while len(chosen) < _MOST_POINTS:
        order = sorted(chosen)
        x, y = (np.interp(along, along[order], each[order]) for each in (xs, ys))
        misses = np.hypot(xs - x, ys - y)
        if misses.max() < max(0.004 * along[-1], 2):
            break
        chosen.add(int(misses.argmax()))
    return [places[index] for index in sorted(chosen)]


def follow_line(
    pixels: bytes,
    width: int,
    tap: Place,
    reach: float,
    across: tuple[float, float],
    origin: Place | None = None,
) -> list[Place]:
    """Places along the line that is within `reach` of a tap, from left to right.

    The picture is upright, and is given as rows of RGB bytes. The outer ticks of its flow axis are
    at the columns `across`. The line is not followed to the left of `origin`, nor below it.
    """
    span = abs(across[1] - across[0])
    ink = Ink(pixels, width, across, stride=1 if span < 600 else 2)
    left, floor = origin or (0, ink.height)
    columns = range(max(round(left / ink.stride), 0), ink.count)
    starts = sorted(_starts(ink, tap, reach), key=lambda start: -start[0])
    for _, start, colour in starts[:12:4]:
        follower = _Follower(ink, colour, span, columns, min(floor + 1, ink.height))
        # The first pass only finds the slope and bend. Each later one starts with a run-up.
        trail = max((follower.follow(start, way) for way in (1, -1)), key=len)
        way = 1 if trail[-1].column > start.column else -1
        spaces = sum(1 for a, b in pairwise(trail[:100]) if a.blank and not b.gap)
        follower.is_dotted, sides = spaces > 2 + len(trail[:100]) / 40, {}
        for side in (-way, way):
            run_up = next((step for step in trail[:30][::-1] if not step.gap), trail[0])
            trail = follower.follow(run_up._replace(score=0, before=None), side)
            passed = [step for step in trail if (step.column - start.column) * side >= 0]
            sides[side] = trail = passed or [start]
        steps = {step.column: step for side in (-1, 1) for step in sides[side] if not step.gap}
        places = [(column * ink.stride + 0.5, steps[column].course.row) for column in sorted(steps)]
        if len(places) > 8 and hypot(*np.subtract(places[-1], places[0])) > 0.08 * span:
            usual = median(step.weight for step in steps.values())
            hidden = follower.along_grid(steps[min(steps)]._replace(weight=usual))
            return _spaced([*hidden, *places])
    raise InputError("", _NO_LINE)
