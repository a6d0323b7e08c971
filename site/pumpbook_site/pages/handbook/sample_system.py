"""The made-up pump and system that the handbook's charts and demonstrators share."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from pumpbook.numerics import spaced
from pumpbook.pumps.curve import PumpCurve
from pumpbook.pumps.pump import Pump, RotodynamicPump
from pumpbook.report import Axis, Series
from pumpbook.report.charts import Style
from pumpbook.units import quantities as q

DESIGN_FLOW = 100 / 3600
DESIGN_HEAD = 30.0
# The flows at which the curves have points, as shares of the best-efficiency flow.
_SHARES = (0.0, 0.1, 0.5, 1.0, 1.4)


@cache
def _rated(best_flow: float, best_head: float) -> RotodynamicPump:
    def points(shape: Callable[[float], float]) -> list[float]:
        return [shape(share) for share in _SHARES]

    curve = PumpCurve.from_points(
        flow=points(lambda x: x * best_flow),
        head=points(lambda x: best_head * (4 - x**2) / 3),
        efficiency=points(lambda x: 0.78 * x * (2 - x)),
        npsh_required=points(lambda x: 2 + 2.5 * x**2),
    )
    return RotodynamicPump(name="The pump", curve=curve)


def pump(
    speed: float = 1.0, best_flow: float = DESIGN_FLOW, best_head: float = DESIGN_HEAD
) -> RotodynamicPump:
    """A radial pump whose shut-off head is a third above its head at best efficiency."""
    return replace(_rated(best_flow, best_head), speed_ratio=speed)


def system(static_head: float, friction: float) -> Callable[[float], float]:
    """A system's head against flow, where `friction` is the loss at the design flow."""
    return lambda flow: static_head + friction * (flow / DESIGN_FLOW) ** 2


def head_curve(label: str, drawn: Pump, style: Style = "line", colour: int = 0) -> Series:
    """A pump's head curve, from shut-off to runout."""
    return Series.of(label, drawn.head, spaced(*drawn.data_span, 21), style, colour)


def axes(flows: float, head: float, title: str = "Head", low: float = 0.0) -> tuple[Axis, Axis]:
    """Fixed axes of flow and head. The flow axis ends at `flows` times the design flow."""
    return (
        Axis("Flow", q.FLOW, low=0, high=flows * DESIGN_FLOW),
        Axis(title, q.HEAD, low=low, high=head),
    )
