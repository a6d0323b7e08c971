"""The drawings in the handbook's chapters."""

from collections.abc import Callable
from math import cos, pi, sin

from pumpbook.calculators.sketching import sketch
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.water_and_steam import water
from pumpbook.numerics import spaced
from pumpbook.piping.catalogue import pipes
from pumpbook.pumps.suction import npsh_available
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram, Shape, Stroke, group
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY, STANDARD_ATMOSPHERE, ZERO_CELSIUS
from pumpbook_site.pages.handbook.values import format_value

# Pressures, heads and levels


def _head(value: float, units: UnitSystem) -> str:
    return format_value(Measure(value, q.HEAD), units, 3)


def gauge_and_absolute(units: UnitSystem) -> Diagram:
    gauge = 150e3
    return sketch(
        "Gauge pressure is measured up from the atmosphere, and absolute pressure from a vacuum.",
        s.line(10, 25, 350, 25, style="flow"),
        s.label(10, 18, "Pressure in the pipe", "start"),
        s.line(10, 112, 350, 112, style="guide"),
        s.label(10, 105, "Atmosphere", "start"),
        s.line(10, 171, 350, 171),
        s.label(10, 164, "Perfect vacuum", "start"),
        s.dimension(135, 25, 135, 112),
        s.label(143, 62, f"Gauge\n{units.say(Measure(gauge, q.GAUGE_PRESSURE))}", "marked"),
        s.dimension(250, 25, 250, 171),
        s.label(
            258,
            62,
            f"Absolute\n{units.say(Measure(gauge + STANDARD_ATMOSPHERE, q.ABSOLUTE_PRESSURE))}",
            "marked",
        ),
        height=185,
    )


def liquid_columns(units: UnitSystem) -> Diagram:
    pressure = 100e3

    def column(x: float, name: str, gravity: float) -> Shape:
        head = Liquid(gravity * REFERENCE_DENSITY, None, name=name).head(pressure)
        top = 160 - 10 * head
        return group(
            s.tank(x - 26, 12, 26, 160, top),
            s.dimension(x + 10, top, x + 10, 160),
            s.label(x + 17, (top + 168) / 2, _head(head, units), "marked"),
            s.label(x - 6, 178, f"{name}\nSG {gravity:g}"),
        )

    foot = f"{units.say(Measure(pressure, q.GAUGE_PRESSURE))} at the foot of each"
    return sketch(
        "Three columns with one pressure at the foot: petrol is tallest, then water, then brine.",
        column(50, "Petrol", 0.75),
        column(165, "Water", 1.0),
        column(280, "Brine", 1.2),
        s.label(180, 215, foot, "middle.soft"),
        height=222,
    )


def static_heads(units: UnitSystem) -> Diagram:
    def case(x: float, end: float, name: str, outlet: Shape) -> Shape:
        return group(
            s.tank(x + 4, 140, 44, 185, 155),
            s.tank(x + 92, 50, 48, 110, 72),
            outlet,
            s.pump(x + 50, 125),
            s.line(x + 48, 155, x + 166, 155, style="guide"),
            s.line(x + 120, end, x + 166, end, style="guide"),
            s.dimension(x + 158, end, x + 158, 155),
            s.label(x + 152, 132, "Static\nhead", "marked.end"),
            s.label(x + 88, 204, name),
        )

    def run(x: float, end: float) -> Shape:
        return s.pipe(x + 22, 176, x + 22, 125, x + 76, 125, x + 76, 14, x + 116, 14, x + 116, end)

    falling = s.line(298, 41, 298, 72, style="flow.dashed")
    return sketch(
        "Static head runs from the supply's surface to the upper surface when the outlet is "
        "submerged, and to the end of the pipe when it is in the air.",
        case(0, 72, "Submerged outlet", run(0, 100)),
        case(182, 38, "Outlet in the air", group(run(182, 38), falling)),
        height=212,
    )


def npsh_budget(units: UnitSystem) -> Diagram:
    liquid, lift, loss = water(ZERO_CELSIUS + 50), 3.0, 1.0
    vapor = liquid.require("vapor_pressure")
    air = liquid.head(STANDARD_ATMOSPHERE)
    parts = {
        "Lift": lift,
        "Friction": loss,
        "Vapour pressure": liquid.head(vapor),
        "NPSH available": npsh_available(STANDARD_ATMOSPHERE, vapor, liquid.density, -lift, loss),
    }
    shapes, top = list[Shape](), 12.0
    for name, head in parts.items():
        depth, is_left = 180 * head / air, name == "NPSH available"
        shapes += [
            s.box(140, top, 46, depth, "liquid.edged" if is_left else "wall"),
            s.label(194, top + depth / 2 + 5, f"{name} {_head(head, units)}", "start"),
        ]
        top += depth
    warmth = units.say(Measure(ZERO_CELSIUS + 50, q.TEMPERATURE))
    return sketch(
        "The atmosphere's head is spent on lift, friction and vapour pressure. The rest is NPSH.",
        s.dimension(124, 12, 124, 192),
        s.label(116, 98, f"Atmosphere\n{_head(air, units)}", "marked.end"),
        *shapes,
        s.label(180, 213, f"Water at {warmth}, at sea level", "middle.soft"),
        height=220,
    )


