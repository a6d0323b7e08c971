"""Checks on the points that control the head: crests, and outlets above the liquid."""

from collections.abc import Iterator
from math import inf

from pumpbook.errors import Message, Text, listed, sentences
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import Spill
from pumpbook.systems.checks.check import Check, Status
from pumpbook.systems.line_flow import ElementFlow, LineFlow, pipes_of
from pumpbook.systems.pipes import summits
from pumpbook.units import Measure
from pumpbook.units.quantities import FLOW, HEAD, LENGTH

# Our own threshold: a curve's first point with less to spare leaves real doubt about starting.
_COMFORTABLE = 1.1
_SLIGHT_RISE = 0.01
_MOST_LISTED = 5


def checks(analysis: Analysis) -> Iterator[Check]:
    design = analysis.design
    if analysis.system.supply.is_closed:
        return
    yield from _suction_side(analysis)
    for line in design.discharge.walk():
        yield from _outlet(line)
        for pipe in pipes_of([line]) if line.route.line.high_points != "vented" else ():
            yield from _missing_air_valves(pipe)
    spills = [spill for spill in (*design.spills, *analysis.shown.spills) if spill.crest.is_vented]
    if spills:
        yield _vented(analysis, spills[0])
    elif design.total_head > design.pump_head:
        text = Message(
            "Filling the line over its high point at {top} takes {filling}, though the design "
            "flow takes only {running} once it siphons. The pump must give both.",
            top=Measure(max(crest.elevation for crest in design.crests), LENGTH),
            filling=Measure(design.total_head, HEAD),
            running=Measure(design.pump_head, HEAD),
        )
        yield Check("crest", "High point", "warn", text, design.pump_head - design.total_head)


def _missing_air_valves(pipe: ElementFlow) -> Iterator[Check]:
    bare = [point for point in summits(pipe.placed.course) if not point.has_air_valve]
    if bare:
        text = Message(
            "{name} has no air valve at its high point{s} at {places}{more}. Air gathers there, "
            "and adds to the head. Mark each air valve in the profile.",
            name=pipe.element.name,
            s="s" * (len(bare) > 1),
            places=listed([Measure(p.chainage or 0.0, LENGTH) for p in bare[:_MOST_LISTED]]),
            more=f", and {len(bare) - _MOST_LISTED} more" * (len(bare) > _MOST_LISTED),
        )
        yield Check(f"air-valves:{pipe.element.id}", "Air valves", "note", text, -len(bare))


def _suction_side(analysis: Analysis) -> Iterator[Check]:
    system, design = analysis.system, analysis.design
    lift = system.pump_elevation - system.supply.level
    if not design.intakes and lift > 0 and system.supply.has_surface:
        was_covered = analysis.entered.system.supply.level >= system.pump_elevation
        text = Message(
            "The pump is {lift} above the liquid and has no suction line. {remedy}",
            lift=Measure(lift, LENGTH),
            remedy="A submersible pump runs dry. Set it lower."
            if was_covered
            else "Add that line to count its losses. If the pump is submersible, set it lower.",
        )
        yield Check("uncovered", "Suction", "warn" if was_covered else "note", text, -lift)
    elements = (each for line in design.suction_lines for each in line.element_flows)
    top, place = max(
        ((p.elevation, p.id) for each in elements for p in each.points[1:]),
        key=lambda pair: pair[0],
        default=(-inf, ""),
    )
    if top > max(system.pump_elevation, system.supply.level, system.supply_head) + _SLIGHT_RISE:
        text = Message(
            "The suction line rises to {top}, above both the liquid and the pump. It must be "
            "primed, and air that gathers there can stop the flow. Lay it to rise to the pump.",
            top=Measure(top, LENGTH),
        )
        yield Check("air-lock", "Suction", "warn", text, system.supply_head - top, place=place)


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
    design, element_flow, top = analysis.design, spill.element_flow, spill.top
    fact: Text = Message(
        "The high point at {top}{where} sets the head, and {name} runs part full below it. Filling "
        "the line takes {filling}, and the design flow takes {running} {condition}.",
        condition="against the vessel's pressure"
        if abs(top.pressure) > 1
        else "with the high point vented",
        top=Measure(top.elevation, LENGTH),
        where=""
        if top.chainage is None
        else Message(", at a chainage of {at},", at=Measure(top.chainage, LENGTH)),
        name=element_flow.element.name,
        filling=Measure(design.filling_head, HEAD),
        running=Measure(design.pump_head, HEAD),
    )
    if kink := analysis.full_flow:
        fact = sentences(fact, Message("It runs full above {flow}.", flow=Measure(kink, FLOW)))
    if spill.crest.is_certain:
        return Check("crest", "High point", "note", fact)
    siphon: Text = "It is too high for a siphon to hold."
    if (head := siphon_head(analysis)) is not None:
        template = "A siphon would cut that to {head}, but air can break it."
        siphon = Message(template, head=Measure(head, HEAD))
    remedy = "Fit an air valve there, and set the high points to vented under the destination."
    if top.chainage is not None:
        remedy = "Fit an air valve there, and mark it in the profile."
    if top.pressure > 1:
        remedy = "To save that head, lower the high point or end the pipe under the liquid."
    elif top.pressure < -1:
        remedy = "To save that head, lower the high point. An air valve would raise the head."
    text = sentences(fact, siphon, remedy)
    return Check("crest", "High point", "warn", text, -element_flow.spare_fall, place=top.id)


def siphon_head(analysis: Analysis) -> float | None:
    """The head at the design flow if no air got in. None if that is no less, or cannot be."""
    if not any(crest.is_vented for crest in analysis.design.crests):
        return None
    sealed = analysis.sealed.design
    return None if any(each.spare_fall for each in sealed.element_flows) else sealed.pump_head


def _trapped_air(analysis: Analysis) -> Check | None:
    """Air beyond a crest cannot leave by an outlet that is under a vessel's liquid and pressure."""
    balance, station = analysis.shown, analysis.fastest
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
    station = analysis.fastest
    if analysis.system.supply.is_closed:
        return
    if trapped := _trapped_air(analysis):
        yield trapped
    if trapped or not station.running:
        return
    lines = analysis.shown.discharge.walk()
    wet = (each for line in lines for each in line.element_flows if each.flow)
    heights = (each.placed.heights[1] for each in wet)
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
