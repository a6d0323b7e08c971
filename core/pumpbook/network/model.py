"""A pipe network at one moment, in SI: its nodes, its links and its liquid.

Nodes and links are named tuples, because a network may have tens of thousands of them.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

from pumpbook import unit_slips
from pumpbook.errors import (
    InputError,
    as_tuple,
    check_number,
    check_option,
    check_type,
    closest_match,
    quoted,
)
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.water_and_steam import water
from pumpbook.pumps.pump import Pump
from pumpbook.pumps.suction import Service
from pumpbook.systems.study import Criteria
from pumpbook.unit_slips import warn_of_unit, warn_user
from pumpbook.units.constants import FOOT, GRAVITY, PSI, STANDARD_ATMOSPHERE, ZERO_CELSIUS

Formula = Literal["hazen-williams", "darcy-weisbach", "colebrook", "manning"]
NodeKind = Literal["junction", "reservoir", "tank"]
ValveKind = Literal["prv", "psv", "fcv", "tcv", "pbv", "gpv"]
LinkKind = Literal["pipe", "pump", ValveKind]
LinkStatus = Literal["open", "closed", "check", "active"]
Points = tuple[tuple[float, float], ...]
PointList = Iterable[Sequence[float]]
Span = tuple[float, float]

MOST_LINKS = 50_000
MOST_NODES = 50_000
MOST_CURVE_POINTS = 200

# EPANET's water: 0.4333 psi to the foot, and 1.1e-5 ft²/s.
WATER_DENSITY = 0.4333 * PSI / (FOOT * GRAVITY)
WATER_VISCOSITY = 1.1e-5 * FOOT**2

FORMULAS: dict[str, str] = {
    "hazen-williams": "Hazen-Williams",
    "darcy-weisbach": "Darcy-Weisbach, as EPANET",
    "colebrook": "Darcy-Weisbach, Colebrook",
    "manning": "Chezy-Manning",
}
VALVES: dict[str, str] = {
    "prv": "Pressure reducing",
    "psv": "Pressure sustaining",
    "fcv": "Flow control",
    "tcv": "Throttle",
    "pbv": "Pressure breaker",
    "gpv": "Loss curve",
}
PRESSURE_VALVES = ("prv", "psv", "pbv")
STATUSES = {
    "pipe": ("open", "closed", "check"),
    "pump": ("open", "closed"),
    **dict.fromkeys(VALVES, ("active", "open", "closed")),
}

# For each kind of node and link, the numbers that it has, with the arguments of check_number.
_HEIGHT = {"unit": "m"}
_SIZE = {"unit": "m", "minimum": 0}
_PLACE = {"x": {"optional": True}, "y": {"optional": True}}
_BORE_AND_K = {"diameter": {"unit": "m", "above": 0}, "k": {"minimum": 0}}
_NODE_NUMBERS: dict[str, dict[str, Any]] = {
    "junction": {
        "elevation": _HEIGHT,
        "demand": {"unit": "m³/s"},
        "emitter": {"minimum": 0},
        **_PLACE,
    },
    "reservoir": {"elevation": _HEIGHT, **_PLACE},
    "tank": {
        "elevation": _HEIGHT,
        **dict.fromkeys(("level", "lowest_level", "highest_level", "diameter"), _SIZE),
        **_PLACE,
    },
}
_LINK_NUMBERS: dict[str, dict[str, Any]] = {
    "pipe": {"length": {"unit": "m", "above": 0}, "roughness": {"minimum": 0}, **_BORE_AND_K},
    "pump": {"setting": {"minimum": 0}, "power": {"unit": "W", "minimum": 0}},
    "prv": {"setting": _HEIGHT, **_BORE_AND_K},
    "psv": {"setting": _HEIGHT, **_BORE_AND_K},
    "pbv": {"setting": _SIZE, **_BORE_AND_K},
    "fcv": {"setting": {"unit": "m³/s", "minimum": 0}, **_BORE_AND_K},
    "tcv": {"setting": {"minimum": 0}, **_BORE_AND_K},
    "gpv": _BORE_AND_K,
}
_CURVES: dict[str, dict[str, Any]] = {
    "curve": _HEIGHT,
    "efficiency": {"minimum": 0, "maximum": 1, "hint": "Give a fraction, such as 0.75."},
    "npsh_required": _SIZE,
}
# The other fields that a kind has.
_OTHER_FIELDS = {"tank": ("overflows",), "pump": tuple(_CURVES), "gpv": ("curve",)}
# These describe no one kind, so they may be set on any.
_ANY_KIND = ("id", "kind", "start", "end", "status", "bends", "system_loss", "system_pump")
# The fields to which the network page may give a starting value.
ASSUMABLE = (
    *("elevation", "level", "highest_level", "diameter"),
    *("length", "roughness", "setting", "curve"),
)
# A wider bore in Python code was meant in millimetres. A file may have one, as a dummy pipe [m].
_WIDEST_BORE = 15.0
_ANY_SETTING = unit_slips.Usual("", "")
_USUAL_HEAD = unit_slips.Usual("m", "It is a head. For Pa, use Liquid.head.", most=5000)
_USUAL_SETTINGS = {"fcv": unit_slips.FLOW, **dict.fromkeys(PRESSURE_VALVES, _USUAL_HEAD)}


class Node(NamedTuple):
    """A junction, reservoir or tank. Make one with `Node.junction`, `.reservoir` or `.tank`.

    It has an `id`, a `kind` ("junction", "reservoir" or "tank"), and the arguments that it was
    made with as attributes. Each kind also takes `x` and `y`, its place on a map in any unit.

    Methods
    -------
    junction, reservoir, tank : Make a node of that kind.

    >>> Node.junction("School", elevation=12, demand=0.004)
    Node.junction('School', elevation=12, demand=0.004)
    """

    id: str
    kind: NodeKind = "junction"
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
    # Not public. The fields that still hold a starting value, which nobody has confirmed.
    assumed: tuple[str, ...] = ()

    @classmethod
    def junction(
        cls,
        id: str,
        *,
        elevation: float = 0.0,
        demand: float = 0.0,
        emitter: float = 0.0,
        x: float | None = None,
        y: float | None = None,
    ) -> "Node":
        """A point where links meet, and where liquid may be drawn.

        Parameters
        ----------
        elevation : Above the network's datum [m].
        demand : Drawn here at any pressure [m³/s]. A negative demand is an inflow.
        emitter : The flow of a sprinkler or leak here at 1 m of pressure head [m³/s]. The flow
            follows the pressure head to the power of the network's `emitter_exponent`.
        """
        return _made_node(cls(id, "junction", elevation, demand, emitter, x=x, y=y))

    @classmethod
    def reservoir(
        cls, id: str, *, elevation: float, x: float | None = None, y: float | None = None
    ) -> "Node":
        """A source or sink of any flow, with its open surface at `elevation` [m]."""
        return checked_node(cls(id, "reservoir", elevation, x=x, y=y))

    @classmethod
    def tank(
        cls,
        id: str,
        *,
        elevation: float,
        level: float,
        highest_level: float,
        diameter: float,
        lowest_level: float = 0.0,
        overflows: bool = False,
        x: float | None = None,
        y: float | None = None,
    ) -> "Node":
        """An open tank. It gives nothing when it is empty, and takes nothing when it is full.

        Parameters
        ----------
        elevation : Of its floor [m].
        level, lowest_level, highest_level : Of the liquid, above the floor [m].
        diameter : [m]. It does not change a steady solution, but EPANET needs it.
        overflows : Whether a full tank still takes liquid, and spills it.
        """
        levels = level, lowest_level, highest_level
        tank = checked_node(cls(id, "tank", elevation, 0, 0, *levels, diameter, overflows, x, y))
        check_number(f"diameter of {tank.label}", diameter, "m", above=0)
        return tank

    @property
    def label(self) -> str:
        """Its kind and id, for a message."""
        return f"{self.kind} {quoted(str(self.id))}"

    def __repr__(self) -> str:
        return f"Node.{self.kind}({', '.join((repr(self.id), *_arguments(self)))})"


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
    """A pipe, pump or valve. Make one with `Link.pipe`, `.pump` or `.valve`.

    It has an `id`, a `kind` ("pipe", "pump" or a kind of valve), the ids of its `start` and `end`
    nodes, and the arguments that it was made with as attributes. Flow from `start` to `end` is
    positive.

    Methods
    -------
    pipe, pump, valve : Make a link of that kind.

    >>> Link.pipe("Main", "Tower", "School", length=800, diameter=0.1, roughness=130)
    Link.pipe('Main', 'Tower', 'School', length=800, diameter=0.1, roughness=130)
    """

    id: str
    kind: LinkKind
    start: str
    end: str
    length: float = 0.0
    diameter: float = 0.0
    roughness: float = 0.0
    k: float = 0.0
    status: LinkStatus = "open"
    setting: float = 0.0
    curve: Points = ()
    power: float = 0.0
    efficiency: Points = ()
    npsh_required: Points = ()
    # The rest are not public. `bends` are places on the map. A link that is made from a system
    # carries that system's own loss or pump, which the solver then uses.
    bends: Points = ()
    system_loss: Callable[[float], float] | None = None
    system_pump: Pump | None = None
    datasheet: Datasheet | None = None
    assumed: tuple[str, ...] = ()

    @classmethod
    def pipe(
        cls,
        id: str,
        start: str,
        end: str,
        *,
        length: float,
        diameter: float,
        roughness: float,
        k: float = 0.0,
        status: Literal["open", "closed", "check"] = "open",
    ) -> "Link":
        """A full round pipe.

        Parameters
        ----------
        length : [m].
        diameter : The bore [m], up to 15 m.
        roughness : What the network's `formula` needs: a Hazen-Williams C, a Manning n, or for
            the other two a height [m].
        k : The sum of its fittings' loss coefficients.
        status : With "check", a check valve lets it flow only from `start` to `end`.
        """
        return _made_link(cls(id, "pipe", start, end, length, diameter, roughness, k, status))

    @classmethod
    def pump(
        cls,
        id: str,
        start: str,
        end: str,
        *,
        curve: PointList = (),
        power: float = 0.0,
        speed_ratio: float = 1.0,
        efficiency: PointList = (),
        npsh_required: PointList = (),
        status: Literal["open", "closed"] = "open",
    ) -> "Link":
        """A pump that draws from `start`. It needs either a `curve` or a `power`.

        Each curve is a list of up to 200 (flow, value) points, by rising flow [m³/s].

        Parameters
        ----------
        curve : The head [m], which must fall as the flow rises. As in EPANET, one point, or three
            from zero flow, give a smooth curve. Other points are joined by straight lines.
        power : A constant power that it gives to the liquid [W].
        speed_ratio : Its speed as a fraction of the speed of its curves.
        efficiency : Fractions from 0 to 1. With none, the network's `efficiency` is assumed.
        npsh_required : [m]. With none, cavitation is not checked.
        status : "closed" for a pump that is stopped.
        """
        curves: Any = {"curve": curve, "efficiency": efficiency, "npsh_required": npsh_required}
        pump = cls(id, "pump", start, end, status=status, setting=speed_ratio, power=power)
        return _made_link(pump._replace(**curves))

    @classmethod
    def valve(
        cls,
        id: str,
        start: str,
        end: str,
        *,
        kind: ValveKind,
        diameter: float,
        setting: float | None = None,
        curve: PointList = (),
        k: float = 0.0,
        status: Literal["active", "open", "closed"] = "active",
    ) -> "Link":
        """A control valve.

        Parameters
        ----------
        kind, setting : "prv" reduces the pressure head after it to `setting` [m]. "psv" sustains
            the pressure head before it at `setting` [m]. "pbv" loses a head of `setting` [m].
            "fcv" limits the flow to `setting` [m³/s]. "tcv" is throttled to a loss coefficient
            of `setting`. "gpv" has a `curve` in place of a setting.
        diameter : The bore [m], up to 15 m.
        curve : For a "gpv", two or more points of flow [m³/s] and head loss [m].
        k : Its loss coefficient when wide open.
        status : "active" follows the setting. "open" and "closed" hold it so.
        """
        check_option(f"kind of valve {quoted(str(id))}", kind, VALVES)
        given: Any = {"curve": curve, "setting": (setting or 0.0) if kind == "gpv" else setting}
        valve = cls(id, kind, start, end, diameter=diameter, k=k, status=status)
        return _made_link(valve._replace(**given))

    @property
    def speed_ratio(self) -> float | None:
        """A pump's speed as a fraction of the speed of its curves."""
        return self.setting if self.kind == "pump" else None

    @property
    def label(self) -> str:
        """Its kind and id, for a message."""
        return f"{self._noun} {quoted(str(self.id))}"

    @property
    def _noun(self) -> str:
        return "valve" if str(self.kind) in VALVES else self.kind

    def __repr__(self) -> str:
        names = map(repr, (self.id, self.start, self.end))
        kind = [f"kind={self.kind!r}"] if self._noun == "valve" else []
        return f"Link.{self._noun}({', '.join((*names, *kind, *_arguments(self)))})"


