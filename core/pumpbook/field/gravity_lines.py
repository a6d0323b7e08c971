"""Lines with no pump: a siphon or gravity line, and a hose on mains pressure."""

from dataclasses import dataclass, replace

from pumpbook.errors import InputError
from pumpbook.numerics import solve_rising
from pumpbook.piping.nozzles import OPENINGS, discharge_head
from pumpbook.piping.pipe import bore_area
from pumpbook.piping.run import PipeRun

# Crane's K for a projecting entrance, and the velocity head that leaves at the outlet.
END_LOSS_COEFFICIENT = 0.78 + 1


def with_end_losses(run: PipeRun) -> PipeRun:
    """The run with the losses of its entrance and its exit, as between two open surfaces."""
    return replace(run, k=run.k + END_LOSS_COEFFICIENT)


@dataclass(frozen=True, kw_only=True)
class SiphonCrest:
    """The high point of a siphon, by the energy balance from the supply's surface.

    Every fitting is taken to be before the crest, which is the safe side.

    Parameters
    ----------
    run : The whole line, with its end losses.
    flow : Through the line [m³/s].
    height : Of the crest above the supply's surface [m].
    distance : Along the pipe from the inlet to the crest [m].
    atmosphere : Absolute pressure on the supply's surface [Pa].
    vapor_pressure : Absolute [Pa].
    margin : Head to keep above boiling, since dissolved air comes out sooner [m].
    """

    run: PipeRun
    flow: float
    height: float
    distance: float
    atmosphere: float
    vapor_pressure: float
    margin: float

    def __post_init__(self) -> None:
        if self.distance > self.run.length:
            raise InputError("crest_distance", "This is beyond the end of the pipe. Check both.")

    @property
    def _rising_leg(self) -> PipeRun:
        return replace(self.run, length=self.distance)

    @property
    def head_loss(self) -> float:
        """Head spent between the surface and the crest, with the velocity head [m]."""
        return self._rising_leg.head_loss(self.flow)

    @property
    def vacuum_head(self) -> float:
        """How far the crest is above the hydraulic grade line [m]."""
        return self.height + self.head_loss

    @property
    def pressure(self) -> float:
        """Gauge pressure at the crest [Pa]. It has no meaning if the liquid boils."""
        return -self.run.liquid.pressure(self.vacuum_head)

    @property
    def boiling_lift(self) -> float:
        """The height at which the liquid would boil if it stood still [m]."""
        return self.run.liquid.head(self.atmosphere - self.vapor_pressure)

    @property
    def highest(self) -> float:
        """The greatest height of the crest that keeps the margin at this flow [m]."""
        return self.boiling_lift - self.margin - self.head_loss

    @property
    def boils(self) -> bool:
        """Whether the liquid boils at the crest, so that the pipe cannot run full."""
        return self.vacuum_head >= self.boiling_lift

    @property
    def is_too_fast(self) -> bool:
        """Whether the margin is lost more to the flow than to the height."""
        has_spare = self.height < self.boiling_lift - self.margin
        return has_spare and self.highest < self.height < self.head_loss

    @property
    def safe_flow(self) -> float | None:
        """The greatest flow that keeps the margin [m³/s], or None if no flow does."""
        spare = self.boiling_lift - self.margin - self.height
        return self._rising_leg.flow_for(spare) if spare > 0 else None


def short_leg(fall: float, length: float, crest: float, distance: float) -> str | None:
    """The leg of a siphon, "rising" or "falling", that is shorter than the height it must span.

    >>> short_leg(fall=60, length=15, crest=2, distance=10)
    'falling'
    """
    slack = 1e-9 * length
    if crest > distance + slack:
        return "rising"
    return "falling" if crest + fall > length - distance + slack else None


@dataclass(frozen=True)
class Hose:
    """A hose or pipe that discharges into the air.

    `nozzle` is the diameter of a smooth nozzle at its end [m], or None for an open end.
    """

    run: PipeRun
    nozzle: float | None = None

    def __post_init__(self) -> None:
        if self.nozzle and self.nozzle >= self.run.pipe.diameter:
            problem = "This must be narrower than the hose. Clear it for an open end."
            raise InputError("nozzle", problem)

    @property
    def opening(self) -> float:
        """The diameter through which the jet leaves [m]."""
        return self.nozzle or self.run.pipe.diameter

    @property
    def discharge_coefficient(self) -> float:
        """That of the opening."""
        return OPENINGS["nozzle"].discharge_coefficient if self.nozzle else 1.0

    def jet_head(self, flow: float) -> float:
        """The head that leaves with the jet, with the nozzle's own loss [m]."""
        return discharge_head(flow, self.opening, self.discharge_coefficient, None)

    def flow_for(self, head: float) -> float:
        """The flow at which friction and the jet use up a positive `head` [m³/s]."""

        def head_needed(flow: float) -> float:
            return self.run.head_loss(flow) + self.jet_head(flow)

        return solve_rising(head_needed, head, bore_area(self.run.pipe.diameter))
