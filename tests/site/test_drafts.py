"""Unfinished input outlives the page, and typing is recovered only as it was meant."""

import json
import re

import pytest
from pytest import approx

from pumpbook import calculate
from support.pages import Reader
from support.values import si
from support.workbooks import workbook

EXAMPLE = dict(calculate("pipe-friction").results)
TYPED = {"type": "input", "name": "destination.level", "value": "280", "units": "us"}


def reloaded(reader, fragment=None):
    fragment = reader.message["fragment"] if fragment is None else fragment
    return Reader(reader.session.page.route, fragment, store=dict(reader.store))


def level(reader):
    return json.loads(reader.store[reader.store["pumpbook.current"]])["destination"]["level"]


class TestCalculator:
    def test_it_starts_from_its_last_inputs_and_says_so(self):
        first = Reader("pipe-friction").type("flow", "20")
        again = reloaded(first, "")
        assert again.results == first.results != EXAMPLE
        assert "This starts from your last inputs" in again.text
        assert again.message["fragment"] == first.message["fragment"]

    def test_a_link_or_an_embedded_copy_neither_uses_nor_replaces_them(self):
        first = Reader("pipe-friction").type("flow", "20")
        linked = reloaded(first, "flow=30%20m3/h")
        embedded = reloaded(first, "embed=1")
        assert linked.results["velocity"] == approx(1.5 * first.results["velocity"])
        assert embedded.results == EXAMPLE
        assert linked.store == embedded.type("flow", "5").store == first.store

    def test_a_link_offers_them_even_after_an_edit(self):
        first = Reader("pipe-friction").type("flow", "20")
        linked = reloaded(first, "flow=30%20m3/h").type("length", "5")
        assert "Use your last inputs instead" in linked.text
        assert linked.press("undo").results == first.results

    def test_a_box_that_was_emptied_is_not_filled_from_the_example(self):
        again = reloaded(Reader("pipe-friction").type("flow", "20").type("length", ""))
        assert (again.message["state"], again.results) == ("error", {})

    def test_the_example_forgets_them_and_can_be_undone(self):
        reader = Reader("pipe-friction").type("flow", "20")
        mine = reader.results
        assert reloaded(reader.press("example"), "").results == EXAMPLE
        assert reloaded(reader.press("undo"), "").results == mine


def test_a_reading_waits_for_its_own_project_until_it_is_logged():
    reader = Reader("workbench", "tool=readings").type("new-reading.head", "271.5")
    again = reloaded(reader.press("_units", "si"))
    assert 'value="82.753"' in again.html
    assert "82.753" not in reloaded(reader, "example=branches&tool=readings").html
    again.type("new-reading.flow", "40").press("log")
    assert "271.5 ft" in again.store[again.store["pumpbook.current"]]
    assert not [key for key in again.store if "draft" in key]


def test_a_reading_from_a_link_is_not_filled_in_again_once_it_is_logged():
    store = Reader("workbench").type("duty.flow", "150").store
    reader = Reader("workbench", "tool=readings:head%3D281.7%20ft", store=store)
    assert 'value="281.7"' in reloaded(reader).html
    assert reloaded(reader.press("log")).session.page.tool.draft.typed.keys() == {"date"}


def test_two_tabs_fill_in_one_reading():
    first = Reader("workbench", "tool=readings")
    second = reloaded(first)
    ((key, text),) = first.type("new-reading.head", "271").message["store"].items()
    second.send(type="stored", key=key, value=text).type("new-reading.note", "Noisy")
    assert json.loads(second.store[key])["typed"]["head"] == "271 ft"


def test_a_new_picture_can_be_undone():
    reader = Reader("workbench").press("tool", "digitiser:pumps.1").press("picture", "800,600,7")
    assert "replaces your tracing" in reader.press("tap", "1,5").press("picture", "90,60,8").text
    again = reloaded(reader.press("picture", "70,50,9"))
    assert "Last tracing" in again.text
    tool = again.press("old-picture").session.page.tool
    assert (tool.picture, tool.tracing.places) == (7, [(1, 5)])


@pytest.mark.parametrize("source", ["paste", "file"])
def test_a_curve_and_its_corrections_wait_until_it_is_used(source):
    reader = Reader("workbench").press("tool", "curve:pumps.1")
    if source == "paste":
        reader.type("text", "Flow\tHead\n0\t340\n150\t320\n300\t240")
    else:
        rows = [["Flow", "Head"], [0, 340], [150, 320], [300, 240]]
        reader.upload("curve", "pump.xlsx", workbook({"A": rows}))
    again = reloaded(reader.press("own-units").press("_units", "si")).press("use")
    assert again.results["shut_off_head"] == approx(si("340 ft"))
    assert not [key for key in again.store if "draft" in key]


def test_a_tracing_keeps_its_marks_even_if_its_picture_is_lost():
    reader = Reader("workbench").press("tool", "digitiser:pumps.1").press("picture", "800,600,7")
    reader.press("tap", "100,500").press("tap", "700,500").type("flow-2", "400")
    again = reloaded(reader)
    assert 'data-picture="7"' in again.html
    assert "your marks were" in again.press("picture-lost").text
    assert re.search('<div[^>]* id="picture"[^>]* hidden', again.html)
    tool = again.press("picture", "800,600,8").session.page.tool
    assert (tool.tracing.places, tool.tracing.traced.typed) == (
        [(100, 500), (700, 500)],
        {("flow", 1): "400"},
    )


@pytest.mark.parametrize("damage", ["{", "[]", '{"typed":5,"text":{},"picture":1,"size":[]}'])
def test_a_damaged_draft_stops_no_page(damage):
    store = {f"pumpbook.draft.{name}": damage for name in ("curve", "tracing", "calculator.water")}
    for route, tool in [("water", ""), ("workbench", "curve"), ("workbench", "digitiser")]:
        fragment = f"tool={tool}:pumps.1" if tool else ""
        assert Reader(route, fragment, store=dict(store)).message["state"] == "ready"


class TestRecovery:
    def recover(self, store, *views):
        reader = Reader("water", store=store)
        return reader.send(type="open", route="workbench", views=views, typed=[TYPED])

    def test_typing_keeps_its_units_and_its_project(self):
        reader = Reader("workbench").type("destination.level", "299")
        view = reader.message["view"]
        reader.open("workbench", "example=branches").type("duty.flow", "9").press("_units", "si")
        again = self.recover(reader.store, view)
        assert (again.store["pumpbook.current"], level(again)) == (view["key"], "280 ft")

    def test_typing_over_the_example_makes_a_new_project(self):
        reader = Reader("workbench").type("destination.level", "299").press("_units", "si")
        key, before = reader.store["pumpbook.current"], dict(reader.store)
        again = self.recover(reader.store, {"fragment": ""})
        assert (level(again), again.store[key]) == ("280 ft", before[key])

    def test_typing_over_another_version_is_reported_and_not_applied(self):
        reader = Reader("workbench").type("destination.level", "299")
        view = reader.message["view"]
        again = self.recover(reader.type("destination.level", "310").store, view)
        assert (level(again), again.message["unapplied"]) == ("310 ft", [TYPED])
