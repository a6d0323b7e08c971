"""Any calculator as a Panel app, for a notebook or `panel serve`."""

from collections.abc import Mapping, Sequence
from typing import Any

import panel as pn
import param
from markupsafe import Markup

from pumpbook.calculators.calculation import Calculation, evaluate, result_of
from pumpbook.calculators.completing import complete, read_form, unused_note
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError, Message
from pumpbook.forms import Choice, Entry, Form, Number
from pumpbook.forms.editing import LinkedChoice, edited, with_units
from pumpbook.report import Chart
from pumpbook.units import UnitSystem
from pumpbook_site.charts.theme import DARK, LIGHT
from pumpbook_site.markup import join, tag
from pumpbook_site.notebook import layout
from pumpbook_site.notebook.fields import FieldGroup, FieldRow, FieldText, row_for
from pumpbook_site.notebook.plot import figures_of
from pumpbook_site.widgets import results
from pumpbook_site.widgets.canvas import Canvas

_NOT_IN_USE = ("hidden", "overridden")


def calculator_app(
    calculator: Calculator, typed: Mapping[str, str], units: UnitSystem
) -> "CalculatorApp":
    """A new app, which opens on the example with the text of `typed` in place of its values.

    A value that cannot be read shows its error in the app. An unknown name raises an InputError.

    >>> from pumpbook.calculators.registry import find_calculator
    >>> app = calculator_app(find_calculator("water"), {}, UnitSystem.parse("us"))
    >>> app.widgets["temperature"].value = "60"
    >>> round(app.result.results["density"])
    999
    """
    return CalculatorApp(calculator, typed, units)


