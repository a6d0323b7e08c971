"""One run of pipe with its fittings: the loss for a flow, and the flow or bore for a loss."""

from dataclasses import dataclass, replace

from pumpbook.errors import Message, Text
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import solve_rising
from pumpbook.piping.fittings import check_valve_warning, fitting_coefficient, fitting_warnings
from pumpbook.piping.friction import Friction, PipeFlow, friction_warnings, pipe_flow
from pumpbook.piping.pipe import Pipe, bore_area, mean_velocity, velocity_head
from pumpbook.units import Measure
from pumpbook.units import quantities as q

# Our own threshold [m/s], several times what a pipe is designed for.
IMPLAUSIBLE_VELOCITY = 15.0


def velocity_warnings(flow: float, bore: float) -> list[Text]:
    """A warning if the flow is so fast in this bore that one of them is likely mistyped."""
    velocity = mean_velocity(flow, bore)
    too_fast = Message(
        "A velocity of {velocity} is far beyond usual practice. Check the units: this is "
        "{flow} in a bore of {bore}.",
        velocity=Measure(velocity, q.VELOCITY),
        flow=Measure(flow, q.FLOW),
        bore=Measure(bore, q.DIAMETER),
    )
    return [too_fast] if velocity > IMPLAUSIBLE_VELOCITY else []


@dataclass(frozen=True)
class PipeRun:
    """`fittings` pairs catalogue ids with counts; `k` is any further loss coefficient."""

    pipe: Pipe
    length: float
    liquid: Liquid
    friction: Friction
    fittings: tuple[tuple[str, int], ...] = ()
    k: float = 0.0

    @property
    def has_fittings(self) -> bool:
        return bool(self.fittings or self.k)

    def fitting_k(self, reynolds: float) -> float:
        """ΣK of the fittings and `k`, with the liquid's multiplier."""
        method = self.friction.fitting_method
        listed = sum(
            count * fitting_coefficient(name, self.pipe, reynolds, method)
            for name, count in self.fittings
        )
        return self.liquid.fitting_multiplier * (self.k + listed)

    def state(self, flow: float) -> PipeFlow:
        return pipe_flow(flow, self.pipe, self.liquid, self.friction)

    def head_loss(self, flow: float) -> float:
        state = self.state(flow)
        in_fittings = self.fitting_k(state.reynolds) * velocity_head(state.velocity)
        return state.gradient * self.length + in_fittings

    def flow_for(self, head_loss: float) -> float:
        if head_loss == 0:
            return 0.0
        return solve_rising(self.head_loss, head_loss, bore_area(self.pipe.diameter))

    def with_bore(self, diameter: float) -> "PipeRun":
        return replace(self, pipe=replace(self.pipe, diameter=diameter, nominal=None))

    def bore_for(self, flow: float, head_loss: float) -> float:
        """The bore that loses exactly `head_loss`. It is never taken below twice the roughness."""
        narrowest = 2 * self.pipe.roughness

        def conductance(excess: float) -> float:
            return 1 / self.with_bore(narrowest + excess).head_loss(flow)

        return narrowest + solve_rising(conductance, 1 / head_loss, flow**0.5)

    def warnings(self, flow: float) -> list[Text]:
        state = self.state(flow)
        return [
            *velocity_warnings(flow, self.pipe.diameter),
            *self.liquid.warnings,
            *friction_warnings(state, self.pipe, self.liquid, self.friction),
            *self.fitting_warnings(flow),
        ]

    def fitting_warnings(self, flow: float) -> list[Text]:
        """Where a fitting's K does not hold at this flow."""
        state, names = self.state(flow), dict(self.fittings)
        valves = (check_valve_warning(name, state.velocity, self.liquid.density) for name in names)
        return [*fitting_warnings(names, state, self.friction), *filter(None, valves)]
