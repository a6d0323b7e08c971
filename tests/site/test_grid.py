"""Parallel lists as a grid, pumps picked from the library, and the titles of folds."""

import html
import re

import pytest
from pytest import approx

from pumpbook.calculators.registry import all_calculators
from pumpbook.forms import NumberList
from pumpbook.forms.grid import is_column, read_pasted
from pumpbook_site.links import read_fragment
from support.pages import Reader

WITH_GRIDS = [name for name, each in all_calculators().items() if any(map(is_column, each.inputs))]
GPM, FT = 3.785411784e-3 / 60, 0.3048


def column(reader, name):
    found = re.findall(rf'name="{name}\.\d+" value="([^"]*)"', reader.html)
    return [html.unescape(each) for each in found]


def link(reader):
    return read_fragment(reader.message["fragment"])


def values(reader, name):
    return reader.session.page.form[name]


def paste(reader, cell, text, units=""):
    return reader.type(f"{cell}.paste", f"{units}\n{text}")


def with_pump(route, **pump):
    reader = Reader(route)
    store = reader.session.browser.store
    store.add_pump({"name": "Mine", **pump})
    (key,) = store.pumps
    return reader.press("show-pumps"), key


def test_lists_that_go_together_are_all_columns():
    for calculator in all_calculators().values():
        boxes = [f for f in calculator.inputs if isinstance(f, NumberList) and not f.heading]
        assert len(boxes) <= 1, calculator.id


@pytest.mark.parametrize("route", WITH_GRIDS)
def test_no_state_of_a_grid_speaks_of_semicolons(route):
    reader = Reader(route, "profile=points" * (route == "pump-trip"))
    names = list(reader.session.page.grid.columns)
    assert reader.html.count('<table class="grid"') == 1
    for name in names:
        for row, text in ((2, ""), (2, "1 2 x"), (1, ""), (1, "-"), (3, "1 200"), (7, "5")):
            assert "semicolon" not in reader.type(f"{name}.{row}", text).text
    for _ in range(9):
        assert "semicolon" not in reader.press("remove-row", "1").text
    assert [set(column(reader, name)) for name in names] == [{""}] * len(names)
    for text in ("1 2 x", "5"):
        assert "semicolon" not in reader.type(f"{names[0]}.1", text).text


def test_a_curve_typed_cell_by_cell_meets_the_system_where_it_must():
    # H = 50 - Q²/200 meets 10 + Q²/200 at Q = √4000 m³/h.
    reader = Reader("operating-point", "static_head=10&friction_head=50&friction_flow=100")
    reader.press("remove-row", "4")
    for row, (flow, head) in enumerate([("0", "50"), ("40", "42"), ("80", "18")], 1):
        reader.type_keys(f"pump_flow.{row}", flow).type_keys(f"pump_head.{row}", head)
    assert reader.results["flow"] == approx(4000**0.5 / 3600)
    assert link(reader)["pump_head"] == "50; 42; 18 m"


def test_an_empty_cell_is_named_and_moves_nothing_even_through_a_link_or_a_reload():
    reader = Reader("operating-point").type("pump_head.2", "").type("pump_flow.5", "150")
    for each in (
        reader,
        Reader("operating-point", reader.message["fragment"]),
        Reader("operating-point", store=reader.store),
    ):
        assert column(each, "pump_head") == ["52", "", "42.5", "31", ""]
        assert column(each, "pump_flow") == ["0", "40", "80", "120", "150"]
        assert "Row 2, Head: This is empty" in each.text
        assert "Row 5, Head: This is empty" in each.text
        assert 'data-jump="field-pump_head.2"' in each.html
        assert each.message["state"] == "error"


def test_a_row_that_is_empty_between_others_is_not_dropped():
    reader = Reader("operating-point").type("pump_head.2", "").type("pump_flow.2", "")
    assert "Row 2, Flow and Head: This is empty" in reader.text
    assert reader.press("remove-row", "2").message["state"] == "ready"


