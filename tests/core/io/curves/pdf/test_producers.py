"""Sheets in the styles of several producers, checked against the formulas that drew them."""

import io
from functools import partial
from itertools import pairwise
from math import hypot, log1p

import pytest
from pytest import approx

from pumpbook.errors import InputError
from pumpbook.io.curves.pdf.choice import ChosenCurve, chosen_curve
from pumpbook.io.curves.pdf.document import DataSheet
from pumpbook.io.curves.pdf.reading import read_pdf
from pumpbook.io.curves.vocabulary import spelled_unit
from support import data_sheets as sheets
from support.data_sheets import BLUE, RED, Plot, efficiency, head, line, npsh, pdf_file, power, text
from support.sheet_reading import FORMULAS, assert_follows, figure, head_plot, read, saved

FLOWS = [*range(41)]
GPM, FOOT = 0.227125, 0.3048


def test_a_selector_sheet_gives_the_pumps_curves_and_not_the_motors():
    (curve,), warnings = read(sheets.selector_sheet())
    assert_follows(curve, *FORMULAS)
    assert (curve.name, curve.facts.speed.number) == ("XP 40-200", 2900)
    assert 'Page 1: The line "P1" is left out' in warnings
    assert "This efficiency is not the pump's own" in warnings


def test_a_family_has_each_impellers_own_power():
    curves, warnings = read(sheets.family_sheet())
    assert [curve.diameter for curve in curves] == approx([0.2, 0.18, 0.16])
    for curve, ratio in zip(curves, (1, 0.9, 0.8), strict=True):
        formulas = {"head": partial(head, ratio=ratio), "power": partial(power, ratio=ratio)}
        assert_follows(curve, last=40 * ratio, **formulas)
    assert not warnings


def test_an_efficiency_that_agrees_with_the_motors_power_is_left_out():
    upper, heads = head_plot()
    lower = Plot(bottom=170, height=220)
    upper.curve(heads, head)
    upper.curve(upper.axis("eta [%]", range(0, 120, 20), right=True, top=200), efficiency)
    lower.curve(lower.axis("P1 [kW]", range(7)), power)
    (curve,), warnings = read(pdf_file(upper.content + lower.content))
    assert_follows(curve, "head")
    assert warnings.count("is not the pump's own") == 2


def segments(points):
    return "".join(line(pair) for pair in sorted(pairwise(points), key=lambda p: hash(p) % 97))


def dashes(points):
    return "".join(line(points[at : at + 3]) for at in range(0, len(points), 3))


def outline(points):
    sides = [], []
    for (x, y), (a, b) in zip(points, [*pairwise(points), points[-2:]], strict=True):
        dx, dy = b[0] - a[0], b[1] - a[1]
        for side, half in zip(sides, (1 / hypot(dx, dy), -1 / hypot(dx, dy)), strict=True):
            side.append((x - dy * half, y + dx * half))
    return "0 0 0 rg " + line(sides[0] + sides[1][::-1]).replace(" S", " h f")


def bezier(points):
    (x0, y0), (x1, y1) = points[0], points[-1]
    third = (x1 - x0) / 3
    return f"0 G {x0} {y0} m {x0 + third} {y0} {x1 - third} {(2 * y0 + y1) / 3} {x1} {y1} c S\n"


@pytest.mark.parametrize(
    "draw",
    [
        segments,
        dashes,
        outline,
        bezier,
        lambda points: line(points[::-1], dash="4 2"),
        lambda points: line(points[:80]) + line(points[95:]),
        lambda points: line(points, width=0.3) + line(points[50:150], width=2),
        lambda points: line(points[:61], width=0.3) + line([points[59], *points[62:]], width=2),
        lambda points: line(points[:120]) + line(points[100:]),
        lambda points: line([*points, (points[-1][0], 450)]),
    ],
)
def test_a_curve_is_read_however_it_is_drawn(draw):
    plot, heads = head_plot()
    (curve,), _ = read(pdf_file(plot.content + draw(sheets.trace(heads, head, steps=200))))
    assert_follows(curve, "head")


