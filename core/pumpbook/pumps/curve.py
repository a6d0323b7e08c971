"""A pump's curves, fitted once to its points. The solver, the chart and the equation share them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import groupby, pairwise
from math import inf, isnan
from numbers import Real
from statistics import fmean
from typing import Literal

from pumpbook import unit_slips
from pumpbook.errors import (
    InputError,
    Message,
    Text,
    as_tuple,
    check_number,
    check_option,
    check_type,
)
from pumpbook.numerics import MonotoneCubic, Polynomial, find_root, highest_point, spaced
from pumpbook.unit_slips import (
    warn_of_unit,
    warn_past_end,
    warn_user,
)
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import GRAVITY, REFERENCE_DENSITY

Fit = Literal["quadratic", "parabola", "cubic", "quartic", "interpolate"]
FITS: dict[str, str] = {
    "quadratic": "Quadratic fit",
    "parabola": "H = a − cQ²",
    "cubic": "Cubic fit",
    "quartic": "Quartic fit",
    "interpolate": "Through every point",
}
_LABELS = FITS | {"line": "Straight line", "constant": "Constant", "typical": "Assumed curve"}
_DEGREES = {"constant": 0, "line": 1, "quadratic": 2, "cubic": 3, "quartic": 4}
_QUANTITIES = {"head": q.HEAD, "efficiency": q.EFFICIENCY, "power": q.POWER}
# How far a fit may stray from its points, as a share of the largest: about a chart's legibility.
_TOLERANCES = {"head": 0.01, "efficiency": 0.015, "power": 0.015}
# A peak lies between two points, so a curve that has one may rise this share above the highest.
_PEAK_BETWEEN_POINTS = {"head": 0.02, "efficiency": 0.06, "power": 0.03}
# In shares of a lone duty point's flow and value. The head is EPANET's one-point curve. The
# efficiency peaks at the point, and the power follows from those two.
_TYPICAL = {"head": (4 / 3, 0.0, -1 / 3), "efficiency": (0.0, 2.0, -1.0), "power": (2 / 3, 1 / 3)}
# A curve is never followed past this multiple of its last flow.
FURTHEST_EXTRAPOLATION = 2.0
_NEAR_SHUT_OFF = 0.1
# Our own choice: how far past its one duty point an assumed curve is drawn, and a motor sized.
_ASSUMED_REACH = 1.5
ASSUMED_CURVE = (
    "The pump curve is assumed from one duty point: a third more head at shut-off, and none at "
    "twice the flow. Give more of the maker's points before you rely on it."
)

Points = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class CurveFit:
    """One quantity, fitted against flow.

    `method` is the one used, and `warning` says if it is in doubt.
    `note` says where the usual fit missed the points and was replaced. Below the flow
    `level_below` the value is held level. A fit of another quantity ends with the fit `ends_with`,
    which is that of the head.
    """

    points: tuple[tuple[float, float], ...]
    function: Polynomial | MonotoneCubic
    method: str = "quadratic"
    warning: Text = ""
    note: Text = ""
    level_below: float = 0.0
    ends_with: "CurveFit | None" = field(default=None, compare=False)

    @classmethod
    def from_points(
        cls, points: Points, method: str = "quadratic", name: str = "head"
    ) -> "CurveFit":
        """The fit to these points. One that misses them is replaced by interpolation.

        >>> CurveFit.from_points([(0, 34), (2, 33.8), (3, 33), (4, 29.5), (5, 17)]).method
        'interpolate'
        """
        check_option("fit", method, FITS)
        ordered = tuple(sorted(set(points)))
        if method == "interpolate":
            _refuse_repeats(ordered)
        fit = _first_fit(ordered, method, name)._without_false_droop(name)
        miss = fit._miss(name)
        if miss <= (_TOLERANCES[name] + 1e-9) * max(value for _, value in ordered):
            return fit
        fact = Message(
            "The {name} curve ({label}) misses its points by up to {miss}",
            name=name,
            label=fit.label if fit.method == "parabola" else fit.label.lower(),
            miss=Measure(miss, _QUANTITIES[name]),
        )
        if fit.method == "parabola" == method or miss <= 2 * _scatter(ordered):
            remedy = "{fact}. Check the points, or choose the curve through every point."
            return replace(fit, warning=Message(remedy, fact=fact))
        note = Message("{fact}, so a curve through every point is used instead.", fact=fact)
        # Replacing the default needs no action. Replacing the reader's own choice must be seen.
        warning = "" if method == "quadratic" else note
        return replace(_interpolated(ordered, fmean), warning=warning, note=note)

    @classmethod
    def typical(cls, point: tuple[float, float], name: str) -> "CurveFit":
        """The usual shape of a radial pump's curve, through one duty point."""
        flow, value = point
        terms = tuple(value * share / flow**i for i, share in enumerate(_TYPICAL[name]))
        return cls((point,), Polynomial(terms), "typical")

    def __repr__(self) -> str:
        return f"<CurveFit: {self.label}, {len(self.points)} points>"

    def __call__(self, flow: float) -> float:
        is_on_data = isinstance(flow, float) and 0.0 <= flow <= self.points[-1][0]
        if not is_on_data and unit_slips.is_given_by_user():
            check_number("flow", flow, "m³/s", minimum=0)
            last = (self.ends_with or self).last_flow
            warn_past_end(flow, last)
            if self.ends_with and flow <= last and self.at(flow) < 0:
                doubt = f"{flow:g} m³/s is so far from the points that the fit is below zero."
                warn_user("flow", f"{doubt} Give a point nearer to this flow.")
        return self.at(flow)

    def at(self, flow: float) -> float:
        """The value at a flow that is not checked, for the solvers' inner loops."""
        return self.function(max(flow, self.level_below) if self.level_below else flow)

    @cached_property
    def peak_flow(self) -> float:
        """The flow of the highest value [m³/s]."""
        return highest_point(self.at, 0.0, self.span[1])

    @cached_property
    def last_flow(self) -> float:
        """The flow where a head curve ends: at zero head, or where it stops falling [m³/s]."""
        last = self.span[1]
        inside = spaced(self.peak_flow, last, 21)
        for low, high in pairwise(inside + spaced(last, FURTHEST_EXTRAPOLATION * last, 41)[1:]):
            if self.at(high) <= 0:
                return find_root(self.at, low, high) if self.at(low) > 0 else low
            if low >= last and self.at(high) > self.at(low) * (1 + 1e-12):
                return low
        return FURTHEST_EXTRAPOLATION * last

    @property
    def label(self) -> str:
        return _LABELS[self.method]

    @property
    def span(self) -> tuple[float, float]:
        return self.points[0][0], self.points[-1][0]

    @property
    def residuals(self) -> tuple[float, ...]:
        """Fit less data at each point, with round-off shown as zero."""
        noise = 1e-9 * max(abs(value) for _, value in self.points)
        misses = (self.at(flow) - value for flow, value in self.points)
        return tuple(miss if abs(miss) > noise else 0.0 for miss in misses)

    def _miss(self, name: str) -> float:
        """The furthest that it lies from a point, or outside two neighbouring points."""
        worst, top = max(map(abs, self.residuals)), max(value for _, value in self.points)
        has_peak = name != "head" or self.points[0][1] < top
        for (start, before), (end, after) in pairwise(self.points):
            low, high = sorted((before, after))
            if high == top and has_peak:
                high *= 1 + _PEAK_BETWEEN_POINTS[name]
            between = [self.at(flow) for flow in spaced(start, end, 9)[1:-1]]
            worst = max(worst, max(between) - high, low - min(between))
        return worst

    def _without_false_droop(self, name: str) -> "CurveFit":
        """The fit, held level before its first point if it turns down only there."""
        first = self.span[0]
        if name != "head" or not first or self.points[0][1] < max(v for _, v in self.points):
            return self
        return replace(self, level_below=highest_point(self.at, 0.0, first))


