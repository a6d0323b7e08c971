"""A curve that was read, as charts and as a table."""

from collections.abc import Sequence

from pumpbook.io.curves.curve import Curve
from pumpbook.io.project.pumps import POINT_FIELDS
from pumpbook.report import Axis, Chart, Column, Series, Table
from pumpbook.report.charts import GREY
from pumpbook.units import quantities as q

_FIELDS = {field.name: field for field in POINT_FIELDS}
_MOST_DRAWN = 150
_MOST_OTHERS = 8


def curve_charts(curve: Curve, others: Sequence[Curve] = ()) -> list[Chart]:
    """The points as they were given, with the heads of the file's other curves behind them."""
    flow, charts = Axis("Flow", q.FLOW, low=0), []
    behind = tuple(
        Series(other.facts.variant[:24], tuple(other.thinned(40).si["head"]), "line", GREY)
        for other in others[:_MOST_OTHERS]
    )
    for colour, (name, pairs) in enumerate(curve.si.items()):
        field, points = _FIELDS[name], tuple(pairs)
        is_head = name == "head"
        label = curve.facts.variant[:24] if is_head and others else ""
        dots = points[:: len(points) // _MOST_DRAWN + 1]
        own = (Series(label, points, "line", colour), Series("", dots, "points", colour))
        axis = Axis(field.label, field.quantity, low=0)
        series = (*behind, *own) if is_head else own
        charts.append(Chart("Preview", flow, axis, series, stacked=not is_head))
    return charts


def curve_table(curve: Curve, title: str = "Points") -> Table:
    columns = curve.columns()
    headings = tuple(Column(_FIELDS[name].label, _FIELDS[name].quantity) for name in columns)
    return Table(title, headings, tuple(zip(*columns.values(), strict=True)))