def test_what_a_clip_hides_is_not_read():
    plot, heads = head_plot()
    hidden = f"q 90 450 {plot.x(40) - 90} 280 re W n {line(sheets.trace(heads, head, 0, 55))} Q"
    (curve,), _ = read(pdf_file(plot.content + hidden))
    assert_follows(curve, "head")


def test_an_uneven_axis_is_read_on_every_tick_and_minor_line():
    plot = Plot(flows=range(41), spread=lambda share: log1p(4 * share) / log1p(4))
    plot.flow_axis(ticks=range(0, 45, 10))
    plot.curve(plot.axis("H [m]", range(0, 70, 10)), head)
    (curve,), _ = read(pdf_file(plot.content))
    assert_follows(curve, "head")


@pytest.mark.parametrize("mark", ".,' ")
def test_thousands_marks_and_decimal_commas(mark):
    plot = Plot()
    write = lambda number: f"{number:,}".replace(",", mark)  # noqa: E731
    plot.flow_axis("Q [l/h]", range(0, 50_000, 5000), factor=0.001, write=write)
    place = plot.axis(
        "H [bar]", [n / 2 for n in range(13)], write=lambda n: f"{n}".replace(".", ",")
    )
    plot.curve(place, lambda flow: head(flow) * 0.0979)
    (curve,), _ = read(pdf_file(plot.content))
    assert_follows(curve, "head")


def test_scales_in_other_units_are_checked_against_the_first():
    plot, heads = head_plot()
    plot.curve(heads, head)
    plot.axis("ft", range(0, 200, 25), right=True, top=60 / FOOT)
    plot.axis("kPa", range(0, 600, 100), out=30, top=588)
    agreeing = plot.content
    plot.flow_axis("US gpm", range(0, 200, 25), GPM, drop=22)
    (curve,), warnings = read(pdf_file(plot.content))
    assert_follows(curve, "head")
    assert not warnings
    plot.content = agreeing
    plot.flow_axis("Imp gpm", range(0, 200, 25), GPM, drop=22)
    with pytest.raises(InputError, match="do not agree"):
        read(pdf_file(plot.content))


@pytest.mark.parametrize(
    ("entries", "matrix", "start"),
    [
        ("/CropBox[20 30 580 800]", "1 0 0 1 0 0", (70, 800 - 683.3)),
        ("/Rotate 90", "0 .6 -.6 0 595 0", (54, 595 - 410)),
        ("/Rotate 180", "-1 0 0 -1 595 842", (90, 842 - 683.3)),
        ("/Rotate 270", "0 -.6 .6 0 0 842", (54, 595 - 410)),
        ("", "-1 0 0 -1 595 842", (595 - 90, 683.3)),
        ("", "0 .6 -.6 0 595 0", (595 - 410, 842 - 54)),
    ],
)
def test_turned_and_cropped_pages_and_forms(entries, matrix, start):
    form = sheets.stream(sheets.selector_page(), "/Subtype/Form/BBox[0 0 595 842]")
    content = pdf_file(f"{matrix} cm /X0 Do", entries=entries, forms=[form])
    assert_follows(read(content)[0][0], *FORMULAS)
    assert DataSheet(content).read_page(0).curves[0].points[0] == approx(start, abs=0.2)


def test_system_curves_and_duty_lines_are_not_the_pumps():
    plot, heads = head_plot()
    plot.curve(heads, head)
    plot.curve(heads, lambda flow: 10 + 0.03 * flow**2, last=34, colour=RED)
    plot.content += line([heads(0, 36.5), heads(30, 36.5), heads(30, 0)], RED)
    plot.curve(heads, lambda flow: 900 / flow, 20, 44, "5 HP", dash="3 2")
    (curve,), warnings = read(pdf_file(plot.content))
    assert_follows(curve, "head")
    assert "equal power" in warnings


