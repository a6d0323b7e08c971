"""One system, solved at its design flow and with its pumps."""

from dataclasses import dataclass, replace
from functools import cached_property

from pumpbook.errors import InputError, Message
from pumpbook.piping.pipe import bore_area
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.pump import Pump
from pumpbook.pumps.station import Crossings, Station, cached_station
from pumpbook.pumps.suction import npsh_available
from pumpbook.systems.balance import Balance
from pumpbook.systems.elements import PipeLength
from pumpbook.systems.model import Study, System
from pumpbook.systems.solver import SystemSolver
from pumpbook.units import Measure
from pumpbook.units.quantities import FLOW

# A duty counts as met when the pumps fall short of it by no more than this share.
SHORTFALL = 0.01


@dataclass(frozen=True)
class Analysis:
    """`station` is as it performs on this liquid. `duty` is None if there is no operating point."""

    study: Study
    solver: SystemSolver
    station: Station
    design: Balance
    crossings: Crossings | None
    duty: Balance | None
    pumps: tuple[PumpDuty, ...]

    @property
    def system(self) -> System:
        return self.solver.system

    @property
    def shown(self) -> Balance:
        """The operating point, or the design flow while there is none."""
        return self.duty or self.design

    @property
    def power(self) -> float | None:
        return self.station.power(self.duty.flow, self.system.liquid.density) if self.duty else None

    @cached_property
    def sealed(self) -> "Analysis":
        """With no air let in at the high points that are not known to be vented."""
        return analyse(self.study, self.system.sealed, self.station)

    def with_pumps(self, station: Station) -> "Analysis":
        """The same system with other pumps running, or at other settings."""
        station = _installed(station, self.system)
        if _reach(station) > self.solver.top:
            return analyse(self.study, self.system, station)
        return _met(self.study, self.solver, station, self.design)

    def held_at(self, balance: Balance, station: Station) -> "Analysis":
        """With pumps that are throttled or slowed to the flow of `balance`."""
        station = _installed(station, self.system)
        pumps = pump_duties(self.solver, station, balance.flow)
        return replace(self, station=station, crossings=None, duty=balance, pumps=pumps)


def available_npsh(solver: SystemSolver, flow: float) -> float | None:
    """At the first pump's inlet; None if the vapour pressure is unknown."""
    system, liquid = solver.system, solver.system.liquid
    if liquid.vapor_pressure is None:
        return None
    return npsh_available(
        system.atmosphere + system.supply.pressure,
        liquid.vapor_pressure,
        liquid.density,
        system.supply.level - system.pump_elevation,
        system.supply_head - solver.suction_head(flow),
    )


def pump_duties(solver: SystemSolver, station: Station, flow: float) -> tuple[PumpDuty, ...]:
    liquid, available = solver.system.liquid, available_npsh(solver, flow)
    duties = []
    for pump, share in zip(station.running, station.flows(flow), strict=True):
        head = pump.head(share)
        duties.append(PumpDuty.at(pump, share, head, liquid, available))
        if station.in_series and available is not None:
            available += head
    return tuple(duties)


def _installed(station: Station, system: System) -> Station:
    """On this liquid. Displacement pumps pulse the suction, and in parallel may beat in step."""
    pipes = (each for each in system.suction if isinstance(each, PipeLength))
    inertance = sum(each.length / bore_area(each.pipe.diameter) for each in pipes)
    inertance *= 1 if station.in_series else len(station.running)

    def installed(pump: Pump) -> Pump:
        if isinstance(pump, DisplacementPump):
            is_fed = not station.in_series or pump in station.running[:1]
            pump = replace(pump, suction_inertance=inertance if is_fed else 0.0)
        return pump.on(system.liquid)

    return cached_station(station.changed(installed))


def _reach(station: Station) -> float:
    reaches = [pump.last_flow for pump in station.pumps]
    return sum(reaches) if station.arrangement == "parallel" else max(reaches, default=0.0)


def _met(study: Study, solver: SystemSolver, station: Station, design: Balance) -> Analysis:
    crossings, duty = solver.with_pumps(station) if station.running else (None, None)
    pumps = pump_duties(solver, station, duty.flow) if duty else ()
    return Analysis(study, solver, station, design, crossings, duty, pumps)


def analyse(study: Study, system: System | None = None, station: Station | None = None) -> Analysis:
    """Solve the study, or a variant of it with another system or other pumps."""
    system = system or study.system
    station = _installed(station or study.station, system)
    solver = SystemSolver(system, max(1.5 * study.design_flow, 1.01 * _reach(station)))
    if study.design_flow < solver.least_flow:
        problem = Message(
            "The draw-offs alone take {least}. Give the whole flow through the pump.",
            least=Measure(solver.least_flow, FLOW),
        )
        raise InputError("duty.flow", problem)
    return _met(study, solver, station, solver.at_flow(study.design_flow))
