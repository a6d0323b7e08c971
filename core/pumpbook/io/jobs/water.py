"""Jobs in water supply, drainage and farming."""

from dataclasses import replace
from math import sqrt

from pumpbook.duties.solar import array_power, full_sun_flow
from pumpbook.duties.wet_wells import working_volume
from pumpbook.errors import InputError, Message
from pumpbook.forms import Count, Number, Values
from pumpbook.io.jobs import parts
from pumpbook.io.jobs.job import Answers, Job, RelatedCalculator
from pumpbook.io.jobs.parts import Lines
from pumpbook.io.jobs.sample_pump import Sample, analysed, duty_of, with_sample_pump
from pumpbook.io.project.schema import DESTINATION, Document
from pumpbook.piping.pipe import bore_area
from pumpbook.systems.checks.supplies import lead_pump_flow
from pumpbook.systems.supplies import WetWell
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import DAY

# These are our own choices, in SI.
_FORCE_MAIN_VELOCITY = 2.5
_LEAST_WORKING_DEPTH, _USUAL_WORKING_DEPTH = 0.15, 1.0
_NARROWEST_WELL = 1.2
_PUMP_UNDER_OFF_LEVEL = 0.4
_PUMP_UNDER_PUMPING_LEVEL = 5.0
# Of the sprinklers' pressure. It leaves half of the usual 20% for the slope of the ground.
_LATERAL_LOSS = 0.1
_SOLAR_FRICTION = 0.05
# What the motor, the controller, heat and dust leave of an array's rating.
_FROM_ARRAY_TO_SHAFT = 0.65
_MOST_BRANCHES = DESTINATION.lists["branches"].most

_SUCTION_LIFT = parts.height(
    "suction_lift", "Suction lift", help="Pump over the supply's surface. Negative if flooded."
)


def _transfer(answers: Answers) -> Document:
    lines, rise = Lines(answers, answers["flow"], "general"), answers["suction_lift"]
    end = {"level": answers.text("lift")}
    if answers["pressure"]:
        end |= {"kind": "pressurized", "pressure": answers.text("pressure")}
    project = lines.project(
        rise,
        supply={"level": answers.length(0)},
        suction=lines.suction(rise),
        discharge=[
            *lines.equipment("Equipment", "equipment_drop"),
            *lines.main("Delivery pipe", answers["lift"]),
        ],
        destination=end,
    )
    return with_sample_pump(answers, project, Sample())


TRANSFER = Job(
    id="transfer",
    title="Plain transfer",
    summary="Move a liquid from one tank, pond or sump to another.",
    questions=(
        parts.flow(),
        parts.height(
            "lift",
            "Static lift",
            help="From the supply's surface, not the pump, to the delivery's.",
        ),
        parts.length("length", "Delivery length"),
        _SUCTION_LIFT,
        parts.pipe("PE100 SDR 11", "sch 40 steel"),
        *parts.folded(
            parts.pressure("pressure", "Pressure at the end", optional=True),
            parts.drop("equipment_drop", "Drop in equipment", optional=True),
        ),
        *parts.SUCTION,
        *parts.HIGH_POINT,
        *parts.USUAL,
        *parts.liquid(),
    ),
    starts={
        "flow": ("20 m³/h", "100 gpm"),
        "lift": ("15 m", "50 ft"),
        "length": ("120 m", "400 ft"),
        "suction_lift": ("-1 m", "-3 ft"),
        "suction_fittings": "elbow-90",
        "fittings": "swing-check; gate-valve; 4 elbow-90",
    },
    build=_transfer,
)


def _station_starts(answers: Answers) -> float:
    """A project counts the starts of the whole station, however many pumps share them."""
    return float(answers["starts_per_hour"] * answers["pumps"])


def _well_diameter(answers: Answers) -> float:
    if diameter := answers["well_diameter"]:
        return float(diameter)
    volume = working_volume(answers["flow"], _station_starts(answers))
    area = volume / (answers["working_depth"] or _USUAL_WORKING_DEPTH)
    diameter = answers.rounded_up(max(sqrt(area / bore_area(1)), _NARROWEST_WELL), q.LENGTH)
    answers.worked_out("Wet well's diameter", diameter, q.LENGTH)
    return diameter


def _working_depth(answers: Answers, pump_flow: float, diameter: float) -> float:
    """Between the off and on levels, so that the pumps keep within their starts."""
    depth = working_volume(pump_flow, _station_starts(answers)) / bore_area(diameter)
    return answers.rounded_up(max(depth, _LEAST_WORKING_DEPTH), q.LENGTH)


