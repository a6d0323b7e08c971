"""What any element of a line does, and the head that fittings and equipment lose."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from math import inf, pi
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple, Self

from pumpbook import unit_slips
from pumpbook.errors import (
    InputError,
    Message,
    Text,
    as_tuple,
    check_count,
    check_number,
    check_option,
    check_type,
)
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.control_valve import VALVE_STYLES, ValveStyleName
from pumpbook.piping.fittings import (
    FITTINGS,
    check_valve_warning,
    fitting_coefficient,
    fitting_warnings,
    full_lift_velocity,
    size_change_coefficient,
)
from pumpbook.piping.friction import (
    FITTING_METHODS,
    Friction,
    PipeFlow,
    pipe_flow,
)
from pumpbook.piping.pipe import Pipe, mean_velocity, velocity_head
from pumpbook.piping.ratings import PressureRating
from pumpbook.pumps.viscous import WATER_LIKE_VISCOSITY
from pumpbook.unit_slips import check_given_number, warn_of_unit
from pumpbook.units.constants import INCH

if TYPE_CHECKING:
    from pumpbook.systems.circuits import Circuit

Category = Literal["pipe", "fittings", "valves", "equipment", "control", "circuits", "exit"]
CATEGORIES: dict[Category, str] = {
    "pipe": "Pipe friction",
    "fittings": "Fittings",
    "valves": "Valves by Cv or Kv",
    "equipment": "Equipment",
    "control": "Control valves",
    "circuits": "Parallel circuits",
    "exit": "Exit",
}
# How an element is drawn. A plain "fitting" has no symbol of its own.
Symbol = Literal[
    "fitting",
    "size-change",
    "strainer",
    "valve",
    "check-valve",
    "air-valve",
    "draw-off",
    "equipment",
    "hand-valve",
    "control-valve",
]
_SYMBOL_WORDS: tuple[tuple[str, Symbol], ...] = (
    ("check", "check-valve"),
    ("non-return", "check-valve"),
    ("foot", "check-valve"),
    ("strainer", "strainer"),
    ("valve", "valve"),
)

# Table 32(c) of the data book, by the start of our fitting's id: screwed, then flanged, each as
# the shares below and above K. For screwed 90° elbows it gives 20% above 2 in and 40% below.
_FITTING_SCATTER = (
    ("elbow-90-long", (0.25, 0.25), (0.30, 0.30)),
    ("elbow-90", (0.20, 0.20), (0.35, 0.35)),
    ("elbow-45", (0.10, 0.10), (0.10, 0.10)),
    ("return-bend", (0.25, 0.25), (0.35, 0.35)),
    ("tee", (0.25, 0.25), (0.35, 0.35)),
    ("globe-valve", (0.25, 0.25), (0.25, 0.25)),
    ("gate-valve", (0.25, 0.25), (0.50, 0.50)),
    ("angle-valve", (0.20, 0.20), (0.50, 0.50)),
    ("swing-check", (0.30, 0.30), (0.80, 2.00)),
    ("lift-check", (0.30, 0.30), (0.80, 2.00)),
    ("tilting-check", (0.30, 0.30), (0.80, 2.00)),
    ("foot-valve", (0.50, 0.50), (0.50, 0.50)),
    ("strainer", (0.50, 0.50), (0.50, 0.50)),
    ("union", (0.50, 0.50), (0.50, 0.50)),
    ("coupling", (0.50, 0.50), (0.50, 0.50)),
)
_SMALL_SCREWED_ELBOW_SCATTER = (0.40, 0.40)
_SIZE_CHANGE_SCATTER = (0.50, 0.50)
_TURBULENT_REYNOLDS = 1e6


def is_viscous_liquid(liquid: Liquid) -> bool:
    """Whether a liquid is clearly thicker than water, or is not Newtonian."""
    return not liquid.is_newtonian or liquid.kinematic_viscosity > 2 * WATER_LIKE_VISCOSITY


@dataclass(frozen=True)
class PipeConditions:
    """What an element's loss may depend on, besides the flow. The solver passes it to `loss`.

    Attributes
    ----------
    pipe : The pipe that the element is fitted to.
    inlet_bore, outlet_bore : [m]. They differ only at a size change.
    liquid : What flows.
    friction : The system's friction settings.

    Methods
    -------
    velocity, pipe_flow : The state of flow in that pipe.

    >>> from pumpbook.liquids import water
    >>> from pumpbook.piping import Friction, Pipe
    >>> conditions = PipeConditions(Pipe(0.1), 0.1, 0.1, water(293.15), Friction())
    >>> round(conditions.velocity(0.01), 3), conditions.pipe_flow(0.01).regime
    (1.273, 'turbulent')
    """

    pipe: Pipe
    inlet_bore: float
    outlet_bore: float
    liquid: Liquid
    friction: Friction
    _crane_k: dict[str, float] = field(default_factory=dict, init=False, repr=False, compare=False)

    def velocity(self, flow: float) -> float:
        """Mean velocity in the smaller bore [m/s], at a flow [m³/s]."""
        if not (isinstance(flow, float) and 0.0 <= flow < inf):
            check_given_number("flow", flow, "m³/s", minimum=0)
        return mean_velocity(flow, min(self.inlet_bore, self.outlet_bore))

    def pipe_flow(self, flow: float) -> PipeFlow:
        """The Reynolds number and friction in the pipe, at a flow [m³/s]."""
        if not (isinstance(flow, float) and 0.0 <= flow < inf):
            check_given_number("flow", flow, "m³/s", minimum=0)
        return pipe_flow(flow, self.pipe, self.liquid, self.friction)

    def gradient(self, flow: float) -> float:
        """Head lost per length of the pipe [m/m], at a flow [m³/s]."""
        return self.pipe_flow(flow).gradient

    def fitting_coefficient(self, fitting: str, flow: float) -> float:
        """K of one catalogue fitting in the pipe, at a flow [m³/s]."""
        method = self.friction.fitting_method
        if method != "crane":
            reynolds = self.pipe_flow(flow).reynolds if flow else _TURBULENT_REYNOLDS
            return fitting_coefficient(fitting, self.pipe, reynolds, method)
        # Crane's K is the same at every flow, and a solver asks for it hundreds of times.
        if fitting not in self._crane_k:
            k = fitting_coefficient(fitting, self.pipe, _TURBULENT_REYNOLDS, method)
            self._crane_k[fitting] = k
        return self._crane_k[fitting]


class LossLaw(NamedTuple):
    """A loss, as `factor` times a function of the flow that other elements may share."""

    function: Callable[[float], float]
    factor: float


def _squared(flow: float) -> float:
    return flow**2


class LossScatter(NamedTuple):
    """The published scatter of a kind of loss, as shares below and above its usual value."""

    name: str
    below: float
    above: float


class CoursePoint(NamedTuple):
    """A point on a pipe, at a distance `along` it. `flow_share` of its flow arrives there."""

    along: float
    elevation: float
    chainage: float | None = None
    has_air_valve: bool = False
    flow_share: float = 1.0


class PressureRecovery(NamedTuple):
    """What sets where a valve chokes: the maker's FL, or else a style, or else a globe valve's.

    `least_index` is the maker's limit on its cavitation index.
    """

    style: ValveStyleName | None = None
    given_factor: float | None = None
    least_index: float | None = None

    @property
    def assumed_style(self) -> ValveStyleName:
        return self.style or "globe"

    @property
    def factor(self) -> float:
        return self.given_factor or VALVE_STYLES[self.assumed_style].recovery_factor


@dataclass(frozen=True, kw_only=True)
class Element(ABC):
    """A part of a line that the liquid passes through. Subclass it to add a part of your own.

    A subclass needs only `loss`. It may also set `category`, which groups its loss in the
    tables, and give `warnings`. The other members serve the built-in elements, and may change.

    Parameters
    ----------
    id : Its key among a result's nodes and links. If it is blank or is used twice, its place in
        the system is used instead, as in "discharge.2".
    name : For tables and checks. If it is blank, the element is named by what it is.
    loss_factor : Multiplies its loss, as for fouling. Zero or more.

    Methods
    -------
    loss, warnings : What a subclass gives.
    default_name : Its name if it is given none.

    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True, kw_only=True)
    ... class Filter(Element):
    ...     resistance: float  # [1/m³]
    ...     category = "equipment"
    ...
    ...     def loss(self, flow, conditions):
    ...         liquid = conditions.liquid
    ...         return liquid.head(self.resistance * liquid.viscosity * flow)
    >>> Filter(resistance=2e9).default_name
    'Filter'
    """

    id: str = ""
    name: str = ""
    loss_factor: float = 1.0

    category: ClassVar[Category] = "fittings"
    label: ClassVar[str] = ""

    def __post_init__(self) -> None:
        check_type("id", self.id, str, "Give text.")
        check_type("name", self.name, str, "Give text.")
        check_number("loss_factor", self.loss_factor, minimum=0)
        warn_of_unit("loss_factor", self.loss_factor, unit_slips.RATIO)
        check_option("category", self.category, CATEGORIES)

    @abstractmethod
    def loss(self, flow: float, conditions: PipeConditions) -> float:
        """Head lost [m] at a flow of zero or more [m³/s]. It must not fall as the flow rises."""

    def warnings(self, flow: float, conditions: PipeConditions) -> list[Text]:
        """Sentences that say where its loss is worked out beyond the range of its method."""
        return []

    @property
    def default_name(self) -> str:
        """Its name, if it is given none."""
        return self.label or type(self).__name__

    @property
    def drawn_as(self) -> Symbol:
        """Its symbol. Where only its loss is known, its name tells."""
        if self.category == "equipment":
            return "equipment"
        if self.category == "control":
            is_set_by_hand = self.pressure_recovery and not self.is_regulating
            return "hand-valve" if is_set_by_hand or self.balanced_flow else "control-valve"
        if self.admits_air:
            return "air-valve"
        return _symbol_named(self.name, "valve" if self.category == "valves" else "fitting")

    # Its place in the line.

    @property
    def own_pipe(self) -> Pipe | None:
        """The pipe that it is made of. An element with none is fitted to a neighbour's."""
        return None

    @property
    def laid_length(self) -> float:
        """How far it runs along the line [m]."""
        return 0.0

    @property
    def drawn_flow(self) -> float:
        """The flow that leaves the line here [m³/s]."""
        return 0.0

    @property
    def outlet_count(self) -> int:
        """How many outlets along it share all of its flow."""
        return 0

    @property
    def admits_air(self) -> bool:
        """Whether it lets air into the line."""
        return False

    @property
    def inner_circuits(self) -> Sequence["Circuit"]:
        """The circuits among which it shares the flow."""
        return ()

    def inlet_elevation(self, default: float) -> float:
        """Where it starts [m]. The line has reached `default`."""
        return default

    def outlet_elevation(self, default: float) -> float:
        """Where it ends [m]. The line would put that at `default`."""
        return default

    def delivery_elevation(self, start: float, end: float) -> float:
        """The mean height at which its flow leaves it [m], if it runs between these two."""
        return end

    def course(self, start: float, end: float) -> tuple[CoursePoint, ...]:
        """The points along it, ends included, if there is more to know than its ends."""
        return ()

    def pipe_beyond(self, pipe: Pipe | None) -> Pipe | None:
        """The pipe that sizes the fittings on one side of it, if `pipe` is on the other side."""
        return self.own_pipe or pipe

    def fit_between(self, before: Pipe | None, after: Pipe | None) -> tuple[Pipe, float, float]:
        """The pipe that it is fitted to, with its inlet and outlet bores [m]."""
        pipe = self.own_pipe or before or after
        if pipe is None:
            problem = "Nothing gives this element a size. Move it next to a pipe."
            raise InputError(f"{self.id}.kind", problem)
        return pipe, pipe.diameter, pipe.diameter

    # More about its loss.

    def law(self, conditions: PipeConditions) -> LossLaw | None:
        """Its `loss` in a form that is quicker to solve. It does not hold for a subclass."""
        return None

    def _square_law(self, conditions: PipeConditions) -> LossLaw:
        return LossLaw(_squared, self.loss(1.0, conditions))

    def loss_shares(self, flow: float, conditions: PipeConditions) -> list[float] | None:
        """The loss up to each point of its course, over `loss`. None if it follows the distance."""
        return None

    @property
    def friction_share(self) -> float:
        """The share of its line's pipe friction that it loses, on top of `loss`."""
        return 0.0

    @property
    def includes_exit_loss(self) -> bool:
        """Whether it counts the loss that the destination also counts."""
        return False

    def coefficient(self, flow: float, conditions: PipeConditions) -> float | None:
        """Its loss coefficient K, if its loss is worked out from one."""
        return None

    def scatter(self, bore: float, is_flanged: bool) -> LossScatter | None:
        """The scatter of its loss, if that is published."""
        return None

    def method(self, friction: Friction) -> str:
        """A sentence for a report's list of methods, if it needs one of its own."""
        return ""

    def low_flow_warning(
        self, flow: float, conditions: PipeConditions
    ) -> tuple[Text, float] | None:
        """If the flow is too slow for it to work well: a warning, and the velocity it needs."""
        return None

    # What it can hold.

    def wall_rating(self, temperature: float | None) -> PressureRating | None:
        """That of its own pipe, if one is on file."""
        return None

    def joint_rating(self, temperature: float | None) -> PressureRating | None:
        """That of its flanges, if their class is known."""
        return None

    # What it does as a valve.

    @property
    def balanced_flow(self) -> float | None:
        """The flow for which it is set by hand [m³/s]."""
        return None

    @property
    def part_open_capacity(self) -> float | None:
        """What it has been set to for that flow [m³/s/√Pa], unless that is fully open."""
        return None

    @property
    def pressure_recovery(self) -> PressureRecovery | None:
        """What sets where it chokes, if it can."""
        return None

    @property
    def held_flow(self) -> float | None:
        """The flow that it closes to hold [m³/s]."""
        return None

    @property
    def held_pressure(self) -> float | None:
        """The gauge pressure after it that it closes to hold [Pa]."""
        return None

    @property
    def is_regulating(self) -> bool:
        """Whether it closes by itself to hold a flow or a pressure."""
        return self.held_flow is not None or self.held_pressure is not None

    def reserved_head(self, liquid: Liquid) -> float | None:
        """Head that is only set aside [m], and so holds no flow back."""
        return None

    # Changed copies.

    def opened(self) -> "Element":
        """As it is when nothing is throttled."""
        return self

    def set_to(self, capacity: float | None) -> Self:
        """With this setting as a balancing valve [m³/s/√Pa], or with none yet."""
        return self

    def with_circuits(self, change: Callable[[int, "Circuit"], "Circuit"]) -> Self:
        """With `change` applied to each of its circuits, which it is given with its number."""
        return self

    def with_pipe(self, change: Callable[[Pipe], Pipe]) -> Self:
        """With `change` applied to the pipe that it is made of."""
        return self

    def named(self, id: str, name: str) -> Self:
        """With this id and name."""
        return self if (id, name) == (self.id, self.name) else self._copy(id=id, name=name)

    def scaled(self, factor: float) -> Self:
        """With its loss multiplied by `factor`."""
        return self._copy(loss_factor=self.loss_factor * factor)

    def _copy(self, **changes: object) -> Self:
        # Unlike `replace`, this also serves a subclass that has an __init__ of its own.
        changed = copy(self)
        vars(changed).update(changes)
        return changed


