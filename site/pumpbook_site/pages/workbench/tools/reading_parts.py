"""The charts of the field readings, and what the log hands to the field test."""

from collections.abc import Iterator
from datetime import date

from pumpbook.forms.liquid import liquid_fields
from pumpbook.numerics import spaced
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.report import Axis, Chart, Series
from pumpbook.report.charts import GREY
from pumpbook.report.system_charts import ANSWER, PUMP, SYSTEM, up_to
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.readings import Comparison, FieldReading
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.constants import DAY
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook_site.pages.workbench.bench import Bench

Logged = tuple[str, FieldReading, Comparison]
_DAYS = Quantity("days", q.TIME.dimension, "d", "d")


def field_test_inputs(bench: Bench, units: UnitSystem) -> dict[str, str]:
    """The site, the liquid and the curve of the one running pump, with the gauges left blank."""
    taken = {field.name for field in liquid_fields("density", "viscosity", "vapor_pressure")}
    named = {name: text for name, text in bench.forms["liquid"].typed.items() if name in taken}
    named["altitude"] = bench.forms["duty"].entry("altitude").typed
    pumps = bench.solved.solution.base.station.running if bench.solved and not bench.errors else ()
    if len(pumps) == 1 and isinstance(pumps[0], RotodynamicPump):
        named |= _curve(pumps[0].on_water, units)
    given = {name: text for name, text in named.items() if text}
    return {"discharge_pressure": "", "suction_pressure": "", **given, "units": str(units)}


def _curve(pump: RotodynamicPump, units: UnitSystem) -> dict[str, str]:
    def written(quantity: Quantity, *values: float | None) -> str:
        known = [units.number(max(value, 0), quantity) for value in values if value is not None]
        numbers = "; ".join(plain_number(number, 4) for number in known)
        return f"{numbers} {units.label(quantity)}" if len(known) == len(values) else ""

    flows = spaced(pump.data_span[0], min(pump.data_span[1], pump.last_flow), 7)
    return {
        "pump_flow": written(q.FLOW, *flows),
        "pump_head": written(q.HEAD, *map(pump.head, flows)),
        "pump_efficiency": written(q.EFFICIENCY, *map(pump.efficiency, flows)),
        "pump_npsh": written(q.HEAD, *map(pump.npsh_required, flows)),
        "curve_speed": written(q.SPEED, pump.speed),
        "fit": "interpolate",
    }


def trend_charts(log: list[Logged]) -> Iterator[Chart]:
    """Against the day, or against the count where all were taken on one day."""
    if len(log) < 2:
        return
    first = log[0][1].day
    axis = Axis(f"Time since {date.fromordinal(first).isoformat()}", _DAYS)
    xs = [(reading.day - first) * DAY for _, reading, _ in log]
    if not xs[-1]:
        axis, xs = Axis("Reading"), list(range(1, len(log) + 1))
    panels = (
        (Axis("Of the curve", q.PERCENTAGE), [compared.share for _, _, compared in log]),
        (Axis("Head", q.HEAD), [reading.head for _, reading, _ in log]),
        (Axis("Flow", q.FLOW), [compared.flow for _, _, compared in log]),
        (Axis("Efficiency", q.EFFICIENCY), [compared.efficiency for _, _, compared in log]),
    )
    is_first = True
    for y_axis, ys in panels:
        points = tuple((x, y) for x, y in zip(xs, ys, strict=True) if y is not None)
        if len(points) > 1:
            series = (Series("", points), Series("", points, "points"))
            yield Chart(
                "Trend" if is_first else y_axis.title, axis, y_axis, series, stacked=not is_first
            )
            is_first = False


def curve_chart(analysis: Analysis, log: list[Logged]) -> Chart:
    points = [(compared.flow, each.head) for _, each, compared in log if compared.flow is not None]
    end = 1.3 * max([analysis.shown.flow, *(flow for flow, _ in points)])
    series = [Series("System", up_to(analysis.solver.curve, end), colour=SYSTEM)]
    if analysis.station.running:
        series.append(Series("Pump", up_to(analysis.station.points, end), colour=PUMP))
    if points:
        series.append(Series("Earlier", tuple(points[:-1]), "points", GREY))
        series.append(Series.marker("Latest", *points[-1], ANSWER))
    axes = Axis("Flow", q.FLOW, low=0), Axis("Head", q.HEAD, low=0)
    return Chart("Readings on the curves", *axes, tuple(each for each in series if each.points))