def farm_job(units: UnitSystem) -> Diagram:
    return sketch(
        "A pump beside a pond lifts water up a hill to an open tank.",
        Stroke("M6 150h74l-14 24h-60z", "liquid"),
        s.line(6, 150, 80, 150, style="flow"),
        s.line(6, 174, 66, 174, 88, 136, 140, 136, 226, 76, 296, 76),
        s.tank(244, 36, 46, 76, 48),
        s.pipe(44, 167, 44, 122, 136, 122, 224, 60, 224, 20, 266, 20, 266, 30),
        s.pump(104, 122),
        s.line(84, 150, 316, 150, style="guide"),
        s.line(272, 30, 316, 30, style="guide"),
        s.dimension(306, 30, 306, 150),
        s.label(312, 96, _head(28, units), "marked"),
        s.label(90, 102, f"Pump, {_head(2, units)} up"),
        s.label(212, 48, f"{format_value(Measure(250, q.LENGTH), units, 3)} of pipe", "end"),
        s.label(92, 170, "Lowest level of the pond", "start.soft"),
        height=185,
    )


# Pipes, and what flows in them


def _full_pipe(x: float, y: float, length: float, bore: float) -> Shape:
    walls = (s.line(x, edge, x + length, edge) for edge in (y, y + bore))
    return group(s.box(x, y, length, bore), *walls)


def flow_profiles(units: UnitSystem) -> Diagram:
    def profile(x: float, name: str, speed: Callable[[float], float]) -> Shape:
        tips = [n for r in spaced(-1, 1, 61) for n in (x + 20 + 60 * speed(abs(r)), 55 + 42 * r)]
        return group(
            _full_pipe(x, 13, 160, 84),
            *(
                s.arrow(x + 20, 55 + 42 * r, x + 18 + 60 * speed(abs(r)), 55 + 42 * r, "flow")
                for r in spaced(-0.75, 0.75, 7)
            ),
            s.line(*tips, style="mark"),
            s.label(x + 80, 117, name),
        )

    return sketch(
        "Laminar flow is fastest in the middle, in a parabola. Turbulent flow is nearly even.",
        profile(10, "Laminar", lambda r: 2 * (1 - r**2)),
        profile(190, "Turbulent", lambda r: 1.22 * max(1 - r, 0) ** (1 / 7)),
        height=126,
    )


def shear_curves(units: UnitSystem) -> Diagram:
    def curve(name: str, stress: Callable[[float], float], style: str) -> Shape:
        points = [n for x in spaced(0, 1, 41) for n in (34 + 200 * x, 180 - 160 * stress(x))]
        return group(s.line(*points, style=style), s.label(240, points[-1] + 4, name, "start"))

    return sketch(
        "Stress against shear rate: straight for Newtonian liquids, flattening for shear-thinning "
        "ones, steepening for shear-thickening ones, and starting above zero for Bingham plastics.",
        s.arrow(34, 180, 34, 22),
        s.arrow(34, 180, 250, 180),
        s.label(8, 14, "Shear stress", "start.soft"),
        s.label(140, 199, "Shear rate", "middle.soft"),
        curve("Bingham plastic", lambda x: 0.5 + 0.45 * x, "ink"),
        curve("Shear-thinning", lambda x: 0.74 * x**0.5, "mark"),
        curve("Newtonian", lambda x: 0.55 * x, "flow"),
        curve("Shear-thickening", lambda x: 0.36 * x**2.5, "mark.dashed"),
        height=208,
    )


def pipe_walls(units: UnitSystem) -> Diagram:
    def section(x: float, schedule: str) -> Shape:
        pipe = pipes("steel", schedule)[2]
        assert pipe.outside_diameter
        bore = format_value(Measure(pipe.diameter, q.DIAMETER), units, 3)
        return group(
            s.circle(x, 74, 46, "wall"),
            s.circle(x, 74, 46 * pipe.diameter / pipe.outside_diameter, "liquid.edged"),
            s.label(x, 71, f"Bore\n{bore}"),
            s.label(x, 139, f"Schedule {schedule}"),
        )

    return sketch(
        "Three steel pipes of one outside diameter. The bore shrinks as the schedule rises.",
        s.label(180, 16, "Steel pipe, NPS 2 (DN 50)", "middle.soft"),
        *(section(65 + 115 * i, schedule) for i, schedule in enumerate(("40", "80", "160"))),
        height=148,
    )