Item = TypeVar("Item", Node, Link)


class LinkControl(NamedTuple):
    """Gives a link a status and setting when a junction's pressure head passes `head` [m]."""

    link: str
    status: LinkStatus
    setting: float
    node: str
    is_above: bool
    head: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Network:
    """Nodes joined by links, and the liquid in them. The default liquid is EPANET's water.

    Make a variant with `replace_node`, `replace_link`, `with_liquid` or `dataclasses.replace`.

    Parameters
    ----------
    nodes, links : Up to 50,000 of each. At least one node must be a reservoir or a tank.
    formula : For pipe friction. "darcy-weisbach" has EPANET's Swamee-Jain friction factor, and
        "colebrook" has the one that a `pumpbook.systems` line uses. "hazen-williams" and
        "manning" hold only for cool water in turbulent flow, and the checks warn of any other.
    density : [kg/m³].
    kinematic_viscosity : [m²/s].
    vapor_pressure : Absolute [Pa]. With none, that of water at 20 °C is assumed, and a pump's
        cavitation check can fail but cannot pass.
    specific_heat : [J/(kg·K)]. With none, a pump's minimum flow is not checked.
    atmosphere : The absolute pressure of the air [Pa].
    efficiency : Assumed for a pump with no efficiency curve, as a fraction.
    emitter_exponent : From 0.02 to 5. A nozzle's is 0.5.
    service, npsh_rule, allowable_region, max_temperature_rise : The limits that its pumps are
        checked against, as in `pumpbook.systems.Criteria`.
    title : Names it in a result and in a file.
    notes : What its file held that is not modelled. Each becomes a warning.

    Methods
    -------
    node, link : Find one by its id.
    replace_node, replace_link, with_liquid : Make a variant.

    References
    ----------
    The model, the friction formulas and their constants are those of EPANET 2.2.

    >>> network = Network(
    ...     nodes=[Node.reservoir("R", elevation=50), Node.junction("J", demand=0.05)],
    ...     links=[Link.pipe("P", "R", "J", length=1000, diameter=0.2, roughness=100)],
    ... )
    >>> network.replace_link("P", diameter=0.25).link("P").diameter
    0.25
    """

    title: str = ""
    nodes: Sequence[Node]
    links: Sequence[Link]
    formula: Formula = "hazen-williams"
    density: float = WATER_DENSITY
    kinematic_viscosity: float = WATER_VISCOSITY
    vapor_pressure: float | None = None
    specific_heat: float | None = None
    atmosphere: float = STANDARD_ATMOSPHERE
    efficiency: float = 0.75
    emitter_exponent: float = 0.5
    service: Service = Criteria.service
    npsh_rule: tuple[float, float] | None = None
    allowable_region: tuple[float, float] = Criteria.allowable_region
    max_temperature_rise: float = Criteria.max_temperature_rise
    notes: Sequence[str] = ()
    # The rest come from a file, and are not public. EPANET rounds the factor of its `flow_units`,
    # and so works out friction at `flow_rounding` times the true flow.
    controls: Sequence[LinkControl] = ()
    flow_units: str = "LPS"
    flow_rounding: float = 1.0

    def __post_init__(self) -> None:
        check_type("title", self.title, str, "Give text.")
        check_option("formula", self.formula, FORMULAS)
        check_number("density", self.density, "kg/m³", above=0, below=1e6)
        check_number("kinematic_viscosity", self.kinematic_viscosity, "m²/s", above=0)
        check_number("vapor_pressure", self.vapor_pressure, "Pa", minimum=0, optional=True)
        check_number("specific_heat", self.specific_heat, "J/(kg·K)", above=0, optional=True)
        check_number("atmosphere", self.atmosphere, "Pa", minimum=0)
        hint = "Give a fraction, such as 0.75."
        check_number("efficiency", self.efficiency, above=0, maximum=1, hint=hint)
        check_number("emitter_exponent", self.emitter_exponent, minimum=0.02, maximum=5)
        check_number("flow_rounding", self.flow_rounding, above=0)
        links = _items("links", self.links, Link, "Link.pipe, Link.pump or Link.valve")
        as_tuples = {
            "nodes": _items("nodes", self.nodes, Node, "Node.junction, .reservoir or .tank"),
            "links": tuple(link if link.kind == "pipe" else _hashable(link) for link in links),
            "controls": _items("controls", self.controls, LinkControl, "reading a file"),
            "notes": tuple(map(str, as_tuple("notes", self.notes, "Give a list of sentences."))),
            "npsh_rule": self.criteria.npsh_rule,
            "allowable_region": self.criteria.allowable_region,
        }
        for name, value in as_tuples.items():
            object.__setattr__(self, name, value)
        if unit_slips.is_given_by_user():
            self._warn_of_units()

    def _warn_of_units(self) -> None:
        warn_of_unit("density", self.density, unit_slips.DENSITY)
        warn_of_unit(
            "kinematic_viscosity", self.kinematic_viscosity, unit_slips.KINEMATIC_VISCOSITY
        )
        warn_of_unit("specific_heat", self.specific_heat, unit_slips.SPECIFIC_HEAT)
        warn_of_unit("atmosphere", self.atmosphere, unit_slips.ATMOSPHERE)
        viscosity = self.kinematic_viscosity * self.density
        unit_slips.warn_of_vapor_pressure(self.vapor_pressure, self.density, viscosity)
        warn_of_unit("allowable_region", self.allowable_region[1], unit_slips.RATIO)
        warn_of_unit("npsh_rule", self.npsh_rule and self.npsh_rule[0], unit_slips.RATIO)
        pipes = (link for link in self.links if link.kind == "pipe" and self.has_rough_walls)
        if rough := [pipe.id for pipe in pipes if _is_too_rough(pipe)]:
            doubt = f"The roughness of pipe {listed(rough)} is unusual as a height in metres."
            warn_user("links", f"{doubt} {unit_slips.BORE.remedy}")

    def __repr__(self) -> str:
        title = f" {quoted(self.title)}" if self.title else ""
        return f"<Network{title}: {len(self.nodes):,} nodes, {len(self.links):,} links>"

    def node(self, id: str) -> Node:
        """The node that has this id."""
        return self.nodes[position(id, "node", self.node_index)]

    def link(self, id: str) -> Link:
        """The link that has this id."""
        return self.links[position(id, "link", self.link_index)]

    def replace_node(self, id: str, /, **changes: Any) -> "Network":
        """A copy in which one node has new values for arguments that it was made with."""
        nodes, place = list(self.nodes), position(id, "node", self.node_index)
        nodes[place] = _made_node(_replaced(nodes[place], changes), changes)
        return replace(self, nodes=nodes)

    def replace_link(self, id: str, /, **changes: Any) -> "Network":
        """A copy in which one link has new values for arguments that it was made with."""
        links, place = list(self.links), position(id, "link", self.link_index)
        link = with_current_datasheet(links[place], _replaced(links[place], changes))
        links[place] = link = _made_link(link, changes)
        if self.has_rough_walls and "roughness" in changes:
            unit_slips.warn_of_roughness(
                f"roughness of {link.label}", link.roughness, link.diameter
            )
        return replace(self, links=links)

    def with_liquid(self, liquid: Liquid) -> "Network":
        """A copy that carries this Newtonian liquid. Heads and pump curves are left as they are."""
        check_type("liquid", liquid, Liquid, "Give a Liquid from pumpbook.liquids.")
        if not liquid.is_newtonian:
            problem = "A network carries only Newtonian liquids. Use pumpbook.systems for this one."
            raise InputError("liquid", problem)
        return replace(
            self,
            density=liquid.density,
            kinematic_viscosity=liquid.kinematic_viscosity,
            vapor_pressure=liquid.vapor_pressure,
            specific_heat=liquid.specific_heat,
        )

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
        return Liquid(self.density, viscosity, vapor, specific_heat=self.specific_heat)

    @cached_property
    def criteria(self) -> Criteria:
        return Criteria(
            service=self.service,
            npsh_rule=self.npsh_rule,
            allowable_region=self.allowable_region,
            max_temperature_rise=self.max_temperature_rise,
        )

    @property
    def specific_weight(self) -> float:
        return self.density * GRAVITY

    @property
    def has_rough_walls(self) -> bool:
        """Whether roughness is a height, not a coefficient."""
        return self.formula in ("darcy-weisbach", "colebrook")


