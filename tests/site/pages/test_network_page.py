"""The network page and the workbench's export, driven as the browser drives them."""

import csv
import io
import random
import re

import pytest
from pytest import approx

from pumpbook.io.epanet.reading import parse_network
from support.epanet import LIBRARY_NETWORKS, epanet
from support.networks import town
from support.pages import Reader

KEY, CURRENT = "pumpbook.network", "pumpbook.current-network"


def control(reader, label):
    return re.search(rf'name="([^"]+)" id="[^"]+" aria-label="{label}"', reader.html)[1]


def epanet_on_saved(reader, tmp_path):
    (path := tmp_path / "saved.inp").write_text(reader.press("save").message["download"]["text"])
    return epanet(path)


def test_edits_in_any_unit_are_solved_saved_and_kept(tmp_path):
    reader = Reader("network")
    before = reader.results["flow"]
    reader.type(control(reader, "Bore of Main"), "6 in").press("sheet", "pumps")
    reader.type(control(reader, "Speed of P1"), "95").press("sheet", "junctions")
    reader.type(control(reader, "Id of A"), "School").type(control(reader, "Demand of School"), "9")
    saved = parse_network(reader.store[reader.store[CURRENT]])
    assert saved.links[1].diameter == approx(0.1524)
    assert (saved.links[1].end, saved.nodes[2].demand) == ("School", approx(0.009))
    assert reader.results["flow"] == approx(epanet_on_saved(reader, tmp_path).flows["P1"], rel=1e-5)
    assert Reader("network", store=dict(reader.store)).results == approx(reader.results)
    for _ in range(4):
        reader.press("undo")
    assert reader.results["flow"] == before


@pytest.mark.parametrize(
    ("label", "text", "phrase"),
    [
        ("Bore of Main", "-5", "-5 mm is out of range. Give at least 0.1 mm"),
        ("Length of Main", "5 kg", "unit of mass"),
        ("To of Main", "<b>", 'no node "<b>"'),
        ("Id of Main", "AB", "in use"),
        ("Id of Main", "a;b", "cannot hold"),
    ],
)
def test_a_bad_entry_is_explained_and_changes_nothing(label, text, phrase):
    reader = Reader("network")
    reader.type(control(reader, label), text)
    assert (reader.message["state"], reader.store) == ("error", {})
    assert phrase in reader.text
    assert "<b>" not in reader.html
    assert "download" not in reader.press("csv", "nodes").message


def test_a_network_that_cannot_be_solved_says_why_and_is_still_kept():
    reader = Reader("network")
    reader.type(control(reader, "Status of GH"), "closed")
    for each in (reader, Reader("network", store=reader.store)):
        assert each.message["state"] == "error"
        assert 'The demand at "H" is cut off' in each.text


def test_opening_examples_loses_no_edit_even_after_a_reload():
    reader = Reader("network")
    mine = reader.type(control(reader, "Length of Main"), "2 km").results
    assert "is kept, under Projects" in reader.type("example", "irrigation").text
    reader.open("network", "example=three-reservoirs")
    assert Reader("network", store=reader.store).results == approx(mine)


def test_a_bad_file_leaves_the_network_alone():
    reader = Reader("network")
    before = reader.results
    reader.upload("network", "a.inp", b"[PIPES]\nP A B 1 1 1")
    assert 'There is no node "A"' in reader.text
    assert reader.results == before


def test_a_damaged_store_can_be_downloaded():
    reader = Reader("network", store={KEY: "[PIPES]\nbroken"})
    assert "cannot be opened" in reader.text
    assert reader.press("download-record", KEY).message["download"]["text"] == "[PIPES]\nbroken"


def test_a_pump_is_picked_and_charted():
    path = LIBRARY_NETWORKS / "Net3.inp"
    reader = Reader("network").upload("network", "Net3.inp", path.read_bytes())
    assert reader.results["flow"] == approx(epanet(path).flows["335"], rel=1e-5)
    assert reader.results["efficiency"] == 0.75
    assert "efficiency is assumed" in reader.text
    assert reader.type("pump", "10").results["flow"] == 0
    assert reader.view.plots[0].title == "System curve for 10"


