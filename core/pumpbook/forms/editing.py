"""Edits to a form, stored so that they mean the same in any units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pumpbook.errors import InputError, Text
from pumpbook.forms.choices import Choice, Option
from pumpbook.forms.fields import GAP, Field, Number, NumberList
from pumpbook.forms.form import Entry, Form
from pumpbook.units import UnitSystem
from pumpbook.units.lists import split_spaces
from pumpbook.units.numbers import plain_number, read_numeral
from pumpbook.units.quantities import EFFICIENCY, LENGTH, NUMBER, PERCENTAGE, Quantity
from pumpbook.units.reading import number_first, other_meaning
from pumpbook.units.system import join_unit


@dataclass(frozen=True)
class LinkedChoice(Choice):
    """A choice that is read together with others, so that an edit of one rewrites the rest.

    With `is_typed`, a page shows a box to type into, with the options as suggestions.
    """

    is_typed = False

    def edited(self, form: Form, text: str) -> dict[str, str]:
        """The form's text once this is typed."""
        raise NotImplementedError

    def set_by(self, form: Form) -> str:
        """The other input whose text gave this its value, if one did."""
        return ""

    def meaning(self, form: Form) -> Text:
        """A few words to set beside the box, on what its text was taken to mean."""
        return ""

    def offered(self, form: Form, units: UnitSystem, typing: str = "") -> Sequence[Option]:
        """The options for a reader in these units, who may have typed part of one."""
        return self.options_for(form)


def shown_quantity(entry: Entry) -> Quantity:
    """What a numeric field now holds, which is also what a bare number typed there means."""
    assert isinstance(entry.field, Number)
    readings = entry.parsed.readings if entry.parsed else ()
    return readings[0].quantity if readings else entry.field.quantity


def shown_label(entry: Entry, units: UnitSystem) -> str:
    """The unit beside a numeric field. A specific gravity is never converted."""
    readings = entry.parsed.readings if entry.parsed else ()
    is_gravity = readings and all(reading.label == "SG" for reading in readings)
    return "SG" if is_gravity else units.label(shown_quantity(entry))


def bare_numbers(field: Field, text: str) -> list[float]:
    """The numbers in a field's text, if none of them has a unit. Otherwise the list is empty."""
    if len(text) > field.longest_text:
        return []
    quantity = field.quantity if isinstance(field, Number) else NUMBER
    try:
        parts = (
            split_spaces(field.split(text), bool)[0] if isinstance(field, NumberList) else [text]
        )
        numerals = [read_numeral(number_first(part, quantity)) for part in parts if part != GAP]
    except InputError:
        return []
    return [] if any(each.rest for each in numerals) else [each.value for each in numerals]


def with_unit(entry: Entry, text: str, units: UnitSystem) -> str:
    """Text for a field, with the unit on show added if it is a bare number."""
    field = entry.field
    if not isinstance(field, Number) or len(text) > field.longest_text:
        return text
    text, quantity = text.strip(), shown_quantity(entry)
    if not (numbers := bare_numbers(field, text)):
        return text
    label = shown_label(entry, units)
    meant = [other_meaning(each, quantity, units) for each in numbers if each]
    is_fraction = quantity is PERCENTAGE and any(0 < each < 2 for each in numbers)
    if is_fraction or (any(meant) and quantity is EFFICIENCY):
        return text  # a fraction means the same to every reader, and is echoed
    values = text.rstrip(f"; {GAP}")
    last_gaps = f"; {GAP}" * text[len(values) :].count(GAP)
    return join_unit(values, "SG" if meant and all(meant) else label) + last_gaps


def with_units(form: Form) -> dict[str, str]:
    """Everything typed into a form, with no bare numbers left."""
    return {
        name: with_unit(form.entry(name), text, form.units) if name in form else text
        for name, text in form.typed.items()
    }


def rough_number(number: float, quantity: Quantity) -> str:
    """An example's or a default's value in other units. It was only a round figure in its own."""
    # Levels are subtracted from each other, so a high one needs a further figure.
    is_long = abs(number) >= (100 if quantity is LENGTH else 1000)
    return plain_number(number, 4 if is_long else 3)


def round_example(field: Field, units: UnitSystem) -> str:
    """The field's example as a round figure in the reader's units."""
    if type(field) is not Number:
        return field.example
    alone = replace(field, when=None, overridden_by=())
    entry = Form([alone], {field.name: field.example}).entry(field.name)
    assert entry.parsed
    (reading,) = entry.parsed.readings
    label = shown_label(entry, units)
    if reading.label == label:
        return field.example
    return join_unit(plain_number(units.number(reading.value, reading.quantity), 2), label)


def edited(form: Form, name: str, text: str, units: UnitSystem) -> dict[str, str]:
    """The form's text after one edit.

    A new choice may leave another without its option, which returns to its default, or reveal
    a needed field, which starts from its example.
    """
    typed = {**form.typed, name: with_unit(form.entry(name), text, units)}
    changed = form.fields[name]
    if isinstance(changed, Number):
        return typed
    if isinstance(changed, LinkedChoice):
        typed = changed.edited(form, text)
        if changed.is_typed:
            return typed
    for field in form.fields.values():
        entry = form.retyped(typed).entry(field.name)
        if field.name != name and entry.error:
            if isinstance(field, Choice) and field.default:
                typed.pop(field.name, None)
            elif field.name not in typed and field.example:
                typed[field.name] = round_example(field, units)
    return typed
