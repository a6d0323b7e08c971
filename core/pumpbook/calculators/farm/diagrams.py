"""Diagrams of wells, rams, siphons, hoses and feed lines."""

from pumpbook.calculators.declaration import Results
from pumpbook.calculators.sketching import (
    borehole,
    either,
    failure,
    given,
    guide,
    height,
    relative,
    showing,
    side_of,
    sketch,
    supply,
    to_page,
    worded,
)
from pumpbook.calculators.unsolved import drawn_unsolved
from pumpbook.field.feed_lines import GREATEST_PRESSURE, GREATEST_VACUUM
from pumpbook.field.gravity_lines import SiphonCrest, short_leg
from pumpbook.field.lifts import RAM_LEAST_FALL
from pumpbook.field.wells import LEAST_TAP_PRESSURE, SHALLOW_JET_LIFT, WELL_PUMPS
from pumpbook.forms import Values
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram, Shape, group
from pumpbook.units import quantities as q


@drawn_unsolved("lift", "drawdown", "submergence")
def air_lift_diagram(values: Values, results: Results) -> Diagram:
    lift, drawdown, depth = values["lift"], values["drawdown"], values["submergence"]
    if depth is None:
        depth = results.get("submergence", abs(lift))
    is_shallow = bool(results) and depth < results["least_submergence"] * (1 - 1e-9)
    inlet_depth = either(
        "Air inlet's\ndepth\n{}", values, "submergence", results.get("submergence"), figures=3
    )
    outlet, resting, pumping, inlet = to_page([lift, drawdown, 0, -depth], 20, 186, gap=16)
    top = min(resting - 8, pumping - 8, outlet + 18)
    bubbles = (
        s.circle(180 + 2 * (-1) ** count, y, 1.8, "clear")
        for count, y in enumerate(range(round(inlet) - 4, round(outlet) + 6, -9))
    )
    return sketch(
        "An air line feeds the foot of a pipe in a well. The lift is above the pumping level, "
        "and the air inlet is below it.",
        borehole(174, 52, top, 204, pumping),
        s.level_mark(193, pumping),
        s.box(175, outlet, 10, inlet + 8 - outlet, "solid"),
        showing("flow", s.pipe(175, outlet, 218, outlet), s.jet(218, outlet) if results else None),
        *bubbles,
        failure((180, inlet), "Too shallow", (142, inlet + 8), "end") if is_shallow else None,
        s.line(124, 10, 162, 10, 162, inlet, 175, inlet),
        s.arrow(104, 10, 124, 10),
        s.label(100, 15, "Air", "end"),
        guide(226, 250, outlet),
        guide(200, 250, pumping),
        guide(185, 250, inlet),
        height("lift", 250, outlet, pumping, given("Lift\n{}", values, "lift")),
        height("submergence", 250, pumping, inlet, inlet_depth),
        guide(116, 200, resting),
        guide(116, 148, pumping),
        height(
            "drawdown",
            116,
            resting,
            pumping,
            given("Drop when\npumping {}", values, "drawdown"),
            is_left=True,
        ),
    )


def _well_pump(results: Results, ground: float, inlet: float, tank: float) -> Shape:
    if not results or str(results["pump"]).startswith(WELL_PUMPS["submersible"]):
        return s.pump(112, inlet, radius=9)
    at_tank = results["delivery_pipe"] is not None
    return s.pump(194, tank - 9, radius=9) if at_tank else s.pump(132, ground - 9, radius=9)


