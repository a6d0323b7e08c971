"""Flow from a Pitot tube."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.field import meter_parts as parts
from pumpbook.field.metering import MEAN_OVER_AXIS, pitot_velocity
from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.piping.friction import TURBULENT_LIMIT
from pumpbook.piping.pipe import bore_area
from pumpbook.report import Output, Working
from pumpbook.units import quantities as q


def _calculate(values: Values) -> Outcome:
    liquid, work = liquid_from(values, *parts.NEEDS), Working()
    at_tip = pitot_velocity(parts.explain_differential(work, values, liquid))
    factor = values["pipe_factor"] or 1.0
    velocity = factor * at_tip
    flow = velocity * bore_area(values["diameter"])
    work.step("Velocity at the tip", "u = sqrt(2 * g * h)", at_tip, q.VELOCITY, source=_SOURCE)
    work.given(F=(factor, q.NUMBER))
    work.step("Mean velocity", "v = F * u", velocity, q.VELOCITY)
    work.step("Flow", "Q = v * pi * D**2 / 4", flow, q.FLOW)
    reynolds = parts.explain_reynolds(work, values, liquid, velocity)
    warnings = [*liquid.warnings]
    if reynolds < TURBULENT_LIMIT:
        warnings.append(
            "The flow is not turbulent, so the mean may be as little as half the velocity at the "
            "centre. Time a volume instead."
        )
    results = {"flow": flow, "velocity": velocity, "tip_velocity": at_tip, "reynolds": reynolds}
    return Outcome(results, work.steps, warnings)


_SOURCE = f"{sources.CONVEYORS}, section 5.12"
CALCULATOR = Calculator(
    id="pitot-tube",
    title="Flow by Pitot tube",
    topic="field",
    summary="Velocity and flow from the impact pressure on a tube that faces the stream.",
    explanation=(
        "A tube that faces upstream feels the velocity head on top of the static pressure. It "
        "gives the velocity at its tip only, and the centre of a pipe runs faster than the mean."
        "\n\nA free jet from a smooth nozzle has one velocity throughout: give the jet's diameter."
    ),
    valid_range=(
        "Turbulent flow, after a long straight pipe. The usual factor is that of the one-seventh "
        "power law; the real one varies by some 5% with roughness and Reynolds number."
    ),
    sources=(_SOURCE,),
    inputs=(
        parts.differential_field("3 kPa"),
        parts.BORE,
        Choice(
            "position",
            "The tip is",
            (
                Option("center", "At the pipe's centre", aliases=("centre",)),
                Option("mean", "In a jet, or at the mean"),
            ),
            default="center",
        ),
        Number(
            "pipe_factor",
            "Mean over centre",
            minimum=0.5,
            maximum=1,
            default=f"{MEAN_OVER_AXIS:.2f}",
            advanced=True,
            when=is_one_of("position", "center"),
        ),
        *liquid_fields(*parts.NEEDS),
    ),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True, figures=3),
        Output("velocity", "Mean velocity", q.VELOCITY, primary=True, figures=3),
        Output("tip_velocity", "Velocity at the tip", q.VELOCITY, figures=3),
        Output("reynolds", "Reynolds number", q.NUMBER, figures=3),
    ),
    function=_calculate,
)
