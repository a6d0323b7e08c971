"""Hydrometer scales, and the density of mixtures. Gravity is against water at 60 °F."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pumpbook.numerics import find_root

BRIX_SOURCE = "The brewers' cubic fit to the sucrose tables, at 20 °C"
STRONGEST_BRIX = 80.0


def brix(gravity: float) -> float:
    """Per cent of sucrose by mass in a solution of this gravity, from 0 to 80.

    >>> round(brix(1.083), 1)
    20.0
    """
    return ((182.4601 * gravity - 775.6821) * gravity + 1262.7794) * gravity - 669.5622


def gravity_from_brix(degrees: float) -> float:
    return find_root(lambda gravity: brix(gravity) - degrees, 0.9, 1.6)


class HydrometerScale(NamedTuple):
    """A hydrometer scale, with its formulas as the working shows them, and its span in degrees."""

    label: str
    symbol: str
    from_gravity: Callable[[float], float]
    to_gravity: Callable[[float], float]
    formula: str
    inverse: str
    span: tuple[float, float]

    def reading(self, gravity: float) -> float | None:
        """Degrees, or None off the scale."""
        degrees = self.from_gravity(gravity)
        return degrees if self.span[0] - 0.005 <= degrees <= self.span[1] + 0.005 else None


SCALES = {
    "api": HydrometerScale(
        "Degrees API",
        "API",
        lambda gravity: 141.5 / gravity - 131.5,
        lambda degrees: 141.5 / (131.5 + degrees),
        "141.5 / SG - 131.5",
        "141.5 / (131.5 + API)",
        (-10, 160),
    ),
    "baume_light": HydrometerScale(
        "Degrees Baumé, light",
        "B_light",
        lambda gravity: 140 / gravity - 130,
        lambda degrees: 140 / (130 + degrees),
        "140 / SG - 130",
        "140 / (130 + B_light)",
        (10, 160),
    ),
    "baume_heavy": HydrometerScale(
        "Degrees Baumé, heavy",
        "B_heavy",
        lambda gravity: 145 - 145 / gravity,
        lambda degrees: 145 / (145 - degrees),
        "145 - 145 / SG",
        "145 / (145 - B_heavy)",
        (0, 80),
    ),
    "brix": HydrometerScale(
        "Degrees Brix",
        "Bx",
        brix,
        gravity_from_brix,
        "182.4601 * SG**3 - 775.6821 * SG**2 + 1262.7794 * SG - 669.5622",
        "",
        (0, STRONGEST_BRIX),
    ),
}


def mixed_density(volumes: Sequence[float], densities: Sequence[float]) -> float:
    """Density of liquids that mix with no change of volume [kg/m³].

    >>> mixed_density([3, 1], [800, 900])
    825.0
    """
    return sum(v * rho for v, rho in zip(volumes, densities, strict=True)) / sum(volumes)
