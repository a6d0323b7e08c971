"""Friction in one run of pipe: the loss for a flow, the flow for a loss, and a table of both.

Other calculators that have a run of pipe share these inputs and this working.
"""

from dataclasses import replace
from math import floor, log10

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import Message
from pumpbook.forms import Field, Form, Number, NumberList, Values, grouped, is_one_of
from pumpbook.forms.fittings import FITTING_LIST
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.pipe import (
    FITTING_METHOD,
    FRICTION_FIELDS,
    HAZEN_WILLIAMS_C,
    friction_from,
    pipe_fields,
    pipe_from,
)
from pumpbook.numerics import spaced
from pumpbook.piping import catalogue, materials
from pumpbook.piping.friction import METHODS
from pumpbook.piping.pipe import Pipe, bore_area, mean_velocity, velocity_head
from pumpbook.piping.run import PipeRun, deposit_velocity
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.report.pipes import PIPE_OUTPUTS, explain_run, pipe_results
from pumpbook.units import SI, Measure
from pumpbook.units import quantities as q

RUN_SOURCES = (sources.DATA_BOOK, sources.CRANE, catalogue.SOURCE)
RUN_VALID_RANGE = (
    "Steady flow in a full round pipe. A Newtonian liquid is laminar up to a Reynolds number of "
    "2000 and turbulent from 4000; between them the friction factor is interpolated and "
    "uncertain. Roughness is for new, clean pipe. Hazen-Williams holds for cool water only. "
    "Stock, slurry, power-law and Bingham liquids take their own methods, and state their limits."
)

RUN_FLOW = Number("flow", "Flow", q.FLOW, minimum=0, example="50 m³/h")
RUN_LENGTH = Number("length", "Pipe length", q.LENGTH, above=0, example="100 m")
HEAD_LOSS = Number(
    "head_loss",
    "Head to spend",
    q.HEAD,
    minimum=0,
    example="5 m",
    help="What is left for friction after any lift.",
)
DEPOSIT_OUTPUT = Output("deposit_velocity", "Solids settle below", q.VELOCITY, figures=3)
_STATE_OUTPUTS = (
    Output("reynolds", "Reynolds number", q.NUMBER, figures=3),
    Output("regime", "Flow regime"),
    Output("friction_factor", "Darcy friction factor", q.NUMBER),
    Output("gradient", "Pipe friction per length", q.HEAD_GRADIENT),
    Output("pipe_loss", "Loss in the pipe", q.HEAD),
    Output("fitting_loss", "Loss in fittings", q.HEAD),
)


def run_fields(size: str | None = "4") -> tuple[Field, ...]:
    """The inputs that describe a run of pipe, other than its length."""
    return (
        *pipe_fields(size),
        *grouped(
            "Fittings",
            FITTING_LIST,
            Number("k", "Other losses, ΣK", default="0", minimum=0, maximum=1e9),
        ),
        *_straight_fields(),
        replace(FITTING_METHOD, group="Friction"),
    )


def _straight_fields() -> tuple[Field, ...]:
    """The liquid and the friction method of a pipe with no fittings."""
    return (
        *liquid_fields("density", "viscosity"),
        *(field for field in FRICTION_FIELDS if field.name != FITTING_METHOD.name),
        replace(HAZEN_WILLIAMS_C, group="Friction", when=is_one_of("method", "hazen-williams")),
    )


def _straight_run(values: Values, pipe: Pipe) -> PipeRun:
    """One metre of the pipe."""
    return PipeRun(pipe, 1, liquid_from(values, "density", "viscosity"), friction_from(values))


def _method_note(run: PipeRun) -> Message:
    """The method and its constant, for a table's note."""
    friction, template = run.friction, "{method}, with a roughness of {roughness}."
    if not run.liquid.is_newtonian:
        template = "By this liquid's own friction method."
    elif friction.method == "hazen-williams":
        template = "{method}, with a C of {c}."
    elif friction.method == "fixed":
        template = "{method}."
    return Message(
        template
        + (" {ageing} is added for age." if friction.ageing else " Nothing is added for age."),
        method=METHODS[friction.method],
        roughness=Measure(run.pipe.roughness, q.ROUGHNESS),
        c=run.pipe.hazen_williams_c,
        ageing=Measure(friction.ageing, q.PERCENTAGE),
    )


def run_from(values: Values, pipe: Pipe) -> PipeRun:
    """The run of this pipe that `run_fields` and a length describe."""
    liquid = liquid_from(values, "density", "viscosity")
    return PipeRun(
        pipe, values["length"], liquid, friction_from(values), values["fittings"], values["k"]
    )


def settling_message(run: PipeRun, flow: float) -> Message:
    """A sentence that says why this pipe is too wide for a slurry."""
    return Message(
        "{name} would run at {velocity}, and the solids settle in it below {deposit}.",
        name=run.pipe.name,
        velocity=Measure(mean_velocity(flow, run.pipe.diameter), q.VELOCITY),
        deposit=Measure(deposit_velocity(run) or 0.0, q.VELOCITY),
    )


