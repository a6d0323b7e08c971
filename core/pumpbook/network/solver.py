"""The gradient method of Todini and Pilati: Newton's method on heads and flows together.

Each step solves for the change of head, not the head, which keeps round-off out of the flows.
"""

from math import pi

from pumpbook.arrays import Flags, Floats, Indexes, np
from pumpbook.errors import InputError
from pumpbook.network.devices import (
    LEAST_SLOPE,
    SHUT,
    SHUT_SLOPE,
    Device,
    ImposedFlow,
    PressureValve,
    PumpDevice,
    device_for,
)
from pumpbook.network.friction import PipeLosses
from pumpbook.network.model import Link, Network, listed
from pumpbook.network.sparse import SparseSystem, components
from pumpbook.units.constants import FOOT

# The sum of the flows' changes in one step, as a share of the sum of the flows.
TOLERANCE = 1e-7
MOST_ITERATIONS = 500
_NEARLY_SETTLED = 1e-5
_EARLY_STATE_CHECKS = (2, 4, 6, 8, 10)
_HOLDING_CONDUCTANCE = 1e18
# More than this through a shut link means that the heads beside it have run away.
_LARGEST_LEAK = 2e-6
_LEAST_FLOWING_SLOPE = 1e-5 * LEAST_SLOPE


