"""A solved network: heads, flows, the duty of each pump and the system curve that it faces."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from pumpbook.errors import InputError
from pumpbook.liquids.water_and_steam import water
from pumpbook.network.devices import SHUT, PumpDevice
from pumpbook.network.model import Link, Network, Node, Points, listed
from pumpbook.network.solver import NetworkSolver
from pumpbook.network.sparse import Flags, Floats
from pumpbook.network.validation import check_network
from pumpbook.numerics import spaced
from pumpbook.pumps.pump import Pump
from pumpbook.pumps.suction import npsh_available
from pumpbook.units.constants import ZERO_CELSIUS

# Flows below this are the trace that shut links leak, or round-off [m³/s].
_NO_FLOW = 1e-10
_NO_DUTY = 5e-5


@dataclass(frozen=True)
class PumpDuty:
    """`number` is its place among the links. What cannot be told, or does not apply, is None.

    A pump of constant power `was_starved` if an iteration left it no flow.
    """

    number: int
    pump: Pump
    state: str
    flow: float
    head: float
    efficiency: float | None = None
    power: float | None = None
    npsh_available: float | None = None
    npsh_required: float | None = None
    was_starved: bool = False

    @property
    def is_dead_headed(self) -> bool:
        return self.state == "open" and self.flow == 0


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
    pumps: tuple[PumpDuty, ...]
    iterations: int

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


def vapor_pressure(network: Network) -> float:
    """A file seldom gives one, and then water at 20 °C is assumed."""
    given = network.vapor_pressure
    return water(ZERO_CELSIUS + 20).require("vapor_pressure") if given is None else given


def pump_elevation(network: Network, link: Link) -> Node | None:
    """The node at whose elevation a pump stands. That of a reservoir is only its surface."""
    ends = (network.nodes[network.node_index[name]] for name in (link.start, link.end))
    return next((node for node in ends if node.kind != "reservoir"), None)


def available_npsh(solver: NetworkSolver, number: int) -> float | None:
    network = solver.network
    if (seat := pump_elevation(network, network.links[number])) is None:
        return None
    level = solver.heads.item(solver.starts[number]) - seat.elevation
    return npsh_available(network.atmosphere, vapor_pressure(network), network.density, level, 0)


def _duty(
    solver: NetworkSolver, number: int, device: PumpDevice, flow: float, head: float
) -> PumpDuty:
    pump = device.pump
    # What shut links leak is not a duty.
    if device.state in SHUT or flow <= _NO_DUTY * pump.last_flow:
        return PumpDuty(number, pump, device.state, 0.0, head)
    efficiency, power = pump.efficiency(flow), pump.power(flow, solver.network.density)
    npsh = available_npsh(solver, number), pump.npsh_required(flow)
    if not np.isfinite([each or 0 for each in (efficiency, power, *npsh)]).all():
        raise ArithmeticError("a pump's duty has overflowed")
    return PumpDuty(
        number, pump, device.state, flow, head, efficiency, power, *npsh, device.was_starved
    )


def _collect(solver: NetworkSolver, cut_off: Flags) -> NetworkSolution:
    flows = np.where(solver.is_open & (np.abs(solver.flows) > _NO_FLOW), solver.flows, 0.0)
    drops = solver.heads[solver.starts] - solver.heads[solver.ends]
    velocities = np.abs(flows) / solver.areas
    outflows = np.where(solver.is_fixed, solver.inflows(flows), solver.demands)
    outflows[solver.emitters] += solver.emitted
    links, states, pumps = list(solver.network.links), ["open"] * len(flows), []
    for number, device in solver.devices.items():
        links[number], states[number] = device.link, device.state
        if isinstance(device, PumpDevice):
            velocities[number] = 0.0
            pumps.append(_duty(solver, number, device, flows.item(number), -drops.item(number)))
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
        pumps=tuple(sorted(pumps, key=lambda duty: duty.number)),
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


def system_curve(solution: NetworkSolution, duty: PumpDuty) -> SystemCurve:
    """Other pumps and the valves respond to each flow. Tanks and controls stay as they are."""
    link = solution.links[duty.number]
    reach = max(duty.pump.last_flow, 1.1 * duty.flow)
    if not (link.curve or link.pump) and duty.flow:
        reach = 2 * duty.flow
    solver = NetworkSolver(replace(solution.network, links=solution.links, controls=()))
    count = SAMPLES if len(solution.links) < _LARGE else _FEW_SAMPLES
    heads, suction = [], []
    for flow in sorted({*spaced(0.0, reach, count), duty.flow}):
        solver.impose_flow(duty.number, flow)
        try:
            with guarded():
                solver.settle()
            check_supply(solver)
        except InputError:
            solver = NetworkSolver(solver.network)
            continue
        start, end = solver.starts[duty.number], solver.ends[duty.number]
        through = solver.is_open
        through[duty.number] = False
        unfed = solver.unfed(through)
        # With no source on one side, only emitters there can give the pump a head to work at.
        if (unfed[start] or unfed[end]) and not unfed[solver.emitters].any():
            continue
        heads.append((flow, solver.heads.item(end) - solver.heads.item(start)))
        if (available := available_npsh(solver, duty.number)) is not None:
            suction.append((flow, available))
    return SystemCurve(tuple(heads), tuple(suction), reach)
