"""Writes a network as a file that EPANET 2.2 reads."""

from collections.abc import Iterable, Iterator

from pumpbook.errors import InputError, check_option
from pumpbook.io.epanet.comments import Cells, comment_rows
from pumpbook.io.epanet.options import HEADLOSS, LARGEST_ABSOLUTE_VISCOSITY
from pumpbook.io.epanet.sections import OWN_MARK
from pumpbook.io.epanet.units import FLOW_UNITS, file_units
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

_PIPE_STATUS = {"open": "Open", "closed": "Closed", "check": "CV"}
# EPANET refuses a roughness of zero.
_SMOOTHEST = 1e-9
LONGEST_ID = 31

TIME_ZERO = (
    "This file holds the network at time zero. Patterns, timed and tank controls, rules, volume "
    "curves, pressure-driven demand, leakage and water quality are not in it."
)
SWAMEE_JAIN = "EPANET uses Swamee-Jain in place of Colebrook, which moves friction by about 1%."
IN_COMMENTS = (
    "NPSH, vapour pressure and the limits that pumps are checked against go in comments, which "
    "pumpbook reads and EPANET does not."
)


def format_network(network: Network, remarks: Iterable[str] = ()) -> str:
    """The text of a file. `remarks` go in as comments under the title."""
    return "\n".join(_Writer(network).lines(remarks)) + "\n"


def check_writable(network: Network) -> None:
    """Raise an InputError if the network has an id that EPANET would refuse or misread."""
    check_option("flow_units", network.flow_units, FLOW_UNITS)
    items: Iterable[Node | Link] = (*network.nodes, *network.links)
    for item in items:
        is_plain = item.id.isprintable() and item.id == item.id.strip() and item.id[0] != "["
        if not is_plain or set(item.id) & set(';"−') or len(item.id.encode()) > LONGEST_ID:
            problem = (
                f"EPANET's ids have at most {LONGEST_ID} bytes, hold no quote or semicolon, and do "
                "not start with [ or a space. Rename it."
            )
            raise InputError(item.label, problem)


def network_omissions(network: Network) -> tuple[str, ...]:
    """A sentence for each thing in a network that EPANET will not take from its file."""
    omissions = [TIME_ZERO]
    if network.formula == "colebrook":
        omissions.append(SWAMEE_JAIN)
    if any(link.kind == "pump" for link in network.links) and (
        network.vapor_pressure is not None or any(link.npsh_required for link in network.links)
    ):
        omissions.append(IN_COMMENTS)
    if any(" " in id for id in (*network.node_index, *network.link_index)):
        omissions.append("Ids that hold a space are quoted, which some programs cannot read.")
    return tuple(omissions)


class _Writer:
    def __init__(self, network: Network) -> None:
        self.network, self.gravity = network, network.density / WATER_DENSITY
        self.units = file_units(network.flow_units, self.gravity, network.has_rough_walls)
        self.curves: dict[Points, str] = {}

    def _curve(self, points: Points, use: str, unit: float) -> str:
        """Add a curve to the file, and return its id. Equal curves are written once."""
        written = tuple((x / self.units.flow, y / unit) for x, y in points)
        return self.curves.setdefault(written, f"{use}-{len(self.curves) + 1}")

    def _npsh_curve(self, points: Points) -> str:
        return self._curve(points, "NPSH", self.units.length)

    def lines(self, remarks: Iterable[str]) -> Iterator[str]:
        network = self.network
        yield from ("[TITLE]", _one_line(network.title).lstrip('[;" '))
        yield from (f"; {_one_line(remark)}" for remark in remarks)
        yield from self._nodes()
        yield from self._links()
        yield from _section("CONTROLS", "Condition", map(self._control, network.controls))
        yield from _section("ENERGY", "Item Value", self._energy())
        rows = comment_rows(network, self.units.flow, self._npsh_curve)
        comments = [OWN_MARK + " ".join(map(_cell, row)) for row in rows]
        points = ((name, x, y) for curve, name in self.curves.items() for x, y in curve)
        yield from _section("CURVES", "ID Flow Value", points)
        yield from _section("OPTIONS", "Option Value", self._options())
        yield from comments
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


def _cell(cell: str | float) -> str:
    if isinstance(cell, str):
        return f'"{cell}"' if len(cell.split()) > 1 else cell
    return f"{cell:.12g}"


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _section(name: str, heading: str, rows: Iterable[Cells]) -> list[str]:
    lines = [" " + "\t".join(map(_cell, row)) for row in rows]
    return ["", f"[{name}]", ";" + heading.replace(" ", "\t"), *lines] if lines else []