class CalculatorApp(pn.viewable.Viewer):  # type: ignore[misc]
    """A calculator's form, and its answer, warnings, charts, tables and working.

    Attributes
    ----------
    widgets : Each input's widget, by the input's name. Setting a `value` is the same as typing it.
    unit_switch : The widget that chooses the units shown. Its value is "si" or "us".
    result : The current `Result`, in SI, or None while an input is at fault. It is a Param
        parameter, so `panel.bind(function, app.param.result)` follows it.
    errors : An `InputError` for each input that is at fault.
    """

    result = param.Parameter(default=None)

    def __init__(self, calculator: Calculator, typed: Mapping[str, str], units: UnitSystem) -> None:
        super().__init__()
        self.calculator = calculator
        self.errors: list[InputError] = []
        self._units = units
        self._edited = ""
        self._is_showing = False
        self._form = _opening_form(calculator, typed, units)
        self._from_example = set(self._form.typed) - set(typed)
        unused = [name for name in typed if self._form.entry(name).state in _NOT_IN_USE]
        self._notes = [unused_note(self._form, unused)] if unused else []

        rows = [row_for(declared, self._edit) for declared in calculator.inputs]
        self.widgets = {row.declared.name: row.widget for row in rows}
        self.unit_switch = self._make_unit_switch()
        self._groups = _groups_of(rows)
        is_dark = pn.config.theme == "dark"
        self._outputs = OutputPanes(calculator, is_dark=is_dark)
        self._view = self._lay_out()
        self._view.styles = {"color-scheme": "dark" if is_dark else "light"}
        self._calculate(with_units(self._form))

    def __panel__(self) -> pn.Column:
        return self._view

    def servable(self, title: str | None = None, *arguments: Any, **options: Any) -> Any:
        """Mark the app for `panel serve`. The page takes the calculator's title by default."""
        if pn.state.curdoc and pn.state.curdoc.session_context:  # a served page, not a notebook
            self._view.styles = {**self._view.styles, "min-height": "100vh"}
        return super().servable(title or self.calculator.title, *arguments, **options)

    def __repr__(self) -> str:
        return f"<CalculatorApp {self.calculator.id}>"

    def _make_unit_switch(self) -> pn.widgets.RadioButtonGroup:
        options = {"SI": "si", "US": "us"}
        if self._units.overrides:
            options["Custom"] = str(self._units)
        switch = layout.widget(
            pn.widgets.RadioButtonGroup,
            "Units",
            options=options,
            value=str(self._units),
            sizing_mode=None,
        )
        switch.param.watch(lambda event: self._switch_units(event.new), "value")
        return switch

    def _lay_out(self) -> pn.Column:
        calculator = self.calculator
        buttons = layout.column("buttons")
        for label, action in (("Clear", self._clear), ("Example", self._restore_example)):
            buttons.append(layout.widget(pn.widgets.Button, label, sizing_mode=None))
            buttons[-1].on_click(action)
        inputs = layout.column("inputs", *(group.view for group in self._groups), buttons)
        inputs.visible = bool(calculator.inputs)
        heading = tag("div.heading", tag("h1", calculator.title), tag("p", calculator.summary))
        return layout.column(
            "app",
            layout.column("top", layout.html(heading), self.unit_switch),
            self._outputs.answer,
            layout.column("columns", inputs, self._outputs.view),
            sheets=layout.ROOT_CSS,
        )

    def _edit(self, name: str, text: str) -> None:
        if self._is_showing:  # the app set this widget, and the reader did not
            return
        typed = edited(self._form, name, text, self._units)
        if not isinstance(self._form.fields[name], LinkedChoice):
            # A field that this edit revealed starts from its example.
            self._from_example |= typed.keys() - self._form.typed.keys()
        self._from_example.discard(name)
        self._edited, self._notes = name, []
        self._calculate({key: value for key, value in typed.items() if key in self._form})

    def _switch_units(self, name: str) -> None:
        """Every stored number has its unit with it, so only what is shown changes."""
        self._units = UnitSystem.parse(name)
        self._calculate(self._form.typed)

    def _clear(self, _: object) -> None:
        fields = self._form.fields
        self._edited, self._notes = "", []
        self._calculate(
            {n: t for n, t in self._form.typed.items() if isinstance(fields[n], Choice)}
        )

    def _restore_example(self, _: object) -> None:
        self._edited, self._notes, self._from_example = "", [], set(self.calculator.example)
        self._calculate(self.calculator.example)

    def _calculate(self, typed: Mapping[str, str]) -> None:
        form = self._form = read_form(self.calculator, typed, self._units)
        calculation, self.errors = None, form.errors
        if not self.errors:
            try:
                calculation = self._calculation(evaluate(self.calculator, form))
            except InputError as error:
                self.errors = [error]
        text = FieldText(self._units, {e.field: e.problem for e in self.errors}, self._edited)
        self._is_showing = True
        try:
            with pn.io.hold():
                for group in self._groups:
                    group.show(form, text)
                if calculation:
                    self._outputs.show(calculation, self._assumptions(text))
                else:
                    self._outputs.show_errors(form, self.errors)
        finally:
            self._is_showing = False
        self.result = result_of(calculation) if calculation else None

    def _left_from_example(self) -> list[Entry]:
        entries = self._form.entries
        return [e for e in entries if e.state == "given" and e.field.name in self._from_example]

    def _calculation(self, outcome: Outcome) -> Calculation:
        samples = [entry for entry in self._form.entries if entry.is_sample]
        borrowed = tuple(entry.field.name for entry in (*self._left_from_example(), *samples))
        return Calculation(self.calculator, self._form, outcome, tuple(self._notes), borrowed)

    def _assumptions(self, text: FieldText) -> list[str]:
        """The values in use that the reader did not give. Some of their fields are folded away."""
        example = [entry.field.label for entry in self._left_from_example()]
        defaults = [
            f"{entry.field.label} = {text.value_with_unit(entry)}"
            for entry in self._form.entries
            if entry.state == "default" and isinstance(entry.field, Number)
        ]
        lists = (("Still as in the example", example), ("Assumed", defaults))
        return [f"{title}: {' · '.join(items)}." for title, items in lists if items]


def _opening_form(calculator: Calculator, typed: Mapping[str, str], units: UnitSystem) -> Form:
    """The example with `typed` over it, unless the two disagree.

    Then `typed` is completed as on the command line, where `kv=100` also chooses to start from Kv.
    """
    form = read_form(calculator, {**calculator.example, **typed}, units)
    if any(name not in form for name in typed):
        raise form.errors[0]
    if form.errors or any(form.entry(name).state in _NOT_IN_USE for name in typed):
        completed = form.retyped(complete(calculator, typed, units).typed)
        if not (form.errors and completed.errors):
            return completed
    return form


