"""Lines for molasses and melted feed fat, after chapter 6 of Liquid Conveyors.

Viscosities are kinematic, pressures are gauge, and nominal sizes are in inches.
"""

from bisect import bisect_left
from dataclasses import dataclass
from math import log2, tau
from typing import Literal

from pumpbook import sources
from pumpbook.errors import InputError, check_option
from pumpbook.liquids.library import LIBRARY
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.oil import WaltherLine
from pumpbook.piping import catalogue
from pumpbook.piping.friction import Friction
from pumpbook.piping.pipe import mean_velocity
from pumpbook.piping.run import PipeRun
from pumpbook.pumps.displacement import (
    RELIEF_MARGINS,
    THICKEST_LISTED,
    swept_flow,
    viscous_speed_share,
)
from pumpbook.units.constants import ZERO_CELSIUS

SOURCE = f"{sources.CONVEYORS}, chapter 6"

GREATEST_VACUUM = 50e3
GREATEST_PRESSURE = 500e3
RELIEF_RATIO = 1 + RELIEF_MARGINS[1]
# Of schedule 40 steel pipe.
NOMINAL_SIZES = (0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12)
# Our own limit [m/s]. It sets the size for a liquid that is too thin for the pressures to do so.
_GREATEST_VELOCITY = 1.5

Side = Literal["suction", "discharge"]
SIDES: tuple[Side, ...] = ("suction", "discharge")
MolassesGrade = Literal["average", "high-brix"]
DESIGN_VISCOSITIES: dict[MolassesGrade, float] = {"average": 11_000e-6, "high-brix": 55_000e-6}

MOLASSES_COLDEST = ZERO_CELSIUS + 15
MOLASSES_HOTTEST = ZERO_CELSIUS + 38
MOLASSES_CHARS = ZERO_CELSIUS + 45
# Table 30 has one sample over this range. Its viscosity halves with each 5 K, from 7920 cSt.
SAMPLE_TEMPERATURES = (ZERO_CELSIUS + 15, ZERO_CELSIUS + 40)
HALVING_INTERVAL = 5.0
# The design figures have no temperature. This is where the sample is as thick as the average one.
DESIGN_TEMPERATURE = SAMPLE_TEMPERATURES[0] - HALVING_INTERVAL * log2(
    DESIGN_VISCOSITIES["average"] / 7920e-6
)

# Fat in daily use is stored at the first, and is never heated above the second.
TALLOW_STORED = ZERO_CELSIUS + 50
TALLOW_HOTTEST = ZERO_CELSIUS + 90

# Table 33. Nominal sizes by the greatest length in m, for each greatest flow in L/min.
_LISTED_FLOWS = (7.5, 20, 40, 80)
_LISTED_SIZES: dict[Side, dict[float, tuple[float, ...]]] = {
    "suction": {1.2: (2, 2.5, 3, 4), 2.5: (2.5, 3, 4, 5), 6: (3, 4, 5, 6)},
    "discharge": {
        1.5: (1.25, 1.5, 2, 2.5),
        3: (1.5, 2, 2.5, 3),
        7.5: (2, 2.5, 3, 4),
        15: (2.5, 3, 4, 5),
    },
}
# The conditions of the pump tests in Table 32.
PUMP_TEST_TEMPERATURE = ZERO_CELSIUS + 10
_PUMP_TEST_RPM, _PUMP_TEST_PRESSURE = 100, 520e3


@dataclass(frozen=True)
class GearPump:
    """A gear pump that was tested on cold molasses, from Table 32.

    `displacement` is per revolution [m³]. `tested_power` is at 100 rpm and 520 kPa, and
    `added_power` is what each further 50 rpm adds [W].
    """

    label: str
    displacement: float
    tested_power: float
    added_power: float

    def power(self, speed: float, pressure: float) -> float:
        """Shaft power at a speed [rad/s] and a pressure rise [Pa], in W.

        Most of it is drag, so it is never scaled below that of the test.

        >>> round(GEAR_PUMPS["38-mm"].power(150 * tau / 60, 520e3))
        1240
        """
        steps = max(60 * speed / tau - _PUMP_TEST_RPM, 0) / 50
        at_test_pressure = self.tested_power + steps * self.added_power
        return at_test_pressure * max(pressure / _PUMP_TEST_PRESSURE, 1)


GEAR_PUMPS = {
    "38-mm": GearPump("1½ in", 0.30e-3, 870, 370),
    "50-mm": GearPump("2 in", 0.64e-3, 1310, 560),
}


def molasses_sample(temperature: float) -> Liquid:
    """The 79.5 Brix sample of Table 30, at the nearest temperature [K] that it covers."""
    low, high = SAMPLE_TEMPERATURES
    return LIBRARY["cane-molasses"].at(min(max(temperature, low), high), None)