def position(id: str, noun: str, index: Mapping[str, int]) -> int:
    """Where the node or link with this id is, or an InputError if there is none."""
    check_type("id", id, str, f"Give the id of a {noun}, as text.")
    if id not in index:
        remedy = closest_match(id, index) or f"Check that it is the id of a {noun}."
        raise InputError("id", f"There is no {noun} {quoted(id)}. {remedy}")
    return index[id]


def listed(ids: Iterable[str], most: int = 5) -> str:
    """Some ids for a message.

    >>> listed("ABCD", most=2)
    '"A", "B" and 2 more'
    """
    names = list(ids)
    shown = [quoted(name) for name in names[:most]]
    shown += [f"{len(names) - most} more"] if len(names) > most else []
    return " and ".join(filter(None, (", ".join(shown[:-1]), shown[-1])))


def with_current_datasheet(old: Link, new: Link) -> Link:
    """The changed link, less what its datasheet said of any curve that has changed."""
    if (sheet := new.datasheet) is None:
        return new
    if new.curve is not old.curve:
        sheet = sheet._replace(head_span=None, is_curve_assumed=False)
    if new.efficiency is not old.efficiency:
        sheet = sheet._replace(power_span=None)
    if new.npsh_required is not old.npsh_required:
        sheet = sheet._replace(npsh_span=None, is_npsh_assumed=False, suction_specific_speed=None)
    return new._replace(datasheet=sheet)


