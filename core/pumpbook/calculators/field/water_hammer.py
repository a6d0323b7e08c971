"""The surge when a valve closes, by formula."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome, PageLink
from pumpbook.calculators.field import surge_parts as parts
from pumpbook.errors import Message, Text
from pumpbook.field.surge import LONGEST_CLOSURE, SOURCE, closure_rise, peak_pressure
from pumpbook.forms import Form, Number, Values
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.water_and_steam import water
from pumpbook.numerics import spaced
from pumpbook.piping.friction import Friction
from pumpbook.piping.pipe import bore_area
from pumpbook.piping.run import PipeRun
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS
from pumpbook.units.numbers import plain_number

_NEEDS = ("density", "bulk_modulus")


def _calculate(values: Values) -> Outcome:
    liquid, velocity, time = (
        liquid_from(values, *_NEEDS),
        values["velocity"],
        values["closure_time"],
    )
    work = Working(v=(velocity, q.VELOCITY), t=(time, q.TIME))
    line = parts.explain_conduit(work, values, liquid)

    def rise_at(closure: float) -> float:
        return closure_rise(liquid.density, line.wave_speed, velocity, values["length"], closure)

    sudden, rise, is_slow = rise_at(0), rise_at(time), time > line.critical_time
    title, equation = "Rise for a sudden closure", "Delta_p = rho * a * v"
    work.step(title, equation, sudden, q.PRESSURE_DIFFERENCE, source="Joukowsky")
    if is_slow:
        title, equation = "Rise for a slow closure", "Delta_p = 2 * rho * L * v / t"
        work.step(title, equation, rise, q.PRESSURE_DIFFERENCE, source="Michaud")
    results: dict[str, float | Text | None] = line.results | {
        "pressure_rise": rise,
        "head_rise": liquid.head(rise),
        "sudden_rise": sudden if is_slow else None,
        "closure": "Slow" if is_slow else "Sudden",
    }
    working, room = values["pressure"], None
    warnings = [*line.warnings]
    if working is None:
        warnings += line.overload(rise, 0.0)
        results["rating_check"], at_rest = _unknown_peak(line, rise), None
    else:
        regained, doubts = _explain_packing(work, values, liquid, line)
        peak, at_rest = peak_pressure(working, rise, regained), working + regained
        work.given(p=(working, q.GAUGE_PRESSURE))
        note = "With line packing: as the flow stops, its friction is regained."
        work.step("Peak pressure", "p_peak = p + Delta_p + p_f", peak, q.GAUGE_PRESSURE, note=note)
        verdict, faults = _against_rating(line, at_rest, rise, sudden)
        results |= {"peak_pressure": peak, "line_packing": regained, "rating_check": verdict}
        warnings += doubts + faults
        if at_rest - rise < line.floor:
            warnings.append(
                "The wave that follows the surge may pull the pressure down to boiling, and the "
                "column's rejoining can hit harder still. Close more slowly, or fit an air vessel."
            )
        room = None if line.rating is None else line.rating - at_rest
    times = sorted({*spaced(0, max(8 * line.critical_time, 1.3 * time)), line.critical_time})
    series = [Series.of("", rise_at, times), Series.marker("Your closure", time, rise)]
    if room and 0 < room < 3 * sudden:
        series.append(Series("Rating allows", ((0, room), (times[-1], room)), "dashed", GREY))
    axes = Axis("Closing time", q.TIME, low=0), Axis("Rise", q.PRESSURE_DIFFERENCE, low=0)
    chart = Chart("Pressure rise against closing time", *axes, tuple(series))
    can_simulate = is_slow and velocity > 0 and time <= LONGEST_CLOSURE * line.critical_time
    links = [_simulation(values, at_rest)] if can_simulate else []
    return Outcome(results, work.steps, warnings, [chart], links=links)


def _explain_packing(
    work: Working, values: Values, liquid: Liquid, line: parts.Conduit
) -> tuple[float, list[Text]]:
    """The pressure that friction takes from the steady flow, put into the working as p_f."""
    doubts: list[Text] = []
    if not liquid.known("viscosity"):
        liquid = liquid.changed(viscosity=water(ZERO_CELSIUS + 20).viscosity)
        doubts.append(
            "The friction that is regained in the peak pressure is for the viscosity of water. "
            "Give your liquid's own."
        )
    run = PipeRun(line.pipe, values["length"], liquid, Friction())
    regained = liquid.pressure(run.head_loss(values["velocity"] * bore_area(line.pipe.diameter)))
    note = "Along the whole pipe before the closure, as the pipe friction calculator finds it."
    work.step("Friction", "p_f", regained, q.PRESSURE_DIFFERENCE, note=note)
    return regained, doubts


def _unknown_peak(line: parts.Conduit, rise: float) -> str:
    if line.rating is None:
        return "Not checked: give the working pressure and the pipe's rating"
    return "Over" if rise > line.rating else "Not checked: give the working pressure"


def _against_rating(
    line: parts.Conduit, at_rest: float, rise: float, sudden: float
) -> tuple[str, list[Text]]:
    if line.rating is None:
        return "Not checked: give the pipe's rating", []
    if faults := line.overload(at_rest + rise, at_rest):
        return "Over", faults
    if at_rest + sudden > line.rating:
        return "Within only if the flow falls evenly", [_late_bite(at_rest + sudden, line.rating)]
    return "Within", []


def _late_bite(worst: float, rating: float) -> Text:
    return Message(
        "A real valve does most of its work at the end of its stroke, so the pressure may come "
        "near the {worst} of a sudden closure, and the pipe is rated for {rating}. Check it with "
        "the valve-closure simulation.",
        worst=Measure(worst, q.GAUGE_PRESSURE),
        rating=Measure(rating, q.GAUGE_PRESSURE),
    )


def _simulation(values: Values, supply: float | None) -> PageLink:
    """The same line, level, with the supply that leaves the working pressure at the valve."""
    assert isinstance(values, Form)
    named = {
        entry.field.name: entry.parsed.text
        for entry in values.entries
        if entry.parsed and entry.state == "given" and entry.field.name != "pressure"
    }
    named["supply_pressure"] = "" if supply is None else f"{plain_number(supply / 1000, 5)} kPa"
    return PageLink("Simulate this closure", "valve-closure", named)


CALCULATOR = Calculator(
    id="water-hammer",
    title="Water hammer and surge",
    topic="friction",
    summary="The pressure surge from a sudden or slow closure, against the pipe's rating.",
    explanation=(
        "Stopping a flow sends a wave of pressure up the pipe. Any closure that ends before the "
        "wave returns, in the critical time, gives the full rise. A slower one gives less.\n\n"
        "The slow figure takes the flow to fall evenly. Most valves do little until they are "
        "nearly shut, so count only the last part of the stroke, or simulate the closure."
    ),
    valid_range=(
        "One thin-walled elastic pipe, with no free gas. The peak includes all the pipe's "
        "friction, which is regained as the flow stops, so it errs high. A pump trip starts with "
        "a fall in pressure, which needs a study of its own."
    ),
    sources=(SOURCE,),
    inputs=(
        replace(parts.VELOCITY, above=None, minimum=0),
        parts.LENGTH,
        parts.CLOSURE_TIME,
        Number(
            "pressure",
            "Working pressure",
            q.GAUGE_PRESSURE,
            minimum=-101_325,
            optional=True,
            example="600 kPa",
            help="At the valve, while the liquid flows.",
        ),
        *parts.wall_fields(),
        *liquid_fields(*_NEEDS, extras=("viscosity", "vapor_pressure")),
    ),
    outputs=(
        Output("pressure_rise", "Pressure rise", q.PRESSURE_DIFFERENCE, primary=True),
        Output("peak_pressure", "Peak pressure", q.GAUGE_PRESSURE, primary=True),
        Output("head_rise", "Rise as head", q.HEAD),
        Output("line_packing", "Friction regained", q.PRESSURE_DIFFERENCE),
        Output("closure", "The closure is"),
        Output("sudden_rise", "Rise if sudden", q.PRESSURE_DIFFERENCE),
        *parts.CONDUIT_OUTPUTS,
        Output("rating_check", "Peak against rating"),
    ),
    function=_calculate,
)
