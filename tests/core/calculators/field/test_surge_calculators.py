import pytest
from pytest import approx

from pumpbook import InputError, calculate

LC11 = {
    "velocity": "2.41 m/s",
    "density": "1000 kg/m³",
    "bulk_modulus": "2.1904 GPa",
    "diameter": "95 mm",
    "wall": "5 mm",
    "pipe_modulus": "219.04 GPa",
    "length": "800 m",
}
LINE = {"velocity": "2 m/s", "length": "800 m", "pipe": "pvc", "size": "4"}


def test_lc11_wave_speed_and_rise_are_not_the_misprinted_ones():
    found = calculate("water-hammer", **LC11)
    assert found.results["wave_speed"] == approx(1356.7, rel=2e-4)
    assert found.results["head_rise"] == approx(333.4, rel=2e-4)
    assert found.results["critical_time"] == approx(1.179, rel=1e-3)
    assert not found.warnings


@pytest.mark.parametrize(
    ("time", "rise"), [(1, 1000 * 1356.7 * 2.41), (10, 2 * 1000 * 800 * 2.41 / 10)]
)
def test_a_closure_is_sudden_until_the_wave_has_been_there_and_back(time, rise):
    found = calculate("water-hammer", **LC11, closure_time=time)
    assert found.results["pressure_rise"] == approx(rise, rel=1e-4)


def test_the_peak_is_held_against_the_rating():
    over = calculate("water-hammer", **LINE, pressure="900 kPa")
    assert over.results["rating"] == approx(220 * 6894.76, rel=0.02)
    assert "rated for" in over.warnings[0]
    safe = calculate("water-hammer", **LINE, pressure="400 kPa", closure_time=10)
    assert (safe.solution.outcome.results["rating_check"], safe.warnings) == ("Within", ())


def test_a_slow_closure_that_hides_an_overload_is_qualified_and_leads_to_the_simulation():
    found = calculate(
        "water-hammer", velocity=2, length=800, pressure=320, size=4, closure_time=10, rating=1000
    )
    assert "only if" in found.solution.outcome.results["rating_check"]
    assert "end of its stroke" in found.warnings[0]
    (link,) = found.solution.outcome.links
    simulated = calculate(link.route, units="us", **link.named).results
    assert simulated["steady_pressure"] == approx(320e3, rel=1e-4)
    assert simulated["peak_pressure"] > 320e3 + found.results["pressure_rise"]
    assert simulated["rating"] == 1e6


def test_a_safe_closure_keeps_its_margin_and_outlasts_the_critical_time():
    given = LINE | {"supply_pressure": "800 kPa"}
    bare = calculate("valve-closure", **given, margin=0).results
    assert bare["safe_closure_time"] > bare["critical_time"]
    safe = calculate("valve-closure", **given).results["safe_closure_time"]
    found = calculate("valve-closure", **given, closure_time=safe)
    assert found.results["peak_pressure"] <= 0.9 * found.results["rating"]
    assert not found.warnings
    assert "margin" in calculate("valve-closure", **given, closure_time=3).warnings[0]


LONG = {"velocity": "1.5 m/s", "length": "3000 m", "size": "4", "pipe": "pvc"}


def test_friction_is_regained_on_top_of_the_rise():
    found = calculate("water-hammer", **LONG, pressure="700 kPa")
    assert found.results["peak_pressure"] == approx(1800e3, rel=0.05)
    assert found.solution.outcome.results["rating_check"] == "Over"
    supply = f"{700e3 + found.results['line_packing']} Pa"
    simulated = calculate("valve-closure", **LONG, supply_pressure=supply).results["peak_pressure"]
    assert simulated <= found.results["peak_pressure"] <= 1.05 * simulated


def test_a_slower_closure_is_not_advised_for_a_pipe_that_is_overloaded_at_rest():
    (warning,) = calculate("water-hammer", **LONG, pressure="1200 kPa").warnings
    assert "even at rest" in warning


def test_the_rating_is_not_checked_without_the_working_pressure():
    assert (
        calculate("water-hammer", **LONG)
        .solution.outcome.results["rating_check"]
        .startswith("Not check")
    )


def test_friction_says_when_its_viscosity_is_assumed():
    assert "viscosity of water" in calculate("water-hammer", **LC11, pressure="4 MPa").warnings[0]


def test_the_rebound_may_boil():
    assert "boiling" in calculate("water-hammer", **LINE, pressure="200 kPa").warnings[0]


@pytest.mark.parametrize(
    ("given", "field"),
    [({"pipe": "hose", "wall": "8 mm"}, "pipe_modulus"), ({"diameter": "90 mm"}, "wall")],
)
def test_an_unknown_wall_is_asked_for(given, field):
    with pytest.raises(InputError) as caught:
        calculate("water-hammer", **(LINE | given))
    assert caught.value.field == field


def test_the_simulation_agrees_with_joukowsky_on_a_short_pipe():
    given = LC11 | {"length": "1 m", "viscosity": "1 cP", "supply_pressure": "4000 kPa"}
    found = calculate("valve-closure", **given, rating="10 MPa").results
    assert found["peak_pressure"] - 4e6 == approx(1000 * 1356.7 * 2.41, rel=5e-4)
    assert found["safe_closure_time"] == 0


def test_the_column_separates_until_the_closure_is_the_safe_one():
    given = LINE | {"supply_pressure": "350 kPa"}
    sudden = calculate("valve-closure", **given)
    assert "column would separate" in sudden.warnings[0]
    safe = sudden.results["safe_closure_time"]
    assert not calculate("valve-closure", **given, closure_time=safe).warnings


@pytest.mark.parametrize(
    "given", [{"supply_pressure": "100 kPa"}, {"closure_time": "1 h"}, {"rise": "900 m"}]
)
def test_an_impossible_run_names_its_field(given):
    with pytest.raises(InputError) as caught:
        calculate("valve-closure", **(LINE | {"supply_pressure": "800 kPa"} | given))
    assert caught.value.field in given
