"""Worked examples, which their calculators compute as the page is drawn."""

from dataclasses import dataclass, replace
from math import isclose

from markupsafe import Markup

from pumpbook.calculators.calculation import Calculation, run
from pumpbook.calculators.registry import find_calculator
from pumpbook.forms import Choice, Entry, Form, Tally
from pumpbook.units import SI, Measure, UnitSystem
from pumpbook_site.links import write_fragment
from pumpbook_site.markup import fold, join, tag
from pumpbook_site.pages.handbook.chapters import TextNode
from pumpbook_site.pages.handbook.values import (
    ExampleResults,
    fill_values,
    format_value,
    read_measure,
)
from pumpbook_site.widgets import results as widgets
from pumpbook_site.widgets.canvas import Canvas


def _format_given(value: Measure, units: UnitSystem) -> str:
    """An input's value: in full if it is exact in the reader's units, else to 3 or 4 figures.

    >>> from pumpbook.units import US, quantities as q
    >>> [_format_given(Measure(head, q.HEAD), US).split()[0] for head in (3, 36.72, 100.7364)]
    ['9.84', '120', '330.5']
    """
    number = units.number(value.value, value.quantity)
    if isclose(number, float(f"{number:.5g}"), rel_tol=1e-9):
        return format_value(value, units, 5)
    return format_value(value, units, 4 if abs(number) >= 1000 else 3)


def _format_entry(form: Form, entry: Entry, units: UnitSystem) -> str:
    assert entry.parsed
    field = entry.field
    if isinstance(field, Choice):
        return next(each.label for each in field.options_for(form) if each.id == entry.value)
    if isinstance(field, Tally):
        labels = {option.id: option.label for option in field.options}
        return "; ".join(f"{count} × {labels[name]}" for name, count in entry.value)
    values = [_format_given(Measure(r.value, r.quantity), units) for r in entry.parsed.readings]
    numbers = [value.partition("\u00a0")[0] for value in values[:-1]]
    return "; ".join(numbers + values[-1:]) or entry.parsed.text


@dataclass(frozen=True)
class WorkedExample:
    """A calculation within a chapter. `shown` names the results to show, and perhaps "chart"."""

    key: str
    title: str
    shown: tuple[str, ...]
    calculation: Calculation

    @classmethod
    def from_node(cls, node: TextNode, earlier: ExampleResults) -> "WorkedExample":
        def quote(text: str) -> str:
            return SI.say(read_measure(text, earlier))

        settings, inputs = node.settings, (each.settings for each in node.parts("input"))
        typed = {each["name"]: fill_values(each["value"], quote) for each in inputs}
        calculation = run(find_calculator(settings["calculator"]), typed, SI).solution
        shown = tuple(settings["show"].replace(",", " ").split())
        return cls(settings["id"], settings["title"], shown, calculation)

    @property
    def results(self) -> dict[str, Measure]:
        found = self.calculation.outcome.results
        return {
            f"{self.key}.{output.name}": Measure(value, output.quantity)
            for output in self.calculation.calculator.outputs
            if output.quantity and isinstance(value := found.get(output.name), int | float)
        }

    def render(self, canvas: Canvas) -> Markup:
        calculation, units = self.calculation, canvas.units
        calculator, form, outcome = calculation.calculator, calculation.form, calculation.outcome
        given = (
            tag("li", tag("span", f"{entry.field.label}: "), _format_entry(form, entry, units))
            for entry in form.entries
            if entry.state == "given" or (entry.field.name == "liquid" and entry.parsed)
        )
        # The key keeps the names of results apart where a page has several examples.
        outputs = {o.name: replace(o, name=f"{self.key}_{o.name}") for o in calculator.outputs}
        found = {f"{self.key}_{name}": value for name, value in outcome.results.items()}
        link = f"{canvas.root}{calculator.id}/#{write_fragment(form.typed)}"
        return join(
            tag("p.kicker", "Worked example"),
            tag("p.title", self.title),
            tag("ul.given", given),
            widgets.readouts((outputs[n] for n in self.shown if n != "chart"), found, units),
            widgets.notices([*calculation.notes, *outcome.warnings], units),
            canvas.charts(outcome.charts[:1]) if "chart" in self.shown else None,
            fold(f"working-{self.key}", "Working", widgets.steps(outcome.steps, units)),
            tag("a.button", f"Open in {calculator.title}", href=link),
        )
