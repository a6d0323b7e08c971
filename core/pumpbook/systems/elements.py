"""What a line is made of, and the head that each part loses."""

from dataclasses import dataclass
from math import pi
from typing import ClassVar

from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.control_valve import VALVE_STYLES
from pumpbook.piping.fittings import fitting_coefficient, size_change_coefficient, valve_head_loss
from pumpbook.piping.friction import Friction, PipeFlow, pipe_flow
from pumpbook.piping.pipe import Pipe, mean_velocity, velocity_head

CATEGORIES = {
    "pipe": "Pipe friction",
    "fittings": "Fittings",
    "valves": "Valves by Cv or Kv",
    "equipment": "Equipment",
    "control": "Control valves",
    "exit": "Exit",
}


@dataclass(frozen=True)
class PipeConditions:
    """Where an element sits: the pipe that it is fitted to, and the bores on either side."""

    pipe: Pipe
    inlet_bore: float
    outlet_bore: float
    liquid: Liquid
    friction: Friction

    def state(self, flow: float) -> PipeFlow:
        return pipe_flow(flow, self.pipe, self.liquid, self.friction)


@dataclass(frozen=True, kw_only=True)
class Element:
    """`id` is its place in the project. `factor` scales its loss, for tolerances."""

    id: str = ""
    name: str = ""
    factor: float = 1.0

    category: ClassVar[str] = "fittings"

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return 0.0


@dataclass(frozen=True, kw_only=True)
class PipeLength(Element):
    """With no `end_elevation` it is level, unless it is the last pipe of its line."""

    pipe: Pipe
    length: float
    end_elevation: float | None = None

    category = "pipe"

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return conditions.state(flow).gradient * self.length


@dataclass(frozen=True, kw_only=True)
class MinorLoss(Element):
    """A loss of K velocity heads."""

    def coefficient(self, flow: float, conditions: PipeConditions) -> float:
        raise NotImplementedError

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        if flow == 0:
            return 0.0
        velocity = mean_velocity(flow, min(conditions.inlet_bore, conditions.outlet_bore))
        return (
            self.coefficient(flow, conditions)
            * conditions.liquid.fitting_multiplier
            * velocity_head(velocity)
        )


@dataclass(frozen=True, kw_only=True)
class CatalogueFitting(MinorLoss):
    fitting: str
    count: int = 1

    def coefficient(self, flow: float, conditions: PipeConditions) -> float:
        method = conditions.friction.fitting_method
        # Crane's K takes no account of the Reynolds number, so it is not worked out.
        reynolds = 1e6 if method == "crane" or flow == 0 else conditions.state(flow).reynolds
        return self.count * fitting_coefficient(self.fitting, conditions.pipe, reynolds, method)


@dataclass(frozen=True, kw_only=True)
class LossCoefficient(MinorLoss):
    k: float
    count: int = 1

    def coefficient(self, flow: float, conditions: PipeConditions) -> float:
        return self.count * self.k


@dataclass(frozen=True, kw_only=True)
class SizeChange(MinorLoss):
    """A cone between the pipes on either side. A diameter stands in where there is no pipe."""

    angle: float = pi
    inlet_diameter: float | None = None
    outlet_diameter: float | None = None

    def coefficient(self, flow: float, conditions: PipeConditions) -> float:
        return size_change_coefficient(conditions.inlet_bore, conditions.outlet_bore, self.angle)


@dataclass(frozen=True, kw_only=True)
class EquivalentLength(Element):
    length: float
    count: int = 1

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return conditions.state(flow).gradient * self.length * self.count


@dataclass(frozen=True, kw_only=True)
class PercentageAllowance(Element):
    """A share of the pipe friction of its whole line, which the line works out."""

    share: float


@dataclass(frozen=True, kw_only=True)
class ChokingElement(Element):
    """A valve that can choke. Without the maker's F_L, that of its `style` is assumed."""

    style: str | None = None
    given_recovery: float | None = None

    @property
    def assumed_style(self) -> str:
        return self.style or "globe"

    @property
    def recovery_factor(self) -> float:
        return self.given_recovery or VALVE_STYLES[self.assumed_style].recovery_factor


@dataclass(frozen=True, kw_only=True)
class Valve(ChokingElement):
    """`capacity` is flow per root of pressure drop when fully open, in SI."""

    capacity: float

    category = "valves"

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return valve_head_loss(flow, self.capacity)


@dataclass(frozen=True, kw_only=True)
class Throttle(Valve):
    """A valve set by hand. It is linear, or equal-percentage if it has a `rangeability`."""

    opening: float = 1.0
    rangeability: float | None = None

    category = "control"

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        share = self.rangeability ** (self.opening - 1) if self.rangeability else self.opening
        return valve_head_loss(flow, self.capacity * share)


@dataclass(frozen=True, kw_only=True)
class ControlValve(ChokingElement):
    """Closes as far as it must to hold the flow through it, or the gauge pressure after it."""

    flow_setting: float | None = None
    pressure_setting: float | None = None
    capacity: float | None = None

    category = "control"

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        """When fully open."""
        return valve_head_loss(flow, self.capacity) if self.capacity else 0.0


@dataclass(frozen=True, kw_only=True)
class FixedDrop(Element):
    """A head or pressure set aside for a control valve, the same at every flow."""

    head: float = 0.0
    pressure: float = 0.0

    category = "control"

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return self.head + conditions.liquid.head(self.pressure)


@dataclass(frozen=True, kw_only=True)
class Equipment(Element):
    """Loses its rated head or pressure at its rated flow, and with the square of flow."""

    rated_flow: float
    head: float = 0.0
    pressure: float = 0.0

    category = "equipment"

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return (self.head + conditions.liquid.head(self.pressure)) * (flow / self.rated_flow) ** 2


@dataclass(frozen=True, kw_only=True)
class DrawOff(Element):
    """A fixed flow that leaves by a side branch."""

    flow: float
