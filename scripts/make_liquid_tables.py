"""Write the liquid property tables from CoolProp.

Run with the dev extra installed: python scripts/make_liquid_tables.py
"""

import json
from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise
from math import ceil, exp, floor, log
from pathlib import Path

import CoolProp
from CoolProp.CoolProp import PropsSI

from pumpbook.liquids.coolprop_liquids import PURE, SOLUTIONS, AqueousSolution
from pumpbook.numerics import MonotoneCubic, spaced

DATA = Path(__file__).resolve().parents[1] / "core" / "pumpbook" / "liquids" / "data"
Properties = dict[str, float]


def saturated(fluid: str, temperature: float) -> Properties:
    def look_up(name: str) -> float:
        return float(PropsSI(name, "T", temperature, "Q", 0, fluid))

    return {
        "density": look_up("D"),
        "viscosity": look_up("V"),
        "vapor_pressure": look_up("P"),
        "specific_heat": look_up("C"),
        "bulk_modulus": look_up("D") * look_up("A") ** 2,
    }


def steam(temperature: float) -> Properties:
    def look_up(name: str, quality: int = 1) -> float:
        return float(PropsSI(name, "T", temperature, "Q", quality, "Water"))

    return {
        "vapor_density": look_up("D"),
        "vapor_enthalpy": look_up("H"),
        "latent_heat": look_up("H") - look_up("H", 0),
        "vapor_entropy": look_up("S"),
    }


def liquid_range(fluid: str) -> tuple[float, float]:
    """Clear of the critical point, and of the far cold, where viscosity fits run out of data."""
    critical = PropsSI("Tcrit", fluid)
    low = max(PropsSI("Tmin", fluid), 0.35 * critical)
    return ceil(low * 100) / 100, floor(0.99 * critical * 100) / 100


def solution(coolprop: str, temperature: float, concentration: float) -> Properties:
    fluid = f"INCOMP::{coolprop}[{concentration}]"
    found = {
        name: float(PropsSI(key, "T", temperature, "P", 1e6, fluid))
        for name, key in (("density", "D"), ("viscosity", "V"), ("specific_heat", "C"))
    }
    if coolprop == "MITSW":
        # CoolProp has no vapour pressure at the very end of the range.
        found["vapor_pressure"] = PropsSI("P", "T", max(temperature, 273.151), "Q", 0, fluid)
    return found


def coldest(coolprop: str, concentration: float) -> float:
    fluid = f"INCOMP::{coolprop}[{concentration}]"
    lowest = float(PropsSI("Tmin", fluid))
    if coolprop == "MITSW":
        return lowest
    return max(lowest, ceil(PropsSI("T_freeze", "T", 290, "P", 1e6, fluid) * 1000) / 1000)


def tabulate_solution(liquid: AqueousSolution) -> dict[str, object]:
    concentrations = [round(x, 6) for x in spaced(0, liquid.strongest, 25)]
    lows = [coldest(liquid.coolprop, x) for x in concentrations]
    warmest = PropsSI("Tmax", f"INCOMP::{liquid.coolprop}[0]")
    grid = [
        [solution(liquid.coolprop, t, x) for t in spaced(low, warmest, 17)]
        for x, low in zip(concentrations, lows, strict=True)
    ]
    columns = {
        name: [[float(f"{cell[name]:.5g}") for cell in row] for row in grid] for name in grid[0][0]
    }
    return {"concentration": concentrations, "coldest": lows, "warmest": warmest, **columns}


def tabulate(
    properties: Callable[[float], Properties], low: float, high: float, tolerance: float
) -> dict[str, list[float]]:
    """Halve each interval until interpolating the logarithms is within `tolerance` across it."""
    nodes = [round(low + (high - low) * i / 8, 4) for i in range(9)]
    while True:
        rows = [properties(node) for node in nodes]
        columns = {name: [float(f"{row[name]:.7g}") for row in rows] for name in rows[0]}
        curves = {
            name: MonotoneCubic.through(nodes, [log(value) for value in column])
            for name, column in columns.items()
        }
        halves = [
            round((a + b) / 2, 4)
            for a, b in pairwise(nodes)
            if b - a > 1e-3
            and any(
                abs(exp(curves[name](t)) / value - 1) > tolerance
                for t in (a + (b - a) * share for share in (0.25, 0.5, 0.75))
                for name, value in properties(t).items()
            )
        ]
        if not halves:
            return {"temperature": nodes, **columns}
        nodes = sorted(nodes + halves)


def write(name: str, columns: Mapping[str, object]) -> None:
    table = {"made_with": f"CoolProp {CoolProp.__version__}", **columns}
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in table.items())
    (DATA / f"{name}.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


def main() -> None:
    write("water", tabulate(lambda t: saturated("Water", t), 273.15, 646.65, 3e-5))
    write("steam", tabulate(steam, 273.15, 646.65, 2e-5))
    for pure in PURE:
        properties = partial(saturated, pure.coolprop)
        write(pure.id, tabulate(properties, *liquid_range(pure.coolprop), 1e-3))
    for liquid in SOLUTIONS:
        write(liquid.id, tabulate_solution(liquid))


if __name__ == "__main__":
    main()
