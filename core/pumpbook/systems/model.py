"""A system, from its supply to its outlets, and the study that says what is asked of it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.friction import Friction
from pumpbook.pumps.motors import Standard
from pumpbook.pumps.station import Station
from pumpbook.systems.elements import Element
from pumpbook.units.constants import STANDARD_ATMOSPHERE

HIGH_POINTS = {
    "unknown": "Not known",
    "vented": "Vented by air valves",
    "sealed": "Sealed, so they siphon",
}


@dataclass(frozen=True, kw_only=True)
class Supply:
    """`pressure` is gauge. `inlet_elevation` is where the suction line starts."""

    level: float
    pressure: float = 0.0
    inlet_elevation: float | None = None


@dataclass(frozen=True, kw_only=True)
class Destination:
    """A liquid surface at `level`, or a free outlet there.

    The line ends at `outlet_elevation` and loses `exit_k` velocity heads. A free outlet carries
    away exactly one, in its `nozzle` if it has one. A pipe that ends above the liquid pours out
    at its own height.
    """

    id: str = "destination"
    level: float
    pressure: float = 0.0
    is_free: bool = False
    outlet_elevation: float | None = None
    exit_k: float = 1.0
    nozzle: float | None = None


@dataclass(frozen=True, kw_only=True)
class Line:
    """Elements in order, ending at a destination or at a tee. No branch flows backwards.

    `high_points` is one of HIGH_POINTS.
    """

    id: str = "discharge"
    name: str = "Discharge"
    elements: tuple[Element, ...]
    destination: Destination | None = None
    branches: tuple["Line", ...] = ()
    high_points: str = "unknown"

    def walk(self) -> Iterator["Line"]:
        yield self
        for branch in self.branches:
            yield from branch.walk()

    def changed(self, change: Callable[["Line"], "Line"]) -> "Line":
        """With `change` applied to this line and to every branch."""
        return change(replace(self, branches=tuple(b.changed(change) for b in self.branches)))


@dataclass(frozen=True, kw_only=True)
class System:
    """`calibration` scales the losses of the piping, to match a measurement.

    With `is_saturated`, the liquid's vapour pressure has been set to the supply tank's pressure.
    """

    liquid: Liquid
    supply: Supply
    suction: tuple[Element, ...] = ()
    pump_elevation: float
    discharge: Line
    friction: Friction = Friction()  # noqa: RUF009
    atmosphere: float = STANDARD_ATMOSPHERE
    calibration: float = 1.0
    is_saturated: bool = False

    @property
    def supply_head(self) -> float:
        return self.supply.level + self.liquid.head(self.supply.pressure)

    @property
    def siphon_height(self) -> float:
        """The tallest column that the atmosphere holds up before the liquid boils."""
        return self.liquid.head(self.atmosphere - (self.liquid.vapor_pressure or 0.0))

    @property
    def sealed(self) -> "System":
        """With no air let in at a high point, unless its line is known to be vented."""

        def seal(line: Line) -> Line:
            return line if line.high_points == "vented" else replace(line, high_points="sealed")

        return replace(self, discharge=self.discharge.changed(seal))

    @property
    def elements(self) -> list[Element]:
        return [*self.suction, *(e for line in self.discharge.walk() for e in line.elements)]

    def with_elements(self, change: Callable[[Element], Element]) -> "System":
        def change_line(line: Line) -> Line:
            return replace(line, elements=tuple(map(change, line.elements)))

        suction = tuple(map(change, self.suction))
        return replace(self, suction=suction, discharge=self.discharge.changed(change_line))


@dataclass(frozen=True, kw_only=True)
class Assumed:
    """Figures for sizing at the design flow, before there is a pump curve."""

    efficiency: float | None = None
    speed: float | None = None
    npsh_required: float | None = None


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """What the checks hold the system to. `allowable` is in shares of best-efficiency flow."""

    suction_velocity: float
    discharge_velocity: float
    allowable: tuple[float, float]
    temperature_rise: float
    least_velocity: float = 0.0
    service: str = "general"
    npsh_rule: tuple[float, float] | None = None


@dataclass(frozen=True, kw_only=True)
class Scatter:
    """Tolerances, as shares. `other` serves losses with no published scatter."""

    flanged: bool
    roughness: float
    other: float
    pump_head: float


@dataclass(frozen=True, kw_only=True)
class Running:
    """How the pumps are run and paid for. `profile` pairs flows with time in a year."""

    time: float
    price: float
    motor_efficiency: float
    drive_efficiency: float
    profile: tuple[tuple[float, float], ...] = ()
    trim_cost: float | None = None
    drive_cost: float | None = None


@dataclass(frozen=True, kw_only=True)
class Study:
    """`station` holds the pumps as published, and may be empty.

    `curveless` names the pumps that are not in it yet. `cases` are named variants.
    """

    system: System
    design_flow: float
    station: Station
    criteria: Criteria
    assumed: Assumed = field(default_factory=Assumed)
    motor_standard: Standard = "iec"
    motor_margin: float = 0.0
    curveless: tuple[str, ...] = ()
    cases: tuple[tuple[str, System], ...] = ()
    scatter: Scatter | None = None
    running: Running | None = None
