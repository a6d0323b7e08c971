import re
from html import unescape
from xml.dom.minidom import parseString

import pytest
from pytest import approx

from pumpbook import calculate
from pumpbook.calculators.registry import all_calculators
from pumpbook_site.links import read_fragment
from support.pages import Reader
from support.values import si

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.mark.parametrize("name", all_calculators())
def test_a_page_shows_the_commands_results_and_its_link_restores_them(name):
    reader = Reader(name)
    assert reader.results == dict(calculate(name).results)
    link = reader.press("_units", "us").copied("Copy link")
    assert link.startswith(f"https://example.org/book/{name}/#")
    again = Reader(name, link.partition("#")[2])
    assert (again.message["state"], again.results) == ("ready", reader.results)


def test_a_bare_number_is_in_the_units_on_show_and_stays_so():
    reader = Reader("pipe-friction").press("_units", "us").type("flow", "149")
    velocity = reader.results["velocity"]
    assert velocity == approx(si("149 gpm") / (0.7853981634 * si("4.026 in") ** 2))
    for units in ("si", "us") * 10:
        assert reader.press("_units", units).results["velocity"] == velocity
    assert read_fragment(reader.message["fragment"])["flow"] == "149 gpm"


def test_one_quantity_can_take_another_unit_and_the_choice_is_kept():
    reader = Reader("pipe-flow").press("_units", "us").type("_unit.flow", "L/s")
    text = Reader("pipe-flow", store=reader.store).text
    assert "19.26 L/s" in text
    assert "7.099 psi" in text


def test_a_links_bare_numbers_do_not_depend_on_the_reader():
    american = {"pumpbook.units": "us"}
    assert (
        Reader("water", "temperature=60", american).results
        == Reader("water", "temperature=60%20C").results
    )
    assert Reader("water", "temperature=60&units=us").results["density"] == approx(999.02, rel=1e-4)


def test_bad_input_marks_its_field_keeps_the_rest_and_marks_results_stale():
    reader = Reader("pipe-friction").type("length", "250")
    good = reader.results
    reader.type("flow", MARKUP)
    assert reader.message["state"] == "error"
    assert re.findall(r'name="(\w+)"[^>]* aria-invalid', reader.html) == ["flow"]
    assert 'value="250"' in reader.html
    assert reader.html.count("data-stale") == 2
    assert "<img src=x" not in reader.html
    assert reader.type("flow", "50").results == good
    assert "data-stale" not in reader.html


@pytest.mark.parametrize(
    "fragment", ["flow=abc", "flwo=5", "units=cubits", "flow=1&flow=2", "a=&" * 300]
)
def test_a_bad_link_shows_no_results_at_all(fragment):
    reader = Reader("pipe-friction", fragment)
    assert (reader.message["state"], reader.results) == ("error", {})


def test_a_link_says_what_it_took_from_the_example():
    assert "taken from the example: Pipe length." in Reader("pipe-friction", "flow=5&size=2").text


def test_another_kind_of_pipe_resets_a_wall_that_it_lacks():
    reader = Reader("pipe-friction").type("schedule", "160").type("pipe", "stainless")
    assert reader.message["state"] == "ready"


def test_a_table_is_searched_and_downloaded_whole():
    reader = Reader("roughness-table").type("_search.0", "cast IRON")
    assert reader.html.count("<tr>") == 3
    download = reader.press("_csv", "0").message["download"]
    assert download["name"].endswith(".csv")
    assert "Commercial steel" in download["text"]


def test_a_chart_gives_its_numbers_and_a_picture():
    reader = Reader("water")
    assert "Density against temperature" in reader.press("_numbers", "0").text
    picture = parseString(reader.press("_svg", "0-3").message["download"]["text"])
    assert len(picture.getElementsByTagName("path")) == 3


def test_a_related_tool_takes_the_values_along():
    reader = Reader("pipe-flow").type("head_loss", "7").type("size", "2")
    fragment = unescape(re.search(r'href="../pipe-friction/#([^"]+)"', reader.html)[1])
    assert Reader("pipe-friction", fragment).results["head_loss"] == approx(7, rel=1e-4)


def test_the_iframe_snippet_embeds_these_inputs():
    snippet = Reader("water").type("temperature", "80").copied("Copy iframe")
    assert (
        'src="https://example.org/book/water/#temperature=80%20%C2%B0C&amp;units=si&amp;embed=1"'
        in snippet
    )


def test_what_is_left_of_the_example_is_said_and_can_be_cleared():
    reader = Reader("pipe-friction").type("flow", "20")
    assert "Still as in the example: Pipe length." in reader.text
    assert reader.press("clear").results == {}
    assert "head_loss" in reader.type("flow", "20").type("length", "5").results


def marked(reader):
    return set(re.findall(r'id="[^"]*?([a-z_]+)-row" data-borrowed', reader.html))


def test_what_a_link_borrows_is_marked_until_the_reader_types_it():
    reader = Reader("pump-power", "flow=50")
    assert marked(reader) == {"head", "efficiency"}
    assert marked(reader.type("head", "30 m")) == {"efficiency"}


def test_the_example_is_marked_once_the_reader_has_typed():
    reader = Reader("pump-power")
    assert marked(reader) == set()
    assert marked(reader.type("flow", "20")) == {"head", "efficiency", "speed"}


def test_a_box_stays_while_the_one_that_it_depends_on_is_half_typed():
    reader = Reader("siphon")
    assert 'name="crest_distance"' in reader.type("crest", "-").html
    assert 'name="crest_distance"' not in reader.type("crest", "").html
