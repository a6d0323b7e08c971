"""A result that the reader has pinned, to compare with the result after a change."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import floor, isclose, log10

from markupsafe import Markup

from pumpbook.errors import InputError
from pumpbook.numerics import interpolate
from pumpbook.report import Output, Series
from pumpbook.report.charts import GREY
from pumpbook.report.pump_family import known_curve
from pumpbook.report.system_charts import Points, up_to
from pumpbook.report.system_results import OUTPUTS, headline_results
from pumpbook.systems.solution import SystemSolution
from pumpbook.units import UnitSystem
from pumpbook.units.numbers import format_number
from pumpbook_site.markup import tag

_AT_DUTY = {
    "flow": "Flow",
    "head": "Head",
    "efficiency": "Efficiency",
    "shaft_power": "Power",
    "npsh_margin": "NPSH margin",
    "annual_energy": "Energy a year",
    "annual_cost": "Cost a year",
}
_AT_DESIGN = {
    "design_flow": "Design flow",
    "total_head": "Head needed",
    "design_shaft_power": "Power needed",
    "design_npsh_available": "NPSHa",
}


def _is_near(before: float, now: float) -> bool:
    return isclose(before, now, rel_tol=0.002)


def _has_moved(old: Points, new: Points) -> bool:
    """Whether two curves differ visibly. They may have been sampled at different flows."""
    if not (old and new):
        return bool(old)
    flows, heads = zip(*new, strict=True)
    shared = [(flow, head) for flow, head in old if flows[0] <= flow <= flows[-1]]
    slack = 0.002 * max(abs(head) for _, head in shared or old)
    return not shared or any(abs(interpolate(x, flows, heads) - y) > slack for x, y in shared)


def _figures(solution: SystemSolution) -> dict[str, float]:
    base = solution.base
    found: dict[str, float | None] = {**headline_results(base)}
    if base.duty:
        found["efficiency"] = base.station.efficiency(base.duty.flow, base.system.liquid.density)
    # The solver comes to the energy later, and then reports any fault in it.
    with suppress(InputError):
        if solution.energy:
            as_set = solution.energy.strategies[0]
            found |= {"annual_energy": as_set.energy, "annual_cost": as_set.cost}
    return {name: value for name, value in found.items() if value is not None}


@dataclass(frozen=True)
class PinnedResult:
    """Curves and figures in SI. `point` is the duty, or the design point if there is none."""

    pump_curve: tuple[tuple[float, float], ...]
    system_curve: tuple[tuple[float, float], ...]
    point: tuple[float, float]
    figures: dict[str, float]

    @classmethod
    def of(cls, solution: SystemSolution) -> "PinnedResult":
        base = solution.base
        curve = known_curve(base.station) if base.station.running else ()
        if curve and base.duty and base.duty.flow > curve[-1][0]:
            curve = up_to(base.station.points, base.duty.flow)
        return cls(curve, base.solver.curve, (base.shown.flow, base.shown.head), _figures(solution))

    def series(self, solution: SystemSolution, end: float) -> Iterator[Series]:
        """In grey, each curve that has moved since, and the point if that has."""
        now = solution.base
        pump_curve = known_curve(now.station) if now.station.running else ()
        for name, old, new in (
            ("Pump before", self.pump_curve, pump_curve),
            ("System before", self.system_curve, now.solver.curve),
        ):
            if _has_moved(old, new):
                yield Series(name, up_to(old, end), colour=GREY)
        if not all(map(_is_near, self.point, (now.shown.flow, now.shown.head))):
            yield Series.marker("Before", *self.point, GREY)

    def comparison(self, solution: SystemSolution, units: UnitSystem) -> Markup:
        before, now = self.figures, _figures(solution)
        labels = _AT_DUTY if "flow" in before and "flow" in now else _AT_DUTY | _AT_DESIGN
        rows = (
            _row(label, OUTPUTS[name], before.get(name), now.get(name), units)
            for name, label in labels.items()
            if name in before or name in now
        )
        heads = (tag("th", title, scope="col") for title in ("Pinned", "Before", "Now", "Change"))
        return tag("table.comparison", tag("thead", tag("tr", heads)), tag("tbody", rows))


def _change(before: float, now: float) -> str:
    """The difference of the figures as they are shown, so that each row adds up.

    >>> _change(98.24, 82.66), _change(13.64, 7.504), _change(73812, 80049), _change(5.001, 5.002)
    ('-15.5', '-6.1', '+6200', '0')
    """
    first, last = (float(f"{number:.3g}") for number in (before, now))
    places = 2 - floor(log10(max(abs(first), abs(last)) or 1))
    difference = round(last - first, places)
    return f"{difference:+.{max(places, 0)}f}" if difference else "0"


def _row(
    label: str, output: Output, before: float | None, now: float | None, units: UnitSystem
) -> Markup:
    quantity = output.quantity
    assert quantity
    numbers = [x if x is None else units.number(x, quantity) for x in (before, now)]
    texts = ["—" if x is None else format_number(x, 3) for x in numbers]
    change = "—"
    if numbers[0] is not None and numbers[1] is not None:
        change = _change(numbers[0], numbers[1])
    cells = (tag("td", text.replace("-", "−")) for text in (*texts, change))
    return tag(
        "tr", tag("th", label, " ", tag("span.unit", units.label(quantity)), scope="row"), cells
    )