def _run_results(run: PipeRun, flow: float) -> dict[str, float | str | None]:
    state, head_loss = run.state(flow), run.head_loss(flow)
    pipe_loss = state.gradient * run.length
    return {
        **pipe_results(run.pipe),
        "pressure_drop": run.liquid.pressure(head_loss),
        "velocity": state.velocity,
        "reynolds": state.reynolds,
        "regime": state.regime if flow else "at rest",
        "friction_factor": state.friction_factor if flow else None,
        "gradient": state.gradient,
        "pipe_loss": pipe_loss if run.has_fittings else None,
        "fitting_loss": head_loss - pipe_loss if run.has_fittings else None,
    }


def explain_pipe_run(work: Working, run: PipeRun, flow: float, values: Values) -> None:
    """Add the properties used to the working, and then the loss at `flow` as h and Delta_p."""
    if run.pipe.kind and run.pipe.size:
        kind, title = catalogue.KINDS[run.pipe.kind], f"Bore of {run.pipe.name}"
        work.step(title, "D", run.pipe.diameter, q.DIAMETER, source=kind.source, note=kind.note)
    if run.friction.method in ("colebrook", "swamee-jain"):
        own = catalogue.KINDS[values["pipe"]].wall_material if values["pipe"] else None
        surface = materials.MATERIALS.get(values["material"] or "", own)
        source = surface.source if surface and values["roughness"] is None else "as given"
        work.step("Roughness", "epsilon", run.pipe.roughness, q.ROUGHNESS, source=source)
    explain_liquid(work, run.liquid, values, "density", "viscosity")
    explain_run(work, run, flow)
    pressure_drop = run.liquid.pressure(run.head_loss(flow))
    work.step("Pressure drop", "Delta_p = rho * g * h", pressure_drop, q.PRESSURE_DIFFERENCE)


def _loss_charts(run: PipeRun, flow: float) -> list[Chart]:
    if flow == 0:
        return []
    series = (
        Series.of("", run.head_loss, spaced(0, 1.5 * flow)),
        Series.marker("Your flow", flow, run.head_loss(flow)),
    )
    axes = Axis("Flow", q.FLOW, low=0), Axis("Head loss", q.HEAD, low=0)
    return [Chart("Head loss against flow", *axes, series)]


def _pipe_friction(values: Values) -> Outcome:
    run, flow = run_from(values, pipe_from(values)), values["flow"]
    work = Working()
    explain_pipe_run(work, run, flow, values)
    results = {"head_loss": run.head_loss(flow), **_run_results(run, flow)}
    return Outcome(results, work.steps, run.warnings(flow), _loss_charts(run, flow))


PIPE_FRICTION = Calculator(
    id="pipe-friction",
    title="Pipe friction loss",
    topic="friction",
    summary="Head loss and pressure drop for a flow through a pipe and its fittings.",
    explanation=(
        "Friction grows with about the square of the flow, and falls with about the fifth power "
        "of the bore: one pipe size up often saves more than half of it.\n\n"
        "The result is friction alone. Add any change in height to find what a pump must supply."
    ),
    valid_range=RUN_VALID_RANGE,
    sources=RUN_SOURCES,
    inputs=(RUN_FLOW, RUN_LENGTH, *run_fields()),
    outputs=(
        Output("head_loss", "Head loss", q.HEAD, primary=True),
        Output("pressure_drop", "Pressure drop", q.PRESSURE_DIFFERENCE, primary=True),
        Output("velocity", "Velocity", q.VELOCITY, primary=True),
        *PIPE_OUTPUTS,
        *_STATE_OUTPUTS,
    ),
    function=_pipe_friction,
)


def _pipe_flow(values: Values) -> Outcome:
    run = run_from(values, pipe_from(values))
    flow = run.flow_for(values["head_loss"])
    work = Working()
    note = "Found by iteration. The steps below show that it spends exactly the head given."
    work.step("Flow", "Q", flow, q.FLOW, note=note)
    explain_pipe_run(work, run, flow, values)
    results = {"flow": flow, **_run_results(run, flow)}
    return Outcome(results, work.steps, run.warnings(flow), _loss_charts(run, flow))


PIPE_FLOW = Calculator(
    id="pipe-flow",
    title="Flow through a pipe",
    topic="friction",
    summary="The flow that a given head drives through a pipe and its fittings.",
    explanation=(
        "Flow rises until friction uses up all the head on offer. For a gravity line that head "
        "is the fall from one surface to the other.\n\n"
        "Between two tanks, add an entrance and an exit to the fittings. On a short pipe they "
        "can lose more than the pipe does."
    ),
    valid_range=RUN_VALID_RANGE,
    sources=RUN_SOURCES,
    inputs=(HEAD_LOSS, RUN_LENGTH, *run_fields()),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True),
        Output("velocity", "Velocity", q.VELOCITY, primary=True),
        Output("pressure_drop", "Pressure drop", q.PRESSURE_DIFFERENCE),
        *PIPE_OUTPUTS,
        *_STATE_OUTPUTS,
    ),
    function=_pipe_flow,
)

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


def _friction_table(values: Values) -> Outcome:
    run = _straight_run(values, pipe_from(values))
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
        basis=_method_note(run),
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


FRICTION_TABLE = Calculator(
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
    valid_range=RUN_VALID_RANGE,
    sources=RUN_SOURCES,
    inputs=(
        *pipe_fields(),
        *_straight_fields(),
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
    function=_friction_table,
)
