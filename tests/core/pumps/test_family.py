from math import sqrt

import pytest

from pumpbook.liquids import Liquid, water
from pumpbook.pumps import PumpCurve, RotodynamicPump, Station
from pumpbook.pumps.adjustment import adjusted, ratio_for
from pumpbook.pumps.affinity import trimmed_efficiency
from pumpbook.pumps.family import family_ratios, pump_family
from pumpbook.pumps.performance import RPM

WATER = water(293.15)
OIL = Liquid(density=900, viscosity=0.1)
FLOWS = [0, 0.01, 0.02, 0.03, 0.04]
HEADS = [40 - 10_000 * flow**2 for flow in FLOWS]
# A parabola with its peak of 80% at 0.025 m³/s.
EFFICIENCIES = [0.8 * (1 - (flow / 0.025 - 1) ** 2) for flow in FLOWS]
PUMP = RotodynamicPump(
    PumpCurve.from_points(flow=FLOWS, head=HEADS, efficiency=EFFICIENCIES), rated_speed=2900 * RPM
)


def family(station, liquid=WATER, means="speed"):
    return pump_family(station, liquid, means, family_ratios(means, 1.0))


def test_a_line_meets_the_tested_curve_at_the_tested_efficiency():
    lines = [line for line in family(Station([PUMP])).lines if line.efficiency == 0.7]
    for line, side in zip(lines, (-1, 1), strict=True):
        tested = 0.025 * (1 + side * sqrt(1 - 0.7 / 0.8))
        assert line.points[-1] == pytest.approx((tested, 40 - 10_000 * tested**2), rel=1e-6)


@pytest.mark.parametrize(("inches", "best"), [(8.5, 0.77), (8, 0.74), (7, 0.70), (6, 0.62)])
def test_the_loss_from_a_trim_is_near_that_of_evans_s_pump(inches, best):
    assert trimmed_efficiency(0.77, inches / 9) == pytest.approx(best, abs=0.015)


@pytest.mark.parametrize("liquid", [WATER, OIL])
@pytest.mark.parametrize("means", ["speed", "trim"])
@pytest.mark.parametrize("arrangement", ["parallel", "series"])
def test_a_line_has_the_efficiency_of_the_pumps_set_to_reach_it(liquid, means, arrangement):
    station = Station([PUMP, PUMP], arrangement)
    lines = family(station, liquid, means).lines
    assert lines
    for line in lines:
        for flow, head in line.points[::4]:
            ratio = ratio_for(station, liquid, means, flow, head)
            kept = adjusted(station, liquid, means, ratio).efficiency(flow, liquid.density)
            slowed, trimmed = 1 - (1 - kept) / ratio**0.1, kept * (1 - 1.8 * (1 - ratio) ** 2)
            assert line.efficiency == pytest.approx(slowed if means == "speed" else trimmed)


@pytest.mark.parametrize("means", ["speed", "trim"])
def test_the_best_line_closes_into_an_island(means):
    heads = [head for _, head in family(Station([PUMP]), WATER, means).lines[0].points]
    assert min(heads) < min(heads[0], heads[-1])


def test_a_pump_with_no_efficiency_has_curves_and_no_lines():
    found = family(Station([RotodynamicPump(PumpCurve.from_points(flow=FLOWS, head=HEADS))]))
    assert (len(found.curves), found.lines) == (6, ())
