"""The named results of a solution."""

from collections.abc import Mapping

from pumpbook.errors import Message, Text, listed
from pumpbook.pumps.adjustment import trim_range
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.economics import MONEY
from pumpbook.pumps.performance import specific_speed, temperature_rise
from pumpbook.pumps.pump import Pump, RotodynamicPump
from pumpbook.report import Output
from pumpbook.report.pipes import PIPE_OUTPUTS, pipe_results
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.high_points import siphon_head
from pumpbook.systems.checks.outlets import outlets_of
from pumpbook.systems.checks.pump import thermal_minimum
from pumpbook.systems.checks.suction import assumed_npsh, needed_submergence, tightest_npsh
from pumpbook.systems.checks.supplies import lead_pump_flow, loop_top
from pumpbook.systems.energy import Drive
from pumpbook.systems.line_flow import pipes_of
from pumpbook.systems.solution import SystemSolution
from pumpbook.systems.supplies import TownMain, Well, WetWell
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.reading import mains_frequency

Found = dict[str, float | Text | None]
_LEAST_TRIM = 0.5
_SERVICES_BY_PRESSURE = ("fire", "building-cold", "building-hot", "boiler-feed", "dosing")

DUTY = (
    Output("flow", "Operating flow", q.FLOW, primary=True),
    Output("head", "Operating head", q.HEAD, primary=True),
    Output("pressure_rise", "Pressure rise", q.PRESSURE_DIFFERENCE),
    Output("header_head", "Head after the pumps' own piping", q.HEAD),
    Output("bypass_flow", "Returned by the bypass", q.FLOW, figures=3),
    Output("drive_speed_ratio", "Drive's speed", q.PERCENTAGE, figures=3),
    Output("drive_speed", "Shaft speed", q.SPEED),
    Output("drive_frequency", "Drive's frequency", q.FREQUENCY, figures=3),
    Output("efficiency", "Efficiency", q.EFFICIENCY, figures=3),
    Output("shaft_power", "Shaft power", q.POWER, primary=True, figures=3),
    Output("npsh_available", "NPSH available (NPSHa)", q.HEAD, figures=3),
    Output("npsh_required", "NPSH required (NPSHr)", q.HEAD, figures=3),
    Output("npsh_margin", "NPSH margin", q.HEAD, figures=3),
    Output("share_of_best", "Percent of BEP flow", q.PERCENTAGE, figures=3),
    Output("specific_speed", "Specific speed", q.SPECIFIC_SPEED),
    Output("suction_specific_speed", "Suction specific speed", q.SPECIFIC_SPEED),
    Output("thoma", "Thoma number", q.NUMBER, figures=3),
    Output("temperature_rise", "Temperature rise", q.TEMPERATURE_DIFFERENCE, figures=2),
    Output("shut_off_head", "Shut-off head", q.HEAD),
    Output("shut_off_basis", "Basis of that head"),
    Output("greatest_power", "Greatest power of one pump", q.POWER, figures=3),
    Output("motor", "Motor"),
)
SUPPLY_AND_OUTLETS = (
    Output("pumping_level", "Pumping level", q.LENGTH),
    Output("main_pressure", "Pressure left in the main", q.GAUGE_PRESSURE, figures=3),
    Output("working_volume", "Wet well's working volume", q.VOLUME, figures=3),
    Output("starts_per_hour", "Most starts an hour", q.NUMBER, figures=3),
    Output("top_pressure", "Pressure at the top of the loop", q.GAUGE_PRESSURE, figures=3),
    Output("least_fill_pressure", "Least fill pressure", q.GAUGE_PRESSURE, figures=3),
    Output("outlet_pressure", "Lowest pressure at a sprinkler", q.GAUGE_PRESSURE, figures=3),
    Output("pressure_spread", "Spread of pressure on a lateral", q.PERCENTAGE, figures=3),
)
LIMITS = (
    Output("full_flow", "Least flow that fills the main", q.FLOW, figures=3),
    Output("best_flow", "Flow at BEP", q.FLOW),
    Output("minimum_flow", "Least flow before overheating", q.FLOW, figures=2),
    Output("maximum_lift", "Maximum suction lift", q.LENGTH, figures=3),
    Output("submergence", "Submergence needed", q.LENGTH, figures=3),
)
DESIGN = (
    Output("design_flow", "Design flow", q.FLOW),
    Output("total_head", "Design head (TDH)", q.HEAD, primary=True),
    Output("design_pressure_rise", "Design pressure rise", q.PRESSURE_DIFFERENCE),
    Output("water_head", "The same, on water", q.HEAD),
    Output("filling_head", "Filling head", q.HEAD),
    Output("running_head", "Running head", q.HEAD),
    Output("siphon_head", "Head if it siphons", q.HEAD),
    Output("static_head", "Static head", q.HEAD),
    Output("supply_drop", "Drawdown of the supply", q.HEAD),
    Output("friction_head", "All losses", q.HEAD),
    *PIPE_OUTPUTS,
    Output("hydraulic_power", "Hydraulic power", q.POWER, figures=3),
    Output("design_npsh_available", "NPSH available (NPSHa)", q.HEAD, figures=3),
    Output("design_npsh_margin", "NPSH margin", q.HEAD, figures=3),
    Output("design_shaft_power", "Shaft power", q.POWER, figures=3),
    Output("design_specific_speed", "Specific speed", q.SPECIFIC_SPEED),
    Output("design_suction_specific_speed", "Suction specific speed", q.SPECIFIC_SPEED),
    Output("design_thoma", "Thoma number", q.NUMBER, figures=3),
    Output("design_temperature_rise", "Temperature rise", q.TEMPERATURE_DIFFERENCE, figures=2),
)
TARGETS = (
    Output("required_speed_ratio", "Speed for the design flow", q.PERCENTAGE),
    Output("required_speed", "Shaft speed for the design flow", q.SPEED),
    Output("required_frequency", "Frequency for the design flow", q.FREQUENCY, figures=3),
    Output("required_trim_ratio", "Impeller for the design flow", q.PERCENTAGE),
    Output("no_trim", "Impeller for the design flow"),
    Output("required_diameter", "Diameter for the design flow", q.DIAMETER),
    Output("all_cases_speed_ratio", "Speed for every case", q.PERCENTAGE),
    Output("all_cases_trim_ratio", "Impeller for every case", q.PERCENTAGE),
    Output("no_common_trim", "Impeller for every case"),
    Output("not_advised", "Ruled out by the checks"),
    Output("stopping_speed_ratio", "Speed at which flow stops", q.PERCENTAGE),
    Output("stopping_speed", "Shaft speed at which flow stops", q.SPEED),
)
RANGES = (
    Output("flow_low", "Flow, likely least", q.FLOW),
    Output("flow_high", "Flow, likely most", q.FLOW),
    Output("total_head_low", "Total head, likely least", q.HEAD),
    Output("total_head_high", "Total head, likely most", q.HEAD),
)
ENERGY = (
    Output("annual_energy", "Energy a year", q.ENERGY),
    Output("annual_cost", "Cost a year", MONEY),
)
GROUPS = {
    "At the operating point": DUTY,
    "At the design flow": DESIGN,
    "Supply and outlets": SUPPLY_AND_OUTLETS,
    "Limits": LIMITS,
    "Speed and trim": TARGETS,
    "Uncertainty": RANGES,
    "Energy": ENERGY,
}
OUTPUTS = {output.name: output for group in GROUPS.values() for output in group}


