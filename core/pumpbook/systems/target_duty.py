"""The speed and the trim that reach a chosen flow and head, or why they do not."""

from dataclasses import dataclass

from pumpbook.errors import Message, Text
from pumpbook.pumps.adjustment import (
    Means,
    adjusted,
    fastest_tested,
    impeller_size,
    maker_ratios,
    ratio_for,
    setting_cautions,
    trim_range,
)
from pumpbook.pumps.affinity import FASTEST_SPEED
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.station import Station
from pumpbook.systems.analysis import Analysis
from pumpbook.units import Measure
from pumpbook.units.quantities import PERCENTAGE

# Our own limit, which is also the one that is assumed for a drive.
_LEAST_SPEED = 0.3
_FULL_SIZE = 1.0005


@dataclass(frozen=True)
class Setting:
    """The ratio that puts the pumps' curve through a target, and the pumps at that ratio.

    Both are None if there is no such ratio. It can be applied only if there is no `obstacle`.
    """

    means: Means
    ratio: float | None = None
    station: Station | None = None
    obstacle: Text = ""
    cautions: tuple[Text, ...] = ()


def can_trim(station: Station) -> bool:
    return not any(isinstance(pump, DisplacementPump) for pump in station.running)


def setting_for(analysis: Analysis, means: Means, flow: float, head: float) -> Setting:
    """One setting for all the running pumps. The other means stays as it is."""
    station, liquid = analysis.station, analysis.system.liquid
    if means == "trim" and not can_trim(station):
        return Setting(means, obstacle="A displacement pump has no impeller to trim.")
    if means == "trim" and analysis.system.drive:
        return Setting(means, obstacle="The drive would change the speed to make up for a trim.")
    if (ratio := ratio_for(station, liquid, means, flow, head)) is None:
        beyond = "the end of the curve" if can_trim(station) else "the relief valve's setting"
        problem = f"No {means} reaches this point. It is beyond {beyond}, or far from this pump."
        return Setting(means, obstacle=problem)
    if means == "trim":
        largest = trim_range(station)[1]
        ratio = largest if 1 < ratio / largest <= _FULL_SIZE else ratio
        obstacle = _trim_obstacle(station, ratio)
    else:
        obstacle = _speed_obstacle(analysis, ratio)
    moved = adjusted(station, liquid, means, ratio)
    cautions = setting_cautions(moved, means) if can_trim(station) else []
    if not moved.covers(min(flow, moved.last_flow)):
        cautions.append("This point is on a part of the curve that is extrapolated.")
    return Setting(means, ratio, moved, obstacle, () if obstacle else tuple(cautions))


def _trim_obstacle(station: Station, ratio: float) -> Text:
    least, largest = trim_range(station)
    if ratio > largest:
        return "That is larger than the full-size impeller. It needs more speed, or a larger pump."
    if ratio < least and maker_ratios(station, "trim"):
        return Message(
            "That is too deep a trim: it is below {least}, and outside the maker's curves. Use a "
            "smaller pump.",
            least=impeller_size(station, least),
        )
    if ratio < least:
        return Message(
            "That is too deep a trim: the affinity rules fail below {least}. Use a smaller pump.",
            least=Measure(least, PERCENTAGE),
        )
    return ""


def _speed_obstacle(analysis: Analysis, ratio: float) -> Text:
    if drive := analysis.system.drive:
        if drive.limited(ratio) != ratio:
            return Message(
                "That is outside the drive's range, which is {least} to {most}.",
                least=Measure(drive.least_speed, PERCENTAGE),
                most=Measure(drive.greatest_speed, PERCENTAGE),
            )
        return "The drive sets the speed. To move the duty, change the pressure that it holds."
    # A reader who has already set a higher speed knows that the pump allows it.
    allowed = FASTEST_SPEED * fastest_tested(analysis.station)
    if ratio > max(allowed, min(pump.speed_ratio for pump in analysis.station.running)):
        return (
            "That is overspeed. Choose a larger pump. If the maker and the motor allow that "
            "speed, type it in the pump's Speed box."
        )
    if ratio < _LEAST_SPEED:
        return Message(
            "That is too slow: under {least} of the rated speed. Choose a smaller pump.",
            least=Measure(_LEAST_SPEED, PERCENTAGE),
        )
    return ""
