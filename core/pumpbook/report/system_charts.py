"""The charts of a solved system: pump and system curves, the profile and the branches."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from pumpbook.errors import Message, Text
from pumpbook.numerics import interpolate, spaced
from pumpbook.pumps.blended_curve import named
from pumpbook.pumps.curve import PumpCurve
from pumpbook.pumps.piped import PipedPump
from pumpbook.pumps.pump import Pump, RotodynamicPump, is_within
from pumpbook.pumps.regions import preferred_region
from pumpbook.pumps.station import Station
from pumpbook.report import Axis, Chart, Region, Series
from pumpbook.report.charts import GREY, Style
from pumpbook.report.pump_curves import marked_series
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import Balance
from pumpbook.systems.line_flow import LineFlow, Point
from pumpbook.systems.pump_legs import in_own_piping
from pumpbook.systems.solution import SystemSolution
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.system import rounded

PUMP, SYSTEM, ANSWER, OTHER = 0, 1, 2, 3
Points = Sequence[tuple[float, float]]


def up_to(points: Points, end: float) -> tuple[tuple[float, float], ...]:
    """A curve, cut off at a flow."""
    kept = tuple(point for point in points if point[0] <= end)
    if not kept or len(kept) == len(points):
        return kept
    return (*kept, (end, interpolate(end, *zip(*points, strict=True))))


def data_end(station: Station) -> float:
    ends = [min(pump.working_span[1], pump.last_flow) for pump in station.piped]
    if station.in_series:
        return min(ends)
    head = max(pump.head(end) for pump, end in zip(station.piped, ends, strict=True))
    return sum(pump.flow_at(head) for pump in station.piped)


def duty_charts(solution: SystemSolution) -> list[Chart]:
    head = head_chart(solution)
    return [head, *panel_charts(solution, head)]


def panel_charts(solution: SystemSolution, head: Chart) -> list[Chart]:
    """Efficiency, power and NPSH, on the flow axis of the `head` chart."""
    assert head.x.high is not None
    return list(_panels(solution.base, head.x, head.x.high))


def head_chart(solution: SystemSolution, least_end: float = 0.0) -> Chart:
    """The pump and system curves, with the operating point, to a flow of `least_end` or more."""
    base, station = solution.base, solution.base.station
    flows = [case.duty.flow for _, case in solution.cases if case.duty]
    end = 1.2 * max([base.design_flow, *flows])
    if station.running:
        is_off = base.crossings and base.crossings.cause == "off the curve"
        end = max(end, station.last_flow if is_off else 1.04 * data_end(base.fastest))
    end = max(min(end, base.solver.top), least_end)

    series = [*_bands(solution, end), *_pumps(solution, end), *_system(solution, end)]
    least = base.solver.least_flow
    heights = [base.design.total_head, base.design.head, base.solver.system_head(least)]
    heights += [case.shown.pump_head for _, case in solution.cases]
    heights += [stage.station.peak_head for stage in solution.stages]
    heights.append(base.fastest.bare.peak_head if station.running else 1.2 * base.design.head)
    low, high = min(0.0, *heights), max(0.0, *heights)
    flow_axis = Axis("Flow", q.FLOW, low=0, high=end)
    head_axis = Axis("Head", q.HEAD, low=1.1 * low, high=high + 0.18 * (high - low or 1))
    return Chart("Pump and system curves", flow_axis, head_axis, tuple(series), _regions(base))


def _system(solution: SystemSolution, end: float) -> Iterator[Series]:
    base = solution.base
    yield Series("System", up_to(base.solver.curve, end), colour=SYSTEM)
    design, duty = base.design, base.duty
    is_apart = duty is None or abs(duty.flow - design.flow) > 0.02 * end
    if is_apart:
        style: Style = "points" if duty else "marker"
        label: Text = "Design" if solution.study.design_flow else "Assumed flow"
        yield Series(label, ((design.flow, design.head),), style, SYSTEM if duty else ANSWER)
    if design.total_head > design.pump_head:
        yield Series("Filling", ((0.0, design.total_head),), "points", SYSTEM)
    if (kink := base.full_flow) and kink < end:
        yield Series("Runs full", ((kink, base.solver.system_head(kink)),), "points", SYSTEM)
    for name, case in solution.cases[1:]:
        if case.station.running and case.study.station != base.study.station:
            curve = up_to(case.station.points, min(end, data_end(case.station)))
            yield Series("", curve, "dotted", GREY)
        yield Series(name, ((case.shown.flow, case.shown.head),), "points", GREY)
    if duty is None:
        return
    if solution.part_loads:
        held = [
            (each.shown.flow, each.station.head(each.shown.flow)) for each in solution.part_loads
        ]
        yield Series("Pressure held", (*held, (duty.flow, duty.head)), "dashed", ANSWER)
    valves = duty.discharge.valves
    # Valves in the branches may hold the flow too, by more than those here have closed.
    spare = duty.head - base.solver.system_head(duty.flow, duty.bypassed)
    spare -= sum(valve.throttled for valve in valves)
    if (throttled := max(spare, 0.0) + sum(valve.loss for valve in valves)) > 0.002 * abs(
        duty.head
    ):
        label = Message(
            "{what} {head}",
            what="Valves" if len(valves) > 1 else "Valve",
            head=rounded(throttled, q.HEAD, 3),
        )
        yield Series(
            label, ((duty.flow, duty.head), (duty.flow, duty.head - throttled)), "dashed", ANSWER
        )
    label = "Duty at BEP" if _is_at_best(base) else "Duty"
    yield Series.marker(label, duty.flow, duty.head, ANSWER)


def _best_flow(station: Station) -> float | None:
    best, multiple = station.running and station.piped[0].best_flow, station.flow_multiple
    return multiple * best if best and multiple else None


def _is_at_best(analysis: Analysis) -> bool:
    """Whether the duty's marker would hide that of the best-efficiency point."""
    best, duty = _best_flow(analysis.station), analysis.duty
    return bool(best and duty and abs(duty.flow - best) < 0.025 * best)


