"""Flow through an orifice plate or a Venturi tube in a pipe."""

from fluids.flow_meter import dP_orifice

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.field import meter_parts as parts
from pumpbook.errors import InputError, Message
from pumpbook.field import metering
from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.piping.nozzles import discharge
from pumpbook.piping.pipe import mean_velocity
from pumpbook.report import Output, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_METERS = (
    Option("orifice", "Orifice plate"),
    Option("venturi-cast", "Venturi, as cast"),
    Option("venturi-machined", "Venturi, machined"),
    Option("venturi-welded", "Venturi, welded sheet"),
)
_TAPS = (Option("flange", "Flange"), Option("corner", "Corner"), Option("D", "D and D/2"))
_LEAST_VENTURI_REYNOLDS = 2e5
_WIDEST, _SMALLEST_HOLE, _BORES = 0.75, 0.0125, (0.05, 1.0)


def _calculate(values: Values) -> Outcome:
    liquid, work = liquid_from(values, *parts.NEEDS), Working()
    bore, throat, taps = values["diameter"], values["throat"], values["taps"]
    if throat > 0.95 * bore:
        raise InputError("throat", "This must be clearly smaller than the pipe's bore.")
    head = parts.explain_differential(work, values, liquid)
    coefficient = values["coefficient"] or metering.VENTURI_COEFFICIENTS.get(values["meter"])
    coefficient = coefficient or metering.orifice_coefficient(head, throat, bore, liquid, taps)
    if coefficient > 1:
        raise InputError("differential", "The flow is too slow or thick for this meter's method.")
    flow = discharge(head, throat, coefficient, bore)
    velocity = mean_velocity(flow, bore)

    work.given(d=(throat, q.DIAMETER))
    work.step("Diameter ratio", "beta = d / D", throat / bore)
    source = "as given" if values["coefficient"] else metering.METER_SOURCE
    work.step("Discharge coefficient", "C", coefficient, source=source)
    work.step("Flow", "Q = C * (pi * d**2 / 4) * sqrt(2 * g * h / (1 - beta**4))", flow, q.FLOW)
    work.step("Velocity in the pipe", "v = 4 * Q / (pi * D**2)", velocity, q.VELOCITY)
    reynolds = parts.explain_reynolds(work, values, liquid, velocity)

    warnings = [*liquid.warnings]
    if values["coefficient"] is None:
        warnings += _range_warnings(throat, bore, taps, reynolds)
    results = {
        "flow": flow,
        "coefficient": coefficient,
        "velocity": velocity,
        "reynolds": reynolds,
        "head_loss": dP_orifice(bore, throat, head, 0.0, coefficient) if taps else None,
    }
    return Outcome(results, work.steps, warnings, unused=["taps"] if values["coefficient"] else [])


def _range_warnings(throat: float, bore: float, taps: str | None, reynolds: float) -> list[Message]:
    least = metering.least_orifice_reynolds(throat, bore, taps) if taps else _LEAST_VENTURI_REYNOLDS
    slow = Message(
        "The flow is too slow for the discharge coefficient, which holds from a Reynolds number "
        "of {least}. Calibrate the meter, and give its own.",
        least=float(least),
    )
    odd = Message(
        "The discharge coefficient is for bores of {low} to {high}, with an opening over {hole} "
        "that is 10 to 75% of the bore. Calibrate the meter, and give its own.",
        low=Measure(_BORES[0], q.DIAMETER),
        high=Measure(_BORES[1], q.DIAMETER),
        hole=Measure(_SMALLEST_HOLE, q.DIAMETER),
    )
    fits = _BORES[0] <= bore <= _BORES[1] and max(_SMALLEST_HOLE, bore / 10) <= throat
    return [slow] * (reynolds < least) + [odd] * (not fits or throat > _WIDEST * bore)


CALCULATOR = Calculator(
    id="orifice-meter",
    title="Flow by orifice or Venturi",
    topic="field",
    summary="Flow from the pressure difference across an orifice plate or a Venturi tube.",
    explanation=(
        "The liquid speeds up through the narrow part, and its pressure falls. A plate is cheap "
        "but wastes much of that difference; a Venturi tube recovers most of it.\n\n"
        "For a plate or nozzle that discharges into the air, use the nozzle calculator."
    ),
    valid_range=(
        "A full pipe, long and straight before the meter, and a clean, square edge. A plate's "
        "coefficient is that of Reader-Harris and Gallagher. A Venturi's is a constant, for "
        "Reynolds numbers from about 200 000."
    ),
    sources=(f"{sources.CONVEYORS}, section 5.13", metering.METER_SOURCE),
    inputs=(
        parts.differential_field("25 kPa"),
        parts.BORE,
        Number("throat", "Hole or throat", q.DIAMETER, minimum=1e-4, example="60 mm"),
        Choice("meter", "Meter", _METERS, default="orifice"),
        Choice("taps", "Tappings", _TAPS, default="flange", when=is_one_of("meter", "orifice")),
        Number(
            "coefficient",
            "Discharge coefficient",
            above=0,
            maximum=1,
            optional=True,
            advanced=True,
            help="From a calibration.",
        ),
        *liquid_fields(*parts.NEEDS),
    ),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True, figures=3),
        Output("coefficient", "Discharge coefficient", q.NUMBER, figures=3),
        Output("head_loss", "Head lost for good", q.HEAD, figures=3),
        Output("velocity", "Velocity in the pipe", q.VELOCITY, figures=3),
        Output("reynolds", "Reynolds number", q.NUMBER, figures=3),
    ),
    function=_calculate,
)
