"""The surge when a valve closes, by formula and by simulation."""

from dataclasses import dataclass, replace

from pumpbook.arrays import Floats
from pumpbook.calculators.declaration import Calculator, Outcome, PageLink
from pumpbook.calculators.field.diagrams import valve_closure_diagram
from pumpbook.errors import InputError, Message, Text
from pumpbook.field.surge import (
    LONGEST_CLOSURE,
    LONGEST_SEARCHED,
    MOST_REACHES,
    MOST_STEPS,
    SOURCE,
    Pipeline,
    Transient,
    boiling_pressure,
    close_valve,
    closure_rise,
    critical_time,
    highest_safe_pressure,
    line_packing,
    lowest_safe_pressure,
    peak_pressure,
    shortest_safe_closure,
    sudden_rise,
    wave_speed,
)
from pumpbook.forms import Count, Field, Form, Number, Values, grouped
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.pipe import pipe_fields, pipe_from
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.water_and_steam import water
from pumpbook.numerics import spaced
from pumpbook.piping.catalogue import modulus_source
from pumpbook.piping.friction import TURBULENT_LIMIT, Friction
from pumpbook.piping.pipe import Pipe, bore_area, reynolds_number
from pumpbook.piping.ratings import pressure_rating
from pumpbook.piping.run import PipeRun
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY, Style, thinned
from pumpbook.report.liquids import explain_liquid
from pumpbook.report.pipes import PIPE_OUTPUTS, explain_run, pipe_results
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS
from pumpbook.units.numbers import plain_number

_LENGTH = Number("length", "Pipe length", q.LENGTH, above=0, maximum=1e6, example="800 m")
_VELOCITY = Number("velocity", "Velocity", q.VELOCITY, above=0, maximum=100, example="1.2 m/s")
_CLOSURE_TIME = Number("closure_time", "Closing time", q.TIME, minimum=0, default="0 s")
_WAVE_OUTPUTS = (
    Output("wave_speed", "Wave speed", q.VELOCITY),
    Output("critical_time", "Critical time", q.TIME, figures=3),
    Output("rating", "Pipe rating", q.GAUGE_PRESSURE),
)
SURGE_PIPE_OUTPUTS = (*_WAVE_OUTPUTS, *PIPE_OUTPUTS)


def wall_fields() -> tuple[Field, ...]:
    """The pipe picker, and overrides for the wall's figures."""
    picker = (
        replace(each, example="pvc") if each.name == "pipe" else each for each in pipe_fields()
    )
    overrides = (
        Number("wall", "Wall thickness", q.DIAMETER, above=0),
        Number("pipe_modulus", "Pipe's elastic modulus", q.MODULUS, minimum=1e5),
        Number("rating", "Pipe rating", q.GAUGE_PRESSURE, above=0, help="Surge included."),
    )
    return grouped(
        "Pipe", *picker, *(replace(each, optional=True, advanced=True) for each in overrides)
    )


@dataclass(frozen=True)
class SurgePipe:
    """What the surge calculators need to know of a pipe that is full of the liquid, in SI."""

    pipe: Pipe
    wave_speed: float
    critical_time: float
    rating: float | None
    boiling_pressure: float
    warnings: tuple[Text, ...]

    @property
    def results(self) -> dict[str, float | Text | None]:
        wave = {output.name: getattr(self, output.name) for output in _WAVE_OUTPUTS}
        return {**wave, **pipe_results(self.pipe)}

    def rating_warnings(self, peak: float, at_rest: float) -> list[Text]:
        """A warning if `peak` is over the rating. `at_rest` is the pressure with no flow."""
        if self.rating is None or peak <= self.rating:
            return []
        remedy = (
            "Close more slowly, fit an air vessel or relief valve, or use a wider or stronger pipe."
            if at_rest < self.rating
            else "It is overloaded even at rest, so use a stronger pipe or lower the pressure."
        )
        text = Message(
            "The surge pressure reaches {peak}, and the pipe is rated for {rating}. {remedy}",
            remedy=remedy,
            peak=Measure(peak, q.GAUGE_PRESSURE),
            rating=Measure(self.rating, q.GAUGE_PRESSURE),
        )
        return [text]