def checked_node(node: Node) -> Node:
    """The node, or an InputError that names a value that it cannot have."""
    _check_values(node, _NODE_NUMBERS)
    check_type(f"overflows of {node.label}", node.overflows, bool, "Give True or False.")
    if not node.lowest_level <= node.level <= node.highest_level:
        problem = "Its level is not between its lowest and highest levels. Correct one of them."
        raise InputError(node.label, problem)
    return node


def checked_link(link: Link) -> Link:
    """The link with its curves as tuples, or an InputError that names a value it cannot have."""
    link = _with_points(link)
    _check_values(link, _LINK_NUMBERS)
    check_option(f"status of {link.label}", link.status, STATUSES[link.kind])
    for name in ("start", "end"):
        check_type(f"{name} of {link.label}", getattr(link, name), str, "Give the id of a node.")
    if link.curve and link.power:
        raise InputError(link.label, "It has both a head curve and a power. Give only one.")
    return link


def _made_node(node: Node, given: Collection[str] = Node._fields) -> Node:
    """A node from Python, checked, with a warning if an argument in `given` has an unusual size."""
    node = checked_node(node)
    for name in ("demand", "emitter"):
        if name in given:
            warn_of_unit(f"{name} of {node.label}", getattr(node, name), unit_slips.FLOW)
    return node


