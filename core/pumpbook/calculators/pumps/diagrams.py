"""Diagrams of a pump's suction side, and of a line shaft."""

from pumpbook.calculators.declaration import Results
from pumpbook.calculators.sketching import (
    borehole,
    clamp,
    failure,
    given,
    guide,
    height,
    note,
    relative,
    showing,
    side_of,
    sketch,
    supply,
    to_page,
    width,
    worded,
)
from pumpbook.errors import Text
from pumpbook.forms import Values
from pumpbook.forms.liquid import liquid_from
from pumpbook.forms.site import atmosphere_from
from pumpbook.pumps.suction import is_saturated
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram, Shape, group
from pumpbook.units import quantities as q


def _boils_in_tank(values: Values) -> bool:
    surface = values["surface_pressure"]
    surface = atmosphere_from(values) if surface is None else surface
    vapor = liquid_from(values, "density", "vapor_pressure").require("vapor_pressure")
    return vapor > surface and not is_saturated(surface, vapor)


def _inlet_failure(values: Values, available: float | None) -> str | None:
    if available is None:
        return None
    if available <= 0:
        return "Boils before\nthe pump"
    return "Cavitates" if available < (values["npsh_required"] or 0) else None


def _suction_side(
    values: Values, level: float, fields: str, text: Text, available: float | None = None
) -> Shape:
    """A pump on a supply whose surface is `level` above it."""
    surface, axis = to_page([level, 0], 62, 152, span=6, gap=20)
    pressure = values["surface_pressure"]
    vessel, pipe = supply(8, 116, surface, (290, axis), is_closed=pressure is not None)
    air = "Open to air" if pressure is None else given("{}", values, "surface_pressure")
    # The dimension takes one side of the pipe, and these take the other.
    away = -1 if level <= 0 else 1
    loss = given("Loss {}", values, "suction_loss")
    npsh = {}
    if available is not None:
        npsh[""] = worded("NPSH available {}", available, q.HEAD)
    if values["npsh_required"] is not None:
        npsh["npsh_required"] = given("NPSH required {}", values, "npsh_required")
    fault, warmth = _inlet_failure(values, available), None
    if values["temperature"] is not None:
        warmth = note("temperature", 14, surface + 20, given("{}", values, "temperature"), "start")
    return group(
        showing("surface_pressure altitude", vessel, s.label(4, surface - 24, air, "start")),
        showing("suction_loss", pipe, s.label(176, axis + 4 + 16 * away, loss)),
        warmth,
        s.line(262, axis, 262, axis + 24 * away, style="guide") if npsh else None,
        s.pipe(290, axis, 352, axis),
        s.pump(290, axis, radius=16),
        guide(116, 140, surface),
        height(fields, 140, surface, axis, text),
        *(
            note(name, 272, axis + 4 + away * (33 + 16 * row), words, "end")
            for row, (name, words) in enumerate(npsh.items())
        ),
        failure((262, axis), fault, (356, axis + 4 - 30 * away), "end") if fault else None,
        failure((84, surface), "Boils in\nthe tank", (4, surface - 55), "start")
        if _boils_in_tank(values)
        else None,
    )


def npsh_diagram(values: Values, results: Results) -> Diagram:
    level = values["level"]
    text = relative("Surface", values, "level", "pump")
    return sketch(
        f"A pump draws from a tank whose surface is {side_of(level)} the pump's centre line.",
        _suction_side(values, level, "level", text, results["npsh_available"]),
    )


def suction_lift_diagram(values: Values, results: Results) -> Diagram:
    lift = results["maximum_lift"]
    limit = "Pump at most\n{} above" if lift >= 0 else "Pump at least\n{} below"
    return sketch(
        f"A pump at its highest safe place, which is {side_of(lift)} the supply's surface.",
        _suction_side(values, -lift, "", worded(limit, abs(lift), q.HEAD)),
    )


def submergence_diagram(values: Values, results: Results) -> Diagram:
    least, depth, surface = results["submergence"], values["depth"], 44
    deepest = max(least, depth or 0)
    needed = surface + 106 * (least / deepest)
    inlet = needed if depth is None else surface + 106 * (depth / deepest)
    bell = clamp(53 * (values["inlet_diameter"] / deepest), 10, 44)
    neck, flare = 0.6 * bell, min(bell, 22)
    side = [(neck, 4), (neck, inlet - flare), (0.72 * bell, inlet - 0.4 * flare), (bell, inlet)]
    left, right = ([n for x, y in side for n in (180 + sign * x, y)] for sign in (-1, 1))
    back = [n for x, y in reversed(side) for n in (180 + x, y)]
    bore = given("Inlet {}", values, "inlet_diameter")
    is_shallow = depth is not None and depth < least
    vortex = 160 - bell, surface, 166 - bell, surface + 5, 178 - bell, inlet, 174 - bell, surface
    return sketch(
        "A suction bell in a sump. Its submergence is from the lowest surface to its mouth.",
        s.tank(8, surface - 14, 344, 204, surface),
        s.level_mark(30, surface),
        s.label(14, 22, "Lowest level", "start.soft"),
        s.polygon(*left, *back, style="liquid"),
        s.line(*left),
        s.line(*right),
        s.polygon(*vortex, style="bubble") if is_shallow else None,
        s.arrow(180, 32, 180, 10, "flow"),
        note("flow", 188 + neck, 22, given("{}", values, "flow"), "start"),
        guide(104, 180 - bell, needed),
        height("", 104, surface, needed, worded("Minimum\n{}", least, figures=3), is_left=True),
        None if depth is None else guide(180 + bell, 250, inlet),
        None
        if depth is None
        else height("depth", 250, surface, inlet, given("Provided\n{}", values, "depth")),
        width("inlet_diameter", 180 - bell, 180 + bell, inlet + 12, bore),
        s.label(180, 198, "Too shallow: it may draw air", "middle.failed.strong")
        if is_shallow
        else None,
    )


def line_shaft_diagram(values: Values, results: Results) -> Diagram:
    head, bowls = 44, 44 + clamp(50 + values["length"], 50, 122)
    shaft = given("Shaft diameter\n{}", values, "shaft_diameter")
    tube = s.box(166, head, 8, bowls - head, "liquid.edged") if values["flooded_tube"] else None
    stages = (s.box(157, bowls + 10 * stage, 26, 10, "wall") for stage in range(3))
    return sketch(
        "A motor at the head of a well turns the pump's bowls by a long shaft.",
        borehole(170, 44, head + 10, 206, bowls - 20),
        s.pipe(170, head - 4, 206, head - 4),
        showing("flooded_tube", s.box(161, head - 10, 18, bowls - head + 10, "part"), tube),
        showing(
            "speed",
            s.box(156, 6, 28, 28, "wall"),
            s.label(148, 24, given("{}", values, "speed"), "end"),
        ),
        showing("bowl_power", *stages, s.label(140, bowls + 20, "Bowls", "end")),
        showing(
            "shaft_diameter",
            s.line(170, 34, 170, bowls, style="mark"),
            guide(134, 170, head + 36),
            s.label(130, head + 34, shaft, "marked.end"),
        ),
        guide(184, 232, 34),
        guide(184, 232, bowls),
        height("length", 232, 34, bowls, given("Shaft length\n{}", values, "length")),
    )
