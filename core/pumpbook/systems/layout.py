"""Gives each element its bore, elevation and place along the line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf

from pumpbook.errors import InputError
from pumpbook.piping.control_valve import choking_inlet_pressure
from pumpbook.piping.pipe import Pipe, mean_velocity, velocity_head
from pumpbook.systems.elements import (
    ChokingElement,
    ControlValve,
    DrawOff,
    Element,
    PercentageAllowance,
    PipeConditions,
    PipeLength,
    SizeChange,
)
from pumpbook.systems.model import Line, System

# Heights closer than this are the same.
_LEVEL = 1e-3


@dataclass(frozen=True)
class PlacedElement:
    """Pairs are for inlet and outlet. `drawn` is the flow that left its line upstream."""

    element: Element
    conditions: PipeConditions
    elevations: tuple[float, float]
    distances: tuple[float, float]
    drawn: float

    @property
    def length(self) -> float:
        return self.distances[1] - self.distances[0]


@dataclass(frozen=True)
class Crest:
    """The top of a falling pipe. `gas_head` is the gauge pressure of the gas in the empty pipe.

    A vented crest cannot go below that. Any other siphons, until the liquid boils.
    `trapped_head` is the vessel's pressure, which air that cannot get out may be squeezed to.
    """

    pipe: PlacedElement
    is_vented: bool
    gas_head: float = 0.0
    trapped_head: float = 0.0

    @property
    def elevation(self) -> float:
        return self.pipe.elevations[0]

    @property
    def filling_level(self) -> float:
        """The total head that brings the liquid to it."""
        return self.elevation + self.gas_head


@dataclass(frozen=True)
class Route:
    """A line, laid out. Its flow is always the flow at its inlet."""

    system: System
    line: Line
    placed: tuple[PlacedElement, ...]
    drawn: float
    branches: tuple["Route", ...] = ()
    _losses: dict[float, list[float]] = field(default_factory=dict, repr=False, compare=False)

    def walk(self) -> Iterator["Route"]:
        yield self
        for branch in self.branches:
            yield from branch.walk()

    @property
    def least_flow(self) -> float:
        """What the draw-offs take before any reaches a destination."""
        return self.drawn + sum(branch.least_flow for branch in self.branches)

    def losses(self, flow: float) -> list[float]:
        """Each element's loss, with control valves open."""
        if flow not in self._losses:
            self._losses[flow] = self._work_out_losses(flow)
        return self._losses[flow]

    def _work_out_losses(self, flow: float) -> list[float]:
        own = [p.element.loss(max(flow - p.drawn, 0.0), p.conditions) for p in self.placed]
        pairs = list(zip((p.element for p in self.placed), own, strict=True))
        friction = sum(loss for element, loss in pairs if isinstance(element, PipeLength))
        return [
            (element.share * friction if isinstance(element, PercentageAllowance) else loss)
            * element.factor
            * (1.0 if element.category == "control" else self.system.calibration)
            for element, loss in pairs
        ]

    @property
    def exit_bore(self) -> float:
        end = self.line.destination
        return (end and end.nozzle) or self.placed[-1].conditions.outlet_bore

    def exit_loss(self, flow: float) -> float:
        end = self.line.destination
        velocity = mean_velocity(max(flow - self.drawn, 0.0), self.exit_bore)
        return end.exit_k * velocity_head(velocity) if end else 0.0

    @property
    def outlet_level(self) -> float:
        """The liquid's surface, or the end of the pipe if that is higher."""
        assert self.line.destination is not None
        end = self.line.destination
        stated = end.level if end.outlet_elevation is None else end.outlet_elevation
        return max(end.level, stated, self.placed[-1].elevations[1])

    @property
    def is_submerged(self) -> bool:
        end = self.line.destination
        return end is not None and not end.is_free and self.outlet_level <= end.level + _LEVEL

    @property
    def destination_head(self) -> float:
        end = self.line.destination
        assert end is not None
        return self.outlet_level + self.system.liquid.head(end.pressure)

    @cached_property
    def crests(self) -> dict[int, Crest]:
        """By the falling pipe's index. The pump is no crest if the supply fills it unaided."""
        pipes = [i for i, each in enumerate(self.placed) if isinstance(each.element, PipeLength)]
        system = self.system
        gas, trapped = self._gas_head(is_squeezed=False), self._gas_head(is_squeezed=True)
        is_flooded = system.pump_elevation + max(gas, 0.0) <= system.supply_head + _LEVEL
        if self.line is system.discharge and is_flooded:
            pipes = pipes[1:]
        return {
            index: Crest(each, self._is_vented(each), gas, trapped)
            for index in pipes
            if (each := self.placed[index]).elevations[1] < each.elevations[0] - _LEVEL
        }

    def _gas_head(self, *, is_squeezed: bool) -> float:
        """With no air valve, a vessel's gas fills a pipe that is open to it. Vacuum draws any.

        Air behind a submerged outlet takes the vessel's pressure only once it `is_squeezed`.
        """
        end = self.line.destination
        if self.line.high_points == "vented":
            return 0.0
        if end is None:
            return min(branch._gas_head(is_squeezed=is_squeezed) for branch in self.branches)
        is_cut_off = self.is_submerged and not is_squeezed
        return self.system.liquid.head(min(end.pressure, 0.0) if is_cut_off else end.pressure)

    def _is_vented(self, falling: PlacedElement) -> bool:
        """Unless told, only a short drop pipe that ends under the liquid is trusted to siphon.

        Air runs back up from an open end, and it gathers in a long falling leg.
        """
        if self.line.high_points != "unknown":
            return self.line.high_points == "vented"
        leg = self.placed[-1].distances[1] - falling.distances[0]
        return not (self.is_submerged and leg <= self.system.siphon_height)

    @cached_property
    def controlling(self) -> frozenset[int]:
        """The elements that need a head at their inlet, however little is needed after them."""
        valves = (
            i for i, each in enumerate(self.placed) if isinstance(each.element, ChokingElement)
        )
        can_choke = self.system.liquid.vapor_pressure is not None
        return frozenset((*self.crests, *(valves if can_choke else ())))

    def least_head(self, index: int, flow: float) -> float:
        """The total head that takes `flow` over a crest, or through a valve that is choked."""
        placed, system = self.placed[index], self.system
        if isinstance(valve := placed.element, ChokingElement):
            drop = system.liquid.pressure(self.losses(flow)[index])
            vapor_pressure = system.liquid.require("vapor_pressure")
            inlet = choking_inlet_pressure(drop, vapor_pressure, valve.recovery_factor)
            pressure_head = system.liquid.head(inlet - system.atmosphere)
        else:
            crest = self.crests[index]
            pressure_head = max(crest.gas_head if crest.is_vented else -inf, -system.siphon_height)
        velocity = mean_velocity(max(flow - placed.drawn, 0.0), placed.conditions.inlet_bore)
        return placed.elevations[0] + pressure_head + velocity_head(velocity)


