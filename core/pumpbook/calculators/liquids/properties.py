"""The properties of the liquids on file, one at a time and side by side."""

from math import ceil, floor

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import Message, Text
from pumpbook.forms import Choice, Number, Values
from pumpbook.forms.liquid import (
    CONCENTRATION,
    LIQUID_HINTS,
    LIQUID_OPTIONS,
    LIQUID_REMEDY,
    PROPERTIES,
    TEMPERATURE,
)
from pumpbook.forms.liquid_names import liquid_meant
from pumpbook.liquids.library import ALL_PROPERTIES, LIBRARY, PURE_SOURCE, SOLUTION_SOURCE
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.water_and_steam import BRINE_SOURCE, RAOULT_SOURCE, WATER_SOURCE
from pumpbook.report import Column, Output, Table, Working
from pumpbook.report.liquids import explain_liquid, property_charts
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY, STANDARD_ATMOSPHERE, ZERO_CELSIUS

_PROPERTY_COLUMNS = tuple(Column(f.label, f.quantity) for f in PROPERTIES.values())


def _liquid_properties(values: Values) -> Outcome:
    listing, temperature = LIBRARY[values["liquid"]], values["temperature"]
    concentration = values["concentration"] or 0.0

    def liquid_at(t: float) -> Liquid:
        return listing.at(t, concentration)

    liquid = liquid_at(temperature)
    low, high = listing.temperature_range(concentration)
    results: dict[str, float | Text | None] = {
        "dynamic_viscosity" if name == "viscosity" else name: liquid.known(name)
        for name in ALL_PROPERTIES
    }
    work = Working(rho_60=(REFERENCE_DENSITY, q.DENSITY))
    explain_liquid(work, liquid, values, *listing.has)
    if "density" in listing.has:
        results["specific_gravity"] = liquid.specific_gravity
        work.step("Specific gravity", "SG = rho / rho_60", liquid.specific_gravity)
        if "viscosity" in listing.has:
            nu = results["kinematic_viscosity"] = liquid.kinematic_viscosity
            work.step("Kinematic viscosity", "nu = mu / rho", nu, q.KINEMATIC_VISCOSITY)
    missing = [f.label.lower() for name, f in PROPERTIES.items() if name not in listing.has]
    results |= {
        "lowest_temperature": low,
        "highest_temperature": high,
        "not_on_file": ", ".join(missing).capitalize() or None,
    }

    warnings: list[Text] = (
        [listing.caution] if listing.caution and "viscosity" in listing.has else []
    )
    if liquid.vapor_pressure and liquid.vapor_pressure > STANDARD_ATMOSPHERE:
        boiling = Message(
            "This boils in an open tank at sea level. Keep it above {pressure}.",
            pressure=Measure(liquid.vapor_pressure, q.ABSOLUTE_PRESSURE),
        )
        warnings.append(boiling)
    if low == high:
        return Outcome(results, work.steps, warnings)
    temperatures = sorted(
        {temperature, *(t for t in _round_temperatures(low, high) if abs(t - temperature) > 1e-6)}
    )
    shown = [i for i, name in enumerate(ALL_PROPERTIES) if name in listing.has]
    table = Table(
        liquid.name,
        (Column("Temperature", q.TEMPERATURE), *(_PROPERTY_COLUMNS[i] for i in shown)),
        tuple(
            (t, *(state.known(ALL_PROPERTIES[i]) for i in shown))
            for t, state in zip(temperatures, map(liquid_at, temperatures), strict=True)
        ),
        marked=(temperatures.index(temperature),),
    )
    span = max(low, temperature - 60), min(high, temperature + 60)
    return Outcome(
        results, work.steps, warnings, property_charts(liquid_at, temperature, *span), [table]
    )


def _round_temperatures(low: float, high: float) -> list[float]:
    """Up to about twenty temperatures in the range, at round degrees Celsius."""
    step = next(step for step in (0.2, 1, 2, 5, 10, 20, 50) if (high - low) / step <= 22)
    first, last = (round((t - ZERO_CELSIUS) / step, 9) for t in (low, high))
    return [ZERO_CELSIUS + step * i for i in range(ceil(first), floor(last) + 1)]


