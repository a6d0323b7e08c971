"""The page of any declared calculator."""

from dataclasses import replace
from functools import partial

from markupsafe import Markup

from pumpbook.calculators.declaration import Outcome
from pumpbook.calculators.registry import TOPICS, all_calculators
from pumpbook.errors import Message
from pumpbook.forms import Choice
from pumpbook.units import UnitSystem
from pumpbook_site.markup import Child, button, fold, join, tag
from pumpbook_site.pages.calculator_grid import CalculatorWithGrid
from pumpbook_site.pages.calculator_links import address_with_values, onward_link
from pumpbook_site.widgets import results
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.diagram import diagram_part, unsolved_diagram_part
from pumpbook_site.widgets.example_cells import places
from pumpbook_site.widgets.example_controls import ExampleControls
from pumpbook_site.widgets.forms import control_id
from pumpbook_site.widgets.grid import (
    fault_id,
)


class CalculatorPage(CalculatorWithGrid):
    """Lays out the inputs, the answer and the working."""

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
        solved = self._solved_form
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
            controls.form(self.form.holding(solved) if solved and self.errors else self.form),
            tag(
                "div.actions",
                button("Share", "_share"),
                button("Clear", "clear", style=".quiet"),
                button("Example", "example", style=".quiet"),
            ),
        )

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
            status = results.jump(
                target, "fail", tag("span", "Stale. " if outcome else "", f"Check: {place}")
            )
        elif outcome and (warnings := [*self.notes, *outcome.warnings]):
            count = results.counted(len(warnings), "warning")
            status = results.jump(
                "warnings", "warn", tag("span", count if items else "No answer. See why")
            )
        return results.answer_bar_in_parts(canvas, lambda: items, lambda: status, self.has_fault)

    def _label(self, name: str) -> str:
        return self.form.fields[name].label if name in self.form else name

    def _faults(self) -> Markup | None:
        """The errors that belong to no visible control."""
        loose = [
            Message("{name}: {problem}", name=self._label(e.field), problem=e.problem)
            if e.field
            else e.problem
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
        if draw is None:
            return None
        solved = (form, outcome.results) if form is not None and outcome else None
        if self.has_fault or solved is None:
            return unsolved_diagram_part(
                canvas, self.calculator, self.form, self._problems(), solved
            )
        return diagram_part(canvas, partial(draw, *solved), is_stale=False)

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
        links = [onward_link(self, link, canvas.root) for link in outcome.links]
        return join(
            tag("div", warnings, id="warnings") if warnings else None,
            self._left_from_example(),
            tag("div.actions", links) if links else None,
            tag("section.block", details, aria_label="More results") if details else None,
        )

    def _example_inputs(self) -> list[str]:
        """The inputs to mark as the example's, which could be mistaken for the reader's own."""
        borrowed = (name for name in self.form if name in self.borrowed and not self.is_example)
        return [name for name in borrowed if self.form.entry(name).state == "given"]

    def _left_from_example(self) -> Markup | None:
        fields = (self.form.fields[name] for name in self._example_inputs())
        labels = [field.label for field in fields if not isinstance(field, Choice)]
        scattered = [cell for cell in self._example_cells() if cell[0] not in self.borrowed]
        labels += places(self.grid, scattered)
        if not (self.edited and labels):
            return None
        return tag("p.note.aside", f"Still as in the example: {' · '.join(labels)}.")

    def _about(self, canvas: Canvas) -> Markup:
        calculator = self.calculator
        related = (
            tag("li", tag("a", other.title, href=address_with_values(self, other, canvas.root)))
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
