"""Checks on each pump: its data, its settings and where on its curve it runs."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from pumpbook.errors import Message, Text, sentences
from pumpbook.liquids.liquid import Liquid
from pumpbook.pumps.affinity import speed_warnings, trim_warnings
from pumpbook.pumps.curve import PumpCurve
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.performance import temperature_rise
from pumpbook.pumps.pump import Pump, RotodynamicPump, is_within
from pumpbook.pumps.regions import minimum_thermal_flow, preferred_region
from pumpbook.pumps.station import Station
from pumpbook.pumps.viscous import WATER_LIKE_VISCOSITY
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import Check, Status
from pumpbook.systems.study import Criteria
from pumpbook.units import Measure
from pumpbook.units.quantities import FLOW, HEAD, PERCENTAGE, TEMPERATURE_DIFFERENCE

# Id, title, status and text, and the margin by which cases are ranked.
Finding = tuple[str, str, Status, Text, float]
# A rise to the peak of less than this share is the fit's doing rather than the pump's.
_DROOP = 0.01
_POWER_MISMATCH = 0.1


def data_checks(analysis: Analysis) -> Iterator[Check]:
    """On each pump's data and settings. A standby pump is checked too."""
    station, liquid = analysis.station, analysis.system.liquid
    for pump in station.pumps:
        if isinstance(pump, RotodynamicPump):
            found = _curve(pump, liquid, is_parallel=pump.running and not station.in_series)
            yield from pump_checks(pump, station, station.pumps, found)


def duty_checks(analysis: Analysis) -> Iterator[Check]:
    for duty in analysis.pumps:
        if isinstance(duty.pump, RotodynamicPump):
            found = _duty(duty.pump, duty, analysis.study.criteria, analysis.system.liquid)
            yield from pump_checks(duty.pump, analysis.station, analysis.station.running, found)


def pump_checks(
    pump: Pump, station: Station, among: Sequence[Pump], found: Iterable[Finding]
) -> Iterator[Check]:
    """Findings as checks. Like pumps share theirs, and are named if they are `among` others."""
    first = next(each for each in station.pumps if each.is_like(pump))
    names = [each.name for each in among if each.is_like(pump)]
    for topic, title, status, text, margin in found:
        if len(names) < len(among):
            text = Message("{names}: {text}", names=", ".join(names), text=text)
        yield Check(f"{topic}:{first.id}", title, status, text, margin)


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


def _curve(pump: RotodynamicPump, liquid: Liquid, is_parallel: bool) -> Iterator[Finding]:
    if speeds := speed_warnings(pump.speed_ratio):
        yield "speed", "Speed", "warn", sentences(*speeds), 0
    if trims := trim_warnings(pump.trim_ratio):
        yield "trim", "Impeller trim", "warn", sentences(*trims), 0
    if problems := list(filter(None, (*pump.curve.warnings, _mismatch(pump.curve)))):
        yield "fit", "Pump data", "warn", sentences(*problems), 0
    fits = filter(None, (pump.curve.head, pump.curve.efficiency, pump.curve.power))
    if notes := [fit.note for fit in fits if fit.note and not fit.warning]:
        yield "refit", "Pump data", "note", sentences(*notes), 0
    if pump.head(pump.peak_flow) > (1 + _DROOP) * pump.head(0):
        text = Message(
            "The pump curve droops: head falls from {peak} at {flow} to {shut_off} at shut-off. "
            "Keep above that flow{parallel}.",
            peak=Measure(pump.head(pump.peak_flow), HEAD),
            flow=Measure(pump.peak_flow, FLOW),
            shut_off=Measure(pump.head(0), HEAD),
            parallel=". In parallel it may not open against the others" if is_parallel else "",
        )
        yield "droop", "Drooping curve", "warn" if is_parallel else "note", text, 0
    lacks_data = pump.corrects_viscosity and not (pump.speed and pump.best_flow)
    if correction := pump.correction:
        fact = Message(
            "The pump curve is corrected for viscosity: at best efficiency, flow and head are "
            "{flow} and efficiency is {efficiency} of the values on water.",
            flow=Measure(round(correction.flow_factor, 3), PERCENTAGE),
            efficiency=Measure(round(correction.efficiency_factor, 3), PERCENTAGE),
        )
        status: Status = "warn" if correction.warnings else "note"
        yield "viscous", "Viscosity", status, sentences(fact, *correction.warnings), 0
    elif not liquid.is_newtonian:
        reason = "The pump curve is for water and is not corrected for this liquid. Ask the maker."
        yield "viscous", "Viscosity", "warn", reason, 0
    elif liquid.kinematic_viscosity > 2 * WATER_LIKE_VISCOSITY and lacks_data:
        reason = "The pump curve is not corrected for viscosity. Give its speed and efficiencies."
        yield "viscous", "Viscosity", "warn", reason, 0


