"""Moves a diagram's labels off one another, off its lines and into its frame.

A label's size depends on the reader's units, so this is done as the diagram is shown.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from pumpbook.report.diagrams import Box, Diagram, Group, Label, Shape, label_box, strokes_in
from pumpbook.units import UnitSystem

Segment = tuple[tuple[float, float], tuple[float, float]]

_CIRCLE = re.compile(r"M(\S+) (\S+)a(\S+) (\S+) 0 1 0")
_MARGIN = 2
_STEP = 4
# Further than this from its dimension, a label is less clear than it is with a line through it.
_LONGEST_DODGE = 28


def with_labels_placed(diagram: Diagram, units: UnitSystem) -> Diagram:
    """The diagram with each label at the nearest free height. The first label has first choice."""
    segments, taken = list(_segments(diagram.shapes)), list[Box]()

    def place(shape: Shape) -> Shape:
        if isinstance(shape, Group):
            return Group(tuple(map(place, shape.shapes)), shape.fields)
        if not isinstance(shape, Label):
            return shape
        wanted = label_box(shape, units)
        found = _free_box(_inside(wanted, diagram), diagram, taken, segments)
        taken.append(found)
        x, y = shape.x + found.left - wanted.left, shape.y + found.top - wanted.top
        return Label(x, y, units.say(shape.text), shape.style)

    return replace(diagram, shapes=tuple(map(place, diagram.shapes)))


def _moved(box: Box, across: float, down: float) -> Box:
    return Box(box.left + across, box.top + down, box.right + across, box.bottom + down)


def _inside(box: Box, diagram: Diagram) -> Box:
    bottom = diagram.top + diagram.height
    across = max(_MARGIN - box.left, min(diagram.width - _MARGIN - box.right, 0))
    down = max(diagram.top + _MARGIN - box.top, min(bottom - _MARGIN - box.bottom, 0))
    return _moved(box, across, down)


def _free_box(wanted: Box, diagram: Diagram, taken: list[Box], segments: list[Segment]) -> Box:
    nearest = None
    for distance in range(0, round(diagram.height), _STEP):
        if nearest and distance > _LONGEST_DODGE:
            break
        for down in dict.fromkeys((distance, -distance)):
            box = _moved(wanted, 0, down)
            is_in_frame = diagram.top < box.top and box.bottom < diagram.top + diagram.height
            padded = Box(box.left - _MARGIN, box.top - 0.01, box.right + _MARGIN, box.bottom + 0.01)
            if not is_in_frame or any(map(padded.overlaps, taken)):
                continue
            if not any(_crosses(each, box) for each in segments):
                return box
            nearest = nearest or box
    return nearest or wanted


def _segments(shapes: Iterable[Shape]) -> Iterator[Segment]:
    """The straight lines, with a pipe as its two edges and a circle as a cross."""
    for stroke in strokes_in(shapes):
        if circle := _CIRCLE.match(stroke.outline):
            left, y, radius, half = map(float, circle.groups())
            yield (left, y), (left + 2 * radius, y)
            yield (left + radius, y - half), (left + radius, y + half)
        elif stroke.style != "liquid":
            for (x, y), (to_x, to_y) in pairwise(stroke.corners):
                for edge in (-3, 3) if stroke.style.startswith("pipe") else (0,):
                    yield (x, y + edge), (to_x, to_y + edge)


def _crosses(segment: Segment, box: Box) -> bool:
    (x, y), (to_x, to_y) = segment
    if not box.overlaps(Box(min(x, to_x), min(y, to_y), max(x, to_x), max(y, to_y))):
        return False
    sides = [
        (to_x - x) * (corner_y - y) - (to_y - y) * (corner_x - x)
        for corner_x in (box.left, box.right)
        for corner_y in (box.top, box.bottom)
    ]
    return min(sides) < 0 < max(sides)
