"""The checks on a solved network. Those on its pumps are the ones that a line's pumps get."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import inf
from typing import TYPE_CHECKING

from pumpbook.arrays import np
from pumpbook.errors import Message, Text, quoted, sentences
from pumpbook.network.friction import PipeLosses
from pumpbook.network.model import (
    FORMULAS,
    WATER_DENSITY,
    WATER_VISCOSITY,
    Datasheet,
    Link,
    Network,
    Node,
    listed,
)
from pumpbook.network.sparse import components
from pumpbook.piping.friction import TURBULENT_LIMIT, cool_water_warning
from pumpbook.pumps.affinity import speed_warnings
from pumpbook.pumps.curve import ASSUMED_CURVE
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.pumps.viscous import WATER_LIKE_VISCOSITY
from pumpbook.systems.checks.check import SEVERITY, Check
from pumpbook.systems.checks.pump import rotodynamic_checks
from pumpbook.systems.checks.suction import cavitation_check, missing_npsh_data
from pumpbook.systems.study import Criteria
from pumpbook.units import Measure
from pumpbook.units.quantities import GAUGE_PRESSURE

if TYPE_CHECKING:
    from pumpbook.network.solution import NetworkSolution

# A pressure head below this is under atmospheric, and not round-off [m].
_BELOW_ATMOSPHERE = -1e-3
# If more pumps than this have the same warning, only the worst is given with its figures.
_MOST_SEPARATE_WARNINGS = 5
# Our own wide limits, which only a roughness in the terms of another formula falls outside.
_LIKELY_COEFFICIENTS = {
    "hazen-williams": ("Hazen-Williams C", 5, inf),
    "manning": ("Manning n", 0.001, 1),
}
# Most networks have dead ends in laminar flow. We warn only where that moves a loss by this [m].
_NOTABLE_ERROR = 0.1
NO_OUTLET = Check(
    "held-shut",
    "No outlet",
    "fail",
    "Nothing draws from the pump, so it is held shut and will overheat. Give a junction beyond it "
    "a demand, or add a tank.",
)
_NO_WAY_THROUGH = Check(
    "held-shut",
    "Held shut",
    "fail",
    "The pump is held shut and will overheat. Check its direction, its supply and any shut link "
    "or full tank beyond it, or stop it.",
)
_LINK_STATES = {
    "stalled": Check(
        "stalled",
        "Held shut",
        "fail",
        "Pump {} cannot deliver against the head that it faces, so it is taken as shut. Raise its "
        "speed, or choose a pump with more head.",
    ),
    "blocked": Check(
        "tank-limit",
        "Tank level",
        "warn",
        "Link {} is taken as shut, because its tank is full or empty. Change the tank's level to "
        "open it.",
    ),
    "unable": Check(
        "valve-setting",
        "Valve setting",
        "warn",
        "Valve {} is wide open and cannot reach its setting. Change the setting, or the supply to "
        "it.",
    ),
}


def network_checks(solution: "NetworkSolution") -> list[Check]:
    """All the checks, the gravest first. Pumps with the same verdict may share one check."""
    notes, dead_ends = enumerate(solution.network.notes, 1), pumps_without_outlet(solution)
    of_pumps = ((p, c) for p in solution.pumps for c in checks_of_pump(solution, p, dead_ends))
    checks = [
        *(Check(f"file:{number}", "File", "warn", note) for number, note in notes),
        *_assumed_check(solution.network),
        *_node_checks(solution),
        *_link_checks(solution, dead_ends),
        *_grouped(of_pumps),
    ]
    return sorted(checks, key=lambda check: -SEVERITY[check.status])


def assumed_ids(network: Network) -> list[str]:
    """The nodes and links that still hold a value that they were drawn with."""
    items: tuple[Node | Link, ...] = (*network.nodes, *network.links)
    return [item.id for item in items if item.assumed]


def _assumed_check(network: Network) -> Iterator[Check]:
    if names := assumed_ids(network):
        problem = (
            f"The results rest on assumed values at {listed(names)}, from drawing on the map. Give "
            "your own or keep them on the network page, or correct them in the file and delete "
            "its ASSUMED_NODE and ASSUMED_LINK lines."
        )
        yield Check("assumed", "Assumed values", "warn", problem)


def pumps_without_outlet(solution: "NetworkSolution") -> list[str]:
    """The running pumps beyond which there is no demand, emitter, tank or reservoir."""
    network, index = solution.network, solution.network.node_index
    idle = {name: solution.link(name) for name, duty in solution.pumps.items() if not duty.flow}
    running = [name for name in idle if solution.state(name) != "closed"]
    if not running:
        return []
    joins = [(index[link.start], index[link.end]) for link in network.links if link.id not in idle]
    starts, ends = np.array(joins, dtype=np.intp).reshape(-1, 2).T
    part = dict(zip(index, components(len(index), starts, ends).tolist(), strict=True))
    drained = {part[n.id] for n in network.nodes if n.kind != "junction" or n.demand or n.emitter}
    # Liquid could also leave through a further pump, but only forwards.
    while more := {part[x.start] for x in idle.values() if part[x.end] in drained} - drained:
        drained |= more
    return [name for name in running if part[idle[name].end] not in drained]


def _node_checks(solution: "NetworkSolution") -> Iterator[Check]:
    nodes, pressures = solution.network.nodes, solution.pressures
    low = np.flatnonzero((solution.pressure_heads < _BELOW_ATMOSPHERE) & ~solution.is_cut_off)
    # A pump's inlet may well be below the atmosphere; its NPSH tells whether that matters.
    inlets = {
        solution.link(pump).start
        for pump, duty in solution.pumps.items()
        if (duty.npsh_available or 0) > 0
    }
    ranked = [
        index
        for index in low[np.argsort(pressures[low])]
        if nodes[index].id not in inlets or solution.outflows[index]
    ]
    drawn = [index for index in ranked if nodes[index].demand > 0 or nodes[index].emitter]
    for name, group, meaning in (
        (
            "pressure:demand",
            drawn,
            "A demand there cannot be drawn. Use larger pipes, more head or less demand.",
        ),
        (
            "pressure:vacuum",
            sorted(set(ranked) - set(drawn), key=pressures.item),
            "Nothing is drawn there, but air may enter and the pipe may drain. Check the "
            "elevation, and any pump or valve beside it that is shut.",
        ),
    ):
        if group:
            text = Message(
                "The pressure is below atmospheric at {names}, down to {lowest}. {meaning}",
                names=listed(nodes[index].id for index in group),
                lowest=Measure(pressures.item(group[0]), GAUGE_PRESSURE),
                meaning=meaning,
            )
            yield Check(name, "Pressure", "warn", text, pressures.item(group[0]))
    if drawing := [nodes[index].id for index in ranked if nodes[index].emitter]:
        problem = (
            f"The emitter at {listed(drawing)} draws liquid in, as in EPANET, where a real outlet "
            "would run dry. Remove it, or raise the pressure."
        )
        yield Check("emitter", "Emitter", "warn", problem)
    if solution.is_cut_off.any():
        names = listed(nodes[index].id for index in np.flatnonzero(solution.is_cut_off).tolist())
        problem = f"Shut links cut off {names}, so the head there means little. Open one to fix it."
        yield Check("cut-off", "Cut off", "warn", problem)
    elif not ranked and any(node.kind == "junction" for node in nodes):
        beside = ", except at a pump's inlet" if len(low) else ""
        fact = f"No junction is below atmospheric pressure{beside}."
        yield Check("pressure", "Pressure", "pass", fact)


def _link_checks(solution: "NetworkSolution", dead_ends: list[str]) -> Iterator[Check]:
    for state, check in _LINK_STATES.items():
        if state in solution.states:
            pairs = zip(solution.links, solution.states, strict=True)
            # More head would not help a pump that has no outlet.
            ids = [x.id for x, each in pairs if each == state and x.id not in dead_ends]
            if ids:
                yield replace(check, text=str(check.text).format(listed(ids)))
    yield from _roughness_check(solution.network)
    yield from _formula_check(solution)
    if starved := solution.starved_pumps:
        problem = (
            f"Pump {listed(starved)} has a constant power and works against a valve. It runs here, "
            "but EPANET may leave it stuck at no flow, and so differ. Give it a head curve."
        )
        yield Check("constant-power", "Constant power", "warn", problem)


def _roughness_check(network: Network) -> Iterator[Check]:
    """Warns of a roughness that seems to be meant for another friction formula."""
    if network.formula not in _LIKELY_COEFFICIENTS:
        return
    noun, low, high = _LIKELY_COEFFICIENTS[network.formula]
    pipes = (link for link in network.links if link.kind == "pipe")
    if odd := [pipe.id for pipe in pipes if not low <= pipe.roughness <= high]:
        problem = (
            f"The roughness of pipe {listed(odd)} is far from any real {noun}. Correct it, "
            "or choose the friction formula that it is meant for."
        )
        yield Check("roughness", "Roughness", "warn", problem)


def _formula_check(solution: "NetworkSolution") -> Iterator[Check]:
    """Warns where a formula for cool water in turbulent flow is used outside that range."""
    network = solution.network
    if network.has_rough_walls:
        return
    pairs = zip(solution.links, np.abs(solution.flows).tolist(), strict=True)
    flowing = [(link, flow) for link, flow in pairs if link.kind == "pipe" and flow]
    if not flowing:
        return
    formula = FORMULAS[network.formula]
    if warning := cool_water_warning(formula, network.kinematic_viscosity):
        yield Check("formula", "Friction formula", "warn", warning)
    elif pipes := _misjudged_pipes(network, flowing):
        problem = (
            f"The flow in pipe {listed(pipes)} is not turbulent, where {formula} does not hold. "
            "Use Colebrook."
        )
        yield Check("formula", "Friction formula", "warn", problem)


def _misjudged_pipes(network: Network, flowing: list[tuple[Link, float]]) -> list[str]:
    """The pipes that are not turbulent, and whose loss is notably unlike Darcy-Weisbach's."""
    rows = [(link.length, link.diameter, link.roughness, flow) for link, flow in flowing]
    length, bore, coefficient, flow = np.array(rows, dtype=float).T
    darcy = Network(
        nodes=(),
        links=(),
        formula="darcy-weisbach",
        kinematic_viscosity=network.kinematic_viscosity,
    )
    used = PipeLosses(network, length, bore, coefficient).at(flow)[0] * flow
    smooth = PipeLosses(darcy, length, bore, np.zeros(len(rows))).at(flow)[0] * flow
    reynolds = 4 * flow / (np.pi * bore * network.kinematic_viscosity)
    is_misjudged = (reynolds < TURBULENT_LIMIT) & (np.abs(smooth - used) > _NOTABLE_ERROR)
    return [flowing[index][0].id for index in np.flatnonzero(is_misjudged).tolist()]


