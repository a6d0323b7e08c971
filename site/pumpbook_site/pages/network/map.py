"""The network's map.

It is two layers, which the page's script moves and scales. The first has the links and junctions
as a few long paths, however many there are. The second has the marks, placed in per cent.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import median
from typing import Any, TypeVar

from markupsafe import Markup

from pumpbook.network.model import Network
from pumpbook.network.solution import NetworkSolution
from pumpbook.units import UnitSystem
from pumpbook_site.markup import Child, join, tag
from pumpbook_site.pages.network.colours import Colours, colours_of
from pumpbook_site.pages.network.drawing import MapEditor
from pumpbook_site.pages.network.layout import MapLayout, Place, read_gesture
from pumpbook_site.pages.network.marks import MOST_LABELLED, Marks, icon, placed_at, symbol_name
from pumpbook_site.widgets.canvas import Canvas, Priority

Drawn = TypeVar("Drawn")

_GRID = 200_000
_MOST_SYMBOLS = 150
_DESCRIPTION = (
    "Map of the network. Arrow keys move it, and plus and minus zoom. The tables under Edit hold "
    "the same nodes and links."
)


def _numbers(*spots: complex) -> str:
    return " ".join([f"{spot.real:.12g} {spot.imag:.12g}" for spot in spots])


class NetworkMap:
    """Draws the map, and keeps each layer until what it shows has changed."""

    def __init__(self, layout: MapLayout) -> None:
        self.layout = layout
        self._window: Sequence[complex] = ()
        self._kept: dict[str, tuple[object, Any]] = {}

    def look_at(self, message: str) -> None:
        """Take the lower left and upper right corners of what the reader can see."""
        self._window, _ = read_gesture(message, 2)

    def _keep(self, name: str, state: object, draw: Callable[[], Drawn]) -> Drawn:
        if name not in self._kept or self._kept[name][0] != state:
            self._kept[name] = state, draw()
        drawn: Drawn = self._kept[name][1]
        return drawn

    def _colours(
        self, network: Network, solution: NetworkSolution | None, units: UnitSystem
    ) -> Colours:
        state = network, solution, units
        return self._keep("colours", state, lambda: colours_of(*state))

    def render(
        self,
        network: Network,
        solution: NetworkSolution | None,
        canvas: Canvas,
        editor: MapEditor,
        faults: Sequence[Place],
    ) -> Markup:
        layout, units = self.layout, canvas.units
        layout.follow(network)
        frame, first, selected = layout.frame, layout.first_frame, editor.selected
        assert first
        state = network, solution, units, frame

        def lines() -> Markup:
            colours = self._colours(network, solution, units)
            return self._keep("lines", state, lambda: self._lines(network, colours))

        def marks() -> Markup:
            drawer = Marks(network, layout, solution, units)
            drawn = self._keep(
                "marks", (state, self._window), lambda: drawer.render(*self._in_sight(network))
            )
            rings = [self._ring(network, place, "at-fault") for place in faults]
            rings += [self._ring(network, selected, "found")] if selected else []
            return tag("svg", rings, drawn, aria_hidden="true")

        return tag(
            "div.map-view",
            canvas.part("map", "div.layer", lines, Priority.MAIN_CHART),
            canvas.part("map-marks", "div.layer", marks, Priority.MAIN_CHART),
            tag("svg.ghost", tag("path"), id="map-ghost", data_keep=True, aria_hidden="true"),
            id="map-view",
            style=f"--wide:{max(frame.wide, 0.3):.3f};--tall:{max(frame.tall, 0.3):.3f}",
            tabindex=0,
            role="application",
            aria_label=_DESCRIPTION,
            data_module="network-map",
            data_map=f"{_numbers(first.middle)} {first.side:.12g}",
            data_tool=editor.tool,
            data_selected=_numbers(layout.spot_of(selected)) if selected else None,
            data_sought=editor.sought,
            data_partial=len(network.nodes) > MOST_LABELLED,
        )

    def _path(self, route: Iterable[complex]) -> str:
        spots = map(self.layout.frame.on_page, route)
        return "M" + " ".join([f"{p.real * _GRID:.0f} {p.imag * _GRID:.0f}" for p in spots])

    def _lines(self, network: Network, colours: Colours) -> Markup:
        """The links and junctions, with what the script needs to follow a drag."""
        layout, frame, index = self.layout, self.layout.frame, network.node_index
        links, dots = defaultdict(list), defaultdict(list)
        for route, style in zip(layout.routes, colours.links, strict=True):
            links[style].append(self._path(route))
        for node, spot, style in zip(network.nodes, layout.spots, colours.nodes, strict=True):
            if node.kind == "junction":
                dots[style].append(self._path([spot]) + "h1")

        def paths(outlines: dict[str, list[str]]) -> Child:
            return (tag(f"path.{style}", d="".join(outlines[style])) for style in sorted(outlines))

        is_small = len(network.nodes) <= MOST_LABELLED
        rims = {"rim": [each for style in dots.values() for each in style]} if is_small else {}
        # Lines and dots are thinner while the links are short on the screen.
        lengths = [abs(route[-1] - route[0]) / frame.side for route in layout.routes]
        spacing = median(lengths) if len(lengths) > 20 else 1.0
        return tag(
            "svg",
            tag("g.links", paths(links)),
            tag("g.rims", paths(rims)),
            tag("g.dots", paths(dots)),
            viewBox=f"0 0 {_GRID} {_GRID}",
            style=f"--spacing:{100 * spacing:.3f}cqw",
            aria_hidden="true",
            data_frame=f"{_numbers(frame.middle)} {frame.side:.12g}",
            data_corners=_numbers(*layout.corners),
            data_nodes=_numbers(*layout.spots),
            data_links=" ".join([f"{index[x.start]} {index[x.end]}" for x in network.links]),
        )

    def _in_sight(self, network: Network) -> tuple[list[int], list[int]]:
        """The rows of the nodes and links to mark. In a crowd, only those with a symbol."""
        layout = self.layout
        nodes, links = list(range(len(network.nodes))), list(range(len(network.links)))
        if self._window and len(nodes) > MOST_LABELLED:
            low, high = self._window

            def is_seen(spot: complex) -> bool:
                return low.real <= spot.real <= high.real and low.imag <= spot.imag <= high.imag

            nodes = [row for row in nodes if is_seen(layout.spots[row])]
            links = [row for row in links if any(map(is_seen, layout.routes[row]))]
        if len(nodes) > MOST_LABELLED:
            nodes = [row for row in nodes if symbol_name(network.nodes[row])][:_MOST_SYMBOLS]
        elif len(links) <= 2 * MOST_LABELLED:
            return nodes, links
        return nodes, [row for row in links if symbol_name(network.links[row])][:_MOST_SYMBOLS]

    def _ring(self, network: Network, place: Place, style: str) -> Markup:
        """A ring round a node, or a band along a link."""
        layout = self.layout
        if place.is_node:
            ring = tag(f"circle.{style}", r=17 if symbol_name(place.item(network)) else 11)
            return placed_at(layout.frame.on_page(layout.spots[place.row]), ring)
        band = tag(f"path.{style}", d=self._path(layout.routes[place.row]))
        return tag("svg.band", band, viewBox=f"0 0 {_GRID} {_GRID}")

    def key(self, network: Network, solution: NetworkSolution | None, units: UnitSystem) -> Markup:
        colours = self._colours(network, solution, units)
        # The tool bar names the other symbols, but it is not printed.
        names = {*map(symbol_name, network.nodes), *map(symbol_name, network.links)} - {""}
        items = [tag("li", icon(name), name.capitalize()) for name in sorted(names)]
        if any(node.demand or node.emitter for node in network.nodes):
            items.append(tag("li", tag("span.demand", "→", aria_hidden="true"), "Demand"))
        if "shut" in colours.links:
            items.append(tag("li", tag("i.shut"), "Shut"))
        if any(x.assumed for x in network.nodes) or any(x.assumed for x in network.links):
            items.append(tag("li", "* Has assumed values"))
        return join(colours.key, tag("div.key", tag("ul", items)) if items else None)