def _made_link(link: Link, given: Collection[str] = (*Link._fields, "speed_ratio")) -> Link:
    """A link from Python, checked, with a warning if an argument in `given` has an unusual size."""
    link = checked_link(link)
    label = link.label
    if "diameter" in given:
        hint = "Give it in metres, not millimetres."
        check_number(f"diameter of {label}", link.diameter, "m", maximum=_WIDEST_BORE, hint=hint)
    sizes: list[tuple[str, float | None, unit_slips.Usual]] = [
        ("diameter", link.diameter, unit_slips.BORE),
        ("power", link.power, unit_slips.POWER),
        ("speed_ratio", link.speed_ratio, unit_slips.RATIO),
        ("setting", link.setting, _USUAL_SETTINGS.get(link.kind, _ANY_SETTING)),
        *((name, max(getattr(link, name), default=[0])[0], unit_slips.FLOW) for name in _CURVES),
    ]
    for name, value, usual in sizes:
        if value and name in given:
            warn_of_unit(f"{name} of {label}", value, usual)
    return link


def _is_too_rough(pipe: Link) -> bool:
    """A link that was not made by `Link.pipe` is not checked until it is solved."""
    are_numbers = isinstance(pipe.roughness, int | float) and isinstance(pipe.diameter, int | float)
    return are_numbers and unit_slips.is_too_rough(pipe.roughness, pipe.diameter)


