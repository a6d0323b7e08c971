from itertools import pairwise
from math import pi

import pytest
from pytest import approx

from pumpbook import InputError, calculate
from pumpbook.tanks.shapes import HEAD_TYPES, DishedHead
from support.values import si


def tank(**inputs):
    return calculate("tank-volume", **inputs)


# Jones, Calculating Tank Volume, as the fluids library quotes it.
@pytest.mark.parametrize(("ends", "gallons"), [("conical", 2041.19), ("torispherical", 2028.63)])
def test_horizontal_examples_of_jones(ends, gallons):
    given = {"diameter": "108 in", "length": "156 in", "cone_depth": "42 in", "level": "36 in"}
    assert tank(ends=ends, **given).results["volume"] == approx(si(f"{gallons} gal"), rel=1e-5)


@pytest.mark.parametrize(
    ("bottom", "gallons"), [("conical", 250.67), ("ellipsoidal", 783.36), ("torispherical", 904.07)]
)
def test_vertical_examples_of_jones(bottom, gallons):
    given = {"diameter": "132 in", "height": "3 m", "cone_depth": "33 in", "level": "24 in"}
    found = tank(shape="vertical", bottom=bottom, **given).results
    assert found["volume"] == approx(si(f"{gallons} gal"), rel=2e-5)


@pytest.mark.parametrize("knuckle", [0.06, 0.1])
def test_a_dish_holds_the_same_lying_as_standing(knuckle):
    dish = DishedHead(2, knuckle)
    assert dish.lying_volume(2) == approx(dish.standing_volume(dish.depth))
    assert dish.lying_volume(0.3) + dish.lying_volume(1.7) == approx(dish.lying_volume(2))


def test_two_hemispheres_make_a_sphere():
    cap = pi * 0.5**2 * (3 - 0.5) / 3
    shell = tank(diameter=2, length=5, level=0.5).results["volume"]
    assert shell == approx(5 * (pi / 3 - 3**0.5 / 4))
    assert tank(shape="sphere", diameter=2, level=0.5).results["volume"] == approx(cap)
    capsule = tank(diameter=2, length=5, level=0.5, ends="hemispherical")
    assert capsule.results["volume"] == approx(shell + cap)


def test_a_level_in_a_conical_roof():
    found = tank(shape="vertical", diameter=2, height=3, top="conical", cone_depth=1, level=3.5)
    assert found.results["volume"] == approx(3 * pi + pi / 3 * 7 / 8)


def test_a_box():
    found = tank(shape="rectangular", length=3, width=2, height=1, given="volume", volume="1.5 m3")
    assert (found.results["level"], found.results["capacity"]) == approx((0.25, 6))


@pytest.mark.parametrize("head", HEAD_TYPES)
@pytest.mark.parametrize("shape", ["horizontal", "vertical"])
def test_the_dip_table_rises_from_empty_to_full_and_reads_back(shape, head):
    given = {"shape": shape, "ends": head, "bottom": head, "top": head}
    calculation = tank(**given)
    rows = calculation.solution.outcome.tables[0].rows
    assert (rows[0][1], rows[-1][1]) == approx((0, calculation.results["capacity"]))
    assert all(low[1] < high[1] for low, high in pairwise(rows))
    for level, volume, *_ in (rows[1], rows[-2], rows[-1]):
        assert tank(given="volume", volume=f"{volume} m3", **given).results["level"] == approx(
            level
        )


def test_dip_steps_are_round_in_the_readers_units():
    assert tank(diameter="2 m").solution.outcome.tables[0].rows[1][0] == approx(0.1)
    assert tank(diameter="2 m", units="us").solution.outcome.tables[0].rows[1][0] == approx(
        si("2 in")
    )


@pytest.mark.parametrize(
    ("given", "problem"),
    [
        ({"level": "2.1 m"}, "level: The tank is full at 2 m"),
        ({"given": "volume", "volume": "20 m3"}, "volume: The tank is full at 15710 L"),
        ({"step": "1 mm"}, "step: That is too many rows"),
    ],
)
def test_what_will_not_fit_is_refused(given, problem):
    with pytest.raises(InputError, match=problem):
        tank(diameter=2, length=5, **given)
