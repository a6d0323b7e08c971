"""Drawings as data. One unit is about a pixel on a phone, and y runs down the page.

A style is one or more classes of `drawing.css` in the site, joined by dots.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pumpbook.errors import Text
from pumpbook.units import UnitSystem

WIDTH = 360
FONT_SIZE = 13
LINE_HEIGHT = 15
# How far the letters of a line reach above its baseline.
ASCENT = 11.5


class Stroke(NamedTuple):
    """A line or a filled shape. `outline` is SVG path data."""

    outline: str
    style: str

    @property
    def corners(self) -> list[tuple[float, float]]:
        """The points of a plain line or polygon. Any other path has none."""
        try:
            numbers = [float(each) for each in self.outline[1:].removesuffix("z").split()]
        except ValueError:
            return []
        points = list(zip(numbers[::2], numbers[1::2], strict=True))
        return points + points[:1] if self.outline.endswith("z") else points


class Label(NamedTuple):
    """Words whose first baseline is at `y`. Each line of the text goes under the one before.

    The style may hold "middle" or "end", which says where `x` is. Otherwise it is the start.
    """

    x: float
    y: float
    text: Text
    style: str


class Group(NamedTuple):
    """Shapes that belong together. They are highlighted while one of the `fields` has the focus."""

    shapes: tuple["Shape", ...]
    fields: tuple[str, ...] = ()


Shape = Stroke | Label | Group


@dataclass(frozen=True)
class Diagram:
    """A drawing. Its `description` says in a sentence what it shows."""

    description: Text
    height: float
    shapes: tuple[Shape, ...]
    width: float = WIDTH
    top: float = 0.0


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )


def group(*shapes: Shape | None, fields: Iterable[str] = ()) -> Group:
    """The shapes as one. Any that is None is left out."""
    return Group(tuple(each for each in shapes if each is not None), tuple(fields))


def labels_in(shapes: Iterable[Shape]) -> Iterator[Label]:
    for shape in shapes:
        if isinstance(shape, Label):
            yield shape
        elif isinstance(shape, Group):
            yield from labels_in(shape.shapes)


def strokes_in(shapes: Iterable[Shape]) -> Iterator[Stroke]:
    for shape in shapes:
        if isinstance(shape, Stroke):
            yield shape
        elif isinstance(shape, Group):
            yield from strokes_in(shape.shapes)


def text_width(text: str, font_size: float = FONT_SIZE) -> float:
    """A generous estimate in pixels, since the reader's system font is unknown."""
    return sum(map(_letter_width, text)) * font_size / 12


def _letter_width(letter: str) -> float:
    if letter in " .,:;'|!()ijlftr\u202f":
        return 4.8
    if letter in "mwMW%@—…" or ord(letter) >= 0x2600:
        return 12.5
    if letter in "+−=×<>≈~#&":
        return 10.1
    return 9.2 if letter.isupper() else 7.7


def label_box(label: Label, units: UnitSystem) -> Box:
    """The room that a label may take."""
    lines, styles = units.say(label.text).split("\n"), label.style.split(".")
    width = max(map(text_width, lines))
    left = label.x - (width if "end" in styles else width / 2 if "middle" in styles else 0)
    top = label.y - ASCENT
    return Box(left, top, left + width, top + LINE_HEIGHT * len(lines))
