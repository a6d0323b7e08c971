"""Legends, labels and markers, and the lines on a chart that are not a pump's curves."""

from functools import partial

import pytest
from pytest import approx

from pumpbook.errors import InputError
from pumpbook.io.curves.pdf.document import DataSheet
from support import data_sheets as sheets
from support.data_sheets import (
    BLUE,
    RED,
    Plot,
    efficiency,
    head,
    line,
    npsh,
    pdf_file,
    power,
    text,
    trace,
)
from support.sheet_reading import assert_follows, figure, head_plot, read, saved

RATIOS = (1, 0.9, 0.8)
COLOURS = (BLUE, RED, "0 0.6 0")


def family(labels=("", "", ""), colours=(BLUE,) * 3, extra=""):
    plot, heads = head_plot()
    for ratio, label, colour in zip(RATIOS, labels, colours, strict=True):
        plot.curve(heads, partial(head, ratio=ratio), 0, 40 * ratio, label, colour=colour)
    return read(pdf_file(plot.content + extra))


def diamond(x, y):
    return f"0 0 0 rg {x - 3} {y} m {x} {y + 3} l {x + 3} {y} l {x} {y - 3} l h f\n"


@pytest.mark.parametrize(("key", "words"), [(500, 530), (548, 500)])
def test_a_legend_has_its_keys_on_either_side(key, words):
    legend = ""
    for y, ratio, colour in zip((700, 688, 676), RATIOS, COLOURS, strict=True):
        legend += line([(key, y + 3), (key + 20, y + 3)], colour)
        legend += text(words, y, f"{3000 * ratio:.0f} rpm")
    curves, _ = family(colours=COLOURS, extra=legend)
    assert [curve.facts.speed.number for curve in curves] == [3000, 2700, 2400]


def test_a_legend_of_markers_with_the_flow_upward():
    axes = (drawn := figure()).subplots()
    for ratio, volts, marker in zip(RATIOS, (48, 36, 24), "os^", strict=True):
        flows = [ratio * flow for flow in range(4, 41, 2)]
        axes.plot([head(q, ratio) for q in flows], flows, f"k-{marker}", label=f"{volts} V")
    axes.set(xlabel="Head (m)", ylabel="Flow (m³/h)")
    axes.legend()
    curves = {curve.name: curve for curve in read(saved(drawn))[0]}
    for name, ratio in zip(("48 V", "36 V", "24 V"), RATIOS, strict=True):
        formula = partial(head, ratio=ratio)
        assert_follows(curves[name], first=4 * ratio, last=40 * ratio, head=formula)


def test_numbers_are_spelled_out_by_a_key():
    key = "".join(text(90, 400 - 12 * n, f"{n} = XP {n}0-B") for n in (1, 2, 3))
    assert [curve.name for curve in family("123", extra=key)[0]] == [
        "XP 10-B",
        "XP 20-B",
        "XP 30-B",
    ]


@pytest.mark.parametrize(
    ("labels", "diameters"),
    [
        (("/200", "/180", "/160"), [200, 180, 160]),
        (("9.5", "8.55", "7.6"), [9.5, 8.55, 7.6]),
        (('10" DIA.', '9"', '7 7/8"'), [10, 9, 7.875]),
        (("100", "90", "80"), []),
        (("400", "250", "125"), []),
        (('4" outlet', '3" outlet', '2" outlet'), []),
    ],
)
def test_only_an_impellers_size_is_taken_as_one(labels, diameters):
    curves, warnings = family(labels)
    assert [each.facts.diameter.number for each in curves if each.diameter] == diameters
    assert [each.name.split()[0] for each in curves if diameters] == [*map(str, diameters)]
    assert ("is taken as" in warnings) == (bool(diameters) and '"' not in labels[0])


def test_curves_with_no_labels_are_said_to_have_none():
    curves, warnings = family()
    assert warnings.count("No label tells it") == len(curves) == 3


