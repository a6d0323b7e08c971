"""Turns the curves that were chosen on a page into a pump's curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, floor, log10

from pumpbook.errors import InputError, Text
from pumpbook.io.curves.curve import NOUNS, Curve, CurvePoints, checked
from pumpbook.io.curves.model import PLOTTED, CurveDetails
from pumpbook.io.curves.pdf.geometry import Point, between, height_at
from pumpbook.io.curves.pdf.model import ChartAxis, DrawnCurve
from pumpbook.io.curves.vocabulary import PERCENT, UNITS
from pumpbook.units.table import Unit

_FEWEST_STEPS, _MOST_POINTS = 12, 25
# The share of a curve's largest value by which straight lines between its points may miss it.
_TOLERANCE = 0.003
# A curve that ends within this share of the flow range from a shared flow is read at that flow.
_SAME_FLOW = 0.004


@dataclass(frozen=True)
class ChosenCurve:
    """A drawn curve, with the axis, meaning and unit that it is to be read by."""

    drawn: DrawnCurve
    axis: ChartAxis | None
    meaning: str
    unit: Unit | None

    @classmethod
    def as_found(cls, drawn: DrawnCurve) -> "ChosenCurve":
        unit = PERCENT if drawn.percentages else drawn.axis.unit if drawn.axis else None
        return cls(drawn, drawn.axis, drawn.meaning, unit)


def chosen_curve(
    head: ChosenCurve,
    others: Sequence[ChosenCurve] = (),
    *,
    flow_unit: Unit | None = None,
    details: CurveDetails | None = None,
) -> tuple[Curve, list[Text]]:
    """The pump's curve, and warnings. By default the flow unit and details are those found."""
    chosen, own_axis = (head, *others), head.drawn.flow_axis
    flow_unit = flow_unit or own_axis.unit
    if not flow_unit:
        raise InputError("", "The flow axis states no unit that is known. Say which it is.")
    units = _checked_units(chosen)
    lines = {}
    for each in chosen:
        axis = each.drawn.flow_axis
        # A correction of the flow unit holds for every axis that stated the same one.
        unit = axis.unit if axis.unit and axis.unit != own_axis.unit else flow_unit
        lines[each.meaning] = _values(each, unit.to_si(1) / flow_unit.to_si(1))
    sparse = {each.meaning for each in chosen if each.drawn.percentages or each.drawn.of_markers}
    drawn = [line for meaning, line in lines.items() if meaning not in sparse]
    flows = _shared_flows(drawn, [flow for name in sparse for flow, _ in lines[name]])
    traces = {
        meaning: CurvePoints(_sampled(line, flows, meaning in sparse), flow_unit, units[meaning])
        for meaning, line in lines.items()
    }
    curve, warnings = checked(Curve(traces, head.drawn.details if details is None else details))
    return curve, [*(each.drawn.note for each in chosen if each.drawn.note), *warnings]


def _checked_units(chosen: Sequence[ChosenCurve]) -> dict[str, Unit]:
    if chosen[0].meaning != "head":
        raise InputError("", "Choose a head curve first.")
    units: dict[str, Unit] = {}
    for each in chosen:
        if each.meaning not in PLOTTED:
            raise InputError("", "Say what each chosen curve shows.")
        noun = NOUNS[each.meaning]
        if each.meaning in units:
            raise InputError("", f"Two curves are chosen as the {noun}. Keep one of them.")
        if each.drawn.percentages and each.meaning != "efficiency":
            raise InputError("", f"Efficiency contours cannot be read as the {noun}.")
        if not (each.axis or each.drawn.percentages):
            raise InputError("", f"Say which axis the {noun} is read on.")
        if not each.unit or each.unit not in UNITS[each.meaning]:
            raise InputError("", f"Say which unit the {noun} is in.")
        units[each.meaning] = each.unit
    return units