def _explain_wave_speed(work: Working, values: Values, liquid: Liquid, pipe: Pipe) -> float:
    if given := values.get("wave_speed"):
        explain_liquid(work, liquid, values, "density")
        work.step("Wave speed", "a", given, q.VELOCITY, source="as given")
        return float(given)
    wall, modulus = values["wall"] or pipe.wall, values["pipe_modulus"] or pipe.modulus
    if wall is None:
        raise InputError("wall", "No wall thickness is on file for this pipe. Give it.")
    if modulus is None:
        problem = "None is on file for this material. Give the maker's short-term figure."
        raise InputError("pipe_modulus", problem)
    bulk_modulus = liquid.require("bulk_modulus")
    speed = wave_speed(bulk_modulus, liquid.density, pipe.diameter, wall, modulus)

    explain_liquid(work, liquid, values, "density", "bulk_modulus")
    source = "as given" if values["pipe_modulus"] else modulus_source(pipe)
    work.step("Pipe's elastic modulus", "E", modulus, q.MODULUS, source=source)
    work.given(D=(pipe.diameter, q.DIAMETER), e=(wall, q.DIAMETER))
    equation = "a = sqrt(E_liquid / rho) / sqrt(1 + E_liquid * D / (E * e))"
    work.step("Wave speed", equation, speed, q.VELOCITY, source=SOURCE)
    return speed


def explain_surge_pipe(work: Working, values: Values, liquid: Liquid) -> SurgePipe:
    """Read the pipe. The working gains rho, L, the wave speed a and the critical time t_c."""
    pipe = pipe_from(values)
    speed = _explain_wave_speed(work, values, liquid, pipe)
    critical = critical_time(values["length"], speed)
    work.given(L=(values["length"], q.LENGTH))
    work.step("Critical time", "t_c = 2 * L / a", critical, q.TIME, note="There and back.")

    rating, warnings = values["rating"], liquid.warnings
    # A listed rating is for the listed wall.
    if not (rating or values["wall"]) and (listed := pressure_rating(pipe, liquid.temperature)):
        rating, warnings = listed.pressure, (*warnings, *listed.warnings)
        work.step("Pipe rating", "p_rated", rating, q.GAUGE_PRESSURE, source=listed.source)
    boiling = boiling_pressure(liquid, atmosphere_from(values))
    return SurgePipe(pipe, speed, critical, rating, boiling, warnings)


_FORMULA_NEEDS = ("density", "bulk_modulus")


def _water_hammer(values: Values) -> Outcome:
    liquid, velocity, time = (
        liquid_from(values, *_FORMULA_NEEDS),
        values["velocity"],
        values["closure_time"],
    )
    work = Working(v=(velocity, q.VELOCITY), t=(time, q.TIME))
    surge_pipe = explain_surge_pipe(work, values, liquid)

    def rise_at(closure: float) -> float:
        return closure_rise(
            liquid.density, surge_pipe.wave_speed, velocity, values["length"], closure
        )

    sudden, rise, is_slow = rise_at(0), rise_at(time), time > surge_pipe.critical_time
    title, equation = "Rise for a sudden closure", "Delta_p = rho * a * v"
    work.step(title, equation, sudden, q.PRESSURE_DIFFERENCE, source="Joukowsky")
    if is_slow:
        title, equation = "Rise for a slow closure", "Delta_p = 2 * rho * L * v / t"
        work.step(title, equation, rise, q.PRESSURE_DIFFERENCE, source="Michaud")
    results: dict[str, float | Text | None] = surge_pipe.results | {
        "pressure_rise": rise,
        "head_rise": liquid.head(rise),
        "sudden_rise": sudden if is_slow else None,
        "closure": "Slow" if is_slow else "Sudden",
    }
    working, room = values["pressure"], None
    warnings = [*surge_pipe.warnings]
    if working is None:
        warnings += surge_pipe.rating_warnings(rise, 0.0)
        results["rating_check"], at_rest = _verdict_without_pressure(surge_pipe, rise), None
    else:
        regained, doubts = _explain_packing(work, values, liquid, surge_pipe)
        peak, at_rest = peak_pressure(working, rise, regained), working + regained
        work.given(p=(working, q.GAUGE_PRESSURE))
        note = "With line packing: as the flow stops, its friction is regained."
        work.step("Peak pressure", "p_peak = p + Delta_p + p_f", peak, q.GAUGE_PRESSURE, note=note)
        verdict, faults = _verdict_against_rating(surge_pipe, at_rest, rise, sudden)
        results |= {"peak_pressure": peak, "line_packing": regained, "rating_check": verdict}
        warnings += doubts + faults
        if at_rest - rise < surge_pipe.boiling_pressure:
            warnings.append(
                "The wave that follows the surge may pull the pressure down to boiling, and the "
                "column's rejoining can hit harder still. Close more slowly, or fit an air vessel."
            )
        room = None if surge_pipe.rating is None else surge_pipe.rating - at_rest
    times = sorted(
        {*spaced(0, max(8 * surge_pipe.critical_time, 1.3 * time)), surge_pipe.critical_time}
    )
    series = [Series.of("", rise_at, times), Series.marker("Your closure", time, rise)]
    if room and 0 < room < 3 * sudden:
        series.append(Series("Rating allows", ((0, room), (times[-1], room)), "dashed", GREY))
    axes = Axis("Closing time", q.TIME, low=0), Axis("Rise", q.PRESSURE_DIFFERENCE, low=0)
    chart = Chart("Pressure rise against closing time", *axes, tuple(series))
    can_simulate = is_slow and velocity > 0 and time <= LONGEST_CLOSURE * surge_pipe.critical_time
    links = [_simulation_link(values, at_rest)] if can_simulate else []
    return Outcome(results, work.steps, warnings, [chart], links=links)


