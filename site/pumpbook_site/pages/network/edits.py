"""Changes to a network. Each returns a new one that can still be written and read back."""

from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, TypeVar

from pumpbook.errors import InputError, quoted
from pumpbook.io.epanet.writing import LONGEST_ID
from pumpbook.network.model import (
    MOST_CURVE_POINTS,
    PRESSURE_VALVES,
    Link,
    Network,
    Node,
    NodeKind,
    Points,
    listed,
    with_current_datasheet,
    with_given,
)
from pumpbook.network.validation import check_size_limits
from pumpbook.units import UnitSystem
from pumpbook.units.constants import FOOT, GPM, INCH, PSI

Item = TypeVar("Item")

# Starting values for the reader to overwrite.
_ROUGHNESS = {"hazen-williams": 130, "darcy-weisbach": 1e-4, "colebrook": 1e-4, "manning": 0.011}
_SETTINGS = {"prv": 30.0, "psv": 30.0, "pbv": 5.0, "fcv": 0.01, "tcv": 10.0, "gpv": 0.0}
_LOSS_CURVE = ((0.0, 0.0), (0.01, 5.0))
_TANK_SIZES = ("level", "highest_level", "diameter")


def _with(items: Sequence[Item], index: int, *new: Item) -> tuple[Item, ...]:
    return (*items[:index], *new, *items[index + 1 :])


def _check_id(name: str, old: str, taken: Container[str]) -> None:
    if not name or len(name.encode(errors="replace")) > LONGEST_ID:
        raise InputError("id", f"Give an id of 1 to {LONGEST_ID} characters.")
    if not name.isprintable() or set(name) & set(' ;"[−'):
        raise InputError("id", "EPANET's ids cannot hold a space, a quote, ; or [. Leave it out.")
    if name != old and name in taken:
        raise InputError("id", f"{quoted(name)} is in use. Choose another id.")


def set_node(network: Network, index: int, field: str, value: Any) -> Network:
    old = network.nodes[index]
    node = with_given(old, **{field: value})
    if field == "id":
        _check_id(value, old.id, network.node_index)
        renamed = {old.id: node.id}
        links = tuple(
            link._replace(
                start=renamed.get(link.start, link.start), end=renamed.get(link.end, link.end)
            )
            if old.id in (link.start, link.end)
            else link
            for link in network.links
        )
        controls = tuple(c._replace(node=renamed.get(c.node, c.node)) for c in network.controls)
        network = replace(network, links=links, controls=controls)
    elif node.kind != old.kind:
        # The surface stays where it is.
        level = 2.0 if node.kind == "tank" else 0.0
        node = Node(old.id, node.kind, old.elevation + old.level - level, x=old.x, y=old.y)
        node = node._replace(level=level, highest_level=2 * level, diameter=5 * level)
        kept = ("elevation",) if "elevation" in old.assumed else ()
        node = node._replace(assumed=kept + (_TANK_SIZES if level else ()))
    return replace(network, nodes=_with(network.nodes, index, node))


def set_link(network: Network, index: int, field: str, value: Any) -> Network:
    old, controls = network.links[index], network.controls
    link = with_current_datasheet(old, with_given(old, **{field: value}))
    if field == "id":
        _check_id(value, old.id, network.link_index)
        controls = tuple(c._replace(link=value) if c.link == old.id else c for c in controls)
    elif field in ("start", "end") and link != old:
        if value not in network.node_index:
            raise InputError(field, f"There is no node {quoted(value)}. Give a node's id.")
        link = link._replace(bends=())
    elif link.kind != old.kind:
        curve = _LOSS_CURVE if link.kind == "gpv" else ()
        kept = ("diameter",) if "diameter" in old.assumed else ()
        assumed = (*kept, "curve" if curve else "setting")
        link = link._replace(setting=_SETTINGS[link.kind], curve=curve, assumed=assumed)
    elif field == "curve" and value:
        link = link._replace(power=0.0)
    if link.kind != old.kind or link.status == "check":
        controls = tuple(control for control in controls if control.link != old.id)
    return replace(network, links=_with(network.links, index, link), controls=controls)


