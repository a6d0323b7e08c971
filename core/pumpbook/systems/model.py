"""A pumped system, from its supply to its destinations."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from pumpbook import unit_slips
from pumpbook.errors import (
    InputError,
    Message,
    as_tuple,
    check_number,
    check_option,
    check_type,
)
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.friction import Friction
from pumpbook.pumps.suction import is_saturated
from pumpbook.systems.elements import Element
from pumpbook.unit_slips import warn_of_unit
from pumpbook.units import Measure
from pumpbook.units.constants import STANDARD_ATMOSPHERE
from pumpbook.units.quantities import GAUGE_PRESSURE

HighPoints = Literal["unknown", "vented", "sealed"]
HIGH_POINTS: dict[str, str] = {
    "unknown": "Not known",
    "vented": "Vented by air valves",
    "sealed": "Sealed, so they siphon",
}
# The ids of the nodes and links that every solved system has.
_FIXED_IDS = ("supply", "suction", "pump", "pump.inlet", "pump.outlet")
_AN_ELEMENT = "elements, such as PipeLength"


@dataclass(frozen=True, kw_only=True)
class Supply:
    """The tank, sump or well that the pump draws from.

    Parameters
    ----------
    level : Elevation of the liquid's surface [m], from the same datum as all other elevations.
    pressure : Gauge pressure on that surface [Pa]. It is negative for a vacuum.
    inlet_elevation : Where the suction line starts [m]. Give it to check submergence.

    >>> sump = Supply(level=-2.5, inlet_elevation=-3.5)
    """

    level: float
    pressure: float = 0.0
    inlet_elevation: float | None = None

    def __post_init__(self) -> None:
        check_number("level", self.level, "m")
        check_number("pressure", self.pressure, "Pa")
        warn_of_unit("pressure", self.pressure, unit_slips.PRESSURE)
        check_number("inlet_elevation", self.inlet_elevation, "m", optional=True)


@dataclass(frozen=True, kw_only=True)
class Destination:
    """The tank, main or free outlet at the end of a line. It counts the exit loss.

    Parameters
    ----------
    level : Elevation of the liquid's surface, or of a free outlet [m].
    pressure : Gauge pressure there [Pa].
    is_free : The line ends in a jet, and not in a tank.
    outlet_elevation : Where the pipe ends [m]; with None, at `level`. If the pipe ends above
        the liquid, the head is taken to the end of the pipe.
    exit_k : Velocity heads lost at the exit. It is 1 into a tank and for a jet, and 0 if
        `pressure` is that in the pipe.
    nozzle_diameter : Of a jet that is not the size of its pipe [m].
    id : Its key among a result's nodes. If it is blank, its place, as in "destination".

    >>> tank = Destination(level=22)
    >>> jet = Destination(level=3, is_free=True, nozzle_diameter=0.02)
    """

    level: float
    pressure: float = 0.0
    is_free: bool = False
    outlet_elevation: float | None = None
    exit_k: float = 1.0
    nozzle_diameter: float | None = None
    id: str = ""

    def __post_init__(self) -> None:
        check_number("level", self.level, "m")
        check_number("pressure", self.pressure, "Pa")
        warn_of_unit("pressure", self.pressure, unit_slips.PRESSURE)
        check_type("is_free", self.is_free, bool, "Give True or False.")
        check_number("outlet_elevation", self.outlet_elevation, "m", optional=True)
        check_number("exit_k", self.exit_k, minimum=0)
        check_number("nozzle_diameter", self.nozzle_diameter, "m", above=0, optional=True)
        warn_of_unit("nozzle_diameter", self.nozzle_diameter, unit_slips.NOZZLE_OR_WALL)
        check_type("id", self.id, str, "Give text.")


@dataclass(frozen=True, kw_only=True)
class Line:
    """Elements in the order of flow, which end at a destination or at a tee.

    No branch flows backwards. For loops or several sources, use `pumpbook.network`.

    Parameters
    ----------
    elements : With at least one `PipeLength`. A fitting takes its size from the pipe before it,
        or else from the next one.
    destination : Where the line ends. Give this or `branches`.
    branches : The lines that leave the tee at its end. They may have branches too.
    high_points : Whether they are "vented" by air valves, or "sealed" so that they siphon. An
        "unknown" branch is as the line before its tee. If that too is unknown, only a short
        drop pipe into the liquid is trusted to siphon.
    name : For tables and checks. If it is blank, "Discharge", "Branch 1" and so on.
    id : If it is blank, its place in the system, as in "destination.branches.1.discharge".

    >>> from pumpbook.piping import find_pipe
    >>> from pumpbook.systems import *
    >>> pipe = PipeLength(pipe=find_pipe("63 mm PE100 SDR11"), length=150)
    >>> low = Line(elements=[pipe], destination=Destination(level=8))
    >>> high = Line(elements=[pipe], destination=Destination(level=15))
    >>> main = Line(elements=[pipe], branches=[low, high])
    """

    elements: Sequence[Element]
    destination: Destination | None = None
    branches: Sequence["Line"] = ()
    high_points: HighPoints = "unknown"
    name: str = ""
    id: str = ""

    def __post_init__(self) -> None:
        check_type("id", self.id, str, "Give text.")
        check_type("name", self.name, str, "Give text.")
        store_as_tuple(self, "elements", Element, _AN_ELEMENT)
        store_as_tuple(self, "branches", Line, "Line objects")
        if self.destination is not None:
            check_type("destination", self.destination, Destination)
        check_option("high_points", self.high_points, HIGH_POINTS)
        if not self.elements:
            raise InputError(self.id or "elements", "This line is empty. Add a pipe.")
        _require_pipe(self.id or "elements", self.elements)
        if bool(self.destination) == bool(self.branches):
            problem = "A line ends in one way. Give either a destination or branches."
            raise InputError("destination", problem)

    def walk(self) -> Iterator["Line"]:
        """This line, then every branch."""
        yield self
        for branch in self.branches:
            yield from branch.walk()

    def changed(self, change: Callable[["Line"], "Line"]) -> "Line":
        """With `change` applied to this line and to every branch."""
        return change(replace(self, branches=[each.changed(change) for each in self.branches]))


@dataclass(frozen=True, kw_only=True)
class System:
    """The piping and liquid that pumps work against: a supply, a suction line and a discharge.

    It cannot be changed. Make a variant with `dataclasses.replace`.

    Parameters
    ----------
    liquid : As from `pumpbook.liquids.water`. If the supply is up to 3% below the liquid's
        vapour pressure, that is taken as rounding, and the liquid as saturated.
    supply : Where the liquid comes from.
    suction : The elements from the supply to the pump. None for a submersible pump.
    pump_elevation : Of the pump's inlet and outlet [m].
    discharge : The line after the pump, with its destination or branches.
    friction : The methods for pipe friction and fittings. The default is Colebrook and Crane.
    atmosphere : Absolute pressure of the air [Pa]. The default is for sea level.
    calibration : Multiplies all losses but those of control valves and the exit, to match a
        measurement. More than zero.

    References
    ----------
    The energy balance follows Chaurette, Total Head.

    >>> from dataclasses import replace
    >>> from pumpbook.liquids import water
    >>> from pumpbook.piping import find_pipe
    >>> from pumpbook.systems import *
    >>> pipe = PipeLength(pipe=find_pipe("110 mm PE100 SDR17"), length=400)
    >>> main = Line(elements=[pipe], destination=Destination(level=22))
    >>> cold = System(liquid=water(293.15), supply=Supply(level=0), pump_elevation=0,
    ...               discharge=main)
    >>> hot = replace(cold, liquid=water(353.15))
    """

    liquid: Liquid
    supply: Supply
    suction: Sequence[Element] = ()
    pump_elevation: float
    discharge: Line
    friction: Friction = field(default_factory=Friction)
    atmosphere: float = STANDARD_ATMOSPHERE
    calibration: float = 1.0

    def __post_init__(self) -> None:
        check_type("liquid", self.liquid, Liquid, "Give a Liquid, such as water(293.15).")
        check_type("supply", self.supply, Supply, "Give a Supply, such as Supply(level=0).")
        store_as_tuple(self, "suction", Element, _AN_ELEMENT)
        check_number("pump_elevation", self.pump_elevation, "m")
        check_type("discharge", self.discharge, Line)
        check_type("friction", self.friction, Friction)
        check_number("atmosphere", self.atmosphere, "Pa", above=0)
        warn_of_unit("atmosphere", self.atmosphere, unit_slips.ATMOSPHERE)
        check_number("calibration", self.calibration, above=0)
        warn_of_unit("calibration", self.calibration, unit_slips.RATIO)
        if self.suction:
            _require_pipe("suction", self.suction)
        self._require_possible("supply", self.supply.pressure)
        for prefix, line in _with_prefixes(self.discharge):
            if line.destination:
                self._require_possible(f"{prefix}destination", line.destination.pressure)

    def _require_possible(self, path: str, pressure: float) -> None:
        if pressure < -self.atmosphere * (1 + 1e-9):
            problem = Message(
                "This is below a full vacuum. Give at least {vacuum}.",
                vacuum=Measure(-self.atmosphere, GAUGE_PRESSURE),
            )
            raise InputError(f"{path}.pressure", problem)

    @cached_property
    def supply_head(self) -> float:
        """Total head at the supply's surface [m]."""
        return self.supply.level + self.liquid.head(self.supply.pressure)

    @property
    def is_saturated(self) -> bool:
        """Whether the supply is just under the liquid's vapour pressure, by rounding alone."""
        return is_saturated(self.atmosphere + self.supply.pressure, self.liquid.vapor_pressure)

    @cached_property
    def pumped_liquid(self) -> Liquid:
        """The liquid. If it is saturated, its vapour pressure is the pressure in the supply."""
        if not self.is_saturated:
            return self.liquid
        return self.liquid.changed(vapor_pressure=self.atmosphere + self.supply.pressure)

    @property
    def siphon_height(self) -> float:
        """The tallest column that the atmosphere holds up before the liquid boils [m]."""
        return self.liquid.head(self.atmosphere - (self.pumped_liquid.vapor_pressure or 0.0))

    @property
    def sealed(self) -> "System":
        """With no air let in at a high point, unless its line is known to be vented."""

        def seal(line: Line) -> Line:
            return line if line.high_points == "vented" else replace(line, high_points="sealed")

        return replace(self, discharge=self.discharge.changed(seal))

    @property
    def elements(self) -> list[Element]:
        """Every element: those of the suction, then of the discharge and its branches."""
        return [*self.suction, *(e for line in self.discharge.walk() for e in line.elements)]

    def with_elements(self, change: Callable[[Element], Element]) -> "System":
        """With `change` applied to every element."""

        def change_line(line: Line) -> Line:
            return replace(line, elements=tuple(map(change, line.elements)))

        suction = tuple(map(change, self.suction))
        return replace(self, suction=suction, discharge=self.discharge.changed(change_line))


