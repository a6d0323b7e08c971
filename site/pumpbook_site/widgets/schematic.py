"""A system's drawing as SVG. A page holds a narrow and a wide one, and shows the one that fits."""

from collections.abc import Callable, Sequence
from functools import cache

from markupsafe import Markup

from pumpbook.report.diagrams import Diagram
from pumpbook.report.schematic.draughting import fitting_symbol
from pumpbook.report.schematic.drawing import NARROW, WIDE, Schematic, schematic
from pumpbook.report.schematic.parts import Fitting
from pumpbook.report.symbols import pipe
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import Check
from pumpbook.systems.elements import Symbol
from pumpbook.units import SI, UnitSystem
from pumpbook_site.markup import Child, tag
from pumpbook_site.widgets.diagram import diagram_svg

_NO_SYMBOL = ("pipe", "circuits")
_SYMBOL_NAMES: dict[Symbol, str] = {
    "valve": "valve",
    "check-valve": "check valve",
    "hand-valve": "throttling valve",
    "control-valve": "control valve",
    "air-valve": "air valve",
    "strainer": "strainer",
    "equipment": "equipment",
    "size-change": "size change",
    "draw-off": "draw-off",
    "fitting": "fitting",
}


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


def symbol_key(analysis: Analysis) -> Markup | None:
    """Says what each symbol in this system's lines is."""
    used = {each.drawn_as for each in analysis.system.elements if each.category not in _NO_SYMBOL}
    items = [_key_item(symbol) for symbol in _SYMBOL_NAMES if symbol in used]
    return tag("ul.symbol-key", items, aria_hidden="true") if items else None


@cache
def _key_item(symbol: Symbol) -> Markup:
    shapes = (
        pipe(0, 16, 26, 16, style="pipe.thin"),
        fitting_symbol(Fitting((), symbol, True), 13, 16),
    )
    height = 31 if symbol == "draw-off" else 26
    return tag("li", diagram_svg(Diagram("", height, shapes, 26), SI), _SYMBOL_NAMES[symbol])