def checks_of_pump(
    solution: "NetworkSolution", pump: str, dead_ends: list[str] | None = None
) -> list[Check]:
    """The checks on one pump, which do not name it. `dead_ends` are the pumps with no outlet."""
    dead_ends = pumps_without_outlet(solution) if dead_ends is None else dead_ends
    if pump in dead_ends and solution.state(pump) != "open":
        return [NO_OUTLET]
    if solution.state(pump) != "open":
        return []
    network, link, duty = solution.network, solution.link(pump), solution.pumps[pump]
    criteria = network.criteria
    datasheet = link.datasheet or Datasheet()
    held = NO_OUTLET if pump in dead_ends else _NO_WAY_THROUGH
    checks = [_cavitation(network, duty, criteria, datasheet) if duty.flow else held]
    if isinstance(duty.pump, RotodynamicPump) and not datasheet.is_displacement:
        found = rotodynamic_checks(duty.pump, duty, criteria, network.liquid) if duty.flow else ()
        # The warning that a whole curve is assumed covers any extrapolation of it.
        checks += (c for c in found if not (c.id == "extrapolated" and datasheet.is_curve_assumed))
        checks += _curve_checks(network, link)
    elif duty.flow:
        lack = "Its relief valve and speed are not checked in a network. Use the workbench."
        checks.append(Check("relief", "Relief valve", "not checked", lack))
    return checks


