"""Total head, NPSH and flow from a pump's gauges, and its power from electrical readings."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from math import sqrt
from typing import Literal

from pumpbook.errors import InputError
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import find_root, spaced
from pumpbook.piping.pipe import mean_velocity, velocity_head
from pumpbook.pumps.pump import Pump
from pumpbook.pumps.suction import npsh_available

# Our own threshold: a range wider than this share of the flow tells too little.
WIDEST_USEFUL_RANGE = 0.4
# No gauge is taken to span less than a vacuum gauge does [Pa].
_LEAST_SPAN = 1e5


@dataclass(frozen=True)
class Tapping:
    """Where a gauge reads: its height above the pump's centreline, and the pipe's bore there.

    The line to the gauge is full of liquid. With no bore the velocity head is left out.
    """

    height: float = 0.0
    bore: float | None = None

    def velocity_head(self, flow: float) -> float:
        """The velocity head here, or zero if the bore is not known [m]."""
        return velocity_head(mean_velocity(flow, self.bore)) if self.bore else 0.0

    def head(self, pressure: float, flow: float, liquid: Liquid) -> float:
        """Total head here, from the gauge pressure [m]."""
        return liquid.head(pressure) + self.height + self.velocity_head(flow)

    def pressure(self, head: float, flow: float, liquid: Liquid) -> float:
        """What the gauge shows at a total head [Pa]. In Chaurette's book, 85 ft is 37 psig:

        >>> round(Tapping().pressure(25.908, 0, Liquid(999, None)) / 6894.76)
        37
        """
        return liquid.pressure(head - self.height - self.velocity_head(flow))


@dataclass(frozen=True)
class Gauges:
    """The readings of a pump's two gauges, as gauge pressures [Pa]. A vacuum is negative."""

    liquid: Liquid
    suction: Tapping
    discharge: Tapping
    suction_pressure: float
    discharge_pressure: float

    def total_head(self, flow: float) -> float:
        """The pump's total head, by the energy balance between the gauges [m]."""
        leaving = self.discharge.head(self.discharge_pressure, flow, self.liquid)
        return leaving - self.suction.head(self.suction_pressure, flow, self.liquid)

    def npsh_available(self, flow: float, atmosphere: float, vapor_pressure: float) -> float:
        """NPSH available at the pump's centreline [m]. Both pressures are absolute."""
        head = self.suction.head(self.suction_pressure, flow, self.liquid)
        return npsh_available(atmosphere, vapor_pressure, self.liquid.density, head, 0.0)


def suction_head(
    level: float, suction_loss: float, supply_pressure: float, liquid: Liquid
) -> float:
    """Total head at a pump's inlet [m].

    `level` is the height of the supply's surface above the pump, and `supply_pressure` is the
    gauge pressure on that surface.
    """
    return level - suction_loss + liquid.head(supply_pressure)


def assumed_span(reading: float) -> float:
    """The span of a gauge of which only the reading is known [Pa]: twice that reading."""
    return max(2 * abs(reading), _LEAST_SPAN)


def head_error(spans: float, accuracy: float, liquid: Liquid) -> float:
    """The greatest error in a total head, with both gauges at their limits [m].

    `spans` is the sum of their two spans [Pa], and `accuracy` is a share of the span.
    """
    return liquid.head(accuracy * spans)


@dataclass(frozen=True)
class FlowRange:
    """The flows that the readings allow [m³/s].

    `likely` is where the curve gives exactly the head read. It is None unless there is just one.
    """

    low: float
    high: float
    likely: float | None

    @property
    def is_useful(self) -> bool:
        """Whether the range is narrow enough for the likely flow to be reported."""
        return bool(self.likely and self.high - self.low <= WIDEST_USEFUL_RANGE * self.likely)


def _roots(function: Callable[[float], float], low: float, high: float) -> list[float]:
    samples = [(x, function(x)) for x in spaced(low, high, 81)]
    return [
        find_root(function, a, b)
        for (a, before), (b, after) in pairwise(samples)
        if (before > 0) != (after > 0)
    ]


def flow_from_head(pump: Pump, gauges: Gauges, error: float) -> FlowRange | None:
    """The flows at which the curve is within `error` [m] of the gauges' head, if there are any."""

    def surplus(flow: float) -> float:
        return pump.head(flow) - gauges.total_head(flow)

    end = pump.last_flow
    edges = [flow for flow in (0.0, end) if abs(surplus(flow)) <= error]
    edges += _roots(lambda flow: surplus(flow) - error, 0, end)
    edges += _roots(lambda flow: surplus(flow) + error, 0, end)
    if not edges:
        return None
    exact = _roots(surplus, 0, end)
    return FlowRange(min(edges), max(edges), exact[0] if len(exact) == 1 else None)


def flow_from_power(pump: Pump, shaft_power: float, density: float) -> float | None:
    """The flow within the curve's data that takes this power [m³/s], if there is just one."""
    if pump.power_span is None:
        return None
    flows = _roots(lambda flow: (pump.power(flow, density) or 0) - shaft_power, *pump.power_span)
    return flows[0] if len(flows) == 1 else None


def supply_power(
    voltage: float, current: float, power_factor: float, phases: Literal[1, 3]
) -> float:
    """Electric power from line voltage and current, on one phase or three balanced ones [W].

    >>> round(supply_power(400, 20, 0.85, phases=3))
    11778
    """
    if phases not in (1, 3):
        raise InputError("phases", "A supply has one phase or three. Give 1 or 3.")
    return sqrt(phases) * voltage * current * power_factor