@drawn_unsolved("water_depth", "drawdown")
def well_diagram(values: Values, results: Results) -> Diagram:
    depth, drawdown, rise = values["water_depth"], values["drawdown"], values["height"]
    levels = (
        0,
        -depth,
        -depth - drawdown,
        -results.get("inlet_depth", depth + drawdown + values["setting"]),
        rise,
        rise + values["tap_height"],
    )
    ground, resting, pumping, inlet, tank, tap = to_page(levels, 32, 216, gap=30)
    pipe_length = given("{}\nof pipe", values, "distance")
    top_tap = relative("Tap", values, "tap_height", "tank")
    runs_dry = results and values["well_yield"] and results["flow"] > values["well_yield"]
    is_shallow_jet = str(results.get("pump")).startswith(WELL_PUMPS["shallow-jet"])
    too_deep = is_shallow_jet and depth + drawdown > SHALLOW_JET_LIFT
    is_weak = results and results["tap_pressure"] < LEAST_TAP_PRESSURE
    return sketch(
        f"A well feeds a pressure tank that is {side_of(rise)} the wellhead. Depths are from the "
        "ground at the well.",
        showing("casing well_yield", s.tank(98, ground, 28, max(inlet, ground) + 14, pumping)),
        s.ground(126, 146, ground),
        s.line(146, ground, 182, tank),
        s.ground(182, 244, tank),
        s.pipe(112, inlet, 112, ground - 9, style="pipe.thin"),
        showing(
            "distance",
            s.pipe(
                112, ground - 9, 146, ground - 9, 182, tank - 9, 210, tank - 9, style="pipe.thin"
            ),
            s.label(
                166 if rise >= 0 else 200,
                ground + (24 if rise >= 0 else -22),
                pipe_length,
                "marked.middle",
            ),
        ),
        s.pipe(226, tank - 4, 232, tank - 4, 232, tap, 240, tap, 240, tap + 5, style="pipe.thin"),
        showing(
            "switch cut_in cut_out", s.tank(208, tank - 20, 18, tank, tank - 12, is_closed=True)
        ),
        showing("pump", _well_pump(results, ground, inlet, tank)),
        *(guide(88, 98, y) for y in (ground, pumping, inlet)),
        guide(88, 126, resting),
        height(
            "water_depth",
            88,
            ground,
            resting,
            given("To water\n{}", values, "water_depth"),
            is_left=True,
        ),
        height(
            "drawdown",
            88,
            resting,
            pumping,
            given("Drawdown\n{}", values, "drawdown"),
            is_left=True,
        ),
        height(
            "setting", 88, pumping, inlet, given("To inlet\n{}", values, "setting"), is_left=True
        ),
        guide(146, 254, ground),
        height("height", 254, ground, tank, relative("Tank", values, "height", "well")),
        showing(
            "tap_height",
            s.dimension(248, tank, 248, tap),
            s.label(261, (tank + tap) / 2 - 4, top_tap, "marked"),
        ),
        failure((112, pumping), "May run dry", (132, pumping + 14), "start") if runs_dry else None,
        failure((240, tap), "Weak tap", (230, tap - 8), "end") if is_weak else None,
        failure((112, resting), "Too deep\nfor this jet", (132, resting + 16), "start")
        if too_deep
        else None,
        height=234,
    )


@drawn_unsolved("fall", "lift")
def ram_diagram(values: Values, results: Results) -> Diagram:
    ram, source, outlet = to_page([0, values["fall"], values["lift"]], 30, 174, gap=34)
    delivered = either(
        "Delivers {}", values, "delivered_flow", results.get("flow"), q.SMALL_FLOW, 3
    )
    spilt = worded("The ram spills {}", results.get("waste_flow"), q.SMALL_FLOW, 3)
    return sketch(
        "Water falls down a drive pipe to a ram, which lifts some of it above the source. Both "
        "heights are from the ram.",
        guide(66, 284, ram),
        s.tank(78, source - 8, 44, source + 20, source),
        s.level_mark(92, source),
        showing(
            "drive_flow",
            s.pipe(122, source + 13, 176, ram, 200, ram),
            s.label(100, source - 16, given("{}", values, "drive_flow")),
        ),
        s.tank(236, outlet + 6, 36, outlet + 34, outlet + 18),
        showing(
            "delivered_flow",
            s.pipe(200, ram, 222, ram, 222, outlet, 240, outlet, style="pipe.thin"),
            s.jet(240, outlet) if results else None,
            s.label(240, outlet - 12, delivered),
        ),
        showing(
            "efficiency",
            s.tank(192, ram - 26, 16, ram - 5, ram - 16, is_closed=True),
            s.box(174, ram - 5, 36, 10, "wall"),
            s.sprinkler(181, ram - 5),
        ),
        s.label(192, ram + 24, spilt) if results else None,
        guide(66, 78, source),
        guide(246, 284, outlet),
        height("fall", 66, source, ram, given("Fall\n{}", values, "fall"), is_left=True),
        height("lift", 284, outlet, ram, given("Lift\n{}", values, "lift")),
        failure((149, (source + 13 + ram) / 2), "Too little fall", (146, ram - 54))
        if values["fall"] < RAM_LEAST_FALL
        else None,
    )


def _crest_failure(crest: SiphonCrest | None, leg: str | None) -> str | None:
    if crest is None or crest.height <= crest.highest:
        return None
    if not crest.is_too_fast:
        return "Too high"
    # A pipe that is too short explains the speed, and has its own mark.
    return None if leg else "Flow too fast"


