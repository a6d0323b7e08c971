"""What a variable-speed drive saves over throttling, from one duty point."""

from dataclasses import replace
from math import isclose
from typing import NamedTuple

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.duties.workbench_links import energy_link
from pumpbook.calculators.pumps.pump_inputs import (
    DRIVE_EFFICIENCY,
    EFFICIENCY,
    FLOW,
    HEAD,
    HEAD_AXES,
    LONGEST_YEAR,
    MOTOR_EFFICIENCY,
    PRICE,
    small_motor_warnings,
)
from pumpbook.duties.speed_control import TYPICAL_SHUT_OFF, DutyPoint, PartLoad
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import (
    Choice,
    Field,
    Form,
    Number,
    NumberList,
    Values,
    grouped,
    is_assumed,
    is_given,
    options_of,
)
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.numerics import spaced
from pumpbook.pumps import economics
from pumpbook.pumps.affinity import speed_warnings
from pumpbook.pumps.economics import MONEY
from pumpbook.pumps.motors import electric_power
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.systems.study import Operation
from pumpbook.units import Measure
from pumpbook.units import quantities as q

Found = dict[str, float | None]
_Step = tuple[str, str, float, q.Quantity]
# The electric power when throttled, and with a drive.
_POWERS_FROM_HEADS = (
    "rho * g * Q * H_t / (eta_t * eta_motor)",
    "rho * g * Q * H / (eta * eta_motor * eta_drive)",
)
_POWERS_FROM_POWER = (
    "P_d * (a - (a - 1) * x**2) / ((2 - x) * eta_motor)",
    "P_d * n * (h_s + (1 - h_s) * x**2) / ((2 - x / n) * eta_motor * eta_drive)",
)
_MOST_ROWS = 12
_LEAST_FLOW = 0.01
# Shares such as 33; 33; 33 % are taken to mean the whole time.
_ROUNDING = 0.0151
_COLUMNS: tuple[Column, ...] = (
    Column("Flow", q.FLOW),
    Column("Time", q.PERCENTAGE, 3),
    Column("Throttled", q.ELECTRIC_POWER, 3),
    Column("With a drive", q.ELECTRIC_POWER, 3),
    Column("Speed", q.PERCENTAGE, 3),
    Column("System head", q.HEAD, 3),
)


class _Row(NamedTuple):
    """One flow and its share of the time, with the electric power by each way of control."""

    flow: float
    share: float
    throttled: float
    slowed: float
    speed: float
    head: float


def _calculate(values: Values) -> Outcome:
    work, warnings = Working(), []
    if has_duty := _has_duty(values):
        liquid = liquid_from(values, "density")
        explain_liquid(work, liquid, values, "density")
        duty, warnings = _explain_duty(work, values, liquid.density), list(liquid.warnings)
    else:
        duty = _explain_power(work, values)
    work.given(
        a=(duty.shut_off, q.NUMBER),
        eta_motor=(values["motor_efficiency"], q.EFFICIENCY),
        eta_drive=(values["drive_efficiency"], q.EFFICIENCY),
    )
    flows = _flows_at_speeds(values, duty) if values["speeds"] else _flows(values, duty)
    profile = enumerate(zip(flows, _time_shares(values, len(flows)), strict=True), 1)
    rows = [_explain_row(work, values, duty, number, *pair) for number, pair in profile]
    found = _explain_means(work, rows)
    if values["hours"]:
        found |= _explain_year(work, values, rows)
    warnings += _warnings(values, duty, rows, found)
    unused = [] if values["hours"] else ["price", "investment"]
    year = sum(values["hours"] or ()) or Operation.running_time
    times = [(row.flow, row.share * year) for row in rows]
    links = [energy_link(values, duty, times)] if has_duty else []
    charts, table = _charts(values, duty, rows), _table(values, duty, rows)
    return Outcome(found, work.steps, warnings, charts, [table], links, unused)


def _has_duty(values: Values) -> bool:
    """Whether the pump is known by its flow and head, and not by its power alone."""
    return not is_given(values, "power")


