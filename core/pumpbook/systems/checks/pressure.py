"""Checks on the lowest and highest pressures."""

from collections.abc import Iterator
from itertools import takewhile

from pumpbook.errors import Message, Text, sentences
from pumpbook.piping.ratings import PressureRating, pressure_rating
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import ElementFlow, pipes_of
from pumpbook.systems.checks.check import Check, Status
from pumpbook.units import Measure
from pumpbook.units.quantities import ABSOLUTE_PRESSURE, GAUGE_PRESSURE

# Less vacuum than this, as head and apart from velocity, is not worth a remark.
_SLIGHT_VACUUM = 0.1


def checks(analysis: Analysis) -> Iterator[Check]:
    yield from _lowest(analysis)
    yield from _ratings(analysis)


def _lowest(analysis: Analysis) -> Iterator[Check]:
    balance, system = analysis.shown, analysis.system
    # The liquid in a dry branch does not reach its end, so its pressures there mean nothing.
    wet = [p for line in balance.lines for p in line.element_flows if p.flow > 0]
    points = [balance.supply, *(p.outlet for p in wet), *(p.inlet for p in wet[1:])]
    lowest = min(points, key=lambda point: point.pressure)
    absolute, vapor = (
        system.atmosphere + lowest.pressure,
        system.pumped_liquid.vapor_pressure or 0.0,
    )
    fact: Text = Message(
        "The lowest pressure is {pressure}, at “{name}”.",
        pressure=Measure(lowest.pressure, GAUGE_PRESSURE),
        name=lowest.name,
    )
    status: Status = "pass"
    if any(not spill.is_vented for spill in balance.spills):
        parts = Message(
            "The liquid boils there, at its vapour pressure of {vapor}, and the siphon breaks. "
            "Fit an air valve, or move losses to after that point.",
            vapor=Measure(vapor, ABSOLUTE_PRESSURE),
        )
        status, fact = "fail", sentences(fact, parts)
    elif absolute < vapor * (1 - 1e-3):
        boils = Message(
            "That is below the vapour pressure of {vapor}: the liquid boils there, and these "
            "results do not hold. {remedy}",
            vapor=Measure(vapor, ABSOLUTE_PRESSURE),
            remedy="Give the supply tank's pressure, or cool the liquid."
            if system.atmosphere + system.supply.pressure < vapor * (1 - 1e-3)
            else "Lower that point, or move losses to after it.",
        )
        status, fact = "fail", sentences(fact, boils)
    elif system.liquid.vapor_pressure is None:
        lack = "Boiling is not checked. Give the liquid's vapour pressure."
        status, fact = "not checked", sentences(fact, lack)
    yield Check("vapour", "Vapour pressure", status, fact, absolute - vapor)
    if system.is_saturated:
        text = Message(
            "The supply is within rounding of its boiling point, so the liquid is taken as "
            "saturated at the tank's {pressure}.",
            pressure=Measure(vapor, ABSOLUTE_PRESSURE),
        )
        yield Check("saturated", "Saturated supply", "note", text)

    after_pump = [
        p.outlet for line in balance.discharge.walk() for p in line.element_flows if p.flow > 0
    ]
    siphon = min(after_pump, key=lambda point: point.pressure, default=None)
    if status != "fail" and siphon and siphon.energy_head < siphon.elevation - _SLIGHT_VACUUM:
        text = Message(
            "The discharge is under vacuum at “{name}” ({pressure}). Air may collect there and "
            "break the siphon, which would raise the head.",
            name=siphon.name,
            pressure=Measure(siphon.pressure, GAUGE_PRESSURE),
        )
        yield Check("siphon", "Siphon", "note", text, siphon.pressure)


def greatest_pressure(analysis: Analysis, element_flow: ElementFlow) -> float:
    """Running, at rest, or with the pumps on against a valve shut at the far end."""
    head = analysis.system.supply_head
    if not any(element_flow is p for p in analysis.shown.suction.element_flows):
        station = analysis.station
        head += station.peak_head if station.running else max(analysis.design.total_head, 0.0)
    # A full line at rest also bears the head of the liquid that it has lifted.
    for path in analysis.shown.discharge.paths():
        element_flows = [p for line in path for p in line.element_flows]
        if any(element_flow is p for p in element_flows):
            before = takewhile(lambda p: p is not element_flow, element_flows)
            head = max(head, path[-1].route.destination_head, *(p.outlet.elevation for p in before))
    return _pressure_under(analysis, element_flow, head)


def _pressure_under(analysis: Analysis, element_flow: ElementFlow, head: float) -> float:
    closed = analysis.system.liquid.pressure(head - min(element_flow.placed.elevations))
    return max(closed, element_flow.inlet.pressure, element_flow.outlet.pressure)


def _reduced(analysis: Analysis, element_flow: ElementFlow) -> tuple[str, float] | None:
    """The last pressure-reducing valve before a pipe, and the most that it lets the pipe see."""
    for path in analysis.shown.discharge.paths():
        found = None
        for each in (p for line in path for p in line.element_flows):
            valve = each.element
            if each is element_flow:
                return found
            if valve.held_pressure is not None:
                head = each.outlet.elevation + analysis.system.liquid.head(valve.held_pressure)
                found = valve.name, _pressure_under(analysis, element_flow, head)
    return None


def _ratings(analysis: Analysis) -> Iterator[Check]:
    worst: Check | None = None
    for element_flow in pipes_of(analysis.shown.lines):
        if rating := pressure_rating(element_flow.pipe, analysis.system.liquid.temperature):
            check = _rating(analysis, element_flow, rating)
            worst = check if worst is None or check.is_worse_than(worst) else worst
    yield from filter(None, [worst])


def _rating(analysis: Analysis, element_flow: ElementFlow, rating: PressureRating) -> Check:
    station, pressure = analysis.station, greatest_pressure(analysis, element_flow)
    needs_pump = station.running or analysis.design.total_head > 0
    is_pumped = needs_pump and not any(
        element_flow is p for p in analysis.shown.suction.element_flows
    )
    is_guessed = is_pumped and not (station.running and station.knows_shut_off)
    status: Status = "warn" if rating.warnings else "pass"
    seen, when = pressure, ", shut-off included" if is_pumped else ""
    remedy: Text = ""
    reduced = _reduced(analysis, element_flow)
    if reduced and reduced[1] <= rating.pressure < pressure:
        status, seen, when = "warn", reduced[1], ""
        remedy = Message(
            "If {valve} fails open or leaks, it would see {pressure}. Fit a relief valve.",
            valve=reduced[0],
            pressure=Measure(pressure, GAUGE_PRESSURE),
        )
    elif pressure > rating.pressure:
        status, remedy = "fail", "Use a heavier wall, or fit a relief valve."
        when = " with a valve shut, by estimate" if is_guessed else when
    elif is_guessed:
        status, when = "warn" if rating.warnings else "not checked", ""
        remedy = "Its pressure at shut-off is not checked. Give a pump's head at zero flow."
    fact = Message(
        "{name} sees up to {pressure}{when}, and is rated for {rating}.",
        name=element_flow.element.name,
        pressure=Measure(seen, GAUGE_PRESSURE),
        when=when,
        rating=Measure(rating.pressure, GAUGE_PRESSURE),
    )
    text = sentences(fact, remedy, *rating.warnings)
    return Check("rating", "Pipe rating", status, text, rating.pressure - pressure)