def _fields(item: Node | Link) -> dict[str, str]:
    """The fields that this kind of item has, by the name of the argument that sets each."""
    kind = str(item.kind)
    numbers = (_NODE_NUMBERS if isinstance(item, Node) else _LINK_NUMBERS).get(kind, {})
    own = {*numbers, *_OTHER_FIELDS.get(kind, ()), "status"}
    return {
        "speed_ratio" if (kind, name) == ("pump", "setting") else name: name
        for name in item._fields
        if name in own
    }


def _arguments(item: Node | Link) -> list[str]:
    """The arguments that make this item, as Python, less those that have their defaults."""
    defaults = item._field_defaults | {"status": STATUSES.get(str(item.kind), ("open",))[0]}
    values = ((argument, name, getattr(item, name)) for argument, name in _fields(item).items())
    return [
        f"{argument}={value!r}"
        for argument, name, value in values
        if name in ("elevation", "setting", "level", "roughness") or value != defaults[name]
    ]


def _check_values(item: Node | Link, numbers: Mapping[str, Mapping[str, Any]]) -> None:
    check_type("id", item.id, str, 'Give text, such as "J1".')
    if not item.id.strip():
        raise InputError("id", 'It is empty. Give text, such as "J1".')
    check_option(f"kind of {quoted(item.id)}", item.kind, numbers)
    label, fields = item.label, _fields(item)
    for argument, name in fields.items():
        if name in numbers[item.kind]:
            check_number(f"{argument} of {label}", getattr(item, name), **numbers[item.kind][name])
    own = {*fields.values(), *_ANY_KIND, "datasheet", "assumed"}
    for name, default in item._field_defaults.items():
        value = getattr(item, name)
        if name not in own and not (isinstance(value, int | float | tuple) and value == default):
            raise InputError(f"{name} of {label}", f"A {item.kind} has none. Leave it out.")


