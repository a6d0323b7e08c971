"""Charts drawn by Bokeh.

A figure holds every kind of glyph from the start, so that a redraw changes only its data.
"""

import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

import numpy as np
from bokeh import models

from pumpbook_site.charts import theme
from pumpbook_site.charts.labels import place_labels
from pumpbook_site.charts.plot import Plot
from pumpbook_site.charts.scales import Scale, drawable, tick_text, x_scale, y_scale
from pumpbook_site.charts.theme import DARK, LIGHT, Theme

COLUMNS = {
    "shades": ("start", "end", "colour"),
    "areas": ("xs", "ys", "colour"),
    "lines": ("xs", "ys", "colour", "dash", "width", "label"),
    "dots": ("x", "y", "colour", "size", "label"),
    "labels": ("x", "y", "colour", "text", "align", "offset", "drop", "backing"),
}

Row = tuple[Any, ...]  # in the order of COLUMNS
# What a figure cannot change: its height, its kinds of axis and whose x range it shares.
Layout = tuple[bool, bool, bool, "BokehChart | None"]


class BokehChart:
    """A Bokeh figure that can show any plot with the same height and kinds of axis as `plot`.

    It shares the x range of the chart `above`. `make_figure` takes the figure's properties.
    """

    def __init__(
        self,
        plot: Plot,
        above: "BokehChart | None" = None,
        make_figure: Callable[..., models.Plot] = models.Plot,
    ) -> None:
        self.x_range: models.Range1d = above.x_range if above else models.Range1d()
        self.sources = {
            name: models.ColumnDataSource(data={column: [] for column in columns}, name=name)
            for name, columns in COLUMNS.items()
        }
        self.figure = make_figure(**_figure_properties(plot, self.sources, self.x_range))
        self._plot = plot
        self._theme: Theme | None = None
        self._rows: dict[str, list[Row]] = {name: [] for name in COLUMNS}

    def show(self, plot: Plot, colours: Theme) -> None:
        """Draw the plot. Only what has changed is set, since each property is sent to the page."""
        if (plot, colours) == (self._plot, self._theme):
            return
        x, y = x_scale(plot), y_scale(plot)
        rows: dict[str, list[Row]] = {name: [] for name in COLUMNS}
        for name, row in _rows(plot, x, y, colours):
            rows[name].append(row)
        if colours != self._theme:
            self._recolour(colours)
        _set_axis(self.figure.below[0], self.x_range, x, plot.x.caption, theme.MOST_X_TICKS)
        most = theme.most_y_ticks(plot)
        _set_axis(self.figure.left[0], self.figure.y_range, y, plot.y.caption, most)
        for name in COLUMNS:
            if rows[name] != self._rows[name]:
                self.sources[name].data = _columns(COLUMNS[name], rows[name])
        self._plot, self._theme, self._rows = plot, colours, rows

    def description(self) -> dict[str, Any]:
        """The id, titles and units that the page needs to place the chart and show its values."""
        plot = self._plot
        return {
            "id": self.figure.id,
            "title": plot.title,
            "stacked": plot.stacked,
            "x": {"title": plot.x.title, "unit": plot.x.unit},
            "y": {"title": plot.y.title, "unit": plot.y.unit},
        }

    def _recolour(self, colours: Theme) -> None:
        for axis in (*self.figure.below, *self.figure.left):
            axis.update(
                axis_line_color=colours.neutral,
                axis_label_text_color=colours.text,
                major_label_text_color=colours.text,
            )
        for grid in self.figure.center:
            grid.grid_line_color = colours.grid


class ChartPool:
    """The charts of one visit. A figure is slow to make and quick to redraw, so all are reused."""

    def __init__(self) -> None:
        self._layouts: dict[BokehChart, Layout] = {}
        self._in_use: dict[int, BokehChart] = {}

    @property
    def charts(self) -> list[BokehChart]:
        """Every chart made so far, oldest first."""
        return list(self._layouts)

    def keep_only(self, numbers: Collection[int]) -> None:
        """Free the charts whose numbers are no longer on the page."""
        self._in_use = {
            number: self._in_use[number] for number in numbers if number in self._in_use
        }

    def show(self, number: int, plot: Plot, *, dark: bool) -> BokehChart:
        """Draw the chart of this number. A stacked one follows the chart numbered before it."""
        above = self._in_use.get(number - 1) if plot.stacked else None
        layout = (plot.stacked, plot.x.log, plot.y.log, above)
        own = self._in_use.pop(number, None)
        free = (chart for chart in (own, *self._layouts) if chart not in self._in_use.values())
        fitting = (chart for chart in free if chart and self._layouts[chart] == layout)
        chart = next(fitting, None) or BokehChart(plot, above)
        self._layouts[chart], self._in_use[number] = layout, chart
        chart.show(plot, DARK if dark else LIGHT)
        return chart


def literal(text: str) -> str:
    """Text for a title, with zero-width spaces to break up the delimiters of Bokeh's TeX."""
    return re.sub(r"([$\\])", "\\1\u200b", text)


