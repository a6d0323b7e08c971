"""Remedies that change the plant. Each is solved, in every state, before it is given."""

from collections.abc import Sequence
from dataclasses import replace

from pumpbook.errors import Message, Text, sentences
from pumpbook.piping.pipe import Pipe
from pumpbook.pumps.adjustment import (
    Means,
    adjusted,
    below_smallest_remark,
    fastest_tested,
    impeller_size,
    maker_ratios,
    shaft_speed,
    trim_range,
)
from pumpbook.pumps.affinity import FASTEST_SPEED, SLOWEST_SPEED
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.steps import Steps, one_by_one
from pumpbook.systems.analysis import SHORTFALL, Analysis
from pumpbook.systems.cases import has_own_speed
from pumpbook.systems.checks.check import SEVERITY, Check, Status
from pumpbook.systems.checks.duty import design_flow
from pumpbook.systems.checks.piping import settling_checks
from pumpbook.systems.elements import Element
from pumpbook.systems.line_flow import pipes_of
from pumpbook.systems.regulation import common_ratio
from pumpbook.systems.states import State, check_states, is_wear_warning, plant_states, worst_checks
from pumpbook.units import Measure
from pumpbook.units.quantities import DIAMETER, FLOW

Cases = Sequence[tuple[str, Analysis]]
# The step from one pipe size to the next is about this, so no smaller change is tried.
_ONE_SIZE_UP = 1.2
_FASTEST_TRIED = 1.2
_BOTH = ("speed", "trim")
# The cautions that go with any trim or speed are the price of the remedy, not a new fault.
_EXPECTED = ("trim", "speed", "refit", "lift")


def advised_checks(before: Sequence[State], cases: Cases) -> Steps[list[Check]]:
    """Each check at its worst, with the remedies that work in every case."""
    yield from check_states(before)
    checks = []
    for check, state in worst_checks(before):
        if (
            check.id == "design-flow"
            and state.kind == "case"
            and _reaches_design_flow(state.analysis)
            and not state.analysis.system.drive
        ):
            check = yield from _with_speed_or_trim(check, cases, before)
            if check.status == "note":
                check = (yield from _oversized_as_entered(cases)) or check
        elif check.id.endswith("-velocity") and check.status == "warn":
            check = yield from _with_wider_pipe(check, state, cases, before)
        checks.append(check)
    return checks


def _reaches_design_flow(analysis: Analysis) -> bool:
    """No control valve keeps the design flow from being reached."""
    return analysis.design.flow >= analysis.design_flow * (1 - 1e-6)


def _worst_by_id(states: Sequence[State]) -> dict[str, Check]:
    return {check.id: check for check, _ in worst_checks(states)}


def _failures(states: Sequence[State]) -> dict[tuple[Text, str], Check]:
    checks = (check for state in states for check in state.checks)
    return {(check.state, check.id): check for check in checks if check.status == "fail"}


def _new_fault(cases: Cases, before: Sequence[State]) -> Steps[Check | None]:
    """A failure that the change causes or deepens in any state, or else a new warning."""
    after = yield from plant_states(cases)
    yield from check_states(after)
    failed = _failures(before)
    for key, check in _failures(after).items():
        if key not in failed or check.is_worse_than(failed[key]):
            return check
    worst = _worst_by_id(before)
    for check in _worst_by_id(after).values():
        old = worst.get(check.id)
        is_new = not (old and old.is_warning) or SEVERITY[check.status] > SEVERITY[old.status]
        is_expected = check.topic in _EXPECTED or is_wear_warning(check)
        if is_new and check.is_warning and not is_expected:
            return check
    return None


def _oversized_as_entered(cases: Cases) -> Steps[Check | None]:
    """A warning that the pump is too large as entered. Adding other cases must not hide it."""
    own = next(design_flow(cases[0][1]), None)
    if len(cases) == 1 or own is None or own.status != "note":
        return None
    states = yield from plant_states(cases[:1])
    yield from check_states(states)
    found = yield from _with_speed_or_trim(own, cases[:1], states)
    text = sentences(found.text, "That leaves out the other cases, which may need more head.")
    return replace(found, text=text, rules_out=_BOTH) if found.status == "warn" else None


def _with_speed_or_trim(check: Check, cases: Cases, before: Sequence[State]) -> Steps[Check]:
    """The check on the design flow, with the speed or trim that meets it, if one is safe."""
    worst = _worst_by_id(before)
    speed = yield from common_ratio(cases, "speed")
    if check.status == "warn":
        return (yield from _for_too_little_flow(check, speed, cases, before))
    if "high-point" in worst and worst["high-point"].status == "fail":
        return replace(check, rules_out=_BOTH)  # a pump that cannot start has no head to spare
    if check.status == "note":
        return (yield from _for_too_much_flow(check, speed, cases, before))
    # No advice is due. The settings for the design flow are still shown, so they are tried.
    has_more = len(cases) > 1 or "deposit" in worst or "crest" in worst
    fault = (yield from _fault_at("speed", speed, cases, before)) if speed and has_more else None
    return _do_not_reduce(check, fault) if fault else check


def _fault_at(
    means: Means, ratio: float, cases: Cases, before: Sequence[State]
) -> Steps[Check | None]:
    def reset(case: Analysis) -> Analysis:
        if has_own_speed(case):
            return case
        return case.with_pumps(adjusted(case.station, case.system.liquid, means, ratio))

    changed = yield from one_by_one((name, reset(case)) for name, case in cases)
    return (yield from _new_fault(changed, before))


def _adding(check: Check, advice: Text, rules_out: tuple[str, ...] = ()) -> Check:
    return replace(check, text=sentences(check.text, advice), rules_out=rules_out)


