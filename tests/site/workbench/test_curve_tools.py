"""Importing and tracing a curve, through the workbench."""

from math import cos, sin

import pytest
from pytest import approx

from support.pages import Reader
from support.workbooks import workbook

PASTE = "Speed: 3550 rpm\nFlow (gpm)\tHead (ft)\n0\t350\n150\t325.5\n300\t240"
POINTS = [
    {"flow": "0 gpm", "head": "350 ft"},
    {"flow": "150 gpm", "head": "325.5 ft"},
    {"flow": "300 gpm", "head": "240 ft"},
]


def opened(tool="curve:pumps.1"):
    return Reader("workbench").press("tool", tool)


def pumps(reader):
    return reader.session.page.project.document["pumps"]


def test_a_clean_paste_is_one_press_from_done_and_can_be_undone():
    reader = opened()
    before = pumps(reader)
    reader.type("text", PASTE).press("use")
    assert pumps(reader) == [before[0] | {"rated_speed": "3550 rpm", "points": POINTS}]
    assert reader.results["shut_off_head"] == approx(350 * 0.3048)
    assert pumps(reader.press("undo")) == before


@pytest.mark.parametrize("tool", ["curve", "curve:pumps.9", "curve:duty"])
def test_with_no_such_pump_one_is_added(tool):
    assert pumps(opened(tool).type("text", PASTE).press("use"))[1]["points"] == POINTS


def test_missing_units_are_asked_for():
    reader = opened().type("text", "0\t350\n150\t325.5\n300\t240").press("use")
    assert "No known unit is stated for the flow or head" in reader.text
    reader.type("unit-0", "gpm")
    assert "They are in ft" in reader.text
    assert pumps(reader.press("own-units").press("use"))[0]["points"] == POINTS


def test_meanings_can_be_corrected():
    reader = opened().type("text", "Time,Level,Age\n350,0,1\n325.5,150,2\n240,300,3")
    assert "not a pump curve" in reader.text
    reader.type("meaning-0", "head").type("meaning-1", "flow")
    reader.type("unit-0", "ft").type("unit-1", "gpm").press("use")
    assert pumps(reader)[0]["points"] == POINTS


def test_a_doubtful_decimal_mark_is_asked_for():
    reader = opened().type("text", "Q l/s\tH m\n0\t40\n1,200\t36\n2,400\t25")
    assert "may be 1200 or 1.2" in reader.text
    reader.type("decimal", "comma").press("use")
    assert pumps(reader)[0]["points"][1]["flow"] == "1.2 L/s"


def test_one_of_a_workbooks_curves_is_chosen():
    rows = [
        ["Q gpm", "H 10 in (ft)", "H 9 in (ft)"],
        [0, 400, 350],
        [150, 380, 325.5],
        [300, 300, 240],
    ]
    reader = opened().upload("curve", "a.xlsx", workbook({"A": rows})).type("curve", "1")
    (pump,) = pumps(reader.type("family", "no").press("use"))
    assert (pump["name"], pump["rated_diameter"], pump["points"]) == ("9 in", "9 in", POINTS)


def test_many_points_are_averaged_to_fit_a_project():
    text = "Q gpm,H ft\n" + "".join(f"{i / 4},{350 - (i / 120) ** 2}\n" for i in range(1200))
    reader = opened().type("text", text).press("use")
    assert len(pumps(reader)[0]["points"]) == 500
    assert reader.results["shut_off_head"] == approx(350 * 0.3048, rel=1e-4)


def test_markup_stays_text():
    mark = "</textarea><img src=x onerror=alert(1)>{0}"
    text = f"Model,Q gpm,H ft,{mark}\n" + "".join(
        f"{mark}{n},{q},{350 - n - q},{mark}\n" for n in (1, 2) for q in (0, 100, 200)
    )
    reader = opened().type("text", text)
    assert mark in reader.text
    assert "<img src=x" not in reader.html + reader.upload("curve", mark, text.encode()).html
    assert "<img src=x" not in reader.press("use").html
    assert pumps(reader)[0]["name"] == f"{mark}1"


def tap(reader, flow, height):
    """On a chart that is sheared and then turned by 0.2 rad."""
    x, y = 2 * flow + 0.1 * height, -height
    reader.press("tap", f"{200 + x * cos(0.2) - y * sin(0.2)},{600 + x * sin(0.2) + y * cos(0.2)}")


def mark_axis(reader, quantity, marks, values, unit):
    reader.press("step", f"{quantity}:axis")
    for number, (mark, value) in enumerate(zip(marks, values, strict=True), 1):
        tap(reader, *mark)
        reader.type(f"{quantity}-{number}", value)
    reader.type(f"{quantity}-unit", unit).press("step", f"{quantity}:curve")


def traced():
    reader = opened("digitiser:pumps.1").press("picture", "1200,900")
    mark_axis(reader, "flow", [(50, 0), (300, 0)], ["50", "300"], "gpm")
    mark_axis(reader, "head", [(0, 100), (0, 400)], ["100", "400"], "ft")
    for point in [(300, 240), (-1, 350), (150, 325.5)]:
        tap(reader, *point)
    return reader


def test_a_turned_and_skewed_picture_is_traced():
    reader = traced()
    assert "325.5 ft at 150 gpm" in reader.text
    mark_axis(reader, "efficiency", [(320, 0), (320, 400)], ["0", "100"], "%")
    tap(reader, 150, 280)
    expected = [POINTS[0], POINTS[1] | {"efficiency": "70 %"}, POINTS[2]]
    assert pumps(reader.press("use"))[0]["points"] == expected


def test_marks_are_moved_removed_and_undone():
    reader = traced().press("move", "0,500,500").press("undo-mark")
    reader.press("select", "1").press("remove-mark").press("undo-mark")
    tap(reader, 10, 10)
    for action, value in [("undo-mark", ""), ("tap", "nan,1"), ("move", "9,1,1"), ("nudge", "x")]:
        reader.press(action, value)
    assert pumps(reader.press("use"))[0]["points"] == POINTS


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("flow-2", "50", "same value at both marks"),
        ("flow-2", "1,200", "two ways"),
        ("flow-2", "1e300", "not a possible flow"),
        ("flow-1", "-200", "below zero flow"),
        ("head-1", "", "Type the head at mark 1"),
        ("head-1", "30 m", "not a plain number"),
    ],
)
def test_a_bad_axis_is_explained(name, text, words):
    assert words in traced().type(name, text).text


def test_a_mark_is_redone_and_a_run_of_nudges_is_undone_as_one():
    reader = traced().press("undo-mark").press("step", "flow:axis").press("redo-mark")
    assert reader.session.page.tool.tracing.step == ("head", "curve")
    reader.press("nudge", "9,0").press("nudge", "9,0").press("undo-mark")
    assert pumps(reader.press("use"))[0]["points"] == POINTS


def test_next_waits_for_a_sound_axis():
    reader = traced().press("step", "flow:axis").type("flow-2", "4,000").press("next")
    assert reader.session.page.tool.tracing.step == ("flow", "axis")
    assert 'At mark 2 of the flow axis, "4,000"' in reader.text
    assert 'aria-invalid="true"' in reader.html
    assert reader.type("flow-2", "4000").press("next").session.page.tool.tracing.step == (
        "head",
        "axis",
    )


def test_a_draft_is_resumed():
    reader = traced().press("close-tool").press("tool", "digitiser:pumps.1")
    assert pumps(reader.press("use"))[0]["points"] == POINTS
    reader = opened().type("text", PASTE).press("close-tool").press("tool", "curve:pumps.1")
    assert pumps(reader.press("use"))[0]["points"] == POINTS
