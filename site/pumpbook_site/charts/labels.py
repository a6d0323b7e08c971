"""The placing of each curve's name beside it, clear of the others and inside the frame.

Labels are placed in the narrowest frame, each in a box that touches its anchor. In a wider frame
the box covers only a part of what it covered there, so one placement serves every width.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from pumpbook_site.charts import theme
from pumpbook_site.charts.plot import Plot, Trace
from pumpbook_site.charts.scales import Scale, drawable_runs

Align = Literal["left", "center", "right"]
Point = tuple[float, float]  # pixels from the frame's lower left corner
Spot = tuple[float, float, Align]  # a place to try a label: its anchor in pixels, and alignment

WIDTH = theme.NARROWEST - theme.LEFT - theme.RIGHT
HEIGHT = 16
PADDING = 4
CELL = 4  # the side of a square of the grid that records what is drawn where
LONGEST = 190  # pixels; a longer label is cut short
# Where along a curve to try, best first: curves tend to part towards their ends.
ALONG = (0.97, 0.85, 0.7, 0.55, 0.4, 0.25, 0.12, 0.02)
SHARE_LEFT: dict[Align, float] = {"left": 0.0, "center": 0.5, "right": 1.0}
OFFSETS: dict[Align, int] = {"left": PADDING, "center": 0, "right": -PADDING}


@dataclass(frozen=True)
class Label:
    """Text whose middle is at height `y`, anchored at `x`; both are fractions of the frame."""

    text: str
    x: float
    y: float
    align: Align
    colour: int

    @property
    def offset(self) -> int:
        """Pixels from the anchor to the text."""
        return OFFSETS[self.align]


def text_width(text: str) -> float:
    """A generous estimate in pixels, since the reader's system font is unknown."""
    return sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in " .,:;'|!()ijlftr":
        return 4.8
    if letter in "mwMW%@—…" or ord(letter) >= 0x2600:
        return 12.5
    return 9.2 if letter.isupper() else 7.7


def shorten(text: str, width: float = LONGEST) -> str:
    """One line of text, cut to fit `width` pixels."""
    text = " ".join(text.split())[:100]
    while text_width(text) > width:
        text = text[:-2].rstrip() + "…"
    return text


class _CoveredCells:
    """Which cells of the frame are covered: one integer of bits for each row."""

    def __init__(self, height: int) -> None:
        self._rows = [0] * (height // CELL + 1)

    def mark(self, x: float, y: float) -> None:
        self._rows[int(y) // CELL] |= 1 << int(x) // CELL

    def cover(self, left: float, bottom: float, right: float, top: float) -> None:
        rows, bits = self._cells(left, bottom, right, top)
        for row in rows:
            self._rows[row] |= bits

    def covered(self, left: float, bottom: float, right: float, top: float) -> int:
        rows, bits = self._cells(left, bottom, right, top)
        return sum((self._rows[row] & bits).bit_count() for row in rows)

    def _cells(self, left: float, bottom: float, right: float, top: float) -> tuple[range, int]:
        rows = range(max(int(bottom) // CELL, 0), min(int(top) // CELL + 1, len(self._rows)))
        return rows, (2 << int(right) // CELL) - (1 << max(int(left) // CELL, 0))


class _LabelPlacer:
    """The narrowest frame, with the curves and labels put in it so far."""

    def __init__(self, height: int) -> None:
        self.height = height
        self.labels: list[Label] = []
        self._curves = _CoveredCells(height)
        self._text = _CoveredCells(height)

    def draw(self, trace: Trace, x: Scale, y: Scale) -> list[Point]:
        """Record where the trace runs, and return points along its visible part."""
        radius = theme.DIAMETERS.get(trace.style, 0) / 2
        visible = []
        for run in drawable_runs(trace, x, y):
            points = [(across * WIDTH, up * self.height) for across, up in run]
            for px, py in points if radius else _points_along(points):
                if 0 <= px <= WIDTH and 0 <= py <= self.height:
                    visible.append((px, py))
                    self._curves.mark(px, py)
        if radius:
            for px, py in visible:
                self._curves.cover(px - radius, py - radius, px + radius, py + radius)
        return visible

    def label(self, text: str, colour: int, spots: Iterable[Spot]) -> None:
        """Place a label at the first clear spot, or else where it hides least of the curves.

        It never covers another label.
        """
        width = text_width(text) + 2 * PADDING
        best, least = None, math.inf
        for x, y, align in spots:
            left = x - SHARE_LEFT[align] * width
            box = (left, y - HEIGHT / 2, left + width, y + HEIGHT / 2)
            inside = box[0] >= 0 and box[1] >= 0 and box[2] <= WIDTH and box[3] <= self.height
            if inside and not self._text.covered(*box):
                hidden = self._curves.covered(*box)
                if hidden < least:
                    label = Label(text, x / WIDTH, y / self.height, align, colour)
                    best, least = (label, box), hidden
                if not hidden:
                    break
        if best:
            self.labels.append(best[0])
            self._text.cover(*best[1])


def _points_along(points: list[Point]) -> Iterator[Point]:
    """Points along a polyline, no more than a cell apart."""
    for (x0, y0), (x1, y1) in pairwise(points):
        steps = min(int(math.hypot(x1 - x0, y1 - y0) / CELL) + 1, 500)
        for step in range(steps):
            yield x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps
    yield points[-1]


def _spots_beside(points: list[Point], radius: float) -> Iterator[Spot]:
    anchors = list(dict.fromkeys(points[round(share * (len(points) - 1))] for share in ALONG))
    near = HEIGHT / 2 + CELL + 1 + radius
    for distance in (near, near + 7, near + HEIGHT):
        for x, y in anchors:
            for rise in (distance, -distance):
                for align in ("right", "left", "center"):
                    yield x, y + rise, align
            if len(points) == 1:
                yield x + radius + CELL, y, "left"
                yield x - radius - CELL, y, "right"


def _spots_within(start: float, end: float, height: int) -> Iterator[Spot]:
    for row in range(3):
        inset = (row + 0.6) * HEIGHT
        for y in (height - inset, inset):
            yield (start + end) / 2, y, "center"
            yield start, y, "left"
            yield end, y, "right"


def place_labels(plot: Plot, x: Scale, y: Scale) -> list[Label]:
    """A label for each named trace and shade in view. One that fits nowhere is left out."""
    placer = _LabelPlacer(theme.frame_height(plot))
    drawn = [(trace, placer.draw(trace, x, y)) for trace in plot.traces]
    # Markers are labelled first: they are the answer, and have the fewest places to go.
    for trace, points in sorted(drawn, key=lambda pair: pair[0].style != "marker"):
        if points and (text := shorten(trace.label)):
            radius = theme.DIAMETERS.get(trace.style, 0) / 2
            placer.label(text, trace.colour, _spots_beside(points, radius))
    for shade in plot.shades:
        start, end = x.span(shade.start, shade.end)
        if start < end and (text := shorten(shade.label)):
            spots = _spots_within(start * WIDTH, end * WIDTH, placer.height)
            placer.label(text, shade.colour, spots)
    return placer.labels
