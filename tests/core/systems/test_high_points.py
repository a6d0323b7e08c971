"""Crests and outlets. The expected values were worked out apart from pumpbook, or are derived."""

import json
from math import pi

import pytest
from fluids.friction import Colebrook
from pytest import approx
from scipy.optimize import brentq

import pumpbook
from pumpbook.io.examples import example_project
from pumpbook.io.project import storage
from pumpbook.network.from_system import network_of
from pumpbook.network.solution import solve_network
from pumpbook.report.system_tables import category_table
from pumpbook.report.system_working import system_working
from support.installations import FOLDER, FOOT, G, document, job, level, said
from support.projects import (
    changed,
    loss,
    per_hour,
    pump,
    quadratic_system,
    solved,
    verdicts,
)


@pytest.mark.parametrize(
    ("name", "head"),
    [
        ("top-entry-vessel", 60.2),
        ("top-entry-open", 34.5),
        ("pressure-ignored", 40.2),
        ("force-main-crest", 8.74 * FOOT),
    ],
)
def test_the_head_is_that_of_the_controlling_point(name, head):
    assert job(name).results["total_head"] == approx(head, rel=2e-3)


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.json")), ids=lambda path: path.stem)
def test_the_parts_add_up_and_the_working_holds(path):
    project = job(path.stem)
    *parts, total = (row[1] for row in category_table(project.solution.base.design).rows)
    assert sum(parts) == approx(total) == project.results["total_head"]
    for step in (
        step for steps in system_working(project.solution.base).values() for step in steps
    ):
        assert not step.expression or step.holds_in("si"), step
    json.dumps(project.to_dict(), allow_nan=False)


def test_a_case_that_uncovers_the_outlet_takes_the_head_to_the_pipe():
    full = document("top-entry-open") | {"cases": [{"destination_rise": "-9 m"}]}
    solution = solved(changed(full, {"destination.level": "31 m"})).solution
    assert [case.design.head for _, case in solution.cases] == approx([35.5, 34.5], abs=0.05)


def test_a_last_pipe_that_ends_above_the_liquid_is_an_outlet_too():
    assert solved(quadratic_system(5, 0, discharge=[level(30, 25)])).results[
        "total_head"
    ] == approx(25)


def test_a_crest_gives_a_filling_head_and_a_running_head():
    project = job("crest-no-pump")
    assert project.results["filling_head"] == approx(20)
    assert project.results["siphon_head"] == approx(13.7, abs=0.05)
    assert 20 < project.results["running_head"] == project.results["total_head"]
    assert any("Filling the line takes 20 m" in warning for warning in project.warnings)
    assert not job("crest-no-pump", destination__high_points="vented").warnings


def test_pressure_on_the_supply_helps_to_fill_the_line():
    results = job("crest-no-pump", supply__pressure="50 kPa").results
    assert results["filling_head"] == approx(20 - 50_000 / (998.2 * G), abs=1e-3)


def test_a_sealed_crest_runs_as_a_siphon_but_must_still_be_filled():
    results = job("crest-no-pump", destination__high_points="sealed").results
    assert (results["running_head"], results["total_head"]) == approx((13.7, 20), abs=0.05)


def test_a_pump_meets_the_crest_and_its_siphon_is_checked_too():
    # 40 − 0.001 Q² meets 25 + 0.0005 Q² at the crest, and 17 + 0.001 Q² at the outlet.
    line = [loss(0.0005), level(100, 25), level(100), loss(0.0005)]
    project = solved(quadratic_system(17, 0, pump(lambda q: 40 - 0.001 * q**2), discharge=line))
    assert per_hour(project.results["flow"]) == approx(100)
    siphon = project.to_dict()["states"][1]
    assert siphon["name"] == "With no air valve"
    assert per_hour(siphon["flow"]) == approx((23 / 0.002) ** 0.5)


def test_a_pump_above_its_supply_is_a_crest_when_the_line_falls_from_it():
    falling = quadratic_system(-40, 0, discharge=[level(300)])
    assert solved(falling).results["total_head"] == approx(-40)
    results = solved(falling | {"supply": {"level": "-4 m"}}).results
    assert (results["filling_head"], results["total_head"]) == approx((4, 4))


