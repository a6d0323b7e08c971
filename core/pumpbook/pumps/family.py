"""A station's curves at other speeds or trims, and the lines of equal efficiency across them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from math import ceil, floor

from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import find_root, spaced
from pumpbook.pumps.adjustment import Means, adjusted
from pumpbook.pumps.affinity import slowed_efficiency, trimmed_efficiency
from pumpbook.pumps.piped import PipedPump
from pumpbook.pumps.pump import Pump, RotodynamicPump
from pumpbook.pumps.station import Point, Station

# The least ratio of a family and its step, in per cent. Below those the affinity rules fail.
_STEPS = {"speed": (50, 10), "trim": (76, 8)}
_MOST_CURVES = 8
_POINTS_ON_A_SIDE = 9


@dataclass(frozen=True)
class EfficiencyLine:
    """Points of flow and head at which the pumps have one efficiency."""

    efficiency: float
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Family:
    """The station at each ratio, lowest first, and its lines of equal efficiency."""

    curves: tuple[tuple[float, Station], ...]
    lines: tuple[EfficiencyLine, ...]


def family_ratios(means: Means, *covered: float) -> tuple[float, ...]:
    """Round ratios up to the tested speed or size, and further if that is needed to cover these.

    >>> family_ratios("trim", 0.93)
    (0.76, 0.84, 0.92, 1.0)
    >>> family_ratios("speed", 1.15)
    (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2)
    """
    least, step = _STEPS[means]
    low = min(least, 100 * min(covered) + 1e-6)
    high = max(100, 100 * max(covered) - 3)
    while True:
        first, last = floor((low - 100) / step), ceil((high - 100) / step)
        if last - first < _MOST_CURVES:
            percents = (100 + step * count for count in range(first, last + 1))
            return tuple(percent / 100 for percent in percents if percent > 0)
        step *= 2


def likely_efficiency(pump: Pump, flow: float) -> float:
    """The pump's efficiency, less what is usually lost by slowing it and by trimming it.

    A maker's own efficiencies already hold that loss, so it is taken off only below those.
    """
    trim, speed = getattr(pump, "trim_ratio", 1.0), pump.speed_ratio
    if isinstance(pump, RotodynamicPump) and pump.blend:
        trim, speed = pump.blend.beyond_efficiency_data
    slowed = slowed_efficiency(pump.efficiency(flow) or 0.0, min(speed, 1.0))
    return trimmed_efficiency(max(slowed, 0.0), min(trim, 1.0))


def pump_family(
    station: Station, liquid: Liquid, means: Means, ratios: tuple[float, ...]
) -> Family:
    """Each curve is the one that a solver would use at that setting.

    Only like rotodynamic pumps have lines of efficiency, and only within their data.
    """
    # The present setting is left out of the cache's key, so that changing it costs nothing.
    running = replace(station, pumps=station.running)
    return _family(adjusted(running, liquid, means, 1.0), liquid, means, ratios)


@lru_cache(maxsize=4)
def _family(station: Station, liquid: Liquid, means: Means, ratios: tuple[float, ...]) -> Family:
    @cache
    def at(ratio: float) -> Station:
        return adjusted(station, liquid, means, ratio)

    def peak(ratio: float) -> float:
        return likely_efficiency(at(ratio).running[0], _peak_flow(at(ratio)))

    def lines(level: float) -> Iterator[EfficiencyLine]:
        low, high, tip = ratios[0], ratios[-1], None
        shares = spaced(0, 1, _POINTS_ON_A_SIDE)
        # A slower or smaller impeller may never reach the level, and then the line closes.
        if peak(low) < level:
            low = find_root(lambda ratio: peak(ratio) - level, low, high)
            tip, shares = _delivered(at(low), _peak_flow(at(low))), [x * x for x in shares[1:]]
        stations = [at(low + share * (high - low)) for share in shares]
        left, right = ([p for s in stations if (p := _crossing(s, level, end))] for end in (0, 1))
        sides = [[*reversed(left), tip, *right]] if tip and left and right else [left, right]
        return (EfficiencyLine(level, tuple(side)) for side in sides if len(side) > 1)

    pump = station.running[0]
    has_lines = station.flow_multiple and isinstance(pump, RotodynamicPump) and pump.power_span
    levels = _levels(peak(ratios[-1])) if has_lines else ()
    return Family(
        tuple((ratio, at(ratio)) for ratio in ratios),
        tuple(line for level in levels for line in lines(level)),
    )


def _levels(peak: float) -> list[float]:
    """Round efficiencies, which are closer together near the peak.

    >>> _levels(0.785)
    [0.77, 0.75, 0.7, 0.6, 0.5]
    """
    top = floor(100 * peak - 0.6)
    five = 5 * ((top - 2) // 5)
    ten = 10 * ((five - 5) // 10)
    return [percent / 100 for percent in (top, five, ten, ten - 10, ten - 20) if percent > 0]


def _known_flows(station: Station) -> tuple[float, float]:
    """The flows of one pump between which its efficiency rests on data."""
    pump = station.running[0]
    first, last = pump.power_span or (0.0, 0.0)
    return min(first, pump.last_flow), min(last, pump.working_span[1], pump.last_flow)


def _peak_flow(station: Station) -> float:
    pump = station.running[0]
    return pump.best_flow or max(_known_flows(station), key=lambda x: pump.efficiency(x) or 0.0)


def _crossing(station: Station, level: float, end: int) -> Point | None:
    """Where the efficiency is `level`, between its peak and the first or the last known flow."""
    pump, flows = station.running[0], (_peak_flow(station), _known_flows(station)[end])

    def surplus(flow: float) -> float:
        return likely_efficiency(pump, flow) - level

    if not surplus(flows[0]) > 0 >= surplus(flows[1]):
        return None
    return _delivered(station, find_root(surplus, *sorted(flows)))


def _delivered(station: Station, pump_flow: float) -> Point | None:
    """The station's point while each pump passes this flow. None if a bypass takes it all."""
    flow = PipedPump(pump=station.running[0]).delivered_at(pump_flow) * (station.flow_multiple or 1)
    return (flow, station.head(flow)) if flow else None