def _sewage_lift(answers: Answers) -> Document:
    lines, diameter = Lines(answers, answers["flow"], "sewage"), _well_diameter(answers)
    depth = answers["working_depth"] or _working_depth(answers, answers["flow"], diameter)
    supply = {
        "kind": "wet-well",
        "level": answers.length(0),
        "on_level": answers.length(depth),
        "well_diameter": answers.length(diameter),
        "most_starts": f"{_station_starts(answers):g}",
    }
    project = lines.project(
        -_PUMP_UNDER_OFF_LEVEL,
        supply=supply,
        discharge=lines.main("Force main", answers["lift"], greatest=_FORCE_MAIN_VELOCITY),
        destination={"kind": "free", "level": answers.text("lift")},
    )
    if answers["pumps"] > 1:
        answers.worked_out("Starts an hour, of all the pumps", _station_starts(answers), q.NUMBER)
    if (answers["inflow"] or 0.0) > answers["flow"]:
        text = "The inflow of {inflow} is more than one pump gives, so the well may overflow."
        answers.warnings.append(Message(text, inflow=Measure(answers["inflow"], q.FLOW)))
    sample = Sample("sewage", rise=0.45, is_slow=True, is_multistage=False, has_standby=True)
    project = with_sample_pump(answers, project, sample)
    if answers["working_depth"] is None:
        # The pump gives more than the design flow as the level rises.
        analysis = analysed(project)
        assert isinstance(analysis.system.supply, WetWell)
        depth = _working_depth(answers, lead_pump_flow(analysis, analysis.system.supply), diameter)
        supply["on_level"] = answers.worked_out("Pump on, over pump off", depth, q.LENGTH)
    return project


SEWAGE_LIFT = Job(
    id="sewage-lift",
    title="Sewage lift station",
    summary="A wet well, a duty and a standby pump, and a force main or rising main.",
    questions=(
        parts.flow("Pump flow", help="At least the peak inflow."),
        parts.height("lift", "Static lift", help="From the pump-off level to the outlet."),
        parts.length("length", "Force main's length"),
        parts.length(
            "well_diameter", "Wet well's diameter", optional=True, help="Blank: suggested."
        ),
        parts.pipe("PE100 SDR 17", "sch 40 PVC", "Force main"),
        *parts.folded(
            Number(
                "starts_per_hour",
                "Starts an hour, each",
                q.STARTS_PER_HOUR,
                minimum=0.01,
                maximum=1000,
            ),
            Count("pumps", "Pumps that take turns", maximum=12),
            Number("inflow", "Peak inflow", q.FLOW, above=0, optional=True),
            parts.length(
                "working_depth",
                "Pump on, over pump off",
                optional=True,
                help="Blank: by the starts.",
            ),
        ),
        *parts.HIGH_POINT,
        *parts.USUAL,
        *parts.WATER,
    ),
    starts={
        "flow": ("25 L/s", "400 gpm"),
        "lift": ("12 m", "40 ft"),
        "length": ("600 m", "2000 ft"),
        "starts_per_hour": "10",
        "pumps": "1",
        "fittings": "swing-check; gate-valve; tee-branch; 3 elbow-90-flanged; 4 elbow-45",
        "liquid": "sewage",
    },
    build=_sewage_lift,
    units=("si,flow:L/s", "us"),
    words={"supply": "Wet well", "discharge": "Force main", "destination": "Outfall"},
    calculator=RelatedCalculator(
        "wet-well",
        "Work out the wet well's levels and cycle times",
        {"pump_flow": "flow", "diameter": "well_diameter"}
        | {name: name for name in ("starts_per_hour", "pumps", "inflow")},
    ),
)


def _lateral(lines: Lines, share: float) -> Document:
    """Equal outlets lose a little over a third of what the full flow would."""
    answers, count = lines.answers, lines.answers["sprinklers"]
    most_loss = 2.5 * _LATERAL_LOSS * answers.liquid.head(answers["pressure"])
    run = count * answers["spacing"]
    pipe = lines.pipe(
        "Each lateral", run, question="lateral_pipe", most_loss=most_loss, share=share
    )
    return pipe | ({"kind": "lateral", "outlets": str(count)} if count > 1 else {})


