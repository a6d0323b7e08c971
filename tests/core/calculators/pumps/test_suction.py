import pytest

from pumpbook import InputError, calculate
from support.values import si

# A flooded suction on 150 °F water at 2800 ft. The loss is for two pipes and a filter.
CHAURETTE = {"units": "us", "temperature": 150, "altitude": 2800, "level": 1, "suction_loss": 8.59}


def test_th08_pressure_heads():
    results = calculate("npsh-available", **CHAURETTE).results
    assert results["surface_head"] == pytest.approx(si("31.22 ft"), rel=1e-3)
    assert results["vapor_head"] == pytest.approx(si("8.76 ft"), rel=1e-3)


def test_th09_npsh_available_is_not_the_printed_15_4():
    results = calculate("npsh-available", **CHAURETTE).results
    assert results["npsh_available"] == pytest.approx(si("14.87 ft"), abs=si("0.03 ft"))


def test_a_lift_lowers_the_npsh():
    results = calculate("npsh-available", level=-3, suction_loss=0.5).results
    assert results["npsh_available"] == pytest.approx(6.61, abs=0.005)


@pytest.mark.parametrize(("altitude", "air"), [(0, 101_325), (2000, 79_500)])
def test_gauge_pressure_is_added_to_the_sites_air(altitude, air):
    results = calculate(
        "npsh-available",
        surface_pressure="50 kPa(g)",
        altitude=altitude,
        vapor_pressure=2,
        density=1000,
        level=0,
        suction_loss=0,
    ).results
    assert results["npsh_available"] == pytest.approx((air + 48_000) / 9806.65, rel=1e-4)


@pytest.mark.parametrize(
    ("required", "service", "words"),
    [(5.8, "general", None), (5.8, "petroleum", "thin"), (7, "general", "cavitate")],
)
def test_margin_follows_the_service(required, service, words):
    found = calculate(
        "npsh-available", level=-3, suction_loss=0.5, npsh_required=required, service=service
    )
    assert words in found.warnings[0] if words else not found.warnings


def test_maximum_lift_leaves_the_margin():
    # 6.61 m is available at a lift of 3 m, so 9.61 m at none.
    results = calculate("suction-lift", npsh_required=3, suction_loss=0.5).results
    assert results["maximum_lift"] == pytest.approx(9.61 - 3.6, abs=0.005)
    assert results["lift_without_margin"] == pytest.approx(9.61 - 3, abs=0.005)
    own = calculate("suction-lift", npsh_required=3, suction_loss=0.5, margin_ratio=1.5).results
    assert own["maximum_lift"] == pytest.approx(9.61 - 4.5, abs=0.005)


def test_hot_water_needs_a_flooded_suction():
    found = calculate("suction-lift", npsh_required=3, suction_loss=0.5, temperature=95)
    assert found.results["maximum_lift"] < 0
    assert "below the lowest surface" in found.warnings[0]


def suction_test(npsh, head):
    return calculate("npsh3", units="us", npsh_available=npsh, head=head)


def test_hi17_three_per_cent_drop():
    # The book gives 200 and 194 ft. The other points are made up, and out of order.
    found = suction_test([10, 30, 12, 20, 9], [192, 200, 196, 200, 170])
    assert found.results["reduced_head"] == pytest.approx(si("194 ft"))
    assert found.results["npsh3"] == pytest.approx(si("11 ft"))
    assert not found.warnings


def test_a_test_that_ends_exactly_on_the_drop():
    assert suction_test([30, 12, 11], [200, 198, 194]).results["npsh3"] == pytest.approx(
        si("11 ft")
    )


def test_npsh3_is_never_extrapolated():
    found = suction_test([30, 20, 12], [200, 199, 196])
    assert "npsh3" not in found.results
    assert "never falls" in found.warnings[0]


def test_coarse_or_wavering_tests_are_doubted():
    warnings = suction_test([30, 10, 9], [200, 190, 197]).warnings
    assert "Add a test point" in warnings[0]
    assert "recovers" in warnings[1]


def test_lists_of_unequal_length_are_refused():
    with pytest.raises(InputError, match="2 values here and 3"):
        suction_test([30, 20, 12], [200, 199])


def test_submergence_agrees_with_the_us_form():
    # S = D + 0.574 Q / D^1.5 in inches and gpm is the same formula with its units worked in.
    found = calculate("submergence", units="us", flow=5000, inlet_diameter=20, depth=4)
    assert found.results["submergence"] / si("1 in") == pytest.approx(
        20 + 0.574 * 5000 / 20**1.5, rel=1e-3
    )
    assert "too shallow" in found.warnings[0]
