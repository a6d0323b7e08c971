"""Shows a pump's fitted curves over the picture that they were read from, for a checker."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from pumpbook.errors import InputError
from pumpbook.io.curves.model import PLOTTED
from pumpbook.io.curves.source_picture import image_size
from pumpbook.io.curves.ticks import TickScale
from pumpbook.io.curves.vocabulary import PRESSURES, SPECIFIC_ENERGY, UNITS
from pumpbook.io.project.assembly import pump_at, pump_name
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.pictures import PICTURE, scales_of
from pumpbook.io.project.schema import Document, node_at
from pumpbook.numerics import spaced
from pumpbook.pumps.curve import CurveFit, PumpCurve
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.units.table import Unit
from pumpbook_site.charts.scales import Scale, tick_text
from pumpbook_site.markup import Child, button, fold, join, tag
from pumpbook_site.pages.workbench.curve_controls import unit_named
from pumpbook_site.pages.workbench.traced_curve import NOUNS

# Few makers print in magenta, so it stands out from their own lines.
_INK = "#d4148c"
_SAMPLES = 60
_MOST_RINGS = 40
_LEAST_SPAN = 1e-9
_KEY = (
    "The magenta dashes are the fitted {quantities}, and should lie on the maker's lines. Rings "
    "are the points, and dots extend the head curve past them. The magenta numbers show how the "
    "axes were read, in {flow} and {head}, and should agree with the maker's. Curves are as "
    "tested, before any change of speed, trim or liquid."
)


class _Source(NamedTuple):
    """A picture, and a pump's curves: the main one first. There are none while it has a fault."""

    image: str
    scales: tuple[tuple[str, TickScale], ...]
    curves: tuple[PumpCurve, ...]
    flow_unit: Unit
    head_unit: Unit


def drawn_units(pump: Document) -> dict[str, Unit]:
    """The units of a pump's points, which are those of the picture that they were read from."""
    found = {}
    for name in ("flow", *PLOTTED):
        symbols = (point.get(name, "").partition(" ")[2] for point in pump.get("points", ()))
        # A project holds heads, so a pressure would need the density.
        stated = (unit_named(name, symbol) for symbol in symbols)
        stated = (unit for unit in stated if unit not in (*PRESSURES, SPECIFIC_ENERGY))
        found[name] = next(filter(None, stated), UNITS[name][0])
    return found


def _sources(forms: ProjectForms) -> Iterator[tuple[str, str, _Source]]:
    """The path, name and source of each pump that has a curve from a picture."""
    paths = forms.items("pumps")
    for number, path in enumerate(paths, 1):
        form, picture = forms[path], node_at(forms.document, path).get(PICTURE)
        if picture and form.entry("kind").value != "displacement":
            name, curves = form.entry("name").value or pump_name(number, len(paths)), []
            with suppress(InputError):
                if isinstance(pump := pump_at(forms, path, name), RotodynamicPump):
                    curves = [pump.curve, *(member.curve for member in pump.family)]
            scales = tuple(scales_of(picture).items())
            units = drawn_units(node_at(forms.document, path))
            yield (
                path,
                name,
                _Source(picture["image"], scales, tuple(curves), units["flow"], units["head"]),
            )


def _pixels(points: Iterable[tuple[float, float]], across: TickScale, up: TickScale) -> list[str]:
    return [
        f"{across.distance_of(flow):.1f},{up.distance_of(value):.1f}"
        for flow, value in points
        if (flow > 0 or not across.is_logarithmic) and (value > 0 or not up.is_logarithmic)
    ]


