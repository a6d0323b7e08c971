"""Viscometer scales, oil viscosity with temperature, and blends."""

from math import exp, log

import pytest
from pytest import approx

from pumpbook import InputError, calculate
from pumpbook.liquids.viscometers import VISCOMETERS


def scales(**typed):
    return calculate("viscosity-scales", **typed).results


def from_saybolt(seconds):
    return scales(scale="SSU", reading=seconds)


def assert_working_holds(calculation):
    assert all(
        step.holds_in("si") for step in calculation.solution.outcome.steps if step.expression
    )


@pytest.mark.parametrize(
    ("seconds", "centistokes"),
    [(40, 4.3), (60, 10.3), (100, 20.6), (300, 65), (1000, 220), (20_000, 4400), (36_000, 7920)],
)
def test_books_saybolt_tables_within_three_percent(seconds, centistokes):
    assert from_saybolt(seconds)["kinematic_viscosity"] == approx(centistokes * 1e-6, rel=0.03)


@pytest.mark.parametrize(("seconds", "centistokes"), [(42.4, 5), (97.8, 20)])
def test_published_points_of_astm_d2161(seconds, centistokes):
    assert from_saybolt(seconds)["kinematic_viscosity"] == approx(centistokes * 1e-6, rel=0.004)


@pytest.mark.parametrize(("centistokes", "seconds"), [(54, 28), (110, 51.6), (220, 100.7)])
def test_data_book_furol_column(centistokes, seconds):
    furol = scales(viscosity=f"{centistokes} cSt")["saybolt_furol"]
    assert furol == approx(seconds, rel=0.04)


@pytest.mark.parametrize(
    ("seconds", "redwood"), [(50, 44.3), (700, 592), (1000, 846), (9000, 7620)]
)
def test_redwood_column_without_its_misprinted_896(seconds, redwood):
    assert from_saybolt(seconds)["redwood"] == approx(redwood, rel=0.002)


def test_thick_engler_agrees_with_the_data_books_factor():
    assert from_saybolt(20_000)["engler"] == approx(20_000 / 34.5, rel=0.025)


def test_saybolt_at_210_f_reads_higher():
    hot = scales(viscosity="20 cSt", saybolt_temperature="210 °F")["saybolt_universal"]
    assert hot == approx(97.8 * (1 + 0.000061 * 110), rel=5e-4)


@pytest.mark.parametrize("name", VISCOMETERS)
def test_every_scale_reads_back(name):
    reading = scales(viscosity="500 cSt")[name]
    assert scales(scale=name, reading=reading)["kinematic_viscosity"] == approx(500e-6)


def test_conveyors_dynamic_viscosity_row_without_its_transposed_digits():
    assert scales(viscosity="85 cSt", density=800)["dynamic_viscosity"] == approx(0.068)
    assert scales(viscosity="68 cP", density=800)["kinematic_viscosity"] == approx(85e-6)


def test_oil_viscosity_lies_on_the_walther_line():
    y1, y2 = (log(log(nu + 0.7)) for nu in (46, 6.8))
    expected = exp(exp(y1 + (y2 - y1) * log(333.15 / 313.15) / log(373.15 / 313.15))) - 0.7
    calculation = calculate("oil-viscosity", temperature=60, wanted_viscosity=expected)
    assert calculation.results["viscosity"] == approx(expected * 1e-6)
    assert calculation.results["wanted_temperature"] == approx(333.15)
    assert_working_holds(calculation)


def test_an_even_blend_has_the_geometric_mean_of_the_logarithms():
    expected = exp((log(380.8) * log(4.8)) ** 0.5) - 0.8
    assert calculate("oil-blend", first_share=50).results["viscosity"] == approx(expected * 1e-6)


@pytest.mark.parametrize("basis", ["mass", "volume"])
def test_blending_works_both_ways(basis):
    back = calculate("oil-blend", find="share", wanted_viscosity=180, basis=basis)
    forth = calculate("oil-blend", first_share=100 * back.results["first_share"], basis=basis)
    assert forth.results["viscosity"] == approx(180e-6)
    assert_working_holds(back)


@pytest.mark.parametrize(
    ("calculator", "typed", "field"),
    [
        ("viscosity-scales", {"viscosity": "10 cP"}, "density"),
        ("viscosity-scales", {"scale": "SSU", "reading": 30}, "reading"),
        ("oil-viscosity", {"second_viscosity": 60}, "second_viscosity"),
        ("oil-viscosity", {"second_temperature": 40}, "second_temperature"),
        ("oil-blend", {"find": "share", "wanted_viscosity": 500}, "wanted_viscosity"),
    ],
)
def test_impossible_input_names_its_field(calculator, typed, field):
    with pytest.raises(InputError, match=f"^{field}:"):
        calculate(calculator, **typed)
