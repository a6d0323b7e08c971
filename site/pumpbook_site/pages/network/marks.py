"""The symbols, arrows and labels of the map, which keep their size at any zoom.

Each is given the zoom from which it has room, as a CSS class. So the browser shows more of them
as the map grows, with no word from Python.
"""

from cmath import exp, phase, pi
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from math import ceil, copysign, degrees, inf, log2
from typing import NamedTuple

from markupsafe import Markup

from pumpbook.arrays import np
from pumpbook.network.model import VALVES, Link, Network, Node
from pumpbook.network.solution import NetworkSolution
from pumpbook.report import symbols
from pumpbook.report.diagrams import Diagram, Shape, Stroke, group, text_width
from pumpbook.units import SI, UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.markup import Child, join, tag
from pumpbook_site.pages.network.layout import MapLayout
from pumpbook_site.widgets.diagram import diagram_svg

# The class z<n> shows from when the frame is this many pixels wide, times 2 to the power n/2.
_SMALLEST_FRAME = 32
_LARGEST_FRAME = 131_072
# A network with more nodes has labels only where the reader is looking, and symbols give way.
MOST_LABELLED = 200
_FONT_SIZE, _LINE_HEIGHT = 11.5, 14
_LONGEST_NAME = 14
# How long a pipe must be on the screen to carry an arrow, and a label [px].
_ARROWED, _LABELLED = 44, 90
# How long a junction's shortest link must be for its demand to be shown [px].
_WITH_DEMAND = 60
# A link at more than this angle from a label does not touch it [rad].
_CLEAR = 1.1
# Above, below, right, left, and then the corners. On the page, y runs down.
_SIDES = [exp(0.25j * pi * eighth) for eighth in (6, 2, 0, 4, 7, 5, 1, 3)]

_SHAPES: dict[str, Shape] = {
    "reservoir": group(
        symbols.polygon(1, 5, 5, 21, 21, 21, 25, 5, style="clear"),
        symbols.polygon(2.5, 11, 5, 21, 21, 21, 23.5, 11, style="liquid"),
        symbols.line(2.5, 11, 23.5, 11, style="flow"),
        symbols.line(1, 5, 5, 21, 21, 21, 25, 5),
        symbols.level_mark(13, 11),
    ),
    "tank": group(symbols.box(4, 2, 18, 22, "clear"), symbols.tank(4, 2, 18, 24, 9)),
    "pump": symbols.pump(13, 13, radius=11),
    "stopped pump": symbols.pump(13, 13, radius=11, is_running=False),
    "valve": symbols.valve(13, 13, 10),
    "check valve": symbols.check_valve(13, 13),
    "junction": symbols.circle(13, 13, 6, "solid"),
    "pipe": symbols.pipe(3, 20, 23, 6, style="pipe.thin"),
    "select": symbols.polygon(7, 3, 7, 21, 11.5, 17, 14.5, 23, 17.5, 21.5, 14.5, 15.5, 20, 15),
    "delete": Stroke("M5 7h16M10 7V4h6v3M7 7l1 15h10l1-15M11 11v7M15 11v7", "ink"),
}


@cache
def icon(name: str, *, is_centred: bool = False) -> Markup:
    corner = -13 if is_centred else None
    picture = Diagram("", 26, (_SHAPES[name],), 26)
    unnamed = {"role": None, "aria_label": None, "aria_hidden": "true"}
    return diagram_svg(picture, SI, x=corner, y=corner, width=26, height=26, **unnamed)


def symbol_name(item: Node | Link) -> str:
    """The name of its symbol, which is empty for a junction or a plain pipe."""
    if isinstance(item, Node):
        return "" if item.kind == "junction" else item.kind
    if item.kind == "pump":
        return "stopped pump" if item.status == "closed" else "pump"
    return "valve" if item.kind in VALVES else "check valve" if item.status == "check" else ""


def placed_at(spot: complex, *children: Child, style: str = "") -> Markup:
    """Shapes in pixels, about a spot that is given as shares of the frame."""
    return tag(f"svg.at{style}", children, x=f"{spot.real:.4%}", y=f"{spot.imag:.4%}")


class _Mark(NamedTuple):
    """A drawing at a `spot` in the frame. It fills a box in pixels, `offset` from that spot.

    `half` is half the box's width and height. The mark is hidden in a frame of under `least`
    pixels, and unless it `is_fixed`, for as long as it would cover an earlier one.
    """

    spot: complex
    drawing: Markup | None
    half: complex
    offset: complex = 0j
    least: float = 0.0
    is_fixed: bool = False