def _symbol_named(name: str, default: Symbol = "fitting") -> Symbol:
    name = name.casefold()
    return next((symbol for word, symbol in _SYMBOL_WORDS if word in name), default)


def store_as_tuple(owner: object, name: str, expected: type, what: str) -> None:
    """Checks a frozen object's list, and keeps it as a tuple so that it cannot change."""
    remedy = f"Give a list of {what}."
    items = as_tuple(name, getattr(owner, name), remedy)
    for number, item in enumerate(items, 1):
        check_type(f"{name}.{number}", item, expected, remedy)
    object.__setattr__(owner, name, items)


def store_elements(owner: object, name: str, path: str, *, may_be_empty: bool = False) -> None:
    """Checks and keeps the elements of a line. A fault of the whole line is named by `path`."""
    store_as_tuple(owner, name, Element, "elements, such as PipeLength")
    elements = getattr(owner, name)
    if not (elements or may_be_empty):
        raise InputError(path, "This line is empty. Add a pipe.")
    if elements and not any(element.own_pipe for element in elements):
        raise InputError(path, "Fittings take their size from a pipe. Add a pipe to this line.")


def nested_elements(elements: Iterable[Element]) -> Iterator[Element]:
    """Each element, followed by those of its circuits."""
    for element in elements:
        yield element
        for circuit in element.inner_circuits:
            yield from nested_elements(circuit.elements)


