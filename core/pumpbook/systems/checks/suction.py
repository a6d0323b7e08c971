"""Checks on the supply to the pump."""

from collections.abc import Iterable, Iterator

from pumpbook.errors import Message, Text, sentences
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.pumps.regions import preferred_region
from pumpbook.pumps.suction import minimum_submergence, npsh_margin_rule, npsh_with_margin
from pumpbook.systems.analysis import SHORTFALL, Analysis
from pumpbook.systems.checks.check import Check, Status
from pumpbook.systems.study import Criteria
from pumpbook.systems.supplies import SaturatedVessel
from pumpbook.units import Measure
from pumpbook.units.quantities import FLOW, HEAD, LENGTH

_REMEDY = "Lower the pump, widen or shorten the suction line, or cool the liquid."
_REMEDY_IF_SATURATED = "Raise the vessel, lower the pump, or widen or shorten the suction line."
_REMEDY_IN_LOOP = "Raise the fill pressure, or join the vessel nearer to the pump's inlet."


def checks(analysis: Analysis) -> Iterator[Check]:
    yield from filter(None, [_cavitation(analysis)])
    yield from _submergence(analysis)


def npsh_for_criteria(criteria: Criteria, required: float, duty: PumpDuty | None = None) -> float:
    """The required NPSH with the margin for the service."""
    suction_speed, is_preferred = None, True
    if duty and isinstance(duty.pump, RotodynamicPump):
        suction_speed = duty.pump.suction_specific_speed(duty.flow)
        low, high = preferred_region(duty.pump.specific_speed(duty.flow))
        is_preferred = low <= (duty.share_of_best or 1) <= high
    rule = criteria.npsh_rule or npsh_margin_rule(criteria.service, suction_speed, is_preferred)
    return npsh_with_margin(required, *rule)


def _required(analysis: Analysis, duty: PumpDuty) -> float | None:
    """The pump's own figure, or else the one assumed for it."""
    assumed = analysis.study.assumptions.npsh_required
    return assumed if duty.npsh_required is None else duty.npsh_required


def _tightest(analysis: Analysis) -> tuple[float, float, float, PumpDuty | None] | None:
    criteria = analysis.study.criteria
    known = [
        (duty.npsh_available, required, npsh_for_criteria(criteria, required, duty), duty)
        for duty in analysis.pumps
        if duty.npsh_available is not None and (required := _required(analysis, duty)) is not None
    ]
    assumed = assumed_npsh(analysis)
    available = analysis.shown.npsh_available
    if not known and assumed is not None and available is not None:
        return available, assumed, npsh_for_criteria(criteria, assumed), None
    # A pump that cavitates comes before one that only wants a wider margin.
    return min(known, key=lambda each: (each[0] >= each[1], each[0] - each[2]), default=None)


def assumed_npsh(analysis: Analysis) -> float | None:
    """The assumed NPSH required, with the acceleration head of any reciprocating pump."""
    assumed = analysis.study.assumptions.npsh_required
    pulsing = (pump for pump in analysis.station.running if isinstance(pump, DisplacementPump))
    return assumed and assumed + max((pump.acceleration_head for pump in pulsing), default=0.0)


def tightest_npsh(analysis: Analysis) -> tuple[float, float, float] | None:
    """Available, required and wanted NPSH, at the pump with least to spare."""
    tightest = _tightest(analysis)
    return tightest and tightest[:3]


def _cavitation(analysis: Analysis) -> Check | None:
    available = analysis.shown.npsh_available
    if available is None:
        lack = "Cavitation is not checked. Give the liquid's vapour pressure."
        return Check("cavitation", "Cavitation", "not checked", lack, is_pressing=True)
    if available <= 0 or (tightest := _tightest(analysis)) is None:
        if available > 0 and analysis.crossings and not analysis.duty:
            return None  # the missing operating point is the finding
        tightest = _tightest(analysis)
        lowering = _how_far(analysis, tightest[2] - available) if tightest else ""
        remedy = sentences(_remedy(analysis), lowering)
        return cavitation_check(available, None, analysis.study.criteria, remedy=remedy)
    available, required, _, duty = tightest
    return cavitation_check(
        available,
        required,
        analysis.study.criteria,
        duty,
        name=duty.pump.name if duty and len(analysis.station.running) > 1 else "the pump",
        doubt=missing_npsh_data(analysis.pumps, analysis.study.assumptions.npsh_required),
        remedy=sentences(_remedy(analysis), _how_far(analysis, tightest[2] - available)),
    )


