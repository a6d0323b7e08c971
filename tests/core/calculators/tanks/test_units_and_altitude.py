import pytest
from pytest import approx

from pumpbook import InputError, calculate
from pumpbook.units.table import DIMENSIONS
from support.values import si


def convert(value, to=""):
    return calculate("unit-converter", value=value, to=to)


# The factors of NIST Special Publication 811.
@pytest.mark.parametrize(
    ("value", "to", "number"),
    [
        ("1 gpm", "L/s", 0.06309020),
        ("1 psi", "kPa", 6.894757),
        ("1 hp", "W", 745.6999),
        ("1 imp gal", "L", 4.54609),
        ("5 ft 6 in", "mm", 1676.4),
        ("-40 F", "C", -40),
        ("100 °C", "K", 373.15),
        ("5 ML", "m3", 5000),
        ("500 ml/d", "L/h", 0.5 / 24),
        ("5 mPa", "Pa", 0.005),
        ("5 MPa", "mPa", 5e9),
        ("60 l/m", "litres per second", 1),
        ("1 torr", "Pa", 133.3224),
        ("1 ksc", "m of water", 10),
        ("1 BTUH", "W", 0.2930711),
        ("SG 2", "kg/m3", 2 * 999.017),
        ("1 lbs. per hour", "kg/s", 1.259979e-4),
    ],
)
def test_conversions(value, to, number):
    assert float(convert(value, to).solution.outcome.results["converted"].split()[0]) == approx(
        number, rel=1e-6
    )


@pytest.mark.parametrize(
    ("value", "unit"),
    [
        ("1 gpm", "m³/h"),
        ("1 m3/d", "gpm"),
        ("1 L/min", "gpm"),
        ("1 atm", "psi"),
        ("1 cSt", " m²/s"),
    ],
)
def test_with_no_unit_asked_for_the_other_system_is_taken(value, unit):
    assert convert(value).solution.outcome.results["converted"].endswith(unit)


def test_every_unit_can_be_typed():
    for kind in DIMENSIONS:
        if all(unit.symbol for unit in kind.units) and "difference" not in kind.name:
            for unit in kind.units:
                assert convert(f"2 {unit.symbol}").results["si_value"] == approx(unit.to_si(2))


def test_a_viscometer_reading_is_converted():
    assert convert("100 SSU", "cSt").results["si_value"] == approx(20.5e-6, rel=0.01)


def test_a_temperature_is_also_given_as_a_difference():
    assert (approx(18), "°F") in convert("10 °C").solution.outcome.tables[1].rows


@pytest.mark.parametrize(
    ("value", "to", "problem"),
    [
        ("500", "", "value: Give the number with its unit"),
        ("5 furlongs", "", 'value: "furlongs" is not a known unit'),
        ("20 psig", "", "value: .* no mark for gauge"),
        ("5 galons", "", "value: .* Did you mean gal"),
        ("5 t/h", "gpm", "to: .* needs the liquid's density"),
        ("-300 C", "", "value: .* below absolute zero"),
        ("1e300 m", "", "value: .* too large"),
        ("10 psi", "ft", "to: .* not a unit of pressure"),
    ],
)
def test_what_cannot_be_converted_is_refused(value, to, problem):
    with pytest.raises(InputError, match=problem):
        convert(value, to)


def test_altitude_matches_table_28_of_liquid_conveyors():
    printed = {0: 101.3, 100: 100.1, 200: 98.9, 300: 97.7, 400: 96.6, 600: 94.3, 800: 92.0}
    printed |= {1000: 89.8, 2000: 79.5, 3000: 70.1}
    ours = {
        row[0]: row[1] / 1000
        for row in calculate("altitude-pressure").solution.outcome.tables[0].rows
    }
    assert {height: ours[height] for height in printed} == approx(printed, abs=0.1)


def test_th08_site_pressure():
    pressure = calculate("altitude-pressure", altitude="2800 ft").results["pressure"]
    assert pressure == approx(si("13.269 psi"), rel=1e-4)


def test_water_boils_at_100_degrees_at_sea_level():
    boiling = calculate("altitude-pressure", altitude=0).results["boiling_point"]
    assert boiling == approx(373.124, abs=0.01)
