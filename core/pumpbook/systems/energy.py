"""The power that pumps take: their motors, and a year's energy by each way of control."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import isclose

from pumpbook.errors import Message, Text, listed, sentences
from pumpbook.pumps.adjustment import (
    adjusted,
    below_smallest_remark,
    impeller_size,
    maker_ratios,
    ratio_for,
    trim_range,
)
from pumpbook.pumps.curve import PumpCurve
from pumpbook.pumps.economics import annual_energy, energy_cost, simple_payback
from pumpbook.pumps.maker_curves import SAME_SIZE
from pumpbook.pumps.motors import Motor, electric_power, select_motor
from pumpbook.pumps.performance import hydraulic_power
from pumpbook.pumps.pump import Pump, RotodynamicPump, is_within
from pumpbook.pumps.station import Station
from pumpbook.steps import Steps, one_by_one
from pumpbook.systems.analysis import SHORTFALL, Analysis
from pumpbook.systems.balance import Balance
from pumpbook.systems.cases import follows_entered_settings
from pumpbook.systems.checks.check import Check
from pumpbook.systems.checks.high_points import filling
from pumpbook.systems.states import (
    BASE_CASE,
    State,
    as_controlled,
    best_line_up,
    first_failure,
    running_line_ups,
)
from pumpbook.systems.study import Operation
from pumpbook.units import Measure
from pumpbook.units.constants import DAY, REFERENCE_DENSITY
from pumpbook.units.quantities import FLOW, PERCENTAGE
from pumpbook.units.reading import mains_frequency

# Flows, each with its time in a year.
Profile = tuple[tuple[float, float], ...]
_YEAR = 365 * DAY
_ASSUMED = "Assumed pump"


@dataclass(frozen=True)
class Drive:
    """A pump's greatest shaft power, `where` it takes that, and the motor chosen for it.

    A pump that has an installed motor is given no other.
    """

    pump: Pump
    greatest_power: float
    where: Text
    motor: Motor | None


def size_drives(states: Sequence[State]) -> Steps[list[Drive]]:
    """Over each pump's whole curve and any duty beyond it, in every state.

    A slowed motor keeps its torque, not its power, so it is rated for that torque at full speed.
    """
    study, drives = states[0].analysis.study, []
    for pump in states[0].analysis.fastest.pumps:
        loads: list[tuple[float, float, Pump, Text]] = []
        for state in states:
            loads += _loads(state, pump.id)
            if state.kind == "case":
                yield
        power, flow, each, name = max(loads, key=lambda load: load[0], default=(0, 0, pump, ""))
        if power:
            where = Message(
                "{state}, at {flow}{doubt}",
                state=name,
                flow=Measure(flow, FLOW),
                doubt="" if is_within(flow, each.power_span) else " (extrapolated)",
            )
            wanted, speed = power * (1 + study.criteria.motor_margin), pump.speed
            is_fixed = all(load[2].speed == speed for load in loads)
            if states[0].analysis.system.drive or not (is_fixed and has_other_poles(pump)):
                wanted, speed = wanted / min(pump.speed_ratio, 1.0), pump.rated_speed
            standard = study.criteria.motor_standard
            motor = None if pump.motor else select_motor(wanted, standard, speed)
            drives.append(Drive(pump, power, where, motor))
    return drives


def has_other_poles(pump: Pump) -> bool:
    """Whether it runs at a maker's speed that another motor gives on the same mains, unslowed."""
    if not (isinstance(pump, RotodynamicPump) and pump.curves and pump.speed and pump.rated_speed):
        return False
    others = (speed for speed in pump.curves.speeds if speed != 1)
    is_published = any(isclose(pump.speed_ratio, each, rel_tol=SAME_SIZE) for each in others)
    mains = mains_frequency(pump.rated_speed)
    return is_published and bool(mains) and mains_frequency(pump.speed) == mains


def _loads(state: State, pump_id: str) -> Iterator[tuple[float, float, Pump, Text]]:
    """Power and flow, with the pump as it then performs and the name of its state."""
    analysis = state.analysis
    pumps = (analysis.fastest if state.kind == "case" else analysis.station).pumps
    if (pump := next((each for each in pumps if each.id == pump_id), None)) is None:
        return
    if state.kind == "case":
        name = Message("{case}, on its curve", case=state.name) if state.name else "On its curve"
        for flow, power in pump.power_curve(analysis.system.liquid.density):
            yield power, flow, pump, name
    # A line-up stands for every other that runs pumps just like its own.
    twins = {each.id for each in pumps if each.is_like(pump)}
    for duty in analysis.pumps:
        if duty.pump.id in twins and duty.power:
            yield duty.power, duty.flow, duty.pump, state.name or BASE_CASE


@dataclass(frozen=True)
class Strategy:
    """One way to deliver a profile: the pumps and electric power for each row, or why not."""

    name: str
    remark: Text
    profile: Profile = ()
    rows: tuple[Analysis, ...] = ()
    powers: tuple[float, ...] = ()
    energy: float | None = None
    cost: float | None = None
    saving: float | None = None
    payback: float | None = None


