"""Painted paths as strokes: polylines, each with the pen that drew it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import dist, sqrt
from typing import NamedTuple

from pumpbook.errors import InputError
from pumpbook.io.curves.pdf import MOST_POINTS
from pumpbook.io.curves.pdf.geometry import Box, Point, between, clipped, length, spaced
from pumpbook.io.curves.pdf.text import Colour

Matrix = tuple[float, float, float, float, float, float]
_OPERANDS = {b"m": 2, b"l": 2, b"c": 6, b"v": 4, b"y": 4, b"re": 4, b"h": 0}
# A filled shape that is no wider than this is a line that was turned into its outline.
_WIDEST_LINE = 4.0
_FARTHEST = 1e7


class Pen(NamedTuple):
    colour: Colour
    width: float
    dash: tuple[float, ...] = ()

    @property
    def is_coloured(self) -> bool:
        return max(self.colour) - min(self.colour) > 0.15

    @property
    def boldness(self) -> float:
        return max(self.width, 0.1) * (1 - min(self.colour))


class PaintedPath(NamedTuple):
    """A path's operators as the file gives them. Most are never needed, so they are read late."""

    source: bytes
    matrix: Matrix
    clip: Box
    pen: Pen
    is_stroked: bool


class Stroke(NamedTuple):
    points: Sequence[Point]
    pen: Pen


class Rule(NamedTuple):
    """A level or upright line. It lies `at` one coordinate, and covers a span of the other."""

    at: float
    start: float
    end: float


def subpaths(source: bytes, matrix: Matrix) -> list[list[Point]]:
    """The polylines that a path's operators draw, with Bézier curves flattened."""
    a, b, c, d, e, f = matrix
    found: list[list[Point]] = []
    operands: list[bytes] = []
    flattened = 0
    for token in source.split():
        count = _OPERANDS.get(token)
        if count is None:
            operands.append(token)
            continue
        try:
            numbers = [*map(float, operands[-count:])] if count else []
        except ValueError:
            numbers = []
        operands = []
        if len(numbers) < count or (count and max(map(abs, numbers)) > _FARTHEST):
            continue
        if token == b"re":
            x, y, width, height = numbers
            numbers = [x, y, x + width, y, x + width, y + height, x, y + height, x, y]
        pairs = zip(numbers[::2], numbers[1::2], strict=True)
        points = [(a * x + c * y + e, b * x + d * y + f) for x, y in pairs]
        if token in (b"m", b"re"):
            found.append(points)
        elif found and token in (b"l", b"h"):
            found[-1].append(points[0] if points else found[-1][0])
        elif found:
            start = found[-1][-1]
            controls = {b"c": points, b"v": [start, *points], b"y": [*points, points[-1]]}[token]
            found[-1] += (points := list(_flattened(start, *controls)))
            _check_points(flattened := flattened + len(points))
    return [points for points in found if len(points) > 1]


def _check_points(count: int) -> None:
    if count > MOST_POINTS:
        problem = f"Its lines have over {MOST_POINTS:,} points. Take a picture, and trace that."
        raise InputError("", problem)


def _flattened(*controls: Point) -> Iterator[Point]:
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = controls
    steps = min(int(1.6 * sqrt(length(controls))) + 1, 40)
    for step in range(1, steps + 1):
        t = step / steps
        a, b, c, d = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3
        yield a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3


def strokes_of(paths: Iterable[PaintedPath]) -> Iterator[Stroke]:
    """What can be seen of each line, whether it was stroked or filled as a thin shape."""
    count = 0
    for path in paths:
        window = path.clip.grown(0.3)
        for points in subpaths(path.source, path.matrix):
            _check_points(count := count + len(points))
            stroke = Stroke(points, path.pen) if path.is_stroked else _filled(points, path.pen)
            if stroke and all(map(window.holds, stroke.points)):
                yield stroke
            elif stroke:
                yield from (Stroke(part, stroke.pen) for part in clipped(stroke.points, window))


def is_marker(points: Sequence[Point]) -> bool:
    """Whether a polyline is a small closed shape that is about as tall as it is wide."""
    if not 3 < len(points) < 60 or dist(points[0], points[-1]) > 0.1:
        return False
    box = Box.around(points)
    return 2 < max(box.width, box.height) < min(14, 1.4 * min(box.width, box.height))


def _filled(outline: Sequence[Point], pen: Pen) -> Stroke | None:
    ring = outline if outline[0] == outline[-1] else [*outline, outline[0]]
    return Stroke(ring, pen) if is_marker(ring) else _middle(outline, pen)


def _middle(outline: Sequence[Point], pen: Pen) -> Stroke | None:
    """The line along the middle of a thin filled shape."""
    ring, box = [*outline, outline[0]], Box.around(outline)
    area = abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise(ring))) / 2
    around, (x, y) = length(ring), box.centre
    if not around or (width := 2 * area / around) > _WIDEST_LINE:
        return None
    pen = Pen(pen.colour, round(width * 2) / 2)
    if area > 0.9 * box.area:
        if max(box.width, box.height) < 1.8 * min(box.width, box.height):
            return None
        level, upright = [(box.left, y), (box.right, y)], [(x, box.top), (x, box.bottom)]
        return Stroke(level if box.width > box.height else upright, pen)
    if around < 9 * width or around < 5:
        return None
    first = min(range(len(outline)), key=lambda index: outline[index])
    ring = [*outline[first:], *outline[: first + 1]]
    last = ring.index(max(ring))
    count = min(max(int(around / 8), 2), 80)
    sides = spaced(ring[: last + 1], count), spaced(ring[last:][::-1], count)
    if max(map(dist, *sides)) > 3 * width + 0.02 * around:
        return None
    return Stroke([between(a, b, 0.5) for a, b in zip(*sides, strict=True)], pen)


class Rules:
    """The level or the upright lines of a page, with those that meet end to end made one."""

    def __init__(self, strokes: Iterable[Stroke], *, are_upright: bool) -> None:
        across, along = (0, 1) if are_upright else (1, 0)
        spans = defaultdict(list)
        for stroke in (each for each in strokes if not is_marker(each.points)):
            for a, b in pairwise(stroke.points if len(stroke.points) < 400 else ()):
                size = abs(a[along] - b[along])
                if size > 0.8 and abs(a[across] - b[across]) < min(0.03 * size, 0.6):
                    at = round((a[across] + b[across]) * 5) / 10
                    spans[at].append(sorted((a[along], b[along])))
        self.all: list[Rule] = []
        for at in sorted(spans):
            for start, end in sorted(spans[at]):
                if self.all and self.all[-1].at == at and start <= self.all[-1].end + 1:
                    self.all[-1] = Rule(at, self.all[-1].start, max(end, self.all[-1].end))
                else:
                    self.all.append(Rule(at, start, end))
        self._places = [rule.at for rule in self.all]

    def between(self, low: float, high: float) -> list[Rule]:
        return self.all[bisect_left(self._places, low) : bisect_right(self._places, high)]
