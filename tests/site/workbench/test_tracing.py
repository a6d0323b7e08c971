"""The tracer's axes, corners, contours and following, against pictures of known formulas."""

import json
from math import log, log10

import pytest
from pytest import approx

from support.chart_pictures import Line, chart, from_an_angle, photographed, pixel
from support.pages import Reader
from support.tracing import Tracer


def head(flow):
    return 0.83 - 0.7 * flow**2


def calibrated(image=None, place=pixel, tracer=None):
    """Full scale is 100 m³/h and 50 m."""
    tracer = tracer or Tracer(image)
    tracer.axis("flow", "m³/h", {100 * x: place(x, 0) for x in (0, 1, 0.4)})
    return tracer.axis("head", "m", {50 * y: place(0, y) for y in (0, 1, 0.6)}).press("next")


def with_head_curve():
    return calibrated().tap(*(pixel(flow, head(flow)) for flow in (0, 0.3, 0.6, 0.9)))


def assert_follows_head(points):
    assert [value for _, value in points] == approx(
        [50 * head(q / 100) for q, _ in points], abs=0.5
    )
    assert (points[0][0], points[-1][0]) == (0, approx(90, abs=1))


def test_one_tap_follows_a_curve_which_is_then_corrected():
    tracer = calibrated(chart([Line(head)]))
    assert tracer.facts["isFollowing"]
    assert "No line was found" in tracer.follow(pixel(0.25, 0.25)).text
    assert not tracer.follow(pixel(0.5, head(0.5))).facts["isFollowing"]
    assert tracer.press("undo-mark").facts["isFollowing"]
    tracer.press("redo-mark").tap(pixel(0.5, 0.2)).press("taps", "line")
    assert_follows_head(tracer.follow(pixel(0.5, head(0.5))).press("use").points())


def test_a_curve_in_two_pieces_is_followed_by_two_taps():
    tracer = calibrated(chart([Line(head, end=0.3), Line(head, start=0.6)]))
    tracer.follow(pixel(0.75, head(0.75))).press("taps", "line").follow(pixel(0.25, head(0.25)))
    assert_follows_head(tracer.press("use").points())


def test_point_by_point_stays_chosen():
    tracer = calibrated().press("taps", "point").tap(pixel(0, 0.8)).press("clear-marks")
    assert not tracer.facts["isFollowing"]
    assert "Tap along the head curve" in tracer.prompt


def test_four_corners_straighten_a_photograph():
    image, place = from_an_angle(photographed(chart([Line(head)], "black")))
    tracer = Tracer(image).press("step", "picture:corners")
    tracer.tap(place(1, 0), place(0, 1), place(0, 0))
    assert "Mark all four corners" in tracer.press("next").text
    assert "is straightened" in tracer.tap(place(1, 1)).press("next").text
    for (x0, y0), (x1, y1) in tracer.facts["guides"]:
        assert min(abs(x1 - x0), abs(y1 - y0)) == approx(0, abs=1e-6)
    calibrated(place=place, tracer=tracer).follow(place(0.5, head(0.5)))
    assert "uneven" not in tracer.text
    assert_follows_head(tracer.press("use").points())


@pytest.mark.parametrize("last", [(0.3, 0.3), (0.5, 0.5), (0, 0)])
def test_corners_that_are_no_frame_are_refused(last):
    tracer = with_head_curve().press("step", "picture:corners")
    tracer.tap(pixel(0, 0), pixel(1, 0), pixel(0, 1), pixel(*last))
    assert "not the four corners" in tracer.prompt
    assert tracer.press("use").session.page.tool