@dataclass(frozen=True)
class EnergyUse:
    """The way in use comes first. With `is_assumed`, the pump is a typical one for the duty."""

    strategies: tuple[Strategy, ...]
    is_assumed: bool = False


def energy_checks(analysis: Analysis, use: EnergyUse | None) -> list[Check]:
    """Say what an answer for the energy assumed, or what it lacks."""
    if use and use.is_assumed:
        text = (
            "The energy is for an assumed pump: a typical curve through the design duty, at the "
            "assumed efficiency. Add the maker's curve before you rely on the savings."
        )
        return [Check("energy", "Energy", "warn", text)]
    if use:
        return []
    if not analysis.station.pumps:
        lack = "Add a pump curve with efficiencies, or give an assumed efficiency under Duty."
        lack = lack if analysis.design.head > 0 else "The design flow needs no pump."
    elif analysis.duty is None:
        lack = "The pumps have no operating point."
    else:
        lack = "Give efficiencies or powers on each pump's curve."
    text = f"Energy and cost are not worked out. {lack}"
    return [Check("energy", "Energy", "not checked", text, is_pressing=True)]


def _typical_curve(flow: float, head: float, efficiency: float) -> PumpCurve:
    """With no point for its power, a curve would keep its full power when it is throttled."""
    power = hydraulic_power(flow, head, REFERENCE_DENSITY) / efficiency
    return PumpCurve.from_points([flow], [head], [efficiency], [power])


def _with_typical_pump(analysis: Analysis) -> Analysis:
    design, efficiency = analysis.design, analysis.study.assumptions.efficiency
    if not efficiency or design.head <= 0:
        return analysis
    duties = [(leg.pump_id, leg.flow, leg.head) for leg in design.legs]
    pumps = [
        RotodynamicPump(_typical_curve(flow, head, efficiency), id=id, name=_ASSUMED)
        for id, flow, head in duties or [("", design.flow, design.head)]
    ]
    return analysis.with_pumps(replace(analysis.station, pumps=pumps))


def _reduced_profile(analysis: Analysis, duty: Balance, time: float) -> Profile:
    """The design flow, for long enough to pump the same volume, if the pumps now give more."""
    flow = analysis.design.flow
    if duty.flow <= flow * (1 + SHORTFALL):
        return ((duty.flow, time),)
    return ((flow, min(time * duty.flow / flow, max(time, _YEAR))),)


def compare_strategies(
    analysis: Analysis, operation: Operation, cases: Sequence[Analysis] = ()
) -> Steps[EnergyUse | None]:
    """Each row of a profile runs the pumps that suit it best. With no profile, the pumps run as
    they are set, and the other ways cut them back to the design flow."""
    is_assumed = not analysis.station.pumps
    analysis = _with_typical_pump(analysis) if is_assumed else analysis
    if analysis.duty is None or analysis.power is None:
        return None
    if analysis.system.drive:
        return EnergyUse((yield from _under_drive(analysis, analysis.duty, operation)), is_assumed)
    profile = tuple(operation.profile) or _reduced_profile(
        analysis, analysis.duty, operation.running_time
    )
    balances = yield from one_by_one(analysis.solver.wide_open(flow) for flow, _ in profile)

    if operation.profile:
        rows = yield from _best_line_ups(analysis, balances, analysis.station)
        throttling = _with_cost(Strategy("Throttling", "As set.", profile), rows, operation)
    else:
        as_set = ((analysis.duty.flow, operation.running_time),)
        throttling = _with_cost(Strategy("Throttling", "As set.", as_set), [analysis], operation)
    served = [case for case in cases if not is_assumed and follows_entered_settings(case)]
    trimming = yield from _trimming(analysis, served, profile, balances, operation)
    slowing = yield from _variable_speed(analysis, profile, balances, operation)
    trimming = yield from _with_saving(throttling, trimming, operation.trim_cost)
    slowing = yield from _with_saving(throttling, slowing, operation.drive_cost)
    return EnergyUse((throttling, trimming, slowing), is_assumed)


def _under_drive(
    analysis: Analysis, duty: Balance, operation: Operation
) -> Steps[tuple[Strategy, ...]]:
    """The drive as it is set, beside full speed, and beside a set point that follows the flow."""
    profile = tuple(operation.profile) or ((duty.flow, operation.running_time),)
    balances = yield from one_by_one(analysis.solver.wide_open(flow) for flow, _ in profile)
    rows = []
    for flow, _ in profile:
        rows.append((yield from as_controlled(analysis, flow)) if operation.profile else analysis)
    held = Strategy("Constant pressure", "As set.", profile)
    held = _with_cost(held, rows, operation, operation.drive_efficiency)
    rows = yield from _best_line_ups(analysis, balances, analysis.fastest)
    throttling = _with_cost(Strategy("Throttling", "With no drive.", profile), rows, operation)
    following = yield from _variable_speed(analysis, profile, balances, operation)
    following = replace(following, name="Following the system curve")
    throttling = yield from _with_saving(held, throttling, None)
    return held, throttling, (yield from _with_saving(held, following, None))


