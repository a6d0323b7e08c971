"""A calculator's diagram on its page."""

import re
from dataclasses import replace

import pytest

from pumpbook.calculators.calculation import run
from pumpbook.calculators.registry import all_calculators
from pumpbook.units import SI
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
    assert "Surface 12 ft" in diagram(reader)
    assert "data-stale" in diagram(reader)


def test_it_is_drawn_when_there_is_only_a_warning():
    reader = Reader("hose-flow").type("rise", "80 m")
    assert "Nothing flows" in reader.text
    assert "Outlet 80 m" in diagram(reader)


def test_a_fault_in_a_diagram_costs_no_answer():
    calculator = replace(all_calculators()["siphon"], diagram=broken)
    assert run(calculator, calculator.example, SI).results["flow"] > 0
    reader = Reader("siphon")
    reader.session.page.calculator = calculator
    assert reader.type("fall", "4").results["flow"] > 0
    assert "kept the diagram from being drawn" in diagram(reader)
