"""What a calculator's page holds: its inputs and outcome, and the link and draft that keep them."""

from collections.abc import Collection, Mapping
from typing import Any

from pumpbook.calculators.calculation import evaluate
from pumpbook.calculators.completing import complete, read_form
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError, Text
from pumpbook.forms import Choice, Form
from pumpbook.forms.editing import edited, with_units
from pumpbook.units import SI
from pumpbook_site.browser import Browser
from pumpbook_site.pages.page import Page
from pumpbook_site.store import Draft, Record, texts_in


class CalculatorState(Page):
    """Keeps the last good outcome, which is shown as stale while an input is at fault.

    `borrowed` names the inputs and cells that still hold the example's value and not the reader's.
    `_picked` is the text that a library pump filled in, which need not all be of use.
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
        self._picked: Mapping[str, str] = {}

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
        self.is_resumed, self._picked = not named, texts_in(kept, "picked")
        self._calculate(texts_in(kept, "typed"))
        return True

    def _keep_inputs(self) -> None:
        draft, typed = self._last_inputs, self.form.typed
        if draft and typed == self.calculator.example:
            draft.discard()
        elif draft:
            draft.write(
                typed=dict(typed),
                borrowed={name: typed.get(name, "") for name in sorted(self.borrowed)},
                picked=dict(self._picked),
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
                spare = [name for name, text in self._picked.items() if typed.get(name) == text]
                self.outcome = evaluate(self.calculator, form, spare)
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

    def _edit(self, typed: Mapping[str, str], own: Collection[str], control: str) -> None:
        """Take the reader's edit, which has made the inputs named in `own` theirs."""
        self.notes, self.edited, self.is_example = (), control, False
        self.borrowed = {name for name in self.borrowed if name.partition(".")[0] not in own}
        self._calculate({key: value for key, value in typed.items() if key in self.form})
        self._keep_inputs()

    def on_action(self, action: str, value: str) -> None:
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
