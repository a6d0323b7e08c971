"""Where each node and link is on the map, and which is under a finger.

A spot is a complex number in the network's own coordinates, in which y runs up the page.
"""

from collections import Counter
from dataclasses import replace
from itertools import pairwise
from math import floor, log10
from typing import NamedTuple

from pumpbook.arrays import np
from pumpbook.errors import InputError, quoted
from pumpbook.network.map_layout import places
from pumpbook.network.model import Link, Network, Node
from pumpbook_site.pages.network.columns import LARGEST

_EMPTY_MAP = 0j, 1000 + 600j


class Place(NamedTuple):
    """A node or a link, by its row in the network."""

    is_node: bool
    row: int

    def item(self, network: Network) -> Node | Link:
        return network.nodes[self.row] if self.is_node else network.links[self.row]


class Frame(NamedTuple):
    """The square in which the map is drawn. What lies outside it is drawn too.

    `wide` and `tall` are the shares of its side that the network first took.
    """

    middle: complex
    side: float
    wide: float
    tall: float

    def on_page(self, spot: complex) -> complex:
        """The spot from 0 to 1 across the frame, rightwards and downwards."""
        return ((spot - self.middle) / self.side).conjugate() + (0.5 + 0.5j)


class PointOnLink(NamedTuple):
    """A `spot` that is `share` of the way along a link, on the straight piece number `piece`."""

    row: int
    spot: complex
    share: float
    piece: int


def read_gesture(text: str, count: int) -> tuple[list[complex], float]:
    """The spots in a message from the map, and the size of a pixel, which comes after them.

    >>> read_gesture("10 -2.5 0.5", 1)
    ([(10-2.5j)], 0.5)
    """
    try:
        numbers = [float(word) for word in text[:400].split()]
    except ValueError:
        numbers = []
    is_whole = len(text) <= 400 and len(numbers) == 2 * count + 1
    if not (is_whole and all(abs(each) <= LARGEST for each in numbers) and numbers[-1] > 1e-12):
        problem = f"{quoted(text)} is not a place on the map, so nothing was changed."
        raise InputError("", f"{problem} Press Fit, and try again.")
    return [complex(*numbers[i : i + 2]) for i in range(0, 2 * count, 2)], numbers[-1]


def rounded(spot: complex, step: float) -> complex:
    """The spot with no digits that are much finer than `step`."""
    digits = -floor(log10(step))
    return complex(round(spot.real, digits) + 0.0, round(spot.imag, digits) + 0.0)


