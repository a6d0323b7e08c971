"""A network at one moment, in SI. Nodes and links are tuples, as there may be tens of thousands."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pumpbook.errors import quoted
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.water_and_steam import water
from pumpbook.pumps.pump import Pump
from pumpbook.systems.study import Service
from pumpbook.units.constants import FOOT, GRAVITY, PSI, STANDARD_ATMOSPHERE, ZERO_CELSIUS

MOST_LINKS = 50_000
MOST_NODES = 50_000
MOST_CURVE_POINTS = 200

# EPANET's water: 0.4333 psi to the foot, and 1.1e-5 ft²/s.
WATER_DENSITY = 0.4333 * PSI / (FOOT * GRAVITY)
WATER_VISCOSITY = 1.1e-5 * FOOT**2

FORMULAS = {
    "hazen-williams": "Hazen-Williams",
    "darcy-weisbach": "Darcy-Weisbach, as EPANET",
    "colebrook": "Darcy-Weisbach, Colebrook",
    "manning": "Chezy-Manning",
}
VALVES = {
    "prv": "Pressure reducing",
    "psv": "Pressure sustaining",
    "fcv": "Flow control",
    "tcv": "Throttle",
    "pbv": "Pressure breaker",
    "gpv": "Loss curve",
}
PRESSURE_VALVES = ("prv", "psv", "pbv")

Points = tuple[tuple[float, float], ...]
Span = tuple[float, float]


class Node(NamedTuple):
    """A junction, a reservoir whose surface is at `elevation`, or a tank whose floor is there.

    An emitter passes `emitter` times the pressure head to the network's emitter exponent.
    """

    id: str
    kind: str = "junction"
    elevation: float = 0.0
    demand: float = 0.0
    emitter: float = 0.0
    level: float = 0.0
    lowest_level: float = 0.0
    highest_level: float = 0.0
    diameter: float = 0.0
    overflows: bool = False
    x: float | None = None
    y: float | None = None

    @property
    def label(self) -> str:
        return f"{self.kind} {quoted(self.id)}"


class Datasheet(NamedTuple):
    """What the workbench knew of a pump that it exported, beyond the points of its curves.

    Each span is the range of flow in which the maker gave that curve [m³/s]. The specific speeds
    are dimensionless.
    """

    head_span: Span | None = None
    power_span: Span | None = None
    npsh_span: Span | None = None
    specific_speed: float | None = None
    suction_specific_speed: float | None = None
    is_curve_assumed: bool = False
    is_npsh_assumed: bool = False
    is_displacement: bool = False


class Link(NamedTuple):
    """A pipe, a pump or one of VALVES.

    `status` is open or closed; or check, for a pipe with a check valve; or active, for a valve
    that follows its setting. `setting` is a pump's speed ratio, or a valve's pressure head, flow
    or K. `roughness` is C, n or a height, as the network's formula needs. A pump with no `curve`
    gives the liquid a constant `power`.

    A link made from the workbench carries that system's own `loss` or `pump`, which then
    stands in for the rest.
    """

    id: str
    kind: str
    start: str
    end: str
    length: float = 0.0
    diameter: float = 0.0
    roughness: float = 0.0
    k: float = 0.0
    status: str = "open"
    setting: float = 0.0
    curve: Points = ()
    power: float = 0.0
    efficiency: Points = ()
    npsh_required: Points = ()
    bends: Points = ()
    system_loss: Callable[[float], float] | None = None
    system_pump: Pump | None = None
    datasheet: Datasheet | None = None

    @property
    def label(self) -> str:
        return f"{'valve' if self.kind in VALVES else self.kind} {quoted(self.id)}"


class LinkControl(NamedTuple):
    """Gives a link a status and setting when a junction's pressure head passes `head`."""

    link: str
    status: str
    setting: float
    node: str
    is_above: bool
    head: float


@dataclass(frozen=True, kw_only=True)
class Network:
    """`viscosity` is kinematic. `efficiency` is assumed for a pump with no curve of it.

    `flow_units` are those of its file. EPANET rounds their factor, and so works out friction at
    `flow_rounding` times the true flow. `notes` say what its file held that is not modelled.
    """

    title: str = ""
    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    controls: tuple[LinkControl, ...] = ()
    formula: str = "hazen-williams"
    density: float = WATER_DENSITY
    kinematic_viscosity: float = WATER_VISCOSITY
    emitter_exponent: float = 0.5
    efficiency: float = 0.75
    vapor_pressure: float | None = None
    atmosphere: float = STANDARD_ATMOSPHERE
    specific_heat: float | None = None
    service: Service = "general"
    npsh_rule: tuple[float, float] | None = None
    allowable: tuple[float, float] = (0.5, 1.3)
    temperature_rise: float = 15 / 1.8
    flow_units: str = "LPS"
    flow_rounding: float = 1.0
    notes: tuple[str, ...] = ()

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {node.id: index for index, node in enumerate(self.nodes)}

    @cached_property
    def link_index(self) -> dict[str, int]:
        return {link.id: index for index, link in enumerate(self.links)}

    @cached_property
    def liquid(self) -> Liquid:
        """If no vapour pressure is given, that of water at 20 °C is assumed."""
        vapor = self.vapor_pressure
        if vapor is None:
            vapor = water(ZERO_CELSIUS + 20).require("vapor_pressure")
        viscosity = self.kinematic_viscosity * self.density
        return Liquid(
            self.density, viscosity, vapor, name="the liquid", specific_heat=self.specific_heat
        )

    @property
    def specific_weight(self) -> float:
        return self.density * GRAVITY

    @property
    def has_rough_walls(self) -> bool:
        """Whether roughness is a height, not a coefficient."""
        return self.formula in ("darcy-weisbach", "colebrook")


def listed(ids: Iterable[str], most: int = 5) -> str:
    """Some ids for a message.

    >>> listed("ABCD", most=2)
    '"A", "B" and 2 more'
    """
    names = list(ids)
    shown = [quoted(name) for name in names[:most]]
    shown += [f"{len(names) - most} more"] if len(names) > most else []
    return " and ".join(filter(None, (", ".join(shown[:-1]), shown[-1])))
