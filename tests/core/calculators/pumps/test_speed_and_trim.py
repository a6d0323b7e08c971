import pytest

from pumpbook import InputError, calculate
from support.values import si

HI10_HEADS = [213, 206, 198, 190, 183, 176, 168, 159, 147, 135, 117, 98]
HI10_SLOWED = [172.5, 166.9, 160.4, 153.9, 148.2, 142.6, 136.1, 128.8, 119.1, 109.4, 94.8, 79.4]


def test_hi10_speed_change():
    flows = list(range(0, 2201, 200))
    found = calculate(
        "affinity",
        units="us",
        flow=1800,
        head=135,
        power=100,
        speed=1740,
        new_speed=1566,
        pump_flow=flows,
        pump_head=HI10_HEADS,
    )
    assert found.results["new_flow"] == pytest.approx(si("1620 gpm"))
    assert found.results["new_head"] == pytest.approx(si("109.4 ft"), rel=5e-4)
    assert found.results["new_power"] == pytest.approx(si("72.9 hp"))
    rows = found.solution.outcome.tables[0].rows
    assert [row[2] / si("1 gpm") for row in rows] == pytest.approx([0.9 * each for each in flows])
    assert [row[3] / si("1 ft") for row in rows] == pytest.approx(HI10_SLOWED, abs=0.051)


def test_half_a_curve_is_refused():
    with pytest.raises(InputError, match="pump_head"):
        calculate("affinity", pump_flow="0; 10")


def trim(flow, head):
    # The curve is 50 − 0.002 Q².
    return calculate(
        "impeller-trim",
        diameter=300,
        pump_flow="0; 50; 100",
        pump_head="50; 45; 30",
        new_flow=flow,
        new_head=head,
    )


def test_trimmed_curve_passes_through_the_duty():
    ratio = trim(70, 33).results["diameter_ratio"]
    assert 50 * ratio**2 - 0.002 * 70**2 == pytest.approx(33)


def test_duty_above_or_beyond_the_curve_is_explained():
    assert "may not fit" in trim(70, 45).warnings[0]
    beyond = trim(100, 10)
    assert not beyond.results
    assert "No trim" in beyond.warnings[0]


def test_a_flat_curve_is_followed_through_its_points():
    curve = {"pump_flow": "0;100;200;300;400;450;500", "pump_head": "34;34;33.8;33;29.5;25;17"}
    found = calculate("impeller-trim", diameter=270, **curve, new_flow=200, new_head=29)
    assert found.results["new_diameter"] == pytest.approx(0.2503, abs=1e-4)


POINT = {"diameter": "10 in", "flow": "500 gpm", "head": "100 ft"}


@pytest.mark.parametrize(
    ("wanted", "inches", "conflict"),
    [
        ({"new_flow": "450 gpm", "new_head": "90 ft"}, 10 * 0.9**0.5, "9 in and the head"),
        ({"new_flow": "475 gpm", "new_head": "81 ft"}, 9.5, "9.5 in and the head needs 9 in"),
        ({"new_flow": "450 gpm", "new_head": "81 ft"}, 9, ""),
        ({"new_flow": "450 gpm"}, 9, ""),
        ({"new_head": "81 ft"}, 9, ""),
    ],
)
def test_the_users_point_is_trimmed_and_not_the_examples_curve(wanted, inches, conflict):
    found = calculate("impeller-trim", units="us", strict=True, **POINT, **wanted)
    assert found.results["new_diameter"] == pytest.approx(inches * 0.0254)
    assert [conflict in warning for warning in found.warnings] == [True] * bool(conflict)
    assert all(step.holds_in("si") for step in found.solution.outcome.steps if step.expression)


def test_a_curve_of_one_point_is_assumed():
    # 400/3 r² − 100/3 × 0.9² = 90.
    given = {"diameter": 10, "pump_flow": 500, "pump_head": 100, "new_flow": 450, "new_head": 90}
    found = calculate("impeller-trim", units="us", **given)
    assert found.results["diameter_ratio"] == pytest.approx(0.8775**0.5)
    assert "assumed" in found.warnings[0]


def test_a_deep_trim_gets_a_caution():
    assert "too deep" in calculate("impeller-trim", **POINT, new_head="40 ft").warnings[0]


def test_a_speed_within_a_motors_slip_is_silent():
    assert not calculate("affinity", flow=100, head=30, speed=1450, new_speed=1465).warnings
