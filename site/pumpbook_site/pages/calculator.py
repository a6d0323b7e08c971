"""The page of any declared calculator."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from markupsafe import Markup

from pumpbook.calculators.calculation import evaluate
from pumpbook.calculators.carry_over import carried_over_inputs
from pumpbook.calculators.completing import complete, read_form
from pumpbook.calculators.declaration import Calculator, Outcome, PageLink
from pumpbook.calculators.pumps.picked_pump import picked_pump, takes_curve
from pumpbook.calculators.registry import TOPICS, all_calculators
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Form
from pumpbook.forms.editing import edited, with_units
from pumpbook.forms.grid import Grid
from pumpbook.io.jobs.job import Answers
from pumpbook.units import SI, UnitSystem
from pumpbook_site.browser import Browser
from pumpbook_site.links import write_fragment
from pumpbook_site.markup import Child, button, fold, join, tag
from pumpbook_site.pages.page import Page
from pumpbook_site.store import Draft, Record, texts_in
from pumpbook_site.widgets import results
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.diagram import diagram_part
from pumpbook_site.widgets.example_controls import ExampleControls
from pumpbook_site.widgets.forms import Controls, control_id
from pumpbook_site.widgets.grid import (
    ADD_ROW,
    PASTE,
    REMOVE_ROW,
    GridView,
    cell_name,
    fault_id,
    find_cell,
    paste,
    rows_shown,
)
from pumpbook_site.widgets.pump_picker import (
    PICK_PUMP,
    SHOW_PUMPS,
    PumpChoices,
    picker_button,
    pump_list,
    read_pumps,
)


class CalculatorPage(Page):
    """Keeps the last good outcome, which is shown as stale while an input is at fault.

    `borrowed` names the inputs that still hold the example's value and not the reader's.
    `rows` is how many the grid shows at least, since its lists do not hold the empty ones.
    """

    keeps_inputs = True

    def __init__(self, browser: Browser, calculator: Calculator) -> None:
        super().__init__(browser)
        self.calculator = calculator
        self.route, self.title = calculator.id, calculator.title
        self.description = calculator.summary
        self.outcome: Outcome | None = None
        self._solved_form: Form | None = None
        self.notes: tuple[Text, ...] = ()
        self.edited = ""
        self.borrowed: set[str] = set()
        self.is_example, self.is_resumed, self.offers_last_inputs = True, False, False
        self._internal_error: Exception | None = None
        self._replaced: tuple[Mapping[str, str], set[str]] | None = None
        self.rows = 0
        self._grid: Grid | None = None
        self._pumps: PumpChoices | None = None
        self._pump_note = ""

    @property
    def grid(self) -> Grid:
        if self._grid is None or self._grid.form is not self.form:
            self._grid = Grid(self.form)
        return self._grid

    def tour(self) -> Iterator[None]:
        yield
        if takes_curve(self.form):
            self.on_action(SHOW_PUMPS, "")
            yield

    def open(self, named: Mapping[str, str]) -> None:
        if named or not self._resume():
            self.reopen(named, None)

    def reopen(self, named: Mapping[str, str], record: Record[Any] | None) -> None:
        # A link cannot say that a box was left empty, or which values are the example's.
        if named and self._resume(named):
            return
        self._start(named)
        kept = self._last_inputs.read() if self._last_inputs and named else {}
        if (typed := texts_in(kept, "typed")) and typed != self.form.typed:
            self._replaced, self.offers_last_inputs = (typed, set(texts_in(kept, "borrowed"))), True

    @property
    def _last_inputs(self) -> Draft | None:
        """A calculator inside someone else's page always starts as its author meant."""
        if self.browser.is_embedded or not self.keeps_inputs:
            return None
        return self.browser.store.draft(f"calculator.{self.route}")

    def _resume(self, named: Mapping[str, str] | None = None) -> bool:
        """Start from the reader's last inputs, if there are any and they match the link."""
        kept = self._last_inputs.read() if self._last_inputs else {}
        if not isinstance(kept.get("typed"), dict) or (named and named != kept.get("link")):
            return False
        self.borrowed, self.is_example = set(texts_in(kept, "borrowed")), False
        self.is_resumed = not named
        self._calculate(texts_in(kept, "typed"))
        return True

    def _keep_inputs(self) -> None:
        draft, typed = self._last_inputs, self.form.typed
        if draft and typed == self.calculator.example:
            draft.discard()
        elif draft:
            draft.write(
                typed=dict(typed),
                borrowed={name: text for name, text in typed.items() if name in self.borrowed},
                link={name: text for name, text in self.link().items() if name != "units"},
            )

    def _start(self, named: Mapping[str, str]) -> None:
        typed, self.notes, self.edited = self.calculator.example, (), ""
        self.borrowed, self.is_example = set(typed), not named
        if named:
            # As on the command line, a link's bare numbers are SI unless it says otherwise.
            units = self.link_units or SI
            completed = complete(self.calculator, named, units)
            typed = with_units(read_form(self.calculator, completed.typed, units))
            self.notes, self.borrowed = completed.notes, set(completed.borrowed)
        self._calculate(typed)

    def refuse_link(self, error: InputError) -> None:
        self._start({})
        self.outcome, self.errors = None, [error]

    def _calculate(self, typed: Mapping[str, str]) -> None:
        form = read_form(self.calculator, typed, SI)
        self.form, self.errors, self._internal_error = form, form.errors, None
        if not self.errors:
            try:
                self.outcome = evaluate(self.calculator, self.form)
                self._solved_form = form
            except InputError as error:
                self.errors = [error]
            except Exception as error:
                # The inputs stand, and the session reports the fault in place of the results.
                self._internal_error = error

    @property
    def internal_error(self) -> Exception | None:
        return self._internal_error

    @property
    def has_fault(self) -> bool:
        return bool(self.errors)

    def on_input(self, name: str, text: str) -> None:
        if name in self.form:
            if not self.browser.is_retyping:
                self._form_before_typing = self.form
            typed = edited(self._form_before_typing, name, text, self.units)
            self.borrowed = self.borrowed | (typed.keys() - self.form.typed.keys())
            self._edit(typed, {name}, name)
        elif cell := find_cell(self.grid, name):
            self._type_in_cell(name, *cell, text)

    def _edit(self, typed: Mapping[str, str], own: Collection[str], control: str) -> None:
        """Take the reader's edit, which has made the inputs named in `own` theirs."""
        self.notes, self.edited, self.is_example = (), control, False
        self.borrowed = self.borrowed - set(own)
        self._calculate({key: value for key, value in typed.items() if key in self.form})
        self._keep_inputs()

    def _changed(self, typed: Mapping[str, str]) -> set[str]:
        return {name for name, text in typed.items() if text != self.form.typed.get(name, "")}

    def _replace(self, typed: Mapping[str, str], own: Collection[str], said: str) -> None:
        """Make an edit of many values at once, and offer to undo it."""
        self._replaced, self.offers_last_inputs = (self.form.typed, self.borrowed), False
        self._edit(typed, own, next(iter(self.grid.columns)))
        self.browser.offer_undo(said)

    def _type_in_cell(self, control: str, column: str, row: int, text: str) -> None:
        grid, picked = self.grid, self.browser.field_units
        if not self.browser.is_retyping:
            self._form_before_typing = self.form
        before = grid if self._form_before_typing is self.form else Grid(self._form_before_typing)
        if control.endswith(PASTE):
            labels, _, text = text.partition("\n")
            picked = dict(zip(grid.columns, labels.split("\t"), strict=False))
        if control.endswith(PASTE) or ";" in text.strip("; "):
            typed, said = paste(before, column, row, text, picked, self.units)
            self.rows, borrowed = 0, self.borrowed
            self._replace(typed, self._changed(typed) | {column}, said)
            self._replaced = before.form.typed, borrowed
            return
        # A row must not vanish from under the reader as they empty it.
        self.rows = max(rows_shown(grid, self.rows), min(row + 1, grid.most))
        self._edit(before.with_cells(row, {column: [text]}, self.units), {column}, control)

    def _add_row(self) -> None:
        grid = self.grid
        self.rows = min(rows_shown(grid, self.rows) + 1, grid.most)
        first = next(filter(grid.is_used, grid.columns), "")
        self.browser.focus(control_id(cell_name(first, self.rows - 1)))

    def _remove_row(self, number: int) -> None:
        typed = self.grid.without_row(number - 1)
        self.rows = rows_shown(self.grid, self.rows) - 1
        if self._changed(typed):
            self._replace(typed, (), f"Row {number} was removed.")
        if number > rows_shown(self.grid, self.rows):
            self.browser.focus(ADD_ROW)

    def _pick_pump(self, key: str) -> None:
        choice = read_pumps(self.browser.store).pumps.get(key)
        if choice is None:
            raise InputError("", "That pump is no longer in your library. Pick another.")
        picked = picked_pump(self.form, choice.pump, choice.fit, self.units)
        if (count := len(choice.pump.curve.head.points)) > self.grid.most:
            problem = f"That pump has {count} points, and this page takes {self.grid.most}."
            raise InputError("", f"{problem} Use it in the workbench.")
        self.rows, self._pumps = 0, None
        self._pump_note = " ".join([f"Filled from {choice.name}.", *picked.notes])
        self._replace({**self.form.typed, **picked.typed}, picked.typed, "The pump is filled in.")
        self.browser.focus(SHOW_PUMPS)

    def on_action(self, action: str, value: str) -> None:
        if action == ADD_ROW and self.grid.columns:
            self._add_row()
        elif action == REMOVE_ROW and self.grid.columns:
            self._remove_row(int(value))
        elif action == SHOW_PUMPS:
            self._pumps = None if self._pumps else read_pumps(self.browser.store)
        elif action == PICK_PUMP and takes_curve(self.form):
            self._pick_pump(value)
        else:
            self._replace_all(action)

    def _replace_all(self, action: str) -> None:
        before = self.form.typed, self.borrowed
        if action == "example":
            self._start({})
        elif action == "clear":
            self.outcome, self.notes = None, ()
            choices = (
                name for name, field in self.form.fields.items() if isinstance(field, Choice)
            )
            self._calculate(
                {name: self.form.typed[name] for name in choices if name in self.form.typed}
            )
        elif action == "undo" and self._replaced:
            (typed, self.borrowed), self.is_example, self.notes = self._replaced, False, ()
            self._calculate(typed)
        else:
            return
        is_own = before[0] not in (self.form.typed, self.calculator.example)
        if action != "undo" and is_own and self.keeps_inputs:
            self._replaced = before
            self.browser.offer_undo("Your inputs were replaced.")
        self.is_resumed = self.offers_last_inputs = False
        self.rows, self._pump_note = 0, ""
        self.browser.field_units.clear()
        self._keep_inputs()

    def address(self) -> dict[str, str]:
        return {} if self.form.typed == self.calculator.example else self.link()

    def link(self) -> dict[str, str]:
        named = {
            name: text
            for name, text in self.form.typed.items()
            if name not in self.form or self.form.entry(name).state in ("given", "invalid")
        }
        # With no names at all, a link would open the example.
        first = next(iter(self.form), None)
        return (named or ({first: ""} if first else {})) | {"units": str(self.units)}

    def search_text(self) -> str:
        calculator = self.calculator
        labels = [field.label for field in calculator.inputs if not field.group]
        labels += [output.label for output in calculator.outputs]
        return " ".join([calculator.id, calculator.explanation, calculator.valid_range, *labels])

    def render_heading(self) -> Markup:
        return tag("div.heading", tag("h1", self.title), tag("p", self.description))

    def render_inputs(self, units: UnitSystem) -> Markup:
        return tag("div.columns.calculator", self._inputs(Canvas(units)))

    def _inputs(self, canvas: Canvas) -> Markup:
        return canvas.part(
            "inputs", "section.inputs", self._controls, Priority.INPUTS, aria_label="Inputs"
        )

    def _controls(self) -> Markup:
        controls = ExampleControls(
            self.units,
            self._problems(),
            self.edited,
            borrowed=self._example_inputs(),
            unread=self.unread,
            picked_units=self.browser.field_units,
            example_text=lambda name: self.calculator.example.get(name, ""),
        )
        if self.grid.columns:
            controls = replace(controls, grid=self._render_grid(controls))
        return join(
            tag("p.note.resumed", "This starts from your last inputs.")
            if self.is_resumed
            else None,
            button("Use your last inputs instead", "undo", style=".quiet.resumed")
            if self.offers_last_inputs
            else None,
            controls.form(self.form),
            tag(
                "div.actions",
                button("Share", "_share"),
                button("Clear", "clear", style=".quiet"),
                button("Example", "example", style=".quiet"),
            ),
        )

    def _problems(self) -> dict[str, Text]:
        return {error.field: error.problem for error in self.errors}

    def _render_grid(self, controls: Controls) -> Markup:
        view = GridView(self.grid, controls, rows_shown(self.grid, self.rows))
        if not takes_curve(self.form):
            return view.render()
        below = join(
            pump_list(self._pumps, self.units) if self._pumps else None,
            tag("p.note.echo", self._pump_note, role="status") if self._pump_note else None,
        )
        return view.render(picker_button(is_open=bool(self._pumps)), below)

    def render(self, canvas: Canvas) -> Markup:
        calculator = self.calculator
        return join(
            self.render_heading(),
            self._answer(canvas) if self.errors or not calculator.is_table else None,
            tag(
                "div.columns.calculator" if calculator.inputs else "div.reference",
                self._inputs(canvas) if calculator.inputs else None,
                tag(
                    "div.outputs",
                    self._faults(),
                    self._diagram(canvas),
                    self._results(canvas),
                    canvas.part(
                        "about", "section.block.prose", lambda: self._about(canvas), id="about"
                    ),
                ),
            ),
        )

    def _answer(self, canvas: Canvas) -> Markup:
        outcome, status = self.outcome, None
        found = outcome.results if outcome else {}
        primary = [output for output in self.calculator.outputs if output.primary]
        items = join(results.readout(output, found, self.units) for output in primary)
        if self.errors:
            name = self.errors[0].field
            place = self.form.fields[name].label if name in self.form else "the inputs"
            target = control_id(name) if name in self.form else "faults"
            if name in self.grid.columns:
                fault = self.grid.faults(self._problems())[0]
                place, target = fault.place, fault_id(fault)
            status = results.jump(target, "fail", "Stale. " if outcome else "", f"Check: {place}")
        elif outcome and (warnings := [*self.notes, *outcome.warnings]):
            count = results.counted(len(warnings), "warning")
            status = results.jump("warnings", "warn", count if items else "No answer. See why")
        return results.answer_bar_in_parts(canvas, lambda: items, lambda: status, self.has_fault)

    def _faults(self) -> Markup | None:
        """The errors that belong to no visible control."""
        loose = [
            Message("{name}: {problem}", name=e.field, problem=e.problem) if e.field else e.problem
            for e in self.errors
            if e.field not in self.form or self.form.entry(e.field).state == "hidden"
        ]
        return (
            tag("div", results.notices(loose, self.units, "fail"), id="faults", role="alert")
            if loose
            else None
        )

    def _diagram(self, canvas: Canvas) -> Markup | None:
        draw, form, outcome = self.calculator.diagram, self._solved_form, self.outcome
        if draw is None or form is None or outcome is None:
            return None
        return diagram_part(canvas, partial(draw, form, outcome.results), is_stale=self.has_fault)

    def _results(self, canvas: Canvas) -> Markup | None:
        outcome, is_reference = self.outcome, self.calculator.is_table
        if outcome is None:
            return None

        def table_blocks() -> Child:
            return [canvas.table(table, searchable=is_reference) for table in outcome.tables]

        def working() -> Child:
            steps = results.steps(outcome.steps, canvas.units)
            return fold("working", "Working", steps, style=".block") if outcome.steps else None

        details = canvas.part("details", "div", lambda: self._more_results(outcome, canvas))
        charts = canvas.part(
            "charts", "div", lambda: canvas.charts(outcome.charts), Priority.MAIN_CHART
        )
        tables = canvas.part("tables", "div", table_blocks)
        return tag(
            "div.results",
            details,
            (tables, charts) if is_reference else (charts, tables),
            canvas.part("working", "div", working),
            id="results",
            data_stale=self.has_fault,
        )

    def _more_results(self, outcome: Outcome, canvas: Canvas) -> Markup:
        """The warnings, the links, and the results that are not in the headline."""
        others = [output for output in self.calculator.outputs if not output.primary]
        details = results.readouts(others, outcome.results, canvas.units)
        warnings = results.notices([*self.notes, *outcome.warnings], canvas.units)
        links = [self._link(link, canvas.root) for link in outcome.links]
        return join(
            tag("div", warnings, id="warnings") if warnings else None,
            self._left_from_example(),
            tag("div.actions", links) if links else None,
            tag("section.block", details, aria_label="More results") if details else None,
        )

    def _link(self, link: PageLink, root: str) -> Markup:
        """A link to the job that the reader came from keeps the answers that they gave there."""
        named, label, job = dict(link.named), link.label, self.browser.last_job
        if not self.is_example:
            named = {k: v for k, v in named.items() if link.copied.get(k) not in self.borrowed}
        if job and job.form.typed and job.job.id == named.get("job"):
            named, label = self._back_to(job, named, link), "Back to your job in the workbench"
        fragment = write_fragment({"units": str(self.units), **named})
        return tag("a.button", label, href=f"{root}{link.route}/#{fragment}")

    def _back_to(self, job: Answers, named: dict[str, str], link: PageLink) -> dict[str, str]:
        """Only what the reader has typed here, or has worked out from it, replaces an answer."""
        earlier = job.form.typed
        own = {
            name: text
            for name, text in named.items()
            if self.edited and name in job.form
            if not (name in earlier and name in link.copied)
            or self.form.entry(link.copied[name]).state == "given"
        }
        # An earlier answer must not set aside what has just been worked out.
        rivals = {other for name in own for other in job.form.fields[name].overridden_by}
        return {"job": job.job.id} | {k: v for k, v in earlier.items() if k not in rivals} | own

    def _example_inputs(self) -> list[str]:
        """The inputs to mark as the example's, which could be mistaken for the reader's own."""
        borrowed = (name for name in self.form if name in self.borrowed and not self.is_example)
        return [name for name in borrowed if self.form.entry(name).state == "given"]

    def _left_from_example(self) -> Markup | None:
        fields = (self.form.fields[name] for name in self._example_inputs())
        labels = [field.label for field in fields if not isinstance(field, Choice)]
        if not (self.edited and labels):
            return None
        return tag("p.note.aside", f"Still as in the example: {' · '.join(labels)}.")

    def _link_with_values(self, other: Calculator, root: str) -> str:
        """A link to another calculator that carries over this page's values."""
        address = f"{root}{other.id}/"
        if self.errors or not self.outcome or self.form.typed == self.calculator.example:
            return address
        named = carried_over_inputs(self.calculator, self.form, self.outcome, other)
        return (
            f"{address}#{write_fragment(named | {'units': str(self.units)})}" if named else address
        )

    def _about(self, canvas: Canvas) -> Markup:
        calculator = self.calculator
        related = (
            tag("li", tag("a", other.title, href=self._link_with_values(other, canvas.root)))
            for other in all_calculators().values()
            if other.topic == calculator.topic and other is not calculator
        )
        return join(
            tag("h2", "About"),
            (tag("p", paragraph) for paragraph in calculator.explanation.split("\n\n")),
            tag("h3", "Valid range"),
            tag("p", calculator.valid_range),
            tag("h3", "Sources"),
            tag("ul", (tag("li", source) for source in calculator.sources)),
            tag("div.framing", tag("h3", TOPICS[calculator.topic]), tag("ul.related", related)),
        )


PAGES = {name: partial(CalculatorPage, calculator=each) for name, each in all_calculators().items()}
