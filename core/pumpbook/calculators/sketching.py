"""What the calculators' diagrams share: a vertical scale, labelled dimensions and common parts.

`fields` holds the names of the inputs that a shape stands for, with spaces between them.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise

from pumpbook.errors import Message, Text
from pumpbook.forms import Entry, Form, Values
from pumpbook.forms.editing import rough_number
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import LINE_HEIGHT, Diagram, Group, Shape, group
from pumpbook.report.outputs import Output
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook.units.system import InUnits, join_unit

Point = tuple[float, float]

# On a phone this leaves room for a field between the diagram and the keyboard. It does not change
# with the values, or the form would move as it is typed in.
HEIGHT = 210


def sketch(description: Text, *shapes: Shape | None, height: float = HEIGHT) -> Diagram:
    return Diagram(description, height, group(*shapes).shapes)


def showing(fields: str, *shapes: Shape | None) -> Group:
    """Shapes that are highlighted while one of the `fields` has the focus."""
    return group(*shapes, fields=fields.split())


# Scales


def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def to_page(
    levels: Sequence[float], top: float, bottom: float, *, span: float = 0, gap: float = 12
) -> list[float]:
    """The y of each level, between `top` and `bottom`.

    Levels that differ are at least `gap` apart, so that their order always shows, and the rest of
    the room is shared in proportion. Levels that cover less than `span` take less room.

    >>> to_page([0, 10, 9], 0, 120, gap=10)
    [120.0, 0.0, 20.0]
    """
    order = sorted(set(levels), reverse=True)
    steps = [higher / 2 - lower / 2 for higher, lower in pairwise(order)]  # whole, may overflow
    spare, whole = bottom - top - gap * len(steps), max(sum(steps), span / 2) or 1
    drops = [gap + spare * (step / whole) for step in steps]
    first = (top + bottom - sum(drops)) / 2
    places = dict(zip(order, accumulate(drops, initial=first), strict=True))
    return [places[level] for level in levels]


def flat(points: Iterable[Point]) -> list[float]:
    """Points as x, y, x, y and so on."""
    return [number for point in points for number in point]


# Words


# With more characters than this, a number would not fit its label.
_LONGEST_NUMBER = 9


@dataclass(frozen=True)
class Figure(InUnits):
    """A number in a label. `field` names the input that it repeats, and is empty for a result."""

    field: str = ""


def _with_unit(text: str, number: float, unit: str) -> str:
    if len(text.lstrip("-")) > _LONGEST_NUMBER:
        text = plain_number(number, 6)
    if len(text.lstrip("-")) > _LONGEST_NUMBER:
        text = f"{number:.1e}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    return join_unit(text.replace("-", "−"), unit)


def _as_result(value: float, output: Output, units: UnitSystem) -> str:
    assert output.quantity
    text, unit = output.show(float(value), units, brief=True)
    return _with_unit(text, units.number(value, output.quantity), unit)


def _as_input(entry: Entry, is_signed: bool, units: UnitSystem) -> str:
    """An input has the figures that its box shows."""
    assert entry.parsed
    reading = entry.parsed.readings[0]
    number, unit = units.number(reading.value, reading.quantity), units.label(reading.quantity)
    if reading.label == unit:
        number = reading.number
    number = number if is_signed else abs(number)
    if reading.label == unit:
        text = plain_number(number, 12)
    elif entry.typed == entry.field.example:
        text = rough_number(number, reading.quantity)
    else:
        text = plain_number(number, 5 if entry.typed else 4)
    return _with_unit(text, number, unit)


def _filled(template: str, figure: Figure) -> Text:
    return Message(template.replace("{}", "{value}"), value=figure)


def worded(
    template: str,
    value: float | None,
    quantity: Quantity = q.LENGTH,
    figures: int = 4,
    *,
    is_exact: bool = False,
) -> Text:
    """The template, with a result in place of its {}. Round it as its `Output` is declared."""
    if value is None:
        return template.replace("{}", "?")
    output = Output("", "", quantity, figures=figures, is_exact=is_exact)
    return _filled(template, Figure(partial(_as_result, value, output)))


def given(template: str, values: Values, name: str, *, is_signed: bool = True) -> Text:
    """The template, with an input in place of its {}."""
    assert isinstance(values, Form)
    return _filled(template, Figure(partial(_as_input, values.entry(name), is_signed), name))


def either(
    template: str,
    values: Values,
    name: str,
    result: float | None,
    quantity: Quantity = q.LENGTH,
    figures: int = 4,
) -> Text:
    """For a value that the reader may give, and that is otherwise a result."""
    if values[name] is None:
        return worded(template, result, quantity, figures)
    return given(template, values, name)


def relative(what: str, values: Values, name: str, datum: str) -> Text:
    """A signed height in words, on two lines, such as "Surface 3 m" and "below pump"."""
    if values[name] == 0:
        return f"{what} at\n{datum} level"
    return given(f"{what} {{}}\n{side_of(values[name])} {datum}", values, name, is_signed=False)


def side_of(height: float) -> str:
    return "above" if height > 0 else "below" if height < 0 else "level with"


def note(fields: str, x: float, y: float, text: Text, align: str = "middle") -> Group:
    """A value that is no distance, such as a flow or a pressure."""
    return showing(fields, s.label(x, y, text, align))


def failure(at: Point, text: str, words_at: Point, align: str = "middle") -> Group:
    """A red cross where something fails, and a few words that say what."""
    x, y = at
    cross = (s.line(x - 3, y - side, x + 3, y + side, style="on-badge") for side in (-3, 3))
    words = s.label(*words_at, text, f"{align}.failed.strong")
    return group(s.circle(x, y, 7.5, "failed"), *cross, words)


# Dimensions


def guide(x: float, to_x: float, y: float) -> Shape:
    """A level line that carries a height across to its dimension."""
    return s.line(x, y, to_x, y, style="guide")


def height(
    fields: str, x: float, y: float, to_y: float, text: Text, *, is_left: bool = False
) -> Group:
    """An upright dimension, with its label to the right unless it `is_left`."""
    baseline = (y + to_y) / 2 + 4 - LINE_HEIGHT * str(text).count("\n") / 2
    words = s.label(x - 7 if is_left else x + 7, baseline, text, "marked" + ".end" * is_left)
    ends = (s.line(x - 4, end, x + 4, end, style="mark") for end in (y, to_y))
    return showing(fields, s.dimension(x, y, x, to_y), *ends, words)


def width(
    fields: str, x: float, to_x: float, y: float, text: Text, *, is_over: bool = False
) -> Group:
    """A level dimension, with its label under it unless it `is_over`."""
    baseline = y - 9 - LINE_HEIGHT * str(text).count("\n") if is_over else y + 17
    ends = (s.line(end, y - 4, end, y + 4, style="mark") for end in (x, to_x))
    words = s.label((x + to_x) / 2, baseline, text, "marked.middle")
    return showing(fields, s.dimension(x, y, to_x, y), *ends, words)


# Parts


def supply(
    left: float, right: float, surface: float, pump: Point, *, is_closed: bool = False
) -> tuple[Shape, Shape]:
    """A tank and its suction pipe, which dips in from above if the pump is over the surface."""
    x, y = pump
    if y < surface:
        bottom, route = surface + 34, [right - 14, surface + 24, right - 14, y, x, y]
    elif y < surface + 12:
        bottom, route = y + 34, [right, y + 22, right + 8, y + 22, right + 8, y, x, y]
    else:
        bottom, route = y + 16, [right, y, x, y]
    vessel = s.tank(left, surface - 10, right - left, bottom, surface, is_closed=is_closed)
    return group(vessel, s.level_mark(left + 14, surface)), s.pipe(*route)


def passage(wall: Sequence[Point], axis: float) -> Group:
    """A section along a full pipe. Each point of its `wall` is an x and a radius."""
    upper, lower = ([(x, axis + side * radius) for x, radius in wall] for side in (-1, 1))
    liquid = s.polygon(*flat(upper + lower[::-1]), style="liquid")
    return group(liquid, s.line(*flat(upper)), s.line(*flat(lower)))


def borehole(x: float, across: float, top: float, bottom: float, surface: float) -> Group:
    """A well's casing about `x`, with its water and the ground on each side."""
    left, right = x - across / 2, x + across / 2
    banks = s.ground(left - 22, left, top), s.ground(right, right + 22, top)
    return group(s.tank(left, top, across, bottom, surface), *banks)
