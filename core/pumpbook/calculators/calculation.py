"""Runs a calculator on typed input."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from pumpbook.calculators.completing import complete, read_form, unused_note
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.registry import find_calculator
from pumpbook.calculators.unused import unused_inputs
from pumpbook.errors import InputError, Message, Text, all_finite, overflow_refused
from pumpbook.forms import Entry, Form, Tally
from pumpbook.forms.editing import LinkedChoice
from pumpbook.report.contents import Contents
from pumpbook.report.result import Result
from pumpbook.units import Measure, UnitSystem
from pumpbook.units.system import QuantityFloat


@dataclass(frozen=True)
class Calculation:
    """A calculator, the form that it read, and what its function gave.

    `borrowed` names the inputs that were taken from the example or a sample, and `notes` say so.
    """

    calculator: Calculator
    form: Form
    outcome: Outcome
    notes: tuple[Text, ...] = ()
    borrowed: tuple[str, ...] = ()

    @property
    def used(self) -> list[Entry]:
        return [entry for entry in self.form.entries if entry.parsed]

    @cached_property
    def echoes(self) -> list[tuple[str, str]]:
        """Each input that was used, and how it was read."""
        return [(entry.field.name, self._echo(entry)) for entry in self.used]

    def _echo(self, entry: Entry) -> str:
        assert entry.parsed
        units, notes = self.form.units, ["default"] if entry.state == "default" else []
        if (
            notes
            and isinstance(entry.field, LinkedChoice)
            and (by := entry.field.set_by(self.form))
        ):
            notes = [f"from {by}"]
        if entry.field.name in self.borrowed:
            notes = ["from a sample" if entry.is_sample else "from the example"]
        if len(readings := entry.parsed.readings) == 1:
            reading = readings[0]
            if reading.label != units.label(reading.quantity):
                notes.insert(0, units.format(reading.value, reading.quantity))
        return entry.parsed.text + (f"  ({', '.join(notes)})" if notes else "")

    def __reduce__(self) -> tuple[Any, ...]:
        """A declaration holds lambdas, so a pickle holds the calculator's id and the text."""
        text = self.calculator.id, dict(self.form.typed), self.form.units
        return _unpickled, (*text, self.outcome, self.notes, self.borrowed)


def _unpickled(
    calculator_id: str, typed: Mapping[str, str], units: UnitSystem, *rest: Any
) -> Calculation:
    calculator = find_calculator(calculator_id)
    return Calculation(calculator, read_form(calculator, typed, units), *rest)


def evaluate(calculator: Calculator, form: Form, spare: Collection[str] = ()) -> Outcome:
    """The outcome, with every number finite, or an InputError.

    It warns of unused inputs, except the `spare` ones, which the reader did not type.
    """
    outcome = _outcome(calculator, form)
    idle = unused_inputs(form, outcome, lambda other: _outcome(calculator, other))
    if unused := [name for name in idle if name not in spare]:
        return replace(outcome, warnings=(*outcome.warnings, unused_note(form, unused)))
    return outcome


def _outcome(calculator: Calculator, form: Form) -> Outcome:
    if errors := form.errors:
        raise errors[0]
    with overflow_refused():
        outcome = calculator.function(form)
    all_finite(outcome.results)
    return outcome


def run(
    calculator: Calculator, typed: Mapping[str, str], units: UnitSystem, *, strict: bool = False
) -> Result[Calculation]:
    """Complete the inputs from the example, unless `strict`, and calculate."""
    completed = complete(calculator, typed, units, strict=strict)
    form = read_form(calculator, completed.typed, units)
    try:
        outcome = evaluate(calculator, form)
    except InputError as error:
        is_clash = not form.errors and error.field != ""
        if not (typed and completed.borrowed and is_clash):
            raise
        # The fault may lie in a value that the user never typed.
        note = Message("{problem} {note}", problem=error.problem, note=completed.notes[0])
        raise InputError(error.field, note) from error
    return result_of(Calculation(calculator, form, outcome, completed.notes, completed.borrowed))


def result_of(calculation: Calculation) -> Result[Calculation]:
    outcome, used = calculation.outcome, calculation.used
    parsed = {entry.field.name: entry.parsed for entry in used if entry.parsed}
    input_units = {
        name: each.value.quantity.dimension.units[0].symbol
        for name, each in parsed.items()
        if isinstance(each.value, Measure)
    }
    has_words = any(isinstance(value, Text) for value in outcome.results.values())
    optional = {"input_units": input_units, "words": has_words, "tables": outcome.tables}
    contents = Contents(
        title=calculation.calculator.title,
        units=calculation.form.units,
        groups={"Results": calculation.calculator.outputs},
        found=outcome.results,
        inputs={entry.field.name: _plain_value(entry) for entry in used},
        echoes=calculation.echoes,
        borrowed=calculation.borrowed,
        notes=calculation.notes,
        remarks=[(name, each.remark) for name, each in parsed.items() if each.remark],
        cautions=outcome.warnings,
        tables=partial(tuple, outcome.tables),
        charts=partial(tuple, outcome.charts),
        working=partial(dict, Working=outcome.steps),
        keys=("inputs", "results", "warnings", "borrowed", *filter(optional.get, optional)),
        extras=partial(_extras, input_units, outcome),
    )
    return Result(contents, calculation)


def _extras(input_units: dict[str, str], outcome: Outcome) -> dict[str, Any]:
    return {"input_units": input_units, "tables": [table.to_dict() for table in outcome.tables]}


def _plain_value(entry: Entry) -> Any:
    if isinstance(entry.field, Tally):
        return Tally.write(entry.value)
    if isinstance(entry.value, Measure):
        return QuantityFloat.of(entry.value.value, entry.value.quantity)
    return list(entry.value) if isinstance(entry.value, tuple) else entry.value