def changed_elements(
    elements: Iterable[Element], change: Callable[[Element], Element]
) -> tuple[Element, ...]:
    """With `change` applied to each element, and to those of its circuits."""

    def change_circuit(number: int, circuit: "Circuit") -> "Circuit":
        return replace(circuit, elements=changed_elements(circuit.elements, change))

    return tuple(change(each.with_circuits(change_circuit)) for each in elements)


@dataclass(frozen=True, kw_only=True)
class MinorLoss(Element):
    """An element that loses K velocity heads."""

    @abstractmethod
    def coefficient(self, flow: float, conditions: PipeConditions) -> float: ...

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        if flow == 0:
            return 0.0
        k = self.coefficient(flow, conditions) * conditions.liquid.fitting_multiplier
        return k * velocity_head(conditions.velocity(flow))


@dataclass(frozen=True, kw_only=True)
class CatalogueFitting(MinorLoss):
    """A fitting or valve from the catalogue. It takes its size from the pipe beside it.

    Parameters
    ----------
    fitting : Its id in the catalogue, such as "elbow-90", "gate-valve" or "swing-check".
    count : How many there are. One or more.

    References
    ----------
    Crane's K, or the 2-K or 3-K method, through the fluids library. `Friction` chooses.

    >>> CatalogueFitting(fitting="gate-valve", count=2).default_name
    'Gate valve × 2'
    """

    fitting: str
    count: int = 1

    label = "Fitting or valve from the catalogue"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_option("fitting", self.fitting, FITTINGS)
        check_count("count", self.count)

    def coefficient(self, flow: float, conditions: PipeConditions) -> float:
        return self.count * conditions.fitting_coefficient(self.fitting, flow)

    def law(self, conditions: PipeConditions) -> LossLaw | None:
        is_constant = conditions.friction.fitting_method == "crane"
        return self._square_law(conditions) if is_constant else None

    def warnings(self, flow: float, conditions: PipeConditions) -> list[Text]:
        return fitting_warnings([self.fitting], conditions.pipe_flow(flow), conditions.friction)

    @property
    def default_name(self) -> str:
        label = FITTINGS[self.fitting].label
        return label if self.count == 1 else f"{label} × {self.count}"

    @property
    def drawn_as(self) -> Symbol:
        return _symbol_named(self.fitting)

    @property
    def includes_exit_loss(self) -> bool:
        return self.fitting == "exit"

    def scatter(self, bore: float, is_flanged: bool) -> LossScatter | None:
        label = FITTINGS[self.fitting].label
        if self.fitting == "elbow-90" and not is_flanged and bore < 2.2 * INCH:
            return LossScatter(f"{label}, small", *_SMALL_SCREWED_ELBOW_SCATTER)
        for start, screwed, flanged in _FITTING_SCATTER:
            if self.fitting.startswith(start):
                return LossScatter(label, *(flanged if is_flanged else screwed))
        return None

    def method(self, friction: Friction) -> str:
        method = FITTING_METHODS[friction.fitting_method]
        return f"Catalogue fittings: {method}, through the fluids library."

    def low_flow_warning(
        self, flow: float, conditions: PipeConditions
    ) -> tuple[Text, float] | None:
        density = conditions.liquid.density
        text = check_valve_warning(self.fitting, conditions.velocity(flow), density)
        return (text, full_lift_velocity(self.fitting, density) or 0.0) if text else None


