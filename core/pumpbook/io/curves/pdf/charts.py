"""Groups a page's axes into plots, each with one flow axis and its value axes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import inf

from pumpbook.errors import quoted
from pumpbook.io.curves.model import PLOTTED
from pumpbook.io.curves.pdf.geometry import Box, gap
from pumpbook.io.curves.pdf.model import ChartAxis
from pumpbook.io.curves.pdf.titles import TitledRow
from pumpbook.io.curves.vocabulary import PRESSURES, UNITS, to_si

# The share by which two scales of one quantity may differ. Makers take 1 bar as 10 m.
_SAME_SCALE = 0.035


@dataclass(eq=False)
class Plot:
    """`values` has one axis for each scale, and `repeats` those that give one in another unit.

    `flows` are all the scales along its flow axis. `doubt` is about the axes, and so holds for
    every curve.
    """

    box: Box
    flow: TitledRow
    values: list[TitledRow]
    repeats: list[TitledRow] = field(default_factory=list)
    flows: list[TitledRow] = field(default_factory=list)
    doubt: str = ""

    @property
    def axes(self) -> list[TitledRow]:
        return [self.flow, *self.flows, *self.values, *self.repeats]

    @property
    def region(self) -> Box:
        words = (word for axis in self.axes for word in (*axis.row.words, *axis.phrases))
        return Box.joining([self.box, *(word.box for word in words)])

    def reach(self, own: TitledRow) -> tuple[float, float]:
        """The heights between which a curve can be read on this axis."""
        (top, bottom), (first, last) = own.row.extent, own.row.span
        for other in self.values:
            # Plots may be stacked within one frame.
            if other.row.span[1] < first + 2:
                top = max(top, other.row.span[1])
            if other.row.span[0] > last - 2:
                bottom = min(bottom, other.row.span[0])
        return min(top, first) - 2, max(bottom, last) + 2


def _distance(column: TitledRow, row: TitledRow) -> float:
    """How far a row of numbers is from being the one that this column is plotted against."""
    (left, right), (x, _) = row.row.extent, column.axis.box.centre
    first, last = row.row.span
    beside = gap(column.axis.box.span(False), (left, right))
    is_inside = first + 2 < x < last - 2
    faces_away = not is_inside and column.row.side * ((left + right) / 2 - x) < 0
    is_plain = column.is_named and column.axis.meaning in PLOTTED and not faces_away
    if beside > max((0.5 if is_plain else 0.3) * (right - left), 9 * column.row.size):
        return inf
    if is_inside and not (column.axis.meaning and _is_ruled(column)):
        return inf
    (top, bottom), y = column.row.span, row.axis.box.centre[1]
    if top + 3 < y < bottom - 0.3 * (bottom - top):
        return inf
    return 3 * max(beside, 0) + 60 * faces_away + _height_from(row, column.row.extent)


def _height_from(row: TitledRow, span: tuple[float, float]) -> float:
    """The distance from a plot to a row. Rows are usually below, and have their ticks toward it."""
    y = row.axis.box.centre[1]
    is_above = y < (span[0] + span[1]) / 2
    faces_away = row.row.side == (-1 if is_above else 1)
    return max(span[0] - y, y - span[1], 0) + 12 * is_above + 40 * faces_away


def _are_stacked(first: TitledRow, second: TitledRow) -> bool:
    spans = first.row.span, second.row.span
    return -gap(*spans) > 0.6 * min(high - low for low, high in spans)


def _can_be_axis(each: TitledRow) -> bool:
    return bool(each.axis.title) or _is_ruled(each)


def _is_ruled(each: TitledRow) -> bool:
    return bool(each.row.side) and len(each.row.words) > 2


def find_plots(axes: Sequence[TitledRow]) -> list[Plot]:
    """The plots against flow, from the top of the page down."""
    rows = [
        each
        for each in axes
        if not each.row.is_vertical and (_can_be_axis(each) or len(each.row.words) > 3)
    ]
    groups: list[tuple[TitledRow, list[TitledRow]]] = []
    columns = [each for each in axes if each.row.is_vertical and _can_be_axis(each)]
    # The labels of a family of curves may happen to stand in a column.
    columns = [each for each in columns if each.axis.title or each.axis.scale.is_even]
    for column in sorted(columns, key=lambda each: each.row.extent[0] - each.row.extent[1]):
        row = min(rows, key=lambda row: _distance(column, row), default=None)
        if not row or _distance(column, row) == inf:
            continue
        for other, members in groups:
            if _are_stacked(row, other) and gap(column.row.span, _height(members)) < -4:
                members.append(column)
                break
        else:
            groups.append((row, [column]))
    plots = []
    for nearest, members in groups:
        stacked = [row for row in rows if _are_stacked(row, nearest)]
        heights = [_height(others) for row, others in groups if row in stacked]
        owner = min(heights, key=lambda height: _height_from(nearest, height))
        own = [r for r in stacked if min(heights, key=lambda h: _height_from(r, h)) == owner]
        own = [r for r in own if r is nearest or _height_from(r, owner) < 14 * r.row.size]
        own.sort(key=lambda row: (row is not nearest, _height_from(row, owner)))
        if plot := _plot(own, stacked, members):
            plots.append(plot)
    return sorted(plots, key=lambda plot: (plot.box.top, plot.box.left))


def _height(columns: Sequence[TitledRow]) -> tuple[float, float]:
    return min(c.row.extent[0] for c in columns), max(c.row.extent[1] for c in columns)


def _plot(rows: list[TitledRow], stacked: list[TitledRow], columns: list[TitledRow]) -> Plot | None:
    for row in rows:
        # The upper plots of a stack may repeat the numbers without their title.
        twins = (o.axis for o in stacked if o.axis.title and _read_alike(o.axis, row.axis, 0.01))
        if not row.axis.title and (twin := next(twins, None)):
            row.axis = replace(twin, scale=row.axis.scale, box=row.axis.box)
    flows = [row for row in rows if row.axis.meaning == "flow"]
    flow = next((row for row in flows if row.axis.unit), (flows or rows)[0])
    is_of_pump = any(column.axis.meaning in PLOTTED for column in columns)
    if not flows and (flow.axis.title or not is_of_pump):
        return None
    if any(column.axis.meaning == "flow" for column in columns):
        return None
    (left, right), (top, bottom) = flow.row.extent, _height(columns)
    if flow.axis.scale.ticks[0][1] == 0:
        left = flow.row.span[0]
    plot = Plot(Box(left, top, right, bottom), flow, [], flows=flows)
    others = [row for row in flows if row.axis.unit and row is not flow]
    if not flows:
        plot.doubt = "Its chart has no title that names the flow."
    elif others and not any(_agree(flow.axis, other.axis) for other in others):
        titles = f"{quoted(flow.axis.title)} and {quoted(others[0].axis.title)}"
        plot.doubt = f"The flow scales {titles} do not agree."
    _add_values(plot, columns)
    return plot


def _add_values(plot: Plot, columns: Sequence[TitledRow]) -> None:
    def rank(column: TitledRow) -> tuple[bool, bool, bool, float]:
        axis = column.axis
        beside = gap(axis.box.span(False), plot.box.span(False))
        is_right = axis.box.left > plot.box.centre[0]
        return not axis.unit, axis.unit in PRESSURES, not column.is_named, beside + 100 * is_right

    for column in sorted(columns, key=rank):
        level = [other for other in plot.values if gap(other.row.span, column.row.span) < 0]
        twin = next((other for other in level if _repeats(column, other)), None)
        if not twin:
            plot.values.append(column)
            continue
        if column.is_named and column.axis.meaning and not twin.is_named:
            twin.axis, twin.is_named = replace(twin.axis, meaning=column.axis.meaning), True
        elif column.axis.unit:
            column.axis = replace(column.axis, meaning=twin.axis.meaning)
        twin.row.extent = _height([twin, column])
        plot.repeats.append(column)


def _repeats(column: TitledRow, other: TitledRow) -> bool:
    """Whether a column gives another's quantity, in the same unit or another."""
    own, known = column.axis, other.axis
    if not known.unit:
        return not own.title and _read_alike(own, known, 0.01)
    if not own.unit:
        units = UNITS[known.meaning] if own.meaning in ("", known.meaning) else ()
        is_open = not own.title or bool(own.meaning)
        common = (
            unit for unit in units if unit.symbol in ("m", "ft", "kW", "hp", known.unit.symbol)
        )
        return is_open and any(_agree(replace(own, unit=unit), known, 0.01) for unit in common)
    heights = {own.meaning, known.meaning} == {"head", "npsh_required"}
    is_same = own.meaning == known.meaning or (heights and not (column.is_named and other.is_named))
    return is_same and own.of_motor <= known.of_motor and _agree(own, known)


def _read_alike(first: ChartAxis, second: ChartAxis, tolerance: float, factor: float = 1) -> bool:
    """Whether the first axis's numbers, times the factor, are those of the second."""
    ends = first.scale.ticks[0], first.scale.ticks[-1]
    largest = factor * max(abs(value) for _, value in ends)
    misses = (abs(second.scale.value_at(at) - factor * value) for at, value in ends)
    return max(misses) <= tolerance * largest


def _agree(first: ChartAxis, second: ChartAxis, tolerance: float = _SAME_SCALE) -> bool:
    if not (first.unit and second.unit):
        return False
    return _read_alike(first, second, tolerance, to_si(1, first.unit) / to_si(1, second.unit))