def _explain_packing(
    work: Working, values: Values, liquid: Liquid, surge_pipe: SurgePipe
) -> tuple[float, list[Text]]:
    """Return the line packing and its warnings, and add it to the working as p_f."""
    doubts: list[Text] = []
    if not liquid.known("viscosity"):
        liquid = liquid.changed(viscosity=water(ZERO_CELSIUS + 20).viscosity)
        doubts.append(
            "The friction that is regained in the peak pressure is for the viscosity of water. "
            "Give your liquid's own."
        )
    run = PipeRun(surge_pipe.pipe, values["length"], liquid, Friction())
    regained = line_packing(run, values["velocity"])
    note = "Along the whole pipe before the closure, as the pipe friction calculator finds it."
    work.step("Friction", "p_f", regained, q.PRESSURE_DIFFERENCE, note=note)
    return regained, doubts


def _verdict_without_pressure(surge_pipe: SurgePipe, rise: float) -> str:
    if surge_pipe.rating is None:
        return "Not checked: give the working pressure and the pipe's rating"
    return "Over" if rise > surge_pipe.rating else "Not checked: give the working pressure"


def _verdict_against_rating(
    surge_pipe: SurgePipe, at_rest: float, rise: float, sudden: float
) -> tuple[str, list[Text]]:
    if surge_pipe.rating is None:
        return "Not checked: give the pipe's rating", []
    if faults := surge_pipe.rating_warnings(at_rest + rise, at_rest):
        return "Over", faults
    if at_rest + sudden > surge_pipe.rating:
        return "Within only if the flow falls evenly", [
            _late_closure_warning(at_rest + sudden, surge_pipe.rating)
        ]
    return "Within", []


def _late_closure_warning(worst: float, rating: float) -> Text:
    return Message(
        "A real valve does most of its work at the end of its stroke, so the pressure may come "
        "near the {worst} of a sudden closure, and the pipe is rated for {rating}. Check it with "
        "the valve-closure simulation.",
        worst=Measure(worst, q.GAUGE_PRESSURE),
        rating=Measure(rating, q.GAUGE_PRESSURE),
    )


def _simulation_link(values: Values, supply: float | None) -> PageLink:
    """A link to simulate this line, laid level, with the same pressure at the valve."""
    assert isinstance(values, Form)
    named = {
        entry.field.name: entry.parsed.text
        for entry in values.entries
        if entry.parsed and entry.state == "given" and entry.field.name != "pressure"
    }
    named["supply_pressure"] = "" if supply is None else f"{plain_number(supply / 1000, 5)} kPa"
    return PageLink("Simulate this closure", "valve-closure", named)


