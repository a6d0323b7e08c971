"""Checks on each pump: its data, its settings, and where on its curve it runs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest

from pumpbook.errors import Message, Text, sentences
from pumpbook.liquids.liquid import Liquid
from pumpbook.pumps.blended_curve import on_curve
from pumpbook.pumps.curve import PumpCurve
from pumpbook.pumps.displacement import (
    RELIEF_MARGINS,
    THICK,
    THIN_EFFICIENCY,
    DisplacementPump,
    speed_problem,
    viscous_speed_share,
)
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.performance import temperature_rise
from pumpbook.pumps.pump import Pump, RotodynamicPump, is_within
from pumpbook.pumps.regions import minimum_thermal_flow, preferred_region
from pumpbook.pumps.setting_limits import speed_cautions, trim_cautions
from pumpbook.pumps.solids import SolidsEffect
from pumpbook.pumps.station import Station
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import Check, Status
from pumpbook.systems.study import Criteria
from pumpbook.units import Measure
from pumpbook.units.quantities import (
    FLOW,
    HEAD,
    PERCENTAGE,
    PRESSURE_DIFFERENCE,
    SPEED,
    TEMPERATURE_DIFFERENCE,
)

# A rise to the peak of less than this share is the fit's doing rather than the pump's.
_DROOP = 0.01
_POWER_MISMATCH = 0.1
# Our own threshold. A denser liquid may be a slurry that is entered by its density [kg/m³].
_CLEAR_LIQUID = 1030.0
_SAMPLE = Check(
    "sample",
    "Sample pump",
    "note",
    "The pump is a sample and not a product, so its efficiency, NPSH and motor are only typical. "
    "Ask a supplier for the design flow at the total head of the hardest case, then enter that "
    "pump's data.",
)


def data_checks(analysis: Analysis) -> Iterator[Check]:
    """Checks on each pump's data and settings. A standby pump is checked too."""
    station, liquid = analysis.station, analysis.system.liquid
    for pump in station.pumps:
        if pump.is_sample:
            yield from naming_pump(pump, station, station.pumps, [_SAMPLE])
        if isinstance(pump, RotodynamicPump):
            found = _curve_checks(pump, liquid, is_parallel=pump.running and not station.in_series)
            yield from naming_pump(pump, station, station.pumps, found)


def duty_checks(analysis: Analysis) -> Iterator[Check]:
    """Checks on each running pump at the operating point."""
    station, criteria = analysis.station, analysis.study.criteria
    for pump, duty in zip_longest(station.running, analysis.pumps):
        if isinstance(pump, DisplacementPump):
            found = _displacement_checks(pump, duty, analysis)
        elif isinstance(pump, RotodynamicPump) and duty:
            found = rotodynamic_checks(pump, duty, criteria, analysis.system.liquid)
        else:
            continue
        yield from naming_pump(pump, station, station.running, found)


def naming_pump(
    pump: Pump, station: Station, among: Sequence[Pump], found: Iterable[Check]
) -> Iterator[Check]:
    """Like pumps share one check. It names them if they are `among` others."""
    first = next(each for each in station.pumps if each.is_like(pump))
    names = [each.name for each in among if each.is_like(pump)]
    for check in found:
        text = check.text
        if len(names) < len(among):
            text = Message("{names}: {text}", names=", ".join(names), text=text)
        yield Check(f"{check.id}:{first.id}", check.title, check.status, text, check.margin)


@lru_cache(maxsize=64)
def thermal_minimum(pump: Pump, liquid: Liquid, limit: float) -> float | None:
    """The flow below which the liquid warms by more than `limit`."""
    specific_heat = liquid.specific_heat
    if not (specific_heat and pump.power_span):
        return None

    def rise_at(flow: float) -> float | None:
        efficiency = pump.efficiency(flow)
        return temperature_rise(pump.head(flow), efficiency, specific_heat) if efficiency else None

    return minimum_thermal_flow(rise_at, limit, pump.best_flow or pump.power_span[1])


