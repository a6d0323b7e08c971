"""How far the duty may move within the scatter of its inputs, and what moves it most."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from math import hypot

from pumpbook.piping.fittings import FITTINGS
from pumpbook.pumps.station import Station
from pumpbook.systems.analysis import Analysis, analyse
from pumpbook.systems.elements import CatalogueFitting, DrawOff, Element, PipeLength, SizeChange
from pumpbook.systems.model import Scatter, System
from pumpbook.units.constants import INCH

# Table 32(c) of the data book, by the start of our fitting's id: screwed, then flanged, each as
# the shares below and above K. For screwed 90° elbows it gives 20% above 2 in and 40% below.
_PUBLISHED = (
    ("elbow-90-long", (0.25, 0.25), (0.30, 0.30)),
    ("elbow-90", (0.20, 0.20), (0.35, 0.35)),
    ("elbow-45", (0.10, 0.10), (0.10, 0.10)),
    ("return-bend", (0.25, 0.25), (0.35, 0.35)),
    ("tee", (0.25, 0.25), (0.35, 0.35)),
    ("globe-valve", (0.25, 0.25), (0.25, 0.25)),
    ("gate-valve", (0.25, 0.25), (0.50, 0.50)),
    ("angle-valve", (0.20, 0.20), (0.50, 0.50)),
    ("swing-check", (0.30, 0.30), (0.80, 2.00)),
    ("lift-check", (0.30, 0.30), (0.80, 2.00)),
    ("tilting-check", (0.30, 0.30), (0.80, 2.00)),
    ("foot-valve", (0.50, 0.50), (0.50, 0.50)),
    ("strainer", (0.50, 0.50), (0.50, 0.50)),
    ("union", (0.50, 0.50), (0.50, 0.50)),
    ("coupling", (0.50, 0.50), (0.50, 0.50)),
)
_SMALL_SCREWED_ELBOW = (0.40, 0.40)
_REDUCER = (0.50, 0.50)

Variant = tuple[System, Station]


@dataclass(frozen=True)
class Driver:
    """One uncertain input. `apply` multiplies it, and `adverse` is the factor that costs flow."""

    name: str
    is_published: bool
    favourable: float
    adverse: float
    apply: Callable[[Variant, float], Variant]


@dataclass(frozen=True)
class Uncertainty:
    """The range of the flow, or of the total head while there is no operating point.

    `effects` pairs each driver with the changes that its two limits make, largest first.
    `likely` adds those as independent errors; `extreme` has all of them at their limits at once.
    """

    is_flow: bool
    effects: tuple[tuple[Driver, float, float], ...]
    likely: tuple[float, float]
    extreme: tuple[float, float]
    bounds: tuple[Analysis, Analysis]


def _scatter_of(
    element: Element, bore: float, flanged: bool
) -> tuple[str, tuple[float, float]] | None:
    if isinstance(element, SizeChange):
        return "Size changes", _REDUCER
    if not isinstance(element, CatalogueFitting):
        return None
    label = FITTINGS[element.fitting].label
    if element.fitting == "elbow-90" and not flanged and bore < 2.2 * INCH:
        return f"{label}, small", _SMALL_SCREWED_ELBOW
    rows = (row for row in _PUBLISHED if element.fitting.startswith(row[0]))
    return next(((label, row[2] if flanged else row[1]) for row in rows), None)


def _scaling(ids: set[str]) -> Callable[[Variant, float], Variant]:
    def apply(variant: Variant, factor: float) -> Variant:
        def scale(element: Element) -> Element:
            return replace(element, factor=factor) if element.id in ids else element

        return variant[0].with_elements(scale), variant[1]

    return apply


def _roughen(variant: Variant, factor: float) -> Variant:
    def roughen(element: Element) -> Element:
        if not isinstance(element, PipeLength):
            return element
        return replace(
            element, pipe=replace(element.pipe, roughness=element.pipe.roughness * factor)
        )

    return variant[0].with_elements(roughen), variant[1]


def _scale_head(variant: Variant, factor: float) -> Variant:
    return variant[0], variant[1].changed(lambda pump: replace(pump, head_factor=factor))


def _drivers(analysis: Analysis, scatter: Scatter) -> Iterator[Driver]:
    groups: dict[tuple[str, tuple[float, float]], set[str]] = {}
    others = set()
    for element_flow in analysis.design.element_flows:
        element = element_flow.placed.element
        if published := _scatter_of(
            element, element_flow.placed.conditions.pipe.diameter, scatter.flanged
        ):
            groups.setdefault(published, set()).add(element.id)
        elif element.category not in ("pipe", "control") and not isinstance(element, DrawOff):
            others.add(element.id)
    for (name, (below, above)), ids in groups.items():
        yield Driver(name, True, 1 - below, 1 + above, _scaling(ids))
    if others:
        limits = 1 - scatter.other, 1 + scatter.other
        yield Driver("Other fittings and equipment", False, *limits, _scaling(others))
    system = analysis.system
    if system.liquid.is_newtonian and system.friction.method in ("colebrook", "swamee-jain"):
        yield Driver(
            "Pipe roughness", False, 1 - scatter.roughness, 1 + scatter.roughness, _roughen
        )
    else:
        # These methods take no roughness, so their friction has the assumed scatter instead.
        pipes = {element.id for element in system.elements if isinstance(element, PipeLength)}
        yield Driver("Pipe friction", False, 1 - scatter.other, 1 + scatter.other, _scaling(pipes))
    if analysis.duty:
        yield Driver("Pump head", False, 1 + scatter.pump_head, 1 - scatter.pump_head, _scale_head)


def find_uncertainty(analysis: Analysis, scatter: Scatter) -> Uncertainty:
    study, is_flow = analysis.study, analysis.duty is not None

    def answer(solved: Analysis) -> float:
        if not is_flow:
            return solved.design.total_head
        if solved.duty:
            return solved.duty.flow
        is_off_curve = solved.crossings and solved.crossings.cause == "off the curve"
        return solved.station.last_flow if is_off_curve else 0.0

    base, centre = (study.system, study.station), answer(analysis)
    drivers = list(_drivers(analysis, scatter))
    effects = []
    for driver in drivers:
        limits = (driver.apply(base, factor) for factor in (driver.favourable, driver.adverse))
        low, high = sorted(answer(analyse(study, *variant)) - centre for variant in limits)
        effects.append((driver, low, high))
    effects.sort(key=lambda effect: effect[1] - effect[2])

    best = analyse(study, *reduce(lambda v, d: d.apply(v, d.favourable), drivers, base))
    worst = analyse(study, *reduce(lambda v, d: d.apply(v, d.adverse), drivers, base))
    lowest, highest = sorted((answer(best), answer(worst)))
    likely = (
        max(centre - hypot(*(low for _, low, _ in effects)), lowest),
        min(centre + hypot(*(high for _, _, high in effects)), highest),
    )
    return Uncertainty(is_flow, tuple(effects), likely, (lowest, highest), (best, worst))
