"""The properties of water, and the table of saturated water and steam."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import Message
from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.liquids.tabulated import temperature_range
from pumpbook.liquids.water_and_steam import (
    STEAM_SOURCE,
    WATER_SOURCE,
    saturation,
    water,
    water_boiling_point,
)
from pumpbook.numerics import spaced
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.report.liquids import property_charts
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY, STANDARD_ATMOSPHERE, ZERO_CELSIUS


def _water(values: Values) -> Outcome:
    temperature = values["temperature"]
    liquid = water(temperature)
    vapor_pressure = liquid.require("vapor_pressure")
    vapor_head = liquid.head(vapor_pressure)

    work = Working(rho_60=(REFERENCE_DENSITY, q.DENSITY))
    work.step("Density", "rho", liquid.density, q.DENSITY, source=WATER_SOURCE)
    work.step("Dynamic viscosity", "mu", liquid.viscosity, q.DYNAMIC_VISCOSITY, source=WATER_SOURCE)
    work.step("Vapour pressure", "p_v", vapor_pressure, q.ABSOLUTE_PRESSURE, source=WATER_SOURCE)
    work.step(
        "Kinematic viscosity", "nu = mu / rho", liquid.kinematic_viscosity, q.KINEMATIC_VISCOSITY
    )
    work.step(
        "Specific gravity",
        "SG = rho / rho_60",
        liquid.specific_gravity,
        note="Against water at 60 °F (15.6 °C).",
    )
    work.step("Vapour pressure as head", "h_v = p_v / (rho * g)", vapor_head, q.HEAD)

    low, high = temperature_range("water")
    boiling = Message(
        "This water boils in an open tank at sea level. Keep it above {pressure}.",
        pressure=Measure(vapor_pressure, q.ABSOLUTE_PRESSURE),
    )
    return Outcome(
        {
            "density": liquid.density,
            "dynamic_viscosity": liquid.viscosity,
            "vapor_pressure": vapor_pressure,
            "kinematic_viscosity": liquid.kinematic_viscosity,
            "specific_gravity": liquid.specific_gravity,
            "vapor_head": vapor_head,
            "specific_heat": liquid.specific_heat,
            "bulk_modulus": liquid.bulk_modulus,
        },
        work.steps,
        [boiling] if vapor_pressure > STANDARD_ATMOSPHERE else [],
        property_charts(
            water, temperature, low, min(high, max(ZERO_CELSIUS + 100, temperature + 20))
        ),
    )


WATER = Calculator(
    id="water",
    title="Water properties",
    topic="liquids",
    summary="Density, viscosity and vapour pressure of water at any temperature.",
    explanation=(
        "Warm water is a little lighter and much thinner than cold water, so it loses less head "
        "in a pipe. Its vapour pressure climbs steeply, which is why hot water cavitates in a "
        "pump that ran well on cold."
    ),
    valid_range=(
        "Liquid water at its vapour pressure, from 0 to 373.5 °C (32 to 704 °F). In cool water "
        "each further 2 MPa (290 psi) adds about 0.1% to the density."
    ),
    sources=(WATER_SOURCE,),
    inputs=(Number("temperature", "Temperature", q.TEMPERATURE, example="20 °C"),),
    outputs=(
        Output("density", "Density", q.DENSITY, primary=True),
        Output("dynamic_viscosity", "Dynamic viscosity", q.DYNAMIC_VISCOSITY, primary=True),
        Output("vapor_pressure", "Vapour pressure", q.ABSOLUTE_PRESSURE, primary=True),
        Output("kinematic_viscosity", "Kinematic viscosity", q.KINEMATIC_VISCOSITY),
        Output("specific_gravity", "Specific gravity", q.NUMBER),
        Output("vapor_head", "Vapour pressure as head", q.HEAD),
        Output("specific_heat", "Specific heat", q.SPECIFIC_HEAT),
        Output("bulk_modulus", "Bulk modulus", q.MODULUS),
    ),
    function=_water,
)

_STEAM_ROWS = {
    "celsius": [ZERO_CELSIUS + c for c in (*range(0, 100, 5), *range(100, 371, 10))],
    "fahrenheit": [
        (f + 459.67) / 1.8 for f in (32, *range(40, 211, 10), 212, *range(220, 701, 20))
    ],
}
_STEAM_OUTPUTS = (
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


def _steam_results(temperature: float) -> dict[str, float]:
    state, liquid = saturation(temperature), water(temperature)
    derived = {
        "specific_gravity": liquid.specific_gravity,
        "dynamic_viscosity": liquid.viscosity,
        "liquid_volume": 1 / state.liquid_density,
        "vapor_volume": 1 / state.vapor_density,
    }
    return {o.name: derived.get(o.name) or getattr(state, o.name) for o in _STEAM_OUTPUTS}


def _steam_table(values: Values) -> Outcome:
    temperature = values["temperature"] or water_boiling_point(values["pressure"])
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
            *(Column(output.label, output.quantity) for output in _STEAM_OUTPUTS[1:]),
        ),
        tuple(tuple(_steam_results(t).values()) for t in _STEAM_ROWS[values["rows"]]),
        note="Energy and entropy are zero for water at its triple point.",
    )
    return Outcome(_steam_results(temperature), work.steps, charts=[chart], tables=[table])


STEAM_TABLE = Calculator(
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
    outputs=_STEAM_OUTPUTS,
    function=_steam_table,
)