def _of_each_curve(pump: RotodynamicPump, remarks: Callable[[PumpCurve], list[Text]]) -> list[Text]:
    """Remarks on the pump's curve, or on each curve of its family that is in use."""
    if pump.blend is None:
        return list(filter(None, remarks(pump.curve)))
    used = pump.blend.used
    return [on_curve(each, text) for each in used for text in remarks(each.curve) if text]


def _refits(curve: PumpCurve) -> list[Text]:
    fits = filter(None, (curve.head, curve.efficiency, curve.power))
    return [fit.note for fit in fits if not fit.warning]


def _curve_checks(pump: RotodynamicPump, liquid: Liquid, is_parallel: bool) -> Iterator[Check]:
    if speeds := speed_cautions(pump.curves, pump.trim_ratio, pump.speed_ratio):
        yield Check("speed", "Speed", "warn", sentences(*speeds))
    if trims := trim_cautions(pump.curves, pump.trim_ratio, pump.speed_ratio):
        yield Check("trim", "Impeller trim", "warn", sentences(*trims))
    if blend := pump.blend:
        yield Check("family", "Maker's curves", "note", sentences(blend.origin, *blend.loans()))
    if problems := [*pump.basis.warnings, *_of_each_curve(pump, lambda c: [_power_mismatch(c)])]:
        yield Check("fit", "Pump data", "warn", sentences(*problems))
    if notes := _of_each_curve(pump, _refits):
        yield Check("refit", "Pump data", "note", sentences(*notes))
    if pump.head(pump.peak_flow) > (1 + _DROOP) * pump.head(0):
        text = Message(
            "The pump curve droops: head falls from {peak} at {flow} to {shut_off} at shut-off. "
            "Keep above that flow{parallel}.",
            peak=Measure(pump.head(pump.peak_flow), HEAD),
            flow=Measure(pump.peak_flow, FLOW),
            shut_off=Measure(pump.head(0), HEAD),
            parallel=". In parallel it may not open against the others" if is_parallel else "",
        )
        yield Check("droop", "Drooping curve", "warn" if is_parallel else "note", text)
    if correction := pump.correction:
        fact = Message(
            "The pump curve is corrected for viscosity: at best efficiency, flow and head are "
            "{flow} and efficiency is {efficiency} of the values on water.",
            flow=Measure(round(correction.flow_factor, 3), PERCENTAGE),
            efficiency=Measure(round(correction.efficiency_factor, 3), PERCENTAGE),
        )
        status: Status = "warn" if correction.warnings else "note"
        yield Check("viscous", "Viscosity", status, sentences(fact, *correction.warnings))
    elif reason := pump.why_uncorrected(liquid):
        yield Check("viscous", "Viscosity" if liquid.is_newtonian else "Pump curve", "warn", reason)
    if pump.solids:
        yield _solids(pump, pump.solids, liquid)
    elif pump.estimates_solids:
        idle = "The liquid is not a settling slurry, so no head or efficiency ratio is estimated."
        yield Check("solids", "Solids", "note", idle)


def _solids(pump: RotodynamicPump, solids: SolidsEffect, liquid: Liquid) -> Check:
    basis = "Both are estimated, so ask the maker." if pump.estimates_solids else ""
    if not (basis or (pump.head_ratio and pump.efficiency_ratio)):
        basis = "Only one was given, and the other is assumed to be the same."
    fact = Message(
        "The pump curve is corrected for solids: its head is {head} and its efficiency is "
        "{efficiency} of the values on water.",
        head=Measure(round(solids.head_ratio, 3), PERCENTAGE),
        efficiency=Measure(round(solids.efficiency_ratio, 3), PERCENTAGE),
    )
    doubts = [*solids.warnings]
    if liquid.is_newtonian and liquid.density < _CLEAR_LIQUID:
        doubts.append("The liquid is not a slurry. Clear the ratios if it carries no solids.")
    return Check("solids", "Solids", "warn" if doubts else "note", sentences(fact, basis, *doubts))


