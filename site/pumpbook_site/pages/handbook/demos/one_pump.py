"""Demonstrators of the system curve: alone, with a pump on it, and with a control valve."""

from pumpbook.calculators.declaration import Outcome
from pumpbook.errors import Text
from pumpbook.forms import Toggle, Values
from pumpbook.numerics import spaced
from pumpbook.piping.fittings import KV, valve_head_loss
from pumpbook.pumps.performance import hydraulic_power
from pumpbook.pumps.regions import preferred_region
from pumpbook.pumps.station import Station, find_crossings
from pumpbook.report import Chart, Output, Region, Series
from pumpbook.report import symbols as s
from pumpbook.report.charts import GREY
from pumpbook.report.diagrams import Diagram, Shape, group
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY
from pumpbook_site.pages.handbook.demos import two_tanks
from pumpbook_site.pages.handbook.demos.demo import Demo, slider
from pumpbook_site.pages.handbook.demos.two_tanks import AXIS
from pumpbook_site.pages.handbook.sample_system import DESIGN_FLOW, axes, head_curve, pump

_HIGHEST = 45.0
_WIDTH = 2.0
_OPEN_KV = 200
_SPEED = slider("speed", "Pump speed", q.PERCENTAGE, 0.5, 1.1, "100 %")


def _throttle(x: float, opening: float) -> Shape:
    """A valve whose stem rises, and whose body clears, as it opens."""
    shut = s.valve(x, AXIS, 12 * (1 - opening), "shut")
    return group(s.hand_valve(x, AXIS, 12, 12 + 16 * opening), shut)


def _schematic(values: Values, outcome: Outcome, units: UnitSystem) -> Diagram:
    flow = values.get("flow", outcome.results.get("flow") or 0.0)
    plant: list[Shape] = [s.pipe(62, AXIS, 250, AXIS), s.pump(110, AXIS, radius=15)]
    if "speed" in values:
        plant.append(s.label(110, 166, f"Speed {values['speed']:.0%}"))
    if isinstance(opening := outcome.results.get("opening"), float):
        plant += [_throttle(206, opening), s.label(206, 166, f"{opening:.0%} open")]
    return two_tanks.schematic(values, units, _HIGHEST, flow, "A pump", *plant)


def _system_curve(values: Values) -> Outcome:
    static, flow = two_tanks.static_head(values), values["flow"]
    head = two_tanks.system_head(values)(flow)
    series = (
        two_tanks.system_curve(values, 1.2),
        Series("Static head", ((0, static), (1.2 * DESIGN_FLOW, static)), "dashed", GREY),
        Series("", ((flow, static), (flow, head)), "dotted", 2),
        Series.marker("", flow, head, 2),
    )
    return Outcome(
        {"head": head, "static_head": static, "friction_head": head - static},
        charts=[Chart("System curve", *axes(1.2, 105), series)],
    )


def _pump_on_system(values: Values) -> Outcome:
    running = pump(values["speed"])
    flow = find_crossings(Station((running,)), two_tanks.system_head(values)).duty or 0.0
    is_on_curve = flow <= running.data_span[1]
    best = values["speed"] * DESIGN_FLOW
    low, high = (share * best for share in preferred_region(None))
    series = (
        head_curve("", pump(), "dashed", GREY),
        Series.of("Pump", running.head, spaced(0, running.last_flow, 31)),
        two_tanks.system_curve(values, 2.2),
        Series.marker("", flow, running.head(flow), 2),
    )
    return Outcome(
        {
            "flow": flow,
            "head": running.head(flow),
            "shaft_power": running.power(flow, REFERENCE_DENSITY) if is_on_curve else None,
            "efficiency": running.efficiency(flow) if is_on_curve else None,
            "share_of_best_flow": flow / best,
        },
        warnings=two_tanks.region_warnings(running, flow),
        charts=[
            Chart("Pump and system", *axes(2.2, 60), series, (Region("Preferred", low, high, 2),))
        ],
    )


