"""Diagrams of a pump's gauges, of ways to measure a flow, and of a pipeline in surge."""

from collections.abc import Sequence
from itertools import pairwise

from pumpbook.calculators.declaration import Results
from pumpbook.calculators.sketching import (
    Point,
    clamp,
    failure,
    flat,
    given,
    guide,
    height,
    note,
    passage,
    relative,
    showing,
    side_of,
    sketch,
    supply,
    to_page,
    width,
    worded,
)
from pumpbook.calculators.tanks.diagrams import box_tank
from pumpbook.calculators.unsolved import drawn_unsolved
from pumpbook.errors import Text
from pumpbook.field import metering
from pumpbook.field.surge import boiling_pressure
from pumpbook.forms import Values
from pumpbook.forms.liquid import liquid_from
from pumpbook.forms.site import atmosphere_from
from pumpbook.numerics import spaced
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram, Shape, group
from pumpbook.units import quantities as q

# Gauges


def _gauge(
    values: Values, side: str, reading: Text, x: float, y: float, axis: float, *, shift: float = 0
) -> Shape:
    """A gauge whose dial is at `y`. Its reading is over it, and `shift` to one side."""
    rise, bore = values[f"{side}_height"], values[f"{side}_diameter"]
    place = (
        given(f"{{}} {side_of(rise)}", values, f"{side}_height", is_signed=False)
        if rise
        else "at pump level"
    )
    # On the page that finds the readings, they are no inputs.
    field = f"{side}_pressure" if f"{side}_pressure" in values else ""
    centre = x + shift
    return group(
        s.line(x, 52, x, min(y, axis), style="guide"),
        showing(field, s.label(centre, 14, reading), s.gauge(x, y, axis)),
        showing(
            f"{side}_height",
            s.label(centre, 46, place, "marked.middle"),
            s.dimension(x + 16, axis, x + 16, y) if rise else None,
            guide(x + 8, x + 22, y) if rise else None,
        ),
        note(f"{side}_diameter", x, 203, given("Bore {}", values, f"{side}_diameter"))
        if bore
        else None,
    )


@drawn_unsolved()
def field_test_diagram(values: Values, results: Results) -> Diagram:
    levels = 0, values["suction_height"], values["discharge_height"]
    axis, suction, discharge = to_page(levels, 68, 158, span=1.5, gap=24)
    flow, available = values["flow"], results.get("npsh_available")
    cavitates = available is not None and available < (results.get("npsh_required") or 0)
    before = given("Suction gauge\n{}", values, "suction_pressure")
    after = given("Discharge gauge\n{}", values, "discharge_pressure")
    return sketch(
        "A pump between its suction and discharge gauges. The height of each dial is from the "
        "pump's centre line.",
        showing("suction_diameter", s.pipe(8, axis, 180, axis)),
        showing("discharge_diameter", s.pipe(180, axis, 352, axis)),
        s.pump(180, axis, radius=20),
        _gauge(values, "suction", before, 84, suction, axis),
        _gauge(values, "discharge", after, 276, discharge, axis),
        s.label(180, axis + 38, worded("Total head\n{}", results.get("head"), q.HEAD, 3)),
        failure((150, axis), "Cavitates", (140, axis + 26), "end") if cavitates else None,
        showing(
            "flow",
            s.arrow(160, axis - 28, 200, axis - 28, "flow"),
            None if flow is None else s.label(180, axis - 37, given("{}", values, "flow")),
        ),
    )


