"""Submergence, air and pipe sizes for an air-lift pump."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.farm.diagrams import air_lift_diagram
from pumpbook.errors import Message, Text
from pumpbook.field import lifts
from pumpbook.forms import Number, Values
from pumpbook.report import Output, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY


def _calculate(values: Values) -> Outcome:
    flow, lift, drawdown = values["flow"], values["lift"], values["drawdown"]
    least_share, least = lifts.least_submerged_share(lift), lifts.least_submergence(lift)
    pump = lifts.AirLift(lift, values["submergence"] or least, drawdown)
    depth, share, ratio = pump.submergence, pump.submerged_share, pump.air_ratio
    running, starting = pump.running_pressure, pump.starting_pressure

    source = lifts.AIR_LIFT_SOURCE
    work = Working(
        Q=(flow, q.SMALL_FLOW),
        h=(lift, q.LENGTH),
        s=(depth, q.LENGTH),
        d=(drawdown, q.LENGTH),
        rho=(REFERENCE_DENSITY, q.DENSITY),
    )
    work.step("Least share submerged", "x_min", least_share, q.PERCENTAGE, source=source)
    work.step("Least submergence", "s_min = h * x_min / (1 - x_min)", least, q.LENGTH)
    work.step("Share submerged", "x = s / (s + h)", share, q.PERCENTAGE)
    work.step("Air pressure, running", "p = rho * g * s", running, q.GAUGE_PRESSURE)
    work.step("Air pressure, starting", "p_start = rho * g * (s + d)", starting, q.GAUGE_PRESSURE)
    results = {
        "air_pressure": running,
        "starting_pressure": starting,
        "submergence": depth,
        "least_submergence": least,
        "submerged_share": share,
    }
    warnings: list[Text] = []
    if depth < least * (1 - 1e-9):
        shallow = Message(
            "The air enters too near the surface to pump well. Set it {least} down or more.",
            least=Measure(least, q.LENGTH),
        )
        warnings.append(shallow)
    if ratio is None:
        beyond = Message(
            "Air volumes are on file only for lifts to {most}, submerged at least as deep again. "
            "Go deeper, or choose another kind of pump.",
            most=Measure(lifts.HIGHEST_LISTED_LIFT, q.LENGTH),
        )
        warnings.append(beyond)
    else:
        note = "Interpolated. Past the table's edge its nearest figure is kept."
        work.step("Air for each volume of water", "r", ratio, source=source, note=note)
        work.step("Air flow", "Q_air = r * Q", ratio * flow, q.AIR_FLOW)
        results |= {"air_flow": ratio * flow, "air_ratio": ratio}
    if sizes := lifts.air_lift_sizes(flow):
        results |= sizes._asdict()
    else:
        low, high = (Measure(each, q.SMALL_FLOW) for each in lifts.LISTED_FLOWS)
        text = "Pipe sizes are on file only from {low} to {high}. Ask a well driller."
        warnings.append(Message(text, low=low, high=high))
    return Outcome(results, work.steps, warnings)


CALCULATOR = Calculator(
    id="air-lift",
    title="Air-lift pump",
    topic="farm",
    summary="The submergence, air flow, air pressure and pipe sizes to raise water with air.",
    explanation=(
        "Air blown into the foot of a pipe makes the water in it lighter than that outside, so "
        "it rises. Nothing moves in the water, which suits sand and mud, but it wastes power and "
        "must discharge into an open tank.\n\n"
        "The deeper the air enters, the less is needed. Feed it through many small holes. The "
        "compressor must also cover the air line's friction."
    ),
    valid_range=(
        "Water, lifted 12 to 60 m at 2 to 16 L/s; a smaller lift takes the air figure for 12 m. "
        "The source does not say at what pressure its air is measured: it is taken as free air."
    ),
    sources=(lifts.AIR_LIFT_SOURCE,),
    inputs=(
        Number("flow", "Water wanted", q.SMALL_FLOW, above=0, example="270 L/min"),
        Number("lift", "Lift", q.LENGTH, above=0, example="18 m", help="From the pumping level."),
        Number(
            "submergence",
            "Air inlet's depth",
            q.LENGTH,
            above=0,
            optional=True,
            example="36 m",
            help="Under that level. Blank: the least.",
        ),
        Number("drawdown", "Drop when pumping", q.LENGTH, minimum=0, default="0 m", example="3 m"),
    ),
    outputs=(
        Output("air_flow", "Free air", q.AIR_FLOW, primary=True, figures=2),
        Output("air_pressure", "Air pressure", q.GAUGE_PRESSURE, primary=True, figures=3),
        Output("starting_pressure", "Pressure to start", q.GAUGE_PRESSURE, figures=3),
        Output("air_ratio", "Air per volume of water", q.NUMBER, figures=2),
        Output("submergence", "Submergence", q.LENGTH, figures=3),
        Output("least_submergence", "Least submergence", q.LENGTH, figures=3),
        Output("submerged_share", "Share submerged", q.PERCENTAGE, figures=2),
        Output("rising_pipe", "Rising pipe, nominal", q.DIAMETER, figures=3),
        Output("air_line", "Air line, nominal", q.DIAMETER, figures=3),
        Output("casing", "Well casing, nominal", q.DIAMETER, figures=3),
    ),
    function=_calculate,
    diagram=air_lift_diagram,
)
