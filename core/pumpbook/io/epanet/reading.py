"""Reads a file as EPANET 2.2 does, into the network as it stands at time zero."""

import re
from collections.abc import Iterator, Mapping
from typing import TypeVar, cast

from pumpbook.errors import InputError, quoted
from pumpbook.io.epanet.comments import with_comments
from pumpbook.io.epanet.options import Options, choice, is_multiplier, seconds
from pumpbook.io.epanet.sections import (
    LARGEST_FILE,
    SectionRow,
    Sections,
    is_network,
    split_sections,
)
from pumpbook.io.text import check_size, decode
from pumpbook.network.model import (
    MOST_CURVE_POINTS,
    VALVES,
    WATER_DENSITY,
    Item,
    Link,
    LinkControl,
    LinkStatus,
    Network,
    Node,
    Points,
    ValveKind,
    listed,
)
from pumpbook.network.validation import check_size_limits
from pumpbook.units.constants import DAY

Named = TypeVar("Named")
# Each range is compared with every link.
_MOST_RANGES = 200

_NODE_SECTIONS = ("JUNCTIONS", "RESERVOIRS", "TANKS")
_VALVE_TYPES = [name.upper() for name in VALVES]
_LINK_SECTIONS = ("PIPES", "PUMPS", "VALVES")
_PIPE_STATUS: dict[str, LinkStatus] = {"OPEN": "open", "CLOSED": "closed", "CV": "check"}


def parse_network(data: bytes | str) -> Network:
    """The network in the bytes or text of a file.

    >>> network = parse_network("[JUNCTIONS]\\nJ 10 5\\n[OPTIONS]\\nUnits LPS")
    >>> network.nodes[0].demand
    0.005
    """
    check_size(len(data), LARGEST_FILE)
    text = data if isinstance(data, str) else decode(data)
    if not is_network(text):
        problem = "It has no [JUNCTIONS] or [PIPES]. In EPANET, use File, Export, Network."
        raise InputError("file", f"This is not an EPANET .inp file. {problem}")
    sections = split_sections(text)
    check_size_limits(
        *(sum(len(sections[n]) for n in each) for each in (_NODE_SECTIONS, _LINK_SECTIONS))
    )
    return _Reader(sections).network()


