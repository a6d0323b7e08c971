"""The positions of a pump's two gauges, and the readings to expect on them."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome, Results
from pumpbook.calculators.field.diagrams import gauge_readings_diagram
from pumpbook.calculators.pumps.suction import SUCTION_LOSS, explain_saturation
from pumpbook.field.gauges import Tapping, suction_head
from pumpbook.forms import Number, Values, grouped, on_water
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.report import Output, Working
from pumpbook.report.diagrams import Diagram
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import quantities as q

SIDES = ("suction", "discharge")


def height_field(side: str) -> Number:
    """The input for the height of one gauge."""
    return Number(
        f"{side}_height",
        f"{side.title()} height",
        q.LENGTH,
        is_surveyed=True,
        minimum=-2000,
        maximum=2000,
        default="0 m",
        help="Gauge above pump.",
    )


def bore_field(side: str) -> Number:
    """The input for the pipe's bore at one gauge."""
    return Number(
        f"{side}_diameter",
        f"{side.title()} pipe bore",
        q.DIAMETER,
        minimum=1e-3,
        maximum=20,
        optional=True,
        help="At the gauge.",
    )


def tappings_from(values: Values) -> list[Tapping]:
    """The positions of the suction gauge and the discharge gauge."""
    return [Tapping(values[f"{side}_height"], values[f"{side}_diameter"]) for side in SIDES]


def explain_tapping(work: Working, side: str, tapping: Tapping, flow: float) -> None:
    """Add a gauge's height and velocity head to a working that has Q, as z_s and h_vs, say."""
    mark, title = side[0], f"{side.title()} velocity head"
    work.given(**{f"z_{mark}": (tapping.height, q.LENGTH)})
    if tapping.bore is None or flow == 0:
        work.step(title, f"h_v{mark}", 0.0, q.HEAD, note="Left out: it needs a bore and a flow.")
        return
    work.given(**{f"D_{mark}": (tapping.bore, q.DIAMETER)})
    equation = f"h_v{mark} = (4 * Q / (pi * D_{mark}**2))**2 / (2 * g)"
    work.step(title, equation, tapping.velocity_head(flow), q.HEAD)


def _calculate(values: Values) -> Outcome:
    liquid, flow = liquid_from(values, "density"), values["flow"] or 0.0
    suction, discharge = tappings_from(values)
    entering = suction_head(
        values["level"], values["suction_loss"], values["supply_pressure"], liquid
    )
    leaving = entering + values["head"]
    before = suction.pressure(entering, flow, liquid)
    after = discharge.pressure(leaving, flow, liquid)

    work = Working(
        H=(values["head"], q.HEAD),
        z=(values["level"], q.HEAD),
        h_loss=(values["suction_loss"], q.HEAD),
        p_0=(values["supply_pressure"], q.GAUGE_PRESSURE),
    )
    if flow:
        work.given(Q=(flow, q.FLOW))
    explain_liquid(work, liquid, values, "density")
    work.step("Suction head", "H_s = z - h_loss + p_0 / (rho * g)", entering, q.HEAD)
    work.step("Discharge head", "H_d = H_s + H", leaving, q.HEAD, source=sources.TUTORIAL)
    explain_tapping(work, "suction", suction, flow)
    explain_tapping(work, "discharge", discharge, flow)
    work.step("Suction gauge", "p_s = rho * g * (H_s - z_s - h_vs)", before, q.GAUGE_PRESSURE)
    work.step("Discharge gauge", "p_d = rho * g * (H_d - z_d - h_vd)", after, q.GAUGE_PRESSURE)

    air, warnings = atmosphere_from(values), [*liquid.warnings]
    if min(before, after) <= _explain_boiling(work, values):
        warnings.append(
            "The liquid would boil at a gauge, so the pump cannot run like this. Lower the pump, "
            "or widen the suction pipe."
        )
    results = {
        "discharge_pressure": after,
        "suction_pressure": before,
        "absolute_suction": before + air,
        "discharge_head": leaving,
        "suction_head": entering,
    }
    return Outcome(results, work.steps, warnings)


def _explain_boiling(work: Working, values: Values) -> float:
    """Return the gauge pressure at which the liquid boils."""
    air, vapor_pressure = atmosphere_from(values), liquid_from(values, "density").vapor_pressure
    return explain_saturation(work, air + values["supply_pressure"], vapor_pressure or 0.0) - air


def _diagram(values: Values, results: Results) -> Diagram:
    return gauge_readings_diagram(values, results, _explain_boiling(Working(), values))


def _has_bore(values: Values) -> bool:
    """The flow counts only through the velocity at a gauge."""
    return any(tapping.bore for tapping in tappings_from(values))


CALCULATOR = Calculator(
    id="gauge-readings",
    title="Gauge readings to expect",
    topic="field",
    summary="What the suction and discharge gauges should show, from the pump's total head.",
    explanation=(
        "A pump adds its total head to whatever arrives at its inlet. On a suction lift the "
        "inlet is under vacuum, so the discharge gauge shows less than the head on the curve.\n\n"
        "Read the head from the curve at your flow. A negative reading is a vacuum."
    ),
    valid_range=(
        "Steady flow, with gauges close to the pump and their lines full of liquid. Without a "
        "bore, that side's velocity head is left out."
    ),
    sources=(f"{sources.TUTORIAL}, section 15",),
    inputs=(
        Number(
            "head",
            "Total head",
            q.HEAD,
            density=on_water,
            minimum=0,
            example="100 ft",
            help="From the curve.",
        ),
        Number(
            "level", "Surface above pump", q.HEAD, example="-15 ft", help="Negative for a lift."
        ),
        replace(SUCTION_LOSS, example="", default="0 m"),
        Number(
            "supply_pressure",
            "Supply tank pressure",
            q.GAUGE_PRESSURE,
            default="0 kPa",
            advanced=True,
        ),
        replace(ALTITUDE, advanced=True),
        *grouped(
            "Gauges",
            *map(height_field, SIDES),
            *map(bore_field, SIDES),
            Number("flow", "Flow", q.FLOW, minimum=0, example="20 gpm", when=_has_bore),
        ),
        *liquid_fields("density"),
    ),
    outputs=(
        Output("discharge_pressure", "Discharge gauge", q.GAUGE_PRESSURE, primary=True, figures=3),
        Output("suction_pressure", "Suction gauge", q.GAUGE_PRESSURE, primary=True, figures=3),
        Output("absolute_suction", "Suction, absolute", q.ABSOLUTE_PRESSURE, figures=3),
        Output("discharge_head", "Discharge head", q.HEAD),
        Output("suction_head", "Suction head", q.HEAD),
    ),
    function=_calculate,
    diagram=_diagram,
)