def _power_mismatch(curve: PumpCurve) -> Text:
    for flow, power in curve.power.points if curve.power and curve.efficiency else ():
        implied = curve.power_at(flow) if is_within(flow, curve.power_span) else None
        if implied and abs(power - implied) > _POWER_MISMATCH * implied:
            return Message(
                "At {flow} the power given does not match the head and efficiency, which are used "
                "instead. Check the units, and that the power is for water.",
                flow=Measure(flow, FLOW),
            )
    return ""


def rotodynamic_checks(
    pump: RotodynamicPump, duty: PumpDuty, criteria: Criteria, liquid: Liquid
) -> Iterator[Check]:
    """Checks on where one pump runs on its curve, in a line or a network."""
    if duty.flow == 0:
        text = "The pump is held shut and will overheat. Stop it, or run it faster."
        yield Check("held-shut", "Held shut", "fail", text)
        return
    spans = {"head": pump.data_span, "power": pump.power_span, "required NPSH": pump.npsh_span}
    beyond = [name for name, span in spans.items() if span and not is_within(duty.flow, span)]
    if beyond and not pump.basis.is_assumed:
        outside = Message(
            "The pump runs at {flow}, beyond the points given, so its {what} extrapolated. Add "
            "a point at this flow.",
            flow=Measure(duty.flow, FLOW),
            what=f"{', '.join(beyond[:-1])} and {beyond[-1]} are"
            if beyond[1:]
            else f"{beyond[0]} is",
        )
        yield Check("extrapolated", "Extrapolated", "warn", outside, -len(beyond))
    yield _region(pump, duty, criteria)
    if least := thermal_minimum(pump, liquid, criteria.max_temperature_rise):
        fact = Message(
            "Below {least} the pump warms the liquid by more than {limit}.",
            least=Measure(least, FLOW),
            limit=Measure(criteria.max_temperature_rise, TEMPERATURE_DIFFERENCE),
        )
        status: Status = "fail" if duty.flow < least else "pass"
        remedy = "Fit a bypass." if status == "fail" else ""
        yield Check("heating", "Minimum flow", status, sentences(fact, remedy), duty.flow - least)


def _region(pump: RotodynamicPump, duty: PumpDuty, criteria: Criteria) -> Check:
    share, title = duty.share_of_best, "Best efficiency"
    if share is None:
        lack = (
            "The pump's operating region is not checked. Give efficiencies on both sides of the "
            "best one."
        )
        return Check("region", title, "not checked", lack)
    low, high = preferred_region(pump.specific_speed(duty.flow))
    status: Status = "pass"
    place = "inside the preferred region."
    # The maker's minimum flow replaces the assumed one, and has a check of its own.
    least = 0.0 if pump.minimum_flow else criteria.allowable_region[0]
    if not least <= share <= criteria.allowable_region[1]:
        status, place = "fail", "outside the allowable region. Choose another size of pump."
    elif not low <= share <= high:
        status = "warn"
        place = "outside the preferred region, so it wears faster. Change its size or speed."
    text = Message(
        "The pump runs at {share} of its best-efficiency flow, {place}",
        share=Measure(round(share, 2), PERCENTAGE),
        place=place,
    )
    return Check("region", title, status, text, -abs(share - 1))


def _displacement_checks(
    pump: DisplacementPump, duty: PumpDuty | None, analysis: Analysis
) -> Iterator[Check]:
    liquid = analysis.system.liquid
    yield _displacement_speed(pump, liquid)
    if pump.is_efficiency_assumed and liquid.is_newtonian and liquid.kinematic_viscosity > THICK:
        yield Check("efficiency", "Efficiency", "warn", THIN_EFFICIENCY)
    if duty:
        yield _relief(pump, duty, liquid)
        yield from _acceleration(pump, duty)
    elif analysis.crossings and analysis.crossings.cause == "too weak":
        yield _never_delivers(pump)


