import pytest

from pumpbook.pumps.regions import minimum_thermal_flow, preferred_region
from pumpbook.pumps.suction import npsh_margin_rule
from support.values import si


def test_preferred_region_narrows_above_4500():
    assert preferred_region(None) == preferred_region(si("4400 US")) == (0.7, 1.2)
    assert preferred_region(si("4600 US")) == (0.8, 1.2)


@pytest.mark.parametrize(
    ("service", "suction_speed", "preferred", "rule"),
    [
        ("general", None, False, (1.1, 0.6)),
        ("petroleum", "9000 US", True, (1.1, 1.0)),
        ("chemical", "12000 US", True, (1.1, 0.6)),
        ("chemical", "10000 US", False, (1.1, 0.6)),
        ("chemical", "12000 US", False, (1.2, 1.0)),
        ("paper-stock", "7000 US", True, (1.1, 0.6)),
        ("paper-stock", "8000 US", True, (1.2, 1.0)),
        ("paper-stock", None, True, (1.2, 1.0)),
        ("building", "8000 US", True, (1.1, 0.6)),
    ],
)
def test_margin_by_service(service, suction_speed, preferred, rule):
    assert npsh_margin_rule(service, suction_speed and si(suction_speed), preferred) == rule


def known_from(least):
    return lambda flow: 0.01 / flow if flow >= least else None


def test_thermal_flow_is_found_just_above_where_the_data_end():
    assert minimum_thermal_flow(known_from(0.00124), 8, 0.1) == pytest.approx(0.00125)


def test_thermal_flow_is_not_guessed():
    assert minimum_thermal_flow(known_from(0.01), 8, 0.1) is None
    assert minimum_thermal_flow(known_from(0), 0.01, 0.1) is None
    assert minimum_thermal_flow(lambda flow: 1.0, 8, 0.1) is None
