"""The vapour pressure of glycols and brines, against independent tools."""

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from pumpbook import calculate
from pumpbook.liquids.coolprop_liquids import SOLUTIONS
from pumpbook.liquids.library import LIBRARY
from pumpbook.liquids.water_and_steam import solution_vapor_pressure
from pumpbook.numerics import spaced


def of_water(temperature):
    return PropsSI("P", "T", temperature, "Q", 0, "Water")


def test_hot_glycol_boils_a_tenth_below_water():
    # 700 g of water and 300 g of glycol are 38.86 and 3.94 mol. Water boils at 70.18 kPa.
    found = calculate(
        "liquid-properties", liquid="propylene-glycol", concentration="30 %", temperature="90 °C"
    )
    assert found.results["vapor_pressure"] == approx(70_180 * 38.86 / 42.80, rel=0.001)


# From aquasol 1.8.2, at 25 °C.
@pytest.mark.parametrize(
    ("name", "share", "activity", "tolerance"),
    [
        ("sodium-chloride", 0.1, 0.9354, 0.005),
        ("sodium-chloride", 0.23, 0.8012, 0.025),
        ("calcium-chloride", 0.1, 0.9393, 0.01),
        ("calcium-chloride", 0.2, 0.8266, 0.015),
        ("calcium-chloride", 0.3, 0.6453, 0.02),
        ("glycerol", 0.3, 0.9117, 0.015),
        ("glycerol", 0.6, 0.7382, 0.05),
    ],
)
def test_activity_agrees_with_fits_to_measurements(name, share, activity, tolerance):
    found = LIBRARY[name].at(298.15, share).vapor_pressure
    assert found == approx(activity * of_water(298.15), rel=tolerance)


# From modified UNIFAC (Dortmund) in thermo, with the glycol's own vapour.
@pytest.mark.parametrize(
    ("kelvin", "share", "pressure", "tolerance"),
    [(293.15, 0.3, 2068, 0.01), (293.15, 0.6, 1573, 0.04), (363.15, 0.5, 54_364, 0.01)],
)
def test_ethylene_glycol_agrees_with_an_activity_model(kelvin, share, pressure, tolerance):
    found = LIBRARY["ethylene-glycol"].at(kelvin, share).vapor_pressure
    assert found == approx(pressure, rel=tolerance)


@pytest.mark.parametrize("kelvin", [253.15, 273.1499, 273.16])
def test_supercooled_water_continues_the_steam_table(kelvin):
    assert solution_vapor_pressure(kelvin, 1) == approx(of_water(kelvin), rel=0.002)


@pytest.mark.parametrize("name", [each.id for each in SOLUTIONS if not each.volatile] + ["sucrose"])
def test_it_falls_with_concentration_and_rises_with_temperature(name):
    listing = LIBRARY[name]
    stronger = [listing.at(300, c).vapor_pressure for c in spaced(0, listing.strongest, 9)]
    assert stronger == sorted(stronger, reverse=True)
    assert stronger[0] == approx(of_water(300), rel=0.005)
    warmer = [
        listing.at(t, listing.strongest).vapor_pressure
        for t in spaced(*listing.temperature_range(listing.strongest), 30)
    ]
    assert warmer == sorted(warmer)


@pytest.mark.parametrize("name", [each.id for each in SOLUTIONS if each.volatile])
def test_a_volatile_solute_has_none_on_file(name):
    assert LIBRARY[name].at().vapor_pressure is None
