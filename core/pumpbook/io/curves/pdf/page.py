"""Finds the charts and curves among a page's marks."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from pumpbook.errors import InputError
from pumpbook.io.curves.model import CurveDetails
from pumpbook.io.curves.pdf.axes import find_rows, number_runs, tick_value
from pumpbook.io.curves.pdf.charts import Plot, find_plots
from pumpbook.io.curves.pdf.contours import efficiency_along, labelled_contours
from pumpbook.io.curves.pdf.details import is_model, offered_in
from pumpbook.io.curves.pdf.geometry import Box, Point, gap
from pumpbook.io.curves.pdf.lines import Line, find_lines
from pumpbook.io.curves.pdf.links import settle
from pumpbook.io.curves.pdf.meanings import Candidate, candidates_in, has_setting
from pumpbook.io.curves.pdf.model import (
    ChartAxis,
    DrawnCurve,
    OfferedDetails,
    SheetChart,
    SheetPage,
)
from pumpbook.io.curves.pdf.paths import Rules, Stroke, strokes_of
from pumpbook.io.curves.pdf.text import Word, phrases_from, words_from
from pumpbook.io.curves.pdf.titles import titled

if TYPE_CHECKING:
    from pumpbook.io.curves.pdf.marks import PageMarks

_MOST_AXES = 150
# What turns the page so that text at each angle is level.
_TURNS: dict[int, Callable[[Point], Point]] = {
    0: lambda point: point,
    90: lambda point: (point[1], -point[0]),
    180: lambda point: (-point[0], -point[1]),
    270: lambda point: (-point[1], point[0]),
}


def _mirrored(point: Point) -> Point:
    return -point[1], -point[0]


def page_from(marks: "PageMarks", index: int, width: float, height: float) -> SheetPage:
    words = words_from(marks.fragments)
    angles = Counter(word.angle for word in words if tick_value(word.text) is not None)
    angle = max(_TURNS, key=lambda angle: angles[angle] / (2 if angle else 1))
    words = [word.turned(angle) for word in words] if angle else words
    runs = number_runs(words)
    has_axes = len({is_vertical for is_vertical, run in runs if len(run) > 2}) == 2
    # A page with no axes is searched only for a grid, which has no curved paths.
    strokes = list(strokes_of(p for p in marks.paths if has_axes or b"c" not in p.source))
    if angle:
        strokes = [Stroke([*map(_TURNS[angle], each.points)], each.pen) for each in strokes]
    level, upright = Rules(strokes, are_upright=False), Rules(strokes, are_upright=True)
    rows = find_rows(runs, level, upright) if has_axes else []
    rows = [row for row in rows if row.side or len(row.words) > 2]
    if len(rows) > _MOST_AXES:
        raise InputError("", f"It has over {_MOST_AXES} rows of numbers. Trace a picture of it.")
    numbers = {
        part
        for row in rows
        if len(row.words) > 2
        for word in row.words
        for part in (word, *word.parts)
    }
    found = titled(rows, phrases_from(word for word in words if word not in numbers))
    plots = find_plots(found)
    axes = [axis for plot in plots for axis in plot.axes]
    named = {(each.axis.meaning, each.row.is_vertical) for each in found}
    is_flow_upward = not plots and ("flow", True) in named and ("head", False) in named
    if is_flow_upward:
        plots, axes = find_plots([each.mirrored() for each in found]), found
    texts = (each for axis in axes for each in (*axis.phrases, *axis.row.words))
    used = {part for each in texts for part in (each, *each.parts)}
    phrases = phrases_from(word for word in words if word not in used)
    offered = offered_in(phrases)
    if is_flow_upward:
        strokes = [Stroke([*map(_mirrored, each.points)], each.pen) for each in strokes]
        phrases = [phrase.mirrored() for phrase in phrases]
    charts = _charts(plots, strokes, phrases, offered)
    if is_flow_upward:
        charts = _turned(charts, _mirrored)
    if angle:
        charts = _turned(charts, _TURNS[360 - angle])
    untraced = "" if charts else _untraced(marks, width * height, words, level, upright)
    return SheetPage(index, width, height, tuple(charts), offered, untraced)


def _charts(
    plots: Sequence[Plot], strokes: Sequence[Stroke], phrases: Sequence[Word], page: OfferedDetails
) -> list[SheetChart]:
    if any(re.search(r"\b(imperial|imp\.?|uk) gal", each.text, re.IGNORECASE) for each in phrases):
        for plot in plots:
            axis = plot.flow.axis
            if axis.unit and axis.unit.symbol == "gpm" and not re.search(r"U\.? ?S", axis.title):
                plot.doubt = (
                    "Its page speaks of Imperial gallons, and its flow axis may be in those."
                )
    lines = {plot: find_lines(strokes, plot.box) for plot in plots}
    found = {plot: candidates_in(plot, lines[plot], phrases) for plot in plots}
    with_heads = [plot for plot in plots if any(each.on("head") for each in found[plot])]
    stacks: dict[Plot, list[Candidate]] = {}
    for plot in plots:
        stacks.setdefault(_head_plot(plot, with_heads), []).extend(found[plot])
    for stack in stacks.values():
        settle(stack)
    charts = []
    for plot in plots:
        inside = [p for p in phrases if plot.box.grown(2.5 * p.size).holds(p.box.centre)]
        curves = [each.curve for each in found[plot]]
        if any(axis.axis.meaning == "head" for axis in plot.values):
            curves = _with_contours(found[plot], lines[plot].long, inside, stacks.get(plot, []))
        labels = {curve.label for curve in curves}
        remarks = [phrase for phrase in inside if phrase.text not in labels]
        own = offered_in(remarks)
        captions = [p.text.split(", ")[0] for p in remarks if is_model(p.text) and not p.angle]
        # A caption that the page's title repeats is the model without the title's other words.
        repeated = sorted((c for c in captions if any(c in name for name in page.names)), key=len)
        own = OfferedDetails(tuple(captions if len(with_heads) > 1 else repeated)) + own
        _add_details(
            [each for each in curves if each.meaning == "head"], own, page, len(with_heads)
        )
        axes = tuple(each.axis for each in (*plot.values, *plot.repeats))
        if curves:
            charts.append(
                SheetChart(plot.box, plot.region, plot.flow.axis, axes, tuple(curves), own)
            )
    return charts


def _head_plot(plot: Plot, with_heads: Sequence[Plot]) -> Plot:
    """The plot of heads that this one is stacked with. It is usually above."""
    if plot in with_heads or len(with_heads) == 1:
        return plot if plot in with_heads else with_heads[0]
    column = [p for p in with_heads if gap(p.box.span(False), plot.box.span(False)) < 0]
    return min(
        column,
        key=lambda p: (p.box.top > plot.box.top, abs(p.box.top - plot.box.top)),
        default=plot,
    )


def _with_contours(
    own: Sequence[Candidate],
    lines: Sequence[Line],
    phrases: Sequence[Word],
    stack: Sequence[Candidate],
) -> list[DrawnCurve]:
    """A plot's curves, with any contours replaced by the efficiency along each head curve."""
    heads = [each.curve for each in own if each.curve.meaning == "head" and not each.curve.doubt]
    sure = {each.line for each in own if not each.curve.doubt}
    is_drawn = any(each.curve.meaning == "efficiency" for each in stack)
    contours = {} if is_drawn else labelled_contours([n for n in lines if n not in sure], phrases)
    read = [curve for head in heads if (curve := efficiency_along(head, contours))]
    return [each.curve for each in own if not (read and each.line in contours)] + read


