from math import sqrt

import pytest

from pumpbook.liquids import Liquid, water
from pumpbook.pumps import PumpCurve, RotodynamicPump, Station
from pumpbook.pumps.adjustment import adjusted, ratio_for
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


def test_on_water_a_line_is_the_affinity_parabola_through_the_tested_point():
    lines = [line for line in family(Station([PUMP])).lines if line.efficiency == 0.7]
    for line, side in zip(lines, (-1, 1), strict=True):
        tested = 0.025 * (1 + side * sqrt(1 - 0.7 / 0.8))
        steepness = (40 - 10_000 * tested**2) / tested**2
        assert [h / q**2 for q, h in line.points] == pytest.approx([steepness] * 9, rel=1e-6)


@pytest.mark.parametrize("liquid", [WATER, OIL])
@pytest.mark.parametrize("means", ["speed", "trim"])
@pytest.mark.parametrize("arrangement", ["parallel", "series"])
def test_a_line_has_the_efficiency_of_the_pumps_set_to_reach_it(liquid, means, arrangement):
    station = Station([PUMP, PUMP], arrangement)
    lines = family(station, liquid, means).lines
    assert lines
    for line in lines:
        for flow, head in line.points[::4]:
            moved = adjusted(station, liquid, means, ratio_for(station, liquid, means, flow, head))
            assert moved.efficiency(flow, liquid.density) == pytest.approx(line.efficiency)


def test_on_oil_the_best_line_closes_into_an_island():
    heads = [head for _, head in family(Station([PUMP]), OIL).lines[0].points]
    assert min(heads) < min(heads[0], heads[-1])


def test_a_pump_with_no_efficiency_has_curves_and_no_lines():
    found = family(Station([RotodynamicPump(PumpCurve.from_points(flow=FLOWS, head=HEADS))]))
    assert (len(found.curves), found.lines) == (6, ())