def _explain_duty(work: Working, values: Values, density: float) -> DutyPoint:
    head, static, shut_off = values["head"], values["static_head"], values["shut_off_head"]
    if static is not None and static > head:
        raise InputError("static_head", "This is part of the total head. Give no more than that.")
    if shut_off is not None and shut_off <= head:
        raise InputError("shut_off_head", "A pump's head rises as it is throttled. Give more.")
    duty = DutyPoint(
        flow=values["flow"],
        head=head,
        static_head=values["static_share"] * head if static is None else static,
        efficiency=values["efficiency"],
        density=density,
        shut_off=shut_off / head if shut_off else TYPICAL_SHUT_OFF,
    )
    work.given(
        Q_d=(duty.flow, q.FLOW),
        H_d=(duty.head, q.HEAD),
        H_s=(duty.static_head, q.HEAD),
        eta_d=(duty.efficiency, q.EFFICIENCY),
    )
    return duty


def _explain_power(work: Working, values: Values) -> DutyPoint:
    if values["static_head"] is not None:
        problem = "With only a power, the total head is unknown. Clear this, and give the share."
        raise InputError("static_head", problem)
    power, motor = values["power"], values["motor_efficiency"]
    work.given(h_s=(values["static_share"], q.PERCENTAGE))
    if values["power_kind"] == "electric":
        work.given(P_e=(power, q.ELECTRIC_POWER), eta_motor=(motor, q.EFFICIENCY))
        power *= motor
        work.step("Shaft power at full speed", "P_d = P_e * eta_motor", power, q.POWER)
    else:
        work.given(P_d=(power, q.POWER))
    return DutyPoint.of_power(power, values["static_share"])


def _flows(values: Values, duty: DutyPoint) -> list[float]:
    """Each flow of the profile, whether it was typed as a flow or as a share of the duty's."""
    assert isinstance(values, Form)
    parsed, full = values.entry("flows").parsed, duty.flow
    assert parsed
    if not _has_duty(values) and any(each.quantity is q.FLOW for each in parsed.readings):
        problem = "With only a power, the full flow is unknown. Give shares of it, as in 80 %."
        raise InputError("flows", problem)
    flows = [each.value * (1 if each.quantity is q.FLOW else full) for each in parsed.readings]
    if not _LEAST_FLOW * full <= min(flows) <= max(flows) <= full * (1 + 1e-9):
        raise InputError(
            "flows",
            "Give flows from 1 to 100 % of the duty's flow, which is the most that the pump "
            "gives. Leave out the time for which it is stopped.",
        )
    return [min(flow, full) for flow in flows]


def _flows_at_speeds(values: Values, duty: DutyPoint) -> list[float]:
    flows = [min(duty.flow_at(speed), duty.flow) for speed in values["speeds"]]
    if min(flows) < _LEAST_FLOW * duty.flow:
        problem = Message(
            "Below {least} of full speed, the pump gives next to no flow. Give a higher speed, "
            "or check the static head.",
            least=Measure(duty.slowed(_LEAST_FLOW * duty.flow).speed, q.PERCENTAGE),
        )
        raise InputError("speeds", problem)
    return flows


def _table(values: Values, duty: DutyPoint, rows: list[_Row]) -> Table:
    columns, cells = _COLUMNS, tuple(map(tuple, rows))
    if not _has_duty(values):
        columns = (Column("Flow", q.PERCENTAGE, 3), *_COLUMNS[1:-1])
        cells = tuple((row.flow / duty.flow, *row[1:-1]) for row in rows)
    return Table("Flow by flow", columns, cells, "The powers are electric.")


def _time_shares(values: Values, count: int) -> list[float]:
    hours = values["hours"] or ()
    if sum(hours) > LONGEST_YEAR * (1 + 1e-9):
        raise InputError("hours", "This is more than a year. Give at most 8784 h in all.")
    name = "hours" if len(hours) > 1 else "time_shares"
    times = values[name]
    if len(times) != count:
        what = "speeds" if values["speeds"] else "flows"
        raise InputError(name, f"There are {count} {what}. Give a value for each.")
    if name == "time_shares" and not isclose(sum(times), 1, abs_tol=_ROUNDING):
        problem = Message(
            "These add up to {total}. Give shares of the running time that add up to 100 %.",
            total=Measure(sum(times), q.PERCENTAGE),
        )
        raise InputError(name, problem)
    return [time / sum(times) for time in times]


def _drawn(values: Values, load: PartLoad, *, has_drive: bool) -> float:
    drive = values["drive_efficiency"] if has_drive else 1.0
    return electric_power(load.power, values["motor_efficiency"], drive)