def is_rated_by_pressure(analysis: Analysis) -> bool:
    """Whether its trade, or its kind of pump, gives a duty as a pressure rather than a head."""
    is_displacement = any(isinstance(pump, DisplacementPump) for pump in analysis.station.pumps)
    return is_displacement or analysis.study.criteria.line_service in _SERVICES_BY_PRESSURE


def headline_results(analysis: Analysis) -> dict[str, float]:
    """Those of the named results that lead a page. They need nothing more to be solved."""
    design, duty, efficiency = analysis.design, analysis.duty, analysis.study.assumptions.efficiency
    found = {
        "design_flow": design.flow,
        "total_head": design.total_head,
        "design_npsh_available": design.npsh_available,
    }
    if efficiency and design.head > 0:
        found["design_shaft_power"] = design.hydraulic_power / efficiency
    if duty:
        found |= {"flow": duty.flow, "head": duty.pump_head, "shaft_power": analysis.power}
        if tightest := tightest_npsh(analysis):
            found["npsh_margin"] = tightest[0] - tightest[1]
    if is_rated_by_pressure(analysis):
        liquid = analysis.system.liquid
        found["design_pressure_rise"] = liquid.pressure(design.total_head)
        found["pressure_rise"] = liquid.pressure(duty.pump_head) if duty else None
    return {name: value for name, value in found.items() if value is not None}


