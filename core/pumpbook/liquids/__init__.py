"""Liquids and their properties, in SI."""

from pumpbook.liquids.library import find_liquid, list_liquids
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.water_and_steam import water

__all__ = ["Liquid", "find_liquid", "list_liquids", "water"]