def test_a_column_of_labels_is_no_axis():
    labels = [f"{100 * ratio:.0f} %" for ratio in RATIOS]
    column = "".join(
        text(100, 453 + 280 / 60 * head(0, ratio), label)
        for ratio, label in zip(RATIOS, labels, strict=True)
    )
    curves, _ = family(extra=column + text(90, 780, "n = 2900 rpm"))
    assert [(curve.name, curve.speed) for curve in curves] == [(each, None) for each in labels]


@pytest.mark.parametrize(("suffix", "metres"), [("'", 0.3048), (" m", 1), ("m", 1)])
def test_a_unit_at_every_tick(suffix, metres):
    plot = Plot()
    plot.flow_axis("Flow", range(0, 50, 10), write=lambda n: f"{n} m³/h")
    plot.curve(plot.axis("Head", range(0, 70, 10), write=lambda n: f"{n}{suffix}"), head)
    assert_follows(read(pdf_file(plot.content))[0][0], head=lambda flow: metres * head(flow))


def test_one_axis_for_several_quantities():
    plot = Plot()
    plot.flow_axis()
    place = plot.axis("", range(0, 90, 10))
    for formula in (head, efficiency, power):
        plot.curve(place, formula)
    title = "q 0 1 -1 0 0 0 cm " + text(520, -60, "Head (m), Efficiency (%), Power (kW)") + "Q"
    assert_follows(read(pdf_file(plot.content + title))[0][0], "head", "efficiency", "power")


def test_markers_are_a_curves_points_unless_a_line_follows_them():
    plot, heads = head_plot()
    markers = "".join(diamond(*heads(flow, head(flow))) for flow in range(0, 41, 8))
    (curve,), _ = read(pdf_file(plot.content + markers))
    assert [3600 * flow for flow, _ in curve.si["head"]] == approx(range(0, 41, 8), abs=0.05)
    assert curve.columns()["head"] == approx([*map(head, range(0, 41, 8))], abs=0.05)
    plot.curve(heads, lambda flow: head(flow) + 0.8)
    (curve,), _ = read(pdf_file(plot.content + markers))
    assert_follows(curve, head=lambda flow: head(flow) + 0.8)


def test_a_white_curve_on_a_dark_ground():
    plot, heads = head_plot()
    plot.curve(heads, head, colour="1 1 1")
    assert_follows(read(pdf_file(f"{BLUE} rg 90 450 400 280 re f " + plot.content))[0][0], "head")


def test_the_fields_of_a_range_chart_are_not_curves():
    plot, heads = head_plot()
    top, bottom = trace(heads, head, 15, 40), trace(heads, partial(head, ratio=0.8), 12, 32)
    with pytest.raises(InputError, match="edge of a field"):
        read(pdf_file(plot.content + line([*top, *bottom[::-1], top[0]])))


def test_a_tolerance_band_and_lines_of_equal_air_are_not_curves():
    plot, heads = head_plot()
    plot.curve(heads, head, width=2)
    for share in (0.93, 1.07):
        plot.curve(heads, lambda flow, share=share: share * head(flow), width=0.5)
    plot.curve(heads, lambda flow: 300 / flow, 10, 30, "20 L/s air", colour=RED)
    (curve,), warnings = read(pdf_file(plot.content))
    assert_follows(curve, "head")
    assert "2 lines are left out. It runs beside a bolder curve" in warnings


@pytest.mark.parametrize(
    ("title", "name", "mark"),
    [
        ("P2 [kW]", "power", lambda x, y: ""),
        ("NPSH [m]", "npsh_required", diamond),
        ("NPSH [m]", "npsh_required", lambda x, y: line([(90, y), (x, y), (x, 450)], RED)),
    ],
)
def test_a_system_curve_that_runs_past_its_duty(title, name, mark):
    plot, heads = head_plot()
    plot.curve(heads, head)
    plot.curve(heads, lambda flow: 10 + (head(30) - 10) * (flow / 30) ** 2)
    plot.curve(plot.axis(title, range(0, 24, 4), right=True), power if name == "power" else npsh)
    (curve,), warnings = read(pdf_file(plot.content + mark(*heads(30, head(30)))))
    assert_follows(curve, "head", name)
    assert "as a system curve does" in warnings


