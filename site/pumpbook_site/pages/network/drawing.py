"""The tools of the map, and what a tap or a drag does with each.

The page's script sends only where the pointer was, so a gesture means the same however late it
arrives. Each gesture makes at most one change, which is one step to undo.
"""

from math import inf
from typing import NamedTuple

from markupsafe import Markup

from pumpbook.errors import InputError, Message, Text, check_option, quoted, sentences
from pumpbook.network.model import Link, Network, Node, NodeKind
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.network import edits
from pumpbook_site.pages.network.editor import SELECTED, NetworkEditor
from pumpbook_site.pages.network.layout import Place, PointOnLink, read_gesture, rounded
from pumpbook_site.pages.network.marks import icon

DRAWING_ACTIONS = ("draw", "tap", "drag", "deselect", "delete", "reverse", "halve", "confirm")
_HINTS = {
    "select": "Tap a part to edit it. Drag a node to move it; lengths stay as typed.",
    "junction": "Tap the map to add a junction, or tap a pipe to split it.",
    "reservoir": "Tap the map to add a reservoir: a pond, river or well.",
    "tank": "Tap the map to add a tank.",
    "pipe": "Tap one node and then another, or drag between them.",
    "pump": "Tap the node it draws from, then the one it feeds. Or tap a pipe or the map.",
    "valve": "Tap the node before it, then the one after it. Or tap a pipe or the map.",
}
_NODE_TOOLS: dict[str, NodeKind] = {
    "junction": "junction",
    "reservoir": "reservoir",
    "tank": "tank",
}
_LINK_TOOLS = ("pipe", "pump", "valve")
# These are in pixels. The script has the same reach.
_REACH = 22
_SPLITTING_REACH = 14
_LINING_UP = 7
_HALF_A_PUMP = 42
# Among more nodes than this, every spot is in line with one.
_MOST_LINED_UP = 60


class _Remembered(NamedTuple):
    """A node or link, to be found again after edits, and how many of its sort there were."""

    place: Place
    id: str
    among: int

    @classmethod
    def of(cls, place: Place, network: Network) -> "_Remembered":
        among = len(network.nodes if place.is_node else network.links)
        return cls(place, place.item(network).id, among)

    def find(self, network: Network) -> Place | None:
        index = network.node_index if self.place.is_node else network.link_index
        if self.id in index:
            return self.place._replace(row=index[self.id])
        return self.place if len(index) == self.among else None  # it was renamed


