"""Liquid water, saturated steam, and the vapour pressure of solutions in water.

Energy and entropy are zero for the liquid at the triple point.
"""

from dataclasses import dataclass
from math import exp, log, tanh

from pumpbook.errors import InputError, Message, check_number
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.tabulated import check_kelvin, look_up, temperature_range
from pumpbook.numerics import find_root
from pumpbook.units import Measure
from pumpbook.units.constants import ZERO_CELSIUS
from pumpbook.units.quantities import ABSOLUTE_PRESSURE

WATER_SOURCE = "IAPWS-95 and the IAPWS 2008 viscosity formulation, tabulated from CoolProp"

STEAM_SOURCE = "IAPWS-95, tabulated from CoolProp"

RAOULT_SOURCE = "Raoult's law, on the vapour pressure of water"
BRINE_SOURCE = (
    "The water's activity, from the brine's freezing point and the vapour pressures of ice and "
    "supercooled water by Murphy and Koop (2005)"
)

_WATER_MOLAR_MASS = 18.015


def water(temperature: float) -> Liquid:
    """Liquid water at a temperature, under its own vapour pressure.

    Below 100 °C its density is within 0.005% of that at one atmosphere.

    Parameters
    ----------
    temperature : From 273.15 to 646.65 [K].

    References
    ----------
    IAPWS-95 and the IAPWS 2008 viscosity formulation, tabulated from CoolProp.

    The IAPWS-95 release gives 890.341 kg/m³ and 932.2 kPa at 450 K:

    >>> hot = water(450)
    >>> round(hot.density, 1), round(hot.vapor_pressure / 1000)
    (890.3, 932)
    """
    check_kelvin(temperature, *temperature_range("water"))
    found = look_up("water", "Water", temperature)
    return Liquid(
        found["density"],
        found["viscosity"],
        found["vapor_pressure"],
        name="Water",
        specific_heat=found["specific_heat"],
        bulk_modulus=found["bulk_modulus"],
        temperature=temperature,
        source=WATER_SOURCE,
    )


def water_boiling_point(pressure: float) -> float:
    """The temperature at which water boils under a pressure [K].

    Parameters
    ----------
    pressure : Absolute, from 612 Pa to 21.9 MPa [Pa].

    References
    ----------
    IAPWS-95, tabulated from CoolProp.

    The IAPWS-95 release gives 932.2 kPa at 450 K:

    >>> round(water_boiling_point(932.2e3), 1)
    450.0
    """
    check_number("pressure", pressure, "Pa")
    ends = temperature_range("water")
    low, high = (water(t).require("vapor_pressure") for t in ends)
    if not low <= pressure <= high:
        problem = Message(
            "Water boils only between {low} and {high}. Give a pressure in that range.",
            low=Measure(low, ABSOLUTE_PRESSURE),
            high=Measure(high, ABSOLUTE_PRESSURE),
        )
        raise InputError("pressure", problem)
    return find_root(lambda t: log(water(t).require("vapor_pressure") / pressure), *ends)


@dataclass(frozen=True)
class Saturation:
    """Water and steam at their boiling point, in SI and per kilogram."""

    temperature: float
    pressure: float
    liquid_density: float
    vapor_density: float
    vapor_enthalpy: float
    latent_heat: float
    vapor_entropy: float

    @property
    def liquid_enthalpy(self) -> float:
        return self.vapor_enthalpy - self.latent_heat

    @property
    def liquid_entropy(self) -> float:
        return self.vapor_entropy - self.latent_heat / self.temperature

    @property
    def liquid_energy(self) -> float:
        return self.liquid_enthalpy - self.pressure / self.liquid_density

    @property
    def vapor_energy(self) -> float:
        return self.vapor_enthalpy - self.pressure / self.vapor_density


def saturation(temperature: float) -> Saturation:
    """Saturated water and steam, from 273.15 to 646.65 K.

    The IAPWS-95 release gives 2774.41 kJ/kg for steam at 450 K:

    >>> round(saturation(450).vapor_enthalpy / 1000, 1)
    2774.4
    """
    liquid = water(temperature)
    pressure = liquid.require("vapor_pressure")
    return Saturation(
        temperature, pressure, liquid.density, **look_up("steam", "Water", temperature)
    )


def solution_vapor_pressure(temperature: float, activity: float) -> float:
    """The vapour pressure of a solution at a temperature [K], which may be below 0 °C [Pa]."""
    if temperature < ZERO_CELSIUS:
        return activity * _vapor_pressure_of_supercooled_water(temperature)
    return activity * water(temperature).require("vapor_pressure")


def ideal_activity(concentration: float, molar_mass: float) -> float:
    """The mole fraction of water, which is its activity by Raoult's law. `molar_mass` is in g/mol.

    >>> round(ideal_activity(0.3, 76.09), 3)
    0.908
    """
    moles_of_water = (1 - concentration) / _WATER_MOLAR_MASS
    return moles_of_water / (moles_of_water + concentration / molar_mass)


def freezing_activity(freezing_point: float) -> float:
    """The activity of water in a solution that freezes at this temperature [K].

    A solution freezes where its vapour pressure equals that of ice. A brine's activity changes
    little as it warms.

    >>> round(freezing_activity(263.15), 3)
    0.907
    """
    return min(
        1.0,
        _vapor_pressure_of_ice(freezing_point)
        / _vapor_pressure_of_supercooled_water(freezing_point),
    )


def _vapor_pressure_of_ice(temperature: float) -> float:
    t = temperature
    return exp(9.550426 - 5723.265 / t + 3.53068 * log(t) - 0.00728332 * t)


def _vapor_pressure_of_supercooled_water(temperature: float) -> float:
    t = temperature
    warm = tanh(0.0415 * (t - 218.8)) * (53.878 - 1331.22 / t - 9.44523 * log(t) + 0.014025 * t)
    return exp(54.842763 - 6763.22 / t - 4.210 * log(t) + 0.000367 * t + warm)
