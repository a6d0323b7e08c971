"""Completes the inputs of a command or link, and says what that took."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pumpbook.calculators.declaration import Calculator
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Form, Toggle
from pumpbook.forms.liquid import density_from, only_says_custom
from pumpbook.forms.naming import Named
from pumpbook.forms.site import atmosphere_from
from pumpbook.units import UnitSystem

_MOST_OPTIONS_NAMED = 6
_YES_NO = ["yes", "no"]


@dataclass(frozen=True)
class CompletedInputs:
    """Inputs, with their gaps filled from the example.

    `borrowed` names the inputs that were taken from the example, or from a sample.
    """

    typed: dict[str, str]
    notes: tuple[Text, ...]
    borrowed: tuple[str, ...]


def read_form(calculator: Calculator, typed: Mapping[str, str], units: UnitSystem) -> Form:
    return Form(calculator.inputs, typed, units, atmosphere_from, density_from)


def complete(
    calculator: Calculator, typed: Mapping[str, str], units: UnitSystem, *, strict: bool = False
) -> CompletedInputs:
    """With `strict`, nothing is borrowed: an InputError names all that is missing."""
    if not typed and not strict:
        example = read_form(calculator, calculator.example, units)
        note = "No inputs were given, so this is the example."
        return CompletedInputs(calculator.example, (note,), (*example.typed, *_samples(example)))
    given = [name for name, text in typed.items() if text.strip()]
    form = read_form(calculator, typed, units)
    typed = {**typed, **_implied_switch(form, given)}
    form = _borrowing(form.retyped(typed))
    taken = [name for name in form.typed if name not in typed]
    samples = _samples(form)
    if strict and (missing := [*taken, *samples]):
        raise next((e for e in form.errors if e.field in typed), _refusal(form, missing))
    notes: list[Text] = []
    if taken:
        notes.append(_taken_note(form, taken, "the example"))
    if samples:
        notes.append(_taken_note(form, samples, "a sample product"))
    set_aside = [] if form.errors else _named_in(form, given, "hidden", "overridden")
    if unused := [name for name in set_aside if not only_says_custom(form.entry(name))]:
        notes.append(unused_note(form, unused))
    return CompletedInputs(dict(form.typed), tuple(notes), (*taken, *samples))


def unused_note(form: Form, names: Sequence[str]) -> Text:
    inputs = Named(", ".join(names), _labels(form, names))
    return Message("Not used with the other inputs given: {inputs}.", inputs=inputs)


def _taken_note(form: Form, names: Sequence[str], source: str) -> Text:
    """A page has the values in its boxes, in the reader's units."""
    inputs = Named(_listed(form, names), _labels(form, names))
    return Message("Not given, so taken from {source}: {inputs}.", source=source, inputs=inputs)


def _labels(form: Form, names: Sequence[str]) -> str:
    return " · ".join(form.fields[name].label for name in names)


def _samples(form: Form) -> list[str]:
    return [entry.field.name for entry in form.entries if entry.is_sample]


def _listed(form: Form, names: Sequence[str]) -> str:
    entries = map(form.entry, names)
    return ", ".join(f"{e.field.name} = {e.typed or e.field.default_text(form)}" for e in entries)


def _refusal(form: Form, missing: Sequence[str]) -> InputError:
    problem = (
        f"Strict mode takes nothing from the example. Give {', '.join(missing)}, "
        f"as in {_listed(form, missing)}."
    )
    return InputError(missing[0], problem)


def _borrowing(form: Form) -> Form:
    """With the example's value for each input that is needed and not named."""
    for name, field in form.fields.items():
        if field.example and name not in form.typed and form.entry(name).error:
            form = form.retyped({**form.typed, name: field.example})
    return form


def _named_in(form: Form, given: list[str], *states: str) -> list[str]:
    return [name for name in given if name in form and form.entry(name).state in states]


def _implied_switch(form: Form, given: list[str]) -> dict[str, str]:
    """The choice that puts every given input to use, as `kv=100` implies starting from Kv.

    Where no choice uses them all, one is still made if it saves borrowing from the example.
    """
    filled = _borrowing(form)
    hidden = _named_in(filled, given, "hidden")
    if not hidden or any(error.field in form.typed for error in filled.errors):
        return {}
    best, fewest = {}, len(filled.typed) - len(form.typed)
    for name, field in form.fields.items():
        is_switch = isinstance(field, Choice | Toggle) and filled.entry(name).parsed
        if name in form.typed or not is_switch:
            continue
        ids = [o.id for o in field.options_for(filled)] if isinstance(field, Choice) else _YES_NO
        tried = {i: form.retyped({**filled.typed, name: i}) for i in ids}
        left = {i: set(_named_in(each, given, "hidden")) for i, each in tried.items()}
        fitting = [i for i in ids if not left[i]]
        if len(fitting) == 1:
            return {name: fitting[0]}
        if fitting:
            more = ", …" if len(fitting) > _MOST_OPTIONS_NAMED else ""
            options = ", ".join(fitting[:_MOST_OPTIONS_NAMED]) + more
            raise InputError(hidden[0], f"To use this, give {name} too: {options}.")
        for i in (i for i in ids if set(hidden) - left[i]):
            switched = _borrowing(form.retyped({**form.typed, name: i}))
            count = len(switched.typed) - len(form.typed) - 1
            if count < fewest and not switched.errors:
                best, fewest = {name: i}, count
    return best
