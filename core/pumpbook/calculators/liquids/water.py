"""Properties of water."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import Message
from pumpbook.forms import Number, Values
from pumpbook.liquids.tabulated import temperature_range
from pumpbook.liquids.water_and_steam import WATER_SOURCE, water
from pumpbook.report import Output, Working
from pumpbook.report.liquids import property_charts
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY, STANDARD_ATMOSPHERE, ZERO_CELSIUS


def _calculate(values: Values) -> Outcome:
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


CALCULATOR = Calculator(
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
    function=_calculate,
)
