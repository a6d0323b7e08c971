"""Figures of pressures, heads and levels."""

from markupsafe import Markup

from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.water_and_steam import water
from pumpbook.pumps.suction import npsh_available
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY, STANDARD_ATMOSPHERE, ZERO_CELSIUS
from pumpbook_site.markup import join
from pumpbook_site.pages.handbook.figures import pen
from pumpbook_site.pages.handbook.inline import spoken


def _head(value: float, units: UnitSystem) -> str:
    return spoken(Measure(value, q.HEAD), units, 3)


def gauge_and_absolute(units: UnitSystem) -> Markup:
    gauge = 150e3
    return pen.drawing(
        185,
        "Gauge pressure is measured up from the atmosphere, and absolute pressure from a vacuum.",
        pen.line(10, 25, 350, 25, style="flow"),
        pen.label(10, 18, "Pressure in the pipe", "start"),
        pen.line(10, 112, 350, 112, style="guide"),
        pen.label(10, 105, "Atmosphere", "start"),
        pen.line(10, 171, 350, 171),
        pen.label(10, 164, "Perfect vacuum", "start"),
        pen.height_mark(135, 25, 112),
        pen.label(143, 62, f"Gauge\n{units.say(Measure(gauge, q.GAUGE_PRESSURE))}", "marked"),
        pen.height_mark(250, 25, 171),
        pen.label(
            258,
            62,
            f"Absolute\n{units.say(Measure(gauge + STANDARD_ATMOSPHERE, q.ABSOLUTE_PRESSURE))}",
            "marked",
        ),
    )


def liquid_columns(units: UnitSystem) -> Markup:
    pressure = 100e3

    def column(x: float, name: str, gravity: float) -> Markup:
        head = Liquid(gravity * REFERENCE_DENSITY, None, name=name).head(pressure)
        top = 160 - 10 * head
        return join(
            pen.tank(x - 26, 12, 26, 160, top),
            pen.height_mark(x + 10, top, 160),
            pen.label(x + 17, (top + 168) / 2, _head(head, units), "marked"),
            pen.label(x - 6, 178, f"{name}\nSG {gravity:g}"),
        )

    foot = f"{units.say(Measure(pressure, q.GAUGE_PRESSURE))} at the foot of each"
    return pen.drawing(
        222,
        "Three columns with one pressure at the foot: petrol is tallest, then water, then brine.",
        column(50, "Petrol", 0.75),
        column(165, "Water", 1.0),
        column(280, "Brine", 1.2),
        pen.label(180, 215, foot, "middle.soft"),
    )


def static_heads(units: UnitSystem) -> Markup:
    def case(x: float, end: float, name: str, outlet: Markup) -> Markup:
        return join(
            pen.tank(x + 4, 140, 44, 185, 155),
            pen.tank(x + 92, 50, 48, 110, 72),
            outlet,
            pen.pump(x + 50, 125),
            pen.line(x + 48, 155, x + 166, 155, style="guide"),
            pen.line(x + 120, end, x + 166, end, style="guide"),
            pen.height_mark(x + 158, end, 155),
            pen.label(x + 152, 132, "Static\nhead", "marked.end"),
            pen.label(x + 88, 204, name),
        )

    def run(x: float, end: float) -> Markup:
        return pen.pipe(
            x + 22, 176, x + 22, 125, x + 76, 125, x + 76, 14, x + 116, 14, x + 116, end
        )

    falling = pen.line(298, 41, 298, 72, style="flow.dashed")
    return pen.drawing(
        212,
        "Static head runs from the supply's surface to the upper surface when the outlet is "
        "submerged, and to the end of the pipe when it is in the air.",
        case(0, 72, "Submerged outlet", run(0, 100)),
        case(182, 38, "Outlet in the air", join(run(182, 38), falling)),
    )


def npsh_budget(units: UnitSystem) -> Markup:
    liquid, lift, loss = water(ZERO_CELSIUS + 50), 3.0, 1.0
    vapor = liquid.require("vapor_pressure")
    air = liquid.head(STANDARD_ATMOSPHERE)
    parts = {
        "Lift": lift,
        "Friction": loss,
        "Vapour pressure": liquid.head(vapor),
        "NPSH available": npsh_available(STANDARD_ATMOSPHERE, vapor, liquid.density, -lift, loss),
    }
    shapes, top = [], 12.0
    for name, head in parts.items():
        depth, is_left = 180 * head / air, name == "NPSH available"
        shapes += [
            pen.box(140, top, 46, depth, "liquid.edged" if is_left else "wall"),
            pen.label(194, top + depth / 2 + 5, f"{name} {_head(head, units)}", "start"),
        ]
        top += depth
    warmth = units.say(Measure(ZERO_CELSIUS + 50, q.TEMPERATURE))
    return pen.drawing(
        220,
        "The atmosphere's head is spent on lift, friction and vapour pressure. The rest is NPSH.",
        pen.height_mark(124, 12, 192),
        pen.label(116, 98, f"Atmosphere\n{_head(air, units)}", "marked.end"),
        shapes,
        pen.label(180, 213, f"Water at {warmth}, at sea level", "middle.soft"),
    )


def farm_job(units: UnitSystem) -> Markup:
    return pen.drawing(
        185,
        "A pump beside a pond lifts water up a hill to an open tank.",
        pen.path("M6 150h74l-14 24h-60z", "liquid"),
        pen.line(6, 150, 80, 150, style="flow"),
        pen.line(6, 174, 66, 174, 88, 136, 140, 136, 226, 76, 296, 76),
        pen.tank(244, 36, 46, 76, 48),
        pen.pipe(44, 167, 44, 122, 136, 122, 224, 60, 224, 20, 266, 20, 266, 30),
        pen.pump(104, 122),
        pen.line(84, 150, 316, 150, style="guide"),
        pen.line(272, 30, 316, 30, style="guide"),
        pen.height_mark(306, 30, 150),
        pen.label(312, 96, _head(28, units), "marked"),
        pen.label(90, 102, f"Pump, {_head(2, units)} up"),
        pen.label(212, 48, f"{spoken(Measure(250, q.LENGTH), units, 3)} of pipe", "end"),
        pen.label(92, 170, "Lowest level of the pond", "start.soft"),
    )


FIGURES = (gauge_and_absolute, liquid_columns, static_heads, npsh_budget, farm_job)