def test_a_crest_that_is_open_to_a_vessel_bears_its_pressure():
    water = {"density": "1000 kg/m3", "viscosity": "1 cP", "vapor_pressure": "2 kPa"}
    vessel = {"level": "5 m", "outlet_elevation": "8 m", "pressure": "400 kPa"}
    rack = quadratic_system(0, 0, discharge=[level(50, 22), level(20)], liquid=water)
    results = solved(rack | {"destination": vessel}).results
    assert [results["filling_head"], results["total_head"]] == approx([22 + 400 / G] * 2)
    branch = {"discharge": [level(5)], "destination": vessel}
    tee = {"kind": "split", "branches": [branch] * 2}
    trunk = rack | {"discharge": [level(50, 22), level(20, 8), loss(1e-9)], "destination": tee}
    assert solved(trunk).results["filling_head"] == approx(22 + 400 / G)
    vented = solved(rack | {"destination": vessel | {"high_points": "vented"}}).results
    assert vented["total_head"] == approx(8 + 400 / G)


def test_branches_take_the_high_points_of_their_tee():
    branch = {"discharge": [level(50, 8), level(50), loss(0.0005)], "destination": {"level": "5 m"}}
    tee = {"kind": "split", "high_points": "sealed", "branches": [branch] * 2}
    results = solved(quadratic_system(0, 0, destination=tee)).results
    assert results["running_head"] == approx(5 + 0.0005 * 50**2)


def test_a_falling_leg_is_rated_for_the_liquid_above_it():
    pipe = {"kind": "pipe", "length": "500 m", "size": "110 mm PE100 PN10"}
    valley = quadratic_system(-45, 0, flow=30, discharge=[pipe | {"end_elevation": "80 m"}, pipe])
    assert verdicts(solved(valley))["rating"] == "fail"  # 125 m is 1224 kPa
    assert (
        verdicts(solved(changed(valley, {"destination.level": "0 m"})))["rating"] == "not checked"
    )


def test_surge_adds_to_the_pressure_at_rest_on_a_gravity_main():
    pipe = {"kind": "pipe", "length": "900 m", "size": "110 mm PE100 PN10"}
    # 90 m of fall is 881 kPa at rest, and stopping 1.1 m/s adds over 300 kPa.
    found = verdicts(solved(quadratic_system(-90, 0, flow=30, discharge=[pipe])))
    assert (found["rating"], found["surge"]) == ("pass", "warn")


def test_the_suction_side_is_checked_for_air():
    drought = quadratic_system(10, 0.002, cases=[{"name": "Drought", "supply_level": "-2 m"}])
    assert "Drought: The pump is 2 m above the liquid" in said(solved(drought), "uncovered")
    over_a_bank = quadratic_system(10, 0.002, suction=[level(10, 5), level(10)])
    assert verdicts(solved(over_a_bank))["air-lock"] == "warn"
    hotwell = over_a_bank | {"supply": {"level": "6 m", "pressure": "-50 kPa"}}
    assert "air-lock" not in verdicts(solved(hotwell))


def test_a_custom_liquids_temperature_rates_the_pipe():
    liquid = {"density": "1100 kg/m3", "viscosity": "2 cP", "temperature": "20 °C"}
    pipe = {"kind": "pipe", "length": "5 m", "size": "2 in sch 40 PVC"}
    project = solved(quadratic_system(5, 0, flow=5, discharge=[pipe], liquid=liquid))
    assert not any("temperature" in warning for warning in project.warnings)
    assert project.solution.base.system.liquid.temperature == approx(293.15)


def test_a_crest_under_the_grade_line_changes_nothing():
    line = [level(100, 25), level(100), loss(0.002)]
    project = solved(quadratic_system(17, 0, discharge=line))
    assert project.results["total_head"] == approx(37)
    assert "crest" not in verdicts(project)


def test_a_valve_after_the_crest_keeps_the_line_full():
    valve = {"kind": "control-valve", "flow": "50 m3/h"}
    line = [level(100, 25), level(100), valve]
    duty = solved(quadratic_system(5, 0, pump(lambda q: 40 - 0.001 * q**2), discharge=line))
    element_flows = duty.solution.base.duty.discharge.element_flows
    assert [element_flows[1].spare_fall, element_flows[2].loss] == approx([0, 37.5 - 5])


