"""Diagrams of a wet well, a solar pump and a building's booster."""

from pumpbook.calculators.declaration import Results
from pumpbook.calculators.sketching import (
    borehole,
    either,
    failure,
    given,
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


def _level_line(fields: str, y: float, text: Text) -> Shape:
    return showing(fields, guide(112, 236, y), s.label(240, y + 4, text, "start"))


def _given_level(name: str, values: Values, field: str) -> Text:
    return name if values[field] is None else given(f"{name} {{}}", values, field)


def _found_level(name: str, level: float | None) -> Text:
    return name if level is None else worded(f"{name} {{}}", level, figures=5)


def _band(name: str, values: Values, results: Results) -> Text:
    """What lies between two levels. `name` starts the names of its volume and its depth."""
    lines = []
    for key, template, quantity, figures in (
        (f"{name}_volume", "{}", q.LARGE_VOLUME, 4),
        (f"{name}_depth", "{} deep", q.LENGTH, 3),
    ):
        if values.get(key) is not None:
            lines.append(given(template, values, key))
        elif key in results:
            lines.append(worded(template, results[key], quantity, figures))
    first, second = [name.title(), *lines][-2:]
    return Message("{first}\n{second}", first=first, second=second)


def _overflow() -> Shape:
    spill = s.line(112, 12, 104, 14, 100, 40, style="flow.dashed")
    return group(spill, failure((170, 12), "Overflows", (170, 62)))


def _plan_size(values: Values) -> Shape | None:
    if values["area"]:
        text = given("Plan area {}", values, "area")
    elif values["diameter"]:
        text = given("Diameter {}", values, "diameter")
    else:
        return None
    return width("diameter area", 112, 228, 186, text)


def wet_well_diagram(values: Values, results: Results) -> Diagram:
    volume = results.get("working_volume", values["working_volume"])
    overflows = (values["inflow"] or 0) > (values["combined_flow"] or values["pump_flow"])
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
    inflow = values["inflow"] and given("Inflow\n{}", values, "inflow")
    return sketch(
        "A wet well. Its working volume is between the levels at which a pump stops and starts.",
        s.tank(112, 12, 116, floor, 12 if overflows else min(assist, floor)),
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
            s.label(254, 26, given("{}", values, "pump_flow"), "start"),
        ),
        _level_line("stop_level", stop, _given_level("Stop", values, "stop_level")),
        _level_line("", start, _found_level("Start", results.get("start_level"))),
        _level_line("floor_level", floor, _given_level("Floor", values, "floor_level")),
        height(
            "working_volume working_depth",
            102,
            stop,
            start,
            _band("working", values, results),
            is_left=True,
        ),
        group(
            _level_line(
                "combined_flow", assist, _found_level("Assist", results.get("assist_level"))
            ),
            height(
                "combined_flow",
                102,
                start,
                assist,
                _band("assist", values, results),
                is_left=True,
            ),
        )
        if more
        else None,
        _plan_size(values),
        _overflow() if overflows else None,
    )


def solar_diagram(values: Values, results: Results) -> Diagram:
    power = either("Array\n{}", values, "array_power", results.get("array_power"), q.SOLAR_POWER, 3)
    daily = either("{}", values, "daily_volume", results.get("daily_volume"), q.DAILY_VOLUME, 3)
    runs_dry = values["well_yield"] and results["flow"] > values["well_yield"]
    stored = results.get("storage_volume")
    tank = s.tank(190, 52, 48, 92, 66)
    return sketch(
        "A solar array drives a pump in a borehole. The total head is the lift from the pumping "
        "level to the outlet, and the friction.",
        showing(
            "sun_hours",
            s.circle(20, 20, 10, "grain"),
            s.label(36, 24, given("{} of sun", values, "sun_hours"), "start"),
        ),
        s.ground(20, 116, 92),
        s.line(62, 68, 62, 86, 144, 86, 144, 180, style="ink.dotted"),
        showing(
            "array_power panel_power derating",
            s.polygon(28, 70, 50, 44, 100, 44, 78, 70, style="liquid.edged"),
            s.line(39, 57, 89, 57),
            s.line(53, 70, 75, 44),
            s.label(64, 116, power),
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
        note("daily_volume", 186, 32, daily),
        guide(166, 266, 160),
        guide(208, 266, 42),
        s.label(172, 176, "Pumping level", "start.soft"),
        height("head", 266, 20, 160, given("Total head\n{}", values, "head")),
        s.label(273, 35, "Friction", "start.soft"),
        failure((152, 160), "May run dry", (132, 168), "end") if runs_dry else None,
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
            else s.label(6, axis - 46, given("Supply\n{}", values, "supply_pressure"), "start"),
        ),
        None
        if wanted is None
        else note(
            "outlet_pressure", 190, top - 21, given("{} at the top", values, "outlet_pressure")
        ),
        guide(170, 246, axis),
        guide(204, 246, top),
        height(
            "height",
            246,
            axis,
            top,
            "Height\nnot given" if rise is None else given("Top outlet\n{}", values, "height"),
        ),
    )
