"""A page of a data sheet, which the script draws, with the curves that were found laid over it."""

from textwrap import shorten

from markupsafe import Markup

from pumpbook.io.curves.model import MEANINGS
from pumpbook.io.curves.pdf.choice import ChosenCurve
from pumpbook.io.curves.pdf.geometry import Box, Point, spaced
from pumpbook.io.curves.pdf.model import ChartAxis, DrawnCurve
from pumpbook.units.numbers import plain_number
from pumpbook_site.markup import join, tag
from pumpbook_site.pages.workbench.sheet_choice import SheetChoice

_LONGEST_TITLE = 48
_SYMBOLS = {"head": "H", "efficiency": "η", "power": "P", "npsh_required": "NPSH", "": "?"}


def box_text(box: Box) -> str:
    return ",".join(f"{edge:.1f}" for edge in box)


def axis_title(axis: ChartAxis) -> str:
    """Its range and its own title, by which it can be found on the page."""
    values = [value for _, value in axis.scale.ticks]
    span = f"{plain_number(min(values), 4)} to {plain_number(max(values), 4)}"
    unit = f" {axis.unit.symbol}" if axis.unit else ""
    title = shorten(axis.title, _LONGEST_TITLE, placeholder="…")
    return f"{span}{unit}: {title or 'no title'}"


def curve_title(curve: DrawnCurve, number: int) -> str:
    what = "Efficiency from contours" if curve.percentages else MEANINGS.get(curve.meaning)
    label = curve.label or (curve.heads[0].label if len(curve.heads) == 1 else "")
    return f"{number}. {', '.join(filter(None, (what or 'Unknown curve', label[:30])))}"


def _at(point: Point) -> str:
    return f"{point[0]:.1f} {point[1]:.1f}"


def _line(curve: DrawnCurve, style: str) -> Markup:
    if curve.percentages:
        return tag(f"path.dots{style}", d="".join(f"M{_at(point)}h0" for point in curve.points))
    return tag(f"path{style}", d="M" + "L".join(map(_at, curve.points)))


def badge(chosen: ChosenCurve, style: str | None = None) -> Markup:
    return tag("span.badge", _SYMBOLS[chosen.meaning], style=style, aria_hidden="true")


def _placed_badge(chosen: ChosenCurve, region: Box, share: int) -> Markup:
    """It is HTML, so that it keeps its size as the page is enlarged."""
    curve = chosen.drawn
    x, y = spaced(curve.points, 9)[share] if len(curve.points) > 1 else curve.points[0]
    across, down = (x - region.left) / region.width, (y - region.top) / region.height
    return badge(chosen, f"left:{across:.2%};top:{down:.2%}")


def page_picture(choice: SheetChoice, region: Box, *, is_enlarged: bool) -> Markup:
    curves = choice.page.curves
    found = (_line(c, ".found") for c in curves if not (c.percentages or choice.of(c)))
    chosen = [each.drawn for each in choice.chosen]
    overlay = tag(
        "svg",
        found,
        (_line(curve, ".chosen") for curve in chosen),
        viewBox=f"{_at(region[:2])} {_at((region.width, region.height))}",
        role="img",
        aria_label=f"Page {choice.page.index + 1}, with {len(chosen)} of its curves chosen",
    )
    badges = (_placed_badge(each, region, 2 + n) for n, each in enumerate(choice.chosen))
    paper = tag(
        "div.paper",
        tag("div.drawn", id="sheet-drawn", data_keep=True),
        overlay,
        join(badges),
        style=f"--shape:{region.width / region.height:.4f}",
        data_enlarged=is_enlarged,
    )
    return tag("div.sheet-frame", paper, tabindex=0 if is_enlarged else None)