def _do_not_reduce(check: Check, fault: Check) -> Check:
    template = "Do not cut it to the design flow. If you did: {fault}"
    return _adding(check, Message(template, fault=fault.sentence), _BOTH)


def _larger_impeller(cases: Cases, before: Sequence[State]) -> Steps[Text]:
    """Advice to fit one, if the maker's curves show that it meets the design flow safely."""
    station = cases[0][1].station
    trim = (yield from common_ratio(cases, "trim")) if maker_ratios(station, "trim") else None
    if not trim or trim > trim_range(station)[1] or cases[0][1].system.drive:
        return ""
    if (yield from _fault_at("trim", trim, cases, before)):
        return ""
    text = Message("An impeller of {size} meets it.", size=impeller_size(station, trim, 3))
    return sentences(text, below_smallest_remark(station, trim))


def _for_too_little_flow(
    check: Check, speed: float | None, cases: Cases, before: Sequence[State]
) -> Steps[Check]:
    station = cases[0][1].station
    larger = yield from _larger_impeller(cases, before)
    is_safe = (
        speed
        and speed <= _FASTEST_TRIED * fastest_tested(station)
        and not (yield from _fault_at("speed", speed, cases, before))
    )
    if is_safe and speed and speed <= FASTEST_SPEED * fastest_tested(station):
        text = Message("A speed of {speed} meets it.", speed=shaft_speed(station, speed))
        is_trim_unfit = maker_ratios(station, "trim") and not larger
        return _adding(check, sentences(larger, text), ("trim",) if is_trim_unfit else ())
    if larger:
        return _adding(check, larger, () if is_safe else ("speed",))
    is_steep = all(isinstance(pump, DisplacementPump) for pump in station.running)
    remedy = "a larger pump" if is_steep else "a pump of more head, or less loss"
    return _adding(check, f"It takes {remedy}.", () if is_safe else _BOTH)


def _for_too_much_flow(
    check: Check, speed: float | None, cases: Cases, before: Sequence[State]
) -> Steps[Check]:
    station = cases[0][1].station
    pumps, deepest = station.running, trim_range(station)[0]
    if speed is None or speed >= min(pump.speed_ratio for pump in pumps) * (1 - SHORTFALL):
        reason = "Another case needs all of this head." if speed and len(cases) > 1 else ""
        return _adding(check, reason, _BOTH)
    if fault := (yield from _fault_at("speed", speed, cases, before)):
        status: Status = "warn" if fault.status == "fail" else "note"
        return replace(_do_not_reduce(check, fault), status=status)
    slower = shaft_speed(station, speed, 3)
    can_trim = all(isinstance(pump, RotodynamicPump) for pump in pumps)
    trim = (yield from common_ratio(cases, "trim")) if can_trim else None
    if trim and trim < deepest:
        text = Message(
            "The pump is far too large: a trim to {trim} is deeper than the {deepest} that an "
            "impeller allows. {remedy}",
            trim=impeller_size(station, trim, 2),
            deepest=impeller_size(station, deepest),
            remedy=Message("Run it at a speed of {speed}, or choose a smaller pump.", speed=slower)
            if speed >= SLOWEST_SPEED
            else "Choose a smaller pump.",
        )
        return replace(_adding(check, text, ("trim",)), status="warn")
    if trim and not (yield from _fault_at("trim", trim, cases, before)):
        template = "A trim to {trim}, or a speed of {speed}, meets it with less power."
        text = Message(template, trim=impeller_size(station, trim, 3), speed=slower)
        return _adding(check, sentences(text, below_smallest_remark(station, trim)))
    text = Message("A speed of {speed} meets it with less power.", speed=slower)
    return _adding(check, text, ("trim",))


def _with_bore(pipe: Pipe, bore: float) -> Pipe:
    """The wall grows too, so that the pipe keeps its rating."""
    return replace(pipe, diameter=bore, wall=pipe.wall and pipe.wall * (bore / pipe.diameter))


def _with_wider_pipe(
    check: Check, state: State, cases: Cases, before: Sequence[State]
) -> Steps[Check]:
    balance, criteria = state.analysis.shown, state.analysis.study.criteria
    is_suction = check.id.startswith("suction")
    limit = criteria.max_suction_velocity if is_suction else criteria.max_discharge_velocity
    pipes = pipes_of(balance.suction_lines if is_suction else balance.discharge_lines)
    bores = {
        p.element.id: p.pipe.diameter * max(_ONE_SIZE_UP, 1.05 * (p.velocity / limit) ** 0.5)
        for p in pipes
        if p.velocity > limit
    }

    def widen(element: Element) -> Element:
        bore = bores.get(element.id)
        return element.with_pipe(lambda pipe: _with_bore(pipe, bore)) if bore else element

    changed = yield from one_by_one(
        (name, case.variant(case.system.with_elements(widen), case.station)) for name, case in cases
    )
    base = changed[0][1]
    # The pumps may yet be cut back to the design flow, so the wider pipe must serve that too.
    settles = next((each for each in settling_checks(base.design) if each.status == "fail"), None)
    bore = Measure(bores[max(pipes, key=lambda p: p.velocity).element.id], DIAMETER)
    if fault := (yield from _new_fault(changed, before)) or settles:
        template = "Widening it alone is no cure. With a bore of {bore}: {fault}"
        text = Message(template, bore=bore, fault=fault.sentence)
    else:
        text = Message(
            "A larger pipe, with a bore of about {bore}, would lose much less{more}.",
            bore=bore,
            more=Message(" and carry {flow}", flow=Measure(base.duty.flow, FLOW))
            if base.duty
            else "",
        )
    return _adding(check, text)
