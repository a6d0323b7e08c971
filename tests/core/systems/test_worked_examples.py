"""The books' systems, against values recomputed apart from pumpbook."""

import pytest
from pytest import approx

from pumpbook.io.examples import example_project
from pumpbook.report.system_tables import head_parts
from pumpbook.units import US
from pumpbook.units.quantities import SPECIFIC_SPEED
from support.projects import changed, solved, verdicts
from support.values import si


def test_hi07_system_coefficients():
    results = solved(example_project("tank-transfer")).results
    assert results["static_head"] == approx(si("265 ft"))
    assert results["friction_head"] == approx(7.759e-4 * 200**2 * si("1 ft"), rel=2e-4)


def test_hi08_the_same_in_metric():
    metric = {
        "supply.level": "7.315 m",
        "destination.level": "88.09 m",
        "suction.1.length": "2.52 m",
        "discharge.3.length": "380 m",
        "duty.flow": "45 m3/h",
    }
    results = solved(changed("tank-transfer", metric)).results
    assert results["static_head"] == approx(80.775)
    assert results["friction_head"] == approx(4.584e-3 * 45**2, rel=3e-4)


@pytest.mark.parametrize(("method", "head"), [("fixed", "296.04 ft"), ("colebrook", "294.95 ft")])
def test_hi09_system_head(method, head):
    results = solved(changed("tank-transfer", {"friction.method": method})).results
    assert results["total_head"] == approx(si(head), rel=5e-5)


def test_hi13_curve_fit():
    fit = solved(example_project("tank-transfer")).solution.base.station.pumps[0].curve.head
    gpm, foot = si("1 gpm"), si("1 ft")
    in_us = [c * gpm**i / foot for i, c in enumerate(fit.function.coefficients)]
    assert in_us == approx([380, -0.06, -0.0018], rel=1e-6)
    assert fit.residuals == (0, 0, 0, 0)


@pytest.mark.parametrize(
    ("level", "flow", "head"), [("289 ft", 199.97, 296.03), ("299 ft", 190.59, 303.18)]
)
def test_hi14_and_hi15_operating_point(level, flow, head):
    results = solved(changed("tank-transfer", {"destination.level": level})).results
    assert results["flow"] == approx(si(f"{flow} gpm"), rel=5e-5)
    assert results["head"] == approx(si(f"{head} ft"), rel=5e-5)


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


class TestIndustrialSystem:
    project = solved(example_project("industrial"))
    design = project.solution.base.design
    element_flows = {each.placed.element.name: each for each in design.element_flows}  # noqa: RUF012

    def test_th01_velocities(self):
        found = [self.element_flows[name].velocity / si("1 ft/s") for name in ("L1", "L5", "L6")]
        assert found == approx([5.55, 12.60, 10.08], abs=0.005)

    def test_th02_to_th05_losses(self):
        feet = {name: head / si("1 ft") for name, head in head_parts(self.design).items()}
        assert feet["Pipe friction"] == approx(15.84, abs=0.01)
        assert feet["Fittings"] + feet["Exit"] == approx(11.80, abs=0.01)
        assert feet["Equipment"] + feet["Control valves"] == approx(28.83, abs=0.01)
        assert feet["Valves by Cv or Kv"] == approx(1.658, abs=0.001)

    def test_th06_total_head(self):
        assert self.project.results["total_head"] == approx(si("96.12 ft"), rel=1e-4)

    def test_th07_shaft_power(self):
        assert self.project.results["design_shaft_power"] == approx(si("16.71 hp"), rel=5e-4)

    def test_th09_npsh_available(self):
        assert self.project.results["design_npsh_available"] == approx(si("14.87 ft"), rel=5e-4)

    def test_th12_thoma_number(self):
        assert self.project.results["design_thoma"] == approx(0.155, rel=4e-3)

    def test_th13_temperature_rise(self):
        # Published for 97 ft and 1 Btu/lb·°F.
        assert self.project.results["design_temperature_rise"] == approx(0.0502 / 1.8, rel=0.02)

    def test_th08_pressure_heads(self):
        system = self.design.system
        assert system.liquid.head(system.atmosphere) == approx(si("31.22 ft"), rel=5e-4)
        assert system.liquid.head(system.liquid.vapor_pressure) == approx(si("8.76 ft"), rel=1e-3)

    def test_th10_and_th11_specific_speeds(self):
        names = ("design_specific_speed", "design_suction_specific_speed")
        found = [US.number(self.project.results[name], SPECIFIC_SPEED) for name in names]
        assert found == approx([1297, 10_382], rel=5e-4)

    def test_th14_valve_inlet_from_the_supply(self):
        assert self.element_flows["Control valve"].inlet.pressure == approx(
            si("2.329 psi"), rel=1e-3
        )

    def test_th15_valve_inlet_from_the_outlet(self):
        # The exit loss and the velocity head at the valve cancel.
        head = self.element_flows["Control valve"].loss + self.element_flows["L7"].loss - si("5 ft")
        pressure = self.design.system.liquid.pressure(head)
        assert pressure == approx(self.element_flows["Control valve"].inlet.pressure, rel=1e-9)


