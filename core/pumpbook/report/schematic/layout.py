"""Where each part of a system is on its drawing, and the scale of its heights."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from pumpbook.report.diagrams import Box, Shape
from pumpbook.report.schematic.parts import LEVEL

SUPPLY = "supply"
# The first and the last column, which hold the dimension of the static head.
MARGIN = 18
LEAST_STEP = 20
_TALLEST = 140

Point = tuple[float, float]


class Place(NamedTuple):
    """Where something is drawn. A pipe has a `line` of points, and its `box` is at its middle."""

    id: str
    kind: Literal["pipe", "part", "end"]
    box: Box
    line: tuple[Point, ...] = ()


class Surface(NamedTuple):
    """A level that can be dragged: the `field` of the part `id`."""

    id: str
    field: str
    level: float
    handle: Point


class Scale:
    """Turns an elevation into y. The `marks` keep their order, and stay clear of each other.

    `ends` are the levels of destinations, which each need a row of height `pitch`.
    """

    def __init__(self, marks: Iterable[float], ends: Sequence[float], pitch: float) -> None:
        self.elevations: list[float] = []
        for each in sorted({*marks, *ends}):
            if not self.elevations or each - self.elevations[-1] >= LEVEL:
                self.elevations.append(each)
        span = self.elevations[-1] - self.elevations[0]
        # So many units to the metre. A small difference of height is drawn small.
        self.rate = _TALLEST / (span + 4)
        self.ys: list[float] = []
        next_row = float("inf")
        for index, each in enumerate(self.elevations):
            step = self.rate * (each - self.elevations[index - 1])
            y = self.ys[-1] - max(step, LEAST_STEP) if index else 0.0
            if rows := sum(0 <= end - each < LEVEL for end in ends):
                y = min(y, next_row)
                next_row = y - rows * pitch
            self.ys.append(y)

    def __call__(self, elevation: float) -> float:
        above = bisect(self.elevations, elevation)
        if 0 < above < len(self.ys):
            low, high = self.elevations[above - 1 : above + 1]
            share = (elevation - low) / (high - low) if elevation - low >= LEVEL else 0.0
            return self.ys[above - 1] + share * (self.ys[above] - self.ys[above - 1])
        nearest = min(above, len(self.ys) - 1)
        return self.ys[nearest] - self.rate * (elevation - self.elevations[nearest])


@dataclass
class Layout:
    """All of a drawing but its words.

    `bodies` and `lines` are what a label must not cover. `places` also holds the elements that are
    not drawn, at the part that stands for each. `bends` gives each pipe's points by elevation.
    """

    width: float
    scale: Scale
    behind: list[Shape] = field(default_factory=list)
    pipes: list[Shape] = field(default_factory=list)
    in_front: list[Shape] = field(default_factory=list)
    bodies: list[Box] = field(default_factory=list)
    lines: list[Sequence[Point]] = field(default_factory=list)
    places: dict[str, Place] = field(default_factory=dict)
    surfaces: list[Surface] = field(default_factory=list)
    bends: dict[str, list[tuple[float, Point]]] = field(default_factory=dict)
    # The y of each destination's level, or of its outlet if that is higher.
    end_heights: dict[str, float] = field(default_factory=dict)
    # Pairs of the place of some branches or circuits and how many more there are.
    left_out: list[tuple[Box, int]] = field(default_factory=list)
    circuits: list[str] = field(default_factory=list)
    has_names_beside: bool = False


def around(x: float, y: float, half_width: float, half_height: float) -> Box:
    return Box(x - half_width, y - half_height, x + half_width, y + half_height)
