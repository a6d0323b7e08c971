"""The charts and tables of data in the handbook's chapters, by the names that they use."""

from collections.abc import Callable

from pumpbook.numerics import spaced
from pumpbook.piping.materials import MATERIALS
from pumpbook.pumps.pump import Pump
from pumpbook.pumps.regions import preferred_region
from pumpbook.pumps.station import Station, find_crossings
from pumpbook.report import Axis, Chart, Column, Region, Series, Table
from pumpbook.report.charts import GREY
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY
from pumpbook_site.pages.handbook.sample_system import (
    DESIGN_FLOW,
    DESIGN_HEAD,
    axes,
    head_curve,
    pump,
    system,
)


def _system_curve(label: str, static_head: float, friction: float, colour: int = 1) -> Series:
    flows = spaced(0, 1.5 * DESIGN_FLOW, 21)
    return Series.of(label, system(static_head, friction), flows, colour=colour)


def _crossing(running: Pump, static_head: float, friction: float) -> Series:
    flow = find_crossings(Station((running,)), system(static_head, friction)).duty or 0.0
    return Series.marker("", flow, running.head(flow), 2)


def _system_shapes() -> list[Chart]:
    series = (
        _system_curve("Mostly lift", 26, 4, 0),
        _system_curve("Mostly friction", 4, 26),
        Series.marker("", DESIGN_FLOW, DESIGN_HEAD, 2),
    )
    return [Chart("Two illustrative systems", *axes(1.5, 60), series)]


def _pump_curves() -> list[Chart]:
    drawn, (across, up) = pump(), axes(1.5, 48)
    flows = spaced(0.1 * DESIGN_FLOW, drawn.data_span[1], 27)
    low, high = (share * DESIGN_FLOW for share in preferred_region(None))

    def panel(axis: Axis, value: Callable[[float], float | None], colour: int) -> Chart:
        curve = Series.of("", value, flows, colour=colour)
        return Chart(axis.title, across, axis, (curve,), (Region("", low, high, 2),), stacked=True)

    series = (
        head_curve("", drawn),
        Series.marker("Shut-off", 0, drawn.head(0), GREY),
        Series.marker("BEP", DESIGN_FLOW, DESIGN_HEAD, 2),
        Series.marker("Runout", flows[-1], drawn.head(flows[-1]), GREY),
    )
    return [
        Chart("An illustrative pump", across, up, series, (Region("Preferred", low, high, 2),)),
        panel(Axis("Efficiency", q.EFFICIENCY, low=0, high=1), drawn.efficiency, 2),
        panel(Axis("Power", q.POWER, low=0), lambda x: drawn.power(x, REFERENCE_DENSITY), 3),
        panel(Axis("NPSHr", q.HEAD, low=0), drawn.npsh_required, 1),
    ]


def _speeds() -> list[Chart]:
    pumps = {f"{speed:.0%}": pump(speed) for speed in (1.0, 0.9, 0.8)}
    series = (
        *(head_curve(label, each) for label, each in pumps.items()),
        _system_curve("System", 22, 8),
        Series.of("BEP", system(0, DESIGN_HEAD), spaced(0, 1.15 * DESIGN_FLOW, 21), "dashed", GREY),
        *(_crossing(each, 22, 8) for each in pumps.values()),
    )
    return [Chart("An illustrative pump at three speeds", *axes(1.5, 48), series)]


def _throttling() -> list[Chart]:
    drawn, throttled = pump(), _crossing(pump(), 12, 45)
    flow, head = throttled.points[0]
    series = (
        head_curve("Pump", drawn),
        _system_curve("Valve open", 12, 14),
        _system_curve("Throttled", 12, 45, 4),
        Series("Lost in valve", ((flow, system(12, 14)(flow)), (flow, head)), "dashed", 3),
        _crossing(drawn, 12, 14),
        throttled,
    )
    return [Chart("Throttling an illustrative pump", *axes(1.5, 48), series)]


def _families() -> list[Chart]:
    displacement = ((0.75 * DESIGN_FLOW, 0.0), (0.7 * DESIGN_FLOW, 70.0))
    series = (head_curve("Centrifugal", pump()), Series("Displacement", displacement, colour=1))
    return [Chart("Illustrative curves of the two families", *axes(1.5, 70), series)]


def _roughness() -> Table:
    names = ("copper", "pvc", "stainless", "steel", "galvanized", "cast-iron", "concrete")
    rows = tuple((MATERIALS[name].label, MATERIALS[name].roughness) for name in names)
    return Table("Roughness when new", (Column("Material"), Column("ε", q.ROUGHNESS, 2)), rows)


CHARTS = {
    "system_shapes": _system_shapes,
    "pump_curves": _pump_curves,
    "speeds": _speeds,
    "throttling": _throttling,
    "families": _families,
}
TABLES = {"roughness": _roughness}