WATER_HAMMER = Calculator(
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
        "a fall in pressure, so use the pump trip calculator for that."
    ),
    sources=(SOURCE,),
    inputs=(
        replace(_VELOCITY, above=None, minimum=0),
        _LENGTH,
        _CLOSURE_TIME,
        Number(
            "pressure",
            "Working pressure",
            q.GAUGE_PRESSURE,
            minimum=-101_325,
            optional=True,
            example="600 kPa",
            help="At the valve, while the liquid flows.",
        ),
        *wall_fields(),
        *liquid_fields(*_FORMULA_NEEDS, extras=("viscosity", "vapor_pressure")),
    ),
    outputs=(
        Output("pressure_rise", "Pressure rise", q.PRESSURE_DIFFERENCE, primary=True),
        Output("peak_pressure", "Peak pressure", q.GAUGE_PRESSURE, primary=True),
        Output("head_rise", "Rise as head", q.HEAD),
        Output("line_packing", "Friction regained", q.PRESSURE_DIFFERENCE),
        Output("closure", "The closure is"),
        Output("sudden_rise", "Rise if sudden", q.PRESSURE_DIFFERENCE),
        *SURGE_PIPE_OUTPUTS,
        Output("rating_check", "Peak against rating"),
    ),
    function=_water_hammer,
)

_SIMULATION_NEEDS = ("density", "viscosity", "bulk_modulus")
_POINTS_DRAWN = 600


