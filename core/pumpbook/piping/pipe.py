"""A pipe's cross-section and surface."""

from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from math import pi
from typing import Literal

from pumpbook import unit_slips
from pumpbook.errors import check_number, check_option
from pumpbook.piping.materials import MATERIALS
from pumpbook.unit_slips import warn_of_unit
from pumpbook.units.constants import GRAVITY

SizeUnit = Literal["in", "mm", "DN"]


@dataclass(frozen=True)
class NominalSize:
    """The name of a size: in inches, as an outside diameter in millimetres, or as a DN.

    >>> str(NominalSize(1.25)), str(NominalSize(63, "mm")), str(NominalSize(50, "DN"))
    ('1-1/4 in', '63 mm', 'DN 50')
    """

    number: float
    unit: SizeUnit = "in"

    @property
    def id(self) -> str:
        """The value of the input `size`, in which inches have no unit."""
        if self.unit == "in":
            whole, part = divmod(Fraction(self.number), 1)
            return "-".join(str(piece) for piece in (whole, part) if piece)
        return f"DN {self.number:g}" if self.unit == "DN" else f"{self.number:g} mm"

    def __str__(self) -> str:
        return f"{self.id} in" if self.unit == "in" else self.id


@dataclass(frozen=True)
class Pipe:
    """A pipe's cross-section and inner surface. It has no length.

    `find_pipe` gives a standard pipe with every field that is on file. What is not known is None.

    Parameters
    ----------
    diameter : The bore [m].
    roughness : Absolute roughness. The default is a smooth wall; commercial steel has 4.6e-5 [m].
    name : Used in messages.
    hazen_williams_c : The coefficient that the Hazen-Williams method needs.
    outside_diameter, wall : The outside diameter and the wall's thickness [m].
    material : The id of the wall's material, such as "steel" or "pvc".
    modulus : Young's modulus of the wall, which water hammer needs [Pa].
    kind, schedule, size : The pipe's place in the catalogue, which `find_pipe` sets.
    nominal : The nominal pipe size, where there is one [in].
    lining : The thickness of a lining inside the wall [m].
    marked_rating : A working pressure printed on the pipe, which replaces the catalogue's [Pa].

    >>> Pipe(diameter=0.1023, roughness=4.6e-5)
    Pipe(diameter=0.1023, roughness=4.6e-05, name='Pipe')
    """

    diameter: float
    roughness: float = 0.0
    _: KW_ONLY
    name: str = "Pipe"
    hazen_williams_c: float | None = None
    outside_diameter: float | None = None
    wall: float | None = None
    material: str | None = None
    modulus: float | None = None
    kind: str | None = None
    schedule: str | None = None
    nominal: float | None = None
    size: NominalSize | None = None
    lining: float = 0.0
    marked_rating: float | None = None

    def __post_init__(self) -> None:
        check_number("diameter", self.diameter, "m", above=0)
        check_number("roughness", self.roughness, "m", minimum=0)
        check_number("hazen_williams_c", self.hazen_williams_c, above=0, optional=True)
        check_number("outside_diameter", self.outside_diameter, "m", above=0, optional=True)
        check_number("wall", self.wall, "m", above=0, optional=True)
        check_number("modulus", self.modulus, "Pa", above=0, optional=True)
        check_number("nominal", self.nominal, "in", above=0, optional=True)
        check_number("marked_rating", self.marked_rating, "Pa", above=0, optional=True)
        if self.material is not None:
            check_option("material", self.material, MATERIALS)
        check_number("lining", self.lining, "m", minimum=0)
        unit_slips.warn_of_roughness("roughness", self.roughness, self.diameter)
        warn_of_unit("diameter", self.diameter, unit_slips.BORE)
        warn_of_unit("outside_diameter", self.outside_diameter, unit_slips.BORE)
        warn_of_unit("wall", self.wall, unit_slips.NOZZLE_OR_WALL)
        warn_of_unit("lining", self.lining, unit_slips.NOZZLE_OR_WALL)
        warn_of_unit("modulus", self.modulus, unit_slips.MODULUS)
        warn_of_unit("marked_rating", self.marked_rating, unit_slips.PRESSURE_LIMIT)

    def __repr__(self) -> str:
        numbers = f"diameter={self.diameter:.6g}, roughness={self.roughness:.4g}"
        return f"Pipe({numbers}, name={self.name!r})"


def bore_area(diameter: float) -> float:
    """The area of a round bore [m²]."""
    return pi * diameter**2 / 4


def mean_velocity(flow: float, diameter: float) -> float:
    """Mean velocity in a full round pipe [m/s].

    >>> round(mean_velocity(0.01, 0.1), 3)
    1.273
    """
    return flow / bore_area(diameter)


def velocity_head(velocity: float) -> float:
    """Kinetic energy as a height of liquid [m]."""
    return velocity**2 / (2 * GRAVITY)


def hoop_pressure(stress: float, wall: float, diameter: float) -> float:
    """The pressure that raises `stress` around a thin wall [Pa]: Barlow's formula."""
    return 2 * stress * wall / diameter


def reynolds_number(velocity: float, diameter: float, kinematic_viscosity: float) -> float:
    """The Reynolds number of a round pipe or jet, from values in m/s, m and m²/s."""
    return velocity * diameter / kinematic_viscosity