LIQUID_PROPERTIES = Calculator(
    id="liquid-properties",
    title="Liquid properties",
    topic="liquids",
    summary="Density, viscosity and vapour pressure of glycols, brines, oils, foods and more.",
    explanation=(
        "Density turns head into pressure and power. Viscosity sets friction. Vapour pressure "
        "decides whether a pump cavitates.\n\n"
        "Every calculator can pick from these liquids. Where a property has no source it is "
        "left out here, and a calculator that needs it asks for it."
    ),
    valid_range=(
        "The range of each liquid is shown with its results. Pure liquids are at their own "
        "vapour pressure. Solutions other than sea water and sugar begin at their freezing "
        "point. Oils and foods are single samples, and real ones vary."
    ),
    sources=(
        WATER_SOURCE,
        PURE_SOURCE,
        SOLUTION_SOURCE,
        RAOULT_SOURCE,
        BRINE_SOURCE,
        sources.CONVEYORS,
    ),
    inputs=(
        Choice(
            "liquid",
            "Liquid",
            tuple(option for option in LIQUID_OPTIONS if option.id in LIBRARY),
            example="propylene-glycol",
            interpret=liquid_meant,
            remedy=LIQUID_REMEDY,
            hints=dict.fromkeys(
                LIQUID_HINTS, "It varies by grade. See the oil-viscosity calculator."
            ),
        ),
        TEMPERATURE,
        CONCENTRATION,
    ),
    outputs=(
        Output("density", "Density", q.DENSITY, primary=True),
        Output("dynamic_viscosity", "Dynamic viscosity", q.DYNAMIC_VISCOSITY, primary=True),
        Output("vapor_pressure", "Vapour pressure", q.ABSOLUTE_PRESSURE, primary=True),
        Output("kinematic_viscosity", "Kinematic viscosity", q.KINEMATIC_VISCOSITY),
        Output("specific_gravity", "Specific gravity", q.NUMBER),
        Output("specific_heat", "Specific heat", q.SPECIFIC_HEAT),
        Output("bulk_modulus", "Bulk modulus", q.MODULUS),
        Output("lowest_temperature", "On file from", q.TEMPERATURE),
        Output("highest_temperature", "On file up to", q.TEMPERATURE),
        Output("not_on_file", "Not on file"),
    ),
    function=_liquid_properties,
)

_SHOWN = ("viscosity", "density", "vapor_pressure", "specific_heat", "bulk_modulus")


def _liquid_table(values: Values) -> Outcome:
    wanted, rows = values["temperature"], []
    for listing in LIBRARY.values():
        low, high = listing.temperature_range(listing.usual_concentration)
        liquid = listing.at(wanted if low <= wanted <= high else None)
        name: Text = liquid.name
        if not low <= wanted <= high:
            usual = Measure(ZERO_CELSIUS + listing.usual_celsius, q.TEMPERATURE)
            name = Message("{name}, at {usual}", name=name, usual=usual)
        rows.append((name, *map(liquid.known, _SHOWN), liquid.temperature, listing.group))
    columns = (
        Column("Liquid"),
        *(Column(PROPERTIES[name].label, PROPERTIES[name].quantity) for name in _SHOWN),
        Column("Temperature", q.TEMPERATURE, figures=3),
        Column("Group"),
    )
    note = (
        "A liquid that is not on file at your temperature is shown at its usual one, named "
        "beside it. Concentrations are by mass. A blank has no source."
    )
    return Outcome({}, tables=[Table("Liquids", columns, tuple(rows), note)])


LIQUID_TABLE = Calculator(
    id="liquid-table",
    title="Table of liquids",
    topic="liquids",
    summary="Every liquid on file, side by side at one temperature.",
    explanation=(
        "For another concentration, or for one liquid across its whole range, open Liquid "
        "properties."
    ),
    valid_range="Pure liquids are at their own vapour pressure. Oils and foods are single samples.",
    sources=LIQUID_PROPERTIES.sources,
    inputs=(Number("temperature", "Temperature", q.TEMPERATURE, above=0, example="20 °C"),),
    outputs=(),
    function=_liquid_table,
)
