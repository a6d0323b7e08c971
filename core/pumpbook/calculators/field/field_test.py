"""A test of a running pump from its gauges, against the maker's curve."""

from dataclasses import replace
from typing import Literal
from urllib.parse import quote, urlencode

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome, PageLink
from pumpbook.calculators.field.diagrams import field_test_diagram
from pumpbook.calculators.field.gauge_readings import (
    SIDES,
    bore_field,
    explain_tapping,
    height_field,
    tappings_from,
)
from pumpbook.calculators.pumps.pump_inputs import (
    CURVE_EFFICIENCY,
    CURVE_FIT,
    CURVE_FLOW,
    CURVE_HEAD,
    CURVE_NPSH,
    FIT_OUTPUT,
    FLOW,
    HEAD_AXES,
    MOTOR_EFFICIENCY,
    SPEED,
    curve_from,
    curve_warnings,
    small_motor_warnings,
    unused_fit,
)
from pumpbook.errors import InputError, Message, Text
from pumpbook.field.diagnosis import PumpTest, lacks_viscous_correction, likely_causes
from pumpbook.field.gauges import (
    FlowRange,
    Gauges,
    assumed_span,
    flow_from_head,
    flow_from_power,
    head_error,
    supply_power,
)
from pumpbook.forms import (
    Choice,
    Field,
    Form,
    Number,
    Option,
    Values,
    grouped,
    is_one_of,
)
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import spaced
from pumpbook.pumps.performance import hydraulic_power
from pumpbook.pumps.pump import RotodynamicPump, is_within
from pumpbook.report import Chart, Output, Region, Series, Working, pump_curves
from pumpbook.report.charts import GREY
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import SI, Measure
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number

Found = dict[str, float | Text | None]
_VERDICTS = {-1: "Below its curve", 0: "On its curve", 1: "Above its curve"}
_PHASES: dict[str, Literal[1, 3]] = {"three-phase": 3, "single-phase": 1}
_HAS_AMPS = is_one_of("power_reading", *_PHASES)


def _tolerance_field(name: str, label: str, default: str, help: str) -> Number:
    # A test gauge may be good to 0.1 %.
    return Number(
        name,
        label,
        q.PERCENTAGE,
        minimum=0,
        maximum=0.5,
        least_usual=0.001,
        default=default,
        help=help,
    )


def _span_field(side: str) -> Number:
    return Number(
        f"{side}_range",
        f"{side.title()} gauge span",
        q.PRESSURE_DIFFERENCE,
        above=0,
        optional=True,
        help="Blank: twice the reading.",
    )


def _advanced(*fields: Field) -> list[Field]:
    return [replace(each, advanced=True) for each in fields]


_FIELDS = (
    Number(
        "suction_pressure",
        "Suction gauge",
        q.GAUGE_PRESSURE,
        example="-25 kPa",
        help="Vacuum: minus, or 8 inHg vac.",
    ),
    Number("discharge_pressure", "Discharge gauge", q.GAUGE_PRESSURE, example="385 kPa"),
    *grouped(
        "The maker's curve",
        replace(
            CURVE_FLOW,
            example="0; 40; 80; 120 m³/h",
            optional=True,
            help="Leave this empty if you have no curve. Efficiency and NPSHr are optional.",
        ),
        replace(CURVE_HEAD, example="52; 49.5; 42.5; 31 m", optional=True),
        CURVE_EFFICIENCY,
        CURVE_NPSH,
        *_advanced(
            Number(
                "curve_speed", "Curve speed", q.SPEED, same_motor="speed", above=0, optional=True
            ),
            CURVE_FIT,
        ),
    ),
    *grouped(
        "If you measured them",
        replace(
            FLOW,
            label="Measured flow",
            minimum=0,
            above=None,
            example="",
            optional=True,
            help="Needed to judge wear.",
        ),
        replace(
            SPEED,
            label="Measured speed",
            same_motor="curve_speed",
            example="",
            optional=True,
        ),
        Choice(
            "power_reading",
            "Electrical reading",
            (
                Option("none", "None"),
                Option("three-phase", "Volts and amps, three-phase"),
                Option("single-phase", "Volts and amps, single-phase"),
                Option("meter", "Power meter"),
            ),
            default="none",
        ),
        Number("voltage", "Line voltage", q.VOLTAGE, above=0, example="400 V", when=_HAS_AMPS),
        Number("current", "Current", q.CURRENT, above=0, example="23 A", when=_HAS_AMPS),
        Number(
            "power_factor",
            "Power factor",
            above=0,
            maximum=1,
            default="0.85",
            help="Assumed. Less at part load.",
            when=_HAS_AMPS,
        ),
        Number(
            "electric_power",
            "Electric power",
            q.ELECTRIC_POWER,
            above=0,
            example="13.5 kW",
            when=is_one_of("power_reading", "meter"),
        ),
        replace(MOTOR_EFFICIENCY, when=is_one_of("power_reading", "meter", *_PHASES)),
    ),
    *grouped(
        "Where the gauges are",
        *_advanced(
            *map(height_field, SIDES),
            *map(bore_field, SIDES),
            ALTITUDE,
        ),
    ),
    *grouped(
        "Accuracy",
        *_advanced(
            _tolerance_field(
                "gauge_accuracy", "Gauge accuracy", "1.6 %", "Of the span, either way. Assumed."
            ),
            _tolerance_field(
                "curve_tolerance", "Curve tolerance", "5 %", "Of the head, either way. Assumed."
            ),
            *map(_span_field, SIDES),
        ),
    ),
    *liquid_fields("density", extras=("viscosity", "vapor_pressure")),
)


