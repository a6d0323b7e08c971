"""Pipes and a gear pump for melted feed fat."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.farm import feed_line_parts as parts
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Number, Values, grouped
from pumpbook.forms.displacement_pump import DISPLACEMENT, MECHANICAL_EFFICIENCY
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.oil import WaltherLine
from pumpbook.pumps import displacement
from pumpbook.report import Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS

_STORED, _HOTTEST = ZERO_CELSIUS + 50, ZERO_CELSIUS + 90
_ASSUMED = "Assumed. Ask the supplier."


def _calculate(values: Values) -> Outcome:
    flow, temperature = values["flow"], values["temperature"]
    if values["hot_viscosity"] >= values["warm_viscosity"]:
        raise InputError("hot_viscosity", "Fat thins as it warms, so this must be the lower one.")
    line = WaltherLine.through(
        (_STORED, values["warm_viscosity"]), (_HOTTEST, values["hot_viscosity"])
    )
    if (viscosity := line.viscosity(temperature)) is None:
        raise InputError("temperature", "The two viscosities give no figure here. Check them.")
    work, density = Working(), values["density"]
    note = "On the viscosity-temperature line of ASTM D341, through the two figures given."
    work.step("Viscosity", "nu", viscosity, q.KINEMATIC_VISCOSITY, note=note)
    fat = Liquid("Tallow", density, viscosity * density)
    lines = parts.explain_lines(work, values, fat, lambda side: None)
    share = displacement.viscous_speed_share(viscosity)
    speeds = parts.explain_speed(work, flow, values["displacement"], share)
    efficiency = values["mechanical_efficiency"]
    power = displacement.displacement_power(flow, max(lines.pressure, 0.0), efficiency)
    work.given(eta_m=(efficiency, q.EFFICIENCY))
    work.step("Shaft power", "P = Q * max(Delta_p, 0) / eta_m", power, q.POWER)

    warnings: list[Text] = []
    if temperature < _STORED - 1e-6:
        text = "Below {least} the fat may set in the pipe. Warm it, and trace and lag the line."
        warnings.append(Message(text, least=Measure(_STORED, q.TEMPERATURE)))
    if temperature > _HOTTEST + 1e-6:
        text = "Overheating spoils fat. Keep it to {most}, and that only just before mixing."
        warnings.append(Message(text, most=Measure(_HOTTEST, q.TEMPERATURE)))
    results = {**lines.results, **speeds, "shaft_power": power}
    return Outcome(results, work.steps, warnings + lines.warnings)


def _viscosity(name: str, label: str, default: str) -> Number:
    return Number(
        name,
        label,
        q.KINEMATIC_VISCOSITY,
        minimum=2e-6,
        maximum=0.1,
        default=default,
        sample=True,
        help=_ASSUMED,
    )


CALCULATOR = Calculator(
    id="tallow-line",
    title="Tallow line",
    topic="farm",
    summary="Pipe sizes, pressures, pump speed and temperature limits for melted feed fat.",
    explanation=(
        "Store fat in daily use at 50 °C (122 °F), and warm it to between 60 and 90 °C (140 and "
        "194 °F) before it is mixed with feed. Keep water out of it.\n\n"
        "Use iron or steel throughout: copper and brass turn fat rancid. Take a displacement "
        "pump with a relief valve, and a motor that can start it on a cooled line."
    ),
    valid_range=(
        "Fully melted fat in schedule 40 steel pipe, at up to 1.5 m/s. The source gives no "
        "viscosity or density for fat, so those shown are assumptions. The pressure limits are "
        "those for molasses. Slip is left out, so run the pump a little faster."
    ),
    sources=(parts.SOURCE,),
    inputs=(
        parts.FLOW,
        Number(
            "temperature",
            "Temperature",
            q.TEMPERATURE,
            minimum=ZERO_CELSIUS + 35,
            maximum=ZERO_CELSIUS + 150,
            default="60 °C",
        ),
        replace(DISPLACEMENT, example="0.1 L"),
        replace(MECHANICAL_EFFICIENCY, default="40 %", help="Assumed."),
        *parts.LINE_FIELDS,
        *grouped(
            "The fat",
            _viscosity("warm_viscosity", "At 50 °C (122 °F)", "35 cSt"),
            _viscosity("hot_viscosity", "At 90 °C (194 °F)", "12 cSt"),
            Number(
                "density",
                "Density",
                q.DENSITY,
                minimum=500,
                default="890 kg/m³",
                sample=True,
                help=_ASSUMED,
            ),
        ),
    ),
    outputs=parts.PIPE_OUTPUTS,
    function=_calculate,
)