def test_a_system_curve_is_not_taken_for_the_npsh():
    plot, heads = head_plot()
    plot.curve(heads, head)
    plot.curve(heads, lambda flow: head(30) * (flow / 30) ** 2, last=30, colour=RED)
    plot.curve(plot.axis("NPSH [m]", range(7), right=True), npsh)
    (curve,), warnings = read(pdf_file(plot.content))
    assert_follows(curve, "head", "npsh_required")
    assert "as a system curve does" in warnings


def test_gallons_that_may_be_imperial_are_not_guessed():
    plot = Plot()
    plot.flow_axis("Q [gpm]")
    plot.curve(plot.axis("H [ft]", range(0, 70, 10)), head)
    with pytest.raises(InputError, match="Imperial gallons"):
        read(pdf_file(plot.content + text(90, 400, "Flows are in Imperial gallons")))


def test_efficiency_is_read_where_contours_cross():
    plot, heads = head_plot()
    for ratio, label in ((1, '8"'), (0.8, '6.4"')):
        plot.curve(heads, partial(head, ratio=ratio), last=42 * ratio, label=label, width=2)
    for percent in (50, 60, 68):
        for sign in (-1, 1)[: 1 + (percent > 50)]:
            flow = 28 * (1 + sign * (1 - percent / 70) ** 0.5)
            points = [heads(flow * n / 100, head(flow) * (n / 100) ** 2) for n in range(76, 105)]
            x, y = points[-1]
            plot.content += line(points, width=0.4) + text(x, y + 2, f"{percent}%", align=0.5)
    curves, warnings = read(pdf_file(plot.content))
    assert [curve.diameter for curve in curves] == approx([8 * 0.0254, 6.4 * 0.0254])
    for curve, ratio in zip(curves, (1, 0.8), strict=True):
        flows, values = zip(*curve.si["efficiency"], strict=True)
        assert values == approx([0.5, 0.6, 0.68, 0.68, 0.6])
        assert [efficiency(3600 * q / ratio) / 100 for q in flows] == approx(values, abs=0.005)
    assert "contours" in warnings


def test_charts_side_by_side_keep_their_own_axes_and_names():
    content = ""
    for left, name, ratio in ((60, "AB 32-1", 1), (340, "AB 32-2", 0.8)):
        plot = Plot(left=left, width=190, flows=range(0, 60, 10))
        plot.flow_axis()
        place = plot.axis("H [m]", range(0, int(70 * ratio), 10))
        plot.curve(place, partial(head, ratio=ratio))
        content += plot.content + text(left + 120, 718, name)
    first, second = read(pdf_file(content))[0]
    assert_follows(first, "head")
    assert_follows(second, head=partial(head, ratio=0.8))
    assert (first.name, second.name) == ("AB 32-1", "AB 32-2")


def test_labels_by_leader():
    plot, heads = head_plot()
    for ratio, speed, at in ((1, 2900, 10), (0.9, 2610, 22)):
        plot.curve(heads, partial(head, ratio=ratio))
        x, y = heads(at, head(at, ratio))
        plot.content += line([(x, y), (x + 20, 712)], width=0.3) + text(x + 22, 712, f"{speed} rpm")
    assert [curve.facts.speed.number for curve in read(pdf_file(plot.content))[0]] == [2900, 2610]


def test_a_line_that_fits_two_axes_is_named_and_can_be_chosen():
    plot, heads = head_plot()
    plot.curve(heads, head)
    plot.axis("NPSH [m]", range(7), right=True)
    plot.curve(
        plot.axis("P [kW]", range(0, 14, 2), right=True, out=40), lambda q: 3 + q / 15, colour=BLUE
    )
    content = pdf_file(plot.content)
    (curve,), warnings = read(content)
    assert_follows(curve, "head")
    assert "Its axis may be" in warnings
    (chart,) = DataSheet(content).read_page(0).charts
    axis = next(axis for axis in chart.value_axes if axis.meaning == "power")
    chosen = ChosenCurve(chart.curves[1], axis, "power", axis.unit)
    curve, _ = chosen_curve(ChosenCurve.as_found(chart.curves[0]), [chosen])
    assert_follows(curve, "head", power=lambda q: 3 + q / 15)
    with pytest.raises(InputError, match="Two curves are chosen as the power"):
        chosen_curve(ChosenCurve.as_found(chart.curves[0]), [chosen, chosen])


