"""Paper stock, after TAPPI TIS 408-4 as the Hydraulic Institute's data book gives it."""

from dataclasses import dataclass
from typing import NamedTuple

from pumpbook import sources
from pumpbook.units.constants import FOOT

SOURCE = f"TAPPI TIS 408-4, through {sources.DATA_BOOK}"
THINNEST = 0.02
THICKEST = 0.06
OVEN_DRY_PER_AIR_DRY = 0.9
WALL_FACTORS = {"stainless": 1.25, "pvc": 1.0}


class Pulp(NamedTuple):
    """A pulp's constants, for feet, inches and per cent.

    `friction` is K, α, β and γ of the friction law, and `limit` is K′ and σ of its end.
    `stainless_limit` replaces `limit` in stainless pipe, where that was measured apart.
    """

    label: str
    group: str
    friction: tuple[float, float, float, float]
    limit: tuple[float, float]
    stainless_limit: tuple[float, float] | None = None


CHEMICAL, MECHANICAL, ESTIMATED = "Chemical", "Mechanical", "Estimated from literature"
_KRAFT, _OLDER = (0.31, 1.81, -1.34), (0.36, 1.89, -1.33)
_AT_WATER_CURVE, _IN_COPPER = (4.0, 1.4), (0.98, 1.2)

# fmt: off
PULPS = {
    "aspen-sulfite": Pulp(
        "Aspen sulphite, unbeaten", CHEMICAL, (5.30, 0.36, 2.14, -1.04), (0.85, 1.6)),
    "long-kraft-725": Pulp(
        "Long kraft, 725 CSF", CHEMICAL, (11.8, *_KRAFT), (0.98, 1.85), (0.89, 1.5)),
    "long-kraft-650": Pulp("Long kraft, 650 CSF", CHEMICAL, (11.3, *_KRAFT), (0.85, 1.9)),
    "long-kraft-550": Pulp("Long kraft, 550 CSF", CHEMICAL, (12.1, *_KRAFT), (0.75, 1.65)),
    "long-kraft-260": Pulp("Long kraft, 260 CSF", CHEMICAL, (17.0, *_KRAFT), (0.75, 1.8)),
    "bleached-pine-kraft": Pulp(
        "Bleached pine kraft, reslurried", CHEMICAL, (8.8, *_KRAFT), (0.79, 1.5), (0.59, 1.45)),
    "long-kraft-reslurried": Pulp(
        "Long kraft, reslurried", CHEMICAL, (9.4, *_KRAFT), (0.49, 1.8)),
    "birch-kraft": Pulp(
        "Birch kraft, reslurried", CHEMICAL, (5.2, 0.27, 1.78, -1.08), (0.69, 1.3)),
    "hardwood-nssc": Pulp(
        "Hardwood NSSC, 620 CSF", CHEMICAL, (4.56, 0.43, 2.31, -1.20), (0.59, 1.8)),
    "stone-groundwood": Pulp(
        "Stone groundwood, 114 CSF", MECHANICAL, (3.81, 0.27, 2.37, -0.85), _AT_WATER_CURVE),
    "refiner-groundwood": Pulp(
        "Refiner groundwood, 150 CSF", MECHANICAL, (3.4, 0.18, 2.34, -1.09), _AT_WATER_CURVE),
    "newsprint-broke": Pulp(
        "Newsprint broke, 75 CSF", MECHANICAL, (5.19, 0.36, 1.91, -0.82), _AT_WATER_CURVE),
    "hardboard": Pulp(
        "Groundwood for hardboard", MECHANICAL, (2.3, 0.23, 2.21, -1.29), _AT_WATER_CURVE),
    "insulating-board": Pulp(
        "Groundwood for insulating board", MECHANICAL, (1.4, 0.32, 2.19, -1.16), _AT_WATER_CURVE),
    "unbleached-sulfite": Pulp("Unbleached sulphite", ESTIMATED, (12.69, *_OLDER), _IN_COPPER),
    "bleached-sulfite": Pulp("Bleached sulphite", ESTIMATED, (11.4, *_OLDER), _IN_COPPER),
    "kraft": Pulp("Kraft", ESTIMATED, (11.4, *_OLDER), _IN_COPPER),
    "bleached-straw": Pulp("Bleached straw", ESTIMATED, (11.4, *_OLDER), _IN_COPPER),
    "unbleached-straw": Pulp("Unbleached straw", ESTIMATED, (5.7, *_OLDER), _IN_COPPER),
    "cooked-groundwood": Pulp(
        "Cooked groundwood", ESTIMATED, (6.2, 0.43, 2.31, -1.20), (0.75, 1.8)),
    "soda": Pulp("Soda", ESTIMATED, (6.5, 0.36, 1.85, -1.04), _AT_WATER_CURVE),
}
# fmt: on


@dataclass(frozen=True)
class Stock:
    """Paper stock. `consistency` is the oven-dry fraction by mass; `wall` is in WALL_FACTORS."""

    pulp: Pulp
    consistency: float
    temperature: float
    wall: str = "stainless"
    beating_factor: float = 1.0
    safety_factor: float = 1.0

    @property
    def temperature_factor(self) -> float:
        """F₁: 1% less friction for each kelvin above 35 °C."""
        return 1.526 - 0.00556 * (1.8 * self.temperature - 459.67)

    @property
    def correction(self) -> float:
        """The correction factor F. That for drying, F₃, is already in each pulp's K."""
        given = self.beating_factor * self.safety_factor
        return self.temperature_factor * WALL_FACTORS[self.wall] * given

    @property
    def limit(self) -> tuple[float, float]:
        return (self.wall == "stainless" and self.pulp.stainless_limit) or self.pulp.limit

    @property
    def plug_limit(self) -> float:
        """v_max, where region 1 ends [m/s]."""
        coefficient, exponent = self.limit
        return float(FOOT * coefficient * (100 * self.consistency) ** exponent)

    @property
    def drag_reduction_velocity(self) -> float:
        """v_w, where region 3 begins [m/s]."""
        return float(FOOT * 4.0 * (100 * self.consistency) ** 1.4)

    @property
    def fitting_multiplier(self) -> float:
        """Loss coefficients grow by about a fifth for each per cent of fibre."""
        return 1 + 20 * self.consistency

    def region(self, velocity: float) -> int:
        if velocity <= self.plug_limit:
            return 1
        return 2 if velocity <= self.drag_reduction_velocity else 3