@dataclass(frozen=True, kw_only=True)
class LossCoefficient(MinorLoss):
    """A fitting that loses K velocity heads in the pipe beside it: K v² / 2g.

    A constant K holds for turbulent flow. In laminar flow the checks warn of it.

    Parameters
    ----------
    k : The loss coefficient of one fitting. Zero or more.
    count : How many there are. One or more.

    >>> entrance = LossCoefficient(k=0.5, name="Square entrance")
    """

    k: float
    count: int = 1

    label = "Fitting by K"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("k", self.k, minimum=0)
        check_count("count", self.count)

    def coefficient(self, flow: float, conditions: PipeConditions) -> float:
        return self.count * self.k

    def law(self, conditions: PipeConditions) -> LossLaw:
        return self._square_law(conditions)

    def warnings(self, flow: float, conditions: PipeConditions) -> list[Text]:
        return _square_law_warnings(self, flow, conditions)


@dataclass(frozen=True, kw_only=True)
class SizeChange(MinorLoss):
    """A cone or a step between the pipes on either side. Without one, a new bore loses nothing.

    Parameters
    ----------
    angle : The cone's full angle [rad], above zero and up to π, which is a sudden step.
    inlet_diameter, outlet_diameter : [m]. With None, the bore of the pipe on that side.

    References
    ----------
    Crane's formulas for contractions and enlargements, through the fluids library.

    >>> from math import radians
    >>> from_the_pump = SizeChange(angle=radians(20), inlet_diameter=0.05)
    """

    angle: float = pi
    inlet_diameter: float | None = None
    outlet_diameter: float | None = None

    label = "Size change"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("angle", self.angle, "rad", above=0, maximum=pi)
        check_number("inlet_diameter", self.inlet_diameter, "m", above=0, optional=True)
        warn_of_unit("inlet_diameter", self.inlet_diameter, unit_slips.BORE)
        check_number("outlet_diameter", self.outlet_diameter, "m", above=0, optional=True)
        warn_of_unit("outlet_diameter", self.outlet_diameter, unit_slips.BORE)

    def coefficient(self, flow: float, conditions: PipeConditions) -> float:
        return size_change_coefficient(conditions.inlet_bore, conditions.outlet_bore, self.angle)

    def law(self, conditions: PipeConditions) -> LossLaw:
        return self._square_law(conditions)

    @property
    def drawn_as(self) -> Symbol:
        return "size-change"

    def pipe_beyond(self, pipe: Pipe | None) -> None:
        return None

    def fit_between(self, before: Pipe | None, after: Pipe | None) -> tuple[Pipe, float, float]:
        inlet = self.inlet_diameter or (before and before.diameter)
        outlet = self.outlet_diameter or (after and after.diameter)
        if not (inlet and outlet):
            side = "outlet" if inlet else "inlet"
            problem = f"There is no pipe at the {side} of this size change. Give that diameter."
            raise InputError(f"{self.id}.{side}_diameter", problem)
        return Pipe(min(inlet, outlet)), inlet, outlet

    def scatter(self, bore: float, is_flanged: bool) -> LossScatter:
        return LossScatter("Size changes", *_SIZE_CHANGE_SCATTER)


