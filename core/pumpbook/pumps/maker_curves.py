"""A maker's curves for one pump at several impellers or speeds, and their weight at a setting."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, lru_cache
from itertools import combinations, pairwise
from math import isclose

from pumpbook import unit_slips
from pumpbook.errors import InputError, Message, Text, check_number, check_type, listed
from pumpbook.numerics import spaced
from pumpbook.pumps.affinity import FASTEST_SPEED
from pumpbook.pumps.curve import PumpCurve, curve_remedy
from pumpbook.unit_slips import check_speed, warn_of_unit
from pumpbook.units import Measure
from pumpbook.units import quantities as q

MOST_CURVES = 15
# Two diameters or speeds this close are one, so that 9.84 in is 250 mm.
SAME_SIZE = 1e-3
# Our own limits, as shares of the main curve's. Beyond them a label is surely in the wrong unit.
_RANGES = {"diameter": (0.3, 3.0), "speed": (0.05, 20.0)}
# Our own thresholds, as shares of the head, for curves that cross and for one of another pump.
_CROSSING, _UNLIKE = 0.02, 0.25
_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class MakerCurve:
    """The maker's curve for the same pump with another impeller, or at another speed.

    Give a list of these as the `family` of a `RotodynamicPump`. The pump then follows each curve
    at that curve's own diameter and speed. Between two curves, each is moved to the pump's
    setting by the affinity rules, and the nearer one counts for more. Outside them, the affinity
    rules move the nearest curve.

    Parameters
    ----------
    curve : Its performance on water, for as many stages as the pump's main curve.
    diameter : Of its impeller [m]. None stands for the pump's `rated_diameter`.
    speed : Such as `1450 * RPM` [rad/s]. None stands for the pump's `rated_speed`.

    References
    ----------
    The affinity rules, in the Hydraulic Institute's Engineering Data Book. The weighting is
    pumpbook's own.

    At 200 mm this pump gives the maker's 24 m, where the affinity rules would give 25.6 m:

    >>> from dataclasses import replace
    >>> from pumpbook.pumps import RotodynamicPump
    >>> full = PumpCurve.from_points(flow=[0, 0.02, 0.04], head=[40, 36, 24])
    >>> cut = PumpCurve.from_points(flow=[0, 0.015, 0.03], head=[24, 21, 12])
    >>> pump = RotodynamicPump(full, rated_diameter=0.25, family=[MakerCurve(cut, diameter=0.2)])
    >>> [round(replace(pump, trim_ratio=mm / 250).head(0), 2) for mm in (250, 225, 200)]
    [40.0, 31.39, 24.0]
    """

    curve: PumpCurve
    _: KW_ONLY
    diameter: float | None = None
    speed: float | None = None

    def __post_init__(self) -> None:
        check_type("curve", self.curve, PumpCurve, curve_remedy(self.curve))
        check_number("diameter", self.diameter, "m", above=0, optional=True)
        warn_of_unit("diameter", self.diameter, unit_slips.BORE)
        if self.speed is not None:
            check_speed("speed", self.speed)
        elif self.diameter is None:
            raise InputError("diameter", "Give the impeller or the speed that this curve is for.")


@dataclass(frozen=True, eq=False)
class PlacedCurve:
    """A curve with its diameter and speed as shares of the main curve's, whose `number` is 0."""

    curve: PumpCurve
    trim: float
    speed: float
    number: int
    label: Text

    @property
    def scale(self) -> float:
        """Its ratio to the main curve, for the affinity rules."""
        return self.trim * self.speed

    @cached_property
    def _last_slope(self) -> float:
        head, last = self.curve.head.at, self.curve.last_flow
        return min((head(last) - head(0.99 * last)) / (0.01 * last), 0.0)

    def head_at(self, flow: float) -> float:
        """Its head. It runs on straight past its end, which a neighbour may outlast [m]."""
        last = self.curve.last_flow
        if flow <= last:
            return self.curve.head.at(flow)
        return self.curve.head.at(last) + self._last_slope * (flow - last)


