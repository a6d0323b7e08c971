"""A centrifugal pump on a viscous liquid: from its water curve, and back to one."""

from collections.abc import Callable
from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.pump_inputs import EFFICIENCY, FLOW, HEAD, SPEED, STAGES
from pumpbook.errors import Text
from pumpbook.forms import Values, grouped, on_water
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import log_spaced
from pumpbook.pumps import viscous
from pumpbook.pumps.performance import shaft_power
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import quantities as q

_NEEDS = ("density", "viscosity")
_VALID_RANGE = (
    "Newtonian liquids up to 4000 cSt, radial impellers (US specific speed under 3000) and a "
    "parameter B under 40. Not for slurries, gels or paper stock. NPSH required rises too, and "
    "is not corrected here."
)
_LIQUID_FIELDS = tuple(
    replace(field, example="petroleum-oil") if field.name == "liquid" else field
    for field in liquid_fields(*_NEEDS)
)
_FACTOR_OUTPUTS = (
    Output("parameter", "Parameter B", q.NUMBER, figures=3),
    Output("flow_factor", "Flow and head factor", q.NUMBER, figures=3),
    Output("efficiency_factor", "Efficiency factor", q.NUMBER, figures=3),
)


def _start_working(values: Values, liquid: Liquid) -> Working:
    """A working with the duty as Q, H and eta, and in the method's units as Q_m, H_m and nu_m."""
    work = Working(
        Q=(values["flow"], q.FLOW),
        H=(values["head"], q.HEAD),
        eta=(values["efficiency"], q.EFFICIENCY),
        Q_m=(values["flow"] / viscous.FLOW_UNIT, q.NUMBER),
        H_m=(values["head"] / values["stages"], q.NUMBER),
        nu_m=(liquid.kinematic_viscosity / viscous.VISCOSITY_UNIT, q.NUMBER),
    )
    explain_liquid(work, liquid, values, *_NEEDS)
    work.step(
        "Kinematic viscosity", "nu = mu / rho", liquid.kinematic_viscosity, q.KINEMATIC_VISCOSITY
    )
    return work


def _explain_factors(
    work: Working, found: viscous.ViscousCorrection, efficiency: float
) -> dict[str, float]:
    """Add C_Q and eta_vis to a working that has B, and return the factors as results."""
    if found.limited_parameter != found.parameter:
        note = "Up to 1 there is no correction." if found.in_range else "The method ends at 40."
        if found.is_water_like:
            note = "The liquid is no thicker than cold water, on which the pump was tested."
        work.step("Parameter used", "B", found.limited_parameter, note=note)
    work.step("Flow and head factor", "C_Q = 2.71**(-0.165 * log10(B)**3.15)", found.flow_factor)
    work.step("Efficiency factor", "C_eta = B**(-0.0547 * B**0.69)", found.efficiency_factor)
    reduced = found.efficiency_factor * efficiency
    work.step("Viscous efficiency", "eta_vis = C_eta * eta", reduced, q.EFFICIENCY)
    return {
        "parameter": found.parameter,
        "flow_factor": found.flow_factor,
        "efficiency_factor": found.efficiency_factor,
        "viscous_efficiency": reduced,
    }


def _warnings(liquid: Liquid, found: viscous.ViscousCorrection) -> list[Text]:
    outside = (
        "The viscous correction is for Newtonian liquids only. Do not rely on it for this one."
    )
    return [*([] if liquid.is_newtonian else [outside]), *liquid.warnings, *found.warnings]


_SHARES = (0.6, 0.8, 1.0, 1.2)


