"""Checks on the points that control the head: crests, and outlets above the liquid."""

from collections.abc import Iterator
from math import inf

from pumpbook.errors import Message, Text, sentences
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import LineFlow, Spill
from pumpbook.systems.checks.check import Check, Status
from pumpbook.units import Measure
from pumpbook.units.quantities import HEAD, LENGTH

# Our own threshold: a curve's first point with less to spare leaves real doubt about starting.
_COMFORTABLE = 1.1
_SLIGHT_RISE = 0.01


def checks(analysis: Analysis) -> Iterator[Check]:
    design = analysis.design
    yield from _suction_side(analysis)
    for line in design.discharge.walk():
        yield from _outlet(line)
    spills = [spill for spill in (*design.spills, *analysis.shown.spills) if spill.is_vented]
    if spills:
        yield _vented(analysis, spills[0])
    elif design.total_head > design.head:
        text = Message(
            "Filling the line over its high point at {top} takes {filling}, though the design "
            "flow takes only {running} once it siphons. The pump must give both.",
            top=Measure(max(crest.elevation for crest in design.crests), LENGTH),
            filling=Measure(design.total_head, HEAD),
            running=Measure(design.head, HEAD),
        )
        yield Check("crest", "High point", "warn", text, design.head - design.total_head)


def _suction_side(analysis: Analysis) -> Iterator[Check]:
    system, suction = analysis.system, analysis.design.suction
    lift = system.pump_elevation - system.supply.level
    if not suction.element_flows and lift > 0:
        was_covered = analysis.study.system.supply.level >= system.pump_elevation
        text = Message(
            "The pump is {lift} above the liquid and has no suction line. {remedy}",
            lift=Measure(lift, LENGTH),
            remedy="A submersible pump runs dry. Set it lower."
            if was_covered
            else "Add that line to count its losses. If the pump is submersible, set it lower.",
        )
        yield Check("uncovered", "Suction", "warn" if was_covered else "note", text, -lift)
    top = max((each.outlet.elevation for each in suction.element_flows), default=-inf)
    if top > max(system.pump_elevation, system.supply.level, system.supply_head) + _SLIGHT_RISE:
        text = Message(
            "The suction line rises to {top}, above both the liquid and the pump. It must be "
            "primed, and air that gathers there can stop the flow. Lay it to rise to the pump.",
            top=Measure(top, LENGTH),
        )
        yield Check("air-lock", "Suction", "warn", text, system.supply_head - top)


def _outlet(line: LineFlow) -> Iterator[Check]:
    end = line.route.line.destination
    if end and not end.is_free and not line.route.is_submerged:
        drop = line.route.outlet_level - end.level
        text = Message(
            "{name} ends {drop} above the liquid, so the head is taken to the end of the pipe.",
            name=line.route.line.name,
            drop=Measure(drop, LENGTH),
        )
        yield Check(f"outlet:{end.id}", "Outlet", "note", text, -drop)


def _vented(analysis: Analysis, spill: Spill) -> Check:
    design, element_flow = analysis.design, spill.element_flow
    fact = Message(
        "The high point at {top} sets the head, and {name} runs part full below it. Filling the "
        "line takes {filling}, and the design flow takes {running} {condition}.",
        condition="against the vessel's pressure"
        if abs(element_flow.inlet.pressure) > 1
        else "with the high point vented",
        top=Measure(element_flow.inlet.elevation, LENGTH),
        name=element_flow.element.name,
        filling=Measure(design.filling_head, HEAD),
        running=Measure(design.head, HEAD),
    )
    if spill.line.high_points == "vented":
        return Check("crest", "High point", "note", fact, -element_flow.spare_fall)
    siphon: Text = "It is too high for a siphon to hold."
    if (head := siphon_head(analysis)) is not None:
        template = "A siphon would cut that to {head}, but air can break it."
        siphon = Message(template, head=Measure(head, HEAD))
    remedy = "Fit an air valve there, and set the high points to vented under the destination."
    if element_flow.inlet.pressure > 1:
        remedy = "To save that head, lower the high point or end the pipe under the liquid."
    elif element_flow.inlet.pressure < -1:
        remedy = "To save that head, lower the high point. An air valve would raise the head."
    return Check(
        "crest", "High point", "warn", sentences(fact, siphon, remedy), -element_flow.spare_fall
    )


def siphon_head(analysis: Analysis) -> float | None:
    """The head at the design flow if no air got in. None if that is no less, or cannot be."""
    if not any(crest.is_vented for crest in analysis.design.crests):
        return None
    sealed = analysis.sealed.design
    return None if any(each.spare_fall for each in sealed.element_flows) else sealed.head


def _trapped_air(analysis: Analysis) -> Check | None:
    """Air beyond a crest cannot leave by an outlet that is under a vessel's liquid and pressure."""
    balance, station = analysis.shown, analysis.station
    levels = (crest.elevation + crest.trapped_head for crest in balance.crests)
    most = max(levels, default=-inf) - analysis.system.supply_head
    if most <= balance.filling_head + _SLIGHT_RISE:
        return None
    if not station.running:
        in_doubt = most > balance.total_head
    else:
        in_doubt = station.knows_shut_off and balance.filling_head < station.shut_off_head <= most
    text = Message(
        "Air that is trapped beyond the high point is squeezed towards the vessel's pressure, so "
        "filling the line may take up to {most} instead of {least}. That is not checked. Fit a "
        "valve that lets the air out, or choose a pump whose shut-off head is above {most}.",
        most=Measure(most, HEAD),
        least=Measure(balance.filling_head, HEAD),
    )
    is_pumped = bool(station.running)
    check = Check("high-point", "Starting", "not checked", text, -most, is_pressing=is_pumped)
    return check if in_doubt else None


def filling(analysis: Analysis) -> Iterator[Check]:
    """Whether the pumps can fill the line from empty."""
    station = analysis.station
    if trapped := _trapped_air(analysis):
        yield trapped
    if trapped or not station.running:
        return
    lines = analysis.shown.discharge.walk()
    wet = (each for line in lines for each in line.element_flows if each.flow)
    heights = (elevation for each in wet for elevation in each.placed.elevations)
    top, needed = max(heights, default=analysis.system.pump_elevation), analysis.shown.filling_head
    shut_off = station.shut_off_head
    need = Message(
        "Filling the line to its high point at {top} and starting a flow takes {needed}",
        top=Measure(top, LENGTH),
        needed=Measure(max(needed, 0.0), HEAD),
    )
    if needed > 0 and not station.knows_shut_off:
        text = Message(
            "{need}. That is not checked, as the pump's shut-off head is unknown. Give its head "
            "at zero flow.",
            need=need,
        )
        firsts = [pump.head(pump.data_span[0]) for pump in station.running]
        known = sum(firsts) if station.in_series else max(firsts)
        is_close = known < _COMFORTABLE * needed
        yield Check("high-point", "Starting", "not checked", text, -needed, is_pressing=is_close)
    elif station.knows_shut_off:
        fact = Message(
            "{need}, and the shut-off head is {head}.", need=need, head=Measure(shut_off, HEAD)
        )
        remedy = "The pump cannot start the flow. Choose a pump of more head."
        status: Status = "pass" if shut_off > needed else "fail"
        verdict = sentences(fact, remedy if status == "fail" else "")
        yield Check("high-point", "Starting", status, verdict, shut_off - needed)