class _Reader:
    def __init__(self, sections: Sections) -> None:
        self.sections, self.options = sections, Options(sections)
        self.units = self.options.units
        self.nodes: dict[str, Node] = {}
        self.links: dict[str, Link] = {}
        self.speeds: dict[str, float] = {}
        self.curves: dict[str, list[tuple[float, float]]] = {}
        for row in sections["CURVES"]:
            point = row.number(1, "x value"), row.number(2, "y value")
            self.curves.setdefault(row.words[0], []).append(point)
        self.places = {
            row.words[0]: (row.number(1, "x"), row.number(2, "y"))
            for row in sections["COORDINATES"]
        }

    def network(self) -> Network:
        sections, options, links = self.sections, self.options, self.links
        for name, node in zip(
            _NODE_SECTIONS, (self._junction, self._source, self._source), strict=True
        ):
            for row in sections[name]:
                _add(node(row), row, self.nodes)
        for name, link in zip(_LINK_SECTIONS, (self._pipe, self._pump, self._valve), strict=True):
            for row in sections[name]:
                _add(link(row), row, links)
        self._read_outflows()
        self._read_bends()
        _apply_status(sections["STATUS"], links, options)
        links |= {name: _at_speed(links[name], speed) for name, speed in self.speeds.items()}
        controls = _apply_controls(sections["CONTROLS"], self.nodes, links, options)
        efficiency = self._read_energy()
        network = Network(
            title=sections["TITLE"][0].words[0][:120] if sections["TITLE"] else "",
            nodes=tuple(self.nodes.values()),
            links=tuple(links.values()),
            controls=controls,
            formula=options.formula,
            density=options.specific_gravity * WATER_DENSITY,
            kinematic_viscosity=options.viscosity,
            emitter_exponent=options.emitter_exponent,
            efficiency=efficiency,
            flow_units=options.flow_units,
            flow_rounding=self.units.flow_rounding,
            notes=(*options.notes, *self._notes()),
        )
        return with_comments(network, sections["PUMPBOOK"], self.units.flow, self._npsh_curve)

    def _npsh_curve(self, row: SectionRow) -> Points:
        return self._curve(row, 2, self.units.length)

    def _demand(self, row: SectionRow, place: int) -> float:
        options = self.options
        factor = options.factor(row, place + 1, options.default_factor) * options.demand_multiplier
        return row.number(place, "demand", 0.0) * factor * self.units.flow

    def _junction(self, row: SectionRow) -> Node:
        name, elevation = row.words[0], row.number(1, "elevation", 0.0) * self.units.length
        x, y = self.places.get(name, (None, None))
        return Node(name, "junction", elevation, self._demand(row, 2), x=x, y=y)

    def _source(self, row: SectionRow) -> Node:
        """A reservoir or a tank. EPANET tells which by the length of the line, not its section."""
        name, length = row.words[0], self.units.length
        elevation = row.number(1, "head or elevation") * length
        x, y = self.places.get(name, (None, None))
        if len(row.words) <= 3:
            return Node(name, "reservoir", elevation * self.options.factor(row, 2), x=x, y=y)
        meanings = ("level", "lowest level", "highest level", "diameter")
        level, low, high, diameter = (
            row.size(i, each) * length for i, each in enumerate(meanings, 2)
        )
        # With a volume curve the diameter may be left as zero, which otherwise means no limits.
        diameter = diameter or float(row.word(7) not in ("", "*"))
        overflows = row.starts(8, "YES")
        return Node(name, "tank", elevation, 0, 0, level, low, high, diameter, overflows, x, y)

    def _ends(self, row: SectionRow) -> list[str]:
        ends = row.words[1:3]
        if len(ends) < 2 or ends[0] not in self.nodes or ends[1] not in self.nodes:
            for place in (1, 2):
                _named(row, place, "node", self.nodes)
        return ends

    def _pipe(self, row: SectionRow) -> Link:
        start, end = self._ends(row)
        count, units = len(row.words), self.units
        has_k = count > 7 or (count == 7 and not row.starts(6, *_PIPE_STATUS))
        status = row.word(6 + has_k).upper() or "OPEN"
        return Link(
            row.words[0],
            "pipe",
            start,
            end,
            row.positive(3, "length") * units.length,
            row.positive(4, "diameter") * units.diameter,
            row.size(5, "roughness") * units.roughness,
            row.size(6, "minor loss") if has_k else 0.0,
            _PIPE_STATUS.get(status)
            or _PIPE_STATUS[choice(row, 6 + has_k, "status", _PIPE_STATUS)],
        )

    def _curve(self, row: SectionRow, place: int, unit: float) -> Points:
        points = _named(row, place, "curve", self.curves)
        if len(points) > MOST_CURVE_POINTS:
            name = quoted(row.words[place])
            raise row.fault(f"Curve {name} has over {MOST_CURVE_POINTS} points. Use fewer.")
        return tuple((x * self.units.flow, y * unit) for x, y in points)

    def _pump(self, row: SectionRow) -> Link:
        start, end = self._ends(row)
        pump = Link(row.words[0], "pump", start, end, setting=1.0)
        for place in range(3, len(row.words), 2):
            keyword = choice(row, place, "pump keyword", ("HEAD", "POWER", "SPEED", "PATTERN"))
            if keyword == "HEAD":
                pump = pump._replace(curve=self._curve(row, place + 1, self.units.length))
            elif keyword == "POWER":
                pump = pump._replace(power=row.positive(place + 1, "power") * self.units.power)
            elif keyword == "SPEED":
                pump = _at_speed(pump, row.size(place + 1, "speed"))
            else:
                row.word(place + 1, "pattern")
                self.speeds[pump.id] = max(self.options.factor(row, place + 1), 0.0)
        return pump._replace(curve=()) if pump.power else pump

    def _valve(self, row: SectionRow) -> Link:
        start, end = self._ends(row)
        kind = cast(ValveKind, choice(row, 4, "valve type", _VALVE_TYPES).lower())
        diameter, k = (
            row.positive(3, "diameter") * self.units.diameter,
            row.size(6, "minor loss", 0),
        )
        valve = Link(row.words[0], kind, start, end, diameter=diameter, k=k, status="active")
        if kind == "gpv":
            return valve._replace(curve=self._curve(row, 5, self.units.length))
        setting = (row.number if kind in ("prv", "psv") else row.size)(5, "setting")
        return valve._replace(setting=setting * self.units.setting(kind))

    def _read_outflows(self) -> None:
        """A junction's lines in [DEMANDS] replace the demand on its own line."""
        nodes, replaced = self.nodes, set()
        for row in self.sections["DEMANDS"]:
            if is_multiplier(row):
                continue
            if (node := _named(row, 0, "node", nodes)).kind == "junction":
                row.word(1, "demand")
                demand = self._demand(row, 1) + (node.demand if node.id in replaced else 0.0)
                nodes[node.id] = node._replace(demand=demand)
                replaced.add(node.id)
        unit = self.units.emitter(self.options.emitter_exponent)
        for row in self.sections["EMITTERS"]:
            if (node := _named(row, 0, "node", nodes)).kind == "junction":
                nodes[node.id] = node._replace(emitter=row.size(1, "coefficient") * unit)

    def _read_bends(self) -> None:
        bends: dict[str, list[tuple[float, float]]] = {}
        for row in self.sections["VERTICES"]:
            bends.setdefault(row.words[0], []).append((row.number(1, "x"), row.number(2, "y")))
        for name in bends.keys() & self.links.keys():
            self.links[name] = self.links[name]._replace(bends=tuple(bends[name]))

    def _read_energy(self) -> float:
        """Gives pumps their efficiency curves, and returns the efficiency of the others."""
        efficiency = Network.efficiency
        for row in self.sections["ENERGY"]:
            if row.starts(0, "GLOB") and row.starts(1, "EFFI"):
                efficiency = min(row.positive(2, "efficiency") / 100, 1.0)
            elif row.starts(0, "PUMP") and row.starts(2, "EFFI"):
                pump = _named(row, 1, "pump", self.links)
                if pump.kind != "pump":
                    raise row.fault(
                        f"Only a pump has an efficiency, not {pump.label}. Remove this."
                    )
                points = tuple((x, min(max(y, 0.0), 1.0)) for x, y in self._curve(row, 3, 0.01))
                self.links[pump.id] = pump._replace(efficiency=points)
        return efficiency

    def _notes(self) -> Iterator[str]:
        sections = self.sections
        if rules := [row.word(1) for row in sections["RULES"] if row.starts(0, "RULE")]:
            yield (
                f"Rule-based controls are not modelled: rule {listed(rules)} is left out. Set the "
                "links that they act on by hand."
            )
        if sections["LEAKAGE"]:
            yield "Pipe leakage is not modelled, so [LEAKAGE] is left out. Use emitters instead."
        if unknown := sections["UNKNOWN"]:
            names = listed(row.words[0] for row in unknown)
            yield f"The section {names} is unknown, and is left out. Check its spelling."


