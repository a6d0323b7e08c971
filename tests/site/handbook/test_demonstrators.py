"""The demonstrators, against closed forms.

In m³/h and metres, pump A is H = 40 − 0.001 Q², and a system is static + friction (Q/100)².
"""

import random
import re
from math import sqrt

import pytest
from pytest import approx

from pumpbook_site.pages.handbook.demos import DEMOS
from support.pages import Reader


def demo(name, **typed):
    reader = Reader(f"handbook/demo-{name}")
    for field, text in typed.items():
        reader.type(field, text)
    return reader


def flow(reader, name="flow"):
    return reader.results[name] * 3600


def schematic(reader):
    return re.search('<svg class="drawing".*?</svg>', reader.html)[0]


def sliders(reader):
    pattern = r'type="range".*?name="(\w+)" min="(.*?)" max="(.*?)".*?data-unit="(.*?)"'
    found = re.findall(pattern, reader.html)
    return {name: (f"{low} {unit}", f"{high} {unit}") for name, low, high, unit in found}


def test_half_the_flow_has_a_quarter_of_the_friction():
    found = demo("system-curve", flow="50", friction="20", destination_level="30").results
    assert found == approx({"static_head": 26, "friction_head": 5, "head": 31})


def test_a_slower_pump_follows_the_affinity_rules_until_it_cannot_lift():
    reader = demo("pump-on-system", speed="80")
    assert flow(reader) == approx(sqrt((40 * 0.8**2 - 20) / 0.002))
    assert flow(reader.type("speed", "70")) == 0
    assert "cannot reach the head" in reader.text


def test_a_control_valve_takes_up_the_gap_until_it_is_wide_open():
    reader = demo("control-valve")
    assert reader.results["valve_loss"] == approx((40 - 6.4) - (14 + 6.4))
    bar = 13.2 * 999.02 * 9.80665 / 1e5
    assert reader.results["opening"] == approx(80 / sqrt(bar) / 200, rel=1e-3)
    assert flow(reader.type("speed", "90")) == approx(80)
    assert flow(reader.type("speed", "70")) < 80
    assert reader.results["opening"] == 1
    assert "wide open and cannot reach" in reader.text


def test_a_hand_valve_at_the_same_opening_passes_the_same_flow():
    opening = demo("control-valve").results["opening"]
    reader = demo("control-valve", automatic="no", valve_opening=f"{100 * opening}")
    assert flow(reader) == approx(80)
    assert flow(reader.type("destination_level", "25")) < 80


def test_parallel_pumps_share_one_head():
    reader = demo("parallel")
    with_two = flow(reader, "flow_a")
    head = reader.type("pump_c", "yes").results["head"]
    shares = [
        best * sqrt(4 - 3 * head / best_head) for best, best_head in ((100, 30), (85, 28), (70, 26))
    ]
    assert [flow(reader, f"flow_{key}") for key in "abc"] == approx(shares)
    assert head == approx(18 + 3 * (sum(shares) / 100) ** 2)
    assert shares[0] < with_two


def test_a_slow_parallel_pump_is_shut_in_and_a_trim_acts_like_speed():
    reader = demo("parallel", speed_b="70")
    assert flow(reader, "flow_b") == 0
    assert "Pump B cannot reach" in reader.text
    assert flow(demo("parallel", diameter_b="90")) == approx(flow(demo("parallel", speed_b="90")))


def test_series_pumps_add_their_heads():
    reader = demo("series")
    expected = sqrt((40 + 28 * 4 / 3 - 44) / (0.001 + 28 / 3 / 85**2 + 15 / 100**2))
    assert flow(reader) == approx(expected)
    assert reader.results["head"] == approx(reader.results["head_a"] + reader.results["head_b"])
    assert flow(reader.type("pump_b", "no")) == 0
    assert "No pump is running" in reader.type("pump_a", "no").text


def test_a_small_pump_in_series_is_outgrown():
    reader = demo("series", pump_c="yes", destination_level="12", friction="0")
    assert "only gets in the way" in reader.text
    assert not reader.results


def test_hot_water_cavitates_until_the_level_is_raised():
    reader = demo("npsh", temperature="90")
    # Steam tables: 70.18 kPa and 965.3 kg/m³.
    available = (101_325 - 70_180) / (965.3 * 9.80665) - 2 - 1
    assert reader.results["npsh_available"] == approx(available, abs=0.005)
    assert "Cavitating" in schematic(reader)
    assert "Cavitating" not in schematic(reader.type("level", "4"))
    assert "warning" not in reader.text


@pytest.mark.parametrize("units", ["si", "us", "si,flow:m³/s"])
@pytest.mark.parametrize("route", DEMOS)
def test_sliders_at_their_ends_give_an_answer_in_a_fixed_frame(route, units):
    reader, chance = Reader(route).press("_units", units), random.Random(1)
    frame = reader.view.plots[0].x, reader.view.plots[0].y
    assert None not in [limit for axis in frame for limit in (axis.low, axis.high)]
    for _ in range(40):
        ends = sliders(reader) | dict.fromkeys(
            re.findall(r'type="checkbox".*?name="(\w+)"', reader.html), ("yes", "no")
        )
        name = chance.choice(list(ends))
        reader.type(name, chance.choice(ends[name]))
        assert reader.message["state"] == "ready", reader.message["fragment"]
        assert (reader.view.plots[0].x, reader.view.plots[0].y) == frame


@pytest.mark.parametrize("route", DEMOS)
def test_the_schematic_moves_and_the_link_keeps_the_state(route):
    reader = Reader(route)
    before = schematic(reader)
    name = next(name for name in sliders(reader) if "level" in name)
    reader.type(name, sliders(reader)[name][1])
    assert schematic(reader) != before
    reopened = Reader(route, reader.message["fragment"])
    assert (reopened.results, schematic(reopened)) == (reader.results, schematic(reader))


def test_bad_input_is_named_and_leaves_the_last_picture_stale():
    reader = demo("pump-on-system")
    before = schematic(reader)
    reader.type("speed", "300")
    assert reader.message["state"] == "error"
    assert "Give at most 110 %" in reader.text
    assert schematic(reader) == before
    assert "no input of this name" in Reader("handbook/demo-npsh", "height=3").text


@pytest.mark.parametrize("name", ["npsh", "system-curve", "control-valve", "parallel"])
def test_a_demonstrator_starts_from_round_figures_in_any_units(name):
    reader = demo(name)
    before = reader.results
    reader.press("_units", "us")
    shown = re.findall(r'<input[^>]*type="text"[^>]*value="([^"]+)"', reader.html)
    assert shown
    assert all(float(text) == float(f"{float(text):.2g}") for text in shown)
    assert not reader.session.page.errors
    assert reader.press("_units", "si").results == before
