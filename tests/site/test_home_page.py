"""The home page: its live system, its links, and the reader's pinned and recent items."""

import html
import re

import pytest
from pytest import approx

from pumpbook import example, solve
from pumpbook.calculators.registry import all_calculators
from pumpbook.io.jobs.starting import JOBS
from support.pages import Reader


def go(reader, route, fragment=""):
    return reader.send(type="open", route=route, fragment=fragment)


def shortcuts(reader):
    section = re.search(r'id="shortcuts">(.*?)</section>', go(reader, "").html)[1]
    return " ".join(re.sub("<[^>]+>", " ", section).split())


def test_every_job_and_then_every_calculator_is_a_link():
    links = re.findall(r'<a [^>]*href="([^"]+)"', Reader().html)
    jobs = [links.index(f"workbench/#job={name}") for name in JOBS]
    assert max(jobs) < min(links.index(f"{name}/") for name in all_calculators())


def test_the_system_is_solved_as_it_is_edited_and_opens_in_the_workbench():
    reader, project = Reader(), example("speed-and-trim")
    assert reader.results["flow"] == approx(solve(project).results["flow"])
    assert "data-schematic" in reader.html
    project["destination"]["level"], project["pumps"][0]["speed"] = "60 ft", "90 %"
    expected = solve(project).results["flow"]
    reader.press("_units", "us").type("level", "60").type("speed", "90")
    assert reader.results["flow"] == approx(expected)
    link = html.unescape(re.search(r'href="workbench/#([^"]+)">Open this', reader.html)[1])
    assert go(reader, "workbench", link).results["flow"] == approx(expected)


def test_a_pump_that_is_too_slow_gives_no_flow_and_a_bad_input_is_marked():
    # Its 52 m at no flow falls to 13 m at half speed, against a lift of 24 m.
    reader = Reader().type("speed", "50")
    assert ("No flow" in reader.text, reader.results) == (True, {})
    assert "No check fails" not in reader.text
    reader.type("speed", "fast")
    assert (reader.message["state"], "out of date" in reader.text) == ("error", True)


def test_pinned_and_recent_calculators_are_listed_and_are_not_stored_as_work():
    reader = Reader()
    assert "press Pin" in shortcuts(reader)
    assert go(reader, "water").press("_pin", "yes").message["pinned"] == "water"
    assert go(go(reader, "siphon"), "moody-chart").message["recent"] == "moody-chart siphon water"
    assert "Pinned Water properties Recent calculators Moody chart Siphon" in shortcuts(reader)
    assert go(reader, "water").press("_pin", "").message["pinned"] == ""
    assert reader.store == {}


def test_the_latest_project_is_listed_first_and_opens():
    reader = Reader("workbench", "example=house").type("about.name", "<Farm>")
    farm = reader.store["pumpbook.current"]
    go(reader, "workbench", "example=industrial").type("about.name", "Mill")
    assert re.search("Recent projects Mill .* &lt;Farm&gt;", shortcuts(reader))
    assert reader.press("open", farm).message["go"] == "workbench/"
    assert "<Farm>" in go(reader, "workbench").text
    assert re.search("Recent projects &lt;Farm&gt; .* Mill", shortcuts(reader))
    assert "no longer on this device" in reader.press("open", "pumpbook.project.gone").text


def test_an_embedded_calculator_has_no_pin_and_leaves_no_trace():
    reader = Reader("water", "embed=1")
    assert ("recent" in reader.message, "_pin" in reader.html) == (False, False)


@pytest.mark.parametrize("text", ['{"a": [1,', "<img> \x00 gone", "pumpbook.project.bad"])
def test_damaged_lists_and_projects_are_passed_over(text):
    reader = Reader(store={"pumpbook.project.bad": "{"})
    reader.send(type="device", device={"pinned": f"{text} water water", "recent": text})
    assert (
        shortcuts(reader)
        == "Pinned and recent Pinned Water properties Recent projects All projects"
    )
