"""The surge in a rising main when its pump loses power."""

from dataclasses import replace
from math import pi

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.field.diagrams import rising_main_diagram
from pumpbook.calculators.field.water_hammer import (
    SURGE_PIPE_OUTPUTS,
    SurgePipe,
    explain_surge_pipe,
    wall_fields,
)
from pumpbook.errors import InputError, Message, Text
from pumpbook.field.pump_trip import QUICK, Trip, simulate_trip
from pumpbook.field.rising_main import Main, Section
from pumpbook.field.run_down import INERTIA_SOURCE, TrippedPumps
from pumpbook.field.surge import SOURCE, sudden_rise
from pumpbook.field.vessel_sizing import VesselSizing, size_vessel
from pumpbook.forms import (
    Choice,
    Field,
    Number,
    NumberList,
    Values,
    grouped,
    is_assumed,
    is_one_of,
    options_of,
)
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.pump_trip import (
    INERTIA,
    PROTECTION_FIELDS,
    SUCTION_FLOW,
    WAVE_SPEED,
    protection_from,
)
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.friction import TURBULENT_LIMIT, Friction
from pumpbook.piping.pipe import mean_velocity
from pumpbook.piping.run import PipeRun
from pumpbook.report import Output, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.report.pipes import explain_run
from pumpbook.report.pump_trip import (
    NOT_MODELLED,
    TRIP_OUTPUTS,
    sizing_verdict,
    trip_charts,
    trip_results,
    trip_warnings,
)
from pumpbook.steps import finish
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_NEEDS = ("density", "viscosity")
_HAS_POINTS = is_one_of("profile", "points")


def _runs_down(values: Values) -> bool:
    return bool(values["inertia"] != 0)


def _has_pump_curve(values: Values) -> bool:
    return _runs_down(values) or values["suction_flow"] == "through"


def _profile(values: Values) -> list[tuple[float, float]]:
    length, lift = values["length"], values["static_head"]
    if values["profile"] == "level":
        return [(length, 0.0), (length, lift)]
    if values["profile"] == "even":
        return [(length, lift)]
    distances, elevations = values["profile_distances"], values["profile_elevations"]
    if len(distances) != len(elevations):
        problem = f"Give one elevation for each of the {len(distances)} distances."
        raise InputError("profile_elevations", problem)
    points = list(zip(distances, elevations, strict=True))
    return points if distances[-1] >= length * (1 - 1e-9) else [*points, (length, lift)]


def _explain_main(
    work: Working, values: Values, liquid: Liquid, run: PipeRun, pipe: SurgePipe
) -> Main:
    flow = values["flow"]
    explain_liquid(work, liquid, values, "viscosity")
    explain_run(work, run, flow)
    section = Section(
        length=run.length,
        diameter=run.pipe.diameter,
        wave_speed=pipe.wave_speed,
        head_loss=run.head_loss(flow),
        rating=pipe.rating,
    )
    main = Main(
        sections=(section,),
        flow=flow,
        profile=_profile(values),
        outlet_head=values["static_head"],
        suction_head=values["suction_head"],
        density=liquid.density,
        atmosphere_head=liquid.head(atmosphere_from(values)),
        vapor_head=liquid.head(liquid.vapor_pressure or 0.0),
    )
    work.given(
        H_static=(main.outlet_head, q.HEAD),
        p_atm=(atmosphere_from(values), q.ABSOLUTE_PRESSURE),
        p_v=(liquid.vapor_pressure or 0.0, q.ABSOLUTE_PRESSURE),
    )
    work.step("Head at the pump, before", "H_0 = H_static + h", main.steady_head(0.0), q.HEAD)
    work.step("Vapour head", "H_v = (p_v - p_atm) / (rho * g)", main.boiling_head, q.HEAD)
    return main


def _explain_pump(work: Working, values: Values, main: Main) -> TrippedPumps:
    if main.pump_head <= 0:
        problem = "The liquid would flow with no pump. Give a lower level, or more static head."
        raise InputError("suction_head", problem)
    # An instant stop hides these fields, and any value will do for it.
    speed, efficiency = values["speed"] or 1.0, values["efficiency"] or 1.0
    power = main.pressure(main.pump_head) * main.flow / efficiency
    pumps = TrippedPumps.of_duty(
        flow=main.flow,
        head=main.pump_head,
        shaft_power=power,
        speed=speed,
        inertia=values["inertia"],
        shutoff_head=values["shutoff_head_ratio"] or 2.0,
        shutoff_power=values["shutoff_power_ratio"] or 1.0,
        suction_flow=values["suction_flow"],
    )
    if not pumps.inertia:
        return pumps
    work.given(
        H_suction=(main.suction_head, q.HEAD),
        eta=(efficiency, q.EFFICIENCY),
        omega=(speed, q.SPEED),
        I=(pumps.inertia, q.MOMENT_OF_INERTIA),
    )
    work.step("Shaft power", "P = rho * g * Q * (H_0 - H_suction) / eta", power, q.POWER)
    if pumps.is_estimated:
        work.step("Speed, in thousands of rpm", "n = 0.03 * omega / pi", speed * 0.03 / pi)
        work.step(
            "Moment of inertia, estimated",
            "I = 0.03768 * (P / (1000 * n**3))**0.9556 + 0.0043 * (P / (1000 * n))**1.48",
            pumps.inertia,
            q.MOMENT_OF_INERTIA,
            source=INERTIA_SOURCE,
            note="The first term is the pump, and the second is the motor.",
        )
    time, note = pumps.half_speed_time(main.flow), "About the time to half speed."
    work.step("Run-down time", "t_half = I * omega**2 / P", time, q.TIME, note=note)
    return pumps


