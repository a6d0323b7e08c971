"""Checks that belong to one trade. The line's service chooses them."""

from collections.abc import Callable, Iterator
from math import pi

from pumpbook.duties.buildings import MOST_AT_A_FIXTURE
from pumpbook.duties.fire import LEAST_OVERLOAD_PRESSURE, MOST_CHURN, OVERLOAD_FLOW
from pumpbook.errors import Message, Text, sentences
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.pump import RotodynamicPump, is_within
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import Check, Status
from pumpbook.systems.line_flow import pipes_of
from pumpbook.systems.supplies import TownMain
from pumpbook.units import Measure
from pumpbook.units.constants import INCH, PSI
from pumpbook.units.quantities import (
    DIAMETER,
    FLOW,
    GAUGE_PRESSURE,
    HEAD,
    LENGTH,
    PERCENTAGE,
    VELOCITY,
)

# A force main is of 4 in or more unless a grinder feeds it: New Hampshire's rule Env-Wq 704.07.
# The bore here is our own, and takes in the thick-walled plastic pipes of that size.
_LEAST_FORCE_MAIN = 3.5 * INCH
# The usual rating that NFPA 20 holds the churn pressure to, from a secondary source.
_COMPONENT_RATING = 175 * PSI


def _share(ratio: float) -> Measure:
    return Measure(round(ratio, 3), PERCENTAGE)


def _fire_curve(pump: RotodynamicPump, rated_flow: float) -> Iterator[Check]:
    """The design flow is taken as the pump's rated flow."""
    overload = OVERLOAD_FLOW * rated_flow
    if not is_within(rated_flow, pump.data_span) or (rated := pump.head(rated_flow)) <= 0:
        lack = "Churn and overload are not checked. Give points that take in the design flow."
        yield Check("churn", "Fire pump", "not checked", lack, is_pressing=True)
        return
    for id, title, flow, limit, sign in (
        ("churn", "Churn", 0.0, MOST_CHURN, -1),
        ("overload", "150% flow", overload, LEAST_OVERLOAD_PRESSURE, 1),
    ):
        if pump.basis.is_assumed or not is_within(flow, pump.data_span):
            template = "The head at {flow} is not checked. Give a point of the curve there."
            unknown = Message(template, flow=Measure(flow, FLOW))
            yield Check(id, title, "not checked", unknown, is_pressing=True)
            continue
        ratio = pump.head(flow) / rated
        fact = Message(
            "At {flow} the pump gives {head}, which is {share} of its head at the design flow. "
            "A fire pump should give {bound} {limit}.",
            flow=Measure(flow, FLOW),
            head=Measure(pump.head(flow), HEAD),
            share=_share(ratio),
            bound="at most" if sign < 0 else "at least",
            limit=_share(limit),
        )
        spare = sign * (ratio - limit)
        remedy = "Choose a pump with a flatter curve." if spare < -1e-9 else ""
        yield Check(id, title, "fail" if remedy else "pass", sentences(fact, remedy), spare)


def _fire_suction(analysis: Analysis) -> Check:
    """A fire pump is tested at its overload, so its supply must give that too."""
    flow, supply = OVERLOAD_FLOW * analysis.design_flow, analysis.system.supply
    faults: list[Text] = []
    speeds = [each.velocity for each in pipes_of(analysis.design.suction_lines)]
    limit = analysis.study.criteria.max_suction_velocity
    if (fastest := OVERLOAD_FLOW * max(speeds, default=0.0)) > limit:
        template = "The suction then runs at {found}, against a limit of {limit}. Widen it."
        found, most = Measure(fastest, VELOCITY), Measure(limit, VELOCITY)
        faults.append(Message(template, found=found, limit=most))
    if isinstance(supply, TownMain) and supply.pressure_at(flow) < supply.least_pressure:
        template = "The main then keeps only {left}. Add a tank, or choose a smaller pump."
        faults.append(Message(template, left=Measure(supply.pressure_at(flow), GAUGE_PRESSURE)))
    fact: Text = Message("At 150% the supply must give {flow}.", flow=Measure(flow, FLOW))
    available, pumps = analysis.npsh_at(flow), analysis.station.running
    each = flow / (1 if analysis.station.in_series else max(len(pumps), 1))
    needs = [p.npsh_required(each) for p in pumps if is_within(each, p.npsh_span)]
    status: Status = "pass"
    if available is not None and available < max(filter(None, needs), default=0.0):
        template = "The NPSH available is then only {npsh}. Lower the pump, or widen the suction."
        faults.append(Message(template, npsh=Measure(available, HEAD)))
    elif available is None or not needs:
        status, fact = "not checked", sentences(fact, "Give the pump's required NPSH there.")
    else:
        template = "The NPSH available is then {npsh}."
        fact = sentences(fact, Message(template, npsh=Measure(available, HEAD)))
    status = "warn" if faults else status
    return Check("overload-supply", "Supply at 150%", status, sentences(fact, *faults))


