"""The workbench's results: the answer, checks, charts, tables and links to calculators."""

from collections.abc import Callable, Sequence
from functools import partial

from markupsafe import Markup

from pumpbook.calculators.registry import all_calculators
from pumpbook.errors import InputError, Message
from pumpbook.io.project.solving import SolvedProject
from pumpbook.report.operation_tables import fit_tables
from pumpbook.report.pump_trip import TRIP_CHECK
from pumpbook.report.system_charts import branch_chart, profile_chart
from pumpbook.report.system_results import GROUPS, OUTPUTS, distinct_results, setting_to_apply
from pumpbook.report.system_tables import design_tables, duty_tables, pressure_table
from pumpbook.report.system_working import system_working
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import Check
from pumpbook.systems.line_flow import pipes_of
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook_site.links import write_fragment
from pumpbook_site.markup import Child, button, join, tag
from pumpbook_site.pages.workbench.drawing import SystemDrawing
from pumpbook_site.pages.workbench.open_project import OpenProject
from pumpbook_site.pages.workbench.pump_chart import PumpChart
from pumpbook_site.pages.workbench.questions import JOB
from pumpbook_site.widgets import results
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.forms import control_id

_WITH_DUTY = ("flow", "head", "shaft_power", "npsh_margin", "total_head")
_WITHOUT_DUTY = ("design_flow", "total_head", "design_shaft_power", "design_npsh_available")


def _headlines(found: results.Found) -> Sequence[str]:
    return _WITH_DUTY if "flow" in found else _WITHOUT_DUTY


def _field_label(project: OpenProject, error: InputError) -> str:
    owner, _, name = error.field.rpartition(".")
    form = project.forms.forms.get(owner)
    if owner == JOB and project.started:
        form = project.started.answers.form
    return (
        form.fields[name].label
        if form is not None and name in form and name != "kind"
        else "the inputs"
    )


def project_answer(project: OpenProject, canvas: Canvas) -> Markup:
    """The bar of headline results, with a link to the first error or to the checks."""
    solver, solved = project.solver, project.last_solved
    found = solver.headlines if solver else solved.found if solved else {}
    return results.answer_bar_in_parts(
        canvas,
        lambda: (results.readout(OUTPUTS[name], found, canvas.units) for name in _headlines(found)),
        None if solver else lambda: _status(project),
        is_stale=bool(project.errors),
    )


def _status(project: OpenProject) -> Markup:
    solved = project.last_solved
    if project.errors or solved is None:
        error = project.errors[0]
        target = control_id(error.field) if error.field else "faults"
        status = results.jump(
            target,
            "fail",
            "Stale. " if solved else "",
            f"Check: {_field_label(project, error)}",
        )
    else:
        base = solved.solution.base
        instead = "No operating point" if base.crossings and not base.duty else ""
        status = results.checks_status(project.checks(solved), instead)
    ways = tag(
        "span.ways",
        results.jump("inputs", "way", "Inputs"),
        results.jump("results", "way", "Results"),
    )
    return join(status, ways)


def unused_inputs(solved: SolvedProject, *, can_clear: bool = False) -> Markup | None:
    """A note of the inputs that were typed but are not used. Their fields may be hidden."""

    def described(path: str) -> str:
        owner, _, name = path.rpartition(".")
        form = solved.forms[owner]
        what = f"{form.fields[name].label}, {form.typed[name]}" if name in form else name.title()
        return f"{what} ({owner.replace('.', ' ')})"

    if not (paths := solved.forms.unused):
        return None
    text = f"These are not used with the other inputs given: {'; '.join(map(described, paths))}."
    clear = button("Clear them", "clear-unused", "", ".quiet") if can_clear else None
    line = tag("p", tag("strong", "Not used"), " ", text, (tag("br"), clear) if clear else None)
    return tag("ul.checks", tag("li.note", tag("span.verdict", "Note"), line), role="list")


def working_steps(solved: SolvedProject, units: UnitSystem) -> Markup:
    parts = system_working(solved.solution.base).items()
    return join((tag("h3", title), results.steps(steps, units)) for title, steps in parts)


def _result_groups(solved: SolvedProject, units: UnitSystem) -> Markup:
    """Every result, with the headlines repeated in their places."""
    headlines, blocks, found = (
        _headlines(solved.found),
        [],
        distinct_results(solved.solution, solved.found),
    )
    for title, outputs in GROUPS.items():
        listed = join(
            results.readout(o, found, units, is_named=o.name not in headlines) for o in outputs
        )
        if listed:
            buttons = _apply_buttons(solved) if title == "Speed and trim" else None
            blocks.append(tag("div.group", tag("h2", title), tag("dl.readouts", listed), buttons))
    return tag("section.block", blocks)


def _apply_buttons(solved: SolvedProject) -> Markup | None:
    """Buttons that set the speed or trim for the design flow, if that would change anything."""
    pumps = solved.solution.base.station.running
    label = "Apply the {} for every case" if len(solved.solution.cases) > 1 else "Apply this {}"
    buttons = [
        button(label.format(means), "apply", means)
        for means, most in (("speed", 3.0), ("trim", 1.001))
        if 0.3 <= (ratio := setting_to_apply(solved.solution, solved.found, means) or 0) <= most
        if any(abs(getattr(pump, f"{means}_ratio", ratio) - ratio) > 5e-4 for pump in pumps)
    ]
    return tag("div.actions", buttons) if buttons else None


def project_view(
    project: OpenProject,
    canvas: Canvas,
    editor: Markup,
    drawing: SystemDrawing,
    chart: PumpChart,
    at_design_flow: bool,
) -> Markup:
    """All that is under the page's heading."""
    answer = project_answer(project, canvas)
    outputs = project_results(project, canvas, drawing, chart, at_design_flow)
    return join(answer, tag("div.columns", editor, tag("div.outputs", outputs)))


