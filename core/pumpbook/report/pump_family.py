"""The pump chart as a maker draws it: a family of speeds or trims, with lines of efficiency."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import get_args

from pumpbook.errors import Message, Text, listed, sentences
from pumpbook.numerics import spaced
from pumpbook.pumps.adjustment import Means, maker_ratios
from pumpbook.pumps.blended_curve import BlendedCurve
from pumpbook.pumps.family import Family, family_ratios, likely_efficiency, pump_family
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.pumps.station import Station
from pumpbook.report import Chart, Series
from pumpbook.report.charts import GREY
from pumpbook.report.system_charts import ANSWER, PUMP, SYSTEM, data_end, head_chart, up_to
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.solution import SystemSolution
from pumpbook.systems.target_duty import can_trim
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook.units.system import InUnits, rounded

# What a pump may say of the speed or the size at which it was tested, best first.
TESTED_SETTINGS = {
    "speed": (("rated_frequency", q.FREQUENCY), ("rated_speed", q.SPEED)),
    "trim": (("rated_diameter", q.DIAMETER),),
}
# A curve of the family is left out if the present curve is this near to it.
_SAME_RATIO = 0.015
SAME_SETTING = 5e-4
_SAME_EFFICIENCY = 0.001


def setting_name(station: Station, means: Means, ratio: float) -> Text:
    """A ratio in Hz, in rpm or as a diameter, if the running pumps share one. Otherwise in %."""
    for name, quantity in TESTED_SETTINGS[means]:
        tested, *others = {getattr(pump, name, None) for pump in station.running}
        if tested and not others:
            return Message("{value}", value=InUnits(partial(_written, tested * ratio, quantity)))
    return f"{plain_number(round(100 * ratio, 1))}% {'speed' if means == 'speed' else 'dia.'}"


def _family_setting(pump: RotodynamicPump, blend: BlendedCurve) -> Text:
    alone = Station([pump])
    size, speed = (setting_name(alone, x, getattr(pump, f"{x}_ratio")) for x in ("trim", "speed"))
    known = (
        (Message("an impeller of {size}", size=size), pump.rated_diameter or pump.trim_ratio != 1),
        (Message("a speed of {speed}", speed=speed), pump.rated_speed or pump.speed_ratio != 1),
    )
    setting = listed([text for text, is_shown in known if is_shown], " and ")
    fact = Message("{pump} has {setting}.", pump=pump.name, setting=setting)
    return sentences(fact if pump.rated_diameter or pump.rated_speed else "", blend.origin)


def changed_settings(station: Station) -> Iterator[Text]:
    """A sentence for each running pump that is trimmed, is at another speed or has a family."""
    templates = {
        "speed": "{pump} runs at {now}, and its curve was tested at {tested}.",
        "trim": "The impeller of {pump} is cut from {tested} to {now}.",
    }
    for pump in station.running:
        alone = Station([pump])
        if isinstance(pump, RotodynamicPump) and pump.blend:
            yield _family_setting(pump, pump.blend)
            continue
        for means in get_args(Means):
            if abs((ratio := getattr(pump, f"{means}_ratio", 1.0)) - 1) > SAME_SETTING:
                tested, now = (setting_name(alone, means, each) for each in (1.0, ratio))
                yield Message(templates[means], pump=pump.name, tested=tested, now=now)


def _written(value: float, quantity: Quantity, units: UnitSystem) -> str:
    """To about a quarter of one per cent or better, and a speed to the whole number."""
    number = units.number(value, quantity)
    return units.as_input(value, quantity, 4 if number >= 1000 or 10 <= number < 20 else 3)


def _ratios(station: Station, means: Means) -> set[float]:
    return {getattr(pump, f"{means}_ratio") for pump in station.running}


def family_of(analysis: Analysis, means: Means) -> Family:
    covered = _ratios(analysis.station, means) | _ratios(analysis.fastest, means)
    ratios = maker_ratios(analysis.station, means) or family_ratios(means, *covered)
    # Upright curves need more room between them for their names.
    ratios = ratios if can_trim(analysis.station) else ratios[::-2][::-1]
    return pump_family(analysis.station, analysis.system.liquid, means, ratios)


def known_curve(station: Station) -> tuple[tuple[float, float], ...]:
    """The station's curve, as far as its data reach."""
    end = data_end(station)
    if station.flow_multiple and can_trim(station) and not station.has_bypass:
        return tuple((flow, station.head(flow)) for flow in spaced(0, end, 25))
    return up_to(station.points, end)


