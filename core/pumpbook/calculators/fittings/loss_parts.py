"""What the calculators for the loss in one fitting have in common."""

from typing import Any

from pumpbook.errors import Message, Text
from pumpbook.forms import Number, Values
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.piping.fittings import is_viscous
from pumpbook.piping.friction import Friction
from pumpbook.piping.pipe import Pipe
from pumpbook.piping.run import PipeRun, velocity_warnings
from pumpbook.report import Output, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.report.pipes import PIPE_OUTPUTS, pipe_results
from pumpbook.units import quantities as q

FLOW = Number("flow", "Flow", q.FLOW, minimum=0, example="50 m³/h")
LIQUID_FIELDS = liquid_fields("density", "viscosity")
OUTPUTS = (
    Output("k", "Loss coefficient, K", q.NUMBER, primary=True, figures=3),
    Output("head_loss", "Head loss", q.HEAD, primary=True, figures=3),
    Output("pressure_drop", "Pressure loss", q.PRESSURE_DIFFERENCE, figures=3),
    Output("velocity", "Velocity", q.VELOCITY),
    Output("reynolds", "Reynolds number", q.NUMBER, figures=3),
    *PIPE_OUTPUTS,
)


def bore_field(name: str, label: str, example: str) -> Number:
    return Number(name, label, q.DIAMETER, minimum=1e-4, maximum=20, example=example)


def lone_fitting(values: Values, bore: float, k: float) -> PipeRun:
    """A loss K with no pipe."""
    return PipeRun(Pipe(bore), 0, liquid_from(values, "density", "viscosity"), Friction(), k=k)


def explain_velocity(work: Working, run: PipeRun, values: Values) -> None:
    flow = values["flow"]
    work.given(Q=(flow, q.FLOW), D=(run.pipe.diameter, q.DIAMETER))
    explain_liquid(work, run.liquid, values, "density")
    work.step("Mean velocity", "v = 4 * Q / (pi * D**2)", run.state(flow).velocity, q.VELOCITY)


def explain_loss(work: Working, run: PipeRun, flow: float, k: str) -> dict[str, Any]:
    """From the coefficient called `k`, and the velocity, to the results in OUTPUTS."""
    state, loss = run.state(flow), run.head_loss(flow)
    drop = run.liquid.pressure(loss)
    work.step("Head loss", f"h = {k} * (v**2 / (2 * g))", loss, q.HEAD)
    work.step("Pressure loss", "Delta_p = rho * g * h", drop, q.PRESSURE_DIFFERENCE)
    return {
        **pipe_results(run.pipe),
        "k": run.fitting_k(state.reynolds),
        "head_loss": loss,
        "pressure_drop": drop,
        "velocity": state.velocity,
        "reynolds": state.reynolds,
    }


def explain_lone(work: Working, run: PipeRun, values: Values) -> dict[str, Any]:
    """From a lone fitting's K, already in the working, to the results in OUTPUTS."""
    explain_velocity(work, run, values)
    if run.liquid.fitting_multiplier == 1:
        return explain_loss(work, run, values["flow"], "K")
    work.step("Factor for this liquid", "F_liquid", run.liquid.fitting_multiplier)
    return explain_loss(work, run, values["flow"], "F_liquid * K")


def lone_warnings(run: PipeRun, flow: float) -> list[Text]:
    state = run.state(flow)
    warning = Message(
        "This coefficient is for turbulent flow, and understates the loss at a Reynolds number "
        "of {reynolds}. Allow more.",
        reynolds=state.reynolds,
    )
    return [
        *velocity_warnings(flow, run.pipe.diameter),
        *run.liquid.warnings,
        *([warning] if is_viscous(state) else []),
    ]