def _control_valve(values: Values) -> Outcome:
    running, line = pump(values["speed"]), two_tanks.system_head(values)
    opening = 1.0 if values["automatic"] else values["valve_opening"]

    def with_valve(flow: float) -> float:
        return line(flow) + valve_head_loss(flow, opening * _OPEN_KV * KV)

    flow = find_crossings(Station((running,)), with_valve).duty or 0.0
    warnings: list[Text] = []
    if values["automatic"] and flow >= values["set_flow"]:
        flow = values["set_flow"]
        surplus = running.head(flow) - line(flow)
        opening = (valve_head_loss(flow, _OPEN_KV * KV) / surplus) ** 0.5
    elif values["automatic"]:
        warnings.append(
            "The valve is wide open and cannot reach the set flow. Speed the pump up, or ask for "
            "less."
        )
    loss, head = with_valve(flow) - line(flow), running.head(flow)
    series = (
        Series.of("Pump", running.head, spaced(0, running.last_flow, 31)),
        two_tanks.system_curve(values, _WIDTH),
        Series.of("With valve", with_valve, spaced(0, _WIDTH * DESIGN_FLOW, 61), "dashed", GREY),
        Series("Valve loss", ((flow, head - loss), (flow, head)), colour=3),
        Series.marker("", flow, head, 2),
    )
    return Outcome(
        {
            "flow": flow,
            "valve_loss": loss,
            "opening": opening,
            "head": head,
            "lost_power": hydraulic_power(flow, loss, REFERENCE_DENSITY),
        },
        warnings=warnings + two_tanks.region_warnings(running, flow),
        charts=[Chart("Pump, system and valve", *axes(_WIDTH, 60), series)],
    )


SYSTEM_CURVE = Demo(
    name="system-curve",
    title="Build a system curve",
    summary="Move the levels and the friction, and watch the head that the system needs.",
    chapter="system-curves",
    explanation=two_tanks.NOTE,
    things_to_try=(
        "Raise the destination. The whole curve slides up, and keeps its shape.",
        "Raise both levels by the same amount. Nothing changes.",
        "Add friction. The curve steepens, but starts from the same head.",
        "Halve the flow. Friction falls to a quarter.",
    ),
    inputs=(
        *two_tanks.fields(_HIGHEST, "24 m", "15 m"),
        slider("flow", "Flow", q.FLOW, 0, 1.15 * DESIGN_FLOW, "100 m³/h"),
    ),
    outputs=(
        Output("head", "Total head", q.HEAD, primary=True, figures=3),
        Output("static_head", "Static head", q.HEAD, primary=True, figures=3),
        Output("friction_head", "Friction", q.HEAD, primary=True, figures=3),
    ),
    function=_system_curve,
    schematic=_schematic,
)

PUMP_ON_SYSTEM = Demo(
    name="pump-on-system",
    title="Run a pump on a system",
    summary="Change the pump's speed or the system, and follow the operating point.",
    chapter="operating-point",
    explanation=f"{two_tanks.NOTE} The dashed curve is the pump at full speed, on cold water.",
    things_to_try=(
        "Slow the pump. The flow stops long before the pump does.",
        "Bring the two levels close and slow it again. Now flow nearly follows speed, and the "
        "efficiency hardly changes.",
        "Take away the friction. The pump runs out past its preferred flows.",
    ),
    inputs=(_SPEED, *two_tanks.fields(_HIGHEST, "24 m", "10 m")),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True, figures=3),
        Output("head", "Head", q.HEAD, primary=True, figures=3),
        Output("shaft_power", "Shaft power", q.POWER, primary=True, figures=3),
        Output("efficiency", "Efficiency", q.EFFICIENCY, figures=3),
        Output("share_of_best_flow", "Share of best-efficiency flow", q.PERCENTAGE, figures=3),
    ),
    function=_pump_on_system,
    schematic=_schematic,
)

CONTROL_VALVE = Demo(
    name="control-valve",
    title="Control the flow with a valve",
    summary="Set a flow, or turn the valve by hand, and see the head that it wastes.",
    chapter="control-valves",
    explanation=(
        f"{two_tanks.NOTE} The valve's Kv is in proportion to its opening, and is {_OPEN_KV} when "
        "it is wide open."
    ),
    things_to_try=(
        "Lower the set flow. The system needs less head, the pump makes more, and the valve takes "
        "the difference.",
        "Slow the pump. The flow holds while the valve opens, until it can open no further.",
        "Turn off automatic control, and move a level. Now the flow wanders.",
    ),
    inputs=(
        Toggle("automatic", "Automatic control", default="yes"),
        slider(
            "set_flow",
            "Set flow",
            q.FLOW,
            0.2 * DESIGN_FLOW,
            1.4 * DESIGN_FLOW,
            "80 m³/h",
            when=lambda values: values["automatic"],
        ),
        slider(
            "valve_opening",
            "Valve opening",
            q.PERCENTAGE,
            0.05,
            1,
            "40 %",
            when=lambda values: not values["automatic"],
        ),
        _SPEED,
        *two_tanks.fields(_HIGHEST, "18 m", "10 m"),
    ),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True, figures=3),
        Output("valve_loss", "Valve loss", q.HEAD, primary=True, figures=3),
        Output("opening", "Opening", q.PERCENTAGE, primary=True, figures=3),
        Output("head", "Pump head", q.HEAD, figures=3),
        Output("lost_power", "Power lost in the valve", q.POWER, figures=3),
    ),
    function=_control_valve,
    schematic=_schematic,
)
