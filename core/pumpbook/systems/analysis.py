"""One system, solved at its design flow and with its pumps."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from pumpbook.errors import InputError
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import find_root
from pumpbook.piping.pipe import bore_area
from pumpbook.pumps.adjustment import adjusted, ratio_for
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.pump import Pump, RotodynamicPump
from pumpbook.pumps.station import Crossings, Station, cached_station
from pumpbook.systems.balance import Balance, npsh_at
from pumpbook.systems.balancing import balanced
from pumpbook.systems.drive import PressureDrive
from pumpbook.systems.model import System
from pumpbook.systems.pump_legs import in_own_piping, lowest_inlet_head, with_legs
from pumpbook.systems.solver import SystemSolver
from pumpbook.systems.study import Study, completed_study, drawn_flow, require_enough_flow

# A duty counts as met when the pumps fall short of it by no more than this share.
SHORTFALL = 0.01


@dataclass(frozen=True)
class Analysis:
    """A system, balanced at its design flow and at its operating point.

    `station` is as it performs here. `duty` is None if there is no operating point.
    `design_flow` is the study's, or else the one that stands in for it. `study` is that of its
    case, and `entered` is the one that holds all the cases.
    """

    study: Study
    entered: Study
    design_flow: float
    solver: SystemSolver
    station: Station
    design: Balance
    crossings: Crossings | None = None
    duty: Balance | None = None
    pumps: tuple[PumpDuty, ...] = ()

    @property
    def system(self) -> System:
        return self.solver.system

    @property
    def shown(self) -> Balance:
        """The operating point, or the design flow while there is none."""
        return self.duty or self.design

    @property
    def draws_from_surface(self) -> bool:
        """A building's supply that is under pressure is a main, though it is solved as a tank."""
        supply, service = self.system.supply, self.study.criteria.line_service
        return supply.has_surface and not (service == "building-cold" and supply.pressure > 0)

    @property
    def power(self) -> float | None:
        return self.station.power(self.duty.flow, self.system.liquid.density) if self.duty else None

    @cached_property
    def fastest(self) -> Station:
        """The pumps at the greatest speed that a drive may give them, or else as they are set."""
        return _installed(self.station, self.system) if self.system.drive else self.station

    @cached_property
    def sealed(self) -> "Analysis":
        """With no air let in at the high points that are not known to be vented."""
        return self.variant(self.system.sealed, self.station)

    @cached_property
    def full_flow(self) -> float | None:
        """The flow above which the main runs full, where the system curve has its kink."""
        if self.solver.full_flow() is None:
            return None
        # A solver of its own, whose samples do not depend on what else has been asked.
        solver = SystemSolver(self.system, self.solver.top)
        for _ in range(2):
            solver.add_sample(solver.full_flow() or 0.0)
        return solver.full_flow()

    def npsh_at(self, flow: float) -> float | None:
        """For the pump that is worst fed. None if the vapour pressure is unknown."""
        return npsh_at(self.system, lowest_inlet_head(self.solver, self.station, flow))

    def variant(self, system: System, station: Station) -> "Analysis":
        """Another system or other pumps, at the same design flow."""
        return _solved(self.study, self.entered, self.design_flow, system, station)

    def case(self, case: System | Study) -> "Analysis":
        """One of the study's cases. Its balancing valves stay as they were set here."""
        study = case if isinstance(case, Study) else self.study
        flow, system = study.design_flow, case.system if isinstance(case, Study) else case
        system = balanced(system, flow, like=self.system)
        station = flushed(study.station, self.study.station, self.system.liquid, system.liquid)
        return _solved(study, self.entered, flow or self.design_flow, system, station)

    def with_pumps(self, station: Station) -> "Analysis":
        """The same system with other pumps running, or at other settings."""
        station = _installed(station, self.system)
        if _reach(station) > self.solver.top:
            return self.variant(self.system, station)
        return _with_duty(self, station)

    def held_at(self, balance: Balance, station: Station) -> "Analysis":
        """With pumps that are throttled, or have been slowed, to the flow of `balance`."""
        station = in_own_piping(self.solver, _on_system(station, self.system))
        duty = with_legs(self.solver, station, balance, on_curve=True)
        pumps = pump_duties(self.solver, station, balance.flow)
        return replace(self, station=station, crossings=None, duty=duty, pumps=pumps)


