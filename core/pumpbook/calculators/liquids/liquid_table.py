"""Every liquid on file, side by side."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.liquids import liquid_properties
from pumpbook.errors import Message, Text
from pumpbook.forms import Number, Values
from pumpbook.forms.liquid import PROPERTIES
from pumpbook.liquids.library import LIBRARY
from pumpbook.report import Column, Table
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS

_SHOWN = ("viscosity", "density", "vapor_pressure", "specific_heat", "bulk_modulus")


def _calculate(values: Values) -> Outcome:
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
        "beside it. "
        "Concentrations are by mass. A blank has no source."
    )
    return Outcome({}, tables=[Table("Liquids", columns, tuple(rows), note)])


CALCULATOR = Calculator(
    id="liquid-table",
    title="Table of liquids",
    topic="liquids",
    summary="Every liquid on file, side by side at one temperature.",
    explanation=(
        "For another concentration, or for one liquid across its whole range, open Liquid "
        "properties."
    ),
    valid_range="Pure liquids are at their own vapour pressure. Oils and foods are single samples.",
    sources=liquid_properties.CALCULATOR.sources,
    inputs=(Number("temperature", "Temperature", q.TEMPERATURE, above=0, example="20 °C"),),
    outputs=(),
    function=_calculate,
)
