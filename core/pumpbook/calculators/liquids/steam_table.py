"""Saturated water and steam."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.liquids.tabulated import temperature_range
from pumpbook.liquids.water_and_steam import STEAM_SOURCE, boiling_point, saturation, water
from pumpbook.numerics import spaced
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS

_ROWS = {
    "celsius": [ZERO_CELSIUS + c for c in (*range(0, 100, 5), *range(100, 371, 10))],
    "fahrenheit": [
        (f + 459.67) / 1.8 for f in (32, *range(40, 211, 10), 212, *range(220, 701, 20))
    ],
}
_OUTPUTS = (
    Output("temperature", "Boiling point", q.TEMPERATURE, primary=True),
    Output("pressure", "Vapour pressure", q.ABSOLUTE_PRESSURE, primary=True),
    Output("liquid_density", "Water density", q.DENSITY),
    Output("specific_gravity", "Specific gravity", q.NUMBER),
    Output("dynamic_viscosity", "Water viscosity", q.DYNAMIC_VISCOSITY),
    Output("liquid_volume", "Water volume", q.SPECIFIC_VOLUME),
    Output("vapor_volume", "Steam volume", q.SPECIFIC_VOLUME),
    Output("liquid_enthalpy", "Water enthalpy", q.SPECIFIC_ENERGY),
    Output("latent_heat", "Latent heat", q.SPECIFIC_ENERGY, primary=True),
    Output("vapor_enthalpy", "Steam enthalpy", q.SPECIFIC_ENERGY),
    Output("liquid_energy", "Water internal energy", q.SPECIFIC_ENERGY),
    Output("vapor_energy", "Steam internal energy", q.SPECIFIC_ENERGY),
    Output("liquid_entropy", "Water entropy", q.SPECIFIC_HEAT),
    Output("vapor_entropy", "Steam entropy", q.SPECIFIC_HEAT),
)


def _results(temperature: float) -> dict[str, float]:
    state, liquid = saturation(temperature), water(temperature)
    derived = {
        "specific_gravity": liquid.specific_gravity,
        "dynamic_viscosity": liquid.viscosity,
        "liquid_volume": 1 / state.liquid_density,
        "vapor_volume": 1 / state.vapor_density,
    }
    return {o.name: derived.get(o.name) or getattr(state, o.name) for o in _OUTPUTS}


def _calculate(values: Values) -> Outcome:
    temperature = values["temperature"] or boiling_point(values["pressure"])
    state = saturation(temperature)
    work = Working()
    work.step("Boiling point", "T", temperature, q.TEMPERATURE, source=STEAM_SOURCE)
    work.step("Vapour pressure", "p", state.pressure, q.ABSOLUTE_PRESSURE, source=STEAM_SOURCE)
    work.step("Steam enthalpy", "h_g", state.vapor_enthalpy, q.SPECIFIC_ENERGY, source=STEAM_SOURCE)
    work.step("Latent heat", "h_fg", state.latent_heat, q.SPECIFIC_ENERGY, source=STEAM_SOURCE)
    work.step("Water enthalpy", "h_f = h_g - h_fg", state.liquid_enthalpy, q.SPECIFIC_ENERGY)

    curve = Series.of("", lambda t: saturation(t).pressure, spaced(*temperature_range("water")))
    chart = Chart(
        "The boiling curve",
        Axis("Temperature", q.TEMPERATURE),
        Axis("Vapour pressure", q.ABSOLUTE_PRESSURE, log=True),
        (curve, Series.marker("", temperature, state.pressure)),
    )
    table = Table(
        "Saturated water and steam",
        (
            Column("Temperature", q.TEMPERATURE, figures=3),
            *(Column(output.label, output.quantity) for output in _OUTPUTS[1:]),
        ),
        tuple(tuple(_results(t).values()) for t in _ROWS[values["rows"]]),
        note="Energy and entropy are zero for water at its triple point.",
    )
    return Outcome(_results(temperature), work.steps, charts=[chart], tables=[table])


CALCULATOR = Calculator(
    id="steam-table",
    title="Saturated water and steam",
    topic="liquids",
    summary="Boiling point, vapour pressure and latent heat, with the whole steam table.",
    explanation=(
        "Water and steam stand together at just one pressure for each temperature. In a boiler "
        "drum, deaerator or condenser the water is at that pressure, so only its height above "
        "the pump keeps the pump from cavitating."
    ),
    valid_range="From 0 to 373.5 °C (32 to 704 °F), just short of the critical point.",
    sources=(STEAM_SOURCE,),
    inputs=(
        Choice(
            "given",
            "Look up by",
            (Option("temperature", "Temperature"), Option("pressure", "Pressure")),
            default="temperature",
        ),
        Number(
            "temperature",
            "Temperature",
            q.TEMPERATURE,
            above=0,
            example="120 °C",
            when=is_one_of("given", "temperature"),
        ),
        Number(
            "pressure",
            "Pressure",
            q.ABSOLUTE_PRESSURE,
            above=0,
            default="1 atm",
            sample=True,
            help="Absolute, unless typed as psig or barg.",
            when=is_one_of("given", "pressure"),
        ),
        Choice(
            "rows",
            "Table in round",
            (Option("celsius", "Degrees Celsius"), Option("fahrenheit", "Degrees Fahrenheit")),
            default="celsius",
        ),
    ),
    outputs=_OUTPUTS,
    function=_calculate,
)
