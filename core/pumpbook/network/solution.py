"""A solved network: heads, flows, the duty of each pump and the system curve that it faces."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pumpbook.errors import InputError
from pumpbook.network.checks import network_checks
from pumpbook.network.devices import SHUT, PumpDevice
from pumpbook.network.model import Link, Network, Node, Points, listed
from pumpbook.network.solver import NetworkSolver
from pumpbook.network.sparse import Flags, Floats
from pumpbook.network.validation import check_network
from pumpbook.numerics import spaced
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.suction import npsh_available
from pumpbook.systems.checks.check import Check

# Flows below this are the trace that shut links leak, or round-off [m³/s].
_NO_FLOW = 1e-10
_NO_DUTY = 5e-5


@dataclass(frozen=True, eq=False)
class NetworkSolution:
    """Arrays follow the network's nodes or links, and `links` are as its controls left them.

    A head is the total head, as in EPANET. `outflows` leave the network, so a source's is negative.
    """

    network: Network
    links: tuple[Link, ...]
    heads: Floats
    pressure_heads: Floats
    outflows: Floats
    is_cut_off: Flags
    flows: Floats
    velocities: Floats
    drops: Floats
    states: tuple[str, ...]
    pumps: dict[str, PumpDuty]
    starved_pumps: tuple[str, ...]
    iterations: int

    @cached_property
    def checks(self) -> list[Check]:
        """Verdicts on the network and its pumps, the gravest first."""
        return network_checks(self)

    def state(self, link: str) -> str:
        return self.states[self.network.link_index[link]]

    def link(self, link: str) -> Link:
        return self.links[self.network.link_index[link]]

    @property
    def pressures(self) -> Floats:
        return self.pressure_heads * self.network.specific_weight


@contextmanager
def guarded() -> Iterator[None]:
    """Turns arithmetic that overflows into a message."""
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            yield
    except InputError:
        raise
    except (ArithmeticError, ValueError) as error:
        problem = "Its values are beyond what can be calculated. Check its sizes and their units."
        raise InputError("network", problem) from error


def solve_network(network: Network) -> NetworkSolution:
    """Steady heads and flows.

    >>> nodes = Node("R", "reservoir", 50), Node("J", demand=0.05)
    >>> pipe = Link("P", "pipe", "R", "J", length=1000, diameter=0.2, roughness=100)
    >>> solve_network(Network(nodes=nodes, links=(pipe,))).heads.round(1).tolist()
    [50.0, 29.1]
    """
    check_network(network)
    with guarded():
        solver = NetworkSolver(network)
        if (apart := solver.unfed(np.ones(len(network.links), dtype=bool))).any():
            names = listed(network.nodes[index].id for index in np.flatnonzero(apart))
            problem = f"No link joins {names} to a reservoir or tank. Connect or remove this part."
            raise InputError("network", problem)
        solver.settle()
        return _collect(solver, check_supply(solver))


def check_supply(solver: NetworkSolver) -> Flags:
    """Refuses a demand that cannot be met, and returns the idle nodes behind shut links."""
    network, is_open = solver.network, solver.is_open
    cut_off = solver.unfed(is_open)
    if (starved := cut_off & (solver.demands != 0)).any():
        names = listed(network.nodes[index].id for index in np.flatnonzero(starved))
        border = ~is_open & (cut_off[solver.starts] | cut_off[solver.ends])
        shut = listed(network.links[number].id for number in np.flatnonzero(border))
        raise InputError(
            "network",
            f"The demand at {names} is cut off from every source, with {shut} shut. Open a "
            "link, check its direction, or remove the demand.",
        )
    for number, device in solver.devices.items():
        if device.state == "active" and solver.is_overrun(number):
            problem = "The demands that it alone feeds are more than its setting. Raise it."
            raise InputError(device.link.label, problem)
    return cut_off


def pump_elevation(network: Network, link: Link) -> Node | None:
    """The node at whose elevation a pump stands. That of a reservoir is only its surface."""
    ends = (network.nodes[network.node_index[name]] for name in (link.start, link.end))
    return next((node for node in ends if node.kind != "reservoir"), None)


def available_npsh(solver: NetworkSolver, number: int) -> float | None:
    network = solver.network
    if (seat := pump_elevation(network, network.links[number])) is None:
        return None
    level = solver.heads.item(solver.starts[number]) - seat.elevation
    return npsh_available(
        network.atmosphere, network.liquid.require("vapor_pressure"), network.density, level, 0
    )


def _duty(
    solver: NetworkSolver, number: int, device: PumpDevice, flow: float, head: float
) -> PumpDuty:
    pump = device.pump
    # What shut links leak is not a duty.
    if device.state in SHUT or flow <= _NO_DUTY * pump.last_flow:
        return PumpDuty(pump, 0.0, head)
    duty = PumpDuty.at(pump, flow, head, solver.network.liquid, available_npsh(solver, number))
    figures = duty.efficiency, duty.power, duty.npsh_available, duty.npsh_required
    if not np.isfinite([each or 0 for each in figures]).all():
        raise ArithmeticError("a pump's duty has overflowed")
    return duty


def _collect(solver: NetworkSolver, cut_off: Flags) -> NetworkSolution:
    flows = np.where(solver.is_open & (np.abs(solver.flows) > _NO_FLOW), solver.flows, 0.0)
    drops = solver.heads[solver.starts] - solver.heads[solver.ends]
    velocities = np.abs(flows) / solver.areas
    outflows = np.where(solver.is_fixed, solver.inflows(flows), solver.demands)
    outflows[solver.emitters] += solver.emitted
    links, states = list(solver.network.links), ["open"] * len(flows)
    pumps, starved = {}, []
    for number, device in sorted(solver.devices.items()):
        links[number], states[number] = device.link, device.state
        if isinstance(device, PumpDevice):
            velocities[number] = 0.0
            duty = _duty(solver, number, device, flows.item(number), -drops.item(number))
            pumps[device.link.id] = duty
            starved += [device.link.id] if device.was_starved and duty.flow else []
    return NetworkSolution(
        network=solver.network,
        links=tuple(links),
        heads=solver.heads,
        pressure_heads=solver.heads - solver.elevations,
        outflows=outflows,
        is_cut_off=cut_off,
        flows=flows,
        velocities=velocities,
        drops=drops,
        states=tuple(states),
        pumps=pumps,
        starved_pumps=tuple(starved),
        iterations=solver.iterations,
    )


SAMPLES = 21
# Each sample is a whole solution, so a large network has fewer.
_FEW_SAMPLES, _LARGE = 9, 1000


@dataclass(frozen=True)
class SystemCurve:
    """Flows that the network cannot take are left out. `reach` is the largest that was tried."""

    heads: Points
    npsh_available: Points
    reach: float

    @property
    def is_fixed_flow(self) -> bool:
        """Whether the pump alone feeds fixed demands, which then set its flow at any head."""
        return len(self.heads) < 2


def system_curve(solution: NetworkSolution, pump: str) -> SystemCurve:
    """Other pumps and the valves respond to each flow. Tanks and controls stay as they are."""
    duty, number = solution.pumps[pump], solution.network.link_index[pump]
    link = solution.links[number]
    reach = max(duty.pump.last_flow, 1.1 * duty.flow)
    if not (link.curve or link.system_pump) and duty.flow:
        reach = 2 * duty.flow
    solver = NetworkSolver(replace(solution.network, links=solution.links, controls=()))
    count = SAMPLES if len(solution.links) < _LARGE else _FEW_SAMPLES
    heads, suction = [], []
    for flow in sorted({*spaced(0.0, reach, count), duty.flow}):
        solver.impose_flow(number, flow)
        try:
            with guarded():
                solver.settle()
            check_supply(solver)
        except InputError:
            solver = NetworkSolver(solver.network)
            continue
        start, end = solver.starts[number], solver.ends[number]
        through = solver.is_open
        through[number] = False
        unfed = solver.unfed(through)
        # With no source on one side, only emitters there can give the pump a head to work at.
        if (unfed[start] or unfed[end]) and not unfed[solver.emitters].any():
            continue
        heads.append((flow, solver.heads.item(end) - solver.heads.item(start)))
        if (available := available_npsh(solver, number)) is not None:
            suction.append((flow, available))
    return SystemCurve(tuple(heads), tuple(suction), reach)