def _at_shut_off(analysis: Analysis) -> float:
    """The gauge pressure after the running pumps, with no flow."""
    system = analysis.system
    head = system.supply_head + analysis.fastest.head(0.0)
    return system.liquid.pressure(head - system.pump_elevation)


def _fire(analysis: Analysis) -> Iterator[Check]:
    station = analysis.station
    if analysis.study.design_flow is None:
        lack = "Churn and overload are not checked. Give the rated flow as the design flow."
        yield Check("churn", "Fire pump", "not checked", lack)
        return
    sharing = 1 if station.in_series else len(station.running)
    for pump in analysis.fastest.running:
        if isinstance(pump, RotodynamicPump):
            yield from _fire_curve(pump, analysis.design_flow / sharing)
    yield _fire_suction(analysis)
    if station.running and (churn := _at_shut_off(analysis)) > _COMPONENT_RATING:
        text = Message(
            "At churn the pump's outlet sees {found}. Standard sprinklers, valves and fittings are "
            "rated for {most}, so use stronger ones, or zones or reducing valves.",
            found=Measure(churn, GAUGE_PRESSURE),
            most=Measure(_COMPONENT_RATING, GAUGE_PRESSURE),
        )
        yield Check("components", "Components", "warn", text, -churn)
    if analysis.design.intakes and analysis.system.supply_head < analysis.system.pump_elevation:
        lift = (
            "The pump lifts its water, so it can lose its prime. Set it below the lowest level, "
            "or use a vertical turbine pump."
        )
        yield Check("flooded", "Suction lift", "warn", lift)


def _sewage(analysis: Analysis) -> Iterator[Check]:
    pipes = pipes_of(analysis.design.discharge_lines)
    narrowest = min(pipes, key=lambda each: each.pipe.diameter, default=None)
    if narrowest and narrowest.pipe.diameter < _LEAST_FORCE_MAIN:
        text = Message(
            "{name} has a bore of only {bore}. Raw sewage can block it, so use a grinder pump, or "
            "a main of 4 in (100 mm) or more.",
            name=narrowest.element.name,
            bore=Measure(narrowest.pipe.diameter, DIAMETER),
        )
        yield Check("solids-passage", "Solids", "note", text, narrowest.pipe.diameter)


def _building(analysis: Analysis) -> Iterator[Check]:
    """With no draw, the lowest floor sees the pump's whole shut-off head."""
    system, station = analysis.system, analysis.station
    if system.supply.is_closed or not analysis.design.discharge.element_flows:
        return
    at_rest = analysis.design.pump_outlet.pressure
    if station.running and not system.drive:
        at_rest = max(at_rest, _at_shut_off(analysis))
    if at_rest > MOST_AT_A_FIXTURE:
        text = Message(
            "The pressure after the pump reaches {found}, and a fixture should see at most {most}. "
            "Fit pressure-reducing valves for those less than {height} above the pump.",
            found=Measure(at_rest, GAUGE_PRESSURE),
            most=Measure(MOST_AT_A_FIXTURE, GAUGE_PRESSURE),
            height=Measure(system.liquid.head(at_rest - MOST_AT_A_FIXTURE), LENGTH),
        )
        yield Check("fixture-pressure", "Lowest floors", "note", text, -at_rest)


def _dosing(analysis: Analysis) -> Iterator[Check]:
    """One plunger that moves as a sine wave peaks at π times its mean flow."""
    pumps = (each for each in analysis.station.running if isinstance(each, DisplacementPump))
    if any(pump.mechanism == "simplex" for pump in pumps):
        text = Message(
            "The losses are for the mean flow, and each stroke peaks at about {peak}. On a long or "
            "narrow line, fit a pulsation damper.",
            peak=Measure(pi * analysis.shown.flow, FLOW),
        )
        yield Check("pulsation", "Pulsation", "note", text)


_BY_SERVICE: dict[str, Callable[[Analysis], Iterator[Check]]] = {
    "fire": _fire,
    "sewage": _sewage,
    "building-cold": _building,
    "building-hot": _building,
    "dosing": _dosing,
}


def checks(analysis: Analysis) -> Iterator[Check]:
    if of_trade := _BY_SERVICE.get(analysis.study.criteria.line_service):
        yield from of_trade(analysis)
