"""The TAPPI method, on the data book's example of 2% bleached pine kraft in 6 in stainless."""

import pytest
from pytest import approx

from pumpbook import calculate
from pumpbook.piping.friction import short_water_gradient
from support.values import si

EXAMPLE = {"flow": "1100 gpm", "diameter": "6.065 in", "length": "100 ft", "consistency": "2 %"}


def stock(**typed):
    return calculate("paper-stock", **EXAMPLE | typed).results


def flow_at(feet_per_second):
    return f"{1100 * feet_per_second / 12.216} gpm"


def test_metric_water_shortcut_does_not_keep_the_constant_for_feet():
    expected = 264.5 * 2**1.75 * 200**-1.25 / 100
    assert short_water_gradient(2, 0.2) == approx(expected, rel=1e-3)


def test_region_1_has_its_exponents_and_no_factor_of_0_3048():
    found = stock(flow=flow_at(1))
    assert found["region"] == 1
    assert found["gradient"] == approx(0.998 * 1.25 * 8.8 * 2**1.81 * 6.065**-1.34 / 100, rel=1e-3)


@pytest.mark.parametrize("feet_per_second", [1.7, 5, 9])
def test_region_2_holds_the_peak_of_4_per_100(feet_per_second):
    found = stock(flow=flow_at(feet_per_second))
    assert (found["region"], found["gradient"]) == (2, approx(0.04, rel=0.005))


def test_mechanical_pulp_has_no_region_2():
    found = stock(pulp="stone-groundwood")
    assert found["plug_limit"] == approx(found["drag_reduction_velocity"])


def test_correction_factors_multiply():
    found = stock(
        temperature="20 °C", stock_wall="pvc", beating_factor=1.37, stock_safety_factor=1.1
    )
    assert found["correction_factor"] == approx((1.34808 - 0.010008 * 20) * 1.37 * 1.1, rel=1e-4)
    assert found["plug_limit"] == approx(si("0.79 ft/s") * 2**1.5)


@pytest.mark.parametrize(("given", "share"), [("oven-dry", 1), ("air-dry", 0.9)])
def test_flow_from_tonnage(given, share):
    found = stock(given=given, production="100 short ton/d", temperature="60 °F")
    assert found["flow"] == approx(si("16.65 gpm") * 100 * share / 2, rel=1e-3)


def test_fittings_lose_40_percent_more_at_2_percent():
    assert stock(k=2)["fitting_loss"] == approx(1.4 * 2 * 3.7234**2 / (2 * 9.80665), rel=1e-3)


def test_thin_stock_flows_as_water():
    water = calculate(
        "pipe-friction", flow=20, diameter=150, length=30, roughness=0, temperature=35
    )
    found = stock(flow=20, diameter=150, length=30, consistency=1.5)
    assert found["head_loss"] == approx(water.results["head_loss"])
