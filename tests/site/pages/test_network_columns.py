"""A cell of the network reads what any other box reads."""

import re
from html import unescape

import pytest
from pytest import approx

from pumpbook.io.examples import FIRST_NETWORK, example_network
from support.pages import Reader

G = 9.80665
PUMP = example_network(FIRST_NETWORK).link_index["P1"]


def network(reader):
    return reader.session.page.opened.network


def errors(reader):
    return [unescape(each) for each in re.findall('<p class="error"[^>]*>(.*?)</p>', reader.html)]


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("250", 250),
        ("2 km", 2000),
        ("5 ft 6 in", 1.6764),
        (" about  1 200\nm ", 1200),
        ("1,5", 1.5),
    ],
)
def test_a_length_is_read_in_any_form(text, metres):
    assert network(Reader("network").type("link.1.length", text)).links[1].length == approx(metres)


@pytest.mark.parametrize("text", ["5 kg", "long", "1e999", "1" * 201])
def test_an_error_is_that_of_a_calculator(text):
    expected = errors(Reader("pipe-friction").type("length", text))
    assert len(expected) == 1
    assert errors(Reader("network").type("link.1.length", text)) == expected


@pytest.mark.parametrize(
    ("name", "text", "remark"),
    [
        ("link.1.length", "1.200", "If the point marks thousands, type 1200."),
        (f"link.{PUMP}.setting", "1.1", "1.1 is read as 1.1 %, but 110 % may be meant."),
    ],
)
def test_a_doubtful_number_is_remarked_on(name, text, remark):
    assert remark in Reader("network").type(name, text).text


def test_a_head_is_of_the_liquid_but_a_pump_curve_is_of_water():
    reader = Reader("network").type("option.density", "800 kg/m3").type("node.1.elevation", "1 bar")
    assert network(reader).nodes[1].elevation == approx(1e5 / (800 * G))
    reader.type(f"point.{PUMP}.curve.0.1", "7 bar")
    assert network(reader).links[PUMP].curve[0][1] == approx(7e5 / (1000 * G), rel=2e-3)


def test_a_valve_setting_is_typed_as_a_pressure_and_held_as_a_head():
    reader = Reader("network").press("sheet", "valves").press("add")
    name = f"link.{len(network(reader).links) - 1}.setting"
    typed = network(reader.type(name, "2 bar"))
    assert typed.links[-1].setting == approx(2e5 / (typed.density * G))


def test_only_an_optional_cell_may_be_emptied():
    reader = Reader("network").type("option.title", " My \n town ").type("node.1.x", "")
    assert (network(reader).title, network(reader).nodes[1].x) == ("My town", None)
    assert network(reader.type("option.title", "")).title == ""
    assert errors(reader.type("link.1.length", "")) == ["This is needed. Give a value."]


@pytest.mark.parametrize(
    "name",
    [
        "link.999.length",
        "link.-1.length",
        f"link.{PUMP}.length",
        "node.1.level",
        f"point.{PUMP}.curve.99.0",
        "point.999.curve.0.0",
        f"point.{PUMP}.id.0.0",
        "option.nodes",
        "length",
    ],
)
def test_text_for_a_cell_that_is_not_there_is_refused_with_a_word(name):
    reader = Reader("network").type(name, "12")
    assert ('"12" was not used' in reader.text, reader.store) == (True, {})