def _explain_row(
    work: Working, values: Values, duty: DutyPoint, number: int, flow: float, share: float
) -> _Row:
    throttled, slowed = duty.throttled(flow), duty.slowed(flow)
    before, after = (
        _drawn(values, throttled, has_drive=False),
        _drawn(values, slowed, has_drive=True),
    )
    work.given(**{f"f_{number}": (share, q.PERCENTAGE)})
    steps: list[_Step] = []
    if values["speeds"]:
        static = "H_s / H_d" if _has_duty(values) else "h_s"
        work.given(n=(slowed.speed, q.PERCENTAGE))
        equation = f"x = sqrt((a * n**2 - {static}) / (a - {static}))"
        steps.append(("share of the duty's", equation, flow / duty.flow, q.PERCENTAGE))
        if _has_duty(values):
            steps.append(("at that speed", "Q = x * Q_d", flow, q.FLOW))
    elif _has_duty(values):
        work.given(Q=(flow, q.FLOW))
        steps.append(("share of the duty's", "x = Q / Q_d", flow / duty.flow, q.PERCENTAGE))
    else:
        work.given(x=(flow / duty.flow, q.PERCENTAGE))
    if _has_duty(values):
        speed, powers = "(H / H_d + (a - 1) * x**2) / a", _POWERS_FROM_HEADS
        at_full_speed, at_less = _head_steps(throttled, slowed)
    else:
        speed, powers = "(h_s + (a - h_s) * x**2) / a", _POWERS_FROM_POWER
        at_full_speed, at_less = [], []
    steps += at_full_speed
    steps.append(("power when throttled", f"P_t{number} = {powers[0]}", before, q.ELECTRIC_POWER))
    steps += at_less[:1]
    if not values["speeds"]:
        steps.append(("speed", f"n = sqrt({speed})", slowed.speed, q.PERCENTAGE))
    steps += at_less[1:]
    steps.append(("power with a drive", f"P_v{number} = {powers[1]}", after, q.ELECTRIC_POWER))
    for title, equation, value, quantity in steps:
        work.step(f"Flow {number}: {title}", equation, value, quantity)
    return _Row(flow, share, before, after, slowed.speed, slowed.head)


def _head_steps(throttled: PartLoad, slowed: PartLoad) -> tuple[list[_Step], list[_Step]]:
    """The steps to the head and the efficiency, when throttled and when slowed."""
    return [
        ("head when throttled", "H_t = H_d * (a - (a - 1) * x**2)", throttled.head, q.HEAD),
        ("efficiency there", "eta_t = eta_d * x * (2 - x)", throttled.efficiency, q.EFFICIENCY),
    ], [
        ("system head", "H = H_s + (H_d - H_s) * x**2", slowed.head, q.HEAD),
        ("efficiency there", "eta = eta_d * x / n * (2 - x / n)", slowed.efficiency, q.EFFICIENCY),
    ]


def _mean_powers(rows: list[_Row]) -> tuple[float, float]:
    return sum(r.share * r.throttled for r in rows), sum(r.share * r.slowed for r in rows)


def _explain_means(work: Working, rows: list[_Row]) -> Found:
    before, after = _mean_powers(rows)
    for title, symbol, power in (("throttled", "P_t", before), ("with a drive", "P_v", after)):
        terms = " + ".join(f"f_{n} * {symbol}{n}" for n in range(1, len(rows) + 1))
        work.step(f"Mean power, {title}", f"{symbol} = {terms}", power, q.ELECTRIC_POWER)
    work.step("Share saved", "s = 1 - P_v / P_t", 1 - after / before, q.PERCENTAGE)
    return {
        "saved_share": 1 - after / before,
        "throttled_power": before,
        "drive_power": after,
        "lowest_speed": min(row.speed for row in rows),
    }


