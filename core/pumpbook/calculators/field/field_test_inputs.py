"""The field test's form, and the gauges, curve and power that it describes."""

from dataclasses import replace

from pumpbook.calculators.field import gauge_parts
from pumpbook.calculators.pumps import duty_parts
from pumpbook.errors import InputError, Message, Text
from pumpbook.field.gauges import Gauges, supply_power
from pumpbook.forms import (
    Choice,
    Field,
    Form,
    Number,
    NumberList,
    Option,
    Values,
    grouped,
    is_one_of,
    on_water,
)
from pumpbook.forms.liquid import liquid_fields
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.report import Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_PHASES = {"three-phase": 3, "single-phase": 1}
_HAS_AMPS = is_one_of("power_reading", *_PHASES)


def _share(name: str, label: str, default: str, help: str) -> Number:
    # A test gauge may be good to 0.1 %.
    return Number(
        name,
        label,
        q.PERCENTAGE,
        minimum=0,
        maximum=0.5,
        least_usual=0.001,
        default=default,
        help=help,
    )


def _full_scale(side: str) -> Number:
    return Number(
        f"{side}_range",
        f"{side.title()} gauge span",
        q.PRESSURE_DIFFERENCE,
        above=0,
        optional=True,
        help="Blank: twice the reading.",
    )


def _folded(*fields: Field) -> list[Field]:
    return [replace(each, advanced=True) for each in fields]


FIELDS = (
    Number("discharge_pressure", "Discharge gauge", q.GAUGE_PRESSURE, example="385 kPa"),
    Number(
        "suction_pressure",
        "Suction gauge",
        q.GAUGE_PRESSURE,
        example="-25 kPa",
        help="Vacuum: minus, or 8 inHg vac.",
    ),
    *grouped(
        "The maker's curve",
        replace(
            duty_parts.CURVE_FLOW,
            example="0; 40; 80; 120 m³/h",
            optional=True,
            help="With semicolons between. Clear both lists if you have no curve.",
        ),
        replace(duty_parts.CURVE_HEAD, example="52; 49.5; 42.5; 31 m", optional=True),
        *_folded(
            NumberList(
                "pump_efficiency",
                "Curve efficiencies",
                q.EFFICIENCY,
                minimum=0,
                maximum=1,
                optional=True,
            ),
            NumberList(
                "pump_npsh",
                "Curve NPSH required",
                q.HEAD,
                density=on_water,
                minimum=0,
                optional=True,
            ),
            Number(
                "curve_speed", "Curve speed", q.SPEED, same_motor="speed", above=0, optional=True
            ),
            duty_parts.CURVE_FIT,
        ),
    ),
    *grouped(
        "If you measured them",
        replace(
            duty_parts.FLOW,
            label="Measured flow",
            minimum=0,
            above=None,
            example="",
            optional=True,
            help="Needed to judge wear.",
        ),
        replace(
            duty_parts.SPEED,
            label="Measured speed",
            same_motor="curve_speed",
            example="",
            optional=True,
        ),
        Choice(
            "power_reading",
            "Electrical reading",
            (
                Option("none", "None"),
                Option("three-phase", "Volts and amps, three-phase"),
                Option("single-phase", "Volts and amps, single-phase"),
                Option("meter", "Power meter"),
            ),
            default="none",
        ),
        Number("voltage", "Line voltage", q.VOLTAGE, above=0, example="400 V", when=_HAS_AMPS),
        Number("current", "Current", q.CURRENT, above=0, example="23 A", when=_HAS_AMPS),
        Number(
            "power_factor",
            "Power factor",
            above=0,
            maximum=1,
            default="0.85",
            help="Assumed. Less at part load.",
            when=_HAS_AMPS,
        ),
        Number(
            "electric_power",
            "Electric power",
            q.ELECTRIC_POWER,
            above=0,
            example="13.5 kW",
            when=is_one_of("power_reading", "meter"),
        ),
        replace(duty_parts.MOTOR_EFFICIENCY, when=is_one_of("power_reading", "meter", *_PHASES)),
    ),
    *grouped(
        "Where the gauges are",
        *_folded(
            *map(gauge_parts.height_field, reversed(gauge_parts.SIDES)),
            *map(gauge_parts.bore_field, reversed(gauge_parts.SIDES)),
            ALTITUDE,
        ),
    ),
    *grouped(
        "Accuracy",
        *_folded(
            _share(
                "gauge_accuracy", "Gauge accuracy", "1.6 %", "Of the span, either way. Assumed."
            ),
            _share(
                "curve_tolerance", "Curve tolerance", "5 %", "Of the head, either way. Assumed."
            ),
            *map(_full_scale, reversed(gauge_parts.SIDES)),
        ),
    ),
    *liquid_fields("density", extras=("viscosity", "vapor_pressure")),
)


