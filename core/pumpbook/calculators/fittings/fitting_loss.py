"""The loss in a set of fittings and valves."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.fittings import loss_parts as parts
from pumpbook.errors import InputError
from pumpbook.forms import Values
from pumpbook.forms.fittings import FITTING_LIST
from pumpbook.forms.liquid import liquid_from
from pumpbook.forms.pipe import FITTING_METHOD, friction_from, pipe_fields, pipe_from
from pumpbook.numerics import log_spaced
from pumpbook.piping.fittings import (
    DARBY,
    FITTING_METHODS,
    FITTINGS,
    HOOPER,
    JOINT_SOURCE,
    method_used,
)
from pumpbook.piping.pipe import velocity_head
from pumpbook.piping.run import PipeRun, velocity_warnings
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.report.pipes import explain_coefficient
from pumpbook.units import quantities as q

_COLUMNS = (
    Column("Fitting"),
    Column("Count", q.NUMBER),
    Column("K each", q.NUMBER, 3),
    Column("Head loss", q.HEAD, 3),
    Column("Method"),
)


def _calculate(values: Values) -> Outcome:
    if not values["fittings"]:
        raise InputError("fittings", "Add at least one, such as 2 elbow-90.")
    liquid, flow = liquid_from(values, "density", "viscosity"), values["flow"]
    run = PipeRun(pipe_from(values), 0, liquid, friction_from(values), values["fittings"])
    state = run.state(flow)
    work = Working()
    parts.explain_velocity(work, run, values)
    work.step("Reynolds number", "Re", state.reynolds)
    explain_coefficient(work, run, state.reynolds)
    results = parts.explain_loss(work, run, flow, "K_total")
    results["equivalent_length"] = results["head_loss"] / state.gradient
    work.step("Friction of the straight pipe", "S", state.gradient, q.HEAD_GRADIENT)
    work.step("Equivalent length", "L_e = h / S", results["equivalent_length"], q.LENGTH)
    warnings = [
        *velocity_warnings(flow, run.pipe.diameter),
        *liquid.warnings,
        *run.fitting_warnings(flow),
    ]
    charts, tables = [_chart(run, state.reynolds)], [_table(run, flow)]
    return Outcome(results, work.steps, warnings, charts, tables)


def _table(run: PipeRun, flow: float) -> Table:
    state, rows = run.state(flow), []
    for name, count in run.fittings:
        k = replace(run, fittings=((name, 1),)).fitting_k(state.reynolds)
        used = FITTING_METHODS[method_used(name, run.friction.fitting_method)]
        loss = count * k * velocity_head(state.velocity)
        rows.append((FITTINGS[name].label, count, k, loss, used))
    return Table("Each fitting", _COLUMNS, tuple(rows))


def _chart(run: PipeRun, reynolds: float) -> Chart:
    numbers = log_spaced(min(10, reynolds), max(1e6, reynolds))
    series = [
        Series.of(
            label,
            replace(run, friction=replace(run.friction, fitting_method=method)).fitting_k,
            numbers,
            "dashed" if method == "crane" else "line",
            colour,
        )
        for colour, (method, label) in zip((0, 2, 3), FITTING_METHODS.items(), strict=True)
    ]
    series.append(Series.marker("Your flow", reynolds, run.fitting_k(reynolds)))
    axes = Axis("Reynolds number", log=True), Axis("Total K", log=True)
    return Chart("The three methods", *axes, tuple(series))


CALCULATOR = Calculator(
    id="fitting-loss",
    title="Loss in fittings and valves",
    topic="fittings",
    summary="K, head loss and equivalent length of fittings, by the Crane, 2-K or 3-K method.",
    explanation=(
        "Each fitting loses a number of velocity heads, K. Crane's K depends on size alone, "
        "which suits turbulent flow. The 2-K and 3-K methods add a term that grows as the "
        "Reynolds number falls: use one of them for oils and syrups.\n\n"
        "Makers' designs differ by 25 to 50%, and check valves by more. Use a valve's own Cv or "
        "Kv if you have it."
    ),
    valid_range=(
        "Full-bore valves, wide open, with straight pipe between fittings. Where 3-K lists no "
        "fitting, 2-K is used. Foot valves, strainers, joints, entrances and exits have only a "
        "turbulent K. A check valve is wide open only above a least velocity."
    ),
    sources=(
        sources.CRANE,
        HOOPER,
        DARBY,
        sources.DATA_BOOK,
        sources.CONVEYORS,
        JOINT_SOURCE,
    ),
    inputs=(
        replace(parts.FLOW, minimum=None, above=0),
        replace(FITTING_LIST, default="", example="4 elbow-90; 1 gate-valve; 1 swing-check"),
        replace(FITTING_METHOD, advanced=False),
        *pipe_fields(),
        *parts.LIQUID_FIELDS,
    ),
    outputs=(
        *parts.OUTPUTS,
        Output("equivalent_length", "Equivalent length", q.LENGTH, primary=True, figures=3),
    ),
    function=_calculate,
)