def set_option(network: Network, field: str, value: Any, rating_pressure: float) -> Network:
    """Change an option.

    What the tables show stays as it is, unless the formula gives roughness a new meaning.
    """
    new = replace(network, **{field: value})
    if _ROUGHNESS[new.formula] != _ROUGHNESS[network.formula]:
        roughness = _ROUGHNESS[new.formula]
        links = (x._replace(roughness=roughness) if x.kind == "pipe" else x for x in new.links)
        return replace(new, links=tuple(links))
    if field not in ("density", "emitter_exponent"):
        return new
    before, after = (
        (rating_pressure / n.specific_weight) ** n.emitter_exponent for n in (network, new)
    )
    ratio = network.density / new.density
    return replace(
        new,
        nodes=tuple(node._replace(emitter=node.emitter * before / after) for node in new.nodes),
        links=tuple(
            link._replace(setting=link.setting * ratio) if link.kind in PRESSURE_VALVES else link
            for link in new.links
        ),
    )


def _free_id(prefix: str, taken: Container[str]) -> str:
    return next(name for number in count(1) if (name := f"{prefix}{number}") not in taken)


def new_node(network: Network, kind: NodeKind, ground: float, units: UnitSystem) -> Node:
    """A node at the elevation `ground`. A tank stands on a tower there, and is half full."""
    name = _free_id(kind[0].upper(), network.node_index)
    if kind != "tank":
        return Node(name, kind, ground, assumed=("elevation",))
    step = 3 * FOOT if units.preset == "us" else 1.0
    tank = Node(name, kind, ground + 20 * step, assumed=("elevation", *_TANK_SIZES))
    return tank._replace(level=2 * step, highest_level=4 * step, diameter=5 * step)


def new_link(network: Network, noun: str, start: str, end: str, units: UnitSystem) -> Link:
    """A pipe, pump or valve, with starting values that are round in the reader's units."""
    is_us, taken = units.preset == "us", network.link_index
    if noun == "pump":
        duty = (150 * GPM, 130 * FOOT) if is_us else (0.01, 40.0)
        pump = Link(_free_id("P", taken), "pump", start, end, setting=1.0, curve=(duty,))
        return pump._replace(assumed=("curve",))
    bore = 4 * INCH if is_us else 0.1
    if noun == "valve":
        setting = (40 * PSI if is_us else 3e5) / network.specific_weight
        valve = Link(_free_id("V", taken), "prv", start, end, diameter=bore, status="active")
        return valve._replace(setting=setting, assumed=("setting", "diameter"))
    length, roughness = 300 * FOOT if is_us else 100.0, _ROUGHNESS[network.formula]
    pipe = Link(_free_id("L", taken), "pipe", start, end, length, bore, roughness)
    return pipe._replace(assumed=("length", "diameter", "roughness"))


def extended(network: Network, *items: Node | Link) -> Network:
    """The network with these nodes and links after its own."""
    nodes = (*network.nodes, *(item for item in items if isinstance(item, Node)))
    links = (*network.links, *(item for item in items if isinstance(item, Link)))
    check_size_limits(len(nodes), len(links))
    return replace(network, nodes=nodes, links=links)


def with_item(network: Network, index: int, item: Node | Link) -> Network:
    if isinstance(item, Node):
        return replace(network, nodes=_with(network.nodes, index, item))
    return replace(network, links=_with(network.links, index, item))


