"""Positive-displacement pumps: swept flow, slip, speed limit, relief and acceleration head."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import tau
from typing import Literal, Self

from pumpbook import sources, unit_slips
from pumpbook.errors import Message, Text, check_number, check_option, check_type
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import interpolate
from pumpbook.pumps.performance import check_efficiency
from pumpbook.pumps.pump import Pump
from pumpbook.unit_slips import warn_of_unit
from pumpbook.units import Measure
from pumpbook.units.constants import GRAVITY, REFERENCE_DENSITY
from pumpbook.units.quantities import KINEMATIC_VISCOSITY, SPEED

# Our own threshold for a liquid whose drag the default efficiency does not cover.
THICK = 200e-6
THIN_EFFICIENCY = (
    "The efficiency assumed is for a thin liquid, so the power may be far too low: gear pumps "
    "tested on cold molasses reached 30 to 40%. Give the maker's mechanical efficiency at this "
    "viscosity."
)

SPEED_SOURCE = f"{sources.CONVEYORS}, Table 20"
RELIEF_SOURCE = f"{sources.CONVEYORS}, section 6.4"
ACCELERATION_SOURCE = "The customary acceleration-head formula, with constants from a trade note"


@dataclass(frozen=True)
class Mechanism:
    """A kind of pump. `pulsation` is C of the acceleration-head formula, and 0 if steady."""

    label: str
    pulsation: float


MechanismName = Literal[
    "rotary", "simplex", "simplex-double", "duplex", "duplex-double", "triplex", "quintuplex"
]
MECHANISMS = {
    "rotary": Mechanism("Rotary: gear, lobe, screw, vane", 0.0),
    "simplex": Mechanism("Simplex, single-acting", 0.4),
    "simplex-double": Mechanism("Simplex, double-acting", 0.2),
    "duplex": Mechanism("Duplex, single-acting", 0.2),
    "duplex-double": Mechanism("Duplex, double-acting", 0.115),
    "triplex": Mechanism("Triplex", 0.066),
    "quintuplex": Mechanism("Quintuplex", 0.04),
}
# The relief valve should open this far above the working pressure: least and most.
RELIEF_MARGINS = (0.10, 0.15)

# Per cent off the rated speed, by cSt. The first point is ours: the table starts at 130.
_SPEED_REDUCTION = {
    100: 0,
    130: 2,
    170: 6,
    220: 10,
    320: 12,
    420: 14,
    850: 20,
    1350: 30,
    1700: 40,
    2200: 50,
    4250: 55,
    6300: 57,
    8500: 60,
}
THICKEST_LISTED = 1e-6 * max(_SPEED_REDUCTION)
# At the relief setting. A vertical curve would give the solver no head to find.
_LEAST_SLIP = 0.002


def swept_flow(displacement: float, speed: float) -> float:
    """The flow with no slip [m³/s], from the volume per revolution and the speed in rad/s.

    Liquid Conveyors, Table 32, has 30 L per 100 revolutions:

    >>> round(60_000 * swept_flow(0.3e-3, 100 * tau / 60))
    30
    """
    return displacement * speed / tau


def scaled_slip(slip: float, pressure_ratio: float, viscosity_ratio: float) -> float:
    """Slip at other conditions, as laminar leakage through fixed clearances.

    >>> scaled_slip(4, pressure_ratio=2, viscosity_ratio=8)
    1.0
    """
    return slip * pressure_ratio / viscosity_ratio


def displacement_power(swept: float, pressure: float, mechanical_efficiency: float) -> float:
    """Shaft power [W]. Liquid that slips back has been pumped too."""
    return swept * pressure / mechanical_efficiency


def viscous_speed_share(kinematic_viscosity: float) -> float:
    """The share of its rated speed at which a rotary pump still fills. Level past 8500 cSt.

    >>> viscous_speed_share(2200e-6)
    0.5
    """
    cut = interpolate(1e6 * kinematic_viscosity, *zip(*_SPEED_REDUCTION.items(), strict=True))
    return 1 - cut / 100


def speed_problem(speed: float, rated_speed: float, kinematic_viscosity: float | None) -> Text:
    """Why a speed is too high, or empty. A reciprocating pump passes no viscosity."""
    share = viscous_speed_share(kinematic_viscosity or 0.0)
    if speed > rated_speed * share * (1 + 1e-9):
        return Message(
            "{speed} is above the {limit} {reason}. Use a larger pump, turning more slowly.",
            speed=Measure(speed, SPEED),
            limit=Measure(rated_speed * share, SPEED),
            reason="at which it fills with a liquid this thick" if share < 1 else "it is rated for",
        )
    if kinematic_viscosity and kinematic_viscosity > THICKEST_LISTED * (1 + 1e-9):
        return Message(
            "The table of speeds ends at {most}, and this liquid is thicker. Ask the maker.",
            most=Measure(THICKEST_LISTED, KINEMATIC_VISCOSITY),
        )
    return ""


def acceleration_head(
    length: float, velocity: float, speed: float, pulsation: float, liquid_factor: float
) -> float:
    """Head spent in speeding up the suction line at each stroke [m]: L v N C / (K g), N in rpm.

    `liquid_factor` is K. The formula is empirical, and for short lines, to about 15 m.

    >>> round(acceleration_head(3, 1, 300 * tau / 60, pulsation=0.066, liquid_factor=1.4), 2)
    4.33
    """
    return length * velocity * (60 * speed / tau) * pulsation / (liquid_factor * GRAVITY)


@dataclass(frozen=True, kw_only=True, repr=False)
class DisplacementPump(Pump):
    """A rotary or reciprocating pump with a relief valve that returns flow to its inlet.

    Its curve is a steep line, set by slip, up to the relief setting. Pressures are rises across the
    pump. It also takes the arguments of `Pump`. Heads are of cold water until `for_liquid` is given
    a liquid.

    Parameters
    ----------
    rated_speed : Such as `500 * RPM` [rad/s].
    displacement : The volume swept in one revolution [m³].
    relief_pressure : The rise at which the relief valve opens [Pa].
    slip : The fraction of the swept flow that leaks back at rated speed, from 0 to below 1.
    slip_pressure : The rise at which `slip` applies. None is the relief setting [Pa].
    slip_viscosity : The viscosity at which a rotary pump's `slip` applies. None is that of the
        liquid being pumped [Pa·s].
    accumulation : The fraction over its setting at which the valve passes the whole flow.
    mechanical_efficiency : A fraction. The default of 1 gives the least possible power.
    is_efficiency_assumed : Whether that efficiency is a guess, which a system's checks then say.
    mechanism : "rotary", or the cylinders of a reciprocating pump, such as "triplex".
    npsh : The maker's NPSH required, without acceleration head [m].
    liquid_factor : K of the acceleration-head formula: 1.4 for water, and more if it compresses
        more.
    suction_inertance : The sum of length over area of the suction pipes, which a system sets [1/m].
    density, viscosity : Those of the liquid, which `for_liquid` sets [kg/m³, Pa·s].

    Attributes
    ----------
    swept_flow, relief_flow : The flow with no slip, and where the relief valve starts to open.

    References
    ----------
    Agriculture Canada, Liquid Conveyors, Publication 1836/E (1989).

    That book's Table 32 has a pump of 30 L per 100 revolutions:

    >>> from pumpbook.pumps import RPM
    >>> pump = DisplacementPump(
    ...     rated_speed=100 * RPM, displacement=0.3e-3, relief_pressure=1e6, slip=0.05
    ... )
    >>> round(60_000 * pump.swept_flow, 1), round(60_000 * pump.relief_flow, 1)
    (30.0, 28.5)
    """

    rated_speed: float
    displacement: float
    relief_pressure: float
    slip: float
    slip_pressure: float | None = None
    slip_viscosity: float | None = None
    accumulation: float = 0.1
    mechanical_efficiency: float = 1.0
    is_efficiency_assumed: bool = False
    mechanism: MechanismName = "rotary"
    npsh: float | None = None
    liquid_factor: float = 1.4
    suction_inertance: float = 0.0
    density: float = REFERENCE_DENSITY
    viscosity: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("rated_speed", self.rated_speed, "rad/s", above=0)
        check_number("displacement", self.displacement, "m³", above=0)
        check_number("relief_pressure", self.relief_pressure, "Pa", above=0)
        hint = "It is a fraction, so 5% is 0.05."
        check_number("slip", self.slip, minimum=0, below=1, hint=hint)
        check_number("slip_pressure", self.slip_pressure, "Pa", above=0, optional=True)
        check_number("slip_viscosity", self.slip_viscosity, "Pa·s", above=0, optional=True)
        check_number("accumulation", self.accumulation, above=0, maximum=2, hint=hint)
        check_efficiency("mechanical_efficiency", self.mechanical_efficiency)
        check_option("mechanism", self.mechanism, MECHANISMS)
        check_number("npsh", self.npsh, "m", minimum=0, optional=True)
        check_number("liquid_factor", self.liquid_factor, above=0)
        check_number("suction_inertance", self.suction_inertance, "1/m", minimum=0)
        check_number("density", self.density, "kg/m³", above=0)
        check_number("viscosity", self.viscosity, "Pa·s", above=0, optional=True)
        warn_of_unit("displacement", self.displacement, unit_slips.DISPLACEMENT)
        warn_of_unit("relief_pressure", self.relief_pressure, unit_slips.PRESSURE_LIMIT)
        warn_of_unit("slip_pressure", self.slip_pressure, unit_slips.PRESSURE_LIMIT)
        warn_of_unit("slip_viscosity", self.slip_viscosity, unit_slips.VISCOSITY)
        warn_of_unit("density", self.density, unit_slips.DENSITY)

    @property
    def speed(self) -> float:
        return self.rated_speed * self.speed_ratio

    @property
    def is_rotary(self) -> bool:
        """Whether the pump is rotary, and so has a steady flow."""
        return self.mechanism == "rotary"

    @cached_property
    def swept_flow(self) -> float:
        """The flow with no slip, at the running speed [m³/s]."""
        return swept_flow(self.displacement, self.speed)

    @cached_property
    def last_flow(self) -> float:
        """The greatest flow, when the liquid drives the pump and the slip runs forwards [m³/s]."""
        return self.swept_flow + self.relief_slip

    @property
    def data_span(self) -> tuple[float, float]:
        return 0.0, self.swept_flow

    @cached_property
    def relief_head(self) -> float:
        """The head at which the relief valve opens [m]."""
        return self.head_factor * self.relief_pressure / (self.density * GRAVITY)

    @cached_property
    def _rated_flow(self) -> float:
        return swept_flow(self.displacement, self.rated_speed)

    @cached_property
    def relief_slip(self) -> float:
        """The flow that slips back at the relief setting [m³/s]."""
        known = self.is_rotary and self.viscosity and self.slip_viscosity
        thicker = (self.viscosity or 1) / (self.slip_viscosity or 1) if known else 1.0
        pressure_ratio = self.relief_pressure / (self.slip_pressure or self.relief_pressure)
        share = scaled_slip(self.slip, pressure_ratio, thicker)
        return self._rated_flow * max(share, _LEAST_SLIP)

    @property
    def relief_flow(self) -> float:
        """The flow below which the relief valve is open [m³/s]."""
        return max(self.swept_flow - self.relief_slip, 0.0)

    @property
    def knees(self) -> tuple[float, ...]:
        return self.relief_flow, self.swept_flow

    def head(self, flow: float) -> float:
        self._check_flow(flow)
        missing, valve = self.swept_flow - flow, self._rated_flow / self.accumulation
        shut, lifted = missing / self.relief_slip, (missing + valve) / (self.relief_slip + valve)
        return self.relief_head * min(shut, lifted)

    def slip_flow(self, flow: float) -> float:
        """The flow that slips back while the pump delivers `flow` [m³/s]."""
        return self.relief_slip * self.head(flow) / self.relief_head

    def efficiency(self, flow: float) -> float:
        self._check_flow(flow)
        swept = self.swept_flow
        return self.mechanical_efficiency * flow / swept if flow <= swept else 0.0

    def power(self, flow: float, density: float) -> float:
        check_number("density", density, "kg/m³", above=0)
        warn_of_unit("density", density, unit_slips.DENSITY)
        self._check_flow(flow)
        pressure = density * GRAVITY * max(self.head(flow), 0.0)
        return displacement_power(self.swept_flow, pressure, self.mechanical_efficiency)

    @property
    def acceleration_head(self) -> float:
        """Head spent in speeding up the suction line at each stroke [m]."""
        pulsation = MECHANISMS[self.mechanism].pulsation
        # Σ L v is the inertance times the flow.
        return acceleration_head(
            self.suction_inertance, self.swept_flow, self.speed, pulsation, self.liquid_factor
        )

    def npsh_required(self, flow: float) -> float | None:
        """NPSH required with the acceleration head [m], or None if `npsh` is not given."""
        self._check_flow(flow)
        return None if self.npsh is None else self.npsh + self.acceleration_head

    def for_liquid(self, liquid: Liquid) -> Self:
        check_type("liquid", liquid, Liquid, "Give a Liquid, such as water(293.15).")
        viscosity = liquid.viscosity if liquid.is_newtonian else None
        return replace(self, density=liquid.density, viscosity=viscosity)


# The longest suction line for which the acceleration-head formula holds [m].
LONGEST_PULSATING_SUCTION = 15.0


def relief_setting(pressure: float, margin: float) -> float:
    """The setting of a relief valve, a share `margin` above the working pressure [Pa]."""
    return pressure * (1 + margin)


def overall_efficiency(mechanical_efficiency: float, slip: float) -> float:
    """The efficiency of a displacement pump in which a share `slip` of the swept flow leaks."""
    return mechanical_efficiency * (1 - slip)
