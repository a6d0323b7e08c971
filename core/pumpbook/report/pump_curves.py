"""Pump curves as chart series, tables and equations."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby, pairwise

from pumpbook.errors import Message, Text
from pumpbook.numerics import Polynomial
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


def explain_head(work: Working, fit: CurveFit, flow: float, symbol: str, flow_symbol: str) -> None:
    """Add the head on the fitted curve as `symbol`, at the flow known as `flow_symbol`."""
    if not isinstance(fit.function, Polynomial) or flow < fit.level_below:
        note = "Read from a shape-preserving curve through the points."
        if flow < fit.level_below:
            note = "Held level, as there is no point at so low a flow."
        work.step("Head on the pump curve", symbol, fit(flow), q.HEAD, note=note)
        return
    # Written in the share of the last flow, every coefficient is a head, in any units.
    last = fit.span[1]
    terms = {f"a_{i}": c * last**i for i, c in enumerate(fit.function.coefficients)}
    work.given(Q_last=(last, q.FLOW), **{name: (value, q.HEAD) for name, value in terms.items()})
    work.step("Share of the curve's last flow", f"x = {flow_symbol} / Q_last", flow / last)
    powers = ("", " * x", *(f" * x**{i}" for i in range(2, len(terms))))
    expression = " + ".join(name + power for name, power in zip(terms, powers, strict=False))
    note = _FIT_NOTES.get(fit.method, "A least-squares fit to the points.")
    work.step("Head on the pump curve", f"{symbol} = {expression}", fit(flow), q.HEAD, note=note)
