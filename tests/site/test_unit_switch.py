"""The unit switch shows one choice on every page, and never changes what a number means."""

import re

import pytest
from pytest import approx

from pumpbook import calculate, example, solve
from pumpbook.io.project import storage
from support.pages import Reader

UNITS = "pumpbook.units"


def reader_in(preset, store=None):
    return Reader(store=store).send(type="device", device={"locale_units": preset})


def go(reader, route, fragment=""):
    """Move within the site, as a link or Back does."""
    return reader.send(type="open", route=route, fragment=fragment)


def switch(reader):
    pressed = re.findall(r'<button[^>]*data-action="_units"[^>]*"true"[^>]*>(\w+)', reader.html)
    return " ".join(pressed).lower()


def box(reader, name):
    return re.search(f'<input type="text" value="([^"]*)"[^>]* name="{name}"', reader.html)[1]


@pytest.mark.parametrize("preset", ["si", "us"])
def test_every_kind_of_page_starts_in_the_units_of_the_locale(preset):
    reader = reader_in(preset)
    for address in (
        "",
        "pipe-friction",
        "handbook/npsh",
        "workbench",
        "workbench#tool=new",
        "workbench#example=house",
        "workbench#example=branches",
        "workbench#example=blank",
        "workbench#job=sewage-lift",
        "workbench#job=booster&flow=4",
        "network",
    ):
        assert switch(go(reader, *address.split("#"))) == preset, address
    assert UNITS not in reader.store


def test_bare_numbers_keep_their_meaning_in_a_us_locale():
    reader = go(reader_in("us"), "pipe-friction", "flow=100")
    expected = calculate("pipe-friction", flow="100 m³/h").results["head_loss"]
    assert reader.results["head_loss"] == approx(expected)
    project = example("speed-and-trim")
    expected = solve(project).results["flow"]
    project["destination"]["level"] = "26"
    go(reader, "workbench", f"project={storage.pack(project)}")
    assert (switch(reader), reader.results["flow"]) == ("us", approx(expected))


def test_a_reader_who_never_chose_takes_up_the_system_of_a_link():
    reader = go(reader_in("us"), "water", "temperature=20&units=us")
    assert UNITS not in reader.store
    go(reader, "water", "temperature=20&units=si,flow:L/s")
    assert "its own units" not in reader.text
    assert (switch(go(reader, "workbench")), reader.store[UNITS]) == ("si", "si")


def test_a_link_in_other_units_than_the_chosen_ones_says_so():
    reader = go(reader_in("us", {UNITS: "si"}), "water", "temperature=68&units=us")
    assert (switch(reader), reader.store[UNITS]) == ("us", "si")
    assert "This link has its own units, US. Show it in SI" in reader.text
    assert box(reader.press("_units", "si"), "temperature") == "20"
    assert "its own units" not in reader.text


def test_back_does_not_undo_a_choice():
    reader = go(reader_in("si"), "water").type("temperature", "30")
    address = reader.message["fragment"]
    go(go(reader, "handbook").press("_units", "us"), "water", address)
    assert (switch(reader), box(reader, "temperature")) == ("us", "86")


def test_a_jobs_address_keeps_its_meaning_after_a_switch():
    reader = go(reader_in("us"), "workbench", "job=booster&flow=100&units=us").press("_units", "si")
    assert "flow=100%20gpm" in reader.message["fragment"]


def test_an_embedded_page_is_as_its_author_saw_it_and_chooses_nothing():
    reader = reader_in("us")
    assert switch(go(reader, "water", "embed=1")) == "si"
    assert switch(go(reader, "water", "embed=1&units=us")) == "us"
    assert reader.store == {}


def test_an_example_in_the_other_system_has_tidy_boxes_and_the_same_answer():
    reader = go(reader_in("si"), "workbench")
    assert reader.results["flow"] == approx(solve(example("tank-transfer")).results["flow"])
    # 289 ft is 88.0872 m, and 200 gpm is 45.4249 m³/h.
    assert (box(reader, "destination.level"), box(reader, "duty.flow")) == ("88.1", "45.4")
    reader.type("destination.level", "290 ft")
    assert (box(reader, "destination.level"), box(reader, "duty.flow")) == ("88.392", "45.4")
