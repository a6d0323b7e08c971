"""Figures of pumps."""

from math import cos, pi, sin

from markupsafe import Markup

from pumpbook.numerics import spaced
from pumpbook.units import UnitSystem
from pumpbook_site.markup import join
from pumpbook_site.pages.handbook.figures import pen


def _polar(x: float, y: float, radius: float, angle: float) -> tuple[float, float]:
    """Angles run clockwise from the top."""
    return x + radius * sin(angle), y - radius * cos(angle)


def _volute(x: float, y: float, size: float) -> Markup:
    """An impeller of radius `size` that turns clockwise, with its vanes swept back."""
    spiral = [n for a in spaced(0.6, 2 * pi, 48) for n in _polar(x, y, size * (1.05 + 0.09 * a), a)]
    mouth = x + 1.8 * size
    outline = (mouth, spiral[1], *spiral, mouth, spiral[-1])
    vanes = (
        pen.line(
            *(n for t in spaced(0, 1, 8) for n in _polar(x, y, size * (0.3 + 0.7 * t), a - 1.1 * t))
        )
        for a in spaced(0, 2 * pi, 7)[:-1]
    )
    return join(
        pen.line(*outline, style="liquid.edged"),
        pen.circle(x, y, size),
        vanes,
        pen.circle(x, y, 0.3 * size, "liquid.edged"),
        pen.arrow(x + 0.8 * size, y - 1.27 * size, x + 1.7 * size, y - 1.27 * size, "flow"),
    )


def centrifugal_pump(units: UnitSystem) -> Markup:
    return pen.drawing(
        180,
        "Liquid enters the eye, passes between curved vanes, and leaves by a spiral casing.",
        _volute(160, 98, 54),
        pen.label(264, 34, "Discharge", "start"),
        pen.line(160, 98, 246, 90, style="guide"),
        pen.label(250, 94, "Eye (suction)", "start"),
        pen.line(190, 130, 246, 140, style="guide"),
        pen.label(250, 145, "Impeller", "start"),
        pen.line(56, 48, 98, 66, style="guide"),
        pen.label(10, 26, "Casing,\nor volute", "start"),
        pen.path("M97 118A66 66 0 0 1 97 82", "mark"),
        pen.arrow(96, 86, 98, 78, "mark"),
    )


def arrangements(units: UnitSystem) -> Markup:
    return pen.drawing(
        130,
        "Two pumps on separate branches of one pipe, and two pumps one after the other.",
        pen.pipe(12, 54, 44, 54, 44, 24, 128, 24, 128, 54, 160, 54),
        pen.pipe(44, 54, 44, 84, 128, 84, 128, 54),
        pen.pipe(200, 54, 348, 54),
        (pen.pump(x, y, radius=15) for x, y in ((86, 24), (86, 84), (246, 54), (302, 54))),
        pen.label(86, 122, "Parallel: flows add"),
        pen.label(274, 122, "Series: heads add"),
    )


def impeller_shapes(units: UnitSystem) -> Markup:
    def impeller(x: float, name: str, hub: str, vane: str, out: tuple[float, ...]) -> Markup:
        return join(
            pen.path(f"M{x} 118{vane}", "liquid.edged"),
            pen.path(f"M{x} 118{hub}", "wall"),
            pen.line(x - 16, 118, x + 90, 118, style="guide"),
            pen.arrow(x - 16, 96, x + 8, 96, "flow"),
            pen.arrow(x + out[0], out[1], x + out[2], out[3], "flow"),
            pen.label(x + 38, 137, name),
        )

    return pen.drawing(
        176,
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
        pen.arrow(20, 150, 340, 150, "mark"),
        pen.label(180, 169, "Higher specific speed: more flow, less head", "middle.soft"),
    )


def _gear(x: float, y: float, turn: float) -> Markup:
    radii = (24, 24, 16, 16)
    points = (_polar(x, y, radii[i % 4], turn + (i - 0.5) * pi / 16) for i in range(33))
    return join(pen.line(*(n for p in points for n in p), style="wall"), pen.circle(x, y, 4))


def pump_families(units: UnitSystem) -> Markup:
    return pen.drawing(
        150,
        "A centrifugal pump spins an impeller. A gear pump carries liquid round between its "
        "teeth. A piston pump draws and pushes through two check valves.",
        _volute(54, 68, 30),
        pen.label(60, 127, "Centrifugal"),
        pen.path(
            "M134 50h25v-2a26 26 0 1 1 46 0v2h25v20h-25v2a26 26 0 1 1 -46 0v-2h-25z", "liquid.edged"
        ),
        _gear(182, 39, 0),
        _gear(182, 81, pi / 8),
        pen.arrow(137, 60, 155, 60, "flow"),
        pen.arrow(209, 60, 227, 60, "flow"),
        pen.label(182, 127, "Rotary\n(gear)"),
        pen.path("M282 44h30v-34h24v100h-24v-34h-30z", "liquid"),
        pen.path("M258 44h54v-34M336 10v100M312 110v-34h-54M312 36h6M330 36h6M312 98h6M330 98h6"),
        pen.box(274, 46, 12, 28, "wall"),
        pen.line(274, 60, 248, 60),
        pen.circle(324, 25, 7, "wall"),
        pen.circle(324, 93, 7, "wall"),
        pen.arrow(292, 60, 316, 60, "flow"),
        pen.arrow(346, 40, 346, 12, "flow"),
        pen.label(300, 127, "Reciprocating\n(piston)"),
    )


FIGURES = (centrifugal_pump, arrangements, impeller_shapes, pump_families)
