"""Where pumps run on a system given by its static and friction heads."""

from collections.abc import Callable
from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.pump_inputs import (
    CURVE_FIT,
    CURVE_FLOW,
    CURVE_HEAD,
    FIT_OUTPUT,
    curve_from,
    curve_warnings,
    unused_fit,
)
from pumpbook.errors import Message, Text
from pumpbook.forms import Choice, Count, Number, Values, grouped, options_of
from pumpbook.numerics import spaced
from pumpbook.pumps.curve import PumpCurve
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.pumps.station import (
    ARRANGEMENTS,
    Station,
    crossing_problem,
    find_crossings,
    square_law_head,
)
from pumpbook.report import Axis, Chart, Output, Series, Step, Working, pump_curves
from pumpbook.report.charts import GREY
from pumpbook.units import Measure
from pumpbook.units import quantities as q


def _calculate(values: Values) -> Outcome:
    curve, static = curve_from(values), values["static_head"]
    pump = RotodynamicPump(curve=curve)
    station = Station((pump,) * values["pumps"], values["arrangement"])

    def system_head(flow: float) -> float:
        return square_law_head(flow, static, values["friction_head"], values["friction_flow"])

    crossings = find_crossings(station, system_head)
    flow = crossings.duty
    warnings = [crossing_problem(crossings, station, static), *curve_warnings(curve)]
    if flow is not None and not (station.covers(flow) or curve.is_assumed):
        warnings.append(
            "The operating point is beyond the points given, so it is extrapolated. "
            "Check that the pump may run there, and add a point."
        )
    if static < 0:
        warnings.append(
            "The destination is below the supply, so liquid flows with the pump stopped. "
            "Fit a valve if it must not."
        )
    results: dict[str, float | Text] = {}
    steps = list[Step]()
    if flow is not None:
        each = station.flows(flow)[0]
        results = {"flow": flow, "head": station.head(flow), "friction": system_head(flow) - static}
        results["fit"] = curve.head.label
        if values["pumps"] > 1:
            results |= {"flow_per_pump": each, "head_per_pump": pump.head(each)}
        if not station.in_series:
            alone, warning = _one_alone(pump, system_head)
            results, warnings = results | alone, [*warnings, warning]
        steps += _explain(values, station, curve, flow, system_head(flow))
    return Outcome(
        results,
        steps,
        [warning for warning in warnings if warning],
        [_chart(station, curve, system_head, flow)],
        [pump_curves.residual_table("Fit of the pump curve", curve.head)],
        unused=unused_fit(values, curve) + ["arrangement"] * (values["pumps"] == 1),
    )


def _one_alone(
    pump: RotodynamicPump, system_head: Callable[[float], float]
) -> tuple[dict[str, float], Text]:
    """The duty of one parallel pump running alone, and a warning if it is past the curve."""
    flow, last = find_crossings(Station((pump,)), system_head).duty, pump.data_span[1]
    results = {} if flow is None else {"flow_alone": flow, "head_alone": pump.head(flow)}
    if flow is not None and (flow <= last * (1 + 1e-9) or pump.curve.is_assumed):
        return results, ""
    return results, Message(
        "One pump running alone {where}, past the last point of its curve at {last}. It may "
        "cavitate or overload its motor there. Check both with the maker, or throttle it.",
        where=Message("gives {flow}", flow=Measure(flow, q.FLOW)) if flow else "runs out",
        last=Measure(last, q.FLOW),
    )


def _explain(
    values: Values, station: Station, curve: PumpCurve, flow: float, head: float
) -> tuple[Step, ...]:
    work = Working(
        n=(values["pumps"], q.NUMBER),
        H_static=(values["static_head"], q.HEAD),
        h_f=(values["friction_head"], q.HEAD),
        Q_f=(values["friction_flow"], q.FLOW),
    )
    work.step("Flow", "Q", flow, q.FLOW, note="Found by iteration: the two heads below are equal.")
    work.step(
        "Head that the system needs",
        "H_system = H_static + h_f * (Q / Q_f)**2",
        head,
        q.HEAD,
        source=sources.DATA_BOOK,
    )
    each = station.flows(flow)[0]
    if not station.in_series:
        work.step("Flow through each pump", "Q_each = Q / n", each, q.FLOW)
    pump_curves.explain_head(work, curve.head, each, "H", "Q" if station.in_series else "Q_each")
    if station.in_series and values["pumps"] > 1:
        work.step("Head of all the pumps", "H_all = n * H", station.head(flow), q.HEAD)
    return work.steps


