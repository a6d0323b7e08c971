"""Finds a free place for each label of a drawing, beside the thing that it names."""

from collections.abc import Iterator, Sequence
from itertools import chain, count, pairwise
from math import ceil, hypot

from pumpbook.report import symbols
from pumpbook.report.diagrams import ASCENT, LINE_HEIGHT, Box, Label, Shape, text_width

# The side of a square of the grid that records what is drawn where.
_CELL = 3
_BOLD = 1.1
_NEAR = 5
# The squares of other things that the line to a label may cross.
_MOST_CROSSED = 7
# How far from its part a label is tried, by reach. Beyond the first, a line leads to the part.
_DISTANCES = ((_NEAR, _NEAR + _CELL), (16,), (30,), (48,), (70,), (96,), (130,))

Line = tuple[str, str]  # the words, and their style


class LabelPlacer:
    """Keeps labels off the drawing and off each other. There is always room outside it.

    A side is a letter: a for above, b for below, l for left and r for right.
    """

    def __init__(self, width: float) -> None:
        self.width = width
        self.shapes: list[Shape] = []
        self.top, self.bottom = float("inf"), float("-inf")
        # Each row of the grid is a number, with a bit for each square.
        self._drawn: dict[int, int] = {}
        self._written: dict[int, int] = {}

    def cover(self, box: Box) -> None:
        _fill(self._drawn, box)
        self.top, self.bottom = min(self.top, box.top), max(self.bottom, box.bottom)

    def cover_line(self, points: Sequence[tuple[float, float]], half: float = 2.0) -> None:
        for box in _boxes_along(points, half):
            self.cover(box)

    def place(
        self, lines: Sequence[Line], anchors: Sequence[Box], sides: str, reach: int | None = None
    ) -> Box | None:
        """Write beside the first anchor that has room. Only with a `reach` may there be none."""
        width = max(
            text_width(words) * (_BOLD if "strong" in style else 1) for words, style in lines
        )
        height = LINE_HEIGHT * len(lines)
        for distance in chain(*_DISTANCES[:reach]):
            for anchor in anchors:
                for box in self._candidates(anchor, width, height, sides, distance):
                    if _is_free(self._drawn, box) and self._can_lead(anchor, box):
                        return self._write(lines, box, anchor)
        return None if reach else self._write_outside(lines, anchors[0], width, height)

    def _write_outside(
        self, lines: Sequence[Line], anchor: Box, width: float, height: float
    ) -> Box:
        """In the nearest free place straight above or below."""
        left = self._inside((anchor.left + anchor.right - width) / 2, width)
        for distance in count(_NEAR, 2 * _CELL):
            for top in (anchor.bottom + distance, anchor.top - distance - height):
                box = Box(left, top, left + width, top + height)
                if _is_free(self._drawn, box):
                    return self._write(lines, box, anchor)
        raise AssertionError("The drawing has no edge.")

    def _inside(self, left: float, width: float) -> float:
        return max(min(left, self.width - width - 1), 1)

    def _candidates(
        self, anchor: Box, width: float, height: float, sides: str, distance: float
    ) -> Iterator[Box]:
        middle, centre = (anchor.left + anchor.right) / 2, (anchor.top + anchor.bottom) / 2
        for side in sides:
            if side in "ab":
                top = anchor.top - distance - height if side == "a" else anchor.bottom + distance
                for left in (middle - width / 2, anchor.left, anchor.right - width):
                    left = self._inside(left, width)
                    yield Box(left, top, left + width, top + height)
                continue
            left = anchor.left - distance - width if side == "l" else anchor.right + distance
            if left == self._inside(left, width):
                for top in (centre - height / 2, centre - height - 4, centre + 4, anchor.top):
                    yield Box(left, top, left + width, top + height)

    def _can_lead(self, anchor: Box, box: Box) -> bool:
        """Whether the line from a label to its part would cross no label, and few pipes."""
        if not (leader := _leader(anchor, box)):
            return True
        (x, y), (to_x, to_y) = leader
        steps = ceil(hypot(to_x - x, to_y - y) / _CELL)
        squares = [
            (
                int((y + n * (to_y - y) / steps) // _CELL),
                1 << max(int((x + n * (to_x - x) / steps) // _CELL), 0),
            )
            for n in range(steps)
        ]
        if any(self._written.get(row, 0) & bit for row, bit in squares):
            return False
        return sum(bool(self._drawn.get(row, 0) & bit) for row, bit in squares) <= _MOST_CROSSED

    def _write(self, lines: Sequence[Line], box: Box, anchor: Box) -> Box:
        # The words lean towards their part, as they are narrower than their estimate.
        middle = (anchor.left + anchor.right) / 2
        x, align = (box.left + box.right) / 2, "middle"
        if middle > box.right - (box.right - box.left) / 3:
            x, align = box.right, "end"
        elif middle < box.left + (box.right - box.left) / 3:
            x, align = box.left, "start"
        for row, (words, style) in enumerate(lines):
            y = box.top + ASCENT + row * LINE_HEIGHT
            self.shapes.append(Label(x, y, words, f"{align}.{style}".rstrip(".")))
        if (leader := _leader(anchor, box)) and self._can_lead(anchor, box):
            self.shapes.append(symbols.line(*leader[0], *leader[1], style="hatch"))
            self.cover_line(leader, 0)
        self.cover(Box(box.left - 3, box.top - 1, box.right + 3, box.bottom + 1))
        _fill(self._written, box)
        return box


def _leader(anchor: Box, box: Box) -> tuple[tuple[float, float], ...]:
    """The shortest line from a part to its label. There is none if they are close."""

    def nearest(within: Box, x: float, y: float) -> tuple[float, float]:
        return min(max(x, within.left), within.right), min(max(y, within.top), within.bottom)

    end = nearest(box, (anchor.left + anchor.right) / 2, (anchor.top + anchor.bottom) / 2)
    start = nearest(anchor, *end)
    return (start, end) if hypot(end[0] - start[0], end[1] - start[1]) > 13 else ()


def _boxes_along(points: Sequence[tuple[float, float]], half: float) -> Iterator[Box]:
    for (x, y), (to_x, to_y) in pairwise(points):
        pieces = max(ceil(min(abs(to_x - x), abs(to_y - y)) / (2 * _CELL)), 1)
        dx, dy = (to_x - x) / pieces, (to_y - y) / pieces
        for step in range(pieces):
            left, top = x + step * dx + min(dx, 0), y + step * dy + min(dy, 0)
            yield Box(left - half, top - half, left + abs(dx) + half, top + abs(dy) + half)


def _squares(box: Box) -> tuple[range, int]:
    first, last = max(int(box.left // _CELL), 0), max(int(box.right // _CELL), 0)
    rows = range(int(box.top // _CELL), int(box.bottom // _CELL) + 1)
    return rows, (2 << last) - (1 << first)


def _fill(grid: dict[int, int], box: Box) -> None:
    rows, bits = _squares(box)
    for row in rows:
        grid[row] = grid.get(row, 0) | bits


def _is_free(grid: dict[int, int], box: Box) -> bool:
    rows, bits = _squares(box)
    for row in rows:  # noqa: SIM110 - it runs thousands of times, and any() is slower
        if grid.get(row, 0) & bits:
            return False
    return True
