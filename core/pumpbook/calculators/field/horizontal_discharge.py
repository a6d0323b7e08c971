"""Flow from how far the jet of a level pipe carries."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.field.meter_parts import BORE
from pumpbook.field.metering import TABLE_OVER_FREE_FALL, jet_velocity
from pumpbook.forms import Number, Values
from pumpbook.piping.pipe import bore_area
from pumpbook.pumps.suction import inlet_froude
from pumpbook.report import Output, Working
from pumpbook.units import quantities as q
from pumpbook.units.quantities import Quantity

_SOURCE = f"{sources.CONVEYORS}, section 5.15"
# Read from a rule, so in mm or inches.
_RULED = Quantity("diameter", q.LENGTH.dimension, "mm", "in")
# Our own threshold: slower than this, air enters along the top of the pipe.
_FULL_FROUDE = 1.0


def _calculate(values: Values) -> Outcome:
    bore, velocity = values["diameter"], jet_velocity(values["distance"], values["drop"])
    flow = velocity * bore_area(bore)
    low = TABLE_OVER_FREE_FALL * flow
    work = Working(X=(values["distance"], _RULED), Y=(values["drop"], _RULED), D=(bore, q.DIAMETER))
    work.step("Velocity, by free fall", "v = X * sqrt(g / (2 * Y))", velocity, q.VELOCITY)
    work.step("Flow", "Q = v * pi * D**2 / 4", flow, q.FLOW, source=_SOURCE)
    note = "The book's table runs this far under free fall."
    work.step("Cautious flow", f"Q_low = {TABLE_OVER_FREE_FALL} * Q", low, q.FLOW, note=note)
    part_full = (
        "So slow a jet may not fill the pipe, and then the flow is less. Check that it is full "
        "to the top, or fit a narrower end."
    )
    warnings = [part_full] if inlet_froude(flow, bore) < _FULL_FROUDE else []
    return Outcome({"flow": flow, "flow_low": low, "velocity": velocity}, work.steps, warnings)


CALCULATOR = Calculator(
    id="horizontal-discharge",
    title="Flow from an open pipe",
    topic="field",
    summary="Flow from how far the jet of a level pipe carries: the carpenter's square method.",
    explanation=(
        "Lay the long arm of a square along the top of the pipe, with the short arm hanging "
        "down. Slide it out until the short arm's tip touches the top of the jet, and read the "
        "distance from the end of the pipe.\n\n"
        "The jet falls like a stone, so its reach gives its speed."
    ),
    valid_range=(
        "A straight, level pipe that runs full. It is an estimate: the source's own table and "
        "formula differ by a tenth, so both figures are given."
    ),
    sources=(_SOURCE,),
    inputs=(
        Number("distance", "Distance out", _RULED, above=0, example="400 mm"),
        Number("drop", "Drop", _RULED, above=0, default="100 mm", help="The short arm."),
        BORE,
    ),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True, figures=3),
        Output("flow_low", "Cautious flow", q.FLOW, primary=True, figures=3),
        Output("velocity", "Velocity", q.VELOCITY, figures=3),
    ),
    function=_calculate,
)