class MapEditor:
    """Holds the tool and the selection, and turns gestures into edits.

    `is_joining` says that the selected node is the start of a link, which waits for its end.
    `sought` counts the searches that found something, so that the script goes to each once.
    """

    def __init__(self, editor: NetworkEditor) -> None:
        self.editor, self.opened, self.layout = editor, editor.opened, editor.layout
        self.tool, self.search, self.sought = "select", "", 0
        self._selected: _Remembered | None = None
        self._is_joining = False
        self._notes: list[Text] = []

    @property
    def selected(self) -> Place | None:
        network = self.opened.network
        place = self._selected.find(network) if self._selected else None
        self._selected = _Remembered.of(place, network) if place else None
        return place

    @property
    def is_joining(self) -> bool:
        return self._is_joining and self.selected is not None

    def _select(self, place: Place | None, *, is_joining: bool = False) -> None:
        if place != self.selected:
            faults = self.editor.faults
            self.editor.faults = {k: v for k, v in faults.items() if not k.startswith(SELECTED)}
        self._selected = _Remembered.of(place, self.opened.network) if place else None
        self._is_joining = is_joining

    def find(self, text: str) -> None:
        """Select the node or link with this id. A kind before it tells a link from a node."""
        self.search, network = text[:100], self.opened.network
        wanted, place = self.search.strip(), None
        kind, _, rest = wanted.partition(" ")
        if wanted in network.node_index:
            place = Place(True, network.node_index[wanted])
        elif wanted in network.link_index:
            place = Place(False, network.link_index[wanted])
        elif kind.lower() in ("link", *_LINK_TOOLS) and rest in network.link_index:
            place = Place(False, network.link_index[rest])
        self._select(place)
        self.sought += place is not None

    def go_to(self, text: str) -> None:
        """Select what a result names, as in `node C` or `link Main`."""
        (sort, _, name), network = text.partition(" "), self.opened.network
        index = network.node_index if sort == "node" else network.link_index
        if name not in index:
            raise InputError("", f"{quoted(name)} is no longer in the network.")
        self._select(Place(sort == "node", index[name]))
        self.search, self.sought = "", self.sought + 1

    def on_action(self, action: str, value: str, units: UnitSystem) -> None:
        self._notes = []
        if action == "draw":
            check_option("tool", value, _HINTS)
            self.tool, self._is_joining = value, False
        elif action == "tap":
            (spot,), pixel = read_gesture(value, 1)
            self._tap(spot, pixel, units)
        elif action == "drag":
            (start, end), pixel = read_gesture(value, 2)
            self._drag(start, end, pixel, units)
        elif action == "deselect":
            self._select(None)
        elif place := self.selected:
            self._change_selected(action, place, units)
        self.search = ""

    def _change_selected(self, action: str, place: Place, units: UnitSystem) -> None:
        network = self.opened.network
        item = place.item(network)
        if action == "delete":
            self.editor.remove(place.row, is_node=place.is_node)
            self._select(None)
        elif action == "confirm":
            self._commit(edits.with_item(network, place.row, item._replace(assumed=())), place)
        elif action == "reverse" and isinstance(item, Link):
            self._commit(edits.with_item(network, place.row, edits.reversed_link(item)), place)
        elif action == "halve" and item.kind == "pipe":
            network = self.layout.pinned(network)
            network = self._split(network, self.layout.half_way(place.row), units)
            self._commit(network, _last_node(network))

    def _commit(self, network: Network, place: Place, *, is_joining: bool = False) -> None:
        self.opened.change(network)
        self._select(place, is_joining=is_joining)
        if self._notes:
            self.editor.browser.offer_undo(sentences(*self._notes))

    def _tap(self, spot: complex, pixel: float, units: UnitSystem) -> None:
        network = self.opened.network
        self.layout.follow(network)
        row, start = self.layout.node_near(spot, _REACH * pixel), self.selected
        if self.tool == "select":
            self._select(self._under(spot, pixel))
        elif start and self.is_joining:
            self._join(start.row, spot, pixel, units)
        elif row is not None:
            self._select(Place(True, row), is_joining=self.tool in _LINK_TOOLS)
        elif self.tool in ("pump", "valve"):
            self._put_device(spot, pixel, units)
        else:
            network = self._with_node(_NODE_TOOLS.get(self.tool, "junction"), spot, pixel, units)
            self._commit(network, _last_node(network), is_joining=self.tool == "pipe")

    def _under(self, spot: complex, pixel: float) -> Place | None:
        """A node is preferred to the links that leave it, but not to the middle of a short one."""
        layout = self.layout
        row, point = layout.node_near(spot, _REACH * pixel), layout.link_near(spot, _REACH * pixel)
        found = [] if row is None else [Place(True, row)]
        found += [Place(False, point.row)] if point else []
        return min(found, key=lambda place: abs(layout.spot_of(place) - spot), default=None)

    def _drag(self, start: complex, end: complex, pixel: float, units: UnitSystem) -> None:
        network = self.layout.pinned(self.opened.network)
        if (row := self.layout.node_near(start, _REACH * pixel)) is None:
            raise InputError("", "The node that you dragged is no longer there. Try again.")
        if self.tool in _LINK_TOOLS:
            self._join(row, end, pixel, units)
            return
        if (other := self.layout.node_near(end, 1.5 * _LINING_UP * pixel, but=row)) is not None:
            name = quoted(network.nodes[other].id)
            raise InputError("", f"{name} is already there. To join two nodes, choose Pipe.")
        spot = self._lined_up(end, pixel, but=row)
        node = network.nodes[row]._replace(x=spot.real, y=spot.imag)
        self._commit(edits.with_item(network, row, node), Place(True, row))

    def _lined_up(self, spot: complex, pixel: float, but: int | None = None) -> complex:
        """The spot, level with or straight above a node if it is nearly so. Fingers are blunt."""
        others = [each for row, each in enumerate(self.layout.spots) if row != but]
        spot = rounded(spot, pixel)
        if not others or len(others) > _MOST_LINED_UP:
            return spot

        def snapped(value: float, lines: list[float]) -> float:
            nearest = min(lines, key=lambda line: abs(line - value))
            return nearest if abs(nearest - value) <= _LINING_UP * pixel else value

        x = snapped(spot.real, [each.real for each in others])
        return complex(x, snapped(spot.imag, [each.imag for each in others]))

    def _pipe_near(self, spot: complex, pixel: float) -> PointOnLink | None:
        point = self.layout.link_near(spot, _SPLITTING_REACH * pixel)
        if point and (link := self.opened.network.links[point.row]).kind != "pipe":
            raise InputError(
                "", f"Only a pipe can be split, and this is {link.label}. Tap beside it."
            )
        return point._replace(spot=rounded(point.spot, pixel)) if point else None

    def _new_node(self, network: Network, kind: NodeKind, spot: complex, units: UnitSystem) -> Node:
        """A node that is as high as the nearest junction, or failing that the lowest source."""
        nodes = zip(network.nodes, self.layout.spots, strict=False)
        gaps = [(abs(at - spot), node.elevation) for node, at in nodes if node.kind == "junction"]
        gaps += [(inf, node.elevation) for node in network.nodes if node.kind == "reservoir"]
        node = edits.new_node(network, kind, min(gaps, default=(0, 0.0))[1], units)
        return node._replace(x=spot.real, y=spot.imag)

    def _with_node(self, kind: NodeKind, spot: complex, pixel: float, units: UnitSystem) -> Network:
        """The network with one more node, which is its last."""
        network = self.layout.pinned(self.opened.network)
        if kind == "junction" and (point := self._pipe_near(spot, pixel)):
            return self._split(network, point, units)
        spot = self._lined_up(spot, pixel)
        return edits.extended(network, self._new_node(network, kind, spot, units))

    def _split(self, network: Network, point: PointOnLink, units: UnitSystem) -> Network:
        # Hundredths give lengths that are easy to read, and neither of them is zero.
        share = min(max(round(point.share, 2), 0.01), 0.99)
        network = edits.split(network, point.row, share, point.piece, point.spot, units)
        first, second = network.links[point.row], network.links[-1]
        self._notes.append(
            Message(
                "{pipe} is split, and its length is shared: it keeps {kept}, and {new} has {rest}.",
                pipe=f"Pipe {quoted(first.id)}",
                kept=Measure(first.length, q.LENGTH),
                new=quoted(second.id),
                rest=Measure(second.length, q.LENGTH),
            )
        )
        return network

    def _join(self, start: int, spot: complex, pixel: float, units: UnitSystem) -> None:
        """Link a node to the one at `spot`, or to a new junction there."""
        end = self.layout.node_near(spot, _REACH * pixel)
        if end == start:
            self._select(Place(True, start))
            return
        if end is None:
            network, end = self._with_node("junction", spot, pixel, units), -1
        else:
            network = self.layout.pinned(self.opened.network)
        ends = network.nodes[start].id, network.nodes[end].id
        network = edits.extended(network, edits.new_link(network, self.tool, *ends, units))
        self._commit(network, _last_link(network))

    def _put_device(self, spot: complex, pixel: float, units: UnitSystem) -> None:
        """Put down a pump or valve between two new junctions, in a pipe if there is one here."""
        network, half = self.layout.pinned(self.opened.network), complex(_HALF_A_PUMP * pixel)
        if point := self._pipe_near(spot, pixel):
            a, b = self.layout.routes[point.row][point.piece : point.piece + 2]
            room = min(abs(half), 0.6 * abs(point.spot - a), 0.6 * abs(point.spot - b))
            spot, half = point.spot, (b - a) * room / (abs(b - a) or 1.0)
            network = self._split(network, point._replace(spot=rounded(spot - half, pixel)), units)
        else:
            spot = self._lined_up(spot, pixel)
            inlet = self._new_node(network, "junction", rounded(spot - half, pixel), units)
            network = edits.extended(network, inlet)
        inlet = network.nodes[-1]
        outlet = self._new_node(network, "junction", rounded(spot + half, pixel), units)
        outlet = outlet._replace(elevation=inlet.elevation)
        if point:
            onward = network.links[-1]._replace(start=outlet.id)
            network = edits.with_item(network, len(network.links) - 1, onward)
        device = edits.new_link(network, self.tool, inlet.id, outlet.id, units)
        network = edits.extended(network, outlet, device)
        self._commit(network, _last_link(network))

    def render(self) -> Markup:
        """The tool bar, and the hint for the tool in hand."""
        tools = (
            button(
                (icon(tool), tool.capitalize()),
                "draw",
                tool,
                aria_pressed=str(tool == self.tool).lower(),
            )
            for tool in _HINTS
        )
        place, hint = self.selected, _HINTS[self.tool]
        if place and self.is_joining:
            name = quoted(place.item(self.opened.network).id)
            hint = f"Now tap where the {self.tool} from {name} ends: a node, or a new spot."
        delete = button((icon("delete"), "Delete"), "delete", disabled=place is None)
        zooms = (
            tag("button.zoom", sign, type="button", data_zoom=way, aria_label=label)
            for sign, way, label in (
                ("−", "out", "Zoom out"),
                ("+", "in", "Zoom in"),
                ("Fit", "fit", "Fit the network in the map"),
            )
        )
        return join(
            tag("div.map-tools", tools, delete, zooms, role="group", aria_label="Map tools"),
            tag("p.map-hint", hint, aria_live="polite"),
        )


def _last_node(network: Network) -> Place:
    return Place(True, len(network.nodes) - 1)


def _last_link(network: Network) -> Place:
    return Place(False, len(network.links) - 1)
