"""Properties interpolated from the tables in `data`: monotone cubics through their logarithms."""

import json
from functools import cache
from importlib.resources import files
from math import exp, log
from typing import Any

from pumpbook.errors import InputError, Message, check_number
from pumpbook.numerics import MonotoneCubic, spaced
from pumpbook.units import Measure
from pumpbook.units.constants import ZERO_CELSIUS
from pumpbook.units.quantities import TEMPERATURE

# Above this, a number is as likely to be a cold temperature in kelvin.
_WARMEST_MISTAKEN_CELSIUS = 170


def _read(table: str) -> dict[str, Any]:
    columns: dict[str, Any] = json.loads(
        (files("pumpbook.liquids") / "data" / f"{table}.json").read_bytes()
    )
    del columns["made_with"]
    return columns


@cache
def _curves(table: str) -> dict[str, MonotoneCubic]:
    columns = _read(table)
    temperatures = columns.pop("temperature")
    return {
        name: MonotoneCubic.through(temperatures, [log(value) for value in column])
        for name, column in columns.items()
    }


def temperature_range(table: str) -> tuple[float, float]:
    temperatures = next(iter(_curves(table).values())).xs
    return temperatures[0], temperatures[-1]


def check_temperature(name: str, temperature: float, low: float, high: float) -> None:
    if not low - 1e-9 <= temperature <= high + 1e-9:
        problem = Message(
            "{name} is on file from {low} to {high}, not at {temperature}. "
            "Give a temperature in that range.",
            name=name,
            low=Measure(low, TEMPERATURE),
            high=Measure(high, TEMPERATURE),
            temperature=Measure(temperature, TEMPERATURE),
        )
        raise InputError("temperature", problem)


def check_kelvin(temperature: float, low: float, high: float) -> None:
    """Refuse what is not a number, and a temperature that fits the range only as °C."""
    check_number("temperature", temperature, "K")
    kelvin = temperature + ZERO_CELSIUS
    if (
        temperature < min(low - 0.5, _WARMEST_MISTAKEN_CELSIUS)
        and low - 0.5 <= kelvin <= high + 0.5
    ):
        problem = (
            f"{temperature:g} K is below the range on file, which starts at {low:.5g} K. If you "
            f"mean {temperature:g} °C, give {kelvin:.5g} K."
        )
        raise InputError("temperature", problem)


def look_up(table: str, name: str, temperature: float) -> dict[str, float]:
    """Every tabulated property at `temperature`, by the names that Liquid uses."""
    check_temperature(name, temperature, *temperature_range(table))
    return {key: exp(curve(temperature)) for key, curve in _curves(table).items()}


class SolutionTable:
    """A solution's properties: one row for each concentration, from freezing to `warmest`."""

    def __init__(self, columns: dict[str, Any]) -> None:
        self._concentrations = columns.pop("concentration")
        self._coldest = MonotoneCubic.through(self._concentrations, columns.pop("coldest"))
        self._warmest: float = columns.pop("warmest")
        self._rows = {
            name: [
                MonotoneCubic.through(spaced(0, 1, len(row)), list(map(log, row))) for row in rows
            ]
            for name, rows in columns.items()
        }

    def temperature_range(self, concentration: float) -> tuple[float, float]:
        return self._coldest(concentration), self._warmest

    def look_up(self, temperature: float, concentration: float) -> dict[str, float]:
        low, high = self.temperature_range(concentration)
        share = (temperature - low) / (high - low)
        across = {
            name: MonotoneCubic.through(self._concentrations, [row(share) for row in rows])
            for name, rows in self._rows.items()
        }
        return {name: exp(curve(concentration)) for name, curve in across.items()}


@cache
def solution_table(table: str) -> SolutionTable:
    return SolutionTable(_read(table))
