from math import sqrt

import pytest
from pytest import approx

from pumpbook import InputError, calculate
from pumpbook.units import US
from support.values import si

DATA_BOOK = {
    "pump_flow": "0; 150; 200; 300 gpm",
    "pump_head": "380; 330.5; 296; 200 ft",
    "friction_head": "31.036 ft",
    "friction_flow": "200 gpm",
}
# Pump 40 − 0.001 Q², and a system with friction 0.002 Q².
SIMPLE = {
    "pump_flow": [0, 100, 150],
    "pump_head": [40, 30, 17.5],
    "friction_head": 20,
    "friction_flow": 100,
}


@pytest.mark.parametrize(("static", "flow", "head"), [(265, 199.97, 296.03), (275, 190.59, 303.18)])
def test_hi14_and_hi15_operating_point(static, flow, head):
    calculation = calculate("operating-point", units="us", static_head=static, **DATA_BOOK)
    assert calculation.results["flow"] == approx(si(f"{flow} gpm"), rel=5e-5)
    assert calculation.results["head"] == approx(si(f"{head} ft"), rel=5e-5)
    assert calculation.warnings == ()


def test_hi13_the_printed_equation_is_the_one_solved():
    (table,) = calculate(
        "operating-point", static_head="265 ft", **DATA_BOOK
    ).solution.outcome.tables
    assert US.say(table.note) == "Head (ft) = 380 − 0.06 Q − 0.0018 Q², with Q in gpm."


@pytest.mark.parametrize(
    ("pumps", "arrangement", "flow"),
    [(1, "parallel", 100), (2, "parallel", 115.47), (2, "series", sqrt(70 / 0.004))],
)
def test_several_pumps(pumps, arrangement, flow):
    given = {"static_head": 10, "pumps": pumps, "arrangement": arrangement, **SIMPLE}
    assert calculate("operating-point", **given).results["flow"] * 3600 == approx(flow, rel=1e-5)


def test_no_crossing_is_an_answer_with_a_remedy():
    calculation = calculate("operating-point", static_head=50, **SIMPLE)
    assert not calculation.results
    assert "gives at most 40 m" in calculation.warnings[0]


def test_extrapolation_is_said_and_drawn_dotted():
    calculation = calculate("operating-point", static_head=10, **SIMPLE | {"friction_head": 1})
    assert calculation.results["flow"] * 3600 == approx(sqrt(30 / 0.0011))
    assert "extrapolated" in calculation.warnings[0]
    assert "dotted" in [series.style for series in calculation.solution.outcome.charts[0].series]


def test_a_poor_fit_is_replaced_by_a_curve_through_the_points():
    kinked = SIMPLE | {
        "pump_flow": [0, 50, 100, 150],
        "pump_head": [50, 32, 30, 5],
        "static_head": 10,
    }
    assert calculate("operating-point", **kinked).results["head"] == approx(30)
    assert "misses its points" in calculate("operating-point", fit="parabola", **kinked).warnings[0]
    assert calculate("operating-point", fit="interpolate", **kinked).results["head"] == approx(30)


def test_lists_of_unequal_length_are_refused():
    with pytest.raises(InputError, match="pump_head: There are 2 values here and 3 in pump_flow"):
        calculate("operating-point", **SIMPLE | {"pump_head": [40, 30]})


TWO_POINTS = {"pump_flow": "1400; 2500 L/min", "pump_head": "110; 78 m"}
MAIN = {"friction_head": "10.6 m", "friction_flow": "32 L/s"}


def test_two_points_are_a_parabola_and_say_so():
    # In L/min: 124.62 − 7.4592e-6 Q² = 75 + 2.8754e-6 Q².
    found = calculate("operating-point", static_head=75, **TWO_POINTS, **MAIN)
    assert found.results["flow"] == approx(si("131.5 m³/h"), rel=5e-4)
    assert (found.solution.outcome.results["fit"], found.warnings) == ("H = a − cQ²", ())


def test_a_shut_off_that_is_extrapolated_is_unknown():
    (warning,) = calculate("operating-point", static_head=130, **TWO_POINTS, **MAIN).warnings
    assert "shut-off head is unknown" in warning


def test_one_point_gives_a_curve_that_is_marked_as_assumed():
    # The typical curve through 30 m at 100 m³/h is SIMPLE's own.
    found = calculate(
        "operating-point", static_head=0, **SIMPLE | {"pump_flow": 100, "pump_head": 30}
    )
    assert found.results["flow"] * 3600 == approx(sqrt(40 / 0.003))
    (warning,) = found.warnings
    assert "assumed from one duty point" in warning


@pytest.mark.parametrize(("friction", "alone"), [(20, 100), (3, sqrt(30 / 0.0013))])
def test_one_of_several_parallel_pumps_is_checked_alone(friction, alone):
    given = SIMPLE | {"static_head": 10, "pumps": 2, "friction_head": friction}
    found = calculate("operating-point", **given)
    assert found.results["flow_alone"] * 3600 == approx(alone)
    assert [w.startswith("One pump running alone") for w in found.warnings] == [True] * (
        alone > 150
    )