def _pipeline(work: Working, values: Values, liquid: Liquid, surge_pipe: SurgePipe) -> Pipeline:
    length, rise = values["length"], values["rise"]
    if abs(rise) > length:
        raise InputError("rise", "This is more than the pipe's length. Check both.")
    run = PipeRun(surge_pipe.pipe, length, liquid, Friction())
    flow = values["velocity"] * bore_area(surge_pipe.pipe.diameter)
    explain_liquid(work, liquid, values, "viscosity")
    explain_run(work, run, flow)
    line = Pipeline.of_run(
        run,
        wave_speed=surge_pipe.wave_speed,
        velocity=values["velocity"],
        supply_pressure=values["supply_pressure"],
        outlet_pressure=values["outlet_pressure"],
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


def _valve_closure(values: Values) -> Outcome:
    liquid, work, time = liquid_from(values, *_SIMULATION_NEEDS), Working(), values["closure_time"]
    surge_pipe = explain_surge_pipe(work, values, liquid)
    line = _pipeline(work, values, liquid, surge_pipe)
    run = close_valve(line, [time], values["reaches"])
    reaches, step = len(run.distances) - 1, float(run.times[1])
    peak, lowest = (liquid.pressure(float(x)) for x in (run.highest.max(), run.lowest.min()))
    sudden = sudden_rise(liquid.density, line.wave_speed, line.velocity)
    margin, safe = values["margin"], None
    least, most = lowest_safe_pressure(liquid, atmosphere_from(values), margin), None
    if surge_pipe.rating is not None:
        most = highest_safe_pressure(surge_pipe.rating, margin)
        work.given(p_rated=(surge_pipe.rating, q.GAUGE_PRESSURE), m=(margin, q.PERCENTAGE))
        work.step("Most for a safe closure", "p_safe = p_rated * (1 - m)", most, q.GAUGE_PRESSURE)
        bounds = liquid.head(least), liquid.head(most)
        safe = shortest_safe_closure(line, *bounds, values["reaches"])

    work.given(N=(reaches, q.NUMBER), a=(line.wave_speed, q.VELOCITY))
    work.step("Time step", "Delta_t = L / (N * a)", step, q.TIME)
    note = f"By the method of characteristics: {reaches} segments and {len(run.times) - 1} steps."
    work.step("Highest pressure", "p_max", peak, q.GAUGE_PRESSURE, note=note)
    work.step("Joukowsky rise, to compare", "Delta_p = rho * a * v", sudden, q.PRESSURE_DIFFERENCE)

    faults = surge_pipe.rating_warnings(peak, liquid.pressure(line.greatest_static_head))
    if lowest < surge_pipe.boiling_pressure:
        faults.append(_separation_warning(run, liquid.head(surge_pipe.boiling_pressure)))
    if not faults and (lowest < least or (most is not None and peak > most)):
        faults.append("This closure uses up some of the safety margin. Close more slowly.")
    warnings = [*surge_pipe.warnings, *faults]
    if liquid.vapor_pressure is None:
        warnings.append(
            "Column separation is checked only against a full vacuum. Give the liquid's vapour "
            "pressure."
        )
    if surge_pipe.rating is None:
        warnings.append(
            "The pipe has no rating on file, so no closure can be called safe. Give it."
        )
    elif safe is None:
        warnings.append(
            "No closure tried keeps the pipe within its rating and full of liquid, with the "
            "margin. Use a stronger or wider pipe, or fit surge protection."
        )
    reynolds = reynolds_number(line.velocity, surge_pipe.pipe.diameter, liquid.kinematic_viscosity)
    if reynolds < TURBULENT_LIMIT or not liquid.is_newtonian:
        warnings.append("Friction is scaled as for turbulent water, so the damping is uncertain.")
    results = surge_pipe.results | {
        "peak_pressure": peak,
        "lowest_pressure": max(lowest, surge_pipe.boiling_pressure),
        "safe_closure_time": safe,
        "steady_pressure": liquid.pressure(float(run.steady[-1])),
        "valve_drop": liquid.pressure(line.valve_drop),
        "sudden_rise": sudden,
        "reaches": reaches,
    }
    return Outcome(results, work.steps, warnings, _transient_charts(run, liquid, surge_pipe))


def _separation_warning(run: Transient, boiling_head: float) -> Text:
    boiling = run.distances[run.lowest[:, 0] < boiling_head]
    return Message(
        "The column would separate: the pressure falls to boiling from {start} to {end} along the "
        "pipe. The run is not valid after that, and the real peak may be higher. Close more "
        "slowly.",
        start=Measure(float(boiling[0]), q.LENGTH),
        end=Measure(float(boiling[-1]), q.LENGTH),
    )


def _transient_charts(run: Transient, liquid: Liquid, surge_pipe: SurgePipe) -> list[Chart]:
    def curve(
        label: str, xs: Floats, heads: Floats, style: Style = "line", colour: int = 0
    ) -> Series:
        pressures = map(liquid.pressure, heads.tolist())
        points = list(zip(xs.tolist(), pressures, strict=True))
        return Series(label, thinned(points, _POINTS_DRAWN), style, colour)

    def limits(xs: Floats) -> list[Series]:
        levels = {"Rating": surge_pipe.rating, "Boils": surge_pipe.boiling_pressure}
        top = 3 * liquid.pressure(float(run.highest.max()))
        return [
            Series(label, ((0, level), (float(xs[-1]), level)), "dashed", GREY)
            for label, level in levels.items()
            if level is not None and level < top
        ]

    along = run.distances
    history = (curve("", run.times, run.at_valve[:, 0]), *limits(run.times))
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


VALVE_CLOSURE = Calculator(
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
        replace(_CLOSURE_TIME, example="8 s"),
        replace(_VELOCITY, example="2 m/s"),
        _LENGTH,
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
        *wall_fields(),
        *liquid_fields(*_SIMULATION_NEEDS, extras=("vapor_pressure",)),
    ),
    outputs=(
        Output("peak_pressure", "Highest pressure", q.GAUGE_PRESSURE, primary=True),
        Output("safe_closure_time", "Shortest safe closure", q.TIME, primary=True, figures=3),
        Output("lowest_pressure", "Lowest pressure", q.GAUGE_PRESSURE),
        Output("steady_pressure", "At the valve, before", q.GAUGE_PRESSURE),
        Output("valve_drop", "Drop in the open valve", q.PRESSURE_DIFFERENCE),
        Output("sudden_rise", "Joukowsky rise", q.PRESSURE_DIFFERENCE),
        *SURGE_PIPE_OUTPUTS,
        Output("reaches", "Pipe segments used", q.NUMBER),
    ),
    function=_valve_closure,
    diagram=valve_closure_diagram,
)
