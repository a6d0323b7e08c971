"""Charts as data, in SI."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from pumpbook.errors import Text
from pumpbook.units.quantities import NUMBER, Quantity

# "points" are data and a "marker" is the answer. An "area" is a closed outline. A "thin" line is
# one of a family of curves, and a "contour" joins points of equal value.
Style = Literal["line", "dashed", "dotted", "thin", "contour", "points", "marker", "area"]
GREY = -1


@dataclass(frozen=True)
class Axis:
    """A limit left as None follows the data."""

    title: str
    quantity: Quantity = NUMBER
    _: KW_ONLY
    log: bool = False
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Series:
    """Points (x, y), labelled on the chart. `colour` indexes the palette, or is GREY."""

    label: Text
    points: tuple[tuple[float, float], ...]
    style: Style = "line"
    colour: int = 0

    @classmethod
    def of(
        cls,
        label: Text,
        function: Callable[[float], float | None],
        xs: Iterable[float],
        style: Style = "line",
        colour: int = 0,
    ) -> "Series":
        """A function's curve, leaving out where it has no value."""
        points = tuple((x, y) for x in xs if (y := function(x)) is not None)
        return cls(label, points, style, colour)

    @classmethod
    def marker(cls, label: Text, x: float, y: float, colour: int = 1) -> "Series":
        return cls(label, ((x, y),), "marker", colour)


@dataclass(frozen=True)
class Region:
    """A shaded range of x."""

    label: Text
    start: float
    end: float
    colour: int = GREY


@dataclass(frozen=True)
class Chart:
    """A `stacked` chart is a short panel on the x axis of the chart before it."""

    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    regions: tuple[Region, ...] = ()
    stacked: bool = False


def thinned(points: Sequence[tuple[float, float]], most: int) -> tuple[tuple[float, float], ...]:
    """About `most` points of a long record, to draw. Both ends and every peak are kept.

    >>> thinned([(0, 1), (1, 2), (2, 9), (3, 2), (4, 0), (5, 1)], 2)
    ((0, 1), (2, 9), (4, 0), (5, 1))
    """
    width, kept = max(2 * len(points) // most, 1), {0, len(points) - 1}
    ys = [y for _, y in points]
    for start in range(0, len(ys), width):
        part = ys[start : start + width]
        kept |= {start + part.index(min(part)), start + part.index(max(part))}
    return tuple(points[index] for index in sorted(kept))