def _frames_with_room(marks: Sequence[_Mark]) -> list[float]:
    """For each mark, the width of frame from which it covers none before it that is on show."""
    spots, halves, offsets = (
        np.array([(value.real, value.imag) for value in values]).reshape(-1, 2)
        for values in ([m.spot for m in marks], [m.half for m in marks], [m.offset for m in marks])
    )
    least = np.array([mark.least for mark in marks])
    for row, mark in enumerate(marks):
        if mark.is_fixed or row == 0:
            continue
        # Along each axis, two boxes overlap over one range of the frame's width.
        apart = spots[:row] - spots[row]
        # A label waits for the symbol that it names.
        is_named = ~(apart.any(axis=1) | offsets[:row].any(axis=1))
        own = least[:row][is_named].max(initial=mark.least)
        apart[np.abs(apart) < 1e-12] = 1e-12
        shift, reach = offsets[row] - offsets[:row], halves[row] + halves[:row]
        one, other = (shift - reach) / apart, (shift + reach) / apart
        start, end = np.minimum(one, other).max(axis=1), np.maximum(one, other).min(axis=1)
        covers = (start < end) & (start < _LARGEST_FRAME) & (end > least[:row])
        least[row] = end[covers].max(initial=own)
    return list(least.tolist())


def _clearance(side: complex, taken: list[complex]) -> float:
    """The angle from one direction to the nearest of some others."""
    return min([pi, *(abs(phase(each / side)) for each in taken if each)])


def _label(spot: complex, lines: list[str], gap: float, taken: list[complex], style: str) -> _Mark:
    """Lines of text `gap` pixels from a spot, clear of the directions in which links leave it."""
    side = max(_SIDES, key=lambda side: min(_clearance(side, taken), _CLEAR))
    # Text above or below leans away from a link that slopes past it.
    near = (each for each in taken if each and abs(phase(each / side)) < _CLEAR)
    lean = -sum(copysign(12, each.real) for each in near) if abs(side.real) < 0.1 else 0
    return _text(spot, lines, gap, side, style, lean)


def _demand(label: _Mark, text: str, taken: list[complex], *, is_inflow: bool) -> _Mark:
    """An arrow and its flow, on the side of a junction that its links and `label` leave free."""

    def room(side: complex) -> tuple[bool, bool, float]:
        across, down = round(side.real * 1.2), round(side.imag * 1.2)
        apart = complex(across * (20 + half.real), down * (20 + half.imag)) - label.offset
        reach = half + label.half
        is_clear = abs(apart.real) > reach.real or abs(apart.imag) > reach.imag
        # The view's margin is too narrow for text that points out from the side of the frame.
        is_inside = across * (label.spot.real - 0.5) < 0.42
        return is_clear, is_inside, round(_clearance(side, [*taken, label.offset]), 1)

    half = _half_size([text])
    side = max(_SIDES, key=room)
    outline = "M22 0H10m4-3l-4 3 4 3" if is_inflow else "M9 0H21m-4-3l4 3-4 3"
    arrow = tag("path.demand", d=outline, transform=f"rotate({degrees(phase(side)):.0f})")
    mark = _text(label.spot, [text], 25, side, ".reading.demand")
    return mark._replace(drawing=join(arrow, mark.drawing))


def _half_size(lines: list[str]) -> complex:
    width = max(text_width(line, _FONT_SIZE) for line in lines) * 0.9
    return complex(width, _LINE_HEIGHT * len(lines)) / 2


def _text(
    spot: complex, lines: list[str], gap: float, side: complex, style: str, lean: float = 0
) -> _Mark:
    across, down = round(side.real * 1.2), round(side.imag * 1.2)
    half = _half_size(lines)
    corner = complex(across, down) * (0.8 * gap if across and down else gap) + lean
    offset = corner + complex(across * half.real, down * half.imag)
    top = offset.imag - half.imag + 11
    texts = (
        tag(
            f"text{'.reading' if row else style}",
            line,
            x=f"{corner.real:.0f}",
            y=f"{top + row * _LINE_HEIGHT:.0f}",
            text_anchor=("end", "middle", "start")[across + 1],
        )
        for row, line in enumerate(lines)
    )
    return _Mark(spot, join(texts), half, offset)


