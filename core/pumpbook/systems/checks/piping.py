"""Checks on the lines: velocities, valves, the range of the methods, and layout mistakes."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import inf

from pumpbook.errors import Message, Text, sentences
from pumpbook.liquids.liquid import ASK_FOR_RATIOS, TypicalValues
from pumpbook.liquids.slurry import Slurry
from pumpbook.piping.control_valve import VALVE_STYLES, cavitation_verdict
from pumpbook.piping.velocity_limits import LINE_SERVICES
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import Balance
from pumpbook.systems.checks.check import Check, Status
from pumpbook.systems.elements import PressureRecovery, is_viscous_liquid
from pumpbook.systems.line_flow import ElementFlow, LineFlow, pipes_of
from pumpbook.systems.study import Criteria
from pumpbook.systems.valve_duties import ValveControl, controls
from pumpbook.units import Measure
from pumpbook.units.quantities import HEAD, LENGTH, PERCENTAGE, VELOCITY

# Bores this close are the same size in another wall.
_SAME_SIZE = 0.1
_MOST_OF_A_KIND = 4
# Our own thresholds: the length that makes a pipe a main, and the share of a least velocity
# below which a note becomes a warning.
_SHORTEST_MAIN = 50.0
_FAR_TOO_SLOW = 0.5
# Our own thresholds: the steps up to the start of a profile that get a note, and a warning [m].
_SLIGHT_STEP, _LARGE_STEP = 1.0, 10.0
# Our own threshold: a fitting that loses less could be a hundred times out, and not matter [m].
_SLIGHT_LOSS = 1e-4
# Our own threshold: in a thinner liquid, a doubt about the viscosity hardly moves the duty [m²/s].
_THIN = 10e-6
_LEAST_RECOVERY = min(style.recovery_factor for style in VALVE_STYLES.values())


def flow_checks(analysis: Analysis) -> Iterator[Check]:
    balance, criteria = analysis.shown, analysis.study.criteria
    yield from _velocity("suction", balance.suction_lines, criteria.max_suction_velocity)
    yield from _velocity("discharge", balance.discharge_lines, criteria.max_discharge_velocity)
    yield from settling_checks(balance)
    if criteria.line_service != "general":
        yield from _least_for_service(balance, criteria)


def design_checks(analysis: Analysis) -> Iterator[Check]:
    balance, pumps = analysis.shown, analysis.station.pumps
    warnings = list(balance.system.liquid.warnings)
    if pumps and all(isinstance(pump, RotodynamicPump) and pump.solids for pump in pumps):
        warnings = [each for each in warnings if not str(each).endswith(ASK_FOR_RATIOS)]
    if warnings:
        is_typical = all(isinstance(each, TypicalValues) for each in warnings)
        is_harmless = is_typical and balance.system.liquid.kinematic_viscosity < _THIN
        yield Check("liquid", "Liquid", "note" if is_harmless else "warn", sentences(*warnings))
    if balance.system.liquid.source == "as given" and balance.system.liquid.temperature:
        text = "The custom liquid's temperature only rates the pipe. Its properties are as typed."
        yield Check("temperature", "Liquid", "note", text)
    if analysis.study.criteria.line_service == "general":
        yield from _slow_main(balance, analysis.study.criteria.min_velocity)
    yield from _method_ranges(balance.element_flows)
    for line in balance.lines:
        is_suction = any(line is each for each in balance.suction_lines)
        yield from _layout_mistakes(line, analysis.system.pump_elevation if is_suction else None)
        yield from _steps(line)


def _velocity(side: str, lines: Iterable[LineFlow], limit: float) -> Iterator[Check]:
    if not (pipes := pipes_of(lines)):
        return
    fastest = max(pipes, key=lambda element_flow: element_flow.velocity)
    text = Message(
        "The highest {side} velocity is {velocity}, in {name}, against a limit of {limit}.",
        side=side,
        velocity=Measure(fastest.velocity, VELOCITY),
        name=fastest.element.name,
        limit=Measure(limit, VELOCITY),
    )
    status: Status = "warn" if fastest.velocity > limit else "pass"
    check = Check(f"{side}-velocity", f"{side.title()} velocity", status, text, -fastest.velocity)
    yield check.at(fastest.element.id)


def settling_checks(balance: Balance) -> Iterator[Check]:
    slurry = balance.system.liquid.behavior
    wet = [(line, p) for line in balance.lines for p in pipes_of([line]) if p.flow > 0]
    if not (isinstance(slurry, Slurry) and wet):
        return
    spare = sorted(
        ((p.velocity - _deposit_velocity(p, slurry), line, p) for line, p in wet),
        key=lambda each: each[0],
    )
    settling = [each for each in spare if each[0] < 0][:_MOST_OF_A_KIND]
    facts = (
        Message(
            "{line}: {name} runs at {velocity}, and its solids settle below a deposit velocity of "
            "{least}.",
            line=line.route.line.name,
            name=element_flow.element.name,
            velocity=Measure(element_flow.velocity, VELOCITY),
            least=Measure(_deposit_velocity(element_flow, slurry), VELOCITY),
        )
        for _, line, element_flow in settling or spare[:1]
    )
    remedy = "A bed may block the line, and loses more head than is shown."
    text = sentences(*dict.fromkeys(facts), remedy if settling else "")
    margin, _, worst = spare[0]
    status: Status = "fail" if settling else "pass"
    yield Check("deposit", "Settling", status, text, margin, place=worst.element.id)


def _deposit_velocity(element_flow: ElementFlow, slurry: Slurry) -> float:
    return slurry.deposit_velocity(element_flow.pipe.diameter)


def _slow_main(balance: Balance, least: float) -> Iterator[Check]:
    """A thick liquid is moved slowly on purpose, and a slurry has its own limit."""
    if is_viscous_liquid(balance.system.liquid):
        return
    mains = (
        p for p in pipes_of(balance.discharge.walk()) if p.element.laid_length >= _SHORTEST_MAIN
    )
    slowest = min((p for p in mains if p.flow > 0), key=lambda p: p.velocity, default=None)
    if slowest and slowest.velocity < least:
        text = Message(
            "The velocity in {name} is only {velocity}. Below about {least}, silt settles and "
            "air is not carried along. Plan to flush it, or check a narrower pipe.",
            name=slowest.element.name,
            velocity=Measure(slowest.velocity, VELOCITY),
            least=Measure(least, VELOCITY),
        )
        status = _slowness_status(slowest, least)
        yield Check("slow", "Low velocity", status, text, slowest.velocity).at(slowest.element.id)


def _least_for_service(balance: Balance, criteria: Criteria) -> Iterator[Check]:
    flowing = (p for p in pipes_of(balance.discharge_lines) if p.flow > 0)
    slowest, least = min(flowing, key=lambda p: p.velocity, default=None), criteria.min_velocity
    if slowest and least:
        reason = LINE_SERVICES[criteria.line_service].reason
        remedy = f"Below that, {reason}. " * bool(reason) + "Use a narrower pipe, or more flow."
        text = Message(
            "The lowest discharge velocity is {velocity}, in {name}, against a least of {least}.",
            velocity=Measure(slowest.velocity, VELOCITY),
            name=slowest.element.name,
            least=Measure(least, VELOCITY),
        )
        if slowest.velocity < least:
            check = Check("slow", "Low velocity", "warn", sentences(text, remedy), slowest.velocity)
            yield check.at(slowest.element.id)
        else:
            yield Check("slow", "Low velocity", "pass", text, slowest.velocity)


def _slowness_status(element_flow: ElementFlow, least: float) -> Status:
    return "warn" if element_flow.velocity < _FAR_TOO_SLOW * least else "note"


def _method_ranges(element_flows: list[ElementFlow]) -> Iterator[Check]:
    """Each kind of warning, for the few elements with it that lose most."""
    seen: Counter[str] = Counter()
    said: set[str] = set()
    for element_flow in sorted(element_flows, key=lambda each: -each.loss):
        element, conditions = element_flow.element, element_flow.placed.conditions
        is_slight = not element.laid_length and 0 < element_flow.loss < _SLIGHT_LOSS
        for warning in () if is_slight else element.warnings(element_flow.flow, conditions):
            kind = _kind_of(warning)
            if seen[kind] < _MOST_OF_A_KIND and str(warning) not in said:
                seen[kind] += 1
                said.add(str(warning))
                yield Check(f"method:{element.id}:{kind}", "Friction", "warn", warning)
        too_slow = element.low_flow_warning(element_flow.flow, conditions)
        if too_slow and str(too_slow[0]) not in said:
            said.add(str(too_slow[0]))
            text, status = too_slow[0], _slowness_status(element_flow, too_slow[1])
            yield Check(f"lift:{element.id}", "Check valve", status, text, element_flow.velocity)


def _kind_of(warning: Text) -> str:
    """Its wording without its figures, or the name of its element."""
    if not isinstance(warning, Message):
        return warning
    inner = dict(warning.values).get("text")
    return _kind_of(inner) if isinstance(inner, str | Message) else warning.template


def _layout_mistakes(line: LineFlow, pump_elevation: float | None) -> Iterator[Check]:
    placed, end = line.route.placed, line.route.line.destination
    for each in placed:
        element, rise = each.element, abs(each.elevations[1] - each.elevations[0])
        if rise > element.laid_length * 1.001 and not element.inner_circuits:
            text = Message(
                "{name} is {length} long but changes height by {rise}. Check its length and the "
                "elevations.",
                name=element.name,
                length=Measure(element.laid_length, LENGTH),
                rise=Measure(rise, LENGTH),
            )
            yield Check(f"rise:{element.id}", "Layout", "warn", text)
        if end and end.exit_k and element.includes_exit_loss:
            twice = (
                "The exit loss is counted twice, as a fitting and at the destination. Remove one."
            )
            yield Check(f"exit:{element.id}", "Layout", "warn", twice)
    for before, after in pairwise(placed):
        if abs(after.conditions.inlet_bore / before.conditions.outlet_bore - 1) > _SAME_SIZE:
            text = Message(
                "The bore changes before {name}, and no loss is counted for that. Add a size "
                "change there to count it.",
                name=after.element.name,
            )
            yield Check(f"bore:{after.element.id}", "Layout", "note", text)

    target = end.level if end and (end.is_free or end.closes_loop) else pump_elevation
    if placed and target is not None and abs(placed[-1].elevations[1] - target) > 1e-3:
        text = Message(
            "{name} ends at {found}, but its end is at {target}. Clear the last pipe's end "
            "elevation, or correct one of them.",
            name=line.route.line.name,
            found=Measure(placed[-1].elevations[1], LENGTH),
            target=Measure(target, LENGTH),
        )
        yield Check(f"end:{line.route.line.id}", "Layout", "warn", text)


def _steps(line: LineFlow) -> Iterator[Check]:
    """A profile starts at its own first elevation, wherever the line before it has reached."""
    reached = line.route.start
    for each in line.route.placed:
        if (step := abs(each.elevations[0] - reached)) > _SLIGHT_STEP:
            text = Message(
                "{name} starts at {start}, but the line before it is at {reached}. No pipe is "
                "counted between them. Add one, or check that both are from the same datum.",
                name=each.element.name,
                start=Measure(each.elevations[0], LENGTH),
                reached=Measure(reached, LENGTH),
            )
            status: Status = "warn" if step > _LARGE_STEP else "note"
            yield Check(f"step:{each.element.id}", "Layout", status, text, -step)
        reached = each.elevations[1]


def valve_settings(analysis: Analysis) -> Iterator[Check]:
    for element_flow in analysis.duty.element_flows if analysis.duty else ():
        valve = element_flow.element
        is_held = element_flow.flow >= (valve.held_flow or inf) * (1 - 1e-6)
        if valve.is_regulating and element_flow.throttled <= 1e-6 and not is_held:
            text = Message(
                "{name} is wide open and cannot reach its setting. Add head, or lower the setting.",
                name=valve.name,
            )
            yield Check(f"valve:{valve.id}:setting", "Control valve", "warn", text)


def valve_choking(analysis: Analysis) -> Iterator[Check]:
    for control in controls(analysis.shown):
        valve = control.element_flow.element
        fact = Message(
            "{name} drops {drop}, with an authority of {authority}.",
            name=valve.name,
            drop=Measure(control.element_flow.loss, HEAD),
            authority=Measure(round(control.authority, 2), PERCENTAGE),
        )
        status, verdict = _choking_verdict(control)
        text = sentences(fact, verdict)
        yield Check(f"valve:{valve.id}", "Control valve", status, text, -control.element_flow.loss)
        if status != "warn":
            yield from _valve_cavitation(control)


def _valve_cavitation(control: ValveControl) -> Iterator[Check]:
    """A valve cavitates well before it chokes. Only its maker can say how much it stands."""
    valve, index = control.element_flow.element, control.cavitation_index
    if index is None or valve.pressure_recovery is None:
        return
    least = valve.pressure_recovery.least_index
    status: Status = "note"
    verdict: Text = cavitation_verdict(index)
    if least:
        status = "warn" if index < least else "pass"
        remedy = " Raise the pressure after it, or share the drop between two valves."
        verdict = Message(
            "Its maker's limit is {least}.{remedy}", least=least, remedy=remedy * (index < least)
        )
    if verdict:
        fact = Message(
            "{name} has a cavitation index of {index}.", name=valve.name, index=round(index, 2)
        )
        id = f"sigma:{valve.id}"
        yield Check(id, "Valve cavitation", status, sentences(fact, verdict), index)


def _choking_verdict(control: ValveControl) -> tuple[Status, Text]:
    duty, element = control.duty, control.element_flow.element
    recovery = element.pressure_recovery or PressureRecovery()
    assumed: Text = ""
    if recovery.given_factor is None:
        assumed = Message(
            "Its FL is assumed to be {factor}, as for this style: {style}.",
            factor=recovery.factor,
            style=VALVE_STYLES[recovery.assumed_style].label.lower(),
        )
    if duty is None:
        if control.element_flow.flow > 0 and control.element_flow.loss > 1e-6:
            return "warn", "The liquid boils at this valve. Raise the pressure after it."
        return "pass", ""
    if duty.choked is None:
        return "not checked", sentences(*duty.warnings)
    if duty.warnings:
        return "warn", sentences(*duty.warnings, assumed if duty.choked else "")
    if element.pressure_recovery is None:
        return "pass", ""  # an allowance stands for a valve that is not yet chosen
    drop = control.element_flow.inlet.pressure - control.element_flow.outlet.pressure
    least = recovery.factor * (drop / (duty.choking_drop or drop)) ** 0.5
    if assumed and recovery.style is None and least > _LEAST_RECOVERY:
        return "not checked", Message(
            "Choking is not checked: it chokes if its FL is under {least}, as for some ball and "
            "butterfly valves. Give its style or its FL.",
            least=round(least, 2),
        )
    return "pass", sentences("It does not choke.", assumed if least > _LEAST_RECOVERY else "")
