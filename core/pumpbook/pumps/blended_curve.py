"""The curve at one impeller and speed, interpolated between a maker's curves.

Each of those is first moved to the main curve's diameter and speed by the affinity rules. Curves
that obey the rules then coincide, so only the departure from the rules is interpolated.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import isclose

from pumpbook.errors import Message, Text, listed
from pumpbook.numerics import find_root, highest_point
from pumpbook.pumps.curve import PumpCurve, possible_power, water_power
from pumpbook.pumps.maker_curves import SAME_SIZE, CurveSet, PlacedCurve, Weighted

Span = tuple[float, float]
# A curve that counts for less than this is not named, since the setting is the other's, rounded.
_WORTH_NAMING = 0.002
# A borrowed efficiency is followed to this share of the curve's end, where it falls to nothing.
_NEAR_THE_END = 0.9


def _mean_flow(weighted: Weighted, flow_of: Callable[[PumpCurve], float | None]) -> float:
    return sum(weight * (flow_of(each.curve) or 0.0) / each.scale for each, weight in weighted)


def _mean_span(weighted: Weighted, span_of: Callable[[PumpCurve], Span | None]) -> Span:
    return (
        _mean_flow(weighted, lambda curve: (span_of(curve) or (0.0, 0.0))[0]),
        _mean_flow(weighted, lambda curve: (span_of(curve) or (0.0, 0.0))[1]),
    )


def named(weighted: Weighted) -> list[PlacedCurve]:
    return [each for each, weight in weighted if weight > _WORTH_NAMING]


def _labels(curves: list[PlacedCurve]) -> Text:
    *first, last = (each.label for each in curves)
    return listed([listed(first), last], " and ") if first else last


@dataclass(frozen=True, eq=False)
class BlendedHead:
    """The weighted mean of some curves' heads."""

    weighted: Weighted

    @cached_property
    def _terms(self) -> list[tuple[Callable[[float], float], float, float]]:
        return [(each.head_at, each.scale, w / each.scale**2) for each, w in self.weighted]

    def at(self, flow: float) -> float:
        total = 0.0
        for head_at, scale, factor in self._terms:
            total += factor * head_at(flow * scale)
        return total

    @cached_property
    def span(self) -> Span:
        return _mean_span(self.weighted, lambda curve: curve.head.span)

    @cached_property
    def peak_flow(self) -> float:
        peaks = [each.curve.peak_flow / each.scale for each, _ in self.weighted]
        low, high = min(peaks), max(peaks)
        return highest_point(self.at, low, high) if low < high else low

    @cached_property
    def last_flow(self) -> float:
        last = _mean_flow(self.weighted, lambda curve: curve.last_flow)
        if len(self.weighted) > 1 and self.at(last) < 0 < self.at(0.0):
            return find_root(self.at, 0.0, last)
        return last