def _first_fit(points: tuple[tuple[float, float], ...], method: str, name: str) -> CurveFit:
    """The fit that was asked for, or that of the highest degree that the points fix."""
    flows, values = [flow for flow, _ in points], [value for _, value in points]
    count = len(set(flows))
    if name == "head" and count > 1 and (count == 2 or method == "parabola"):
        shut_off, slope = Polynomial.fit([flow**2 for flow in flows], values, 1).coefficients
        if slope < 0:
            return CurveFit(points, Polynomial((shut_off, 0.0, slope)), "parabola")
    if method == "interpolate" and count > 1:
        return _interpolated(points, fmean)
    degree = min(_DEGREES.get(method, 2), count - 1)
    return CurveFit(points, Polynomial.fit(flows, values, degree), list(_DEGREES)[degree])


def _interpolated(points: Points, merge: Callable[[list[float]], float]) -> CurveFit:
    """The curve through every point. `merge` makes one value of several at the same flow."""
    ordered = tuple(sorted(set(points)))
    merged = {flow: merge([v for _, v in same]) for flow, same in groupby(ordered, lambda p: p[0])}
    if len(merged) == 1:
        return CurveFit(ordered, Polynomial(tuple(merged.values())), "constant")
    return CurveFit(
        ordered, MonotoneCubic.through(list(merged), list(merged.values())), "interpolate"
    )


