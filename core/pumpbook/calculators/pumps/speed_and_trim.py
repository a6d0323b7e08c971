"""The affinity rules: a pump at another speed, and the impeller trim that meets a duty."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.pump_inputs import (
    CURVE_FIT,
    CURVE_FLOW,
    CURVE_HEAD,
    FIT_OUTPUT,
    FLOW,
    HEAD,
    HEAD_AXES,
    NPSH_REQUIRED,
    SPEED,
    curve_from,
    curve_warnings,
    points_from,
    unused_fit,
)
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Number, Option, Values, grouped, is_one_of
from pumpbook.numerics import spaced
from pumpbook.pumps import affinity
from pumpbook.pumps.affinity import (
    scaled_flow,
    scaled_head,
    scaled_npsh,
    scaled_power,
    speed_warnings,
)
from pumpbook.pumps.curve import PumpCurve
from pumpbook.report import Chart, Column, Output, Series, Table, Working
from pumpbook.report.charts import GREY
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_RULES = (
    ("flow", "New flow", "Q_1", "Q_2 = Q_1 * r", scaled_flow, q.FLOW),
    ("head", "New head", "H_1", "H_2 = H_1 * r**2", scaled_head, q.HEAD),
    ("power", "New shaft power", "P_1", "P_2 = P_1 * r**3", scaled_power, q.POWER),
    ("npsh_required", "New NPSH required", "NPSH_1", "NPSH_2 = NPSH_1 * r**2", scaled_npsh, q.HEAD),
)


def _affinity(values: Values) -> Outcome:
    ratio = values["new_speed"] / values["speed"]
    work = Working(n_1=(values["speed"], q.SPEED), n_2=(values["new_speed"], q.SPEED))
    work.step("Speed ratio", "r = n_2 / n_1", ratio, q.PERCENTAGE, source=sources.DATA_BOOK)
    results = {"speed_ratio": ratio}
    for name, title, symbol, equation, rule, quantity in _RULES:
        if values[name] is not None:
            results[f"new_{name}"] = rule(values[name], ratio)
            work.given(**{symbol: (values[name], quantity)})
            work.step(title, equation, results[f"new_{name}"], quantity)

    flow, head = values["flow"], values["head"]
    path = tuple(
        (scaled_flow(flow, r), scaled_head(head, r)) for r in spaced(0, 1.1 * max(ratio, 1))
    )
    series = [
        Series("Equal efficiency", path, "dotted", GREY),
        Series.marker("Before", flow, head, colour=0),
        Series.marker("After", results["new_flow"], results["new_head"]),
    ]
    tables = []
    if values["pump_flow"] or values["pump_head"]:
        before = tuple(sorted(points_from(values, "pump_flow", "pump_head")))
        after = tuple((scaled_flow(x, ratio), scaled_head(y, ratio)) for x, y in before)
        series += [Series("Present speed", before), Series("New speed", after, colour=1)]
        columns = (
            Column("Flow", q.FLOW),
            Column("Head", q.HEAD),
            Column("New flow", q.FLOW),
            Column("New head", q.HEAD),
        )
        rows = tuple((*old, *new) for old, new in zip(before, after, strict=True))
        tables.append(Table("The curve at the new speed", columns, rows))
    chart = Chart("How the point moves", *HEAD_AXES, tuple(series))
    return Outcome(results, work.steps, speed_warnings(ratio), [chart], tables)


AFFINITY = Calculator(
    id="affinity",
    title="Speed change (affinity rules)",
    topic="pumps",
    summary="Flow, head and power of a centrifugal pump at another speed.",
    explanation=(
        "Each point of a pump's curve moves with speed: its flow in proportion, its head as the "
        "square and its power as the cube.\n\n"
        "The new point is where the pump will run only if the system is all friction. With a "
        "static head the flow falls faster than the speed, and stops altogether at some speed. "
        "The workbench solves that case."
    ),
    valid_range=(
        "Centrifugal, mixed-flow and axial pumps on thin liquids, free of cavitation. Efficiency "
        "is taken as unchanged. The rule for NPSH is rough, and hopeful when slowing down."
    ),
    sources=(sources.DATA_BOOK,),
    inputs=(
        replace(FLOW, above=None, minimum=0, example="400 m³/h"),
        replace(HEAD, above=None, minimum=0, example="41 m"),
        Number("power", "Shaft power", q.POWER, minimum=0, optional=True, example="56 kW"),
        replace(SPEED, example="1740 rpm", same_motor="new_speed"),
        Number("new_speed", "New speed", q.SPEED, above=0, example="1566 rpm", same_motor="speed"),
        replace(NPSH_REQUIRED, advanced=True),
        replace(CURVE_FLOW, optional=True, advanced=True, help="To move a whole curve."),
        replace(CURVE_HEAD, optional=True, advanced=True),
    ),
    outputs=(
        Output("new_flow", "New flow", q.FLOW, primary=True),
        Output("new_head", "New head", q.HEAD, primary=True),
        Output("new_power", "New shaft power", q.POWER, primary=True),
        Output("new_npsh_required", "New NPSH required", q.HEAD),
        Output("speed_ratio", "Speed ratio", q.PERCENTAGE),
    ),
    function=_affinity,
)

_FROM_CURVE, _FROM_POINT = is_one_of("known", "curve"), is_one_of("known", "point")
# Our own threshold: two trims that differ by less than this share are one.
_SAME_TRIM = 0.005


def _impeller_trim(values: Values) -> Outcome:
    diameter, new_flow, new_head = values["diameter"], values["new_flow"], values["new_head"]
    work = Working(D_1=(diameter, q.DIAMETER), H_2=(new_head, q.HEAD), Q_w=(new_flow, q.FLOW))
    curve = curve_from(values) if _FROM_CURVE(values) else None
    warnings: list[Text] = [*curve_warnings(curve)] if curve else []
    if curve is None:
        flow, head = values["flow"], values["head"]
        work.given(Q_1=(flow, q.FLOW), H_1=(head, q.HEAD))
        ratio, equation = _ratio_from_point(flow, head, new_flow, new_head)
        warnings += _two_target_warnings(values, ratio)
    else:
        first, last = _usable_flows(curve)
        flow = affinity.matching_flow(curve.head, new_flow, new_head, last)
        if flow is None or flow < first * (1 - 1e-9):
            return _off_the_curve(curve, values)
        if flow == 0:
            raise InputError("new_flow", "This is far too small for the curve. Check its unit.")
        head = scaled_head(new_head, flow / new_flow)
        note = "Where the curve meets the parabola from the origin through the duty."
        work.step("Matching flow on the curve", "Q_1", flow, q.FLOW, note=note)
        work.step("Head there", "H_1", head, q.HEAD, note=curve.head.note)
        ratio, equation = affinity.ratio_for_head(head, new_head), "sqrt(H_2 / H_1)"

    results = {
        "new_diameter": diameter * ratio,
        "diameter_ratio": ratio,
        "new_flow": scaled_flow(flow, ratio),
        "new_head": scaled_head(head, ratio),
        "power_ratio": affinity.scaled_power(1, ratio),
    }
    work.step("Diameter ratio", f"r = {equation}", ratio, q.PERCENTAGE, source=sources.DATA_BOOK)
    work.step("Trimmed diameter", "D_2 = D_1 * r", results["new_diameter"], q.DIAMETER)
    work.step("Flow after the trim", "Q_2 = Q_1 * r", results["new_flow"], q.FLOW)
    work.step("Power ratio", "r_P = r**3", results["power_ratio"], q.PERCENTAGE)
    if step := values["step"]:
        cut = affinity.rounded_trim(diameter, ratio, step)
        results["rounded_diameter"] = cut
        results["rounded_flow"] = scaled_flow(flow, cut / diameter)
        results["rounded_head"] = scaled_head(head, cut / diameter)
        work.step("Diameter rounded up", "D_3", cut, q.DIAMETER)
        work.step("Its flow", "Q_3 = Q_1 * D_3 / D_1", results["rounded_flow"], q.FLOW)
        work.step("Its head", "H_3 = H_1 * (D_3 / D_1)**2", results["rounded_head"], q.HEAD)
    return Outcome(
        {**results, "fit": curve.head.label if curve else None},
        work.steps,
        warnings + affinity.trim_warnings(ratio),
        [_trim_chart(curve, flow, head, ratio)],
        unused=unused_fit(values, curve),
    )


def _ratio_from_point(
    flow: float, head: float, new_flow: float | None, new_head: float | None
) -> tuple[float, str]:
    """The ratio and its formula. Of two targets, the one that needs more diameter is met."""
    ratios = {"Q_w / Q_1": new_flow / flow} if new_flow else {}
    if new_head:
        ratios["sqrt(H_2 / H_1)"] = affinity.ratio_for_head(head, new_head)
    formulas = ", ".join(ratios)
    return max(ratios.values()), f"max({formulas})" if len(ratios) > 1 else formulas


def _two_target_warnings(values: Values, ratio: float) -> list[Text]:
    if not (values["new_flow"] and values["new_head"]):
        return []
    by_flow = values["new_flow"] / values["flow"]
    by_head = affinity.ratio_for_head(values["head"], values["new_head"])
    if abs(by_flow - by_head) <= _SAME_TRIM * ratio:
        return []
    text = Message(
        "No trim moves this one point to both targets, because flow falls with the diameter and "
        "head with its square. The flow needs {by_flow} and the head needs {by_head}. The larger "
        "is shown, which gives at least both. Give the pump's curve to find the trim between them.",
        by_flow=Measure(values["diameter"] * by_flow, q.DIAMETER),
        by_head=Measure(values["diameter"] * by_head, q.DIAMETER),
    )
    return [text]


def _usable_flows(curve: PumpCurve) -> tuple[float, float]:
    """The range of the curve to use. A trim cannot be undone, so nothing is extrapolated."""
    return (0.0, curve.last_flow) if curve.is_assumed else curve.head.span


def _off_the_curve(curve: PumpCurve, values: Values) -> Outcome:
    series = (
        Series.of("Present impeller", curve.head, spaced(*_usable_flows(curve))),
        Series.marker("Duty", values["new_flow"], values["new_head"]),
    )
    warning = (
        "No trim of the points given passes through this duty. Give the curve from shut-off to "
        "its end; if that is all of it, choose another pump."
    )
    chart = Chart("The duty and the curve", *HEAD_AXES, series)
    return Outcome({}, warnings=[warning, *curve_warnings(curve)], charts=[chart])


def _trim_chart(curve: PumpCurve | None, flow: float, head: float, ratio: float) -> Chart:
    def moved(x: float, y: float, by: float) -> tuple[float, float]:
        return scaled_flow(x, by), scaled_head(y, by)

    path = tuple(moved(flow, head, r) for r in spaced(0, max(ratio, 1)))
    series = [
        Series("Affinity parabola", path, "dotted", GREY),
        Series.marker("Before", flow, head, colour=0),
        Series.marker("Duty" if curve else "After", *moved(flow, head, ratio)),
    ]
    if curve:
        label = "Assumed curve" if curve.is_assumed else "Present impeller"
        before = Series.of(label, curve.head, spaced(*_usable_flows(curve)))
        after = tuple(moved(x, y, ratio) for x, y in before.points)
        given = Series("", curve.head.points, "points")
        series += [before, given, Series("Trimmed", after, colour=2)]
    return Chart("Before and after the trim", *HEAD_AXES, tuple(series))


def _flow_needed(values: Values) -> str:
    if _FROM_CURVE(values):
        raise InputError("new_flow", "This is needed with a curve. Give a value, such as 380 m³/h.")
    return ""


def _head_needed(values: Values) -> str:
    if _FROM_CURVE(values) or values["new_flow"] is None:
        raise InputError("new_head", "This is needed. Give a value, such as 22 m.")
    return ""


IMPELLER_TRIM = Calculator(
    id="impeller-trim",
    title="Impeller trim for a duty",
    topic="pumps",
    summary="The diameter to cut an impeller to, so that the pump meets a lower duty.",
    explanation=(
        "Trimming lowers flow in proportion to the diameter and head as its square. So the point "
        "that ends up at your duty starts at a higher flow, on a parabola through the origin.\n\n"
        "With the curve, that point is found for you. With one point only, the trim gives the "
        "head or the flow that you ask for, and the other falls with it. Metal cannot be put "
        "back: round up."
    ),
    valid_range=(
        "Radial impellers at one speed. The rules are best for small cuts, and the trim should "
        "stay above about 75% of the largest diameter. NPSH required does not fall with a trim."
    ),
    sources=(sources.DATA_BOOK, affinity.TRIM_SOURCE),
    inputs=(
        *grouped(
            "Pump now",
            Number("diameter", "Impeller diameter", q.DIAMETER, above=0, example="270 mm"),
            Choice(
                "known",
                "What is known",
                (Option("curve", "Its curve"), Option("point", "One point")),
                default="curve",
            ),
            replace(CURVE_FLOW, example="0; 200; 400; 550 m³/h", when=_FROM_CURVE),
            replace(CURVE_HEAD, example="34; 32; 26.5; 20 m", when=_FROM_CURVE),
            replace(CURVE_FIT, advanced=True, when=_FROM_CURVE),
            replace(FLOW, example="454 m³/h", when=_FROM_POINT),
            replace(HEAD, example="24.4 m", when=_FROM_POINT),
        ),
        *grouped(
            "Duty",
            Number(
                "new_flow",
                "Flow wanted",
                q.FLOW,
                above=0,
                example="380 m³/h",
                optional=True,
                default=_flow_needed,
            ),
            Number(
                "new_head",
                "Head wanted",
                q.HEAD,
                above=0,
                example="22 m",
                optional=True,
                default=_head_needed,
            ),
            Number(
                "step",
                "Round up to",
                q.DIAMETER,
                above=0,
                optional=True,
                advanced=True,
                help="Such as 1 mm or 0.125 in.",
            ),
        ),
    ),
    outputs=(
        Output("new_diameter", "Trimmed diameter", q.DIAMETER, primary=True),
        Output("diameter_ratio", "Share of the diameter", q.PERCENTAGE, primary=True, figures=3),
        Output("new_flow", "Flow after the trim", q.FLOW),
        Output("new_head", "Head after the trim", q.HEAD),
        Output("power_ratio", "Share of the power", q.PERCENTAGE, figures=3),
        Output("rounded_diameter", "Diameter rounded up", q.DIAMETER),
        Output("rounded_flow", "Flow at that diameter", q.FLOW),
        Output("rounded_head", "Head at that diameter", q.HEAD),
        FIT_OUTPUT,
    ),
    function=_impeller_trim,
)
