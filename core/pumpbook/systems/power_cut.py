"""A pump trip on a solved system: its own line, pumps and air valves, handed to the surge model."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import sqrt
from typing import get_args

from pumpbook.errors import InputError, Message, Text, check_number, check_option, check_type
from pumpbook.field.pump_trip import Trip, simulate_trip
from pumpbook.field.rising_main import Main, Section
from pumpbook.field.run_down import SuctionFlow, TrippedPumps, estimated_inertia
from pumpbook.field.surge import wave_speed
from pumpbook.field.surge_protection import (
    MOST_AIR_VALVES,
    AirValve,
    AirVessel,
    Protection,
    ReliefValve,
)
from pumpbook.field.vessel_sizing import VesselSizing, size_vessel
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.steps import Progress
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import Balance
from pumpbook.systems.destinations import Sprinkler
from pumpbook.systems.elements import CoursePoint
from pumpbook.systems.energy import has_other_poles
from pumpbook.systems.line_flow import ElementFlow, LineFlow
from pumpbook.systems.pipes import summits
from pumpbook.systems.supplies import Well
from pumpbook.unit_slips import check_speed
from pumpbook.units import Measure
from pumpbook.units.quantities import EFFICIENCY, LENGTH

# A valve or a fitting is a section of its own, so that its loss stays in its place [m].
_FITTING_LENGTH = 1e-6
_ASSUMED_EFFICIENCY = 0.75


@dataclass(frozen=True, kw_only=True)
class PowerCut:
    """What `SystemSolution.pump_trip` needs to know, beyond the system and its pumps.

    Parameters
    ----------
    inertia : Of each pump with its motor [kg·m²]. With None it is estimated. 0 stops it at once.
    speed : Of a pump that has no rated speed, or of one that is not yet chosen [rad/s].
    wave_speed : In every pipe [m/s]. With None, it is worked out from each pipe's wall.
    suction_flow : How liquid follows once the head falls below the supply's: "through" the
        pumps, by a "bypass" with no loss, or "none". None means "none" for an instant stop.
    vessel, relief_valve : At the pumps' outlet.
    least_pressure : Give it to find the smallest vessel that keeps the main above this [Pa] and
        within its rating. Any `vessel` then gives only its losses, exponent and height.
    vessel_reserve : The share of that vessel that still holds liquid at its lowest level.
    air_orifices : The diameters [m] for air in and for air out, of each air valve that the line
        has. The default is assumed. With None, the air valves are left out.
    case : The name of one of the study's cases, or of a state with other pumps running, such as
        "2 pumps running". If it is blank, the system as entered.

    >>> sized = PowerCut(inertia=0.4, least_pressure=0.0)
    """

    inertia: float | None = None
    speed: float | None = None
    wave_speed: float | None = None
    suction_flow: SuctionFlow | None = None
    vessel: AirVessel | None = None
    relief_valve: ReliefValve | None = None
    least_pressure: float | None = None
    vessel_reserve: float = 0.2
    air_orifices: tuple[float, float] | None = (0.05, 0.005)
    case: str = ""

    def __post_init__(self) -> None:
        check_number("inertia", self.inertia, "kg·m²", minimum=0, optional=True)
        if self.speed is not None:
            check_speed("speed", self.speed)
        check_number("wave_speed", self.wave_speed, "m/s", minimum=10, maximum=3000, optional=True)
        if self.suction_flow is not None:
            check_option("suction_flow", self.suction_flow, get_args(SuctionFlow))
        if self.vessel is not None:
            check_type("vessel", self.vessel, AirVessel, "Give an AirVessel.")
        if self.relief_valve is not None:
            check_type("relief_valve", self.relief_valve, ReliefValve)
        check_number("least_pressure", self.least_pressure, "Pa", optional=True)
        check_number("vessel_reserve", self.vessel_reserve, above=0, below=1)
        if not (self.air_orifices is None or _is_pair(self.air_orifices)):
            raise InputError("air_orifices", "Give two diameters, for air in and for air out.")
        check_type("case", self.case, str, "Give the name of a case.")


def _is_pair(value: object) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


@dataclass(frozen=True, repr=False)
class TripSolution:
    """The surge after a power cut, as `SystemSolution.pump_trip` returns it. All values are in SI.

    Its members that are not listed here serve the reports, and may change.

    Attributes
    ----------
    lowest_head, highest_head : At the pumps' outlet, and measured above it [m].
    envelope : The distance [m], and the lowest and the highest pressure [Pa], along the main.
    vessel : The air vessel that was sized, if one was asked for and is needed.
    notes : What was assumed or left out in taking the main from the system.

    >>> from pumpbook.liquids import water
    >>> from pumpbook.piping import Pipe
    >>> from pumpbook.systems import *
    >>> pipes = [PipeLength(pipe=Pipe(0.5), length=500, end_elevation=0),
    ...          PipeLength(pipe=Pipe(0.5), length=100)]
    >>> main = Line(elements=pipes, destination=Destination(level=100))
    >>> system = System(liquid=water(293.15), supply=Supply(level=0), pump_elevation=0,
    ...                 discharge=main)
    >>> stop = PowerCut(inertia=0, wave_speed=981)
    >>> round(solve_system(system, design_flow=0.0196).pump_trip(stop).lowest_head)  # a v / g = 10
    90
    """

    trip: Trip
    sizing: VesselSizing | None
    notes: tuple[Text, ...]

    def __repr__(self) -> str:
        return f"<TripSolution: {self.lowest_head:.4g} to {self.highest_head:.4g} m at the pumps>"

    @property
    def lowest_head(self) -> float:
        return self.trip.lowest_head

    @property
    def highest_head(self) -> float:
        return self.trip.highest_head

    @property
    def envelope(self) -> list[tuple[float, float, float]]:
        trip = self.trip
        return [
            (s.distance, trip.lowest_pressure(s), trip.highest_pressure(s)) for s in trip.envelope
        ]

    @property
    def vessel(self) -> AirVessel | None:
        return self.sizing.vessel if self.sizing else None


def _way(line: LineFlow) -> Iterator[tuple[ElementFlow, bool]]:
    """A line's elements by its busiest circuits, each with whether its high points are vented."""
    for index, each in enumerate(line.element_flows):
        if circuits := line.circuits.get(index):
            yield from _way(max(circuits, key=lambda circuit: circuit.flow))
        else:
            yield each, line.route.line.high_points == "vented"


