"""What the books' systems show besides the figures of support/worked_examples.py."""

import pytest
from pytest import approx

from pumpbook.io.examples import example_project
from support.projects import changed, solved, verdicts
from support.values import si
from support.worked_examples import branched, in_plant, plant, single_line


def test_hi13_curve_fit():
    fit = solved(example_project("tank-transfer")).solution.base.station.pumps[0].curve.head
    gpm, foot = si("1 gpm"), si("1 ft")
    in_us = [c * gpm**i / foot for i, c in enumerate(fit.function.coefficients)]
    assert in_us == approx([380, -0.06, -0.0018], rel=1e-6)
    assert fit.residuals == (0, 0, 0, 0)


def test_hi10_speed_change():
    heads = [213, 206, 198, 190, 183, 176, 168, 159, 147, 135, 117, 98]
    slower = [172.5, 166.9, 160.4, 153.9, 148.2, 142.6, 136.1, 128.8, 119.1, 109.4, 94.8, 79.4]
    points = [{"flow": f"{200 * i} gpm", "head": f"{head} ft"} for i, head in enumerate(heads)]
    pump = {"fit": "interpolate", "rated_speed": "1740 rpm", "speed": "1566 rpm", "points": points}
    station = solved(example_project("tank-transfer") | {"pumps": [pump]}).solution.base.station
    found = [station.head(si(f"{180 * i} gpm")) / si("1 ft") for i in range(12)]
    assert found == approx(slower, abs=0.051)


def test_pt06_to_pt08_house():
    design = solved(example_project("house")).solution.base.design
    jet = design.discharge.exit_loss
    assert design.suction.loss == approx(si("2.67 ft"), rel=3e-3)
    assert design.discharge.loss - jet == approx(si("8.96 ft"), rel=3e-3)
    assert design.head - jet == approx(si("46.63 ft"), rel=1e-3)
    assert design.head == approx(si("47 ft"), rel=0.015)


def test_pt09_pressure_under_ten_feet_of_liquid():
    edits = {"liquid.density": "62.3 lb/ft3", "supply.level": "10 ft", "station.elevation": "0 ft"}
    nodes = solved(changed("house", edits) | {"suction": []}).nodes
    assert nodes["pump.inlet"]["pressure"] == approx(si("4.326 psi"), rel=2e-4)


def test_pt10_discharge_pressure():
    pipe = {"kind": "pipe", "length": "1e-6 ft", "diameter": "20 m"}
    edits = {"duty.flow": "20 gpm", "destination.level": "100 ft"}
    project = solved(changed("house", edits) | {"suction": [pipe], "discharge": [pipe]})
    assert project.results["total_head"] == approx(si("100 ft"))
    assert project.nodes["pump.outlet"]["pressure"] == approx(si("36.81 psi"), rel=2e-4)


def test_th13_temperature_rise():
    # Recomputed for 97 ft and 1 Btu/lb·°F.
    assert plant().results["design_temperature_rise"] == approx(0.0502 / 1.8, rel=0.02)


def test_th14_and_th15_give_one_pressure_at_the_valve():
    # The exit loss and the velocity head at the valve cancel.
    head = in_plant("Control valve").loss + in_plant("L7").loss - si("5 ft")
    pressure = plant().solution.base.design.system.liquid.pressure(head)
    assert pressure == approx(in_plant("Control valve").inlet.pressure, rel=1e-9)


def test_lc03_the_suction_cannot_work():
    project = single_line("1.5 L/s")
    assert verdicts(project)["cavitation"] == verdicts(project)["vapour"] == "fail"


@pytest.mark.parametrize(("flow", "is_dry"), [(2.22, True), (2.235, False)])
def test_lc10_the_high_branch_starts_at_2_227_litres_a_second(flow, is_dry):
    project = solved(branched(flow) | {"pumps": []})
    assert (project.solution.base.design.discharge.branches[0].flow == 0) == is_dry
    assert ("dry" in verdicts(project)) == is_dry
