"""A valve closing on one pipeline, followed in time."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.field import surge_parts as parts
from pumpbook.errors import InputError, Message, Text
from pumpbook.field.surge import (
    LONGEST_CLOSURE,
    LONGEST_SEARCHED,
    MOST_REACHES,
    MOST_STEPS,
    SOURCE,
    Array,
    Pipeline,
    Transient,
    close_valve,
    shortest_safe_closure,
    sudden_rise,
)
from pumpbook.forms import Count, Number, Values
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.friction import TURBULENT_LIMIT, Friction
from pumpbook.piping.pipe import bore_area
from pumpbook.piping.run import PipeRun
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY, Style
from pumpbook.report.liquids import explain_liquid
from pumpbook.report.pipes import explain_run
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_NEEDS = ("density", "viscosity", "bulk_modulus")
_POINTS_DRAWN = 600


def _pipeline(work: Working, values: Values, liquid: Liquid, conduit: parts.Conduit) -> Pipeline:
    length, rise = values["length"], values["rise"]
    if abs(rise) > length:
        raise InputError("rise", "This is more than the pipe's length. Check both.")
    run = PipeRun(conduit.pipe, length, liquid, Friction())
    flow = values["velocity"] * bore_area(conduit.pipe.diameter)
    explain_liquid(work, liquid, values, "viscosity")
    explain_run(work, run, flow)
    line = Pipeline(
        length=length,
        wave_speed=conduit.wave_speed,
        velocity=values["velocity"],
        supply_head=liquid.head(values["supply_pressure"]),
        outlet_head=rise + liquid.head(values["outlet_pressure"]),
        friction_loss=run.head_loss(flow),
        rise=rise,
        exponent=values["closure_exponent"],
    )
    if line.valve_drop <= 0:
        problem = Message(
            "This cannot drive the flow. Give more than {least}, or a lower velocity.",
            least=Measure(liquid.pressure(line.friction_loss + line.outlet_head), q.GAUGE_PRESSURE),
        )
        raise InputError("supply_pressure", problem)
    if values["closure_time"] > (longest := LONGEST_CLOSURE * line.round_trip):
        problem = Message(
            "Give at most {longest}. For so slow a closure, use the water hammer calculator.",
            longest=Measure(longest, q.TIME),
        )
        raise InputError("closure_time", problem)
    return line


def _calculate(values: Values) -> Outcome:
    liquid, work, time = liquid_from(values, *_NEEDS), Working(), values["closure_time"]
    conduit = parts.explain_conduit(work, values, liquid)
    line = _pipeline(work, values, liquid, conduit)
    run = close_valve(line, [time], values["reaches"])
    reaches, step = len(run.distances) - 1, float(run.times[1])
    peak, lowest = (liquid.pressure(float(x)) for x in (run.highest.max(), run.lowest.min()))
    sudden = sudden_rise(liquid.density, line.wave_speed, line.velocity)
    margin, safe = values["margin"], None
    least, most = conduit.floor + margin * atmosphere_from(values), None
    if conduit.rating is not None:
        most = conduit.rating * (1 - margin)
        work.given(p_rated=(conduit.rating, q.GAUGE_PRESSURE), m=(margin, q.PERCENTAGE))
        work.step("Most for a safe closure", "p_safe = p_rated * (1 - m)", most, q.GAUGE_PRESSURE)
        bounds = liquid.head(least), liquid.head(most)
        safe = shortest_safe_closure(line, *bounds, values["reaches"])

    work.given(N=(reaches, q.NUMBER), a=(line.wave_speed, q.VELOCITY))
    work.step("Time step", "Delta_t = L / (N * a)", step, q.TIME)
    note = f"By the method of characteristics: {reaches} segments and {len(run.times) - 1} steps."
    work.step("Highest pressure", "p_max", peak, q.GAUGE_PRESSURE, note=note)
    work.step("Joukowsky rise, to compare", "Delta_p = rho * a * v", sudden, q.PRESSURE_DIFFERENCE)

    faults = conduit.overload(peak, liquid.pressure(line.supply_head - min(line.rise, 0.0)))
    if lowest < conduit.floor:
        faults.append(_separation(run, liquid.head(conduit.floor)))
    if not faults and (lowest < least or (most is not None and peak > most)):
        faults.append("This closure uses up some of the safety margin. Close more slowly.")
    warnings = [*conduit.warnings, *faults]
    if liquid.vapor_pressure is None:
        warnings.append(
            "Column separation is checked only against a full vacuum. Give the liquid's vapour "
            "pressure."
        )
    if conduit.rating is None:
        warnings.append(
            "The pipe has no rating on file, so no closure can be called safe. Give it."
        )
    elif safe is None:
        warnings.append(
            "No closure tried keeps the pipe within its rating and full of liquid, with the "
            "margin. Use a stronger or wider pipe, or fit surge protection."
        )
    reynolds = line.velocity * conduit.pipe.diameter / liquid.kinematic_viscosity
    if reynolds < TURBULENT_LIMIT or not liquid.is_newtonian:
        warnings.append("Friction is scaled as for turbulent water, so the damping is uncertain.")
    results = conduit.results | {
        "peak_pressure": peak,
        "lowest_pressure": max(lowest, conduit.floor),
        "safe_closure_time": safe,
        "steady_pressure": liquid.pressure(float(run.steady[-1])),
        "valve_drop": liquid.pressure(line.valve_drop),
        "sudden_rise": sudden,
        "reaches": reaches,
    }
    return Outcome(results, work.steps, warnings, _charts(run, liquid, conduit))


def _separation(run: Transient, floor: float) -> Text:
    boiling = run.distances[run.lowest[:, 0] < floor]
    return Message(
        "The column would separate: the pressure falls to boiling from {start} to {end} along the "
        "pipe. The run is not valid after that, and the real peak may be higher. Close more "
        "slowly.",
        start=Measure(float(boiling[0]), q.LENGTH),
        end=Measure(float(boiling[-1]), q.LENGTH),
    )


def _extremes(heads: Array) -> list[int]:
    """Indexes that thin a long record without losing its peaks."""
    width, kept = max(2 * len(heads) // _POINTS_DRAWN, 1), {0}
    for start in range(0, len(heads), width):
        part = heads[start : start + width]
        kept |= {start + int(part.argmin()), start + int(part.argmax())}
    return sorted(kept)


def _charts(run: Transient, liquid: Liquid, conduit: parts.Conduit) -> list[Chart]:
    def curve(
        label: str, xs: Array, heads: Array, style: Style = "line", colour: int = 0
    ) -> Series:
        pressures = map(liquid.pressure, heads.tolist())
        return Series(label, tuple(zip(xs.tolist(), pressures, strict=True)), style, colour)

    def limits(xs: Array) -> list[Series]:
        levels = {"Rating": conduit.rating, "Boils": conduit.floor}
        top = 3 * liquid.pressure(float(run.highest.max()))
        return [
            Series(label, ((0, level), (float(xs[-1]), level)), "dashed", GREY)
            for label, level in levels.items()
            if level is not None and level < top
        ]

    kept, along = _extremes(run.at_valve[:, 0]), run.distances
    history = (curve("", run.times[kept], run.at_valve[kept, 0]), *limits(run.times))
    envelope = (
        curve("Highest", along, run.highest[:, 0], colour=1),
        curve("Steady", along, run.steady, "dotted", GREY),
        curve("Lowest", along, run.lowest[:, 0]),
        *limits(along),
    )
    pressure = Axis("Pressure", q.GAUGE_PRESSURE)
    return [
        Chart("Pressure at the valve", Axis("Time", q.TIME, low=0), pressure, history),
        Chart("Envelope along the pipe", Axis("Distance", q.LENGTH, low=0), pressure, envelope),
    ]


CALCULATOR = Calculator(
    id="valve-closure",
    title="Valve closure simulation",
    topic="friction",
    summary="Surge against time and along a pipeline, and the shortest safe closure.",
    explanation=(
        "A reservoir or main feeds one pipe, and a valve at its far end closes. The method of "
        "characteristics follows the waves, with friction, until six round trips after it shuts. "
        "Its open area is the share of the stroke still to go, raised to the closing exponent."
        "\n\nThe open valve takes whatever pressure friction and the climb leave. The less that "
        "is, the later in its stroke it bites, and the harder. A closure is safe if it, and every "
        "slower one tried, keeps the pipe within its rating and above boiling, with the "
        "margin. One within the critical time counts as instant."
    ),
    valid_range=(
        "One elastic pipe on an even slope, with steady supply pressure and steady-flow friction. "
        f"No cavity is modelled. Up to {MOST_REACHES} segments and "
        f"{MOST_STEPS} steps: a slow closure gets fewer segments. Closures last up to "
        f"{LONGEST_CLOSURE} critical times; a safe one is sought up to "
        f"{LONGEST_SEARCHED // 2}, in steps of 5%."
    ),
    sources=(SOURCE, "Method of characteristics, checked against Joukowsky and Allievi"),
    inputs=(
        replace(parts.CLOSURE_TIME, example="8 s"),
        replace(parts.VELOCITY, example="2 m/s"),
        parts.LENGTH,
        Number(
            "supply_pressure", "Supply pressure", q.GAUGE_PRESSURE, minimum=0, example="800 kPa"
        ),
        Number("rise", "Valve above inlet", q.LENGTH, default="0 m", help="Negative for below."),
        Number(
            "outlet_pressure", "Pressure after valve", q.GAUGE_PRESSURE, minimum=0, default="0 kPa"
        ),
        Number(
            "margin",
            "Safety margin",
            q.PERCENTAGE,
            minimum=0,
            maximum=0.9,
            default="10 %",
            help="Assumed. Of the rating, and of an atmosphere over boiling.",
        ),
        Number(
            "closure_exponent",
            "Valve closing exponent",
            minimum=0.2,
            maximum=5,
            default="1",
            advanced=True,
            help="1 shuts the area evenly; more shuts most of it early.",
        ),
        Count(
            "reaches",
            "Pipe segments",
            minimum=2,
            maximum=MOST_REACHES,
            default="20",
            advanced=True,
        ),
        replace(ALTITUDE, advanced=True),
        *parts.wall_fields(),
        *liquid_fields(*_NEEDS, extras=("vapor_pressure",)),
    ),
    outputs=(
        Output("peak_pressure", "Highest pressure", q.GAUGE_PRESSURE, primary=True),
        Output("safe_closure_time", "Shortest safe closure", q.TIME, primary=True, figures=3),
        Output("lowest_pressure", "Lowest pressure", q.GAUGE_PRESSURE),
        Output("steady_pressure", "At the valve, before", q.GAUGE_PRESSURE),
        Output("valve_drop", "Drop in the open valve", q.PRESSURE_DIFFERENCE),
        Output("sudden_rise", "Joukowsky rise", q.PRESSURE_DIFFERENCE),
        *parts.CONDUIT_OUTPUTS,
        Output("reaches", "Pipe segments used", q.NUMBER),
    ),
    function=_calculate,
)