def _displacement_speed(pump: DisplacementPump, liquid: Liquid) -> Check:
    is_judged = pump.is_rotary and liquid.is_newtonian
    viscosity = liquid.kinematic_viscosity if is_judged else None
    limit = pump.rated_speed * viscous_speed_share(viscosity or 0.0)
    if problem := speed_problem(pump.speed, pump.rated_speed, viscosity):
        return Check("speed", "Speed", "warn", problem, limit - pump.speed)
    fact = Message(
        "The pump turns at {speed}, against a limit of {limit}.",
        speed=Measure(pump.speed, SPEED),
        limit=Measure(limit, SPEED),
    )
    is_thin = liquid.is_newtonian and viscous_speed_share(liquid.kinematic_viscosity) == 1
    if is_judged or is_thin:
        return Check("speed", "Speed", "pass", fact, limit - pump.speed)
    unknown = "Its speed on this liquid is not checked, as no limit is on file. Ask the maker."
    return Check("speed", "Speed", "not checked", sentences(fact, unknown), limit - pump.speed)


def _relief(pump: DisplacementPump, duty: PumpDuty, liquid: Liquid) -> Check:
    pressure, setting = liquid.pressure(duty.head), pump.relief_pressure
    if pressure < 0:
        held = Message(
            "The line falls by more than it loses, so the pump holds back {pressure} and sets "
            "the flow. Its power is friction alone; ask the maker.",
            pressure=Measure(-pressure, PRESSURE_DIFFERENCE),
        )
        return Check("holding", "Downhill", "note", held, pressure)
    status: Status = "pass"
    remedy: Text = ""
    if duty.flow < pump.relief_flow:
        status = "fail"
        remedy = Message(
            "The valve is open and returns {flow}, which heats the liquid. Cut the losses or the "
            "speed, or raise the setting if pump and pipe allow.",
            flow=Measure(pump.swept_flow - pump.slip_flow(duty.flow) - duty.flow, FLOW),
        )
    elif setting < pressure * (1 + RELIEF_MARGINS[0]):
        status, remedy = "warn", "It may weep. Set it 10 to 15% above the working pressure."
    fact = Message(
        "The pump adds {pressure}, and its relief valve opens at {setting}.",
        pressure=Measure(pressure, PRESSURE_DIFFERENCE),
        setting=Measure(setting, PRESSURE_DIFFERENCE),
    )
    return Check("relief", "Relief valve", status, sentences(fact, remedy), setting - pressure)


def _never_delivers(pump: DisplacementPump) -> Check:
    text = Message(
        "Nothing is delivered: all the flow slips back or passes the relief valve, set at "
        "{setting}. Raise the setting or the speed, if pump and pipe allow.",
        setting=Measure(pump.relief_pressure, PRESSURE_DIFFERENCE),
    )
    return Check("relief", "Relief valve", "fail", text, -pump.relief_pressure)


def _acceleration(pump: DisplacementPump, duty: PumpDuty) -> Iterator[Check]:
    if not (head := pump.acceleration_head):
        return
    fact = Message(
        "The pulsing flow takes {head} from the NPSH available.{counted}",
        head=Measure(head, HEAD),
        counted="" if pump.npsh is None else " It is counted in the NPSH required.",
    )
    spare = None if duty.npsh_available is None else duty.npsh_available - head - (pump.npsh or 0)
    if spare is not None and spare < 0:
        remedy = "The pump will knock. Shorten or widen the suction, slow it, or fit a damper."
        yield Check("acceleration", "Acceleration head", "fail", sentences(fact, remedy), spare)
    else:
        yield Check("acceleration", "Acceleration head", "note", fact, spare or 0.0)