@pytest.mark.parametrize("name", ["force-main-crest", "hill-gravity"])
def test_a_hill_needs_a_pump(name):
    project = job(name)
    assert project.results["total_head"] > project.results["filling_head"] > 0
    assert not any("not a pump" in warning for warning in project.warnings)


def test_the_network_of_a_system_keeps_its_crest_and_its_choked_valve():
    pumps = document("allowance-gravity")["pumps"]
    for project in (solved(document("crest-no-pump") | {"pumps": pumps}), job("choked-throttle")):
        network = solve_network(network_of(project.solution.base))
        (pump,) = network.pumps.values()
        assert pump.flow == approx(project.results["flow"], rel=1e-3)


def test_a_metric_main_over_a_hill_with_two_pumps(tmp_path):
    def needed(flow):
        """To the crest. ISO 4427 gives walls of 9.5 and 7.4 mm; the water is at 20 °C."""
        head = 48 + 2
        for bore, length, k in ((0.141, 8, 3), (0.1102, 600, 6 + 1)):
            velocity = flow / (pi * bore**2 / 4)
            factor = Colebrook(velocity * bore / 1.0034e-6, roughness / bore)
            head += (factor * length / bore + k) * velocity**2 / (2 * G)
        return head

    def duty(count):
        return brentq(
            lambda flow: 72 - 0.35 * (1000 * flow / count) ** 2 - needed(flow), 1e-3, 0.02
        )

    path = tmp_path / "hill.json"
    path.write_text(storage.dumps(example_project("over-a-hill")), encoding="utf-8")
    project = pumpbook.solve(path, strict=True)
    roughness = project.solution.base.system.elements[-1].pipe.roughness
    assert project.results["bore"] == approx(0.1102)
    assert project.results["total_head"] == approx(needed(0.012), rel=1e-4)
    assert project.results["filling_head"] == approx(50)
    flows = [state["flow"] for state in project.to_dict()["states"]]
    assert flows == approx([duty(2), duty(1)], rel=2e-3)
    assert not project.warnings


def test_hot_glycol_boils_in_a_siphon():
    assert "boils there, at its vapour pressure of 63.7" in said(job("hot-glycol"), "vapour")


@pytest.mark.parametrize(
    ("shut_off", "high_points", "verdict"),
    [
        (38, "sealed", "fail"),
        (48, "sealed", "not checked"),
        (48, "vented", "pass"),
        (62, "sealed", "pass"),
    ],
)
def test_air_trapped_before_a_vessel_leaves_starting_in_doubt(shut_off, high_points, verdict):
    # A crest of 40 m. Air that is squeezed to the vessel's 2 bar adds up to 20.4 m.
    vessel = {"level": "15 m", "pressure": "2 bar", "high_points": high_points}
    hill = [loss(0.002), level(300, 40), level(300)]
    curve = pump(lambda q: shut_off - 0.001 * q**2)
    project = solved(quadratic_system(0, 0, curve, flow=20, discharge=hill, destination=vessel))
    assert verdicts(project)["high-point"] == verdict
    assert ("up to 60.4" in said(project, "high-point")) == (verdict == "not checked")


def test_no_trim_is_advised_into_that_doubt():
    # Filling may take 60.4 m. A trim to the duty would leave about 42 m at shut-off.
    vessel = {"level": "20 m", "pressure": "2 bar", "high_points": "sealed"}
    hill = [loss(0.002), level(300, 40), level(300)]
    curve = pump(lambda q: 62 - 0.001 * q**2)
    project = solved(quadratic_system(0, 0, curve, flow=20, discharge=hill, destination=vessel))
    assert "If you did: Air that is trapped" in said(project, "design-flow")


def test_a_crest_before_a_vacuum_is_not_told_to_end_under_the_liquid():
    vessel = {"level": "5 m", "pressure": "-0.7 bar"}
    hill = [level(300, 40), level(300)]
    project = solved(quadratic_system(0, 0, discharge=hill, destination=vessel))
    assert said(project, "crest").endswith("An air valve would raise the head.")