def _mismatch(curve: PumpCurve) -> Text:
    for flow, power in curve.power.points if curve.power and curve.efficiency else ():
        implied = curve.power_at(flow) if is_within(flow, curve.power_span) else None
        if implied and abs(power - implied) > _POWER_MISMATCH * implied:
            return Message(
                "At {flow} the power given does not match the head and efficiency, which are used "
                "instead. Check the units, and that the power is for water.",
                flow=Measure(flow, FLOW),
            )
    return ""


def _duty(
    pump: RotodynamicPump, duty: PumpDuty, criteria: Criteria, liquid: Liquid
) -> Iterator[Finding]:
    if duty.flow == 0:
        text = "The pump is held shut and will overheat. Stop it, or run it faster."
        yield "held-shut", "Held shut", "fail", text, 0
        return
    spans = {"head": pump.data_span, "power": pump.power_span, "required NPSH": pump.npsh_span}
    beyond = [name for name, span in spans.items() if span and not is_within(duty.flow, span)]
    if beyond and not pump.curve.is_assumed:
        outside = Message(
            "The pump runs at {flow}, beyond the points given, so its {what} extrapolated. Add "
            "a point at this flow.",
            flow=Measure(duty.flow, FLOW),
            what=f"{', '.join(beyond[:-1])} and {beyond[-1]} are"
            if beyond[1:]
            else f"{beyond[0]} is",
        )
        yield "extrapolated", "Extrapolated", "warn", outside, -len(beyond)
    yield _region(pump, duty, criteria)
    if least := thermal_minimum(pump, liquid, criteria.max_temperature_rise):
        fact = Message(
            "Below {least} the pump warms the liquid by more than {limit}.",
            least=Measure(least, FLOW),
            limit=Measure(criteria.max_temperature_rise, TEMPERATURE_DIFFERENCE),
        )
        if duty.flow < least:
            yield (
                "heating",
                "Minimum flow",
                "fail",
                sentences(fact, "Fit a bypass."),
                duty.flow - least,
            )
        else:
            yield "heating", "Minimum flow", "pass", fact, duty.flow - least


def _region(pump: RotodynamicPump, duty: PumpDuty, criteria: Criteria) -> Finding:
    share, title = duty.share_of_best, "Best efficiency"
    if share is None:
        lack = (
            "The pump's operating region is not checked. Give efficiencies on both sides of the "
            "best one."
        )
        return "region", title, "not checked", lack, 0
    low, high = preferred_region(pump.specific_speed(duty.flow))
    status: Status = "pass"
    place = "inside the preferred region."
    if not criteria.allowable_region[0] <= share <= criteria.allowable_region[1]:
        status, place = "fail", "outside the allowable region. Choose another size of pump."
    elif not low <= share <= high:
        status = "warn"
        place = "outside the preferred region, so it wears faster. Change its size or speed."
    text = Message(
        "The pump runs at {share} of its best-efficiency flow, {place}",
        share=Measure(round(share, 2), PERCENTAGE),
        place=place,
    )
    return "region", title, status, text, -abs(share - 1)