def _irrigation_zone(answers: Answers) -> Document:
    laterals, rise = answers["laterals"], answers["suction_lift"]
    flow = laterals * answers["sprinklers"] * answers["sprinkler_flow"]
    lines = Lines(answers, flow, "irrigation")
    suction = lines.suction(rise)
    *before, main = lines.main("Mainline", answers["lift"])
    line = [
        *lines.equipment("Filter and zone valve", "equipment_drop"),
        *before,
        main | {"end_elevation": answers.text("lift")},
    ]
    lateral = _lateral(lines, 1 / laterals)
    end: Document = {
        "kind": "sprinkler",
        "level": answers.text("lift"),
        "rated_flow": answers.text("sprinkler_flow"),
        "rated_pressure": answers.text("pressure"),
    }
    if laterals > _MOST_BRANCHES:
        others = answers.written(flow * (1 - 1 / laterals), q.FLOW, 6)
        name = f"The other {laterals - 1} laterals"
        line += [{"kind": "draw-off", "name": name, "flow": others}, lateral]
    elif laterals == 1:
        line.append(lateral)
    else:
        branch = {"discharge": [lateral], "destination": end}
        branches = [{"name": f"Lateral {n + 1}", **branch} for n in range(laterals)]
        end = {"kind": "split", "branches": branches}
    project = lines.project(
        rise,
        supply={"level": answers.length(0)},
        suction=suction,
        discharge=line,
        destination=end,
    )
    return with_sample_pump(answers, project, Sample())


IRRIGATION_ZONE = Job(
    id="irrigation-zone",
    title="Irrigation zone",
    summary="Sprinklers or drippers on laterals, fed from a pond, a canal or a tank.",
    questions=(
        Count("laterals", "Laterals running", maximum=1000),
        Count("sprinklers", "Sprinklers on each", maximum=5000),
        Number("sprinkler_flow", "Flow of each", q.FLOW, minimum=1e-8, maximum=1),
        parts.pressure("pressure", "At a pressure of", minimum=1e3),
        parts.height("lift", "Field over the water"),
        parts.length("length", "Mainline's length"),
        parts.pipe("PE100 SDR 17", "sch 40 PVC", "Mainline"),
        *parts.folded(
            parts.length("spacing", "Sprinkler spacing"),
            parts.other_pipe("lateral_pipe", "Lateral pipe"),
            parts.drop("equipment_drop", "Drop in filter and valve"),
            _SUCTION_LIFT,
        ),
        *parts.SUCTION,
        *parts.HIGH_POINT,
        *parts.USUAL,
        *parts.WATER,
    ),
    starts={
        "laterals": "2",
        "sprinklers": "10",
        "sprinkler_flow": ("0.9 m³/h", "4 gpm"),
        "pressure": ("3 bar", "45 psi"),
        "lift": ("8 m", "25 ft"),
        "length": ("200 m", "650 ft"),
        "spacing": ("12 m", "40 ft"),
        "equipment_drop": ("0.4 bar", "6 psi"),
        "suction_lift": ("2 m", "6 ft"),
        "suction_fittings": "elbow-90",
        "fittings": "gate-valve; 3 elbow-90",
    },
    build=_irrigation_zone,
    units=("si,pressure:bar", "us"),
    words={"supply": "Water source", "discharge": "Mainline", "destination": "Sprinklers"},
)


def _solar_pipe(lines: Lines, run: float, lift: float) -> Document:
    """Friction is paid for in panels, so little is allowed."""
    return lines.pipe("Pipe", run, most_loss=_SOLAR_FRICTION * max(lift, 20.0))


def _borehole(lines: Lines) -> Document:
    answers = lines.answers
    pumping = answers["water_depth"] + answers["drawdown"]
    depth = answers["pump_depth"] or pumping + _PUMP_UNDER_PUMPING_LEVEL
    if not answers["pump_depth"]:
        answers.worked_out("Pump's depth", depth, q.LENGTH)
    elif depth <= answers["water_depth"]:
        raise InputError("pump_depth", "The pump is above the water. Give a greater depth.")
    run, ground = answers["length"], answers.length(0)
    pipe = _solar_pipe(lines, depth + run, pumping + answers["height"])
    return lines.project(
        -depth,
        supply={
            "kind": "well",
            "level": answers.length(-answers["water_depth"]),
            "drawdown": answers.text("drawdown"),
            "test_flow": answers.written(lines.flow, q.FLOW),
        },
        discharge=[
            pipe | {"name": "Drop pipe", "length": answers.length(depth), "end_elevation": ground},
            *lines.fittings(),
            pipe | {"name": "Delivery pipe", "length": answers.length(run)},
        ],
        destination={"kind": "free", "level": answers.text("height")},
    )


