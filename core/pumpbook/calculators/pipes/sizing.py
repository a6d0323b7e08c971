"""The choice of a pipe size, by head loss or by velocity, and its metric alternative."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import wraps

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes.pipe_runs import (
    DEPOSIT_OUTPUT,
    HEAD_LOSS,
    RUN_FLOW,
    RUN_LENGTH,
    RUN_SOURCES,
    RUN_VALID_RANGE,
    explain_pipe_run,
    run_fields,
    run_from,
    settling_message,
)
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Form, Number, Values
from pumpbook.forms.naming import Named
from pumpbook.forms.pipe import catalogue_pipes, metric_reading
from pumpbook.numerics import spaced
from pumpbook.piping.catalogue import label_of
from pumpbook.piping.kinds import KINDS
from pumpbook.piping.marking import split_schedule
from pumpbook.piping.run import PipeRun, deposit_velocity, non_settling_runs, solids_settle
from pumpbook.piping.search import is_metric
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.report.pipes import REPEATED_PIPE_OUTPUTS, pipe_results
from pumpbook.report.tables import Cell
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_Function = Callable[[Values], Outcome]

METRIC_OUTPUT = Output("metric_pipe", "For metric pipe")


def with_metric_alternative(function: _Function, result: str = "pipe") -> _Function:
    """Wrap a calculation so that it suggests metric pipe when a reader in SI gets an inch size.

    `result` is the result that names the size. If the typed pipe could be inch or metric, the
    suggestion is a warning. If the pipe was left at its default, it is METRIC_OUTPUT.
    """

    @wraps(function)
    def calculate(values: Values) -> Outcome:
        outcome = function(values)
        if not (isinstance(values, Form) and is_metric(values.units)):
            return outcome
        if (metric := metric_reading(values)) is None:
            return outcome
        wall = KINDS[metric.kind].schedules.get(split_schedule(metric.schedule)[0])
        words = f"{metric.kind} {wall.short}".strip() if wall else metric.kind
        choice = (
            f"{KINDS[metric.kind].label}, {wall.short}"
            if wall and wall.short
            else KINDS[metric.kind].label
        )
        setting = Named(f'pipe to "{words}"', f'{values.fields["pipe"].label} to "{choice}"')
        gives = ""
        with suppress(InputError):
            other = function(values.retyped({**values.typed, "pipe": words, "schedule": ""}))
            if other.results.get(result) and len(other.warnings) <= len(outcome.warnings):
                gives = f", which gives {other.results[result]}"
        if values.typed.get("pipe", "").strip():
            noun = KINDS[values["pipe"]].noun
            warning = Message(
                "These are inch sizes of {noun}. For metric pipe, set {setting}{gives}.",
                noun=noun,
                setting=setting,
                gives=gives,
            )
            return replace(outcome, warnings=[*outcome.warnings, warning])
        if values["pipe"] != values.fields["pipe"].default:
            return outcome
        offer = Message("Set {setting}{gives}.", setting=setting, gives=gives)
        return replace(outcome, results={**outcome.results, METRIC_OUTPUT.name: offer})

    return calculate


def _pipe_size(values: Values) -> Outcome:
    flow, allowed = values["flow"], values["head_loss"]
    listed = list(catalogue_pipes(values).values())
    run = run_from(values, listed[0])
    if run.pipe.roughness and run.with_bore(2 * run.pipe.roughness).head_loss(flow) <= allowed:
        name = "flow" if values["roughness"] is None else "roughness"
        raise InputError(name, "The bore would be no wider than its roughness. Check the units.")
    diameter = run.bore_for(flow, allowed)
    exact = run.with_bore(diameter)

    work = Working()
    note = "Found by iteration. The steps below show that it loses exactly the head given."
    work.step("Least bore", "D", diameter, q.DIAMETER, note=note)
    explain_pipe_run(work, exact, flow, values)

    results: dict[str, float | Text | None] = {
        "diameter": diameter,
        "velocity": exact.state(flow).velocity,
    }
    runs = [replace(run, pipe=pipe) for pipe in listed]
    chosen, warnings = _choose_size(runs, exact, flow, allowed)
    if chosen:
        results |= {
            **pipe_results(chosen.pipe),
            "next_size": chosen.pipe.name,
            "next_diameter": chosen.pipe.diameter,
            "next_head_loss": chosen.head_loss(flow),
            "next_velocity": chosen.state(flow).velocity,
            "deposit_velocity": deposit_velocity(chosen),
        }
    chart = _bore_chart(exact, flow, [pipe.diameter for pipe in listed])
    return Outcome(results, work.steps, warnings, [chart])


def _choose_size(
    runs: list[PipeRun], exact: PipeRun, flow: float, allowed: float
) -> tuple[PipeRun | None, list[Text]]:
    """The size to buy. For a slurry, keeping the solids moving comes before the head."""
    least = exact.pipe.diameter * (1 - 1e-9)
    wide_enough = next((run for run in runs if run.pipe.diameter >= least), None)
    if deposit_velocity(exact) is not None:
        moving = non_settling_runs(runs, flow)
        if fitting := next((run for run in moving if run.head_loss(flow) <= allowed), None):
            return fitting, fitting.warnings(flow)
        if len(moving) < len(runs):
            best = min(moving, key=lambda run: run.head_loss(flow))
            conflict = Message(
                "No size both keeps the solids moving and loses as little as {allowed}. {settling} "
                "{name} is chosen instead: allow {loss} for it.",
                allowed=Measure(allowed, q.HEAD),
                settling=settling_message(wide_enough or runs[-1], flow),
                name=best.pipe.name,
                loss=Measure(best.head_loss(flow), q.HEAD),
            )
            is_blocked = solids_settle(best, flow)
            return best, [*(() if is_blocked else (conflict,)), *best.warnings(flow)]
    warnings = exact.warnings(flow)
    if wide_enough is None:
        warnings.append(
            "No pipe of this kind and wall is large enough. Try another, or share the flow "
            "between pipes."
        )
    return wide_enough, warnings


def _bore_chart(exact: PipeRun, flow: float, bores: list[float]) -> Chart:
    def loss(bore: float) -> float:
        return exact.with_bore(bore).head_loss(flow)

    least = exact.pipe.diameter
    low, high = 0.75 * least, 1.8 * least
    series = (
        Series.of("", loss, spaced(low, high)),
        Series.of("Catalogue sizes", loss, (b for b in bores if low <= b <= high), "points"),
        Series.marker("Least bore", least, loss(least)),
    )
    axes = Axis("Inside diameter", q.DIAMETER), Axis("Head loss", q.HEAD, low=0)
    return Chart("Head loss against bore", *axes, series)


PIPE_SIZE = Calculator(
    id="pipe-size",
    title="Pipe size for a flow",
    topic="friction",
    summary="The smallest pipe that carries a flow within a given head loss.",
    explanation=(
        "The exact bore is rarely a size that can be bought, so the next catalogue size is given "
        "with its own loss and velocity.\n\n"
        "Check the velocity too. About 3 m/s (10 ft/s) is usual after a pump, and 1.2 to 2.1 m/s "
        "(4 to 7 ft/s) before it. For a slurry, a size in which the solids would settle is passed "
        "over, even if a narrower one loses more head than you allow."
    ),
    valid_range=RUN_VALID_RANGE,
    sources=RUN_SOURCES,
    inputs=(
        replace(RUN_FLOW, minimum=None, above=0),
        replace(HEAD_LOSS, minimum=None, above=0),
        RUN_LENGTH,
        *run_fields(size=None),
    ),
    outputs=(
        Output("diameter", "Least inside diameter", q.DIAMETER, primary=True),
        Output("next_size", "Next size", primary=True),
        Output("velocity", "Velocity in the least bore", q.VELOCITY),
        Output("next_diameter", "Bore of the next size", q.DIAMETER),
        Output("next_head_loss", "Head loss in the next size", q.HEAD),
        Output("next_velocity", "Velocity in the next size", q.VELOCITY),
        DEPOSIT_OUTPUT,
        *REPEATED_PIPE_OUTPUTS,
    ),
    function=with_metric_alternative(_pipe_size),
)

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


def _comparison_row(run: PipeRun, flow: float) -> tuple[Cell, ...]:
    state, loss = run.state(flow), run.head_loss(flow)
    drop = run.liquid.pressure(loss)
    size = label_of(run.pipe)
    return size, run.pipe.diameter, state.velocity, loss, drop, drop * flow, state.regime


def _compare_sizes(values: Values) -> Outcome:
    flow, limit = values["flow"], values["velocity_limit"]
    pipes = list(catalogue_pipes(values).values())
    first = run_from(values, pipes[0])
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
    widest = len(non_settling_runs(runs, flow)) - 1
    if index > widest:
        conflict = Message(
            "No size both keeps the solids moving and runs slower than {limit}. {settling} "
            "{name} is chosen instead.",
            limit=Measure(limit, q.VELOCITY),
            settling=settling_message(runs[index], flow),
            name=runs[widest].pipe.name,
        )
        index, warnings = widest, [conflict]
    chosen, start = runs[index], max(index - _SMALLER_SHOWN, 0)
    shown = runs[start : index + _LARGER_SHOWN + 1]
    work = Working()
    explain_pipe_run(work, chosen, flow, values)
    table = Table(
        "Sizes side by side",
        _COLUMNS,
        tuple(_comparison_row(run, flow) for run in shown),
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
        "deposit_velocity": deposit_velocity(chosen),
        "size": chosen.pipe.name,
        "diameter": chosen.pipe.diameter,
        "velocity": chosen.state(flow).velocity,
        "head_loss": chosen.head_loss(flow),
    }
    warnings += chosen.warnings(flow)
    return Outcome(results, work.steps, warnings, [Chart("Loss by size", *axes, series)], [table])


COMPARE_SIZES = Calculator(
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
    valid_range=RUN_VALID_RANGE,
    sources=RUN_SOURCES,
    inputs=(
        replace(RUN_FLOW, minimum=None, above=0),
        RUN_LENGTH,
        Number("velocity_limit", "Velocity limit", q.VELOCITY, default="3 m/s", above=0),
        *run_fields(size=None),
    ),
    outputs=(
        Output("size", "Smallest size", primary=True),
        Output("velocity", "Velocity", q.VELOCITY, primary=True),
        Output("head_loss", "Head loss", q.HEAD, primary=True),
        Output("diameter", "Inside diameter", q.DIAMETER),
        DEPOSIT_OUTPUT,
        *REPEATED_PIPE_OUTPUTS,
    ),
    function=with_metric_alternative(_compare_sizes),
)
