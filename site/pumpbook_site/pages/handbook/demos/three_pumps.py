"""Demonstrators of three unlike pumps, in parallel and in series."""

from dataclasses import replace
from functools import partial

from pumpbook.calculators.declaration import Outcome
from pumpbook.errors import Text
from pumpbook.forms import Field, Toggle, Values, grouped
from pumpbook.numerics import spaced
from pumpbook.pumps.station import Arrangement, Station, find_crossings
from pumpbook.report import Chart, Output, Series
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram, Shape
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.pages.handbook.demos import two_tanks
from pumpbook_site.pages.handbook.demos.demo import Demo, slider
from pumpbook_site.pages.handbook.demos.two_tanks import AXIS
from pumpbook_site.pages.handbook.sample_system import DESIGN_FLOW, axes, pump

# At best efficiency: flow, in design flows, and head in metres.
_PUMPS = {"a": (1.0, 30.0), "b": (0.85, 28.0), "c": (0.7, 26.0)}
_COLOURS = {"a": 3, "b": 4, "c": 5}
_HIGHEST = {"parallel": 45.0, "series": 100.0}
_FRAMES = {"parallel": (5.2, 50.0), "series": (2.1, 130.0)}


def _station(arrangement: Arrangement, values: Values) -> Station:
    pumps = (
        replace(
            pump(values[f"speed_{key}"], flow * DESIGN_FLOW, head),
            id=key,
            name=f"Pump {key.upper()}",
            trim_ratio=values[f"diameter_{key}"],
            running=values[f"pump_{key}"],
        )
        for key, (flow, head) in _PUMPS.items()
    )
    return Station(tuple(pumps), arrangement)


def _calculate(arrangement: Arrangement, values: Values) -> Outcome:
    station, frame = _station(arrangement, values), _FRAMES[arrangement]
    series = [two_tanks.system_curve(values, frame[0])]
    results: dict[str, float] = {"flow": 0.0, "head": 0.0}
    warnings: list[Text] = ["No pump is running. Turn one on."]
    if station.running:
        series += [
            Series.of(p.id.upper(), p.head, spaced(0, p.last_flow, 21), "dashed", _COLOURS[p.id])
            for p in station.running
        ]
        series.append(Series("Together" if len(station.running) > 1 else "", station.points))
        crossings = find_crossings(station, two_tanks.system_head(values))
        if crossings.cause == "off the curve":
            results = {}
            warnings = [
                "The flow is more than one of the pumps can pass, so it only gets in the way. "
                "Turn the smallest off, or add head."
            ]
        else:
            flow = crossings.duty or 0.0
            results, warnings = {"flow": flow, "head": station.head(flow)}, []
            series.append(Series.marker("", flow, station.head(flow), 2))
            for each, share in zip(station.running, station.flows(flow), strict=True):
                results |= {f"flow_{each.id}": share, f"head_{each.id}": each.head(share)}
                warnings += two_tanks.region_warnings(each, share)
    chart = Chart(f"Pumps in {arrangement}", *axes(*frame), tuple(series))
    return Outcome(results, warnings=warnings, charts=[chart])


def _schematic(
    arrangement: Arrangement, values: Values, outcome: Outcome, units: UnitSystem
) -> Diagram:
    is_parallel = arrangement == "parallel"
    plant: list[Shape] = [
        s.pipe(62, AXIS, 84, AXIS) if is_parallel else s.pipe(62, AXIS, 250, AXIS),
        s.pipe(228, AXIS, 250, AXIS),
    ]
    for place, key in enumerate(_PUMPS, -1):
        is_on = values[f"pump_{key}"]
        state = f"{key.upper()} {values[f'speed_{key}']:.0%}" if is_on else f"{key.upper()} off"
        x, y = (120, AXIS + 34 * place) if is_parallel else (156 + 60 * place, AXIS)
        if is_parallel:
            style = "pipe" if outcome.results.get(f"flow_{key}") else "pipe.idle"
            plant.append(s.pipe(84, AXIS, 84, y, 228, y, 228, AXIS, style=style))
        plant += [
            s.pump(x, y, is_running=is_on, radius=15 * values[f"diameter_{key}"]),
            s.label(142, y - 8, state, "start") if is_parallel else s.label(x, 166, state),
        ]
    flow = outcome.results.get("flow")
    return two_tanks.schematic(
        values,
        units,
        _HIGHEST[arrangement],
        flow if isinstance(flow, float) else 0.0,
        f"Three pumps in {arrangement}",
        *plant,
    )


def _pump_fields(key: str) -> tuple[Field, ...]:
    return grouped(
        f"Pump {key.upper()}",
        Toggle(f"pump_{key}", f"{key.upper()} is running", default="no" if key == "c" else "yes"),
        slider(f"speed_{key}", f"Speed of {key.upper()}", q.PERCENTAGE, 0.6, 1.05, "100 %"),
        slider(f"diameter_{key}", f"Diameter of {key.upper()}", q.PERCENTAGE, 0.8, 1, "100 %"),
    )


def _demo(
    arrangement: Arrangement,
    summary: str,
    note: str,
    level: str,
    friction: str,
    *things_to_try: str,
) -> Demo:
    shared, quantity = ("flow", q.FLOW) if arrangement == "parallel" else ("head", q.HEAD)
    return Demo(
        name=arrangement,
        title=f"Three pumps in {arrangement}",
        summary=summary,
        chapter="parallel-and-series",
        explanation=f"{two_tanks.NOTE} A is the largest pump and C the smallest. {note}",
        things_to_try=things_to_try,
        inputs=(
            *(field for key in _PUMPS for field in _pump_fields(key)),
            *grouped("System", *two_tanks.fields(_HIGHEST[arrangement], level, friction)),
        ),
        outputs=(
            Output("flow", "Total flow", q.FLOW, primary=True, figures=3),
            Output("head", "Total head", q.HEAD, primary=True, figures=3),
            *(
                Output(f"{shared}_{key}", f"{shared.title()} of {key.upper()}", quantity, figures=3)
                for key in _PUMPS
            ),
        ),
        function=partial(_calculate, arrangement),
        schematic=partial(_schematic, arrangement),
    )


PARALLEL = _demo(
    "parallel",
    "Start, slow and trim three pumps side by side, and see how they share the flow.",
    "Each has a check valve.",
    "22 m",
    "3 m",
    "Start pump C. The total rises, but A and B each give less.",
    "Add friction, and switch C again. On a steep system it hardly matters.",
    "Slow pump B. It soon delivers nothing, although it is still turning.",
)
SERIES = _demo(
    "series",
    "Start, slow and trim three pumps in a row, and see their heads add.",
    "A stopped pump is bypassed without loss.",
    "48 m",
    "15 m",
    "Stop pump B. A cannot reach the destination alone.",
    "Start all three and raise the destination. They lift far higher than any one could.",
    "With all three running, take away the lift and the friction. The flow outgrows C.",
)
