"""Pump curves as EPANET reads them, behind the interface that the workbench's pumps have."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from math import inf, log
from typing import Self

from pumpbook.liquids.liquid import Liquid
from pumpbook.network.model import Datasheet, Link, Network, Points, Span
from pumpbook.numerics import Polynomial, interpolate
from pumpbook.pumps.affinity import scaled_head, scaled_npsh
from pumpbook.pumps.curve import CurveFit, PumpCurve
from pumpbook.pumps.performance import shaft_power
from pumpbook.pumps.pump import Pump, RotodynamicPump, is_within
from pumpbook.units.constants import FOOT

# EPANET's 8.814 ft·ft³/s to the horsepower of 745.7 W, whatever the liquid.
_HEAD_FLOW_PER_WATT = 8.814 * FOOT**4 / 745.7
# The flow at which the iterations start a pump of constant power [m³/s].
_FIRST_GUESS = FOOT**3
_STEEPEST_EXPONENT = 20

# The pump's shape comes from its link. This stands in for the fitted curve that it does not have.
_NO_FIT = PumpCurve(CurveFit((), Polynomial((0.0,))))


def along_segments(points: Points, x: float) -> float:
    """Straight lines through two or more points, continued beyond the ends.

    >>> along_segments(((1, 10), (2, 20)), 3)
    30.0
    """
    index = min(max(bisect_left(points, (x,)), 1), len(points) - 1)
    (x0, y0), (x1, y1) = points[index - 1 : index + 1]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def power_law(curve: Points) -> tuple[float, float, float] | None:
    """Shut-off head, last flow and exponent of a curve of one point, or three from zero flow.

    One point stands for a curve with a third more head at shut-off and none at twice the flow.

    >>> [round(each, 3) for each in power_law(((0.1, 30),))]
    [40.0, 0.2, 2.0]
    """
    if len(curve) == 1:
        ((flow, head),) = curve
        curve = ((0.0, 1.33334 * head), (flow, head), (2 * flow, 0.0))
    if len(curve) != 3 or curve[0][0] != 0:
        return None
    (_, shut_off), (flow, head), (far_flow, far_head) = curve
    exponent = log((shut_off - far_head) / (shut_off - head)) / log(far_flow / flow)
    return shut_off, flow * (shut_off / (shut_off - head)) ** (1 / exponent), exponent


def has_usable_power_law(curve: Points) -> bool:
    """False if the curve calls for a power law, and its points give none that can be used."""
    try:
        law = power_law(curve)
    except ArithmeticError:
        return False
    return law is None or 0 < law[2] <= _STEEPEST_EXPONENT


@dataclass(frozen=True, kw_only=True)
class NetworkPump(RotodynamicPump):
    """The pump of a link. Its efficiency and NPSH are level beyond their points."""

    link: Link
    assumed_efficiency: float
    flow_rounding: float = 1.0
    curve: PumpCurve = _NO_FIT

    def __post_init__(self) -> None:
        """The network checks its own links, and EPANET allows any speed."""

    @property
    def _datasheet(self) -> Datasheet:
        return self.link.datasheet or Datasheet()

    @cached_property
    def _law(self) -> tuple[float, float, float] | None:
        return power_law(self.link.curve)

    def head(self, flow: float) -> float:
        rated = flow / self.speed_ratio
        if law := self._law:
            head = law[0] * (1 - (rated / law[1]) ** law[2])
        elif self.link.curve:
            head = along_segments(self.link.curve, rated)
        else:
            head = _HEAD_FLOW_PER_WATT * self.link.power / (rated * self.flow_rounding)
        return scaled_head(head, self.speed_ratio)

    def _read(self, points: Points, flow: float) -> float:
        return interpolate(flow / self.speed_ratio, *zip(*points, strict=True))

    def efficiency(self, flow: float) -> float:
        points = self.link.efficiency
        return self._read(points, flow) if points else self.assumed_efficiency

    def power(self, flow: float, density: float) -> float | None:
        efficiency, head = self.efficiency(flow), self.head(flow)
        return shaft_power(flow, head, density, efficiency) if min(efficiency, head) > 0 else None

    def npsh_required(self, flow: float) -> float | None:
        points = self.link.npsh_required
        return scaled_npsh(self._read(points, flow), self.speed_ratio) if points else None

    def for_liquid(self, liquid: Liquid) -> Self:
        return self

    @property
    def last_flow(self) -> float:
        """Where its curve ends. A pump of constant power is given a flow to start from."""
        if not self.link.curve:
            return 2 * _FIRST_GUESS * self.speed_ratio
        return self.speed_ratio * (self._law[1] if self._law else self.link.curve[-1][0])

    @property
    def peak_flow(self) -> float:
        return 0.0

    @cached_property
    def best_flow(self) -> float | None:
        """Where the efficiency curve peaks, if it falls again on both sides within its data."""
        if not (span := self.power_span):
            return None
        ratio = self.speed_ratio
        points = [(x * ratio, y) for x, y in self.link.efficiency if is_within(x * ratio, span)]
        highest = max((efficiency for _, efficiency in points), default=0.0)
        if not points or highest in (points[0][1], points[-1][1]):
            return None
        best = [flow for flow, efficiency in points if efficiency == highest]
        return (best[0] + best[-1]) / 2

    def specific_speed(self, flow: float) -> float | None:
        return self._datasheet.specific_speed

    def suction_specific_speed(self, flow: float) -> float | None:
        return self._datasheet.suction_specific_speed

    def _span(self, points: Points, given: Span | None) -> Span | None:
        span = given or ((points[0][0], points[-1][0]) if points else None)
        return span and (span[0] * self.speed_ratio, span[1] * self.speed_ratio)

    @property
    def power_span(self) -> Span | None:
        """In EPANET, an efficiency curve of one point is a constant, which holds at any flow."""
        points = self.link.efficiency
        return self._span(points if points[1:] else (), self._datasheet.power_span)

    @property
    def npsh_span(self) -> Span | None:
        return self._span(self.link.npsh_required, self._datasheet.npsh_span)

    @property
    def curve_span(self) -> Span:
        """The flows between which EPANET takes the head curve to be defined."""
        is_segments = self.link.curve and not self._law
        return self.link.curve[0][0] * self.speed_ratio if is_segments else 0.0, self.last_flow

    @property
    def data_span(self) -> Span:
        if not self.link.curve:
            return 0.0, inf
        return self._span((), self._datasheet.head_span) or self.curve_span


def pump_of(link: Link, network: Network) -> Pump:
    """The pump of a link. One that is stopped is described at its full speed."""
    return link.system_pump or NetworkPump(
        id=link.id,
        name=link.id,
        speed_ratio=link.setting or 1.0,
        link=link,
        assumed_efficiency=network.efficiency,
        flow_rounding=network.flow_rounding,
    )
