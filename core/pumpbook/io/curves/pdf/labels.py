"""Which line each label belongs to: by a legend, by a leader, or by standing next to it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import islice, pairwise
from math import dist, inf
from operator import itemgetter
from statistics import fmean

from pumpbook.io.curves.model import PLOTTED
from pumpbook.io.curves.pdf.geometry import Box, distance_to_line, spaced
from pumpbook.io.curves.pdf.lines import Line, PlotLines
from pumpbook.io.curves.pdf.markers import lie_along, marked_like
from pumpbook.io.curves.pdf.text import Word
from pumpbook.io.curves.pdf.titles import read_title

# In ems: the farthest that a label stands from its line, and a difference that decides nothing.
_FARTHEST, _TOO_CLOSE = 2.6, 0.25
_KEY_SPACE = 2.5
_MOST_LABELS = 150


def distance(label: Word, line: Line) -> float:
    """From a label to a line, in ems."""
    box = label.box
    if not line.box.grown(_FARTHEST * label.size).within(box).area:
        return inf
    ends = (label.place(at, label.base - 0.35 * label.size) for at in (label.start, label.end))
    along = min(distance_to_line(point, line.points) for point in spaced([*ends], 5))
    to_end = min(box.distance_to(line.points[0]), box.distance_to(line.points[-1]))
    return min(along, to_end + 0.1 * label.size) / label.size


def _strokes_beside(label: Word, strokes: Sequence[Line]) -> list[list[tuple[float, Line]]]:
    """Those that could be its key, before it and after it, each with the space between them."""
    window = label.box.grown(_KEY_SPACE * label.size)
    sides: list[list[tuple[float, Line]]] = [[], []]
    for key in strokes:
        ends = key.points[0], key.points[-1]
        if window.holds(ends[0]) or window.holds(ends[1]):
            (start, first), (end, last) = sorted(map(label.measure, ends))
            is_level = abs(first - last) < 0.3 and 0 < label.base - first < 0.75 * label.size
            for side, space in zip(sides, (label.start - end, start - label.end), strict=True):
                if is_level and end - start > 0.9 * label.size and space > 0:
                    side.append((space, key))
    return sides


def _keys(labels: Sequence[Word], lines: Sequence[Line], plot: PlotLines) -> dict[Word, Line]:
    """The key of each label of a legend. Keys stand before their labels, or all after them."""
    styles = {(line.pen.colour, bool(line.pen.dash)) for line in lines}
    pens = {line.pen for line in lines}
    used = [key for key in plot.short if (key.pen.colour, bool(key.pen.dash)) in styles]
    sides: list[dict[Line, tuple[float, Word]]] = [{}, {}]
    for label in labels:
        for side, keys in zip(sides, _strokes_beside(label, used), strict=True):
            for space, key in nsmallest(2, keys, key=itemgetter(0)):
                # A lone black stroke is more often a tick or a piece of the grid.
                is_plain = not key.pen.dash and not key.pen.is_coloured
                is_key = not is_plain or (key.pen in pens and _is_in_legend(key, plot))
                if is_key and space < side.get(key, (inf,))[0]:
                    side[key] = space, label
                    break
    return max(({label: key for key, (_, label) in side.items()} for side in sides), key=len)


def _drawn_like(key: Line, lines: Sequence[Line], plot: PlotLines) -> list[Line]:
    if centres := marked_like(key.box.centre, plot.markers):
        lines = [line for line in lines if lie_along(centres, line.points, 2)] or lines
    alike = [line for line in lines if line.pen.colour == key.pen.colour]
    alike = [line for line in alike if bool(line.pen.dash) == bool(key.pen.dash)]
    same_dash = [line for line in alike if line.pen.dash == key.pen.dash]
    return [line for line in alike if line.pen == key.pen] or same_dash or alike


def _is_in_legend(key: Line, plot: PlotLines) -> bool:
    """Whether it has a marker, or a stroke as long, by another pen, stands in line with it."""
    return bool(marked_like(key.box.centre, plot.markers)) or any(
        other.pen != key.pen
        and abs(other.length - key.length) < 0.1
        and min(abs(other.box.left - key.box.left), abs(other.box.top - key.box.top)) < 0.1
        and 5 < dist(other.box.centre, key.box.centre) < 150
        for other in plot.short
    )


def _led(label: Word, lines: Sequence[Line], short: Sequence[Line]) -> Line | None:
    window = label.box.grown(0.8 * label.size)
    touching = (
        each for each in short if window.holds(each.points[0]) or window.holds(each.points[-1])
    )
    for leader in islice(
        (each for each in touching if min(each.box.width, each.box.height) > 1), 8
    ):
        near, far = sorted((leader.points[0], leader.points[-1]), key=label.box.distance_to)
        if label.box.distance_to(near) < 0.8 * label.size < label.box.distance_to(far):
            others = [line for line in lines if abs(line.length - leader.length) > 1]
            line = min(others, key=lambda each: distance_to_line(far, each.points), default=None)
            if line and distance_to_line(far, line.points) < 3 < dist(near, far):
                return line
    return None


def _cost(label: Word, line: Line) -> float:
    """The distance, allowing that a label lies along its own line, or before its start."""
    near, (x, y) = distance(label, line), label.box.centre
    if near < _FARTHEST - 0.6 and line.box.left < x < line.box.right:
        ends = (label.place(at, label.base - 0.35 * label.size) for at in (label.start, label.end))
        far = fmean(distance_to_line(end, line.points) for end in ends) / label.size
        return near + min(max(0.3 * (far - near), 0), 0.6)
    space = (line.box.left - label.box.right) / label.size
    if 1.5 < space < 6:
        return min(near, 1.3 + 0.1 * space + abs(y - line.points[0][1]) / label.size)
    return near


def _costs(label: Word, lines: Sequence[Line], short: Sequence[Line]) -> dict[Line, float]:
    if led := _led(label, lines, short):
        return {led: 0}
    costs = {line: cost for line in lines if (cost := _cost(label, line)) < _FARTHEST}
    is_coloured = max(label.colour) - min(label.colour) > 0.15
    alike = {line: cost for line, cost in costs.items() if line.pen.colour == label.colour}
    return alike if alike and is_coloured else costs


def _margin(costs: dict[Line, float]) -> float:
    best, second = [*sorted(costs.values()), _FARTHEST + 1][:2]
    return second - best


def _matched(costs: dict[Word, dict[Line, float]]) -> Iterator[tuple[Line, Word]]:
    """One label for each line. A label that could as well be another line's is given to neither."""
    costs = {label: dict(own) for label, own in costs.items() if own}
    while costs:
        # The label with the clearest choice goes first, and narrows the choice of the others.
        margin, label = max(
            ((_margin(own), word) for word, own in costs.items()), key=itemgetter(0)
        )
        if margin < _TOO_CLOSE:
            return
        own = costs.pop(label)
        line = min(own, key=lambda each: own[each])
        yield line, label
        rest = (
            (word, {k: v for k, v in each.items() if k is not line}) for word, each in costs.items()
        )
        costs = {word: each for word, each in rest if each}


