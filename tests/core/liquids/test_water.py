"""Water and steam against IAPWS, as CoolProp computes it and as the books print it."""

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from pumpbook import InputError
from pumpbook.liquids.water_and_steam import saturation, water, water_boiling_point
from pumpbook.numerics import spaced
from support.values import si

WHOLE_RANGE = spaced(273.15, 646.65, 311) + spaced(640, 646.6, 29)
BTU_PER_POUND_MOLE = 1054.35 / 0.45359237 / 18.015268


def iapws(name, temperature, quality=0):
    return PropsSI(name, "T", temperature, "Q", quality, "Water")


@pytest.mark.parametrize(
    ("name", "key", "tolerance"),
    [
        ("density", "D", 1e-3),
        ("vapor_pressure", "P", 1e-3),
        ("specific_heat", "C", 1e-3),
        ("viscosity", "V", 5e-3),
    ],
)
def test_water_follows_iapws_over_its_whole_range(name, key, tolerance):
    found = [water(t).require(name) for t in WHOLE_RANGE]
    assert found == approx([iapws(key, t) for t in WHOLE_RANGE], rel=tolerance)


def test_bulk_modulus_gives_the_iapws_speed_of_sound():
    found = [(water(t).bulk_modulus / water(t).density) ** 0.5 for t in WHOLE_RANGE]
    assert found == approx([iapws("A", t) for t in WHOLE_RANGE], rel=5e-4)


def test_steam_follows_iapws_over_its_whole_range():
    for t in WHOLE_RANGE[::3]:
        state = saturation(t)
        assert state.vapor_density == approx(iapws("D", t, 1), rel=1e-3)
        assert state.vapor_energy == approx(iapws("U", t, 1), rel=1e-3)
        assert state.liquid_enthalpy == approx(iapws("H", t), abs=100)
        assert state.liquid_entropy == approx(iapws("S", t), abs=0.5)


@pytest.mark.parametrize(
    ("fahrenheit", "volume", "psia"),
    [
        (32, 0.01602, 0.0887),
        (50, 0.01603, 0.178),
        (60, 0.01604, 0.256),
        (100, 0.01613, 0.951),
        (140, 0.01629, 2.89),
        (212, 0.01672, 14.71),
        (300, 0.01745, 67.0),
        (560, 0.0221, 1133),
        (700, 0.0369, 3093),
    ],
)
def test_data_book_water_table_with_its_vapor_pressures_uncut(fahrenheit, volume, psia):
    liquid = water(si(f"{fahrenheit} °F"))
    assert 1 / liquid.density == approx(si(f"{volume} ft³/lb"), rel=0.007)
    assert liquid.vapor_pressure == approx(si(f"{psia} psi"), rel=0.002)


@pytest.mark.parametrize(
    ("fahrenheit", "psia", "liquid_enthalpy", "vapor_volume", "vapor_enthalpy"),
    [
        (72, 0.38914, 722.75, 812.69, 19697),
        (132, 2.3488, 1802.9, 149.36, 20159),
        (652, 2238.8, 12613, 0.15821, 20136),
    ],
)
def test_data_book_saturation_table(
    fahrenheit, psia, liquid_enthalpy, vapor_volume, vapor_enthalpy
):
    state = saturation(si(f"{fahrenheit + 0.018} °F"))
    assert state.pressure == approx(si(f"{psia} psi"), rel=2e-4)
    assert 1 / state.vapor_density == approx(si(f"{vapor_volume} ft³/lb"), rel=2e-4)
    assert state.liquid_enthalpy == approx(liquid_enthalpy * BTU_PER_POUND_MOLE, rel=1e-3)
    assert state.vapor_enthalpy == approx(vapor_enthalpy * BTU_PER_POUND_MOLE, rel=2e-4)


@pytest.mark.parametrize(("celsius", "kpa"), [(10, 1.23), (40, 7.38), (70, 31.2), (100, 101.4)])
def test_conveyors_vapor_pressure_table(celsius, kpa):
    assert water(273.15 + celsius).vapor_pressure == approx(1000 * kpa, rel=0.003)


def test_water_at_150_f_is_not_given_the_viscosity_of_cold_water():
    assert water(si("150 °F")).kinematic_viscosity == approx(0.438e-6, rel=0.002)


def test_boiling_point_inverts_vapor_pressure():
    assert water_boiling_point(1e6) == approx(PropsSI("T", "P", 1e6, "Q", 0, "Water"), abs=0.005)


@pytest.mark.parametrize("temperature", [273.0, 647.2])
def test_ice_and_supercritical_water_are_refused(temperature):
    with pytest.raises(InputError, match=r"on file from 0 °C to 373\.5 °C"):
        water(temperature)
