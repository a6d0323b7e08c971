"""Runs a calculator on typed input."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import isfinite
from types import MappingProxyType
from typing import Any

from pumpbook.calculators.completing import complete, read_form, unused_note
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.registry import find_calculator
from pumpbook.calculators.unused import unused_inputs
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Entry, Form, Tally
from pumpbook.units import Measure, UnitSystem

_BEYOND_REACH = "These values are beyond what the method can calculate. Check their units."


@dataclass(frozen=True)
class Calculation:
    """A finished calculation. `inputs` and `results` are in coherent SI.

    `borrowed` names the inputs that were taken from the example, or from a sample.
    """

    calculator: Calculator
    form: Form
    outcome: Outcome
    notes: tuple[Text, ...] = ()
    borrowed: tuple[str, ...] = ()

    @property
    def used(self) -> list[Entry]:
        return [entry for entry in self.form.entries if entry.parsed]

    @property
    def inputs(self) -> Mapping[str, Any]:
        return MappingProxyType({entry.field.name: self._plain(entry) for entry in self.used})

    @property
    def results(self) -> Mapping[str, float]:
        results = self.outcome.results.items()
        return MappingProxyType({k: v for k, v in results if isinstance(v, int | float)})

    @property
    def warnings(self) -> tuple[str, ...]:
        remarks = [
            Message("{name}: {remark}", name=entry.field.name, remark=entry.parsed.remark)
            for entry in self.form.entries
            if entry.parsed and entry.parsed.remark
        ]
        return tuple(map(self.form.units.say, (*self.notes, *remarks, *self.outcome.warnings)))

    def _plain(self, entry: Entry) -> Any:
        if isinstance(entry.field, Tally):
            return Tally.write(entry.value)
        if isinstance(entry.value, Measure):
            return entry.value.value
        return list(entry.value) if isinstance(entry.value, tuple) else entry.value

    def to_dict(self) -> dict[str, Any]:
        """What `pumpbook calc --json` prints."""
        say = self.form.units.say
        data: dict[str, Any] = {
            "inputs": dict(self.inputs),
            "results": dict(self.results),
            "warnings": list(self.warnings),
            "borrowed": list(self.borrowed),
        }
        si_units = {
            entry.field.name: entry.value.quantity.dimension.units[0].symbol
            for entry in self.used
            if isinstance(entry.value, Measure)
        }
        words = {k: say(v) for k, v in self.outcome.results.items() if isinstance(v, Text)}
        tables = [table.to_dict() for table in self.outcome.tables]
        extras = {"input_units": si_units, "words": words, "tables": tables}
        return data | {name: extra for name, extra in extras.items() if extra}


def evaluate(calculator: Calculator, form: Form) -> Outcome:
    """The outcome, with every number finite, or an InputError. It warns of unused inputs."""
    outcome = _outcome(calculator, form)
    if unused := unused_inputs(form, outcome, lambda other: _outcome(calculator, other)):
        return replace(outcome, warnings=(*outcome.warnings, unused_note(unused)))
    return outcome


def _outcome(calculator: Calculator, form: Form) -> Outcome:
    if errors := form.errors:
        raise errors[0]
    try:
        outcome = calculator.function(form)
    except InputError:
        raise
    except (ArithmeticError, ValueError) as error:
        raise InputError("", _BEYOND_REACH) from error
    if not all(isfinite(v) for v in outcome.results.values() if isinstance(v, int | float)):
        raise InputError("", _BEYOND_REACH)
    return outcome


def run(
    calculator: Calculator, typed: Mapping[str, str], units: UnitSystem, *, strict: bool = False
) -> Calculation:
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
    return Calculation(calculator, form, outcome, completed.notes, completed.borrowed)


def calculate(
    calculator_id: str, /, *, units: str = "si", strict: bool = False, **inputs: str | float
) -> Calculation:
    """Run a calculator, as `pumpbook calc` does. A bare number is in the display unit of `units`.

    An input that is needed and not given is borrowed from the example, and named in `borrowed`.
    With `strict`, an InputError names what is missing instead.

    >>> round(calculate("water", temperature="60 °F").results["density"])
    999
    """
    typed = {name: _typed(value) for name, value in inputs.items()}
    return run(find_calculator(calculator_id), typed, UnitSystem.parse(units), strict=strict)


def _typed(value: object) -> str:
    return "; ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