def _gauges_from(values: Values, liquid: Liquid) -> Gauges:
    vacuum = -atmosphere_from(values)
    for side in SIDES:
        if values[f"{side}_pressure"] < vacuum:
            problem = Message(
                "This is below a full vacuum, {vacuum}. Check its unit.",
                vacuum=Measure(vacuum, q.GAUGE_PRESSURE),
            )
            raise InputError(f"{side}_pressure", problem)
    suction, discharge = tappings_from(values)
    if (suction.bore is None) != (discharge.bore is None):
        side = "discharge" if suction.bore else "suction"
        raise InputError(f"{side}_diameter", "Give both bores, or neither if they are the same.")
    pressures = values["suction_pressure"], values["discharge_pressure"]
    return Gauges(liquid, suction, discharge, *pressures)


def _vacuum_warnings(values: Values) -> list[Text]:
    """Query a positive reading in mercury, since a gauge shows its vacuum so, with no sign."""
    assert isinstance(values, Form)
    parsed = values.entry("suction_pressure").parsed
    assert parsed
    label = parsed.readings[0].label
    if parsed.value <= 0 or "Hg" not in label or label.endswith("(a)"):
        return []
    text = Message(
        "The suction reading of {typed} is taken as a pressure above the atmosphere, but a gauge "
        "in that unit usually shows vacuum. If yours does, type it with a minus sign.",
        typed=parsed.text,
    )
    return [text]


def _pump_from(values: Values, liquid: Liquid) -> RotodynamicPump | None:
    """The maker's pump at the measured speed, on this liquid."""
    if values["pump_flow"] is None and values["pump_head"] is None:
        return None
    curve = curve_from(values)
    speed, rated = values["speed"], values["curve_speed"]
    if speed and not rated:
        raise InputError("curve_speed", "This is needed to move the curve to your speed. Give it.")
    ratio = speed / rated if speed else 1.0
    if not 0.1 <= ratio <= 3:
        raise InputError("speed", "This is too far from the curve's speed. Check both.")
    pump = RotodynamicPump(curve=curve, rated_speed=rated, speed_ratio=ratio)
    return pump.for_liquid(liquid) if liquid.known("viscosity") else pump


def _explain_power(work: Working, values: Values) -> tuple[float, float] | None:
    """Return the electric and shaft powers, and add them to the working as P_e and P."""
    reading = values["power_reading"]
    if reading == "none":
        return None
    drawn = values["electric_power"]
    work.given(P_e=(drawn, q.ELECTRIC_POWER), eta_motor=(values["motor_efficiency"], q.EFFICIENCY))
    if phases := _PHASES.get(reading):
        volts, amps, factor = values["voltage"], values["current"], values["power_factor"]
        drawn = supply_power(volts, amps, factor, phases)
        work.given(U=(volts, q.VOLTAGE), I=(amps, q.CURRENT), PF=(factor, q.NUMBER))
        root = "sqrt(3) * " if phases == 3 else ""
        work.step("Electric power", f"P_e = {root}U * I * PF", drawn, q.ELECTRIC_POWER)
    shaft = drawn * values["motor_efficiency"]
    work.step("Shaft power", "P = eta_motor * P_e", shaft, q.POWER)
    return drawn, shaft


