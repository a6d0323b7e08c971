"""What makes a network impossible to solve, each with a message that names it."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from math import inf, isfinite

from pumpbook.errors import InputError, quoted
from pumpbook.network.model import (
    MOST_LINKS,
    MOST_NODES,
    Link,
    Network,
    Node,
    checked_link,
    checked_node,
    listed,
)
from pumpbook.network.pumps import has_usable_power_law


def check_size_limits(nodes: int, links: int) -> None:
    for noun, count, most in (("nodes", nodes, MOST_NODES), ("links", links, MOST_LINKS)):
        if count > most:
            problem = f"It has more than {most:,} {noun}, which is the limit. Solve it in parts."
            raise InputError("network", problem)


def check_network(network: Network) -> None:
    """Raise an InputError for the first thing that makes the network impossible to solve."""
    check_parts(network)
    if all(node.kind == "junction" for node in network.nodes):
        raise InputError("network", "Nothing fixes the head. Add a reservoir or a tank.")
    if not network.links:
        raise InputError("network", "It has no links. Add a pipe between two nodes.")
    _check_held_nodes(network)


def check_parts(network: Network) -> None:
    """Raise an InputError for the first node, link or control that is wrong in itself."""
    check_size_limits(len(network.nodes), len(network.links))
    for node in network.nodes:
        if not _is_plain_junction(node):
            checked_node(node)
    for link in network.links:
        if not _is_plain_pipe(link):
            checked_link(link)
    if len(network.node_index) < len(network.nodes):
        _refuse_repeat(network.nodes, "nodes")
    if len(network.link_index) < len(network.links):
        _refuse_repeat(network.links, "links")
    known, is_rough = network.node_index, network.has_rough_walls
    for link in network.links:
        if link.start not in known or link.end not in known:
            missing = quoted(link.end if link.start in known else link.start)
            raise InputError(link.label, f"There is no node {missing}. Add it, or correct the id.")
        if link.start == link.end:
            raise InputError(link.label, "It starts and ends at the same node. Change one end.")
        if link.kind != "pipe":
            _check_curves(link)
        elif is_rough and link.roughness >= link.diameter:
            problem = "Its roughness is as large as its bore. Give a height, not a C factor."
            raise InputError(link.label, problem)
        elif not (is_rough or link.roughness > 0):
            raise InputError(link.label, "Its roughness coefficient is zero. Give one above zero.")
    _check_controls(network)


def _is_plain_junction(node: Node) -> bool:
    """A quick test that passes most nodes, so that few need the full check."""
    try:
        return bool(
            node.kind == "junction"
            and str.strip(node.id)
            and isfinite(node.elevation + node.demand + (node.x or 0) + (node.y or 0))
            and 0 <= node.emitter < inf
            and node.level == node.lowest_level == node.highest_level == node.diameter == 0
        )
    except (TypeError, ValueError):
        return False


def _is_plain_pipe(link: Link) -> bool:
    """A quick test that passes most links, so that few need the full check."""
    try:
        return bool(
            link.kind == "pipe"
            and link.status == "open"
            and str.strip(link.id)
            and type(link.start) is type(link.end) is str
            and 0 < link.length < inf
            and 0 < link.diameter < inf
            and 0 <= link.roughness < inf
            and 0 <= link.k < inf
            and link.setting == link.power == 0
            and link.curve == link.efficiency == link.npsh_required == ()
        )
    except (TypeError, ValueError):
        return False


def _check_controls(network: Network) -> None:
    for control in network.controls:
        if control.link not in network.link_index or control.node not in network.node_index:
            problem = (
                f"A control of link {quoted(control.link)} by node {quoted(control.node)} needs "
                "both. Put them back, or remove the network's controls."
            )
            raise InputError("controls", problem)


def _refuse_repeat(items: Sequence[Node | Link], noun: str) -> None:
    name = Counter(item.id for item in items).most_common(1)[0][0]
    raise InputError("network", f"Two {noun} have the id {quoted(name)}. Rename one.")


def _check_curves(link: Link) -> None:
    for points in (link.curve, link.efficiency, link.npsh_required):
        if any(b[0] <= a[0] for a, b in pairwise(points)) or (points and points[0][0] < 0):
            problem = "The flows of its curve must rise from zero or more. Put the points in order."
            raise InputError(link.label, problem)
    if link.kind == "gpv" and len(link.curve) < 2:
        raise InputError(link.label, "Its loss curve needs two or more points. Add one.")
    if link.kind != "pump" or link.system_pump:
        return
    if not link.curve:
        if link.power <= 0:
            raise InputError(link.label, "It has neither a head curve nor a power. Give one.")
    elif link.curve[0][1] <= 0 or link.curve[-1][0] <= 0:
        raise InputError(link.label, "Its curve needs a flow and a head above zero. Give both.")
    elif any(b[1] >= a[1] for a, b in pairwise(link.curve)):
        problem = "Its head must fall as the flow rises. Leave out the points before the peak."
        raise InputError(link.label, problem)
    elif not has_usable_power_law(link.curve):
        raise InputError(link.label, "No smooth curve fits its three points. Add a fourth.")


def _check_held_nodes(network: Network) -> None:
    holders: dict[str, str] = {}
    for link in network.links:
        if link.kind in ("prv", "psv"):
            node = network.nodes[network.node_index[link.end if link.kind == "prv" else link.start]]
            if node.kind != "junction":
                problem = f"It cannot set the pressure of {node.label}. Put a pipe between them."
                raise InputError(link.label, problem)
            if (other := holders.setdefault(node.id, link.id)) != link.id:
                problem = f"Valves {listed((other, link.id))} both set its pressure."
                raise InputError(node.label, f"{problem} Put a pipe between them.")
