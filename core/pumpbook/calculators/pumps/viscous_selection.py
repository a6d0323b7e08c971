"""The water duty to look for in a catalogue, for a duty on a viscous liquid."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps import duty_parts
from pumpbook.calculators.pumps import viscous_parts as parts
from pumpbook.forms import Values, grouped
from pumpbook.forms.liquid import liquid_from
from pumpbook.pumps import viscous
from pumpbook.pumps.performance import shaft_power
from pumpbook.report import Output
from pumpbook.units import quantities as q


def _calculate(values: Values) -> Outcome:
    liquid = liquid_from(values, *parts.NEEDS)
    flow, head = values["flow"], values["head"]
    found = viscous.correction_for_duty(flow, head / values["stages"], liquid.kinematic_viscosity)
    work = parts.start_working(values, liquid)
    work.step(
        "Parameter B",
        "B = 2.80 * sqrt(nu_m) / (Q_m**0.25 * H_m**0.125)",
        found.parameter,
        source=viscous.SOURCE,
        note="In cSt, m³/h and metres per stage.",
    )
    results = parts.explain_factors(work, found, values["efficiency"])
    results |= {
        "water_flow": flow / found.flow_factor,
        "water_head": head / found.head_factor(1),
        "shaft_power": shaft_power(flow, head, liquid.density, results["viscous_efficiency"]),
    }
    work.step("Flow on water", "Q_w = Q / C_Q", results["water_flow"], q.FLOW)
    work.step("Head on water", "H_w = H / C_Q", results["water_head"], q.HEAD)
    work.step("Shaft power", "P = rho * g * Q * H / eta_vis", results["shaft_power"], q.POWER)
    return Outcome(results, work.steps, parts.warnings_for(liquid, found))


CALCULATOR = Calculator(
    id="viscous-selection",
    title="Water duty for a viscous liquid",
    topic="pumps",
    summary="The flow and head to look for on water curves, to meet a viscous duty.",
    explanation=(
        "Catalogues show water curves, so a viscous duty must be raised before a pump is picked. "
        "Choose one whose best efficiency is near the water duty found here.\n\n"
        "This is a first estimate, made without the pump's speed. Check the pump that you choose "
        "with its own viscous correction."
    ),
    valid_range=parts.VALID_RANGE,
    sources=(viscous.SOURCE,),
    inputs=(
        *grouped(
            "Viscous duty",
            replace(duty_parts.FLOW, example="100 m³/h"),
            replace(duty_parts.HEAD, example="70 m"),
            replace(duty_parts.EFFICIENCY, label="Efficiency on water", example="68 %"),
            duty_parts.STAGES,
        ),
        *parts.LIQUID_FIELDS,
    ),
    outputs=(
        Output("water_flow", "Flow on water", q.FLOW, primary=True),
        Output("water_head", "Head on water", q.HEAD, primary=True),
        Output("shaft_power", "Viscous shaft power", q.POWER, primary=True),
        Output("viscous_efficiency", "Viscous efficiency", q.EFFICIENCY, figures=3),
        *parts.FACTOR_OUTPUTS,
    ),
    function=_calculate,
)
