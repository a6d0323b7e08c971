"""The symbols that every drawing is made of: the system's, the calculators' and the handbook's.

A symbol on a pipe is drawn about its centre, for a level pipe whose flow is to the right.
"""

from math import atan2, cos, sin

from pumpbook.errors import Text
from pumpbook.report.diagrams import Group, Label, Stroke, group

# Plain shapes


def line(*numbers: float, style: str = "ink") -> Stroke:
    """A line through points, given as x, y, x, y and so on."""
    return Stroke("M" + " ".join(f"{round(number, 1):g}" for number in numbers), style)


def polygon(*numbers: float, style: str = "part") -> Stroke:
    return Stroke(line(*numbers).outline + "z", style)


def box(x: float, y: float, width: float, height: float, style: str = "liquid") -> Stroke:
    return Stroke(f"M{x:.1f} {y:.1f}h{width:.1f}v{height:.1f}h{-width:.1f}z", style)


def circle(x: float, y: float, radius: float, style: str = "part") -> Stroke:
    return ellipse(x, y, radius, radius, style)


def ellipse(x: float, y: float, radius: float, half_height: float, style: str = "part") -> Stroke:
    arc = f"a{radius:g} {half_height:g} 0 1 0"
    return Stroke(f"M{x - radius:.1f} {y:.1f}{arc} {2 * radius:g} 0{arc} {-2 * radius:g} 0z", style)


def label(x: float, y: float, text: Text, style: str = "middle") -> Label:
    return Label(x, y, text, style)


def arrow(x: float, y: float, to_x: float, to_y: float, style: str = "ink") -> Group:
    angle = atan2(to_y - y, to_x - x)
    left, right = ((to_x - 6 * cos(angle + a), to_y - 6 * sin(angle + a)) for a in (0.5, -0.5))
    return group(line(x, y, to_x, to_y, style=style), line(*left, to_x, to_y, *right, style=style))


def dimension(x: float, y: float, to_x: float, to_y: float) -> Group:
    """A measured distance. One that is too short for its arrowheads is a plain line."""
    if abs(to_x - x) + abs(to_y - y) < 14:
        return group(line(x, y, to_x, to_y, style="mark"))
    return group(arrow(x, y, to_x, to_y, "mark"), arrow(to_x, to_y, x, y, "mark"))


# Liquid and what holds it


def pipe(*numbers: float, style: str = "pipe") -> Stroke:
    return line(*numbers, style=style)


def level_mark(x: float, y: float) -> Stroke:
    """The triangle that stands on a free surface."""
    return polygon(x - 4, y - 7, x + 4, y - 7, x, y, style="solid")


def tank(
    x: float, top: float, width: float, bottom: float, surface: float, *, is_closed: bool = False
) -> Group:
    """An open tank, or a closed vessel with a domed top that rises 8 above `top`."""
    dome = Stroke(f"M{x:.1f} {top:.1f}a{width / 2:g} 8 0 0 1 {width:g} 0", "ink")
    return group(
        box(x, surface, width, bottom - surface),
        line(x, surface, x + width, surface, style="flow"),
        line(x, top, x, bottom, x + width, bottom, x + width, top),
        dome if is_closed else None,
    )


def ground(x: float, to_x: float, y: float) -> Group:
    ticks = "".join(f"M{at} {y:.1f}l-4 5" for at in range(round(x) + 5, round(to_x) + 1, 7))
    return group(line(x, y, to_x, y), Stroke(ticks, "hatch") if ticks else None)


def jet(x: float, y: float) -> Stroke:
    """Liquid that leaves an open pipe to the right, and falls."""
    return Stroke(f"M{x:.1f} {y - 1:.1f}q14 0 18 16M{x:.1f} {y + 1:.1f}q9 0 12 14", "flow.dashed")


def sprinkler(x: float, y: float) -> Group:
    """A sprinkler that stands on a pipe."""
    top = y - 8
    spray = (line(x, top, x + dx, top - dy, style="flow") for dx, dy in ((-7, 5), (0, 8), (7, 5)))
    return group(line(x, y, x, top), *spray)


# Parts of a line


def pump(x: float, y: float, *, is_running: bool = True, radius: float = 12) -> Group:
    back, half = x - 0.4 * radius, 0.55 * radius
    corners = back, y - half, x + 0.65 * radius, y, back, y + half
    return group(
        circle(x, y, radius, "part" if is_running else "part.off"),
        polygon(*corners, style="solid" if is_running else "off"),
    )


def valve(x: float, y: float, size: float = 8, style: str = "part") -> Stroke:
    half = 0.75 * size
    corners = x - size, y - half, x - size, y + half, x + size, y - half, x + size, y + half
    return polygon(*corners, style=style)


def hand_valve(x: float, y: float, size: float = 8, stem: float = 11) -> Group:
    """A valve with a handwheel, for one that is set part open."""
    wheel = line(x - 0.65 * size, y - stem, x + 0.65 * size, y - stem)
    return group(line(x, y, x, y - stem), wheel, valve(x, y, size))


def control_valve(x: float, y: float) -> Group:
    actuator = Stroke(f"M{x - 6:.1f} {y - 10:.1f}a6 5 0 0 1 12 0z", "part")
    return group(line(x, y, x, y - 10), actuator, valve(x, y))


def check_valve(x: float, y: float) -> Group:
    """Its triangle points the way that it lets the liquid go."""
    return group(polygon(x - 7, y - 6, x - 7, y + 6, x + 6, y), line(x + 6, y - 7, x + 6, y + 7))


def strainer(x: float, y: float) -> Group:
    body = polygon(x - 8, y, x, y - 8, x + 8, y, x, y + 8)
    return group(body, line(x, y - 8, x, y + 8, style="ink.dotted"))


def equipment(x: float, y: float) -> Group:
    """A heat exchanger, filter or the like."""
    coil = x - 9, y, x - 5, y, x - 2, y - 5, x + 2, y + 5, x + 5, y, x + 9, y
    return group(box(x - 9, y - 9, 18, 18, "part"), line(*coil))


def size_change(x: float, y: float, *, is_reducer: bool) -> Stroke:
    inlet, outlet = (6, 3) if is_reducer else (3, 6)
    return polygon(x - 6, y - inlet, x + 6, y - outlet, x + 6, y + outlet, x - 6, y + inlet)


def air_valve(x: float, y: float) -> Group:
    return group(line(x, y, x, y - 7), circle(x, y - 11, 4))


def gauge(x: float, y: float, tapping: float) -> Group:
    """A pressure gauge whose dial is at `y`, on a stem from the height `tapping`."""
    return group(line(x, tapping, x, y), circle(x, y, 8), line(x, y, x + 4.5, y - 4.5))
