"""Depth of liquid over a suction inlet."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps import duty_parts as parts
from pumpbook.errors import Message, Text
from pumpbook.forms import Number, Values
from pumpbook.numerics import spaced
from pumpbook.piping.pipe import mean_velocity
from pumpbook.pumps.suction import SUBMERGENCE_SOURCE, inlet_froude, minimum_submergence
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q


def _calculate(values: Values) -> Outcome:
    flow, diameter, depth = values["flow"], values["inlet_diameter"], values["depth"]
    least = minimum_submergence(flow, diameter)
    results = {
        "submergence": least,
        "velocity": mean_velocity(flow, diameter),
        "froude": inlet_froude(flow, diameter),
    }
    work = Working(Q=(flow, q.FLOW), D=(diameter, q.DIAMETER))
    work.step("Inlet velocity", "v = 4 * Q / (pi * D**2)", results["velocity"], q.VELOCITY)
    work.step("Froude number", "Fr = v / sqrt(g * D)", results["froude"])
    work.step(
        "Minimum submergence", "S = D * (1 + 2.3 * Fr)", least, q.LENGTH, source=SUBMERGENCE_SOURCE
    )
    warnings: list[Text] = []
    if depth is not None:
        results["spare_depth"] = depth - least
        work.given(z=(depth, q.LENGTH))
        work.step("Depth to spare", "Delta_z = z - S", depth - least, q.LENGTH)
        if depth < least:
            warnings.append(
                Message(
                    "The inlet is {short} too shallow, and a vortex may draw air. Lower it, raise "
                    "the lowest level or fit a wider bell.",
                    short=Measure(least - depth, q.LENGTH),
                )
            )
    series = (
        Series.of(
            "", lambda each: minimum_submergence(flow, each), spaced(0.6 * diameter, 2 * diameter)
        ),
        Series.marker("Your inlet", diameter, least),
    )
    axes = Axis("Inlet diameter", q.DIAMETER), Axis("Minimum submergence", q.LENGTH, low=0)
    return Outcome(
        results, work.steps, warnings, [Chart("Submergence against inlet size", *axes, series)]
    )


CALCULATOR = Calculator(
    id="submergence",
    title="Inlet submergence",
    topic="pumps",
    summary="How deep a suction inlet must be so that it draws no air.",
    explanation=(
        "Liquid drawn from near the surface swirls into a vortex, which feeds the pump air. A "
        "deeper inlet or a wider bell prevents it.\n\n"
        "Measure from the lowest level to the centre of the opening, and use the greatest flow. "
        "NPSH is a separate check, and may call for more depth."
    ),
    valid_range="A round inlet in a tank or sump, with an even approach flow and no swirl.",
    sources=(SUBMERGENCE_SOURCE,),
    inputs=(
        replace(parts.FLOW, example="360 m³/h"),
        Number(
            "inlet_diameter",
            "Inlet diameter",
            q.DIAMETER,
            minimum=1e-3,
            maximum=20,
            example="275 mm",
            help="A bell's outside diameter, or a plain pipe's bore.",
        ),
        Number("depth", "Depth provided", q.LENGTH, minimum=0, optional=True),
    ),
    outputs=(
        Output("submergence", "Minimum submergence", q.LENGTH, primary=True, figures=3),
        Output("spare_depth", "Depth to spare", q.LENGTH, primary=True, figures=3),
        Output("velocity", "Inlet velocity", q.VELOCITY, figures=3),
        Output("froude", "Froude number", q.NUMBER, figures=3),
    ),
    function=_calculate,
)