def _explain_trip(work: Working, trip: Trip, sizing: VesselSizing | None, reserve: float) -> None:
    work.given(N=(trip.reaches, q.NUMBER))
    note = f"On a staggered grid of {trip.reaches} reaches."
    work.step("Time step", "Delta_t = 2 * L / (N * a)", trip.time_step, q.TIME, note=note)
    note = f"By the method of characteristics, in {len(trip.history) - 1} steps."
    work.step("Lowest head at the pump", "H_min", trip.lowest_head, q.HEAD, note=note)
    work.step("Highest head at the pump", "H_max", trip.highest_head, q.HEAD)
    if sizing and (vessel := sizing.vessel) and vessel.total_volume:
        note = "The least that keeps the main within its limits, by trial."
        work.step("Gas while pumping", "V_0", vessel.gas_volume, q.VOLUME, note=note)
        work.step("Most gas in the vessel", "V_max", trip.largest_gas_volume, q.VOLUME)
        work.given(r=(reserve, q.PERCENTAGE))
        work.step("Vessel needed", "V = V_max / (1 - r)", vessel.total_volume, q.VOLUME)


def _assumption_warnings(values: Values, trip: Trip) -> list[Text]:
    main, warnings = trip.main, list[Text]()
    slope = main.outlet_head / main.length
    if (
        values["profile"] == "level"
        and not trip.separated
        and any(s.lowest < slope * s.distance + main.boiling_head for s in trip.envelope)
    ):
        warnings.append(
            "The main is taken as level, with all its rise at the far end. If it rose evenly, the "
            "column would separate and these heads would change. Give the real profile."
        )
    if trip.pumps.inertia and is_assumed(values, "speed"):
        text = "The pump is assumed to run at {speed}. The run-down depends on this, so give it."
        warnings.append(Message(text, speed=Measure(trip.pumps.speed, q.SPEED)))
    if values["suction_flow"] == "none" and main.suction_head > trip.lowest_head:
        warnings.append(
            "The head falls below the suction level, and no liquid is taken to follow. Most pumps "
            "let some through, which softens the surge. Choose that to see its effect."
        )
    return warnings


def _pump_trip(values: Values) -> Outcome:
    liquid, work = liquid_from(values, *_NEEDS), Working()
    pipe = explain_surge_pipe(work, values, liquid)
    run = PipeRun(pipe.pipe, values["length"], liquid, Friction())
    main = _explain_main(work, values, liquid, run, pipe)
    velocity = mean_velocity(main.flow, pipe.pipe.diameter)
    joukowsky = liquid.head(sudden_rise(liquid.density, pipe.wave_speed, velocity))
    work.step(
        "Fall for an instant stop", "Delta_H = a * v / g", joukowsky, q.HEAD, source="Joukowsky"
    )
    pumps, protection = _explain_pump(work, values, main), protection_from(values)

    sizing, reserve, warnings = None, values["vessel_reserve"], [*pipe.warnings]
    if values["vessel"] == "size":
        least = values["least_pressure"]
        search = size_vessel(
            main, pumps, protection, least_pressure=least, reserve=reserve, resolution=QUICK
        )
        sizing = finish(search)
        trip = sizing.trip
        if sizing.vessel is None:
            warnings.append(sizing_verdict(sizing))
    else:
        trip = finish(simulate_trip(main, pumps, protection, resolution=QUICK))
    _explain_trip(work, trip, sizing, reserve)

    warnings += [*trip_warnings(trip), *_assumption_warnings(values, trip)]
    if liquid.vapor_pressure is None:
        warnings.append("Cavities are taken to form at a full vacuum. Give the vapour pressure.")
    if run.state(main.flow).reynolds < TURBULENT_LIMIT or not liquid.is_newtonian:
        warnings.append("Friction is scaled as for turbulent water, so the damping is uncertain.")
    own = {"joukowsky_head": joukowsky, "velocity": velocity}
    results = trip_results(trip, sizing) | own | pipe.results
    unused = ["suction_flow"] if trip.lowest_head > main.suction_head + 1e-6 else []
    return Outcome(results, work.steps, warnings, trip_charts(trip), [NOT_MODELLED], unused=unused)


