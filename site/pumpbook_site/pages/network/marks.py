"""What is drawn on the map, at places that run from 0 to 1, rightwards and downwards.

Lines are a few long paths, however many links there are. Symbols and labels are placed in per cent
over them, so that they keep their size on any screen.
"""

from cmath import phase
from collections import defaultdict
from collections.abc import Iterator
from math import degrees

from markupsafe import Markup

from pumpbook.network.model import VALVES, Network
from pumpbook.network.solution import NetworkSolution
from pumpbook_site.markup import tag

_GRID = 4000
_MOST_SYMBOLS = 150
_SYMBOLS = {
    "reservoir": "M-10-7H10L6 7H-6Z",
    "tank": "M-7-8H7V8H-7Z",
    "pump": "M-8 0A8 8 0 1 0 8 0A8 8 0 1 0-8 0ZM-3-4L5 0L-3 4Z",
    "valve": "M-8-6L8 6V-6L-8 6Z",
}
ARROW = tag(
    "marker",
    tag("path.arrow", d="M-4-4L4 0L-4 4Z"),
    id="flow-arrow",
    orient="auto",
    markerUnits="userSpaceOnUse",
    overflow="visible",
)


def is_shown(route: list[complex]) -> bool:
    xs, ys = [spot.real for spot in route], [spot.imag for spot in route]
    return max(xs) >= 0 and max(ys) >= 0 and min(xs) <= 1 and min(ys) <= 1


def middle_of(route: list[complex]) -> list[complex]:
    return route[len(route) // 2 - 1 : len(route) // 2 + 1]


def layer(name: str, routes: dict[int, list[complex]], styles: list[str]) -> Markup:
    paths: dict[str, list[str]] = {}
    for index, route in routes.items():
        points = " ".join([f"{p.real * _GRID:.0f} {p.imag * _GRID:.0f}" for p in route])
        paths.setdefault(styles[index], []).append(f"M{points}")
    drawn = (tag(f"path.{style}", d="".join(paths[style])) for style in sorted(paths))
    return tag(f"svg.{name}", drawn, viewBox=f"0 0 {_GRID} {_GRID}", preserveAspectRatio="none")


def at(spot: complex, *children: Markup | None) -> Markup:
    return tag("svg", children, x=f"{spot.real:.2%}", y=f"{spot.imag:.2%}", overflow="visible")


def arrows(routes: dict[int, list[complex]], solution: NetworkSolution) -> Iterator[Markup]:
    for index, route in routes.items():
        if (flow := solution.flows.item(index)) and solution.links[index].kind == "pipe":
            start, end = middle_of(route)[:: 1 if flow > 0 else -1]
            tip = (start + end) / 2
            ends = {"x1": start.real, "y1": start.imag, "x2": tip.real, "y2": tip.imag}
            placed = {name: f"{share:.2%}" for name, share in ends.items()}
            yield tag("line", marker_end="url(#flow-arrow)", **placed)


def _symbol(kind: str, turn: float = 0.0) -> Markup:
    return tag("path.symbol", d=_SYMBOLS[kind], transform=f"rotate({turn:.0f})" if turn else None)


def symbols(
    network: Network,
    spots: dict[int, complex],
    routes: dict[int, list[complex]],
    *,
    is_labelled: bool,
) -> Iterator[Markup]:
    def label(name: str, spot: complex, neighbors: list[complex]) -> Markup | None:
        return _label(name, [each - spot for each in neighbors]) if is_labelled else None

    devices = [index for index in routes if network.links[index].kind != "pipe"]
    for index in devices[:_MOST_SYMBOLS]:
        link, (start, end) = network.links[index], middle_of(routes[index])
        symbol = _symbol("valve" if link.kind in VALVES else "pump", degrees(phase(end - start)))
        # The extra neighbour keeps the top free for the labels of nodes.
        spot = (start + end) / 2
        yield at(spot, symbol, label(link.id, spot, [start, end, spot - 1j]))
    neighbors = defaultdict(list)
    for route in routes.values() if is_labelled else ():
        neighbors[route[0]].append(route[1])
        neighbors[route[-1]].append(route[-2])
    sources = [index for index in spots if network.nodes[index].kind != "junction"]
    for index in spots if is_labelled else sources[:_MOST_SYMBOLS]:
        node, spot = network.nodes[index], spots[index]
        source = _symbol(node.kind) if node.kind in _SYMBOLS else None
        yield at(spot, source, label(node.id, spot, neighbors[spot]))


def _label(name: str, ways: list[complex]) -> Markup:
    """Above, below or else beside, whichever no link leaves by."""
    for side, y in ((-1j, -12), (1j, 22)):
        if all(abs(phase(way / side)) > 0.6 for way in ways):
            return tag("text", name[:14], y=y)
    return tag("text.beside", name[:14], x=11, y=-7)


def legend(network: Network, *, has_shut: bool) -> Markup:
    kinds = {node.kind for node in network.nodes} | {link.kind for link in network.links}
    kinds |= {"valve"} if kinds & set(VALVES) else set()
    entries = [(_symbol(kind), kind.capitalize()) for kind in _SYMBOLS if kind in kinds]
    entries += [(tag("path.shut", d="M-11 0H11"), "Shut")] if has_shut else []
    items = (tag("li", tag("svg", mark, viewBox="-11 -11 22 22"), text) for mark, text in entries)
    return tag("div.key", tag("ul", items))
