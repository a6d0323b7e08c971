"""The public readers and writer of pumpbook.io."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest
from pytest import approx

import pumpbook
from pumpbook import InputError, PumpbookWarning
from pumpbook.io import read_curves, read_network, read_project, write_network
from pumpbook.liquids import water
from pumpbook.network import Link, Network, Node, solve_network
from pumpbook.systems import solve_system
from support.epanet import epanet

NETWORK = Network(
    nodes=[
        Node.reservoir("Well", elevation=0),
        Node.junction("Hof Süd", elevation=2, demand=0.005),
        Node.tank("Tower", elevation=22, level=3, highest_level=4, diameter=5),
    ],
    links=[
        Link.pump("Pump", "Well", "Hof Süd", curve=[(0.02, 30)], npsh_required=[(0, 2), (0.04, 4)]),
        Link.pipe("Main", "Hof Süd", "Tower", length=600, diameter=0.15, roughness=5e-5),
    ],
    formula="colebrook",
    service="petroleum",
).with_liquid(water(333.15))
PLAIN = Network(
    nodes=[Node.reservoir("R", elevation=50), Node.junction("J", emitter=0.002)],
    links=[Link.pipe("P", "R", "J", length=1000, diameter=0.1, roughness=120)],
)


def test_a_project_is_read_from_a_path_or_a_dict(tmp_path):
    project = pumpbook.example("tank-transfer")
    (path := tmp_path / "a.json").write_text(json.dumps(project), "utf-16")
    assert read_project(path) == read_project(str(path)) == read_project(project)
    # The book's pump is chosen to give 200 gpm.
    assert solve_system(read_project(path)).flow == approx(200 * 6.30902e-5, rel=0.001)


def test_borrowed_and_unused_inputs_are_warned_of():
    project = pumpbook.example("tank-transfer")
    project["liquid"] = {"liquid": "power-law"}
    project["criteria"]["npsh_ratio"] = "2"
    with pytest.warns(PumpbookWarning) as caught:
        read_project(project)
    said = [str(each.message) for each in caught]
    assert any(each.startswith("liquid.") and "sample product" in each for each in said)
    assert any(each.startswith("criteria.npsh_ratio: This is not used") for each in said)
    assert all(each in pumpbook.solve(project).warnings for each in said)
    assert {each.filename for each in caught} == {__file__}


@pytest.mark.parametrize("units", [None, "si", "us"])
def test_a_network_that_is_written_is_read_back_the_same(tmp_path, units):
    notes = write_network(NETWORK, path := tmp_path / "a.inp", units=units)
    before, after = solve_network(NETWORK), solve_network(read_network(path))
    assert after.flow("Main") == approx(before.flow("Main"), rel=1e-9)
    assert [str(c.text) for c in after.checks] == [str(c.text) for c in before.checks]
    assert after.network.service == "petroleum"
    assert any("Swamee-Jain" in note for note in notes)
    assert all(note in path.read_text("utf-8") for note in notes)


@pytest.mark.parametrize("units", [None, "us"])
def test_epanet_solves_a_network_that_was_built_in_python(tmp_path, units):
    solution = solve_network(PLAIN)
    write_network(solution, path := tmp_path / "a.inp", units=units)
    assert epanet(path).flows["P"] == approx(solution.flow("P"), rel=1e-4)


def test_a_solved_system_is_written_with_what_is_not_carried(tmp_path):
    solution = pumpbook.solve(pumpbook.example("tank-transfer")).solution
    notes = write_network(solution, path := tmp_path / "a.inp")
    assert epanet(path).flows["Pump"] == approx(solution.flow, rel=0.01)
    assert any("other checks are not carried" in note for note in notes)


@pytest.mark.parametrize("name", ["a;b", 'a"b', "[a", "a\nb", " a", "x" * 32])
def test_an_id_that_epanet_would_misread_is_not_written(tmp_path, name):
    network = replace(PLAIN, links=[PLAIN.links[0]._replace(id=name)])
    with pytest.raises(InputError, match="Rename it"):
        write_network(network, tmp_path / "a.inp")
    assert not (tmp_path / "a.inp").exists()


@pytest.mark.parametrize("read", [read_project, read_network, read_curves])
@pytest.mark.parametrize(
    ("source", "message"),
    [("absent.txt", "Cannot open"), (None, "Give the path"), ("[PIPES]\n1", "not a path")],
)
def test_what_is_not_a_file_is_refused(read, source, message):
    with pytest.raises(InputError, match=message):
        read(source)


def test_a_bad_call_to_write_is_refused(tmp_path):
    with pytest.raises(InputError, match="Cannot write"):
        write_network(PLAIN, tmp_path / "absent" / "a.inp")
    with pytest.raises(InputError, match="solve_system"):
        write_network(read_project(pumpbook.example("tank-transfer")), tmp_path / "a.inp")
    with pytest.raises(InputError, match="units"):
        write_network(PLAIN, tmp_path / "a.inp", units="metric-ish")


@pytest.mark.parametrize("package", ["io", "network"])
def test_importing_loads_no_forms_reports_or_scipy(package):
    script = f"import sys; from pumpbook.{package} import *; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    heavy = ("pumpbook.calculators", "pumpbook.forms", "pumpbook.report", "scipy")
    assert [name for name in done.stdout.split() if name.startswith(heavy)] == []
