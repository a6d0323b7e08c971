"""A liquid at one temperature, and the laws of those whose viscosity depends on shear."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

from pumpbook.errors import InputError, Message, Text, check_number
from pumpbook.liquids.slurry import Slurry
from pumpbook.liquids.stock import Stock
from pumpbook.units.constants import GRAVITY, REFERENCE_DENSITY

# Where one viscosity must stand for a whole flow curve, it is taken at this shear rate [1/s].
NOMINAL_SHEAR_RATE = 100.0
_POSITIVE_PROPERTIES = {
    "density": "kg/m³",
    "viscosity": "Pa·s",
    "specific_heat": "J/(kg·K)",
    "bulk_modulus": "Pa",
    "temperature": "K",
    "fitting_multiplier": "",
}


@dataclass(frozen=True)
class PowerLaw:
    """Shear stress is `consistency` [Pa·sⁿ] times shear rate to the power `index`."""

    consistency: float
    index: float

    def apparent_viscosity(self, shear_rate: float) -> float:
        """Stress over shear rate [Pa·s].

        >>> PowerLaw(2.0, 0.5).apparent_viscosity(100)
        0.2
        """
        return float(self.consistency * shear_rate ** (self.index - 1))


@dataclass(frozen=True)
class Bingham:
    """Solid below `yield_stress` [Pa]; above it, stress grows by `plastic_viscosity` [Pa·s]."""

    yield_stress: float
    plastic_viscosity: float

    def apparent_viscosity(self, shear_rate: float) -> float:
        """Stress over shear rate [Pa·s].

        >>> Bingham(10.0, 0.15).apparent_viscosity(100)
        0.25
        """
        return self.plastic_viscosity + self.yield_stress / shear_rate


Behavior = Stock | Slurry | PowerLaw | Bingham


class _RequiredProperty:
    """A field that reads as a float, and asks for its value if it has none."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, liquid: "Liquid | None", owner: type | None = None) -> float:
        if liquid is None:
            raise AttributeError(self._name)  # Tells the dataclass that there is no default.
        return liquid.require(self._name)

    def __set__(self, liquid: "Liquid", value: float | None) -> None:
        vars(liquid)[self._name] = value


@dataclass(frozen=True, eq=False, repr=False)
class Liquid:
    """Properties in SI; `viscosity` is dynamic. One with no source is None.

    Density and viscosity are in nearly every formula, so reading a missing one raises the
    InputError that asks for it; `known` reads any property without asking.

    Its `warnings` go with every result. `fitting_multiplier` scales the losses of fittings.
    With a `behavior`, that sets its pipe friction, and `viscosity` is only nominal.
    """

    density: _RequiredProperty = _RequiredProperty()
    viscosity: _RequiredProperty = _RequiredProperty()
    vapor_pressure: float | None = None
    _: KW_ONLY
    name: str = "Liquid"
    specific_heat: float | None = None
    bulk_modulus: float | None = None
    temperature: float | None = None
    source: str = ""
    warnings: tuple[Text, ...] = ()
    fitting_multiplier: float = 1.0
    behavior: Behavior | None = None

    def __post_init__(self) -> None:
        for name, unit in _POSITIVE_PROPERTIES.items():
            check_number(name, self.known(name), unit, above=0, optional=True)
        check_number("vapor_pressure", self.vapor_pressure, "Pa", minimum=0, optional=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Liquid) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        return f"Liquid({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"

    @property
    def is_newtonian(self) -> bool:
        return self.behavior is None

    @property
    def kinematic_viscosity(self) -> float:
        return self.viscosity / self.density

    @property
    def specific_gravity(self) -> float:
        """Against water at 60 °F."""
        return self.density / REFERENCE_DENSITY

    def head(self, pressure: float) -> float:
        """The height of this liquid that exerts `pressure` [m]."""
        return pressure / (self.density * GRAVITY)

    def pressure(self, head: float) -> float:
        """The pressure under `head` of this liquid [Pa].

        >>> round(Liquid(800, 0.01).pressure(10))
        78453
        """
        return head * self.density * GRAVITY

    def known(self, name: str) -> float | None:
        value: float | None = vars(self)[name]
        return value

    def changed(self, **changes: Any) -> "Liquid":
        """Like `dataclasses.replace`, but also for a liquid that lacks a density or viscosity."""
        return Liquid(**(vars(self) | changes))

    def require(self, name: str) -> float:
        """A property that the calculation cannot do without; asked for if it has no source."""
        value = self.known(name)
        if value is None:
            problem = Message("There is no value on file for {name}. Give one.", name=self.name)
            raise InputError(name, problem)
        return value
