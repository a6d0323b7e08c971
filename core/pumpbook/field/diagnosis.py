"""Why a tested pump may be off its curve. These are rules of experience, not proofs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from pumpbook.errors import Message, Text
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import find_root
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.pumps.regions import preferred_region
from pumpbook.pumps.suction import npsh_margin_rule, npsh_wanted
from pumpbook.units import Measure
from pumpbook.units.quantities import HEAD, KINEMATIC_VISCOSITY, PERCENTAGE, SPEED

# Our own thresholds. Power from a clamp meter and a nameplate is no better than a tenth.
_POWER_TOLERANCE = 0.1
_DOUBTFUL_NPSH = 4.0
_THICK = 10e-6


def lacks_viscous_correction(pump: RotodynamicPump, liquid: Liquid) -> bool:
    """The liquid is thick, and the curve has not the best point and speed to be corrected by."""
    is_thick = bool(liquid.known("viscosity")) and liquid.kinematic_viscosity > _THICK
    return is_thick and not (liquid.is_newtonian and pump.best_flow and pump.speed)


@dataclass(frozen=True)
class Observation:
    """`tolerance` is the gap in head that gauges and curve can explain between them [m]."""

    pump: RotodynamicPump
    liquid: Liquid
    flow: float
    head: float
    tolerance: float
    npsh_available: float | None = None
    shaft_power: float | None = None
    is_speed_measured: bool = False

    @property
    def side(self) -> int:
        """−1 below the curve, 0 on it and 1 above it."""
        gap = self.head - self.pump.head(self.flow)
        return 0 if abs(gap) <= self.tolerance else 1 if gap > 0 else -1

    @property
    def power_ratio(self) -> float | None:
        expected = self.pump.power(self.flow, self.liquid.density)
        return self.shaft_power / expected if self.shaft_power and expected else None


def matching_speed_ratio(pump: RotodynamicPump, flow: float, head: float) -> float | None:
    """The share of the curve's speed at which a sound pump would give this point."""

    def surplus(ratio: float) -> float:
        moved = replace(pump, speed_ratio=ratio)
        return moved.head(min(flow, moved.last_flow)) - head

    return find_root(surplus, 0.3, 2) if surplus(0.3) < 0 < surplus(2) else None


def likely_causes(seen: Observation) -> dict[str, Text]:
    """Each cause's evidence and remedy, by its name, likeliest first."""
    rules = _viscosity, _cavitation, _condition, _speed, _off_design
    return dict(cause for rule in rules for cause in rule(seen))


def _viscosity(seen: Observation) -> Iterator[tuple[str, Text]]:
    is_heavy = (seen.power_ratio or 1) > 1 + _POWER_TOLERANCE
    if (seen.side < 0 or is_heavy) and lacks_viscous_correction(seen.pump, seen.liquid):
        text = Message(
            "At {viscosity}, a sound pump gives less head and takes more power than its water "
            "curve shows. Rule this out before you open the pump.",
            viscosity=Measure(seen.liquid.kinematic_viscosity, KINEMATIC_VISCOSITY),
        )
        yield "Viscosity", text


def _cavitation(seen: Observation) -> Iterator[tuple[str, Text]]:
    available, required = seen.npsh_available, seen.pump.npsh_required(seen.flow)
    if available is None:
        return
    if required is None:
        is_short, need = seen.side < 0 and available < _DOUBTFUL_NPSH, Message("which is little")
    else:
        is_short = available < npsh_wanted(required, *npsh_margin_rule("general", None, True))
        need = Message("and the pump requires {head} and a margin", head=Measure(required, HEAD))
    if is_short:
        text = Message(
            "NPSH available is {available}, {need}. Listen for a sound like gravel, clean the "
            "strainer, and raise the supply level.",
            available=Measure(available, HEAD),
            need=need,
        )
        yield "Cavitation", text


def _condition(seen: Observation) -> Iterator[tuple[str, Text]]:
    ratio = seen.power_ratio
    fact: Text = "A power reading would tell wear from blockage. "
    if ratio is not None:
        share = Measure(round(ratio, 2), PERCENTAGE)
        fact = Message("The pump takes {share} of the curve's power. ", share=share)
    is_light = ratio is not None and ratio < 1 - _POWER_TOLERANCE
    if seen.side < 0 and not is_light:
        remedy = "Worn rings let liquid leak back. Test at shut-off, then check the clearances."
        yield "Wear", Message("{fact}{remedy}", fact=fact, remedy=remedy)
    if seen.side < 0 and (is_light or ratio is None):
        remedy = "Look for debris in the impeller, air drawn in, or an impeller that was trimmed."
        yield "Blockage", Message("{fact}{remedy}", fact=fact if ratio else "", remedy=remedy)
    if seen.side == 0 and ratio is not None and abs(ratio - 1) > _POWER_TOLERANCE:
        remedy = (
            "The flow may be less than it seems. Check the flow and the electrical readings."
            if is_light
            else "Check for tight packing, rubbing, bad bearings or a denser liquid."
        )
        yield "Power", Message("{fact}{remedy}", fact=fact, remedy=remedy)
    if seen.side > 0:
        yield "Readings", "Check the gauges and the flow, and that the curve is for this impeller."


def _speed(seen: Observation) -> Iterator[tuple[str, Text]]:
    if seen.side == 0:
        return
    ratio = matching_speed_ratio(seen.pump, seen.flow, seen.head)
    if ratio and not seen.is_speed_measured:
        rated = seen.pump.rated_speed
        text = Message(
            "A sound pump would give this point at {speed}. Measure the speed, and check the belt "
            "or drive and the direction of rotation.",
            speed=Measure(ratio * rated, SPEED)
            if rated
            else Message("{share} of its speed", share=Measure(round(ratio, 2), PERCENTAGE)),
        )
        yield "Wrong speed", text
    elif seen.side < 0:
        yield "Wrong rotation", "A pump that turns backwards gives less head. Check its arrow."


def _off_design(seen: Observation) -> Iterator[tuple[str, Text]]:
    if not (best := seen.pump.best_flow):
        return
    low, high = preferred_region(seen.pump.specific_speed(best))
    if not low <= seen.flow / best <= high:
        text = Message(
            "The pump runs at {share} of its best-efficiency flow. {remedy}",
            share=Measure(round(seen.flow / best, 2), PERCENTAGE),
            remedy="Look for a throttled valve or a blocked line, or fit a smaller pump."
            if seen.flow < best
            else "Look for a leak or an open bypass, or throttle or slow the pump.",
        )
        yield "Off-design", text
