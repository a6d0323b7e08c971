"""The pump, array and tank of a solar water supply."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.duties.diagrams import solar_diagram
from pumpbook.calculators.duties.workbench_links import Copied, copied, job_link, written
from pumpbook.duties import solar
from pumpbook.duties.solar import CONSUMERS
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import (
    Choice,
    Field,
    Number,
    Values,
    grouped,
    is_assumed,
    is_given,
    is_one_of,
    options_of,
)
from pumpbook.report import Column, Output, Table, Working
from pumpbook.units import SI, US, Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import DAY, HOUR, REFERENCE_DENSITY

Found = dict[str, float]
_STARTS = {
    "daily_volume": "The water needed a day",
    "users": "People, stock or a crop",
    "array_power": "An array that I have",
}
# Our own thresholds, above which a figure is probably of something else.
_MOST_SUN = 9 * HOUR
_BEST_EFFICIENCY = 0.75


def _calculate(values: Values) -> Outcome:
    sun, head, efficiency = values["sun_hours"], values["head"], values["efficiency"]
    derating = values["derating"] or 1.0
    work = Working(
        t_sun=(sun, q.SUN_HOURS),
        day=(DAY, q.HOURS),
        H=(head, q.HEAD),
        eta=(efficiency, q.EFFICIENCY),
        k=(derating, q.PERCENTAGE),
        rho=(REFERENCE_DENSITY, q.DENSITY),
    )
    found, tables, daily = Found(), [], values["daily_volume"]
    if values["start"] == "array_power":
        power = values["array_power"]
        flow = solar.array_flow(power, head, efficiency, derating)
        found["daily_volume"] = daily = solar.daily_yield(flow, sun)
        work.given(P=(power, q.SOLAR_POWER))
        work.step("Flow in full sun", "Q = P * k * eta / (rho * g * H)", flow, q.SMALL_FLOW)
        work.step("Water a day", "V_d = Q * t_sun / day", daily, q.DAILY_VOLUME)
    else:
        if daily is None:
            daily, table = _explain_need(work, values)
            found["daily_volume"], tables = daily, [table]
        work.given(V_d=(daily, q.DAILY_VOLUME))
        flow = solar.full_sun_flow(daily, sun)
        found["array_power"] = power = solar.array_power(flow, head, efficiency, derating)
        equation = "Q = V_d * day / t_sun"
        work.step("Flow in full sun", equation, flow, q.SMALL_FLOW, source=solar.SIZING_SOURCE)
        work.step("Array", "P = rho * g * Q * H / (eta * k)", power, q.SOLAR_POWER)
    found |= {"flow": flow} | _explain_extras(work, values, power, daily)
    link = job_link(
        "solar-borehole",
        daily_volume=written(found.get("daily_volume"), q.DAILY_VOLUME)
        or copied(values, "daily_volume"),
        efficiency=Copied("efficiency", written(efficiency * derating, q.EFFICIENCY)),
        **{name: copied(values, name) for name in ("sun_hours", "head", "well_yield")},
    )
    return Outcome(found, work.steps, _warnings(values, flow), tables=tables, links=[link])


def _explain_need(work: Working, values: Values) -> tuple[float, Table]:
    rows, terms = list[tuple[str, float | None, float | None, float]](), []
    for name, consumer in CONSUMERS.items():
        if count := values[name]:
            each, symbol = values[f"{name}_use"], f"V_{len(rows) + 1}"
            source = consumer.source if is_assumed(values, f"{name}_use") else ""
            work.given(n=(count, q.NUMBER), v=(each, q.DAILY_VOLUME))
            work.step(
                consumer.label, f"{symbol} = n * v", count * each, q.DAILY_VOLUME, source=source
            )
            rows.append((consumer.label, count if count % 1 else int(count), each, count * each))
            terms.append(symbol)
    if area := values["crop_area"]:
        depth, efficiency = values["crop_use"], values["irrigation_efficiency"]
        need = solar.crop_need(area, depth, efficiency)
        work.given(A=(area, q.AREA), d=(depth, q.DAILY_DEPTH), eta_i=(efficiency, q.EFFICIENCY))
        work.step("Crop", "V_crop = A * d / eta_i", need, q.DAILY_VOLUME)
        rows.append(("Crop", None, None, need))
        terms.append("V_crop")
    if not rows:
        raise InputError("people", "Give the number of people or animals, or the area of a crop.")
    total = sum(row[-1] for row in rows)
    work.step("Water a day", f"V_d = {' + '.join(terms)}", total, q.DAILY_VOLUME)
    columns = (
        Column("For"),
        Column("Number", q.NUMBER),
        Column("Each", q.DAILY_VOLUME, 3),
        Column("Water", q.DAILY_VOLUME),
    )
    table = Table("The daily need", columns, (*rows, ("Total", None, None, total)))
    return total, replace(table, marked=(len(rows),)).without_blanks()


def _explain_extras(work: Working, values: Values, power: float, daily: float) -> Found:
    found = Found()
    if derating := values["derating"]:
        found["pump_power"] = power * derating
        work.step("Power to the pump", "P_pump = k * P", power * derating, q.SOLAR_POWER)
    if panel := values["panel_power"]:
        found["panels"] = solar.panel_count(power, panel)
        work.given(P_panel=(panel, q.SOLAR_POWER))
        work.step("Panels, before rounding up", "N = P / P_panel", power / panel)
    if time := values["storage_days"]:
        found["storage_volume"] = daily * time
        work.given(t_store=(time, q.DAYS))
        work.step("Storage", "V = V_d * t_store", daily * time, q.VOLUME)
    return found


def _warnings(values: Values, flow: float) -> list[Text]:
    warnings: list[Text] = []
    if values["derating"] is None:
        warnings.append(
            "Nothing is allowed for heat, dust and age, which lower an array's output. Unless the "
            "efficiency includes them, give a derating, such as 80 %."
        )
    if values["sun_hours"] > _MOST_SUN:
        warnings.append(
            "Few places have so many peak sun hours. Give the day's sunshine in kWh/m², and not "
            "the hours of daylight."
        )
    if values["efficiency"] > _BEST_EFFICIENCY:
        warnings.append(
            "This efficiency is high for a pump, motor and controller together. Check that it is "
            "not that of the motor or the pump alone."
        )
    if values["well_yield"] and flow > values["well_yield"]:
        text = Message(
            "In full sun the pump draws {flow}, which is more than the source gives. Pump more "
            "slowly for longer, with a larger array or a tracker, and protect it from running dry.",
            flow=Measure(flow, q.SMALL_FLOW),
        )
        warnings.append(text)
    return warnings


def _has_users(name: str) -> Callable[[Values], bool]:
    return lambda values: values["start"] == "users" and is_given(values, name)


def _user_fields() -> Iterator[Field]:
    for name, consumer in CONSUMERS.items():
        # Each default is written in the unit of its source, so that it is a round figure.
        units = SI if name == "people" else US
        yield Number(
            name,
            consumer.label,
            q.HEADCOUNT,
            minimum=0,
            optional=True,
            when=is_one_of("start", "users"),
        )
        yield Number(
            f"{name}_use",
            "Each uses, a day",
            q.DAILY_VOLUME,
            above=0,
            default=units.say(Measure(consumer.daily_volume, q.DAILY_VOLUME)),
            help="An assumption. A home with plumbing uses far more."
            if name == "people"
            else "An assumption. Hot weather needs more.",
            when=_has_users(name),
        )
    yield Number(
        "crop_area",
        "Area of crop",
        q.LAND_AREA,
        above=0,
        optional=True,
        when=is_one_of("start", "users"),
    )
    yield Number(
        "crop_use",
        "The crop uses, a day",
        q.DAILY_DEPTH,
        above=0,
        maximum=0.1 / DAY,
        help="In the driest month, less any rain. Such as 5 mm.",
        when=_has_users("crop_area"),
    )
    yield Number(
        "irrigation_efficiency",
        "Irrigation efficiency",
        q.EFFICIENCY,
        above=0.01,
        maximum=1,
        default="80 %",
        help="An assumption. The share that reaches the roots.",
        when=_has_users("crop_area"),
    )


CALCULATOR = Calculator(
    id="solar-pump",
    title="Solar pump",
    topic="duty",
    summary="The flow, solar array and storage for a day's water for people, livestock or a crop.",
    explanation=(
        "A solar pump must lift the whole day's water while the sun shines. Peak sun hours are the "
        "day's sunshine on the panels in kWh/m², and are far fewer than the hours of daylight. "
        "Use the month in which the need is greatest for the sunshine.\n\n"
        "The head includes the drawdown, the lift to the tank and the friction at this flow. The "
        "efficiency is that of the pump, motor and controller together. A tank is a cheaper store "
        "for cloudy days than a battery."
    ),
    valid_range=(
        "A first estimate, for cold water and no battery. The flow is taken as proportional to "
        "the sunshine, but a centrifugal pump gives nothing in weak sun. Check the day's yield "
        "and the array's voltage with the pump's maker."
    ),
    sources=(solar.SIZING_SOURCE, solar.PEOPLE_SOURCE, solar.STOCK_SOURCE, solar.POULTRY_SOURCE),
    inputs=(
        Choice("start", "Start from", options_of(_STARTS), default="daily_volume"),
        Number(
            "daily_volume",
            "Water a day",
            q.DAILY_VOLUME,
            above=0,
            maximum=1e5 / DAY,
            example="5000 L/d",
            when=is_one_of("start", "daily_volume"),
        ),
        Number(
            "array_power",
            "Array's rating",
            q.SOLAR_POWER,
            above=0,
            example="600 W",
            when=is_one_of("start", "array_power"),
        ),
        *_user_fields(),
        *grouped(
            "Sun and pump",
            Number(
                "sun_hours",
                "Peak sun hours",
                q.SUN_HOURS,
                minimum=0.1 * HOUR,
                maximum=14 * HOUR,
                example="5 h",
                help="The same number as kWh/m² a day.",
            ),
            Number("head", "Total head", q.HEAD, above=0, example="50 m"),
            Number(
                "efficiency",
                "Overall efficiency",
                q.EFFICIENCY,
                above=0.01,
                maximum=1,
                example="35 %",
                help="From wire to water.",
            ),
            Number(
                "derating",
                "Array gives, of its rating",
                q.EFFICIENCY,
                minimum=0.4,
                maximum=1,
                optional=True,
                example="80 %",
                help="When it is hot, dusty and old.",
            ),
            Number(
                "panel_power",
                "Rating of one panel",
                q.SOLAR_POWER,
                above=0,
                optional=True,
                when=lambda values: values["start"] != "array_power",
            ),
        ),
        *grouped(
            "Tank and source",
            Number("storage_days", "Days to store", q.DAYS, above=0, optional=True, example="3 d"),
            Number("well_yield", "The source's yield", q.SMALL_FLOW, above=0, optional=True),
        ),
    ),
    outputs=(
        Output("flow", "Flow in full sun", q.SMALL_FLOW, primary=True, figures=3),
        Output("array_power", "Array, at least", q.SOLAR_POWER, primary=True, figures=3),
        Output("daily_volume", "Water a day", q.DAILY_VOLUME, primary=True, figures=3),
        Output("pump_power", "Power to the pump", q.SOLAR_POWER, figures=3),
        Output("panels", "Panels", q.NUMBER),
        Output("storage_volume", "Storage tank", q.VOLUME, figures=3),
    ),
    function=_calculate,
    diagram=solar_diagram,
)
