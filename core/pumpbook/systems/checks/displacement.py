"""Checks on positive-displacement pumps: speed, relief valve and acceleration head."""

from collections.abc import Iterator

from pumpbook.errors import Message, Text, sentences
from pumpbook.liquids.liquid import Liquid
from pumpbook.pumps.displacement import (
    RELIEF_MARGINS,
    THICK,
    THIN_EFFICIENCY,
    DisplacementPump,
    speed_problem,
    viscous_speed_share,
)
from pumpbook.pumps.duty import PumpDuty
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import Check, Status
from pumpbook.systems.checks.pump import Finding, pump_checks
from pumpbook.units import Measure
from pumpbook.units.quantities import FLOW, HEAD, PRESSURE_DIFFERENCE, SPEED


def checks(analysis: Analysis) -> Iterator[Check]:
    station, liquid = analysis.station, analysis.system.liquid
    for index, pump in enumerate(station.running):
        if not isinstance(pump, DisplacementPump):
            continue
        found = [_speed(pump, liquid)]
        if (
            pump.is_efficiency_assumed
            and liquid.is_newtonian
            and liquid.kinematic_viscosity > THICK
        ):
            found.append(("efficiency", "Efficiency", "warn", THIN_EFFICIENCY, 0.0))
        if analysis.pumps:
            found.append(_relief(pump, analysis.pumps[index], liquid))
            found += _acceleration(pump, analysis.pumps[index])
        elif analysis.crossings and analysis.crossings.cause == "too weak":
            found.append(_never_delivers(pump))
        yield from pump_checks(pump, station, station.running, found)


def _speed(pump: DisplacementPump, liquid: Liquid) -> Finding:
    is_judged = pump.is_rotary and liquid.is_newtonian
    viscosity = liquid.kinematic_viscosity if is_judged else None
    limit = pump.rated_speed * viscous_speed_share(viscosity or 0.0)
    if problem := speed_problem(pump.speed, pump.rated_speed, viscosity):
        return "speed", "Speed", "warn", problem, limit - pump.speed
    fact = Message(
        "The pump turns at {speed}, against a limit of {limit}.",
        speed=Measure(pump.speed, SPEED),
        limit=Measure(limit, SPEED),
    )
    is_thin = liquid.is_newtonian and viscous_speed_share(liquid.kinematic_viscosity) == 1
    if is_judged or is_thin:
        return "speed", "Speed", "pass", fact, limit - pump.speed
    unknown = "Its speed on this liquid is not checked, as no limit is on file. Ask the maker."
    return "speed", "Speed", "not checked", sentences(fact, unknown), limit - pump.speed


def _relief(pump: DisplacementPump, duty: PumpDuty, liquid: Liquid) -> Finding:
    pressure, setting = liquid.pressure(duty.head), pump.relief_pressure
    if pressure < 0:
        held = Message(
            "The line falls by more than it loses, so the pump holds back {pressure} and sets "
            "the flow. Its power is friction alone; ask the maker.",
            pressure=Measure(-pressure, PRESSURE_DIFFERENCE),
        )
        return "holding", "Downhill", "note", held, pressure
    status: Status = "pass"
    remedy: Text = ""
    if duty.flow < pump.relief_flow:
        status = "fail"
        remedy = Message(
            "The valve is open and returns {flow}, which heats the liquid. Cut the losses or the "
            "speed, or raise the setting if pump and pipe allow.",
            flow=Measure(pump.swept_flow - pump.slip_flow(duty.flow) - duty.flow, FLOW),
        )
    elif setting < pressure * (1 + RELIEF_MARGINS[0]):
        status, remedy = "warn", "It may weep. Set it 10 to 15% above the working pressure."
    fact = Message(
        "The pump adds {pressure}, and its relief valve opens at {setting}.",
        pressure=Measure(pressure, PRESSURE_DIFFERENCE),
        setting=Measure(setting, PRESSURE_DIFFERENCE),
    )
    return "relief", "Relief valve", status, sentences(fact, remedy), setting - pressure


def _never_delivers(pump: DisplacementPump) -> Finding:
    text = Message(
        "Nothing is delivered: all the flow slips back or passes the relief valve, set at "
        "{setting}. Raise the setting or the speed, if pump and pipe allow.",
        setting=Measure(pump.relief_pressure, PRESSURE_DIFFERENCE),
    )
    return "relief", "Relief valve", "fail", text, -pump.relief_pressure


def _acceleration(pump: DisplacementPump, duty: PumpDuty) -> Iterator[Finding]:
    if not (head := pump.acceleration_head):
        return
    fact = Message(
        "The pulsing flow takes {head} from the NPSH available.{counted}",
        head=Measure(head, HEAD),
        counted="" if pump.npsh is None else " It is counted in the NPSH required.",
    )
    spare = None if duty.npsh_available is None else duty.npsh_available - head - (pump.npsh or 0)
    if spare is not None and spare < 0:
        remedy = "The pump will knock. Shorten or widen the suction, slow it, or fit a damper."
        yield "acceleration", "Acceleration head", "fail", sentences(fact, remedy), spare
    else:
        yield "acceleration", "Acceleration head", "note", fact, spare or 0.0
