"""The workbench's results: the answer and what needs attention, then the detail under tabs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from markupsafe import Markup

from pumpbook.calculators.registry import all_calculators
from pumpbook.errors import InputError, Message
from pumpbook.forms.fields import in_a_sentence
from pumpbook.io.jobs.starting import has_only_samples
from pumpbook.io.project.pictures import has_pictures
from pumpbook.io.project.solving import SolvedProject
from pumpbook.pumps.adjustment import trim_range
from pumpbook.report import Table
from pumpbook.report.operation_tables import fit_tables
from pumpbook.report.pump_family import SAME_SETTING
from pumpbook.report.pump_trip import TRIP_CHECK
from pumpbook.report.specification import supplier_sentence
from pumpbook.report.system_charts import branch_chart, profile_chart
from pumpbook.report.system_results import GROUPS, OUTPUTS, distinct_results, setting_to_apply
from pumpbook.report.system_tables import design_tables, duty_tables, pressure_table
from pumpbook.report.system_working import system_working
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.line_flow import pipes_of
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook_site.links import write_fragment
from pumpbook_site.markup import Child, button, fold, join, tag
from pumpbook_site.pages.workbench.drawing import SystemDrawing
from pumpbook_site.pages.workbench.open_project import OpenProject
from pumpbook_site.pages.workbench.pump_chart import CHART, REMOVE_PICTURE, PumpChart
from pumpbook_site.pages.workbench.questions import JOB
from pumpbook_site.pages.workbench.source_pictures import picture_folds
from pumpbook_site.widgets import results
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.forms import control_id
from pumpbook_site.widgets.tabs import Tabs

_WITH_DUTY = ("flow", "head", "shaft_power", "npsh_margin", "total_head")
_WITHOUT_DUTY = ("design_flow", "total_head", "design_shaft_power", "design_npsh_available")
_AS_PRESSURE = {"head": "pressure_rise", "total_head": "design_pressure_rise"}
# The bar has no room on a phone for this label in full.
_IN_BAR = OUTPUTS | {
    "design_npsh_available": replace(OUTPUTS["design_npsh_available"], label="NPSH available")
}
_MOST_NAMED = 3
_TABS = {
    "pump": "Pump",
    "head": "Head",
    "piping": "Piping",
    "operation": "Operation",
    "working": "Working",
}
# The tab of each group of named results. Any other group goes under "operation".
_TAB_OF_GROUP = {
    "At the operating point": "pump",
    "Limits": "pump",
    "Speed and trim": "pump",
    "At the design flow": "head",
    "Supply and outlets": "piping",
}


def _headlines(found: results.Found) -> Sequence[str]:
    names = _WITH_DUTY if "flow" in found else _WITHOUT_DUTY
    return [_AS_PRESSURE[name] if _AS_PRESSURE.get(name, "") in found else name for name in names]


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
        lambda: (results.readout(_IN_BAR[name], found, canvas.units) for name in _headlines(found)),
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


def _result_groups(solved: SolvedProject, units: UnitSystem, tab: str) -> Markup | None:
    """The named results of one tab, with the headlines repeated in their places."""
    headlines, found = _headlines(solved.found), distinct_results(solved.solution, solved.found)
    blocks = []
    for title, outputs in GROUPS.items():
        if _TAB_OF_GROUP.get(title, "operation") != tab:
            continue
        listed = join(
            results.readout(o, found, units, is_named=o.name not in headlines) for o in outputs
        )
        if listed:
            buttons = _apply_buttons(solved) if title == "Speed and trim" else None
            blocks.append(tag("div.group", tag("h2", title), tag("dl.readouts", listed), buttons))
    return tag("section.block", blocks) if blocks else None


def _apply_buttons(solved: SolvedProject) -> Markup | None:
    """Buttons that set the speed or trim for the design flow, if that would change anything."""
    pumps = solved.solution.base.station.running
    largest = trim_range(solved.solution.base.station)[1]
    label = "Apply the {} for every case" if len(solved.solution.cases) > 1 else "Apply this {}"
    buttons = [
        button(label.format(means), "apply", means)
        for means, most in (("speed", 3.0), ("trim", 1.001 * largest))
        if 0.3 <= (ratio := setting_to_apply(solved.solution, solved.found, means) or 0) <= most
        if any(abs(getattr(pump, f"{means}_ratio", ratio) - ratio) > SAME_SETTING for pump in pumps)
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
    """The errors, the answer, then the detail. With errors, the results are the last good ones."""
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
    tabs = Tabs(canvas, "details", _TABS, "pump" if known.solution.base.station.pumps else "head")

    def part(name: str, draw: Callable[[SolvedProject], Child]) -> Markup:
        """A part that waits for the whole solution."""
        return canvas.part(name, "div", partial(draw, solved) if solved and not solver else None)

    def curves() -> Markup:
        return chart.render(known.solution, canvas)

    def panel(name: str, solved: SolvedProject) -> Child:
        # Scripts read the named results, so those are there even while their tab is closed.
        groups = _result_groups(solved, units, name)
        if not tabs.is_filled(name):
            return groups, tag("p.note.awaited", "Calculating…")
        return groups, _details(name, solved, canvas, at_design_flow)

    pictures = partial(picture_folds, project.forms, CHART + REMOVE_PICTURE)
    has_curves = solver is None or solver.has_curves
    return join(
        faults,
        tag(
            "div.results",
            part("specification", lambda solved: _specification(project, solved, units)),
            drawing.render(canvas),
            part("checks", lambda solved: _attention(project, solved, units)),
            canvas.part("curves", "div", curves if has_curves else None, Priority.MAIN_CHART),
            canvas.part("pictures", "div", pictures) if has_pictures(project.document) else None,
            tabs.render("Details", {n: part(f"{n}-tab", partial(panel, n)) for n in _TABS}),
            part("links", lambda solved: _calculator_links(solved, canvas)),
            id="results",
            data_stale=bool(project.errors),
        ),
    )


def specification_text(project: OpenProject, solved: SolvedProject, units: UnitSystem) -> str:
    """The sentence for a supplier, with what it rests on that is not the reader's own."""
    text = units.say(supplier_sentence(solved.solution, project.checks(solved)))
    if project.started and (assumed := project.started.answers.assumed):
        fields = project.started.answers.form.fields
        names = "; ".join(in_a_sentence(fields[name].label) for name in assumed)
        which = f" ({names})" if len(assumed) <= _MOST_NAMED else ""
        return f"{text} It rests on {results.counted(len(assumed), 'example answer')}{which}."
    return f"{text} It rests on values from a sample product." if solved.forms.borrowed else text