def _chart(
    station: Station, curve: PumpCurve, system_head: Callable[[float], float], flow: float | None
) -> Chart:
    count, reach = len(station.pumps), 1 if station.in_series else len(station.pumps)
    end = min(station.last_flow, 1.15 * max(curve.head.span[1] * reach, flow or 0))
    points = [point for point in station.points if point[0] < end] + [(end, station.head(end))]
    label = "Pump" if count == 1 else f"{count} pumps"
    drawn = pump_curves.marked_series(label, points, station.covers)
    series = [
        *([Series(f"{label}, assumed", tuple(points), "dotted")] if curve.is_assumed else drawn),
        Series.of("System", system_head, spaced(0, end), colour=1),
        Series("", curve.head.points, "points", 0 if count == 1 else GREY),
    ]
    if count > 1:
        alone = spaced(0, min(curve.head.span[1], curve.last_flow))
        series.append(Series.of("One pump", curve.head, alone, "dashed", GREY))
    if flow is not None:
        series.append(Series.marker("Operating point", flow, station.head(flow), 2))
    top = 1.2 * max(system_head(0), *(head for _, head in points))
    axes = Axis("Flow", q.FLOW, low=0), Axis("Head", q.HEAD, low=min(0, system_head(0)), high=top)
    return Chart("Pump and system curves", *axes, tuple(series))


CALCULATOR = Calculator(
    id="operating-point",
    title="Operating point",
    topic="pumps",
    summary="The flow and head at which one or more pumps run on a system.",
    explanation=(
        "A pump gives less head as flow rises, and the system asks for more. The pump runs where "
        "the two curves cross.\n\n"
        "Pumps in parallel add their flows, and pumps in series their heads. Friction rises too, "
        "so two pumps give less than twice the flow. To build the system from its pipes and "
        "fittings, use the workbench."
    ),
    valid_range=(
        "Identical pumps on a thin liquid, with friction that grows as the square of the flow. "
        "The curve is followed to twice its last flow at most. For a pipe over a crest that is "
        "higher than its end, use the workbench."
    ),
    sources=(sources.DATA_BOOK,),
    inputs=(
        *grouped(
            "Pump curve",
            replace(
                CURVE_FLOW,
                label="Flows",
                example="0; 40; 80; 120 m³/h",
                help="For one pump. One point gives an assumed curve.",
            ),
            replace(CURVE_HEAD, label="Heads", example="52; 49.5; 42.5; 31 m"),
            CURVE_FIT,
            Count("pumps", "Pumps running", default="1", maximum=20),
            Choice(
                "arrangement",
                "Arrangement",
                options_of(ARRANGEMENTS),
                default="parallel",
            ),
        ),
        *grouped(
            "System",
            Number(
                "static_head",
                "Static head",
                q.HEAD,
                example="25 m",
                help="Lift to the outlet or the surface, whichever is higher, plus tank pressure.",
            ),
            Number("friction_head", "Friction head", q.HEAD, minimum=0, example="14 m"),
            Number("friction_flow", "Friction is at flow", q.FLOW, above=0, example="80 m³/h"),
        ),
    ),
    outputs=(
        Output("flow", "Flow", q.FLOW, primary=True),
        Output("head", "Head", q.HEAD, primary=True),
        Output("friction", "Friction at this flow", q.HEAD),
        Output("flow_per_pump", "Flow through each pump", q.FLOW),
        Output("head_per_pump", "Head of each pump", q.HEAD),
        Output("flow_alone", "Flow of one pump alone", q.FLOW),
        Output("head_alone", "Head of one pump alone", q.HEAD),
        FIT_OUTPUT,
    ),
    function=_calculate,
)
