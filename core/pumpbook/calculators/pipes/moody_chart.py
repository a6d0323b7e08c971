"""The Moody chart, with the reader's point on it."""

from dataclasses import replace
from functools import cache, partial

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes.pipe_runs import RUN_FLOW
from pumpbook.errors import InputError
from pumpbook.forms import Choice, Field, Number, Option, Values, is_one_of
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.pipe import pipe_fields, pipe_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import log_spaced
from pumpbook.piping.friction import (
    LAMINAR_LIMIT,
    ROUGHEST_CHARTED,
    TURBULENT_LIMIT,
    Friction,
    friction_factor,
    friction_warnings,
)
from pumpbook.piping.pipe import Pipe, bore_area
from pumpbook.piping.run import PipeRun
from pumpbook.report import Axis, Chart, Output, Region, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.report.pipes import PIPE_OUTPUTS, explain_factor, pipe_results
from pumpbook.units import quantities as q

_LOWEST, _HIGHEST = 500.0, 1e8
_CHARTED = (0, 1e-5, 1e-4, 0.001, 0.005, 0.02, ROUGHEST_CHARTED)


@cache
def _background() -> tuple[Series, ...]:
    turbulent = log_spaced(TURBULENT_LIMIT, _HIGHEST)
    return tuple(
        Series.of(
            f"ε/D {roughness:.5f}".rstrip("0") if roughness else "Smooth",
            partial(friction_factor, relative_roughness=roughness),
            turbulent,
            colour=GREY,
        )
        for roughness in _CHARTED
    )


def _chart(reynolds: float, roughness: float, factor: float) -> Chart:
    curve = partial(friction_factor, relative_roughness=roughness)
    lowest, highest = min(_LOWEST, reynolds / 1.5), max(_HIGHEST, reynolds * 1.5)
    series = (
        *_background(),
        Series.of("Laminar", curve, log_spaced(lowest, LAMINAR_LIMIT, 5)),
        Series.of("", curve, log_spaced(LAMINAR_LIMIT, TURBULENT_LIMIT, 6), "dotted"),
        Series.of("", curve, log_spaced(TURBULENT_LIMIT, highest)),
        Series.marker("Your point", reynolds, factor),
    )
    axes = Axis("Reynolds number", log=True), Axis("Darcy friction factor", log=True)
    return Chart("Moody chart", *axes, series, (Region("", LAMINAR_LIMIT, TURBULENT_LIMIT),))


def _run_and_flow(values: Values) -> tuple[PipeRun, float]:
    if values["given"] == "pipe":
        liquid = liquid_from(values, "density", "viscosity")
        if not liquid.is_newtonian:
            raise InputError("liquid", "The Moody chart is for Newtonian liquids. Choose another.")
        return PipeRun(pipe_from(values), 1, liquid, Friction()), values["flow"]
    # With a bore, density and viscosity of one, the velocity is the Reynolds number.
    run = PipeRun(Pipe(1, values["relative_roughness"]), 1, Liquid(1000, 1000), Friction())
    return run, values["reynolds"] * bore_area(1)


def _calculate(values: Values) -> Outcome:
    run, flow = _run_and_flow(values)
    state, roughness = run.state(flow), run.pipe.roughness / run.pipe.diameter
    work = Working(
        Re=(state.reynolds, q.NUMBER),
        D=(run.pipe.diameter, q.DIAMETER),
        epsilon=(run.pipe.roughness, q.ROUGHNESS),
    )
    if values["given"] == "pipe":
        work.given(Q=(flow, q.FLOW), nu=(run.liquid.kinematic_viscosity, q.KINEMATIC_VISCOSITY))
        work.step("Reynolds number", "Re = 4 * Q / (pi * D * nu)", state.reynolds)
    else:
        note = "Only the ratio ε/D counts, so any bore will do."
        work.step("Bore", "D", run.pipe.diameter, q.DIAMETER, note=note)
    explain_factor(work, state.reynolds, roughness, "colebrook")
    results: dict[str, float | str] = {
        "friction_factor": state.friction_factor,
        "regime": state.regime,
        "fanning_factor": state.friction_factor / 4,
        "reynolds": state.reynolds,
        "relative_roughness": roughness,
        **(pipe_results(run.pipe) if values["given"] == "pipe" else {}),
    }
    chart = _chart(state.reynolds, roughness, state.friction_factor)
    # The velocity means nothing when only a Reynolds number is given.
    general = friction_warnings(state, run.pipe, run.liquid, run.friction)
    warnings = run.warnings(flow) if values["given"] == "pipe" else general
    return Outcome(results, work.steps, warnings, [chart])


def _for_a_pipe(field: Field) -> Field:
    own = field.when
    return replace(field, when=lambda v: v["given"] == "pipe" and (own is None or own(v)))


CALCULATOR = Calculator(
    id="moody-chart",
    title="Moody chart",
    topic="friction",
    summary="The Darcy friction factor for any Reynolds number and roughness, marked on the chart.",
    explanation=(
        "In laminar flow only viscosity counts. In turbulent flow the factor falls until "
        "roughness takes over and the curve levels out. In the shaded band the flow may be "
        "either, and the dotted line is only a bridge.\n\n"
        "This is Darcy's factor. Chemical engineering texts often use Fanning's, a quarter of it."
    ),
    valid_range=(
        "A Newtonian liquid in a full round pipe, with roughness up to 5% of the bore. The factor "
        "is uncertain at Reynolds numbers from 2000 to 4000."
    ),
    sources=(sources.DATA_BOOK,),
    inputs=(
        Choice(
            "given",
            "Start from",
            (Option("numbers", "Reynolds number"), Option("pipe", "A flow and a pipe")),
            default="numbers",
        ),
        Number(
            "reynolds",
            "Reynolds number",
            minimum=0.001,
            maximum=1e10,
            example="100000",
            slider=(_LOWEST, _HIGHEST),
            when=is_one_of("given", "numbers"),
        ),
        Number(
            "relative_roughness",
            "Relative roughness, ε/D",
            minimum=0,
            maximum=0.5,
            example="0.0005",
            slider=(1e-6, ROUGHEST_CHARTED),
            when=is_one_of("given", "numbers"),
        ),
        *map(
            _for_a_pipe,
            (
                replace(RUN_FLOW, minimum=None, above=0),
                *pipe_fields(),
                *liquid_fields("density", "viscosity"),
            ),
        ),
    ),
    outputs=(
        Output("friction_factor", "Darcy friction factor", q.NUMBER, primary=True),
        Output("regime", "Flow regime", primary=True),
        Output("fanning_factor", "Fanning friction factor", q.NUMBER),
        Output("reynolds", "Reynolds number", q.NUMBER, figures=3),
        Output("relative_roughness", "Relative roughness", q.NUMBER, figures=3),
        *PIPE_OUTPUTS,
    ),
    function=_calculate,
)
