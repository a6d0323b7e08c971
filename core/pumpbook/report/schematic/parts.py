"""What there is to draw of a system, in the order of flow, and the room that each part needs."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple, get_args

from pumpbook.report.charts import thinned
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.destinations import Destination
from pumpbook.systems.elements import Symbol
from pumpbook.systems.layout import PlacedElement, Route

# Heights closer than this are drawn level [m].
LEVEL = 0.005
# The id of the pumps together, and of the pump that is yet to be chosen.
PUMPS = "pumps"
# Sizes are in the drawing's units.
HEADER = 9
HUMP = 20
PUMP_RADIUS = 13
_WAY_PITCH, _PUMP_PITCH = 48, 34
# With its end, this leaves room for its name.
_SHORTEST_BRANCH = 40
_MOST_WAYS = 8
_MOST_PROFILE_POINTS = 40
# Where there is no room for all, the symbols that come last here are kept.
_BY_IMPORTANCE: tuple[Symbol, ...] = get_args(Symbol)


class Bend(NamedTuple):
    """A point of a pipe, at a `share` of its length."""

    share: float
    elevation: float
    has_air_valve: bool = False


@dataclass(frozen=True)
class Part:
    """`ids` holds its own id, then those of the undrawn elements that it stands for."""

    ids: tuple[str, ...]

    @property
    def width(self) -> float:
        raise NotImplementedError

    @property
    def stretch(self) -> float:
        """Its share of the room that is to spare."""
        return 0.0

    @property
    def bends(self) -> Sequence[Bend]:
        return ()


@dataclass(frozen=True)
class Run(Part):
    """A pipe, or several that are drawn as one."""

    course: tuple[Bend, ...]
    length: float
    is_wet: bool
    is_profile: bool = False
    outlets: int = 0

    @property
    def bends(self) -> Sequence[Bend]:
        return self.course

    @property
    def is_level(self) -> bool:
        return all(abs(each.elevation - self.course[0].elevation) < LEVEL for each in self.course)

    @property
    def width(self) -> float:
        return 54 if self.is_profile or self.outlets else 14 if self.is_level else 24

    @property
    def stretch(self) -> float:
        return 6 if self.is_profile else 4 if self.outlets else 1 if self.is_level else 3


@dataclass(frozen=True)
class Fitting(Part):
    symbol: Symbol
    is_wet: bool
    is_reducer: bool = False

    @property
    def width(self) -> float:
        return 12 if self.symbol == "fitting" else 26 if self.symbol == "equipment" else 22


@dataclass(frozen=True)
class PumpPart(Part):
    is_running: bool

    @property
    def width(self) -> float:
        return 2 * PUMP_RADIUS + 14


@dataclass(frozen=True)
class Way:
    """Parts in a row: a line, a branch, a circuit, or a pump with its own piping.

    `left_out` counts the branches that are not drawn, and `hidden` holds the ids of their parts.
    """

    id: str
    parts: tuple[Part, ...]
    route: Route | None = field(default=None, compare=False)
    branches: tuple["Way", ...] = ()
    left_out: int = 0
    hidden: tuple[str, ...] = ()

    @property
    def own_width(self) -> float:
        return sum(part.width for part in self.parts)

    @property
    def width(self) -> float:
        """With its longest branch."""
        branches = (HEADER + max(each.width, _SHORTEST_BRANCH) for each in self.branches)
        return self.own_width + max(branches, default=0)

    @property
    def elevations(self) -> list[float]:
        return [bend.elevation for part in self.parts for bend in part.bends]

    @property
    def headroom(self) -> float:
        """How far its pipes go above its own row, if it is a branch."""
        heights = self.elevations
        has_hump = bool(heights) and max(heights) > max(heights[0], heights[-1]) + LEVEL
        return HUMP * has_hump + self.stack_height

    @property
    def stack_height(self) -> float:
        """How far the circuits in it go above its own row."""
        return max((each.rows[-1] for each in self.parts if isinstance(each, Parallel)), default=0)

    @property
    def ending(self) -> tuple[Route, Destination]:
        """Its route and its destination, if it has no branches."""
        assert self.route
        assert self.route.line.destination
        return self.route, self.route.line.destination

    def ends(self) -> Iterator["Way"]:
        if not self.branches:
            yield self
        for branch in self.branches:
            yield from branch.ends()


@dataclass(frozen=True)
class Parallel(Part):
    """Circuits or pumps, side by side. `left_out` counts those that are not drawn."""

    ways: tuple[Way, ...]
    course: tuple[Bend, ...] = ()
    left_out: int = 0

    @property
    def bends(self) -> Sequence[Bend]:
        return self.course

    @property
    def width(self) -> float:
        return 2 * HEADER + max(way.width for way in self.ways)

    @property
    def stretch(self) -> float:
        return 0 if self.ids[0] == PUMPS else 14

    @property
    def rows(self) -> list[float]:
        """How far each way is from the first, and then how far the last one reaches."""
        pitch, offsets = _PUMP_PITCH if self.ids[0] == PUMPS else _WAY_PITCH, [0.0]
        for way in self.ways:
            offsets.append(offsets[-1] + way.stack_height + pitch)
        return [*offsets[:-1], offsets[-1] - pitch]


class SystemParts(NamedTuple):
    """`pumps` has a way for each pump, with its own piping."""

    suction: Way
    pumps: tuple[Way, ...]
    discharge: Way

    def simplified(self, most_symbols: int) -> "SystemParts":
        """With no plain fittings, and with at most so many symbols in each row."""
        pumps = tuple(_simplified(way, min(most_symbols, 2)) for way in self.pumps)
        suction = _simplified(self.suction, (most_symbols + 1) // 2)
        return SystemParts(suction, pumps, _simplified(self.discharge, most_symbols))


def system_parts(analysis: Analysis, wanted: Collection[str] = ()) -> SystemParts:
    """Where there are too many branches or circuits, those that hold a `wanted` id come first."""
    balance = analysis.shown
    wet = {each.element.id for each in balance.element_flows if each.flow > 0}
    needed = {*wanted, *(line.route.line.id for line in balance.main_path)}

    def few(routes: Sequence[Route]) -> tuple[tuple[Way, ...], tuple[str, ...]]:
        """The ways to draw, and the ids in all the others."""
        if len(routes) <= _MOST_WAYS:
            return tuple(map(way_of, routes)), ()
        ranked = sorted(range(len(routes)), key=lambda n: needed.isdisjoint(_ids_in(routes[n])))
        hidden = (id for n in ranked[_MOST_WAYS:] for id in _ids_in(routes[n]))
        return tuple(way_of(routes[n]) for n in sorted(ranked[:_MOST_WAYS])), tuple(hidden)

    def way_of(route: Route) -> Way:
        parts: list[Part] = []
        for index, placed in enumerate(route.placed):
            id = placed.element.id
            if circuits := route.circuits.get(index):
                ways, hidden = few(circuits)
                course = Bend(0, placed.elevations[0]), Bend(1, placed.elevations[1])
                parts.append(Parallel((id, *hidden), ways, course, len(circuits) - len(ways)))
            else:
                parts.append(_part_of(placed, id in wet))
        branches, hidden = few(route.branches)
        left_out = len(route.branches) - len(branches)
        return Way(route.line.id, tuple(parts), route, branches, left_out, hidden)

    def pump_way(id: str, is_running: bool) -> Way:
        own = analysis.solver.own_piping.get(id)
        before, after = (way_of(route).parts for route in own) if own else ((), ())
        return Way(id, (*before, PumpPart((id,), is_running), *after))

    running = {pump.id for pump in analysis.station.running}
    pumps = tuple(pump_way(pump.id, pump.id in running) for pump in analysis.station.pumps)
    return SystemParts(
        way_of(balance.suction.route),
        pumps or (pump_way(PUMPS, False),),
        way_of(balance.discharge.route),
    )


def _ids_in(route: Route) -> Iterator[str]:
    for each in route.walk():
        yield each.line.id
        yield from (placed.element.id for placed in each.placed)
        if each.line.destination:
            yield each.line.destination.id


def _part_of(placed: PlacedElement, is_wet: bool) -> Part:
    element, conditions = placed.element, placed.conditions
    if not element.own_pipe:
        is_reducer = conditions.outlet_bore < conditions.inlet_bore
        return Fitting((element.id,), element.drawn_as, is_wet, is_reducer)
    length, is_profile = element.laid_length, bool(placed.course) and not element.outlet_count
    course: tuple[Bend, ...] = Bend(0, placed.elevations[0]), Bend(1, placed.elevations[1])
    if is_profile:
        points = [(each.along, each.elevation) for each in placed.course]
        kept = {along for along, _ in thinned(points, _MOST_PROFILE_POINTS)}
        course = tuple(
            Bend(each.along / length, each.elevation, each.has_air_valve)
            for each in placed.course
            if each.along in kept or each.has_air_valve
        )
    return Run((element.id,), course, length, is_wet, is_profile, element.outlet_count)


def _simplified(way: Way, most_symbols: int) -> Way:
    symbols = [each for each in way.parts if isinstance(each, Fitting) and each.symbol != "fitting"]
    symbols.sort(key=lambda each: -_BY_IMPORTANCE.index(each.symbol))
    kept = {each.ids for each in symbols[:most_symbols]}
    parts: list[Part] = []
    leading: tuple[str, ...] = ()
    for part in way.parts:
        if isinstance(part, Parallel):
            ways = tuple(_simplified(each, most_symbols) for each in part.ways)
            parts.append(replace(part, ways=ways))
        elif not isinstance(part, Fitting) or part.ids in kept:
            parts.append(part)
        elif parts:
            parts[-1] = replace(parts[-1], ids=parts[-1].ids + part.ids)
        else:
            leading += part.ids
    if leading:
        parts[0] = replace(parts[0], ids=parts[0].ids + leading)
    if sum(isinstance(part, Run) for part in parts) > most_symbols + 2:
        parts = list(_with_runs_joined(parts))
    branches = tuple(_simplified(each, most_symbols) for each in way.branches)
    return replace(way, parts=tuple(parts), branches=branches)


def _with_runs_joined(parts: Sequence[Part]) -> Iterator[Part]:
    """Pipes that follow one another become one, which keeps its highest point."""

    def is_plain(part: Part) -> bool:
        return isinstance(part, Run) and not part.outlets and not part.is_profile

    for are_plain, grouped in groupby(parts, is_plain):
        if not are_plain:
            yield from grouped
            continue
        runs = [each for each in grouped if isinstance(each, Run)]
        heights = [bend.elevation for run in runs for bend in run.course]
        start, top, end = heights[0], max(heights), heights[-1]
        crest = [Bend(0.5, top)] if top > max(start, end) + LEVEL else []
        runs.sort(key=lambda run: -run.length)
        ids = tuple(id for run in runs for id in run.ids)
        course = Bend(0, start), *crest, Bend(1, end)
        yield Run(ids, course, sum(run.length for run in runs), runs[0].is_wet)
