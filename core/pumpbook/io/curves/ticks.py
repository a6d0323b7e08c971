"""The scale of a chart's axis, calibrated on every one of its numbered ticks."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import exp, log

from pumpbook.errors import InputError

# A tick's distance along its axis, in any unit, and the number that is printed at it.
Tick = tuple[float, float]
# The share of an axis's length by which a tick may miss its place on an even scale.
_EVEN = 0.01


@dataclass(frozen=True)
class TickScale:
    """Interpolates between neighbouring ticks, and extends the outer steps past the ends.

    >>> uneven = TickScale(((0, 0), (100, 10), (200, 35)))
    >>> uneven.value_at(100), uneven.value_at(150), uneven.is_even
    (10.0, 22.5, False)
    >>> round(TickScale(((0, 1), (200, 100)), is_logarithmic=True).value_at(100), 9)
    10.0
    """

    ticks: tuple[Tick, ...]
    is_logarithmic: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "ticks", tuple(sorted(self.ticks)))
        if len(self.ticks) < 2:
            raise InputError("", "An axis needs two numbered ticks.")
        steps = [(b[0] - a[0]) * (b[1] - a[1]) for a, b in pairwise(self.ticks)]
        if not (min(steps) > 0 or max(steps) < 0):
            raise InputError("", "The numbers of an axis must rise from one end to the other.")
        if self.is_logarithmic and min(value for _, value in self.ticks) <= 0:
            raise InputError("", "The numbers of a logarithmic axis must be above zero.")

    @property
    def _straightened(self) -> list[Tick]:
        return [(at, log(value) if self.is_logarithmic else value) for at, value in self.ticks]

    @property
    def is_even(self) -> bool:
        """Whether the two outer ticks alone would give nearly the same scale."""
        ticks = [(value, at) for at, value in self._straightened]
        ends, length = sorted((ticks[0], ticks[-1])), ticks[-1][1] - ticks[0][1]
        return all(abs(_along(ends, value) - at) <= _EVEN * length for value, at in ticks)

    def reversed(self) -> "TickScale":
        """The same scale, with its distances measured in the opposite direction."""
        return TickScale(tuple((-at, value) for at, value in self.ticks), self.is_logarithmic)

    def value_at(self, distance: float) -> float:
        value = _along(self._straightened, distance)
        return exp(min(value, 100)) if self.is_logarithmic else value

    def distance_of(self, value: float) -> float:
        """Where a value lies. On a logarithmic axis it must be above zero."""
        ticks = sorted((number, at) for at, number in self._straightened)
        return _along(ticks, log(value) if self.is_logarithmic else value)


def _along(points: Sequence[tuple[float, float]], x: float) -> float:
    index = min(max(bisect(points, x, key=lambda point: point[0]), 1), len(points) - 1)
    (x0, y0), (x1, y1) = points[index - 1], points[index]
    return y0 + (x - x0) * (y1 - y0) / (x1 - x0)
