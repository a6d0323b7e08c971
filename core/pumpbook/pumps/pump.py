"""One pump as installed: its curve moved by speed, trim, stages and the liquid's viscosity."""

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from math import sqrt
from typing import Self

from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import Polynomial, find_root, highest_point
from pumpbook.pumps.affinity import scaled_head, scaled_npsh
from pumpbook.pumps.curve import PumpCurve
from pumpbook.pumps.performance import specific_speed
from pumpbook.pumps.viscous import ViscousCorrection, viscous_correction
from pumpbook.units.constants import REFERENCE_DENSITY

# Our own choice: how far past its one duty point an assumed curve is drawn, and a motor sized.
_ASSUMED_REACH = 1.5


def is_within(flow: float, span: tuple[float, float] | None) -> bool:
    return span is not None and span[0] * (1 - 1e-9) <= flow <= span[1] * (1 + 1e-9)


@dataclass(frozen=True, kw_only=True)
class Pump(ABC):
    """What the solver needs of any pump. `head_factor` applies a tolerance to its head."""

    id: str = ""
    name: str = "Pump"
    running: bool = True
    rated_speed: float | None = None
    speed_ratio: float = 1.0
    head_factor: float = 1.0

    @abstractmethod
    def head(self, flow: float) -> float: ...

    @abstractmethod
    def efficiency(self, flow: float) -> float | None: ...

    @abstractmethod
    def power(self, flow: float, density: float) -> float | None: ...

    @abstractmethod
    def npsh_required(self, flow: float) -> float | None: ...

    @abstractmethod
    def on(self, liquid: Liquid) -> Self:
        """This pump as it performs on a liquid."""

    @property
    @abstractmethod
    def last_flow(self) -> float:
        """Where its curve ends."""

    @property
    def peak_flow(self) -> float:
        return 0.0

    @property
    def best_flow(self) -> float | None:
        return None

    @property
    def data_span(self) -> tuple[float, float]:
        """The flows between which the head is not extrapolated."""
        return 0.0, self.last_flow

    @property
    def knows_shut_off(self) -> bool:
        """Its head at no flow rests on data."""
        return True

    @property
    def knees(self) -> tuple[float, ...]:
        """Flows that a drawn curve must pass through."""
        return self.peak_flow, *self.data_span

    @property
    def working_span(self) -> tuple[float, float]:
        return self.data_span

    @property
    def speed(self) -> float | None:
        return self.rated_speed and self.rated_speed * self.speed_ratio

    @property
    def power_span(self) -> tuple[float, float] | None:
        """The flows between which the power is not extrapolated."""
        return self.data_span

    @property
    def npsh_span(self) -> tuple[float, float] | None:
        return self.data_span

    def is_like(self, other: "Pump") -> bool:
        """It is the same pump at the same settings, whether or not it runs."""
        return replace(self, id=other.id, name=other.name, running=other.running) == other

    def flow_at(self, head: float) -> float:
        """The flow on the falling part of the curve; none if the head is out of reach."""
        lowest, highest = self._head_range
        if head > highest:
            return 0.0
        return self.last_flow if head <= lowest else self._falling_flow(head)

    @cached_property
    def _head_range(self) -> tuple[float, float]:
        return self.head(self.last_flow), self.head(self.peak_flow)

    def _falling_flow(self, head: float) -> float:
        return find_root(lambda flow: self.head(flow) - head, self.peak_flow, self.last_flow)


