"""A curve as it was read, and the checks that it can be a pump's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from statistics import fmean, median
from typing import Any

from pumpbook.errors import InputError, Message, Text, quoted
from pumpbook.io.curves.model import PLOTTED, Amount, CurveDetails
from pumpbook.io.curves.vocabulary import FRACTION, PRESSURES, SPECIFIC_ENERGY, to_si
from pumpbook.numerics import Polynomial, interpolate
from pumpbook.pumps.curve import CurveFit, Fit, PumpCurve
from pumpbook.pumps.performance import hydraulic_power
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import FOOT, REFERENCE_DENSITY
from pumpbook.units.numbers import plain_number
from pumpbook.units.table import Unit

Point = tuple[float, float]

# The range of each quantity's largest value, in SI, outside which it is not a pump's.
_POSSIBLE = {
    "flow": (1e-12, 1000),
    "head": (1e-6, 1e5),
    "efficiency": (1e-6, 1),
    "power": (1e-9, 1e10),
    "npsh_required": (1e-6, 1000),
}
NOUNS = {"head": "head", "efficiency": "efficiency", "power": "power", "npsh_required": "NPSH"}
_POLYNOMIALS: tuple[Fit, ...] = ("quadratic", "cubic", "quartic")
# The share of the best efficiency by which a stated one may differ from that of the power.
_DISAGREEMENT = 0.07
# Distances from a smooth curve, as shares of the highest head, that are warned of and refused.
_SCATTERED, _NO_CURVE = 0.08, 0.17


@dataclass(frozen=True)
class CurvePoints:
    """One quantity against flow, by rising flow, in the units of its source."""

    points: tuple[Point, ...]
    flow_unit: Unit
    unit: Unit

    def thinned(self, most: int) -> "CurvePoints":
        """At most this many points, made by averaging neighbours. Both ends are kept."""
        if len(self.points) <= most:
            return self
        inner, count = self.points[1:-1], most - 2
        groups = (
            inner[i * len(inner) // count : (i + 1) * len(inner) // count] for i in range(count)
        )
        means = ((fmean(q for q, _ in each), fmean(v for _, v in each)) for each in groups)
        return CurvePoints((self.points[0], *means, self.points[-1]), self.flow_unit, self.unit)


@dataclass(frozen=True)
class Curve:
    """One pump curve as it was read. `columns()` gives its points, and `pump_curve()` fits them.

    `traces` always has a head, and may have an efficiency, power and npsh_required.
    """

    traces: Mapping[str, CurvePoints]
    facts: CurveDetails = field(default_factory=CurveDetails)

    @property
    def name(self) -> str:
        return ", ".join(filter(None, (self.facts.name, self.facts.variant)))

    @property
    def speed(self) -> float | None:
        """The speed at which the curve was measured, if the file states it [rad/s]."""
        return self.facts.speed.si if self.facts.speed else None

    @property
    def diameter(self) -> float | None:
        """The impeller's diameter, if the file states it [m]."""
        return self.facts.diameter.si if self.facts.diameter else None

    def __repr__(self) -> str:
        counts = (f"{len(points)} of {name}" for name, points in self.si.items())
        return f"<Curve {quoted(self.label)}, points: {', '.join(counts)}>"

    @property
    def label(self) -> str:
        """What tells it from the file's other curves."""
        settings = (amount_text(self.facts.diameter), amount_text(self.facts.speed))
        missing = (text for text in settings if text and text.split()[0] not in self.name)
        return ", ".join(filter(None, (self.name, *missing)))

    @cached_property
    def si(self) -> dict[str, list[Point]]:
        """Each quantity's pairs of flow and value."""
        return {
            name: [
                (trace.flow_unit.to_si(flow), to_si(value, trace.unit, self.facts.density))
                for flow, value in trace.points
            ]
            for name in PLOTTED
            if (trace := self.traces.get(name))
        }

    def _rows(self) -> list[dict[str, int]]:
        """Rows by rising flow, each holding the index of a point of some of the traces."""
        rows: dict[tuple[float, int], dict[str, int]] = {}
        for name, points in self.si.items():
            repeat = 0
            for index, (flow, _) in enumerate(points):
                repeat = repeat + 1 if index and points[index - 1][0] == flow else 0
                rows.setdefault((flow, repeat), {})[name] = index
        return [rows[key] for key in sorted(rows)]

    def columns(self) -> dict[str, list[float | None]]:
        """Lists of one length in SI, with None where a quantity is not given at a flow."""
        places, si = self._rows(), self.si
        flows: list[float | None] = [next(si[n][i][0] for n, i in row.items()) for row in places]
        return {"flow": flows} | {
            name: [points[row[name]][1] if name in row else None for row in places]
            for name, points in si.items()
        }

    def to_dict(self) -> dict[str, object]:
        """For JSON. Every flow has a head; what is given at other flows is in `without_head`."""
        known = {"name": self.name, "diameter": self.diameter, "speed": self.speed}
        columns = self.columns()
        has_head = [head is not None for head in columns["head"]]
        found: dict[str, object] = {n: [*compress(each, has_head)] for n, each in columns.items()}
        if not all(has_head):
            rest = [not each for each in has_head]
            others = {n: [*compress(each, rest)] for n, each in columns.items() if n != "head"}
            found["without_head"] = others
        return found | {key: value for key, value in known.items() if value}

    @property
    def simplest_fit(self) -> Fit:
        """The polynomial of lowest degree that follows the heads, or else the default fit."""
        for method in _POLYNOMIALS:
            fit = CurveFit.from_points(self.si["head"], method)
            if not (fit.warning or fit.note):
                return method
        return _POLYNOMIALS[0]

    def pump_curve(self, fit: Fit | None = None) -> PumpCurve:
        """The points fitted as a `pumpbook.pumps.PumpCurve`.

        Parameters
        ----------
        fit : As for `PumpCurve.from_points`. By default it is the one that the workbench would
            choose: the polynomial of lowest degree that follows the points.
        """
        columns: dict[str, Any] = self.columns()
        return PumpCurve.from_points(**columns, fit=self.simplest_fit if fit is None else fit)

    def thinned(self, most: int) -> "Curve":
        """The curve with neighbouring points averaged, to leave at most this many rows."""
        if len(self._rows()) <= most:
            return self
        share = most // len(self.traces)
        return Curve({name: each.thinned(share) for name, each in self.traces.items()}, self.facts)

    def project_fields(self) -> dict[str, object]:
        """The fields of a project's pump, as text with units."""
        points = []
        for row in self._rows():
            point = {}
            for name, index in row.items():
                trace = self.traces[name]
                flow, value = trace.points[index]
                point["flow"] = _text(flow, trace.flow_unit)
                point[name] = _text(value, trace.unit, self.facts.density)
            points.append(point)
        known = {
            "name": self.name,
            "rated_speed": amount_text(self.facts.speed),
            "rated_diameter": amount_text(self.facts.diameter),
        }
        return {**{key: text for key, text in known.items() if text}, "points": points}