def siphon_diagram(values: Values, results: Results, solved: SiphonCrest | None) -> Diagram:
    fall, crest, length = values["fall"], values["crest"], values["length"]
    surface, outlet, top = to_page([0, -fall, crest or 0], 44, 164, span=4, gap=24)
    is_over = crest is not None and crest > 0
    flows = "flow" in results
    style = "pipe" if flows else "pipe.idle"
    route = [58, surface + 18, 58, surface - 14] if is_over else [76, surface + 16]
    at_crest = None
    if crest is not None:
        distance = values["crest_distance"]
        x, leg = 104 + 130 * min(distance / length, 1), short_leg(fall, length, crest, distance)
        route += [x, top]
        fault = _crest_failure(solved, leg)
        rise = relative("Crest", values, "crest", "supply")
        along = s.label(6, 203, given("{} to the crest", values, "crest_distance"), "start")
        words = s.label(x, min(top, surface) - 26, rise, "marked.middle")
        middle = (x + 246) / 2, (top + outlet) / 2
        beside = middle[0] - 10, middle[1] + 20
        if leg == "rising":
            middle = (58 + x) / 2, (surface - 14 + top) / 2
            beside = 62, surface - 48
        at_crest = group(
            showing("crest_distance", s.pipe(*route, style=style), along),
            showing("crest", s.dimension(x, surface, x, top), words),
            failure((x, top), fault, (x + 14, top + 2), "start") if fault else None,
            failure(middle, "Pipe too\nshort", beside, "end") if leg else None,
        )
    over = "" if crest is None else f", by a crest that is {side_of(crest)} the surface"
    return sketch(
        f"A pipe runs from a tank to an outlet {side_of(-fall)} its surface{over}.",
        s.tank(8, surface - 8, 68, surface + 26, surface),
        s.level_mark(24, surface),
        guide(76, 284, surface),
        showing(
            "length",
            s.pipe(*route, 246, outlet, 254, outlet, style=style),
            s.label(354, 203, given("{} of pipe in all", values, "length"), "end"),
        ),
        s.jet(254, outlet) if flows else None,
        at_crest,
        guide(262, 284, outlet),
        height("fall", 284, surface, outlet, given("Fall\n{}", values, "fall")),
        failure((254, outlet), "Outlet not\nbelow supply", (268, outlet - 28))
        if fall <= 0
        else None,
    )


def hose_diagram(values: Values, results: Results) -> Diagram:
    rise, opening = values["rise"], values["nozzle"]
    tap, outlet = to_page([0, rise], 44, 124, span=10, gap=20)
    tip = s.size_change(206, outlet, is_reducer=True) if opening else None
    end = given("Nozzle {}", values, "nozzle") if opening else "Open end"
    return sketch(
        f"A hose runs from a tap to an outlet that is {side_of(rise)} it.",
        guide(70, 244, tap),
        s.pipe(8, tap, 70, tap),
        showing(
            "pressure",
            s.gauge(28, tap - 18, tap),
            s.label(6, tap + 24, given("{}", values, "pressure"), "start"),
        ),
        showing(
            "length",
            s.pipe(70, tap, 100, tap, 170, outlet, 206, outlet, style="pipe.thin"),
            s.label(
                150, max(tap, outlet) + 24, given("Length {}", values, "length"), "marked.middle"
            ),
        ),
        s.hand_valve(62, tap),
        showing("nozzle", tip, s.label(190, min(tap, outlet) - 14, end)),
        guide(216, 244, outlet),
        height("rise", 244, tap, outlet, relative("Outlet", values, "rise", "tap")),
        s.jet(212, outlet)
        if results["flow"]
        else failure((212, outlet), "No flow", (212, outlet + 26), "end"),
        height=176,
    )


def feed_line_diagram(values: Values, results: Results) -> Diagram:
    level, rise = values["level"], values["rise"]
    axis, surface, outlet = to_page([0, level, rise], 26, 138, span=4, gap=20)
    vessel, suction = supply(6, 52, surface, (184, axis))
    discharge = s.pipe(184, axis, 214, axis, 214, outlet, 228, outlet)
    lengths = {
        side: given(f"{side.title()} line\n{{}}", values, f"{side}_length")
        for side in ("suction", "discharge")
    }
    return sketch(
        f"A gear pump draws from a supply {side_of(level)} it, and feeds an outlet "
        f"{side_of(rise)} it.",
        vessel,
        guide(214, 254, axis),
        showing("suction_length suction_size", suction, s.label(112, 188, lengths["suction"])),
        showing(
            "discharge_length discharge_size", discharge, s.label(250, 188, lengths["discharge"])
        ),
        s.jet(228, outlet),
        s.pump(184, axis),
        guide(52, 70, surface),
        guide(234, 254, outlet),
        height("level", 70, axis, surface, relative("Supply", values, "level", "pump")),
        height("rise", 254, axis, outlet, relative("Outlet", values, "rise", "pump")),
        failure((163, axis), "Starves", (168, axis - 20), "end")
        if results["suction_pressure"] < -GREATEST_VACUUM
        else None,
        failure((205, axis), "Pressure\ntoo high", (206, axis - 36), "end")
        if results["discharge_pressure"] > GREATEST_PRESSURE
        else None,
    )
