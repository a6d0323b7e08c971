"""A pump's performance on a viscous liquid, from its performance on water."""

from collections.abc import Callable
from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps import duty_parts
from pumpbook.calculators.pumps import viscous_parts as parts
from pumpbook.forms import Values, grouped, on_water
from pumpbook.forms.liquid import liquid_from
from pumpbook.numerics import log_spaced
from pumpbook.pumps import viscous
from pumpbook.pumps.performance import shaft_power
from pumpbook.report import Axis, Chart, Column, Output, Series, Table
from pumpbook.units import quantities as q

_SHARES = (0.6, 0.8, 1.0, 1.2)


def _calculate(values: Values) -> Outcome:
    liquid = liquid_from(values, *parts.NEEDS)
    flow, head, speed = values["flow"], values["head"], values["speed"]

    def correction(viscosity: float) -> viscous.ViscousCorrection:
        return viscous.viscous_correction(flow, head / values["stages"], speed, viscosity)

    found = correction(liquid.kinematic_viscosity)
    work = parts.start_working(values, liquid)
    work.given(N_m=(speed / viscous.SPEED_UNIT, q.NUMBER))
    work.step(
        "Parameter B",
        "B = 16.5 * sqrt(nu_m) * H_m**0.0625 / (Q_m**0.375 * N_m**0.25)",
        found.parameter,
        source=viscous.SOURCE,
        note="In cSt, metres per stage, m³/h and rpm.",
    )
    results = parts.explain_factors(work, found, values["efficiency"])
    new_flow, new_head = flow * found.flow_factor, head * found.head_factor(1)
    power = shaft_power(new_flow, new_head, liquid.density, results["viscous_efficiency"])
    work.step("Viscous flow", "Q_vis = C_Q * Q", new_flow, q.FLOW)
    work.step("Viscous head", "H_vis = C_Q * H", new_head, q.HEAD)
    work.step("Shaft power", "P = rho * g * Q_vis * H_vis / eta_vis", power, q.POWER)
    results |= {"viscous_flow": new_flow, "viscous_head": new_head, "shaft_power": power}
    chart = _chart(correction, liquid.kinematic_viscosity)
    return Outcome(
        results, work.steps, parts.warnings_for(liquid, found), [chart], [_factors(found, flow)]
    )


def _chart(correction: Callable[[float], viscous.ViscousCorrection], viscosity: float) -> Chart:
    span = log_spaced(viscous.VISCOSITY_UNIT, viscous.LARGEST_VISCOSITY)
    covered = [each for each in span if correction(each).in_range]
    series = (
        Series.of("Flow and head", lambda each: correction(each).flow_factor, covered),
        Series.of("Efficiency", lambda each: correction(each).efficiency_factor, covered, colour=2),
        Series.marker("", viscosity, correction(viscosity).flow_factor),
        Series.marker("Your liquid", viscosity, correction(viscosity).efficiency_factor),
    )
    axes = Axis("Kinematic viscosity", q.KINEMATIC_VISCOSITY, log=True), Axis("Factor", low=0)
    return Chart("This pump's factors against viscosity", *axes, series)


def _factors(found: viscous.ViscousCorrection, flow: float) -> Table:
    columns = (
        Column("Share of best flow", q.PERCENTAGE, 3),
        Column("Water flow", q.FLOW),
        Column("Viscous flow", q.FLOW),
        Column("Head factor", q.NUMBER, 3),
    )
    rows = tuple(
        (share, share * flow, share * flow * found.flow_factor, found.head_factor(share))
        for share in _SHARES
    )
    note = (
        "Multiply the water curve's head at each flow by its factor. The efficiency factor is the "
        "same at all."
    )
    return Table("Along the curve", columns, rows, note, (_SHARES.index(1.0),))


CALCULATOR = Calculator(
    id="viscous-correction",
    title="Pump on a viscous liquid",
    topic="pumps",
    summary="Flow, head, efficiency and power on a viscous liquid, from the water curve.",
    explanation=(
        "Makers test on water. A thicker liquid takes a little from the flow and head, and much "
        "more from the efficiency, so the motor may have to be larger.\n\n"
        "Give the point of best efficiency on water, not the duty. The method is an average of "
        "tests on many pumps: a maker's own viscous test is better."
    ),
    valid_range=parts.VALID_RANGE,
    sources=(viscous.SOURCE,),
    inputs=(
        *grouped(
            "Best efficiency on water",
            replace(duty_parts.FLOW, example="110 m³/h", density=on_water),
            replace(duty_parts.HEAD, example="77 m", density=on_water),
            replace(duty_parts.EFFICIENCY, example="68 %"),
            replace(duty_parts.SPEED, example="2950 rpm"),
            duty_parts.STAGES,
        ),
        *parts.LIQUID_FIELDS,
    ),
    outputs=(
        Output("viscous_flow", "Viscous flow", q.FLOW, primary=True),
        Output("viscous_head", "Viscous head", q.HEAD, primary=True),
        Output("shaft_power", "Shaft power", q.POWER, primary=True),
        Output("viscous_efficiency", "Viscous efficiency", q.EFFICIENCY, figures=3),
        *parts.FACTOR_OUTPUTS,
    ),
    function=_calculate,
)