def gauge_readings_diagram(values: Values, results: Results, boiling: float) -> Diagram:
    """`boiling` is the gauge pressure at which the liquid boils. No gauge can read less."""
    level, pressure = values["level"], values["supply_pressure"]
    levels = 0, level, values["suction_height"], values["discharge_height"]
    axis, surface, suction, discharge = to_page(levels, 74, 144, span=5, gap=20)
    vessel, pipe = supply(6, 52, surface, (246, axis), is_closed=pressure != 0)
    over = given("Tank at {}", values, "supply_pressure")

    def gauge(side: str, x: float, y: float, shift: float) -> Shape:
        found, name = results[f"{side}_pressure"], f"{side.title()} gauge"
        if found > boiling:
            reading = worded(f"{name}\n{{}}", found, q.GAUGE_PRESSURE, 3)
            return _gauge(values, side, reading, x, y, axis, shift=shift)
        boils = failure((x, y), "Liquid boils", (x + shift, 30))
        return group(_gauge(values, side, name, x, y, axis, shift=shift), boils)

    return sketch(
        f"A pump between two gauges draws from a tank whose surface is {side_of(level)} it.",
        showing("supply_pressure", vessel, s.label(4, 203, over, "start") if pressure else None),
        showing("suction_loss suction_diameter", pipe),
        showing("discharge_diameter", s.pipe(246, axis, 352, axis)),
        gauge("suction", 192, suction, -44),
        gauge("discharge", 298, discharge, 0),
        guide(52, 70, surface),
        height("level", 70, axis, surface, relative("Surface", values, "level", "pump")),
        showing(
            "head",
            s.pump(246, axis, radius=16),
            s.label(250, axis + 32, given("Head\n{}", values, "head")),
        ),
    )


# Flow meters

_AXIS, _RADIUS = 140, 36


def _column(x: float, foot: float, surface: float) -> Shape:
    """An open tube in which the liquid stands."""
    walls = (s.line(edge, 10, edge, foot) for edge in (x - 3, x + 3))
    return group(s.box(x - 3, surface, 6, foot - surface, "solid"), *walls)


def _difference(values: Values, high: float, low: float) -> Shape:
    """The reading, between columns at these two places."""
    reading, x = given("Difference\n{}", values, "differential"), max(high, low) + 24
    return group(guide(high, x, 22), guide(low, x, 66), height("differential", x, 22, 66, reading))


def _bore(values: Values, name: str = "Bore") -> Shape:
    text = given(f"{name}\n{{}}", values, "diameter")
    return height("diameter", 88, _AXIS - _RADIUS, _AXIS + _RADIUS, text, is_left=True)


def orifice_diagram(values: Values, results: Results) -> Diagram:
    hole = clamp(_RADIUS * values["throat"] / values["diameter"], 2, _RADIUS - 2)
    is_plate, roof = values["meter"] == "orifice", _AXIS - _RADIUS
    if is_plate:
        before, after = {"corner": (7, 7), "flange": (18, 18), "D": (72, 36)}[values["taps"]]
        high, low, foot = 190 - before, 190 + after, float(roof)
        ends = (roof - 8, _AXIS + hole)
        plate = (s.box(188, y, 4, _RADIUS + 8 - hole, "wall") for y in ends)
        body = group(passage([(8, _RADIUS), (352, _RADIUS)], _AXIS), *plate)
    else:
        high, low, foot = 112, 190, _AXIS - hole
        wall = (
            (8, _RADIUS),
            (130, _RADIUS),
            (174, hole),
            (206, hole),
            (330, _RADIUS),
            (352, _RADIUS),
        )
        body = passage(wall, _AXIS)
    opening = given(f"{'Hole' if is_plate else 'Throat'} {{}}", values, "throat")
    return sketch(
        f"A section along {'an orifice plate' if is_plate else 'a Venturi tube'}. The pressure "
        "is higher at the tapping before the narrow part.",
        body,
        showing("taps", _column(high, roof, 22), _column(low, foot, 66)),
        _difference(values, high, low),
        _bore(values),
        s.arrow(116, _AXIS, 156, _AXIS, "flow"),
        showing(
            "throat",
            s.dimension(199, _AXIS - hole, 199, _AXIS + hole),
            s.line(199, _AXIS + hole, 199, 188, style="guide"),
            s.label(199, 202, opening, "marked.middle"),
        ),
    )


