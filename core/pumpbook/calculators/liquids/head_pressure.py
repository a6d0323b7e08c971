"""Head and pressure, gauge and absolute."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.liquids.diagrams import head_diagram
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.liquids.atmosphere import SOURCE
from pumpbook.report import Output, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import Measure
from pumpbook.units import quantities as q

# Our own threshold [Pa]. Here water is about 4% denser than in the open.
_COMPRESSING = 1e8


def _calculate(values: Values) -> Outcome:
    liquid, air = liquid_from(values, "density"), atmosphere_from(values)
    given = values["given"]
    work = Working()
    explain_liquid(work, liquid, values, "density")
    work.step("Air pressure", "p_air", air, q.ABSOLUTE_PRESSURE, source=SOURCE)
    if given == "head":
        gauge = liquid.pressure(values["head"])
        work.given(h=(values["head"], q.HEAD))
        work.step("Gauge pressure", "p = rho * g * h", gauge, q.GAUGE_PRESSURE)
    else:
        gauge = values["pressure"]
        work.given(p=(gauge, q.GAUGE_PRESSURE))
        work.step("Head", "h = p / (rho * g)", liquid.head(gauge), q.HEAD)
    absolute = gauge + air
    if absolute < -1e-6:
        least = (
            Measure(liquid.head(-air), q.HEAD)
            if given == "head"
            else Measure(-air, q.GAUGE_PRESSURE)
        )
        problem = Message("This is below a perfect vacuum. Give at least {least}.", least=least)
        raise InputError(given, problem)
    work.step("Absolute pressure", "p_abs = p + p_air", absolute, q.ABSOLUTE_PRESSURE)
    work.step("Absolute head", "h_abs = p_abs / (rho * g)", liquid.head(absolute), q.HEAD)
    warnings: list[Text] = []
    if liquid.vapor_pressure is not None and absolute < liquid.vapor_pressure:
        warnings.append("The liquid boils at this pressure. Raise the pressure, or cool it.")
    if absolute > _COMPRESSING:
        warnings.append(
            "So high a pressure compresses the liquid, which is not allowed for. Check its unit."
        )
    return Outcome(
        {
            "head": liquid.head(gauge),
            "gauge_pressure": gauge,
            "absolute_pressure": absolute,
            "absolute_head": liquid.head(absolute),
            "air_pressure": air,
            "specific_gravity": liquid.specific_gravity,
        },
        work.steps,
        warnings,
    )


CALCULATOR = Calculator(
    id="head-pressure",
    title="Head and pressure",
    topic="liquids",
    summary="Head into pressure and back for any liquid, as gauge and as absolute.",
    explanation=(
        "Head is the height of liquid that a pressure would hold up. A centrifugal pump gives "
        "the same head with any thin liquid, so it gives more pressure with a denser one.\n\n"
        "A gauge reads from the pressure of the air around it; absolute pressure counts from a "
        "vacuum. Type a pressure either way, as in 40 psig, 3 bara or 10 inHg vacuum."
    ),
    valid_range="A liquid of even density, under standard gravity.",
    sources=(sources.DATA_BOOK, sources.TUTORIAL, SOURCE),
    inputs=(
        Choice(
            "given",
            "Start from",
            (Option("pressure", "Pressure"), Option("head", "Head")),
            default="pressure",
        ),
        Number(
            "pressure",
            "Pressure",
            q.GAUGE_PRESSURE,
            example="300 kPa",
            when=is_one_of("given", "pressure"),
        ),
        Number(
            "head", "Head", q.HEAD, default="30 m", sample=True, when=is_one_of("given", "head")
        ),
        ALTITUDE,
        *liquid_fields("density"),
    ),
    outputs=(
        Output("head", "Head", q.HEAD, primary=True, is_exact=True),
        Output("gauge_pressure", "Gauge pressure", q.GAUGE_PRESSURE, primary=True, is_exact=True),
        Output("absolute_pressure", "Absolute pressure", q.ABSOLUTE_PRESSURE, primary=True),
        Output("absolute_head", "Absolute head", q.HEAD, is_exact=True),
        Output("air_pressure", "Air pressure", q.ABSOLUTE_PRESSURE),
        Output("specific_gravity", "Specific gravity", q.NUMBER),
    ),
    function=_calculate,
    diagram=head_diagram,
)
