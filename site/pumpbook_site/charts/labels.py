"""The placing of each curve's name against it, clear of the others and inside the frame.

A label hangs from an anchor that is on its curve, by an offset in pixels, so it stays against the
curve at any width or zoom. Labels are placed in the narrowest frame. In a wider one a label covers
only a part of what it covered there, so one placement serves every width.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from pumpbook.report.diagrams import Box, text_width
from pumpbook_site.charts import theme
from pumpbook_site.charts.plot import Plot, Trace
from pumpbook_site.charts.scales import Scale, drawable_runs

Align = Literal["left", "center", "right"]
Point = tuple[float, float]  # pixels from the frame's lower left corner

WIDTH = theme.NARROWEST - theme.LEFT - theme.RIGHT
HEIGHT = 13
CELL = 4  # the side of a square of the grid that records what is drawn where
LONGEST = 190  # pixels; a longer label is cut short
SHARE_LEFT: dict[Align, float] = {"left": 0.0, "center": 0.5, "right": 1.0}
# Where along a curve to try, best first: curves tend to part towards their ends.
_ALONG = (0.95, 0.88, 0.8, 0.72, 0.64, 0.56, 0.48, 0.4, 0.32, 0.24, 0.16, 0.08, 0.02)
_INK = 5  # from the middle of a label to the top of its letters
_MARKER = 5  # from the middle of a marker to its edge, nearly
_RISE = 10  # from a curve to the middle of a label that is above it
_CLEARANCE = 8  # another curve that is nearer than this could be taken for the label's own
# What counts against a spot, in cells of another curve nearby.
_HIDING = 5
_MISTAKING = 8
_ON_THE_CURVE = 8
_STACKED = 12
_FURTHER_OFF = 120


@dataclass(frozen=True)
class Label:
    """Text that hangs from the point (`x`, `y`), in fractions of the frame.

    It is `offset` pixels to the right, and its middle is `rise` pixels up. If it `is_backed`, a
    line runs under it, which the background must hide.
    """

    text: str
    x: float
    y: float
    align: Align
    colour: int
    offset: float = 0
    rise: float = 0
    is_backed: bool = False


class _Spot(NamedTuple):
    """A place to try a label. The one with the least `cost` is the best, if all are clear."""

    anchor: Point
    align: Align
    offset: float = 0
    rise: float = 0
    cost: float = 0


def shorten(text: str, width: float = LONGEST) -> str:
    """One line of text, cut to fit `width` pixels."""
    text = " ".join(text.split())[:100]
    while text_width(text, theme.FONT_SIZE) > width:
        text = text[:-2].rstrip() + "…"
    return text


class _CoveredCells:
    """Which cells of the frame are covered: one integer of bits for each row."""

    def __init__(self, height: int) -> None:
        self._rows = [0] * (height // CELL + 1)

    def mark(self, points: Iterable[Point]) -> None:
        rows = self._rows
        for x, y in points:
            rows[int(y) // CELL] |= 1 << int(x) // CELL

    def cover(self, left: float, bottom: float, right: float, top: float) -> None:
        rows, bits = self._cells(left, bottom, right, top)
        for row in range(len(self._rows))[rows]:
            self._rows[row] |= bits

    def add(self, other: "_CoveredCells") -> None:
        self._rows = list(map(int.__or__, self._rows, other._rows))

    def covered(self, left: float, bottom: float, right: float, top: float) -> int:
        rows, bits = self._cells(left, bottom, right, top)
        return sum([(row & bits).bit_count() for row in self._rows[rows]])

    def _cells(self, left: float, bottom: float, right: float, top: float) -> tuple[slice, int]:
        rows = slice(int(bottom) // CELL if bottom > 0 else 0, int(top) // CELL + 1)
        return rows, (2 << int(right) // CELL) - (1 << int(left) // CELL if left > 0 else 1)


class _Drawn(NamedTuple):
    """A trace, with points along its visible part and the cells that it covers."""

    trace: Trace
    points: list[Point]
    cells: _CoveredCells


def _draw(trace: Trace, x: Scale, y: Scale, height: int) -> _Drawn:
    radius = theme.DIAMETERS.get(trace.style, 0) / 2
    cells, visible = _CoveredCells(height), []
    for run in drawable_runs(trace, x, y):
        points = [(across * WIDTH, up * height) for across, up in run]
        along = points if radius else _points_along(points)
        visible += [p for p in along if 0 <= p[0] <= WIDTH and 0 <= p[1] <= height]
    # An area is pale and has no outline, so a label may lie on it.
    cells.mark(() if trace.style == "area" else visible)
    for px, py in visible if radius else ():
        cells.cover(px - radius, py - radius, px + radius, py + radius)
    return _Drawn(trace, visible, cells)


def _points_along(points: list[Point]) -> Iterator[Point]:
    """Points along a polyline, no more than a cell apart."""
    for (x0, y0), (x1, y1) in pairwise(points):
        steps = min(int(math.hypot(x1 - x0, y1 - y0) / CELL) + 1, 500)
        for step in range(steps):
            yield x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps
    yield points[-1]


class _LabelPlacer:
    """The narrowest frame, with its traces and the labels put in it so far."""

    def __init__(self, drawn: list[_Drawn], height: int) -> None:
        self.height = height
        self.labels: list[Label] = []
        self._drawn = drawn
        self._ink, self._dots = _CoveredCells(height), _CoveredCells(height)
        self._boxes: list[Box] = []
        self._markers = [
            Box(x - _MARKER, y - _MARKER, x + _MARKER, y + _MARKER)
            for trace, points, _ in drawn
            if trace.style == "marker"
            for x, y in points
        ]
        for each in drawn:
            self._ink.add(each.cells)
            if each.trace.style in theme.DIAMETERS:
                self._dots.add(each.cells)

    def _others(self, own: Trace) -> _CoveredCells:
        """The traces to which this one's label might seem to belong."""
        others = _CoveredCells(self.height)
        for trace, _, cells in self._drawn:
            is_dots = trace.style in theme.DIAMETERS
            if own.style in theme.DIAMETERS:
                is_rival = is_dots and (trace.label or trace.colour == own.colour)
            elif "contour" in (own.style, trace.style):
                is_rival = own.style == trace.style
            else:
                is_rival = trace.label or not is_dots
            if is_rival and trace is not own:
                others.add(cells)
        return others

    def label(self, text: str, colour: int, spots: Iterable[_Spot], own: _Drawn | None) -> None:
        """Place a label where it hides least and is furthest from other traces.

        It never covers another label, or a marker.
        """
        width = text_width(text, theme.FONT_SIZE)
        others = self._others(own.trace) if own else None
        is_dot = own is not None and own.trace.style in theme.DIAMETERS
        placed = zip(self.labels, self._boxes, strict=True)
        alike = [box for each, box in placed if each.colour == colour]
        best, least = None, math.inf
        for (x, y), align, offset, rise, cost in spots:
            left, middle = x + offset - SHARE_LEFT[align] * width, y + rise
            right, bottom, top = left + width, middle - HEIGHT / 2, middle + HEIGHT / 2
            if cost >= least or left < 1 or bottom < 0 or right > WIDTH or top > self.height:
                continue
            # In a wider frame the offset shrinks too, so the label keeps the room up to its anchor.
            box = Box(min(left - 1, x), bottom, max(right + 1, x), top)
            if any(map(box.overlaps, self._boxes)):
                continue
            letters = Box(left, middle - _INK, right, middle + _INK)
            if any(map(letters.overlaps, self._markers)):
                continue
            is_on_curve = not (offset or rise)
            if hidden := self._ink.covered(*letters):
                own_line = 0
                if own and others and is_on_curve:
                    own_line = max(own.cells.covered(*letters) - others.covered(*letters), 0)
                cost += (_HIDING / 2 if is_dot else _HIDING) * (hidden - own_line)
                cost += 4 * _HIDING * self._dots.covered(*letters)
            if own and own.trace.style == "line":
                # Beside a label of its own colour, it would be read as a part of that label.
                padded = Box(left, bottom - HEIGHT, right, top + HEIGHT)
                cost += _STACKED * any(map(padded.overlaps, alike))
            if others and cost < least:
                near = _CLEARANCE / 2 if is_on_curve else _CLEARANCE
                if is_dot:
                    reach = (box.left, min(bottom, y) - CELL, box.right, max(top, y) + CELL)
                    cost += _MISTAKING * others.covered(*reach)
                else:
                    beside = others.covered(left, bottom - near / 2, right, top + near / 2)
                    at_anchor = others.covered(x - near, y - near, x + near, y + near)
                    cost += beside + _MISTAKING * at_anchor
            if cost < least:
                at = (x / WIDTH, y / self.height)
                # In a wider frame, the curves through a dot flatten towards a label at its side.
                is_backed = hidden > 0 or (is_dot and not rise)
                best, least = (Label(text, *at, align, colour, offset, rise, is_backed), box), cost
            if not least:
                break
        if best:
            self.labels.append(best[0])
            self._boxes.append(best[1])


