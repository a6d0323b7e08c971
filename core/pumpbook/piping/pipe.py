"""A pipe's cross-section and surface."""

from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from math import pi
from typing import Literal

from pumpbook.errors import check_number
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
    """`diameter` is the bore. What the catalogue does not know is None.

    `material` is the wall's key in MATERIALS, and `modulus` its Young's modulus. `kind`,
    `schedule` and `size` place the pipe in the catalogue. `nominal` is the nominal pipe size in
    inches, where there is one. `lining` is the thickness of a lining inside the wall.
    `marked_rating` is a working pressure printed on the pipe, which replaces the catalogue's.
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


def bore_area(diameter: float) -> float:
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