def _slurry_ratios(station: Station) -> list[tuple[float | None, float | None]]:
    pumps = (pump for pump in station.pumps if isinstance(pump, RotodynamicPump))
    return [(pump.head_ratio, pump.efficiency_ratio) for pump in pumps]


def flushed(station: Station, entered: Station, slurry: Liquid, pumped: Liquid) -> Station:
    """Without the ratios `entered` for a slurry, if a case pumps a clear liquid in its place."""
    has_own_ratios = _slurry_ratios(station) != _slurry_ratios(entered)
    if slurry.is_newtonian or not pumped.is_newtonian or has_own_ratios:
        return station

    def on_clear_liquid(pump: Pump) -> Pump:
        if isinstance(pump, RotodynamicPump):
            return replace(pump, head_ratio=None, efficiency_ratio=None, estimates_solids=False)
        return pump

    return station.changed(on_clear_liquid)


def pump_duties(solver: SystemSolver, station: Station, flow: float) -> tuple[PumpDuty, ...]:
    system, header, duties = solver.system, solver.suction_head(flow, station.bypassed(flow)), []
    available = npsh_at(system, header)
    for pump, share in zip(station.running, station.flows(flow), strict=True):
        head, own = pump.head(share), pump.own_losses
        at_inlet = available - own.suction(share) if own and available is not None else available
        duties.append(PumpDuty.at(pump, share, head, system.liquid, at_inlet))
        if station.in_series and at_inlet is not None:
            available = at_inlet + head - (own.discharge(flow) if own else 0.0)
    return tuple(duties)


@lru_cache(maxsize=128)
def _on_liquid(pump: Pump, liquid: Liquid) -> Pump:
    """Every line-up shares the one pump, and what has been worked out for it."""
    return pump.for_liquid(liquid)


def _on_system(station: Station, system: System) -> Station:
    """On this liquid. Displacement pumps pulse the suction, and in parallel may beat in step."""

    def inertance(pump: Pump) -> float:
        own = (e for each in system.pump_piping if each.pump == pump.id for e in each.suction)
        sharing = 1 if station.in_series else len(station.running)
        pipes = [*((each, sharing) for each in system.suction), *((each, 1) for each in own)]
        return sum(n * e.laid_length / bore_area(p.diameter) for e, n in pipes if (p := e.own_pipe))

    def installed(pump: Pump) -> Pump:
        if isinstance(pump, DisplacementPump):
            is_fed = not station.in_series or pump in station.running[:1]
            pump = replace(pump, suction_inertance=inertance(pump) if is_fed else 0.0)
        return _on_liquid(pump, system.liquid)

    return cached_station(station.changed(installed))


def _installed(station: Station, system: System) -> Station:
    """On this system, and at the greatest speed of its drive if it has one."""
    if drive := system.drive:
        station = station.changed(lambda pump: replace(pump, speed_ratio=drive.greatest_speed))
    return _on_system(station, system)


def _reach(station: Station) -> float:
    reaches = [pump.last_flow for pump in station.pumps]
    return sum(reaches) if station.arrangement == "parallel" else max(reaches, default=0.0)


def _at_set_point(solver: SystemSolver, drive: PressureDrive) -> Balance:
    """At the flow that the system takes at the drive's pressure, or as near as it can come."""
    if solver.at_set_point is None:

        def shortfall(flow: float) -> float:
            # Rounded, or the search would chase the solver's own round-off.
            return round(1 - drive.sensed(solver.at_flow(flow)) / drive.pressure, 9)

        low, high = solver.least_flow, min(solver.most_flow, solver.top)
        if shortfall(high) >= 0:
            flow = high
        else:
            flow = low if shortfall(low) <= 0 else find_root(shortfall, low, high)
        solver.at_set_point = solver.at_flow(flow)
    return solver.at_set_point


