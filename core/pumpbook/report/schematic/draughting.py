"""Lays a system out in elevation, from its supply on the left to its destinations on the right.

Neither way is to scale, but what is higher on the main line is drawn higher. Each part has a column
to itself, and each branch, circuit or pump a row, so that no two parts can collide.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, takewhile

from pumpbook.report import symbols
from pumpbook.report.diagrams import Box, Shape, Stroke, group
from pumpbook.report.schematic.layout import (
    LEAST_STEP,
    MARGIN,
    SUPPLY,
    Layout,
    Place,
    Point,
    Scale,
    Surface,
    around,
)
from pumpbook.report.schematic.parts import (
    HEADER,
    HUMP,
    LEVEL,
    PUMP_RADIUS,
    PUMPS,
    Fitting,
    Parallel,
    Part,
    PumpPart,
    Run,
    SystemParts,
    Way,
)
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.supplies import Well, WetWell

_TANK = 46
_CASING = 36
# A branch's name stands in a column after its end, or under its end if the drawing is narrow.
_NAMES = 130
_ROOMY = 600
_PITCH_BESIDE, _PITCH_UNDER = 62, 100
# How far under a surface a pipe is drawn, and how far a tank's wall rises over it.
_COVER, _FREEBOARD = 11, 12
_UPRIGHT_PITCH = 20
_MOST_SPRINKLERS = 6
# A pipe that is longer than so many times its rise is drawn sloping, if there is room.
_SLOPING = 3

Height = Callable[[float], float]


def lay_out(analysis: Analysis, parts: SystemParts, width: float) -> Layout:
    """With as much detail as fits in `width`. It is wider only if the least detail does not fit."""
    draughtsman = _Draughtsman(analysis, parts, width)
    for most_symbols in (12, 6, 4, 3, 2, 1, 0):
        if draughtsman.least_width <= width:
            break
        draughtsman = _Draughtsman(analysis, parts.simplified(most_symbols), width)
    return draughtsman.draw(max(width, draughtsman.least_width))


def fitting_symbol(fitting: Fitting, x: float, y: float) -> Shape:
    drawers: dict[str, Callable[[float, float], Shape]] = {
        "valve": symbols.valve,
        "check-valve": symbols.check_valve,
        "hand-valve": symbols.hand_valve,
        "control-valve": symbols.control_valve,
        "air-valve": symbols.air_valve,
        "strainer": symbols.strainer,
        "equipment": symbols.equipment,
    }
    if fitting.symbol == "size-change":
        return symbols.size_change(x, y, is_reducer=fitting.is_reducer)
    if fitting.symbol == "draw-off":
        return symbols.arrow(x, y, x, y + 14, "flow")
    return drawers[fitting.symbol](x, y) if fitting.symbol in drawers else symbols.circle(x, y, 3)


def _upright_symbol(fitting: Fitting, x: float, y: float) -> Shape:
    """For a pipe whose flow is upwards."""
    if fitting.symbol == "check-valve":
        seat = symbols.line(x - 7, y - 6, x + 7, y - 6)
        return group(symbols.polygon(x - 6, y + 7, x + 6, y + 7, x, y - 6), seat)
    if fitting.symbol.endswith("valve"):
        return symbols.polygon(x - 6, y - 8, x + 6, y - 8, x - 6, y + 8, x + 6, y + 8)
    is_plain = fitting.symbol in ("size-change", "draw-off")
    return symbols.circle(x, y, 3) if is_plain else fitting_symbol(fitting, x, y)


def _level_with(y: float, elevation: float) -> float:
    return y


def _in_a_row(way: Way, y: float) -> Height:
    """In a branch, only a crest leaves the level."""
    heights = way.elevations or [0.0]
    higher_end, top = max(heights[0], heights[-1]), max(heights)
    if top <= higher_end + LEVEL:
        return partial(_level_with, y)
    return lambda each: y - HUMP * max(each - higher_end, 0.0) / (top - higher_end)


def _leading_fittings(parts: Sequence[Part]) -> list[Fitting]:
    leading = takewhile(lambda part: isinstance(part, Fitting), parts)
    return [part for part in leading if isinstance(part, Fitting)]


def _end_level(way: Way) -> float:
    return way.ending[1].level


class _Draughtsman:
    """Draws from left to right. The pen is at (`x`, `y`)."""

    def __init__(self, analysis: Analysis, parts: SystemParts, width: float) -> None:
        self.parts, self.system = parts, analysis.system
        self.is_series = analysis.station.arrangement == "series"
        supply, pump = self.system.supply, self.system.pump_elevation
        self.has_surface = analysis.draws_from_surface
        self.is_well = isinstance(supply, Well)
        self.level = analysis.shown.supply.elevation
        has_suction = parts.suction.parts or any(
            not isinstance(way.parts[0], PumpPart) for way in parts.pumps
        )
        is_covered = pump < self.level - LEVEL or isinstance(supply, Well | WetWell)
        self.is_submersible = self.has_surface and not has_suction and is_covered
        self.lacks_suction = self.has_surface and not has_suction and pump > self.level + LEVEL
        self._names_width = _NAMES if parts.discharge.branches and width >= _ROOMY else 0
        self._pitch = _PITCH_BESIDE if self._names_width else _PITCH_UNDER
        self.x = self.y = 0.0

    # The room that is needed

    @property
    def _station(self) -> tuple[Part, ...]:
        pumps = self.parts.pumps
        if self.is_series or len(pumps) == 1:
            return tuple(part for way in pumps for part in way.parts)
        return (Parallel((PUMPS,), pumps[::-1]),)

    @property
    def _supply_width(self) -> float:
        if self.is_submersible:
            columns = 1 if self.is_series else len(self.parts.pumps)
            return max(_CASING if self.is_well else _TANK + 6, 32 * columns + 8)
        return _CASING if self.is_well else _TANK if self.has_surface else 34

    @property
    def _end_width(self) -> float:
        """Of the widest destination."""
        ends = (each.ending[1] for each in self.parts.discharge.ends())
        widths = (10 if end.closes_loop else 30 if end.is_free else _TANK for end in ends)
        return max(widths) + self._names_width

    @property
    def least_width(self) -> float:
        before = () if self.is_submersible else (*self.parts.suction.parts, *self._station)
        line = sum(part.width for part in before) + self.parts.discharge.width
        return MARGIN + self._supply_width + line + self._end_width + MARGIN

    def _scale(self) -> Scale:
        supply, parts = self.system.supply, self.parts
        trunk = [*parts.suction.elevations[1:], *parts.discharge.elevations]
        marks = [supply.level, self.level, self.system.pump_elevation, min(trunk), max(trunk)]
        marks += [supply.on_level] if isinstance(supply, WetWell) else []
        if not parts.discharge.branches:
            marks.append(trunk[-1])
        if self.is_submersible:
            marks += parts.discharge.elevations[:2]
        ends = [] if supply.is_closed else [_end_level(way) for way, _ in self._ends_in_order()]
        # Pipes never cross, so the ends of nested branches may be out of order.
        if ends != sorted(ends, reverse=True):
            marks, ends = [*marks, min(ends), max(ends)], []
        return Scale(marks, ends, self._pitch)

    # Marks on the paper

    def _pipe(self, *points: Point, is_wet: bool = True) -> tuple[Point, ...]:
        """From the pen through these points."""
        line = ((self.x, self.y), *points)
        numbers = (number for point in line for number in point)
        self.out.pipes.append(symbols.pipe(*numbers, style="pipe.thin" + ".idle" * (not is_wet)))
        self.out.lines.append(line)
        self.x, self.y = points[-1]
        return line

    def _place(self, ids: Sequence[str], place: Place) -> None:
        self.out.places.update(dict.fromkeys(ids, place))

    def _body(self, ids: Sequence[str], shape: Shape, box: Box) -> None:
        self.out.in_front.append(shape)
        self.out.bodies.append(box)
        self._place(ids, Place(ids[0], "part", box))

    def _place_pipe(self, run: Run, line: Sequence[Point]) -> None:
        (x, y), (to_x, to_y) = max(
            pairwise(line),
            key=lambda ends: abs(ends[1][0] - ends[0][0]) + abs(ends[1][1] - ends[0][1]),
        )
        middle = ((x + to_x) / 2, (y + to_y) / 2) if not run.is_profile else line[len(line) // 2]
        self._place(run.ids, Place(run.ids[0], "pipe", around(*middle, 3, 3), tuple(line)))

    # The whole

    def draw(self, width: float) -> Layout:
        self.out = Layout(width, self._scale(), has_names_beside=bool(self._names_width))
        self._returns: list[tuple[Run | None, Point]] = []
        discharge, scale = self.parts.discharge, self.out.scale
        self._right = width - MARGIN - self._end_width
        if self.is_submersible:
            rest = self._submersible()
        else:
            rest = (*self._supply(), *self._station, *discharge.parts)
        self._rows = self._rows_of_ends()
        self._line(replace(discharge, parts=rest), scale)
        if self._returns:
            self._close_loop()
        return self.out

    def _line(self, way: Way, height: Height) -> None:
        """The discharge or a branch, and all that follows it."""
        spare = self._right - self.x - way.width
        stretch = sum(part.stretch for part in way.parts)
        share = stretch / (stretch + 12) if way.branches else 1.0
        to_x = self.x + way.own_width + share * spare
        if not way.branches:
            self._parts(way.parts, to_x, height, self._entry(way))
            self._end(way)
            return
        self._parts(way.parts, to_x, height)
        x, y = self.x + HEADER / 2, self.y
        self._pipe((x, y))
        rows = []
        for branch in way.branches:
            entries = [self._entry(end) for end in branch.ends()]
            rows.append(min(max(y, min(entries)), max(entries)))
            self.x, self.y = x, rows[-1]
            self._pipe((x + HEADER / 2, self.y), is_wet=_is_wet(branch))
            self._line(branch, _in_a_row(branch, self.y))
        self.x, self.y = x, min(y, *rows)
        self._pipe((x, max(y, *rows)))
        tee = way.id.removesuffix("discharge") + "destination"
        self._body((tee, way.id, *way.hidden), symbols.circle(x, y, 4, "solid"), around(x, y, 4, 4))
        if way.left_out:
            self.out.left_out.append((around(x, max(y, *rows), 3, 3), way.left_out))

    def _parts(
        self, parts: Sequence[Part], to_x: float, height: Height, entry: float | None = None
    ) -> None:
        """The last pipe ends at `entry`, if that is given."""
        spare = to_x - self.x - sum(part.width for part in parts)
        stretch = sum(part.stretch for part in parts) or 1.0
        last_run = next((part for part in reversed(parts) if isinstance(part, Run)), None)
        for part in parts:
            end = self.x + part.width + spare * part.stretch / stretch
            if isinstance(part, Run):
                self._run(part, end, height, entry if part is last_run else None)
            elif isinstance(part, Parallel):
                self._parallel(part, end, height)
            elif isinstance(part, Fitting):
                x = (self.x + end) / 2
                self._pipe((end, self.y), is_wet=part.is_wet)
                top = 15 if part.symbol in ("control-valve", "air-valve", "hand-valve") else 8
                box = Box(x - part.width / 2 + 2, self.y - top, end - 2, self.y + 8)
                self._body(part.ids, fitting_symbol(part, x, self.y), box)
            elif isinstance(part, PumpPart):
                x, y = (self.x + end) / 2, height(self.system.pump_elevation)
                self._pipe((self.x, y), (end, y), is_wet=part.is_running or part.ids[0] == PUMPS)
                self._pump(part, x, y)
        y = self.y if entry is None else entry
        if (to_x - self.x, y - self.y) != (0, 0):
            self._pipe((self.x, y), (max(to_x, self.x), y))

    def _pump(self, pump: PumpPart, x: float, y: float) -> None:
        shape = symbols.pump(x, y, is_running=pump.is_running, radius=PUMP_RADIUS)
        self._body(pump.ids, shape, around(x, y, PUMP_RADIUS, PUMP_RADIUS))

    def _run(self, run: Run, to_x: float, height: Height, entry: float | None) -> None:
        left, width = self.x, to_x - self.x
        points: list[Point] = []
        bends = [(run.course[0].elevation, (self.x, self.y))]
        if run.is_profile:
            bends = [
                (b.elevation, (left + b.share * width, height(b.elevation))) for b in run.course
            ]
            points = [point for _, point in bends]
            points += [] if entry is None else [(to_x, entry)]
            self._air_valves(
                p for bend, (_, p) in zip(run.course, bends, strict=True) if bend.has_air_valve
            )
        for before, bend in () if run.is_profile else pairwise(run.course):
            (x, y), rise = bends[-1][1], bend.elevation - before.elevation
            end_x = left + bend.share * width
            end_y = (
                y if abs(rise) < LEVEL else (min if rise > 0 else max)(y, height(bend.elevation))
            )
            end_y = entry if entry is not None and bend is run.course[-1] else end_y
            is_gentle = run.length > _SLOPING * abs(rise) and end_x - x > 0.6 * abs(end_y - y) + 16
            if run.outlets:
                points += [(x + 4, y), (x + 4, end_y)] if end_y != y else []
            elif is_gentle and abs(rise) >= LEVEL:
                points += [(x + 8, y), (end_x - 8, end_y)]
            elif end_y != y:
                points += [((x + end_x) / 2, y), ((x + end_x) / 2, end_y)]
            points.append((end_x, end_y))
            bends.append((bend.elevation, points[-1]))
        self._place_pipe(run, self._pipe(*points, is_wet=run.is_wet))
        self.out.bends.update(dict.fromkeys(run.ids, bends))
        count = min(run.outlets, _MOST_SPRINKLERS, int(width // 17))
        for number in range(count):
            self._sprinkler(to_x - number * (width - 8) / count)

    def _air_valves(self, points: Iterable[Point]) -> None:
        last = float("-inf")
        for x, y in points:
            if x - last >= 9:
                self.out.in_front.append(symbols.air_valve(x, y))
                self.out.bodies.append(Box(x - 4, y - 15, x + 4, y))
                last = x

    def _sprinkler(self, x: float) -> None:
        self.out.in_front.append(symbols.sprinkler(x, self.y))
        self.out.bodies.append(Box(x - 7, self.y - 16, x + 7, self.y))

    def _parallel(self, block: Parallel, to_x: float, height: Height) -> None:
        """Pumps are stacked away from the supply's surface, to stay on their side of it."""
        are_pumps, ways = block.ids[0] == PUMPS, block.ways
        left, right, start = self.x + HEADER, to_x - HEADER, self.y
        first = height(self.system.pump_elevation) if are_pumps else start
        rows = [first - offset for offset in block.rows[:-1]]
        if are_pumps and self.system.pump_elevation < self.level:
            rows = [row + first - rows[-1] for row in rows]
        self._pipe((left, start))
        for way, row in zip(ways, rows, strict=True):
            self.x, self.y = left, row
            self._parts(way.parts, right, partial(_level_with, row), row)
            if not are_pumps:
                self.out.circuits.append(way.id)
                self._place(
                    [way.id], Place(block.ids[0], "part", Box(left + 4, row - 2, right - 4, row))
                )
        is_level = are_pumps or abs(block.course[1].elevation - block.course[0].elevation) < LEVEL
        end = first if is_level else height(block.course[1].elevation)
        for x, y in ((left, start), (right, end)):
            self.x, self.y = x, min(y, *rows)
            self._pipe((x, max(y, *rows)))
        self.y = end
        self._pipe((to_x, end))
        if not are_pumps:
            self._body(
                block.ids, symbols.circle(left, start, 4, "solid"), around(left, start, 4, 4)
            )
            self.out.in_front.append(symbols.circle(right, end, 4, "solid"))
        if block.left_out:
            self.out.left_out.append((Box(left, min(rows) - 9, right, min(rows)), block.left_out))

    # The supply

    def _supply(self) -> tuple[Part, ...]:
        """Draw it, and leave the pen at its outlet. Return the suction's parts that are left."""
        supply, scale, parts = self.system.supply, self.out.scale, self.parts.suction.parts
        left, width = MARGIN, self._supply_width
        middle, surface = left + width / 2, scale(self.level)
        if not self.has_surface:
            self._main_or_vessel(middle, surface)
            return parts
        leading = _leading_fittings(parts)
        riser = parts[len(leading)] if len(parts) > len(leading) else None
        start = supply.pipe_start(self.system.pump_elevation)
        self.x, self.y = left + width, max(scale(start), surface + _COVER)
        if self.lacks_suction:
            top = scale(self.system.pump_elevation)
            line = middle, surface + _COVER, middle, top, self.x, top
            self.out.pipes.append(symbols.line(*line, style="guide"))
            self.y = top
            self._vessel(surface + 2 * _COVER, top)
            return parts
        if not (isinstance(riser, Run) and not riser.is_profile) or (
            riser.course[-1].elevation < self.level + LEVEL
        ):
            self._vessel(self.y + _COVER)
            return parts
        foot = max(self.y, surface + _UPRIGHT_PITCH * len(leading[:3]) + 6)
        top = min(scale(riser.course[-1].elevation), surface - _FREEBOARD - 8)
        self._vessel(foot + 8, top)
        self.x, self.y = middle, foot
        self._riser(leading, riser, top, left + width + riser.width)
        return parts[len(leading) + 1 :]

    def _riser(self, fittings: Sequence[Fitting], run: Run | None, top: float, to_x: float) -> None:
        """Straight up from the pen, past as many of the fittings as there is room for."""
        x, foot = self.x, self.y
        is_wet = run.is_wet if run else all(each.is_wet for each in fittings)
        line = self._pipe((x, top), (to_x, top), is_wet=is_wet)
        if run:
            self._place_pipe(run, line)
            self.out.bends |= {id: [(run.course[-1].elevation, line[-1])] for id in run.ids}
        ranked = sorted(fittings, key=lambda each: each.symbol == "fitting")
        shown = ranked[: min(int((foot - top - 2) // _UPRIGHT_PITCH), 3)]
        self._place(
            [id for each in fittings for id in each.ids], Place("", "part", around(x, foot, 3, 3))
        )
        for number, fitting in enumerate(each for each in fittings if each in shown):
            y = foot - (number + 0.5) * _UPRIGHT_PITCH
            self._body(fitting.ids, _upright_symbol(fitting, x, y), around(x, y, 8, 9))

    def _submersible(self) -> tuple[Part, ...]:
        """The pumps stand in the supply, each under its riser. Return the parts after those."""
        scale, parts, pumps = self.out.scale, self.parts.discharge.parts, self.parts.pumps
        left, width = MARGIN, self._supply_width
        deep, surface = scale(self.system.pump_elevation), scale(self.level)
        own = [[part for part in way.parts[1:] if isinstance(part, Fitting)] for way in pumps]
        most = min(max(sum(each.symbol != "fitting" for each in row) for row in own), 3)
        if self.system.pump_elevation < self.level:
            deep = max(deep, surface + PUMP_RADIUS + 4)
        header = deep - PUMP_RADIUS - 8 - _UPRIGHT_PITCH * most
        header = min(header, scale(self.parts.discharge.elevations[0]))
        first = parts[0]
        is_rising = isinstance(first, Run) and not first.is_profile and not first.outlets
        is_rising = is_rising and first.bends[-1].elevation > self.level and len(parts) > 1
        top = min(header, scale(first.bends[-1].elevation)) if is_rising else header
        step = 0 if self.is_series else 32
        x = left + (width - step * (len(pumps) - 1)) / 2
        for number, (way, fittings) in enumerate(zip(pumps, own, strict=True)):
            # Pumps in series stand one over the other.
            y = deep + (30 * (len(pumps) - 1 - number) if self.is_series else 0)
            self.x, self.y = x, y - PUMP_RADIUS
            pump, runs = way.parts[0], [each for each in way.parts if isinstance(each, Run)]
            assert isinstance(pump, PumpPart)
            is_last, ids = number == len(pumps) - 1, tuple(i for each in runs for i in each.ids)
            run = replace(runs[0], ids=ids) if runs else None
            to_y = header if is_last or step else y - 30
            self._riser(fittings, run, to_y, x + step * (not is_last))
            self._pump(pump, x, y)
            x += step
        bottom = deep + PUMP_RADIUS + 6 + (30 * (len(pumps) - 1) if self.is_series else 0)
        self._vessel(max(bottom, surface + _COVER), top)
        if is_rising and isinstance(first, Run):
            self._riser((), first, top, left + width + first.width)
            return parts[1:]
        self._pipe((left + width, header))
        return parts

    def _vessel(self, bottom: float, outlet: float | None = None) -> None:
        """The tank, wet well or well. A pipe that leaves it from above does so at `outlet`."""
        supply, scale, out = self.system.supply, self.out.scale, self.out
        left, width = MARGIN, self._supply_width
        surface, right = scale(self.level), left + width
        levels = {"level": supply.level}
        if isinstance(supply, WetWell):
            levels["on_level"] = supply.on_level
        top = scale(max(levels.values())) - _FREEBOARD
        if self.is_well and outlet is not None:
            top = min(top, outlet + 10)
        is_closed = abs(supply.pressure) > 1 and not self.is_well
        out.behind.append(symbols.tank(left, top, width, bottom, surface, is_closed=is_closed))
        if isinstance(supply, Well | WetWell):
            out.behind += symbols.ground(2, left, top), symbols.ground(right, right + 14, top)
            out.bodies.append(Box(2, top, right + 14, top + 5))
        for name, level in levels.items():
            # A pipe may go down the middle, so each handle is on a wall.
            x = right if name == "on_level" or self.is_well else left + 2
            handle = x if outlet is not None or name != "level" else left + width / 2, scale(level)
            out.surfaces.append(Surface(SUPPLY, name, level, handle))
            out.bodies.append(around(*handle, 8, 8))
            if scale(level) != surface:
                out.behind.append(
                    symbols.line(left, scale(level), right, scale(level), style="flow.dashed")
                )
        box = Box(left, top - 8 * is_closed, right, bottom)
        out.bodies.append(box)
        self._place([SUPPLY], Place(SUPPLY, "end", box))

    def _main_or_vessel(self, x: float, y: float) -> None:
        """A town main is seen end on. An expansion vessel stands on its loop."""
        shape: Shape = group(
            symbols.circle(x, y, 13, "edged.liquid"), symbols.circle(x, y, 9, "flow")
        )
        box = around(x, y, 13, 13)
        if self.system.supply.is_closed:
            shell = Stroke(f"M{x - 10} {y - 20}v-14a10 8 0 0 1 20 0v14a10 8 0 0 1 -20 0z", "part")
            water = Stroke(f"M{x - 10} {y - 27}v7a10 8 0 0 0 20 0v-7z", "edged.liquid")
            shape, box = (
                group(symbols.line(x, y, x, y - 12), shell, water),
                Box(x - 10, y - 42, x + 10, y),
            )
        self.out.in_front.append(shape)
        self.out.bodies.append(box)
        self._place([SUPPLY], Place(SUPPLY, "end", box))
        self.x, self.y = x, y
        self._loop_start = x, y
        self._pipe((MARGIN + self._supply_width, y))

    # The destinations

    def _ends_in_order(self) -> list[tuple[Way, float]]:
        """From the top down, each with the room that its pipes need above it."""
        ordered: list[tuple[Way, float]] = []

        def gather(way: Way, headroom: float) -> None:
            if not way.branches:
                ordered.append((way, headroom))
            by_height = sorted(way.branches, key=lambda each: -max(map(_end_level, each.ends())))
            for number, branch in enumerate(by_height):
                gather(branch, max(branch.headroom, 0 if number else headroom))

        gather(self.parts.discharge, 0.0)
        return ordered

    def _rows_of_ends(self) -> dict[str, float]:
        """The y of each destination's level. Those that would collide move away from the supply."""
        ordered = self._ends_in_order()
        ys = [self.out.scale(_end_level(way)) for way, _ in ordered]
        gaps = [self._pitch + room + self._fall(way) for way, room in ordered]
        above = [n for n, (way, _) in enumerate(ordered) if _end_level(way) > self.level]
        pivot = above[-1] if above else 0
        for index in range(pivot - 1, -1, -1):
            ys[index] = min(ys[index], ys[index + 1] - gaps[index + 1])
        for index in range(pivot + 1, len(ys)):
            ys[index] = max(ys[index], ys[index - 1] + gaps[index])
        return {way.id: y for (way, _), y in zip(ordered, ys, strict=True)}

    def _fall(self, way: Way) -> float:
        """How far above its tank's liquid a pipe ends."""
        route, end = way.ending
        if end.is_free or end.closes_loop or route.is_submerged:
            return 0.0
        if way.id != self.parts.discharge.id:
            return LEAST_STEP + 6
        return max(self.out.scale(end.level) - self.out.scale(route.outlet_level), LEAST_STEP + 6)

    def _entry(self, way: Way) -> float:
        """The y at which a line meets its destination."""
        (route, end), y = way.ending, self._rows[way.id]
        if end.closes_loop and way.id == self.parts.discharge.id:
            last = [each for each in self.parts.discharge.parts if isinstance(each, Run)][-1]
            return self.out.scale(last.course[-1].elevation)
        if not route.is_submerged or end.closes_loop or _is_main(way):
            return y - self._fall(way)
        is_trunk = way.id == self.parts.discharge.id
        return max(y + _COVER, self.out.scale(route.end_elevation) if is_trunk else y)

    def _end(self, way: Way) -> None:
        (route, end), out, (x, y) = way.ending, self.out, (self.x, self.y)
        surface, is_wet = self._rows[way.id], _is_wet(way)
        out.end_heights[end.id] = min(y, surface)
        if end.closes_loop:
            runs = (each for each in reversed(way.parts) if isinstance(each, Run))
            self._returns.append((next(runs, None), (x, y)))
            return
        if end.is_sprinkler:
            has_lateral = bool(route.placed[-1].element.outlet_count)
            if not has_lateral:
                self._pipe((x + 14, y), is_wet=is_wet)
                self._sprinkler(x + 14)
            box = Box(self.x - 8, y - 16, self.x + 8, y + 4)
        elif end.is_free:
            out.behind += [symbols.jet(x, y)] if is_wet else []
            box = Box(x, y - 5, x + 20, y + 16)
        elif _is_main(way):
            self._pipe((x + 30, y), is_wet=is_wet)
            tip = symbols.polygon(x + 28, y - 6, x + 38, y, x + 28, y + 6, style="solid")
            out.in_front += tip, symbols.gauge(x + 14, y - 17, y)
            box = Box(x + 4, y - 25, x + 38, y + 6)
        else:
            box = self._tank(surface, is_wet, is_closed=abs(end.pressure) > 1)
        out.bodies.append(box)
        self._place([end.id, way.id], Place(end.id, "end", box))
        handle = (
            out.width - self._names_width - MARGIN + 2
            if end.is_free or _is_main(way)
            else box.right - 14,
            surface,
        )
        out.surfaces.append(Surface(end.id, "level", end.level, handle))
        out.bodies.append(around(*handle, 8, 8))

    def _tank(self, surface: float, is_wet: bool, *, is_closed: bool) -> Box:
        x, y = self.x, self.y
        top, bottom = surface - _FREEBOARD, max(y, surface + _COVER) + _COVER
        if y < surface:
            self._pipe((x + 14, y), (x + 14, y + 6), is_wet=is_wet)
            stream = symbols.line(x + 14, y + 6, x + 14, surface, style="flow.dashed")
            self.out.in_front += [stream] if is_wet else []
            top = y - 6 if is_closed else top
        self.out.behind.append(symbols.tank(x, top, _TANK, bottom, surface, is_closed=is_closed))
        return Box(x, top - 8 * is_closed, x + _TANK, bottom)

    def _close_loop(self) -> None:
        """The return passes under everything, and back to the vessel."""
        out, (start_x, start_y) = self.out, self._loop_start
        lowest = max(
            *(box.bottom for box in out.bodies), *(y for line in out.lines for _, y in line)
        )
        right, bottom = self._right + 10, lowest + 76
        for run, start in self._returns:
            self.x, self.y = start
            line = self._pipe(
                (right, self.y), (right, bottom), (start_x, bottom), (start_x, start_y)
            )
            if run and (place := out.places.get(run.ids[0])):
                self._place(run.ids, place._replace(line=place.line + line))
        x = (start_x + right) / 2
        out.in_front.append(
            symbols.polygon(x + 5, bottom - 6, x - 6, bottom, x + 5, bottom + 6, style="solid")
        )
        out.bodies.append(around(x, bottom, 6, 6))


def _is_wet(way: Way) -> bool:
    return all(part.is_wet for part in way.parts if isinstance(part, Run))


def _is_main(way: Way) -> bool:
    """A destination with no exit loss is a pipe under pressure, and not a tank."""
    end = way.ending[1]
    return not end.is_free and end.exit_k == 0 and end.pressure > 0