def _apply_status(rows: list[SectionRow], links: dict[str, Link], options: Options) -> None:
    if extra := [row for row in rows if len(row.words) > 2][_MOST_RANGES:]:
        raise extra[0].fault(f"There are over {_MOST_RANGES} ranges. Give each link its own line.")
    for row in rows:
        place = max(len(row.words) - 1, 1)
        is_number = row.has_number(place)
        if place == 1:
            named = [_named(row, 0, "link", links)]
        elif within := _in_range(row.words[0], row.words[1], links):
            named = [
                link
                for link in within
                if link.status != "check" and not (link.kind == "gpv" and is_number)
            ]
        else:
            raise row.fault("No link is in this range. Give a first id, a last id and a status.")
        for link in named:
            # EPANET passes over a number given for a pipe here.
            if not (link.kind == "pipe" and is_number):
                links[link.id] = _with_status(link, row, place, options)


def _apply_controls(
    rows: list[SectionRow], nodes: Mapping[str, Node], links: dict[str, Link], options: Options
) -> tuple[LinkControl, ...]:
    """Applies those that hold at the start, and returns those that wait on a junction."""
    waiting = []
    for row in rows:
        if row.words[-1].upper() == "DISABLED":
            continue
        link = _with_status(_named(row, 1, "link", links), row, 2, options)
        if row.starts(4, "TIME"):
            holds = seconds(row, 5) == 0
        elif row.starts(4, "CLOCK"):
            holds = seconds(row, 5) % DAY == options.clock
        else:
            node = _named(row, 5, "node", nodes)
            is_above = choice(row, 6, "comparison", ("ABOVE", "BELOW")) == "ABOVE"
            limit = row.number(7, "level or pressure")
            if node.kind == "junction":
                head = limit * options.units.pressure
                waiting.append(
                    LinkControl(link.id, link.status, link.setting, node.id, is_above, head)
                )
                continue
            level = limit * options.units.length
            holds = node.level >= level if is_above else node.level <= level
        if holds:
            links[link.id] = link
    return tuple(waiting)