def labels_of(
    lines: Sequence[Line], plot: PlotLines, phrases: Sequence[Word], box: Box
) -> dict[Line, list[Word]]:
    """Each line's labels. Those of a legend come first, then those of the largest family."""
    found: dict[Line, list[Word]] = defaultdict(list)
    families: dict[str, dict[Word, dict[Line, float]]] = defaultdict(dict)
    near = [p for p in phrases if len(p.text) <= 48 and box.grown(160).holds(p.box.centre)]
    near.sort(key=lambda phrase: box.distance_to(phrase.box.centre))
    keys = _keys(near[:_MOST_LABELS], lines, plot)
    for label in near[:_MOST_LABELS]:
        if label in keys:
            keyed = _drawn_like(keys[label], lines, plot)
            # One colour may serve for all the curves of one impeller, speed or model.
            is_of_pump = (
                keys[label].pen.is_coloured and read_title(label.text).meaning not in PLOTTED
            )
            for line in keyed if len(keyed) == 1 or is_of_pump else ():
                found[line].append(label)
        elif box.grown(2 * label.size).within(label.box).area:
            pattern = re.sub(r"[\d.,/ ]+|\b[IV]+$", "#", label.text)
            families[pattern][label] = _costs(label, lines, plot.short)
    for costs in sorted(families.values(), key=len, reverse=True):
        for line, label in _matched(costs):
            found[line].append(label)
    return found


def is_in_order(numbers: Sequence[float]) -> bool:
    return all(first < second for first, second in pairwise(numbers))