def family_chart(solution: SystemSolution, means: Means, least_end: float = 0.0) -> Chart:
    """The family, the system and the duty. What holds only at the present setting is left out."""
    base, family = solution.base, family_of(solution.base, means)
    curves = {ratio: known_curve(station) for ratio, station in family.curves}
    points = [point for curve in curves.values() for point in curve]
    # The names go past the curves' ends, except where those are at the flow axis.
    room = 1.28 if can_trim(base.station) else 1.1
    chart = head_chart(solution, max(least_end, room * max(flow for flow, _ in points)))
    present = _ratios(base.station, means)
    now = present.pop() if len(present) == 1 else None
    too_near = SAME_SETTING if maker_ratios(base.station, means) else _SAME_RATIO

    def drawn() -> Iterator[Series]:
        for line in family.lines:
            yield Series(f"{line.efficiency:.0%}", line.points, "contour", GREY)
        for ratio, curve in reversed(curves.items()):
            if now is None or abs(ratio - now) > too_near:
                yield Series(setting_name(base.station, means, ratio), curve, "thin", PUMP)
        name = "As set" if now is None else setting_name(base.station, means, now)
        if now is not None and maker_ratios(base.station, means):
            name = Message("{name}, as set", name=name)
        reach = max(data_end(base.station), 1.03 * base.shown.flow)
        for each in chart.series:
            if each.colour == PUMP and each.style in ("line", "dotted"):
                shown = up_to(each.points, reach)
                yield replace(each, label=name if each.style == "line" else "", points=shown)
                name = "" if each.style == "line" else name
            elif each.colour in (SYSTEM, ANSWER) and each.label and each.style != "area":
                yield each

    top = max(chart.y.high or 0.0, 1.12 * max(head for _, head in points))
    title = f"Family of {means}s"
    return Chart(title, chart.x, replace(chart.y, high=top), tuple(drawn()))


def _curve_origins(station: Station, family: Family, means: Means) -> Iterator[Text]:
    pump = station.running[0]
    if not any(getattr(each, "family", ()) for each in station.running):
        yield "The curves are derived by the affinity rules. They are not the maker's tests."
    elif not maker_ratios(station, means):
        yield "The curves are derived from the maker's nearest. They are not the maker's tests."
    else:
        blends = [getattr(p, "blend", None) for _, each in family.curves for p in each.running]
        if all(blend and blend.is_as_published for blend in blends):
            yield "The thin curves are the maker's own."
        else:
            noun = "impellers" if means == "trim" else "speeds"
            yield f"The thin curves are for the maker's {noun}."
        if station.flow_multiple and isinstance(pump, RotodynamicPump) and pump.blend:
            yield pump.blend.origin


def _line_origin(pump: RotodynamicPump, family: Family, means: Means) -> str:
    change = "slowed" if means == "speed" else "trimmed"
    lowest = getattr(family.curves[0][1].running[0], "blend", None)
    if not (pump.blend and lowest):
        return f"The grey lines of efficiency assume a typical loss when a pump is {change}."
    if min(lowest.beyond_efficiency_data) > 1 - SAME_SETTING:
        return "The grey lines of efficiency come from the maker's data."
    return (
        "The grey lines of efficiency assume a typical loss only below the smallest impeller or "
        "the least speed that has an efficiency."
    )


def family_notes(analysis: Analysis, means: Means) -> Iterator[Text]:
    """Where the family's curves and lines come from, and how far to trust them."""
    station, family = analysis.station, family_of(analysis, means)
    pump = station.running[0]
    if not can_trim(station):
        yield (
            "The curves are worked out from the pump's data, and are not the maker's tests. "
            "A displacement pump has no lines of efficiency."
        )
        return
    assert isinstance(pump, RotodynamicPump)
    yield from _curve_origins(station, family, means)
    if len(station.running) > 1:
        yield f"Each curve is for all {len(station.running)} running pumps at one {means}."
    other: Means = "speed" if means == "trim" else "trim"
    if _ratios(station, other) != {1.0}:
        yield f"They are at the present {other}."
    if not station.flow_multiple:
        yield "Unlike pumps share no lines of efficiency."
    elif not family.lines:
        yield "For lines of efficiency, give the pump's efficiency or power at three or more flows."
    else:
        yield _line_origin(pump, family, means)
        yield from _results_beside_lines(analysis)
    if pump.correction:
        yield f"The correction for viscosity is worked out again at each {means}."


def _results_beside_lines(analysis: Analysis) -> Iterator[Text]:
    for duty in analysis.pumps[:1]:
        likely = likely_efficiency(duty.pump, duty.flow)
        if duty.efficiency and duty.efficiency - likely > _SAME_EFFICIENCY:
            yield Message(
                "The results leave that loss out. They give {kept} here, and the lines {likely}.",
                kept=rounded(duty.efficiency, q.EFFICIENCY, 3),
                likely=rounded(likely, q.EFFICIENCY, 3),
            )
