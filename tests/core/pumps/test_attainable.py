from itertools import pairwise

import pytest

from pumpbook.numerics import log_spaced
from pumpbook.pumps import attainable_efficiency
from support.values import si


def test_checks_published_with_measur():
    penalty = attainable_efficiency.specific_speed_penalty
    assert penalty("end-suction", si("1000 US")) == pytest.approx(0.02724, abs=5e-6)
    assert penalty("vertical-turbine", si("2000 US")) == pytest.approx(0.01298, abs=5e-6)


def test_end_suction_at_2000_gpm():
    flow = si("2000 gpm")
    base = attainable_efficiency.base_efficiency("end-suction", flow)
    assert base == pytest.approx(0.8397, abs=5e-5)
    assert base * attainable_efficiency.best_in_class_factor(flow) == pytest.approx(0.87, abs=5e-5)


@pytest.mark.parametrize("name", attainable_efficiency.PUMP_TYPES)
def test_fits_join_up_and_stay_believable(name):
    flows = log_spaced(attainable_efficiency.PUMP_TYPES[name].least_flow, si("100000 gpm"), 400)
    bases = [attainable_efficiency.base_efficiency(name, flow) for flow in flows]
    assert all(abs(after - before) < 0.005 for before, after in pairwise(bases))
    assert 0.3 < min(bases) < max(bases) < 0.92
    for speed in log_spaced(si("100 US"), si("30000 US"), 100):
        if not attainable_efficiency.outside_fits(name, flows[0], speed):
            assert attainable_efficiency.specific_speed_penalty(name, speed) < 0.075
