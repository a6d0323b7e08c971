"""Pump curves as chart series, tables and equations."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby, pairwise

from pumpbook.errors import Message, Text
from pumpbook.numerics import Polynomial
from pumpbook.pumps.blended_curve import BlendedCurve
from pumpbook.pumps.curve import CurveFit
from pumpbook.report import Column, Series, Table, Working
from pumpbook.report.charts import Style
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook.units.system import InUnits

_FIT_NOTES = {
    "parabola": "H = a − cQ², fitted to the points.",
    "typical": "An assumed curve of typical shape, through the one point given.",
}


def marked_series(
    label: Text,
    points: Sequence[tuple[float, float]],
    covers: Callable[[float], bool],
    colour: int = 0,
) -> list[Series]:
    """A curve that is solid within its data and dotted where it is extrapolated."""
    series, start, labels = [], 0, {True: label, False: "extrapolated" if label else ""}
    middles = [(a[0] + b[0]) / 2 for a, b in pairwise(points)]
    for is_known, run in groupby(map(covers, middles)):
        end = start + len(list(run))
        style: Style = "line" if is_known else "dotted"
        series.append(Series(labels[is_known], tuple(points[start : end + 1]), style, colour))
        labels[is_known], start = "", end
    return series


def residual_table(
    title: str, fit: CurveFit, name: str = "Head", quantity: Quantity = q.HEAD
) -> Table:
    """A table of the points given, the fitted values and their differences."""
    columns = (
        Column("Flow", q.FLOW),
        Column(f"{name} given", quantity),
        Column(f"{name} fitted", quantity),
        Column("Residual", quantity, figures=2),
    )
    pairs = zip(fit.points, fit.residuals, strict=True)
    rows = tuple((flow, value, value + miss, miss) for (flow, value), miss in pairs)
    return Table(title, columns, rows, fit_equation(fit, name, quantity))


def fit_equation(fit: CurveFit, name: str, quantity: Quantity) -> Text:
    """The fitted polynomial, with its coefficients in the reader's units."""
    function = fit.function
    if not isinstance(function, Polynomial):
        return fit.note or "A shape-preserving curve passes through every point."
    return Message("{equation}", equation=InUnits(partial(_equation, function, name, quantity)))


def _equation(function: Polynomial, name: str, quantity: Quantity, units: UnitSystem) -> str:
    flow_unit, unit = units.unit(q.FLOW).factor, units.unit(quantity).factor
    terms = [
        f"{'−' if c < 0 else '+'} {plain_number(abs(c) * flow_unit**i / unit, 6)}{power}"
        for i, (c, power) in enumerate(
            zip(function.coefficients, ("", " Q", " Q²", " Q³", " Q⁴"), strict=False)
        )
        if c
    ]
    polynomial = " ".join(terms).removeprefix("+ ") or "0"
    return f"{name} ({units.label(quantity)}) = {polynomial}, with Q in {units.label(q.FLOW)}."


def explain_head(
    work: Working,
    fit: CurveFit,
    flow: float,
    symbol: str,
    flow_symbol: str,
    title: Text = "Head on the pump curve",
) -> None:
    """Add the head on the fitted curve as `symbol`, at the flow known as `flow_symbol`."""
    if not isinstance(fit.function, Polynomial) or flow < fit.level_below:
        note = "Read from a shape-preserving curve through the points."
        if flow < fit.level_below:
            note = "Held level, as there is no point at so low a flow."
        work.step(title, symbol, fit(flow), q.HEAD, note=note)
        return
    # Written in the share of the last flow, every coefficient is a head, in any units.
    last = fit.span[1]
    terms = {f"a_{i}": c * last**i for i, c in enumerate(fit.function.coefficients)}
    work.given(Q_last=(last, q.FLOW), **{name: (value, q.HEAD) for name, value in terms.items()})
    work.step("Share of the curve's last flow", f"x = {flow_symbol} / Q_last", flow / last)
    powers = ("", " * x", *(f" * x**{i}" for i in range(2, len(terms))))
    expression = " + ".join(name + power for name, power in zip(terms, powers, strict=False))
    note = _FIT_NOTES.get(fit.method, "A least-squares fit to the points.")
    work.step(title, f"{symbol} = {expression}", fit(flow), q.HEAD, note=note)


def explain_blend(work: Working, blend: BlendedCurve, flow: float, flow_terms: str) -> None:
    """Add `H_0`, the head that a family gives at the main curve's diameter and speed.

    `flow` is there too, and is `Q` over `flow_terms`.
    """
    note = "n and d are the speed and diameter, as shares of the main curve's."
    title = "Matching flow at the main curve's setting"
    work.step(title, f"Q_0 = Q / ({flow_terms})", flow, q.FLOW, note=note)
    weighted, terms = blend.head.weighted, []
    for i, (each, _) in enumerate(weighted, 1):
        work.given(**{f"d_{i}": (each.trim, q.NUMBER), f"n_{i}": (each.speed, q.NUMBER)})
    for i, (each, weight) in enumerate(weighted, 1):
        curve, own = Message("the maker's curve for {label}", label=each.label), flow * each.scale
        title_of = partial(Message, "{what} {curve}", curve=curve)
        work.step(title_of(what="Matching flow on"), f"Q_{i} = Q_0 * n_{i} * d_{i}", own, q.FLOW)
        if own <= each.curve.last_flow:
            explain_head(work, each.curve.head, own, f"H_{i}", f"Q_{i}", title_of(what="Head on"))
        else:
            note = "Continued in a straight line, past the end of that curve."
            work.step(title_of(what="Head on"), f"H_{i}", each.head_at(own), q.HEAD, note=note)
        terms.append(f"H_{i} / (n_{i} * d_{i})**2")
        if weighted[1:]:
            work.step(title_of(what="Weight of"), f"w_{i} = {_weight(blend, i)}", weight)
            terms[-1] = f"w_{i} * {terms[-1]}"
    title, head = "Head at the main curve's setting", blend.head.at(flow)
    work.step(title, f"H_0 = {' + '.join(terms)}", head, q.HEAD, note=blend.origin)


def _weight(blend: BlendedCurve, number: int) -> str:
    """The expression for one curve's weight: a straight line in diameter, times one in speed."""
    curves = dict(enumerate((each for each, _ in blend.head.weighted), 1))
    own = curves.pop(number)
    opposites = {
        "d": next((i for i, each in curves.items() if each.trim != own.trim), None),
        "n": next((i for i, each in curves.items() if each.trim == own.trim), None),
    }
    lines = (f"({x} - {x}_{i}) / ({x}_{number} - {x}_{i})" for x, i in opposites.items() if i)
    return " * ".join(lines)
