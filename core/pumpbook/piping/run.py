"""One run of pipe with its fittings: the loss for a flow, and the flow or bore for a loss."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import pi, sqrt

from pumpbook import unit_slips
from pumpbook.errors import (
    InputError,
    Message,
    Text,
    as_tuple,
    check_count,
    check_number,
    check_option,
    check_type,
    overflow_refused,
)
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.slurry import Slurry
from pumpbook.numerics import solve_rising
from pumpbook.piping.fittings import (
    FITTINGS,
    check_valve_warning,
    fitting_coefficient,
    fitting_warnings,
)
from pumpbook.piping.friction import Friction, PipeFlow, friction_warnings, pipe_flow
from pumpbook.piping.pipe import Pipe, bore_area, mean_velocity, velocity_head
from pumpbook.unit_slips import warn_of_unit, warn_user
from pumpbook.units import Measure
from pumpbook.units import quantities as q

# Our own threshold [m/s], several times what a pipe is designed for.
IMPLAUSIBLE_VELOCITY = 15.0
_USUAL_FRICTION = Friction()
# A flow that is faster than this is probably in another unit [m/s].
_FASTEST_USUAL = 50.0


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


def _counted_fittings(fittings: object) -> tuple[tuple[str, int], ...]:
    """Checked pairs of id and count, from a dict, or from a list of pairs or of ids."""
    remedy = 'Give ids with their counts, such as {"elbow-90": 4, "gate-valve": 1}.'
    items = list(fittings.items()) if isinstance(fittings, Mapping) else fittings
    counted = []
    for item in as_tuple("fittings", items, remedy):
        pair = (item, 1) if isinstance(item, str) else as_tuple("fittings", item, remedy)
        if len(pair) != 2:
            raise InputError("fittings", remedy)
        check_option("fittings", pair[0], FITTINGS)
        check_count("fittings", pair[1], minimum=0)
        counted.append((pair[0], pair[1]))
    return tuple(counted)


@dataclass(frozen=True, init=False)
class PipeRun:
    """A length of one pipe with its fittings, running full of a liquid.

    Its losses are those of friction alone, with no change of level. `warnings` says where a method
    is outside its range at a flow.

    Parameters
    ----------
    pipe : The cross-section and surface.
    length : Of straight pipe [m].
    liquid : It needs a density and a viscosity.
    friction : The methods. The default is Colebrook for the pipe and Crane for the fittings.
    fittings : Ids from `list_fittings` with their counts, as a dict or as pairs.
    k : Any further loss coefficient, on the velocity in this pipe.

    Methods
    -------
    head_loss, flow_for, bore_for : Find one of loss, flow and bore from the other two.
    state, fitting_k, warnings : The detail at a flow.

    References
    ----------
    The Darcy-Weisbach equation, in the Hydraulic Institute's Engineering Data Book.

    That book finds a loss of 31 ft (9.4 m) for 200 gpm in 1255 ft of 4 in pipe, with f = 0.02 and
    fittings of K = 3.79:

    >>> from pumpbook.liquids import water
    >>> run = PipeRun(Pipe(0.10226), 382.52, water(288.7), Friction("fixed", 0.02), k=3.79)
    >>> round(run.head_loss(0.012618) / 0.3048)
    31
    """

    pipe: Pipe
    length: float
    liquid: Liquid
    friction: Friction
    fittings: tuple[tuple[str, int], ...]
    k: float

    def __init__(
        self,
        pipe: Pipe,
        length: float,
        liquid: Liquid,
        friction: Friction = _USUAL_FRICTION,
        fittings: Mapping[str, int] | Iterable[str | tuple[str, int]] = (),
        k: float = 0.0,
    ) -> None:
        check_type("pipe", pipe, Pipe, "Give a Pipe, such as find_pipe returns.")
        check_number("length", length, "m", minimum=0)
        check_type("liquid", liquid, Liquid, "Give a Liquid, such as water(293.15).")
        check_type(
            "friction", friction, Friction, 'Give a Friction, such as Friction("colebrook").'
        )
        check_number("k", k, minimum=0)
        counted = _counted_fittings(fittings)
        vars(self).update(
            pipe=pipe, length=length, liquid=liquid, friction=friction, fittings=counted, k=k
        )

    def __repr__(self) -> str:
        parts = [repr(self.pipe), f"length={self.length:g}", f"liquid={self.liquid.name!r}"]
        parts += [repr(self.friction)] if self.friction != _USUAL_FRICTION else []
        parts += [f"fittings={list(self.fittings)}"] if self.fittings else []
        parts += [f"k={self.k:g}"] if self.k else []
        return f"PipeRun({', '.join(parts)})"

    @property
    def has_fittings(self) -> bool:
        """Whether the run has any fitting, or a further loss coefficient."""
        return bool(self.fittings or self.k)

    def fitting_k(self, reynolds: float) -> float:
        """Total K of the fittings and `k` at a Reynolds number, with the liquid's multiplier."""
        if not (isinstance(reynolds, float) and reynolds >= 0):
            check_number("reynolds", reynolds, minimum=0)
        method = self.friction.fitting_method
        listed = sum(
            count * fitting_coefficient(name, self.pipe, reynolds, method)
            for name, count in self.fittings
        )
        return self.liquid.fitting_multiplier * (self.k + listed)

    def state(self, flow: float) -> PipeFlow:
        """The velocity, Reynolds number, friction factor and gradient at a `flow` in m³/s."""
        return self._state(flow)

    def _state(self, flow: float) -> PipeFlow:
        check_number("flow", flow, "m³/s", minimum=0)
        with overflow_refused():
            state = pipe_flow(flow, self.pipe, self.liquid, self.friction)
        if state.velocity > _FASTEST_USUAL:
            doubt = f"{flow:g} m³/s is unusual here, at {state.velocity:.3g} m/s."
            warn_user("flow", f"{doubt} {unit_slips.FLOW.remedy}")
        return state

    def head_loss(self, flow: float) -> float:
        """Head lost in the pipe and its fittings at a `flow` in m³/s [m of the liquid]."""
        state = self._state(flow)
        in_fittings = self.fitting_k(state.reynolds) * velocity_head(state.velocity)
        return state.gradient * self.length + in_fittings

    def flow_for(self, head_loss: float) -> float:
        """The flow that loses `head_loss`, in metres of the liquid [m³/s]."""
        check_number("head_loss", head_loss, "m", minimum=0)
        if head_loss == 0:
            return 0.0
        self._check_has_loss()
        with overflow_refused():
            return solve_rising(self.head_loss, head_loss, bore_area(self.pipe.diameter))

    def _check_has_loss(self) -> None:
        if not (self.length or self.k or any(count for _, count in self.fittings)):
            raise InputError("length", "This run loses no head. Give it a length or a fitting.")

    def with_bore(self, diameter: float) -> "PipeRun":
        """The same run with another bore, `diameter`, in metres."""
        return replace(self, pipe=replace(self.pipe, diameter=diameter, nominal=None))

    def bore_for(self, flow: float, head_loss: float) -> float:
        """The bore that loses `head_loss` in metres at a `flow` in m³/s [m]."""
        check_number("flow", flow, "m³/s", above=0)
        check_number("head_loss", head_loss, "m", above=0)
        warn_of_unit("flow", flow, unit_slips.FLOW)
        self._check_has_loss()
        narrowest = 2 * self.pipe.roughness
        if narrowest and self.with_bore(narrowest).head_loss(flow) <= head_loss:
            problem = "Even the smallest possible bore loses less head. Check the units."
            raise InputError("head_loss", problem)

        def conductance(excess: float) -> float:
            return 1 / self.with_bore(narrowest + excess).head_loss(flow)

        with overflow_refused():
            return narrowest + solve_rising(conductance, 1 / head_loss, sqrt(4 * flow / pi))

    def warnings(self, flow: float) -> list[Text]:
        """Where a method is outside its range at a `flow` in m³/s. `str()` gives each sentence."""
        state = self.state(flow)
        return [
            *velocity_warnings(flow, self.pipe.diameter),
            *self.liquid.warnings,
            *friction_warnings(state, self.pipe, self.liquid, self.friction),
            *self.fitting_warnings(flow),
        ]

    def fitting_warnings(self, flow: float) -> list[Text]:
        """Those of the warnings at a `flow` in m³/s that are about fittings."""
        state, names = self.state(flow), dict(self.fittings)
        valves = (check_valve_warning(name, state.velocity, self.liquid.density) for name in names)
        return [*fitting_warnings(names, state, self.friction), *filter(None, valves)]


def deposit_velocity(run: PipeRun) -> float | None:
    """The velocity below which a slurry settles in a run [m/s], or None for any other liquid."""
    slurry = run.liquid.behavior
    return slurry.deposit_velocity(run.pipe.diameter) if isinstance(slurry, Slurry) else None


def solids_settle(run: PipeRun, flow: float) -> bool:
    """Whether the liquid is a slurry, and `flow` [m³/s] is too slow to carry its solids."""
    return mean_velocity(flow, run.pipe.diameter) < (deposit_velocity(run) or 0.0)


def non_settling_runs(runs: Sequence[PipeRun], flow: float) -> list[PipeRun]:
    """The runs that keep any solids moving, or else the first, which is the narrowest."""
    return [run for run in runs if not solids_settle(run, flow)] or [runs[0]]