def _add_details(
    heads: Sequence[DrawnCurve], chart: OfferedDetails, page: OfferedDetails, head_plots: int
) -> None:
    """Gives curves what the chart, or else the page, states only once."""
    names = chart.names if head_plots > 1 else chart.names + page.names
    names = tuple(name for name in names if all(name != head.label for head in heads))
    speeds, diameters = chart.speeds or page.speeds, chart.diameters or page.diameters
    is_alone = sum(not head.doubt for head in heads) <= 1
    for head in heads:
        is_same_speed = is_alone or (bool(head.label) and not has_setting(head.label))
        is_same_size = is_alone and (head_plots == 1 or bool(chart.diameters))
        stated = CurveDetails(
            name=names[0] if names and not is_model(head.label) else "",
            speed=speeds[0] if len(speeds) == 1 and is_same_speed else None,
            diameter=diameters[0] if len(diameters) == 1 and is_same_size else None,
        )
        head.details = stated.updated(head.details)


def _turned(charts: Sequence[SheetChart], turn: Callable[[Point], Point]) -> list[SheetChart]:
    """The charts, put back from a page that was turned or mirrored to read them."""

    def turned_axis(axis: ChartAxis) -> ChartAxis:
        x, y = turn((0, 1) if axis.is_vertical else (1, 0))
        scale = axis.scale if x + y > 0 else axis.scale.reversed()
        box = Box.around(map(turn, axis.box.corners))
        return replace(axis, scale=scale, is_vertical=bool(y), box=box)

    axes = {a: turned_axis(a) for chart in charts for a in (chart.flow_axis, *chart.value_axes)}
    for curve in (curve for chart in charts for curve in chart.curves):
        curve.points, curve.flow_axis = tuple(map(turn, curve.points)), axes[curve.flow_axis]
        curve.axis = curve.axis and axes[curve.axis]
    return [
        replace(
            chart,
            box=Box.around(map(turn, chart.box.corners)),
            region=Box.around(map(turn, chart.region.corners)),
            flow_axis=axes[chart.flow_axis],
            value_axes=tuple(axes[axis] for axis in chart.value_axes),
        )
        for chart in charts
    ]


def _untraced(
    marks: "PageMarks", area: float, words: Sequence[Word], level: Rules, upright: Rules
) -> str:
    if sum(picture.area for picture in marks.pictures) > 0.6 * area and len(marks.paths) < 20:
        return "scan"
    spans = Counter(
        (round(r.start / 6), round(r.end / 6)) for r in level.all if r.end - r.start > 100
    )
    for (start, end), count in spans.most_common(3):
        rows = [r.at for r in level.all if (round(r.start / 6), round(r.end / 6)) == (start, end)]
        grid = Box(6 * start, rows[0], 6 * end, rows[-1])
        columns = [
            r for r in upright.between(grid.left, grid.right) if gap(r[1:], grid.span(True)) < -60
        ]
        if (
            count > 4
            and len(columns) > 4
            and not any(grid.grown(15).holds(w.box.centre) for w in words)
        ):
            return "outlines"
    return "picture" if any(picture.area > 0.1 * area for picture in marks.pictures) else ""
