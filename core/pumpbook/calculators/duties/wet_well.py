"""The volume, levels and cycle of a wet well or sump."""

from pumpbook.calculators.declaration import Calculator, Outcome, PageLink
from pumpbook.calculators.duties.diagrams import wet_well_diagram
from pumpbook.calculators.duties.inputs import any_given
from pumpbook.calculators.duties.workbench_links import copied, job_link, written
from pumpbook.duties import wet_wells
from pumpbook.duties.wet_wells import CYCLE_SOURCE, Cycle
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Count, Number, Values, grouped, is_one_of, options_of
from pumpbook.numerics import spaced
from pumpbook.piping.pipe import bore_area
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import HOUR

Found = dict[str, float]
# Our own thresholds: float switches need some travel, and few wells are deeper than this [m].
_LEAST_DEPTH = 0.15
_GREATEST_DEPTH = 10.0
_FINDS = {"working_volume": "Working volume", "starts_per_hour": "Starts an hour"}


def _calculate(values: Values) -> Outcome:
    flow, pumps = values["pump_flow"], values["pumps"]
    work = Working(Q=(flow, q.FLOW), N=(pumps, q.NUMBER), hour=(HOUR, q.HOURS))
    area = _explain_area(work, values)
    if values["find"] == "working_volume":
        found = _explain_volume(work, values)
        volume = found["working_volume"]
    else:
        volume = _volume_given(work, values, area)
        starts = wet_wells.most_starts_per_hour(flow, volume, pumps)
        equation = "n = Q * hour / (4 * V * N)"
        work.step("Most starts an hour", equation, starts, source=CYCLE_SOURCE)
        found = {"starts_per_hour": starts}
    if area:
        found |= _explain_levels(work, values, area, volume, found.get("assist_volume"))
    warnings = _depth_warnings(found.get("working_depth"))
    marker, inflow = [], values["inflow"]
    if inflow and inflow < flow:
        cycle = Cycle(volume, flow, inflow, pumps)
        work.given(q=(inflow, q.FLOW))
        found |= _explain_cycle(work, cycle, "V", "q", "(Q - q)", "(t * N)")
        found |= _explain_retention(work, values, area, volume)
        warnings += _retention_warnings(found["retention_time"])
        marker = [Series.marker("Your inflow", inflow, cycle.starts_per_hour)]
    elif inflow:
        assisted, warning = _high_inflow(work, values, found.get("assist_volume"))
        found |= assisted
        warnings.append(warning)
    unused = [] if "retention_time" in found else ["floor_level"]
    charts = [_chart(volume, flow, pumps, marker)]
    link = _link(values, found, area)
    return Outcome(found, work.steps, warnings, charts, links=[link], unused=unused)


def _link(values: Values, found: Found, area: float | None) -> PageLink:
    depth = values["working_depth"] or (values["working_volume"] and found.get("working_depth"))
    diameter = written(area and (area / bore_area(1)) ** 0.5, q.LENGTH)
    starts = written(found.get("starts_per_hour"), q.NUMBER)
    return job_link(
        "sewage-lift",
        flow=copied(values, "pump_flow"),
        starts_per_hour=starts or copied(values, "starts_per_hour"),
        pumps=copied(values, "pumps"),
        inflow=copied(values, "inflow"),
        well_diameter=diameter if values["area"] else copied(values, "diameter"),
        working_depth=written(depth, q.LENGTH),
    )


def _explain_area(work: Working, values: Values) -> float | None:
    if values["area"]:
        work.given(A=(values["area"], q.AREA))
        return float(values["area"])
    if not values["diameter"]:
        return None
    area = bore_area(values["diameter"])
    work.given(D=(values["diameter"], q.LENGTH))
    work.step("Plan area", "A = pi * D**2 / 4", area, q.AREA)
    return area


def _explain_volume(work: Working, values: Values) -> Found:
    flow, starts, both = values["pump_flow"], values["starts_per_hour"], values["combined_flow"]
    volume = wet_wells.working_volume(flow, starts, values["pumps"])
    work.given(n=(starts, q.NUMBER))
    work.step(
        "Working volume",
        "V = Q * hour / (4 * n * N)",
        volume,
        q.LARGE_VOLUME,
        source=CYCLE_SOURCE,
        note="The pumps start most often when the inflow is half of one pump's flow.",
    )
    if both is None:
        return {"working_volume": volume}
    if not flow < both <= 2 * flow * (1 + 1e-9):
        problem = Message(
            "Two equal pumps give more than {one}, and at most {two}. Give their flow together.",
            one=Measure(flow, q.FLOW),
            two=Measure(2 * flow, q.FLOW),
        )
        raise InputError("combined_flow", problem)
    assist = wet_wells.working_volume(both - flow, starts)
    work.given(Q_2=(both, q.FLOW))
    work.step(
        "Further volume for the assist pump",
        "V_2 = (Q_2 - Q) * hour / (4 * n)",
        assist,
        q.LARGE_VOLUME,
        source=CYCLE_SOURCE,
        note="While the duty pump never stops, the pumps cannot take turns.",
    )
    return {"working_volume": volume, "assist_volume": assist}