def _strokes(
    fit: CurveFit, across: TickScale, up: TickScale, width: int, *, is_head: bool
) -> Child:
    def line(start: float, end: float, dashes: str, role: str) -> Markup | None:
        places = _pixels(((x, fit.at(x)) for x in spaced(start, end, _SAMPLES)), across, up)
        own = {"stroke_dasharray": dashes, "vector_effect": "non-scaling-stroke", "data_role": role}
        return tag("polyline", points=" ".join(places), **own) if end > start else None

    def ring(place: str) -> Markup:
        x, y = place.split(",")
        size = {"r": round(width / 150, 1), "stroke_width": 1.25}
        return tag("circle", cx=x, cy=y, vector_effect="non-scaling-stroke", **size)

    first, last = fit.span
    ends = ((0.0, first), (last, fit.last_flow)) if is_head else ()
    return (
        line(first, last, "6 5", "fit"),
        (line(start, end, "1.5 4", "extension") for start, end in ends),
        map(ring, _pixels(fit.points[:: len(fit.points) // _MOST_RINGS + 1], across, up)),
    )


def _round_ticks(scale: TickScale, unit: Unit) -> list[tuple[float, str]]:
    """The pixels and texts of round values between the axis's outer marks, but for the lowest."""
    low, *_, high = sorted(unit.from_si(value) for _, value in scale.ticks)
    if high - low < _LEAST_SPAN:
        return []
    values = Scale(low, high + (high - low) / 1000, scale.is_logarithmic).ticks(5)
    inner = (value for value in values if value > low * 1.001)
    return [(scale.distance_of(unit.to_si(value)), tick_text(value)) for value in inner]


def _axes_as_read(source: _Source, width: int) -> Iterator[Markup]:
    """A fit lies on the maker's line even if an axis was misread. These numbers then do not."""
    scales, size = dict(source.scales), width / 70
    # The heads stand on the right, since makers label their curves on the left.
    right, bottom = scales["flow"].ticks[-1][0], scales["head"].ticks[-1][0]
    halo = {"stroke": "#fff", "stroke_width": round(size / 3, 1), "paint_order": "stroke"}
    line = {"stroke": _INK, "stroke_width": 1.5, "vector_effect": "non-scaling-stroke"}
    for x, text in _round_ticks(scales["flow"], source.flow_unit):
        yield tag("path", d=f"M{x:.1f} {bottom:.1f}v{-size:.1f}", **line)
        place = {"x": round(x, 1), "y": round(bottom - 1.4 * size, 1), "text_anchor": "middle"}
        yield tag("text", text, data_role="flow", **place, **halo)
    for y, text in _round_ticks(scales["head"], source.head_unit):
        yield tag("path", d=f"M{right:.1f} {y:.1f}h{-size:.1f}", **line)
        place = {"x": round(right - 1.4 * size, 1), "y": round(y, 1), "text_anchor": "end"}
        yield tag("text", text, dy="0.35em", **place, **halo)


# An edit of anything but the pump's points finds its figure here.
@lru_cache(maxsize=12)
def _figure(source: _Source) -> Markup:
    (width, height), scales = image_size(source.image), dict(source.scales)
    fits = [
        (name, fit)
        for curve in source.curves
        for name in PLOTTED
        if name in scales and (fit := getattr(curve, name))
    ]
    strokes = (
        _strokes(fit, scales["flow"], scales[name], width, is_head=name == "head")
        for name, fit in fits
    )
    caption = "The pump has no curve to draw. Check its inputs."
    if fits:
        *others, last = dict.fromkeys(NOUNS[name] for name, _ in fits)
        quantities = " and ".join(filter(None, (", ".join(others), last)))
        caption = _KEY.format(
            quantities=quantities, flow=source.flow_unit.symbol, head=source.head_unit.symbol
        )
    drawing = tag(
        "svg",
        tag("rect", width=width, height=height, fill="#fff"),
        tag("image", href=source.image, width=width, height=height),
        # An inner svg cuts the lines off at the picture's edges.
        tag("svg", strokes, width=width, height=height, fill="none", stroke=_INK, stroke_width=2),
        tag("g", _axes_as_read(source, width), fill=_INK, font_size=round(width / 44)),
        viewBox=f"0 0 {width} {height}",
        width=width,
        height=height,
        role="img",
        aria_label="The maker's chart, with the fitted curve over it",
    )
    return tag("figure.source-picture", drawing, tag("figcaption.note", caption))


def picture_folds(forms: ProjectForms, remove_action: str) -> Markup:
    """For the workbench: a fold for each picture, with a button that sends its pump's path."""
    return join(
        fold(
            f"picture-{path}",
            f"{name}: the fit on its source picture",
            _figure(source),
            tag(
                "div.actions",
                button(
                    "Trace another impeller or speed", "tool", f"digitiser:{path}.family", ".quiet"
                ),
                button("Remove the picture", remove_action, path, ".quiet"),
            ),
            style=".block",
            unfold=index == 0,
        )
        for index, (path, name, source) in enumerate(_sources(forms))
    )


def picture_sections(forms: ProjectForms) -> Markup:
    """For the report. Pumps that are alike share one figure."""
    names: dict[_Source, list[str]] = {}
    for _, name, source in _sources(forms):
        names.setdefault(source, []).append(name)
    return join(
        tag(
            "section.block",
            tag("h3", f"{'; '.join(pumps)}: the fit on its source picture"),
            _figure(source),
        )
        for source, pumps in names.items()
    )