def _best_line_ups(
    analysis: Analysis, balances: Sequence[Balance | None], station: Station
) -> Steps[list[Analysis | None]]:
    choices, rows = running_line_ups(station), []
    for balance in balances:
        rows.append((yield from best_line_up(analysis, balance, choices)))
    return rows


def _with_cost(
    strategy: Strategy, rows: Sequence[Analysis | None], operation: Operation, drive: float = 1.0
) -> Strategy:
    powers = []
    for (flow, _), row in zip(strategy.profile, rows, strict=True):
        if row is None or row.power is None:
            template = "The power at {flow} is not known." if row else "Cannot deliver {flow}."
            return replace(strategy, remark=Message(template, flow=Measure(flow, FLOW)))
        powers.append(electric_power(row.power, operation.motor_efficiency, drive))
    energy = annual_energy(zip(powers, (time for _, time in strategy.profile), strict=True))
    cost = energy_cost(energy, operation.price_per_kwh)
    held = tuple(filter(None, rows))
    return replace(strategy, rows=held, powers=tuple(powers), energy=energy, cost=cost)


def _trimming(
    analysis: Analysis,
    cases: Sequence[Analysis],
    profile: Profile,
    balances: Sequence[Balance | None],
    operation: Operation,
) -> Steps[Strategy]:
    """One impeller must meet the greatest flow in every case, and still fill the line."""
    station, liquid = analysis.station, analysis.system.liquid
    duties = ((case, case.solver.wide_open(max(profile)[0])) for case in (analysis, *cases))
    trims = yield from one_by_one(
        ratio_for(case.station, case.system.liquid, "trim", duty.flow, duty.head) if duty else None
        for case, duty in duties
    )
    trim = max(filter(None, trims)) if all(trims) else None
    least, largest = trim_range(station)
    if not (trim and least <= trim <= largest * (1 + SHORTFALL)):
        span: Text = f"{100 * least:.0f} to {largest:.0%}"
        if maker_ratios(station, "trim"):
            span = listed([impeller_size(station, each) for each in (least, largest)], " to ")
        template = "No trim from {span} meets the greatest flow in every case."
        return Strategy("Trimming", Message(template, span=span))
    trim = min(trim, largest)
    size = Message("Impeller at {trim}.", trim=impeller_size(station, trim))
    remark = sentences(size, below_smallest_remark(station, trim))
    trimmed = adjusted(station, liquid, "trim", trim)
    starts = (c for case in (analysis, *cases) for c in filling(replace(case, station=trimmed)))
    if fault := next((check for check in starts if check.status == "fail"), None):
        return Strategy("Trimming", sentences(remark, "Not fit.", fault.text))
    rows = yield from _best_line_ups(analysis, balances, trimmed)
    return _with_cost(Strategy("Trimming", remark, profile), rows, operation)


def _variable_speed(
    analysis: Analysis, profile: Profile, balances: Sequence[Balance | None], operation: Operation
) -> Steps[Strategy]:
    liquid, choices = analysis.system.liquid, running_line_ups(analysis.station)
    fastest = max(1.0, *(pump.speed_ratio for pump in analysis.fastest.running))

    def slowed(duty: Balance) -> Steps[Analysis | None]:
        speeds = yield from one_by_one(
            (each, ratio_for(each, liquid, "speed", duty.flow, duty.head)) for each in choices
        )
        stations = (adjusted(each, liquid, "speed", min(s, fastest)) for each, s in speeds if s)
        return (yield from best_line_up(analysis, duty, stations))

    rows = []
    for balance in balances:
        rows.append((yield from slowed(balance)) if balance else None)
    slowest = min((row.station.running[0].speed_ratio for row in rows if row), default=1.0)
    remark = Message("Speed down to {speed}.", speed=Measure(slowest, PERCENTAGE))
    strategy = Strategy("Variable speed", remark, profile)
    return _with_cost(strategy, rows, operation, operation.drive_efficiency)


def _with_saving(base: Strategy, strategy: Strategy, investment: float | None) -> Steps[Strategy]:
    """The strategy with its saving, unless it fails a check that throttling passes."""
    if base.cost is None or strategy.cost is None:
        return strategy
    for (flow, _), row, old in zip(strategy.profile, strategy.rows, base.rows, strict=True):
        if (fault := first_failure(row)) and not first_failure(old):
            text = Message("Not fit at {flow}. {fault}", flow=Measure(flow, FLOW), fault=fault.text)
            return replace(strategy, remark=sentences(strategy.remark, text))
        yield
    saving = base.cost - strategy.cost
    saving = saving if abs(saving) > 1e-6 * base.cost else 0.0
    payback = None if investment is None else simple_payback(investment, saving)
    return replace(strategy, saving=saving, payback=payback)
