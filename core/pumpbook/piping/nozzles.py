"""Free discharge from a nozzle or orifice that runs full."""

from dataclasses import dataclass
from math import sqrt

from pumpbook.piping.pipe import bore_area, mean_velocity
from pumpbook.units.constants import GRAVITY

UNWIN = "Unwin, Hydraulics, in the Encyclopaedia Britannica (1911)"


@dataclass(frozen=True)
class Opening:
    """A kind of nozzle or orifice. `contraction` is the jet's area over the opening's."""

    label: str
    discharge_coefficient: float
    contraction: float
    source: str


# A jet that leaves full has C_d = 1 / √(1 + K), where K is the loss of its entrance.
OPENINGS = {
    "nozzle": Opening("Smooth nozzle", 0.98, 1, "From Crane's K of 0.04 for a rounded entrance"),
    "sharp-orifice": Opening("Sharp-edged orifice", 0.61, 0.64, UNWIN),
    "short-tube": Opening("Short tube, flush", 0.82, 1, UNWIN),
    "projecting-tube": Opening(
        "Short tube, projecting in", 0.75, 1, "From Crane's K of 0.78 for a projecting entrance"
    ),
}


def discharge(head: float, diameter: float, coefficient: float, approach: float | None) -> float:
    """Flow under a pressure head [m³/s], read in a pipe of bore `approach` or in a still tank.

    >>> round(discharge(10, 0.05, 0.61, None), 4)
    0.0168
    """
    ratio = diameter / approach if approach else 0.0
    return coefficient * bore_area(diameter) * sqrt(2 * GRAVITY * head / (1 - ratio**4))


def discharge_head(
    flow: float, diameter: float, coefficient: float, approach: float | None
) -> float:
    """The pressure head that drives `flow` [m]."""
    return (flow / discharge(1, diameter, coefficient, approach)) ** 2


def discharge_diameter(
    flow: float, head: float, coefficient: float, approach: float | None
) -> float:
    """The opening that passes `flow` under `head` [m]."""
    from_tank = sqrt(flow / discharge(head, 1, coefficient, None))
    return from_tank / sqrt(sqrt(1 + (from_tank / approach) ** 4)) if approach else from_tank


def jet_contraction(opening: Opening, coefficient: float) -> float:
    """The jet's area over the opening's, where the discharge coefficient is `coefficient`.

    It is never less than that coefficient, or the jet would be faster than its head allows.
    """
    return max(opening.contraction, coefficient)


def contracted_velocity(flow: float, diameter: float, contraction: float) -> float:
    """The velocity at the narrowest part of the jet from one opening [m/s]."""
    return mean_velocity(flow, diameter) / contraction


def jet_reaction(flow: float, velocity: float, density: float) -> float:
    """The force with which one jet pushes its nozzle back, which is its momentum flow [N]."""
    return density * flow * velocity