def _refuse_repeats(points: Points) -> None:
    for (flow, _), (following, _) in pairwise(points):
        if flow == following:
            problem = Message(
                "Two points differ at {flow}. Remove one, or use a polynomial fit.",
                flow=Measure(flow, q.FLOW),
            )
            raise InputError("flow", problem)


def _scatter(points: Points) -> float:
    """The size of the zigzag in test readings, which a fit should smooth and not follow."""
    repeats = [b - a for (start, a), (end, b) in pairwise(points) if start == end]
    steps = [b - a for (start, a), (end, b) in pairwise(points) if start != end and a != b]
    turns = [min(abs(a), abs(b)) for a, b in pairwise(steps) if a * b < 0]
    # One turn is a peak and two are a saddle, which real curves have.
    return max([*repeats, *(turns if len(turns) > 2 else ())], default=0.0)


def _paired(
    flows: Sequence[float], name: str, column: object, unit: str, maximum: float = inf
) -> Points:
    """A checked column as (flow, value) points, without its blanks."""
    if column is None:
        return ()
    values = as_tuple(name, column, "Give a list with one value for each flow.")
    if len(values) != len(flows):
        problem = f"There are {len(values)} values for {len(flows)} flows."
        raise InputError(name, f"{problem} Give one for each flow, with None where it is unknown.")
    # A blank cell of a data frame is NaN.
    values = tuple(None if isinstance(x, Real) and isnan(x) else x for x in values)
    hint = "" if unit else "It is a fraction, so 75% is 0.75."
    for value in values:
        check_number(name, value, unit, minimum=0, maximum=maximum, optional=True, hint=hint)
    pairs = zip(flows, values, strict=True)
    return [(float(flow), float(value)) for flow, value in pairs if value is not None]