@dataclass(frozen=True, kw_only=True)
class EquivalentLength(Element):
    """A fitting that loses as much as a further length of the pipe beside it.

    Parameters
    ----------
    length : For one fitting [m]. Zero or more.
    count : How many there are. One or more.

    >>> elbows = EquivalentLength(length=3.1, count=4, name="Elbows")
    """

    length: float
    count: int = 1

    label = "Fitting by equivalent length"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("length", self.length, "m", minimum=0)
        check_count("count", self.count)

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return conditions.gradient(flow) * self.length * self.count

    def law(self, conditions: PipeConditions) -> LossLaw:
        return LossLaw(conditions.gradient, self.length * self.count)


@dataclass(frozen=True, kw_only=True)
class PercentageAllowance(Element):
    """An allowance for fittings that are not listed, as a share of its line's pipe friction.

    Parameters
    ----------
    share : A fraction, so 0.3 for 30%. Zero or more.

    >>> fittings = PercentageAllowance(share=0.3)
    """

    share: float

    label = "Fittings as a percentage"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("share", self.share, minimum=0)
        warn_of_unit("share", self.share, unit_slips.ALLOWANCE)

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return 0.0

    @property
    def friction_share(self) -> float:
        return self.share


@dataclass(frozen=True, kw_only=True)
class RatedDrop(Element):
    """An element whose drop is given as a head or as a pressure."""

    head_loss: float | None = None
    pressure_drop: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("head_loss", self.head_loss, "m", minimum=0, optional=True)
        check_number("pressure_drop", self.pressure_drop, "Pa", minimum=0, optional=True)
        warn_of_unit("pressure_drop", self.pressure_drop, unit_slips.PRESSURE)
        if (self.head_loss is None) == (self.pressure_drop is None):
            raise InputError("head_loss", "Give either head_loss or pressure_drop.")

    def _rated_head(self, liquid: Liquid) -> float:
        return (self.head_loss or 0.0) + liquid.head(self.pressure_drop or 0.0)


