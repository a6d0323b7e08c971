"""Net positive suction head available."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps import suction_parts as parts
from pumpbook.errors import Message, Text
from pumpbook.forms import Number, Values, on_water
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.numerics import spaced
from pumpbook.pumps.suction import MARGIN_SOURCE, npsh_available
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_REMEDY = "Lower the pump, use a wider or shorter suction pipe, or cool the liquid."


def _calculate(values: Values) -> Outcome:
    liquid = liquid_from(values, *parts.NEEDS)
    level, loss, required = values["level"], values["suction_loss"], values["npsh_required"]
    work = Working(z=(level, q.HEAD), h_loss=(loss, q.HEAD))
    pressure = parts.explain_surface(work, values)
    explain_liquid(work, liquid, values, *parts.NEEDS)
    vapor_pressure = parts.explain_saturation(work, pressure, liquid.require("vapor_pressure"))

    def available_at(height: float) -> float:
        return npsh_available(pressure, vapor_pressure, liquid.density, height, loss)

    available = available_at(level)
    work.step(
        "NPSH available",
        "NPSH_a = (p_s - p_v) / (rho * g) + z - h_loss",
        available,
        q.HEAD,
        source=sources.DATA_BOOK,
    )
    series = [
        Series.of("Available", available_at, spaced(level - 4, level + 4, 9)),
        Series.marker("Your level", level, available),
    ]
    wanted = None
    if required is not None:
        wanted = parts.explain_wanted(work, values)
        work.step("Margin", "M = NPSH_a - NPSH_r", available - required, q.HEAD)
        ends = (level - 4, level + 4)
        series.append(Series.of("Required", lambda _: required, ends, "dashed", GREY))

    warnings = [
        *liquid.warnings,
        *_suction_warnings(available, required, wanted),
        *parts.boiling_warnings(pressure, vapor_pressure),
    ]
    axes = Axis("Surface above pump", q.HEAD), Axis("NPSH", q.HEAD)
    return Outcome(
        {
            "npsh_available": available,
            "npsh_margin": None if required is None else available - required,
            "npsh_wanted": wanted,
            "surface_head": liquid.head(pressure),
            "vapor_head": liquid.head(vapor_pressure),
        },
        work.steps,
        warnings,
        [Chart("NPSH against level", *axes, tuple(series))],
        unused=parts.unused_inputs(values),
    )


def _suction_warnings(available: float, required: float | None, wanted: float | None) -> list[Text]:
    if available <= 0:
        return [f"The liquid boils before it reaches the pump. {_REMEDY}"]
    if required is None or wanted is None:
        return []
    if available < required:
        return [f"The pump will cavitate: it needs more NPSH than there is. {_REMEDY}"]
    thin = Message(
        "The NPSH margin is thin: aim for {wanted} or more. {remedy}",
        wanted=Measure(wanted, q.HEAD),
        remedy=_REMEDY,
    )
    return [thin] if available < wanted else []


CALCULATOR = Calculator(
    id="npsh-available",
    title="NPSH available",
    topic="pumps",
    summary="How much suction head a pump has in hand before the liquid boils.",
    explanation=(
        "Net positive suction head is the pressure at the pump inlet above the liquid's vapour "
        "pressure, as a height of that liquid. The site makes some available; the pump's curve "
        "says how much it requires.\n\n"
        "At the required value a pump has already lost 3% of its head to cavitation, so keep a "
        "margin. Use the lowest level, the highest temperature and the greatest flow."
    ),
    valid_range=parts.VALID_RANGE,
    sources=(sources.DATA_BOOK, sources.TOTAL_HEAD, MARGIN_SOURCE),
    inputs=(
        Number(
            "level",
            "Surface above pump",
            q.HEAD,
            example="-3 m",
            help="Negative for a suction lift.",
        ),
        parts.SUCTION_LOSS,
        Number(
            "npsh_required", "NPSH required", q.HEAD, density=on_water, minimum=0, optional=True
        ),
        *parts.margin_fields(when=lambda values: values["npsh_required"] is not None),
        *parts.SUPPLY_FIELDS,
        *liquid_fields(*parts.NEEDS),
    ),
    outputs=(
        Output("npsh_available", "NPSH available", q.HEAD, primary=True),
        Output("npsh_margin", "Margin over required", q.HEAD, primary=True),
        Output("npsh_wanted", "NPSH to provide", q.HEAD),
        Output("surface_head", "Surface pressure as head", q.HEAD),
        Output("vapor_head", "Vapour pressure as head", q.HEAD),
    ),
    function=_calculate,
)