def _calculate(values: Values) -> Outcome:
    liquid = liquid_from(values, "density")
    gauges, pump = _gauges_from(values, liquid), _pump_from(values, liquid)
    work, warnings = Working(), [*liquid.warnings, *_vacuum_warnings(values)]
    warnings += curve_warnings(pump.curve) if pump else ()
    if pump and lacks_viscous_correction(pump, liquid):
        warnings.append(_viscosity_warning(pump, liquid))
    explain_liquid(work, liquid, values, "density")
    error = _explain_error(work, values, gauges)

    flow, estimate = values["flow"], None
    if flow is None and pump:
        estimate = flow_from_head(pump, gauges, error)
        flow = estimate.likely if estimate and estimate.is_useful else None
        warnings += _estimate_warnings(estimate, pump, gauges)
    found = _explain_heads(work, values, gauges, flow) | {"head_error": error}
    head = gauges.total_head(flow or 0.0)
    if estimate:
        found |= {"flow": flow, "flow_low": estimate.low, "flow_high": estimate.high}

    drawn, shaft = _explain_power(work, values) or (None, None)
    found |= {"electric_power": drawn, "shaft_power": shaft}
    warnings += small_motor_warnings(values, shaft) if shaft else []
    useful = hydraulic_power(flow or 0.0, head, liquid.density)
    found["hydraulic_power"] = None if flow is None else useful
    if drawn and shaft and flow:
        work.step("Pump efficiency", "eta = rho * g * Q * H / P", useful / shaft, q.EFFICIENCY)
        found |= {"efficiency": useful / shaft, "overall_efficiency": useful / drawn}
        if useful > shaft:
            warnings.append("No pump is over 100% efficient. Check the flow and the power.")
    if pump and shaft and values["flow"] is None:
        found["flow_from_power"] = flow_from_power(pump, shaft, liquid.density)

    if pump and flow is not None:
        npsh = found["npsh_available"]
        test = PumpTest(
            pump,
            liquid,
            flow,
            head,
            error,
            values["curve_tolerance"],
            npsh if isinstance(npsh, float) else None,
            shaft,
            values["speed"] is not None,
        )
        compared, remarks = _compare(work, test, is_measured=estimate is None)
        found, warnings = found | compared, warnings + remarks
    charts = [_chart(pump, flow, head, estimate)] if pump else []
    found["assumed_speed"] = values["curve_speed"] if pump and not values["speed"] else None
    found["fit"] = pump.curve.head.label if pump else None
    unused = unused_fit(values, pump.curve if pump else None)
    unused += [] if pump else ["speed", "curve_speed", "pump_efficiency", "pump_npsh"]
    unused += ["pump_npsh"] if pump and found.get("npsh_required") is None else []
    links = [_log_link(values, head, shaft)]
    return Outcome(found, work.steps, warnings, charts, links=links, unused=unused)


def _viscosity_warning(pump: RotodynamicPump, liquid: Liquid) -> Text:
    lacking = {"efficiencies": not pump.best_flow, "speed": not pump.speed}
    needed = " and ".join(name for name, is_lacking in lacking.items() if is_lacking)
    remedy = (
        f"Give the curve's {needed}." if liquid.is_newtonian else "Ask the maker for one that is."
    )
    return f"The liquid is thick, and the curve is not corrected for its viscosity. {remedy}"


def _explain_error(work: Working, values: Values, gauges: Gauges) -> float:
    spans = sum(
        values[f"{side}_range"] or assumed_span(values[f"{side}_pressure"]) for side in SIDES
    )
    accuracy = values["gauge_accuracy"]
    error = head_error(spans, accuracy, gauges.liquid)
    work.given(e=(accuracy, q.PERCENTAGE), p_spans=(spans, q.PRESSURE_DIFFERENCE))
    note = "Both gauges at their limit, in opposite directions."
    work.step("Gauge error", "Delta_H = e * p_spans / (rho * g)", error, q.HEAD, note=note)
    return error


