"""The likely reasons for a tested pump to be off its curve, by rules of experience."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from pumpbook.errors import Message, Text
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import find_root
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.pumps.regions import preferred_region
from pumpbook.pumps.suction import npsh_margin_rule, npsh_with_margin
from pumpbook.units import Measure
from pumpbook.units.quantities import HEAD, KINEMATIC_VISCOSITY, PERCENTAGE, SPEED

# Our own thresholds. Power from a clamp meter and a nameplate is no better than a tenth.
_POWER_TOLERANCE = 0.1
_DOUBTFUL_NPSH = 4.0
_THICK = 10e-6
# A curve is trusted beyond its points by this share of its last flow.
_TRUSTED_EXTRAPOLATION = 0.1


def lacks_viscous_correction(pump: RotodynamicPump, liquid: Liquid) -> bool:
    """Whether the liquid is thick, and the curve cannot be corrected for its viscosity."""
    is_thick = bool(liquid.known("viscosity")) and liquid.kinematic_viscosity > _THICK
    return is_thick and not (liquid.is_newtonian and pump.best_flow and pump.speed)


@dataclass(frozen=True)
class PumpTest:
    """One measured point of a running pump, to compare with its curve.

    Parameters
    ----------
    pump : The maker's pump, at the speed of the test and on this liquid.
    flow : In m³/s.
    head, npsh_available : In m.
    head_error : The most by which the gauges may be wrong [m].
    curve_tolerance : The share of its head by which a sound pump may differ from the curve.
    shaft_power : In W.
    """

    pump: RotodynamicPump
    liquid: Liquid
    flow: float
    head: float
    head_error: float
    curve_tolerance: float
    npsh_available: float | None = None
    shaft_power: float | None = None
    is_speed_measured: bool = False

    @property
    def is_near_curve_points(self) -> bool:
        """Whether the curve is known at this flow. A gap from a guessed curve is no evidence."""
        first, last = self.pump.data_span
        reach = _TRUSTED_EXTRAPOLATION * last
        return first - reach <= self.flow <= last + reach

    @property
    def side(self) -> int:
        """−1 if the point is clearly below the curve, 1 if it is clearly above, or else 0."""
        expected = self.pump.head(self.flow)
        gap, tolerance = (
            self.head - expected,
            self.head_error + self.curve_tolerance * abs(expected),
        )
        if abs(gap) <= tolerance or not self.is_near_curve_points:
            return 0
        return 1 if gap > 0 else -1

    @property
    def power_ratio(self) -> float | None:
        """The power measured over that on the curve, if both are known."""
        expected = self.pump.power(self.flow, self.liquid.density)
        if not (self.shaft_power and expected and self.is_near_curve_points):
            return None
        return self.shaft_power / expected


def matching_speed_ratio(pump: RotodynamicPump, flow: float, head: float) -> float | None:
    """The share of the curve's speed at which a sound pump would give this point."""

    def surplus(ratio: float) -> float:
        moved = replace(pump, speed_ratio=ratio)
        return moved.head(min(flow, moved.last_flow)) - head

    return find_root(surplus, 0.3, 2) if surplus(0.3) < 0 < surplus(2) else None


def likely_causes(test: PumpTest) -> dict[str, Text]:
    """The evidence and the remedy for each likely cause, by its name. The likeliest is first."""
    rules = _viscosity, _cavitation, _condition, _speed, _off_design
    return dict(cause for rule in rules for cause in rule(test))


def _viscosity(test: PumpTest) -> Iterator[tuple[str, Text]]:
    takes_more_power = (test.power_ratio or 1) > 1 + _POWER_TOLERANCE
    if (test.side < 0 or takes_more_power) and lacks_viscous_correction(test.pump, test.liquid):
        text = Message(
            "At {viscosity}, a sound pump gives less head and takes more power than its water "
            "curve shows. Rule this out before you open the pump.",
            viscosity=Measure(test.liquid.kinematic_viscosity, KINEMATIC_VISCOSITY),
        )
        yield "Viscosity", text


def _cavitation(test: PumpTest) -> Iterator[tuple[str, Text]]:
    available, required = test.npsh_available, test.pump.npsh_required(test.flow)
    if available is None:
        return
    if required is None:
        is_short, need = test.side < 0 and available < _DOUBTFUL_NPSH, Message("which is little")
    else:
        is_short = available < npsh_with_margin(required, *npsh_margin_rule("general", None, True))
        need = Message("and the pump requires {head} and a margin", head=Measure(required, HEAD))
    if is_short:
        text = Message(
            "NPSH available is {available}, {need}. Listen for a sound like gravel, clean the "
            "strainer, and raise the supply level.",
            available=Measure(available, HEAD),
            need=need,
        )
        yield "Cavitation", text


def _condition(test: PumpTest) -> Iterator[tuple[str, Text]]:
    ratio = test.power_ratio
    fact: Text = "A power reading would tell wear from blockage. "
    if ratio is not None:
        share = Measure(round(ratio, 2), PERCENTAGE)
        fact = Message("The pump takes {share} of the curve's power. ", share=share)
    takes_less_power = ratio is not None and ratio < 1 - _POWER_TOLERANCE
    if test.side < 0 and not takes_less_power:
        remedy = "Worn rings let liquid leak back. Test at shut-off, then check the clearances."
        yield "Wear", Message("{fact}{remedy}", fact=fact, remedy=remedy)
    if test.side < 0 and (takes_less_power or ratio is None):
        remedy = "Look for debris in the impeller, air drawn in, or an impeller that was trimmed."
        yield "Blockage", Message("{fact}{remedy}", fact=fact if ratio else "", remedy=remedy)
    if test.side == 0 and ratio is not None and abs(ratio - 1) > _POWER_TOLERANCE:
        remedy = (
            "The flow may be less than it seems. Check the flow and the electrical readings."
            if takes_less_power
            else "Check for tight packing, rubbing, bad bearings or a denser liquid."
        )
        yield "Power", Message("{fact}{remedy}", fact=fact, remedy=remedy)
    if test.side > 0:
        yield "Readings", "Check the gauges and the flow, and that the curve is for this impeller."


def _speed(test: PumpTest) -> Iterator[tuple[str, Text]]:
    if test.side == 0:
        return
    ratio = matching_speed_ratio(test.pump, test.flow, test.head)
    if ratio and not test.is_speed_measured:
        rated = test.pump.rated_speed
        text = Message(
            "A sound pump would give this point at {speed}. Measure the speed, and check the belt "
            "or drive and the direction of rotation.",
            speed=Measure(ratio * rated, SPEED)
            if rated
            else Message("{share} of its speed", share=Measure(round(ratio, 2), PERCENTAGE)),
        )
        yield "Wrong speed", text
    elif test.side < 0:
        yield "Wrong rotation", "A pump that turns backwards gives less head. Check its arrow."


def _off_design(test: PumpTest) -> Iterator[tuple[str, Text]]:
    if not (best := test.pump.best_flow):
        return
    low, high = preferred_region(test.pump.specific_speed(best))
    if not low <= test.flow / best <= high:
        text = Message(
            "The pump runs at {share} of its best-efficiency flow. {remedy}",
            share=Measure(round(test.flow / best, 2), PERCENTAGE),
            remedy="Look for a throttled valve or a blocked line, or fit a smaller pump."
            if test.flow < best
            else "Look for a leak or an open bypass, or throttle or slow the pump.",
        )
        yield "Off-design", text