def _cavitation(
    network: Network, duty: PumpDuty, criteria: Criteria, datasheet: Datasheet
) -> Check:
    if duty.npsh_available is None:
        lack = (
            "Cavitation is not checked, because the pump joins two reservoirs and so has no "
            "elevation. Put a junction at its inlet."
        )
        return Check("cavitation", "Cavitation", "not checked", lack)
    doubt = "" if datasheet.is_displacement else missing_npsh_data([duty])
    required = duty.npsh_required
    stated = replace(duty, npsh_required=None) if datasheet.is_npsh_assumed else duty
    check = cavitation_check(duty.npsh_available, required, criteria, stated, doubt=doubt)
    if network.vapor_pressure is not None:
        return check
    assumption = "Water at 20 °C is assumed. Give the liquid's vapour pressure."
    if check.status == "pass":
        check = replace(check, status="not checked")
        assumption = f"Cavitation is not checked. {assumption}"
    return replace(
        check,
        text=sentences(check.text, assumption),
        is_pressing=check.status == "not checked" and not _is_like_cold_water(network),
    )


def _is_like_cold_water(network: Network) -> bool:
    """Whether its density and viscosity are about those of water below 40 °C, or of sea water."""
    return (
        0.99 <= network.density / WATER_DENSITY <= 1.03
        and 0.65 <= network.kinematic_viscosity / WATER_VISCOSITY <= 1.9
    )