def slurry_beds(units: UnitSystem) -> Diagram:
    def stretch(y: float, speed: float, sinking: float, name: str) -> Shape:
        # Irrational steps scatter the grains evenly, and the same way each time.
        grains = (
            s.circle(
                54 + 172 * (i * 0.7549 % 1), y + 41 - 38 * (i * 0.5698 % 1) ** sinking, 1.8, "grain"
            )
            for i in range(80)
        )
        return group(
            _full_pipe(50, y, 180, 44),
            s.box(50, y + 32, 180, 12, "grain") if sinking > 5 else None,
            *grains,
            s.arrow(44 - speed, y + 22, 44, y + 22, "flow"),
            s.label(238, y + 19, name, "start"),
        )

    return sketch(
        "Solids are spread evenly in fast flow, crowd the bottom in slower flow, and form a bed "
        "below the deposit velocity.",
        stretch(8, 38, 1, "Fast: well mixed,\nbut more wear"),
        stretch(66, 24, 2.5, "Slower: uneven,\nbut all moving"),
        stretch(124, 11, 9, "Too slow:\na bed forms"),
        height=176,
    )


def hammer_wave(units: UnitSystem) -> Diagram:
    return sketch(
        "Behind a wave that travels back from a shut valve, the liquid is stopped, the pipe is "
        "swollen and the pressure is high.",
        Stroke("M50 112H180l10 -5H326v38H190l-10 -5H50z", "liquid"),
        s.box(10, 76, 40, 76),
        s.line(10, 76, 50, 76, style="flow"),
        Stroke("M10 62V152H50V140H180l10 5H326M50 62V112H180l10 -5H326", "ink"),
        s.box(326, 98, 7, 56, "shut"),
        *(s.arrow(x, 126, x + 28, 126, "flow") for x in (60, 100, 140)),
        s.label(256, 131, "Stopped"),
        s.line(50, 76, 180, 76, 190, 26, 326, 26, style="mark"),
        s.line(190, 76, 326, 76, style="guide"),
        s.dimension(310, 26, 310, 76),
        s.label(302, 56, "Surge", "marked.end"),
        s.label(112, 93, "Working pressure", "middle.soft"),
        s.arrow(176, 46, 136, 46, "mark"),
        s.label(130, 50, "Wave", "marked.end"),
        s.label(350, 171, "Shut valve", "end"),
        height=178,
    )


# Pumps


def _polar(x: float, y: float, radius: float, angle: float) -> tuple[float, float]:
    """Angles run clockwise from the top."""
    return x + radius * sin(angle), y - radius * cos(angle)


def _volute(x: float, y: float, size: float) -> Shape:
    """An impeller of radius `size` that turns clockwise, with its vanes swept back."""
    spiral = [n for a in spaced(0.6, 2 * pi, 48) for n in _polar(x, y, size * (1.05 + 0.09 * a), a)]
    mouth = x + 1.8 * size
    outline = (mouth, spiral[1], *spiral, mouth, spiral[-1])
    vanes = (
        s.line(
            *(n for t in spaced(0, 1, 8) for n in _polar(x, y, size * (0.3 + 0.7 * t), a - 1.1 * t))
        )
        for a in spaced(0, 2 * pi, 7)[:-1]
    )
    return group(
        s.line(*outline, style="liquid.edged"),
        s.circle(x, y, size),
        *vanes,
        s.circle(x, y, 0.3 * size, "liquid.edged"),
        s.arrow(x + 0.8 * size, y - 1.27 * size, x + 1.7 * size, y - 1.27 * size, "flow"),
    )


def centrifugal_pump(units: UnitSystem) -> Diagram:
    return sketch(
        "Liquid enters the eye, passes between curved vanes, and leaves by a spiral casing.",
        _volute(160, 98, 54),
        s.label(264, 34, "Discharge", "start"),
        s.line(160, 98, 246, 90, style="guide"),
        s.label(250, 94, "Eye (suction)", "start"),
        s.line(190, 130, 246, 140, style="guide"),
        s.label(250, 145, "Impeller", "start"),
        s.line(56, 48, 98, 66, style="guide"),
        s.label(10, 26, "Casing,\nor volute", "start"),
        Stroke("M97 118A66 66 0 0 1 97 82", "mark"),
        s.arrow(96, 86, 98, 78, "mark"),
        height=180,
    )


