"""The affinity rules. `ratio` is new over old, of the speed or of the impeller diameter."""

from collections.abc import Callable
from math import ceil, sqrt

from pumpbook import unit_slips
from pumpbook.errors import Message, Text, check_number
from pumpbook.numerics import find_root
from pumpbook.unit_slips import warn_of_unit
from pumpbook.units import Measure
from pumpbook.units.quantities import PERCENTAGE

TRIM_SOURCE = "US Department of Energy, Pumping Systems Tip Sheet 7 (2006)"
DEEPEST_TRIM = 0.75
# Our own thresholds for a caution, not published limits.
ACCURATE_TRIM = 0.9
SLOWEST_SPEED = 0.5
# Motors of one rating differ by this much in slip, so it is no overspeed.
FASTEST_SPEED = 1.03
_ROUND_OFF = 1e-9


def scaled_flow(flow: float, ratio: float) -> float:
    """Flow of a point on a pump's curve after a change of speed or diameter [m³/s].

    The new point is the duty only on a system with no static head. The rules are rough for a trim
    below 90% or a speed below 50%, and fail for a trim below 75%.

    Parameters
    ----------
    flow : Before the change [m³/s].
    ratio : New over old, of the speed or of the impeller's diameter.

    References
    ----------
    The affinity rules, in the Hydraulic Institute's Engineering Data Book.

    That book trims 10.625 in to 9.75 in, which takes 2000 gpm to 1835 gpm:

    >>> round(scaled_flow(2000, ratio=9.75 / 10.625))
    1835
    """
    check_number("flow", flow, "m³/s", minimum=0)
    check_number("ratio", ratio, minimum=0)
    warn_of_unit("ratio", ratio, unit_slips.RATIO)
    return flow * ratio


def scaled_head(head: float, ratio: float) -> float:
    """Head of a point on a pump's curve after a change of speed or diameter [m].

    It goes with the flow from `scaled_flow`, and has the same limits.

    Parameters
    ----------
    head : Before the change [m].
    ratio : New over old, of the speed or of the impeller's diameter.

    References
    ----------
    The affinity rules, in the Hydraulic Institute's Engineering Data Book.

    That book slows a pump by a tenth, which takes 213 ft at shut-off to 173 ft:

    >>> round(scaled_head(213, ratio=0.9))
    173
    """
    check_number("head", head, "m")
    check_number("ratio", ratio, minimum=0)
    warn_of_unit("ratio", ratio, unit_slips.RATIO)
    return head * ratio**2


def scaled_power(power: float, ratio: float) -> float:
    """Shaft power of a point on a pump's curve after a change of speed or diameter [W].

    It goes with the flow from `scaled_flow`, and has the same limits. The efficiency is unchanged.

    Parameters
    ----------
    power : Before the change [W].
    ratio : New over old, of the speed or of the impeller's diameter.

    References
    ----------
    The affinity rules, in the Hydraulic Institute's Engineering Data Book.

    >>> scaled_power(8000, ratio=0.5)
    1000.0
    """
    check_number("power", power, "W", minimum=0)
    check_number("ratio", ratio, minimum=0)
    warn_of_unit("ratio", ratio, unit_slips.RATIO)
    return power * ratio**3


def scaled_npsh(npsh_required: float, speed_ratio: float) -> float:
    """NPSH required after a change of speed [m]. A trim does not change it."""
    return scaled_head(npsh_required, speed_ratio)


def slowed_efficiency(efficiency: float, speed_ratio: float) -> float:
    """Efficiency at a lower speed, by the rule of Sarbu and Borza as EPANET 2.2 applies it.

    The chart's islands use it. Results follow the affinity rules, which keep the efficiency.

    >>> round(slowed_efficiency(0.8, speed_ratio=0.5), 3)
    0.786
    """
    return float(1 - (1 - efficiency) / speed_ratio**0.1)


def trimmed_efficiency(efficiency: float, trim_ratio: float) -> float:
    """A typical efficiency after a trim, for the chart's islands. Real pumps differ widely.

    It is our own fit to one pump, whose best efficiency falls from 77% at 9 in to 62% at 6 in:
    Evans, Centrifugal Pump Efficiency, part 4, pump-zone.com.

    >>> round(trimmed_efficiency(0.77, trim_ratio=7 / 9), 2)
    0.7
    """
    return efficiency * (1 - 1.8 * (1 - trim_ratio) ** 2)


def ratio_for_head(head: float, new_head: float) -> float:
    """The ratio that takes a point to a new head. Its flow moves too.

    >>> round(10.625 * ratio_for_head(80, 67), 2)
    9.72
    """
    return sqrt(new_head / head)


def matching_flow(
    curve_head: Callable[[float], float], flow: float, head: float, last_flow: float
) -> float | None:
    """The flow on a curve that scales on to a duty, so that the ratio is `flow` over it.

    It is where the curve meets the parabola from the origin through the duty. None if they do
    not meet by `last_flow`.

    >>> round(0.5 / matching_flow(lambda flow: 50 - 20 * flow**2, 0.5, 22.5, 1.5), 4)
    0.7416
    """

    def excess(on_curve: float) -> float:
        return curve_head(on_curve) - scaled_head(head, on_curve / flow)

    if excess(0.0) <= 0 or excess(last_flow) > 0:
        return None
    return find_root(excess, 0.0, last_flow)


def trim_warnings(ratio: float) -> list[Text]:
    """Cautions for an impeller of `ratio` times the diameter that was tested."""
    if ratio > 1 + _ROUND_OFF:
        template = (
            "The impeller is {share} of the diameter tested, and may not fit the casing. "
            "Check the maker's largest diameter, and the motor."
        )
    elif ratio < DEEPEST_TRIM - _ROUND_OFF:
        template = (
            "A trim to {share} of the diameter is too deep: below about 75% the efficiency falls "
            "away and the affinity rules fail. Use a smaller pump or a lower speed."
        )
    elif ratio < ACCURATE_TRIM - _ROUND_OFF:
        template = (
            "At a trim to {share} of the diameter the affinity rules are rough, and the pump "
            "usually gives less than they say. Use the maker's curve, or cut in stages and test."
        )
    else:
        return []
    return [Message(template, share=Measure(ratio, PERCENTAGE))]


def speed_warnings(ratio: float) -> list[Text]:
    """Cautions for running at `ratio` times the speed that was tested."""
    if ratio > FASTEST_SPEED + _ROUND_OFF:
        fast = Message(
            "At {share} of the curve's speed the pump takes {power} of the power and needs more "
            "NPSH. Check the motor, and the maker's limits on speed and casing pressure.",
            share=Measure(ratio, PERCENTAGE),
            power=Measure(scaled_power(1, ratio), PERCENTAGE),
        )
        return [fast]
    if 0 < ratio < SLOWEST_SPEED - _ROUND_OFF:
        slow = Message(
            "At {share} of the curve's speed the efficiency is lower than the affinity rules "
            "say. Check the maker's least speed, and the cooling of the motor.",
            share=Measure(ratio, PERCENTAGE),
        )
        return [slow]
    return []


def rounded_trim(diameter: float, ratio: float, step: float) -> float:
    """The diameter of a trimmed impeller, rounded up to a multiple of `step` [m].

    A trim is never rounded beyond the present `diameter`.

    >>> rounded_trim(270, ratio=0.91, step=5), rounded_trim(272, ratio=0.999, step=5)
    (250, 272)
    """
    rounded = ceil(diameter * ratio / step - _ROUND_OFF) * step
    return min(rounded, diameter) if ratio <= 1 else rounded