@dataclass(frozen=True, eq=False)
class BlendedCurve:
    """It reads as a `PumpCurve` does, and the affinity rules take it to its `trim` and `speed`.

    Each quantity comes from the nearest curves that give it.
    """

    curves: CurveSet
    trim: float
    speed: float

    @cached_property
    def head(self) -> BlendedHead:
        return BlendedHead(self.curves.weights(self.trim, self.speed))

    @cached_property
    def _powered(self) -> BlendedHead:
        """The head of the curves that give the power."""
        return BlendedHead(self.curves.weights(self.trim, self.speed, lambda c: c.power_span))

    @cached_property
    def _with_npsh(self) -> Weighted:
        return self.curves.weights(self.trim, self.speed, lambda curve: curve.npsh_required)

    @property
    def last_flow(self) -> float:
        return self.head.last_flow

    @property
    def peak_flow(self) -> float:
        return min(self.head.peak_flow, self.last_flow)

    @cached_property
    def best_flow(self) -> float | None:
        with_peak = self.curves.weights(self.trim, self.speed, lambda curve: curve.best_flow)
        best = _mean_flow(with_peak, lambda curve: curve.best_flow)
        return best if 0 < best < self.last_flow else None

    @property
    def is_assumed(self) -> bool:
        return any(each.curve.is_assumed for each in named(self.head.weighted))

    @property
    def knows_shut_off(self) -> bool:
        return all(each.curve.knows_shut_off for each in named(self.head.weighted))

    @cached_property
    def working_span(self) -> Span:
        return _mean_span(self.head.weighted, lambda curve: curve.working_span)

    @cached_property
    def power_span(self) -> Span | None:
        if not self._powered.weighted:
            return None
        first, last = _mean_span(self._powered.weighted, lambda curve: curve.power_span)
        last = min(last, self.working_span[1]) if self._borrows_efficiency else last
        return min(first, last), last

    @cached_property
    def npsh_span(self) -> Span | None:
        spans = [(each.curve.npsh_span, w / each.speed) for each, w in self._with_npsh]
        first, last = (sum(span[end] * w for span, w in spans if span) for end in (0, 1))
        return (first, last) if spans else None

    @cached_property
    def _borrows_efficiency(self) -> bool:
        return self._powered.weighted != self.head.weighted

    def power_at(self, flow: float) -> float | None:
        total = 0.0
        for each, weight in self._powered.weighted:
            power = each.curve.power_at(min(flow * each.scale, each.curve.last_flow))
            if power is None:
                return None
            total += weight * power / each.scale**3
        if total and self._borrows_efficiency:
            known = min(flow, _NEAR_THE_END * min(self.last_flow, self._powered.last_flow))
            lent, own = self._powered.at(known), self.head.at(known)
            total = total * own / lent if lent > 0 and own > 0 else 0.0
        return possible_power(total, flow, self.head.at(flow))

    def efficiency_at(self, flow: float) -> float | None:
        power = self.power_at(flow)
        return power and max(water_power(flow, self.head.at(flow)), 0.0) / power

    def npsh_required_at(self, flow: float) -> float | None:
        """A trim leaves the impeller's eye as it is, so these curves are moved only for speed."""
        if not self._with_npsh:
            return None
        return sum(
            weight * (each.curve.npsh_required_at(flow * each.speed) or 0.0) / each.speed**2
            for each, weight in self._with_npsh
        )

    @property
    def used(self) -> list[PlacedCurve]:
        """Each curve that gives some quantity."""
        return list(
            dict.fromkeys(named((*self.head.weighted, *self._powered.weighted, *self._with_npsh)))
        )

    @property
    def beyond_efficiency_data(self) -> tuple[float, float]:
        """Its trim and speed, as shares of the least for which the maker gives an efficiency."""
        given = [each for each, _ in self._powered.weighted]
        trim = min((each.trim for each in given), default=1.0)
        return self.trim / trim, self.speed / min((each.speed for each in given), default=1.0)

    @property
    def is_between_impellers(self) -> bool:
        return len({each.trim for each in named(self.head.weighted)}) > 1

    @property
    def exact_curve(self) -> PlacedCurve | None:
        """The maker's curve for this setting, if nothing at all is interpolated or moved."""
        (first, _), *others = self.head.weighted
        return first if not others and isclose(first.scale, self.trim * self.speed) else None

    @property
    def is_as_published(self) -> bool:
        """Whether the maker gives a curve for this impeller and speed, as they are rounded."""
        return len(named(self.head.weighted)) == 1 and not self._moved_for

    @property
    def _moved_for(self) -> list[str]:
        """The settings that lie outside the maker's curves."""
        trims, (slowest, fastest) = self.curves.trims, self.curves.speed_span(self.trim)
        spans = {
            "impeller": (self.trim, trims[0], trims[-1]),
            "speed": (self.speed, slowest, fastest),
        }
        return [
            name
            for name, (value, low, high) in spans.items()
            if not low * (1 - SAME_SIZE) <= value <= high * (1 + SAME_SIZE)
        ]

    @property
    def origin(self) -> Text:
        """A sentence on which of the maker's curves give the head, and how."""
        curves, moved = named(self.head.weighted), " and ".join(self._moved_for)
        template = "The pump follows the maker's curve for {curves}"
        if len(curves) > 1:
            template = "The pump's curve is interpolated between the maker's curves for {curves}"
        template += ", moved to this {moved} by the affinity rules." if moved else "."
        return Message(template, curves=_labels(curves), moved=moved)

    def loans(self) -> Iterator[Text]:
        """A sentence for each quantity that must come from other curves than the head does."""
        own = named(self.head.weighted)
        for what, lenders in (("efficiency", self._powered.weighted), ("NPSHr", self._with_npsh)):
            having = [each for each, _ in lenders]
            if lenders and (lacking := [each for each in own if each not in having]):
                yield Message(
                    "No {what} is given for {lacking}, so it is assumed from the data for "
                    "{lenders}.",
                    what=what,
                    lacking=_labels(lacking),
                    lenders=_labels(named(lenders)),
                )

    @property
    def warnings(self) -> tuple[Text, ...]:
        """Doubts on the family as a whole, and on the fits of the curves in use."""
        fits = (on_curve(each, text) for each in self.used for text in each.curve.warnings)
        return (*self.curves.warnings, *fits)


def on_curve(member: PlacedCurve, text: Text) -> Text:
    """A remark, with the curve that it is about."""
    return Message("For {label}: {text}", label=member.label, text=text)
