"""One flow in each of several pipe sizes."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes import run_parts as parts
from pumpbook.calculators.pipes.metric_offer import offering_metric
from pumpbook.errors import Message, Text
from pumpbook.forms import Number, Values
from pumpbook.forms.pipe import catalogue_pipes
from pumpbook.piping.catalogue import label_of
from pumpbook.piping.run import PipeRun
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.report.pipes import REPEATED_PIPE_OUTPUTS, pipe_results
from pumpbook.report.tables import Cell
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_COLUMNS = (
    Column("Size"),
    Column("Bore", q.DIAMETER),
    Column("Velocity", q.VELOCITY, 3),
    Column("Head loss", q.HEAD, 3),
    Column("Pressure drop", q.PRESSURE_DIFFERENCE, 3),
    Column("Power lost", q.POWER, 3),
    Column("Regime"),
)
_SMALLER_SHOWN, _LARGER_SHOWN = 3, 4


def _row(run: PipeRun, flow: float) -> tuple[Cell, ...]:
    state, loss = run.state(flow), run.head_loss(flow)
    drop = run.liquid.pressure(loss)
    size = label_of(run.pipe)
    return size, run.pipe.diameter, state.velocity, loss, drop, drop * flow, state.regime


def _calculate(values: Values) -> Outcome:
    flow, limit = values["flow"], values["velocity_limit"]
    pipes = list(catalogue_pipes(values).values())
    first = parts.run_from(values, pipes[0])
    runs = [replace(first, pipe=pipe) for pipe in pipes]
    index = next((i for i, run in enumerate(runs) if run.state(flow).velocity <= limit), None)
    warnings: list[Text] = []
    if index is None:
        index = len(runs) - 1
        warnings.append(
            Message(
                "Even the largest size, shown here, runs faster than {limit}. Try another kind "
                "of pipe, or share the flow between pipes.",
                limit=Measure(limit, q.VELOCITY),
            )
        )
    widest = len(parts.suspending(runs, flow)) - 1
    if index > widest:
        conflict = Message(
            "No size both keeps the solids moving and runs slower than {limit}. {settling} "
            "{name} is chosen instead.",
            limit=Measure(limit, q.VELOCITY),
            settling=parts.settling(runs[index], flow),
            name=runs[widest].pipe.name,
        )
        index, warnings = widest, [conflict]
    chosen, start = runs[index], max(index - _SMALLER_SHOWN, 0)
    shown = runs[start : index + _LARGER_SHOWN + 1]
    work = Working()
    parts.explain(work, chosen, flow, values)
    table = Table(
        "Sizes side by side",
        _COLUMNS,
        tuple(_row(run, flow) for run in shown),
        "Power lost is what friction takes from the liquid. Divide it by the pump's efficiency.",
        (index - start,),
    )
    series = (
        Series("", tuple((run.pipe.diameter, run.head_loss(flow)) for run in shown), "points"),
        Series.marker(chosen.pipe.name, chosen.pipe.diameter, chosen.head_loss(flow)),
    )
    axes = Axis("Inside diameter", q.DIAMETER), Axis("Head loss", q.HEAD, log=True)
    results: dict[str, float | Text | None] = {
        **pipe_results(chosen.pipe),
        "deposit_velocity": parts.deposit_velocity(chosen),
        "size": chosen.pipe.name,
        "diameter": chosen.pipe.diameter,
        "velocity": chosen.state(flow).velocity,
        "head_loss": chosen.head_loss(flow),
    }
    warnings += chosen.warnings(flow)
    return Outcome(results, work.steps, warnings, [Chart("Loss by size", *axes, series)], [table])


CALCULATOR = Calculator(
    id="compare-sizes",
    title="Pipe sizes side by side",
    topic="friction",
    summary="Velocity, head loss and wasted power for one flow in neighbouring pipe sizes.",
    explanation=(
        "The marked size is the smallest within your velocity limit. A larger one costs more "
        "once, and saves power for every hour that the pump runs.\n\n"
        "About 3 m/s (10 ft/s) is usual after a pump, and 1.2 to 2.1 m/s (4 to 7 ft/s) before "
        "it. Thick liquids need to go slower."
    ),
    valid_range=parts.VALID_RANGE,
    sources=parts.SOURCES,
    inputs=(
        replace(parts.FLOW, minimum=None, above=0),
        parts.LENGTH,
        Number("velocity_limit", "Velocity limit", q.VELOCITY, default="3 m/s", above=0),
        *parts.run_fields(size=None),
    ),
    outputs=(
        Output("size", "Smallest size", primary=True),
        Output("velocity", "Velocity", q.VELOCITY, primary=True),
        Output("head_loss", "Head loss", q.HEAD, primary=True),
        Output("diameter", "Inside diameter", q.DIAMETER),
        parts.DEPOSIT_OUTPUT,
        *REPEATED_PIPE_OUTPUTS,
    ),
    function=offering_metric(_calculate),
)