def _known_head(lines: Lines, head: float) -> Document:
    """With no depths there is no well to model. What the pipe does not lose is taken as lift."""
    answers = lines.answers
    run = max(answers["length"], head + _PUMP_UNDER_PUMPING_LEVEL)
    project = lines.project(
        -_PUMP_UNDER_PUMPING_LEVEL,
        supply={"level": answers.length(0)},
        discharge=[*lines.fittings(), _solar_pipe(lines, run, head)],
        destination={"kind": "free", "level": answers.length(head)},
    )
    if (lift := 2 * head - duty_of(project).head) < 0:
        raise InputError(
            "pipe", "This pipe alone loses more than the total head. Give a wider one."
        )
    project["destination"]["level"] = answers.worked_out(
        "Lift, without friction", lift, q.LENGTH, 6
    )
    answers.found.append(("Well and pump's depth", "not checked"))
    return project


def _explain_array(answers: Answers, project: Document) -> None:
    analysis = analysed(project)
    if not (analysis.pumps and (pump := analysis.pumps[0].efficiency)):
        return
    overall = answers["efficiency"]
    if overall is None:
        overall = pump * _FROM_ARRAY_TO_SHAFT
        answers.worked_out("Overall efficiency, assumed", overall, q.EFFICIENCY, 2)
    elif overall > pump:
        text = (
            "The overall efficiency is more than the {pump} of the sample pump alone, so the array "
            "may be too small. Check it with the pump's maker."
        )
        answers.warnings.append(Message(text, pump=Measure(round(pump, 2), q.EFFICIENCY)))
    power = array_power(analysis.design_flow, analysis.design.total_head, overall)
    answers.worked_out("Array power, at least", power, q.SOLAR_POWER)


def _solar_borehole(answers: Answers) -> Document:
    flow = answers["flow"] or full_sun_flow(answers["daily_volume"], answers["sun_hours"])
    lines, head = Lines(answers, flow, "irrigation"), answers["head"]
    if flow > (answers["well_yield"] or flow):
        answers.warnings.append(
            "In full sun the pump draws more than the source yields. Pump more slowly for longer, "
            "and protect it from running dry."
        )
    project = _known_head(lines, head) if head else _borehole(lines)
    project = with_sample_pump(answers, project, Sample("vertical-turbine", rise=0.4))
    _explain_array(answers, project)
    return project


def _has_depths(values: Values) -> bool:
    return values["head"] is None


SOLAR_BOREHOLE = Job(
    id="solar-borehole",
    title="Solar borehole",
    summary="A submersible pump that fills a tank while the sun shines.",
    questions=(
        Number("daily_volume", "Water a day", q.DAILY_VOLUME, above=0, overridden_by=("flow",)),
        Number(
            "sun_hours",
            "Peak sun hours",
            q.SUN_HOURS,
            above=0,
            maximum=DAY,
            overridden_by=("flow",),
        ),
        *(
            replace(each, when=_has_depths)
            for each in (
                parts.height("water_depth", "Depth to water", minimum=0, help="At rest."),
                parts.height("drawdown", "Drawdown", minimum=0, help="At this flow."),
                parts.height("height", "Tank inlet's height", help="Over the wellhead."),
            )
        ),
        parts.length("length", "Wellhead to tank"),
        parts.pipe("PE100 SDR 11", "SIDR 9 polyethylene"),
        *parts.folded(
            Number(
                "head",
                "Or the total head",
                q.HEAD,
                above=0,
                maximum=3000,
                optional=True,
                help="Clear it to give the depths.",
            ),
            parts.flow("Or the flow", optional=True),
            parts.length(
                "pump_depth",
                "Pump's depth",
                optional=True,
                help="Blank: well covered.",
                when=_has_depths,
            ),
            Number("well_yield", "Source's yield", q.FLOW, above=0, optional=True),
            Number(
                "efficiency",
                "Overall efficiency",
                q.EFFICIENCY,
                minimum=0.01,
                maximum=1,
                optional=True,
                help="From the array's rating to the water. Blank: from the sample pump.",
            ),
        ),
        *parts.USUAL,
        *parts.WATER,
    ),
    starts={
        "daily_volume": ("10000 L/d", "2500 gpd"),
        "sun_hours": "5 h",
        "water_depth": ("30 m", "100 ft"),
        "drawdown": ("5 m", "15 ft"),
        "height": ("6 m", "20 ft"),
        "length": ("80 m", "250 ft"),
        "fittings": "gate-valve; 3 elbow-90",
    },
    build=_solar_borehole,
    units=("si,flow:L/min,power:W", "us,power:W"),
    words={"supply": "Borehole", "discharge": "Drop pipe and delivery", "destination": "Tank"},
    calculator=RelatedCalculator(
        "solar-pump",
        "Find the day's water for people, stock or a crop",
        {name: name for name in ("daily_volume", "sun_hours", "head", "efficiency", "well_yield")},
    ),
)