def store_as_tuple(owner: object, name: str, expected: type, what: str) -> None:
    """Checks a frozen object's list, and keeps it as a tuple so that it cannot change."""
    remedy = f"Give a list of {what}."
    items = as_tuple(name, getattr(owner, name), remedy)
    for number, item in enumerate(items, 1):
        check_type(f"{name}.{number}", item, expected, remedy)
    object.__setattr__(owner, name, items)


def _require_pipe(path: str, elements: Sequence[Element]) -> None:
    if not any(element.own_pipe for element in elements):
        raise InputError(path, "Fittings take their size from a pipe. Add a pipe to this line.")


def _with_prefixes(line: Line, prefix: str = "") -> Iterator[tuple[str, Line]]:
    """Each line, with the start of its path in a project."""
    yield prefix, line
    for number, branch in enumerate(line.branches, 1):
        yield from _with_prefixes(branch, f"{prefix}destination.branches.{number}.")


def unique_ids(given: dict[str, str], taken: Collection[str] = ()) -> dict[str, str]:
    """For each path, the id that was given there, or else the path itself.

    >>> unique_ids({"pumps.1": "duty", "pumps.2": "", "pumps.3": "spare", "pumps.4": "spare"})
    {'pumps.1': 'duty', 'pumps.2': 'pumps.2', 'pumps.3': 'pumps.3', 'pumps.4': 'pumps.4'}
    """
    counts = Counter([*given.values(), *_FIXED_IDS, *taken])
    ids = {path: id if id and counts[id] == 1 else path for path, id in given.items()}
    # Parts of a solved system may come back in a new order, with their old paths as ids.
    return ids if len(set(ids.values())) == len(ids) else {path: path for path in given}


