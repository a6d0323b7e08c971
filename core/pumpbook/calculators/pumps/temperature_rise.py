"""Warming of the liquid in a pump, and the least flow that limits it."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.pump_inputs import EFFICIENCY, HEAD
from pumpbook.errors import InputError, Message
from pumpbook.forms import Number, Values, grouped, on_water
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import log_spaced
from pumpbook.pumps.performance import temperature_rise
from pumpbook.pumps.regions import ShutoffHeating
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_NEEDS = ("density", "specific_heat")


def _calculate(values: Values) -> Outcome:
    liquid = liquid_from(values, *_NEEDS)
    head, efficiency, limit = values["head"], values["efficiency"], values["allowed_rise"]
    rise = temperature_rise(head, efficiency, liquid.require("specific_heat"))
    work = Working(H=(head, q.HEAD), eta=(efficiency, q.EFFICIENCY))
    explain_liquid(work, liquid, values, *_NEEDS)
    work.step(
        "Temperature rise",
        "Delta_T = g * H * (1 - eta) / (c_p * eta)",
        rise,
        q.TEMPERATURE_DIFFERENCE,
        note="An energy balance: only the power that the pump loses becomes heat.",
    )
    warnings = [*liquid.warnings]
    if rise > limit:
        warnings.append(
            Message(
                "The temperature rise in the pump is above {limit}. Increase the flow, or fit a "
                "bypass back to the tank.",
                limit=Measure(limit, q.TEMPERATURE_DIFFERENCE),
            )
        )
    results, charts = {"temperature_rise": rise}, []
    if values["shutoff_power"] is not None:
        results["minimum_flow"], chart = _minimum_flow(work, values, liquid)
        charts.append(chart)
    return Outcome(results, work.steps, warnings, charts)


def _minimum_flow(work: Working, values: Values, liquid: Liquid) -> tuple[float, Chart]:
    power, head, limit = values["shutoff_power"], values["shutoff_head"], values["allowed_rise"]
    heating = ShutoffHeating(power, head, liquid)
    least = heating.minimum_flow(limit)
    if least is None:
        raise InputError(
            "shutoff_head",
            "This is too small for the liquid's specific heat. Check the units of both.",
        )
    work.given(
        P_0=(power, q.POWER), H_0=(head, q.HEAD), Delta_T_max=(limit, q.TEMPERATURE_DIFFERENCE)
    )
    work.step(
        "Minimum thermal flow",
        "Q_min = P_0 / (rho * (c_p * Delta_T_max + g * H_0))",
        least,
        q.FLOW,
        note="So near shut-off, the power and head are taken as those at shut-off.",
    )
    flows = log_spaced(least / 2, min(10 * least, heating.lossless_flow))
    series = (
        Series.of("", heating.rise, flows),
        Series.of("Allowed", lambda _: limit, (0, flows[-1]), "dashed", GREY),
        Series.marker("Minimum flow", least, limit),
    )
    axes = Axis("Flow", q.FLOW, low=0), Axis("Temperature rise", q.TEMPERATURE_DIFFERENCE, low=0)
    return least, Chart("Temperature rise near shut-off", *axes, series)


CALCULATOR = Calculator(
    id="temperature-rise",
    title="Temperature rise and minimum flow",
    topic="pumps",
    summary="How much a pump warms the liquid, and the least flow that keeps it cool.",
    explanation=(
        "The power that a pump loses heats the liquid. At the duty this is slight, but near "
        "shut-off almost all the power goes into a trickle, which can boil.\n\n"
        "The flow found here guards against heat only. The maker's minimum continuous flow, set "
        "by vibration and recirculation, is usually much higher: use the larger. Allow less rise "
        "for a liquid near its boiling point."
    ),
    valid_range=(
        "Steady flow, with all the losses going into the liquid and no heat of compression. A "
        "bypass must return to the tank, not to the pump's suction."
    ),
    sources=(sources.TOTAL_HEAD,),
    inputs=(
        HEAD,
        EFFICIENCY,
        *grouped(
            "Minimum flow",
            Number(
                "allowed_rise",
                "Allowed rise",
                q.TEMPERATURE_DIFFERENCE,
                default="15 °F",
                minimum=0.01,
                maximum=200,
                help="Makers commonly allow 15 °F (8.3 °C).",
            ),
            Number(
                "shutoff_power",
                "Shaft power at shut-off",
                q.POWER,
                above=0,
                optional=True,
                example="6.5 kW",
                help="On this liquid.",
            ),
            Number(
                "shutoff_head",
                "Head at shut-off",
                q.HEAD,
                density=on_water,
                above=0,
                example="37 m",
                when=lambda values: values["shutoff_power"] is not None,
            ),
        ),
        *liquid_fields(*_NEEDS),
    ),
    outputs=(
        Output(
            "temperature_rise",
            "Temperature rise",
            q.TEMPERATURE_DIFFERENCE,
            primary=True,
            figures=3,
        ),
        Output("minimum_flow", "Minimum thermal flow", q.FLOW, primary=True, figures=3),
    ),
    function=_calculate,
)
