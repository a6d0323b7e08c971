"""A pump gets the same verdicts in a network as in a line, and none passes without evidence."""

from dataclasses import replace

import pytest
from pytest import approx

from pumpbook.io.epanet.export import export_project
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.epanet.writing import format_network
from pumpbook.io.examples import EXAMPLE_PROJECTS, example_project
from pumpbook.io.project.assembly import assemble
from pumpbook.io.project.forms import ProjectForms
from pumpbook.liquids import Liquid, water
from pumpbook.network import Link, Network, Node, solve_network
from pumpbook.network.checks import checks_of_pump
from pumpbook.systems.analysis import analyse
from pumpbook.systems.checks import running_checks
from pumpbook.systems.checks.check import SEVERITY
from pumpbook.units import SI, US
from support.installations import FOLDER, document
from support.projects import changed

TOPICS = ("cavitation", "region", "extrapolated", "heating", "held-shut")
TRANSFER = example_project("tank-transfer")
THIN = changed(TRANSFER, {"station.elevation": "46.5 ft"})
ONE_POINT = [{"flow": "200 gpm", "head": "290 ft", "efficiency": "65 %", "npsh_required": "9 ft"}]
NO_NPSH = [{"flow": f"{q} gpm", "head": f"{h} ft"} for q, h in ((0, 380), (200, 296), (300, 200))]
PROJECTS = {
    **{name: example_project(name) for name in EXAMPLE_PROJECTS},
    **{path.stem: document(path.stem) for path in sorted(FOLDER.glob("*.json"))},
    "thin": THIN,
    "cavitating": changed(TRANSFER, {"station.elevation": "50 ft"}),
    "boiling": changed(TRANSFER, {"station.elevation": "60 ft"}),
    "petroleum": changed(
        TRANSFER, {"station.elevation": "45.5 ft", "criteria.service": "petroleum"}
    ),
    "paper": changed(TRANSFER, {"station.elevation": "45.5 ft", "criteria.service": "paper-stock"}),
    "own-rule": changed(TRANSFER, {"criteria.service": "custom", "criteria.npsh_ratio": "5"}),
    "narrow": changed(TRANSFER, {"criteria.allowable_low": "99 %"}),
    "throttled": changed(TRANSFER, {"destination.level": "400 ft"}),
    "off-best": changed(TRANSFER, {"destination.level": "340 ft"}),
    "overheating": changed(TRANSFER, {"destination.level": "403.8 ft"}),
    "run-out": changed(TRANSFER, {"destination.level": "30 ft"}),
    "one-point": TRANSFER | {"pumps": [{"points": ONE_POINT}]},
    "no-npsh": TRANSFER | {"pumps": [{"points": NO_NPSH}]},
    "assumed-npsh": changed(
        THIN | {"pumps": [{"points": NO_NPSH}]}, {"duty.npsh_required": "9 ft"}
    ),
}
ANALYSES = {name: analyse(assemble(ProjectForms(each))) for name, each in PROJECTS.items()}
PUMPED = [name for name, analysis in ANALYSES.items() if analysis.duty]


def exported(name, units=SI):
    return solve_network(parse_network(export_project(ANALYSES[name], name, units).text))


def worst(checks):
    """The gravest status of each topic."""
    ranked = sorted(checks, key=lambda check: SEVERITY[check.status])
    return {check.topic: check.status for check in ranked if check.topic in TOPICS}


@pytest.mark.parametrize("units", [SI, US], ids=str)
@pytest.mark.parametrize("name", PUMPED)
def test_an_exported_pump_gets_the_verdicts_of_its_line(name, units):
    checks = [
        replace(c, id="held-shut") if c.id == "stalled" else c for c in exported(name, units).checks
    ]
    assert worst(checks) == worst(running_checks(ANALYSES[name]))


def test_the_projects_reach_every_verdict():
    seen = {pair for name in PUMPED for pair in worst(running_checks(ANALYSES[name])).items()}
    graded = ("pass", "not checked", "warn", "fail")
    assert seen >= {(topic, status) for topic in ("cavitation", "region") for status in graded}
    assert seen >= {("extrapolated", "warn"), ("heating", "pass"), ("heating", "fail")}


@pytest.mark.parametrize("name", ["thin", "petroleum", "own-rule", "assumed-npsh"])
def test_a_thin_margin_is_told_in_the_same_words_and_figures(name):
    (line,) = (check for check in running_checks(ANALYSES[name]) if check.id == "cavitation")
    (network,) = (check for check in exported(name).checks if check.topic == "cavitation")
    assert "The margin is thin" in US.say(line.text)
    # Only the workbench goes on to say how far to lower the pump.
    verdict = US.say(line.text).partition(" For the margin")[0]
    assert US.say(network.text) == f'Pump "Pump": {verdict}'