def test_a_bad_cell_keeps_its_text_and_the_others_their_unit():
    reader = Reader("operating-point", "pump_flow=0;100;200 gpm&pump_head=90;80;50 ft")
    assert "Row 3, Head: -5 m is out of range" in reader.type("pump_head.3", "-5").text
    assert column(reader.type("pump_head.3", "<b>"), "pump_head") == ["27.43", "24.38", "<b>"]
    assert values(reader.type("pump_head.3", "15"), "pump_head") == approx((90 * FT, 80 * FT, 15))


def test_rows_are_added_and_removed_with_undo():
    reader = Reader("operating-point").press("add-row")
    assert (reader.message["focus"], reader.message["state"]) == ("field-pump_flow.5", "ready")
    assert column(reader.press("remove-row", "2"), "pump_flow") == ["0", "80", "120", ""]
    assert column(reader.press("undo"), "pump_head") == ["52", "49.5", "42.5", "31"]


def test_a_row_stays_while_it_is_emptied():
    reader = Reader("operating-point").type("pump_flow.4", "").type("pump_head.4", "")
    assert column(reader, "pump_flow") == ["0", "40", "80", ""]
    assert reader.message["state"] == "ready"


def test_one_value_for_every_row_is_shown_and_outlives_its_row():
    reader = Reader("energy-cost").type("efficiency.2", "")
    assert reader.message["state"] == "ready"
    assert 'name="efficiency.2" value="" placeholder="72"' in reader.html
    assert values(reader.press("remove-row", "1"), "efficiency") == approx((0.72,))
    assert values(Reader("drive-savings").press("remove-row", "1"), "hours") == (6000 * 3600,)


def test_a_column_keeps_its_kind_of_unit_while_a_cell_is_empty():
    reader = Reader("liquid-mixing").type("densities.1", "").type("densities.1", "1.2")
    assert link(reader)["densities"] == "1.2; 0.95 SG"
    reader = Reader("energy-cost").type("efficiency.1", "0.7")
    assert values(reader, "efficiency") == approx((0.7, 0.65))


def test_the_unit_over_a_column_converts_it():
    reader = Reader("operating-point").type("_field-unit.pump_flow", "L/min")
    assert column(reader, "pump_flow") == ["0", "667", "1333", "2000"]


def test_a_whole_list_is_still_taken_by_its_name():
    reader = Reader("operating-point").type("pump_flow", "0; 10; 20; 30")
    assert column(reader, "pump_flow") == ["0", "10", "20", "30"]


def test_a_paste_at_the_top_replaces_the_curve_and_says_what_it_left_out():
    block = "Flow (gpm)\tHead ft\tkW\r\n0\t120\t3\r\n100\t\t4\r\n200\t80\t5\r\n"
    reader = paste(Reader("operating-point"), "pump_flow.1", block)
    assert link(reader)["pump_head"] == "120; ?; 80 ft"
    assert values(reader, "pump_flow") == approx((0, 100 * GPM, 200 * GPM))
    assert "The last column was left out" in reader.text
    assert column(reader.press("undo"), "pump_head") == ["52", "49.5", "42.5", "31"]


def test_a_list_typed_into_a_cell_fills_its_column_and_is_undone_whole():
    reader = Reader("operating-point").type_keys("pump_flow.1", "0; 10; 20; 35 L/s")
    assert link(reader)["pump_flow"] == "0; 10; 20; 35 L/s"
    assert column(reader.press("undo"), "pump_flow") == ["0", "40", "80", "120"]


def test_a_paste_lower_down_overwrites_in_the_picked_unit():
    reader = paste(Reader("operating-point"), "pump_head.2", "150\n130", "\tft")
    assert values(reader, "pump_head") == approx((52, 150 * FT, 130 * FT, 31))