# Curves with their weights, which add up to one.
Weighted = tuple[tuple[PlacedCurve, float], ...]


@dataclass(frozen=True, eq=False)
class CurveSet:
    """All of one pump's curves, by rising diameter and then by rising speed."""

    members: tuple[PlacedCurve, ...]

    @cached_property
    def trims(self) -> list[float]:
        return sorted({each.trim for each in self.members})

    @cached_property
    def speeds(self) -> list[float]:
        """Rising, and counting as one those that differ only by a motor's slip."""
        found: list[float] = []
        for speed in sorted({each.speed for each in self.members}, key=lambda x: abs(x - 1)):
            if not any(isclose(speed, each, rel_tol=FASTEST_SPEED - 1) for each in found):
                found.append(speed)
        return sorted(found)

    def weights(
        self, trim: float, speed: float, having: Callable[[PumpCurve], object] = bool
    ) -> Weighted:
        """Of the curves `having` some data, the impellers on each side, each at its near speeds."""
        members = [each for each in self.members if having(each.curve)]
        found = []
        for size, weight in _neighbours(trim, sorted({each.trim for each in members})):
            by_speed = {each.speed: each for each in members if each.trim == size}
            found += [(by_speed[n], weight * w) for n, w in _neighbours(speed, list(by_speed))]
        return tuple(found)

    def speed_span(self, trim: float) -> tuple[float, float]:
        """The least and the greatest speed that the maker gives for the impellers near a trim."""
        sizes = _neighbours(trim, self.trims)
        speeds = [[each.speed for each in self.members if each.trim == size] for size, _ in sizes]
        return max(map(min, speeds)), min(map(max, speeds))

    def _pairs(self) -> Iterator[tuple[PlacedCurve, PlacedCurve]]:
        """Each curve with the next faster one, and with the next larger at the nearest speed."""
        yield from ((low, high) for low, high in pairwise(self.members) if low.trim == high.trim)
        larger = dict(pairwise(self.trims))
        for low in self.members:
            if above := [each for each in self.members if each.trim == larger.get(low.trim)]:
                yield low, min(above, key=lambda each: abs(each.speed - low.speed))

    def refuse_contradictions(self) -> None:
        for low, high in self._pairs():
            if (gains := _gains(low, high)) and all(gain <= _ROUND_OFF for _, gain in gains):
                problem = Message(
                    "The curve for {high} gives no more head than that for {low}{basis}. Check "
                    "which curve is which, and their units.",
                    high=high.label,
                    low=low.label,
                    basis="" if low.trim == high.trim or low.speed == high.speed else _AT_ONE_SPEED,
                )
                name = "speed" if low.trim == high.trim else "diameter"
                raise InputError(f"family.{max(low.number, high.number)}.{name}", problem)

    @cached_property
    def warnings(self) -> tuple[Text, ...]:
        """Where two curves cross, or are too unlike to be of one pump."""
        found = []
        for low, high in self._pairs():
            names = {"low": low.label, "high": high.label}
            flow, gain = min(_gains(low, high), key=lambda pair: pair[1], default=(0.0, 0.0))
            if gain < -_CROSSING:
                template = (
                    "The curves for {low} and {high} cross: at {flow} the first gives more head. "
                    "Check their points."
                )
                found.append(Message(template, flow=Measure(flow, q.FLOW), **names))
            elif (miss := _affinity_miss(low, high)) > _UNLIKE:
                template = (
                    "The curves for {low} and {high} differ from the affinity rules by {miss} in "
                    "head. Check that they are for one pump, with the same number of stages."
                )
                found.append(Message(template, miss=Measure(round(miss, 2), q.PERCENTAGE), **names))
        return tuple(found)


_AT_ONE_SPEED = ", when both are brought to one speed"