class Marks:
    """Draws the marks of some of a network's nodes and links."""

    def __init__(
        self,
        network: Network,
        layout: MapLayout,
        solution: NetworkSolution | None,
        units: UnitSystem,
    ) -> None:
        self.network, self.layout, self.solution, self.units = network, layout, solution, units
        self._is_small = len(network.nodes) <= MOST_LABELLED

    def render(self, nodes: Sequence[int], links: Sequence[int]) -> Markup:
        """`nodes` and `links` are rows. Symbols come first, then the nodes' labels."""
        ranked = [*self._node_marks(nodes), *self._link_marks(links)]
        marks = [mark for _, mark in sorted(ranked, key=lambda each: each[0])]
        drawn = []
        for mark, least in zip(marks, _frames_with_room(marks), strict=True):
            if mark.drawing and least <= _LARGEST_FRAME:
                zoom = ceil(2 * log2(least / _SMALLEST_FRAME)) if least > _SMALLEST_FRAME else 0
                drawn.append(placed_at(mark.spot, mark.drawing, style=f".z{zoom}" if zoom else ""))
        return join(drawn)

    def _name(self, item: Node | Link) -> str:
        name = item.id if len(item.id) <= _LONGEST_NAME else f"{item.id[: _LONGEST_NAME - 1]}…"
        return f"{name}*" if item.assumed else name

    def _reading(self, value: float, quantity: q.Quantity) -> str:
        # What is left of a zero after solving is no reading.
        is_zero = abs(value) < (1e-7 if quantity is q.FLOW else 1.0)
        text = self.units.format(0.0 if is_zero else value, quantity, 3)
        return text.removesuffix("(g)").replace("-", "−", text.startswith("-"))

    def _node_marks(self, rows: Sequence[int]) -> Iterator[tuple[int, _Mark]]:
        layout, solution = self.layout, self.solution
        leaving = defaultdict(list)
        for route in layout.routes:
            leaving[route[0]].append((route[1] - route[0]).conjugate())
            leaving[route[-1]].append((route[-2] - route[-1]).conjugate())
        for row in rows:
            node, spot = self.network.nodes[row], layout.frame.on_page(layout.spots[row])
            lines, name = [self._name(node)], symbol_name(node)
            if solution and not name and not solution.is_cut_off[row]:
                lines.append(self._reading(solution.pressures.item(row), q.GAUGE_PRESSURE))
            # A junction's dot is drawn with the links, but labels must keep off it.
            symbol, size = (icon(name, is_centred=True), 12) if name else (None, 6)
            yield 0, _Mark(spot, symbol, complex(size, size), is_fixed=self._is_small or not name)
            taken = leaving[layout.spots[row]]
            label = _label(spot, lines, size + 6, taken, "")
            yield 1 if name else 2, label
            drawn = solution.outflows.item(row) if solution else node.demand
            if not name and abs(drawn) >= 1e-7:
                demand = _demand(
                    label, self._reading(abs(drawn), q.FLOW), taken, is_inflow=drawn < 0
                )
                shortest = min(filter(None, map(abs, taken)), default=inf) / layout.frame.side
                yield 5, demand._replace(least=_WITH_DEMAND / shortest)

    def _link_marks(self, rows: Sequence[int]) -> Iterator[tuple[int, _Mark]]:
        layout, solution = self.layout, self.solution
        for row in rows:
            link, (middle, step) = self.network.links[row], layout.middle(row)
            spot, step = layout.frame.on_page(middle), step.conjugate()
            share, name = layout.length(row) / layout.frame.side, symbol_name(link)
            flow = solution.flows.item(row) if solution else 0.0
            lines = [self._name(link), *([self._reading(abs(flow), q.FLOW)] if solution else [])]
            # A label goes under its link if it can, since those of the nodes go above.
            taken = [step, -step, -1j]
            if name:
                turn = f"rotate({degrees(phase(step)):.0f})"
                symbol = tag("g", icon(name, is_centred=True), transform=turn)
                yield 0, _Mark(spot, symbol, 11 + 11j, is_fixed=self._is_small)
                yield 3, _label(spot, lines, 15, taken, "")
                continue
            if abs(flow) >= 1e-7 and share:
                turn = f"rotate({degrees(phase(step * flow)):.0f})"
                arrow = tag("path.arrow", d="M-4-4L4 0L-4 4Z", transform=turn)
                yield 4, _Mark(spot, arrow, 4 + 4j, least=_ARROWED / share)
            least = _LABELLED / share if share else inf
            yield 6, _label(spot, lines, 8, taken, ".reading")._replace(least=least)
