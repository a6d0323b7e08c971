"""A chart as a standalone Bokeh figure. This module needs Bokeh, and not Panel."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bokeh import models, plotting

from pumpbook.report import Chart
from pumpbook.units import UnitSystem
from pumpbook_site.charts import theme
from pumpbook_site.charts.figure import BokehChart, literal
from pumpbook_site.charts.plot import Plot, to_plot
from pumpbook_site.charts.scales import share_x
from pumpbook_site.charts.theme import LIGHT, Theme

WIDEST = 820
_TITLE_HEIGHT = 44
# A log axis has fixed ticks. Once zooming leaves too few in view, Bokeh chooses them instead.
_SWITCH_TICKER = """
const inView = fixed.ticks.filter((tick) => tick >= cb_obj.start && tick <= cb_obj.end);
axis.ticker = grid.ticker = inView.length < Math.min(3, fixed.ticks.length) ? automatic : fixed;
"""


def figure_of(chart: Chart, units: UnitSystem) -> plotting.figure:
    """The chart as a Bokeh figure, to show, save or add to. Its data is in the units shown.

    Its renderers are named "shades", "areas", "lines", "dots" and "labels".

    >>> from pumpbook.report import Axis, Series
    >>> from pumpbook.units import quantities as q
    >>> curve = Series("Pump", ((0.0, 30.0), (0.01, 25.0)))
    >>> chart = Chart("Pump curve", Axis("Flow", q.FLOW), Axis("Head", q.HEAD), (curve,))
    >>> figure_of(chart, UnitSystem.parse("us")).xaxis.axis_label
    'Flow (gpm)'
    """
    return figures_of([chart], units)[0]


def figures_of(
    charts: Sequence[Chart], units: UnitSystem, colours: Theme = LIGHT
) -> list[plotting.figure]:
    """A figure for each chart. A stacked chart is short, and shares the x range of the one above.

    The first chart has none above it, so it is always drawn in full.
    """
    plots = [to_plot(chart, units) for chart in charts]
    plots[:1] = [replace(plot, stacked=False) for plot in plots[:1]]
    drawn: list[BokehChart] = []
    for plot in share_x(plots):
        chart = BokehChart(plot, drawn[-1] if plot.stacked else None, _plotting_figure)
        chart.show(plot, colours)
        _make_standalone(chart.figure, plot, colours)
        drawn.append(chart)
    for chart in drawn:
        _fix_limits(chart.x_range)
        _fix_limits(chart.figure.y_range)
    return [chart.figure for chart in drawn]


def _plotting_figure(**properties: Any) -> plotting.figure:
    figure = plotting.figure(x_axis_type=None, y_axis_type=None, tools=[])
    figure.update(**properties)
    return figure


def _make_standalone(figure: plotting.figure, plot: Plot, colours: Theme) -> None:
    """Add what the site's page supplies around a chart: the title, a background and the values."""
    for renderer in figure.renderers:
        renderer.name = renderer.data_source.name
        renderer.data_source.name = None
    figure.update(
        title=None if plot.stacked else _title(plot.title, colours),
        toolbar=_toolbar(figure, plot),
        toolbar_location=None if plot.stacked else "above",
        height=theme.height(plot) + (0 if plot.stacked else _TITLE_HEIGHT),
        max_width=WIDEST,
        min_width=theme.NARROWEST,
        # Without a background, the dark text would vanish in a dark notebook.
        background_fill_color=colours.background,
        border_fill_color=colours.background,
    )
    axes = (figure.below[0], figure.left[0])
    for axis, grid, limits in zip(
        axes, figure.center, (figure.x_range, figure.y_range), strict=True
    ):
        if isinstance(axis, models.LogAxis):
            _keep_ticks_in_view(axis, grid, limits)


def _title(text: str, colours: Theme) -> models.Title:
    return models.Title(
        text=literal(text), text_font=theme.FONT, text_font_size="14px", text_color=colours.text
    )


def _toolbar(figure: plotting.figure, plot: Plot) -> models.Toolbar:
    """Bokeh's usual tools. None takes the wheel or a drag until chosen, so the page scrolls."""
    # Bokeh writes a row's heading and a column's value as text, but reads $ and @ in a template.
    hover = models.HoverTool(
        renderers=[each for each in figure.renderers if each.name in ("lines", "dots")],
        tooltips=[
            ("Curve", "@label"),
            (plot.x.caption, "$snap_x{%.4g}"),
            (plot.y.caption, "$snap_y{%.4g}"),
        ],
        formatters={"$snap_x": "printf", "$snap_y": "printf"},
        line_policy="interp",
        limit=1,
        visible=False,
    )
    tools = [models.PanTool(), models.BoxZoomTool(), models.ResetTool(), models.SaveTool(), hover]
    return models.Toolbar(tools=tools, active_drag=None, active_scroll=None, logo=None)


def _keep_ticks_in_view(axis: models.LogAxis, grid: models.Grid, limits: models.Range1d) -> None:
    tickers = {"fixed": axis.ticker, "automatic": models.LogTicker()}
    switch = models.CustomJS(args={"axis": axis, "grid": grid, **tickers}, code=_SWITCH_TICKER)
    axis.formatter = models.PrintfTickFormatter(format="%.7g")
    limits.js_on_change("start", switch)
    limits.js_on_change("end", switch)


def _fix_limits(limits: models.Range1d) -> None:
    """The site's script moves the view to the reset limits. Here they become the view itself."""
    if limits.reset_start is not None:
        limits.update(
            start=limits.reset_start, end=limits.reset_end, reset_start=None, reset_end=None
        )