def _band(label: str, curves: Sequence[Points], end: float, colour: int) -> Series:
    """The area between the lowest and the highest of some curves."""
    columns = [tuple(zip(*curve, strict=True)) for curve in curves]
    start, stop = max(c[0][0] for c in columns), min(end, *(c[0][-1] for c in columns))
    heads = [(flow, [interpolate(flow, *c) for c in columns]) for flow in spaced(start, stop, 25)]
    outline = [(f, min(h)) for f, h in heads] + [(f, max(h)) for f, h in reversed(heads)]
    return Series(label, tuple(outline), "area", colour)


def _bands(solution: SystemSolution, end: float) -> Iterator[Series]:
    if len(solution.cases) > 1:
        yield _band("All cases", [case.solver.curve for _, case in solution.cases], end, GREY)
    if found := solution.uncertainty:
        yield _band("Scatter", [bound.solver.curve for bound in found.bounds], end, SYSTEM)
        if found.is_flow:
            yield _band("", [bound.station.points for bound in found.bounds], end, PUMP)


def _pumps(solution: SystemSolution, end: float) -> Iterator[Series]:
    station = solution.base.station
    if not station.running:
        return
    count = len(station.running)
    label = f"{count} pumps" if count > 1 else station.running[0].name
    is_piped = any(pump.own_losses for pump in station.running)
    if is_piped or station.has_bypass:
        after = "after own piping" if is_piped else "after the bypass"
        # One pump's name is on its own curve, which is drawn too.
        label = f"{label}, {after}" if count > 1 else after.capitalize()
    if any(isinstance(p, RotodynamicPump) and p.basis.is_assumed for p in station.running):
        label += " (assumed curve)"
    for each in marked_series(label, up_to(station.points, end), station.covers, PUMP):
        first, last = each.points[0][0], each.points[-1][0]
        # The word on a short stub would seem to be said of the whole curve.
        is_stub = last - first < 0.08 * end and not first <= solution.base.shown.flow <= last
        yield replace(each, label="") if each.style == "dotted" and is_stub else each
    fastest = solution.base.fastest
    if fastest.running[0].speed_ratio > station.running[0].speed_ratio:
        curve = up_to(in_own_piping(solution.base.solver, fastest).points, end)
        yield Series("Greatest speed", curve, "dashed", OTHER)
    if count > 1 or is_piped or station.has_bypass:
        alone = station.running[:1] if station.flow_multiple else station.running
        for pump in alone:
            reached = (d.flow for s in solution.states for d in s.analysis.pumps if d.pump == pump)
            last = max([pump.working_span[1], *reached])
            flows = spaced(0, min(last, pump.last_flow, end), 25)
            name = "One pump" if station.flow_multiple and count > 1 else pump.name
            yield Series.of(name, pump.head, flows, "dashed", GREY)
        shares = tuple((duty.flow, duty.head) for duty in solution.base.pumps)
        yield Series("", shares, "points", ANSWER)
        fewer = (s.analysis.duty for s in solution.states if s.kind == "line-up")
        yield Series("", tuple((d.flow, d.head) for d in fewer if d), "points", GREY)
    for stage in () if solution.base.system.drive else solution.stages[1:]:
        if stage.station is not station:
            name = f"{len(stage.station.running)} running"
            yield Series(name, up_to(stage.station.points, end), "dashed", OTHER)

    pump = station.running[0]
    if any(isinstance(each, RotodynamicPump) and each.is_corrected for each in station.running):
        on_water = station.changed(_on_water)
        yield Series(
            "On water", up_to(on_water.points, min(end, data_end(on_water))), "dashed", OTHER
        )
    if count == 1 and isinstance(pump, RotodynamicPump) and pump.stages == pump.curve_stages:
        yield from _as_tested(pump, end, has_drive=bool(solution.base.system.drive))
    if best := _best_flow(station):
        label = "" if _is_at_best(solution.base) else "BEP"
        yield Series(label, ((best, station.head(best)),), "points", OTHER)


