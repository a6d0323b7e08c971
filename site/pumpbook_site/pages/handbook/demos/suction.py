"""The demonstrator of NPSH available and required."""

from pumpbook.calculators.declaration import Outcome
from pumpbook.calculators.sketching import sketch
from pumpbook.errors import Text
from pumpbook.forms import Values
from pumpbook.liquids.atmosphere import atmospheric_pressure
from pumpbook.liquids.water_and_steam import water
from pumpbook.numerics import spaced
from pumpbook.pumps.suction import npsh_available, npsh_margin_rule, npsh_with_margin
from pumpbook.report import Chart, Output, Series
from pumpbook.report import symbols as s
from pumpbook.report.charts import GREY
from pumpbook.report.diagrams import Diagram, group
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS
from pumpbook_site.pages.handbook.demos import two_tanks
from pumpbook_site.pages.handbook.demos.demo import Demo, slider
from pumpbook_site.pages.handbook.sample_system import DESIGN_FLOW, axes, pump, system
from pumpbook_site.pages.handbook.values import format_value

_REMEDY = "Raise the level, cool the water or reduce the flow."


def _calculate(values: Values) -> Outcome:
    liquid, air = water(values["temperature"]), atmospheric_pressure(values["altitude"])
    vapor, loss, drawn = liquid.require("vapor_pressure"), system(0, values["friction"]), pump()

    def available(flow: float) -> float:
        return npsh_available(air, vapor, liquid.density, values["level"], loss(flow))

    def required(flow: float) -> float:
        return drawn.npsh_required(flow) or 0.0

    def wanted(flow: float) -> float:
        return npsh_with_margin(required(flow), *npsh_margin_rule("general", None, True))

    flow, flows = values["flow"], spaced(0, 1.4 * DESIGN_FLOW, 21)
    warnings: list[Text] = []
    if available(flow) < required(flow):
        warnings.append(f"The pump cavitates: it needs more NPSH than there is. {_REMEDY}")
    elif available(flow) < wanted(flow):
        warnings.append(f"The margin is thin. {_REMEDY}")
    series = (
        Series.of("Available", available, flows),
        Series.of("Required", required, flows, colour=1),
        Series.of("With margin", wanted, flows, "dashed", GREY),
        Series("", ((flow, required(flow)), (flow, available(flow))), "dotted", 2),
        Series.marker("", flow, available(flow), 2),
    )
    return Outcome(
        {
            "npsh_available": available(flow),
            "npsh_required": required(flow),
            "npsh_margin": available(flow) - required(flow),
            "surface_head": liquid.head(air),
            "vapor_head": liquid.head(vapor),
            "suction_loss": loss(flow),
        },
        warnings=warnings,
        charts=[Chart("NPSH against flow", *axes(1.4, 16, "NPSH", low=-4), series)],
    )


def _schematic(values: Values, outcome: Outcome, units: UnitSystem) -> Diagram:
    level, margin = values["level"], outcome.results["npsh_margin"]
    assert isinstance(margin, float)
    surface = 76 - 11 * level
    side = "above" if level >= 0 else "below"
    height = f"{format_value(Measure(abs(level), q.HEAD), units, 3)} {side}"
    bubbles = (
        s.circle(264 - 7 * i, 76 + 5 * (-1) ** i, 4.5 - 0.3 * i, "bubble")
        for i in range(min(3 + int(-2 * margin), 9))
    )
    return sketch(
        f"A pump draws from a tank whose surface is {height} it.",
        s.tank(8, 12, 84, 178, surface),
        s.label(50, 172, format_value(Measure(values["temperature"], q.TEMPERATURE), units, 3)),
        s.pipe(92, 168, 200, 168, 200, 76, 350, 76),
        s.pump(286, 76, radius=17),
        group(*bubbles) if margin < 0 else None,
        s.label(286, 114, "Cavitating", "middle.failed") if margin < 0 else None,
        s.line(96, 76, 196, 76, style="guide"),
        s.line(92, surface, 116, surface, style="guide"),
        s.dimension(108, 76, 108, surface),
        s.label(116, 66 if level >= 0 else 95, height, "marked"),
        s.arrow(312, 60, 322 + 20 * values["flow"] / DESIGN_FLOW, 60, "flow"),
        height=186,
    )


NPSH = Demo(
    name="npsh",
    title="Make a pump cavitate",
    summary="Lower the supply, warm the water or raise the flow, and watch the NPSH margin close.",
    chapter="npsh",
    explanation=f"{two_tanks.NOTE} The liquid is water, in an open tank.",
    things_to_try=(
        "Raise the flow. The two curves close in from both sides.",
        "Warm the water. Little happens at first, and then a great deal.",
        "With the water near boiling, find the level that saves the pump.",
    ),
    inputs=(
        slider("level", "Surface above pump", q.HEAD, -7, 5, "-2 m"),
        slider("flow", "Flow", q.FLOW, 0.2 * DESIGN_FLOW, 1.35 * DESIGN_FLOW, "100 m³/h"),
        slider(
            "temperature",
            "Temperature",
            q.TEMPERATURE,
            ZERO_CELSIUS + 5,
            ZERO_CELSIUS + 90,
            "20 °C",
        ),
        slider("friction", "Friction at design flow", q.HEAD, 0, 4, "1 m"),
        slider("altitude", "Altitude", q.LENGTH, 0, 2400, "0 m"),
    ),
    outputs=(
        Output("npsh_available", "Available", q.HEAD, primary=True, figures=3),
        Output("npsh_required", "Required", q.HEAD, primary=True, figures=3),
        Output("npsh_margin", "Margin", q.HEAD, primary=True, figures=3),
        Output("surface_head", "Atmosphere, as head", q.HEAD, figures=3),
        Output("vapor_head", "Vapour pressure, as head", q.HEAD, figures=3),
        Output("suction_loss", "Suction friction", q.HEAD, figures=3),
    ),
    function=_calculate,
    schematic=_schematic,
)