def _figure_properties(
    plot: Plot, sources: dict[str, models.ColumnDataSource], x_range: models.Range1d
) -> dict[str, Any]:
    """The properties of an empty figure with the same height and kinds of axis as `plot`."""
    x_axis, y_axis = _axis(plot.x.log), _axis(plot.y.log)
    return {
        "x_range": x_range,
        "y_range": models.Range1d(),
        "x_scale": models.LogScale() if plot.x.log else models.LinearScale(),
        "y_scale": models.LogScale() if plot.y.log else models.LinearScale(),
        "below": [x_axis],
        "left": [y_axis],
        "center": [
            models.Grid(dimension=0, ticker=x_axis.ticker),
            models.Grid(dimension=1, ticker=y_axis.ticker),
        ],
        "renderers": [
            models.GlyphRenderer(data_source=sources[name], glyph=glyph)
            for name, glyph in _glyphs().items()
        ],
        "title": None,
        # The page has its own buttons, in zoom.js.
        "toolbar": models.Toolbar(logo=None),
        "toolbar_location": None,
        "sizing_mode": "stretch_width",
        "height": theme.height(plot),
        "min_border_left": theme.LEFT,
        "min_border_right": theme.RIGHT,
        "min_border_top": theme.TOP,
        "min_border_bottom": theme.BOTTOM,
        "background_fill_color": None,
        "border_fill_color": None,
        "outline_line_color": None,
    }


def _glyphs() -> dict[str, Any]:
    filled: dict[str, Any] = {"fill_color": "colour", "line_color": None}
    return {
        "shades": models.VStrip(x0="start", x1="end", fill_alpha=theme.SHADE_OPACITY, **filled),
        "areas": models.Patches(xs="xs", ys="ys", fill_alpha=theme.AREA_OPACITY, **filled),
        "lines": models.MultiLine(
            xs="xs",
            ys="ys",
            line_color="colour",
            line_dash="dash",
            line_width="width",
            line_join="round",
        ),
        "dots": models.Scatter(x="x", y="y", size="size", **filled),
        # This glyph, unlike Bokeh's annotations, never reads its text as TeX.
        "labels": models.Text(
            x="x",
            y="y",
            text="text",
            x_offset="offset",
            y_offset="drop",
            background_fill_color="backing",
            border_radius=3,
            text_align="align",
            text_baseline="middle",
            text_color="colour",
            text_font={"value": theme.FONT},
            text_font_size=f"{theme.FONT_SIZE}px",
        ),
    }


def _axis(log: bool) -> models.Axis:
    look: dict[str, Any] = {
        "axis_label_text_font": theme.FONT,
        "axis_label_text_font_size": f"{theme.FONT_SIZE}px",
        "axis_label_text_font_style": "normal",
        "axis_label_standoff": 6,
        "major_label_text_font": theme.FONT,
        "major_label_text_font_size": f"{theme.TICK_FONT_SIZE}px",
        "major_label_policy": models.NoOverlap(),
        "major_tick_in": 0,
        "major_tick_out": 0,
        "minor_tick_line_color": None,
    }
    if log:  # Bokeh's own ticks leave most of a short log axis bare, so the chart sets them
        return models.LogAxis(ticker=models.FixedTicker(), **look)
    return models.LinearAxis(
        ticker=models.BasicTicker(),
        formatter=models.PrintfTickFormatter(format="%.7g"),
        **look,
    )


def _set_axis(
    axis: models.Axis, limits: models.Range1d, scale: Scale, caption: str, most_ticks: int
) -> None:
    # The page moves the view to these limits; Python never hears of the reader's zooming.
    limits.update(reset_start=scale.low, reset_end=scale.high)
    axis.axis_label = literal(caption)
    if scale.log:
        axis.ticker.ticks = ticks = scale.ticks(most_ticks)
        axis.major_label_overrides = {tick: tick_text(tick) for tick in ticks}
    else:
        # Bokeh then chooses the SVG's step, so nothing moves when it takes over.
        axis.ticker.desired_num_ticks = round((scale.high - scale.low) / scale.step(most_ticks))


def _rows(plot: Plot, x: Scale, y: Scale, colours: Theme) -> Iterator[tuple[str, Row]]:
    for shade in plot.shades:
        start, end = x.span(shade.start, shade.end)
        yield "shades", (x.value(start), x.value(end), colours.colour(shade.colour))
    for trace in plot.traces:
        xs, ys, colour = (
            _with_gaps(trace.x, x),
            _with_gaps(trace.y, y),
            colours.colour(trace.colour),
        )
        if trace.style == "area":
            yield "areas", (xs, ys, colour)
        elif trace.style in theme.LINE_WIDTHS:
            dash, width = list(theme.DASHES.get(trace.style, ())), theme.LINE_WIDTHS[trace.style]
            yield "lines", (xs, ys, colour, dash, width, trace.label)
        else:
            for point in zip(xs, ys, strict=True):
                yield "dots", (*point, colour, theme.DIAMETERS[trace.style], trace.label)
    for label in place_labels(plot, x, y):
        anchor, colour = (x.value(label.x), y.value(label.y)), colours.colour(label.colour)
        backing = colours.background if label.is_backed else None
        place = (label.align, label.offset, -label.rise)
        yield "labels", (*anchor, colour, label.text, *place, backing)


def _with_gaps(values: Iterable[float], scale: Scale) -> list[float]:
    """The values, with NaN for each that cannot be drawn. Bokeh breaks a line there."""
    return [value if drawable(value, scale.log) else math.nan for value in values]


def _columns(names: tuple[str, ...], rows: list[Row]) -> dict[str, Any]:
    columns: dict[str, Any] = {name: [row[i] for row in rows] for i, name in enumerate(names)}
    # Bokeh sends an array as one block of bytes, but a list number by number.
    for name in columns.keys() & {"xs", "ys"}:
        columns[name] = [np.array(values, dtype=float) for values in columns[name]]
    return columns