def checked(curve: Curve) -> tuple[Curve, list[Text]]:
    """The curve less any impossible quantity, and warnings. Refuses what is no pump's curve."""
    warnings: list[Text] = []
    traces = dict(curve.traces)
    for name, points in curve.si.items():
        largest = {"flow": points[-1][0], name: max(value for _, value in points)}
        for each, value in largest.items():
            low, high = _POSSIBLE[each]
            if low <= value <= high or (each == "flow" and name != "head" and not value):
                continue
            if name == "head":
                raise InputError("", f"The {each} is beyond any pump's. Check its unit.")
            warnings.append(f"The {NOUNS[name]} is left out: it is impossible. Check its unit.")
            traces.pop(name, None)
    curve = replace(curve, traces=traces)
    if any(trace.unit in PRESSURES for trace in traces.values()):
        density = Measure(curve.facts.density or REFERENCE_DENSITY, q.DENSITY)
        text = "Pressure is turned into head at {density}. Give heads if the liquid differed."
        warnings.append(Message(text, density=density))
    return curve, [*warnings, *_shape_warnings(curve.si["head"]), *_power_warnings(curve)]


def _shape_warnings(head: Sequence[Point]) -> Iterator[Text]:
    heads, misses = [value for _, value in head], _residuals(head)
    end = max(len(heads) // 10, 1)
    first, last, top = median(heads[:end]), median(heads[-end:]), max(heads)
    if len(heads) >= 8 and median(misses) > _NO_CURVE:
        raise InputError("", "These points do not lie along a curve. Check what each column holds.")
    if last > 1.15 * first and last >= 0.9 * top:
        raise InputError(
            "",
            "The head rises with the flow, as a system's does, and a pump's falls. "
            "Check what each column holds.",
        )
    if max(misses) > _SCATTERED:
        yield Message(
            "The points stray from a smooth curve, most at {flow}. Check for a mistyped point, "
            "or for several curves run together.",
            flow=Measure(head[misses.index(max(misses))][0], q.FLOW),
        )
    elif last >= first:
        yield "The head does not fall as the flow rises. Check what each column holds."
    elif top > 1.2 * first:
        yield "The head climbs steeply before it falls. Check that it is not the efficiency."
    if head[0][0] > 0.85 * head[-1][0]:
        yield "The flows hardly differ, as in a log of one duty. A curve needs a wider range."
    if len({flow for flow, _ in head}) == 2:
        yield "Two points make only a straight line. Add a third if you can."
    if top > 5000 or head[-1][0] > 100:
        yield Message(
            "The curve reaches {flow} and {head}, which few pumps do. Check the units.",
            flow=Measure(head[-1][0], q.FLOW),
            head=Measure(top, q.HEAD),
        )


def _residuals(points: Sequence[Point]) -> list[float]:
    """How far each point is from a smooth curve, as a share of the highest."""
    last, top = points[-1][0], max(value for _, value in points)
    xs, ys = [flow / last for flow, _ in points], [value / top for _, value in points]
    distinct = len({round(x, 2) for x in xs})
    if distinct < 4:
        return [0.0] * len(points)
    fit = Polynomial.fit(xs, ys, 2 if distinct < 7 else 3)
    return [abs(fit(x) - y) for x, y in zip(xs, ys, strict=True)]


def _power_warnings(curve: Curve) -> Iterator[Text]:
    """Warnings of an efficiency or a power that does not agree with the flow and head."""
    si, density = curve.si, curve.facts.density or REFERENCE_DENSITY
    efficiency = si.get("efficiency", [])
    if (best := max((value for _, value in efficiency), default=0)) > 0.95:
        yield Message(
            "The efficiency reaches {best}, which no pump does. Check that column.",
            best=Measure(best, q.EFFICIENCY),
        )
    if "power" not in si:
        return
    powers = si["power"][:: len(si["power"]) // 50 + 1]
    flows = [flow for flow, _ in powers]
    given = _interpolated(efficiency, flows) if efficiency else [None] * len(flows)
    rows = [
        (flow, hydraulic_power(flow, head, density) / power, stated)
        for (flow, power), head, stated in zip(
            powers, _interpolated(si["head"], flows), given, strict=True
        )
        if flow and head and power > 1e-12
    ]
    compared = [(flow, implied, stated) for flow, implied, stated in rows if stated]
    if compared:
        flow, implied, stated = max(compared, key=lambda row: abs(row[1] - row[2]))
        if abs(implied - stated) > max(_DISAGREEMENT * best, 0.01):
            yield Message(
                "At {flow}, the head and power give an efficiency of {implied}, but {stated} is "
                "stated. Check the units, and that the power is at the shaft, on water.",
                flow=Measure(flow, q.FLOW),
                implied=Measure(round(implied, 3), q.EFFICIENCY),
                stated=Measure(round(stated, 3), q.EFFICIENCY),
            )
    elif rows and not 0.05 < (implied := max(row[1] for row in rows)) < 0.95:
        yield Message(
            "The flow, head and power give a best efficiency of {implied}. Check their units.",
            implied=Measure(round(implied, 3), q.EFFICIENCY),
        )


def _interpolated(points: Sequence[Point], flows: Sequence[float]) -> list[float | None]:
    xs, ys = [x for x, _ in points], [y for _, y in points]
    return [interpolate(flow, xs, ys) if xs[0] <= flow <= xs[-1] else None for flow in flows]


def _text(number: float, unit: Unit, density: float | None = None) -> str:
    """The value as text, in the source's own unit if a project can hold that unit."""
    if unit in (*PRESSURES, SPECIFIC_ENERGY):
        is_us = unit.symbol == "psi"
        head = to_si(number, unit, density) / (FOOT if is_us else 1)
        return f"{plain_number(head, 5)} {'ft' if is_us else 'm'}"
    if unit is FRACTION:
        return f"{plain_number(100 * number, 6)} %"
    return f"{plain_number(number, 6)} {unit.symbol}"


def amount_text(amount: Amount | None) -> str:
    return _text(amount.number, amount.unit) if amount else ""
