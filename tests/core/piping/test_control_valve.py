import random
from dataclasses import replace

import pytest
from fluids.control_valve import size_control_valve_l
from fluids.fittings import Kv_to_Cv

from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.control_valve import (
    size_control_valve,
    valve_flow,
    viscous_caution,
    viscous_factor,
)

HOT_WATER = Liquid(965.4, 3.1472e-4, name="Water", vapor_pressure=70.1e3)


def test_agrees_with_fluids_choked_or_not():
    dice, states = random.Random(4), set()
    for _ in range(200):
        inlet, flow, factor = dice.uniform(2e5, 5e6), dice.uniform(1e-3, 1), dice.uniform(0.5, 1)
        outlet, critical = inlet * dice.uniform(0.05, 0.95), dice.uniform(2e6, 22e6)
        liquid = Liquid(dice.uniform(600, 1400), 1e-3, dice.uniform(1e2, 1.5e5), name="Any")
        expected = size_control_valve_l(
            liquid.density,
            liquid.vapor_pressure,
            critical,
            1e-3,
            inlet,
            outlet,
            flow,
            FL=factor,
            full_output=True,
        )
        duty = size_control_valve(
            flow, inlet, outlet, liquid, recovery_factor=factor, critical_pressure=critical
        )
        assert duty.kv == pytest.approx(expected["Kv"], rel=1e-4)
        assert duty.cv == pytest.approx(Kv_to_Cv(expected["Kv"]), rel=1e-4)
        assert duty.choked == expected["choked"]
        states.add(duty.choked)
    assert states == {True, False}


def test_the_standards_second_example_chokes():
    duty = size_control_valve(0.1, 680e3, 220e3, HOT_WATER, recovery_factor=0.6)
    assert duty.kv == pytest.approx(238, abs=0.5)
    assert "chokes" in str(duty.warnings[0])


def test_unknown_vapour_pressure_leaves_choking_open():
    duty = size_control_valve(
        0.1, 680e3, 220e3, replace(HOT_WATER, vapor_pressure=None), recovery_factor=0.6
    )
    assert (duty.choked, duty.choking_drop) == (None, None)
    assert "not checked" in duty.warnings[0]


@pytest.mark.parametrize(
    ("inlet", "outlet", "viscosity", "words"),
    [(680e3, 50e3, 1e-3, "flashes"), (60e3, 50e3, 1e-3, "boils"), (680e3, 600e3, 1, "turbulent")],
)
@pytest.mark.filterwarnings("ignore:viscosity:pumpbook.PumpbookWarning")
def test_warnings(inlet, outlet, viscosity, words):
    duty = size_control_valve(
        0.1, inlet, outlet, replace(HOT_WATER, viscosity=viscosity), recovery_factor=0.9
    )
    assert words in str(duty.warnings[0])


def test_a_choked_valve_passes_no_more_flow_for_more_drop():
    # The standard's second example, backwards: Kv 238 passes 360 m³/h, and chokes at 221 kPa.
    flows = [valve_flow(238.06, drop, HOT_WATER, 221e3) for drop in (221e3 / 4, 221e3, 460e3)]
    assert flows == pytest.approx([0.05, 0.1, 0.1], rel=1e-3)


def test_viscous_factor_by_the_standards_laminar_formula():
    oil = Liquid(900, 2.7, name="Oil")
    reynolds = 0.0707 * 0.46 * 5 / (3000e-6 * (43 * 0.9) ** 0.5)
    assert viscous_factor(5 / 3600, 43, oil) == pytest.approx(0.026 / 0.9 * reynolds**0.5)
    assert "in Bypass is not fully" in str(viscous_caution(5 / 3600, 43, oil, name="Bypass"))


def test_water_gets_no_viscous_caution():
    assert viscous_factor(5 / 3600, 43, HOT_WATER) == 1
    assert viscous_caution(5 / 3600, 43, HOT_WATER) is None
