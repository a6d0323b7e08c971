"""Checks on the lowest pressure, and on surge."""

from collections.abc import Iterator
from dataclasses import dataclass

from pumpbook.errors import Message, Text, sentences
from pumpbook.field.surge import critical_time, peak_pressure, sound_speed, sudden_rise, wave_speed
from pumpbook.liquids.liquid import Liquid
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import SEVERITY, Check, Status
from pumpbook.systems.elements import Element
from pumpbook.systems.line_flow import ElementFlow, LineFlow, pipes_of
from pumpbook.systems.supplies import SaturatedVessel
from pumpbook.units import Measure
from pumpbook.units.quantities import ABSOLUTE_PRESSURE, GAUGE_PRESSURE, PRESSURE_DIFFERENCE, TIME

# Less vacuum than this, as head and apart from velocity, is not worth a remark.
_SLIGHT_VACUUM = 0.1
# Our own threshold. On a line whose wave takes longer, even an ordinary closure is sudden.
_LONG_ROUND_TRIP = 5.0
# Our own threshold: stopping so slow a flow adds about a bar at most, in any liquid [m/s].
_CREEPING = 0.05
# Our own rule: where many outlets share the flow, no valve stops all of it in so short a time [s].
_MANY_OUTLETS, _SNAP_SHUT = ("building-cold", "building-hot", "pool"), 0.5


def lowest_pressure(analysis: Analysis) -> Iterator[Check]:
    balance, system = analysis.shown, analysis.system
    # The liquid in a dry branch does not reach its end, so its pressures there mean nothing.
    wet = [p for line in balance.lines for p in line.element_flows if p.flow > 0]
    mouths = [each.inlet for each in (*wet[:1], *balance.intakes)]
    inlets = (p.inlet for p in wet if not any(p.inlet is mouth for mouth in mouths))
    points = [balance.supply, *(p.outlet for p in wet), *inlets]
    points += (point for p in wet for point in p.course)
    lowest = min(points, key=lambda point: point.pressure)
    absolute, vapor = (
        system.atmosphere + lowest.pressure,
        system.pumped_liquid.vapor_pressure or 0.0,
    )
    fact: Text = Message(
        "The lowest pressure is {pressure}, at “{name}”.",
        pressure=Measure(lowest.pressure, GAUGE_PRESSURE),
        name=lowest.label,
    )
    status: Status = "pass"
    if any(not spill.crest.is_vented for spill in balance.spills):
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
            else "Raise the fill pressure."
            if system.supply.is_closed
            else "Lower that point, or move losses to after it.",
        )
        status, fact = "fail", sentences(fact, boils)
    elif system.liquid.vapor_pressure is None:
        lack = "Boiling is not checked. Give the liquid's vapour pressure."
        status, fact = "not checked", sentences(fact, lack)
    yield Check("vapour", "Vapour pressure", status, fact, absolute - vapor, place=lowest.id)
    if system.is_saturated:
        text = Message(
            "The supply is within rounding of its boiling point, so the liquid is taken as "
            "saturated at the tank's {pressure}.",
            pressure=Measure(vapor, ABSOLUTE_PRESSURE),
        )
        yield Check("saturated", "Saturated supply", "note", text)
    if isinstance(system.supply, SaturatedVessel):
        text = Message(
            "The supply is taken to be at its boiling point, so its pressure is {pressure}.",
            pressure=Measure(system.supply.pressure, GAUGE_PRESSURE),
        )
        yield Check("saturated:vessel", "Saturated supply", "note", text, system.supply.pressure)

    lines = () if system.supply.is_closed else balance.discharge_lines
    flowing = (p for line in lines for p in line.element_flows if p.flow > 0)
    after_pump = [point for p in flowing for point in p.points[1:]]
    siphon = min(after_pump, key=lambda point: point.pressure, default=None)
    if status != "fail" and siphon and siphon.energy_head < siphon.elevation - _SLIGHT_VACUUM:
        text = Message(
            "The discharge is under vacuum at “{name}” ({pressure}). Air may collect there and "
            "break the siphon, which would raise the head.",
            name=siphon.label,
            pressure=Measure(siphon.pressure, GAUGE_PRESSURE),
        )
        yield Check("siphon", "Siphon", "note", text, siphon.pressure)


