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
    Points,
    with_current_datasheet,
)
from pumpbook.network.validation import check_size_limits

Item = TypeVar("Item")

# Starting values for the reader to overwrite.
_ROUGHNESS = {"hazen-williams": 130, "darcy-weisbach": 1e-4, "colebrook": 1e-4, "manning": 0.011}
_SETTINGS = {"prv": 30.0, "psv": 30.0, "pbv": 5.0, "fcv": 0.01, "tcv": 10.0, "gpv": 0.0}
_LOSS_CURVE = ((0.0, 0.0), (0.01, 5.0))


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
    node = old._replace(**{field: value})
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
    return replace(network, nodes=_with(network.nodes, index, node))


def set_link(network: Network, index: int, field: str, value: Any) -> Network:
    old, controls = network.links[index], network.controls
    link = with_current_datasheet(old, old._replace(**{field: value}))
    if field == "id":
        _check_id(value, old.id, network.link_index)
        controls = tuple(c._replace(link=value) if c.link == old.id else c for c in controls)
    elif field in ("start", "end") and link != old:
        if value not in network.node_index:
            raise InputError(field, f"There is no node {quoted(value)}. Give a node's id.")
        link = link._replace(bends=())
    elif link.kind != old.kind:
        curve = _LOSS_CURVE if link.kind == "gpv" else ()
        link = link._replace(setting=_SETTINGS[link.kind], curve=curve)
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


def _new_pipe(network: Network, start: str, end: str) -> Link:
    name, roughness = _free_id("L", network.link_index), _ROUGHNESS[network.formula]
    return Link(name, "pipe", start, end, 100.0, 0.1, roughness)


def add(network: Network, sheet: str) -> Network:
    """One more row in a table. It is connected to the rest, so that the network still solves."""
    check_size_limits(len(network.nodes) + 1, len(network.links) + 1)
    junctions = [node for node in network.nodes if node.kind == "junction"]
    if not network.nodes:
        return replace(network, nodes=(Node("R1", "reservoir", 30.0),))
    last = (junctions or network.nodes)[-1]
    node = Node(_free_id("J", network.node_index), elevation=last.elevation)
    source = Node(_free_id("R", network.node_index), "reservoir", last.elevation)
    link, nodes = _new_pipe(network, last.id, node.id), [node]
    if sheet == "sources":
        nodes = [source._replace(elevation=last.elevation + 30)]
        link = _new_pipe(network, source.id, last.id)
    elif sheet == "pumps":
        name, nodes = _free_id("P", network.link_index), [source]
        link = Link(name, "pump", source.id, last.id, setting=1.0, curve=((0.01, 40.0),))
    elif sheet == "valves":
        name = _free_id("V", network.link_index)
        link = Link(name, "prv", last.id, node.id, diameter=0.1, status="active", setting=30.0)
    elif sheet == "pipes" and len(junctions) > 1:
        link, nodes = _new_pipe(network, junctions[-2].id, last.id), []
    return replace(network, nodes=(*network.nodes, *nodes), links=(*network.links, link))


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
