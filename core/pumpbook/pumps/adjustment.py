"""The speed or the trim that puts a station's curve through a duty."""

from dataclasses import replace
from functools import cache, lru_cache
from typing import Literal

from pumpbook.errors import Text
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import find_root
from pumpbook.pumps.maker_curves import CurveSet
from pumpbook.pumps.pump import Pump, RotodynamicPump
from pumpbook.pumps.setting_limits import (
    is_below_smallest,
    speed_cautions,
    trim_cautions,
    trim_limits,
)
from pumpbook.pumps.station import Station
from pumpbook.units import Measure
from pumpbook.units.quantities import DIAMETER, PERCENTAGE, SPEED

Means = Literal["speed", "trim"]
RATIO_RANGE = (0.02, 3.0)


def adjusted(station: Station, liquid: Liquid, means: Means, ratio: float) -> Station:
    """With every pump at one speed, or at one share of its tested diameter."""

    def adjust(pump: Pump) -> Pump:
        if means == "speed":
            return replace(pump, speed_ratio=ratio).for_liquid(liquid)
        if isinstance(pump, RotodynamicPump):
            return replace(pump, trim_ratio=ratio).for_liquid(liquid)
        return pump

    return station.changed(adjust)


def _rotodynamic(station: Station) -> list[RotodynamicPump]:
    return [pump for pump in station.running if isinstance(pump, RotodynamicPump)]


def trim_range(station: Station) -> tuple[float, float]:
    """The deepest trim and the largest impeller that all the running pumps allow."""
    limits = [trim_limits(pump.curves) for pump in _rotodynamic(station)] or [trim_limits(None)]
    return max(least for least, _ in limits), min(most for _, most in limits)


def fastest_tested(station: Station) -> float:
    """The greatest speed for which every running pump has a maker's curve."""

    def fastest(pump: Pump) -> float:
        if isinstance(pump, RotodynamicPump) and pump.curves:
            return pump.curves.speed_span(pump.trim_ratio)[1]
        return 1.0

    return min(map(fastest, station.running), default=1.0)


def maker_ratios(station: Station, means: Means) -> tuple[float, ...]:
    """The rising ratios of the maker's curves, if there are several and the pumps share them."""

    def ratios(pump: Pump) -> tuple[float, ...]:
        curves: CurveSet | None = getattr(pump, "curves", None)
        return tuple((curves.trims if means == "trim" else curves.speeds) if curves else ())

    shared, *others = set(map(ratios, station.running)) or {()}
    return shared if shared[1:] and not others else ()


def setting_cautions(station: Station, means: Means) -> list[Text]:
    """On the running pumps' speeds or trims, each said once."""
    found = (
        trim_cautions(pump.curves, pump.trim_ratio, pump.speed_ratio)
        if means == "trim"
        else speed_cautions(pump.curves, pump.trim_ratio, pump.speed_ratio)
        for pump in _rotodynamic(station)
    )
    return list({str(text): text for texts in found for text in texts}.values())


def below_smallest_remark(station: Station, trim: float) -> str:
    is_below = any(is_below_smallest(pump.curves, trim) for pump in _rotodynamic(station))
    return "That impeller is below the maker's smallest, so ask the maker first." * is_below


def impeller_size(station: Station, trim: float, places: int = 12) -> Measure:
    """A diameter if the pumps have a family of impellers. Otherwise a share, to so many places."""
    diameters = {pump.rated_diameter for pump in _rotodynamic(station)}
    if maker_ratios(station, "trim") and len(diameters) == 1 and (tested := diameters.pop()):
        return Measure(trim * tested, DIAMETER)
    return Measure(round(trim, places), PERCENTAGE)


def shaft_speed(station: Station, speed: float, places: int = 12) -> Measure:
    """In rpm if the pumps have a family of speeds, where a share could be of any of them."""
    speeds = {pump.rated_speed for pump in _rotodynamic(station)}
    if maker_ratios(station, "speed") and len(speeds) == 1 and (tested := speeds.pop()):
        return Measure(speed * tested, SPEED)
    return Measure(round(speed, places), PERCENTAGE)


@lru_cache(maxsize=64)
def ratio_for(
    station: Station, liquid: Liquid, means: Means, flow: float, head: float
) -> float | None:
    """The ratio that puts the pumps' curve through a duty; None if no ratio in range does."""
    if head <= 0 or not station.running:
        return None
    station = replace(station, pumps=station.running)

    @cache
    def surplus(ratio: float) -> float:
        pumps = adjusted(station, liquid, means, ratio)
        return pumps.head(flow) - head if flow <= pumps.last_flow else -head

    low, high = RATIO_RANGE
    if not surplus(low) < 0 < surplus(high):
        return None
    ratio = find_root(surplus, low, high)
    # Where the duty lies off the end of the curve, the search stops at that edge.
    return ratio if abs(surplus(ratio)) <= 1e-6 * head else None
