"""A demonstrator's page: a calculator's, laid out around a schematic."""

from collections.abc import Mapping

from markupsafe import Markup

from pumpbook.forms import Values
from pumpbook.forms.editing import round_example
from pumpbook_site.browser import Browser
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.calculator import CalculatorPage
from pumpbook_site.pages.handbook.demos.demo import Demo
from pumpbook_site.pages.handbook.inline import href, sentence
from pumpbook_site.pages.handbook.source import read_source
from pumpbook_site.widgets import results
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.forms import Controls


class DemoPage(CalculatorPage):
    """`drawn` holds the inputs of the last good outcome, for the schematic."""

    def __init__(self, browser: Browser, demo: Demo) -> None:
        super().__init__(browser, demo.calculator)
        self.demo = demo
        self.drawn: Values = {}
        self.is_untouched = False

    def open(self, named: Mapping[str, str]) -> None:
        super().open(named)
        self.is_untouched = not named

    def on_input(self, name: str, text: str) -> None:
        self._start_round()
        self.is_untouched = False
        super().on_input(name, text)

    def address(self) -> dict[str, str]:
        return {} if self.is_untouched else super().address()

    def _start_round(self) -> None:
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
        self._start_round()
        outcome, units, is_stale = self.outcome, self.units, self.has_fault
        faults = {error.field: error.problem for error in self.errors}
        trail = tag("a", "Handbook", href=href(canvas.root, "handbook"))
        chart = canvas.charts(outcome.charts) if outcome else None
        schematic = self.demo.schematic(self.drawn, outcome, units) if outcome else None
        stage = tag("div.stage", self._answer(), tag("div.results", chart, data_stale=is_stale))
        return join(
            tag(
                "div.heading",
                tag("p.trail", trail, " › Demonstrators"),
                tag("h1", self.title),
                tag("p", self.description),
            ),
            tag(
                "div.demo",
                tag(
                    "div.bench",
                    tag("div.block.schematic.results", schematic, data_stale=is_stale),
                    tag(
                        "section.inputs",
                        Controls(units, faults, self.edited).form(self.form),
                        tag(
                            "div.actions",
                            button("Share", "_share"),
                            button("Reset", "example", style=".quiet"),
                        ),
                        aria_label="Inputs",
                    ),
                ),
                tag("div.side", stage, tag("div.notes", self._details(), self._guide(canvas))),
            ),
        )

    def _details(self) -> Markup:
        found = self.outcome.results if self.outcome else {}
        warnings = [*self.notes, *self.outcome.warnings] if self.outcome else []
        others = (output for output in self.calculator.outputs if not output.primary)
        details = results.readouts(others, found, self.units)
        return tag(
            "div.results",
            self._faults(),
            tag("div", results.notices(warnings, self.units), id="warnings") if warnings else None,
            tag("section.block", details, aria_label="More results") if details else None,
            data_stale=self.has_fault and bool(found),
        )

    def _guide(self, canvas: Canvas) -> Markup:
        demo = self.demo
        more = f"Read more in [{read_source(demo.chapter).title}](handbook/{demo.chapter})."
        return tag(
            "section.block.prose",
            tag("h2", "Things to try"),
            tag("ul", (tag("li", each) for each in demo.things_to_try)),
            tag("p", sentence(f"{demo.explanation} {more}", canvas, {})),
        )
