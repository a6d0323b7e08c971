"""Every head within 0.02 m, and every flow within 0.1% of the largest, of the EPANET engine's."""

import ctypes
import json

import pytest

import pumpbook
from pumpbook.cli import main
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.epanet.writing import format_network
from pumpbook.io.examples import EXAMPLE_NETWORKS, FOLDER
from support.epanet import LIBRARY_NETWORKS, Engine, assert_agrees, epanet
from support.networks import RandomNetwork, town


@pytest.mark.parametrize("name", ["Net1", "Net2", "Net3", "Net6", "ky4"])
def test_the_command_agrees_on_the_library(name, capsys):
    path = LIBRARY_NETWORKS / f"{name}.inp"
    assert main(["solve", str(path), "--json"]) == 0
    assert_agrees(json.loads(capsys.readouterr().out), epanet(path))


def test_ky10_agrees_once_epanet_is_helped_past_a_stuck_pump():
    """From a cold start EPANET leaves a 20 hp pump running at no flow and under 8 m of head.

    Solving with the valve after it open, and then again at its setting, avoids that.
    """
    path, status, setting = LIBRARY_NETWORKS / "ky10.inp", 11, 12
    with Engine(path, 1e-6) as engine:
        engine.read()
        engine.solve()
        assert engine.answer().flows["~@Pump-11"] < 1e-12
    with Engine(path, 1e-6) as engine:
        engine.read()
        valve = engine.get("getlinkindex", ctypes.c_int, b"~@RV-4")
        pressure = engine.get("getlinkvalue", ctypes.c_double, valve, 5)
        engine.call("openH")
        engine.call("initH", 0)
        for quantity, value in ((status, 1), (setting, pressure)):
            engine.call("setlinkvalue", valve, quantity, ctypes.c_double(value))
            engine.get("runH", ctypes.c_long)
        answer = engine.answer()
    solved = pumpbook.solve(path)
    assert_agrees(solved.to_dict(), answer)
    assert any("~@Pump-11" in each and "EPANET may" in each for each in solved.warnings)


def test_200_random_networks_agree(tmp_path):
    path, states, unsettled = tmp_path / "random.inp", set(), []
    for seed in range(202):
        path.write_text(str(RandomNetwork(seed)))
        if (answer := epanet(path)) is None:
            unsettled.append(seed)
            continue
        solved = pumpbook.solve(path).to_dict()
        assert_agrees(solved, answer, seed)
        states |= {(link["kind"], link["state"]) for link in solved["links"].values()}
    assert len(unsettled) <= 2
    assert states >= {
        *((kind, state) for kind in ("prv", "psv") for state in ("active", "open", "closed")),
        *(("fcv", "active"), ("fcv", "unable"), ("tcv", "open"), ("pbv", "open"), ("gpv", "open")),
        *(("pump", "open"), ("pump", "closed"), ("pump", "stalled"), ("pipe", "blocked")),
    }


@pytest.mark.parametrize("name", EXAMPLE_NETWORKS)
def test_the_examples_agree_and_have_no_warning(name):
    solved = pumpbook.solve(FOLDER / f"{name}.inp")
    assert_agrees(solved.to_dict(), epanet(FOLDER / f"{name}.inp"))
    assert solved.warnings == ()


def test_epanet_gets_the_same_answer_from_a_file_that_we_have_written(tmp_path):
    original, written = tmp_path / "original.inp", tmp_path / "written.inp"
    texts = [str(RandomNetwork(seed)) for seed in range(30)]
    for seed, text in enumerate([*texts, (LIBRARY_NETWORKS / "Net3.inp").read_text()]):
        original.write_text(text)
        written.write_text(format_network(parse_network(text)))
        assert_agrees(pumpbook.solve(original).to_dict(), epanet(written), seed)
        assert_agrees(pumpbook.solve(written).to_dict(), epanet(original), seed)


def test_over_20000_links_agree(tmp_path):
    (path := tmp_path / "town.inp").write_text(town(21_000))
    solved = pumpbook.solve(path)
    assert solved.results["link_count"] > 20_000
    assert_agrees(solved.to_dict(), epanet(path))