def completed_system(system: System, pump_ids: Collection[str] = ()) -> System:
    """With a unique id and a name on every part, and each branch's high points settled."""
    given = {f"suction.{n}": element.id for n, element in enumerate(system.suction, 1)}
    for prefix, line in _with_prefixes(system.discharge):
        given[f"{prefix}discharge"] = line.id
        given[f"{prefix}destination"] = line.destination.id if line.destination else ""
        given |= {f"{prefix}discharge.{n}": each.id for n, each in enumerate(line.elements, 1)}
    ids = unique_ids(given, pump_ids)

    def elements_at(path: str, elements: Sequence[Element]) -> list[Element]:
        named = zip(elements, _element_names(elements), strict=True)
        return [each.named(ids[f"{path}.{n}"], name) for n, (each, name) in enumerate(named, 1)]

    def line_at(prefix: str, line: Line, name: str, high_points: HighPoints) -> Line:
        name = line.name or name
        high_points = high_points if line.high_points == "unknown" else line.high_points
        stem, end = f"{name}." if prefix else "Branch ", line.destination
        return Line(
            id=ids[f"{prefix}discharge"],
            name=name,
            elements=elements_at(f"{prefix}discharge", line.elements),
            destination=end and replace(end, id=ids[f"{prefix}destination"]),
            branches=[
                line_at(f"{prefix}destination.branches.{n}.", branch, f"{stem}{n}", high_points)
                for n, branch in enumerate(line.branches, 1)
            ],
            high_points=high_points,
        )

    discharge = line_at("", system.discharge, "Discharge", "unknown")
    return replace(system, suction=elements_at("suction", system.suction), discharge=discharge)


def _element_names(elements: Sequence[Element]) -> list[str]:
    """Pipes of one name in a line are numbered, so that a warning can say which it means."""
    names = [element.name or element.default_name for element in elements]
    pipes = [index for index, element in enumerate(elements) if element.own_pipe]
    counts = Counter(names[index] for index in pipes)
    for number, index in enumerate(pipes, 1):
        if counts[names[index]] > 1:
            names[index] += f" (pipe {number})"
    return names
