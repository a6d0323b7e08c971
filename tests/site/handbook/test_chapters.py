"""The handbook's chapters: their examples, links, units and figures."""

import html
import re
from urllib.parse import urljoin, urlsplit

import pytest
from pytest import approx

from pumpbook.units import SI, US, UnitSystem
from pumpbook_site.browser import Browser
from pumpbook_site.page_registry import PAGES as ROUTES
from pumpbook_site.pages.handbook import charts, formulas
from pumpbook_site.pages.handbook.chapters import ORDER, read_chapter
from pumpbook_site.pages.handbook.figures import FIGURES
from pumpbook_site.pages.handbook.page import PAGES
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.diagram import diagram_svg
from support.pages import Reader

FOOT = 0.3048
GPM = 3.785411784e-3 / 60
SITE = "https://example.org/"


def still(route, units=SI):
    """A page's own HTML, as it stands before Python starts."""
    page = PAGES[route](Browser())
    page.link_units = units
    page.open({})
    return page.render(Canvas(units, page.root, static=True))


def links(route, markup):
    for address in re.findall(r'href="([^"]+)"', markup):
        parts = urlsplit(urljoin(f"{SITE}{route}/", html.unescape(address)))
        yield parts.path.strip("/"), parts.fragment


def words(markup):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", markup)).split())


def blocks(kind):
    return [(name, block) for name in ORDER for block in read_chapter(name).parts(kind)]


@pytest.mark.parametrize("route", PAGES)
def test_a_page_reads_whole_and_its_links_lead_somewhere(route):
    markup = still(route)
    assert not re.search(r"[{}$@`|]|\*\*|\]\(", words(markup))
    for target, fragment in links(route, markup):
        assert target in ROUTES
        if fragment and target == "workbench":
            assert "could not be used" not in Reader(target, fragment).text
    for attribute in ("id", "data-result"):
        names = re.findall(rf' {attribute}="([^"]+)"', markup)
        assert len(names) == len(set(names))


@pytest.mark.parametrize("name", sorted({name for name, _ in blocks("example")}))
def test_each_example_gives_the_answer_of_the_calculator_that_it_opens(name):
    route = f"handbook/{name}"
    examples = re.findall(r'id="example-(\w+)"(.*?)</section>', still(route), re.DOTALL)
    assert examples
    for key, markup in examples:
        shown = dict(re.findall(rf'data-result="{key}_(\w+)" data-si="([^"]+)"', markup))
        (link,) = links(route, markup)
        opened = Reader(*link).results
        assert shown
        assert {result: opened[result] for result in shown} == {
            result: float(value) for result, value in shown.items()
        }
        assert '<ol class="steps"><li>' in markup
        # Only the example that is there to cavitate may warn.
        assert ('class="notices"' in markup) == ((name, key) == ("npsh", "hot"))


@pytest.mark.parametrize(
    ("name", "result", "published"),
    [
        pytest.param("system-curves", "line_head_loss", 31.04 * FOOT, id="hi09"),
        pytest.param("affinity", "slower_new_head", 109.4 * FOOT, id="hi10"),
        pytest.param("affinity", "trim_new_diameter", 9.723 * 0.0254, id="hi11"),
        pytest.param("operating-point", "higher_flow", 190.6 * GPM, id="hi15"),
        pytest.param("slurries", "sand_flow", 1081 * GPM, id="hi02"),
        pytest.param("water-hammer", "slam_head_rise", 333.4, id="lc11"),
    ],
)
def test_examples_from_the_books(name, result, published):
    assert Reader(f"handbook/{name}").results[result] == approx(published, rel=2e-3)


def test_the_selected_pump_meets_its_duty_with_suction_to_spare():
    found = Reader("handbook/selecting-a-pump").results
    assert 27 < found["duty_flow"] * 3600 < 29
    system = 28 + found["line_head_loss"] * (found["duty_flow"] * 3600 / 27) ** 2
    assert found["duty_head"] == approx(system, rel=1e-3)
    assert found["inlet_npsh_margin"] > 1
    assert found["motor_shaft_power"] == approx(3700, rel=0.02)


