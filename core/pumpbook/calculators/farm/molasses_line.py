"""Pipes and a gear pump for molasses."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.farm import feed_line_parts as parts
from pumpbook.errors import InputError, Message, Text
from pumpbook.field import molasses
from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.liquids.library import LIBRARY
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import spaced
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS

_SAMPLED = (ZERO_CELSIUS + 15, ZERO_CELSIUS + 40)
_BASES = (
    Option("average", "Design figure, average molasses"),
    Option("high-brix", "Design figure, high Brix"),
    Option("sample", "A 79.5 Brix sample, by temperature"),
    Option("measured", "My own figure"),
)


def _sample(temperature: float) -> Liquid:
    return LIBRARY["cane-molasses"].at(min(max(temperature, _SAMPLED[0]), _SAMPLED[1]), None)


def _density(values: Values) -> float:
    return _sample(values["temperature"]).density


def _viscosity(values: Values, temperature: float) -> float:
    basis = values["basis"]
    if basis == "sample":
        return _sample(temperature).kinematic_viscosity
    if basis == "measured":
        known_at = values["measured_temperature"] or values["temperature"]
        return molasses.viscosity_at(temperature, values["viscosity"], known_at)
    known_at = molasses.DESIGN_TEMPERATURE
    return molasses.viscosity_at(
        min(temperature, known_at), molasses.DESIGN_VISCOSITIES[basis], known_at
    )


def _explain_viscosity(work: Working, values: Values) -> tuple[float, Text]:
    """The viscosity, and in words how the temperature bore on it."""
    temperature, basis = values["temperature"], values["basis"]
    if basis == "sample" and not _SAMPLED[0] - 1e-6 <= temperature <= _SAMPLED[1] + 1e-6:
        low, high = (Measure(each, q.TEMPERATURE) for each in _SAMPLED)
        text = "The sample was measured from {low} to {high}. Use a design figure."
        raise InputError("temperature", Message(text, low=low, high=high))
    viscosity = _viscosity(values, temperature)
    known = values["viscosity"] or molasses.DESIGN_VISCOSITIES.get(basis, viscosity)
    if basis == "sample":
        how, known_at = "The sample's, at this temperature.", None
    elif basis == "measured":
        known_at = values["measured_temperature"]
        how = "Yours, carried from {at}." if known_at else "Yours, taken as at this temperature."
    elif temperature < molasses.DESIGN_TEMPERATURE:
        how, known_at = (
            "The design figure, raised for cold below {at}.",
            molasses.DESIGN_TEMPERATURE,
        )
    else:
        how, known_at = "The design figure, which is not lowered for warmth.", None
    source, equation = "as given" if basis == "measured" else parts.SOURCE, "nu"
    if known_at:
        work.step("Known viscosity", "nu_0", known, q.KINEMATIC_VISCOSITY, source=source)
        work.given(
            Delta_T=(known_at - temperature, q.TEMPERATURE_DIFFERENCE),
            T_double=(molasses.HALVING, q.TEMPERATURE_DIFFERENCE),
        )
        source, equation = parts.SOURCE, "nu = nu_0 * 2**(Delta_T / T_double)"
    work.step("Viscosity", equation, viscosity, q.KINEMATIC_VISCOSITY, source=source)
    return viscosity, Message(how, at=Measure(known_at or temperature, q.TEMPERATURE))


def _calculate(values: Values) -> Outcome:
    flow, temperature, work = values["flow"], values["temperature"], Working()
    sample, (viscosity, how) = _sample(temperature), _explain_viscosity(work, values)
    lines = parts.explain_lines(
        work,
        values,
        sample.changed(viscosity=viscosity * sample.density),
        lambda side: molasses.listed_size(side, flow, values[f"{side}_length"]),
    )
    pump = molasses.GEAR_PUMPS[values["pump"]]
    speeds = parts.explain_speed(work, flow, pump.displacement, molasses.speed_share(viscosity))
    power = pump.power(speeds["speed"], lines.pressure)
    note = "Table 32, for cold molasses. It is raised for speed and pressure, and never lowered."
    work.step("Shaft power", "P", power, q.POWER, source=parts.SOURCE, note=note)

    curve = Series.of(
        "79.5 Brix sample", lambda t: _sample(t).kinematic_viscosity, spaced(*_SAMPLED, 11)
    )
    coldest = _SAMPLED[0] if values["basis"] == "sample" else min(temperature, ZERO_CELSIUS + 5)
    span = spaced(coldest, max(temperature, _SAMPLED[1]))
    used = Series.of("Used", lambda t: _viscosity(values, t), span, "dashed", GREY)
    yours = Series.marker("Your line", temperature, viscosity)
    axes = Axis("Temperature", q.TEMPERATURE), Axis("Viscosity", q.KINEMATIC_VISCOSITY, log=True)
    return Outcome(
        {**lines.results, **speeds, "shaft_power": power, "viscosity_basis": how},
        work.steps,
        _temperature_warnings(temperature) + lines.warnings,
        [Chart("Viscosity against temperature", *axes, (curve, used, yours))],
    )


def _temperature_warnings(temperature: float) -> list[Text]:
    coldest, hottest, chars = (
        Measure(each, q.TEMPERATURE)
        for each in (molasses.COLDEST, molasses.HOTTEST, molasses.CHARS)
    )
    if temperature < molasses.COLDEST - 1e-6:
        text = "Molasses is hard to pump below {coldest}, where the book's viscosities end. "
        if temperature < molasses.POWER_TESTED_AT - 1e-6:
            text += "The power is from tests at {tested}, and the pump will take more. "
        tested = Measure(molasses.POWER_TESTED_AT, q.TEMPERATURE)
        return [Message(text + "Store it in a warm room.", coldest=coldest, tested=tested)]
    if temperature > molasses.HOTTEST + 1e-6:
        text = "Never heat molasses above {hottest}: it fouls the line, and may char from {chars}."
        return [Message(text, hottest=hottest, chars=chars)]
    return []


def _temperature(name: str, label: str, help: str, default: str = "") -> Number:
    low, high = ZERO_CELSIUS - 20, ZERO_CELSIUS + 100
    return Number(name, label, q.TEMPERATURE, default=default, help=help, minimum=low, maximum=high)


CALCULATOR = Calculator(
    id="molasses-line",
    title="Molasses line",
    topic="farm",
    summary="Pipe sizes, pressures, and gear-pump speed and power for feed molasses.",
    explanation=(
        "Molasses flows in layers, so its friction rises with the flow and falls with the fourth "
        "power of the bore. Its viscosity halves with every 5 °C (9 °F), and varies so much "
        "between loads that a line is sized on a design figure. That figure is a floor: it "
        "is not lowered for warmth, and below 12.6 °C (55 °F), where the book's sample would "
        "pass it, it doubles with every 5 °C of cold.\n\n"
        "Put a slow gear pump below the tank, on a short, straight suction pipe. Fit a large "
        "relief valve and a hand bypass for cold starts. Add each fitting's equivalent length."
    ),
    valid_range=(
        "Undiluted cane molasses in schedule 40 steel pipe. A size is the larger of the book's "
        "recommendation and what keeps to 50 kPa of vacuum and 500 kPa of pressure. Power is "
        "from two pumps tested at 10 °C: ask the maker for high-Brix molasses."
    ),
    sources=(parts.SOURCE,),
    inputs=(
        replace(parts.FLOW, density=_density),
        _temperature("temperature", "Temperature", "The coldest when pumping.", "20 °C"),
        Choice("basis", "Viscosity", _BASES, default="average"),
        Number(
            "viscosity",
            "Measured viscosity",
            q.KINEMATIC_VISCOSITY,
            above=0,
            example="5000 cSt",
            when=is_one_of("basis", "measured"),
        ),
        replace(
            _temperature("measured_temperature", "Measured at", "Blank: the temperature above."),
            optional=True,
            when=is_one_of("basis", "measured"),
        ),
        Choice(
            "pump",
            "Gear pump",
            [Option(name, each.label) for name, each in molasses.GEAR_PUMPS.items()],
            default="38-mm",
            sample=True,
        ),
        *(
            replace(each, density=_density) if isinstance(each, Number) else each
            for each in parts.LINE_FIELDS
        ),
    ),
    outputs=(*parts.PIPE_OUTPUTS, Output("viscosity_basis", "Basis")),
    function=_calculate,
)
