"""Bore for a flow and a head loss."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes import run_parts as parts
from pumpbook.calculators.pipes.metric_offer import offering_metric
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Values
from pumpbook.forms.pipe import catalogue_pipes
from pumpbook.numerics import spaced
from pumpbook.piping.run import PipeRun
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.pipes import REPEATED_PIPE_OUTPUTS, pipe_results
from pumpbook.units import Measure
from pumpbook.units import quantities as q


def _calculate(values: Values) -> Outcome:
    flow, allowed = values["flow"], values["head_loss"]
    listed = list(catalogue_pipes(values).values())
    run = parts.run_from(values, listed[0])
    if run.pipe.roughness and run.with_bore(2 * run.pipe.roughness).head_loss(flow) <= allowed:
        name = "flow" if values["roughness"] is None else "roughness"
        raise InputError(name, "The bore would be no wider than its roughness. Check the units.")
    diameter = run.bore_for(flow, allowed)
    exact = run.with_bore(diameter)

    work = Working()
    note = "Found by iteration. The steps below show that it loses exactly the head given."
    work.step("Least bore", "D", diameter, q.DIAMETER, note=note)
    parts.explain(work, exact, flow, values)

    results: dict[str, float | Text | None] = {
        "diameter": diameter,
        "velocity": exact.state(flow).velocity,
    }
    runs = [replace(run, pipe=pipe) for pipe in listed]
    chosen, warnings = _choose(runs, exact, flow, allowed)
    if chosen:
        results |= {
            **pipe_results(chosen.pipe),
            "next_size": chosen.pipe.name,
            "next_diameter": chosen.pipe.diameter,
            "next_head_loss": chosen.head_loss(flow),
            "next_velocity": chosen.state(flow).velocity,
            "deposit_velocity": parts.deposit_velocity(chosen),
        }
    chart = _chart(exact, flow, [pipe.diameter for pipe in listed])
    return Outcome(results, work.steps, warnings, [chart])


def _choose(
    runs: list[PipeRun], exact: PipeRun, flow: float, allowed: float
) -> tuple[PipeRun | None, list[Text]]:
    """The size to buy. For a slurry, keeping the solids moving comes before the head."""
    least = exact.pipe.diameter * (1 - 1e-9)
    wide_enough = next((run for run in runs if run.pipe.diameter >= least), None)
    if parts.deposit_velocity(exact) is not None:
        moving = parts.suspending(runs, flow)
        if fitting := next((run for run in moving if run.head_loss(flow) <= allowed), None):
            return fitting, fitting.warnings(flow)
        if len(moving) < len(runs):
            best = min(moving, key=lambda run: run.head_loss(flow))
            conflict = Message(
                "No size both keeps the solids moving and loses as little as {allowed}. {settling} "
                "{name} is chosen instead: allow {loss} for it.",
                allowed=Measure(allowed, q.HEAD),
                settling=parts.settling(wide_enough or runs[-1], flow),
                name=best.pipe.name,
                loss=Measure(best.head_loss(flow), q.HEAD),
            )
            is_blocked = parts.settles(best, flow)
            return best, [*(() if is_blocked else (conflict,)), *best.warnings(flow)]
    warnings = exact.warnings(flow)
    if wide_enough is None:
        warnings.append(
            "No pipe of this kind and wall is large enough. Try another, or share the flow "
            "between pipes."
        )
    return wide_enough, warnings


def _chart(exact: PipeRun, flow: float, bores: list[float]) -> Chart:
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


CALCULATOR = Calculator(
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
    valid_range=parts.VALID_RANGE,
    sources=parts.SOURCES,
    inputs=(
        replace(parts.FLOW, minimum=None, above=0),
        replace(parts.HEAD_LOSS, minimum=None, above=0),
        parts.LENGTH,
        *parts.run_fields(size=None),
    ),
    outputs=(
        Output("diameter", "Least inside diameter", q.DIAMETER, primary=True),
        Output("next_size", "Next size", primary=True),
        Output("velocity", "Velocity in the least bore", q.VELOCITY),
        Output("next_diameter", "Bore of the next size", q.DIAMETER),
        Output("next_head_loss", "Head loss in the next size", q.HEAD),
        Output("next_velocity", "Velocity in the next size", q.VELOCITY),
        parts.DEPOSIT_OUTPUT,
        *REPEATED_PIPE_OUTPUTS,
    ),
    function=offering_metric(_calculate),
)