def single_line(flow):
    return solved(
        {
            "duty": {"flow": flow},
            "friction": {"method": "hazen-williams"},
            "supply": {"level": "0 m"},
            "suction": [{"kind": "pipe", "length": "84 m", "size": "DN 32"}],
            "station": {"elevation": "1 m"},
            "discharge": [{"kind": "pipe", "length": "55 m", "size": "DN 25"}],
            "destination": {"level": "80 m", "exit_k": "0"},
        }
    )


def test_lc03_and_lc04_losses_and_the_suction_that_cannot_work():
    project = single_line("1.5 L/s")
    design = project.solution.base.design
    assert [design.suction.loss, design.discharge.loss] == approx([12.78, 31.81], rel=1e-3)
    assert verdicts(project)["cavitation"] == verdicts(project)["vapour"] == "fail"


@pytest.mark.parametrize(
    ("flow", "friction"), [(0.5, 5.83), (1, 21.04), (1.5, 44.58), (2, 75.96), (2.5, 114.83)]
)
def test_lc05_system_curve(flow, friction):
    assert single_line(f"{flow} L/s").results["total_head"] == approx(80 + friction, abs=0.03)


def branched(flow):
    return changed("branches", {"liquid.density": "1000 kg/m3", "duty.flow": flow})


@pytest.mark.parametrize(
    ("branch", "heads"),
    [(0, [83.66, 111.47, 154.51, 211.86]), (1, [52.18, 69.36, 95.97, 131.41])],
)
def test_lc06_to_lc09_each_path_bears_the_whole_suction_loss(branch, heads):
    """The book's table has equal flows in both branches, so the other is drawn off."""
    for flow, head in enumerate(heads, 1):
        document = branched(f"{2 * flow} L/s")
        line = document["destination"]["branches"][branch]
        elements = [{"kind": "draw-off", "flow": f"{flow} L/s"}, *line["discharge"]]
        alone = solved(document | {"discharge": elements, "destination": line["destination"]})
        assert alone.results["total_head"] == approx(head, rel=3e-4)


def test_lc10_branches_balance_at_the_tee():
    design = solved(branched("5.537 L/s")).solution.base.design
    assert [line.flow for line in design.discharge.branches] == approx([0.002, 0.003537], rel=5e-4)
    assert design.head == approx(112.5, rel=1e-3)


@pytest.mark.parametrize(("flow", "is_dry"), [("2.22 L/s", True), ("2.235 L/s", False)])
def test_lc10_the_high_branch_starts_at_2_227_litres_a_second(flow, is_dry):
    project = solved(branched(flow) | {"pumps": []})
    assert (project.solution.base.design.discharge.branches[0].flow == 0) == is_dry
    assert ("dry" in verdicts(project)) == is_dry