class _Survey:
    """The main path of a balance as one main, up to the crest that sets its head if one does.

    A pipe that carries only part of the flow is widened so that it keeps its own velocity.
    """

    def __init__(self, balance: Balance, cut: PowerCut) -> None:
        self.balance, self.cut = balance, cut
        self.sections: list[Section] = []
        self.profile: list[CoursePoint] = [CoursePoint(0.0, balance.discharge.route.start)]
        self.length, self.is_vented, self.is_shared = 0.0, False, False
        way = [each for line in balance.main_path[1:] for each in _way(line)]
        pipe = next(each for each, _ in way if each.element.own_pipe)
        for each, is_vented in way:
            pipe = each if each.element.own_pipe else pipe
            self.is_vented |= is_vented
            self._add(each, pipe)
            if each is balance.crest:
                break

    def _add(self, each: ElementFlow, pipe: ElementFlow) -> None:
        length, loss, points = each.element.laid_length, each.loss, each.placed.path
        if each is self.balance.crest:
            length, loss = (
                each.tops[0].distance - each.inlet.distance,
                self.balance.loss_before_crest,
            )
            points = tuple(point for point in points if point.along <= length * (1 + 1e-12))
        if each.element.admits_air:
            self.profile[-1] = self.profile[-1]._replace(has_air_valve=True)
        if each is pipe:
            self.profile += (p._replace(along=self.length + p.along) for p in points)
        if not (length or loss) or not pipe.flow:
            return
        widening = sqrt(self.balance.flow / pipe.flow)
        self.is_shared |= widening > 1 + 1e-6
        temperature = self.balance.system.liquid.temperature
        limits = pipe.element.wall_rating(temperature), pipe.element.joint_rating(temperature)
        section = Section(
            length=length or _FITTING_LENGTH,
            diameter=pipe.pipe.diameter * widening,
            wave_speed=self.cut.wave_speed or self._wave_speed(pipe),
            head_loss=max(loss, 0.0),
            # A pipe that is too hot is rated at zero, which any pressure is over.
            rating=min((max(limit.pressure, 1.0) for limit in limits if limit), default=None),
        )
        self.sections.append(section)
        self.length += section.length

    def _wave_speed(self, each: ElementFlow) -> float:
        pipe, liquid = each.pipe, self.balance.system.liquid
        if not (pipe.wall and pipe.modulus and liquid.bulk_modulus):
            lack = Message("The wall of {name}", name=each.element.name)
            problem = Message(
                "{lack} is not known, so the wave speed is needed. Give it.",
                lack=lack if liquid.bulk_modulus else "The liquid's bulk modulus",
            )
            raise InputError("wave_speed", problem)
        return wave_speed(
            liquid.bulk_modulus, liquid.density, pipe.diameter, pipe.wall, pipe.modulus
        )

    def main(self) -> Main:
        balance, system, last = self.balance, self.balance.system, self.balance.main_path[-1]
        if not any(section.length > _FITTING_LENGTH for section in self.sections):
            raise InputError("", "The line runs part full from the pumps on, so it has no surge.")
        end = balance.controlling_point
        return Main(
            sections=self.sections,
            flow=balance.flow,
            profile=[(min(point.along, self.length), point.elevation) for point in self.profile],
            pump_elevation=balance.discharge.route.start,
            # The pumps' curve carries the suction's losses, which die away with the flow.
            suction_head=system.supply_head,
            outlet_head=end.head,
            outlet_loss=end.energy_head - end.head if balance.crest else last.exit_loss,
            density=system.liquid.density,
            atmosphere_head=system.liquid.head(system.atmosphere),
            vapor_head=system.liquid.head(system.pumped_liquid.vapor_pressure or 0.0),
        )

    def air_valves(self) -> list[float]:
        """Their distances: those that are marked, and each high point of a vented line."""
        marked = (point for point in self.profile if point.has_air_valve)
        places = {p.along for p in (*marked, *(summits(self.profile) if self.is_vented else ()))}
        return sorted(place for place in places if place < self.length * (1 - 1e-9))

    def notes(self) -> Iterator[Text]:
        balance = self.balance
        if any(leg.discharge in leg.lines for leg in balance.legs):
            yield Message(
                "The main starts after the pumps' own piping, at an elevation of {start}. The "
                "heads at the pump are taken there, and that piping counts only as a loss.",
                start=Measure(balance.discharge.route.start, LENGTH),
            )
        if crest := balance.crest:
            yield Message(
                "The main is followed only to the high point at {at} from the pumps. It runs "
                "part full after that, so no wave passes, and that point is taken as its outlet.",
                at=Measure(self.length, LENGTH),
            )
        if self.is_shared:
            yield Message(
                "Branches, parallel circuits and draw-offs are not modelled. The run follows the "
                "busiest way, to the end of {name}, as if all the flow went that way at its "
                "velocities. Waves that return from the others are missed.",
                name=balance.main_path[-1].route.line.name,
            )
        has_vessel = self.cut.vessel or self.cut.least_pressure is not None
        is_down_a_well = isinstance(balance.system.supply, Well) and not balance.intakes
        if has_vessel and is_down_a_well and not (self.cut.vessel and self.cut.vessel.height):
            yield "The vessel is taken to be at the pump, down the well. Give the vessel's height."
        if isinstance(balance.main_path[-1].route.line.destination, Sprinkler) and not crest:
            yield (
                "The sprinklers are taken as one outlet that lets no air in. Open sprinklers do, "
                "so the vacuum beside them is overstated."
            )
        if any(each.throttled for each in balance.upstream if each is not crest):
            yield "Each control valve is taken to stay at its opening during the surge."
        if balance.system.liquid.vapor_pressure is None:
            yield "Cavities are taken to form at a full vacuum. Give the vapour pressure."
        if not balance.system.liquid.is_newtonian:
            yield "Friction is scaled as for turbulent water, so the damping is uncertain."


