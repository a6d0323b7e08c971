"""Flow for a head loss."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes import run_parts as parts
from pumpbook.forms import Values
from pumpbook.forms.pipe import pipe_from
from pumpbook.report import Output, Working
from pumpbook.report.pipes import PIPE_OUTPUTS
from pumpbook.units import quantities as q


def _calculate(values: Values) -> Outcome:
    run = parts.run_from(values, pipe_from(values))
    flow = run.flow_for(values["head_loss"])
    work = Working()
    note = "Found by iteration. The steps below show that it spends exactly the head given."
    work.step("Flow", "Q", flow, q.FLOW, note=note)
    parts.explain(work, run, flow, values)
    results = {"flow": flow, **parts.run_results(run, flow)}
    return Outcome(results, work.steps, run.warnings(flow), parts.loss_charts(run, flow))


CALCULATOR = Calculator(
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
    valid_range=parts.VALID_RANGE,
    sources=parts.SOURCES,
    inputs=(parts.HEAD_LOSS, parts.LENGTH, *parts.run_fields()),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True),
        Output("velocity", "Velocity", q.VELOCITY, primary=True),
        Output("pressure_drop", "Pressure drop", q.PRESSURE_DIFFERENCE),
        *PIPE_OUTPUTS,
        *parts.STATE_OUTPUTS,
    ),
    function=_calculate,
)
