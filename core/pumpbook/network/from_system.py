"""A workbench system as a network.

Each link carries the system's own element losses or pump, which the solver here uses. It also has
the plain numbers that a file can hold, matched to those losses at the system's duty.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from pumpbook.network.model import Link, Network, Node, Points, ValveKind
from pumpbook.numerics import spaced
from pumpbook.piping.friction import Friction, pipe_flow
from pumpbook.piping.pipe import Pipe, mean_velocity, velocity_head
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.pump import Pump
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import ElementFlow, LineFlow
from pumpbook.systems.elements import Element

# EPANET has no link for fittings alone, and lets no valve touch a reservoir or another valve.
STUB_LENGTH = 0.001
_CURVE_POINTS = 25
_LONGEST_STEM = 26


@dataclass
class _Stretch:
    """Elements of a line that carry one flow, with at most one pipe among them."""

    line: LineFlow
    indexes: list[int] = field(default_factory=list)
    has_exit: bool = False

    @property
    def pipe_length(self) -> Element | None:
        elements = (self.line.route.placed[index].element for index in self.indexes)
        return next((each for each in elements if each.own_pipe), None)

    def loss(self, flow: float, drawn: float) -> float:
        route = self.line.route
        losses = route.losses(flow + drawn)
        at_exit = route.exit_loss(flow + drawn) if self.has_exit else 0.0
        return sum(losses[index] for index in self.indexes) + at_exit


def network_of(analysis: Analysis, title: str = "") -> Network:
    return replace(_Builder(analysis).network(), title=title)


def _sampled(function: Callable[[float], float | None], flows: list[float]) -> Points:
    return tuple((flow, value) for flow in flows if (value := function(flow)) is not None)


def _falling(pump: Pump, duty: float) -> Points:
    """From the peak on, and through the duty, so that straight lines give the same duty."""
    end = pump.swept_flow if isinstance(pump, DisplacementPump) else pump.last_flow
    flows = spaced(pump.peak_flow, end, _CURVE_POINTS)
    gap = (flows[1] - flows[0]) / 4
    if flows[0] + gap < duty < flows[-1]:
        flows = sorted([duty, *(flow for flow in flows if abs(flow - duty) > gap)])
    points: list[tuple[float, float]] = []
    for flow in flows:
        if not points or pump.head(flow) < points[-1][1] * (1 - 1e-9):
            points.append((flow, max(pump.head(flow), 0.0)))
    return tuple(points)


class _Builder:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.system = analysis, analysis.system
        self.uses_c = self.system.friction.method == "hazen-williams"
        self.uses_c &= self.system.liquid.is_newtonian
        self.nodes: dict[str, Node] = {}
        self.links: dict[str, Link] = {}

    def network(self) -> Network:
        system, balance = self.system, self.analysis.shown
        inlet = self._add_node(Node("Supply", "reservoir", system.supply_head))
        if balance.suction.element_flows:
            inlet = self._follow(balance.suction, inlet)
        self._follow(balance.discharge, self._add_pumps(inlet))
        return Network(
            nodes=tuple(self.nodes.values()),
            links=tuple(self.links.values()),
            formula="hazen-williams" if self.uses_c else "darcy-weisbach",
            density=system.liquid.density,
            kinematic_viscosity=system.liquid.kinematic_viscosity,
            vapor_pressure=system.pumped_liquid.vapor_pressure,
            atmosphere=system.atmosphere,
        )

    def _add_node(self, node: Node) -> str:
        name = _free_id(node.id, self.nodes)
        self.nodes[name] = node._replace(id=name)
        return name

    def _junction(self, elevation: float) -> str:
        return self._add_node(Node(f"J{len(self.nodes)}", elevation=elevation))

    def _add_link(self, link: Link) -> str:
        """Returns the node at its end."""
        name = _free_id(link.id, self.links)
        self.links[name] = link._replace(id=name)
        return link.end

    def _add_pumps(self, inlet: str) -> str:
        analysis, elevation = self.analysis, self.system.pump_elevation
        station, outlet = analysis.station, self._junction(elevation)
        is_series = station.arrangement == "series" and bool(station.running)
        pumps = station.running if is_series else station.pumps
        duties = {duty.pump.id: duty.flow for duty in analysis.pumps}
        if not pumps:
            curve: Points = ((analysis.design.flow, max(analysis.design.head, 0.01)),)
            return self._add_link(Link("Pump", "pump", inlet, outlet, setting=1.0, curve=curve))
        for pump in pumps:
            end = self._junction(elevation) if is_series and pump is not pumps[-1] else outlet
            curve = _falling(pump, duties.get(pump.id, 0.0))
            flows = [flow for flow, _ in curve]
            self._add_link(
                Link(
                    *(pump.name, "pump", inlet, end),
                    status="open" if pump.running else "closed",
                    setting=1.0,
                    curve=curve,
                    efficiency=_sampled(pump.efficiency, flows),
                    npsh_required=_sampled(pump.npsh_required, flows),
                    system_pump=pump,
                )
            )
            inlet = end if is_series else inlet
        return outlet

    def _follow(self, line: LineFlow, node: str) -> str:
        """Adds a line and its branches after `node`, and returns the node at its end."""
        stretch = _Stretch(line)
        for index, element_flow in enumerate(line.element_flows):
            element = element_flow.element
            if element_flow.spare_fall:
                node, stretch = self._add_stretch(stretch, node, element_flow), _Stretch(line)
                node = self._add_air_valve(element_flow, node)
            elif element.own_pipe and stretch.pipe_length:
                node, stretch = self._add_stretch(stretch, node, element_flow), _Stretch(line)
            is_reserved = element.reserved_head(self.system.liquid) is not None
            if not is_reserved:
                stretch.indexes.append(index)
            if is_reserved or element.drawn_flow or element.is_regulating or element_flow.choked:
                node, stretch = self._add_stretch(stretch, node, element_flow), _Stretch(line)
                node = self._add_special(element_flow, node)
        stretch.has_exit = line.route.line.destination is not None
        node = self._add_stretch(stretch, node, None)
        for branch in line.branches:
            self._follow(branch, node)
        return node

    def _add_air_valve(self, element_flow: ElementFlow, node: str) -> str:
        """A network's pipes are always full, so a valve sustains the pressure at a crest."""
        top, bore = element_flow.inlet, element_flow.pipe.diameter
        valve = Link("High point", "psv", node, self._junction(top.elevation), diameter=bore)
        setting = top.energy_head - top.elevation
        return self._add_link(valve._replace(status="active", setting=setting))

    def _add_special(self, element_flow: ElementFlow, node: str) -> str:
        element, liquid = element_flow.element, self.system.liquid
        if element.drawn_flow:
            self.nodes[node] = self.nodes[node]._replace(demand=element.drawn_flow)
            return node
        kind: ValveKind = "pbv"
        setting = element_flow.choked or element_flow.loss
        if element.is_regulating and not element_flow.choked:
            kind, setting = "fcv", element.held_flow or 0.0
            if element.held_pressure is not None:
                # A network's head is the total head, which includes that of velocity.
                kind = "prv"
                setting = liquid.head(element.held_pressure) + velocity_head(element_flow.velocity)
        end, bore = (
            self._junction(element_flow.outlet.elevation),
            element_flow.pipe.diameter,
        )
        valve = Link(element.name, kind, node, end, diameter=bore, status="active", setting=setting)
        return self._add_link(valve)

    def _add_stretch(self, stretch: _Stretch, start: str, following: ElementFlow | None) -> str:
        """`following` is the element at which it stops, or None at the end of its line."""
        line, length = stretch.line, stretch.pipe_length
        beside = (following or line.element_flows[-1]).placed
        drawn = beside.drawn if following else line.route.drawn
        if stretch.has_exit:
            name = line.route.line.name if line is not self.analysis.shown.discharge else "Outlet"
            end = self._add_node(Node(name, "reservoir", line.route.destination_head))
        else:
            end = self._junction(beside.elevations[following is None])
        pipe = (length and length.own_pipe) or beside.conditions.pipe
        # A line that carries nothing is matched at the design flow instead.
        flow = max(line.flow - drawn, 0.0) or self.analysis.design_flow
        size = length.laid_length if length else STUB_LENGTH
        size, k = self._matched(pipe, size, flow, stretch.loss(flow, drawn))
        return self._add_link(
            Link(
                *(length.name if length else "Fittings", "pipe", start, end, size, pipe.diameter),
                roughness=self._roughness(pipe),
                k=k,
                status="check" if stretch.has_exit else "open",
                system_loss=lambda flow: stretch.loss(flow, drawn),
            )
        )

    def _roughness(self, pipe: Pipe) -> float:
        """Only a stub can lack a C, and its friction is negligible."""
        return (pipe.hazen_williams_c or 150.0) if self.uses_c else pipe.roughness

    def _matched(self, pipe: Pipe, length: float, flow: float, loss: float) -> tuple[float, float]:
        """The length and K that lose `loss`. K takes all but what a plain pipe would lose."""
        plain = Friction("hazen-williams" if self.uses_c else "colebrook")
        liquid = self.system.liquid.changed(behavior=None)
        wall = replace(pipe, hazen_williams_c=self._roughness(pipe)) if self.uses_c else pipe
        friction = pipe_flow(flow, wall, liquid, plain).gradient * length
        if loss < friction * (1 - 1e-9):
            return max(length * loss / friction, STUB_LENGTH), 0.0
        k = (loss - friction) / velocity_head(mean_velocity(flow, pipe.diameter))
        return length, round(abs(k), 6)


def _free_id(name: str, taken: dict[str, Node] | dict[str, Link]) -> str:
    """EPANET's ids are up to 31 bytes, with no spaces or semicolons.

    >>> _free_id("Pipe; 2 in", {"Pipe-2-in": None})
    'Pipe-2-in-2'
    """
    stem = re.sub(r"[^\w.]+", "-", name).encode()[:_LONGEST_STEM].decode(errors="ignore")
    stem = stem.strip("-") or "Link"
    names = (stem, *(f"{stem}-{count}" for count in range(2, len(taken) + 2)))
    return next(each for each in names if each not in taken)