def molasses_viscosity(temperature: float, known: float, known_at: float) -> float:
    """Viscosity at `temperature` [K], from one that is `known` at another, in m²/s.

    It follows the trend of Table 30.

    >>> molasses_viscosity(303.0, known=7920, known_at=288.0)
    990.0
    """
    return float(known * 2 ** ((known_at - temperature) / HALVING_INTERVAL))


def molasses_design_viscosity(grade: MolassesGrade, temperature: float) -> float:
    """The book's design figure [m²/s], raised for cold but never lowered for warmth."""
    check_option("grade", grade, DESIGN_VISCOSITIES)
    coldest = min(temperature, DESIGN_TEMPERATURE)
    return molasses_viscosity(coldest, DESIGN_VISCOSITIES[grade], DESIGN_TEMPERATURE)


def molasses_pipe_size(side: Side, flow: float, length: float) -> float | None:
    """The nominal size that Table 33 recommends for a flow [m³/s] and length [m], if it has one.

    >>> molasses_pipe_size("discharge", flow=30 / 60_000, length=10)
    4
    """
    check_option("side", side, SIDES)
    column = bisect_left(_LISTED_FLOWS, round(60_000 * flow, 9))
    row = next((sizes for most, sizes in _LISTED_SIZES[side].items() if length <= most), ())
    return row[column] if column < len(row) else None


def molasses_speed_share(viscosity: float) -> float:
    """The share of its speed on water at which a pump may run: from a half to a quarter."""
    if viscosity > THICKEST_LISTED:
        return 0.25
    return min(viscous_speed_share(viscosity), 0.5)


def tallow_viscosity(temperature: float, warm_viscosity: float, hot_viscosity: float) -> float:
    """Viscosity of melted fat [m²/s], on the ASTM D341 line through those at 50 and 90 °C."""
    if hot_viscosity >= warm_viscosity:
        raise InputError("hot_viscosity", "Fat thins as it warms, so this must be the lower one.")
    line = WaltherLine.through((TALLOW_STORED, warm_viscosity), (TALLOW_HOTTEST, hot_viscosity))
    if (viscosity := line.viscosity(temperature)) is None:
        raise InputError("temperature", "The two viscosities give no figure here. Check them.")
    return viscosity


def speed_for_flow(flow: float, displacement: float) -> float:
    """The speed at which a pump of this volume per revolution sweeps `flow` [rad/s]."""
    return flow / swept_flow(displacement, 1.0)


def feed_pipe(nominal: float, length: float, liquid: Liquid) -> PipeRun:
    """A length [m] of schedule 40 steel pipe, in one of NOMINAL_SIZES."""
    return PipeRun(catalogue.pipes("steel", "40")[nominal], length, liquid, Friction())


def size_feed_pipe(
    side: Side,
    flow: float,
    length: float,
    height: float,
    liquid: Liquid,
    least_size: float | None = None,
) -> PipeRun:
    """The smallest pipe that keeps to the limits of pressure and velocity, or else the largest.

    Parameters
    ----------
    flow : Through the pump [m³/s].
    length : Of this pipe [m].
    height : Of the supply's surface or of the outlet, above the pump [m].
    least_size : The smallest nominal size to try.
    """
    check_option("side", side, SIDES)
    static = liquid.pressure(height)
    allowed = GREATEST_VACUUM + static if side == "suction" else GREATEST_PRESSURE - static
    for nominal in NOMINAL_SIZES:
        run = feed_pipe(nominal, length, liquid)
        if (
            nominal >= (least_size or 0)
            and mean_velocity(flow, run.pipe.diameter) <= _GREATEST_VELOCITY
            and liquid.pressure(run.head_loss(flow)) <= allowed
        ):
            break
    return run


@dataclass(frozen=True)
class FeedLine:
    """The pressures around a pump that moves `flow` [m³/s] between two open tanks.

    `level` is the height of the supply's surface above the pump, and `rise` that of the outlet [m].
    """

    flow: float
    suction: PipeRun
    discharge: PipeRun
    level: float
    rise: float

    def friction(self, run: PipeRun) -> float:
        """The pressure that is lost in one of the two pipes [Pa]."""
        return run.liquid.pressure(run.head_loss(self.flow))

    @property
    def suction_pressure(self) -> float:
        """At the pump's inlet [Pa]."""
        return self.suction.liquid.pressure(self.level) - self.friction(self.suction)

    @property
    def discharge_pressure(self) -> float:
        """At the pump's outlet [Pa]. A falling pipe may run part full, so it is never negative."""
        return max(self.discharge.liquid.pressure(self.rise) + self.friction(self.discharge), 0.0)

    @property
    def pressure_rise(self) -> float:
        """Across the pump [Pa]. It is negative where gravity alone drives the flow."""
        return self.discharge_pressure - self.suction_pressure

    @property
    def relief_pressure(self) -> float | None:
        """The setting of the relief valve [Pa], or None if the discharge has no pressure."""
        return RELIEF_RATIO * self.discharge_pressure or None