def _anchors(points: list[Point]) -> list[Point]:
    return list(dict.fromkeys(points[round(share * (len(points) - 1))] for share in _ALONG))


def _spots_by_dots(points: list[Point], radius: float) -> Iterator[_Spot]:
    side, above, corner = radius + CELL + 1, radius + _RISE, radius / 2 + 3
    for anchor in _anchors(points):
        for sign in (1, -1):
            yield _Spot(anchor, "center", 0, sign * above)
            yield _Spot(anchor, "left", corner, sign * (above - 1))
            yield _Spot(anchor, "right", -corner, sign * (above - 1))
        yield _Spot(anchor, "left", side)
        yield _Spot(anchor, "right", -side)
        for sign in (1, -1):
            yield _Spot(anchor, "center", 0, sign * (above + HEIGHT), _FURTHER_OFF)


def _spots_by_curve(points: list[Point], style: str) -> Iterator[_Spot]:
    """Past its end, or with a corner or an edge against it, or else on it."""
    anchors, first, last = _anchors(points), points[0], points[-1]
    if last[0] >= max(anchors)[0]:
        for rise in (0, -4, 4):
            yield _Spot(last, "left", CELL + 1, rise)
    # Between two curves of a family, a label could be that of either.
    for anchor in () if style == "thin" else (*anchors, last, first):
        for rise in (_RISE, -_RISE):
            yield _Spot(anchor, "right", -2, rise)
            yield _Spot(anchor, "left", 2, rise)
            yield _Spot(anchor, "center", 0, rise)
    if first[0] <= min(anchors)[0]:
        yield _Spot(first, "right", -CELL - 1)
    for anchor in anchors:
        yield _Spot(anchor, "center", cost=_ON_THE_CURVE)
    yield _Spot(last, "right", cost=_ON_THE_CURVE)