def add(network: Network, sheet: str, units: UnitSystem) -> Network:
    """One more row in a table. It is connected to the rest, so that the network still solves."""
    if not network.nodes:
        return extended(network, new_node(network, "reservoir", 30.0, units))
    junctions = [node for node in network.nodes if node.kind == "junction"]
    last = (junctions or network.nodes)[-1]
    if sheet in ("sources", "pumps"):
        noun, rise = ("pump", 0) if sheet == "pumps" else ("pipe", 30)
        source = new_node(network, "reservoir", last.elevation + rise, units)
        return extended(network, source, new_link(network, noun, source.id, last.id, units))
    if sheet == "pipes" and len(junctions) > 1:
        return extended(network, new_link(network, "pipe", junctions[-2].id, last.id, units))
    node = new_node(network, "junction", last.elevation, units)
    noun = "valve" if sheet == "valves" else "pipe"
    return extended(network, node, new_link(network, noun, last.id, node.id, units))


def split(
    network: Network, index: int, share: float, bends: int, spot: complex, units: UnitSystem
) -> Network:
    """Put a junction at `spot`, which is `share` of the way along a pipe and after so many `bends`.

    The two pipes lose as much as the one did. The first keeps its id, status and controls.
    """
    pipe = network.links[index]
    start, end = network.node(pipe.start), network.node(pipe.end)
    # A source's elevation says little of the ground beside it.
    ground = [node.elevation for node in (start, end) if node.kind == "junction"]
    ground = ground or [min(start.elevation, end.elevation)]
    elevation = ground[0] + round(share * (ground[-1] - ground[0]), 2)
    node = new_node(network, "junction", elevation, units)._replace(x=spot.real, y=spot.imag)
    length, k = share * pipe.length, share * pipe.k
    first = pipe._replace(end=node.id, length=length, k=k, bends=pipe.bends[:bends])
    second = pipe._replace(id=_free_id("L", network.link_index), start=node.id, status="open")
    second = second._replace(length=pipe.length - length, k=pipe.k - k, bends=pipe.bends[bends:])
    return extended(with_item(network, index, first), node, second)


def reversed_link(link: Link) -> Link:
    return link._replace(start=link.end, end=link.start, bends=link.bends[::-1])


def straightening_note(before: Network, after: Network) -> str:
    """A sentence on the link that lost its vertices with its new end, if one did."""
    for old, new in zip(before.links, after.links, strict=True):
        if old.bends and not new.bends:
            return f"The vertices of {new.label} led to its old end, so it is now drawn straight."
    return ""


def removal_note(before: Network, after: Network, item: Node | Link) -> str:
    """A sentence on what went with a node or link that was removed."""
    gone = []
    ids = [name for name in before.link_index if name not in after.link_index]
    if ids and isinstance(item, Node):
        gone.append(f"its link{'s' * (len(ids) > 1)} {listed(ids, most=8)}")
    if count := len(before.controls) - len(after.controls):
        gone.append(f"{count} control{'s' * (count > 1)}")
    return f"Deleted {item.label}{', with ' if gone else ''}{', and '.join(gone)}."


def remove(network: Network, index: int, *, is_node: bool) -> Network:
    """Remove a link, or a node with all its links."""
    nodes, links = network.nodes, _with(network.links, index)
    if is_node:
        name, nodes = nodes[index].id, _with(nodes, index)
        links = tuple(link for link in network.links if name not in (link.start, link.end))
    new = replace(network, nodes=nodes, links=links)
    kept = (c for c in new.controls if c.node in new.node_index and c.link in new.link_index)
    return replace(new, controls=tuple(kept))


def with_point(points: Points, curve: str) -> Points:
    """The points of a curve with one more, at a higher flow."""
    if len(points) >= MOST_CURVE_POINTS:
        raise InputError("", f"A curve has at most {MOST_CURVE_POINTS} points.")
    if not points:
        return ((0.01, {"efficiency": 0.7, "npsh_required": 3.0}.get(curve, 40.0)),)
    flow, value = points[-1]
    return (*points, (1.25 * flow or 0.01, value * (0.75 if curve == "curve" else 1)))


def set_point(points: Points, index: int, axis: int, value: float) -> Points:
    flow, other = points[index]
    return _with(points, index, (flow, value) if axis else (value, other))


def without_point(points: Points, index: int) -> Points:
    return _with(points, index)