def _viscous_correction(values: Values) -> Outcome:
    liquid = liquid_from(values, *_NEEDS)
    flow, head, speed = values["flow"], values["head"], values["speed"]

    def correction(viscosity: float) -> viscous.ViscousCorrection:
        return viscous.viscous_correction(flow, head / values["stages"], speed, viscosity)

    found = correction(liquid.kinematic_viscosity)
    work = _start_working(values, liquid)
    work.given(N_m=(speed / viscous.SPEED_UNIT, q.NUMBER))
    work.step(
        "Parameter B",
        "B = 16.5 * sqrt(nu_m) * H_m**0.0625 / (Q_m**0.375 * N_m**0.25)",
        found.parameter,
        source=viscous.SOURCE,
        note="In cSt, metres per stage, m³/h and rpm.",
    )
    results = _explain_factors(work, found, values["efficiency"])
    new_flow, new_head = found.from_water(flow, head)
    power = shaft_power(new_flow, new_head, liquid.density, results["viscous_efficiency"])
    work.step("Viscous flow", "Q_vis = C_Q * Q", new_flow, q.FLOW)
    work.step("Viscous head", "H_vis = C_Q * H", new_head, q.HEAD)
    work.step("Shaft power", "P = rho * g * Q_vis * H_vis / eta_vis", power, q.POWER)
    results |= {"viscous_flow": new_flow, "viscous_head": new_head, "shaft_power": power}
    chart = _factor_chart(correction, liquid.kinematic_viscosity)
    return Outcome(
        results, work.steps, _warnings(liquid, found), [chart], [_factor_table(found, flow)]
    )


def _factor_chart(
    correction: Callable[[float], viscous.ViscousCorrection], viscosity: float
) -> Chart:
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


def _factor_table(found: viscous.ViscousCorrection, flow: float) -> Table:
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


VISCOUS_CORRECTION = Calculator(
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
    valid_range=_VALID_RANGE,
    sources=(viscous.SOURCE,),
    inputs=(
        *grouped(
            "Best efficiency on water",
            replace(FLOW, example="110 m³/h", density=on_water),
            replace(HEAD, example="77 m", density=on_water),
            replace(EFFICIENCY, example="68 %"),
            replace(SPEED, example="2950 rpm"),
            STAGES,
        ),
        *_LIQUID_FIELDS,
    ),
    outputs=(
        Output("viscous_flow", "Viscous flow", q.FLOW, primary=True),
        Output("viscous_head", "Viscous head", q.HEAD, primary=True),
        Output("shaft_power", "Shaft power", q.POWER, primary=True),
        Output("viscous_efficiency", "Viscous efficiency", q.EFFICIENCY, figures=3),
        *_FACTOR_OUTPUTS,
    ),
    function=_viscous_correction,
)


def _viscous_selection(values: Values) -> Outcome:
    liquid = liquid_from(values, *_NEEDS)
    flow, head = values["flow"], values["head"]
    found = viscous.correction_for_duty(flow, head / values["stages"], liquid.kinematic_viscosity)
    work = _start_working(values, liquid)
    work.step(
        "Parameter B",
        "B = 2.80 * sqrt(nu_m) / (Q_m**0.25 * H_m**0.125)",
        found.parameter,
        source=viscous.SOURCE,
        note="In cSt, m³/h and metres per stage.",
    )
    results = _explain_factors(work, found, values["efficiency"])
    water_flow, water_head = found.to_water(flow, head)
    results |= {
        "water_flow": water_flow,
        "water_head": water_head,
        "shaft_power": shaft_power(flow, head, liquid.density, results["viscous_efficiency"]),
    }
    work.step("Flow on water", "Q_w = Q / C_Q", results["water_flow"], q.FLOW)
    work.step("Head on water", "H_w = H / C_Q", results["water_head"], q.HEAD)
    work.step("Shaft power", "P = rho * g * Q * H / eta_vis", results["shaft_power"], q.POWER)
    return Outcome(results, work.steps, _warnings(liquid, found))


VISCOUS_SELECTION = Calculator(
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
    valid_range=_VALID_RANGE,
    sources=(viscous.SOURCE,),
    inputs=(
        *grouped(
            "Viscous duty",
            replace(FLOW, example="100 m³/h"),
            replace(HEAD, example="70 m"),
            replace(EFFICIENCY, label="Efficiency on water", example="68 %"),
            STAGES,
        ),
        *_LIQUID_FIELDS,
    ),
    outputs=(
        Output("water_flow", "Flow on water", q.FLOW, primary=True),
        Output("water_head", "Head on water", q.HEAD, primary=True),
        Output("shaft_power", "Viscous shaft power", q.POWER, primary=True),
        Output("viscous_efficiency", "Viscous efficiency", q.EFFICIENCY, figures=3),
        *_FACTOR_OUTPUTS,
    ),
    function=_viscous_selection,
)