def _specification(project: OpenProject, solved: SolvedProject, units: UnitSystem) -> Markup:
    text = specification_text(project, solved, units)
    copy = tag(
        "button.quiet",
        "Copy",
        type="button",
        data_copy=text,
        disabled=bool(project.errors),
        aria_describedby="specification",
    )
    return tag(
        "section.block.specification",
        tag(
            "div.bar",
            tag("h2", "For a supplier"),
            tag("div.tools", tag("span", role="status"), copy),
        ),
        tag("p", text, id="specification"),
    )


def _attention(project: OpenProject, solved: SolvedProject, units: UnitSystem) -> Markup:
    """What fails, warns or is not checked. The notes and the passes are folded under it."""
    checks = project.checks(solved)
    notes, passed = ([c for c in checks if c.status == each] for each in ("note", "pass"))
    pressing = [check for check in checks if check.status not in ("note", "pass")]
    needs_trip = any(check.id == TRIP_CHECK and check.status != "pass" for check in checks)
    is_off_duty = any(c.topic in ("design-flow", "crossing") for c in (*pressing, *notes))
    base = solved.solution.base
    # No pump can give a flow that a control valve holds back.
    is_off_duty &= base.design.flow > 0.999 * base.design_flow
    is_outgrown = is_off_duty and not project.started and has_only_samples(project.document)
    listed = join(
        results.check_list(pressing, units, checks),
        unused_inputs(solved, can_clear=True),
        tag("div.actions", button("Resize the sample pump", "resize-sample"))
        if is_outgrown
        else None,
        tag("div.actions", button("Open the pump trip", "tool", "trip")) if needs_trip else None,
    )
    counts = [f"{results.counted(len(passed), 'check')} passed"] * bool(passed)
    counts += [results.counted(len(notes), "note")] * bool(notes)
    rest = results.check_list([*notes, *passed], units, checks)
    return tag(
        "section.block.attention",
        (tag("h2", "Needs attention"), listed) if listed else None,
        fold("passed", ", ".join(counts), rest, style=".more") if rest else None,
        id="checks",
        aria_label="Checks",
    )


def _tables(tables: Iterable[Table], canvas: Canvas) -> Markup:
    return join(canvas.table(replace(table, is_brief=True)) for table in tables)


def _remark(text: str) -> Markup:
    return tag("p.note.aside", text)


def _details(tab: str, solved: SolvedProject, canvas: Canvas, at_design_flow: bool) -> Child:
    """A tab's tables and charts, which are drawn only while it is open."""
    solution, base = solved.solution, solved.solution.base
    match tab:
        case "pump" if fits := fit_tables(solution):
            return canvas.lazy_fold("fits", "Curve fits", lambda: map(canvas.table, fits))
        case "pump" if not base.station.pumps:
            return _remark("There is no pump yet. Add one to see where it runs.")
        case "head":
            return _tables(design_tables(solution), canvas)
        case "piping":
            branches = canvas.charts(list(filter(None, [branch_chart(base, base.shown)])))
            return branches, _profile(base, canvas, at_design_flow)
        case "operation":
            lack = "Add a pump, a case or a price of energy to see how the system is run."
            return _tables(duty_tables(solution), canvas) or _remark(lack)
        case "working":
            notes = solved.forms["about"]["notes"]
            return (
                tag("section.block", tag("h2", "Notes"), _remark(notes)) if notes else None,
                tag(
                    "section.block",
                    tag("h2", "Working"),
                    working_steps(solved, canvas.units),
                    id="working",
                ),
            )
    return None


def _profile(base: Analysis, canvas: Canvas, at_design_flow: bool) -> Markup:
    balance = base.design if at_design_flow else base.shown
    return join(
        _flow_switch(at_design_flow) if base.duty else None,
        canvas.charts([profile_chart(balance)]),
        _tables([pressure_table(balance)], canvas),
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