def _volume_given(work: Working, values: Values, area: float | None) -> float:
    if (depth := values["working_depth"]) is None:
        work.given(V=(values["working_volume"], q.LARGE_VOLUME))
        return float(values["working_volume"])
    if area is None:
        raise InputError("diameter", "A depth needs the well's size. Give its diameter or area.")
    work.given(h=(depth, q.LENGTH))
    work.step("Working volume", "V = A * h", area * depth, q.LARGE_VOLUME)
    return float(area * depth)


def _explain_levels(
    work: Working, values: Values, area: float, volume: float, assist: float | None
) -> Found:
    found, depth, stop = {}, volume / area, values["stop_level"]
    if values["working_depth"] is None:
        work.step("From stop level to start level", "h = V / A", depth, q.LENGTH)
        found["working_depth"] = depth
    if assist:
        work.step("From there to the assist's start", "h_2 = V_2 / A", assist / area, q.LENGTH)
        found["assist_depth"] = assist / area
    if stop is not None:
        work.given(z_stop=(stop, q.LENGTH))
        found["start_level"] = stop + depth
        work.step("Start level", "z_start = z_stop + h", stop + depth, q.LENGTH)
    if stop is not None and assist:
        found["assist_level"] = level = stop + depth + assist / area
        work.step("Assist's start level", "z_assist = z_start + h_2", level, q.LENGTH)
    return found


def _explain_cycle(
    work: Working, cycle: Cycle, volume: str, filling: str, emptying: str, period: str
) -> Found:
    """The last four arguments are the terms that differ between a duty and an assist pump."""
    work.step("Time to fill", f"t_fill = {volume} / {filling}", cycle.fill_time, q.MINUTES)
    work.step("Time to pump down", f"t_run = {volume} / {emptying}", cycle.run_time, q.MINUTES)
    work.step("Cycle time", "t = t_fill + t_run", cycle.time, q.MINUTES)
    work.step("Starts an hour at this inflow", f"n_q = hour / {period}", cycle.starts_per_hour)
    return {
        "fill_time": cycle.fill_time,
        "run_time": cycle.run_time,
        "cycle_time": cycle.time,
        "starts_at_inflow": cycle.starts_per_hour,
    }


def _explain_retention(work: Working, values: Values, area: float | None, volume: float) -> Found:
    floor, held = values["floor_level"], "V"
    note = "Of the working volume alone. Give the well's size and levels to count all of it."
    if area and floor is not None:
        if floor > values["stop_level"]:
            raise InputError("floor_level", "The floor is under the stop level. Give less.")
        work.given(z_floor=(floor, q.LENGTH))
        volume += area * (values["stop_level"] - floor)
        held, note = "(V + A * (z_stop - z_floor))", "Of all that is below the start level."
    time = wet_wells.retention_time(volume, values["inflow"])
    work.step("Retention time", f"t_r = {held} / q", time, q.MINUTES, note=note)
    return {"retention_time": time}


def _high_inflow(work: Working, values: Values, assist: float | None) -> tuple[Found, Text]:
    """The assist pump's cycle if it can hold the level, and what the reader must know."""
    flow, inflow, both = values["pump_flow"], values["inflow"], values["combined_flow"]
    if assist and flow < inflow < both:
        work.given(q=(inflow, q.FLOW))
        cycle = Cycle(assist, both - flow, inflow - flow)
        return _explain_cycle(work, cycle, "V_2", "(q - Q)", "(Q_2 - q)", "t"), (
            "At this inflow the duty pump never stops. The times are those of the assist pump, "
            "if it stops at the duty pump's start level."
        )
    if inflow in (flow, both):
        return {}, "The pumping just equals this inflow, so it never stops and has no cycle."
    return {}, Message(
        "The inflow is more than the {most} that is pumped, so the well will overflow. "
        "Choose larger pumps{other}.",
        most=Measure(both or flow, q.FLOW),
        other="" if both else ", or add an assist pump",
    )


def _depth_warnings(depth: float | None) -> list[Text]:
    if depth is None or _LEAST_DEPTH <= depth <= _GREATEST_DEPTH:
        return []
    template = (
        "The levels are only {depth} apart, which may be too close for float switches. "
        "Set them further apart; the pumps then start less often."
        if depth < _LEAST_DEPTH
        else "The levels are {depth} apart, which is very deep. Check the well's size and its unit."
    )
    return [Message(template, depth=Measure(depth, q.LENGTH))]


