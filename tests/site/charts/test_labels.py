from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pumpbook.report.diagrams import text_width
from pumpbook_site.charts import theme
from pumpbook_site.charts.labels import SHARE_LEFT, WIDTH, place_labels
from pumpbook_site.charts.plot import Plot, PlotAxis, Trace
from pumpbook_site.charts.scales import x_scale, y_scale
from support.pages import Reader
from support.plots import FLOW, curve, pump_stack

UNIT = PlotAxis("", "", low=0, high=1)
COORDINATES = st.tuples(*[st.floats(-0.5, 1.5)] * 3)
STYLES = st.sampled_from(["line", "points", "marker", "area", "thin", "contour"])
TRACES = st.builds(Trace, st.text(max_size=60), COORDINATES, COORDINATES, STYLES)


def labels_of(plot):
    return place_labels(plot, x_scale(plot), y_scale(plot))


def box(label, width, height):
    size = text_width(label.text, theme.FONT_SIZE)
    left = label.x * width + label.offset - SHARE_LEFT[label.align] * size
    middle = label.y * height + label.rise
    return left, middle - 6, left + size, middle + 6


@settings(derandomize=True, deadline=None)
@given(st.lists(TRACES, max_size=10), st.booleans(), st.integers(WIDTH, 1500))
def test_labels_stay_apart_and_inside_at_any_width(traces, stacked, width):
    plot = Plot("", UNIT, UNIT, tuple(traces), stacked=stacked)
    height = theme.frame_height(plot)
    boxes = [box(label, width, height) for label in labels_of(plot)]
    assert all(b[0] >= 0 and b[1] >= 0 and b[2] <= width and b[3] <= height for b in boxes)
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_every_named_curve_and_shade_is_labelled():
    texts = {label.text for label in labels_of(pump_stack()[0])}
    assert texts == {"Pump", "System", "Static head", "Operating point", "Preferred"}


def test_six_curves_on_top_of_each_other_all_keep_their_names():
    traces = tuple(curve(f"Pump {number}", lambda q: 0.5) for number in range(6))
    assert len(labels_of(Plot("", FLOW, UNIT, traces))) == 6


def test_a_label_sits_beside_its_curve_not_on_it():
    plot = Plot("", FLOW, UNIT, (curve("Level", lambda q: 0.5),))
    [label] = labels_of(plot)
    assert label.y == 0.5
    assert 8 < abs(label.rise) < 12


@pytest.mark.parametrize("example", ["industrial", "boiler-feed", "parallel-pumps", "booster"])
def test_each_label_of_a_pump_chart_touches_its_own_curve_at_any_width(example):
    plot = Reader("workbench", f"example={example}").view.plots[0]
    x, y, height = x_scale(plot), y_scale(plot), theme.frame_height(plot)
    labels = {label.text: label for label in labels_of(plot)}
    for trace, width in product((each for each in plot.traces if each.label), (WIDTH, 1000)):
        left, bottom, right, top = box(labels[trace.label], width, height)
        xs, ys = [x.fraction(v) * width for v in trace.x], [y.fraction(v) * height for v in trace.y]
        steps = np.linspace(0, len(xs) - 1, 4000)
        xs, ys = (np.interp(steps, range(len(each)), each) for each in (xs, ys))
        gap = np.hypot(xs - xs.clip(left, right), ys - ys.clip(bottom, top)).min()
        assert gap <= (14 if trace.style in theme.DIAMETERS else 6), trace.label


def test_no_label_covers_a_marker():
    dots = [Trace(f"Point {n}", (0.4 + 0.04 * n,), (0.5 + 0.03 * n,), "marker") for n in range(6)]
    plot = Plot("", UNIT, UNIT, tuple(dots))
    height = theme.frame_height(plot)
    for label, dot in product(labels_of(plot), dots):
        left, bottom, right, top = box(label, WIDTH, height)
        assert not (left < dot.x[0] * WIDTH < right and bottom < dot.y[0] * height < top)


def test_close_curves_are_named_on_their_own_lines():
    levels = {f"Curve {n}": 0.4 + 0.05 * n for n in range(5)}
    traces = (curve(name, lambda q, level=level: level) for name, level in levels.items())
    inner = labels_of(Plot("", FLOW, UNIT, tuple(traces)))[1:-1]
    assert [(label.rise, label.is_backed) for label in inner] == [(0, True)] * 3
    assert [label.y for label in inner] == pytest.approx([levels[label.text] for label in inner])


def test_a_long_name_is_cut_and_a_curve_out_of_view_has_none():
    plot = Plot("", FLOW, UNIT, (curve("Long " * 40, lambda q: 0.5), curve("Away", lambda q: 9)))
    [label] = labels_of(plot)
    assert label.text.startswith("Long")
    assert label.text.endswith("…")