@dataclass(frozen=True)
class RotodynamicPump(Pump):
    """Follows the affinity rules. `curve_stages` of its `stages` are already in the curve."""

    curve: PumpCurve
    _: KW_ONLY
    rated_diameter: float | None = None
    trim_ratio: float = 1.0
    stages: int = 1
    curve_stages: int = 1
    double_suction: bool = False
    corrects_viscosity: bool = True
    correction: ViscousCorrection | None = None

    @cached_property
    def _flow_scale(self) -> float:
        viscous = self.correction.flow_factor if self.correction else 1.0
        return self.speed_ratio * self.trim_ratio * viscous

    @cached_property
    def _head_scale(self) -> float:
        affinity = scaled_head(1.0, self.speed_ratio * self.trim_ratio)
        return affinity * self.head_factor * self.stages / self.curve_stages

    def rated_flow(self, flow: float) -> float:
        """The flow on the published curve that corresponds to `flow`."""
        return flow / self._flow_scale

    def head(self, flow: float) -> float:
        rated = flow / self._flow_scale
        return self._head_scale * self.curve.head(rated) * self._viscous_head(rated)

    @cached_property
    def _parabola(self) -> tuple[float, float, float] | None:
        """The head's coefficients in flow, where it is a parabola that opens downwards."""
        function = self.curve.head.function
        if (
            self.correction
            or not isinstance(function, Polynomial)
            or len(function.coefficients) != 3
        ):
            return None
        a, b, c = (
            self._head_scale * x / self._flow_scale**i for i, x in enumerate(function.coefficients)
        )
        return (a, b, c) if c < 0 else None

    def _falling_flow(self, head: float) -> float:
        # Parallel pumps ask this thousands of times, so the usual curve skips the search.
        if self._parabola is None:
            return super()._falling_flow(head)
        a, b, c = self._parabola
        root = sqrt(max(b * b - 4 * c * (a - head), 0.0))
        return 2 * (a - head) / (root - b) if b < 0 else (b + root) / (-2 * c)

    def _viscous_head(self, rated_flow: float) -> float:
        if self.correction and self.curve.best_flow:
            return max(self.correction.head_factor(rated_flow / self.curve.best_flow), 0.0)
        return 1.0

    def efficiency(self, flow: float) -> float | None:
        on_water = self.curve.efficiency_at(self.rated_flow(flow))
        return on_water and on_water * (self.correction.efficiency_factor if self.correction else 1)

    def power(self, flow: float, density: float) -> float | None:
        rated = self.rated_flow(flow)
        on_water = self.curve.power_at(rated)
        if on_water is None:
            return None
        viscous = (
            self._viscous_head(rated) / self.correction.efficiency_factor if self.correction else 1
        )
        return (
            on_water * self._flow_scale * self._head_scale * viscous * density / REFERENCE_DENSITY
        )

    def npsh_required(self, flow: float) -> float | None:
        rated = self.curve.npsh_required_at(flow / self.speed_ratio)
        return rated and scaled_npsh(rated, self.speed_ratio)

    @cached_property
    def last_flow(self) -> float:
        return self.curve.last_flow * self._flow_scale

    @cached_property
    def peak_flow(self) -> float:
        scaled = self.curve.peak_flow * self._flow_scale
        return highest_point(self.head, 0, scaled) if scaled and self.correction else scaled

    @property
    def best_flow(self) -> float | None:
        return self.curve.best_flow and self.curve.best_flow * self._flow_scale

    @property
    def data_span(self) -> tuple[float, float]:
        first, last = self.curve.head.span
        return first * self._flow_scale, last * self._flow_scale

    @property
    def knows_shut_off(self) -> bool:
        return self.curve.knows_shut_off

    @property
    def working_span(self) -> tuple[float, float]:
        """The flows at which it may run: all its points, or an assumed curve's usual range."""
        first, last = self.data_span
        return (0.0, _ASSUMED_REACH * last) if self.curve.is_assumed else (first, last)

    @property
    def power_span(self) -> tuple[float, float] | None:
        span = self.curve.power_span
        return span and (span[0] * self._flow_scale, span[1] * self._flow_scale)

    @property
    def npsh_span(self) -> tuple[float, float] | None:
        fit = self.curve.npsh_required
        return (fit.span[0] * self.speed_ratio, fit.span[1] * self.speed_ratio) if fit else None

    @property
    def on_water(self) -> "RotodynamicPump":
        return replace(self, correction=None)

    def on(self, liquid: Liquid) -> Self:
        plain = replace(self, correction=None) if self.correction else self
        best, speed = plain.best_flow, plain.speed
        if not (self.corrects_viscosity and liquid.is_newtonian and best and speed):
            return plain
        head = plain.head(best) / self.stages
        correction = viscous_correction(best, head, speed, liquid.kinematic_viscosity)
        return replace(plain, correction=correction) if correction.limited_parameter > 1 else plain

    def specific_speed(self, flow: float) -> float | None:
        """At best efficiency on water, or at `flow` where that is not known."""
        pump = self.on_water if self.correction else self
        flow = pump.best_flow or flow
        if not (self.speed and flow > 0 and pump.head(flow) > 0):
            return None
        return specific_speed(self.speed, flow, pump.head(flow) / self.stages)

    def suction_basis(self, flow: float) -> tuple[float, float | None]:
        """Flow per eye and required NPSH, at the full diameter's best efficiency if known."""
        best = self.curve.best_flow
        flow = best * self.speed_ratio if best else flow
        return flow / (2 if self.double_suction else 1), self.npsh_required(flow)

    def suction_specific_speed(self, flow: float) -> float | None:
        eye_flow, required = self.suction_basis(flow)
        if not (self.speed and required and eye_flow > 0):
            return None
        return specific_speed(self.speed, eye_flow, required)
