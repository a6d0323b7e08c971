"""From the core's charts, in SI, to plots in the reader's units."""

from pumpbook.report import Axis, Chart, Column, Table
from pumpbook.units import UnitSystem
from pumpbook_site.charts.plot import Plot, PlotAxis, Shade, Trace


def _axis(axis: Axis, units: UnitSystem) -> PlotAxis:
    low, high = (x if x is None else units.number(x, axis.quantity) for x in (axis.low, axis.high))
    return PlotAxis(axis.title, units.label(axis.quantity), axis.log, low, high)


def to_plot(chart: Chart, units: UnitSystem) -> Plot:
    x, y = units.unit(chart.x.quantity).from_si, units.unit(chart.y.quantity).from_si
    traces = tuple(
        Trace(
            units.say(series.label),
            tuple(x(point[0]) for point in series.points),
            tuple(y(point[1]) for point in series.points),
            series.style,
            series.colour,
        )
        for series in chart.series
        if series.points
    )
    shades = tuple(Shade(units.say(r.label), x(r.start), x(r.end), r.colour) for r in chart.regions)
    axes = _axis(chart.x, units), _axis(chart.y, units)
    return Plot(chart.title, *axes, traces, shades, chart.stacked)


def to_table(chart: Chart) -> Table:
    """The chart's numbers."""
    columns = (Column("Curve"), *(Column(a.title, a.quantity) for a in (chart.x, chart.y)))
    rows = tuple((series.label, *point) for series in chart.series for point in series.points)
    return Table(f"{chart.y.title} against {chart.x.title.lower()}", columns, rows)