def lay_out_suction(system: System) -> Route:
    for element in system.suction:
        if isinstance(element, ControlValve):
            problem = "A control valve here would starve the pump. Move it to the discharge."
            raise InputError(f"{element.id}.kind", problem)
    start = system.supply.inlet_elevation
    if start is None:
        start = min(system.supply.level, system.pump_elevation)
    line = Line(id="suction", name="Suction", elements=system.suction)
    return _lay_out(system, line, start, system.pump_elevation, 0.0)


def lay_out_discharge(system: System, distance: float = 0.0) -> Route:
    def lay_out(line: Line, start: float, distance: float) -> Route:
        end = None
        if destination := line.destination:
            end = destination.outlet_elevation
            end = destination.level if end is None else end
        if not line.elements:
            raise InputError(line.id, "This line is empty. Add a pipe.")
        route = _lay_out(system, line, start, end, distance)
        last = route.placed[-1]
        branches = (lay_out(b, last.elevations[1], last.distances[1]) for b in line.branches)
        return replace(route, branches=tuple(branches))

    return lay_out(system.discharge, system.pump_elevation, distance)


def _lay_out(system: System, line: Line, start: float, end: float | None, distance: float) -> Route:
    lengths = [element for element in line.elements if isinstance(element, PipeLength)]
    if line.elements and not lengths:
        raise InputError(line.id, "Fittings take their size from a pipe. Add a pipe to this line.")
    placed, elevation, drawn = [], start, 0.0
    for index, element in enumerate(line.elements):
        next_elevation, next_distance = elevation, distance
        if isinstance(element, PipeLength):
            next_distance += element.length
            if element.end_elevation is not None:
                next_elevation = element.end_elevation
            elif element is lengths[-1] and end is not None:
                next_elevation = end
        conditions = _seat(system, line.elements, index)
        placed.append(
            PlacedElement(
                element, conditions, (elevation, next_elevation), (distance, next_distance), drawn
            )
        )
        elevation, distance = next_elevation, next_distance
        drawn += element.flow if isinstance(element, DrawOff) else 0.0
    return Route(system, line, tuple(placed), drawn)


def _seat(system: System, elements: Sequence[Element], index: int) -> PipeConditions:
    """An element is fitted to the pipe before it, or else to the next, up to any size change."""
    element = elements[index]
    before = _pipe_along(elements, range(index - 1, -1, -1))
    after = _pipe_along(elements, range(index + 1, len(elements)))
    if isinstance(element, SizeChange):
        inlet = element.inlet_diameter or (before and before.diameter)
        outlet = element.outlet_diameter or (after and after.diameter)
        if not (inlet and outlet):
            side = "outlet" if inlet else "inlet"
            problem = f"There is no pipe at the {side} of this size change. Give that diameter."
            raise InputError(f"{element.id}.{side}_diameter", problem)
        return PipeConditions(
            Pipe(min(inlet, outlet)), inlet, outlet, system.liquid, system.friction
        )
    pipe = element.pipe if isinstance(element, PipeLength) else before or after
    if pipe is None:
        problem = "Nothing gives this element a size. Move it next to a pipe."
        raise InputError(f"{element.id}.kind", problem)
    return PipeConditions(pipe, pipe.diameter, pipe.diameter, system.liquid, system.friction)


def _pipe_along(elements: Sequence[Element], indexes: range) -> Pipe | None:
    for index in indexes:
        element = elements[index]
        if isinstance(element, PipeLength):
            return element.pipe
        if isinstance(element, SizeChange):
            break
    return None
