"""Settles which lines are efficiency, power and NPSH, and which head curve each belongs to."""

import re
from collections.abc import Callable, Sequence
from itertools import product
from statistics import fmean

from pumpbook.errors import quoted
from pumpbook.io.curves.curve import NOUNS
from pumpbook.io.curves.pdf.geometry import Point, distance_to_line, height_at
from pumpbook.io.curves.pdf.meanings import Candidate
from pumpbook.io.curves.pdf.titles import TitledRow
from pumpbook.pumps.performance import hydraulic_power
from pumpbook.units.constants import REFERENCE_DENSITY

# The share of the best efficiency by which a drawn one may differ from that of head and power.
_AGREES = 0.04
_MOST_TRIALS = 4000
_PER_STAGE = re.compile(r"stage|stufe|stadio|étage|etapa|/ ?st\b", re.IGNORECASE)


def _implied(head: Sequence[Point], power: Sequence[Point]) -> list[Point]:
    """The efficiency that a head and a power give, on water."""
    return [
        (flow, hydraulic_power(flow, height_at(head, flow), REFERENCE_DENSITY) / value)
        for flow, value in power
        if max(head[0][0], 0) < flow <= head[-1][0] and value > 0 and height_at(head, flow) > 0
    ]


def _has_units(each: Candidate, axis: TitledRow) -> bool:
    """Whether its values are known, and are for the whole pump."""
    is_whole = not _PER_STAGE.search(axis.axis.title)
    return bool(each.curve.flow_axis.unit and axis.axis.unit and is_whole)


def _miss(implied: Sequence[Point], drawn: Sequence[Point]) -> float:
    misses = [abs(v - height_at(drawn, q)) for q, v in implied if drawn[0][0] <= q <= drawn[-1][0]]
    return fmean(misses) / max(value for _, value in drawn) if len(misses) > 4 else 1


def _off_arch(points: Sequence[Point]) -> float:
    """How far a line is from an efficiency's usual shape, a parabola from the origin."""
    best_flow, best = max(points, key=lambda point: point[1])
    shares = ((flow / (best_flow or points[-1][0]), value / best) for flow, value in points)
    return fmean(abs(share * (2 - share) - value) for share, value in shares)


def _by_physics(
    heads: Sequence[Candidate], others: Sequence[Candidate]
) -> dict[Candidate, list[Candidate]]:
    """The heads of each efficiency and power that agree. Rules out powers that cannot be."""
    known = {h: h.values(h.axes[0].axis) for h in heads if _has_units(h, h.axes[0])}
    powers, efficiencies = (
        {(o, a): o.values(a.axis) for o in others for a in o.on(meaning) if _has_units(o, a)}
        for meaning in ("power", "efficiency")
    )
    if not known or len(known) * len(powers) * (len(efficiencies) + 1) > _MOST_TRIALS:
        return {}
    implied = {(h, p): _implied(known[h], powers[p]) for h, p in product(known, powers)}
    for power, axis in powers:
        best = (max((v for _, v in implied[h, (power, axis)]), default=0) for h in known)
        if len(power.axes) > 1 and not any(0.03 < each < 0.95 for each in best):
            power.axes.remove(axis)
    trials = sorted(
        (
            (_miss(implied[h, p], efficiencies[e]), h, p, e)
            for (h, p), e in product(implied, efficiencies)
        ),
        key=lambda trial: trial[0],
    )
    # Head fixes only their product, so a power and an efficiency may agree either way round.
    pairs = {(h, p[0], e[0]): efficiencies[e] for miss, h, p, e in trials if miss < _AGREES}
    agreed: dict[Candidate, list[Candidate]] = {}
    for miss, head, (power, power_axis), (efficiency, efficiency_axis) in trials:
        is_free = power is not efficiency and power not in agreed and efficiency not in agreed
        # The curves of neighbouring impellers may agree by chance, but they end at other flows.
        ends = [
            line[-1][0]
            for line in (
                known[head],
                powers[power, power_axis],
                efficiencies[efficiency, efficiency_axis],
            )
        ]
        is_together = len(known) == 1 or min(ends) > 0.97 * max(ends)
        if miss < _AGREES and is_free and is_together:
            if swapped := pairs.get((head, efficiency, power)):
                own, other = map(_off_arch, (efficiencies[efficiency, efficiency_axis], swapped))
                if other < 0.5 * own:
                    continue
                for each in (power, efficiency) if own > 0.5 * other else ():
                    each.doubt("It could as well be the power as the efficiency.")
            power.axes, efficiency.axes = [power_axis], [efficiency_axis]
            agreed[power], agreed[efficiency] = [head], [head]
            efficiency.of_motor |= power.of_motor or power_axis.axis.of_motor
            power.of_motor |= efficiency.of_motor or efficiency_axis.axis.of_motor
    for head in known if len(known) == 1 else ():
        # Of two such pairs, that with the greater power includes the motor's losses.
        for meaning, sign in (("power", 1), ("efficiency", -1)):
            alike = [each for each in agreed if each.meaning == meaning and head in agreed[each]]
            alike.sort(key=lambda each: sign * each.values(each.axes[0].axis)[10][1])
            for each in alike[1:] if len(alike) == 2 else ():
                each.of_motor = True
    return agreed