class MapLayout:
    """The `spots` of the nodes and the `routes` of the links, for the network it last followed.

    A node with no coordinates stays where it was first drawn, and the frame stays as it is unless
    the network far outgrows it. So an edit moves nothing else. `first_frame` names the map to the
    page's script, which starts a new view for a new map.
    """

    frame: Frame
    first_frame: Frame | None = None

    def __init__(self) -> None:
        self.spots: list[complex] = []
        self.routes: list[list[complex]] = []
        self.corners = _EMPTY_MAP
        self._network: Network | None = None
        self._shape: object = None
        self._laid_out: dict[str, complex] = {}

    def follow(self, network: Network) -> None:
        if network is self._network:
            return
        index = network.node_index
        ends = [(index[link.start], index[link.end], link.bends) for link in network.links]
        shape = ([(node.x, node.y) for node in network.nodes], ends)
        if shape != self._shape:
            self._place_nodes(network)
            self._route_links(network)
            self._fit_frame()
        for node, spot in zip(network.nodes, self.spots, strict=True):
            if node.x is None or node.y is None:
                self._laid_out[node.id] = spot
        self._network, self._shape = network, shape

    def _place_nodes(self, network: Network) -> None:
        known = self._laid_out
        nodes = [
            _at(node, known[node.id]) if None in (node.x, node.y) and node.id in known else node
            for node in network.nodes
        ]
        found = places(replace(network, nodes=nodes) if known else network)
        step = float(np.ptp(found, axis=0).max()) / 1e4 if len(found) else 0.0
        self.spots = [
            complex(x, y) if (x, y) == (node.x, node.y) else rounded(complex(x, y), step or 1.0)
            for node, (x, y) in zip(nodes, found.tolist(), strict=True)
        ]

    def _route_links(self, network: Network) -> None:
        index, self.routes = network.node_index, []
        repeats: Counter[frozenset[str]] = Counter()
        for link in network.links:
            a, b = self.spots[index[link.start]], self.spots[index[link.end]]
            inner = [complex(*bend) for bend in link.bends]
            if not inner:
                pair = frozenset((link.start, link.end))
                if count := repeats[pair]:
                    # Parallel links bow out to either side.
                    along = b - a if link.start < link.end else a - b
                    aside = along * 0.3j * ((count + 1) // 2) * (-1) ** count
                    inner = [0.7 * a + 0.3 * b + aside, 0.3 * a + 0.7 * b + aside]
                repeats[pair] += 1
            self.routes.append([a, *inner, b])

    def _fit_frame(self) -> None:
        bends = [spot for route in self.routes for spot in route[1:-1]]
        if self.first_frame and not self.spots:
            return
        every = np.array(self.spots + bends or _EMPTY_MAP)
        low = complex(every.real.min(), every.imag.min())
        high = complex(every.real.max(), every.imag.max())
        if abs(high - low) < 1e-9:
            room = self.frame.side * (0.5 + 0.3j) if self.first_frame else _EMPTY_MAP[1] / 2
            low, high = low - room, high + room
        self.corners, size = (low, high), high - low
        side = max(size.real, size.imag)
        if self.first_frame and self.frame.side / 50 < side:
            reach = max(abs(each - self.frame.middle) for each in self.corners)
            if reach < 4 * self.frame.side:
                return
        self.frame = Frame((low + high) / 2, side, size.real / side, size.imag / side)
        self.first_frame = self.first_frame or self.frame

    def pinned(self, network: Network) -> Network:
        """The network with every node given the coordinates at which it is drawn."""
        self.follow(network)
        return replace(network, nodes=list(map(_at, network.nodes, self.spots)))

    def spot_of(self, place: Place) -> complex:
        return self.spots[place.row] if place.is_node else self.middle(place.row)[0]

    def length(self, row: int) -> float:
        return sum(abs(b - a) for a, b in pairwise(self.routes[row]))

    def middle(self, row: int) -> tuple[complex, complex]:
        """The spot half way along a link, and the straight piece that it is on, as a step."""
        left = self.length(row) / 2
        for a, b in pairwise(self.routes[row]):
            if left <= abs(b - a) and a != b:
                return a + (b - a) * left / abs(b - a), b - a
            left -= abs(b - a)
        return self.routes[row][0], 0j

    def node_near(self, spot: complex, reach: float, *, but: int | None = None) -> int | None:
        """The row of the nearest node, if it is within reach."""
        gaps = ((abs(each - spot), row) for row, each in enumerate(self.spots) if row != but)
        gap, row = min(gaps, default=(0.0, None))
        return row if gap <= reach else None

    def link_near(self, spot: complex, reach: float) -> PointOnLink | None:
        """The nearest point of any link, if it is within reach."""
        found = None
        for row, route in enumerate(self.routes):
            for piece, (a, b) in enumerate(pairwise(route)):
                part = min(max(((spot - a) / (b - a)).real, 0), 1) if a != b else 0
                if (gap := abs(a + part * (b - a) - spot)) < reach:
                    reach, found = gap, (row, piece, a + part * (b - a))
        return self.point_on(*found) if found else None

    def point_on(self, row: int, piece: int, spot: complex) -> PointOnLink:
        before = sum(abs(b - a) for a, b in pairwise([*self.routes[row][: piece + 1], spot]))
        return PointOnLink(row, spot, before / (self.length(row) or 1.0), piece)

    def half_way(self, row: int) -> PointOnLink:
        left, piece = self.length(row) / 2, 0
        for a, b in pairwise(self.routes[row][:-1]):
            left -= abs(b - a)
            piece += left > 0
        return PointOnLink(row, self.middle(row)[0], 0.5, piece)


def _at(node: Node, spot: complex) -> Node:
    is_there = (node.x, node.y) == (spot.real, spot.imag)
    return node if is_there else node._replace(x=spot.real, y=spot.imag)
