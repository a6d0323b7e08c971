"""A pump at another speed."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps import duty_parts as parts
from pumpbook.forms import Number, Values, on_water
from pumpbook.numerics import spaced
from pumpbook.pumps.affinity import (
    scaled_flow,
    scaled_head,
    scaled_npsh,
    scaled_power,
    speed_warnings,
)
from pumpbook.report import Chart, Column, Output, Series, Table, Working
from pumpbook.report.charts import GREY
from pumpbook.units import quantities as q

_RULES = (
    ("flow", "New flow", "Q_1", "Q_2 = Q_1 * r", scaled_flow, q.FLOW),
    ("head", "New head", "H_1", "H_2 = H_1 * r**2", scaled_head, q.HEAD),
    ("power", "New shaft power", "P_1", "P_2 = P_1 * r**3", scaled_power, q.POWER),
    ("npsh_required", "New NPSH required", "NPSH_1", "NPSH_2 = NPSH_1 * r**2", scaled_npsh, q.HEAD),
)


def _calculate(values: Values) -> Outcome:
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
        before = tuple(sorted(parts.paired(values, "pump_flow", "pump_head")))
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
    chart = Chart("How the point moves", *parts.HEAD_AXES, tuple(series))
    return Outcome(results, work.steps, speed_warnings(ratio), [chart], tables)


CALCULATOR = Calculator(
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
        replace(parts.FLOW, above=None, minimum=0, example="400 m³/h"),
        replace(parts.HEAD, above=None, minimum=0, example="41 m"),
        Number("power", "Shaft power", q.POWER, minimum=0, optional=True, example="56 kW"),
        replace(parts.SPEED, example="1740 rpm", same_motor="new_speed"),
        Number("new_speed", "New speed", q.SPEED, above=0, example="1566 rpm", same_motor="speed"),
        Number(
            "npsh_required",
            "NPSH required",
            q.HEAD,
            density=on_water,
            minimum=0,
            optional=True,
            advanced=True,
        ),
        replace(parts.CURVE_FLOW, optional=True, advanced=True, help="To move a whole curve."),
        replace(parts.CURVE_HEAD, optional=True, advanced=True),
    ),
    outputs=(
        Output("new_flow", "New flow", q.FLOW, primary=True),
        Output("new_head", "New head", q.HEAD, primary=True),
        Output("new_power", "New shaft power", q.POWER, primary=True),
        Output("new_npsh_required", "New NPSH required", q.HEAD),
        Output("speed_ratio", "Speed ratio", q.PERCENTAGE),
    ),
    function=_calculate,
)