@dataclass(frozen=True)
class PumpCurve:
    """A centrifugal pump's performance on water, at the speed and diameter that were tested.

    Build one with `from_points`, and give it to a `RotodynamicPump`. Each attribute is a fitted
    curve, which is called with a flow in m³/s and has its data as `points`. A flow past the
    end of the head curve raises a `PumpbookWarning`.

    Attributes
    ----------
    head : [m].
    efficiency : A fraction, or None. Where efficiency and power are both given, this is used.
    power : Shaft power on water, or None [W].
    npsh_required : Or None [m].

    Methods
    -------
    from_points : Fit a maker's points.
    warnings : Where a fit is in doubt.

    >>> curve = PumpCurve.from_points(flow=[0, 0.1, 0.15], head=[40, 30, 17.5])
    >>> curve
    <PumpCurve: 3 points from 0 to 0.15 m³/s; head>
    >>> round(curve.head(0.05), 9)
    37.5
    """

    head: CurveFit
    efficiency: CurveFit | None = None
    power: CurveFit | None = None
    npsh_required: CurveFit | None = None

    def __post_init__(self) -> None:
        remedy = "Build the curve with PumpCurve.from_points(flow, head)."
        check_type("head", self.head, CurveFit, remedy)

    def __hash__(self) -> int:
        # Pumps are looked up often, and the head's points are enough to tell curves apart.
        return hash(self.head.points)

    def __repr__(self) -> str:
        if not self.head.points:
            return "<PumpCurve: no points>"
        first, last = self.head.span
        count = len(self.head.points)
        points = f"{count} points from {first:.4g} to" if count > 1 else "one point at"
        names = [each.name for each in fields(self) if getattr(self, each.name)]
        return f"<PumpCurve: {points} {last:.4g} m³/s; {', '.join(names)}>"

    @classmethod
    def from_points(
        cls,
        flow: Iterable[float],
        head: Iterable[float | None],
        efficiency: Iterable[float | None] | None = None,
        power: Iterable[float | None] | None = None,
        npsh_required: Iterable[float | None] | None = None,
        *,
        fit: Fit = "quadratic",
    ) -> "PumpCurve":
        """The curves through a maker's points, given as parallel lists or arrays.

        A fit that misses its points by more than about 1% is replaced by a curve through every
        point, or is flagged in `warnings`. Two points give H = a − cQ². One point gives a typical
        curve, with a warning. A value that is not known at some flow is None or NaN.

        Parameters
        ----------
        flow : In any order [m³/s].
        head : Total head [m].
        efficiency : Fractions, from 0 to 1.
        power : Shaft power on water [W].
        npsh_required : It is always interpolated through every point [m].
        fit : "quadratic", "cubic" or "quartic" for least squares, "parabola" for H = a − cQ², or
            "interpolate" for a shape-preserving curve through every point.

        References
        ----------
        Hydraulic Institute, Engineering Data Book.

        That book's pump, H = 380 − 0.06 Q − 0.0018 Q² in ft and gpm, gives 296 ft at 200 gpm:

        >>> gpm, ft = 6.309e-5, 0.3048
        >>> curve = PumpCurve.from_points(
        ...     flow=[0, 150 * gpm, 300 * gpm], head=[380 * ft, 330.5 * ft, 200 * ft]
        ... )
        >>> round(curve.head(200 * gpm) / ft, 1)
        296.0
        """
        check_option("fit", fit, FITS)
        flows = as_tuple("flow", flow, "Give a list of flows, in m³/s.")
        for each in flows:
            check_number("flow", each, "m³/s", minimum=0)
        warn_of_unit("flow", max(flows, default=0), unit_slips.FLOW)
        curve = cls._from_pairs(
            _paired(flows, "head", head, "m"),
            _paired(flows, "efficiency", efficiency, "", maximum=1),
            _paired(flows, "power", power, "W"),
            _paired(flows, "npsh_required", npsh_required, "m"),
            fit,
        )
        # The checks on a project or a file report this themselves, beside their results.
        if curve.power and unit_slips.is_given_by_user():
            curve._refuse_impossible_power(curve.power.points)
        return curve

    def _refuse_impossible_power(self, points: Points) -> None:
        for flow, power in points:
            least = water_power(flow, self.head.at(flow)) if flow <= self.head.span[1] else 0.0
            if power < least * (1 - 1e-9):
                problem = (
                    f"{power:g} W at {flow:g} m³/s is less than the {least:.0f} W that the water "
                    f"gains. {unit_slips.POWER.remedy} Check the unit of the flows too."
                )
                raise InputError("power", problem)

    @classmethod
    def _from_pairs(
        cls, head: Points, efficiency: Points, power: Points, npsh_required: Points, method: Fit
    ) -> "PumpCurve":
        if not any(flow for flow, _ in head):
            raise InputError("flow", "A curve needs a head at a flow above zero. Add a point.")
        if max(value for _, value in head) <= 0:
            raise InputError("head", "Every head is zero. Give the heads from the pump's curve.")
        is_lone = len({flow for flow, _ in head}) == 1
        if is_lone:
            _refuse_repeats(sorted(set(head)))

        def fitted(points: Points, name: str) -> CurveFit:
            if is_lone and len(set(points)) == 1 and points[0][0]:
                return CurveFit.typical(points[0], name)
            return CurveFit.from_points(points, method, name)

        head_fit = fitted(head, "head")
        others = (
            fitted(efficiency, "efficiency") if efficiency else None,
            fitted(power, "power") if power else None,
            _interpolated(npsh_required, max) if npsh_required else None,
        )
        return cls(head_fit, *(fit and replace(fit, ends_with=head_fit) for fit in others))

    @property
    def is_assumed(self) -> bool:
        """Whether only one duty point is known, so that the curve has a typical shape."""
        return self.head.method == "typical"

    @property
    def knows_shut_off(self) -> bool:
        """Whether the points come close enough to zero flow to give the head there."""
        first, last = self.head.span
        return first <= _NEAR_SHUT_OFF * last

    @property
    def warnings(self) -> tuple[Text, ...]:
        """Where a curve is assumed or misses its points. `str()` gives each as a sentence."""
        fits = filter(None, (self.head, self.efficiency, self.power))
        assumed = (ASSUMED_CURVE,) if self.is_assumed else ()
        return (*assumed, *(fit.warning for fit in fits if fit.warning))

    @property
    def last_flow(self) -> float:
        """The flow where the curve ends: at zero head, or where it stops falling [m³/s]."""
        return self.head.last_flow

    @property
    def peak_flow(self) -> float:
        """The flow of highest head: zero unless the curve droops towards shut-off [m³/s]."""
        return self.head.peak_flow

    @property
    def working_span(self) -> tuple[float, float]:
        """The flows of all its points, or an assumed curve's usual range [m³/s]."""
        first, last = self.head.span
        return (0.0, _ASSUMED_REACH * last) if self.is_assumed else (first, last)

    @property
    def npsh_span(self) -> tuple[float, float] | None:
        """The flows between which the NPSH required rests on data [m³/s]."""
        return self.npsh_required.span if self.npsh_required else None

    @cached_property
    def power_span(self) -> tuple[float, float] | None:
        """The flows between which efficiency and power rest on data [m³/s]."""
        data = self.efficiency or self.power
        flows = [
            f for f, value in (data.points if data else ()) if value and (f or data is self.power)
        ]
        return (flows[0], flows[-1]) if flows else None

    def power_at(self, flow: float) -> float | None:
        """Shaft power on water at 60 °F [W]. None if it is unknown, or the fit is impossible.

        Efficiency says nothing of the power near shut-off. Below its first point the power
        follows the power column, or else stays level, which errs high for a radial pump.
        Past the last point, power grows no faster than flow and efficiency rises no further.
        """
        if self.power_span is None:
            return None
        last = self.power_span[1]
        if flow <= last or not last or (known := self._fitted_power(last)) is None:
            return self._fitted_power(flow)
        most = known * flow / last
        least = water_power(flow, self.head.at(flow)) / self._highest_efficiency
        return max(min(self._fitted_power(flow) or most, most), least)

    @cached_property
    def _highest_efficiency(self) -> float:
        assert self.power_span
        flows = (self.best_flow or 0.0, *self.power_span)
        return max(self.efficiency_at(flow) or 0.0 for flow in flows) or 1.0

    def _fitted_power(self, flow: float) -> float | None:
        assert self.power_span
        if self.efficiency is None:
            power = self.power.at(flow) if self.power else 0.0
        else:
            known = max(flow, self.power_span[0])
            if (efficiency := self.efficiency.at(known)) <= 0:
                return None
            power = water_power(known, self.head.at(known)) / efficiency
            if flow < known and self.power and self.power.at(known) > 0:
                power *= self.power.at(flow) / self.power.at(known)
        return possible_power(power, flow, self.head.at(flow))

    def efficiency_at(self, flow: float) -> float | None:
        """Efficiency at a `flow` in m³/s, as a fraction, or None if it is not known."""
        power = self.power_at(flow)
        return power and max(water_power(flow, self.head.at(flow)), 0.0) / power

    def npsh_required_at(self, flow: float) -> float | None:
        """NPSH required [m], or None. Beyond the data it is at least that of the nearest point."""
        if self.npsh_required is None:
            return None
        first, last = self.npsh_required.span
        nearest = self.npsh_required.at(min(max(flow, first), last))
        return max(self.npsh_required.at(flow), nearest, 0.0)

    @cached_property
    def best_flow(self) -> float | None:
        """The flow of best efficiency [m³/s], or None if the data show no peak."""
        if self.power_span is None:
            return None
        first, last = self.power_span
        if first == last:
            return None
        best = highest_point(lambda flow: self.efficiency_at(flow) or 0.0, first, last)
        return best if first < best < last else None


def water_power(flow: float, head: float) -> float:
    """Searches call this often, so it skips the checks in `hydraulic_power`."""
    return REFERENCE_DENSITY * GRAVITY * flow * head


def possible_power(power: float, flow: float, head: float) -> float | None:
    """The power, or None if it is less than the water takes."""
    return power if power > 0 and power >= water_power(flow, head) * (1 - 1e-9) else None


def curve_remedy(given: object) -> str:
    """What `read_curves` gives is known by its members, as the readers are in a higher layer."""
    if hasattr(given, "pump_curve"):
        return "For a curve c from read_curves, give c.pump_curve()."
    if hasattr(given, "curves"):
        return "For a file f from read_curves, give f.curves[0].pump_curve()."
    return "Give PumpCurve.from_points(flow, head)."