def test_a_paste_that_is_too_long_changes_nothing():
    reader = paste(Reader("liquid-mixing"), "volumes.1", "1\n" * 9)
    assert "That makes 9 rows. Give at most 8." in reader.text
    assert column(reader, "volumes") == ["600", "400"]
    too_long = Reader("liquid-mixing", f"volumes={'1;' * 9}&densities={'900;' * 9}")
    assert "Row 9, Volume and Density: There may be at most 8 rows" in too_long.text


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("0;52,5\n40;49", [["0", "40"], ["52,5", "49"]]),
        ("0,52\n40,49.5", [["0", "40"], ["52", "49.5"]]),
        ("0 52\n40 49.5", [["0", "40"], ["52", "49.5"]]),
        ("52,5\n49,5", [["52,5", "49,5"]]),
        ("800\n1 200", [["800", "1 200"]]),
        ("1\n\n3", [["1", "", "3"]]),
        ("Q\tH\nm3/h\tm\n0\t52", [["0 m3/h"], ["52 m"]]),
        ("Q\tH\n0\t52", [["0"], ["52"]]),
        ("SG 0.8\nSG 0.9", [["SG 0.8", "SG 0.9"]]),
    ],
)
def test_pasted_text_is_parted_into_cells(text, columns):
    assert read_pasted(text).columns == columns


def test_a_sample_fills_the_field_test_and_its_link_holds_the_numbers():
    reader = Reader("pump-field-test").press("show-pumps")
    assert "Pump A (illustrative) Sample" in reader.text
    named = link(reader.press("pick-pump", "sample.6"))
    assert named["pump_npsh"] == "?; 2; 2.5; 3.6; 5.4 m"
    assert (named["pump_efficiency"], named["curve_speed"]) == ("0; 45; 69; 75; 63 %", "2950 rpm")
    assert "no place for it here: impeller diameter" in reader.text
    assert reader.message["state"] == "ready"
    assert Reader("pump-field-test", reader.message["fragment"]).results == reader.results
    assert "Cleared, since the pump has none" in reader.press("pick-pump", "sample.5").text
    assert link(reader.press("undo")) == named


@pytest.mark.parametrize(
    "route", ["operating-point", "impeller-trim", "affinity", "pump-field-test"]
)
def test_every_sample_can_be_picked(route):
    reader = Reader(route).press("show-pumps")
    keys = re.findall(r'data-action="pick-pump" data-value="([^"]+)"', reader.html)
    assert len(keys) == 9
    for key in keys:
        assert not reader.press("pick-pump", key).session.page.form.errors
        assert ", a sample." in reader.text


def test_the_readers_pump_is_filled_in_for_all_its_stages():
    points = [{"flow": "0 m³/h", "head": "10 m"}, {"flow": "5 m³/h", "head": "6 m"}]
    reader, key = with_pump("impeller-trim", points=points, stages="4", curve_for="stage")
    assert "Mine Yours" in reader.text
    assert link(reader.press("pick-pump", key))["pump_head"] == "40; 24 m"
    assert "impeller diameter is not known. Check the one here" in reader.text
    assert "no longer in your library" in reader.press("pick-pump", "gone").text


def test_efficiencies_at_other_flows_are_read_off_their_curve():
    points = [{"flow": f"{flow} m³/h", "head": f"{50 - flow} m"} for flow in (0, 20, 40)]
    # On the parabola 4Q - Q²/20 per cent.
    points += [{"flow": f"{q} m³/h", "efficiency": f"{4 * q - q * q / 20} %"} for q in (10, 25, 30)]
    reader, key = with_pump("pump-field-test", points=points)
    assert link(reader.press("pick-pump", key))["pump_efficiency"] == "?; 60 %; ?"
    assert "read off its curve" in reader.text


def test_a_fold_names_what_it_holds_and_counts_what_is_set():
    reader = Reader("pump-field-test")
    assert "Gauge heights, pipe bores and altitude Suction height" in reader.text
    assert "Gauge heights, pipe bores and altitude 1 set" in reader.type("altitude", "900").text