def _retention_warnings(time: float) -> list[Text]:
    if time <= wet_wells.LONGEST_RETENTION:
        return []
    text = Message(
        "At this inflow the liquid stays for {time}. Sewage may turn septic after about {most}. "
        "For sewage, use a smaller volume, with smaller pumps or more that take turns.",
        time=Measure(time, q.MINUTES),
        most=Measure(wet_wells.LONGEST_RETENTION, q.MINUTES),
    )
    return [text]


def _chart(volume: float, flow: float, pumps: int, marker: list[Series]) -> Chart:
    def starts(inflow: float) -> float:
        return Cycle(volume, flow, inflow, pumps).starts_per_hour if 0 < inflow < flow else 0.0

    return Chart(
        "Starts against inflow",
        Axis("Inflow", q.FLOW, low=0),
        Axis("Starts an hour", low=0),
        (Series.of("Each pump", starts, spaced(0, flow)), *marker),
    )


def _level_field(name: str, label: str, help: str, *needs: str) -> Number:
    when = any_given(*needs)
    return Number(name, label, q.LENGTH, optional=True, is_surveyed=True, help=help, when=when)


CALCULATOR = Calculator(
    id="wet-well",
    title="Wet well and sump",
    topic="duty",
    summary="The volume and levels that keep a lift station's pumps from starting too often.",
    explanation=(
        "A pump starts most often when the inflow is half of its flow. The working volume, "
        "between the stop and start levels, is sized for that. Use the flow that the pump really "
        "gives in your system, which may be more than the flow that you asked for.\n\n"
        "Pumps that take turns share the starts, so two need half the volume. With one of them "
        "out of service, the other starts twice as often. An assist pump needs a further volume "
        "above the duty pump's start level."
    ),
    valid_range=(
        "Equal pumps of fixed speed, a steady inflow and upright walls. The stop level must also "
        "cover the pump, as its maker says. Alarm levels and emergency storage are not included."
    ),
    sources=(CYCLE_SOURCE,),
    inputs=(
        Choice("find", "Find", options_of(_FINDS), default="working_volume"),
        Number("pump_flow", "Flow of one pump", q.FLOW, above=0, example="90 m³/h"),
        Number(
            "starts_per_hour",
            "Starts an hour, at most",
            q.STARTS_PER_HOUR,
            minimum=0.01,
            maximum=1000,
            example="10",
            help="For each pump. Ask its maker.",
            when=is_one_of("find", "working_volume"),
        ),
        Number(
            "working_volume",
            "Working volume",
            q.LARGE_VOLUME,
            above=0,
            example="2 m³",
            when=is_one_of("find", "starts_per_hour"),
            overridden_by=("working_depth",),
        ),
        Number(
            "working_depth",
            "Or from stop to start level",
            q.LENGTH,
            above=0,
            optional=True,
            when=is_one_of("find", "starts_per_hour"),
        ),
        Count("pumps", "Pumps that take turns", default="1", maximum=12),
        Number(
            "combined_flow",
            "Flow of duty and assist",
            q.FLOW,
            above=0,
            optional=True,
            help="Both together, if two may run at once.",
            when=is_one_of("find", "working_volume"),
        ),
        Number(
            "inflow",
            "Inflow",
            q.FLOW,
            above=0,
            optional=True,
            example="30 m³/h",
            help="For the cycle and retention times.",
        ),
        *grouped(
            "Levels",
            Number(
                "diameter",
                "Well diameter",
                q.LENGTH,
                above=0,
                maximum=100,
                optional=True,
                example="1.8 m",
                overridden_by=("area",),
            ),
            Number("area", "Or its plan area", q.AREA, above=0, optional=True),
            _level_field("stop_level", "Stop level", "From any datum.", "diameter", "area"),
            _level_field("floor_level", "Floor level", "For the retention time.", "stop_level"),
        ),
    ),
    outputs=(
        Output("working_volume", "Working volume, at least", q.LARGE_VOLUME, primary=True),
        Output("starts_per_hour", "Most starts an hour", q.NUMBER, primary=True, figures=3),
        Output("working_depth", "From stop to start level", q.LENGTH, primary=True, figures=3),
        Output("start_level", "Start level", q.LENGTH, figures=5),
        Output("assist_volume", "Further volume for the assist", q.LARGE_VOLUME),
        Output("assist_depth", "Further depth for the assist", q.LENGTH, figures=3),
        Output("assist_level", "Assist's start level", q.LENGTH, figures=5),
        Output("fill_time", "Time to fill", q.MINUTES, figures=3),
        Output("run_time", "Time to pump down", q.MINUTES, figures=3),
        Output("cycle_time", "Cycle time", q.MINUTES, figures=3),
        Output("starts_at_inflow", "Starts an hour at this inflow", q.NUMBER, figures=3),
        Output("retention_time", "Retention time", q.MINUTES, figures=3),
    ),
    function=_calculate,
    diagram=wet_well_diagram,
)