def has_air_valves(balance: Balance) -> bool:
    """Whether a trip from this balance has any to count."""
    return bool(_Survey(balance, PowerCut(wave_speed=1000)).air_valves())


def _tripped_pumps(
    analysis: Analysis, cut: PowerCut, main: Main, notes: list[Text]
) -> TrippedPumps:
    station, solver, density = analysis.station, analysis.solver, main.density
    inertia, assumed = cut.inertia, analysis.study.assumptions
    if any(isinstance(pump, DisplacementPump) for pump in station.running):
        notes.append("A displacement pump is taken to stop at once, and to pass nothing after.")
        inertia, cut = 0.0, replace(cut, suction_flow="none")
    suction_flow = cut.suction_flow or ("none" if inertia == 0 else "through")
    fallback = cut.speed or assumed.speed or (1.0 if inertia == 0 else None)
    speeds = [pump.speed or fallback or 0.0 for pump in station.running] or [fallback or 0.0]
    if not all(speeds):
        raise InputError(
            "speed", "The run-down needs the pump's speed. Give it, or an inertia of 0."
        )
    efficiency = assumed.efficiency or _ASSUMED_EFFICIENCY
    power = analysis.power or analysis.shown.hydraulic_power / efficiency
    if inertia != 0 and not analysis.power:
        text = "The pumps' power is not known, so an efficiency of {efficiency} is assumed."
        notes.append(Message(text, efficiency=Measure(efficiency, EFFICIENCY)))
    count = len(station.running) or len(analysis.shown.legs) or 1
    has_drive = bool(analysis.system.drive)
    ratios = [
        1.0 if has_other_poles(pump) and not has_drive else pump.speed_ratio
        for pump in station.running
    ] or [1.0] * count
    speeds += speeds[:1] * (count - len(speeds))
    powers = [duty.power or power / count for duty in analysis.pumps] or [power / count] * count
    # A pump and its motor are built for their rated speed, whatever a drive makes of it.
    # At a maker's speed that another motor gives, they are built for that one.
    inertias = [
        estimated_inertia(load / ratio**3, speed / ratio) if inertia is None else inertia
        for load, ratio, speed in zip(powers, ratios, speeds, strict=True)
    ]
    # They all slow down as one, with the energy that they hold together.
    total = sum(
        each * (speed / speeds[0]) ** 2 for each, speed in zip(inertias, speeds, strict=True)
    )
    pumps = TrippedPumps.of_duty(
        flow=main.flow,
        head=main.pump_head,
        shaft_power=power,
        speed=speeds[0],
        inertia=total,
        suction_flow=suction_flow,
    )
    if not station.running:
        notes.append("There is no pump curve, so a typical one through the design duty is assumed.")
        return replace(pumps, is_estimated=inertia is None)

    def head(flow: float) -> float:
        return station.head(flow) + solver.suction_head(flow) - main.suction_head

    def shaft_power(flow: float) -> float:
        return station.power(flow, density) or pumps.shaft_power(flow)

    pumps_on_curve = replace(pumps, head=head, shaft_power=shaft_power, last_flow=station.last_flow)
    return replace(pumps_on_curve, is_estimated=inertia is None)


