"""What a demonstrator declares, and its page: a calculator's page around a schematic."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.forms import Field, Number, Values
from pumpbook.forms.editing import round_example
from pumpbook.report import Output
from pumpbook.report.diagrams import Diagram
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.quantities import Quantity
from pumpbook_site.browser import Browser
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.calculator import CalculatorPage
from pumpbook_site.pages.handbook.chapters import chapter_title
from pumpbook_site.pages.handbook.values import fill_values, value_in_sentence
from pumpbook_site.widgets import results
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.diagram import diagram_svg
from pumpbook_site.widgets.forms import Controls


@dataclass(frozen=True)
class Demo:
    """A small calculator with sliders, a schematic and a chart.

    `explanation` may hold values in braces. `chapter` names the chapter that explains the subject.
    """

    name: str
    title: str
    summary: str
    chapter: str
    explanation: str
    things_to_try: Sequence[str]
    inputs: tuple[Field, ...]
    outputs: tuple[Output, ...]
    function: Callable[[Values], Outcome]
    schematic: Callable[[Values, Outcome, UnitSystem], Diagram]

    @property
    def calculator(self) -> Calculator:
        return Calculator(
            id=f"handbook/demo-{self.name}",
            title=self.title,
            topic="pumps",
            summary=self.summary,
            explanation=self.explanation,
            valid_range="",
            sources=(),
            inputs=self.inputs,
            outputs=self.outputs,
            function=self.function,
        )


def slider(
    name: str,
    label: str,
    quantity: Quantity,
    low: float,
    high: float,
    start: str,
    when: Callable[[Values], bool] | None = None,
) -> Number:
    """An input with a slider. Its limits leave room, since other units round its ends."""
    room = 0.0 if quantity is q.PERCENTAGE else 0.02 * (high - low)
    least = low and low - room
    return Number(
        name,
        label,
        quantity,
        example=start,
        slider=(low, high),
        minimum=least,
        maximum=high + room,
        when=when,
    )


class DemoPage(CalculatorPage):
    """A demonstrator's page. `drawn` holds the last good inputs, for the schematic."""

    keeps_inputs = False

    def __init__(self, browser: Browser, demo: Demo) -> None:
        super().__init__(browser, demo.calculator)
        self.demo = demo
        self.drawn: Values = {}
        self.is_untouched = False

    def _start(self, named: Mapping[str, str]) -> None:
        super()._start(named)
        self.is_untouched = not named

    def on_input(self, name: str, text: str) -> None:
        self._round_inputs()
        self.is_untouched = False
        super().on_input(name, text)

    def address(self) -> dict[str, str]:
        return {} if self.is_untouched else super().address()

    def _round_inputs(self) -> None:
        """Until the reader moves something, the inputs are round figures in the units on show."""
        if self.is_untouched and not self.errors:
            fields = self.form.fields
            typed = {name: round_example(fields[name], self.units) for name in self.form.typed}
            if typed != self.form.typed:
                self._calculate(typed)

    def _calculate(self, typed: Mapping[str, str]) -> None:
        super()._calculate(typed)
        if not self.errors:
            self.drawn = dict(self.form)

    def render(self, canvas: Canvas) -> Markup:
        self._round_inputs()
        outcome, units, is_stale = self.outcome, self.units, self.has_fault
        trail = tag("a", "Handbook", href=f"{canvas.root}handbook/")
        chart = canvas.part(
            "charts",
            "div.results",
            lambda: canvas.charts(outcome.charts) if outcome else None,
            Priority.MAIN_CHART,
            data_stale=is_stale,
        )
        schematic = canvas.part(
            "schematic",
            "div.block.schematic.results",
            lambda: (
                diagram_svg(self.demo.schematic(self.drawn, outcome, units), units)
                if outcome
                else None
            ),
            Priority.MAIN_CHART,
            data_stale=is_stale,
        )
        details = canvas.part(
            "details", "div.results", self._details, data_stale=is_stale and bool(outcome)
        )
        stage = tag("div.stage", self._answer(canvas), chart)
        return join(
            tag(
                "div.heading",
                tag("p.trail", trail, " › Demonstrators"),
                tag("h1", self.title),
                tag("p", self.description),
            ),
            tag(
                "div.demo",
                tag("div.sliders", schematic, self._inputs(canvas)),
                tag("div.side", stage, tag("div.notes", details, self._guide(canvas))),
            ),
        )

    def _controls(self) -> Markup:
        faults = {error.field: error.problem for error in self.errors}
        controls = Controls(self.units, faults, self.edited, picked_units=self.browser.field_units)
        return join(
            controls.form(self.form),
            tag(
                "div.actions", button("Share", "_share"), button("Reset", "example", style=".quiet")
            ),
        )

    def _details(self) -> Markup:
        found = self.outcome.results if self.outcome else {}
        warnings = [*self.notes, *self.outcome.warnings] if self.outcome else []
        others = (output for output in self.calculator.outputs if not output.primary)
        details = results.readouts(others, found, self.units)
        return join(
            self._faults(),
            tag("div", results.notices(warnings, self.units), id="warnings") if warnings else None,
            tag("section.block", details, aria_label="More results") if details else None,
        )

    def _guide(self, canvas: Canvas) -> Markup:
        demo = self.demo
        note = fill_values(demo.explanation, lambda text: value_in_sentence(text, {}, canvas.units))
        link = tag("a", chapter_title(demo.chapter), href=f"{canvas.root}handbook/{demo.chapter}/")
        return tag(
            "section.block.prose",
            tag("h2", "Things to try"),
            tag("ul", (tag("li", each) for each in demo.things_to_try)),
            tag("p", note, " Read more in ", link, "."),
        )
