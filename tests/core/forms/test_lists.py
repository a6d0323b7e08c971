"""Spaces in a list may part values or thousands, and are never taken for the wrong one."""

import pytest
from pytest import approx

from pumpbook import InputError, calculate
from pumpbook.forms import Form, NumberList
from pumpbook.units import quantities as q


def entry(text, fewest=1):
    return Form([NumberList("x", "X", q.LENGTH, fewest=fewest)], {"x": text}).entry("x")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0 10 20 30", (0, 10, 20, 30)),
        ("0 100", (0, 100)),
        ("2500 3500", (2500, 3500)),
        ("52 49,5 42.5km", (52e3, 49.5e3, 42.5e3)),
        ("1 1/2 m", (1.5,)),
        ("12\u202f500", (12500,)),
    ],
)
def test_what_reads_only_one_way_has_no_remark(text, values):
    assert entry(text).value == approx(values)
    assert not entry(text).parsed.remark


@pytest.mark.parametrize(
    "text",
    ["0 100 200 300", "0 20 120 200", "140 141 132 120", "50\u00a0100\u00a0150"],
)
def test_groups_that_cannot_be_one_value_are_a_list_with_a_remark(text):
    groups = tuple(map(int, text.split()))
    assert entry(text).value == groups
    assert f"is read as {len(groups)} values" in str(entry(text).parsed.remark)


@pytest.mark.parametrize(
    ("text", "litres_an_hour"),
    [
        ("100 500 L/h", 100_500),
        ("1 200 500 L/h", 1_200_500),
        ("50 300 gpm", 50_300 * 3.785411784 * 60),
        ("100 500 gpm", 100_500 * 3.785411784 * 60),
    ],
)
def test_groups_that_can_be_one_value_are_one(text, litres_an_hour):
    found = calculate("friction-table", size="48", schedule="STD", flows=text)
    assert found.inputs["flows"] == approx([litres_an_hour / 3.6e6])
    assert "put semicolons between them" in found.warnings[0]


def test_commas_may_part_the_thousands_of_a_lone_value():
    found = calculate("friction-table", size="24", flows="1,200,500 L/h")
    assert found.inputs["flows"] == approx([1200.5 / 3600])


@pytest.mark.parametrize(
    "text", ["0 500 1 000", "0 600 1 200", "1 500 2 500", "0; 10 20", "140,138,132"]
)
def test_what_is_neither_a_value_nor_a_list_is_refused(text):
    assert "Put semicolons between" in str(entry(text).error)


def test_two_numbers_are_a_list_where_one_would_not_do():
    assert entry("140 120", fewest=2).value == (140, 120)


@pytest.mark.parametrize(("text", "values"), [("0; 1 200", (0, 1200)), ("4 000 m", (4000,))])
def test_joining_is_remarked(text, values):
    assert entry(text).value == values
    assert f"is read as one value, {values[-1]}." in str(entry(text).parsed.remark)


def test_a_k_is_not_shared():
    assert "Write them in full" in str(entry("500; 2k m").error)


def test_a_curve_typed_with_spaces():
    def point(flows, heads):
        system = {"static_head": 110, "friction_head": 10, "friction_flow": 140}
        return calculate("operating-point", pump_flow=flows, pump_head=heads, **system).results

    assert point("0 100 200 300", "140 138 132 120") == point("0;100;200;300", "140;138;132;120")
    assert point("0 20 120 200", "140 138 132 120") == point("0;20;120;200", "140;138;132;120")
    with pytest.raises(InputError, match=r"1 in pump_flow.*semicolons"):
        point("100 200", "140 120")


def test_a_lone_value_with_a_space_in_its_thousands_is_one_value():
    def energy(flow, hours):
        typed = {"flow": flow, "head": "30 m", "efficiency": "70 %", "hours": hours}
        return calculate("energy-cost", **typed).results

    assert energy("12 500 m3/h", "8 760 h") == energy("12500 m3/h", "8760 h")
