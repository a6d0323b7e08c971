"""The diagram of a tank of any shape, filled to its level."""

from collections.abc import Sequence
from itertools import pairwise
from math import cos, pi, sin

from pumpbook.calculators.declaration import Results
from pumpbook.calculators.sketching import (
    Point,
    clamp,
    either,
    flat,
    given,
    guide,
    height,
    showing,
    sketch,
    width,
    worded,
)
from pumpbook.forms import Values
from pumpbook.numerics import spaced
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram, Shape, group
from pumpbook.tanks.shapes import standard_head
from pumpbook.units import quantities as q

_FLOOR, _TALLEST = 166.0, 140.0
# A tank that is thinner than this is drawn out of proportion, so that its level can be seen.
_THINNEST = 30.0


def box_tank(
    x: float, top: float, across: float, bottom: float, surface: float, back: float
) -> Shape:
    """An open box, seen from above and to the right. Its far wall is `back` up and across."""
    right, far = x + across, x + across + back
    wet = x, surface, x + back, surface - back, far, surface - back, far, bottom - back
    return group(
        s.polygon(*wet, right, bottom, x, bottom, style="liquid") if surface < bottom else None,
        s.line(x, surface, right, surface, far, surface - back, style="flow"),
        s.polygon(x, top, x, bottom, right, bottom, right, top, style="ink"),
        s.line(x, top, x + back, top - back, far, top - back, far, bottom - back, right, bottom),
        s.line(right, top, far, top - back),
    )


def _filled(outline: Sequence[Point], surface: float) -> Shape:
    """A convex outline, with liquid in the part of it that is under `surface`."""
    wet, shore = list[Point](), list[Point]()
    for (x, y), (to_x, to_y) in pairwise([*outline, outline[0]]):
        if y >= surface:
            wet.append((x, y))
        if (y >= surface) != (to_y >= surface):
            shore.append((x + (to_x - x) * (surface - y) / (to_y - y), surface))
            wet.append(shore[-1])
    return group(
        s.polygon(*flat(wet), style="liquid") if wet else None,
        s.line(*flat(shore), style="flow") if shore else None,
        s.polygon(*flat(outline), style="ink"),
    )


def _ring(x: float, radius: float, y: float) -> list[Point]:
    return [(x + radius * sin(a), y + radius * cos(a)) for a in spaced(0, 2 * pi, 49)]


def _head(values: Values, name: str) -> tuple[float, list[Point]]:
    """A head's depth, and its outline as shares of the radius and of that depth."""
    depth = standard_head(values[name], values["diameter"], values["cone_depth"]).depth
    if values[name] == "conical":
        return depth, [(-1, 0), (0, 1), (1, 0)]
    return depth, [(-cos(angle), sin(angle)) for angle in spaced(0, pi, 21)]


def _level(
    values: Values, results: Results, x: float, to_x: float, floor: float, surface: float
) -> Shape:
    """The level's dimension, left of a tank that starts at `x`."""
    text = either("Level\n{}", values, "level", results["level"])
    return group(
        guide(x - 12, to_x, floor),
        guide(x - 12, to_x, surface),
        height("level volume", x - 12, floor, surface, text, is_left=True),
    )


def _surface(results: Results, floor: float, tall: float) -> float:
    return float(floor - tall * (results["level"] / results["full_level"]))


def _horizontal(values: Values, results: Results) -> Shape:
    """From the side, and from the end."""
    diameter, length = values["diameter"], values["length"]
    depth, end = _head(values, "ends")
    whole = length + 2 * depth
    tall = clamp(244 * diameter / (whole + diameter), _THINNEST, _TALLEST)
    scale = clamp(tall * whole / diameter, _THINNEST, 244 - tall) / whole
    left, radius, axis = 86 + scale * depth, tall / 2, 96
    right, floor = left + scale * length, axis + radius
    outline = [(left - scale * depth * out, axis + radius * across) for across, out in end]
    outline += [(right + scale * depth * out, axis - radius * across) for across, out in end]
    centre, surface = 106 + scale * whole + radius, _surface(results, floor, tall)
    seams = (s.line(x, floor - tall, x, floor, style="guide") for x in (left, right))
    return group(
        _filled(outline, surface),
        showing("ends", *seams),
        _filled(_ring(centre, radius, axis), surface),
        _level(values, results, 86, left, floor, surface),
        width("length", left, right, floor + 12, given("Length\n{}", values, "length")),
        width(
            "diameter",
            centre - radius,
            centre + radius,
            floor + 12,
            given("Diameter\n{}", values, "diameter"),
        ),
        width(
            "cone_depth",
            86,
            left,
            floor - tall - 10,
            either("Cone {}", values, "cone_depth", depth),
            is_over=True,
        )
        if values["ends"] == "conical"
        else None,
    )