def test_an_axis_with_no_curve_is_named():
    plot, heads = head_plot()
    plot.curve(heads, head)
    plot.axis("NPSH [m]", range(7), right=True)
    assert "Page 1: No curve was found for the NPSH axis." in read(pdf_file(plot.content))[1]


def test_a_missing_unit_is_asked_for():
    plot = Plot()
    plot.flow_axis("Flow")
    plot.curve(plot.axis("H [m]", range(0, 70, 10)), head)
    with pytest.raises(InputError, match="unit is stated for the flow"):
        read(pdf_file(plot.content))
    (curve,), _ = read_pdf(pdf_file(plot.content), {"flow": spelled_unit("flow", "m3/h")})
    assert_follows(curve, "head")


def test_a_table_of_numbers_is_no_chart():
    cells = (
        text(90 + 50 * c, 700 - 14 * r, str(10 * c + 80 - 10 * r))
        for r in range(8)
        for c in range(8)
    )
    rules = (line([(80, 696 - 14 * r), (480, 696 - 14 * r)]) for r in range(8))
    with pytest.raises(InputError, match="No chart"):
        read(
            pdf_file(
                text(60, 720, "H [m]") + text(480, 602, "Q [m³/h]") + "".join((*cells, *rules))
            )
        )


@pytest.mark.parametrize("is_coloured", [True, False])
def test_matplotlib_with_four_value_axes(is_coloured):
    first = (drawn := figure()).add_axes((0.1, 0.1, 0.6, 0.8), xlabel="Flow (m$^3$/h)")
    titles = {"Head (m)": 60, "Efficiency (%)": 100, "Shaft power (kW)": 8, "NPSHr (m)": 12}
    for number, ((title, top), formula) in enumerate(
        zip(titles.items(), FORMULAS.values(), strict=True)
    ):
        axes, colour = first.twinx() if number else first, f"C{number}" if is_coloured else "k"
        axes.spines.right.set_position(("axes", 1 + 0.13 * max(number - 1, 0)))
        axes.plot(FLOWS, [*map(formula, FLOWS)], color=colour, marker="o", markevery=5)
        axes.set_ylabel(title, color=colour)
        axes.set_ylim(0, top)
    assert_follows(read(saved(drawn))[0][0], *FORMULAS)


def test_matplotlib_stacked_in_us_units():
    stack = (drawn := figure()).subplots(4, sharex=True)
    titles = {"Total head, ft": FOOT, "Efficiency, %": 1, "BHP": 0.7457, "NPSHr, ft": FOOT}
    for axes, (title, unit), formula in zip(stack, titles.items(), FORMULAS.values(), strict=True):
        axes.plot([q / GPM for q in FLOWS], [formula(q) / unit for q in FLOWS])
        axes.set_ylabel(title)
        axes.grid()
    stack[-1].set_xlabel("Capacity (US gpm)")
    assert_follows(read(saved(drawn))[0][0], *FORMULAS)


def test_matplotlib_logarithmic_with_a_legend():
    axes = (drawn := figure()).subplots()
    for ratio in (1, 0.8):
        heads = [head(q, ratio) for q in FLOWS[2:]]
        axes.loglog(FLOWS[2:], heads, label=f"{2900 * ratio:.0f} rpm")
    axes.set(xlabel="Q [m³/h]", ylabel="H [m]", xlim=(1, 100), ylim=(1, 100))
    axes.legend()
    axes.grid(which="both")
    curves, _ = read(saved(drawn))
    assert [curve.facts.speed.number for curve in curves] == [2900, 2320]
    assert_follows(curves[1], first=2, head=partial(head, ratio=0.8))


