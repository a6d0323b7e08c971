"""Spellings that could put a value out by a thousand or more."""

import pytest
from pytest import approx

from pumpbook import InputError, calculate
from pumpbook.forms import Form
from pumpbook.io.project.element_kinds import elevation
from pumpbook.units import quantities as q
from pumpbook.units.reading import read_value

GALLON = 3.785411784e-3


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 Mm3", 1e6),
        ("1 Mm³/d", 1e6 / 86400),
        ("2 MMm3/day", 2e6 / 86400),
        ("1 mm3", 1e-9),
        ("1 mJ", 1e-3),
        ("1 MJ", 1e6),
        ("1 mWh", 3.6),
        ("1 mwh", 3.6e9),
        ("1 mNm", 1e-3),
        ("1 kg/ML", 1e-3),
        ("1 G/ML", 1e3),
        ("5k gph", 5000 * GALLON / 3600),
        ("5 K GPD", 5000 * GALLON / 86400),
        ("2k m3", 2000),
        ("3k lb/h", 3000 * 0.45359237 / 3600),
        ("300K", 300),
    ],
)
def test_prefixes(text, value):
    done = calculate("unit-converter", value=text)
    assert (done.results["si_value"], done.warnings) == (approx(value, rel=1e-9, abs=0), ())


@pytest.mark.parametrize("text", ["1 Mm", "1 Mbar", "1 Mt/yr", "500 Ml", "250 ML", "3 km3/d"])
def test_a_doubtful_prefix_is_remarked(text):
    assert "is taken as" in calculate("unit-converter", value=text).warnings[0]


@pytest.mark.parametrize("text", ["1 MM3/D", "1 MCM", "5kgph", "5 kgpd"])
def test_a_unit_with_two_meanings_is_refused(text):
    with pytest.raises(InputError, match=r"Write (Mm3|kg/h) for"):
        calculate("unit-converter", value=text)


def test_a_flow_in_thousands_or_millions_is_stored_as_it_reads():
    for text, value in (("5k gph", 5000 * GALLON / 3600), ("1 Mm3/d", 1e6 / 86400)):
        assert read_value(read_value(text, [q.FLOW]).text, [q.FLOW]).value == approx(value)


@pytest.mark.parametrize(
    ("text", "quantity", "other"),
    [
        ("18.000 l/h", q.FLOW, 18000),
        ("2.750 l/h", q.FLOW, 2750),
        ("1.000 gpm", q.FLOW, 1000),
        ("18.000 kg/h", q.FLOW, 18000),
        ("1.200 m", q.LENGTH, 1200),
        ("1.200 mm", q.DIAMETER, 1200),
        ("1.475 rpm", q.SPEED, 1475),
        ("8.760 h", q.HOURS, 8760),
        ("5.000 L", q.VOLUME, 5000),
        ("10.000 cP", q.DYNAMIC_VISCOSITY, 10000),
    ],
)
def test_a_likely_thousands_point_is_remarked(text, quantity, other):
    assert f"If the point marks thousands, type {other}." in str(
        read_value(text, [quantity]).remark
    )


@pytest.mark.parametrize(
    ("quantity", "texts"),
    [
        (q.DIAMETER, "1.049 in|2.375 in|2.000 in|0.125|52.500 mm|1.200 m"),
        (q.LENGTH, "1.219 m|2.500 ft|102.500 m|1.2 m|1.2000 m|1.200e3 m|0.500 m"),
        (q.HEAD, "12.500 m|3.000 m"),
        (q.FLOW, "1.125 l/h|3.785 l/s|1.200 m3/s|2.500 gpm"),
        (q.GAUGE_PRESSURE, "1.013 bar|2.000 bar|14.696 psi"),
        (q.DYNAMIC_VISCOSITY, "1.000 cP|1.002 cP"),
        (q.DENSITY, "1.000 SG"),
        (q.POWER, "7.500 kW"),
    ],
)
def test_an_ordinary_decimal_is_not(quantity, texts):
    assert [text for text in texts.split("|") if read_value(text, [quantity]).remark] == []


def test_a_surveyed_level_is_not():
    assert not Form([elevation("z", "Level")], {"z": "1.200 m"}).entry("z").parsed.remark