def test_saving_an_export_again_keeps_its_verdicts():
    solution = exported("run-out", US)
    assert (
        solve_network(parse_network(format_network(solution.network))).warnings == solution.warnings
    )


def test_a_new_npsh_curve_replaces_what_the_export_knew_of_the_old_one():
    network = exported("run-out").network
    assert worst(solve_network(network).checks)["cavitation"] == "not checked"
    longer = network.replace_link("Pump", npsh_required=[(0, 2), (0.1, 3)])
    assert worst(solve_network(longer).checks)["cavitation"] == "pass"


def station(count=1, **pump):
    """Pumps 2 m above their sump, each of which feeds 20 L/s."""
    nodes, links = [Node.reservoir("Sump", elevation=0)], []
    for n in range(count):
        nodes.append(Node.junction(f"J{n}", elevation=2 + n / 1000, demand=0.02))
        links.append(Link.pump(f"P{n}", "Sump", f"J{n}", **{"curve": [(0.02, 30)]} | pump))
    return Network(nodes=nodes, links=links)


def verdicts(network):
    return {check.topic: check.status for check in solve_network(network).checks}


NPSH = [(0.01, 2), (0.03, 4)]


def test_a_pump_with_only_a_duty_point_passes_nothing():
    assert verdicts(station()) == {
        "cavitation": "not checked",
        "region": "not checked",
        "fit": "note",
        "pressure": "pass",
    }


def test_an_assumed_vapour_pressure_can_fail_a_pump_but_cannot_pass_it():
    network = station(npsh_required=NPSH)
    assert verdicts(network)["cavitation"] == "not checked"
    assert solve_network(network).warnings == ()
    assert verdicts(network.with_liquid(water(293.15)))["cavitation"] == "pass"
    (warning,) = solve_network(network.replace_node("J0", elevation=8)).warnings
    assert "It will cavitate" in warning
    assert "Water at 20 °C is assumed" in warning


def test_a_liquid_unlike_water_is_asked_for_its_vapour_pressure_and_its_own_curve():
    oil = station(npsh_required=NPSH).with_liquid(Liquid(870, 0.1))
    viscous, cavitation = solve_network(oil).warnings
    assert "not corrected for viscosity" in viscous
    assert "Give the liquid's vapour pressure" in cavitation


def test_one_npsh_point_says_nothing_of_a_higher_flow():
    network = station(npsh_required=[(0.01, 2)]).with_liquid(water(293.15))
    assert verdicts(network)["cavitation"] == "not checked"


def test_a_pump_between_reservoirs_has_no_elevation_to_check():
    nodes = [Node.reservoir("A", elevation=0), Node.reservoir("B", elevation=30)]
    pump = Link.pump("P", "A", "B", curve=[(0.02, 30)], npsh_required=NPSH)
    network = Network(nodes=nodes, links=[pump], vapor_pressure=2339)
    assert verdicts(network)["cavitation"] == "not checked"


@pytest.mark.parametrize(
    ("efficiency", "speed", "status"),
    [
        ([(0.02, 0.7)], 1, "not checked"),
        ([(0.005, 0.5), (0.02, 0.7), (0.04, 0.8)], 1, "not checked"),
        ([(0.005, 0.5), (0.02, 0.7), (0.05, 0.6)], 1, "pass"),
        ([(0.005, 0.5), (0.02, 0.7), (0.05, 0.6)], 0.8, "warn"),  # 125% of the best flow
        ([(0.005, 0.5), (0.045, 0.7), (0.05, 0.6)], 1, "fail"),  # 44%
    ],
)
def test_the_region_is_judged_only_against_a_peak_of_efficiency(efficiency, speed, status):
    assert verdicts(station(efficiency=efficiency, speed_ratio=speed))["region"] == status


def test_a_pump_of_constant_power_has_no_curve_to_run_beyond():
    network = station(curve=[], power=50_000).replace_node("J0", demand=0.2)
    assert "extrapolated" not in verdicts(network)


def test_overspeed_is_warned_of_and_a_stopped_pump_is_not_judged():
    assert verdicts(station(speed_ratio=1.3))["speed"] == "warn"
    stopped = station(status="closed").replace_node("J0", demand=0)
    assert set(verdicts(stopped)) == {"cut-off"}


def test_hundreds_of_pumps_share_a_few_checks_that_lead_with_the_worst():
    solution = solve_network(station(300, npsh_required=[(0, 9), (0.03, 9)]))
    assert len(solution.checks) == 4
    (warning,) = solution.warnings
    assert warning.startswith('Pump "P299": NPSH available is 7.8')
    assert warning.endswith('"P294" and 294 more.')
    assert checks_of_pump(solution, "P7")[0].margin == approx(10.099 - 2.007 - 9.9, abs=1e-3)


def test_a_few_pumps_are_each_warned_of_with_their_own_figures():
    assert len(solve_network(station(5, npsh_required=[(0, 9), (0.03, 9)])).warnings) == 5
