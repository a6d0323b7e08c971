"""What a duty's specific speed says about the impeller, and the efficiency to expect of it."""

from bisect import bisect_right
from dataclasses import dataclass
from math import exp, inf, log10

from pumpbook.errors import Message, Text
from pumpbook.numerics import Polynomial
from pumpbook.units import Measure, table
from pumpbook.units import quantities as q
from pumpbook.units.constants import GPM

SOURCE = "Curve fits in the US Department of Energy's MEASUR, which credits HI 1.3-2000"
TYPE_SOURCE = "Impeller types after Chaurette (2003) and The Practical Pumping Handbook"
_US = table.SPECIFIC_SPEED["US"]

# The fits come with no stated range. The limits here are ours, and keep clear of where the
# polynomials turn away and the small-flow ends level off.
_LARGEST_FLOW = 100_000 * GPM
_LOWEST_SPECIFIC_SPEED = _US.to_si(500)

# Up to a flow in gpm, the a to e of: per cent = a - b exp(-c Q) - d exp(-e Q).
_Piece = tuple[float, float, float, float, float, float]
_END_SUCTION = (
    (1030, 84.655455, 18.706336, 1.6056629e-3, 20.655962, 8.1197589e-3),
    (inf, 87.748473, 7.6842423, 3.739105e-4, 17.336122, 2.4096967e-3),
)
_SLURRY = (
    (1690, 79.096487, 32.006283, 8.4199445e-4, 23.100062, 6.4912714e-3),
    (inf, 85.957484, 15.256678, 1.7627657e-4, 24.920847, 1.2055457e-3),
)
_SEWAGE = (
    (2170, 83.528143, 23.543231, 7.1315587e-4, 37.584938, 5.809375e-3),
    (inf, 89.704526, 6.9708815, 5.7096295e-5, 13.868089, 4.6766436e-4),
)
_STOCK = (
    (4440, 87.199887, 10.580842, 2.7878405e-4, 23.785033, 1.8831236e-3),
    (inf, 90.158464, 4.8350009, 4.8652395e-5, 7.2881572, 2.7630687e-4),
)
_BOILER_FEED = (
    (890, 84.286574, 17.836167, 1.3236525e-3, 26.951966, 6.8256307e-3),
    (inf, 87.129684, 7.8144274, 3.4998448e-4, 19.605637, 2.2387671e-3),
)
_DOUBLE_SUCTION = (
    (9000, 90.190375, 7.8068742, 3.3366482e-4, 8.1364684, 2.6659434e-3),
    (inf, 91.0, 3.6664629, 1.264433e-4, 14.697275, 7.2855045e-4),
)
_LARGE = ((inf, 90.379274, 3.000737, 3.4054964e-5, 4.818246, 1.9083831e-4),)
_VERTICAL = (
    (2550, 87.456119, 9.3556039, 6.7139092e-4, 9.4309496, 3.9344122e-3),
    (7220, 89.899894, 5.9800814, 1.9480643e-4, 7.0638099, 1.0440162e-3),
    (inf, 90.124016, 1.7332611, 1.4953651e-4, 3.3197451, 1.5232542e-4),
)


@dataclass(frozen=True)
class _Penalty:
    """Points lost, as polynomials in US specific speed on either side of `split`."""

    split: float
    below: tuple[float, ...]
    above: tuple[float, ...]
    highest: float


# fmt: off
_USUAL_PENALTY = _Penalty(
    2530,
    (14.884085, -2.1342141e-2, 1.21172e-5, -3.1885957e-9, 1.4907927e-13, 1.2855352e-16,
     -2.3798184e-20),
    (6.5703317, -1.0048327e-2, 6.1475098e-6, -1.9659725e-9, 3.5079978e-13, -3.2272033e-17,
     1.1881188e-21),
    highest=7000,
)
_TURBINE_PENALTY = _Penalty(
    4550,
    (14.788539, -2.2490348e-2, 1.7226359e-5, -7.5690542e-9, 1.8893534e-12, -2.4834106e-16,
     1.3345507e-20),
    (4.0559384, -2.6632249e-3, 6.761157e-7, -8.7766773e-11, 6.5103425e-15, -2.5380141e-19,
     4.007753e-24),
    highest=15_000,
)
# fmt: on


