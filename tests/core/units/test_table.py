"""The unit table against pint."""

import re

import pint
import pytest
from pytest import approx

from pumpbook.units import quantities, table
from pumpbook.units.quantities import OVERRIDES, Quantity

PINT = pint.UnitRegistry()
SPELLINGS = {
    "gpm": "gal/min",
    "gph": "gal/hour",
    "gpd": "gal/day",
    "MGD": "1e6 gal/day",
    "imp gpm": "imperial_gallon/min",
    "imp gal": "imperial_gallon",
    "acre": "43560 ft**2",
    "acre·ft": "43560 ft**3",
    "yr": "common_year",
    "metric hp": "metric_horsepower",
    "°": "degree",
    "%": "0.01",
    "": "1",
    "rpm": "revolution/min",
}
WORDS = {
    "bbl": "oil_barrel",
    "short ton": "short_ton",
    "Btu": "Btu_it",
    "H₂O": "H2O",
    "·": "*",
    "²": "**2",
    "³": "**3",
}
DIFFERENCES = {"°F": "delta_degF", "°C": "delta_degC"}


def by_pint(symbol):
    text = SPELLINGS.get(symbol, re.sub(r"/(\d+ \w+)", r"/(\1)", symbol))
    for ours, theirs in (WORDS | DIFFERENCES).items():
        text = text.replace(ours, theirs)
    text = text.replace("mmH2O", "0.1 cmH2O").replace("ftH2O", "12 inH2O")
    return (
        (PINT("100 cmH2O" if symbol == "mH₂O" else text) * PINT.Quantity(1))
        .to_base_units()
        .magnitude
    )


@pytest.mark.parametrize(
    "dimension",
    [each for each in table.DIMENSIONS if each not in (table.TEMPERATURE, table.SPECIFIC_SPEED)],
    ids=lambda each: each.name,
)
def test_factors(dimension):
    for unit in dimension.units:
        if unit.symbol != "SG":
            assert unit.factor == approx(by_pint(unit.symbol), rel=1e-9), unit.symbol


@pytest.mark.parametrize(("ours", "theirs"), [("°C", "degC"), ("°F", "degF"), ("°R", "degR")])
def test_temperatures(ours, theirs):
    kelvin = PINT.Quantity(150, theirs).to("K").magnitude
    assert table.TEMPERATURE[ours].to_si(150) == approx(kelvin)


def test_hi16_specific_speed_scales():
    scales = table.SPECIFIC_SPEED
    assert scales["metric"].factor / scales["US"].factor == approx(51.645, rel=1e-5)
    assert 1 / scales["US"].factor == approx(2733, rel=1e-4)


def test_no_spelling_stands_for_two_units():
    for dimension in table.DIMENSIONS:
        for unit in dimension.units:
            for name in (unit.symbol, *filter(None, unit.aliases.split("|"))):
                assert dimension[name] is unit


def test_every_override_suits_its_family():
    for quantity in vars(quantities).values():
        if isinstance(quantity, Quantity):
            for symbol in (quantity.si, quantity.us, *OVERRIDES.get(quantity.family, ())):
                assert quantity.dimension[symbol].symbol == symbol