def test_matplotlib_with_the_flow_upward():
    axes = (drawn := figure()).subplots()
    axes.plot([*map(head, FLOWS[5:])], FLOWS[5:])
    axes.set(xlabel="Head (m)", ylabel="Flow (m³/h)")
    assert_follows(read(saved(drawn))[0][0], "head", first=5)


@pytest.mark.parametrize("is_typeset", [True, False])
def test_matplotlib_with_a_factor_at_the_end_of_each_axis(is_typeset):
    axes = (drawn := figure()).subplots()
    axes.plot([flow / 3600 for flow in FLOWS], [*map(head, FLOWS)])
    axes.set(xlabel="Q (m³/s)", ylabel="H (m)")
    axes.ticklabel_format(scilimits=(0, 0), useMathText=is_typeset)
    assert_follows(read(saved(drawn, font_type=42))[0][0], "head")


def test_matplotlib_family_in_plots_that_touch():
    layout = {"hspace": 0, "height_ratios": [3, 1, 1, 1.5]}
    stack = (drawn := figure()).subplots(4, sharex=True, gridspec_kw=layout)

    def formulas(ratio):
        return {
            "head": partial(head, ratio=ratio),
            "npsh_required": lambda flow: npsh(flow) + 5 * (1 - ratio),
            "efficiency": lambda flow: efficiency(flow / ratio),
            "power": partial(power, ratio=ratio),
        }

    for ratio in (1, 0.9, 0.8):
        flows = [ratio * flow for flow in FLOWS[4:]]
        for axes, formula in zip(stack, formulas(ratio).values(), strict=True):
            axes.plot(flows, [*map(formula, flows)], "k")
            axes.text(flows[-1] + 0.3, formula(flows[-1]), f"Ø {200 * ratio:.0f}", size=7)
    limits = {"H\n[m]": (10, 55), "NPSH\n[m]": (0, 7), "η\n[%]": (0, 79), "P\n[kW]": (0, 5.5)}
    for axes, (title, limit) in zip(stack, limits.items(), strict=True):
        axes.set_ylabel(title, rotation=0, labelpad=18)
        axes.set(xlim=(0, 45), ylim=limit)
    stack[-1].set_xlabel("Q [m³/h]")
    for curve, ratio in zip(read(saved(drawn))[0], (1, 0.9, 0.8), strict=True):
        assert_follows(curve, first=4 * ratio, last=40 * ratio, **formulas(ratio))
        assert curve.diameter == approx(0.2 * ratio)


def reportlab_sheet(password=None):
    from reportlab.graphics.charts.lineplots import LinePlot
    from reportlab.graphics.shapes import Drawing
    from reportlab.lib.pdfencrypt import StandardEncryption
    from reportlab.pdfgen.canvas import Canvas

    lock = None if password is None else StandardEncryption(password, "owner", strength=128)
    canvas, plot = Canvas(file := io.BytesIO(), encrypt=lock), LinePlot()
    plot.x, plot.y, plot.width, plot.height = 90, 300, 400, 300
    plot.data = [[(flow, head(flow)) for flow in FLOWS]]
    Drawing(595, 842, plot).drawOn(canvas, 0, 0)
    for number, letter in enumerate("Förderstrom in m³/h"):
        canvas.setFont("Courier", 10)
        canvas.drawString(230 + 6 * number, 268, letter)
    canvas.rotate(90)
    canvas.drawString(400, -58, "Förderhöhe in m")
    canvas.save()
    return file.getvalue()


@pytest.mark.parametrize("password", [None, ""])
def test_reportlab_even_if_locked_against_editing(password):
    assert_follows(read(reportlab_sheet(password))[0][0], "head")


def test_a_password_is_refused():
    with pytest.raises(InputError, match="needs a password"):
        DataSheet(reportlab_sheet("secret"))