def test_an_uneven_axis_is_caught_by_a_third_tick_and_read_on_every_tick():
    def place(flow, height=0):
        return 60 + 400 * log(1 + flow / 8) / log(6), 340 - 15 * height

    tracer = Tracer().axis("flow", "m³/h", {0: place(0), 40: place(40)})
    assert "Tap a third" in tracer.prompt
    tracer.tap(place(10)).type("flow-3", "10")
    assert "mark 3 would be 18.1, not 10" in tracer.prompt
    for number, flow in enumerate((5, 15, 20, 30), 4):
        tracer.tap(place(flow)).type(f"flow-{number}", str(flow))
    tracer.axis("head", "m", {0: place(0), 20: place(0, 20)}).press("next")
    tracer.tap(*(place(flow, 16 - 0.04 * flow**2) for flow in (0, 10, 15)))
    assert "read between its 7 marks" in tracer.text
    assert "head axis has two marks, so it is assumed to be even" in tracer.text
    assert tracer.press("use").points() == [(0, 16), (10, 12), (15, 7)]


def test_a_third_tick_near_an_end_proves_nothing():
    tracer = Tracer().axis("flow", "m³/h", {100 * x: pixel(x, 0) for x in (0, 1, 0.9)})
    assert "Add one near the middle" in tracer.prompt


def test_a_logarithmic_axis_is_noticed_and_read():
    def place(flow, height):
        return pixel(log10(flow) / 3, log10(height) / 2)

    tracer = Tracer().axis("flow", "m³/h", {flow: place(flow, 1) for flow in (1, 1000, 20)})
    assert "looks logarithmic" in tracer.prompt
    assert "the axis is logarithmic" in tracer.type("flow-logarithmic", "yes").prompt
    tracer.axis("head", "m", {1: place(1, 1), 100: place(1, 100)}).type("head-logarithmic", "yes")
    tracer = tracer.press("next").press("close-tool").press("tool", "digitiser:pumps.1")
    points = [(1.234, 60), (50, 45.67), (400, 2.5)]
    assert tracer.tap(*(place(*point) for point in points)).press("use").points() == points


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("flow-3", "140", "do not rise from one end"),
        ("flow-3", "100", "same value at two marks"),
        ("flow-logarithmic", "yes", "must be above zero"),
        ("flow-4", "70", "a value for mark 4"),
    ],
)
def test_a_bad_tick_is_explained(name, text, words):
    assert words in with_head_curve().type(name, text).text


def test_a_removed_tick_takes_its_value_with_it():
    tracer = with_head_curve().press("step", "flow:axis").press("select", "0").press("remove-mark")
    assert tracer.session.page.tool.tracing.traced.axis("flow").values == (100, 40)
    assert "3 marks agree" in tracer.press("undo-mark").prompt


def test_efficiency_is_read_where_contours_cross_the_head_curve():
    tracer = with_head_curve().press("step", "contour:crossings")
    for number, (flow, percent) in enumerate([(0.3, "60"), (0.8, "70 %"), (0.5, "70")], 1):
        assert f"efficiency at crossing {number}" in tracer.tap(pixel(flow, head(flow))).prompt
        tracer.type(f"contour-{number}", percent)
    assert "Crossing 3 is 70 % at 50 m³/h" in tracer.prompt
    assert "not on the head curve" not in tracer.text
    assert "is not a percentage" in tracer.tap(pixel(0.4, 0.2)).type("contour-4", "0.7").prompt
    assert "Crossing 4 is not on the head curve" in tracer.type("contour-4", "65").text
    tracer.press("remove-mark").press("use")
    assert tracer.points("efficiency") == [(30, 60), (50, 70), (80, 70)]


def test_a_draft_from_before_there_were_more_ticks_opens():
    draft = {
        "picture": 7,
        "replaced": {},
        "size": [800, 600],
        "step": 2,
        "marks": [
            [0, [[100, 500], [700, 500]]],
            [1, [[100, 500], [100, 100]]],
            [2, [[100, 150], [550, 260], [325, 177.5]]],
        ],
        "typed": [["flow", 0, "0"], ["flow", 1, "400"], ["head", 0, "0"], ["head", 1, "400"]],
        "units": {"efficiency": "%", "flow": "gpm", "head": "ft"},
    }
    store = {"pumpbook.draft.tracing": json.dumps(draft)}
    assert "322.5 ft at 150 gpm" in Reader("workbench", "tool=digitiser:pumps.1", store).text


def test_a_pdf_is_sent_to_the_tool_that_reads_it():
    assert 'data-value="curve:pumps.1">Paste or import' in Tracer().press("pdf").html