def pump_trip_steps(analysis: Analysis, cut: PowerCut) -> Progress[TripSolution]:
    """From the operating point, or from the design flow if there is no pump yet."""
    if analysis.system.supply.is_closed:
        raise InputError("", "A closed loop has no main that runs back, so no trip is worked out.")
    if analysis.station.pumps and not (analysis.duty and analysis.duty.flow > 0):
        raise InputError("", "A pump trip starts from an operating point. Give the pumps one.")
    if analysis.shown.head <= 0:
        raise InputError("", "The line flows with no head from a pump, so none can trip.")
    survey = _Survey(analysis.shown, cut)
    main, notes, air_valves = survey.main(), list(survey.notes()), list[AirValve]()
    if cut.air_orifices:
        places, (inflow, outflow) = survey.air_valves(), cut.air_orifices
        if len(places) > MOST_AIR_VALVES:
            problem = f"The line has over {MOST_AIR_VALVES}. Leave them out, or mark fewer."
            raise InputError("air_valves", problem)
        air_valves = [
            AirValve(distance=at, inflow_diameter=inflow, outflow_diameter=outflow) for at in places
        ]
    pumps = _tripped_pumps(analysis, cut, main, notes)
    protection = Protection(vessel=cut.vessel, relief_valve=cut.relief_valve, air_valves=air_valves)
    if cut.least_pressure is None:
        return TripSolution((yield from simulate_trip(main, pumps, protection)), None, tuple(notes))
    sizing = yield from size_vessel(
        main, pumps, protection, least_pressure=cut.least_pressure, reserve=cut.vessel_reserve
    )
    return TripSolution(sizing.trip, sizing, tuple(notes))
