"""The small shapes that mark a curve's points, as spreadsheets draw them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import dist
from statistics import median

from pumpbook.io.curves.pdf.geometry import Box, Point, distance_to_line
from pumpbook.io.curves.pdf.paths import Pen, Stroke, is_marker

_FEWEST, _MOST, _MOST_KINDS = 4, 100, 20


def marker_sets(strokes: Iterable[Stroke]) -> list[Stroke]:
    """The centres of each kind of marker, from left to right."""
    kinds: dict[object, tuple[Pen, set[Point]]] = {}
    for stroke in (each for each in strokes if is_marker(each.points)):
        box = Box.around(stroke.points)
        # Its corners tell a square from a diamond, and one triangle from another.
        halves = (sum(y < box.centre[1] - 0.2 for _, y in stroke.points[1:]), len(stroke.points))
        kind = stroke.pen.colour, round(box.width), round(box.height), halves
        x, y = box.centre
        kinds.setdefault(kind, (stroke.pen, set()))[1].add((round(x, 1), round(y, 1)))
    sets = [Stroke(sorted(centres), pen) for pen, centres in kinds.values()]
    return [each for each in sets if _FEWEST <= len(each.points) <= _MOST][:_MOST_KINDS]


def lie_along(centres: Sequence[Point], line: Sequence[Point], tolerance: float) -> bool:
    return median(distance_to_line(centre, line) for centre in centres) < tolerance


def series_in(
    sets: Sequence[Stroke], box: Box, lines: Sequence[Sequence[Point]]
) -> Iterator[Stroke]:
    """The sets in a plot that make a curve by themselves, with no line through them."""
    drawn = list(lines)
    for each in sets:
        centres = [centre for centre in each.points if box.grown(1).holds(centre)]
        steps = [b[0] - a[0] for a, b in pairwise(centres)]
        if len(centres) < _FEWEST or min(steps) < 2 or sum(steps) < 0.3 * box.width:
            continue
        # A trend line passes only near its markers.
        if not any(lie_along(centres, line, 0.03 * box.height) for line in drawn):
            drawn.append(centres)
            yield Stroke(centres, each.pen)


def marked_like(key: Point, sets: Sequence[Stroke]) -> Sequence[Point]:
    """The other markers of the kind that stands at this place in a legend."""
    for each in sets:
        if len(others := [at for at in each.points if dist(at, key) > 2]) < len(each.points):
            return others
    return ()
