"""An estimate of the surge if the discharge were stopped at once."""

from collections.abc import Iterator
from dataclasses import dataclass

from pumpbook.errors import Message, sentences
from pumpbook.field.surge import critical_time, peak_pressure, sound_speed, sudden_rise, wave_speed
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.ratings import pressure_rating
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import ElementFlow, LineFlow, pipes_of
from pumpbook.systems.checks.check import SEVERITY, Check, Status
from pumpbook.systems.elements import Element
from pumpbook.units import Measure
from pumpbook.units.quantities import GAUGE_PRESSURE, PRESSURE_DIFFERENCE, TIME

# Our own threshold. On a line whose wave takes longer, even an ordinary closure is sudden.
_LONG_ROUND_TRIP = 5.0


@dataclass(frozen=True)
class _Blow:
    """The surge in one pipe. With something `unknown`, it is the bound for a rigid pipe."""

    element: Element
    speed: float
    rise: float
    peak: float
    rating: float | None
    unknown: str


def _blow(element_flow: ElementFlow, liquid: Liquid, lost: float, resting: float) -> _Blow:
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
    return _Blow(
        element_flow.element, speed, rise, peak, rating.pressure if rating else None, unknown
    )


def _blows(path: tuple[LineFlow, ...], liquid: Liquid) -> Iterator[_Blow]:
    lost, resting = 0.0, path[0].route.system.supply_head
    for element_flow in (element_flow for line in path for element_flow in line.element_flows):
        element = element_flow.element
        if element.own_pipe:
            yield _blow(element_flow, liquid, lost, resting)
        # A valve that holds a pressure goes on holding it.
        is_reducer = element.held_pressure is not None
        lost = 0.0 if is_reducer else lost + element_flow.loss
        resting = max(
            element_flow.outlet.head if is_reducer else resting, element_flow.outlet.elevation
        )


def checks(analysis: Analysis) -> Iterator[Check]:
    """Silent for a short line with no rating on file, where the figure would decide nothing."""
    liquid, discharge = analysis.system.liquid, analysis.shown.discharge
    if liquid.bulk_modulus is None:
        pipes = pipes_of(discharge.walk())
        if any(pressure_rating(each.pipe, liquid.temperature) for each in pipes):
            lack = "Surge is not checked. Give the liquid's bulk modulus."
            yield Check("surge", "Surge", "not checked", lack)
        return
    paths = [list(_blows(path, liquid)) for path in discharge.paths()]
    time = max(sum(critical_time(b.element.laid_length, b.speed) for b in path) for path in paths)
    blows = (blow for path in paths for blow in path if blow.rise)
    found = [_verdict(b, time) for b in blows if b.rating or time >= _LONG_ROUND_TRIP]
    if found:
        yield max(found, key=lambda check: (SEVERITY[check.status], -check.margin))


def _verdict(blow: _Blow, time: float) -> Check:
    fact = Message(
        "Stopping the flow within {time} would add {bound} {rise} in {name}, making up to {peak} "
        "once friction is regained.",
        time=Measure(float(f"{time:.2g}"), TIME),
        bound="at most" if blow.unknown else "about",
        rise=Measure(blow.rise, PRESSURE_DIFFERENCE),
        name=blow.element.name,
        peak=Measure(blow.peak, GAUGE_PRESSURE),
    )
    if blow.rating is None:
        lack = "That is not checked, as no rating is on file. Compare it with the pipe's."
        return Check("surge", "Surge", "not checked", sentences(fact, lack), -blow.peak)
    rated = Message("It is rated for {rating}.", rating=Measure(blow.rating, GAUGE_PRESSURE))
    status: Status = "pass"
    remedy = "The fall in pressure after a pump trip is not worked out."
    if blow.peak > blow.rating and blow.unknown:
        status = "not checked"
        remedy = f"That is not checked: its {blow.unknown} is not known, so it is taken as rigid."
    elif blow.peak > blow.rating:
        status, remedy = "warn", "Close valves slowly, or fit an air vessel."
    return Check("surge", "Surge", status, sentences(fact, rated, remedy), blow.rating - blow.peak)