def _with_status(link: Link, row: SectionRow, place: int, options: Options) -> Link:
    """The link with the status or setting that is at this place in a row."""
    if link.status == "check":
        raise row.fault(f"A check valve sets the status of {link.label}. Remove this line.")
    if not row.has_number(place):
        allowed = ("OPEN", "CLOSED", "ACTIVE") if link.kind in VALVES else ("OPEN", "CLOSED")
        status = cast(LinkStatus, choice(row, place, "status", allowed).lower())
        if link.kind == "pump":
            return _at_speed(link, float(status == "open"))
        return link._replace(status=status)
    value = row.size(place, "setting")
    if link.kind == "pump":
        return _at_speed(link, value)
    if link.kind == "pipe":
        return link._replace(status="open" if value else "closed")
    if link.kind == "gpv":
        raise row.fault(f"A curve sets the loss of {link.label}. Give OPEN or CLOSED.")
    return link._replace(status="active", setting=value * options.units.setting(link.kind))


def _at_speed(pump: Link, speed: float) -> Link:
    """The pump at this speed. At zero it is closed, and keeps a speed to run at if opened."""
    return pump._replace(status="open" if speed else "closed", setting=speed or pump.setting or 1.0)


def _in_range(first: str, last: str, links: Mapping[str, Link]) -> list[Link]:
    """The links between two ids: by number if both start with one, or else in text order."""
    if (low := _leading_number(first)) and (high := _leading_number(last)):
        return [link for name, link in links.items() if low <= _leading_number(name) <= high]
    return [link for name, link in links.items() if first <= name <= last]


def _leading_number(name: str) -> int:
    match = re.match(r"\+?\d{1,18}", name, re.ASCII)
    return int(match[0]) if match else 0


def _named(row: SectionRow, place: int, noun: str, known: Mapping[str, Named]) -> Named:
    """The node, link or curve that a row names by its id."""
    name = row.word(place, noun)
    if name not in known:
        near = next((other for other in known if other.casefold() == name.casefold()), None)
        remedy = (
            f"Ids keep their case: write {quoted(near)}." if near else "Add it, or correct the id."
        )
        raise row.fault(f"There is no {noun} {quoted(name)}. {remedy}")
    return known[name]


def _add(item: Item, row: SectionRow, items: dict[str, Item]) -> None:
    if item.id in items:
        raise row.fault(f"The id is already used by {items[item.id].label}. Rename one of them.")
    items[item.id] = item