@dataclass(frozen=True)
class EfficiencyClass:
    label: str
    pieces: tuple[_Piece, ...]
    eyes: int = 1
    least_flow: float = 100 * GPM
    penalty: _Penalty = _USUAL_PENALTY


PUMP_TYPES = {
    "end-suction": EfficiencyClass("End suction, ANSI or API", _END_SUCTION),
    "large-end-suction": EfficiencyClass("Large end suction", _LARGE, least_flow=5000 * GPM),
    "double-suction": EfficiencyClass(
        "Double suction", _DOUBLE_SUCTION, eyes=2, least_flow=500 * GPM
    ),
    "api-double-suction": EfficiencyClass(
        "Double suction, API", _STOCK, eyes=2, least_flow=500 * GPM
    ),
    "boiler-feed": EfficiencyClass("Multistage boiler feed", _BOILER_FEED),
    "vertical-turbine": EfficiencyClass("Vertical turbine", _VERTICAL, penalty=_TURBINE_PENALTY),
    "sewage": EfficiencyClass("Sewage", _SEWAGE),
    "slurry": EfficiencyClass("Slurry", _SLURRY),
    "stock": EfficiencyClass("Paper stock", _STOCK),
}


def impeller_type(specific_speed: float) -> str:
    """The usual impeller at a dimensionless specific speed. Real types overlap at the limits.

    >>> impeller_type(0.47), impeller_type(4.5)
    ('Radial', 'Axial flow')
    """
    names = ("Radial", "Radial, Francis vane", "Mixed flow", "Axial flow")
    return names[bisect_right((2000, 5000, 10_000), _US.from_si(specific_speed))]


def base_efficiency(pump_type: str, flow: float) -> float:
    """The average best efficiency of such pumps on water, at the ideal specific speed.

    >>> round(base_efficiency("end-suction", 2000 * GPM), 4)
    0.8397
    """
    gpm = flow / GPM
    _, a, b, c, d, e = next(piece for piece in PUMP_TYPES[pump_type].pieces if gpm < piece[0])
    return (a - b * exp(-c * gpm) - d * exp(-e * gpm)) / 100


def specific_speed_penalty(pump_type: str, specific_speed: float) -> float:
    """Efficiency lost to a specific speed that is not ideal. MEASUR's check, at 1000 (US):

    >>> round(specific_speed_penalty("end-suction", 1000 / 2733.016), 5)
    0.02724
    """
    penalty, us = PUMP_TYPES[pump_type].penalty, _US.from_si(specific_speed)
    return max(Polynomial(penalty.below if us < penalty.split else penalty.above)(us), 0.0) / 100


def average_efficiency(pump_type: str, flow: float, specific_speed: float) -> float:
    """The best efficiency of an average pump on water. See `outside_fits` for the range."""
    return base_efficiency(pump_type, flow) - specific_speed_penalty(pump_type, specific_speed)


def best_in_class_factor(flow: float) -> float:
    """The efficiency of the best pumps over that of average ones.

    >>> round(best_in_class_factor(2000 * GPM), 4)
    1.036
    """
    size = log10(flow / GPM)
    gain = 0.10805906 + 18.077243 * exp(-0.78231304 * size) + 30.525232 * exp(-0.80684022 * size)
    return 1 + gain / 100


def outside_fits(pump_type: str, flow: float, specific_speed: float) -> Text | None:
    """Why no efficiency can be estimated for this duty, or None if one can."""
    speeds = _LOWEST_SPECIFIC_SPEED, _US.to_si(PUMP_TYPES[pump_type].penalty.highest)
    for name, value, (low, high), quantity in (
        ("flows", flow, (PUMP_TYPES[pump_type].least_flow, _LARGEST_FLOW), q.FLOW),
        ("specific speeds", specific_speed, speeds, q.SPECIFIC_SPEED),
    ):
        if not low <= value <= high:
            return Message(
                "No efficiency is estimated: the fits are used for {name} from {low} to {high}. "
                "Take it from a maker's curve.",
                name=name,
                low=Measure(low, quantity),
                high=Measure(high, quantity),
            )
    return None
