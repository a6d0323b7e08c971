"""Pump power and the motor to drive it."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.pump_inputs import (
    DRIVE_EFFICIENCY,
    EFFICIENCY,
    FLOW,
    HEAD,
    MOTOR_EFFICIENCY,
    SPEED,
    explain_electric_power,
    small_motor_warnings,
)
from pumpbook.errors import Text
from pumpbook.forms import Choice, Number, Option, Values, grouped, options_of
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.pumps import motors
from pumpbook.pumps.performance import hydraulic_power, shaft_power
from pumpbook.report import Column, Output, Table, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import quantities as q

_BOTH = "both"
_COLUMNS = Column("Standard"), Column("Motor"), Column("Load at the duty", q.PERCENTAGE, 3)


def _calculate(values: Values) -> Outcome:
    liquid = liquid_from(values, "density")
    flow, head, efficiency, speed = (
        values["flow"],
        values["head"],
        values["efficiency"],
        values["speed"],
    )
    useful = hydraulic_power(flow, head, liquid.density)
    power = shaft_power(flow, head, liquid.density, efficiency)
    work = Working(Q=(flow, q.FLOW), H=(head, q.HEAD), eta=(efficiency, q.EFFICIENCY))
    explain_liquid(work, liquid, values, "density")
    work.step("Hydraulic power", "P_h = rho * g * Q * H", useful, q.POWER, source=sources.DATA_BOOK)
    work.step("Shaft power", "P = P_h / eta", power, q.POWER)
    results: dict[str, float | Text | None] = {
        "hydraulic_power": useful,
        "shaft_power": power,
        "electric_power": explain_electric_power(work, values, power),
    }
    if speed is not None:
        results["torque"] = power / speed
        work.given(omega=(speed, q.SPEED))
        work.step("Shaft torque", "T = P / omega", power / speed, q.TORQUE)

    warnings = [*liquid.warnings, *small_motor_warnings(values, power)]
    greatest = max(power, values["greatest_power"] or 0)
    if (values["greatest_power"] or power) < power:
        warnings.append(
            "The greatest power given is below the power at the duty, so it is not used. Check "
            "that it is for this liquid."
        )
    least = greatest * (1 + values["margin"])
    work.given(P_max=(greatest, q.POWER), m=(values["margin"], q.PERCENTAGE))
    work.step("Least motor rating", "P_least = P_max * (1 + m)", least, q.POWER)
    results["least_rating"] = least
    standards = motors.STANDARDS if values["standard"] == _BOTH else (values["standard"],)
    chosen = {
        each.upper(): motor
        for each in standards
        if (motor := motors.select_motor(least, each, speed))
    }
    for mark, motor in chosen.items():
        work.step(f"Next {mark} motor", f"P_{mark}", motor.power, q.POWER, source=motor.source)
        work.step("Its load at the duty", f"L = P / P_{mark}", power / motor.power, q.PERCENTAGE)
    if len(chosen) > 1:
        results["motor"] = " or ".join(motor.name for motor in chosen.values())
        rows = tuple((mark, motor.name, power / motor.power) for mark, motor in chosen.items())
        return Outcome(results, work.steps, warnings, tables=[Table("Motors", _COLUMNS, rows)])
    if chosen:
        (motor,) = chosen.values()
        load = power / motor.power
        results |= {"motor": motor.name, "motor_power": motor.power, "motor_load": load}
    else:
        warnings.append(
            "This is beyond the standard motors listed. Ask a motor maker, or share the duty "
            "between pumps."
        )
    return Outcome(results, work.steps, warnings)


CALCULATOR = Calculator(
    id="pump-power",
    title="Pump power and motor",
    topic="energy",
    summary="The power that a pump takes, and the standard motor to drive it.",
    explanation=(
        "The liquid gains the hydraulic power, the shaft supplies that and the pump's losses, and "
        "the meter sees the motor's losses too. A motor is rated by its output at the shaft.\n\n"
        "Most radial pumps take more power as the flow rises. If yours can run out along its "
        "curve, give the greatest power on the curve, so that the motor cannot be overloaded."
    ),
    valid_range=(
        "Motors to 500 hp or 1000 kW, with no service factor and no derating for heat or "
        "altitude. NEMA frames are for open three-phase 60 Hz motors; enclosed ones may be "
        "larger. On a viscous liquid, give the corrected efficiency."
    ),
    sources=(sources.DATA_BOOK, motors.NEMA_SOURCE, motors.FRAME_SOURCE, motors.IEC_SOURCE),
    inputs=(
        FLOW,
        HEAD,
        EFFICIENCY,
        *grouped(
            "Motor",
            Choice(
                "standard",
                "Motor standard",
                (Option(_BOTH, "Show both"), *options_of(motors.STANDARDS)),
                default=_BOTH,
            ),
            replace(SPEED, optional=True, help="For the torque and the NEMA frame."),
            Number(
                "margin",
                "Power margin",
                q.PERCENTAGE,
                default="10 %",
                minimum=0,
                maximum=2,
                help="An assumption.",
            ),
            Number(
                "greatest_power",
                "Greatest shaft power",
                q.POWER,
                above=0,
                optional=True,
                help="Anywhere on the curve. Blank sizes for the duty alone.",
            ),
            MOTOR_EFFICIENCY,
            DRIVE_EFFICIENCY,
        ),
        *liquid_fields("density"),
    ),
    outputs=(
        Output("shaft_power", "Shaft power", q.POWER, primary=True),
        Output("motor", "Motor", primary=True),
        Output("hydraulic_power", "Hydraulic power", q.POWER),
        Output("electric_power", "Electric power", q.ELECTRIC_POWER),
        Output("least_rating", "Least motor rating", q.POWER),
        Output("motor_power", "Motor rating", q.POWER, figures=3),
        Output("motor_load", "Motor load at the duty", q.PERCENTAGE, figures=3),
        Output("torque", "Shaft torque", q.TORQUE),
    ),
    function=_calculate,
)