def gauges_from(values: Values, liquid: Liquid) -> Gauges:
    vacuum = -atmosphere_from(values)
    for side in gauge_parts.SIDES:
        if values[f"{side}_pressure"] < vacuum:
            problem = Message(
                "This is below a full vacuum, {vacuum}. Check its unit.",
                vacuum=Measure(vacuum, q.GAUGE_PRESSURE),
            )
            raise InputError(f"{side}_pressure", problem)
    suction, discharge = gauge_parts.tappings(values)
    if (suction.bore is None) != (discharge.bore is None):
        side = "discharge" if suction.bore else "suction"
        raise InputError(f"{side}_diameter", "Give both bores, or neither if they are the same.")
    pressures = values["suction_pressure"], values["discharge_pressure"]
    return Gauges(liquid, suction, discharge, *pressures)


def vacuum_warnings(values: Values) -> list[Text]:
    """A compound gauge shows only its vacuum in mercury, and prints no minus sign."""
    assert isinstance(values, Form)
    parsed = values.entry("suction_pressure").parsed
    assert parsed
    label = parsed.readings[0].label
    if parsed.value <= 0 or "Hg" not in label or label.endswith("(a)"):
        return []
    text = Message(
        "The suction reading of {typed} is taken as a pressure above the atmosphere, but a gauge "
        "in that unit usually shows vacuum. If yours does, type it with a minus sign.",
        typed=parsed.text,
    )
    return [text]


def gauge_spans(values: Values) -> float:
    """Both gauges' spans together. None is taken to span less than a vacuum gauge does."""
    return float(
        sum(
            values[f"{side}_range"] or max(2 * abs(values[f"{side}_pressure"]), 1e5)
            for side in gauge_parts.SIDES
        )
    )


def pump_from(values: Values, liquid: Liquid) -> RotodynamicPump | None:
    """The maker's pump at the measured speed, on this liquid."""
    if values["pump_flow"] is None and values["pump_head"] is None:
        return None
    curve = duty_parts.curve_from(values)
    speed, rated = values["speed"], values["curve_speed"]
    if speed and not rated:
        raise InputError("curve_speed", "This is needed to move the curve to your speed. Give it.")
    ratio = speed / rated if speed else 1.0
    if not 0.1 <= ratio <= 3:
        raise InputError("speed", "This is too far from the curve's speed. Check both.")
    pump = RotodynamicPump(curve=curve, rated_speed=rated, speed_ratio=ratio)
    return pump.on(liquid) if liquid.known("viscosity") else pump


def explain_power(work: Working, values: Values) -> tuple[float, float] | None:
    """Electric and shaft power, put into the working as P_e and P."""
    reading = values["power_reading"]
    if reading == "none":
        return None
    drawn = values["electric_power"]
    work.given(P_e=(drawn, q.ELECTRIC_POWER), eta_motor=(values["motor_efficiency"], q.EFFICIENCY))
    if phases := _PHASES.get(reading):
        volts, amps, factor = values["voltage"], values["current"], values["power_factor"]
        drawn = supply_power(volts, amps, factor, phases)
        work.given(U=(volts, q.VOLTAGE), I=(amps, q.CURRENT), PF=(factor, q.NUMBER))
        root = "sqrt(3) * " if phases == 3 else ""
        work.step("Electric power", f"P_e = {root}U * I * PF", drawn, q.ELECTRIC_POWER)
    shaft = drawn * values["motor_efficiency"]
    work.step("Shaft power", "P = eta_motor * P_e", shaft, q.POWER)
    return drawn, shaft
