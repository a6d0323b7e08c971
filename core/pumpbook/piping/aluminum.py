"""The limits of aluminium irrigation tube: ASAE S263.2, as Liquid Conveyors reports it."""

from dataclasses import dataclass
from math import pi, sqrt

from pumpbook import sources
from pumpbook.numerics import interpolate
from pumpbook.piping.pipe import bore_area, hoop_pressure
from pumpbook.units.constants import GRAVITY

SOURCE = f"ASAE S263.2, through {sources.CONVEYORS}, section 2.4"

MODULUS = 68.947e9
DENSITY = 2700.0
WATER_DENSITY = 1000.0
STANDARD_SPAN = 9.1
OPERATING_LIMIT = 1.034e6
TEST_PRESSURE = 3.102e6
TORQUE_SAFETY_FACTOR = 2


@dataclass(frozen=True)
class Alloy:
    yield_strength: float
    working_stress: float
    welded_working_stress: float


ALLOYS = {
    "3003-H112": Alloy(34.5e6, 21e6, 21e6),
    "5083-H111": Alloy(165.5e6, 91e6, 78e6),
    "5083-H321": Alloy(213.7e6, 100e6, 78e6),
    "6061-T4": Alloy(110.3e6, 59e6, 55e6),
    "6061-T6": Alloy(241.3e6, 86e6, 55e6),
    "6063-T6C": Alloy(151.7e6, 61e6, 39e6),
    "6351-T4A": Alloy(144.8e6, 80e6, 55e6),
    "6351-T6": Alloy(255.1e6, 96e6, 55e6),
}

_DENTING_DIAMETERS = (0.051, 0.076, 0.102, 0.127, 0.152, 0.178, 0.203, 0.229, 0.254)
_DENTING_FACTORS = (270.0, 270.0, 270.0, 300.0, 370.0, 470.0, 590.0, 750.0, 920.0)


def denting_factor(yield_strength: float, wall: float) -> float:
    """Resistance to denting in handling [N].

    >>> round(denting_factor(172e6, 0.00127))
    277
    """
    return yield_strength * wall**2


def least_denting_factor(outside: float) -> float | None:
    """What a tube of 51 to 254 mm needs [N]."""
    if not 0.05 <= outside <= 0.255:
        return None
    return interpolate(outside, _DENTING_DIAMETERS, _DENTING_FACTORS)


def section_modulus(outside: float, wall: float) -> float:
    """Bending moment per unit of stress [m³]."""
    return pi * (outside**4 - (outside - 2 * wall) ** 4) / (32 * outside)


def full_weight(outside: float, wall: float) -> float:
    """Weight of the tube and the water that fills it [N/m]."""
    bore = bore_area(outside - 2 * wall)
    return GRAVITY * (DENSITY * (bore_area(outside) - bore) + WATER_DENSITY * bore)


def bending_stress(outside: float, wall: float, span: float) -> float:
    """Stress in the middle of a full tube that rests on its two ends [Pa]."""
    return full_weight(outside, wall) * span**2 / (8 * section_modulus(outside, wall))


def allowed_bending_stress(yield_strength: float, outside: float, wall: float) -> float:
    """The lesser of the limits for yield and local buckling [Pa]. A very thin wall has none."""
    buckling = 1.57 * yield_strength - 1.7 * yield_strength**2 / MODULUS * outside / wall
    return min(0.9 * yield_strength, buckling)


def longest_span(yield_strength: float, outside: float, wall: float) -> float:
    """The span at which a full tube reaches the allowed bending stress [m]."""
    allowed = allowed_bending_stress(yield_strength, outside, wall)
    return sqrt(allowed / bending_stress(outside, wall, 1))


def buckling_torque(outside: float, wall: float) -> float:
    """The torque that buckles a long extruded or welded tube [N·m]."""
    return float(1.15 * MODULUS * sqrt(outside) * wall**2.5)


def allowed_torque(outside: float, wall: float) -> float:
    """The buckling torque over its safety factor [N·m]."""
    return buckling_torque(outside, wall) / TORQUE_SAFETY_FACTOR


def working_pressure(working_stress: float, outside: float, wall: float) -> float:
    """The pressure that the wall allows, but no more than the limit for irrigation tube [Pa]."""
    return min(hoop_pressure(working_stress, wall, outside), OPERATING_LIMIT)


def passes_pressure_test(yield_strength: float, outside: float, wall: float) -> bool:
    """Whether the wall stands the standard's test pressure without yielding."""
    return hoop_pressure(yield_strength, wall, outside) >= TEST_PRESSURE
