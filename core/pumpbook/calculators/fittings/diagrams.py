"""Sections through a bend, a pipe's end, a change of bore and a nozzle."""

from math import cos, pi, sin, tan

from pumpbook.calculators.declaration import Results
from pumpbook.calculators.sketching import (
    Point,
    clamp,
    either,
    flat,
    given,
    height,
    note,
    passage,
    showing,
    sketch,
)
from pumpbook.forms import Values
from pumpbook.numerics import spaced
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram, Shape, group
from pumpbook.units import quantities as q

_AXIS, _HEIGHT = 84, 176
# A coil is drawn as most of one turn.
_WIDEST_TURN = 1.5 * pi


def _bend_wall(values: Values, radius: float, tail: float) -> list[Point]:
    """A line at `radius` from the bend's centre, with a straight `tail` at each end."""
    turn = min(values["angle"], _WIDEST_TURN)
    corners = values["welds"] or 32
    half = turn / corners / 2
    reach = radius / cos(half)
    bend = [(reach * sin(a), reach * cos(a)) for a in (half * (2 * i + 1) for i in range(corners))]
    end = radius * sin(turn) + tail * cos(turn), radius * cos(turn) - tail * sin(turn)
    return [(-tail, radius), *bend, end]


def bend_diagram(values: Values, results: Results) -> Diagram:
    ratio, turn = values["radius_ratio"] or 1.5, min(values["angle"], _WIDEST_TURN)
    tail = ratio - 0.5 if turn > pi else max(1.2, 0.4 * ratio)
    walls = [_bend_wall(values, ratio + side, 0.8 * tail) for side in (-0.5, 0.5)]
    xs, ys = zip((0, 0), *walls[0], *walls[1], strict=True)
    scale = min(170 / (max(xs) - min(xs)), 150 / (max(ys) - min(ys)))

    def placed(x: float, y: float) -> Point:
        return 178 + scale * (x - (min(xs) + max(xs)) / 2), 88 + scale * (
            y - (min(ys) + max(ys)) / 2
        )

    def at(radius: float, angle: float) -> Point:
        return placed(radius * sin(angle), radius * cos(angle))

    inner, outer = ([placed(*point) for point in wall] for wall in walls)
    sweep = flat(at(0.5 * (ratio - 0.5), angle) for angle in spaced(0, turn, 17))
    if count := values["welds"]:
        welds = (
            s.line(*a, *b, style="mark") for a, b in zip(inner[1:-1], outer[1:-1], strict=True)
        )
        words = "1 weld" if count == 1 else f"{count} welds"
        shape = showing("welds", *welds, s.label(284, 92, words, "marked"))
    else:
        radius = s.label(
            284,
            84,
            either("Radius\n{} bores", values, "radius_ratio", ratio, q.NUMBER, 2),
            "marked",
        )
        shape = showing("radius_ratio", s.arrow(*at(0, 0), *at(ratio, turn / 2), "mark"), radius)
    bore = given("Bore\n{}", values, "diameter")
    return sketch(
        "A bend's angle is the change of direction. Its radius is to the centre line.",
        s.polygon(*flat(inner + outer[::-1]), style="liquid"),
        s.line(*flat(inner)),
        s.line(*flat(outer)),
        height("diameter", inner[0][0] - 8, inner[0][1], outer[0][1], bore, is_left=True),
        showing(
            "angle",
            s.line(*at(ratio + 0.5, 0), *at(0, 0), *at(ratio + 0.5, turn), style="guide"),
            s.line(*sweep, style="mark"),
            s.label(at(0, 0)[0] - 8, at(0, 0)[1], given("{}", values, "angle"), "marked.end"),
        ),
        shape,
        height=_HEIGHT,
    )


def _mouth(x: float, radius: float, rounding: float) -> list[Point]:
    """The wall of a tank at `x`, turning into a pipe."""
    edge = (
        (x + rounding * (1 - cos(a)), radius + rounding * (1 - sin(a)))
        for a in spaced(0, pi / 2, 9)
    )
    return [(x, 76), *edge]


def _from_tank(wall: list[Point], left: float = 8) -> Shape:
    return group(s.box(left, _AXIS - 76, wall[0][0] - left, 152), passage(wall, _AXIS))


def _projection(x: float, radius: float, length: float) -> Shape:
    return group(*(s.line(x - length, y, x, y) for y in (_AXIS - radius, _AXIS + radius)))