def _as_tested(pump: RotodynamicPump, end: float, *, has_drive: bool) -> Iterator[Series]:
    """The maker's points that the pump's curve comes from, with their curves if it is moved."""
    curves: list[tuple[Text, PumpCurve]] = [("As tested", pump.curve)]
    is_moved = pump.speed_ratio != 1 or pump.trim_ratio != 1
    if blend := pump.blend:
        curves = [(each.label, each.curve) for each in named(blend.head.weighted)]
        is_moved = not blend.is_as_published
    for label, curve in curves:
        if is_moved and not has_drive:
            tested = spaced(0, min(curve.head.span[1], end), 25)
            yield Series.of(label, curve.head, tested, "dashed", GREY)
        colour = GREY if is_moved or pump.is_corrected else PUMP
        yield Series("", curve.head.points, "points", colour)


def _on_water(pump: Pump) -> Pump:
    return pump.on_water if isinstance(pump, RotodynamicPump) else pump


def _regions(analysis: Analysis) -> tuple[Region, ...]:
    station = analysis.station
    pump = station.running[0] if station.running and station.flow_multiple else None
    if not (isinstance(pump, RotodynamicPump) and pump.best_flow):
        return ()
    best, piped = pump.best_flow, PipedPump(pump=pump)
    preferred = preferred_region(pump.specific_speed(best))
    least, most = analysis.study.criteria.allowable_region
    least = pump.minimum_flow * pump.speed_ratio / best if pump.minimum_flow else least

    def flows(*shares: float) -> Iterator[float]:
        each = (piped.delivered_at(x * best) if pump.bypass else x * best for x in shares)
        return (flow * (station.flow_multiple or 1) for flow in each)

    low, start, stop, high = flows(least, max(preferred[0], least), min(preferred[1], most), most)
    first, last = flows(*preferred)
    return (
        Region("Allowable", low, start),
        Region("", stop, high),
        Region("Preferred", first, last, PUMP),
    )


def _panels(analysis: Analysis, flow_axis: Axis, end: float) -> Iterator[Chart]:
    station, density, duty = analysis.station, analysis.system.liquid.density, analysis.duty
    reach = min(max(data_end(station), duty.flow if duty else 0), end) if station.running else 0
    knees = (
        knee * (station.flow_multiple or 0) for pump in station.piped[:1] for knee in pump.knees
    )
    flows = (
        sorted({*spaced(0, reach, 25), *(knee for knee in knees if knee < reach)}) if reach else []
    )

    def curve(
        label: str,
        value: Callable[[float], float | None],
        span: Callable[[Pump], tuple[float, float] | None],
    ) -> list[Series]:
        def covers(flow: float) -> bool:
            pairs = zip(station.running, station.flows(flow), strict=True)
            return all(share == 0 or is_within(share, span(pump)) for pump, share in pairs)

        points = Series.of("", value, flows).points
        series = marked_series(label, points, covers, PUMP) if len(points) > 1 else []
        if series and duty and (at_duty := value(duty.flow)) is not None:
            series.append(Series.marker("", duty.flow, at_duty, ANSWER))
        return series

    def required(flow: float) -> float | None:
        pairs = zip(station.running, station.flows(flow), strict=True)
        needs = [pump.npsh_required(share) for pump, share in pairs]
        return max(filter(None, needs[:1] if station.in_series else needs), default=None)

    efficiencies = curve(
        "", lambda flow: station.efficiency(flow, density), lambda pump: pump.power_span
    )
    pump = station.running[0] if len(station.running) == 1 else None
    if efficiencies and isinstance(pump, RotodynamicPump) and pump.is_corrected and not pump.bypass:
        efficiencies.append(Series.of("On water", pump.on_water.efficiency, flows, "dashed", OTHER))
    npsh = curve("Required", required, lambda pump: pump.npsh_span)
    if analysis.system.liquid.vapor_pressure is not None:
        grid = spaced(0, end, 25)
        npsh.append(Series.of("Available", analysis.npsh_at, grid, colour=SYSTEM))
    powers = curve("", lambda flow: station.power(flow, density), lambda pump: pump.power_span)
    for title, quantity, series in (
        ("Efficiency", q.EFFICIENCY, efficiencies),
        ("Power", q.POWER, powers),
        ("NPSH", q.HEAD, npsh),
    ):
        if series:
            top = max(y for each in series for _, y in each.points)
            axis = Axis(title, quantity, low=0 if top > 0 else None)
            yield Chart(title, flow_axis, axis, tuple(series), stacked=True)


