"""Checks on the lowest and highest pressures, and on surge."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from pumpbook.errors import Message, Text, sentences
from pumpbook.field.surge import critical_time, peak_pressure, sound_speed, sudden_rise, wave_speed
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.ratings import PressureRating, pressure_rating
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import ElementFlow, LineFlow, pipes_of
from pumpbook.systems.checks.check import SEVERITY, Check, Status
from pumpbook.systems.elements import Element
from pumpbook.units import Measure
from pumpbook.units.quantities import ABSOLUTE_PRESSURE, GAUGE_PRESSURE, PRESSURE_DIFFERENCE, TIME

# Less vacuum than this, as head and apart from velocity, is not worth a remark.
_SLIGHT_VACUUM = 0.1
# Our own threshold. On a line whose wave takes longer, even an ordinary closure is sudden.
_LONG_ROUND_TRIP = 5.0


def checks(analysis: Analysis) -> Iterator[Check]:
    yield from _lowest_pressure(analysis)
    yield from _ratings(analysis)
    yield from _surge(analysis)


def _lowest_pressure(analysis: Analysis) -> Iterator[Check]:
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


def _greatest_pressure(analysis: Analysis, element_flow: ElementFlow) -> float:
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


def _reducing_valve(analysis: Analysis, element_flow: ElementFlow) -> tuple[str, float] | None:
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
    station, pressure = analysis.station, _greatest_pressure(analysis, element_flow)
    needs_pump = station.running or analysis.design.total_head > 0
    is_pumped = needs_pump and not any(
        element_flow is p for p in analysis.shown.suction.element_flows
    )
    is_guessed = is_pumped and not (station.running and station.knows_shut_off)
    status: Status = "warn" if rating.warnings else "pass"
    seen, when = pressure, ", shut-off included" if is_pumped else ""
    remedy: Text = ""
    reduced = _reducing_valve(analysis, element_flow)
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


@dataclass(frozen=True)
class _PipeSurge:
    """The surge in one pipe. With something `unknown`, it is the bound for a rigid pipe."""

    element: Element
    speed: float
    rise: float
    peak: float
    rating: float | None
    unknown: str


def _surge_in(element_flow: ElementFlow, liquid: Liquid, lost: float, resting: float) -> _PipeSurge:
    """`lost` is the head lost to friction before this pipe, which returns as the flow stops.

    `resting` is the head that the liquid upstream puts on the pipe once it is still.
    """
    pipe, bulk_modulus = element_flow.pipe, liquid.require("bulk_modulus")
    if pipe.wall and pipe.modulus:
        speed = wave_speed(bulk_modulus, liquid.density, pipe.diameter, pipe.wall, pipe.modulus)
    else:
        speed = sound_speed(bulk_modulus, liquid.density)
    rise = sudden_rise(liquid.density, speed, element_flow.velocity)
    peak = max(
        peak_pressure(element_flow.inlet.pressure, rise, liquid.pressure(lost)),
        peak_pressure(
            element_flow.outlet.pressure, rise, liquid.pressure(lost + element_flow.loss)
        ),
        rise + liquid.pressure(resting - min(element_flow.placed.elevations)),
    )
    rating = pressure_rating(pipe, liquid.temperature)
    unknown = "wall thickness" if not pipe.wall else "" if pipe.modulus else "elastic modulus"
    return _PipeSurge(
        element_flow.element, speed, rise, peak, rating.pressure if rating else None, unknown
    )


def _surges_along(path: tuple[LineFlow, ...], liquid: Liquid) -> Iterator[_PipeSurge]:
    lost, resting = 0.0, path[0].route.system.supply_head
    for element_flow in (element_flow for line in path for element_flow in line.element_flows):
        element = element_flow.element
        if element.own_pipe:
            yield _surge_in(element_flow, liquid, lost, resting)
        # A valve that holds a pressure goes on holding it.
        is_reducer = element.held_pressure is not None
        lost = 0.0 if is_reducer else lost + element_flow.loss
        resting = max(
            element_flow.outlet.head if is_reducer else resting, element_flow.outlet.elevation
        )


def _surge(analysis: Analysis) -> Iterator[Check]:
    """An estimate of the surge if the discharge were stopped at once.

    There is no check on a short line with no rating on file, where it would decide nothing.
    """
    liquid, discharge = analysis.system.liquid, analysis.shown.discharge
    if liquid.bulk_modulus is None:
        pipes = pipes_of(discharge.walk())
        if any(pressure_rating(each.pipe, liquid.temperature) for each in pipes):
            lack = "Surge is not checked. Give the liquid's bulk modulus."
            yield Check("surge", "Surge", "not checked", lack)
        return
    paths = [list(_surges_along(path, liquid)) for path in discharge.paths()]
    time = max(sum(critical_time(s.element.laid_length, s.speed) for s in path) for path in paths)
    surges = (surge for path in paths for surge in path if surge.rise)
    found = [
        _surge_verdict(each, time) for each in surges if each.rating or time >= _LONG_ROUND_TRIP
    ]
    if found:
        yield max(found, key=lambda check: (SEVERITY[check.status], -check.margin))


def _surge_verdict(surge: _PipeSurge, time: float) -> Check:
    fact = Message(
        "Stopping the flow within {time} would add {bound} {rise} in {name}, making up to {peak} "
        "once friction is regained.",
        time=Measure(float(f"{time:.2g}"), TIME),
        bound="at most" if surge.unknown else "about",
        rise=Measure(surge.rise, PRESSURE_DIFFERENCE),
        name=surge.element.name,
        peak=Measure(surge.peak, GAUGE_PRESSURE),
    )
    if surge.rating is None:
        lack = "That is not checked, as no rating is on file. Compare it with the pipe's."
        return Check("surge", "Surge", "not checked", sentences(fact, lack), -surge.peak)
    rated = Message("It is rated for {rating}.", rating=Measure(surge.rating, GAUGE_PRESSURE))
    status: Status = "pass"
    remedy = "The fall in pressure after a pump trip is not worked out."
    if surge.peak > surge.rating and surge.unknown:
        status = "not checked"
        remedy = f"That is not checked: its {surge.unknown} is not known, so it is taken as rigid."
    elif surge.peak > surge.rating:
        status, remedy = "warn", "Close valves slowly, or fit an air vessel."
    return Check(
        "surge", "Surge", status, sentences(fact, rated, remedy), surge.rating - surge.peak
    )
