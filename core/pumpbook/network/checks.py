"""What a solved network's reader should be warned of."""

from collections.abc import Iterator

import numpy as np

from pumpbook.errors import Message, Text, quoted
from pumpbook.network.model import listed
from pumpbook.network.solution import NetworkSolution, PumpDuty
from pumpbook.pumps.pump import is_within
from pumpbook.units import Measure
from pumpbook.units.quantities import GAUGE_PRESSURE, HEAD

_NEGATIVE = -1e-3  # m
_BY_STATE = {
    "stalled": "Pump {} cannot deliver against the head that it faces, so it is taken as shut. "
    "Raise its speed, or choose a pump with more head.",
    "blocked": "Link {} is taken as shut, because its tank is full or empty. Change the tank's "
    "level to open it.",
    "unable": "Valve {} is wide open and cannot reach its setting. Change the setting, or the "
    "supply to it.",
}


def network_warnings(solution: NetworkSolution) -> tuple[Text, ...]:
    return (*solution.network.notes, *_of_nodes(solution), *_of_links(solution))


def _of_nodes(solution: NetworkSolution) -> Iterator[Text]:
    nodes, pressures = solution.network.nodes, solution.pressures
    low = np.flatnonzero((solution.pressure_heads < _NEGATIVE) & ~solution.is_cut_off)
    # A pump's inlet may well be below the atmosphere; its NPSH tells whether that matters.
    inlets = {solution.links[d.number].start for d in solution.pumps if (d.npsh_available or 0) > 0}
    ranked = [
        index
        for index in low[np.argsort(pressures[low])]
        if nodes[index].id not in inlets or solution.outflows[index]
    ]
    drawn = [index for index in ranked if nodes[index].demand > 0 or nodes[index].emitter]
    for group, meaning in (
        (drawn, "A demand there cannot be drawn. Use larger pipes, more head or less demand."),
        (
            sorted(set(ranked) - set(drawn), key=pressures.item),
            "Nothing is drawn there, but air may enter and the pipe may drain. Check the "
            "elevation, and any pump or valve beside it that is shut.",
        ),
    ):
        if group:
            yield Message(
                "The pressure is below atmospheric at {names}, down to {lowest}. {meaning}",
                names=listed(nodes[index].id for index in group),
                lowest=Measure(pressures.item(group[0]), GAUGE_PRESSURE),
                meaning=meaning,
            )
    if drawing := [nodes[index].id for index in ranked if nodes[index].emitter]:
        yield (
            f"The emitter at {listed(drawing)} draws liquid in, as in EPANET, where a real outlet "
            "would run dry. Remove it, or raise the pressure."
        )
    if solution.is_cut_off.any():
        names = listed(nodes[index].id for index in np.flatnonzero(solution.is_cut_off))
        yield f"Shut links cut off {names}, so the head there means little. Open one to fix it."


def _of_links(solution: NetworkSolution) -> Iterator[Text]:
    for state, sentence in _BY_STATE.items():
        pairs = zip(solution.links, solution.states, strict=True)
        if state in solution.states:
            yield sentence.format(listed(link.id for link, each in pairs if each == state))
    running = [duty for duty in solution.pumps if duty.flow > 0]
    if beyond := [
        solution.links[duty.number].id
        for duty in running
        if solution.links[duty.number].curve and not is_within(duty.flow, duty.pump.data_span)
    ]:
        yield (
            f"Pump {listed(beyond)} runs beyond the ends of its curve, which has been extended. "
            "Add points to the curve, or choose another pump."
        )
    if starved := [solution.links[duty.number].id for duty in running if duty.was_starved]:
        yield (
            f"Pump {listed(starved)} has a constant power and works against a valve. It runs here, "
            "but EPANET may leave it stuck at no flow, and so differ. Give it a head curve."
        )
    if idle := [solution.links[d.number].id for d in solution.pumps if d.is_dead_headed]:
        yield f"Pump {listed(idle)} is running with no flow, and would overheat. Give it an outlet."
    for duty in running:
        yield from _of_suction(solution.links[duty.number].id, duty)


def _of_suction(name: str, duty: PumpDuty) -> Iterator[Text]:
    available, required = duty.npsh_available, duty.npsh_required
    if (span := duty.pump.npsh_span) and duty.flow > span[1] * (1 + 1e-9):
        yield (
            f"Pump {quoted(name)} runs beyond its NPSH curve, and will need more NPSH than is "
            "shown. Add a point at its flow."
        )
    if available is not None and available < (required or 0):
        yield Message(
            "Pump {name} will cavitate: it has {available} of NPSH and needs {required}. Lower the "
            "pump, or cut the losses before it.",
            name=quoted(name),
            available=Measure(available, HEAD),
            required=Measure(required, HEAD) if required else "more than zero",
        )
