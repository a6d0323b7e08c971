"""The sentence for a supplier. The line is so short and wide that its head is only its lift."""

from dataclasses import replace

import pytest

from pumpbook.liquids import Bingham, Liquid, water
from pumpbook.piping import find_pipe
from pumpbook.pumps import PumpCurve, RotodynamicPump, Station
from pumpbook.report.specification import supplier_sentence
from pumpbook.systems import (
    Assumptions,
    Destination,
    Line,
    PipeLength,
    Study,
    Supply,
    System,
    solve_system,
)

FLOW = 0.01
CURVE = PumpCurve.from_points(flow=[0, 0.01, 0.02], head=[40, 36, 24], efficiency=[0.0, 0.6, 0.6])
PUMP = RotodynamicPump(curve=CURVE)


def lifting(lift=30.0, liquid=None, level=0.0):
    pipe = PipeLength(pipe=find_pipe("24 in sch 40 steel"), length=abs(lift) + 10)
    return System(
        liquid=liquid or water(293.15),
        supply=Supply(level=level),
        pump_elevation=0,
        discharge=Line(elements=[pipe], destination=Destination(level=level + lift)),
    )


def said(system=None, **more):
    study = Study(**{"system": system or lifting(), "design_flow": FLOW} | more)
    return str(supplier_sentence(solve_system(study)))


def test_with_no_pump_the_motor_is_left_to_the_supplier():
    # (101 325 - 2339) Pa / (998.2 kg/m³ × 9.807 m/s²) is 10.11 m.
    assert said() == (
        "Required duty: 36 m³/h at 30 m total head (TDH), pumping water at 20 °C, "
        "with 10.1 m NPSH available; the supplier is to size the motor."
    )


def test_an_assumed_efficiency_is_named_with_its_motor():
    # 2.94 kW to the water, over 0.7 and with 10% to spare, is 4.61 kW.
    text = said(assumptions=Assumptions(efficiency=0.7))
    assert text.endswith("at an assumed efficiency of 70 %, the motor is at least 5.5 kW.")


def test_a_sample_pump_is_named_as_one():
    assert "the pump entered needs a motor of" in said(pumps=PUMP)
    assert "judging by a sample pump" in said(pumps=replace(PUMP, is_sample=True))


@pytest.mark.parametrize("lift", [38, 50])
def test_a_pump_that_misses_the_duty_does_not_size_the_motor(lift):
    text = said(lifting(lift), pumps=PUMP)
    assert f"36 m³/h at {lift} m" in text
    assert "the supplier is to size the motor" in text
    assert ("mend what fails: operating point" in text) == (lift == 50)


@pytest.mark.parametrize(
    ("pumps", "words"),
    [
        ([PUMP, PUMP], "from 2 pumps in parallel (18 m³/h each),"),
        (Station([PUMP, PUMP], "series"), "from 2 pumps in series (15 m each),"),
        ([PUMP, replace(PUMP, running=False)], "from one pump plus 1 standby,"),
        ([PUMP, replace(PUMP, speed_ratio=0.95)], "from 2 different pumps in parallel,"),
    ],
)
def test_several_pumps_share_the_duty(pumps, words):
    assert words in said(pumps=pumps)


def test_the_hardest_case_sets_the_head_and_the_worst_sets_the_npsh():
    other = Study(system=lifting(60), design_flow=2 * FLOW)
    text = said(cases={"High": lifting(35), "Low": lifting(level=-4), "Flood": other})
    assert "36 m³/h at 35 m total head" in text
    assert "6.11 m NPSH available in the worst case" in text
    assert "The head is for the case “High”. Cases at other flows are left out: Flood." in text


def test_a_thick_liquid_is_described_and_no_vapour_pressure_is_guessed():
    text = said(lifting(liquid=Liquid(900, 0.09)))
    assert "a liquid (SG 0.901, 100 mm²/s), with the NPSH available unknown" in text
    assert "on this liquid, not on water" in text
    sludge = Liquid(1020, None, behavior=Bingham(10, 0.15))
    assert "yield stress 10 Pa, plastic viscosity 150 mPa·s" in said(lifting(liquid=sludge))


def test_a_pump_too_far_over_its_supply_has_no_npsh():
    assert "with no NPSH available (-1.89 m)" in said(lifting(level=-12))


def test_a_falling_line_needs_no_head():
    assert said(lifting(-5, level=5)).startswith("No pump head is needed for 36 m³/h of water")


def test_with_no_design_flow_it_is_not_called_required():
    assert said(pumps=PUMP, design_flow=None).startswith("Operating point, as no design flow")