def speed_to_hold(solver: SystemSolver, station: Station, balance: Balance) -> float | None:
    """The speed that holds the drive's pressure at a balance's flow. None if no speed does."""
    system, flow, ratio = solver.system, balance.flow, None
    assert system.drive
    head, extra = system.drive.head_to_hold(balance), 0.0
    if head <= 0:
        return 0.0
    # What a bypass loses in the suction line depends a little on the speed.
    for _ in range(3 if station.has_bypass else 1):
        ratio = ratio_for(station, system.liquid, "speed", flow, head + extra)
        if ratio and station.has_bypass:
            bypassed = adjusted(station, system.liquid, "speed", ratio).bypassed(flow)
            extra = solver.suction_head(flow) - solver.suction_head(flow, bypassed)
    return ratio


def _operating_point(
    solver: SystemSolver, station: Station
) -> tuple[Station, Crossings, Balance | None]:
    """With the pumps as they then run. A drive that cannot hold its pressure runs flat out."""
    drive, liquid = solver.system.drive, solver.system.liquid
    speed = speed_to_hold(solver, station, _at_set_point(solver, drive)) if drive else None
    if drive and speed is not None and speed < drive.greatest_speed:
        slowed = cached_station(adjusted(station, liquid, "speed", drive.limited(speed)))
        crossings, duty = solver.with_pumps(slowed)
        if duty is None or drive.sensed(duty) >= drive.pressure * (1 - SHORTFALL):
            return slowed, crossings, duty
    return station, *solver.with_pumps(station)


def _with_duty(analysis: Analysis, station: Station) -> Analysis:
    solver, crossings, duty = analysis.solver, None, None
    station = in_own_piping(solver, station)
    design = with_legs(solver, station, analysis.design, on_curve=False)
    if station.running:
        station, crossings, duty = _operating_point(solver, station)
    pumps = pump_duties(solver, station, duty.flow) if duty else ()
    duty = duty and with_legs(solver, station, duty, on_curve=True)
    return replace(
        analysis, station=station, design=design, crossings=crossings, duty=duty, pumps=pumps
    )


def _solved(
    study: Study, entered: Study, design_flow: float, system: System, station: Station
) -> Analysis:
    require_enough_flow("design_flow", design_flow, system)
    station = _installed(station, system)
    solver = SystemSolver(system, max(1.5 * design_flow, 1.01 * _reach(station)))
    design = solver.at_flow(design_flow)
    return _with_duty(Analysis(study, entered, design_flow, solver, station, design), station)


def _flow_of_pumps(study: Study) -> float:
    """The operating flow. If there is none, a flow in the middle of the pumps' range."""
    station = _installed(study.station, study.system)
    if not station.running:
        problem = "Nothing sets the flow. Give a design flow, or a pump that is running, or both."
        raise InputError("design_flow", problem)
    solver = SystemSolver(study.system, 1.01 * _reach(station))
    *_, duty = _operating_point(solver, in_own_piping(solver, station))
    if duty and duty.flow > 0:
        return duty.flow
    middles = [pump.best_flow or pump.working_span[1] / 2 for pump in station.running]
    middle = min(middles) if station.in_series else sum(middles)
    return max(middle, 1.25 * drawn_flow(study.system))


def analyse(study: Study) -> Analysis:
    """Solve a study's own system, without its cases."""
    study = completed_study(study)
    if (system := balanced(study.system, study.design_flow)) is not study.system:
        study = replace(study, system=system)
    return _solved(study, study, study.design_flow or _flow_of_pumps(study), system, study.station)