def pitot_diagram(values: Values, results: Results) -> Diagram:
    is_central = values["position"] == "center"
    # By the one-seventh power law, the mean velocity is about three quarters of the way out.
    tip = _AXIS if is_central else _AXIS - 0.75 * _RADIUS
    arrows = (
        s.arrow(
            104,
            _AXIS + _RADIUS * r,
            104 + 52 * (1 - abs(r)) ** (1 / 7),
            _AXIS + _RADIUS * r,
            "flow",
        )
        for r in (-0.8, -0.4, 0, 0.4, 0.8)
    )
    return sketch(
        "A Pitot tube faces the stream, and the liquid stands higher in it than in a wall tapping.",
        passage([(8, _RADIUS), (352, _RADIUS)], _AXIS),
        *arrows,
        _column(176, _AXIS - _RADIUS, 66),
        _column(222, _AXIS - _RADIUS, 22),
        showing(
            "position",
            s.pipe(222, _AXIS - _RADIUS, 222, tip, 180, tip),
            s.label(200, 198, "Tip at the centre" if is_central else "Tip at the mean velocity"),
        ),
        _difference(values, 222, 176),
        _bore(values),
    )


def open_pipe_diagram(values: Values, results: Results) -> Diagram:
    sizes = values["distance"], values["drop"], values["diameter"]
    unit = max(sizes[0] / 150, (sizes[1] + sizes[2]) / 110)
    out, drop, bore = (max(size / unit, 14) for size in sizes)
    mouth, top = 112, 52
    # The jet is drawn a little past the square.
    path = [(mouth + out * t, top + drop * t**2) for t in spaced(0, 1.1, 17)]
    under = [(x, y + bore) for x, y in path]
    return sketch(
        "A square lies along the top of a level pipe, and its short arm touches the jet.",
        s.polygon(*flat(path + under[::-1]), style="liquid"),
        s.line(*flat(path), style="flow"),
        s.line(*flat(under), style="flow"),
        passage([(8, bore / 2), (mouth, bore / 2)], top + bore / 2),
        s.line(mouth, top, mouth, top + bore, style="guide"),
        s.polygon(
            *(70, top, 70, top - 6, mouth + out + 6, top - 6, mouth + out + 6, top + drop),
            *(mouth + out, top + drop, mouth + out, top),
            style="wall",
        ),
        width(
            "distance",
            mouth,
            mouth + out,
            top - 16,
            given("Distance out {}", values, "distance"),
            is_over=True,
        ),
        height("drop", mouth + out + 20, top, top + drop, given("Drop\n{}", values, "drop")),
        showing(
            "diameter",
            s.dimension(54, top, 54, top + bore),
            s.label(54, top + bore + 18, given("Bore\n{}", values, "diameter"), "marked.middle"),
        ),
        None
        if metering.jet_fills_pipe(results["flow"], values["diameter"])
        else failure((mouth - 12, top + 6), "May not run full", (6, 202), "start"),
    )


def _bucket(values: Values) -> Shape:
    is_weighed = values["method"] == "weight"
    caught = (
        note("mass", 226, 130, given("Net weight\n{}", values, "mass"), "start")
        if is_weighed
        else note("volume", 226, 130, given("Volume\n{}", values, "volume"), "start")
    )
    return group(
        s.polygon(116, 90, 128, 170, 198, 170, 210, 90, style="liquid"),
        s.line(116, 90, 210, 90, style="flow"),
        s.line(113, 70, 128, 170, 198, 170, 213, 70),
        group(s.box(116, 170, 94, 24, "wall"), s.gauge(163, 182, 182)) if is_weighed else None,
        caught,
    )


def _timed_tank(values: Values) -> Shape:
    change, is_round = values["level_change"], values["method"] == "round-tank"
    across = values["tank_diameter" if is_round else "tank_length"]
    before, after = 150, 150 - clamp(130 * (change / across), 14, 62)
    if is_round:
        vessel = group(
            s.tank(100, 70, 130, 170, after),
            s.ellipse(165, 70, 65, 9, "ink"),
            width("tank_diameter", 100, 230, 182, given("Diameter {}", values, "tank_diameter")),
        )
    else:
        vessel = group(
            box_tank(100, 76, 130, 170, after, 24),
            width("tank_length", 100, 230, 182, given("Length {}", values, "tank_length")),
            showing(
                "tank_width",
                s.dimension(240, 174, 264, 150),
                s.label(268, 170, given("Width\n{}", values, "tank_width"), "marked"),
            ),
        )
    return group(
        vessel,
        guide(88, 230, before),
        guide(88, 100, after),
        height(
            "level_change",
            88,
            before,
            after,
            given("Change\nof level\n{}", values, "level_change"),
            is_left=True,
        ),
    )


