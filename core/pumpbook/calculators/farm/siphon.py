"""Siphons and gravity lines, with the pressure at the crest."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes.pipe_runs import RUN_SOURCES, explain_pipe_run, run_fields, run_from
from pumpbook.calculators.pumps.suction import explain_saturation
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Number, Values
from pumpbook.forms.fields import starting_with
from pumpbook.forms.liquid import PROPERTIES
from pumpbook.forms.pipe import pipe_from
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.piping.pipe import mean_velocity
from pumpbook.piping.run import PipeRun
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.pipes import PIPE_OUTPUTS, pipe_results
from pumpbook.units import Measure
from pumpbook.units import quantities as q

# A projecting entrance, by Crane, and the velocity head.
_ENDS = 0.78 + 1


def _calculate(values: Values) -> Outcome:
    plain = run_from(values, pipe_from(values))
    run = replace(plain, k=plain.k + _ENDS)
    flow, work = run.flow_for(values["fall"]), Working()
    note = "Found by iteration: it spends exactly the fall. K includes 1.78 for the two ends."
    work.step("Flow", "Q", flow, q.SMALL_FLOW, note=note)
    explain_pipe_run(work, run, flow, values)
    used = pipe_results(run.pipe)
    results = used | {"flow": flow, "velocity": mean_velocity(flow, run.pipe.diameter)}
    if values["crest"] is None:
        return Outcome(results, work.steps, run.warnings(flow), unused=["margin", "altitude"])

    crest, along, liquid = values["crest"], values["crest_distance"], run.liquid
    if along > run.length:
        raise InputError("crest_distance", "This is beyond the end of the pipe. Check both.")
    # Every fitting is put before the crest, which is the safe side.
    climb = replace(run, length=along)
    spent, air = climb.head_loss(flow), atmosphere_from(values)
    vapor_pressure = explain_saturation(work, air, liquid.require("vapor_pressure"))
    reach = liquid.head(air - vapor_pressure)
    pressure, highest = -liquid.pressure(crest + spent), reach - values["margin"] - spent
    work.given(
        z=(crest, q.HEAD),
        M=(values["margin"], q.HEAD),
        p_atm=(air, q.ABSOLUTE_PRESSURE),
        p_v=(vapor_pressure, q.ABSOLUTE_PRESSURE),
    )
    note = "Friction that far, the entrance, every fitting and the velocity head."
    work.step("Head spent by the crest", "h_c", spent, q.HEAD, note=note)
    work.step("Pressure at the crest", "p_c = -rho * g * (z + h_c)", pressure, q.GAUGE_PRESSURE)
    work.step("Highest crest", "z_max = (p_atm - p_v) / (rho * g) - M - h_c", highest, q.HEAD)
    results |= {"crest_pressure": pressure, "highest_crest": highest}
    if crest + spent >= reach:
        results = used | {"highest_crest": highest}
    warnings = run.warnings(flow) + _crest_warnings(climb, crest, spent, reach, values["margin"])
    return Outcome(results, work.steps, warnings, [_profile(values, spent)])


def _crest_warnings(
    climb: PipeRun, crest: float, spent: float, reach: float, margin: float
) -> list[Text]:
    if crest + spent > reach - margin:
        spare = reach - margin - crest
        remedy: Text = "Lower the crest, or use a pump."
        if spare > 0:
            remedy = Message(
                "Lower the crest, or throttle the outlet to {flow}.",
                flow=Measure(climb.flow_for(spare), q.SMALL_FLOW),
            )
        fault = (
            "The liquid boils at the crest, so the pipe cannot run full."
            if crest + spent >= reach
            else "The vacuum at the crest is deep enough to draw out air and break the flow."
        )
        return [Message("{fault} {remedy}", fault=fault, remedy=remedy)]
    if crest <= 0 < crest + spent:
        return [
            "The high point is under vacuum while the line runs, so air may collect there and cut "
            "the flow. Widen the pipe before it, or throttle the outlet."
        ]
    return []


def _profile(values: Values, spent: float) -> Chart:
    along, end = values["crest_distance"], (values["length"], -values["fall"])
    series = (
        Series("Pipe", ((0, 0), (along, values["crest"]), end)),
        Series("Hydraulic grade", ((0, 0), (along, -spent), end), "dashed", 1),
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
)
