"""Flow from a falling jet, a Pitot tube, an orifice plate or a Venturi tube."""

from dataclasses import dataclass
from math import sqrt
from typing import Literal

from fluids.flow_meter import (
    AS_CAST_VENTURI_TUBE_C,
    MACHINED_CONVERGENT_VENTURI_TUBE_C,
    ROUGH_WELDED_CONVERGENT_VENTURI_TUBE_C,
    C_Reader_Harris_Gallagher,
    dP_orifice,
)

from pumpbook.errors import InputError, check_option
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.nozzles import discharge
from pumpbook.pumps.suction import inlet_froude
from pumpbook.units.constants import GRAVITY

METER_SOURCE = "ISO 5167, through the fluids library"

MeterKind = Literal["orifice", "venturi-cast", "venturi-machined", "venturi-welded"]
METER_KINDS: dict[MeterKind, str] = {
    "orifice": "Orifice plate",
    "venturi-cast": "Venturi, as cast",
    "venturi-machined": "Venturi, machined",
    "venturi-welded": "Venturi, welded sheet",
}
OrificeTaps = Literal["flange", "corner", "D"]
ORIFICE_TAPS: dict[OrificeTaps, str] = {"flange": "Flange", "corner": "Corner", "D": "D and D/2"}

_VENTURI_COEFFICIENTS: dict[MeterKind, float] = {
    "venturi-cast": AS_CAST_VENTURI_TUBE_C,
    "venturi-machined": MACHINED_CONVERGENT_VENTURI_TUBE_C,
    "venturi-welded": ROUGH_WELDED_CONVERGENT_VENTURI_TUBE_C,
}
# The range in which the standard's coefficients hold. Sizes are in m.
STANDARD_BORES = (0.05, 1.0)
SMALLEST_THROAT = 0.0125
_GREATEST_DIAMETER_RATIO = 0.75
_LEAST_VENTURI_REYNOLDS = 2e5

# The flows in the table under Fig. 28 of Liquid Conveyors, over those by free fall.
JET_TABLE_RATIO = 0.91
# Our own threshold: below this Froude number, air enters along the top of a level pipe.
_FULL_PIPE_FROUDE = 1.0
# The mean velocity over that on the axis, for the one-seventh power law of turbulent flow.
PITOT_PIPE_FACTOR = 49 / 60


def jet_velocity(distance: float, drop: float) -> float:
    """The speed of a level jet that falls `drop` while it travels `distance` [m/s].

    >>> round(jet_velocity(0.305, 0.1), 2)
    2.14
    """
    return distance * sqrt(GRAVITY / (2 * drop))


def jet_fills_pipe(flow: float, bore: float) -> bool:
    """Whether a flow [m³/s] is fast enough to fill the open end of a level pipe."""
    return inlet_froude(flow, bore) >= _FULL_PIPE_FROUDE


def pitot_velocity(head: float) -> float:
    """Velocity at a Pitot tube's tip, from the impact head less the static head [m/s].

    >>> round(pitot_velocity(0.204), 2)
    2.0
    """
    return sqrt(2 * GRAVITY * head)


@dataclass(frozen=True)
class DifferentialMeter:
    """A square-edged orifice plate or a Venturi tube in a full pipe, after ISO 5167.

    Parameters
    ----------
    bore : Of the pipe [m].
    throat : The diameter of the hole or the throat [m].
    taps : Where the pressures are read. It applies to an orifice plate only.
    """

    kind: MeterKind
    bore: float
    throat: float
    taps: OrificeTaps = "flange"

    def __post_init__(self) -> None:
        check_option("kind", self.kind, METER_KINDS)
        check_option("taps", self.taps, ORIFICE_TAPS)
        if self.throat > 0.95 * self.bore:
            raise InputError("throat", "This must be clearly smaller than the pipe's bore.")

    @property
    def diameter_ratio(self) -> float:
        """β, the throat over the bore."""
        return self.throat / self.bore

    @property
    def is_standard_size(self) -> bool:
        """Whether the bore and the throat are within the range of the standard's coefficients."""
        least_throat = max(SMALLEST_THROAT, self.bore / 10)
        return (
            STANDARD_BORES[0] <= self.bore <= STANDARD_BORES[1]
            and least_throat <= self.throat <= _GREATEST_DIAMETER_RATIO * self.bore
        )

    @property
    def least_reynolds(self) -> float:
        """The pipe's Reynolds number from which the standard's coefficient holds."""
        if self.kind != "orifice":
            return _LEAST_VENTURI_REYNOLDS
        ratio = self.diameter_ratio
        if self.taps == "flange":
            return max(5000.0, 170_000 * ratio**2 * self.bore)
        return 16_000 * ratio**2 if ratio > 0.56 else 5000.0

    def flow(self, head: float, coefficient: float) -> float:
        """The flow for a difference in head [m] and a discharge coefficient, in m³/s."""
        return discharge(head, self.throat, coefficient, self.bore)

    def discharge_coefficient(self, head: float, liquid: Liquid) -> float:
        """The standard's coefficient, at the flow that a difference in head [m] drives.

        A Venturi's is a constant. A plate's is that of Reader-Harris and Gallagher.
        """
        if self.kind != "orifice":
            return _VENTURI_COEFFICIENTS[self.kind]
        coefficient = 0.6
        for _ in range(60):
            mass_flow = liquid.density * self.flow(head, coefficient)
            found = C_Reader_Harris_Gallagher(
                self.bore, self.throat, liquid.density, liquid.viscosity, mass_flow, self.taps
            )
            # The geometric mean converges even far below the method's range.
            coefficient = sqrt(coefficient * found)
        return coefficient

    def permanent_loss(self, head: float, coefficient: float) -> float | None:
        """The part of the difference in head that a plate never recovers [m].

        It is None for a Venturi tube.
        """
        if self.kind != "orifice":
            return None
        return float(dP_orifice(self.bore, self.throat, head, 0.0, coefficient))