def _neighbours(value: float, steps: Sequence[float]) -> list[tuple[float, float]]:
    """The rising steps on each side of a value, with their weights, or else the nearest one."""
    if not steps:
        return []
    nearest = min(steps, key=lambda step: abs(step - value))
    if not steps[0] < value < steps[-1] or isclose(nearest, value, rel_tol=_ROUND_OFF):
        return [(nearest, 1.0)]
    low, high = next(pair for pair in pairwise(steps) if value < pair[1])
    share = (value - low) / (high - low)
    return [(low, 1 - share), (high, share)]


def _compared(low: PlacedCurve, high: PlacedCurve, ratio: float) -> list[tuple[float, float]]:
    """Flows on the lower curve, each with the excess of the higher curve once that is scaled by
    `ratio`. The excess is a share of the lower curve's greatest head."""
    (start, end), (first, last) = low.curve.working_span, high.curve.working_span
    start, end = max(start, first * ratio), min(end, last * ratio)
    top = max(head for _, head in low.curve.head.points)
    flows = spaced(start, end, 9) if start < end else []
    return [(x, (high.head_at(x / ratio) * ratio**2 - low.head_at(x)) / top) for x in flows]


def _gains(low: PlacedCurve, high: PlacedCurve) -> list[tuple[float, float]]:
    """What the faster curve gains, or what the larger impeller gains at the same speed."""
    return _compared(low, high, 1.0 if low.trim == high.trim else low.speed / high.speed)


def _affinity_miss(low: PlacedCurve, high: PlacedCurve) -> float:
    """Judged at the lowest flow, as real trims depart far from the rules at high flows."""
    return next((abs(miss) for _, miss in _compared(low, high, low.scale / high.scale)), 0.0)


def _ratios(name: str, main: float | None, values: Iterable[float | None]) -> list[float]:
    """The main curve's diameter or speed and then the others', as shares of the first."""
    ratios, (least, most) = [1.0], _RANGES[name]
    for number, value in enumerate(values, 1):
        if value and not main:
            problem = f"Another curve has its {name}, so the main curve needs one too. Give it."
            raise InputError(f"rated_{name}", problem)
        ratio = value / main if value and main else 1.0
        if not least <= ratio <= most:
            template = "This is {share} of the main curve's {name}. Check the unit of each."
            share = Measure(ratio, q.PERCENTAGE)
            raise InputError(f"family.{number}.{name}", Message(template, share=share, name=name))
        ratios.append(next((x for x in ratios if isclose(x, ratio, rel_tol=SAME_SIZE)), ratio))
    return ratios


@lru_cache(maxsize=64)
def curve_set(
    main: PumpCurve, diameter: float | None, speed: float | None, family: tuple[MakerCurve, ...]
) -> CurveSet:
    """The main curve and its family, checked. Errors count the family's curves from 1."""
    if len(family) > MOST_CURVES:
        raise InputError("family", f"A pump holds {MOST_CURVES} other curves at most. Remove some.")
    trims = _ratios("diameter", diameter, (each.diameter for each in family))
    speeds = _ratios("speed", speed, (each.speed for each in family))

    def label(number: int) -> Text:
        settings = ((diameter, trims, q.DIAMETER), (speed, speeds, q.SPEED))
        known = [(x * ratios[number], quantity, ratios) for x, ratios, quantity in settings if x]
        telling = [each for each in known if len(set(each[2])) > 1] or known
        return listed([Message("{x}", x=Measure(x, unit)) for x, unit, _ in telling], " at ")

    curves = (main, *(each.curve for each in family))
    members = [PlacedCurve(c, trims[n], speeds[n], n, label(n)) for n, c in enumerate(curves)]
    for first, second in combinations(members, 2):
        if (first.trim, first.speed) == (second.trim, second.speed) and first.curve != second.curve:
            template = "Two curves are for {label}. Correct this one's label, or remove it."
            name = "diameter" if family[second.number - 1].diameter else "speed"
            raise InputError(f"family.{second.number}.{name}", Message(template, label=first.label))
    # The same curve may be given twice, as when a list of them all includes the main one.
    distinct = {(each.trim, each.speed): each for each in reversed(members)}
    found = CurveSet(tuple(distinct[key] for key in sorted(distinct)))
    found.refuse_contradictions()
    return found
