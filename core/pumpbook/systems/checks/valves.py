"""Checks on valves: whether they choke, and whether they reach their settings."""

from collections.abc import Iterator

from pumpbook.errors import Message, Text, sentences
from pumpbook.piping.control_valve import VALVE_STYLES
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import ValveControl, controls
from pumpbook.systems.checks.check import Check, Status
from pumpbook.systems.elements import PressureRecovery
from pumpbook.units import Measure
from pumpbook.units.quantities import HEAD, PERCENTAGE

_LEAST_RECOVERY = min(style.recovery_factor for style in VALVE_STYLES.values())


def settings(analysis: Analysis) -> Iterator[Check]:
    for element_flow in analysis.duty.element_flows if analysis.duty else ():
        valve = element_flow.element
        if valve.is_regulating and element_flow.throttled <= 1e-6:
            text = Message(
                "{name} is wide open and cannot reach its setting. Add head, or lower the setting.",
                name=valve.name,
            )
            yield Check(f"valve:{valve.id}:setting", "Control valve", "warn", text)


def choking(analysis: Analysis) -> Iterator[Check]:
    for control in controls(analysis.shown):
        valve = control.element_flow.element
        fact = Message(
            "{name} drops {drop}, with an authority of {authority}.",
            name=valve.name,
            drop=Measure(control.element_flow.loss, HEAD),
            authority=Measure(round(control.authority, 2), PERCENTAGE),
        )
        status, verdict = _verdict(control)
        text = sentences(fact, verdict)
        yield Check(f"valve:{valve.id}", "Control valve", status, text, -control.element_flow.loss)


def _verdict(control: ValveControl) -> tuple[Status, Text]:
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