class NetworkSolver:
    """Holds the heads and flows as they are improved. A later `settle` starts from the last."""

    def __init__(self, network: Network) -> None:
        self.network, index = network, network.node_index
        nodes, links = network.nodes, network.links
        self.starts = np.array([index[link.start] for link in links], dtype=np.intp)
        self.ends = np.array([index[link.end] for link in links], dtype=np.intp)
        self.is_fixed = np.array([node.kind != "junction" for node in nodes])
        self.elevations = np.array([node.elevation for node in nodes], dtype=float)
        self.heads = self.elevations + [node.level for node in nodes]
        self.demands = np.array([node.demand for node in nodes], dtype=float)
        coefficients = np.array([node.emitter for node in nodes], dtype=float)
        self.emitters = np.flatnonzero(coefficients)
        self._coefficients = coefficients[self.emitters]
        self.emitted = self._coefficients * 20**network.emitter_exponent

        bores = np.array([link.diameter or 1.0 for link in links])
        lengths = np.array([link.length for link in links], dtype=float)
        roughness = np.array([link.roughness for link in links], dtype=float)
        self._friction = PipeLosses(network, lengths, bores, roughness)
        self._minor = self._friction.per_k * [link.k for link in links]
        self._has_wall = lengths > 0
        self._floors = np.full(len(links), LEAST_SLOPE)
        self.areas = pi * bores**2 / 4
        self.flows = self.areas * FOOT
        self.devices: dict[int, Device] = {}
        tanks = {node.id for node in nodes if node.kind == "tank"}
        for number, link in enumerate(links):
            is_plain = link.kind == "pipe" and link.status == "open" and not link.system_loss
            if not is_plain or link.start in tanks or link.end in tanks:
                self._install(number, link)
        self._arrange_equations()
        self.iterations = 0

    def _install(self, number: int, link: Link) -> None:
        device = self.devices[number] = device_for(link, self.network)
        self._minor[number] = device.k * self._friction.per_k[number]
        if isinstance(device, PressureValve):
            device.open_resistance = self._minor[number]
        elif isinstance(device, PumpDevice):
            self.flows[number] = sum(device.span) / 2
        if device.state == "closed":
            self.flows[number] = 0.0

    def _arrange_equations(self) -> None:
        """One equation per node. That of a fixed head stands alone, and keeps it as it is."""
        self._is_inner = ~(self.is_fixed[self.starts] | self.is_fixed[self.ends])
        own = np.arange(len(self.heads))
        starts, ends = self.starts[self._is_inner], self.ends[self._is_inner]
        rows, columns = np.concatenate((own, starts, ends)), np.concatenate((own, ends, starts))
        self._system = SparseSystem(len(own), rows, columns)

    def impose_flow(self, number: int, flow: float) -> None:
        link = self.network.links[number]._replace(status="active", setting=flow)
        self.devices[number] = ImposedFlow(link, self.network)

    def _at_nodes(self, nodes: Indexes, values: Floats) -> Floats:
        sums: Floats = np.bincount(nodes, values, len(self.heads)).astype(np.float64, copy=False)
        return sums

    def inflows(self, flows: Floats) -> Floats:
        """What the links bring to each node, less what they take away."""
        return self._at_nodes(self.ends, flows) - self._at_nodes(self.starts, flows)

    def _surplus(self, flows: Floats, emitted: Floats) -> Floats:
        leaving: Floats = self.demands + self._at_nodes(self.emitters, emitted)
        return self.inflows(flows) - leaving

    def _holding_valves(self) -> list[tuple[int, int, PressureValve]]:
        """The active pressure valves, with the numbers of their links and held nodes."""
        return [
            (number, (self.ends if valve.reduces else self.starts)[number], valve)
            for number, valve in self.devices.items()
            if valve.state == "active" and isinstance(valve, PressureValve)
        ]

    def _link_laws(self) -> tuple[Floats, Floats]:
        size = np.abs(self.flows)
        ratio, slopes = self._friction.at(size)
        losses = np.maximum(ratio + self._minor * size, self._floors) * self.flows
        slopes = np.maximum(slopes + 2 * self._minor * size, self._floors)
        for number, device in self.devices.items():
            flow = self.flows.item(number)
            if device.state in SHUT:
                losses[number], slopes[number] = SHUT_SLOPE * flow, SHUT_SLOPE
            elif law := device.law(flow, losses.item(number)):
                losses[number], slopes[number] = law
        return losses, slopes

    def _emitter_laws(self) -> tuple[Floats, Floats]:
        power = 1 / self.network.emitter_exponent
        size = np.maximum(np.abs(self.emitted), 1e-12)
        ratio = np.maximum((size / self._coefficients) ** power / size, LEAST_SLOPE)
        return ratio * self.emitted, power * ratio

    def _step(self) -> Floats:
        """One iteration. Returns how far each flow has moved, with those of emitters last."""
        heads, starts, ends, emitters = self.heads, self.starts, self.ends, self.emitters
        losses, slopes = self._link_laws()
        drops = heads[starts] - heads[ends]
        flows = self.flows + (drops - losses) / slopes
        emitter_losses, emitter_slopes = self._emitter_laws()
        pressures = heads[emitters] - self.elevations[emitters]
        emitted = self.emitted + (pressures - emitter_losses) / emitter_slopes

        # A valve that holds a head passes whatever that node lacked, or had to spare, last time.
        holding, passed = self._holding_valves(), {}
        surplus = self._surplus(self.flows, self.emitted) if holding else heads
        for number, node, valve in holding:
            passed[number] = self.flows[number] + surplus[node] * (-1 if valve.reduces else 1)
            slopes[number] = SHUT_SLOPE
            flows[number] = max(passed[number], 0) + drops[number] / SHUT_SLOPE

        conductances = 1 / slopes
        diagonal = self._at_nodes(starts, conductances) + self._at_nodes(ends, conductances)
        diagonal[emitters] += 1 / emitter_slopes
        right = self._surplus(flows, emitted)
        for _, node, valve in holding:
            diagonal[node] += _HOLDING_CONDUCTANCE
            right[node] += _HOLDING_CONDUCTANCE * (valve.held_head - heads[node])
        right[self.is_fixed] = 0.0
        diagonal[diagonal == 0] = 1.0  # a reservoir or tank that no link reaches
        between = -conductances[self._is_inner]
        rises = self._system.solve(np.concatenate((diagonal, between, between)), right)

        flows += conductances * (rises[starts] - rises[ends])
        emitted += rises[emitters] / emitter_slopes
        flows[list(passed)] = list(passed.values())
        for number, device in self.devices.items():
            # At constant power the head has no limit, so the flow must not reach zero.
            if isinstance(device, PumpDevice) and not device.has_curve and flows[number] < 0:
                flows[number] = self.flows[number] / 2
        moves: Floats = np.abs(np.concatenate((flows - self.flows, emitted - self.emitted)))
        self.heads, self.flows, self.emitted = heads + rises, flows, emitted
        return moves

    def _update_states(self, *, everything: bool) -> list[int]:
        """Update the state of each device, and return the numbers of those that change."""
        flow, head = self.flows.item, self.heads.item
        return [
            number
            for number, device in self.devices.items()
            if (everything or device.is_checked_often)
            and device.update_state(
                flow(number), head(self.starts[number]), head(self.ends[number])
            )
        ]

    def _apply_controls(self) -> list[int]:
        network, wanted = self.network, {}
        for control in network.controls:
            node = network.node_index[control.node]
            excess = self.heads[node] - self.elevations[node] - control.head
            if excess >= 0 if control.is_above else excess <= 0:
                wanted[network.link_index[control.link]] = control
        changed = []
        for number, control in wanted.items():
            link = self.devices[number].link if number in self.devices else network.links[number]
            if (link.status, link.setting) != (control.status, control.setting):
                self._install(number, link._replace(status=control.status, setting=control.setting))
                changed.append(number)
        return changed

    def _release_valves(self) -> list[int]:
        """Open the valves that could only hold their pressure by starving a demand."""
        unable = [entry for entry in self._holding_valves() if self.is_overrun(entry[0])]
        for _, _, valve in unable:
            valve.state = "unable"
        return [number for number, _, _ in unable]

    def _lower_floors(self) -> bool:
        """Let very wide pipes have their true loss, which decides how they share a flow.

        Still pipes keep the floor: behind a shut link, less would make the equations singular.
        """
        size = np.abs(self.flows)
        is_flowing = self._has_wall & (size > max(_LARGEST_LEAK, 1e-5 * size.max(initial=0)))
        floors = np.where(is_flowing, _LEAST_FLOWING_SLOPE, LEAST_SLOPE)
        ratio = self._friction.at(size)[0] + self._minor * size
        is_held = (ratio < self._floors) & (floors < self._floors)
        self._floors[is_held] = _LEAST_FLOWING_SLOPE
        return bool(is_held.any())

    def is_overrun(self, number: int) -> bool:
        """Whether demands force more through a link than its closing or its setting allows."""
        drop = self.heads[self.starts[number]] - self.heads[self.ends[number]]
        return bool(abs(drop) > _LARGEST_LEAK * SHUT_SLOPE)

    def settle(self) -> None:
        """Iterate until the flows converge and no link changes state."""
        last_changed: list[int] = []
        self._floors[:] = LEAST_SLOPE
        for count in range(1, MOST_ITERATIONS + 1):
            moves = self._step()
            self.iterations += 1
            total = np.abs(self.flows).sum() + np.abs(self.emitted).sum()
            error = moves.sum() / (total + 1e-6)
            if not np.isfinite(error):
                raise ArithmeticError("the flows have run away")
            is_near = error < _NEARLY_SETTLED
            changed = self._update_states(everything=is_near or count in _EARLY_STATE_CHECKS)
            if is_near and not changed:
                changed = self._apply_controls() or self._release_valves()
            if changed:
                self._floors[:] = LEAST_SLOPE
            elif error < TOLERANCE and not self._lower_floors():
                return
            if changed and count > MOST_ITERATIONS / 2:
                last_changed = changed
        unsettled = last_changed or [int(moves[: len(self.flows)].argmax())]
        names = listed(self.network.links[number].id for number in unsettled)
        raise InputError(
            "network",
            f"The flows did not converge in {MOST_ITERATIONS} iterations, with link {names} still "
            "changing. Look there for valves or controls that work against each other.",
        )

    def unfed(self, through: Flags) -> Flags:
        """The nodes that these links do not join to a reservoir or tank."""
        parts = components(len(self.heads), self.starts[through], self.ends[through])
        return ~np.isin(parts, parts[self.is_fixed])

    @property
    def is_open(self) -> Flags:
        flags = np.ones(len(self.flows), dtype=bool)
        flags[[number for number, device in self.devices.items() if device.state in SHUT]] = False
        return flags
