"""A curve honours its points."""

import pytest
from pytest import approx

from pumpbook.errors import InputError
from pumpbook.pumps.curve import CurveFit, PumpCurve

KNEE = [(0, 34), (100, 34), (200, 33.8), (300, 33), (400, 29.5), (450, 25), (500, 17)]


@pytest.mark.filterwarnings("ignore:flow:pumpbook.PumpbookWarning")
def test_two_points_mean_a_parabola_with_no_linear_term():
    # 110 − 32 (Q² − 1400²) / (2500² − 1400²), at Q = 0.
    curve = PumpCurve.from_points([1400, 2500], [110, 78])
    assert curve.head(0) == approx(110 + 32 * 1400**2 / (2500**2 - 1400**2))
    assert (curve.head.label, curve.knows_shut_off) == ("H = a − cQ²", False)


def test_the_parabola_is_a_fit_for_more_points_and_is_flagged_where_it_misses():
    exact = CurveFit.from_points([(q, 40 - 0.001 * q**2) for q in (20, 60, 100, 140)], "parabola")
    assert (exact(0), exact.warning) == (approx(40), "")
    missing = CurveFit.from_points(KNEE, "parabola")
    assert missing.method == "parabola"
    assert "misses its points" in str(missing.warning)


@pytest.mark.parametrize("name", ["head", "efficiency", "power"])
def test_a_fit_that_misses_is_replaced(name):
    fit = CurveFit.from_points(KNEE, "quadratic", name)
    assert [fit(flow) for flow, _ in KNEE] == approx([value for _, value in KNEE])
    assert "misses its points" in str(fit.note)


def test_replacing_a_chosen_fit_is_a_warning_and_replacing_the_usual_one_is_not():
    assert [
        bool(CurveFit.from_points(KNEE, method).warning) for method in ("quadratic", "cubic")
    ] == [
        False,
        True,
    ]


def test_scattered_readings_are_smoothed_and_flagged():
    readings = [(q, 40 - 0.001 * q**2 + 0.8 * (-1) ** (q // 10)) for q in range(0, 70, 10)]
    fit = CurveFit.from_points(readings)
    assert fit.method == "quadratic"
    assert fit(30) == approx(39.1, abs=0.3)
    assert fit.warning


def test_one_duty_point_gives_epanets_curve():
    curve = PumpCurve.from_points([0.1], [30], efficiency=[0.7])
    assert [curve.head(flow) for flow in (0, 0.1, 0.2)] == approx([40, 30, 0], abs=1e-9)
    assert curve.efficiency_at(0.1) == approx(0.7)
    assert "assumed" in str(curve.warnings[0])


@pytest.mark.filterwarnings("ignore:flow:pumpbook.PumpbookWarning")
def test_required_npsh_takes_the_higher_of_two_readings_and_never_falls_past_its_points():
    curve = PumpCurve.from_points(
        flow=[0, 100, 200, 200, 400],
        head=[34, 34, 33.8, None, 29.5],
        npsh_required=[None, 3, 3, 3.5, 8],
    )
    assert [curve.npsh_required_at(flow) for flow in (200, 400)] == approx([3.5, 8])
    assert curve.npsh_required_at(10) >= 3


def test_a_shut_off_head_alone_is_no_curve():
    with pytest.raises(InputError, match="above zero"):
        PumpCurve.from_points([0], [30])
