"""Siphons and gravity lines, with the pressure at the crest."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome, Results
from pumpbook.calculators.farm.diagrams import siphon_diagram
from pumpbook.calculators.pipes.pipe_runs import RUN_SOURCES, explain_pipe_run, run_fields, run_from
from pumpbook.calculators.pumps.suction import explain_saturation
from pumpbook.calculators.unsolved import drawn_unsolved
from pumpbook.errors import Message, Text, sentences
from pumpbook.field.gravity_lines import SiphonCrest, short_leg, with_end_losses
from pumpbook.forms import Number, Values
from pumpbook.forms.fields import starting_with
from pumpbook.forms.liquid import PROPERTIES
from pumpbook.forms.pipe import pipe_from
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.piping.pipe import mean_velocity
from pumpbook.piping.run import PipeRun
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.diagrams import Diagram
from pumpbook.report.pipes import PIPE_OUTPUTS, pipe_results
from pumpbook.units import Measure
from pumpbook.units import quantities as q


def _run(values: Values) -> PipeRun:
    return with_end_losses(run_from(values, pipe_from(values)))


def _calculate(values: Values) -> Outcome:
    run = _run(values)
    flow, work = run.flow_for(values["fall"]), Working()
    note = "Found by iteration: it spends exactly the fall. K includes 1.78 for the two ends."
    work.step("Flow", "Q", flow, q.SMALL_FLOW, note=note)
    explain_pipe_run(work, run, flow, values)
    used = pipe_results(run.pipe)
    results = used | {"flow": flow, "velocity": mean_velocity(flow, run.pipe.diameter)}
    if values["crest"] is None:
        return Outcome(results, work.steps, run.warnings(flow), unused=["margin", "altitude"])

    crest = _crest(work, values, run, flow)
    _explain_crest(work, crest)
    results = used if crest.boils else results | {"crest_pressure": crest.pressure}
    return Outcome(
        results | {"highest_crest": crest.highest},
        work.steps,
        _length_warnings(crest, values["fall"]) + run.warnings(flow) + _crest_warnings(crest),
        [_profile_chart(crest, values["fall"])],
    )


def _crest(work: Working, values: Values, run: PipeRun, flow: float) -> SiphonCrest:
    air = atmosphere_from(values)
    return SiphonCrest(
        run=run,
        flow=flow,
        height=values["crest"],
        distance=values["crest_distance"],
        atmosphere=air,
        vapor_pressure=explain_saturation(work, air, run.liquid.require("vapor_pressure")),
        margin=values["margin"],
    )


@drawn_unsolved("fall")
def _diagram(values: Values, results: Results) -> Diagram:
    crest = None
    if "highest_crest" in results:
        run = _run(values)
        crest = _crest(Working(), values, run, run.flow_for(values["fall"]))
    return siphon_diagram(values, results, crest)


def _explain_crest(work: Working, crest: SiphonCrest) -> None:
    work.given(
        z=(crest.height, q.HEAD),
        M=(crest.margin, q.HEAD),
        p_atm=(crest.atmosphere, q.ABSOLUTE_PRESSURE),
        p_v=(crest.vapor_pressure, q.ABSOLUTE_PRESSURE),
    )
    note = "Friction that far, the entrance, every fitting and the velocity head."
    work.step("Head spent by the crest", "h_c", crest.head_loss, q.HEAD, note=note)
    equation = "p_c = -rho * g * (z + h_c)"
    work.step("Pressure at the crest", equation, crest.pressure, q.GAUGE_PRESSURE)
    equation = "z_max = (p_atm - p_v) / (rho * g) - M - h_c"
    work.step("Highest crest", equation, crest.highest, q.HEAD)


def _length_warnings(crest: SiphonCrest, fall: float) -> list[Text]:
    length = crest.run.length
    if (leg := short_leg(fall, length, crest.height, crest.distance)) is None:
        return []
    is_rising = leg == "rising"
    text = Message(
        "The pipe is too short: the {pipe} {side} the crest cannot {move} {height}. Check the "
        "lengths and the heights.",
        pipe=Measure(crest.distance if is_rising else length - crest.distance, q.LENGTH),
        side="before" if is_rising else "after",
        move="rise" if is_rising else "drop",
        height=Measure(crest.height if is_rising else crest.height + fall, q.HEAD),
    )
    return [text]


def _crest_warnings(crest: SiphonCrest) -> list[Text]:
    if crest.height > crest.highest:
        remedy: Text = "Lower the crest, or use a pump."
        if (safe_flow := crest.safe_flow) is not None:
            remedy = Message(
                "The fall drives it too fast, so throttle the outlet to {flow}."
                if crest.is_too_fast
                else "Lower the crest, or throttle the outlet to {flow}.",
                flow=Measure(safe_flow, q.SMALL_FLOW),
            )
        fault = (
            "The liquid boils at the crest, so the pipe cannot run full."
            if crest.boils
            else "The vacuum at the crest is deep enough to draw out air and break the flow."
        )
        return [sentences(fault, remedy)]
    if crest.height <= 0 < crest.vacuum_head:
        return [
            "The high point is under vacuum while the line runs, so air may collect there and cut "
            "the flow. Widen the pipe before it, or throttle the outlet."
        ]
    return []


def _profile_chart(crest: SiphonCrest, fall: float) -> Chart:
    end = crest.run.length, -fall
    series = (
        Series("Pipe", ((0, 0), (crest.distance, crest.height), end)),
        Series("Hydraulic grade", ((0, 0), (crest.distance, -crest.head_loss), end), "dashed", 1),
    )
    axes = Axis("Along the pipe", q.LENGTH, low=0), Axis("Above the supply", q.HEAD)
    return Chart("Pipe above the grade line is under vacuum", *axes, series)


CALCULATOR = Calculator(
    id="siphon",
    title="Siphon or gravity line",
    topic="farm",
    summary="The flow that a fall drives through a pipe, and whether it holds over the crest.",
    explanation=(
        "Only the fall drives the flow: from the supply's surface to the outlet, or to the lower "
        "surface if the outlet is under water. The crest costs nothing, as long as the air's "
        "pressure can push the liquid up to it.\n\n"
        "A siphon must be filled to start, and its joints must be airtight. Use a hose that does "
        "not flatten under vacuum. For a line with no high point, clear the crest."
    ),
    valid_range=(
        "One bore, running full, between open surfaces. The entrance and exit are already "
        "counted. The margin over boiling is an assumption: dissolved air comes out sooner."
    ),
    sources=(sources.TUTORIAL, *RUN_SOURCES),
    inputs=(
        Number("fall", "Fall", q.HEAD, above=0, example="3 m", help="Surface to outlet."),
        Number("length", "Pipe length", q.LENGTH, above=0, example="40 m"),
        Number(
            "crest",
            "Crest above supply",
            q.HEAD,
            optional=True,
            example="2 m",
            help="Negative if lower.",
        ),
        Number(
            "crest_distance",
            "Pipe up to the crest",
            q.LENGTH,
            above=0,
            example="10 m",
            when=lambda values: values["crest"] is not None,
        ),
        Number("margin", "Margin over boiling", q.HEAD, minimum=0, default="3 m", advanced=True),
        replace(ALTITUDE, advanced=True),
        *starting_with(run_fields("2"), pipe="polyethylene-insert"),
        replace(PROPERTIES["vapor_pressure"], group="Liquid", optional=True, advanced=True),
    ),
    outputs=(
        Output("flow", "Flow", q.SMALL_FLOW, primary=True, figures=3),
        Output(
            "crest_pressure", "Pressure at the crest", q.GAUGE_PRESSURE, primary=True, figures=3
        ),
        Output("highest_crest", "Highest safe crest", q.HEAD, figures=3),
        Output("velocity", "Velocity", q.VELOCITY, figures=3),
        *PIPE_OUTPUTS,
    ),
    function=_calculate,
    diagram=_diagram,
)
