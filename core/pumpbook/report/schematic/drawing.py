"""The finished drawing of a system: its layout, with levels, flows, pressures and failed checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, get_args

from pumpbook.pumps.adjustment import Means
from pumpbook.report import symbols
from pumpbook.report.diagrams import Box, Diagram, Shape, text_width
from pumpbook.report.outputs import justified_figures
from pumpbook.report.pump_family import SAME_SETTING, setting_name
from pumpbook.report.schematic.draughting import lay_out
from pumpbook.report.schematic.labelling import LabelPlacer, Line
from pumpbook.report.schematic.layout import MARGIN, SUPPLY, Layout, around
from pumpbook.report.schematic.parts import LEVEL, PUMPS, system_parts
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import SEVERITY, Check
from pumpbook.systems.line_flow import LineFlow
from pumpbook.systems.supplies import Well, WetWell
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity

NARROW, WIDE = 340, 700
_BADGE = 8
_LONGEST_LINE, _SHORT_LINE = 135, 96
_MOST_TITLES = 2
# After so many marks, a warning is named only where there is room beside it.
_MOST_NAMED = 4
# Where a check is marked, by its topic, unless it names its own place. All others are at the pumps.
_AT_THE_SUPPLY = {
    *("submergence", "well", "main", "loop", "cycling", "overload-supply"),
    *("liquid", "materials", "static"),
}
# These warnings are about the whole job, and happen nowhere in particular.
_NOWHERE = {"job", "assumed-flow", "profile", "balancing"}
# On a drawing, a title such as "Best efficiency" would read as praise.
_FAULTS = {
    "region": "Far from BEP",
    "design-flow": "Off design flow",
    "suction-velocity": "Too fast",
    "discharge-velocity": "Too fast",
    "slow": "Too slow",
    "vapour": "Boils",
    "extrapolated": "Past its data",
    "submergence": "Too shallow",
}


class Mark(NamedTuple):
    """The checks that fail or warn at one place, gravest first."""

    checks: tuple[Check, ...]
    x: float
    y: float


@dataclass(frozen=True)
class Schematic:
    """`labels` pairs the id of a part with the box of a label that names it."""

    diagram: Diagram
    layout: Layout
    marks: tuple[Mark, ...]
    labels: tuple[tuple[str, Box], ...]


def marked_checks(checks: Sequence[Check]) -> list[Check]:
    """Those that a drawing shows."""
    return [
        check
        for check in checks
        if check.status == "fail" or (check.status == "warn" and check.topic not in _NOWHERE)
    ]


def schematic(
    analysis: Analysis, checks: Sequence[Check], units: UnitSystem, width: float = WIDE
) -> Schematic:
    """The system at its operating point, or at its design flow while there is none."""
    marked = marked_checks(checks)
    wanted = {id for check in marked for id in _places_of(check)}
    layout = lay_out(analysis, system_parts(analysis, wanted), width)
    return _Writer(analysis, layout, units).write(marked)


def _places_of(check: Check) -> list[str]:
    """The ids of the parts that it may be about, best first."""
    named = [check.place, *check.id.split(":")[1:2]]
    return [*named, SUPPLY] if check.topic in _AT_THE_SUPPLY else named


def _wrapped(name: str, style: str = "soft", width: float = _LONGEST_LINE) -> list[Line]:
    """A name on one line or two. Only a very long one is cut short."""
    rest, lines = " ".join(name[:80].split()), list[str]()
    while rest and len(lines) < 2:
        fits = len(rest)
        while text_width(rest[:fits]) > width:
            fits -= 1
        if fits < len(rest) and not lines and " " in rest[1:fits]:
            fits = rest.rindex(" ", 1, fits)
        lines.append(rest[:fits])
        rest = rest[fits:].lstrip()
    if rest:
        lines[-1] = lines[-1][:-1].rstrip() + "…"
    return [(each, style) for each in lines]


class _Writer:
    """Adds the words, those that matter most first."""

    def __init__(self, analysis: Analysis, layout: Layout, units: UnitSystem) -> None:
        self.analysis, self.layout, self.units = analysis, layout, units
        self.balance, self.system = analysis.shown, analysis.system
        self.placer = LabelPlacer(layout.width)
        self.guides: list[Shape] = []
        self.labels: list[tuple[str, Box]] = []
        self.pump_ids = [pump.id for pump in analysis.station.pumps] or [PUMPS]
        for box in layout.bodies:
            self.placer.cover(box)
        for line in layout.lines:
            self.placer.cover_line(line)

    def write(self, checks: Sequence[Check]) -> Schematic:
        layout, placer = self.layout, self.placer
        marks = self._marks(checks)
        static = self._dimension()
        has_branches = bool(self.balance.discharge.branches)
        # The names of branches have room kept for them, which nothing else may take.
        if has_branches:
            self._destinations()
        if static:
            placer.place(*static)
        if not has_branches:
            self._destinations()
        self._supply()
        self._pumps()
        badges = [shape for n, mark in enumerate(marks) for shape in self._badge(mark, n)]
        self._circuits()
        self._high_point()
        self._names()
        shapes = *self.guides, *layout.behind, *layout.pipes, *layout.in_front
        top, bottom = round(placer.top) - 6, round(placer.bottom) + 6
        diagram = Diagram(
            self._description(marks),
            bottom - top,
            (*shapes, *placer.shapes, *badges),
            round(layout.width),
            top,
        )
        return Schematic(diagram, layout, tuple(marks), tuple(self.labels))

    # Numbers as words

    def _say(self, value: float, quantity: Quantity) -> str:
        units = self.units
        number = units.number(value, quantity)
        # A reading of nearly nothing has no use for three figures.
        shown = plain_number(
            round(number, 2) if abs(number) < 1 and quantity is not q.FLOW else number,
            justified_figures(number),
        )
        return f"{shown.replace('-', '−')} {units.label(quantity)}"

    def _elevation(self, value: float) -> str:
        """With the figures that tell two levels apart, even on a high site."""
        number = self.units.number(value, q.LENGTH)
        shown = plain_number(round(number, 2 if abs(number) < 10 else 1), 7)
        sign = "+" if float(shown) > 0 else ""
        return f"{sign}{shown.replace('-', '−')} {self.units.label(q.LENGTH)}"

    def _pressure(self, value: float) -> list[Line]:
        return [(self._say(value, q.GAUGE_PRESSURE), "")] if abs(value) > 1 else []

    def _label(self, id: str, lines: Sequence[Line], sides: str, reach: int | None = None) -> bool:
        place = self.layout.places[id]
        box = self.placer.place(lines, [place.box], sides, reach)
        if box:
            self.labels.append((place.id, box))
        return bool(box)

    # The ends and the pumps

    def _supply(self) -> None:
        supply, point = self.system.supply, self.balance.supply
        name, levels = "Supply", [self._elevation(supply.level)]
        if isinstance(supply, Well):
            name = "Well"
            levels = [f"At rest {levels[0]}", f"Pumped {self._elevation(point.elevation)}"]
        elif isinstance(supply, WetWell):
            name, levels = (
                "Wet well",
                [f"On {self._elevation(supply.on_level)}", f"Off {levels[0]}"],
            )
        elif not self.analysis.draws_from_surface:
            name = "Main" if supply.has_surface else supply.place
        lines = [(name, "soft"), *((each, "") for each in levels), *self._pressure(point.pressure)]
        if isinstance(supply, Well | WetWell):
            box, y = self.layout.places[SUPPLY].box, self.layout.scale(supply.level)
            beside = self.placer.place(lines, [Box(box.left, y, box.right + 8, y + 10)], "r", 1)
            if beside:
                self.labels.append((SUPPLY, beside))
                return
        self._label(SUPPLY, lines, "bar" if self.analysis.draws_from_surface else "abr")

    def _pump_box(self) -> Box:
        lefts, tops, rights, bottoms = zip(
            *(self.layout.places[id].box for id in self.pump_ids), strict=True
        )
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    def _pumps(self) -> None:
        station, balance = self.analysis.station, self.balance
        count, elevation = len(station.pumps), self._elevation(self.system.pump_elevation)
        name = f"{count} pumps" if count > 1 else "Pump"
        duty = f"{self._say(balance.flow, q.FLOW)}, TDH {self._say(balance.pump_head, q.HEAD)}"
        lines = [(f"{name} at {elevation}", "soft"), (duty, "strong")]
        lines += self._settings()
        if not balance.is_duty:
            lines.append(("at the design flow", "soft"))
        box, flanges = self._pump_box(), self._flanges()
        if count > 1 or not self.placer.place(flanges, [box], "a", 1):
            lines += flanges
        if written := self.placer.place(lines, [box], "bra"):
            self.labels.append((self.pump_ids[0], written))

    def _settings(self) -> list[Line]:
        """The speed and the trim, if the running pumps share one that is not as tested."""
        station, said = self.analysis.station, []
        for means in get_args(Means):
            ratios = {getattr(pump, f"{means}_ratio", 1.0) for pump in station.running}
            if len(ratios) == 1 and abs((ratio := ratios.pop()) - 1) > SAME_SETTING:
                name = self.units.say(setting_name(station, means, ratio))
                said.append(f"Impeller {name}" if means == "trim" else f"At {name}")
        return [(each, "") for each in said]

    def _flanges(self) -> list[Line]:
        """The pressures on either side of the pumps."""
        balance, sides = self.balance, {"Out": self.balance.pump_outlet}
        if balance.intakes or not self.analysis.draws_from_surface:
            sides = {"In": balance.pump_inlet} | sides
        return [
            (f"{k} {self._say(v.pressure, q.GAUGE_PRESSURE)}", "soft") for k, v in sides.items()
        ]

    def _each_pump(self) -> None:
        duties = {duty.pump.id: duty for duty in self.analysis.pumps}
        station = self.analysis.station
        for pump in station.pumps if len(station.pumps) > 1 else ():
            figure = "" if pump in station.running else "standby"
            if (duty := duties.get(pump.id)) and len(duties) > 1:
                value = (duty.head, q.HEAD) if station.in_series else (duty.flow, q.FLOW)
                figure = self._say(*value)
            if figure:
                self._label(pump.id, [(figure, "soft")], "abrl", 2)

    def _ends(self) -> Iterator[LineFlow]:
        for path in self.balance.discharge.paths():
            end = path[-1].route.line.destination
            place = end and self.layout.places.get(end.id)
            if end and place and place.id == end.id:
                yield path[-1]

    def _destinations(self) -> None:
        for line in self._ends():
            route, end = line.route, line.route.line.destination
            assert end
            is_branch = line is not self.balance.discharge
            kind = "Sprinklers" if end.is_sprinkler else "Outlet" if end.is_free else "Delivery"
            level, pressure = self._elevation(end.level), self._pressure(end.pressure)
            if end.is_sprinkler and line.delivered:
                pressure = self._pressure(line.element_flows[-1].outlet.pressure)
            if is_branch:
                flow = self._say(line.delivered, q.FLOW) if line.delivered > 0 else "dry"
                self._branch(end.id, route.line.name, level, flow, pressure)
            else:
                self._label(end.id, [(kind, "soft"), (level, ""), *pressure], "abl")
            if not (end.is_free or route.is_submerged):
                place, y = self.layout.places[end.id], self.layout.end_heights[end.id]
                words = f"Pipe ends {self._elevation(route.outlet_level)}"
                anchor = around(place.box.left + 14, y, 3, 3)
                self.placer.place([(words, "")], [anchor], "alr", 3 if is_branch else None)
        for box, count in self.layout.left_out:
            self.placer.place([(f"and {count} more", "soft")], [box], "abrl")

    def _branch(self, id: str, name: str, level: str, flow: str, pressure: list[Line]) -> None:
        """In the first form that fits at its end."""
        box, layout = self.layout.places[id].box, self.layout
        handle = next((each.handle for each in layout.surfaces if each.id == id), (0, 0))
        anchor = box._replace(right=max(box.right, handle[0] + 8))
        joined = [*_wrapped(name), (f"{level}, {flow}", ""), *pressure]
        apart = [*_wrapped(name, width=_SHORT_LINE), (level, ""), (flow, "")]
        least = [_wrapped(name)[0], *apart[-2:]]
        sides = "r" if layout.has_names_beside else "b"
        for lines in (joined, [*apart, *pressure], apart, least, least[1:]):
            if written := self.placer.place(lines, [anchor], sides, 1):
                self.labels.append((id, written))
                return
        # Further down, it would be taken for the name of the next branch.
        self._label(id, least, "l", 7)

    # The static head

    def _dimension(self) -> tuple[list[Line], list[Box], str] | None:
        """Draw the dimension of the static head. Return its label, to be placed later."""
        balance, layout, supply = self.balance, self.layout, self.system.supply
        if supply.is_closed:
            return None
        point, start = balance.controlling_point, layout.scale(supply.level)
        end_id = point.id if not balance.crest else ""
        if balance.crest:
            x, y = self._point_at(point.id, point.elevation)
        else:
            x, y = layout.places[end_id].box.left, layout.end_heights[end_id]
        rise, static = point.elevation - supply.level, balance.static_head
        lines = [("Static head", "marked"), (self._say(static, q.HEAD), "marked.strong")]
        if abs(static - rise) > LEVEL:
            parts = ("Rise" if rise >= 0 else "Fall", abs(rise)), ("Pressure", static - rise)
            lines += ((f"{name} {self._say(head, q.HEAD)}", "marked") for name, head in parts)
        tank = layout.places[SUPPLY].box
        if rise * (start - y) < 0 or abs(rise) < LEVEL:
            # There is no height to measure, or else its branch had to be drawn out of order.
            return lines, [tank], "ar"
        # A fall is measured on the right, unless the names of branches are there.
        is_left = y <= start or bool(balance.discharge.branches)
        at = MARGIN / 2 if is_left else layout.width - MARGIN / 2
        near_x = tank.left if is_left else tank.right
        far_x = x if is_left or balance.crest else layout.places[end_id].box.right
        for from_x, height_y in ((near_x, start), (far_x, y)):
            beyond = at - 4 if is_left else at + 4
            self.guides.append(symbols.line(from_x, height_y, beyond, height_y, style="guide"))
            self.placer.cover_line([(from_x, height_y), (beyond, height_y)], 0)
        self.guides.append(symbols.dimension(at, start, at, y))
        self.placer.cover(Box(at - 3, min(y, start), at + 3, max(y, start)))
        anchors = [around(at, start + share * (y - start), 3, 3) for share in (0.5, 0.7, 0.85, 0.3)]
        return lines, anchors, "rla"

    def _point_at(self, id: str, elevation: float) -> tuple[float, float]:
        """Where a pipe is drawn nearest to an elevation."""
        box = self.layout.places[id].box
        bends = self.layout.bends.get(id) or [(elevation, (box.left, box.top))]
        return min(bends, key=lambda bend: abs(bend[0] - elevation))[1]

    # Checks

    def _marks(self, checks: Sequence[Check]) -> list[Mark]:
        places, marks = self.layout.places, list[Mark]()
        for check in sorted(checks, key=lambda each: -SEVERITY[each.status]):
            id = next((each for each in _places_of(check) if each in places), self.pump_ids[0])
            place, bends = places[id], self.layout.bends.get(id)
            x, y = place.box.right - 1, place.box.top - 1
            if place.kind == "end" and id != SUPPLY:
                x = place.box.left + 6
            elif place.kind == "pipe":
                x, y = place.box.right - 3, place.box.top + 3
            if bends and check.topic in ("crest", "vapour", "air-lock"):
                x, y = max(reversed(bends), key=lambda bend: bend[0])[1]
            near = (
                n for n, m in enumerate(marks) if max(abs(m.x - x), abs(m.y - y)) < 2 * _BADGE + 1
            )
            if (index := next(near, None)) is None:
                marks.append(Mark((check,), x, y))
                self.placer.cover(around(x, y, _BADGE, _BADGE))
            else:
                marks[index] = marks[index]._replace(checks=(*marks[index].checks, check))
        return marks

    def _badge(self, mark: Mark, number: int) -> Iterator[Shape]:
        """A round cross for a failure, and a triangle for a warning, so colour is not needed."""
        x, y = mark.x, mark.y
        titles: dict[str, str] = {}
        # A branch's own label says that it is dry.
        for check in (each for each in mark.checks if each.topic != "dry"):
            titles.setdefault(
                _FAULTS.get(check.topic, check.title),
                "failed" if check.status == "fail" else "marked",
            )
        lines = [(title, f"{style}.strong") for title, style in titles.items()]
        if len(lines) > _MOST_TITLES:
            lines[1:] = [(f"and {len(lines) - 1} more", lines[1][1])]
        has_failed = mark.checks[0].status == "fail"
        narrower = [each for words, style in lines for each in _wrapped(words, style, _SHORT_LINE)]
        reach = 5 if has_failed or number < _MOST_NAMED else 1
        for each, most in (
            (lines, 1),
            (narrower, min(reach, 2)),
            (lines, reach),
            (narrower, reach),
        ):
            if not each or self.placer.place(each, [around(x, y, _BADGE, _BADGE)], "arlb", most):
                break
        if has_failed:
            yield symbols.circle(x, y, _BADGE, "failed")
            yield symbols.line(x - 3.5, y - 3.5, x + 3.5, y + 3.5, style="on-badge")
            yield symbols.line(x - 3.5, y + 3.5, x + 3.5, y - 3.5, style="on-badge")
        else:
            yield symbols.polygon(x, y - 9, x + 9, y + 7, x - 9, y + 7, style="marked")
            yield symbols.line(x, y - 4, x, y + 2, style="on-badge")
            yield symbols.line(x, y + 3.5, x, y + 5.5, style="on-badge")

    # What is written only if there is room

    def _circuits(self) -> None:
        flows = {line.route.line.id: line for line in self.balance.discharge.walk()}
        for id in self.layout.circuits:
            place, line = self.layout.places[id], flows[id]
            flow, box = self._say(line.flow, q.FLOW), place.box
            # Its symbols stand up from its pipe, so the label may have to clear them.
            anchors = [box, box._replace(top=box.top - 6), box._replace(top=box.top - 13)]
            for words in (f"{_wrapped(line.route.line.name)[0][0]}, {flow}", flow):
                fits = text_width(words) < box.right - box.left or words == flow
                if fits and (written := self.placer.place([(words, "")], anchors, "a", 1)):
                    self.labels.append((place.id, written))
                    break
        self._each_pump()

    def _high_point(self) -> None:
        balance, system = self.balance, self.system
        pipes = (each for each in balance.element_flows if each.element.id in self.layout.bends)
        top = max((p for each in pipes for p in each.points), key=lambda p: p.elevation)
        ends = [line.route.outlet_level for line in self._ends()]
        ends += (line.route.end_elevation for line in self._ends())
        if top.elevation > max(system.pump_elevation, system.supply.level, *ends) + LEVEL:
            lines = [("High point", "soft"), (self._elevation(top.elevation), "")]
            lines.append((self._say(top.pressure, q.GAUGE_PRESSURE), ""))
            anchor = around(*self._point_at(top.id, top.elevation), 3, 3)
            self.placer.place(lines, [anchor], "arlb", 5)

    def _names(self) -> None:
        places = self.layout.places
        drawn = [
            each
            for each in self.balance.element_flows
            if (place := places.get(each.element.id)) and place.id == each.element.id
        ]
        for each in sorted(drawn, key=lambda each: -each.loss)[:12]:
            element = each.element
            is_named = element.drawn_as in ("equipment", "control-valve", "hand-valve")
            if element.drawn_flow:
                words = f"{self._say(element.drawn_flow, q.FLOW)} drawn"
                self._label(element.id, [(words, "soft")], "ba", 2)
            elif ".circuits." in element.id or element.id.startswith(("destination", "pumps")):
                continue
            elif is_named:
                self._label(element.id, _wrapped(element.name), "ab", 2)
            elif element.own_pipe and self.layout.width >= WIDE:
                length = self._say(element.laid_length, q.LENGTH)
                lines = [*_wrapped(element.name), (f"{length} long", "soft")]
                self._label(element.id, lines, "rbal", 1)

    def _description(self, marks: Sequence[Mark]) -> str:
        balance, system = self.balance, self.system
        way = "round a closed loop"
        if not system.supply.is_closed:
            start = self._elevation(system.supply.level)
            end = self._elevation(balance.controlling_point.elevation)
            way = f"from {start} to {end}"
        titles = ", ".join(dict.fromkeys(check.title for mark in marks for check in mark.checks))
        return (
            f"A drawing of the system, which carries {self._say(balance.flow, q.FLOW)} {way}."
            + f" Marked: {titles}." * bool(titles)
        )
