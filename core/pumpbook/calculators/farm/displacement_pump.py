"""Flow, power, speed limit, relief setting and acceleration head of a displacement pump."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.pump_inputs import NPSH_REQUIRED
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Number, Values, grouped, is_assumed
from pumpbook.forms.displacement_pump import (
    DISPLACEMENT,
    MECHANICAL_EFFICIENCY,
    MECHANISM,
    SLIP,
    SLIP_PRESSURE,
    SLIP_VISCOSITY,
    SOFTNESS,
    is_reciprocating,
)
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.pipe import mean_velocity
from pumpbook.pumps import displacement
from pumpbook.pumps.displacement import THICK, THIN_EFFICIENCY
from pumpbook.report import Output, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import Measure
from pumpbook.units import quantities as q

Found = dict[str, float | Text | None]
_NEEDS = ("density", "viscosity")
_NPSH_NAMES = ("required", "available", "spare")


def _calculate(values: Values) -> Outcome:
    liquid, speed, pressure = liquid_from(values, *_NEEDS), values["speed"], values["pressure"]
    efficiency, margin = values["mechanical_efficiency"], values["relief_margin"]
    work = Working(
        V=(values["displacement"], q.VOLUME),
        omega=(speed, q.SPEED),
        Delta_p=(pressure, q.PRESSURE_DIFFERENCE),
        eta_m=(efficiency, q.EFFICIENCY),
        m=(margin, q.PERCENTAGE),
    )
    explain_liquid(work, liquid, values, *_NEEDS)
    swept = displacement.swept_flow(values["displacement"], speed)
    work.step("Swept flow", "Q_0 = V * omega / (2 * pi)", swept, q.FLOW)
    slip = swept * _explain_slip(work, values, liquid)
    power = displacement.displacement_power(swept, pressure, efficiency)
    work.step("Flow", "Q = Q_0 * (1 - s)", swept - slip, q.FLOW)
    work.step("Shaft power", "P = Q_0 * Delta_p / eta_m", power, q.POWER)
    relief, source = displacement.relief_setting(pressure, margin), displacement.RELIEF_SOURCE
    work.step(
        "Relief setting", "p_r = Delta_p * (1 + m)", relief, q.PRESSURE_DIFFERENCE, source=source
    )
    found: Found = {
        "flow": swept - slip,
        "swept_flow": swept,
        "slip_flow": slip,
        "shaft_power": power,
        "torque": power / speed,
        "efficiency": displacement.overall_efficiency(efficiency, slip / swept),
        "relief_pressure": relief,
        "kinematic_viscosity": liquid.kinematic_viscosity,
        "relief_power": displacement.displacement_power(swept, relief, efficiency),
    }
    warnings = [*liquid.warnings]
    if liquid.kinematic_viscosity > THICK and is_assumed(values, "mechanical_efficiency"):
        warnings.append(THIN_EFFICIENCY)
    if is_reciprocating(values):
        found["acceleration_head"] = head = _explain_acceleration(work, values, swept)
        checked, faults = _explain_npsh(work, values, head)
        found, warnings = found | checked, warnings + faults
        viscosity = None
    else:
        viscosity = liquid.kinematic_viscosity
        found["speed_share"] = share = displacement.viscous_speed_share(viscosity)
        source = displacement.SPEED_SOURCE
        work.step("Share of rated speed allowed", "x", share, q.PERCENTAGE, source=source)
        found["speed_limit"] = values["rated_speed"] and share * values["rated_speed"]
        if share < 1 and not values["rated_speed"]:
            text = (
                "The speed is not checked: on a liquid this thick the pump fills at up to {share} "
                "of its rated speed. Give the rated speed."
            )
            warnings.append(Message(text, share=Measure(round(share, 2), q.PERCENTAGE)))
    if problem := displacement.speed_problem(speed, values["rated_speed"] or 1e9, viscosity):
        warnings.append(problem)
    is_half_given = values["npsh_spare"] is not None and values["npsh_required"] is None
    return Outcome(found, work.steps, warnings, unused=["npsh_available"] if is_half_given else [])


def _explain_slip(work: Working, values: Values, liquid: Liquid) -> float:
    pressure = values["slip_pressure"] or values["pressure"]
    viscosity = values["slip_viscosity"] or liquid.viscosity
    share = displacement.scaled_slip(
        values["slip"], values["pressure"] / pressure, liquid.viscosity / viscosity
    )
    if share >= 1:
        problem = "At this pressure and viscosity all the flow slips back. Check the slip's basis."
        raise InputError("slip", problem)
    work.given(
        s_0=(values["slip"], q.PERCENTAGE),
        p_0=(pressure, q.PRESSURE_DIFFERENCE),
        mu_0=(viscosity, q.DYNAMIC_VISCOSITY),
    )
    note = "As laminar leakage through the clearances."
    work.step("Slip", "s = s_0 * (Delta_p / p_0) * (mu_0 / mu)", share, q.PERCENTAGE, note=note)
    return share


def _explain_acceleration(work: Working, values: Values, swept: float) -> float:
    length, bore = values["suction_length"], values["suction_diameter"]
    velocity, constant = (
        mean_velocity(swept, bore),
        displacement.MECHANISMS[values["mechanism"]].pulsation,
    )
    head = displacement.acceleration_head(
        length, velocity, values["speed"], constant, values["softness"]
    )
    work.given(
        L=(length, q.LENGTH),
        D=(bore, q.DIAMETER),
        C=(constant, q.NUMBER),
        K=(values["softness"], q.NUMBER),
    )
    work.step("Mean suction velocity", "v = 4 * Q_0 / (pi * D**2)", velocity, q.VELOCITY)
    equation = "h_a = L * v * (30 * omega / pi) * C / (K * g)"
    work.step("Acceleration head", equation, head, q.HEAD, source=displacement.ACCELERATION_SOURCE)
    return head


def _explain_npsh(work: Working, values: Values, head: float) -> tuple[Found, list[Text]]:
    """Check the NPSH against the acceleration `head`, which the working has as h_a."""
    required, available, spare = (values[f"npsh_{name}"] for name in _NPSH_NAMES)
    found: Found = {}
    if required is not None:
        found["npsh_needed"] = required + head
        work.given(NPSH_r=(required, q.HEAD))
        work.step("NPSH needed", "NPSH_n = NPSH_r + h_a", required + head, q.HEAD)
    if available is not None and (required is not None or (spare is None and head > available)):
        spare = available - (required or 0.0)
    warnings: list[Text] = []
    if spare is None:
        lacking = " and ".join(n for n in _NPSH_NAMES[:2] if values[f"npsh_{n}"] is None)
        found["npsh_check"] = f"Not checked: give the NPSH {lacking}"
        text = (
            "The NPSH is not checked. The pulsing flow takes {head} on top of what the pump "
            "requires. Give the NPSH {lacking}."
        )
        warnings.append(Message(text, head=Measure(head, q.HEAD), lacking=lacking))
    elif head <= spare:
        found["npsh_check"] = "Enough"
    else:
        found["npsh_check"] = "Too little"
        knocks = Message(
            "The pulsing flow takes {head}, which is more NPSH than there is to spare, so the pump "
            "will knock. Shorten or widen the suction, slow the pump, or fit a damper.",
            head=Measure(head, q.HEAD),
        )
        warnings.append(knocks)
    if values["suction_length"] > displacement.LONGEST_PULSATING_SUCTION:
        long = Message(
            "The acceleration formula is for suction lines up to {most}. Fit a damper at the pump.",
            most=Measure(displacement.LONGEST_PULSATING_SUCTION, q.LENGTH),
        )
        warnings.append(long)
    return found, warnings


_SUCTION = (
    Number("suction_length", "Suction length", q.LENGTH, minimum=0, example="2 m"),
    Number("suction_diameter", "Suction bore", q.DIAMETER, minimum=1e-3, example="100 mm"),
    replace(NPSH_REQUIRED, help="The maker's."),
    Number("npsh_available", "NPSH available", q.HEAD, optional=True, help="For steady flow."),
    Number(
        "npsh_spare",
        "Or the NPSH to spare",
        q.HEAD,
        optional=True,
        help="Available less required.",
        overridden_by=("npsh_required", "npsh_available"),
    ),
)

CALCULATOR = Calculator(
    id="displacement-pump",
    title="Positive-displacement pump",
    topic="farm",
    summary="Flow, slip, power, speed limit and relief setting of a gear, screw or piston pump.",
    explanation=(
        "A displacement pump moves a fixed volume each turn, less what slips back through its "
        "clearances. It builds whatever pressure the line asks for, so it must have a relief "
        "valve, and its motor must carry the power at that valve's setting.\n\n"
        "A thick liquid needs time to fill the pump, so the speed must come down. A piston pump "
        "must also speed up its whole suction line at every stroke, which costs NPSH. To put "
        "one on a system, set the kind of pump in the workbench."
    ),
    valid_range=(
        "Newtonian liquids with no gas. Take slip and efficiency from the maker: the defaults "
        "are assumptions. Speed reductions are for rotary pumps, to 8500 cSt."
    ),
    sources=(f"{sources.CONVEYORS}, sections 4.7 and 6.4", displacement.ACCELERATION_SOURCE),
    inputs=(
        MECHANISM,
        DISPLACEMENT,
        Number("speed", "Speed", q.SPEED, above=0, example="360 rpm"),
        Number("pressure", "Pressure rise", q.PRESSURE_DIFFERENCE, above=0, example="550 kPa"),
        Number("rated_speed", "Rated speed", q.SPEED, above=0, optional=True, example="520 rpm"),
        replace(SLIP, help="Assumed. At this speed."),
        MECHANICAL_EFFICIENCY,
        replace(SLIP_PRESSURE, help="Blank: this pressure."),
        SLIP_VISCOSITY,
        Number(
            "relief_margin",
            "Relief margin",
            q.PERCENTAGE,
            minimum=displacement.RELIEF_MARGINS[0],
            maximum=2,
            default="15 %",
            advanced=True,
        ),
        *grouped(
            "Suction line",
            *(replace(each, when=is_reciprocating) for each in _SUCTION),
            SOFTNESS,
        ),
        *liquid_fields(*_NEEDS),
    ),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True),
        Output("shaft_power", "Shaft power", q.POWER, primary=True, figures=3),
        Output("relief_pressure", "Relief setting", q.PRESSURE_DIFFERENCE, primary=True, figures=3),
        Output("relief_power", "Power at that setting", q.POWER, figures=3),
        Output("swept_flow", "Swept flow", q.FLOW),
        Output("slip_flow", "Slip", q.FLOW, figures=3),
        Output("efficiency", "Overall efficiency", q.EFFICIENCY, figures=3),
        Output("torque", "Shaft torque", q.TORQUE, figures=3),
        Output("kinematic_viscosity", "Viscosity used", q.KINEMATIC_VISCOSITY, figures=3),
        Output("speed_share", "Rated speed allowed", q.PERCENTAGE, figures=3),
        Output("speed_limit", "Speed limit", q.SPEED, figures=3),
        Output("acceleration_head", "Acceleration head", q.HEAD, figures=3),
        Output("npsh_needed", "NPSH needed, with acceleration", q.HEAD, figures=3),
        Output("npsh_check", "NPSH"),
    ),
    function=_calculate,
)