def named_results(solution: SystemSolution) -> dict[str, float | Text]:
    """In SI, leaving out what the inputs cannot tell."""
    found = _duty(solution.base) | _design(solution.base) | _limits(solution.base)
    found |= _supply_and_outlets(solution.base) | _targets(solution)
    found |= headline_results(solution.base)
    names = list(map(motor_name, solution.drives))
    if names:
        found["greatest_power"] = max(drive.greatest_power for drive in solution.drives)
        is_shared = len(set(names)) == 1 < len(names)
        each = Message("{name}, each", name=names[0])
        found["motor"] = each if is_shared else listed(names, "; ")
    if uncertainty := solution.uncertainty:
        name = "flow" if uncertainty.is_flow else "total_head"
        found[f"{name}_low"], found[f"{name}_high"] = uncertainty.likely
    if solution.energy:
        as_set = solution.energy.strategies[0]
        found |= {"annual_energy": as_set.energy, "annual_cost": as_set.cost}
    return {name: value for name in OUTPUTS if (value := found.get(name)) is not None}


def motor_name(drive: Drive) -> Text:
    if installed := drive.pump.motor:
        return Message("{power}, installed", power=Measure(installed.power, q.POWER))
    return drive.motor.name if drive.motor else "beyond the list"


def _rated_frequency(analysis: Analysis) -> float | None:
    """Only where speeds are likely to be set in Hz, and the same for all the running pumps."""

    def of(pump: Pump) -> float | None:
        is_wanted = pump.rated_speed and (analysis.system.drive or pump.motor)
        return pump.rated_frequency or (
            mains_frequency(pump.rated_speed or 0) if is_wanted else None
        )

    found = set(map(of, analysis.station.running))
    return found.pop() if len(found) == 1 else None


def distinct_results(
    solution: SystemSolution, found: Mapping[str, float | Text]
) -> Mapping[str, float | Text]:
    """For reading. With no crest, filling and running repeat the static and the total head."""
    repeats = () if solution.base.design.crests else ("filling_head", "running_head")
    return {name: value for name, value in found.items() if name not in repeats}


def _duty(analysis: Analysis) -> Found:
    duty, station = analysis.duty, analysis.station
    found: Found = {"shut_off_head": station.bare.shut_off_head if station.running else None}
    if station.running and not station.knows_shut_off:
        found["shut_off_basis"] = "Unknown; extrapolated"
    if duty is None:
        return found
    available = analysis.pumps[0].npsh_available
    found |= {
        "header_head": duty.head if any(leg.lines for leg in duty.legs) else None,
        "bypass_flow": duty.bypassed if station.has_bypass else None,
        "efficiency": station.efficiency(duty.flow, analysis.system.liquid.density),
        "npsh_available": available,
    }
    if analysis.system.drive:
        driven, frequency = station.running[0], _rated_frequency(analysis)
        found |= {"drive_speed_ratio": driven.speed_ratio, "drive_speed": driven.speed}
        found["drive_frequency"] = frequency and frequency * driven.speed_ratio
    if tightest := tightest_npsh(analysis):
        found["npsh_available"], found["npsh_required"] = tightest[:2]
    rises = [each.temperature_rise for each in analysis.pumps if each.temperature_rise]
    found["temperature_rise"] = (sum if station.in_series else max)(rises) if rises else None
    first = analysis.pumps[0]
    if station.flow_multiple and isinstance(pump := first.pump, RotodynamicPump):
        stage_head = first.head / pump.stages
        found |= {
            "share_of_best": first.share_of_best,
            "specific_speed": pump.specific_speed(first.flow),
            "suction_specific_speed": pump.suction_specific_speed(first.flow),
            "thoma": available / stage_head if available is not None and stage_head > 0 else None,
        }
    return found


def _design(analysis: Analysis) -> Found:
    design, assumed, liquid = analysis.design, analysis.study.assumptions, analysis.system.liquid
    flow, head = design.flow, design.pump_head
    static = design.static_head
    main = max(pipes_of(design.main_path[1:]), key=lambda each: each.element.laid_length)
    available = design.npsh_available
    found: Found = {
        "filling_head": design.filling_head,
        "running_head": head,
        "siphon_head": siphon_head(analysis) if design.crest else None,
        **pipe_results(main.pipe),
        "static_head": static,
        "supply_drop": design.supply_drop or None,
        "friction_head": head - static - design.supply_drop,
    }
    pumps = (pump for pump in analysis.station.running if isinstance(pump, RotodynamicPump))
    ratios = [pump.solids.head_ratio for pump in pumps if pump.solids]
    if ratio := min(ratios, default=assumed.head_ratio):
        found["water_head"] = design.total_head / ratio
    if available is not None and (required := assumed_npsh(analysis)) is not None:
        found["design_npsh_margin"] = available - required
    if assumed.speed and assumed.npsh_required:
        suction = specific_speed(assumed.speed, flow, assumed.npsh_required)
        found["design_suction_specific_speed"] = suction
    if head <= 0:
        return found
    found["hydraulic_power"] = design.hydraulic_power
    if assumed.efficiency and liquid.specific_heat:
        rise = temperature_rise(head, assumed.efficiency, liquid.specific_heat)
        found["design_temperature_rise"] = rise
    if assumed.speed:
        found["design_specific_speed"] = specific_speed(assumed.speed, flow, head)
    if available is not None and (assumed.speed or not analysis.duty):
        found["design_thoma"] = available / head
    return found


