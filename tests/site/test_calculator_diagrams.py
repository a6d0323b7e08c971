"""A calculator's diagram on its page."""

import re
from dataclasses import replace

import pytest

from pumpbook.calculators.calculation import run
from pumpbook.calculators.registry import all_calculators
from pumpbook.calculators.sketching import Figure
from pumpbook.errors import Message
from pumpbook.report.diagrams import labels_in
from pumpbook.units import SI, US
from support.pages import Reader

PROMISED = [
    *("npsh-available", "suction-lift", "submergence", "pump-field-test", "gauge-readings"),
    *("well-system", "wet-well", "siphon", "hydraulic-ram", "air-lift", "horizontal-discharge"),
    *("orifice-meter", "tank-volume"),
]


def diagram(reader):
    return re.search("<figure[^>]* data-diagram.*?</figure>", reader.html)[0]


def broken(values, results):
    raise ZeroDivisionError


@pytest.mark.parametrize("route", PROMISED)
def test_the_opening_page_holds_a_described_diagram(route):
    assert re.search('<svg [^>]*role="img" aria-label="[^"]{40,}"', diagram(Reader(route)))


def test_a_calculator_with_no_geometry_has_none():
    assert "data-diagram" not in Reader("water").html


def test_it_follows_the_values_and_keeps_the_last_good_ones():
    reader = Reader("npsh-available", "units=us").type("level", "12")
    assert "Surface 12 ft" in diagram(reader)
    assert "data-stale" not in diagram(reader)
    reader.type("level", "deep")
    assert "Surface ?" in diagram(reader)
    assert "data-stale" in diagram(reader)


def test_a_wrong_sign_is_drawn_as_it_is_typed_and_on_opening():
    typed, opened = Reader("siphon", "units=us"), Reader("siphon", "fall=-4&units=us")
    for reader in (typed.type("fall", "-4"), opened):
        assert ">−4 ft<" in diagram(reader)
        assert "Outlet not" in diagram(reader)
        assert "data-stale" not in diagram(reader)


@pytest.mark.parametrize("route", PROMISED)
def test_a_cleared_form_keeps_its_diagram(route):
    assert "<svg" in diagram(Reader(route).press("clear"))


def test_it_is_drawn_when_there_is_only_a_warning():
    reader = Reader("hose-flow").type("rise", "80 m")
    assert "Nothing flows" in reader.text
    assert "Outlet 80 m" in diagram(reader)


def figures_in(text):
    if isinstance(text, Figure):
        yield text
    elif isinstance(text, Message):
        for _, part in text.values:
            yield from figures_in(part)


def digits(text):
    return re.search(r"\d[\d.\u202f]*", text)[0]


@pytest.mark.parametrize("units", [SI, US], ids=str)
@pytest.mark.parametrize(
    "route", [name for name, each in all_calculators().items() if each.diagram]
)
def test_each_figure_is_that_of_its_box_or_of_a_result(route, units):
    reader = Reader(route, f"units={units}")
    page = reader.session.page
    shapes = page.calculator.diagram(page.form, page.outcome.results).shapes
    results = {each.lstrip("−") for each in re.findall('class="value">([^<]*)', reader.html)}
    figures = [each for label in labels_in(shapes) for each in figures_in(label.text)]
    assert figures
    for figure in figures:
        drawn = digits(figure.write(units)).strip()
        if figure.field:
            box = re.search(f'<input [^>]*name="{figure.field}"[^>]*>', reader.html)[0]
            assert drawn == digits(re.search('(?:value|placeholder)="([^"]+)"', box)[1])
        else:
            assert drawn in results


def test_typed_digits_are_all_drawn():
    reader = Reader("siphon", "units=us").type("fall", "12.3456")
    assert ">12.3456 ft<" in diagram(reader)


def test_the_field_tests_boxes_are_in_the_order_of_its_gauges():
    html = Reader("pump-field-test").html
    for what in ("pressure", "height", "diameter"):
        assert html.index(f'name="suction_{what}"') < html.index(f'name="discharge_{what}"')


def test_a_fault_in_a_diagram_costs_no_answer():
    calculator = replace(all_calculators()["siphon"], diagram=broken)
    assert run(calculator, calculator.example, SI).results["flow"] > 0
    reader = Reader("siphon")
    reader.session.page.calculator = calculator
    assert reader.type("fall", "4").results["flow"] > 0
    assert "kept the diagram from being drawn" in diagram(reader)
