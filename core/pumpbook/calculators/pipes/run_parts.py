"""What the calculators for one run of pipe have in common."""

from collections.abc import Sequence
from dataclasses import replace

from pumpbook import sources
from pumpbook.errors import Message
from pumpbook.forms import Field, Number, Values, grouped, is_one_of
from pumpbook.forms.fittings import FITTING_LIST
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.pipe import (
    FITTING_METHOD,
    FRICTION_FIELDS,
    HAZEN_WILLIAMS_C,
    friction_from,
    pipe_fields,
)
from pumpbook.liquids.slurry import Slurry
from pumpbook.numerics import spaced
from pumpbook.piping import catalogue, materials
from pumpbook.piping.friction import METHODS
from pumpbook.piping.pipe import Pipe, mean_velocity
from pumpbook.piping.run import PipeRun
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.report.pipes import explain_run, pipe_results
from pumpbook.units import Measure
from pumpbook.units import quantities as q

SOURCES = (sources.DATA_BOOK, sources.CRANE, catalogue.SOURCE)
VALID_RANGE = (
    "Steady flow in a full round pipe. A Newtonian liquid is laminar up to a Reynolds number of "
    "2000 and turbulent from 4000; between them the friction factor is interpolated and "
    "uncertain. Roughness is for new, clean pipe. Hazen-Williams holds for cool water only. "
    "Stock, slurry, power-law and Bingham liquids take their own methods, and state their limits."
)

FLOW = Number("flow", "Flow", q.FLOW, minimum=0, example="50 m³/h")
LENGTH = Number("length", "Pipe length", q.LENGTH, above=0, example="100 m")
HEAD_LOSS = Number(
    "head_loss",
    "Head to spend",
    q.HEAD,
    minimum=0,
    example="5 m",
    help="What is left for friction after any lift.",
)
DEPOSIT_OUTPUT = Output("deposit_velocity", "Solids settle below", q.VELOCITY, figures=3)
STATE_OUTPUTS = (
    Output("reynolds", "Reynolds number", q.NUMBER, figures=3),
    Output("regime", "Flow regime"),
    Output("friction_factor", "Darcy friction factor", q.NUMBER),
    Output("gradient", "Pipe friction per length", q.HEAD_GRADIENT),
    Output("pipe_loss", "Loss in the pipe", q.HEAD),
    Output("fitting_loss", "Loss in fittings", q.HEAD),
)


def run_fields(size: str | None = "4") -> tuple[Field, ...]:
    """Everything that describes a run but its length."""
    return (
        *pipe_fields(size),
        *grouped(
            "Fittings",
            FITTING_LIST,
            Number("k", "Other losses, ΣK", default="0", minimum=0, maximum=1e9),
        ),
        *straight_fields(),
        replace(FITTING_METHOD, group="Friction"),
    )


def straight_fields() -> tuple[Field, ...]:
    """The liquid and the friction method of a pipe with no fittings."""
    return (
        *liquid_fields("density", "viscosity"),
        *(field for field in FRICTION_FIELDS if field.name != FITTING_METHOD.name),
        replace(HAZEN_WILLIAMS_C, group="Friction", when=is_one_of("method", "hazen-williams")),
    )


def straight_run(values: Values, pipe: Pipe) -> PipeRun:
    """One metre of the pipe."""
    return PipeRun(pipe, 1, liquid_from(values, "density", "viscosity"), friction_from(values))


def basis(run: PipeRun) -> Message:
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
    liquid = liquid_from(values, "density", "viscosity")
    return PipeRun(
        pipe, values["length"], liquid, friction_from(values), values["fittings"], values["k"]
    )


def deposit_velocity(run: PipeRun) -> float | None:
    """The velocity below which a slurry settles in this pipe, or None for any other liquid."""
    slurry = run.liquid.behavior
    return slurry.deposit_velocity(run.pipe.diameter) if isinstance(slurry, Slurry) else None


def settles(run: PipeRun, flow: float) -> bool:
    return mean_velocity(flow, run.pipe.diameter) < (deposit_velocity(run) or 0.0)


def suspending(runs: Sequence[PipeRun], flow: float) -> list[PipeRun]:
    """The sizes that keep any solids moving; or the smallest, where none does."""
    return [run for run in runs if not settles(run, flow)] or [runs[0]]


def settling(run: PipeRun, flow: float) -> Message:
    """Why this pipe is too wide for a slurry."""
    return Message(
        "{name} would run at {velocity}, and the solids settle in it below {deposit}.",
        name=run.pipe.name,
        velocity=Measure(mean_velocity(flow, run.pipe.diameter), q.VELOCITY),
        deposit=Measure(deposit_velocity(run) or 0.0, q.VELOCITY),
    )


def run_results(run: PipeRun, flow: float) -> dict[str, float | str | None]:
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


def explain(work: Working, run: PipeRun, flow: float, values: Values) -> None:
    """The properties used, then the loss at `flow`."""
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


def loss_charts(run: PipeRun, flow: float) -> list[Chart]:
    if flow == 0:
        return []
    series = (
        Series.of("", run.head_loss, spaced(0, 1.5 * flow)),
        Series.marker("Your flow", flow, run.head_loss(flow)),
    )
    axes = Axis("Flow", q.FLOW, low=0), Axis("Head loss", q.HEAD, low=0)
    return [Chart("Head loss against flow", *axes, series)]
