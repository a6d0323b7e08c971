"""Pumps with no shaft: the air lift and the hydraulic ram. Both are for water."""

from dataclasses import dataclass
from typing import NamedTuple

from pumpbook import sources
from pumpbook.errors import InputError
from pumpbook.numerics import interpolate
from pumpbook.units.constants import GRAVITY, REFERENCE_DENSITY

AIR_LIFT_SOURCE = f"{sources.CONVEYORS}, section 4.18 and Tables 21 to 23"
RAM_SOURCE = "Water for the World, Designing a Hydraulic Ram Pump, Technical Note RWS.4.D.5"

# Volumes of air per volume of water by lift in m, at a submergence of one lift and of two.
_AIR_AT_ONE_LIFT = {12: 3.7, 18: 4.5, 24: 4.9, 30: 5.6, 42: 6.4, 60: 7.9}
_AIR_AT_TWO_LIFTS = {12: 2.5, 18: 3.0, 24: 3.4, 30: 4.0, 42: 4.7}
HIGHEST_LISTED_LIFT = max(_AIR_AT_ONE_LIFT)
# Nominal casing, rising pipe and air line in mm, by the greatest flow in L/s.
_AIR_LIFT_SIZES = {
    4: (90, 65, 19),
    5: (115, 75, 25),
    6: (130, 90, 32),
    10: (150, 100, 38),
    16: (200, 130, 38),
}
LISTED_FLOWS = (0.002, 0.016)

RAM_LEAST_FALL = 0.5
# Our own threshold: beyond this ratio of lift to fall, the efficiency drops sharply.
RAM_GREATEST_LIFT_RATIO = 12


@dataclass(frozen=True)
class AirLift:
    """An air-lift pump, after section 4.18 of Liquid Conveyors.

    Parameters
    ----------
    lift : From the pumping level to the outlet [m].
    submergence : Of the air inlet, under the pumping level [m].
    drawdown : How far the level drops while pumping [m].
    """

    lift: float
    submergence: float
    drawdown: float = 0.0

    def __post_init__(self) -> None:
        if self.drawdown > self.lift:
            problem = "This is part of the lift, so it cannot be more. Check both."
            raise InputError("drawdown", problem)

    @property
    def submerged_share(self) -> float:
        """The share of the rising pipe that is under the pumping level."""
        return self.submergence / (self.submergence + self.lift)

    @property
    def running_pressure(self) -> float:
        """Gauge pressure of the air at its inlet, while pumping [Pa]."""
        return REFERENCE_DENSITY * GRAVITY * self.submergence

    @property
    def starting_pressure(self) -> float:
        """Gauge pressure of the air at its inlet, before the level has dropped [Pa]."""
        return REFERENCE_DENSITY * GRAVITY * (self.submergence + self.drawdown)

    @property
    def air_ratio(self) -> float | None:
        """Volumes of air per volume of water, or None where the table would understate it.

        >>> AirLift(lift=24, submergence=48).air_ratio
        3.4
        """
        depth = self.submergence / self.lift
        if depth < 1 - 1e-9 or self.lift > HIGHEST_LISTED_LIFT * (1 + 1e-9):
            return None
        shallow, deep = (
            interpolate(self.lift, list(table), list(table.values()))
            for table in (_AIR_AT_ONE_LIFT, _AIR_AT_TWO_LIFTS)
        )
        if self.lift > max(_AIR_AT_TWO_LIFTS):
            return shallow
        return interpolate(depth, (1, 2), (shallow, deep))


def least_submerged_share(lift: float) -> float:
    """The least share of an air lift's rising pipe to put under water, from Table 21.

    The table is headed by the depth of the well. It is entered here with the lift [m].
    """
    return 0.65 if lift <= 15 else 0.6 if lift <= 30 else 0.5


def least_submergence(lift: float) -> float:
    """The least depth of an air lift's air inlet under the pumping level [m]."""
    share = least_submerged_share(lift)
    return lift * share / (1 - share)


class AirLiftSizes(NamedTuple):
    """The nominal diameters of an air lift's pipes [m]."""

    casing: float
    rising_pipe: float
    air_line: float


def air_lift_sizes(flow: float) -> AirLiftSizes | None:
    """The pipes for a flow of water [m³/s], or None outside LISTED_FLOWS."""
    litres = round(1000 * flow, 9)
    sizes = next((row for most, row in _AIR_LIFT_SIZES.items() if litres <= most), None)
    if sizes is None or litres < 1000 * LISTED_FLOWS[0]:
        return None
    return AirLiftSizes(*(mm / 1000 for mm in sizes))


def ram_delivery(drive_flow: float, fall: float, lift: float, efficiency: float) -> float:
    """The flow that a ram raises, by D'Aubuisson's rule [m³/s]. Both heights are from the ram.

    Liquid Conveyors has 190 L/min, falling 9 m, raise 20 L/min by 15 m:

    >>> round(ram_delivery(190, 9, 15, efficiency=0.175))
    20
    """
    return efficiency * drive_flow * fall / lift


def ram_efficiency(drive_flow: float, fall: float, lift: float, delivered_flow: float) -> float:
    """The efficiency of a working ram, by the same rule as `ram_delivery`."""
    return delivered_flow / ram_delivery(drive_flow, fall, lift, 1.0)