def _pipe_fields() -> tuple[Field, ...]:
    examples = {"size": "12", "pipe": "steel", "rating": "1200 kPa"}
    fields = [replace(each, example=examples.get(each.name, "")) for each in wall_fields()]
    return grouped(
        "Pipe",
        *(
            replace(each, overridden_by=("wave_speed",))
            if each.name in ("wall", "pipe_modulus")
            else replace(each, advanced=each.advanced and each.name != "rating")
            for each in fields
        ),
        WAVE_SPEED,
    )


_PUMP_FIELDS = grouped(
    "Pump",
    INERTIA,
    Number(
        "speed",
        "Pump speed",
        q.SPEED,
        above=0,
        default="1480 rpm",
        example="2950 rpm",
        when=_runs_down,
    ),
    Number(
        "efficiency",
        "Pump efficiency",
        q.EFFICIENCY,
        minimum=0.05,
        maximum=1,
        default="75 %",
        when=_runs_down,
        help="Assumed.",
    ),
    SUCTION_FLOW,
    Number(
        "suction_head",
        "Suction level",
        q.HEAD,
        default="0 m",
        help="Above the pump's outlet. Negative for a lift.",
    ),
    Number(
        "shutoff_head_ratio",
        "Head at no flow",
        q.PERCENTAGE,
        minimum=1.01,
        maximum=3,
        default="133 %",
        advanced=True,
        when=_has_pump_curve,
        help="Assumed. Of the head at the duty.",
    ),
    Number(
        "shutoff_power_ratio",
        "Power at no flow",
        q.PERCENTAGE,
        minimum=0.05,
        maximum=2.5,
        default="50 %",
        advanced=True,
        when=_runs_down,
        help="Assumed, for a radial pump. Of the power at the duty.",
    ),
)

PUMP_TRIP = Calculator(
    id="pump-trip",
    title="Pump trip",
    topic="friction",
    summary="Pressures in a rising main after a power cut, and the air vessel that it needs.",
    explanation=(
        "When the power fails, the pump slows and a wave of low pressure runs up the main. If it "
        "reaches the vapour pressure, the column separates. The liquid then comes back against "
        "the shut check valve, and that gives the peak. The method of characteristics follows the "
        "waves until the peak has passed. The two headline heads are at the pump's outlet, and "
        "are measured above it.\n\n"
        "An air vessel feeds the main as the pump stops, and cushions the return. Air valves "
        "limit the vacuum near them. A relief valve limits only the peak near the pump."
    ),
    valid_range=(
        "One pipe from a rotodynamic pump with a check valve to a reservoir. Unless you give a "
        "profile, the main is level and rises at its far end. That is the textbook case. A real "
        "main that climbs earlier separates sooner. With an inertia of 0 the "
        "flow stops dead, unless you let liquid be drawn from the suction. A peak after the "
        "column has separated is an estimate. Reverse rotation and branches are not modelled."
    ),
    sources=(
        SOURCE,
        "Method of characteristics with gas cavities, checked against Joukowsky, a rigid column, "
        "TSNet, and Bergant and Simpson's measurements",
        f"Inertia: {INERTIA_SOURCE}",
    ),
    inputs=(
        Number("flow", "Flow", q.FLOW, above=0, example="250 m³/h"),
        Number("length", "Length of the main", q.LENGTH, minimum=1, maximum=1e6, example="3000 m"),
        Number(
            "static_head",
            "Static head",
            q.HEAD,
            minimum=0,
            maximum=1e4,
            example="60 m",
            help="The delivery level, above the pump's outlet.",
        ),
        Choice(
            "profile",
            "Profile",
            options_of(
                {
                    "level": "Level, then up at the end",
                    "even": "Rising evenly",
                    "points": "By points",
                }
            ),
            default="level",
            help="Level is the textbook case. A main that climbs early separates sooner.",
        ),
        NumberList(
            "profile_distances",
            "Distances",
            q.LENGTH,
            minimum=0,
            example="800; 1500; 2200 m",
            when=_HAS_POINTS,
            help="Along the pipe from the pump.",
            heading="Distance",
        ),
        NumberList(
            "profile_elevations",
            "Elevations",
            q.LENGTH,
            example="10; 35; 25 m",
            heading="Elevation",
            when=_HAS_POINTS,
            help="Above the pump's outlet. After the last, the pipe runs to the delivery level.",
        ),
        *_pipe_fields(),
        *_PUMP_FIELDS,
        *PROTECTION_FIELDS,
        replace(ALTITUDE, advanced=True),
        *liquid_fields(*_NEEDS, extras=("bulk_modulus", "vapor_pressure")),
    ),
    outputs=(
        *TRIP_OUTPUTS,
        Output("joukowsky_head", "Joukowsky head", q.HEAD),
        Output("velocity", "Velocity", q.VELOCITY),
        *(each for each in SURGE_PIPE_OUTPUTS if each.name != "wave_speed"),
    ),
    function=_pump_trip,
    diagram=lambda values, results: rising_main_diagram(values, results, _profile(values)),
)
