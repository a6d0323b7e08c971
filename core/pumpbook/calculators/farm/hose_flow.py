"""Flow from mains pressure through a hose or pipe."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.farm.diagrams import hose_diagram
from pumpbook.calculators.pipes.pipe_runs import (
    RUN_SOURCES,
    RUN_VALID_RANGE,
    explain_pipe_run,
    run_fields,
    run_from,
)
from pumpbook.errors import Message
from pumpbook.field.gravity_lines import Hose
from pumpbook.forms import Number, Values
from pumpbook.forms.fields import starting_with
from pumpbook.forms.pipe import pipe_from
from pumpbook.piping.pipe import mean_velocity
from pumpbook.report import Output, Working
from pumpbook.report.pipes import PIPE_OUTPUTS, pipe_results
from pumpbook.units import Measure
from pumpbook.units import quantities as q


def _calculate(values: Values) -> Outcome:
    run = run_from(values, pipe_from(values))
    hose, liquid = Hose(run, values["nozzle"]), run.liquid
    head = liquid.head(values["pressure"]) - values["rise"]
    if head <= 0:
        text = Message(
            "Nothing flows: this pressure lifts the liquid only {reach}. Lower the outlet.",
            reach=Measure(liquid.head(values["pressure"]), q.HEAD),
        )
        return Outcome({"flow": 0.0, **pipe_results(run.pipe)}, warnings=[text])
    flow = hose.flow_for(head)
    work = Working()
    note = "Found by iteration. The steps below show that it needs exactly the pressure given."
    work.step("Flow", "Q", flow, q.SMALL_FLOW, note=note)
    explain_pipe_run(work, run, flow, values)
    work.given(
        d=(hose.opening, q.DIAMETER),
        C=(hose.discharge_coefficient, q.NUMBER),
        z=(values["rise"], q.HEAD),
    )
    equation = "h_jet = (4 * Q / (C * pi * d**2))**2 / (2 * g)"
    work.step("Head that leaves in the jet", equation, hose.jet_head(flow), q.HEAD)
    work.step(
        "Pressure needed", "p = rho * g * (z + h + h_jet)", values["pressure"], q.GAUGE_PRESSURE
    )
    results = {
        **pipe_results(run.pipe),
        "flow": flow,
        "velocity": mean_velocity(flow, run.pipe.diameter),
        "pressure_drop": liquid.pressure(run.head_loss(flow)),
        "jet_velocity": mean_velocity(flow, hose.nozzle) if hose.nozzle else None,
    }
    return Outcome(results, work.steps, run.warnings(flow))


CALCULATOR = Calculator(
    id="hose-flow",
    title="Flow from a tap or main",
    topic="farm",
    summary="How much water mains pressure drives through a hose or pipe, open or with a nozzle.",
    explanation=(
        "The pressure is spent on the climb, on friction and on the speed of the jet. A longer "
        "or thinner hose gives less, and the bore matters most.\n\n"
        "The pressure at a tap falls once it runs. If you measured it with the tap shut, add the "
        "tap, as a globe valve, and the pipe that leads to it; or the flow will come out high."
    ),
    valid_range=f"A supply that holds its pressure. {RUN_VALID_RANGE}",
    sources=(sources.TUTORIAL, *RUN_SOURCES),
    inputs=(
        Number("pressure", "Mains pressure", q.GAUGE_PRESSURE, minimum=0, example="300 kPa"),
        Number("length", "Length", q.LENGTH, above=0, example="30 m"),
        Number("rise", "Outlet above the tap", q.HEAD, default="0 m", help="Negative if lower."),
        Number("nozzle", "Nozzle opening", q.DIAMETER, minimum=1e-4, optional=True, help="If any."),
        *starting_with(run_fields("5/8"), pipe="hose"),
    ),
    outputs=(
        Output("flow", "Flow", q.SMALL_FLOW, primary=True, figures=3),
        Output("velocity", "Velocity in the hose", q.VELOCITY, figures=3),
        Output("pressure_drop", "Lost to friction", q.PRESSURE_DIFFERENCE, figures=3),
        Output("jet_velocity", "Speed of the jet", q.VELOCITY, figures=3),
        *PIPE_OUTPUTS,
    ),
    function=_calculate,
    diagram=hose_diagram,
)
