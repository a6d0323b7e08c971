"""Head loss for a flow."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes import run_parts as parts
from pumpbook.forms import Values
from pumpbook.forms.pipe import pipe_from
from pumpbook.report import Output, Working
from pumpbook.report.pipes import PIPE_OUTPUTS
from pumpbook.units import quantities as q


def _calculate(values: Values) -> Outcome:
    run, flow = parts.run_from(values, pipe_from(values)), values["flow"]
    work = Working()
    parts.explain(work, run, flow, values)
    results = {"head_loss": run.head_loss(flow), **parts.run_results(run, flow)}
    return Outcome(results, work.steps, run.warnings(flow), parts.loss_charts(run, flow))


CALCULATOR = Calculator(
    id="pipe-friction",
    title="Pipe friction loss",
    topic="friction",
    summary="Head loss and pressure drop for a flow through a pipe and its fittings.",
    explanation=(
        "Friction grows with about the square of the flow, and falls with about the fifth power "
        "of the bore: one pipe size up often saves more than half of it.\n\n"
        "The result is friction alone. Add any change in height to find what a pump must supply."
    ),
    valid_range=parts.VALID_RANGE,
    sources=parts.SOURCES,
    inputs=(parts.FLOW, parts.LENGTH, *parts.run_fields()),
    outputs=(
        Output("head_loss", "Head loss", q.HEAD, primary=True),
        Output("pressure_drop", "Pressure drop", q.PRESSURE_DIFFERENCE, primary=True),
        Output("velocity", "Velocity", q.VELOCITY, primary=True),
        *PIPE_OUTPUTS,
        *parts.STATE_OUTPUTS,
    ),
    function=_calculate,
)
