"""The motor that each pump cannot overload."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pumpbook.errors import Message, Text
from pumpbook.numerics import spaced
from pumpbook.pumps.motors import Motor, select_motor
from pumpbook.pumps.pump import Pump, is_within
from pumpbook.systems.states import BASE_CASE, State
from pumpbook.units import Measure
from pumpbook.units.quantities import FLOW


@dataclass(frozen=True)
class Drive:
    """A pump's greatest shaft power, `where` it takes that, and its motor."""

    pump: Pump
    greatest_power: float
    where: Text
    motor: Motor | None


def size_drives(states: Sequence[State]) -> list[Drive]:
    """Over each pump's whole curve and any duty beyond it, in every state.

    A slowed motor keeps its torque, not its power, so it is rated for that torque at full speed.
    """
    study, drives = states[0].analysis.study, []
    for index, pump in enumerate(states[0].analysis.station.pumps):
        loads = (load for state in states for load in _loads(state, index))
        power, flow, each, state = max(loads, key=lambda load: load[0], default=(0, 0, pump, ""))
        if power:
            where = Message(
                "{state}, at {flow}{doubt}",
                state=state,
                flow=Measure(flow, FLOW),
                doubt="" if is_within(flow, each.power_span) else " (extrapolated)",
            )
            wanted = power * (1 + study.criteria.motor_margin) / min(pump.speed_ratio, 1.0)
            motor = select_motor(wanted, study.criteria.motor_standard, pump.rated_speed)
            drives.append(Drive(pump, power, where, motor))
    return drives


def _loads(state: State, index: int) -> Iterator[tuple[float, float, Pump, Text]]:
    """Power and flow, with the pump as it then performs and the name of its state."""
    analysis = state.analysis
    pumps = analysis.station.pumps
    pump, density = pumps[index], analysis.system.liquid.density
    if state.kind == "case" and pump.power_span:
        ends = (*pump.working_span, *pump.power_span)
        name = Message("{case}, on its curve", case=state.name) if state.name else "On its curve"
        for flow in spaced(min(ends), min(max(ends), pump.last_flow), 21):
            yield pump.power(flow, density) or 0.0, flow, pump, name
    # A line-up stands for every other that runs pumps just like its own.
    twins = {each.id for each in pumps if each.is_like(pump)}
    for duty in analysis.pumps:
        if duty.pump.id in twins and duty.power:
            yield duty.power, duty.flow, duty.pump, state.name or BASE_CASE