def arrangements(units: UnitSystem) -> Diagram:
    return sketch(
        "Two pumps on separate branches of one pipe, and two pumps one after the other.",
        s.pipe(12, 54, 44, 54, 44, 24, 128, 24, 128, 54, 160, 54),
        s.pipe(44, 54, 44, 84, 128, 84, 128, 54),
        s.pipe(200, 54, 348, 54),
        *(s.pump(x, y, radius=15) for x, y in ((86, 24), (86, 84), (246, 54), (302, 54))),
        s.label(86, 122, "Parallel: flows add"),
        s.label(274, 122, "Series: heads add"),
        height=130,
    )


def impeller_shapes(units: UnitSystem) -> Diagram:
    def impeller(x: float, name: str, hub: str, vane: str, out: tuple[float, ...]) -> Shape:
        return group(
            Stroke(f"M{x} 118{vane}", "liquid.edged"),
            Stroke(f"M{x} 118{hub}", "wall"),
            s.line(x - 16, 118, x + 90, 118, style="guide"),
            s.arrow(x - 16, 96, x + 8, 96, "flow"),
            s.arrow(x + out[0], out[1], x + out[2], out[3], "flow"),
            s.label(x + 38, 137, name),
        )

    return sketch(
        "A radial impeller is tall and narrow, a mixed-flow one slants, and an axial one is a "
        "propeller.",
        impeller(
            24,
            "Radial",
            "m14 0v-8q40 0 42 -30v-52h7v90z",
            "m14 -8v-24q30 0 32 -22v-36h10v52q-2 30 -42 30z",
            (51, 24, 51, 4),
        ),
        impeller(
            142,
            "Mixed flow",
            "m14 0v-8q34 -4 58 -38v46z",
            "m14 -8v-36q22 -4 36 -22l22 20q-24 34 -58 38z",
            (65, 58, 80, 42),
        ),
        impeller(
            260,
            "Axial",
            "m12 0q2 -14 16 -14h34v14z",
            "m30 -14l-6 -36h34l-4 36z",
            (64, 86, 88, 86),
        ),
        s.arrow(20, 150, 340, 150, "mark"),
        s.label(180, 169, "Higher specific speed: more flow, less head", "middle.soft"),
        height=176,
    )


def _gear(x: float, y: float, turn: float) -> Shape:
    radii = (24, 24, 16, 16)
    points = (_polar(x, y, radii[i % 4], turn + (i - 0.5) * pi / 16) for i in range(33))
    return group(s.line(*(n for p in points for n in p), style="wall"), s.circle(x, y, 4))


def pump_families(units: UnitSystem) -> Diagram:
    return sketch(
        "A centrifugal pump spins an impeller. A gear pump carries liquid round between its "
        "teeth. A piston pump draws and pushes through two check valves.",
        _volute(54, 68, 30),
        s.label(60, 127, "Centrifugal"),
        Stroke(
            "M134 50h25v-2a26 26 0 1 1 46 0v2h25v20h-25v2a26 26 0 1 1 -46 0v-2h-25z", "liquid.edged"
        ),
        _gear(182, 39, 0),
        _gear(182, 81, pi / 8),
        s.arrow(137, 60, 155, 60, "flow"),
        s.arrow(209, 60, 227, 60, "flow"),
        s.label(182, 127, "Rotary\n(gear)"),
        Stroke("M282 44h30v-34h24v100h-24v-34h-30z", "liquid"),
        Stroke(
            "M258 44h54v-34M336 10v100M312 110v-34h-54M312 36h6M330 36h6M312 98h6M330 98h6", "ink"
        ),
        s.box(274, 46, 12, 28, "wall"),
        s.line(274, 60, 248, 60),
        s.circle(324, 25, 7, "wall"),
        s.circle(324, 93, 7, "wall"),
        s.arrow(292, 60, 316, 60, "flow"),
        s.arrow(346, 40, 346, 12, "flow"),
        s.label(300, 127, "Reciprocating\n(piston)"),
        height=150,
    )


# By the name that a chapter uses.
FIGURES: dict[str, Callable[[UnitSystem], Diagram]] = {
    figure.__name__: figure
    for figure in (
        gauge_and_absolute,
        liquid_columns,
        static_heads,
        npsh_budget,
        farm_job,
        flow_profiles,
        shear_curves,
        pipe_walls,
        slurry_beds,
        hammer_wave,
        centrifugal_pump,
        arrangements,
        impeller_shapes,
        pump_families,
    )
}