def _spots_on_contour(points: list[Point]) -> Iterator[_Spot]:
    """Over its upper end, as makers write an efficiency, or else on it."""
    top = max(points[0], points[-1], key=lambda point: point[1])
    yield _Spot(top, "center", 0, _RISE)
    yield _Spot(top, "left", 0, _RISE)
    for anchor in _anchors(points):
        yield _Spot(anchor, "center")


def _spots_within(start: float, end: float, height: int) -> Iterator[_Spot]:
    for row in range(3):
        inset = (row + 0.6) * (HEIGHT + CELL)
        for y in (inset, height - inset):
            yield _Spot(((start + end) / 2, y), "center")
            yield _Spot((start, y), "left", CELL, cost=1)
            yield _Spot((end, y), "right", -CELL, cost=1)


def _spots(drawn: _Drawn) -> Iterator[_Spot]:
    style, points = drawn.trace.style, drawn.points
    if style in theme.DIAMETERS:
        # A marker may have a ring round it.
        return _spots_by_dots(points, theme.DIAMETERS[style] / 2 + (2 if style == "marker" else 0))
    return _spots_on_contour(points) if style == "contour" else _spots_by_curve(points, style)


# Dots come first: they are the answer, and have the fewest places to go.
_ORDER = ("marker", "points", "thin", "line", "dashed", "contour", "dotted", "area")


def place_labels(plot: Plot, x: Scale, y: Scale) -> list[Label]:
    """A label for each named trace and shade in view. One that fits nowhere is left out."""
    height = theme.frame_height(plot)
    drawn = [_draw(trace, x, y, height) for trace in plot.traces]
    placer = _LabelPlacer(drawn, height)
    for each in sorted(drawn, key=lambda each: _ORDER.index(each.trace.style)):
        if each.points and (text := shorten(each.trace.label)):
            placer.label(text, each.trace.colour, _spots(each), each)
    for shade in plot.shades:
        start, end = x.span(shade.start, shade.end)
        if start < end and (text := shorten(shade.label)):
            spots = _spots_within(start * WIDTH, end * WIDTH, height)
            placer.label(text, shade.colour, spots, None)
    return placer.labels