def entrance_diagram(values: Values, results: Results) -> Diagram:
    end, radius, edge = values["end"], 28, values["edge_radius"]
    rounding = {"entrance-rounded": 8.0, "entrance-bellmouth": 26.0}.get(end, 0)
    if edge is not None:
        rounding = min(2 * radius * (edge / values["diameter"]), 46)
    is_exit, bore = end == "exit", given("Bore\n{}", values, "diameter")
    tail, tip = (170, 70) if is_exit else (70, 170)
    corner = 130 + 0.3 * rounding, _AXIS - radius - 0.3 * rounding
    return sketch(
        f"A section through a pipe where it {'empties into' if is_exit else 'leaves'} a tank.",
        showing(
            "end",
            _from_tank([*_mouth(130, radius, rounding), (352, radius)]),
            _projection(130, radius, 44) if end == "entrance-projecting" else None,
        ),
        s.label(16, 26, "Tank", "start.soft"),
        showing("flow", s.arrow(tail, _AXIS, tip, _AXIS, "flow")),
        height("diameter", 250, _AXIS - radius, _AXIS + radius, bore),
        None
        if edge is None
        else showing(
            "edge_radius",
            s.arrow(corner[0] + 20, corner[1] - 20, *corner, "mark"),
            s.label(
                corner[0] + 24, corner[1] - 20, given("Radius {}", values, "edge_radius"), "marked"
            ),
        ),
        height=168,
    )


def size_change_diagram(values: Values, results: Results) -> Diagram:
    bores, angle = (values["inlet_diameter"], values["outlet_diameter"]), values["angle"]
    inlet, outlet = (max(46 * (bore / max(bores)), 3) for bore in bores)
    half = min(abs(inlet - outlet) / max(tan(min(angle, pi) / 2), 1e-9), 170) / 2
    wall = (8, inlet), (180 - half, inlet), (180 + half, outlet), (352, outlet)
    cone = (
        s.line(180 - half, _AXIS + side * inlet, 180 + half, _AXIS + side * outlet, style="mark")
        for side in (-1, 1)
    )
    ends = (
        showing(
            f"{name}_diameter",
            s.dimension(x, _AXIS - radius, x, _AXIS + radius),
            s.label(
                x, 150, given(f"{name.title()}\n{{}}", values, f"{name}_diameter"), "marked.middle"
            ),
        )
        for name, x, radius in (
            ("inlet", 52, inlet),
            ("outlet", 308, outlet),
        )
    )
    kind = (
        "an enlarger" if outlet > inlet else "a reducer" if outlet < inlet else "a pipe of one bore"
    )
    return sketch(
        f"A section through {kind}. The cone's full angle is between its two walls.",
        passage(wall, _AXIS),
        showing("flow", s.arrow(150, _AXIS, 210, _AXIS, "flow")),
        *ends,
        showing(
            "angle",
            *cone,
            s.label(180, 26, given("{} between the walls", values, "angle"), "marked.middle"),
        ),
        height=_HEIGHT,
    )


def nozzle_diagram(values: Values, results: Results) -> Diagram:
    kind, approach, diameter = values["opening"], values["pipe_diameter"], results["diameter"]
    wide = 52 if approach else 76
    radius = clamp(wide * (diameter / approach), 4, wide - 2) if approach else 18
    mouth = 170 if kind == "sharp-orifice" else 170 + max(2.4 * radius, 24) ** 0.5 * 7
    rounding = min(wide - radius, 26) if kind == "nozzle" else 0
    wall = [(170.0, float(wide)), *_mouth(170, radius, rounding)[1:], (mouth, radius)]
    # A sharp edge narrows the jet.
    narrowest = 0.8 * radius if kind == "sharp-orifice" else radius
    jet = [
        (mouth, radius),
        (mouth + 8, (radius + 2 * narrowest) / 3),
        (mouth + 22, narrowest),
        (352, narrowest),
    ]
    edges = (
        s.line(*flat((x, _AXIS + side * r) for x, r in jet), style="flow.dashed")
        for side in (-1, 1)
    )
    pressure = either("{}", values, "pressure", results["pressure"], q.GAUGE_PRESSURE)
    from_all = "{}" if values["count"] == 1 else f"{{}} from {values['count']}"
    flow = either(from_all, values, "flow", results["flow"], q.FLOW)
    opening = either("Opening {}", values, "diameter", diameter, q.DIAMETER)
    return sketch(
        f"A section through an opening in {'the end of a pipe' if approach else 'a wall'}, with "
        "its jet. The pressure is that just before it.",
        passage(jet, _AXIS).shapes[0],
        *edges,
        showing(
            "opening",
            passage([(8, wide), *wall], _AXIS) if approach else _from_tank(wall),
            _projection(170, radius, 28) if kind == "projecting-tube" else None,
        ),
        showing("pressure", s.gauge(88, _AXIS - 14, _AXIS - 14), s.label(88, _AXIS + 14, pressure)),
        showing(
            "diameter",
            s.dimension(mouth, _AXIS - radius, mouth, _AXIS + radius),
            s.label(mouth + 8, _AXIS - radius - 9, opening, "marked"),
        ),
        showing("flow", s.arrow(290, _AXIS, 340, _AXIS, "flow")),
        note("flow count", 352, _AXIS + radius + 20, flow, "end"),
        showing(
            "pipe_diameter",
            s.dimension(24, _AXIS - wide, 24, _AXIS + wide),
            s.label(8, _AXIS + wide + 18, given("Bore {}", values, "pipe_diameter"), "marked"),
        )
        if approach
        else None,
        height=168,
    )