def _groups_of(rows: Sequence[FieldRow]) -> list[FieldGroup]:
    by_title: dict[str, list[FieldRow]] = {}
    for row in rows:
        by_title.setdefault(row.declared.group, []).append(row)
    return [FieldGroup(title, members) for title, members in by_title.items()]


class OutputPanes:
    """The `answer`, which stays in view, and the `view` of everything else that was found."""

    def __init__(self, calculator: Calculator, *, is_dark: bool) -> None:
        self.calculator = calculator
        self.colours = DARK if is_dark else LIGHT
        self.answer, self.notices, self.details, self.tables, self.steps = (
            layout.html() for _ in range(5)
        )
        self.answer.css_classes = ["pinned"]
        self.charts = layout.column("charts")
        self.working = layout.fold("folded", self.steps, "Working")
        middle = [self.tables, self.charts] if calculator.is_table else [self.charts, self.tables]
        about = layout.fold("folded", layout.html(_about(calculator)), "About")
        self.view = layout.column(
            "outputs", self.notices, self.details, *middle, self.working, about
        )

    def show(self, calculation: Calculation, assumptions: Sequence[str]) -> None:
        outcome, units = calculation.outcome, calculation.form.units
        outputs, warnings = self.calculator.outputs, [*calculation.notes, *outcome.warnings]
        headline = join(results.readout(o, outcome.results, units) for o in outputs if o.primary)
        count = (
            results.counted(len(warnings), "warning") if headline else "No answer. See why below"
        )
        flag = tag("p.flag.warn", count) if warnings else None
        bar = results.answer_bar(headline, flag, is_stale=False)
        layout.show_html(self.answer, None if self.calculator.is_table else bar)
        layout.show_html(self.notices, results.notices(warnings, units))
        details = join(
            results.readouts([o for o in outputs if not o.primary], outcome.results, units),
            (tag("p.note", sentence) for sentence in assumptions),
        )
        layout.show_html(self.details, tag("section.block", details) if details else None)
        layout.show_html(self.tables, join(map(Canvas(units, paper=True).table, outcome.tables)))
        layout.show_html(self.steps, results.steps(outcome.steps, units))
        self.working.visible = bool(outcome.steps)
        self._draw(outcome.charts, units)

    def show_errors(self, form: Form, errors: Sequence[InputError]) -> None:
        """Take the last answer away, and say which input to mend."""
        labels = {name: declared.label for name, declared in form.fields.items()}
        flag = tag("p.flag.fail", f"No answer. Check: {labels.get(errors[0].field, 'the inputs')}")
        layout.show_html(self.answer, results.answer_bar(None, flag, is_stale=False))
        problems = [
            Message("{label}: {problem}", label=labels.get(e.field, e.field), problem=e.problem)
            if e.field
            else e.problem
            for e in errors
        ]
        layout.show_html(self.notices, results.notices(problems, form.units, "fail"))
        for pane in (self.details, self.tables, self.steps):
            layout.show_html(pane, None)
        self.working.visible = False
        self._draw((), form.units)

    def _draw(self, charts: Sequence[Chart], units: UnitSystem) -> None:
        figures = figures_of(charts, units, self.colours)
        for figure in figures:
            figure.min_width = None  # on a phone, the column may be narrower
        panes = [pn.pane.Bokeh(figure, margin=0, sizing_mode="stretch_width") for figure in figures]
        self.charts.param.update(objects=panes, visible=bool(panes))


def _about(calculator: Calculator) -> Markup:
    return tag(
        "div.prose",
        (tag("p", paragraph) for paragraph in calculator.explanation.split("\n\n")),
        tag("h3", "Valid range"),
        tag("p", calculator.valid_range),
        tag("h3", "Sources"),
        tag("ul", (tag("li", source) for source in calculator.sources)),
    )
