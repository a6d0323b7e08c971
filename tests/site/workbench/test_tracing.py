"""The tracer's axes, corners, contours and following, against pictures of known formulas."""

import json
import re
from math import log, log10

import pytest
from pytest import approx

from support.chart_pictures import Line, chart, from_an_angle, photographed, pixel
from support.pages import Reader
from support.tracing import Tracer, projected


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


def cut(share):
    """The head curve of a smaller impeller, by the affinity rules."""
    return lambda flow: share**2 * head(flow / share)


def add_cut(tracer, share, label):
    tracer.tap(*(pixel(share * flow, cut(share)(share * flow)) for flow in (0, 0.3, 0.6, 0.9)))
    return tracer.type("diameter-1", label)


def heads(curve):
    return [float(point["head"].split()[0]) for point in curve["points"] if "head" in point]


def test_further_impellers_share_the_axes_and_keep_their_own_contours():
    tracer = with_head_curve().type("name-1", "Z-40").type("speed-1", "1,450")
    tracer.press("step", "contour:crossings").tap(pixel(0.5, head(0.5))).type("contour-1", "70")
    add_cut(tracer.press("add-curve"), 0.8, "Ø200")
    assert "1450 rpm: Type its impeller" in tracer.text
    tracer.press("choose-curve", "0").type("diameter-1", "250").press("add-curve")
    add_cut(tracer, 0.9, "22.5 cm").press("close-tool").press("tool", "digitiser:pumps.1")
    # A correction of an axis holds for every curve.
    tracer.type("head-2", "100").type("head-3", "60")
    assert "Use these 3 curves" in tracer.text
    pump = tracer.press("use").pump
    assert [pump[key] for key in ("name", "rated_diameter", "rated_speed")] == [
        "Z-40",
        "250 mm",
        "1450 rpm",
    ]
    assert [each["diameter"] for each in pump["family"]] == ["22.5 cm", "200 mm"]
    shut_off = [heads(each)[0] for each in (pump, *pump["family"])]
    assert shut_off == approx([83, 83 * 0.81, 83 * 0.64], abs=0.1)
    assert "efficiency" in str(pump["points"])
    assert "efficiency" not in str(pump["family"])


@pytest.mark.parametrize(
    ("label", "words"),
    [
        ("", "Curve 2: Type this curve's impeller"),
        ("250", "Two curves are for 9.843 in"),
        ("300", "gives no more head"),
        ("big", "is not possible. Type it in mm"),
        ("1e300", "is not possible"),
    ],
)
def test_a_curve_that_does_not_fit_the_family_stays_in_the_tracer(label, words):
    tracer = add_cut(with_head_curve().type("diameter-1", "250").press("add-curve"), 0.8, label)
    assert words in tracer.text
    assert tracer.press("use").session.page.tool
    assert "Use this curve" in tracer.press("remove-curve").text
    assert "Use these 2 curves" in tracer.press("undo-mark").text


def test_an_impeller_is_traced_later_on_the_picture_that_the_pump_keeps():
    tracer = calibrated(chart([Line(head)])).follow(pixel(0.5, head(0.5)))
    kept = tracer.facts["toKeep"]
    picture = tracer.type("diameter-1", "250").use().pump["picture"]
    assert picture["image"] in tracer.press("tool", "digitiser:pumps.1.family").html
    tracer.press("pump-picture", "1,1,5")
    for flow in (0, 0.3, 0.6):
        tracer.press("tap", projected(kept, pixel(flow, cut(0.8)(flow))))
    assert "Type this curve's impeller" in tracer.text
    pump = tracer.type("diameter-1", "200").press("use").pump
    assert heads(pump["family"][0]) == approx([50 * cut(0.8)(q) for q in (0, 0.3, 0.6)], abs=0.05)
    assert (pump["rated_diameter"], pump["picture"]) == ("250 mm", picture)
    # Another picture of the same size is not the pump's.
    tracer.press("tool", "digitiser:pumps.1.family").press("pump-picture", "1,1,6")
    assert "Use the pump's picture" not in tracer.text
    size = ",".join(kept.split(",")[9:])
    assert "Use the pump's picture" in tracer.press("picture", f"{size},7").text


def test_an_unchecked_axis_is_still_doubted_once_the_curve_is_used():
    tracer = Tracer(chart([])).axis("flow", "m³/h", {0: pixel(0, 0), 100: pixel(1, 0)})
    assert "Next, without a third mark" in tracer.text
    tracer.axis("head", "m", {50 * y: pixel(0, y) for y in (0, 1, 0.6)}).press("next")
    tracer.tap(*(pixel(flow, head(flow)) for flow in (0, 0.3, 0.6, 0.9)))
    kept = tracer.facts["toKeep"]
    assert "flow axis has two marks" in tracer.use().text
    # The picture shows where 50 m³/h was taken to be, for a checker to compare.
    shown = re.search(r'data-role="flow" x="([^"]+)"[^>]*>50<', tracer.html)[1]
    assert float(shown) == approx(float(projected(kept, pixel(0.5, 0)).split(",")[0]), abs=0.2)


def test_marks_that_miss_their_axis_are_doubted():
    tracer = Tracer().axis("flow", "m³/h", {0: pixel(0, 0), 100: pixel(1, 0), 50: pixel(0.5, 0.3)})
    assert "out of line, such as mark 3" in tracer.prompt
    tracer = Tracer().axis("flow", "m³/h", {0: (100, 500), 100: (700, 521), 50: (400, 510)})
    tracer.axis("head", "m", {0: (100, 500), 50: (100, 100), 25: (100, 300)})
    assert "2° out of square" in tracer.prompt
