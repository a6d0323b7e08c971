"""Shows a pump's fitted curves over the picture that they were read from, for a checker."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from pumpbook.errors import InputError
from pumpbook.io.curves.source_picture import image_size
from pumpbook.io.curves.ticks import TickScale
from pumpbook.io.project.assembly import pump_at, pump_name
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.pictures import PICTURE, scales_of
from pumpbook.io.project.schema import node_at
from pumpbook.numerics import spaced
from pumpbook.pumps.curve import CurveFit, PumpCurve
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook_site.markup import Child, button, fold, join, tag

# Few makers print in magenta, so it stands out from their own lines.
_INK = "#d4148c"
_SAMPLES = 60
_MOST_RINGS = 40
_NOUNS = {"head": "head", "efficiency": "efficiency", "power": "power", "npsh_required": "NPSHr"}
_KEY = (
    "The magenta dashes are the fitted {quantities}, and should lie on the maker's lines. Rings "
    "are the points, and dots extend the head curve past them. Curves are as tested, before any "
    "change of speed, trim or liquid."
)


class _Source(NamedTuple):
    """A picture, and a pump's curves: the main one first. There are none while it has a fault."""

    image: str
    scales: tuple[tuple[str, TickScale], ...]
    curves: tuple[PumpCurve, ...]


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
            yield path, name, _Source(picture["image"], scales, tuple(curves))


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


# An edit of anything but the pump's points finds its figure here.
@lru_cache(maxsize=12)
def _figure(source: _Source) -> Markup:
    (width, height), scales = image_size(source.image), dict(source.scales)
    fits = [
        (name, fit)
        for curve in source.curves
        for name in _NOUNS
        if name in scales and (fit := getattr(curve, name))
    ]
    strokes = (
        _strokes(fit, scales["flow"], scales[name], width, is_head=name == "head")
        for name, fit in fits
    )
    caption = "The pump has no curve to draw. Check its inputs."
    if fits:
        *others, last = dict.fromkeys(_NOUNS[name] for name, _ in fits)
        caption = _KEY.format(quantities=" and ".join(filter(None, (", ".join(others), last))))
    drawing = tag(
        "svg",
        tag("rect", width=width, height=height, fill="#fff"),
        tag("image", href=source.image, width=width, height=height),
        # An inner svg cuts the lines off at the picture's edges.
        tag("svg", strokes, width=width, height=height, fill="none", stroke=_INK, stroke_width=2),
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
            tag("div.actions", button("Remove the picture", remove_action, path, ".quiet")),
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
