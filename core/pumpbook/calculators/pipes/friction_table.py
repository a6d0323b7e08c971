"""Friction against flow for one pipe and liquid."""

from math import floor, log10

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes import run_parts as parts
from pumpbook.errors import Message
from pumpbook.forms import Form, NumberList, Values
from pumpbook.forms.pipe import pipe_fields, pipe_from
from pumpbook.piping.pipe import bore_area, velocity_head
from pumpbook.report import Axis, Chart, Column, Series, Table
from pumpbook.report.pipes import PIPE_OUTPUTS, pipe_results
from pumpbook.units import SI, Measure
from pumpbook.units import quantities as q

_SLOWEST, _FASTEST = 0.15, 6.0
_ROUND_NUMBERS = (1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)
_TRANSITION = " Transitional rows are uncertain, and may lose much more: allow a wide margin."
_COLUMNS = (
    Column("Flow", q.FLOW),
    Column("Velocity", q.VELOCITY, 3),
    Column("Head loss", q.HEAD_GRADIENT, 3),
    Column("Pressure drop", q.PRESSURE_GRADIENT, 3),
    Column("Velocity head", q.HEAD, 3),
    Column("Reynolds", q.NUMBER, 3),
    Column("Darcy f", q.NUMBER, 3),
    Column("Regime"),
)


def _round_flows(diameter: float, unit: float) -> list[float]:
    """Flows that are round numbers of `unit`, over the velocities that pipes are run at."""
    low, high = (speed * bore_area(diameter) for speed in (_SLOWEST, _FASTEST))
    decade = floor(log10(low / unit))
    flows = (n * 10.0**power * unit for power in range(decade, decade + 3) for n in _ROUND_NUMBERS)
    return [flow for flow in flows if low <= flow <= high]


def _calculate(values: Values) -> Outcome:
    run = parts.straight_run(values, pipe_from(values))
    unit = (values.units if isinstance(values, Form) else SI).unit(q.FLOW).factor
    flows = sorted(values["flows"] or _round_flows(run.pipe.diameter, unit))
    states = [run.state(flow) for flow in flows]
    rows = tuple(
        (
            flow,
            state.velocity,
            state.gradient,
            run.liquid.pressure(state.gradient),
            velocity_head(state.velocity),
            state.reynolds,
            state.friction_factor,
            state.regime,
        )
        for flow, state in zip(flows, states, strict=True)
    )
    note = Message(
        "{liquid} in a bore of {bore}. {basis}{caution}",
        caution=_TRANSITION if any(s.regime == "transitional" for s in states) else "",
        liquid=run.liquid.name,
        bore=Measure(run.pipe.diameter, q.DIAMETER),
        basis=parts.basis(run),
    )
    points = tuple((flow, s.gradient) for flow, s in zip(flows, states, strict=True) if s.gradient)
    axes = Axis("Flow", q.FLOW, log=True), Axis("Head loss", q.HEAD_GRADIENT, log=True)
    series = Series("", points, "line" if len(points) > 1 else "points")
    return Outcome(
        pipe_results(run.pipe),
        # The regime column speaks for the slow rows, so only faults of the whole table are warned.
        warnings=run.warnings(flows[-1]),
        charts=[Chart("Friction against flow", *axes, (series,))],
        tables=[Table(run.pipe.name, _COLUMNS, rows, note)],
    )


CALCULATOR = Calculator(
    id="friction-table",
    title="Friction table",
    topic="friction",
    summary="Head loss per length over a range of flows, for any pipe and liquid.",
    explanation=(
        "This takes the place of the printed friction tables. Find the flow, read the loss per "
        "hundred, and scale it to the length of pipe.\n\n"
        "Older tables of steel pipe use Hazen-Williams with a C of 100, which already allows for "
        "age. Colebrook is for new pipe unless you add an allowance."
    ),
    valid_range=parts.VALID_RANGE,
    sources=parts.SOURCES,
    inputs=(
        *pipe_fields(),
        *parts.straight_fields(),
        NumberList(
            "flows",
            "Flows",
            q.FLOW,
            above=0,
            optional=True,
            advanced=True,
            group="Friction",
            help="As 10; 20; 30. Blank takes round numbers that suit the bore.",
        ),
    ),
    outputs=PIPE_OUTPUTS,
    function=_calculate,
)
