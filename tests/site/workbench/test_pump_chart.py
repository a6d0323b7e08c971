"""The pump chart's family, target and pin, as a reader uses them."""

import re

import pytest

from pumpbook.io.examples import EXAMPLE_PROJECTS
from support.pages import Reader


def opened(example="speed-and-trim"):
    return Reader("workbench", f"example={example}&units=si")


def traces(reader):
    return {trace.label: trace for trace in reader.view.plots[0].traces}


def compared(reader):
    table = re.search('<table class="comparison">.*?</table>', reader.html)[0]
    rows = re.findall(r'<th scope="row">(.*?) <span.*?</th>(.*?)</tr>', table)
    return {name: re.findall("<td>(.*?)</td>", cells) for name, cells in rows}


def test_a_family_is_named_in_the_pump_s_own_units_and_says_where_it_comes_from():
    reader = opened().press("chart.family", "speed")
    assert {"2950 rpm", "2655 rpm", "1475 rpm", "70%", "System", "Duty"} <= set(traces(reader))
    assert traces(reader)["1475 rpm"].y[0] == pytest.approx(traces(reader)["2950 rpm"].y[0] / 4)
    assert "They are not the maker's tests." in reader.text
    assert {"200 mm", "152 mm"} <= set(traces(reader.press("chart.family", "trim")))
    reader.type("pumps.1.speed", "45 Hz").press("chart.family", "speed")
    assert {"50 Hz", "45 Hz", "25 Hz"} <= set(traces(reader))
    assert "50 Hz" not in traces(reader.press("chart.family", ""))


@pytest.mark.parametrize(
    ("example", "note"),
    [
        ("gear-pump", "A displacement pump has no lines of efficiency."),
        ("parallel-pumps", "Unlike pumps share no lines of efficiency."),
        ("viscous-oil", "The correction for viscosity is worked out again at each speed."),
    ],
)
def test_a_family_explains_its_lines(example, note):
    assert note in opened(example).press("chart.family", "speed").text


@pytest.mark.parametrize("example", [*EXAMPLE_PROJECTS, "booster", "boiler-feed", "dosing-line"])
def test_everything_can_be_shown_at_once(example):
    reader = opened(example)
    actions = (("pin", "on"), ("target", "on"), ("family", "speed"))
    reader.session.waiting += [
        {"type": "action", "name": f"chart.{name}", "value": value} for name, value in actions
    ]
    reader.send(type="redraw")
    assert all(cells[2] == "0" for cells in compared(reader).values())
    assert ("Target" in traces(reader)) == ("flow" in reader.results)


@pytest.mark.parametrize("means", ["speed", "trim"])
def test_applying_a_target_gives_its_flow_in_one_undo_step(means):
    reader = opened()
    before = reader.results["flow"]
    reader.type("chart.flow", "70")
    assert "will not run at the target" not in reader.text
    assert reader.press("chart.apply", means).results["flow"] == pytest.approx(70 / 3600, rel=1e-4)
    assert "Target" not in traces(reader)
    assert reader.press("undo").results["flow"] == before


def test_a_target_off_the_system_curve_says_where_the_pump_will_run():
    reader = opened().type("chart.flow", "60").type("chart.head", "36")
    said = re.search(r"where the curves cross: ([\d.]+) m³/h", reader.text)[1]
    flow = reader.press("chart.apply", "speed").results["flow"]
    assert float(said) == pytest.approx(3600 * flow, abs=0.05)


@pytest.mark.parametrize(
    ("example", "flow", "means", "reason"),
    [
        ("speed-and-trim", "115", "speed", "That is overspeed."),
        ("speed-and-trim", "115", "trim", "larger than the full-size impeller"),
        ("speed-and-trim", "10", "trim", "too deep a trim"),
        ("gear-pump", "8", "trim", "no impeller to trim"),
    ],
)
def test_a_target_out_of_reach_says_why_and_cannot_be_applied(example, flow, means, reason):
    reader = opened(example).type("chart.flow", flow)
    before = reader.results["flow"]
    assert reason in reader.text
    assert f"apply-target-{means}" not in reader.html
    assert reader.press("chart.apply", means).results["flow"] == before


def test_under_a_drive_the_speed_is_told_but_not_offered():
    reader = opened().type("drive.enabled", "yes").type("drive.pressure", "330 kPa")
    reader.press("chart.family", "trim").type("chart.flow", "60")
    assert "The drive sets the speed." in reader.text
    assert "They are at the present speed." in reader.text
    assert "apply-target" not in reader.html


def test_a_drag_keeps_to_the_system_curve_only_when_it_is_near():
    reader = opened()
    flow, head = reader.results["flow"], reader.results["head"]
    reader.send(
        type="input", name="chart.point", value=f"{flow} {head + 1} 1e-4 2", is_dragged=True
    )
    assert traces(reader)["Target"].y[0] == pytest.approx(head, rel=2e-3)
    reader.type("chart.point", f"{flow} 20 1e-4 2")
    assert traces(reader)["Target"].y == (20,)


@pytest.mark.parametrize("text", ["", "-5", "fast", "5 kW", "1e300"])
def test_a_bad_target_is_marked_at_its_box_and_the_results_stay(text):
    reader = opened().type("chart.flow", text)
    assert re.search(r'name="chart.flow"[^>]*aria-invalid="true"', reader.html)
    assert reader.message["state"] == "ready"


def test_a_pin_lasts_through_edits_and_units():
    reader = opened("energy").press("chart.pin", "on")
    before = reader.results["flow"]
    now = reader.type("pumps.1.speed", "97 %").results["flow"]
    shown = [float(text.replace("−", "-")) for text in compared(reader)["Flow"]]
    assert shown == pytest.approx([3600 * x for x in (before, now, now - before)], abs=0.1)
    assert {"Efficiency", "Power", "NPSH margin", "Cost a year"} <= set(compared(reader))
    assert {"Before", "Pump before"} <= set(traces(reader))
    assert "System before" not in traces(reader)
    reader.press("_units", "us")
    assert float(compared(reader)["Flow"][0]) == pytest.approx(before * 15850.3, abs=0.5)
    assert "comparison" not in reader.press("chart.pin", "").html