def _curve_checks(network: Network, link: Link) -> Iterator[Check]:
    if speeds := speed_warnings(link.setting):
        yield Check("speed", "Speed", "warn", sentences(*speeds))
    if link.datasheet and link.datasheet.is_curve_assumed:
        yield Check("fit", "Pump data", "warn", ASSUMED_CURVE)
    elif len(link.curve) == 1:
        # In EPANET this is the usual way to give a pump, so it is no more than a note.
        yield Check("fit", "Pump data", "note", ASSUMED_CURVE)
    # A pump from the workbench has its correction built in.
    if network.kinematic_viscosity > 2 * WATER_LIKE_VISCOSITY and not (
        link.datasheet or link.system_pump
    ):
        reason = "The pump curve is not corrected for viscosity. Give its curve on this liquid."
        yield Check("viscous", "Viscosity", "warn", reason)


def _grouped(found: Iterable[tuple[str, Check]]) -> Iterator[Check]:
    """Names the pump in each check. Many pumps with one verdict get one check, of the worst."""
    groups: dict[tuple[str, str, str, bool], list[tuple[str, Check]]] = defaultdict(list)
    for pump, check in found:
        groups[check.id, check.title, check.status, check.is_warning].append((pump, check))
    for group in groups.values():
        group.sort(key=lambda each: each[1].margin)
        (pump, worst), *others = group
        if others and (len(group) > _MOST_SEPARATE_WARNINGS or not worst.is_warning):
            names = listed(name for name, _ in others)
            yield _named(pump, worst, f"The verdict is the same for pump {names}.")
        else:
            yield from (_named(*each) for each in group)


def _named(pump: str, check: Check, more: Text = "") -> Check:
    text = Message("Pump {name}: {text}", name=quoted(pump), text=sentences(check.text, more))
    return replace(check, id=f"{check.id}:{pump}", text=text)
