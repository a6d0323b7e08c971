"""The system that most demonstrators pump through: its sliders, curve and schematic."""

from collections.abc import Callable

from pumpbook.calculators.sketching import sketch
from pumpbook.errors import Text
from pumpbook.forms import Number, Values
from pumpbook.numerics import spaced
from pumpbook.pumps.pump import Pump
from pumpbook.pumps.regions import preferred_region
from pumpbook.report import Series
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram, Shape
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.pages.handbook.demos.demo import slider
from pumpbook_site.pages.handbook.sample_system import DESIGN_FLOW, system
from pumpbook_site.pages.handbook.values import format_value

HIGHEST_SUPPLY = 10.0
# Above any supply, so that nothing flows without a pump.
_LOWEST_DESTINATION = 12.0
# Where the pipe runs in the schematic.
AXIS = 134
NOTE = (
    "The numbers are illustrative. Friction is set at a design flow of {flow 100 m³/h}, and grows "
    "as the square of the flow."
)


def fields(highest: float, level: str, friction: str) -> tuple[Number, ...]:
    return (
        slider("supply_level", "Supply level", q.HEAD, 0, HIGHEST_SUPPLY, "4 m"),
        slider(
            "destination_level", "Destination level", q.HEAD, _LOWEST_DESTINATION, highest, level
        ),
        slider("friction", "Friction at design flow", q.HEAD, 0, 40, friction),
    )


def static_head(values: Values) -> float:
    return float(values["destination_level"] - values["supply_level"])


def system_head(values: Values) -> Callable[[float], float]:
    return system(static_head(values), values["friction"])


def system_curve(values: Values, flows: float) -> Series:
    return Series.of("System", system_head(values), spaced(0, flows * DESIGN_FLOW, 31), colour=1)


def region_warnings(pump: Pump, flow: float) -> list[Text]:
    assert pump.best_flow
    low, high = preferred_region(None)
    if flow <= 0:
        return [f"{pump.name} cannot reach the head against it, and will overheat. Speed it up."]
    if flow < low * pump.best_flow:
        return [f"{pump.name} is below its preferred flows. Lower the head against it."]
    if flow > high * pump.best_flow:
        return [f"{pump.name} is above its preferred flows. Slow it, or add friction."]
    return []


def schematic(
    values: Values, units: UnitSystem, highest: float, flow: float, what: str, *plant: Shape
) -> Diagram:
    """A drawing of the two tanks, with `plant` between them from x = 62 to 250.

    The levels are to scale, and the pipe narrows with friction.
    """

    def height(level: float) -> float:
        return AXIS - 8 - 106 * level / highest

    supply, end = height(values["supply_level"]), height(values["destination_level"])
    lift = format_value(Measure(static_head(values), q.HEAD), units, 3)
    bore = 7 - values["friction"] / 8
    return sketch(
        f"{what} between two tanks, with a static head of {lift}.",
        s.tank(8, height(HIGHEST_SUPPLY) - 8, 44, AXIS + 10, supply),
        s.tank(308, 10, 44, AXIS + 10, end),
        s.pipe(52, AXIS, 62, AXIS),
        s.pipe(250, AXIS, 308, AXIS),
        s.box(256, AXIS - 10, 44, 20, "clear"),
        s.box(256, AXIS - bore / 2, 44, bore, "solid"),
        s.line(52, supply, 72, supply, style="guide"),
        s.line(284, supply, 308, supply, style="guide"),
        s.line(284, end, 308, end, style="guide"),
        s.dimension(294, supply, 294, end),
        s.label(282, min((supply + end) / 2, 68), f"Static head {lift}", "marked.end"),
        s.arrow(262, AXIS + 14, 270 + min(14 * flow / DESIGN_FLOW, 30), AXIS + 14, "flow")
        if flow > 0
        else None,
        *plant,
        s.label(30, 162, "Supply", "middle.soft"),
        s.label(356, 166, "Destination", "end.soft"),
        height=186,
    )