def _explain_heads(work: Working, values: Values, gauges: Gauges, known: float | None) -> Found:
    flow, liquid = known or 0.0, gauges.liquid
    if (head := gauges.total_head(flow)) <= 0:
        problem = "The gauges show no rise across the pump. Check that they are not swapped."
        raise InputError("discharge_pressure", problem)
    work.given(
        Q=(flow, q.FLOW),
        p_s=(gauges.suction_pressure, q.GAUGE_PRESSURE),
        p_d=(gauges.discharge_pressure, q.GAUGE_PRESSURE),
    )
    if known and values["flow"] is None:
        work.step("Flow", "Q", flow, q.FLOW, note="Where the curve gives the head found below.")
    explain_tapping(work, "suction", gauges.suction, flow)
    explain_tapping(work, "discharge", gauges.discharge, flow)
    equation = "H = (p_d - p_s) / (rho * g) + z_d - z_s + h_vd - h_vs"
    work.step("Total head", equation, head, q.HEAD, source=sources.TUTORIAL)
    if liquid.vapor_pressure is None:
        return {"head": head, "npsh_available": None}
    atmosphere = atmosphere_from(values)
    npsh = gauges.npsh_available(flow, atmosphere, liquid.vapor_pressure)
    explain_liquid(work, liquid, values, "vapor_pressure")
    work.given(p_atm=(atmosphere, q.ABSOLUTE_PRESSURE))
    equation = "NPSH_a = (p_atm + p_s - p_v) / (rho * g) + z_s + h_vs"
    work.step("NPSH available", equation, npsh, q.HEAD, source=sources.DATA_BOOK)
    return {"head": head, "npsh_available": npsh}


def _estimate_warnings(
    found: FlowRange | None, pump: RotodynamicPump, gauges: Gauges
) -> list[Text]:
    if found is None:
        side = "above" if gauges.total_head(0) > pump.head(0) else "below"
        if side == "above" and not pump.curve.knows_shut_off:
            return [
                "The head is above every point of the curve, whose shut-off head is unknown, so "
                "it gives no flow. Add the curve's head at zero flow."
            ]
        return [
            f"The head is {side} the whole curve, so it gives no flow. Check the speed, the "
            "gauges, and that the curve is for this impeller."
        ]
    flat = Message(
        "The curve is too flat here to tell the flow: it could be from {low} to {high}. Measure "
        "the flow, or use better gauges.",
        low=Measure(found.low, q.FLOW),
        high=Measure(found.high, q.FLOW),
    )
    return [] if found.is_useful else [flat]


def _compare(work: Working, test: PumpTest, *, is_measured: bool) -> tuple[Found, list[Text]]:
    pump, flow = test.pump, test.flow
    if flow >= pump.last_flow:
        return {}, ["The flow is beyond the end of the curve. Check the flow and the curve."]
    found: Found = {
        "curve_efficiency": pump.efficiency(flow),
        "npsh_required": pump.npsh_required(flow),
        "share_of_best": pump.best_flow and flow / pump.best_flow,
    }
    remarks: list[Text] = []
    if not (is_within(flow, pump.data_span) or pump.curve.is_assumed):
        remarks.append("The flow is beyond the curve's points, so it is extrapolated. Add one.")
    verdict = _VERDICTS[test.side]
    if not test.is_near_curve_points:
        verdict = "Not checked: the curve needs a point near this flow"
    if is_measured:
        if (expected := pump.head(flow)) <= 0:
            problem = "The curve gives no head at the measured flow. Check the curve's heads."
            raise InputError("pump_head", problem)
        gap = test.head / expected - 1
        note = "The fitted curve, moved to your speed by the affinity rules."
        note += " It is corrected for viscosity." if pump.correction else ""
        work.step("Head on the curve", "H_curve", expected, q.HEAD, note=note)
        work.step("Gap", "x = H / H_curve - 1", gap, q.PERCENTAGE)
        found |= {"verdict": verdict, "curve_head": expected, "head_gap": gap}
    causes = likely_causes(test).items()
    remarks += [Message("{cause}? {text}", cause=cause, text=text) for cause, text in causes]
    return found, remarks