@dataclass(frozen=True)
class _PipeSurge:
    """The surge in one pipe. With something `unknown`, it is the bound for a rigid pipe.

    Its rating `is_ample` if it is that of a steel wall, which few surges come near.
    """

    element: Element
    speed: float
    rise: float
    peak: float
    rating: float | None
    unknown: str
    is_ample: bool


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
    lowest = min(element_flow.points[1:], key=lambda point: point.elevation)
    share = (lowest.distance - element_flow.inlet.distance) / element_flow.element.laid_length
    peak = max(
        peak_pressure(lowest.pressure, rise, liquid.pressure(lost + element_flow.loss * share)),
        peak_pressure(element_flow.inlet.pressure, rise, liquid.pressure(lost)),
        rise + liquid.pressure(resting - element_flow.placed.heights[0]),
    )
    rating = element_flow.element.wall_rating(liquid.temperature)
    unknown = "wall thickness" if not pipe.wall else "" if pipe.modulus else "elastic modulus"
    limit, is_ample = (rating.pressure, bool(rating.assumed)) if rating else (None, False)
    return _PipeSurge(element_flow.element, speed, rise, peak, limit, unknown, is_ample)


def _surges_along(path: tuple[LineFlow, ...], liquid: Liquid) -> Iterator[_PipeSurge]:
    lost, resting = 0.0, path[0].route.system.supply_head
    for element_flow in (element_flow for line in path for element_flow in line.element_flows):
        element = element_flow.element
        if element.own_pipe:
            yield _surge_in(element_flow, liquid, lost, resting)
        # A valve that holds a pressure goes on holding it.
        is_reducer = element.held_pressure is not None
        lost = 0.0 if is_reducer else lost + element_flow.loss
        top = (
            element_flow.placed.heights[1] if element_flow.course else element_flow.outlet.elevation
        )
        resting = max(element_flow.outlet.head if is_reducer else resting, top)


def surge(analysis: Analysis) -> Iterator[Check]:
    """An estimate of the surge if the discharge were stopped at once.

    There is no check where it would decide nothing: in a closed loop, or on a short line that has
    no rating on file or is of steel that holds it.
    """
    liquid, discharge = analysis.system.liquid, analysis.shown.discharge
    if analysis.system.supply.is_closed:
        return
    if liquid.bulk_modulus is None:
        ratings = (
            each.element.wall_rating(liquid.temperature) for each in pipes_of(discharge.walk())
        )
        is_moving = any(each.velocity > _CREEPING for each in pipes_of(discharge.walk()))
        if is_moving and any(rating and not rating.assumed for rating in ratings):
            lack = "Surge is not checked. Give the liquid's bulk modulus."
            yield Check("surge", "Surge", "not checked", lack)
        return
    paths = [list(_surges_along(path, liquid)) for path in discharge.paths()]
    time = max(sum(critical_time(s.element.laid_length, s.speed) for s in path) for path in paths)
    if analysis.study.criteria.line_service in _MANY_OUTLETS and time < _SNAP_SHUT:
        return
    surges = (surge for path in paths for surge in path if surge.rise)
    found = [
        _surge_verdict(each, time)
        for each in surges
        if time >= _LONG_ROUND_TRIP
        or (each.rating and (each.peak > each.rating or not each.is_ample))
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
    remedy = "The fall in pressure after a power cut is for the pump trip to check."
    if surge.peak > surge.rating and surge.unknown:
        status = "not checked"
        remedy = f"That is not checked: its {surge.unknown} is not known, so it is taken as rigid."
    elif surge.peak > surge.rating:
        status, remedy = "warn", "Close valves slowly, or fit an air vessel."
    text, margin = sentences(fact, rated, remedy), surge.rating - surge.peak
    return Check("surge", "Surge", status, text, margin, place=surge.element.id)
