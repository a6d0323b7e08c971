"""The SVG shapes that the handbook's figures and schematics are made of.

A style is a class of `.drawing` in handbook.css. A drawing is 360 units wide, which is about a
pixel a unit on a phone.
"""

from math import atan2, cos, sin

from markupsafe import Markup

from pumpbook_site.markup import Child, join, tag

WIDTH = 360


def drawing(height: int, description: str, *shapes: Child) -> Markup:
    box = f"0 0 {WIDTH} {height}"
    return tag("svg.drawing", shapes, viewBox=box, role="img", aria_label=description)


def path(outline: str, style: str = "ink") -> Markup:
    return tag(f"path.{style}", d=outline)


def line(*numbers: float, style: str = "ink") -> Markup:
    """A line through points, given as x, y, x, y and so on."""
    return path("M" + " ".join(f"{number:.1f}" for number in numbers), style)


def box(x: float, y: float, width: float, height: float, style: str = "liquid") -> Markup:
    return path(f"M{x:.1f} {y:.1f}h{width:.1f}v{height:.1f}h{-width:.1f}z", style)


def circle(x: float, y: float, radius: float, style: str = "part") -> Markup:
    return tag(f"circle.{style}", cx=f"{x:.1f}", cy=f"{y:.1f}", r=f"{radius:.1f}")


def label(x: float, y: float, text: str, style: str = "middle") -> Markup:
    """A label. Each line of `text` goes under the one before."""
    return join(
        tag(f"text.{style}", words, x=f"{x:.1f}", y=f"{y + 15 * row:.1f}")
        for row, words in enumerate(text.split("\n"))
    )


def arrow(x: float, y: float, to_x: float, to_y: float, style: str = "ink") -> Markup:
    angle = atan2(to_y - y, to_x - x)
    left, right = ((to_x - 6 * cos(angle + a), to_y - 6 * sin(angle + a)) for a in (0.5, -0.5))
    return join(line(x, y, to_x, to_y, style=style), line(*left, to_x, to_y, *right, style=style))


def height_mark(x: float, y: float, to_y: float) -> Markup:
    """A vertical dimension, left out when it is too short for its arrowheads."""
    if abs(to_y - y) < 10:
        return Markup()
    return join(arrow(x, y, x, to_y, "mark"), arrow(x, to_y, x, y, "mark"))


def pipe(*numbers: float, style: str = "pipe") -> Markup:
    return line(*numbers, style=style)


def tank(x: float, top: float, width: float, bottom: float, surface: float) -> Markup:
    return join(
        box(x, surface, width, bottom - surface),
        line(x, surface, x + width, surface, style="flow"),
        line(x, top, x, bottom, x + width, bottom, x + width, top),
    )


def pump(x: float, y: float, *, is_running: bool = True, radius: float = 12) -> Markup:
    """The symbol of a pump that delivers to the right."""
    back, half = x - 0.4 * radius, 0.55 * radius
    return join(
        circle(x, y, radius, "part" if is_running else "part.off"),
        line(back, y - half, x + 0.65 * radius, y, back, y + half, style="solid")
        if is_running
        else None,
    )


def valve(x: float, y: float, opening: float = 1.0) -> Markup:
    """A valve on a level pipe. Its stem rises and its body clears as it opens."""
    body = f"M{x - 12} {y - 9}v18l24 -18v18z"
    top = y - 12 - 16 * opening
    return join(
        path(body, "part"),
        tag("path.shut", d=body, opacity=f"{1 - opening:.2f}"),
        line(x, y, x, top),
        line(x - 8, top, x + 8, top),
    )
