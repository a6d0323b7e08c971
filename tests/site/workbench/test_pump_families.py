"""A pump's other impellers and speeds, as a reader imports, edits and chooses them."""

import re
from dataclasses import replace

import pytest
from pytest import approx

from pumpbook.io import read_curves
from pumpbook.io.curves.model import Amount, CurveDetails
from pumpbook.io.project import storage
from pumpbook.units import quantities as q
from pumpbook_site.pages.workbench.curve_use import family_among, use_curve
from support.families import FLOWS, family_pump, head, needing, points
from support.pages import Reader
from support.projects import quadratic_system


def opened(document):
    return Reader("workbench", f"project={storage.pack(document)}&units=si")


def pump_of(reader):
    return reader.session.page.project.document["pumps"][0]


def table(mm):
    return "Flow (m3/h)\tHead (m)\n" + "\n".join(f"{x}\t{head(mm, x)}" for x in FLOWS[:4])


def curve(mm, name="Z-40", variant="", label=None):
    size = Amount(label or mm, q.DIAMETER.dimension["mm"])
    facts = CurveDetails(name=name, variant=variant, diameter=size)
    return replace(read_curves(table(mm).encode()).curves[0], facts=facts)


@pytest.mark.parametrize(
    ("first", "second", "is_one_pump"),
    [
        (("Z-40", "250 mm"), ("Z-40", "200 mm"), True),
        (("Z-40 Ø250", ""), ("Z-40 Ø200", ""), True),
        (("NB 65-260/250", ""), ("NB 65-260/200", ""), True),
        (("", "Curve 1"), ("", "Curve 2"), True),
        (("Z-40", "250 mm"), ("Z-50", "200 mm"), False),
        (("NB 65-250", ""), ("NB 65-200", ""), False),
        (("Z-40", "3 stages, 250 mm"), ("Z-40", "2 stages, 200 mm"), False),
    ],
)
def test_only_the_same_pump_s_curves_are_its_family(first, second, is_one_pump):
    curves = [curve(250, *first), curve(200, *second)]
    assert family_among(curves, curves[0]) == curves[1:] * is_one_pump


def test_a_table_of_speeds_is_one_family():
    curves = read_curves(b"Q (m3/h);H (m) 2,900 rpm;H (m) 2,300 rpm\n0;50;32\n100;36;18").curves
    assert family_among(curves, curves[1]) == [curves[0]]


def test_curves_that_their_names_do_not_tell_apart_are_no_family():
    curves = [curve(250), curve(200), curve(190, label=200)]
    assert family_among(curves, curves[0]) == []


def test_the_pump_runs_on_the_chosen_curve_and_a_new_curve_drops_the_old_family():
    reader = opened(needing(200, family_pump(trim="90 %")))
    others = [curve(250), curve(175, label=270)]
    use_curve(reader.session.page, "pumps.1", curve(200, variant="200 mm"), others)
    assert reader.send(type="redraw").results["flow"] == approx(90 / 3600, rel=1e-5)
    assert pump_of(reader)["name"] == "Z-40"
    assert [each["diameter"] for each in pump_of(reader)["family"]] == ["250 mm"]
    assert "is left out. The curve for 270 mm gives no more head" in reader.text
    reader.press("tool", "curve:pumps.1").type("text", table(220)).press("use")
    assert "family" not in pump_of(reader)


def test_a_curve_is_added_edited_and_removed_in_the_form():
    reader = opened(needing(200, family_pump(others=(), trim="200 mm")))
    by_the_rules = reader.results["flow"]
    reader.press("add", "pumps.1.family").press("tool", "curve:pumps.1.family.1")
    reader.type("text", table(200)).press("use")
    assert "Give the impeller or the speed" in reader.text
    assert reader.type("pumps.1.family.1.diameter", "200").results["flow"] == approx(90 / 3600)
    assert 'name="pumps.1.family.1.points.3.head"' in reader.html
    assert reader.type("pumps.1.family.1.points.3.head", "22.6").results["flow"] > 90.2 / 3600
    assert reader.press("remove", "pumps.1.family.1").results["flow"] == by_the_rules


def test_the_library_gives_a_diameter_and_use_applies_it():
    reader = opened(needing(240, family_pump(200, (250,)), flow=96)).press("keep-pump", "pumps.1")
    reader.press("tool", "library")
    assert "Impeller 240 mm (interpolated between the maker's 200 mm and 250 mm)" in reader.text
    key = re.search(r'data-action="delete" data-value="([^"]+)"', reader.html)[1]
    assert reader.press("use", key).results["flow"] == approx(96 / 3600)
    assert pump_of(reader)["trim"] == "240 mm"
    assert "Z-40 has an impeller of 240 mm" in reader.press("tool", "report").text
    calculator = Reader("impeller-trim", "units=si", reader.store).press("pick-pump", key)
    assert "This is its main curve, for 200 mm. Its other curves are not used" in calculator.text


def test_the_library_tries_each_of_the_maker_s_speeds():
    pump = family_pump(family=[{"speed": "1450 rpm", "points": points(250, speed=0.5)}])
    reader = opened(quadratic_system(7, 0.001, pump, flow=48)).press("keep-pump", "pumps.1")
    assert "speed 1450 rpm" in reader.press("tool", "library").text
    key = re.search(r'data-action="delete" data-value="([^"]+)"', reader.html)[1]
    assert reader.press("use", key).results["flow"] == approx(48 / 3600, rel=1e-3)
    assert pump_of(reader)["speed"] == "1450 rpm"
