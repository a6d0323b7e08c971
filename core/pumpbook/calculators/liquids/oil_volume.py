"""The volume of an oil at another temperature."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.forms import Choice, Number, Option, Values
from pumpbook.liquids import oil
from pumpbook.numerics import spaced
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.units import quantities as q


def _calculate(values: Values) -> Outcome:
    product, density, volume = values["product"], values["density"], values["volume"]
    start, end = values["temperature"], values["new_temperature"]

    def correction(temperature: float) -> float:
        return oil.volume_correction(product, density, temperature)

    standard = volume * correction(start)
    new_volume = standard / correction(end)

    work = Working(
        rho_60=(density, q.DENSITY),
        V_1=(volume, q.VOLUME),
        T_1=(start, q.TEMPERATURE),
        T_2=(end, q.TEMPERATURE),
        T_60=(oil.BASE_TEMPERATURE, q.TEMPERATURE),
    )
    constants = zip(
        oil.expansion_constants(product, density), (" / rho_60**2", " / rho_60", ""), strict=True
    )
    terms = " + ".join(f"{k}{over}" for k, over in constants if k).replace("+ -", "- ")
    alpha = oil.expansion_coefficient(product, density)
    work.step("Expansion per kelvin", f"alpha = 1.8 * ({terms})", alpha, source=oil.VOLUME_SOURCE)
    for n, title, temperature in ((1, "Correction as measured", start), (2, "New correction", end)):
        growth = f"alpha * (T_{n} - T_60)"
        work.step(title, f"C_{n} = exp(-{growth} * (1 + 0.8 * {growth}))", correction(temperature))
    work.step("Volume at 60 °F", "V_60 = C_1 * V_1", standard, q.VOLUME)
    work.step("New volume", "V_2 = V_60 / C_2", new_volume, q.VOLUME)

    low, high = oil.TEMPERATURES
    span = max(low, min(start, end) - 20), min(high, max(start, end) + 20)
    series = (
        Series.of("", lambda t: standard / correction(t), spaced(*span, 21)),
        Series("Measured", ((start, volume),), "points"),
        Series.marker("New", end, new_volume),
    )
    axes = Axis("Temperature", q.TEMPERATURE), Axis("Volume", q.VOLUME)
    results = {
        "new_volume": new_volume,
        "change": new_volume / volume - 1,
        "standard_volume": standard,
        "correction_factor": correction(start),
        "new_density": density * correction(end),
        "mass": density * standard,
    }
    return Outcome(results, work.steps, charts=[Chart("Volume against temperature", *axes, series)])


def _temperature(name: str, label: str, example: str) -> Number:
    low, high = oil.TEMPERATURES
    return Number(name, label, q.TEMPERATURE, minimum=low, maximum=high, example=example)


CALCULATOR = Calculator(
    id="oil-volume",
    title="Oil volume with temperature",
    topic="liquids",
    summary="How much an oil or fuel swells when warmed, and its volume at 60 °F.",
    explanation=(
        "Oil swells by about 1% for every 12 °C (22 °F), and light fuels by more. Leave room for "
        "that in a tank, and a way out of any pipe that can be shut at both ends.\n\n"
        "Oil is traded by its volume at a standard temperature, here 60 °F (15.6 °C)."
    ),
    valid_range=(
        "Petroleum liquids of 611 to 1163 kg/m³, from −50 to 150 °C, near atmospheric pressure. "
        "It leaves out the standard's rounding rules, so it is not for custody transfer."
    ),
    sources=(oil.VOLUME_SOURCE,),
    inputs=(
        Number("volume", "Measured volume", q.VOLUME, above=0, example="10000 L"),
        _temperature("temperature", "Measured at", "10 °C"),
        _temperature("new_temperature", "New temperature", "40 °C"),
        Choice(
            "product",
            "Kind of oil",
            tuple(Option(name, label) for name, label in oil.PRODUCTS.items()),
            default="refined",
        ),
        Number(
            "density",
            "Density at 60 °F",
            q.DENSITY,
            minimum=oil.DENSITIES[0],
            maximum=oil.DENSITIES[1],
            example="0.85 SG",
        ),
    ),
    outputs=(
        Output("new_volume", "New volume", q.VOLUME, primary=True, figures=5),
        Output("change", "Change in volume", q.PERCENTAGE, primary=True, figures=3),
        Output("standard_volume", "Volume at 60 °F", q.VOLUME, figures=5),
        Output("correction_factor", "Correction to 60 °F", q.NUMBER, figures=5),
        Output("new_density", "New density", q.DENSITY),
        Output("mass", "Mass", q.MASS),
    ),
    function=_calculate,
)