def test_a_power_for_one_stage_is_not_taken_for_an_efficiency():
    upper, heads = head_plot()
    lower = Plot(bottom=170, height=220)
    upper.curve(heads, head)
    percent = lower.axis("eta [%]", range(0, 100, 20), right=True)
    lower.curve(percent, efficiency, 10, label="eta")
    lower.curve(lower.axis("P [kW/stage]", range(4)), lambda flow: power(flow) / 5, 10)
    (curve,), warnings = read(pdf_file(upper.content + lower.content))
    assert set(curve.si) == {"head", "efficiency"}
    assert max(value for _, value in curve.si["efficiency"]) == approx(0.7, abs=0.005)
    assert "is for one stage" in warnings


def test_a_layer_that_is_off_is_not_read():
    plot, heads = head_plot()
    plot.curve(heads, head)
    layer = "/Subtype/Form/BBox[0 0 595 842]/OC 5 0 R"
    old = sheets.stream(line(trace(heads, partial(head, ratio=0.8))), layer)
    content = pdf_file(plot.content + "/X0 Do", forms=[old, b"<</Type/OCG/Name(Old)>>"])
    assert len(read(content)[0]) == 2
    content = pdf_file(
        plot.content + "/X0 Do",
        forms=[old, b"<</Type/OCG/Name(Old)>>"],
        catalogue="/OCProperties<</OCGs[5 0 R]/D<</OFF[5 0 R]>>>>",
    )
    (curve,), _ = read(content)
    assert_follows(curve, "head")


def test_a_charts_region_holds_its_titles_and_second_scales():
    plot, heads = head_plot()
    plot.curve(heads, head)
    plot.flow_axis("Q [l/s]", range(0, 14, 2), 3.6, drop=22)
    (chart,) = DataSheet(pdf_file(plot.content)).read_page(0).charts
    assert chart.region.bottom == approx(842 - (450 - 22 - 12))
    assert chart.region.right > 530
    assert chart.region.top < 842 - 747


def test_speeds_that_are_written_as_n_equals():
    curves, _ = family([f"n={3000 * ratio:.0f}" for ratio in RATIOS])
    assert [curve.facts.speed.number for curve in curves] == [3000, 2700, 2400]


@pytest.mark.parametrize("first", range(10, 18, 2))
def test_a_power_and_an_efficiency_are_not_exchanged(first):
    # With this head, the power rises and then falls, as an efficiency does.
    def falling(flow):
        return 50 - 0.022 * flow**2

    def humped(flow):
        return power(flow) * falling(flow) / head(flow)

    plot, heads = head_plot()
    plot.curve(heads, falling, first, 39)
    plot.curve(plot.axis("eta [%]", range(0, 100, 20), right=True), efficiency, first, 39)
    plot.curve(plot.axis("P2 [kW]", range(0, 12, 2), right=True, out=45), humped, first, 39)
    (curve,), _ = read(pdf_file(plot.content))
    assert_follows(curve, "efficiency", first=first, last=39, head=falling, power=humped)


def test_a_falling_power_is_not_taken_for_a_second_head():
    plot, heads = head_plot()
    plot.curve(heads, head)
    plot.curve(plot.axis("eta [%]", range(0, 100, 20), right=True), efficiency, 8)
    plot.curve(plot.axis("P2 [kW]", range(7), right=True, out=45), lambda q: 3 - q * q / 2000)
    with pytest.raises(InputError, match="2 lines are left out"):
        read(pdf_file(plot.content))
