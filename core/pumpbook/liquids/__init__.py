"""Liquids and their properties, and the air pressure at a site.

Every value is one float in coherent SI: K, Pa, kg/m³, and Pa·s for viscosity. A `Liquid` holds
the properties at one temperature. Take one from the library, or build it from a data sheet:

>>> round(water(293.15).density, 1)
998.2
>>> find_liquid("ethylene-glycol", 263.15, concentration=0.4).name
'Ethylene glycol in water, 40%'
>>> oil = Liquid(density=870, viscosity=0.04)

`list_liquids` gives the ids of the library. `PowerLaw` and `Bingham` describe non-Newtonian
liquids. Input that cannot be used raises `pumpbook.InputError`.
"""

from pumpbook.liquids.atmosphere import atmospheric_pressure
from pumpbook.liquids.library import find_liquid, list_liquids
from pumpbook.liquids.liquid import Bingham, Liquid, PowerLaw
from pumpbook.liquids.oil import blend_viscosity, oil_viscosity
from pumpbook.liquids.water_and_steam import water, water_boiling_point

__all__ = [
    "Bingham",
    "Liquid",
    "PowerLaw",
    "atmospheric_pressure",
    "blend_viscosity",
    "find_liquid",
    "list_liquids",
    "oil_viscosity",
    "water",
    "water_boiling_point",
]
