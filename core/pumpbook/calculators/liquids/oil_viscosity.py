"""An oil's viscosity at any temperature, from two points."""

from dataclasses import replace
from math import isclose

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Number, Values, grouped
from pumpbook.forms.described_liquids import (
    indexed_line,
    oil_line_warnings,
    oil_viscosity_field,
    typical_index_warning,
)
from pumpbook.liquids import oil
from pumpbook.liquids.viscometers import VISCOMETERS
from pumpbook.numerics import spaced
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS

_Z = "{n} + 0.7 + exp(-1.47 - 1.84 * {n} - 0.51 * {n}**2)"


def _points(values: Values) -> tuple[list[tuple[float, float]], list[Text]]:
    """The two points. With one given, the other is a typical oil's, and a warning says so."""
    first = values["first_temperature"], values["first_viscosity"]
    if values["second_viscosity"]:
        return [first, (values["second_temperature"], values["second_viscosity"])], []
    line = indexed_line(first, oil.TYPICAL_INDEX, "second_viscosity")
    other = oil.HOT if first[0] < (oil.WARM + oil.HOT) / 2 else oil.WARM
    second = other, line.viscosity(other) or oil.THICKEST
    return [first, second], [typical_index_warning(line, other)]


def _second_of_sample(values: Values) -> str:
    """The example oil's second viscosity, which belongs to no other oil."""
    first = values["first_temperature"], values["first_viscosity"]
    return "6.8 cSt" if all(map(isclose, first, (oil.WARM, 46 * oil.CENTISTOKE))) else ""


def _calculate(values: Values) -> Outcome:
    points, warnings = _points(values)
    (cold, thick), (hot, thin) = sorted(points)
    if hot - cold < 1:
        raise InputError("second_temperature", "This is too near the first. Give one well apart.")
    if thin >= thick:
        raise InputError("second_viscosity", "An oil thins as it warms. Check both points.")
    line, temperature = oil.WaltherLine.through(*points), values["temperature"]
    if (viscosity := line.viscosity(temperature)) is None:
        raise InputError(
            "temperature", "This is off the oil's chart. Give one nearer the two points."
        )

    work = Working(T=(temperature, q.TEMPERATURE))
    for n, (t, nu) in enumerate(points, 1):
        work.given(**{f"T_{n}": (t, q.TEMPERATURE), f"n_{n}": (nu / oil.CENTISTOKE, q.NUMBER)})
        note = "n is the viscosity in cSt." if n == 1 else ""
        work.step(f"Point {n}", f"Z_{n} = " + _Z.format(n=f"n_{n}"), oil.walther_z(nu), note=note)
    slope = "B = log10(log10(Z_1) / log10(Z_2)) / log10(T_2 / T_1)"
    work.step("Slope", slope, line.b, source=oil.WALTHER_SOURCE)
    work.step("At your temperature", "Z = Z_1**((T_1 / T)**B)", oil.walther_z(viscosity))
    work.step(
        "Viscosity", "nu", viscosity, q.KINEMATIC_VISCOSITY, note="The viscosity that has this Z."
    )

    warnings += oil_line_warnings(line)
    if temperature < min(cold, ZERO_CELSIUS):
        warnings.append(
            "A cold oil may be thicker than this, as its wax sets. Check its pour point."
        )
    if max(cold - temperature, temperature - hot) > hot - cold:
        warnings.append("This is far outside the two points, so it is uncertain. Use a nearer one.")
    needed = None
    if wanted := values["wanted_viscosity"]:
        if (needed := line.temperature(wanted)) is None:
            problem = "The oil does not reach {wanted} at any temperature in range. Use another."
            warnings.append(Message(problem, wanted=Measure(wanted, q.KINEMATIC_VISCOSITY)))
        else:
            _explain_wanted(work, wanted, needed)
    results = {
        "viscosity": viscosity,
        "saybolt_universal": VISCOMETERS["saybolt_universal"].reading(viscosity),
        "wanted_temperature": needed,
    }
    span = min(cold, temperature) - 15, max(hot, temperature) + 15
    series = (
        Series.of("", line.viscosity, spaced(*span)),
        Series("Known", tuple(points if values["second_viscosity"] else points[:1]), "points"),
        Series.marker("Yours", temperature, viscosity),
    )
    axes = Axis("Temperature", q.TEMPERATURE), Axis("Viscosity", q.KINEMATIC_VISCOSITY, log=True)
    return Outcome(
        results, work.steps, warnings, [Chart("Viscosity against temperature", *axes, series)]
    )


def _explain_wanted(work: Working, wanted: float, temperature: float) -> None:
    work.given(Z_w=(oil.walther_z(wanted), q.NUMBER))
    equation = "T_w = T_1 * (log10(Z_1) / log10(Z_w))**(1 / B)"
    work.step("Temperature for the viscosity wanted", equation, temperature, q.TEMPERATURE)


def _temperature(name: str, example: str) -> Number:
    return Number(
        name,
        "Temperature",
        q.TEMPERATURE,
        minimum=oil.COLDEST,
        maximum=oil.HOTTEST,
        example=example,
    )


CALCULATOR = Calculator(
    id="oil-viscosity",
    title="Oil viscosity with temperature",
    topic="liquids",
    summary="An oil's viscosity at any temperature, from the two on its data sheet.",
    explanation=(
        "An oil can be ten times thicker on a cold morning than at its running temperature. Size "
        "the suction pipe and the motor for the coldest start.\n\n"
        "Give a wanted viscosity to find how warm the oil must be to pump or to burn."
    ),
    valid_range=(
        "Petroleum oils above their cloud point and below their boiling point. Oils thickened "
        "with polymers follow the line less well."
    ),
    sources=(oil.WALTHER_SOURCE, oil.INDEX_SOURCE),
    inputs=(
        _temperature("temperature", "10 °C"),
        replace(oil_viscosity_field("wanted_viscosity", "Viscosity wanted"), optional=True),
        *grouped(
            "First known point",
            oil_viscosity_field("first_viscosity", "Viscosity", example="46 cSt"),
            _temperature("first_temperature", "40 °C"),
        ),
        *grouped(
            "Second known point",
            replace(
                oil_viscosity_field("second_viscosity", "Viscosity", example="6.8 cSt"),
                default=_second_of_sample,
                sample=True,
                optional=True,
                help="Blank assumes a typical mineral oil.",
            ),
            replace(
                _temperature("second_temperature", "100 °C"),
                when=lambda values: values["second_viscosity"] is not None,
            ),
        ),
    ),
    outputs=(
        Output("viscosity", "Viscosity", q.KINEMATIC_VISCOSITY, primary=True),
        Output("wanted_temperature", "Temperature needed", q.TEMPERATURE, primary=True, figures=3),
        Output("saybolt_universal", "Saybolt Universal, s", q.NUMBER, figures=3),
    ),
    function=_calculate,
)