def test_a_large_network_is_paged_searched_and_downloaded_whole():
    reader = Reader("network").upload("network", "town.inp", town(21_000).encode())
    count = int(reader.results["link_count"])
    assert reader.html.count("<tr") < 70
    assert f"21–40 of {count}" in reader.press("turn", "links.1").text
    assert "<td>P19999</td>" in reader.type("find.links", "p19999").html
    assert 'class="found"' in reader.type("find.map", "P19999").html
    rows = list(csv.reader(io.StringIO(reader.press("csv", "links").message["download"]["text"])))
    assert (len(rows), rows[0][1]) == (count + 1, "Flow (L/s)")


@pytest.mark.parametrize("sheet", ["junctions", "sources", "pipes", "pumps", "valves"])
def test_an_addition_solves_as_it_does_in_epanet(sheet, tmp_path):
    reader = Reader("network", "example=three-reservoirs").press("sheet", sheet).press("add")
    assert (reader.message["state"], reader.results["link_count"]) == ("ready", 4)
    answer = epanet_on_saved(reader, tmp_path)
    assert reader.results["highest_pressure"] > 0
    assert f"{answer.heads['Tee']:.3f}" in reader.text


def test_the_workbench_exports_and_opens_its_system():
    reader = Reader("workbench", "example=branches")
    duty = reader.results["flow"]
    assert "What the file leaves out" in reader.press("tool", "epanet").text
    assert "[PUMPS]" in reader.press("download").message["download"]["text"]
    fragment = re.search(r'href="\.\./network/#([^"]+)"', reader.html)[1]
    assert reader.open("network", fragment).results["flow"] == approx(duty, rel=1e-3)


def test_any_run_of_edits_leaves_a_network_that_can_be_opened_again():
    rng, reader = random.Random(3), Reader("network")
    texts = ("", "0", "1", "-3", "250", "1e9", "1e-9", "A", "B", "[x", "é", "2 bar")
    for _ in range(500):
        if rng.random() < 0.5:
            pressed = re.findall(r'data-action="([a-z-]+)"(?: data-value="([^"]*)")?', reader.html)
            reader.press(*rng.choice([each for each in pressed if each[0] != "tool"]))
        else:
            pattern = r'<(?:input[^>]*|select) name="([a-z][^"]*)"[^>]*>((?:<option.*?</option>)*)'
            name, options = rng.choice(re.findall(pattern, reader.html))
            reader.type(name, rng.choice(re.findall('value="([^"]*)"', options) or texts))
        if record := reader.session.page.record:
            stored = parse_network(reader.store[record.key])
            shown = reader.session.page.opened.network
            assert {x.id for x in stored.links} == {x.id for x in shown.links}


def test_saving_says_that_pressure_driven_demand_is_lost():
    assert "pressure-driven demand" in Reader("network").press("save").message["download"]["text"]


def test_the_checks_are_shown_as_on_the_workbench():
    def opened(elevation):
        text = (
            f"[JUNCTIONS]\nJ {elevation} 10\n[RESERVOIRS]\nR 0\n[PUMPS]\n<b> R J HEAD H\n"
            "[CURVES]\nH 10 30\nN 0 4\nN 20 4\n[OPTIONS]\nUnits LPS\n"
            ";pumpbook NPSH <b> N\n;pumpbook VAPOR_PRESSURE 2339 Pa"
        )
        return Reader("network", store={KEY: text})

    # The air holds up 10.1 m of water over its vapour pressure. The pump wants 4.6 m of that.
    safe, thin, cavitating = opened(5), opened(5.8), opened(7)
    assert "1 not checked" in safe.text
    assert "2 checks passed" in safe.text
    assert "1 warning" in thin.text
    assert 'Pump "<b>": NPSH available is 4.3 m' in thin.text
    assert "<b>" not in thin.html
    assert "1 failed" in cavitating.text
    assert cavitating.text.count("It will cavitate") == 2
