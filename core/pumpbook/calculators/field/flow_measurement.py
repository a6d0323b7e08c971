"""Flow measured by an orifice, a Venturi, a Pitot tube, a falling jet or a stopwatch."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome, PageLink
from pumpbook.calculators.field.diagrams import (
    open_pipe_diagram,
    orifice_diagram,
    pitot_diagram,
    timed_flow_diagram,
)
from pumpbook.errors import InputError, Message
from pumpbook.field import metering
from pumpbook.forms import Choice, Field, Number, Option, Values, is_one_of, options_of
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.friction import TURBULENT_LIMIT
from pumpbook.piping.pipe import bore_area, mean_velocity, reynolds_number
from pumpbook.report import Output, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.quantities import Quantity

_PITOT_SOURCE = f"{sources.CONVEYORS}, section 5.12"
_NEEDS = ("density", "viscosity")
_BORE = Number("diameter", "Pipe bore", q.DIAMETER, minimum=1e-3, maximum=20, example="100 mm")


def _differential_field(example: str) -> Number:
    return Number(
        "differential",
        "Difference read",
        q.PRESSURE_DIFFERENCE,
        also=(q.HEAD,),
        above=0,
        example=example,
        help="A pressure, or a height of this liquid with its unit.",
    )


def _explain_differential(work: Working, values: Values, liquid: Liquid) -> float:
    """Return the reading as a head. The working gains it as h, with rho, mu and D."""
    explain_liquid(work, liquid, values, *_NEEDS)
    reading = values["differential"]
    work.given(D=(values["diameter"], q.DIAMETER), Delta_p=(reading.value, q.PRESSURE_DIFFERENCE))
    is_head = reading.quantity is q.HEAD
    head: float = reading.value if is_head else liquid.head(reading.value)
    work.step("Difference in head", "h" if is_head else "h = Delta_p / (rho * g)", head, q.HEAD)
    return head


def _explain_reynolds(work: Working, values: Values, liquid: Liquid, velocity: float) -> float:
    """Return the Reynolds number, and add it to a working that has the mean velocity v."""
    reynolds = reynolds_number(velocity, values["diameter"], liquid.kinematic_viscosity)
    work.step("Reynolds number", "Re = rho * v * D / mu", reynolds)
    return reynolds


def _orifice_meter(values: Values) -> Outcome:
    liquid, work = liquid_from(values, *_NEEDS), Working()
    bore, throat = values["diameter"], values["throat"]
    meter = metering.DifferentialMeter(values["meter"], bore, throat, values["taps"] or "flange")
    head = _explain_differential(work, values, liquid)
    coefficient = values["coefficient"] or meter.discharge_coefficient(head, liquid)
    if coefficient > 1:
        raise InputError("differential", "The flow is too slow or thick for this meter's method.")
    flow = meter.flow(head, coefficient)
    velocity = mean_velocity(flow, bore)

    work.given(d=(throat, q.DIAMETER))
    work.step("Diameter ratio", "beta = d / D", meter.diameter_ratio)
    source = "as given" if values["coefficient"] else metering.METER_SOURCE
    work.step("Discharge coefficient", "C", coefficient, source=source)
    work.step("Flow", "Q = C * (pi * d**2 / 4) * sqrt(2 * g * h / (1 - beta**4))", flow, q.FLOW)
    work.step("Velocity in the pipe", "v = 4 * Q / (pi * D**2)", velocity, q.VELOCITY)
    reynolds = _explain_reynolds(work, values, liquid, velocity)

    warnings = [*liquid.warnings]
    if values["coefficient"] is None:
        warnings += _meter_range_warnings(meter, reynolds)
    results = {
        "flow": flow,
        "coefficient": coefficient,
        "velocity": velocity,
        "reynolds": reynolds,
        "head_loss": meter.permanent_loss(head, coefficient),
    }
    return Outcome(results, work.steps, warnings, unused=["taps"] if values["coefficient"] else [])


def _meter_range_warnings(meter: metering.DifferentialMeter, reynolds: float) -> list[Message]:
    warnings = []
    if reynolds < meter.least_reynolds:
        text = Message(
            "The flow is too slow for the discharge coefficient, which holds from a Reynolds "
            "number of {least}. Calibrate the meter, and give its own.",
            least=meter.least_reynolds,
        )
        warnings.append(text)
    if not meter.is_standard_size:
        text = Message(
            "The discharge coefficient is for bores of {low} to {high}, with an opening over "
            "{hole} that is 10 to 75% of the bore. Calibrate the meter, and give its own.",
            low=Measure(metering.STANDARD_BORES[0], q.DIAMETER),
            high=Measure(metering.STANDARD_BORES[1], q.DIAMETER),
            hole=Measure(metering.SMALLEST_THROAT, q.DIAMETER),
        )
        warnings.append(text)
    return warnings


ORIFICE_METER = Calculator(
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
        _differential_field("25 kPa"),
        _BORE,
        Number("throat", "Hole or throat", q.DIAMETER, minimum=1e-4, example="60 mm"),
        Choice("meter", "Meter", options_of(metering.METER_KINDS), default="orifice"),
        Choice(
            "taps",
            "Tappings",
            options_of(metering.ORIFICE_TAPS),
            default="flange",
            when=is_one_of("meter", "orifice"),
        ),
        Number(
            "coefficient",
            "Discharge coefficient",
            above=0,
            maximum=1,
            optional=True,
            advanced=True,
            help="From a calibration.",
        ),
        *liquid_fields(*_NEEDS),
    ),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True, figures=3),
        Output("coefficient", "Discharge coefficient", q.NUMBER, figures=3),
        Output("head_loss", "Head lost for good", q.HEAD, figures=3),
        Output("velocity", "Velocity in the pipe", q.VELOCITY, figures=3),
        Output("reynolds", "Reynolds number", q.NUMBER, figures=3),
    ),
    function=_orifice_meter,
    diagram=orifice_diagram,
)


def _pitot_tube(values: Values) -> Outcome:
    liquid, work = liquid_from(values, *_NEEDS), Working()
    at_tip = metering.pitot_velocity(_explain_differential(work, values, liquid))
    factor = values["pipe_factor"] or 1.0
    velocity = factor * at_tip
    flow = velocity * bore_area(values["diameter"])
    work.step(
        "Velocity at the tip", "u = sqrt(2 * g * h)", at_tip, q.VELOCITY, source=_PITOT_SOURCE
    )
    work.given(F=(factor, q.NUMBER))
    work.step("Mean velocity", "v = F * u", velocity, q.VELOCITY)
    work.step("Flow", "Q = v * pi * D**2 / 4", flow, q.FLOW)
    reynolds = _explain_reynolds(work, values, liquid, velocity)
    warnings = [*liquid.warnings]
    if reynolds < TURBULENT_LIMIT:
        warnings.append(
            "The flow is not turbulent, so the mean may be as little as half the velocity at the "
            "centre. Time a volume instead."
        )
    results = {"flow": flow, "velocity": velocity, "tip_velocity": at_tip, "reynolds": reynolds}
    return Outcome(results, work.steps, warnings)


PITOT_TUBE = Calculator(
    id="pitot-tube",
    title="Flow by Pitot tube",
    topic="field",
    summary="Velocity and flow from the impact pressure on a tube that faces the stream.",
    explanation=(
        "A tube that faces upstream feels the velocity head on top of the static pressure. It "
        "gives the velocity at its tip only, and the centre of a pipe runs faster than the mean."
        "\n\nA free jet from a smooth nozzle has one velocity throughout: give the jet's diameter."
    ),
    valid_range=(
        "Turbulent flow, after a long straight pipe. The usual factor is that of the one-seventh "
        "power law; the real one varies by some 5% with roughness and Reynolds number."
    ),
    sources=(_PITOT_SOURCE,),
    inputs=(
        _differential_field("3 kPa"),
        _BORE,
        Choice(
            "position",
            "The tip is",
            (
                Option("center", "At the pipe's centre", aliases=("centre",)),
                Option("mean", "In a jet, or at the mean"),
            ),
            default="center",
        ),
        Number(
            "pipe_factor",
            "Mean over centre",
            minimum=0.5,
            maximum=1,
            default=f"{metering.PITOT_PIPE_FACTOR:.2f}",
            advanced=True,
            when=is_one_of("position", "center"),
        ),
        *liquid_fields(*_NEEDS),
    ),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True, figures=3),
        Output("velocity", "Mean velocity", q.VELOCITY, primary=True, figures=3),
        Output("tip_velocity", "Velocity at the tip", q.VELOCITY, figures=3),
        Output("reynolds", "Reynolds number", q.NUMBER, figures=3),
    ),
    function=_pitot_tube,
    diagram=pitot_diagram,
)

_JET_SOURCE = f"{sources.CONVEYORS}, section 5.15"
# Read from a rule, so in mm or inches.
_SHORT_LENGTH = Quantity("diameter", q.LENGTH.dimension, "mm", "in")


def _horizontal_discharge(values: Values) -> Outcome:
    bore, velocity = values["diameter"], metering.jet_velocity(values["distance"], values["drop"])
    flow = velocity * bore_area(bore)
    low = metering.JET_TABLE_RATIO * flow
    work = Working(
        X=(values["distance"], _SHORT_LENGTH),
        Y=(values["drop"], _SHORT_LENGTH),
        D=(bore, q.DIAMETER),
    )
    work.step("Velocity, by free fall", "v = X * sqrt(g / (2 * Y))", velocity, q.VELOCITY)
    work.step("Flow", "Q = v * pi * D**2 / 4", flow, q.FLOW, source=_JET_SOURCE)
    note = "The book's table runs this far under free fall."
    equation = f"Q_low = {metering.JET_TABLE_RATIO} * Q"
    work.step("Cautious flow", equation, low, q.FLOW, note=note)
    part_full = (
        "So slow a jet may not fill the pipe, and then the flow is less. Check that it is full "
        "to the top, or fit a narrower end."
    )
    warnings = [] if metering.jet_fills_pipe(flow, bore) else [part_full]
    return Outcome({"flow": flow, "flow_low": low, "velocity": velocity}, work.steps, warnings)


HORIZONTAL_DISCHARGE = Calculator(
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
    sources=(_JET_SOURCE,),
    inputs=(
        Number("distance", "Distance out", _SHORT_LENGTH, above=0, example="400 mm"),
        Number("drop", "Drop", _SHORT_LENGTH, above=0, default="100 mm", help="The short arm."),
        _BORE,
    ),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True, figures=3),
        Output("flow_low", "Cautious flow", q.FLOW, primary=True, figures=3),
        Output("velocity", "Velocity", q.VELOCITY, figures=3),
    ),
    function=_horizontal_discharge,
    diagram=open_pipe_diagram,
)

_TIMED_METHODS = (
    Option("volume", "Volume caught"),
    Option("weight", "Weight caught"),
    Option("round-tank", "Level in an upright round tank"),
    Option("rectangular-tank", "Level in a rectangular tank"),
)
_GREATEST_TIMING_ERROR = 0.05


def _measurement_field(
    name: str, label: str, quantity: Quantity, example: str, *methods: str
) -> Number:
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


def _timed_flow(values: Values) -> Outcome:
    time, timing_error = values["time"], values["timing_error"]
    work = Working(t=(time, q.TIME), Delta_t=(timing_error, q.TIME))
    volume = _explain_volume(work, values)
    work.step("Flow", "Q = V / t", volume / time, q.FLOW, source=sources.CONVEYORS)
    work.step("Error from timing", "e = Delta_t / t", timing_error / time, q.PERCENTAGE)
    short = Message(
        "The time taken is too short to measure well. Run for {least} or more.",
        least=Measure(timing_error / _GREATEST_TIMING_ERROR, q.TIME),
    )
    is_tank = values["method"].endswith("tank")
    return Outcome(
        {"flow": volume / time, "volume": volume, "flow_error": timing_error / time},
        work.steps,
        [short] if timing_error / time > _GREATEST_TIMING_ERROR else [],
        links=[PageLink("Volume in other shapes of tank", "tank-volume", {})] if is_tank else [],
    )


TIMED_FLOW = Calculator(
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
        Choice("method", "What you measured", _TIMED_METHODS, default="volume"),
        _measurement_field("volume", "Volume", q.VOLUME, "200 L", "volume"),
        _measurement_field("mass", "Net weight", q.MASS, "200 kg", "weight"),
        _measurement_field("tank_diameter", "Tank diameter", q.LENGTH, "2 m", "round-tank"),
        _measurement_field("tank_length", "Tank length", q.LENGTH, "3 m", "rectangular-tank"),
        _measurement_field("tank_width", "Tank width", q.LENGTH, "2 m", "rectangular-tank"),
        _measurement_field(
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
    function=_timed_flow,
    diagram=timed_flow_diagram,
)