def timed_flow_diagram(values: Values, results: Results) -> Diagram:
    is_tank = values["method"].endswith("tank")
    return sketch(
        f"A pipe fills a {'tank' if is_tank else 'bucket'} for a measured time.",
        s.line(160, 44, 160, 150, style="flow.dashed"),
        _timed_tank(values) if is_tank else _bucket(values),
        s.pipe(60, 30, 160, 30, 160, 42),
        showing(
            "time",
            s.gauge(226, 28, 16),
            s.label(240, 33, given("{}", values, "time"), "start"),
        ),
    )


def _boils(values: Values, pressure: float) -> bool:
    boiling = boiling_pressure(liquid_from(values, "density"), atmosphere_from(values))
    return pressure <= boiling


@drawn_unsolved()
def valve_closure_diagram(values: Values, results: Results) -> Diagram:
    rise = values["rise"]
    inlet, valve = to_page([0, rise], 62, 126, span=40, gap=20)
    pressure = given("Supply\n{}", values, "supply_pressure")
    is_over = results.get("rating") and results["peak_pressure"] > results["rating"]
    separates = results and _boils(values, results["lowest_pressure"])
    faults = ["Over its rating"] * bool(is_over) + ["Column separates"] * bool(separates)
    closing = given("Shuts in {}", values, "closure_time")
    return sketch(
        f"A pipe runs from a supply to a valve that is {side_of(rise)} its inlet.",
        guide(50, 248, inlet),
        showing(
            "length",
            s.pipe(8, inlet, 50, inlet, 196, valve, 236, valve),
            s.label(
                130, max(inlet, valve) + 26, given("Length {}", values, "length"), "marked.middle"
            ),
        ),
        showing(
            "supply_pressure",
            s.gauge(20, inlet - 16, inlet),
            s.label(6, inlet - 46, pressure, "start"),
        ),
        showing(
            "closure_time", s.hand_valve(214, valve), s.label(214, min(inlet, valve) - 20, closing)
        ),
        guide(236, 248, valve),
        height("rise", 248, inlet, valve, relative("Valve", values, "rise", "inlet")),
        failure((194, valve), "\n".join(faults), (190, valve + 26), "start") if faults else None,
        height=160,
    )


def rising_main_diagram(values: Values, results: Results, profile: Sequence[Point]) -> Diagram:
    """`profile` holds the distance and the elevation of each point after the pump."""
    length, lift = values["length"], values["static_head"]
    levels = [0, lift, *(elevation for _, elevation in profile)]
    axis, surface, *heights = to_page(levels, 30, 140, span=20, gap=min(12, 60 / len(levels)))
    places = [50 + 170 * min(distance / length, 1) for distance, _ in profile]
    route = flat(zip(places, heights, strict=True))

    def failed(distance: float, text: str, up: float) -> Shape:
        x = 50 + 170 * min(distance / length, 1)
        y = heights[-1]
        for (x0, y0), (x1, y1) in pairwise([(50, axis), *zip(places, heights, strict=True)]):
            if x0 <= x < x1:
                y = y0 + (y1 - y0) * (x - x0) / (x1 - x0)
        return failure((x, y), text, (x - 6, y - up), "start" if x < 135 else "end")

    cavity = results.get("cavity_distance")
    is_over = "over its rating" in str(results["verdict"]).lower()
    return sketch(
        "A pump feeds a rising main. Heights are from the pump's outlet, and distances are along "
        "the pipe.",
        guide(50, 266, axis),
        s.tank(220, surface - 8, 32, surface + 16, surface),
        showing("profile profile_distances profile_elevations", s.pipe(8, axis, 50, axis, *route)),
        s.pump(24, axis),
        guide(252, 266, surface),
        height("static_head", 266, axis, surface, given("Static head\n{}", values, "static_head")),
        width("length", 50, 220, 164, given("Length {}", values, "length")),
        None if cavity is None else failed(cavity, "Column separates", 16),
        failed(results["highest_pressure_distance"], "Over its rating", 18) if is_over else None,
        height=190,
    )
