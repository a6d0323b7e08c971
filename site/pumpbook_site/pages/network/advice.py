"""What to do next with a network that is half built or cannot be solved, and where."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from pumpbook.arrays import np
from pumpbook.errors import InputError, Message, Text, quoted
from pumpbook.network.checks import NO_OUTLET, assumed_ids, pumps_without_outlet
from pumpbook.network.model import Network, listed
from pumpbook.network.solution import NetworkSolution
from pumpbook.network.sparse import components
from pumpbook.systems.checks.check import Check
from pumpbook_site.pages.network.layout import Place

_MOST_MARKED = 100


class Advice(NamedTuple):
    """A sentence, and the places that it is about. An unfinished network is not a wrong one."""

    text: Text = ""
    places: tuple[Place, ...] = ()
    is_unfinished: bool = False


def advice_on(
    network: Network, solution: NetworkSolution | None, error: InputError | None
) -> Advice:
    """`error` is what solving the network raised."""
    if error is None:
        loose = _join_up(network, _without_links(network), "anything")
        return loose if loose.text or not solution else _give_an_outlet(solution)
    if error.field != "network":
        place = error.field[:1].upper() + error.field[1:]
        text: Text = Message("{place}: {problem}", place=place, problem=error.problem)
        return Advice(text, _named_in(network, error.field))
    if not network.nodes:
        text = "Start with where the water comes from: put a reservoir on the map."
        return Advice(text, is_unfinished=True)
    if all(node.kind == "junction" for node in network.nodes):
        return Advice("Next, add a reservoir or a tank for the water to come from.", (), True)
    if len(network.nodes) == 1:
        return Advice("Next, add a junction or a tank for the water to go to.", (), True)
    if apart := _without_source(network):
        return _join_up(network, apart, "a reservoir or tank")
    if not network.links:
        return _join_up(network, _without_links(network), "anything")
    # The solver names the nodes that are cut off first, and any links after them.
    nodes, _, links = str(error.problem).rpartition(" is cut off ")
    places = [Place(True, row) for name, row in network.node_index.items() if quoted(name) in nodes]
    places += [Place(False, i) for name, i in network.link_index.items() if quoted(name) in links]
    return Advice(error.problem, tuple(places))


def _is_unused(solution: NetworkSolution) -> bool:
    """Whether nothing draws water, and there is nowhere else for it to go."""
    nodes = solution.network.nodes
    if any(node.demand or node.emitter for node in nodes):
        return False
    sources = sum(node.kind != "junction" for node in nodes)
    return sources == 1 and not any(duty.flow for duty in solution.pumps.values())


def _waiting_pumps(solution: NetworkSolution) -> list[str]:
    """The pumps with no outlet, if they are still being drawn. In a working network they fail."""
    pumps = pumps_without_outlet(solution)
    is_new = all(solution.network.link(pump).assumed for pump in pumps)
    is_idle = not any(node.demand or node.emitter for node in solution.network.nodes)
    return pumps if is_new or is_idle else []


def _give_an_outlet(solution: NetworkSolution) -> Advice:
    if _is_unused(solution):
        text = "Nothing draws water yet. Next, select a junction and give it a demand"
    elif pumps := _waiting_pumps(solution):
        text = f"Nothing draws from pump {listed(pumps)} yet. Give a junction beyond it a demand"
    else:
        return Advice()
    return Advice(f"{text}, or add a tank.", (), True)


def for_the_page(checks: Iterable[Check], solution: NetworkSolution) -> list[Check]:
    """The checks, with no alarm for what is only unfinished. The map marks assumed values."""
    is_waiting = bool(_waiting_pumps(solution))
    return [
        replace(check, status="note") if is_waiting and check.title == NO_OUTLET.title else check
        for check in checks
        if check.id != "assumed"
    ]


def _join_up(network: Network, rows: list[int], target: str) -> Advice:
    if not rows:
        return Advice()
    names = listed(network.nodes[row].id for row in rows)
    verb, them = ("is", "it") if len(rows) == 1 else ("are", "them")
    text = f"{names} {verb} not joined to {target} yet. Join {them} with Pipe or Pump."
    return Advice(text, tuple(Place(True, row) for row in rows[:_MOST_MARKED]), True)


def _without_links(network: Network) -> list[int]:
    joined = {link.start for link in network.links} | {link.end for link in network.links}
    return [row for row, node in enumerate(network.nodes) if node.id not in joined]


def _without_source(network: Network) -> list[int]:
    index = network.node_index
    starts = np.array([index[link.start] for link in network.links], dtype=np.intp)
    ends = np.array([index[link.end] for link in network.links], dtype=np.intp)
    parts = components(len(network.nodes), starts, ends).tolist()
    fed = {part for part, node in zip(parts, network.nodes, strict=True) if node.kind != "junction"}
    return [row for row, part in enumerate(parts) if part not in fed]


def _named_in(network: Network, field: str) -> tuple[Place, ...]:
    """The node or link that an error's field ends with, as in `length of pipe "Main"`."""
    nodes = (Place(True, i) for i, node in enumerate(network.nodes) if field.endswith(node.label))
    links = (Place(False, i) for i, link in enumerate(network.links) if field.endswith(link.label))
    return (*nodes, *links)


def assumed_note(network: Network) -> str:
    if not (names := assumed_ids(network)):
        return ""
    which = "it" if len(names) == 1 else "each"
    return (
        f"The results rest on assumed values at {listed(names, most=3)}, marked * on the map. "
        f"Select {which} to give your own."
    )
