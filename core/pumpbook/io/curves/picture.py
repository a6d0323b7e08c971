"""From places on a picture of a chart to the values that they stand for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import atan2, dist, inf
from statistics import fmean
from typing import NamedTuple

from pumpbook.errors import InputError
from pumpbook.io.curves.ticks import TickScale

Place = tuple[float, float]
# Left, top, right and bottom.
Box = tuple[float, float, float, float]
# Marks closer than this many pixels fix no scale.
_CLOSEST = 5
# The sine of the least angle between the axes, or between two sides of a frame.
_FLATTEST = 0.3
# How much of a photograph is kept on each side of its four corners, as a share of their frame.
_SURROUND = 0.6
_LONGEST_STRAIGHTENED = 2400


@dataclass(frozen=True)
class Projection:
    """A perspective map of the plane, as the rows of its 3 × 3 matrix."""

    a: float = 1
    b: float = 0
    c: float = 0
    d: float = 0
    e: float = 1
    f: float = 0
    g: float = 0
    h: float = 0
    i: float = 1

    @property
    def matrix(self) -> tuple[float, ...]:
        return self.a, self.b, self.c, self.d, self.e, self.f, self.g, self.h, self.i

    def __call__(self, place: Place) -> Place:
        """Where a place goes. One that is past the horizon goes very far away."""
        (x, y), (a, b, c, d, e, f, g, h, i) = place, self.matrix
        depth = max(g * x + h * y + i, 1e-9)
        return (a * x + b * y + c) / depth, (d * x + e * y + f) / depth

    @property
    def inverse(self) -> "Projection":
        a, b, c, d, e, f, g, h, i = self.matrix
        adjugate = (
            *(e * i - f * h, c * h - b * i, b * f - c * e),
            *(f * g - d * i, a * i - c * g, c * d - a * f),
            *(d * h - e * g, b * g - a * h, a * e - b * d),
        )
        determinant = a * adjugate[0] + b * adjugate[3] + c * adjugate[6]
        return Projection(*(each / determinant for each in adjugate))

    def then(self, second: "Projection") -> "Projection":
        pairs = ((second.matrix[r : r + 3], self.matrix[c::3]) for r in (0, 3, 6) for c in range(3))
        return Projection(*(sum(p * q for p, q in zip(*pair, strict=True)) for pair in pairs))


class Framing(NamedTuple):
    """A new picture that is made from part of another: where each old pixel goes, and its size."""

    projection: Projection
    size: Place

    def bounds(self, onward: Projection) -> Box:
        """The box that holds this picture once it is mapped `onward`."""
        width, height = self.size
        corners = ((0, 0), (width, 0), (width, height), (0, height))
        shows_horizon = any(onward.g * x + onward.h * y + onward.i <= 0 for x, y in corners)
        return (-inf, -inf, inf, inf) if shows_horizon else box_around(map(onward, corners))

    def cropped(self, onward: Projection, box: Box, scale: float, longest: float) -> "Framing":
        """This picture mapped `onward`, cut to a box, and scaled, to at most a `longest` side."""
        bounds = self.bounds(onward)
        left, top = max(box[0], bounds[0]), max(box[1], bounds[1])
        sides = max(min(box[2], bounds[2]) - left, 1), max(min(box[3], bounds[3]) - top, 1)
        scale = min(scale, longest / max(sides))
        placing = Projection(a=scale, c=-scale * left, e=scale, f=-scale * top)
        width, height = (max(round(scale * side), 1) for side in sides)
        return Framing(self.projection.then(onward).then(placing), (width, height))


def box_around(places: Iterable[Place], margin: float = 0.0) -> Box:
    """The box that holds some places, with a margin that is a share of its width and height."""
    xs, ys = zip(*places, strict=True)
    across, up = margin * (max(xs) - min(xs)), margin * (max(ys) - min(ys))
    return min(xs) - across, min(ys) - up, max(xs) + across, max(ys) + up


def _cross(first: Place, second: Place) -> float:
    return first[0] * second[1] - first[1] * second[0]


def _step(start: Place, end: Place) -> Place:
    return end[0] - start[0], end[1] - start[1]


def square_onto(corners: Sequence[Place]) -> Projection:
    """The map from the unit square to four corners, which may be given in any order.

    >>> square_onto([(25, 0), (0, 50), (75, 0), (100, 50)])((0.5, 1))
    (50.0, 50.0)
    """
    x, y = (fmean(each) for each in zip(*corners, strict=True))
    ring = sorted(corners, key=lambda corner: atan2(corner[1] - y, corner[0] - x))
    first = ring.index(min(ring, key=sum))
    ring = ring[first:] + ring[:first]
    for index, corner in enumerate(ring):
        before, after = ring[index - 1], ring[(index + 1) % 4]
        turn = _cross(_step(before, corner), _step(corner, after))
        side = dist(corner, after)
        if side < 4 * _CLOSEST or turn < _FLATTEST * dist(before, corner) * side:
            raise InputError("", "These are not the four corners of a frame. Move one to each.")
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = ring
    right, below = _step(ring[2], ring[1]), _step(ring[2], ring[3])
    taper, area = (x0 - x1 + x2 - x3, y0 - y1 + y2 - y3), _cross(right, below)
    g, h = _cross(taper, below) / area, _cross(right, taper) / area
    return Projection(
        *(x1 - x0 + g * x1, x3 - x0 + h * x3, x0), *(y1 - y0 + g * y1, y3 - y0 + h * y3, y0), g, h
    )


def straightened(corners: Sequence[Place], size: Place) -> Framing:
    """A photograph as it would look square-on, from the corners of a rectangle on the page."""
    frame = square_onto(corners)
    width = dist(frame((0, 0.5)), frame((1, 0.5)))
    height = dist(frame((0.5, 0)), frame((0.5, 1)))
    box = box_around(((0, 0), (width, height)), _SURROUND)
    onward = frame.inverse.then(Projection(a=width, e=height))
    return Framing(Projection(), size).cropped(onward, box, 1, _LONGEST_STRAIGHTENED)


@dataclass(frozen=True)
class PictureAxis:
    """Two or more marks on an axis, in pixels, and the values printed at them."""

    places: tuple[Place, ...]
    values: tuple[float, ...]
    is_logarithmic: bool = False

    @cached_property
    def ends(self) -> tuple[Place, Place]:
        """The two marks that are farthest apart, with the lower value first."""
        marks = sorted(zip(self.values, self.places, strict=True))
        return max(combinations((place for _, place in marks), 2), key=lambda pair: dist(*pair))

    @property
    def length(self) -> float:
        return dist(*self.ends)

    @property
    def direction(self) -> Place:
        across, down = _step(*self.ends)
        return across / self.length, down / self.length

    def scale(self, distances: Iterable[float] | None = None) -> TickScale:
        """The scale if the marks are at these distances, or else as measured along the axis."""
        if distances is None:
            across, down = self.direction
            distances = (x * across + y * down for x, y in self.places)
        return TickScale(tuple(zip(distances, self.values, strict=True)), self.is_logarithmic)

    @property
    def is_crowded(self) -> bool:
        """Whether two marks are too close together to fix a scale."""
        closest = min((dist(*pair) for pair in combinations(self.places, 2)), default=inf)
        return self.length < _CLOSEST or closest < 1


@dataclass(frozen=True)
class Calibration:
    """Two axes, which may be turned or skewed. Each is read between its neighbouring marks.

    >>> flow = PictureAxis(((50, 400), (450, 400)), (0, 200))
    >>> head = PictureAxis(((50, 400), (50, 100)), (10, 40))
    >>> Calibration(flow, head).read((250, 250))
    (100.0, 25.0)
    """

    horizontal: PictureAxis
    vertical: PictureAxis

    def __post_init__(self) -> None:
        if self.horizontal.is_crowded or self.vertical.is_crowded:
            raise InputError("", "An axis has two marks in one place. Move them far apart.")
        if abs(_cross(self.horizontal.direction, self.vertical.direction)) < _FLATTEST:
            raise InputError("", "The two axes run the same way. Put each axis's marks on it.")

    @cached_property
    def upright(self) -> Projection:
        """The map to pixels in which the first axis runs to the right, and the second runs up."""
        right, up = self.horizontal.direction, self.vertical.direction
        return Projection(a=right[0], b=-up[0], d=right[1], e=-up[1]).inverse

    @cached_property
    def scales(self) -> tuple[TickScale, TickScale]:
        """The two scales, in upright pixels."""
        return (
            self.horizontal.scale(self.upright(place)[0] for place in self.horizontal.places),
            self.vertical.scale(self.upright(place)[1] for place in self.vertical.places),
        )

    @property
    def origin(self) -> Place:
        """Where both values are zero, in upright pixels. On a logarithmic axis that is far off."""
        x, y = (each.distance_of(1e-12 if each.is_logarithmic else 0) for each in self.scales)
        return x, y

    def read(self, place: Place) -> tuple[float, float]:
        (x, y), (across, up) = self.upright(place), self.scales
        return across.value_at(x), up.value_at(y)
