"""Writes a network, or a workbench project, as a file that EPANET 2.2 reads."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from pumpbook.io.epanet.options import HEADLOSS, LARGEST_ABSOLUTE_VISCOSITY
from pumpbook.io.epanet.sections import OWN_MARK
from pumpbook.io.epanet.units import file_units, flow_units_for
from pumpbook.network.from_system import network_of
from pumpbook.network.model import (
    VALVES,
    WATER_DENSITY,
    WATER_VISCOSITY,
    Link,
    LinkControl,
    Network,
    Node,
    Points,
)
from pumpbook.systems.analysis import Analysis
from pumpbook.units import UnitSystem

Cells = tuple[str | float, ...]
_PIPE_STATUS = {"open": "Open", "closed": "Closed", "check": "CV"}
# EPANET refuses a roughness of zero.
_SMOOTHEST = 1e-9


def format_network(network: Network, remarks: Iterable[str] = ()) -> str:
    """`remarks` go in as comments under the title."""
    return "\n".join(_Writer(network).lines(remarks)) + "\n"


def _cell(cell: str | float) -> str:
    if isinstance(cell, str):
        return f'"{cell}"' if len(cell.split()) > 1 else cell
    return f"{cell:.12g}"


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _section(name: str, heading: str, rows: Iterable[Cells]) -> list[str]:
    lines = [" " + "\t".join(map(_cell, row)) for row in rows]
    return ["", f"[{name}]", ";" + heading.replace(" ", "\t"), *lines] if lines else []


class _Writer:
    def __init__(self, network: Network) -> None:
        self.network, self.gravity = network, network.density / WATER_DENSITY
        self.units = file_units(network.flow_units, self.gravity, network.has_rough_walls)
        self.curves: dict[Points, str] = {}

    def _curve(self, points: Points, use: str, unit: float) -> str:
        """Its id. Equal curves are written once."""
        written = tuple((x / self.units.flow, y / unit) for x, y in points)
        return self.curves.setdefault(written, f"{use}-{len(self.curves) + 1}")

    def lines(self, remarks: Iterable[str]) -> Iterator[str]:
        network = self.network
        yield from ("[TITLE]", _one_line(network.title).lstrip('[;" '))
        yield from (f"; {_one_line(remark)}" for remark in remarks)
        yield from self._nodes()
        yield from self._links()
        yield from _section("CONTROLS", "Condition", map(self._control, network.controls))
        yield from _section("ENERGY", "Item Value", self._energy())
        own = [OWN_MARK + " ".join(map(_cell, row)) for row in self._own()]
        points = ((name, x, y) for curve, name in self.curves.items() for x, y in curve)
        yield from _section("CURVES", "ID Flow Value", points)
        yield from _section("OPTIONS", "Option Value", self._options())
        yield from own
        yield from (f"{OWN_MARK}NOTE {_one_line(note)}" for note in network.notes)
        places = ((n.id, n.x, n.y) for n in network.nodes if n.x is not None and n.y is not None)
        yield from _section("COORDINATES", "Node X Y", places)
        bends = ((link.id, x, y) for link in network.links for x, y in link.bends)
        yield from _section("VERTICES", "Link X Y", bends)
        yield from ("", "[END]")

    def _nodes(self) -> Iterator[str]:
        nodes, length, flow = self.network.nodes, self.units.length, self.units.flow
        rows = (
            (n.id, n.elevation / length, n.demand / flow) for n in nodes if n.kind == "junction"
        )
        yield from _section("JUNCTIONS", "ID Elevation Demand", rows)
        heads = ((n.id, n.elevation / length) for n in nodes if n.kind == "reservoir")
        yield from _section("RESERVOIRS", "ID Head", heads)
        tanks = (self._tank(node) for node in nodes if node.kind == "tank")
        yield from _section("TANKS", "ID Elevation Level Lowest Highest Diameter MinVol", tanks)
        unit = self.units.emitter(self.network.emitter_exponent)
        emitters = ((node.id, node.emitter / unit) for node in nodes if node.emitter)
        yield from _section("EMITTERS", "Junction Coefficient", emitters)

    def _tank(self, tank: Node) -> Cells:
        sizes = tank.elevation, tank.level, tank.lowest_level, tank.highest_level, tank.diameter
        overflow = ("*", "YES") if tank.overflows else ()
        return tank.id, *(size / self.units.length for size in sizes), 0, *overflow

    def _links(self) -> Iterator[str]:
        links = self.network.links
        pipes = (self._pipe(link) for link in links if link.kind == "pipe")
        yield from _section("PIPES", "ID From To Length Diameter Roughness K Status", pipes)
        pumps = (self._pump(link) for link in links if link.kind == "pump")
        yield from _section("PUMPS", "ID From To Parameters", pumps)
        valves = (self._valve(link) for link in links if link.kind in VALVES)
        yield from _section("VALVES", "ID From To Diameter Type Setting K", valves)
        fixed = (
            (link.id, link.status.capitalize())
            for link in links
            if link.kind != "pipe" and link.status != ("open" if link.kind == "pump" else "active")
        )
        yield from _section("STATUS", "ID Status", fixed)

    def _pipe(self, pipe: Link) -> Cells:
        units = self.units
        sizes = pipe.length / units.length, pipe.diameter / units.diameter
        roughness = max(pipe.roughness / units.roughness, _SMOOTHEST)
        return pipe.id, pipe.start, pipe.end, *sizes, roughness, pipe.k, _PIPE_STATUS[pipe.status]

    def _pump(self, pump: Link) -> Cells:
        duty: Cells = ("POWER", pump.power / self.units.power) if pump.power else ()
        if pump.curve:
            duty = ("HEAD", self._curve(pump.curve, "Head", self.units.length))
        return pump.id, pump.start, pump.end, *duty, "SPEED", pump.setting

    def _valve(self, valve: Link) -> Cells:
        setting: str | float = valve.setting / self.units.setting(valve.kind)
        if valve.kind == "gpv":
            setting = self._curve(valve.curve, "Loss", self.units.length)
        diameter = valve.diameter / self.units.diameter
        return valve.id, valve.start, valve.end, diameter, valve.kind.upper(), setting, valve.k

    def _control(self, control: LinkControl) -> Cells:
        kind = self.network.links[self.network.link_index[control.link]].kind
        action: str | float = control.status.upper()
        if control.status == "active" or (kind == "pump" and control.status == "open"):
            action = control.setting / self.units.setting(kind)
        limit = "ABOVE" if control.is_above else "BELOW", control.head / self.units.pressure
        return "LINK", control.link, action, "IF", "NODE", control.node, *limit

    def _energy(self) -> Iterator[Cells]:
        yield "Global", "Efficiency", 100 * self.network.efficiency
        for link in self.network.links:
            if link.efficiency:
                yield (
                    "Pump",
                    link.id,
                    "Efficiency",
                    self._curve(link.efficiency, "Efficiency", 0.01),
                )

    def _options(self) -> Iterator[Cells]:
        network = self.network
        formula = "darcy-weisbach" if network.has_rough_walls else network.formula
        yield "Units", network.flow_units
        yield "Headloss", next(word for word, name in HEADLOSS.items() if name == formula)
        yield "Specific", "Gravity", self.gravity
        yield (
            "Viscosity",
            max(network.kinematic_viscosity / WATER_VISCOSITY, 1.01 * LARGEST_ABSOLUTE_VISCOSITY),
        )
        yield "Emitter", "Exponent", network.emitter_exponent

    def _own(self) -> Iterator[Cells]:
        network = self.network
        if network.formula == "colebrook":
            yield ("COLEBROOK",)
        if network.vapor_pressure is not None:
            yield "VAPOR_PRESSURE", network.vapor_pressure, "Pa"
        if network.atmosphere != Network.atmosphere:
            yield "ATMOSPHERE", network.atmosphere, "Pa"
        for link in network.links:
            if link.npsh_required:
                yield "NPSH", link.id, self._curve(link.npsh_required, "NPSH", self.units.length)


@dataclass(frozen=True)
class Export:
    text: str
    omissions: tuple[str, ...]


def export_project(analysis: Analysis, title: str, units: UnitSystem) -> Export:
    network = replace(network_of(analysis, title), flow_units=flow_units_for(units))
    omissions = tuple(_omissions(analysis, network))
    if not analysis.system.liquid.is_newtonian:
        note = "The liquid is not Newtonian, so these losses hold only at the workbench's duty."
        network = replace(network, notes=(note,))
    return Export(format_network(network, omissions), omissions)


def _omissions(analysis: Analysis, network: Network) -> Iterator[str]:
    system, station, where = analysis.system, analysis.station, analysis.shown.where
    yield (
        f"Fittings, valves, equipment, allowances and the exit become one K for each pipe, matched "
        f"at the {where}. Their names are lost."
    )
    if not system.liquid.is_newtonian:
        yield f"EPANET knows only Newtonian liquids. Losses are right at the {where} alone."
    elif system.friction.method == "fixed":
        yield "EPANET has no fixed friction factor. Each pipe's K or length makes up for it."
    elif system.friction.method == "colebrook":
        yield "EPANET uses Swamee-Jain in place of Colebrook, which moves friction by about 1%."
    if not station.pumps:
        yield "The project has no pump, so one is added that just meets the design flow."
    else:
        yield (
            "Each pump curve becomes straight lines through points, with its speed, trim, stages "
            "and viscous correction built in."
        )
    if any(pump.peak_flow > 0 for pump in station.pumps):
        yield "EPANET needs a falling curve, so the part before a pump's peak head is left out."
    if station.arrangement == "series" and 0 < len(station.running) < len(station.pumps):
        yield "A stopped pump in series is bypassed, so it is left out."
    if any(link.kind == "pump" and not link.efficiency for link in network.links):
        yield "A pump with no efficiency data takes EPANET's 75%."
    ends = [line.destination for line in system.discharge.walk() if line.destination]
    if system.supply.pressure or any(end.pressure or end.is_free for end in ends):
        yield "A closed vessel or a free outlet becomes a reservoir of the same head."
    if any(e.is_regulating or e.reserved_head(system.liquid) is not None for e in system.elements):
        yield "Control valves keep their settings, but not their sizes or cavitation checks."
    yield "EPANET's pressures include the velocity head, and so are a little above the workbench's."
    yield "NPSH and vapour pressure go in comments, which pumpbook reads and EPANET does not."
    yield "Other cases, tolerances, checks, motors and energy costs are not carried."