def marked(reader):
    return set(re.findall(r'<input[^>]* name="(\w+\.\d+)"[^>]* data-borrowed', reader.html))


def over_the_example():
    reader = Reader("pump-field-test", "units=us")
    for row, flow, head in ((1, 0, 150), (2, 100, 145), (3, 200, 128), (5, 300, 95)):
        reader.type_keys(f"pump_flow.{row}", str(flow)).type_keys(f"pump_head.{row}", str(head))
    return reader


def test_a_row_left_from_the_example_is_marked_and_named_even_after_a_reload():
    reader = over_the_example()
    assert "Flow and Head in row 4." in reader.text
    assert "head rises from 95 ft at 300 gpm to 101.7 ft at 528.3 gpm" in reader.text
    assert column(reader, "pump_flow")[3] == "528"
    for each in (reader, Reader("pump-field-test", reader.message["fragment"], store=reader.store)):
        assert marked(each) == {"pump_flow.4", "pump_head.4"}


def test_the_examples_cells_are_cleared_at_once_with_undo():
    reader = over_the_example().press("clear-example")
    assert column(reader, "pump_flow") == ["0", "100", "200", "300"]
    assert not marked(reader)
    assert "head rises" not in reader.text
    assert marked(reader.press("undo")) == {"pump_flow.4", "pump_head.4"}
    reader = Reader("operating-point").type("pump_head.1", "60").press("clear-example")
    assert (column(reader, "pump_flow")[0], column(reader, "pump_head")[0]) == ("0", "60")


def test_marks_follow_their_cells():
    assert marked(over_the_example().press("remove-row", "2")) == {"pump_flow.3", "pump_head.3"}
    assert not marked(over_the_example().press("remove-row", "4"))
    assert not marked(over_the_example().press("pick-pump", "sample.6"))
    assert not marked(over_the_example().type("pump_flow", "0; 1; 2; 3; 4")) - {"pump_head.4"}
    reader = paste(Reader("operating-point"), "pump_flow.2", "40\t48\n70\t44")
    assert marked(reader) == {"pump_flow.1", "pump_head.1", "pump_flow.4", "pump_head.4"}
    assert not marked(paste(reader, "pump_flow.1", "0\t52\n40\t48"))


@pytest.mark.parametrize("route", WITH_GRIDS)
def test_every_grid_can_be_cleared_of_its_example(route):
    reader = Reader(route, "profile=points" * (route == "pump-trip"))
    name = next(iter(reader.session.page.grid.columns))
    assert f"{name}.1" not in marked(reader.type(f"{name}.1", "1"))
    assert not marked(reader.press("clear-example"))
    assert column(reader, name)[0] == "1"


@pytest.mark.parametrize(
    ("heads", "warns"),
    [("50;53;48;30", False), ("50;45;45.5;30", False), ("50;40;46;30", True), ("9;20;30;40", True)],
)
def test_a_rise_in_head_is_queried_unless_it_is_droop_or_scatter(heads, warns):
    reader = Reader("operating-point", f"pump_flow=0;40;80;120&pump_head={heads}")
    assert ("head rises from" in reader.text) == warns


@pytest.mark.parametrize(
    "route", ["operating-point", "impeller-trim", "affinity", "pump-field-test"]
)
def test_what_a_pick_fills_in_is_not_warned_of_as_unused(route):
    reader = Reader(route)
    for number in range(9):
        text = reader.press("pick-pump", f"sample.{number}").text
        assert "Not used" not in text
        assert "head rises from" not in text
    assert "Not used" not in Reader(route, store=reader.store).text


def test_a_pump_in_other_units_has_no_false_figures():
    # 210 and 475 L/min are 55.476 and 125.48 gpm.
    reader = Reader("pump-field-test", "units=us").press("pick-pump", "sample.1")
    assert column(reader, "pump_flow")[:3] == ["0", "55.5", "125.5"]
    assert column(reader, "pump_head")[:3] == ["145", "140", "120"]
