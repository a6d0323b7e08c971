"""A system's drawing as SVG. A page holds a narrow and a wide one, and shows the one that fits."""

from collections.abc import Callable, Sequence

from markupsafe import Markup

from pumpbook.report.schematic.drawing import NARROW, WIDE, Schematic, schematic
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import Check
from pumpbook.units import UnitSystem
from pumpbook_site.markup import Child, tag
from pumpbook_site.widgets.diagram import diagram_svg


def schematic_picture(
    analysis: Analysis,
    checks: Sequence[Check],
    units: UnitSystem,
    overlay: Callable[[Schematic], Child] = lambda _: None,
) -> Markup:
    """`overlay` gives what is put on top of each drawing."""

    def drawn(style: str, width: int) -> Markup:
        found = schematic(analysis, checks, units, width)
        # A drawing that cannot be made to fit keeps its size, and scrolls.
        overflows = found.diagram.width > 1.1 * width
        least = f"min-width:{0.85 * found.diagram.width:.0f}px" if overflows else None
        picture = diagram_svg(found.diagram, units, overlay(found), style=least)
        return tag(f"div.{style}", picture, tabindex=0 if overflows else None)

    return tag("div.schematic", drawn("narrow", NARROW), drawn("wide", WIDE), data_schematic=True)
