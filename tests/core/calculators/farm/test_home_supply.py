from math import pi, sqrt

import pytest
from pytest import approx

from pumpbook import InputError, calculate
from pumpbook.io.project import storage
from support.projects import solved
from support.values import si

G = 9.80665
WELL = {"fixtures": 10, "water_depth": 15, "drawdown": 4, "distance": 30, "height": 2}
SHALLOW = {"water_depth": 2, "drawdown": 0.5, "height": 1}
FIXED = {"method": "fixed", "fixed_factor": 0.02, "diameter": 50, "length": 50}
WATER = {"density": "1000 kg/m³", "viscosity": "1 cP"}


def well(**given):
    return calculate("well-system", **(WELL | given))


@pytest.mark.parametrize(
    ("given", "pump"),
    [
        ({}, "Submersible"),
        (SHALLOW, "Shallow-well jet"),
        (SHALLOW | {"altitude": 4000}, "Submersible"),
        (SHALLOW | {"height": 5}, "Shallow-well jet"),
        ({"water_depth": 60}, "Submersible"),
        ({"casing": "3 in", "pipe": "pvc"}, "Deep-well jet"),
        ({"height": -10, "pipe": "copper", "flow": "25 gpm"}, "Submersible"),
    ],
)
def test_the_well_opens_in_the_workbench_with_the_same_head(given, pump):
    found = well(**given)
    project = solved(storage.unpack(found.solution.outcome.links[0].named["project"]))
    assert str(found.solution.outcome.results["pump"]).startswith(pump)
    assert project.results["total_head"] == approx(found.results["head"], rel=1e-7)
    assert not project.warnings


def test_friction_and_the_head_of_the_tank():
    # The tutorial's 1 in steel loses 0.0686 ft/ft at 10 gpm and 60 °F, and fittings add 30%.
    found = well(pipe="steel", velocity_limit="4 ft/s", switch="40-60")
    assert found.solution.outcome.results["main_pipe"].startswith("1 in")
    friction = found.results["head"] - 21 - si("50 psi") / (999.7 * G)
    assert friction == approx(1.3 * 0.0686 * 51, rel=0.025)


def test_pelikans_tank_of_85_gallons_gives_25_between_starts():
    assert well(flow="25.1 gpm").results["tank_volume"] == approx(si("85 gal"), rel=2e-3)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"well_yield": "5 gpm"}, "run dry"),
        ({"pump": "shallow-jet"}, "shallow-well jet draws up"),
        ({"water_depth": 60, "schedule": "series-100"}, "heavier wall"),
        ({"water_depth": 200}, "stronger kind"),
        ({"water_depth": 60, "casing": 75, "schedule": "series-200"}, "poor choice"),
        ({"pump": "submersible", "casing": 75}, "needs a casing"),
        ({"tap_height": 12}, "top tap"),
    ],
)
def test_well_warnings(given, words):
    (warning,) = well(**given).warnings
    assert words in warning


def test_the_switch_must_stop_above_its_start():
    with pytest.raises(InputError, match="cut_out"):
        well(switch="other", cut_in="30 psi", cut_out="30 psi")


def test_shallow_water_below_a_high_tank_takes_a_jet_at_the_well():
    given = {"water_depth": 5, "drawdown": 2, "distance": 30, "height": 15}
    words = well(units="us", **given).to_dict()["words"]
    assert words["pump"].startswith("Shallow-well jet")
    assert "at the well" in words["reason"]


@pytest.mark.parametrize(("feet", "series"), [(20, 100), (100, 125), (160, 160), (240, 200)])
def test_the_wall_is_the_lightest_that_holds(feet, series):
    # 50 psi at the tank, and 0.433 psi for each foot down to the pump, 37 ft more than this.
    found = well(units="us", water_depth=feet, drawdown=20, distance=100, height=10)
    assert f"series {series}" in found.solution.outcome.results["main_pipe"]
    assert not found.warnings


DOWNHILL = {"water_depth": 30, "drawdown": 5, "distance": 300}


@pytest.mark.parametrize("height", [-45, -60, -120])
def test_the_water_must_reach_the_wellhead_however_low_the_tank(height):
    found = well(**DOWNHILL, height=height)
    assert 35 < found.results["head"] < 40
    assert found.results["cut_out_head"] == approx(35)
    assert "wellhead sets the head" in found.warnings[0]
    assert any("siphon" in warning for warning in found.warnings) == (height < -35 - 35.2)
    assert all(step.holds_in("si") for step in found.solution.outcome.steps if step.expression)


def test_the_workbench_agrees_that_the_wellhead_sets_the_head():
    found = well(**DOWNHILL, height=-45)
    project = solved(storage.unpack(found.solution.outcome.links[0].named["project"]))
    assert project.results["filling_head"] == approx(35)
    assert project.results["total_head"] == approx(found.results["head"], rel=0.01)


@pytest.mark.parametrize("depth", [1, 4, 30])
@pytest.mark.parametrize("height", [-200, -40, -30, -27, -10, 0, 40])
def test_no_head_is_less_than_the_lift_out_of_the_well(depth, height):
    assert well(water_depth=depth, drawdown=1, distance=300, height=height).results["head"] > depth


def test_a_jet_is_not_chosen_for_a_pressure_that_it_cannot_give():
    uphill = {"water_depth": 3, "drawdown": 1, "distance": 900, "height": 90, "pipe": "steel"}
    assert well(**uphill).to_dict()["words"]["pump"].startswith("Submersible")
    assert "or use a jet" not in well(**uphill, casing=50).warnings[0]
    for jet in ("shallow-jet", "deep-jet"):
        assert "The jet pump must give" in well(**uphill, pump=jet).warnings[0]


def test_a_hose_spends_its_pressure_on_climb_friction_and_jet():
    given = {"pressure": 30 * G, "rise": 9, **FIXED, **WATER}
    assert calculate("hose-flow", **given).results["velocity"] == approx(sqrt(2 * G * 21 / 21))
    through_nozzle = calculate("hose-flow", **given, nozzle=25).results["velocity"]
    assert through_nozzle == approx(sqrt(2 * G * 21 / (20 + 16 / 0.98**2)))
    assert calculate("hose-flow", **(given | {"rise": 31})).results["flow"] == 0


def siphon(crest, **given):
    # One metre of velocity head: 20 are lost in the pipe and 1.78 at its ends.
    line = {"fall": 21.78, "crest_distance": 5, "vapor_pressure": "0 kPa", **FIXED, **WATER}
    return calculate("siphon", crest=crest, **(line | given))


def test_siphon_flow_and_crest():
    found = siphon(2)
    assert found.results["flow"] == approx(sqrt(2 * G) * pi * 0.05**2 / 4)
    assert found.results["crest_pressure"] == approx(-1000 * G * (2 + 2 + 1.78))
    assert found.results["highest_crest"] == approx(101.325 / G - 3 - 3.78)
    assert not found.warnings


def test_a_crest_too_high_gives_no_flow_figure():
    assert "draw out air" in siphon(5).warnings[0]
    assert "throttle the outlet" in siphon(7).warnings[-1]
    assert "flow" not in siphon(7).results
    assert "5 m before the crest cannot rise 7 m" in siphon(7).warnings[0]
    assert "use a pump" in siphon(11).warnings[-1]


def test_a_gravity_line_may_be_under_vacuum_below_its_source():
    assert "air may collect" in siphon(-1).warnings[0]
    assert not siphon(-4).warnings
