"""From places on a picture of a chart to the values that they stand for."""

from dataclasses import dataclass
from math import hypot

from pumpbook.errors import InputError

Place = tuple[float, float]
# Marks closer than this many pixels fix no scale.
_CLOSEST = 5
# The sine of the least angle between the axes.
_FLATTEST = 0.3


@dataclass(frozen=True)
class PictureAxis:
    """Two marks on an axis, in pixels, and the values printed at them."""

    start: Place
    end: Place
    start_value: float
    end_value: float

    @property
    def step(self) -> Place:
        return self.end[0] - self.start[0], self.end[1] - self.start[1]

    def value_at(self, place: Place, across: "PictureAxis") -> float:
        """The value where a line through `place`, parallel to the other axis, meets this one."""
        offset = (place[0] - self.start[0], place[1] - self.start[1])
        share = _cross(offset, across.step) / _cross(self.step, across.step)
        return self.start_value + share * (self.end_value - self.start_value)


def _cross(first: Place, second: Place) -> float:
    return first[0] * second[1] - first[1] * second[0]


@dataclass(frozen=True)
class Calibration:
    """An affine map, so the picture may be turned or skewed. Both scales are linear.

    >>> flow = PictureAxis((50, 400), (450, 400), 0, 200)
    >>> head = PictureAxis((50, 400), (50, 100), 10, 40)
    >>> Calibration(flow, head).read((250, 250))
    (100.0, 25.0)
    """

    horizontal: PictureAxis
    vertical: PictureAxis

    def __post_init__(self) -> None:
        lengths = []
        for scale in (self.horizontal, self.vertical):
            lengths.append(hypot(*scale.step))
            if lengths[-1] < _CLOSEST:
                raise InputError("", "An axis has both marks in one place. Move them far apart.")
            if scale.start_value == scale.end_value:
                raise InputError("", "An axis has the same value at both marks. Correct one.")
        area = abs(_cross(self.horizontal.step, self.vertical.step))
        if area < _FLATTEST * lengths[0] * lengths[1]:
            raise InputError(
                "", "The two axes run the same way. Put each pair of marks on its own."
            )

    def read(self, place: Place) -> tuple[float, float]:
        flow, other = self.horizontal, self.vertical
        return flow.value_at(place, other), other.value_at(place, flow)