def project_results(
    project: OpenProject,
    canvas: Canvas,
    drawing: SystemDrawing,
    chart: PumpChart,
    at_design_flow: bool,
) -> Markup:
    """The errors, then the charts, checks and tables. With errors, they are the last good ones."""
    units, solver, solved = canvas.units, project.solver, project.last_solved
    problems = [
        Message("{place}: {problem}", place=place[0].upper() + place[1:], problem=e.problem)
        if e.field
        else e.problem
        for e in project.errors[:5]
        for place in [_field_label(project, e)]
    ]
    faults = tag("div", results.notices(problems, units, "fail"), id="faults") if problems else None
    known = solver or solved
    if known is None:
        return join(faults)
    solution, base = known.solution, known.solution.base

    def part(name: str, draw: Callable[[SolvedProject], Child]) -> Markup:
        """A part that waits for the whole solution."""
        return canvas.part(name, "div", partial(draw, solved) if solved and not solver else None)

    def curves() -> Markup:
        return chart.render(solution, canvas)

    def branches() -> Markup:
        return canvas.charts(list(filter(None, [branch_chart(base, base.shown)])))

    has_curves = solver is None or solver.has_curves
    return join(
        faults,
        tag(
            "div.results",
            part("failures", lambda solved: _failures(project.checks(solved), units)),
            drawing.render(canvas),
            canvas.part("curves", "div", curves if has_curves else None, Priority.MAIN_CHART),
            part("checks", lambda solved: _checks(solved, project.checks(solved), units)),
            part("figures", lambda solved: _result_groups(solved, units)),
            part("duty-tables", lambda _: map(canvas.table, duty_tables(solution))),
            canvas.part("branches", "div", branches),
            part("design-tables", lambda _: map(canvas.table, design_tables(solution))),
            canvas.part("profile", "div", lambda: _profile(base, canvas, at_design_flow)),
            part("folds", lambda solved: _folds(solved, canvas)),
            part("links", lambda solved: _calculator_links(solved, canvas)),
            id="results",
            data_stale=bool(project.errors),
        ),
    )


def _failures(checks: Sequence[Check], units: UnitSystem) -> Markup | None:
    failed = [check.sentence for check in checks if check.status == "fail"]
    return results.notices(failed, units, "fail")


def _checks(solved: SolvedProject, checks: Sequence[Check], units: UnitSystem) -> Markup:
    notes, trip = solved.forms["about"]["notes"], None
    if any(check.id == TRIP_CHECK and check.status != "pass" for check in checks):
        trip = tag("div.actions", button("Open the pump trip", "tool", "trip"))
    return join(
        tag("p.note.aside", notes) if notes else None,
        results.checks_block(checks, units, unused_inputs(solved, can_clear=True), trip),
    )


def _profile(base: Analysis, canvas: Canvas, at_design_flow: bool) -> Markup:
    balance = base.design if at_design_flow else base.shown
    return join(
        _flow_switch(at_design_flow) if base.duty else None,
        canvas.charts([profile_chart(balance)]),
        canvas.table(pressure_table(balance)),
    )


def _flow_switch(at_design_flow: bool) -> Markup:
    """Chooses whether the profile is shown at the operating point or at the design flow."""
    choices = (
        button(
            label, "basis", value, aria_pressed=str(at_design_flow == (value == "design")).lower()
        )
        for label, value in (("Operating point", "duty"), ("Design flow", "design"))
    )
    label = "Profile and pressures at"
    return tag("div.basis", label, tag("div.segments", choices, role="group", aria_label=label))


def _folds(solved: SolvedProject, canvas: Canvas) -> Markup:
    fits = fit_tables(solved.solution)
    return join(
        canvas.lazy_fold("fits", "Curve fits", lambda: map(canvas.table, fits)) if fits else None,
        canvas.lazy_fold("working", "Working", lambda: working_steps(solved, canvas.units)),
    )


def _calculator_links(solved: SolvedProject, canvas: Canvas) -> Markup:
    """Links to calculators, filled in for the discharge pipe with the greatest loss."""
    units, base, forms = canvas.units, solved.solution.base, solved.forms

    def written(value: float, quantity: Quantity) -> str:
        return f"{plain_number(units.number(value, quantity), 6)} {units.label(quantity)}"

    worst = max(pipes_of(base.design.discharge.walk()), key=lambda each: each.loss)
    element = worst.element
    values = {"flow": written(worst.flow, q.FLOW)} | {
        entry.field.name: entry.typed
        for form in (forms["liquid"], forms["friction"], forms["energy"], forms[element.id])
        for entry in form.entries
        if entry.state == "given"
    }
    values.setdefault("length", written(element.laid_length, q.LENGTH))
    if isinstance(efficiency := solved.found.get("efficiency"), float) and efficiency:
        values["efficiency"] = written(efficiency, q.EFFICIENCY)

    def link(calculator_id: str) -> Markup:
        calculator = all_calculators()[calculator_id]
        named = {f.name: values[f.name] for f in calculator.inputs if f.name in values}
        href = f"{canvas.root}{calculator_id}/#{write_fragment(named | {'units': str(units)})}"
        return tag("li", tag("a", calculator.title, href=href))

    links = map(link, ("economic-pipe-size", "pipe-friction"))
    return tag(
        "section.block.prose",
        tag("h2", f"More calculations for {element.name}"),
        tag("ul.related", links),
        tag(
            "div.actions",
            None if forms.is_closed_loop else button("Pump trip", "tool", "trip"),
            button("Export to EPANET", "tool", "epanet"),
        ),
    )
