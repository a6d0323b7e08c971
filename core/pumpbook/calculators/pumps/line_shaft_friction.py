"""Power lost in the bearings of a vertical pump's line shaft."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.diagrams import line_shaft_diagram
from pumpbook.errors import Message, Text
from pumpbook.forms import Number, Toggle, Values
from pumpbook.numerics import spaced
from pumpbook.pumps.performance import (
    LINE_SHAFT_DIAMETERS,
    LINE_SHAFT_SOURCE,
    LINE_SHAFT_SPEEDS,
    RPM,
    bearing_loss,
)
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import FOOT, HORSEPOWER, INCH


def _range_warnings(diameter: float, speed: float) -> list[Text]:
    return [
        Message(
            "The fit covers {name} from {low} to {high}, so this is extrapolated. Ask the pump's "
            "maker.",
            name=name,
            low=Measure(low, quantity),
            high=Measure(high, quantity),
        )
        for name, value, (low, high), quantity in (
            ("shafts", diameter, LINE_SHAFT_DIAMETERS, q.DIAMETER),
            ("speeds", speed, LINE_SHAFT_SPEEDS, q.SPEED),
        )
        if not low * 0.999 <= value <= high * 1.001
    ]


def _calculate(values: Values) -> Outcome:
    diameter, speed, length = values["shaft_diameter"], values["speed"], values["length"]
    flooded, bowl = values["flooded_tube"], values["bowl_power"]

    def loss_at(turning: float) -> float:
        return bearing_loss(diameter, turning, length, flooded)

    loss = loss_at(speed)
    work = Working(
        N_rpm=(speed / RPM, q.NUMBER),
        d_inch=(diameter / INCH, q.NUMBER),
        L=(length, q.LENGTH),
        L_0=(100 * FOOT, q.LENGTH),
        P_0=(HORSEPOWER, q.POWER),
    )
    work.step(
        "Horsepower per 100 ft",
        "w = (0.00030322 * N_rpm + 0.003395) * d_inch**1.8927",
        bearing_loss(diameter, speed, 100 * FOOT) / HORSEPOWER,
        source=LINE_SHAFT_SOURCE,
    )
    work.step(
        "Bearing loss",
        f"P = {'2 * ' if flooded else ''}w * P_0 * L / L_0",
        loss,
        q.POWER,
        note="P_0 is one horsepower, and L_0 is 100 ft.",
    )
    if bowl is not None:
        work.given(P_bowl=(bowl, q.POWER))
        work.step("Power at the shaft's top", "P_top = P_bowl + P", bowl + loss, q.POWER)
    speeds = spaced(min(speed, LINE_SHAFT_SPEEDS[0]), max(speed, LINE_SHAFT_SPEEDS[1]), 8)
    series = Series.of("", loss_at, speeds), Series.marker("Your speed", speed, loss)
    axes = Axis("Speed", q.SPEED), Axis("Bearing loss", q.POWER, low=0)
    return Outcome(
        {"power_loss": loss, "total_power": None if bowl is None else bowl + loss},
        work.steps,
        _range_warnings(diameter, speed),
        [Chart("Loss against speed", *axes, series)],
    )


CALCULATOR = Calculator(
    id="line-shaft-friction",
    title="Line-shaft friction",
    topic="pumps",
    summary="The power that the shaft bearings of a vertical turbine pump take.",
    explanation=(
        "A deep-well pump's curve is for its bowls alone. The driver must also turn the long "
        "shaft in its bearings, so add this loss before you choose a motor.\n\n"
        "The thrust bearing and any gear drive lose more, which their makers can give."
    ),
    valid_range=(
        "Shafts of 13 to 178 mm (0.5 to 7 in) at 450 to 3600 rpm. The fit is within 3% of the "
        "chart behind it."
    ),
    sources=(LINE_SHAFT_SOURCE,),
    inputs=(
        Number(
            "shaft_diameter", "Shaft diameter", q.DIAMETER, above=0, maximum=2, example="1.5 in"
        ),
        Number("speed", "Speed", q.SPEED, above=0, example="1770 rpm"),
        Number("length", "Shaft length", q.LENGTH, above=0, example="60 m"),
        Toggle("flooded_tube", "Flooded shaft tube", help="An enclosed shaft in a flooded tube."),
        Number("bowl_power", "Power of the bowls", q.POWER, above=0, optional=True),
    ),
    outputs=(
        Output("power_loss", "Bearing loss", q.POWER, primary=True, figures=3),
        Output("total_power", "Power at the shaft's top", q.POWER, primary=True),
    ),
    function=_calculate,
    diagram=line_shaft_diagram,
)
