"""How far a pump may be trimmed or sped up, by the maker's curves where it has a family."""

from pumpbook.errors import Message, Text
from pumpbook.pumps.affinity import DEEPEST_TRIM, speed_warnings, trim_warnings
from pumpbook.pumps.maker_curves import SAME_SIZE, CurveSet
from pumpbook.units import Measure
from pumpbook.units.quantities import PERCENTAGE


def trim_limits(curves: CurveSet | None) -> tuple[float, float]:
    """The deepest trim that may be advised and the largest impeller, as shares of the main one."""
    trims = curves.trims if curves else [1.0]
    return min(trims[0], DEEPEST_TRIM * trims[-1]), trims[-1]


def is_below_smallest(curves: CurveSet | None, trim: float) -> bool:
    """Whether the maker gives several impellers, and this is smaller than them all."""
    return bool(curves and curves.trims[1:] and trim < curves.trims[0] * (1 - SAME_SIZE))


def trim_cautions(curves: CurveSet | None, trim: float, speed: float = 1.0) -> list[Text]:
    """None are due between the maker's impellers, however deep the trim."""
    if not (curves and curves.trims[1:]):
        return trim_warnings(trim)
    if is_below_smallest(curves, trim):
        template = (
            "The impeller is {share} of the maker's smallest ({label}), so the affinity rules are "
            "used from that curve. The pump usually gives less than they say. Ask the maker "
            "whether it may be cut so far."
        )
    elif trim > curves.trims[-1] * (1 + SAME_SIZE):
        template = (
            "The impeller is {share} of the maker's largest ({label}), and may not fit the casing. "
            "Ask the maker, and check the motor."
        )
    else:
        return []
    nearest = max(curves.weights(trim, speed), key=lambda pair: pair[1])[0]
    share = Measure(trim / nearest.trim, PERCENTAGE)
    return [Message(template, share=share, label=nearest.label)]


def speed_cautions(curves: CurveSet | None, trim: float, speed: float) -> list[Text]:
    """None are due between the maker's speeds. Outside them, the nearest is the yardstick."""
    slowest, fastest = curves.speed_span(trim) if curves else (1.0, 1.0)
    return speed_warnings(speed / min(max(speed, slowest), fastest))
