"""The map: nodes coloured by pressure and links by velocity. Buttons move it, never a finger."""

from collections import Counter

import numpy as np
from markupsafe import Markup

from pumpbook.network.devices import SHUT
from pumpbook.network.map_layout import places
from pumpbook.network.model import Network
from pumpbook.network.solution import NetworkSolution
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.network import marks
from pumpbook_site.pages.network.colours import ColourScale

_WIDTH = 760
_MARGIN = 0.18
_MOST_LABELS = 40
_MOST_ZOOM = 256
_MOVES = {"left": ("←", -1), "right": ("→", 1), "up": ("↑", 1j), "down": ("↓", -1j)}


class Map:
    """Places are complex numbers. On the page they run from 0 to 1, rightwards and downwards."""

    def __init__(self) -> None:
        self.zoom, self.shift, self.search = 1, 0j, ""
        self._shape: object = None
        self._drawn: tuple[object, Markup] = (None, Markup())

    def move(self, way: str) -> None:
        if way in _MOVES:
            self.shift += _MOVES[way][1] / (3 * self.zoom)
        else:
            self.zoom = min(2 * self.zoom, _MOST_ZOOM) if way == "in" else max(self.zoom // 2, 1)
        if self.zoom == 1:
            self.shift = 0j

    def _lay_out(self, network: Network) -> None:
        """Centred on zero, with its longer side as 1."""
        index = network.node_index
        ends = [(index[link.start], index[link.end], link.bends) for link in network.links]
        shape = ([(node.x, node.y) for node in network.nodes], ends)
        if shape == self._shape:
            return
        found = places(network) if ends and len(index) > 1 else np.zeros((len(index), 2))
        low, high = found.min(axis=0), found.max(axis=0)
        size = float((high - low).max()) or 1.0
        middle = complex(*(low + high) / 2)
        self._shape, self._extent = shape, (high - low) / size
        self._spots = (found[:, 0] + 1j * found[:, 1] - middle) / size
        spots, self._routes = self._spots.tolist(), []
        # A file's bends mean nothing on a map that has been laid out afresh.
        is_as_given = any(tuple(a) == b for a, b in zip(found.tolist(), shape[0], strict=True))
        repeats: Counter[frozenset[int]] = Counter()
        for start, end, bends in ends:
            a, b, pair = spots[start], spots[end], frozenset((start, end))
            inner = [(complex(*bend) - middle) / size for bend in bends] if is_as_given else []
            if not inner and (count := repeats[pair]):
                # Parallel links bow out to either side.
                aside = (b - a) * 0.3j * ((count + 1) // 2) * (-1) ** count
                inner = [0.7 * a + 0.3 * b + aside, 0.3 * a + 0.7 * b + aside]
            repeats[pair] += 1
            self._routes.append([a, *inner, b])

    def find(self, text: str, network: Network) -> None:
        """Go to the node or link with this id."""
        self.search = text[:100]
        if network.nodes:
            self._lay_out(network)
            if (spot := self._found(network)) is not None and len(network.nodes) > _MOST_LABELS:
                self.zoom, self.shift = max(self.zoom, 8), spot

    def _found(self, network: Network) -> complex | None:
        name = self.search.strip()
        if name in network.node_index:
            return complex(self._spots[network.node_index[name]])
        if name in network.link_index:
            return sum(marks.middle_of(self._routes[network.link_index[name]])) / 2
        return None

    def render(
        self, network: Network, solution: NetworkSolution | None, units: UnitSystem
    ) -> Markup:
        if not network.nodes:
            return Markup()
        state = (network, solution, units, self.zoom, self.shift, self.search)
        if state != self._drawn[0]:
            self._lay_out(network)
            self._drawn = (state, self._draw(network, solution, units))
        is_large = len(network.nodes) > _MOST_LABELS
        search = tag(
            "input.search",
            type="search",
            name="find.map",
            id="find.map",
            value=self.search,
            placeholder="Go to an id",
            aria_label="Go to an id on the map",
        )
        zooms = (
            button("−", "map", "out", ".icon", disabled=self.zoom == 1, aria_label="Zoom out"),
            button(
                "+", "map", "in", ".icon", disabled=self.zoom == _MOST_ZOOM, aria_label="Zoom in"
            ),
        )
        moves = (
            button(sign, "map", way, ".icon", aria_label=f"Move {way}")
            for way, (sign, _) in _MOVES.items()
        )
        tools = tag(
            "div.actions", search if is_large else None, moves if self.zoom > 1 else None, zooms
        )
        return tag(
            "figure.block.map", tag("figcaption.bar", tag("h2", "Map"), tools), self._drawn[1]
        )

    def _draw(
        self, network: Network, solution: NetworkSolution | None, units: UnitSystem
    ) -> Markup:
        wide, tall = (max(float(each), 1e-6) for each in self._extent)
        aspect = min(max(tall / wide, 0.4), 0.75)
        scale = self.zoom * (1 - _MARGIN) * min(1 / wide, aspect / tall, 1 / max(wide, tall))

        def seen(spot: complex) -> complex:
            spot = (spot - self.shift) * scale
            return complex(0.5 + spot.real, 0.5 - spot.imag / aspect)

        node_styles, link_styles = ["plain"] * len(network.nodes), ["plain"] * len(network.links)
        keys = None
        if solution:
            is_live = np.array([n.kind == "junction" for n in network.nodes]) & ~solution.is_cut_off
            # The low pressure at a pump's inlet would stretch the key for all the rest.
            inlets = {solution.links[duty.number].start for duty in solution.pumps}
            is_typical = is_live & [node.id not in inlets for node in network.nodes]
            pressure = ColourScale(
                "Pressure", "p", solution.pressures[is_typical], q.GAUGE_PRESSURE, units
            )
            velocity = ColourScale("Velocity", "v", solution.velocities, q.VELOCITY, units)
            shades = zip(pressure.shades(solution.pressures).tolist(), is_live, strict=True)
            node_styles = [f"p{shade}" if live else "plain" for shade, live in shades]
            pairs = zip(
                velocity.shades(solution.velocities).tolist(),
                solution.states,
                network.links,
                strict=True,
            )
            link_styles = [
                "shut" if state in SHUT else "plain" if link.kind == "pump" else f"v{shade}"
                for shade, state, link in pairs
            ]
            keys = tag("div.keys", pressure.key(), velocity.key())
        spots = {i: p for i, p in enumerate(map(seen, self._spots.tolist())) if marks.is_shown([p])}
        routes = {
            i: r
            for i, each in enumerate(self._routes)
            if marks.is_shown(r := list(map(seen, each)))
        }
        dots = {i: [p, p] for i, p in spots.items() if network.nodes[i].kind == "junction"}
        found = self._found(network)
        is_sparse = len(spots) <= _MOST_LABELS
        picture = tag(
            "svg.sparse" if is_sparse else "svg" if len(spots) < 1500 else "svg.dense",
            marks.ARROW,
            marks.layer("links", routes, link_styles),
            marks.arrows(routes, solution) if solution and is_sparse else None,
            marks.layer("rims", dots, ["rim"] * len(node_styles)) if is_sparse else None,
            marks.layer("dots", dots, node_styles),
            marks.symbols(network, spots, routes, is_labelled=is_sparse),
            None if found is None else marks.at(seen(found), tag("circle.found", r=16)),
            width=_WIDTH,
            height=round(_WIDTH * aspect),
            role="img",
            aria_label="Map of the network. The tables give the same values.",
        )
        return join(picture, keys, marks.legend(network, has_shut="shut" in link_styles))
