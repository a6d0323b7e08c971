"""Boxes and polylines on a page."""

from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import atan2, degrees, dist, hypot
from typing import NamedTuple

Point = tuple[float, float]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @classmethod
    def joining(cls, boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def area(self) -> float:
        return max(self.width, 0) * max(self.height, 0)

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    @property
    def corners(self) -> tuple[Point, Point]:
        return (self.left, self.top), (self.right, self.bottom)

    def span(self, is_vertical: bool) -> tuple[float, float]:
        return (self.top, self.bottom) if is_vertical else (self.left, self.right)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def within(self, other: "Box") -> "Box":
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.top <= point[1] <= self.bottom

    def distance_to(self, point: Point) -> float:
        x, y = point
        return hypot(max(self.left - x, 0, x - self.right), max(self.top - y, 0, y - self.bottom))


def gap(first: tuple[float, float], second: tuple[float, float]) -> float:
    """The distance between two spans. It is negative, by their overlap, if they overlap."""
    return max(first[0], second[0]) - min(first[1], second[1])


def length(points: Sequence[Point]) -> float:
    return sum(map(dist, points, points[1:]))


def bearing(start: Point, end: Point) -> float:
    return degrees(atan2(end[1] - start[1], end[0] - start[0]))


def turn(first: float, second: float) -> float:
    """The angle between two bearings, in degrees."""
    return abs((first - second + 180) % 360 - 180)


def between(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def height_at(points: Sequence[Point], x: float) -> float:
    """The y of a polyline whose x rises. It is level beyond the ends."""
    index = bisect(points, (x,))
    if index in (0, len(points)):
        return points[-1 if index else 0][1]
    (x0, y0), (x1, y1) = points[index - 1], points[index]
    return y0 + (x - x0) * (y1 - y0) / (x1 - x0)


def crossings(points: Sequence[Point], graph: Sequence[Point]) -> Iterator[float]:
    """The x of each place where a polyline crosses one whose x rises."""
    above = [height_at(graph, x) - y for x, y in points]
    for (a, first), (b, second) in pairwise(zip(points, above, strict=True)):
        if (first > 0) != (second > 0):
            steps = [between(a, b, n / 100) for n in range(101)]
            x = min(steps, key=lambda point: abs(height_at(graph, point[0]) - point[1]))[0]
            if graph[0][0] <= x <= graph[-1][0]:
                yield x


def distance_to_segment(point: Point, start: Point, end: Point) -> float:
    dx, dy, x, y = end[0] - start[0], end[1] - start[1], point[0] - start[0], point[1] - start[1]
    share = min(max((x * dx + y * dy) / (dx * dx + dy * dy or 1), 0), 1)
    return hypot(x - share * dx, y - share * dy)


def distance_to_line(point: Point, points: Sequence[Point]) -> float:
    return min(distance_to_segment(point, start, end) for start, end in pairwise(points))


def spaced(points: Sequence[Point], count: int) -> list[Point]:
    """This many points at equal distances along a polyline, with both of its ends."""
    step, found, ahead = length(points) / (count - 1), [points[0]], 0.0
    for start, end in pairwise(points):
        ahead += (size := dist(start, end))
        while size and ahead >= step and len(found) < count - 1:
            ahead -= step
            found.append(between(end, start, ahead / size))
    return found + [points[-1]] * (count - len(found))


def simplified(points: Sequence[Point], tolerance: float) -> list[Point]:
    """The polyline with as few of its points as keep it within the tolerance."""
    kept, spans = {0, len(points) - 1}, [(0, len(points) - 1)]
    while spans:
        first, last = spans.pop()
        # A long span is halved unseen, so that a zigzag cannot take quadratic time.
        miss, index = (
            (tolerance + 1, (first + last) // 2)
            if last - first > 400
            else max(
                (
                    (distance_to_segment(points[index], points[first], points[last]), index)
                    for index in range(first + 1, last)
                ),
                default=(0, 0),
            )
        )
        if miss > tolerance:
            kept.add(index)
            spans += [(first, index), (index, last)]
    return [points[index] for index in sorted(kept)]


def clipped(points: Sequence[Point], box: Box) -> Iterator[list[Point]]:
    """The parts of a polyline that lie in a box."""
    part: list[Point] = []
    for start, end in pairwise(points):
        low, high = 0.0, 1.0
        for axis in () if box.holds(start) and box.holds(end) else (0, 1):
            step, near, far = end[axis] - start[axis], box[axis], box[axis + 2]
            if step:
                enters, leaves = sorted(((near - start[axis]) / step, (far - start[axis]) / step))
                low, high = max(low, enters), min(high, leaves)
            elif not near <= start[axis] <= far:
                high = -1
        if low < high:
            part = part or [between(start, end, low)]
            part.append(end if high == 1 else between(start, end, high))
        if high < 1 and part:
            yield part
            part = []
    if part:
        yield part
