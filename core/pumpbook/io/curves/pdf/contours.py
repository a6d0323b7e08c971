"""Efficiency, read where labelled contours cross a head curve."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pumpbook.io.curves.pdf.geometry import Point, crossings, distance_to_line, height_at
from pumpbook.io.curves.pdf.labels import distance, is_in_order
from pumpbook.io.curves.pdf.lines import Line
from pumpbook.io.curves.pdf.meanings import contour_label
from pumpbook.io.curves.pdf.model import DrawnCurve
from pumpbook.io.curves.pdf.text import Word


def labelled_contours(lines: Sequence[Line], phrases: Sequence[Word]) -> dict[Line, float]:
    """The lines that have one efficiency beside them. Some text must show that it is one."""
    if not any(re.search(r"%|η|\beff", phrase.text, re.IGNORECASE) for phrase in phrases):
        return {}
    found: dict[Line, set[float]] = {}
    for word in [word for phrase in phrases for word in _labels_in(phrase)][:150]:
        label = contour_label(word.text)
        near = sorted(((distance(word, line), line) for line in lines), key=lambda pair: pair[0])
        is_clear = near and near[0][0] < 1.5 and (len(near) < 2 or near[1][0] > near[0][0] + 0.25)
        if label and is_clear and 10 <= label[0] <= 95:
            found.setdefault(near[0][1], set()).add(label[0])
    return {line: min(values) for line, values in found.items() if len(values) == 1}


def _labels_in(phrase: Word) -> Sequence[Word]:
    if contour_label(phrase.text):
        return [phrase]
    return phrase.parts if all(contour_label(part.text) for part in phrase.parts) else ()


def _crossings(contour: Line, head: Sequence[Point]) -> Iterator[float]:
    points = contour.points
    yield from crossings(points, head)
    # Contours often stop at the outermost curves.
    yield from (end[0] for end in (points[0], points[-1]) if distance_to_line(end, head) < 1)


def efficiency_along(head: DrawnCurve, contours: dict[Line, float]) -> DrawnCurve | None:
    found = sorted(
        (x, value) for line, value in contours.items() for x in _crossings(line, head.points)
    )
    found = [b for a, b in pairwise([(-9.0, 0.0), *found]) if b[0] - a[0] > 2.5]
    if len(found) < 3:
        return None
    values = [value for _, value in found]
    peak = values.index(max(values))
    is_humped = is_in_order(values[: peak + 1]) and is_in_order(values[:peak:-1])
    return DrawnCurve(
        tuple((x, height_at(head.points, x)) for x, _ in found),
        head.flow_axis,
        meaning="efficiency",
        label="Efficiency contours",
        doubt="" if is_humped else "The contours that cross the curve do not rise to one peak.",
        heads=(head,),
        note="The efficiency is read where contours cross the curve. Its peak may lie between two.",
        percentages=tuple(values),
    )