@pytest.mark.parametrize("route", [r for r in PAGES if not r.endswith(("errors", "glossary"))])
def test_no_metric_value_is_left_in_us_units(route):
    # Particle sizes are in millimetres in both systems.
    prose = re.sub(
        "<details.*?</details>|particle size.*?</li>", "", still(route, US), flags=re.DOTALL
    )
    assert not re.findall(r"\d ?(?:m|mm|m/s|m³/h|kPa|kW|°C|kg/m³)(?![\w/²])", words(prose))


def test_sentences_follow_the_switch():
    reader = Reader("handbook/system-curves")
    assert "lifts water 80.8 m" in reader.text
    assert "At 200 gpm it needs a total head of 296 ft" in reader.press("_units", "us").text


@pytest.mark.parametrize(
    ("symbol", "units", "constant"),
    [
        ("v", "us", 0.4085),
        ("v", "si,flow:L/s", 1273),
        ("H", "us", 2.31),
        ("H", "si", 0.102),
        ("P", "us", 1 / 3958),
        ("P", "si", 1 / 367.5),
        ("K_v", "si,pressure:bar", 1),
    ],
)
def test_a_shortcut_has_the_published_constant_for_the_units(symbol, units, constant):
    (block,) = (
        b for _, b in blocks("shortcut") if b.children[0].settings["text"].split()[0] == symbol
    )
    markup = formulas.shortcut(block, UnitSystem.parse(units))
    assert float(re.search("<mn>(.*?)</mn>", markup)[1]) == approx(constant, rel=1e-3)


def test_next_leads_through_every_page_that_the_contents_list():
    listed = [route for route, _ in links("handbook", still("handbook"))]
    assert sorted(listed) == sorted(set(PAGES) - {"handbook"})
    walked = [listed[0]]
    while turn := re.search(r'<a href="[^"]+" rel="next"', still(walked[-1])):
        walked += [route for route, _ in links(walked[-1], turn[0])]
    assert walked == [route for route in listed if "demo" not in route]


def test_every_figure_and_chart_is_used_and_figures_are_described():
    assert {block.settings["name"] for _, block in blocks("figure")} == set(FIGURES)
    assert {block.settings["name"] for _, block in blocks("chart")} == set(charts.CHARTS)
    for figure in FIGURES.values():
        assert re.match(r'<svg [^>]*role="img" aria-label="[^"]{40,}"', diagram_svg(figure(US), US))


def test_the_glossary_is_in_order():
    terms = re.findall("<dt[^>]*>(.*?)</dt>", still("handbook/glossary"))
    assert "Total head (TDH)" in terms
    assert terms == sorted(terms, key=str.casefold)


def test_search_reads_words_without_their_marks():
    text = PAGES["handbook/npsh"](Browser()).search_text()
    assert "This is cavitation. It sounds like gravel" in text
    assert "enough depth over the inlet." in text


def test_printed_errors_mark_the_unsafe_and_say_who_checked_them():
    markup = still("handbook/printed-errors")
    unsafe = re.findall('<li class="unsafe">(.*?)</li>', markup)
    assert len(unsafe) == 30
    assert any("140/(130 + °Bé)" in entry for entry in unsafe)
    assert "computed by a model, and have not been reviewed by a person" in markup
    for doubts in re.findall('<ul class="corrections doubts">(.*?)</ul>', markup):
        assert "Perhaps" in doubts
        assert "Unsafe" not in doubts


def test_converted_inputs_have_few_figures_and_given_ones_keep_theirs():
    assert "−9.84 ft" in words(still("handbook/npsh", US))
    assert "0; 34.1; 45.4; 68.1 m³/h" in words(still("handbook/operating-point"))
    assert "10.625 in" in words(still("handbook/affinity", US))


def test_the_motor_that_is_named_is_the_one_that_the_figures_call_for():
    markup = still("handbook/selecting-a-pump")
    found = dict(re.findall(r'data-result="motor_(\w+)" data-si="([^"]+)"', markup))
    assert 3700 < float(found["shaft_power"]) < float(found["least_rating"]) < 5500
    assert "too small" in words(markup)
    assert "5.5 kW" in words(markup)