def _explain_year(work: Working, values: Values, rows: list[_Row]) -> Found:
    time, price, investment = sum(values["hours"]), values["price"], values["investment"]
    before, after = (economics.annual_energy([(power, time)]) for power in _mean_powers(rows))
    work.given(t=(time, q.HOURS))
    work.step("Energy a year, throttled", "E_t = P_t * t", before, q.ENERGY)
    work.step("Energy a year, with a drive", "E_v = P_v * t", after, q.ENERGY)
    work.step("Energy saved a year", "E = E_t - E_v", before - after, q.ENERGY)
    found: Found = {"throttled_energy": before, "drive_energy": after}
    found["energy_saved"] = before - after
    if price is None:
        return found
    found["annual_saving"] = saving = economics.energy_cost(before - after, price)
    work.given(c=(price, q.NUMBER), kWh=(economics.KILOWATT_HOUR, q.ENERGY))
    work.step("Saving a year", "S = c * E / kWh", saving, MONEY)
    if investment is not None and (payback := economics.simple_payback(investment, saving)):
        found["payback"] = payback
        work.given(I=(investment, MONEY), yr=(economics.YEAR, q.YEARS))
        work.step("Simple payback", "t_p = I / S * yr", payback, q.YEARS)
    return found


def _warnings(values: Values, duty: DutyPoint, rows: list[_Row], found: Found) -> list[Text]:
    warnings = speed_warnings(min(row.speed for row in rows))
    if values["shut_off_head"] is None:
        remedy = " Give the shut-off head if you know it." if _has_duty(values) else ""
        warnings.append(
            "The pump's curve is assumed, with a third more head at no flow. A flatter curve "
            f"saves less.{remedy}"
        )
    if values["power_kind"] == "shaft":
        warnings.append(
            "The power is taken as what the pump needs at its shaft. A motor's rating overstates "
            "that, and so the energy and money saved. Give the measured electric power if you can."
        )
    if is_assumed(values, "efficiency"):
        warnings.append(
            "The pump's efficiency is assumed. It changes the power and the money, but not the "
            "share that is saved."
        )
    before, after = _mean_powers(rows)
    if after >= before:
        warnings.append("The drive loses as much as it saves here, or more, so it never pays back.")
    elif found.get("annual_saving") == 0:
        warnings.append("At a price of zero, no money is saved. Give the price that you pay.")
    if values["power_kind"] == "electric":
        # The motor's efficiency is then in the power that was given, and cancels.
        return warnings
    return warnings + small_motor_warnings(values, duty.throttled(duty.flow).power)


def _charts(values: Values, duty: DutyPoint, rows: list[_Row]) -> list[Chart]:
    # With no flow known, the chart is of shares of the full flow.
    unit = 1.0 if _has_duty(values) else duty.flow
    xs = spaced(min(0.2 * duty.flow, *(row.flow for row in rows)) / unit, duty.flow / unit, 25)
    powers = (
        Series.of(
            "Throttled", lambda x: _drawn(values, duty.throttled(x * unit), has_drive=False), xs
        ),
        Series.of(
            "With a drive",
            lambda x: _drawn(values, duty.slowed(x * unit), has_drive=True),
            xs,
            colour=1,
        ),
        Series("", tuple((row.flow / unit, row.throttled) for row in rows), "points"),
        Series("", tuple((row.flow / unit, row.slowed) for row in rows), "points", 1),
    )
    power_axis = Axis("Electric power", q.ELECTRIC_POWER, low=0)
    if not _has_duty(values):
        return [Chart("Power against flow", Axis("Flow", q.PERCENTAGE, low=0), power_axis, powers)]
    heads = (
        Series.of("Pump at full speed", duty.pump_head, spaced(0, duty.flow)),
        Series.of("System", duty.system_head, spaced(0, duty.flow), colour=1),
    )
    return [
        Chart("Power against flow", HEAD_AXES[0], power_axis, powers),
        Chart("Head against flow", *HEAD_AXES, heads, stacked=True),
    ]


def _whole_time(values: Values) -> str:
    if len(values["speeds"] or values["flows"] or ()) != 1:
        raise InputError("time_shares", "Give a share for each flow or speed, as in 20; 50; 30 %.")
    return "100 %"


def _with_duty(field: Field) -> Field:
    """The field, which does not apply to a pump that is known only by its power."""
    return replace(field, when=lambda v: _has_duty(v) and (not field.when or field.when(v)))