def _values(chosen: ChosenCurve, flow_factor: float) -> list[Point]:
    """Pairs of flow and value all along the curve, where neither is below zero."""
    drawn, axis = chosen.drawn, chosen.axis
    if drawn.percentages or not axis:
        points, values = list(drawn.points), list(drawn.percentages)
    else:
        # A straight stroke is not straight in values if an axis is uneven.
        parts = 1 if drawn.of_markers else ceil(100 / len(drawn.points))
        points = [between(a, b, n / parts) for a, b in pairwise(drawn.points) for n in range(parts)]
        points.append(drawn.points[-1])
        values = [axis.value_at(point) for point in points]
    flows = [drawn.flow_axis.value_at(point) * flow_factor for point in points]
    least_flow, least = -0.01 * max(flows), -0.01 * max(values)
    pairs = sorted(
        (flow if flow > _SAME_FLOW * max(flows[0], flows[-1]) else 0.0, max(value, 0.0))
        for flow, value in zip(flows, values, strict=True)
        if flow >= least_flow and value >= least
    )
    if len(pairs) < 2 or pairs[0][0] == pairs[-1][0] or least >= 0:
        noun = NOUNS[chosen.meaning]
        raise InputError("", f"The {noun} curve lies off the scale of its axis. Choose another.")
    if chosen.meaning == "efficiency" and not pairs[0][0] and pairs[0][1] < -3 * least:
        pairs[0] = 0.0, 0.0
    return pairs


def _shared_flows(lines: Sequence[Sequence[Point]], required: Sequence[float]) -> list[float]:
    """The ends of each curve, round flows between them, and more where a curve bends."""
    first, last = (lines[0][0][0], lines[0][-1][0]) if lines else (min(required), max(required))
    decade = 10.0 ** floor(log10((last - first) / _FEWEST_STEPS))
    step = max(n * decade for n in (1, 2, 2.5, 5) if n * decade <= (last - first) / 11.99)
    flows = [first, last]

    def add(flow: float, clearance: float) -> None:
        if all(abs(flow - other) > clearance for other in flows):
            flows.append(flow)

    for flow in (*(line[end][0] for line in lines[1:] for end in (0, -1)), *required):
        add(flow, _SAME_FLOW * last)
    for count in range(ceil(first / step), ceil(last / step)) if lines else ():
        add(count * step, 0.3 * step)
    for _ in range(_MOST_POINTS):
        flows.sort()
        miss, flow = max(_worst_miss(line, flows) for line in lines) if lines else (0, 0)
        if miss < _TOLERANCE * (1 if len(flows) < _MOST_POINTS else 2):
            break
        flows.append(flow)
    return sorted({_rounded(flow, last) for flow in flows})


def _worst_miss(line: Sequence[Point], flows: Sequence[float]) -> tuple[float, float]:
    top = max(value for _, value in line)
    chords = [(flow, height_at(line, flow)) for flow in flows]
    clearance = 3 * _SAME_FLOW * flows[-1]
    misses = ((abs(height_at(chords, flow) - value) / top, flow) for flow, value in line)
    return next(
        (
            (miss, flow)
            for miss, flow in sorted(misses, reverse=True)
            if all(abs(flow - other) > clearance for other in flows)
        ),
        (0, 0),
    )


def _sampled(line: Sequence[Point], flows: Sequence[float], is_sparse: bool) -> tuple[Point, ...]:
    top, margin = max(value for _, value in line), 1.1 * _SAME_FLOW * flows[-1]
    if is_sparse:
        return tuple((min(flows, key=lambda f: abs(f - q)), _rounded(v, top)) for q, v in line)
    inside = (flow for flow in flows if line[0][0] - margin <= flow <= line[-1][0] + margin)
    return tuple((flow, _rounded(height_at(line, flow), top)) for flow in inside)


def _rounded(number: float, largest: float) -> float:
    """To four figures of the largest number, which is finer than any chart is drawn."""
    return round(number, 3 - floor(log10(largest)))