def _chart(
    pump: RotodynamicPump, flow: float | None, head: float, found: FlowRange | None
) -> Chart:
    end = min(pump.last_flow, max(pump.data_span[1], 1.05 * (flow or 0)))
    points = Series.of("", pump.head, spaced(0, end)).points
    label = "Curve" if pump.speed_ratio == 1 else "At your speed"
    series = pump_curves.marked_series(label, points, lambda x: is_within(x, pump.data_span))
    if pump.speed_ratio != 1 or pump.correction:
        tested = spaced(*pump.curve.head.span)
        series.append(Series.of("As published", pump.curve.head, tested, "dashed", GREY))
    if flow is None:
        series.append(Series("Your head", ((0, head), (end, head)), "dashed", 1))
    else:
        series.append(Series.marker("Your test", flow, head))
    regions = (Region("Possible flow", found.low, found.high),) if found else ()
    return Chart("The test on the maker's curve", *HEAD_AXES, tuple(series), regions)


def _log_link(values: Values, head: float, shaft_power: float | None) -> PageLink:
    """A link that logs the test. A flow that was read from the curve is left out of it."""
    measured = {
        "head": (head, q.HEAD),
        "flow": (values["flow"], q.FLOW),
        "speed": (values["speed"], q.SPEED),
        "shaft_power": (shaft_power, q.POWER),
    }
    typed = {
        name: f"{plain_number(SI.number(value, quantity), 5)} {SI.label(quantity)}"
        for name, (value, quantity) in measured.items()
        if value is not None
    }
    argument = urlencode(typed, quote_via=quote)
    return PageLink("Log this in your project", "workbench", {"tool": f"readings:{argument}"})


CALCULATOR = Calculator(
    id="pump-field-test",
    title="Pump field test",
    topic="field",
    summary="Head, efficiency and NPSH from a running pump's gauges, against its curve.",
    explanation=(
        "Read both gauges while the pump runs steadily. With a measured flow, the test shows "
        "whether the pump is still on its curve, and the likely causes if it is not: wear, "
        "cavitation, blockage, wrong speed or running off-design.\n\n"
        "With no flow meter, leave the flow blank and it is read from the curve. That takes the "
        "pump to be sound: a worn one delivers less. The range shown is from the gauges alone. "
        "Power gives a second opinion, where it changes with flow."
    ),
    valid_range=(
        "One centrifugal pump in steady flow, with gauges close to it and their lines full of "
        "liquid. The causes are pointers, not proof. Volts and amps mislead on the output of a "
        "variable-speed drive. This is not an acceptance test."
    ),
    sources=(f"{sources.TUTORIAL}, sections 9 and 15", sources.DATA_BOOK),
    inputs=_FIELDS,
    outputs=(
        # A flow is read from the curve only where there is no finding, so three show at most.
        Output("verdict", "Finding", primary=True),
        Output("head_gap", "Head against the curve", q.PERCENTAGE, primary=True, figures=2),
        Output("flow", "Flow, if the pump is sound", q.FLOW, primary=True, figures=3),
        Output("head", "Total head", q.HEAD, primary=True, figures=3),
        Output("efficiency", "Pump efficiency", q.EFFICIENCY, figures=2),
        Output("curve_efficiency", "Efficiency on the curve", q.EFFICIENCY, figures=2),
        Output("curve_head", "Head on the curve", q.HEAD, figures=3),
        Output("head_error", "Head may be out by", q.HEAD, figures=2),
        Output("flow_low", "Flow, at least", q.FLOW, figures=3),
        Output("flow_high", "Flow, at most", q.FLOW, figures=3),
        Output("flow_from_power", "Flow, judged by power", q.FLOW, figures=2),
        Output("share_of_best", "Share of best-efficiency flow", q.PERCENTAGE, figures=3),
        Output("npsh_available", "NPSH available", q.HEAD, figures=3),
        Output("npsh_required", "NPSH required", q.HEAD, figures=3),
        Output("hydraulic_power", "Hydraulic power", q.POWER, figures=3),
        Output("shaft_power", "Shaft power", q.POWER, figures=3),
        Output("electric_power", "Electric power", q.ELECTRIC_POWER, figures=3),
        Output("overall_efficiency", "Wire-to-water efficiency", q.EFFICIENCY, figures=2),
        FIT_OUTPUT,
        Output("assumed_speed", "Speed, assumed to be the curve's", q.SPEED),
    ),
    function=_calculate,
    diagram=field_test_diagram,
)