def _points(line: LineFlow) -> list[Point]:
    return [point for each in line.element_flows for point in each.points]


def _air_and_slack(path: Sequence[LineFlow]) -> Iterator[Series]:
    """The air valves on a path, and each reach of a profile that runs part full."""
    elements = [each for line in path for each in line.element_flows]
    valves = [(e.inlet.distance, e.inlet.elevation) for e in elements if e.element.admits_air]
    label = "Part full"
    for each in elements:
        marked = (point for point in each.placed.course if point.has_air_valve)
        valves += [(each.inlet.distance + point.along, point.elevation) for point in marked]
        for is_slack, steps in groupby(pairwise(each.course), lambda step: step[0].is_slack):
            if is_slack:
                reach = tuple((p.distance, p.elevation) for step in steps for p in step)
                yield Series(label, tuple(dict.fromkeys(reach)), colour=OTHER)
                label = ""
    if valves:
        yield Series("Air valve", tuple(valves), "points", OTHER)


def profile_chart(balance: Balance) -> Chart:
    """Grade lines along the main path, with other branches dotted."""
    path = balance.main_path
    points = [balance.supply]
    for line in path:
        points += _points(line)
        points += [balance.pump_inlet] if line is balance.suction else []
    end = balance.destination(path[-1])
    assert end is not None
    others = [line for line in balance.discharge.walk() if not any(line is each for each in path)]
    series = [
        Series("Pipe", tuple((p.distance, p.elevation) for p in points[1:]), colour=GREY),
        Series(
            "Energy grade", tuple((p.distance, p.energy_head) for p in (*points, end)), colour=1
        ),
        Series("Hydraulic grade", tuple((p.distance, p.head) for p in (*points, end)), "dashed"),
        *(
            Series(
                line.route.line.name,
                tuple((p.distance, p.elevation) for p in _points(line)),
                "dotted",
                GREY,
            )
            for line in others
        ),
        *(
            Series("", tuple((p.distance, p.energy_head) for p in _points(line)), "dotted", 1)
            for line in others
        ),
        *_air_and_slack(path),
        Series("", ((0, balance.supply.elevation), (end.distance, end.elevation)), "points"),
        Series.marker("Pump", balance.pump_inlet.distance, balance.pump_inlet.elevation, 2),
    ]
    axes = Axis("Distance along the pipe", q.LENGTH), Axis("Elevation", q.LENGTH)
    return Chart("Elevation profile", *axes, tuple(series))


def branch_chart(analysis: Analysis, balance: Balance) -> Chart | None:
    """Each branch's own curve, as head at its tee above the supply."""
    if not balance.discharge.branches:
        return None
    datum, series = balance.system.supply_head, list[Series]()
    branches = list(analysis.solver.curves.branches())
    lines = [line for line in balance.discharge.walk() if not line.route.is_circuit][1:]
    end = 1.3 * max(line.flow for line in lines) or analysis.design_flow
    heights = []
    for colour, (curves, line) in enumerate(zip(branches, lines, strict=True)):
        curve = [
            (f, h - datum) for f, h in zip(curves.inlet.flows, curves.inlet.heads, strict=True)
        ]
        head = line.element_flows[0].inlet.energy_head - datum
        series.append(Series(line.route.line.name, up_to(curve, end), colour=colour))
        if (throttled := sum(valve.loss for valve in line.valves)) > 1e-3:
            label = Message("Valve {head}", head=Measure(throttled, q.HEAD))
            series.append(
                Series(label, ((line.flow, head), (line.flow, head - throttled)), "dashed", colour)
            )
        series.append(Series.marker("", line.flow, head, colour))
        heights += [curve[0][1], head]
    low, high = min(0.0, *heights), max(0.0, *heights)
    axes = (
        Axis("Flow in the branch", q.FLOW, low=0, high=end),
        Axis("Head at its tee", q.HEAD, low=low, high=high + 0.4 * (high - low or 1)),
    )
    return Chart("Branch curves", *axes, tuple(series))
