"""Flow from a volume, a weight or a change of level, and a stopwatch."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome, PageLink
from pumpbook.errors import Message
from pumpbook.forms import Choice, Field, Number, Option, Values, is_one_of
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.piping.pipe import bore_area
from pumpbook.report import Output, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.quantities import Quantity

_METHODS = (
    Option("volume", "Volume caught"),
    Option("weight", "Weight caught"),
    Option("round-tank", "Level in an upright round tank"),
    Option("rectangular-tank", "Level in a rectangular tank"),
)
_POOR_TIMING = 0.05


def _measured(name: str, label: str, quantity: Quantity, example: str, *methods: str) -> Number:
    return Number(
        name, label, quantity, above=0, example=example, when=is_one_of("method", *methods)
    )


def _if_weighed(field: Field) -> Field:
    own = field.when or (lambda values: True)
    return replace(field, when=lambda values: values["method"] == "weight" and own(values))


def _explain_volume(work: Working, values: Values) -> float:
    method, change = values["method"], values["level_change"]
    volume: float = values["volume"]
    if method == "volume":
        work.step("Volume", "V", volume, q.VOLUME, source="as given")
    elif method == "weight":
        liquid = liquid_from(values, "density")
        volume = values["mass"] / liquid.density
        explain_liquid(work, liquid, values, "density")
        work.given(m=(values["mass"], q.MASS))
        work.step("Volume", "V = m / rho", volume, q.VOLUME)
    elif method == "round-tank":
        volume = bore_area(values["tank_diameter"]) * change
        work.given(D=(values["tank_diameter"], q.LENGTH), Delta_z=(change, q.LENGTH))
        work.step("Volume", "V = pi * D**2 * Delta_z / 4", volume, q.VOLUME)
    else:
        length, width = values["tank_length"], values["tank_width"]
        volume = length * width * change
        work.given(L=(length, q.LENGTH), W=(width, q.LENGTH), Delta_z=(change, q.LENGTH))
        work.step("Volume", "V = L * W * Delta_z", volume, q.VOLUME)
    return volume


def _calculate(values: Values) -> Outcome:
    time, slip = values["time"], values["timing_error"]
    work = Working(t=(time, q.TIME), Delta_t=(slip, q.TIME))
    volume = _explain_volume(work, values)
    work.step("Flow", "Q = V / t", volume / time, q.FLOW, source=sources.CONVEYORS)
    work.step("Error from timing", "e = Delta_t / t", slip / time, q.PERCENTAGE)
    short = Message(
        "The time taken is too short to measure well. Run for {least} or more.",
        least=Measure(slip / _POOR_TIMING, q.TIME),
    )
    is_tank = values["method"].endswith("tank")
    return Outcome(
        {"flow": volume / time, "volume": volume, "flow_error": slip / time},
        work.steps,
        [short] if slip / time > _POOR_TIMING else [],
        links=[PageLink("Volume in other shapes of tank", "tank-volume", {})] if is_tank else [],
    )


CALCULATOR = Calculator(
    id="timed-flow",
    title="Flow by bucket and stopwatch",
    topic="field",
    summary="Flow from a timed volume, weight or change of tank level.",
    explanation=(
        "Catching the flow is the most accurate way to measure it. Let it settle first, time it "
        "for as long as you can, and take the mean of several runs.\n\n"
        "For a tank on its side, find the volume at both levels with the tank calculator, and "
        "enter the difference as a volume."
    ),
    valid_range="Steady flow, with nothing else entering or leaving the vessel.",
    sources=(f"{sources.CONVEYORS}, section 5.11",),
    inputs=(
        Choice("method", "What you measured", _METHODS, default="volume"),
        _measured("volume", "Volume", q.VOLUME, "200 L", "volume"),
        _measured("mass", "Net weight", q.MASS, "200 kg", "weight"),
        _measured("tank_diameter", "Tank diameter", q.LENGTH, "2 m", "round-tank"),
        _measured("tank_length", "Tank length", q.LENGTH, "3 m", "rectangular-tank"),
        _measured("tank_width", "Tank width", q.LENGTH, "2 m", "rectangular-tank"),
        _measured(
            "level_change", "Change of level", q.LENGTH, "0.3 m", "round-tank", "rectangular-tank"
        ),
        Number("time", "Time taken", q.TIME, above=0, example="48 s"),
        Number(
            "timing_error",
            "Timing error",
            q.TIME,
            minimum=0,
            default="0.5 s",
            advanced=True,
            help="Assumed.",
        ),
        *map(_if_weighed, liquid_fields("density")),
    ),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True, figures=3),
        Output("volume", "Volume", q.VOLUME),
        Output("flow_error", "Possible timing error", q.PERCENTAGE, figures=2),
    ),
    function=_calculate,
)