@dataclass(frozen=True, kw_only=True)
class ControlValveAllowance(RatedDrop):
    """Head that is set aside for a control valve not yet chosen. It is the same at every flow.

    Parameters
    ----------
    head_loss : [m]. Zero or more. Give this or `pressure_drop`.
    pressure_drop : [Pa].

    >>> allowance = ControlValveAllowance(pressure_drop=70e3)
    """

    category = "control"
    label = "Control-valve allowance"

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return self._rated_head(conditions.liquid)

    def reserved_head(self, liquid: Liquid) -> float:
        return self._rated_head(liquid)


@dataclass(frozen=True, kw_only=True)
class Equipment(RatedDrop):
    """A heat exchanger, filter or the like, whose drop is known at one flow.

    The drop grows with the square of flow. In laminar flow the checks warn of that.

    Parameters
    ----------
    rated_flow : The flow at which the drop is known [m³/s]. More than zero.
    head_loss : At that flow [m]. Zero or more. Give this or `pressure_drop`.
    pressure_drop : At that flow [Pa].

    >>> cooler = Equipment(name="Cooler", pressure_drop=20e3, rated_flow=0.014)
    """

    rated_flow: float

    category = "equipment"
    label = "Equipment"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("rated_flow", self.rated_flow, "m³/s", above=0)
        warn_of_unit("rated_flow", self.rated_flow, unit_slips.FLOW)

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return self._rated_head(conditions.liquid) * (flow / self.rated_flow) ** 2

    def warnings(self, flow: float, conditions: PipeConditions) -> list[Text]:
        return _square_law_warnings(self, flow, conditions)


