"""Seeded properties of the reader: units built at random from their parts, against pint."""

import random
from math import isfinite

import pint
from pytest import approx

from pumpbook import InputError
from pumpbook.io.curves.vocabulary import spelled_unit
from pumpbook.units import US
from pumpbook.units import quantities as q
from pumpbook.units.compound import lexicon
from pumpbook.units.reading import read_value

PINT = pint.UnitRegistry()
VOLUMES = {
    "L": ["l", "litre", "liters", "ltr", "dm3"],
    "kL": ["kl", "kilolitres", "m3", "m^3", "m³", "cu m", "cubic metres", "cbm"],
    "hL": ["hl", "hectolitres"],
    "gal": ["gal", "gals", "gallons", "US gal", "U.S. gallons"],
    "imperial_gallon": ["imp gal", "imperial gallons", "UK gallon"],
    "ft**3": ["ft3", "cu. ft.", "cubic feet", "cubic foot"],
    "yd**3": ["cu yd", "cubic yards"],
    "oil_barrel": ["bbl", "barrels"],
}
MASSES = {"kg": ["kg", "kgs", "kilograms"], "lb": ["lb", "lbs.", "pounds"], "t": ["t", "tonnes"]}
TIMES = {
    "s": ["s", "sec", "second"],
    "min": ["min", "mins", "minute", "mn"],
    "hour": ["h", "hr", "hr.", "hour"],
    "day": ["d", "day"],
}
STROKES = ["{}/{}", "{} / {}", "{} per {}", "{} {}-1", "{}·{}⁻¹"]
QUANTITIES = [each for each in vars(q).values() if isinstance(each, q.Quantity)]


def quotients(seed, tops, bottoms, strokes=STROKES, count=500):
    """Spellings of one thing over another, each with its size in SI."""
    dice = random.Random(seed)
    for _ in range(count):
        top, bottom = dice.choice(list(tops)), dice.choice(list(bottoms))
        text = dice.choice(strokes).format(dice.choice(tops[top]), dice.choice(bottoms[bottom]))
        size = (1 * PINT(f"{top}/({bottom})")).to_base_units().magnitude
        yield dice.choice([str.lower, str.upper, str.title])(text), approx(size, rel=1e-9, abs=0)


def test_any_volume_in_any_time_is_the_same_flow_in_a_field_and_in_a_curve_file():
    for text, size in quotients(1, VOLUMES, TIMES):
        assert read_value(f"1 {text}", [q.FLOW]).value == size, text
        assert spelled_unit("flow", text).factor == size, text


def test_any_mass_in_any_volume_is_a_density():
    for text, size in quotients(2, MASSES, VOLUMES, STROKES[:3]):
        assert read_value(f"1 {text}", [q.DENSITY]).value == size, text


def test_a_mass_flow_is_kept_whatever_the_liquid():
    dice = random.Random(3)
    for text, size in quotients(3, MASSES, TIMES):
        density = dice.uniform(500, 2000)
        reading = read_value(f"1 {text}", [q.FLOW], density=lambda known=density: known)
        assert reading.value * density == size, text
        assert "density" in str(reading.remark)


def test_a_pressure_read_as_a_head_reads_back_as_that_pressure():
    dice = random.Random(4)
    for _ in range(200):
        liquid = {"density": lambda known=dice.uniform(500, 2000): known}  # noqa: B008
        text = f"{dice.uniform(0.1, 99):.3f} {dice.choice(['bar', 'psi', 'kPa', 'ksc', 'torr'])}"
        head = read_value(text, [q.HEAD], **liquid).value
        back = read_value(f"{head:.9f} m", [q.PRESSURE_DIFFERENCE], **liquid).value
        assert back == approx(read_value(text, [q.PRESSURE_DIFFERENCE]).value)


def test_what_is_stored_reads_the_same_for_any_reader():
    dice, read = random.Random(5), 0
    names = [*sorted(name for name in lexicon() if len(name) < 4), "wc", "hg", "2", "3", "-1"]
    common = ["/", "/", " per ", " ", "p", "m", "l", "ML", "h", "s", "kg", "ft", "g", "100"]
    for _ in range(1500):
        parts = (dice.choice(dice.choice([names, common])) for _ in range(dice.randint(1, 4)))
        text = "7 " + "".join(parts)
        for quantity in (q.FLOW, q.HEAD, q.GAUGE_PRESSURE, dice.choice(QUANTITIES)):
            try:
                reading = read_value(text, [quantity])
            except InputError as error:
                assert str(error).endswith((".", "?")), text  # noqa: PT017
                continue
            read += 1
            assert isfinite(reading.value), text
            again = read_value(reading.text, [quantity], US)
            assert again.value == approx(reading.value, rel=1e-9, abs=0), text
    assert read > 150