def _remedy(analysis: Analysis) -> str:
    supply = analysis.system.supply
    if isinstance(supply, SaturatedVessel):
        return _REMEDY_IF_SATURATED
    return _REMEDY_IN_LOOP if supply.is_closed else _REMEDY


def _how_far(analysis: Analysis, shortfall: float) -> Text:
    """A lower pump gains that height in NPSH, and its flow stays the same."""
    if shortfall <= 0 or analysis.system.supply.is_closed:
        return ""
    return Message(
        "For the margin at this flow of {flow}, the pump would be {shortfall} lower, at {level}.",
        flow=Measure(analysis.shown.flow, FLOW),
        shortfall=Measure(shortfall, LENGTH),
        level=Measure(analysis.system.pump_elevation - shortfall, LENGTH),
    )


def cavitation_check(
    available: float,
    required: float | None,
    criteria: Criteria,
    duty: PumpDuty | None = None,
    *,
    name: str = "the pump",
    doubt: Text = "",
    remedy: Text = _REMEDY,
) -> Check:
    """The verdict on one pump's NPSH, in a line or a network. With a `doubt`, it cannot pass."""

    def verdict(status: Status, margin: float, *texts: Text) -> Check:
        return Check("cavitation", "Cavitation", status, sentences(*texts), margin)

    fact = Message("NPSH available is {available}.", available=Measure(available, HEAD))
    if available <= 0:
        boils = "The liquid boils before it reaches the pump, which will cavitate."
        return verdict("fail", available - 1e3, fact, boils, remedy)
    if required is None:
        lack = "Cavitation is not checked. Give the pump's required NPSH."
        return verdict("not checked", available, fact, lack)
    wanted = npsh_for_criteria(criteria, required, duty)
    is_assumed = duty is None or duty.npsh_required is None or duty.pump.is_sample
    fact = Message(
        "NPSH available is {available}; {pump} requires {required}{basis}, or {wanted} with "
        "margin.",
        available=Measure(available, HEAD),
        pump=name,
        required=Measure(required, HEAD),
        basis=" (assumed)" if is_assumed else "",
        wanted=Measure(wanted, HEAD),
    )
    spare = available - wanted
    if available < required:
        return verdict("fail", spare, fact, "It will cavitate.", remedy)
    if available < wanted:
        return verdict("warn", spare, fact, "The margin is thin.", remedy)
    return verdict("not checked" if doubt else "pass", spare, fact, doubt)


def missing_npsh_data(duties: Iterable[PumpDuty], assumed: float | None = None) -> Text:
    """Says which pump has no required NPSH at its flow. It is empty if they all have one."""
    for duty in duties:
        span = duty.pump.npsh_span if isinstance(duty.pump, RotodynamicPump) else None
        if duty.npsh_required is None and assumed is None:
            template = "Cavitation is not checked for {name}. Give its required NPSH."
        elif span and duty.flow > span[1] * (1 + SHORTFALL):
            template = (
                "Cavitation is not checked: {name} runs past its last NPSH point, where the need "
                "can rise steeply. Give its required NPSH at {flow}."
            )
        else:
            continue
        return Message(template, name=duty.pump.name, flow=Measure(duty.flow, FLOW))
    return ""


def needed_submergence(analysis: Analysis) -> float | None:
    intakes = analysis.shown.intakes if analysis.system.supply.has_surface else ()
    flows = ((each.flow, each.placed.conditions.inlet_bore) for each in intakes if each.flow)
    return max((minimum_submergence(*each) for each in flows), default=None)


def _submergence(analysis: Analysis) -> Iterator[Check]:
    supply, needed = analysis.system.supply, needed_submergence(analysis)
    if needed is None or supply.inlet_elevation is None:
        return
    depth = analysis.shown.supply.elevation - supply.inlet_elevation
    text: Text = Message(
        "The suction inlet is {depth} under the surface, and {needed} keeps air out.",
        depth=Measure(depth, LENGTH),
        needed=Measure(needed, LENGTH),
    )
    status: Status = "pass"
    if depth < 0:
        status, text = "fail", "The suction inlet is above the liquid, and draws air. Lower it."
    elif depth < needed:
        status, text = "warn", sentences(text, "Lower or widen the inlet, or fit a vortex breaker.")
    yield Check("submergence", "Submergence", status, text, depth - needed)
