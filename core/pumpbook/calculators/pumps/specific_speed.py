"""Specific speeds, impeller type and attainable efficiency."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.pump_inputs import FLOW, HEAD, NPSH_REQUIRED, SPEED, STAGES
from pumpbook.errors import Message, Text
from pumpbook.forms import Choice, Number, Option, Values
from pumpbook.numerics import log_spaced
from pumpbook.pumps import attainable_efficiency
from pumpbook.pumps.performance import specific_speed
from pumpbook.pumps.suction import USUAL_SUCTION_SPECIFIC_SPEED_LIMIT, thoma_number
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.units import Measure, table
from pumpbook.units import quantities as q

_US, _METRIC = table.SPECIFIC_SPEED["US"], table.SPECIFIC_SPEED["metric"]


def _calculate(values: Values) -> Outcome:
    flow, speed, pump_type = values["flow"], values["speed"], values["pump_type"]
    stage_head = values["head"] / values["stages"]
    eyes = attainable_efficiency.PUMP_TYPES[pump_type].eyes
    index, type_number = (specific_speed(speed, each, stage_head) for each in (flow, flow / eyes))
    work = Working(
        omega=(speed, q.SPEED),
        Q=(flow, q.FLOW),
        H=(values["head"], q.HEAD),
        n_stages=(values["stages"], q.NUMBER),
        n_eyes=(eyes, q.NUMBER),
        k_US=(_US.from_si(1), q.NUMBER),
        k_metric=(_METRIC.from_si(1), q.NUMBER),
    )
    work.step("Head per stage", "H_1 = H / n_stages", stage_head, q.HEAD)
    work.step("Flow per eye", "Q_1 = Q / n_eyes", flow / eyes, q.FLOW)
    work.step(
        "Type number",
        "K = omega * sqrt(Q_1) / (g * H_1)**0.75",
        type_number,
        source=sources.DATA_BOOK,
    )
    work.step(
        "US specific speed",
        "N_s = k_US * K * sqrt(n_eyes)",
        _US.from_si(index),
        note="The same as rpm × √gpm / ft^0.75, on the whole flow.",
    )
    work.step(
        "Metric specific speed",
        "n_s = k_metric * K * sqrt(n_eyes)",
        _METRIC.from_si(index),
        note="The same as rpm × √(m³/s) / m^0.75.",
    )
    results: dict[str, float | Text | None] = {
        "specific_speed_us": _US.from_si(index),
        "specific_speed_metric": _METRIC.from_si(index),
        "type_number": type_number,
        "impeller_type": attainable_efficiency.impeller_type(type_number),
    }
    suction, warnings = _explain_suction(work, values, flow / eyes, stage_head)
    results |= suction
    if reason := attainable_efficiency.outside_fits(pump_type, flow, index):
        return Outcome(results, work.steps, [*warnings, reason])
    results |= _explain_efficiency(work, pump_type, flow, index)
    return Outcome(results, work.steps, warnings, [_chart(pump_type, flow, index)])


def _explain_suction(
    work: Working, values: Values, eye_flow: float, stage_head: float
) -> tuple[dict[str, float], list[Text]]:
    results: dict[str, float] = {}
    warnings: list[Text] = []
    required, available = values["npsh_required"], values["npsh_available"]
    if required is not None:
        index = specific_speed(values["speed"], eye_flow, required)
        results["suction_specific_speed_us"] = _US.from_si(index)
        results["suction_specific_speed_metric"] = _METRIC.from_si(index)
        work.given(NPSH_r=(required, q.HEAD))
        work.step(
            "US suction specific speed",
            "N_ss = k_US * omega * sqrt(Q_1) / (g * NPSH_r)**0.75",
            _US.from_si(index),
        )
        if index > USUAL_SUCTION_SPECIFIC_SPEED_LIMIT:
            warnings.append(
                Message(
                    "The suction specific speed is above {limit}, a common limit; some makers "
                    "allow a fifth to two fifths more. Run such a pump near its best flow, or "
                    "choose a slower one.",
                    limit=Measure(USUAL_SUCTION_SPECIFIC_SPEED_LIMIT, q.SPECIFIC_SPEED),
                )
            )
    if available is not None:
        offered = _US.from_si(specific_speed(values["speed"], eye_flow, available))
        results |= {
            "available_suction_speed_us": offered,
            "thoma_number": thoma_number(available, stage_head),
        }
        work.given(NPSH_a=(available, q.HEAD))
        work.step(
            "On NPSH available",
            "S_a = k_US * omega * sqrt(Q_1) / (g * NPSH_a)**0.75",
            offered,
            note="This uses NPSH available. Limits for pumps apply to the figure on NPSH required.",
        )
        work.step(
            "Thoma number",
            "sigma = NPSH_a / H_1",
            results["thoma_number"],
            source=sources.TOTAL_HEAD,
        )
        if required is not None and available <= required:
            warnings.append(
                "The pump needs all the NPSH available, or more, and will cavitate. Lower it, or "
                "choose a slower one."
            )
    return results, warnings


def _explain_efficiency(
    work: Working, pump_type: str, flow: float, index: float
) -> dict[str, float]:
    average = attainable_efficiency.average_efficiency(pump_type, flow, index)
    factor = attainable_efficiency.best_in_class_factor(flow)
    base, penalty = (
        attainable_efficiency.base_efficiency(pump_type, flow),
        attainable_efficiency.specific_speed_penalty(pump_type, index),
    )
    work.step(
        "Efficiency for this type and flow",
        "eta_0",
        base,
        q.EFFICIENCY,
        source=attainable_efficiency.SOURCE,
    )
    work.step("Penalty for specific speed", "Delta_eta", penalty, q.EFFICIENCY)
    work.step("Average efficiency", "eta = eta_0 - Delta_eta", average, q.EFFICIENCY)
    work.step("Best-in-class factor", "F", factor)
    work.step("Best attainable efficiency", "eta_best = F * eta", factor * average, q.EFFICIENCY)
    return {"average_efficiency": average, "best_efficiency": factor * average}


def _chart(pump_type: str, flow: float, index: float) -> Chart:
    def average(at: float) -> float | None:
        is_outside = attainable_efficiency.outside_fits(pump_type, at, index)
        return (
            None if is_outside else attainable_efficiency.average_efficiency(pump_type, at, index)
        )

    line = Series.of("Average", average, log_spaced(flow / 10, flow * 10))
    best = tuple((x, y * attainable_efficiency.best_in_class_factor(x)) for x, y in line.points)
    series = (
        line,
        Series("Best in class", best, "dashed", 2),
        Series.of("Your duty", average, [flow], "marker", 1),
    )
    axes = Axis("Best-efficiency flow", q.FLOW, log=True), Axis("Efficiency", q.EFFICIENCY)
    return Chart("Efficiency against size, at this specific speed", *axes, series)


CALCULATOR = Calculator(
    id="specific-speed",
    title="Specific speed and efficiency",
    topic="pumps",
    summary="Specific speeds, type number, impeller type and the efficiency to expect.",
    explanation=(
        "Specific speed sorts impellers by shape, whatever their size: low for narrow radial "
        "ones, high for propellers. With the flow, it sets how efficient a pump can be.\n\n"
        "Use the point of best efficiency with the largest impeller. Specific speed is on the "
        "whole flow; the type number and suction specific speed are on the flow per eye, which "
        "is half for a double-suction pump. Other books differ, so compare with care."
    ),
    valid_range=(
        "Efficiency is for water, from 100 gpm (23 m³/h; more for the large types) and for US "
        "specific speeds of 500 to 7000, or to 15,000 for vertical turbines. It is a guide, not "
        "a guarantee."
    ),
    sources=(
        sources.DATA_BOOK,
        sources.TOTAL_HEAD,
        attainable_efficiency.SOURCE,
        attainable_efficiency.TYPE_SOURCE,
    ),
    inputs=(
        FLOW,
        HEAD,
        SPEED,
        Choice(
            "pump_type",
            "Pump type",
            tuple(
                Option(name, each.label) for name, each in attainable_efficiency.PUMP_TYPES.items()
            ),
            default="end-suction",
        ),
        replace(STAGES, advanced=False),
        replace(NPSH_REQUIRED, minimum=None, above=0, example="2.6 m"),
        Number("npsh_available", "NPSH available", q.HEAD, above=0, optional=True, advanced=True),
    ),
    outputs=(
        Output("specific_speed_us", "Specific speed, US", q.NUMBER, primary=True),
        Output(
            "specific_speed_metric", "Specific speed, metric", q.NUMBER, primary=True, figures=3
        ),
        Output("average_efficiency", "Average efficiency", q.EFFICIENCY, primary=True, figures=2),
        Output("best_efficiency", "Best attainable efficiency", q.EFFICIENCY, figures=2),
        Output("type_number", "Type number", q.NUMBER, figures=3),
        Output("impeller_type", "Impeller type"),
        Output("suction_specific_speed_us", "Suction specific speed, US", q.NUMBER),
        Output(
            "suction_specific_speed_metric", "Suction specific speed, metric", q.NUMBER, figures=3
        ),
        Output("available_suction_speed_us", "The same on NPSH available, US", q.NUMBER),
        Output("thoma_number", "Thoma number", q.NUMBER, figures=3),
    ),
    function=_calculate,
)
