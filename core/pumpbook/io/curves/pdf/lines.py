"""Joins the strokes within a plot into whole lines."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise, product
from math import dist, hypot
from operator import sub

from pumpbook.errors import InputError
from pumpbook.io.curves.pdf.geometry import (
    Box,
    Point,
    bearing,
    clipped,
    distance_to_line,
    distance_to_segment,
    height_at,
    length,
    simplified,
    spaced,
    turn,
)
from pumpbook.io.curves.pdf.markers import marker_sets, series_in
from pumpbook.io.curves.pdf.paths import Pen, Stroke, is_marker

MOST_PIECES, MOST_LINES = 8_000, 300
_MOST_SHORT = 3_000
# In points: ends that touch, and the most by which a line is simplified.
_TOUCHING, _FINE = 0.7, 0.04
# In degrees: the sharpest bend that a curve has at a joint, and within one stroke.
_JOINT, _CORNER = 40, 65


@dataclass(eq=False)
class Line:
    """A polyline. It `is_joined` if a gap in it has been bridged.

    It is `of_markers` if only its points are drawn.
    """

    points: list[Point]
    pen: Pen
    is_joined: bool = False
    of_markers: bool = False

    @cached_property
    def box(self) -> Box:
        return Box.around(self.points)

    @cached_property
    def length(self) -> float:
        return length(self.points)

    @cached_property
    def is_straight(self) -> bool:
        ends = self.points[0], self.points[-1]
        return all(distance_to_segment(point, *ends) < 0.35 for point in self.points)

    @cached_property
    def is_graph(self) -> bool:
        """Whether it has one height at each flow. Its pieces may overlap a little at a joint."""
        xs = [x for x, _ in self.points]
        return max(map(sub, accumulate(xs, max), xs)) < 2.5 and self.box.width > 1

    def keep_rising(self) -> None:
        """Drops the points of a graph that step back, so that its x rises."""
        kept = self.points[:1]
        for x, y in self.points[1:]:
            if x > kept[-1][0] - 0.3:
                kept.append((max(x, kept[-1][0] + 1e-6), y))
        self.points = kept

    def heading(self, end: int) -> float:
        """The bearing in which it leaves its first end (0) or its last (-1)."""
        inward = self.points if end == 0 else self.points[::-1]
        behind = next((point for point in inward if dist(point, inward[0]) > 2.5), inward[-1])
        return bearing(behind, inward[0])


@dataclass
class PlotLines:
    """`long` lines may be curves or contours. `short` ones may be leaders, or a legend's keys.

    `strokes` are all that lie in the plot, and `markers` has the centres of each kind of marker.
    """

    long: list[Line]
    short: list[Line]
    strokes: list[Stroke]
    markers: list[Stroke]

    @cached_property
    def _by_place(self) -> dict[tuple[int, int], list[Stroke]]:
        found = defaultdict(list)
        for stroke in self.strokes:
            for cell in {(round(x), round(y)) for x, y in stroke.points}:
                found[cell].append(stroke)
        return found

    def strokes_at(self, point: Point, reach: int = 1) -> list[Stroke]:
        """The strokes that have one of their points about here."""
        cells = product(*(range(round(at) - reach, round(at) + reach + 1) for at in point))
        return [stroke for x, y in cells for stroke in self._by_place.get((x, y), ())[:20]]

    def is_marked(self, point: Point) -> bool:
        """Whether a small shape stands here, or a level or upright line ends here."""
        for stroke in self.strokes_at(point, 6):
            if is_marker(stroke.points) and dist(Box.around(stroke.points).centre, point) < 2:
                return True
            if len(stroke.points) < 4 and any(
                min(dist(a, point), dist(b, point)) < 1.5 and min(map(abs, map(sub, a, b))) < 0.05
                for a, b in pairwise(stroke.points)
            ):
                return True
        return False

    def turns_at_end(self, line: Line) -> bool:
        """Whether its pen goes on from its last point in another direction, as in an outline."""
        return any(
            stroke.pen == line.pen and distance_to_line(point, line.points) > 6
            for stroke in self.strokes_at(line.points[-1])
            for point in spaced(stroke.points, 5)
        )


def find_lines(strokes: Sequence[Stroke], box: Box) -> PlotLines:
    """White strokes only hide others, unless the plot has no other lines and so may be dark."""
    found = _lines_among([each for each in strokes if min(each.pen.colour) <= 0.97], box)
    return found if found.long else _lines_among(strokes, box)


def _lines_among(strokes: Sequence[Stroke], box: Box) -> PlotLines:
    window, diagonal = box.grown(0.8), hypot(box.width, box.height)
    pieces, short, inside = [], [], []
    slanted = (
        each
        for each in strokes
        if min(abs(a - b) for a, b in zip(*each.points[:2], strict=True)) > 0.05
    )
    curve_pens = {
        each.pen for each in slanted if len(each.points) == 2 and box.holds(each.points[0])
    }
    for stroke in strokes:
        own = Box.around(stroke.points)
        if min(own.width, own.height) < 0.3 and 5 < max(own.width, own.height) < 60:
            short.append(Line(sorted(own.corners), stroke.pen))
        is_at_side = min(own.left - box.left, box.right - own.right) < 0.8
        is_tick = is_at_side and own.height < 0.005 and own.width < 9 and len(stroke.points) == 2
        if own.grown(1).within(window).area and (stroke.pen in curve_pens or not is_tick):
            inside.append(stroke)
            for part in clipped(stroke.points, window):
                pieces += [Line(points, stroke.pen) for points in _smooth_parts(part, box)]
    pieces = _in_drawn_order(pieces)
    _check_count(pieces, MOST_PIECES)
    pieces = _joined(pieces, _TOUCHING, _touching_cost)
    pieces = [each for each in pieces if not _is_rule(each, box)]
    short += [each for each in pieces if 4 < each.length < 0.4 * diagonal and len(each.points) < 5]
    for reach in (0.025 * diagonal, 0.12 * diagonal):
        pieces = _joined(pieces, reach, _gap_cost)
        pieces = [each for each in pieces if each.length > 0.012 * diagonal]
    lines = [
        Line(simplified(_left_to_right(each.points), _FINE), each.pen, each.is_joined)
        for each in pieces
        if each.length > 0.04 * diagonal and each.box.height > 0.3 and not _is_rule(each, box)
    ]
    _check_count(lines, MOST_LINES)
    lines = _without_overlaps(lines)
    markers = marker_sets(each for each in strokes if box.grown(160).holds(each.points[0]))
    for points, pen in series_in(markers, box, [each.points for each in lines]):
        lines.append(Line(list(points), pen, of_markers=True))
    # Legends and leaders are drawn after any hatching.
    short = [each for each in short if box.grown(200).holds(each.points[0])][-_MOST_SHORT:]
    return PlotLines(lines, short, inside, markers)


def _left_to_right(points: list[Point]) -> list[Point]:
    return points if points[0] <= points[-1] else points[::-1]


def _check_count(lines: Sequence[Line], most: int) -> None:
    if len(lines) > most:
        problem = f"It has a chart with over {most:,} lines. Take a picture of it, and trace that."
        raise InputError("", problem)


def _is_rule(line: Line, box: Box) -> bool:
    return line.box.width < 0.3 or (line.box.height < 0.3 and line.box.width > 0.6 * box.width)


def _smooth_parts(points: Sequence[Point], box: Box) -> Iterator[list[Point]]:
    """A stroke cut at its corners, less what runs upright or along the frame."""
    own = Box.around(points)
    if len(points) > 3 and dist(points[0], points[-1]) < 0.1 and max(own.width, own.height) < 14:
        return
    part, before = [points[0]], None
    for point in points[1:]:
        last = part[-1]
        dx, dy = abs(point[0] - last[0]), abs(point[1] - last[1])
        if dx + dy < 0.25:
            continue
        is_frame = dy < 0.1 and dx > 3 and min(point[1] - box.top, box.bottom - point[1]) < 0.8
        is_rule = is_frame or (dx < 0.05 and dy > 4) or (dy < 0.05 and dx > 0.6 * box.width)
        heading = bearing(last, point)
        is_corner = before is not None and dx + dy > 1.5 and turn(before, heading) > _CORNER
        if is_rule or is_corner:
            if len(part) > 1:
                yield part
            part = [] if is_rule else [last]
        part.append(point)
        before = None if is_rule or dx + dy <= 1.5 else heading
    if len(part) > 1:
        yield part


def _in_drawn_order(pieces: Sequence[Line]) -> list[Line]:
    """Joins each piece that carries on from the one drawn before it, as most do."""
    lines: list[Line] = []
    for piece in pieces:
        last = lines[-1].points if lines and lines[-1].pen == piece.pen else None
        if last and dist(last[-1], piece.points[0]) < 0.3:
            is_tiny = min(dist(*last[-2:]), dist(*piece.points[:2])) < 1.5
            if turn(bearing(*last[-2:]), bearing(*piece.points[:2])) < (95 if is_tiny else _JOINT):
                last += piece.points[1:]
                continue
        lines.append(piece)
    return lines


@dataclass(eq=False, slots=True)
class _End:
    line: Line
    index: int
    point: Point
    heading: float
    partner: "_End | None" = None


def _touching_cost(first: _End, second: _End) -> float | None:
    bend = turn(first.heading, second.heading + 180)
    if first.line.pen == second.line.pen:
        return bend if bend < _JOINT else None
    # A thin or dashed part often extends the bold part of a curve.
    return bend + 10 if bend < 15 else None


def _gap_cost(first: _End, second: _End) -> float | None:
    size, bend = dist(first.point, second.point), turn(first.heading, second.heading + 180)
    is_same = first.line.pen == second.line.pen
    if bend > 30 or (not is_same and size > 6):
        return None
    if size < 2:
        return bend + size if bend < 15 else None
    across = bearing(first.point, second.point)
    leaves = (across - first.heading + 180) % 360 - 180
    arrives = (second.heading - across) % 360 - 180
    # A smooth curve turns as much before the middle of a gap as after it.
    if max(abs(leaves), abs(arrives)) > 18 or abs(leaves - arrives) > 6 + 30 / size:
        return None
    if size > 12 and size > 1.5 * max(first.line.length, second.line.length):
        return None
    return size + abs(leaves) + abs(arrives)


def _joined(
    pieces: Sequence[Line], reach: float, cost: Callable[[_End, _End], float | None]
) -> list[Line]:
    """Joins ends of one colour that are within reach, the best matched first."""
    ends = {
        p: [_End(p, index, p.points[index], p.heading(index)) for index in (0, -1)] for p in pieces
    }
    cells: dict[tuple[object, int, int], list[_End]] = defaultdict(list)
    pairs = []
    for end in (end for both in ends.values() for end in both):
        colour, column, row = (
            end.line.pen.colour,
            int(end.point[0] // reach),
            int(end.point[1] // reach),
        )
        for dx, dy in product((-1, 0, 1), repeat=2):
            for other in cells.get((colour, column + dx, row + dy), ())[-25:]:
                is_near = other.line is not end.line and dist(end.point, other.point) <= reach
                if is_near and (price := cost(end, other)) is not None:
                    pairs.append((price, end, other))
        cells[colour, column, row].append(end)
    for _, first, second in sorted(pairs, key=lambda pair: pair[0]):
        if not (first.partner or second.partner):
            first.partner, second.partner = second, first
    lines, done = [], set()
    # Open chains are followed from an end. Whatever is left is a ring.
    starts = sorted((end for both in ends.values() for end in both), key=lambda e: bool(e.partner))
    for start in starts:
        chain: list[Line] = []
        points: list[Point] = []
        entry: _End | None = start
        while entry and entry.line not in done:
            done.add(entry.line)
            chain.append(entry.line)
            own = entry.line.points[:: -1 if entry.index else 1]
            points += own[bool(points) and dist(points[-1], own[0]) < 2 :]
            entry = ends[entry.line][entry.index + 1].partner
        if len(chain) > 1:
            is_joined = reach > _TOUCHING or any(each.is_joined for each in chain)
            chain = [Line(points, max(chain, key=lambda each: each.length).pen, is_joined)]
        lines += chain
    return lines


def _without_overlaps(lines: Sequence[Line]) -> list[Line]:
    """Drops a line that is drawn over a longer one, and joins two that share a stretch."""
    kept: list[Line] = []
    for line in sorted(lines, key=lambda line: -line.length):
        samples = spaced(line.points, 7)
        for index, other in enumerate(kept):
            if all(map(other.box.grown(1).holds, samples)):
                if all(distance_to_line(point, other.points) < 0.6 for point in samples):
                    break
            elif other.pen.colour == line.pen.colour and (whole := _spliced(line, other)):
                kept[index] = whole
                break
        else:
            kept.append(line)
    return kept


def _spliced(line: Line, longer: Line) -> Line | None:
    first, second = sorted((line, longer), key=lambda each: each.box.left)
    start, end = second.box.left, first.box.right
    if not (line.is_graph and longer.is_graph and start < end < second.box.right):
        return None
    if start - first.box.left < 2 or second.box.right - end < 2:
        return None
    shared = (start + (end - start) * n / 4 for n in range(5))
    if any(abs(height_at(first.points, x) - height_at(second.points, x)) > 0.6 for x in shared):
        return None
    if turn(first.heading(-1), second.heading(0) + 180) > _JOINT:
        return None
    return Line(first.points + [point for point in second.points if point[0] > end], longer.pen)