def _vertical(values: Values, results: Results) -> Shape:
    diameter, whole = values["diameter"], results["full_level"]
    (under, bottom), (over, top) = _head(values, "bottom"), _head(values, "top")
    tall = clamp(150 * whole / diameter, _THINNEST, _TALLEST + 14)
    radius = clamp(tall * diameter / whole, _THINNEST, 150) / 2
    scale, floor = tall / whole, 90 + tall / 2
    low, high = floor - scale * under, floor - tall + scale * over
    outline = [(170 + radius * across, low + scale * under * out) for across, out in bottom]
    outline += [(170 - radius * across, high - scale * over * out) for across, out in top]
    left, right, surface = 170 - radius, 170 + radius, _surface(results, floor, tall)
    cones = (
        group(
            guide(170, right + 12, tip),
            height(
                "cone_depth", right + 12, seam, tip, either("Cone {}", values, "cone_depth", depth)
            ),
        )
        for name, seam, tip, depth in (
            ("bottom", low, floor, under),
            ("top", high, floor - tall, over),
        )
        if values[name] == "conical"
    )
    return group(
        _filled(outline, surface),
        showing("bottom", guide(left, right + 12, low)),
        showing("top", guide(left, right + 12, high)),
        _level(values, results, left, 170, floor, surface),
        height("height", right + 12, low, high, given("Height\n{}", values, "height")),
        *cones,
        width("diameter", left, right, floor + 12, given("Diameter {}", values, "diameter")),
    )


def _sphere(values: Values, results: Results) -> Shape:
    radius, surface = _TALLEST / 2, _surface(results, _FLOOR, _TALLEST)
    left, text = 180 - radius, given("Diameter {}", values, "diameter")
    return group(
        _filled(_ring(180, radius, _FLOOR - radius), surface),
        _level(values, results, left, 180, _FLOOR, surface),
        width("diameter", left, 180 + radius, _FLOOR + 12, text),
    )


def _rectangular(values: Values, results: Results) -> Shape:
    length, deep, breadth = values["length"], values["height"], values["width"]
    # Depth into the page is drawn at about half size.
    scale = min(176 / (length + 0.35 * breadth), 150 / (deep + 0.35 * breadth))
    back = clamp(0.35 * breadth * scale, 12, 110)
    across = clamp(length * scale, _THINNEST, 176 - back)
    tall = clamp(deep * scale, _THINNEST, 150 - back)
    left = 180 - (across + back) / 2
    right, surface = left + across, _surface(results, _FLOOR, tall)
    return group(
        box_tank(left, _FLOOR - tall, across, _FLOOR, surface, back),
        _level(values, results, left, left, _FLOOR, surface),
        width("length", left, right, _FLOOR + 12, given("Length {}", values, "length")),
        height(
            "height",
            right + back + 12,
            _FLOOR - back,
            _FLOOR - back - tall,
            given("Height\n{}", values, "height"),
        ),
        showing(
            "width",
            s.dimension(right + 9, _FLOOR + 5, right + back + 9, _FLOOR - back + 5),
            s.label(
                right + back / 2 + 24,
                _FLOOR - back / 2 + 20,
                given("Width {}", values, "width"),
                "marked",
            ),
        ),
    )


_SHAPES = {
    "horizontal": ("A cylinder on its side", _horizontal),
    "vertical": ("An upright cylinder", _vertical),
    "sphere": ("A sphere", _sphere),
    "rectangular": ("A rectangular tank", _rectangular),
}


def tank_diagram(values: Values, results: Results) -> Diagram:
    name, draw = _SHAPES[values["shape"]]
    text = f"{name}, which is {{}} full. The level is from its lowest point."
    return sketch(worded(text, results["fraction_full"], q.PERCENTAGE, 3), draw(values, results))