CALCULATOR = Calculator(
    id="drive-savings",
    title="Variable-speed drive savings",
    topic="duty",
    summary="What a drive saves over a throttling valve, from one duty point and with static head.",
    explanation=(
        "Give the duty at full speed with the valve open, and how long the pump runs at each "
        "lower flow. A valve wastes the head that the system does not need. A drive slows the "
        "pump until it makes only that head. With no flow or head, give the power at full speed."
        "\n\n"
        "The cube law holds only with no static head. A lift, or a pressure that the drive must "
        "hold, keeps the speed up and cuts the saving, so count both as static head."
    ),
    valid_range=(
        "One radial centrifugal pump, with its best efficiency at the duty point, and a typical "
        "curve. It is compared with throttling, and not with stopping and starting. Motor and "
        "drive efficiencies are taken as constant, though both fall at light load."
    ),
    sources=(sources.DATA_BOOK, "The one-point pump curve of EPANET"),
    inputs=(
        replace(FLOW, label="Flow at full speed", overridden_by=("power",)),
        replace(HEAD, overridden_by=("power",)),
        Number(
            "power",
            "Or the power",
            q.POWER,
            above=0,
            optional=True,
            help="At full speed, if the flow and head are unknown.",
        ),
        Choice(
            "power_kind",
            "That power is",
            options_of({"shaft": "At the shaft", "electric": "Electric"}),
            default="shaft",
            help="A motor's rating overstates the shaft power.",
            when=lambda values: not _has_duty(values),
        ),
        Number(
            "static_share",
            "Static share of the head",
            q.PERCENTAGE,
            minimum=0,
            maximum=1,
            example="40 %",
            help="Lift and held pressure. 0 for a closed loop.",
            overridden_by=("static_head",),
        ),
        Number("static_head", "Or the static head", q.HEAD, minimum=0, optional=True),
        _with_duty(
            replace(EFFICIENCY, example="", default="70 %", help="An assumption. Use the maker's.")
        ),
        _with_duty(
            Number(
                "shut_off_head", "Shut-off head", q.HEAD, above=0, optional=True, help="If known."
            )
        ),
        *grouped(
            "How it runs",
            NumberList(
                "flows",
                "Flows needed",
                q.PERCENTAGE,
                also=(q.FLOW,),
                minimum=0,
                most=_MOST_ROWS,
                example="100; 80; 60 %",
                help="As shares of the full flow, or as flows.",
                overridden_by=("speeds",),
                heading="Flow needed",
            ),
            NumberList(
                "speeds",
                "Or the speeds",
                q.PERCENTAGE,
                above=0,
                maximum=1,
                least_usual=0.02,
                most=_MOST_ROWS,
                optional=True,
                help="As shares of full speed.",
                heading="Or the speed",
            ),
            NumberList(
                "time_shares",
                "Share of time at each",
                q.PERCENTAGE,
                minimum=0,
                maximum=1,
                most=_MOST_ROWS,
                default=_whole_time,
                heading="Share of time",
                example="20; 50; 30 %",
                when=lambda values: len(values["hours"] or ()) < 2,
            ),
            NumberList(
                "hours",
                "Running time a year",
                q.HOURS,
                above=0,
                most=_MOST_ROWS,
                optional=True,
                example="6000 h",
                help="One value is the total. Or give one for each flow, in place of the shares.",
                heading="Time a year",
                lone_value="total",
            ),
        ),
        *grouped(
            "Money",
            replace(PRICE, optional=True),
            Number(
                "investment",
                "Cost of the drive, fitted",
                MONEY,
                above=0,
                optional=True,
                example="4000",
                when=lambda values: is_given(values, "price"),
            ),
            replace(MOTOR_EFFICIENCY, advanced=True),
            replace(DRIVE_EFFICIENCY, default="97 %", help="An assumption."),
        ),
        *map(_with_duty, liquid_fields("density")),
    ),
    outputs=(
        Output("saved_share", "Share of energy saved", q.PERCENTAGE, primary=True, figures=3),
        Output("annual_saving", "Saving a year", MONEY, primary=True, figures=3),
        Output("payback", "Simple payback", q.YEARS, primary=True, figures=2),
        Output("energy_saved", "Energy saved a year", q.ENERGY, figures=3),
        Output("throttled_energy", "Energy a year, throttled", q.ENERGY, figures=3),
        Output("drive_energy", "Energy a year, with a drive", q.ENERGY, figures=3),
        Output("throttled_power", "Mean power, throttled", q.ELECTRIC_POWER, figures=3),
        Output("drive_power", "Mean power, with a drive", q.ELECTRIC_POWER, figures=3),
        Output("lowest_speed", "Lowest speed", q.PERCENTAGE, figures=3),
    ),
    function=_calculate,
)