def _by_elimination(others: Sequence[Candidate], head_count: int) -> None:
    for _ in range(3):
        for each in (each for each in others if len(each.axes) > 1):
            rest = [other for other in others if other is not each]
            only = [a for a in each.axes if not any(a in other.axes for other in rest)]
            full = [a for a in each.axes if sum(o.axes == [a] for o in rest) >= max(head_count, 1)]
            spare = [axis for axis in each.axes if axis not in full]
            if len(only) == 1 or len(spare) == 1:
                each.axes = only if len(only) == 1 else spare


def _last_flow(each: Candidate) -> float:
    return each.values(each.axes[0].axis)[-1][0]


def _owners(
    each: Candidate, kin: Sequence[Candidate], heads: Sequence[Candidate]
) -> list[Candidate]:
    """The head curves that a curve belongs to. Its `kin` are all those of its meaning."""
    if len(heads) == 1 and len(kin) == 1:
        return list(heads)
    ends = {other: _last_flow(other) for other in (*kin, *heads)}
    figures = {other: re.findall(r"\d+", other.curve.label) for other in ends}
    tests: list[Callable[[Candidate, Candidate], bool]] = [
        lambda a, b: bool(figures[a]) and figures[a] == figures[b],
        lambda a, b: len(heads) > 1 and a.line.pen[::2] == b.line.pen[::2] and len(kin) > 1,
        lambda a, b: len(heads) > 1 and abs(ends[a] - ends[b]) < 0.01 * ends[b],
    ]
    for test in tests:
        matches = [head for head in heads if test(each, head)]
        if len(matches) == 1 and sum(test(other, matches[0]) for other in kin) == 1:
            return matches
    if each.meaning == "power":
        is_one_pump = all(h.curve.details.diameter or h.curve.details.speed for h in heads)
        return [heads[kin.index(each)]] if is_one_pump and len(kin) == len(heads) else []
    # Pumps that differ only in their number of stages share these curves.
    return list(heads) if len(kin) == 1 and all(tests[2](each, head) for head in heads) else []


def _ends_on(each: Candidate, head: Candidate) -> bool:
    end = each.line.points[-1]
    is_short_of_end = each.plot is head.plot and end[0] < head.line.box.right - 6
    return is_short_of_end and distance_to_line(end, head.line.points) < 3


def settle(candidates: Sequence[Candidate]) -> None:
    """Completes the curves of a plot of heads and of the plots that are stacked with it."""
    heads = [each for each in candidates if each.meaning == "head" and not each.curve.doubt]
    others = [each for each in candidates if each.axes and each.meaning != "head"]
    narrowest = min((head.line.box.width for head in heads), default=0)
    for each in others:
        if each.line.box.width < 0.4 * narrowest:
            each.doubt("It is short, and may be a contour or only part of a curve.")
        if not each.is_labelled and any(_ends_on(each, head) for head in heads):
            each.doubt("It ends on a head curve, as a system curve does at its duty.")
    others = [each for each in others if not each.curve.doubt]
    agreed = _by_physics(heads, others)
    _by_elimination(others, len(heads))
    for each in candidates:
        _name(each)
    sure = [
        each for each in others if each.curve.meaning not in ("", "head") and not each.curve.doubt
    ]
    owners = {}
    for each in sure:
        kin = [other for other in sure if other.meaning == each.meaning]
        owners[each] = agreed.get(each) or _owners(each, kin, heads)
    for each in sure:
        rivals = (o for o in sure if o is not each and o.meaning == each.meaning)
        noun = NOUNS[each.meaning]
        if not owners[each] or any(set(owners[o]) & set(owners[each]) for o in rivals):
            each.doubt(f"It is not clear which head curve this {noun} belongs to.")
        else:
            each.curve.heads = tuple(head.curve for head in owners[each])
    # These come last, so that a curve with such a doubt has no other.
    for each in candidates:
        for axis in (each.curve.flow_axis, each.curve.axis):
            if axis and not axis.unit:
                each.doubt(unit_doubt(axis.meaning))


def _name(each: Candidate) -> None:
    curve = each.curve
    if len(each.axes) != 1:
        titles = " or ".join(
            quoted(a.axis.title) if a.axis.title else "one with no title" for a in each.axes
        )
        each.doubt(f"Its axis may be {titles}.")
        return
    axis = curve.axis = each.axes[0].axis
    if axis.meaning in ("power", "efficiency") and (each.of_motor or axis.of_motor):
        each.doubt(f"This {axis.meaning} is not the pump's own, at its shaft.")
        return
    curve.meaning = axis.meaning
    if not axis.meaning:
        each.doubt("Its axis has no title that names a head, efficiency, power or NPSH.")
    elif _PER_STAGE.search(axis.title):
        each.doubt(f"Its axis, {quoted(axis.title)}, is for one stage.")
    for own, span in (
        (each.axes[0], each.line.box.span(True)),
        (each.plot.flow, each.line.box.span(False)),
    ):
        (first, last), scale = own.row.span, own.axis.scale
        if not scale.is_even and max(first - span[0], span[1] - last) > own.row.step + 2:
            each.doubt("It runs well past the last number of an uneven axis.")
    each.doubt(each.plot.doubt)


def unit_doubt(meaning: str) -> str:
    return f"The {NOUNS.get(meaning, meaning)} axis states no unit that is known. Say which it is."