def _limits(analysis: Analysis) -> Found:
    system, station = analysis.system, analysis.station
    found: Found = (
        {"submergence": needed_submergence(analysis)} if analysis.draws_from_surface else {}
    )
    found["full_flow"] = analysis.full_flow
    if analysis.draws_from_surface and (tightest := tightest_npsh(analysis)):
        lift = system.pump_elevation - analysis.shown.supply.elevation
        found["maximum_lift"] = lift + tightest[0] - tightest[2]
    if station.running and (multiple := station.flow_multiple):
        pump = station.running[0]
        least = thermal_minimum(pump, system.liquid, analysis.study.criteria.max_temperature_rise)
        found["best_flow"] = pump.best_flow and multiple * pump.best_flow
        found["minimum_flow"] = least and multiple * least
    return found


def _supply_and_outlets(analysis: Analysis) -> Found:
    balance, found = analysis.shown, Found()
    match analysis.system.supply:
        case Well():
            found["pumping_level"] = balance.supply.elevation
        case TownMain():
            found["main_pressure"] = balance.supply.pressure
        case WetWell(area=float() | int()) as well:
            found["working_volume"] = well.working_volume
            found["starts_per_hour"] = well.starts_per_hour(lead_pump_flow(analysis, well))
    if top := loop_top(balance):
        found |= {"top_pressure": top.pressure, "least_fill_pressure": top.least_fill}
    outlets = outlets_of(balance)
    found["outlet_pressure"] = min((each.lowest for each in outlets), default=None)
    found["pressure_spread"] = max((each.spread for each in outlets if each.lateral), default=None)
    return found


def _possible(trim: float | None, solution: SystemSolution) -> float | None:
    deepest, largest = trim_range(solution.base.station)
    return trim if trim and min(_LEAST_TRIM * largest, deepest) <= trim <= 1.001 * largest else None


def setting_to_apply(
    solution: SystemSolution, found: Mapping[str, float | Text], means: str
) -> float | None:
    """The speed or trim that meets the design flow in every case, unless it was found unsafe."""
    scope = "all_cases" if len(solution.cases) > 1 else "required"
    ratio = found.get(f"{scope}_{means}_ratio")
    return None if means in solution.ruled_out or isinstance(ratio, Text) else ratio


def _targets(solution: SystemSolution) -> Found:
    pumps, targets = solution.base.station.running, solution.targets
    speeds = {pump.rated_speed for pump in pumps}
    diameters = {getattr(pump, "rated_diameter", None) for pump in pumps}
    speed, diameter = (each.pop() if len(each) == 1 else None for each in (speeds, diameters))
    trim, frequency = _possible(targets.trim, solution), _rated_frequency(solution.base)
    found: Found = {}
    if len(solution.cases) > 1:
        found["all_cases_speed_ratio"] = targets.common_speed
        found["all_cases_trim_ratio"] = common = _possible(targets.common_trim, solution)
        found["no_common_trim"] = "None" if trim and not common else None
    shown = {"speed": targets.speed, "trim": trim}
    if unsafe := [means for means in shown if shown[means] and means in solution.ruled_out]:
        found["not_advised"] = ", ".join(unsafe).capitalize()
    return found | {
        "no_trim": "No trim meets it" if targets.trim and not trim else None,
        "required_speed_ratio": targets.speed,
        "required_speed": targets.speed and speed and targets.speed * speed,
        "required_frequency": targets.speed and frequency and targets.speed * frequency,
        "required_trim_ratio": trim,
        "required_diameter": trim and diameter and trim * diameter,
        "stopping_speed_ratio": targets.stopping_speed,
        "stopping_speed": targets.stopping_speed and speed and targets.stopping_speed * speed,
    }
