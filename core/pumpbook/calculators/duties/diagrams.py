"""Diagrams of a wet well, a solar pump and a building's booster."""

from pumpbook.calculators.declaration import Results
from pumpbook.calculators.sketching import (
    borehole,
    guide,
    height,
    note,
    showing,
    sketch,
    to_page,
    width,
    worded,
)
from pumpbook.errors import Message, Text
from pumpbook.forms import Values
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram, Shape, group
from pumpbook.units import quantities as q

_MOST_PUMPS_DRAWN = 3


def _level_line(fields: str, name: str, y: float, level: float | None) -> Shape:
    text = name if level is None else worded(f"{name} {{}}", level, figures=5)
    return showing(fields, guide(112, 236, y), s.label(240, y + 4, text, "start"))


def _band(name: str, volume: float | None, depth: float | None) -> Text:
    """What lies between two levels."""
    if depth is None:
        return worded(f"{name}\n{{}}", volume or 0, q.LARGE_VOLUME)
    if volume is None:
        return worded(f"{name}\n{{}}", depth)
    held = worded("{}", volume, q.LARGE_VOLUME)
    return Message("{held}\n{depth}", held=held, depth=worded("{} deep", depth, figures=3))


def _plan_size(values: Values) -> Shape | None:
    if values["area"]:
        text = worded("Plan area {}", values["area"], q.AREA)
    elif values["diameter"]:
        text = worded("Diameter {}", values["diameter"])
    else:
        return None
    return width("diameter area", 112, 228, 186, text)


def wet_well_diagram(values: Values, results: Results) -> Diagram:
    volume = results.get("working_volume", values["working_volume"])
    depth = results.get("working_depth", values["working_depth"])
    more, stop_level, floor_level = (
        results.get("assist_volume"),
        values["stop_level"],
        values["floor_level"],
    )
    # Heights are in working depths above the stop level, since the well's size may be unknown.
    sump = 0.7 if floor_level is None or not depth else min((stop_level - floor_level) / depth, 1e9)
    levels = -max(sump, -1e9), 0, 1, 1 + (more / volume if more else 0)
    floor, stop, start, assist = to_page(levels, 46, 176, gap=32)
    count = min(max(values["pumps"], 2 if more else 1), _MOST_PUMPS_DRAWN)
    places = [212 - 28 * each for each in range(count)]
    inflow = values["inflow"] and worded("Inflow\n{}", values["inflow"], q.FLOW)
    return sketch(
        "A wet well. Its working volume is between the levels at which a pump stops and starts.",
        s.tank(112, 12, 116, floor, min(assist, floor)),
        showing(
            "inflow",
            s.pipe(84, 22, 120, 22),
            s.jet(120, 22),
            s.label(80, 18, inflow or "Inflow", "end"),
        ),
        showing(
            "pump_flow pumps combined_flow",
            *(s.pipe(x, floor - 12, x, 22, 250, 22, style="pipe.thin") for x in places),
            *(s.pump(x, floor - 12, radius=10) for x in places),
            s.label(254, 26, worded("{}", values["pump_flow"], q.FLOW), "start"),
        ),
        _level_line("stop_level", "Stop", stop, stop_level),
        _level_line("", "Start", start, results.get("start_level")),
        _level_line("floor_level", "Floor", floor, floor_level),
        height(
            "working_volume working_depth",
            102,
            stop,
            start,
            _band("Working", volume, depth),
            is_left=True,
        ),
        group(
            _level_line("combined_flow", "Assist", assist, results.get("assist_level")),
            height(
                "combined_flow",
                102,
                start,
                assist,
                _band("Assist", more, results.get("assist_depth")),
                is_left=True,
            ),
        )
        if more
        else None,
        _plan_size(values),
    )


def solar_diagram(values: Values, results: Results) -> Diagram:
    power = results.get("array_power", values["array_power"])
    daily = results.get("daily_volume", values["daily_volume"])
    stored = results.get("storage_volume")
    tank = s.tank(190, 52, 48, 92, 66)
    return sketch(
        "A solar array drives a pump in a borehole. The total head is the lift from the pumping "
        "level to the outlet, and the friction.",
        showing(
            "sun_hours",
            s.circle(20, 20, 10, "grain"),
            s.label(36, 24, worded("{} of sun", values["sun_hours"], q.SUN_HOURS), "start"),
        ),
        s.ground(20, 116, 92),
        s.line(62, 68, 62, 86, 144, 86, 144, 180, style="ink.dotted"),
        showing(
            "array_power panel_power derating",
            s.polygon(28, 70, 50, 44, 100, 44, 78, 70, style="liquid.edged"),
            s.line(39, 57, 89, 57),
            s.line(53, 70, 75, 44),
            s.label(64, 116, worded("Array\n{}", power, q.SOLAR_POWER, 3)),
        ),
        showing("well_yield", borehole(152, 28, 92, 204, 160)),
        s.ground(188, 244, 92),
        showing(
            "storage_days",
            tank,
            s.label(214, 116, worded("Tank\n{}", stored, q.VOLUME, 3)) if stored else None,
        ),
        s.pipe(152, 186, 152, 42, 198, 42, style="pipe.thin"),
        s.jet(198, 42),
        showing("efficiency", s.pump(152, 186, radius=10)),
        note("daily_volume", 186, 32, worded("{}", daily, q.DAILY_VOLUME)),
        guide(166, 266, 160),
        guide(208, 266, 42),
        s.label(172, 176, "Pumping level", "start.soft"),
        height("head", 266, 20, 160, worded("Total head\n{}", values["head"], q.HEAD)),
        s.label(273, 35, "Friction", "start.soft"),
    )


def booster_diagram(values: Values, results: Results) -> Diagram:
    rise, supply = values["height"], values["supply_pressure"]
    axis, top = to_page([0, 30 if rise is None else rise], 36, 172, span=30, gap=30)
    floors = range(round(axis) - 14, round(top) + 10, -22)
    branches = (s.pipe(170, y, 200, y, 200, y + 5, style="pipe.thin") for y in floors)
    wanted = values["outlet_pressure"]
    return sketch(
        "A booster pump feeds the riser of a building. The top outlet's height is from the pump.",
        s.line(152, axis + 14, 152, top - 14, 228, top - 14, 228, axis + 14),
        s.ground(8, 240, axis + 14),
        showing("fixtures repeats fixture_units", *branches),
        showing("losses", s.pipe(8, axis, 170, axis, 170, top, 200, top, 200, top + 6)),
        s.pump(122, axis),
        showing(
            "supply_pressure",
            s.gauge(40, axis - 16, axis),
            None
            if supply is None
            else s.label(6, axis - 46, worded("Supply\n{}", supply, q.GAUGE_PRESSURE), "start"),
        ),
        None
        if wanted is None
        else note(
            "outlet_pressure", 190, top - 21, worded("{} at the top", wanted, q.GAUGE_PRESSURE)
        ),
        guide(170, 246, axis),
        guide(204, 246, top),
        height(
            "height",
            246,
            axis,
            top,
            "Height\nnot given" if rise is None else worded("Top outlet\n{}", rise),
        ),
    )
