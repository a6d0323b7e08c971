"""Maximum suction lift."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps import suction_parts as parts
from pumpbook.errors import Message
from pumpbook.forms import Number, Values, on_water
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.liquids.atmosphere import atmospheric_pressure
from pumpbook.numerics import spaced
from pumpbook.pumps.suction import MARGIN_SOURCE, maximum_suction_lift
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_CHART_ALTITUDE = 3000.0


def _calculate(values: Values) -> Outcome:
    liquid = liquid_from(values, *parts.NEEDS)
    loss = values["suction_loss"]
    work = Working(h_loss=(loss, q.HEAD))
    pressure = parts.explain_surface(work, values)
    explain_liquid(work, liquid, values, *parts.NEEDS)
    vapor_pressure = parts.explain_saturation(work, pressure, liquid.require("vapor_pressure"))
    wanted = parts.explain_wanted(work, values)

    def lift_under(surface: float, npsh: float = wanted) -> float:
        return maximum_suction_lift(surface, vapor_pressure, liquid.density, loss, npsh)

    lift, limit = lift_under(pressure), lift_under(pressure, values["npsh_required"])
    work.step(
        "Maximum lift",
        "z_max = (p_s - p_v) / (rho * g) - h_loss - NPSH_w",
        lift,
        q.HEAD,
        source=sources.CONVEYORS,
    )
    work.step("Lift with no margin", "z_0 = z_max + NPSH_w - NPSH_r", limit, q.HEAD)

    warnings = [*liquid.warnings, *parts.boiling_warnings(pressure, vapor_pressure)]
    if lift < 0:
        warnings.append(
            Message(
                "This pump cannot lift this liquid safely. Put it at least {depth} below the "
                "lowest "
                "surface, or choose one that needs less NPSH.",
                depth=Measure(-lift, q.HEAD),
            )
        )
    charts = []
    if values["surface_pressure"] is None:
        site = values["altitude"]
        altitudes = spaced(min(site, 0), max(site, _CHART_ALTITUDE), 21)
        series = (
            Series.of("With margin", lambda z: lift_under(atmospheric_pressure(z)), altitudes),
            Series.of(
                "No margin",
                lambda z: lift_under(atmospheric_pressure(z), values["npsh_required"]),
                altitudes,
                "dashed",
                GREY,
            ),
            Series.marker("Your site", site, lift),
        )
        axes = Axis("Site altitude", q.LENGTH), Axis("Suction lift", q.HEAD)
        charts.append(Chart("Lift against altitude", *axes, series))
    results = {"maximum_lift": lift, "lift_without_margin": limit, "npsh_wanted": wanted}
    return Outcome(results, work.steps, warnings, charts, unused=parts.unused_inputs(values))


CALCULATOR = Calculator(
    id="suction-lift",
    title="Maximum suction lift",
    topic="pumps",
    summary="How far above the liquid a pump may stand without cavitating.",
    explanation=(
        "The pressure on the surface pushes the liquid up to the pump. What is left of it, after "
        "the vapour pressure, the line's loss and the NPSH that the pump needs, is the lift.\n\n"
        "Measure from the lowest level to the impeller's eye, and take the loss and the NPSH at "
        "the greatest flow. A pump above its supply must also be primed."
    ),
    valid_range=parts.VALID_RANGE,
    sources=(sources.CONVEYORS, sources.DATA_BOOK, MARGIN_SOURCE),
    inputs=(
        Number(
            "npsh_required", "NPSH required", q.HEAD, density=on_water, minimum=0, example="3 m"
        ),
        parts.SUCTION_LOSS,
        *parts.margin_fields(),
        *parts.SUPPLY_FIELDS,
        *liquid_fields(*parts.NEEDS),
    ),
    outputs=(
        Output("maximum_lift", "Maximum lift", q.HEAD, primary=True),
        Output("lift_without_margin", "Lift with no margin", q.HEAD),
        Output("npsh_wanted", "NPSH to provide", q.HEAD),
    ),
    function=_calculate,
)