@dataclass(frozen=True, kw_only=True)
class DrawOff(Element):
    """A fixed flow that leaves the line by a side branch. It loses no head.

    Parameters
    ----------
    flow : [m³/s]. Zero or more.

    >>> trough = DrawOff(flow=0.5e-3, name="Stock trough")
    """

    flow: float

    label = "Side draw-off"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("flow", self.flow, "m³/s", minimum=0)
        warn_of_unit("flow", self.flow, unit_slips.FLOW)

    def loss(self, flow: float, conditions: PipeConditions) -> float:
        return 0.0

    @property
    def drawn_as(self) -> Symbol:
        return "draw-off"

    @property
    def drawn_flow(self) -> float:
        return self.flow


def _square_law_warnings(element: Element, flow: float, conditions: PipeConditions) -> list[Text]:
    state = conditions.pipe_flow(flow)
    is_laminar = state.regime == "laminar" and is_viscous_liquid(conditions.liquid)
    if not (is_laminar and element.loss(flow, conditions) > 0):
        return []
    text = Message(
        "{name} is taken to lose head with the square of flow, but the flow is laminar "
        "(Reynolds number {reynolds}). It may lose much more, unless its figure is for this "
        "liquid and flow.",
        name=element.name,
        reynolds=float(f"{state.reynolds:.2g}"),
    )
    return [text]
