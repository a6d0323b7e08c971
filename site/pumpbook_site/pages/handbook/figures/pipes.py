"""Figures of pipes and what flows in them."""

from collections.abc import Callable

from markupsafe import Markup

from pumpbook.numerics import spaced
from pumpbook.piping.catalogue import pipes
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.markup import join
from pumpbook_site.pages.handbook.figures import pen
from pumpbook_site.pages.handbook.inline import spoken


def _full_pipe(x: float, y: float, length: float, bore: float) -> Markup:
    walls = (pen.line(x, edge, x + length, edge) for edge in (y, y + bore))
    return join(pen.box(x, y, length, bore), walls)


def flow_profiles(units: UnitSystem) -> Markup:
    def profile(x: float, name: str, speed: Callable[[float], float]) -> Markup:
        tips = [n for r in spaced(-1, 1, 61) for n in (x + 20 + 60 * speed(abs(r)), 55 + 42 * r)]
        return join(
            _full_pipe(x, 13, 160, 84),
            (
                pen.arrow(x + 20, 55 + 42 * r, x + 18 + 60 * speed(abs(r)), 55 + 42 * r, "flow")
                for r in spaced(-0.75, 0.75, 7)
            ),
            pen.line(*tips, style="mark"),
            pen.label(x + 80, 117, name),
        )

    return pen.drawing(
        126,
        "Laminar flow is fastest in the middle, in a parabola. Turbulent flow is nearly even.",
        profile(10, "Laminar", lambda r: 2 * (1 - r**2)),
        profile(190, "Turbulent", lambda r: 1.22 * max(1 - r, 0) ** (1 / 7)),
    )


def shear_curves(units: UnitSystem) -> Markup:
    def curve(name: str, stress: Callable[[float], float], style: str) -> Markup:
        points = [n for x in spaced(0, 1, 41) for n in (34 + 200 * x, 180 - 160 * stress(x))]
        return join(pen.line(*points, style=style), pen.label(240, points[-1] + 4, name, "start"))

    return pen.drawing(
        208,
        "Stress against shear rate: straight for Newtonian liquids, flattening for shear-thinning "
        "ones, steepening for shear-thickening ones, and starting above zero for Bingham plastics.",
        pen.arrow(34, 180, 34, 22),
        pen.arrow(34, 180, 250, 180),
        pen.label(8, 14, "Shear stress", "start.soft"),
        pen.label(140, 199, "Shear rate", "middle.soft"),
        curve("Bingham plastic", lambda x: 0.5 + 0.45 * x, "ink"),
        curve("Shear-thinning", lambda x: 0.74 * x**0.5, "mark"),
        curve("Newtonian", lambda x: 0.55 * x, "flow"),
        curve("Shear-thickening", lambda x: 0.36 * x**2.5, "mark.dashed"),
    )


def pipe_walls(units: UnitSystem) -> Markup:
    def section(x: float, schedule: str) -> Markup:
        pipe = pipes("steel", schedule)[2]
        assert pipe.outside_diameter
        bore = spoken(Measure(pipe.diameter, q.DIAMETER), units, 3)
        return join(
            pen.circle(x, 74, 46, "wall"),
            pen.circle(x, 74, 46 * pipe.diameter / pipe.outside_diameter, "liquid.edged"),
            pen.label(x, 71, f"Bore\n{bore}"),
            pen.label(x, 139, f"Schedule {schedule}"),
        )

    return pen.drawing(
        148,
        "Three steel pipes of one outside diameter. The bore shrinks as the schedule rises.",
        pen.label(180, 16, "Steel pipe, NPS 2 (DN 50)", "middle.soft"),
        (section(65 + 115 * i, schedule) for i, schedule in enumerate(("40", "80", "160"))),
    )


def slurry_beds(units: UnitSystem) -> Markup:
    def stretch(y: float, speed: float, sinking: float, name: str) -> Markup:
        # Irrational steps scatter the grains evenly, and the same way each time.
        grains = (
            pen.circle(
                54 + 172 * (i * 0.7549 % 1), y + 41 - 38 * (i * 0.5698 % 1) ** sinking, 1.8, "grain"
            )
            for i in range(80)
        )
        return join(
            _full_pipe(50, y, 180, 44),
            pen.box(50, y + 32, 180, 12, "grain") if sinking > 5 else None,
            grains,
            pen.arrow(44 - speed, y + 22, 44, y + 22, "flow"),
            pen.label(238, y + 19, name, "start"),
        )

    return pen.drawing(
        176,
        "Solids are spread evenly in fast flow, crowd the bottom in slower flow, and form a bed "
        "below the deposit velocity.",
        stretch(8, 38, 1, "Fast: well mixed,\nbut more wear"),
        stretch(66, 24, 2.5, "Slower: uneven,\nbut all moving"),
        stretch(124, 11, 9, "Too slow:\na bed forms"),
    )


def hammer_wave(units: UnitSystem) -> Markup:
    return pen.drawing(
        178,
        "Behind a wave that travels back from a shut valve, the liquid is stopped, the pipe is "
        "swollen and the pressure is high.",
        pen.path("M50 112H180l10 -5H326v38H190l-10 -5H50z", "liquid"),
        pen.box(10, 76, 40, 76),
        pen.line(10, 76, 50, 76, style="flow"),
        pen.path("M10 62V152H50V140H180l10 5H326M50 62V112H180l10 -5H326"),
        pen.box(326, 98, 7, 56, "shut"),
        (pen.arrow(x, 126, x + 28, 126, "flow") for x in (60, 100, 140)),
        pen.label(256, 131, "Stopped"),
        pen.line(50, 76, 180, 76, 190, 26, 326, 26, style="mark"),
        pen.line(190, 76, 326, 76, style="guide"),
        pen.height_mark(310, 26, 76),
        pen.label(302, 56, "Surge", "marked.end"),
        pen.label(112, 93, "Working pressure", "middle.soft"),
        pen.arrow(176, 46, 136, 46, "mark"),
        pen.label(130, 50, "Wave", "marked.end"),
        pen.label(350, 171, "Shut valve", "end"),
    )


FIGURES = (flow_profiles, shear_curves, pipe_walls, slurry_beds, hammer_wave)