def _replaced(item: Item, changes: Mapping[str, Any]) -> Item:
    fields = _fields(item) | ({"start": "start", "end": "end"} if isinstance(item, Link) else {})
    for name in changes:
        check_option(item.label, name, fields)
    return with_given(item, **{fields[name]: value for name, value in changes.items()})


def with_given(item: Item, **values: Any) -> Item:
    """The node or link with these values, which are then no longer assumed."""
    assumed = tuple(name for name in item.assumed if name not in values)
    return item._replace(**values, assumed=assumed)


def _items(name: str, values: object, expected: type, source: str) -> tuple[Any, ...]:
    remedy = f"Give a list of {name} that were made by {source}."
    items = as_tuple(name, values, remedy)
    if set(map(type, items)) - {expected}:
        for item in items:
            check_type(name, item, expected, remedy)
    return items


def _hashable(link: Link) -> Link:
    """The link with any curve that is a list as a tuple."""
    curves = link.curve, link.efficiency, link.npsh_required
    is_done = all(type(c) is tuple and all(type(point) is tuple for point in c) for c in curves)
    return link if is_done else _with_points(link)


def _with_points(link: Link) -> Link:
    curves: Any = {
        name: _points(f"{name} of {link.label}", getattr(link, name), limits)
        for name, limits in _CURVES.items()
    }
    return link._replace(**curves)


def _points(name: str, values: object, limits: Mapping[str, Any]) -> Points:
    remedy = "Give a list of (flow, value) points, such as [(0, 40), (0.02, 30)]."
    points = [as_tuple(name, point, remedy) for point in as_tuple(name, values, remedy)]
    if len(points) > MOST_CURVE_POINTS:
        raise InputError(name, f"It has over {MOST_CURVE_POINTS} points. Use fewer.")
    for point in points:
        if len(point) != 2:
            raise InputError(name, f"A point has {len(point)} numbers. {remedy}")
        check_number(name, point[0], "m³/s")
        check_number(name, point[1], **limits)
    return tuple((float(flow), float(value)) for flow, value in points)
