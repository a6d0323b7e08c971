"""Finds the inputs that were typed and have no effect on the answer.

The pickers are shared, and each calculator reads only some of their fields: a pump's power does
not depend on an oil's viscosity, nor Hazen-Williams on roughness. So such a field, or an advanced
one, is tried at other values. A calculator names any other idle inputs in `Outcome.unused`.
"""

from collections.abc import Callable, Iterator
from math import isclose

from pumpbook.calculators.declaration import Outcome
from pumpbook.errors import InputError, Message
from pumpbook.forms import Choice, Entry, Form, Number, Toggle
from pumpbook.forms.liquid import PROPERTIES
from pumpbook.units import SI
from pumpbook.units.numbers import plain_number
from pumpbook.units.system import join_unit

_PICKERS = ("Liquid", "Pipe", "Friction", "Margin")
# These always count unless one of their overrides is given, which spares most runs any trial.
_OVERRIDES: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("liquid", "temperature", "concentration"), tuple(PROPERTIES)),
    "pipe": ("diameter",),
    "schedule": (),
    "size": (),
    "diameter": (),
    # With no measured speed, the pump is taken to run at this one.
    "curve_speed": (),
}
# The large steps show a value that is only held against a limit.
_FACTORS = (1.05, 0.95, 30, 1 / 30, 1e4)
_MOST_OPTIONS_TRIED = 8


def unused_inputs(form: Form, outcome: Outcome, solve: Callable[[Form], Outcome]) -> list[str]:
    """The typed inputs that do not affect the result. `solve` gives the outcome of a form."""
    own = [entry for entry in form.entries if _is_own(entry, form)]
    return [
        entry.field.name
        for entry in own
        if entry.field.name in outcome.unused
        or (_is_in_doubt(entry, form) and _is_idle(entry, form, outcome, solve))
    ]


def _is_own(entry: Entry, form: Form) -> bool:
    """The value was typed, and is not just the default spelt out."""
    if entry.state != "given" or entry.parsed is None:
        return False
    if entry.field.sample:
        # One figure of a sample, once it is typed, may withdraw the defaults of the others.
        kept = (name for name, field in form.fields.items() if field.sample is not True)
        form = form.retyped({name: form.typed[name] for name in kept if name in form.typed})
    default = entry.field.default
    try:
        usual = default(form) if callable(default) else default
    except InputError:
        return True
    return usual not in (entry.typed, entry.parsed.text)


def _is_in_doubt(entry: Entry, form: Form) -> bool:
    if not (entry.field.advanced or entry.field.group in _PICKERS):
        return False
    overrides = _OVERRIDES.get(entry.field.name)
    return overrides is None or any(form.typed.get(name) for name in overrides)


def _is_idle(entry: Entry, form: Form, outcome: Outcome, solve: Callable[[Form], Outcome]) -> bool:
    shown, was_tried = list(_shown(outcome)), False
    for text in _other_values(entry, form):
        try:
            other = list(_shown(solve(form.retyped({**form.typed, entry.field.name: text}))))
        except InputError:
            continue
        if len(other) != len(shown) or not all(map(_is_same, shown, other)):
            return False
        was_tried = True
    return was_tried


def _other_values(entry: Entry, form: Form) -> list[str]:
    field, readings = entry.field, entry.parsed.readings if entry.parsed else ()
    if isinstance(field, Toggle):
        return ["no" if entry.value else "yes"]
    if isinstance(field, Choice):
        others = [option.id for option in field.options_for(form) if option.id != entry.value]
        return others[:: max(len(others) // _MOST_OPTIONS_TRIED, 1)]
    if isinstance(field, Number) and len(readings) == 1 and readings[0].number:
        number, label = readings[0].number, readings[0].label
        return [join_unit(plain_number(factor * number), label) for factor in _FACTORS]
    return []


def _shown(outcome: Outcome) -> Iterator[object]:
    """Every number and word of the answer. The working is no part of it."""
    cells = (cell for table in outcome.tables for row in table.rows for cell in row)
    for each in (*outcome.results.values(), *outcome.warnings, *cells):
        yield SI.say(each) if isinstance(each, Message) else each


def _is_same(one: object, other: object) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return isclose(one, other, rel_tol=1e-12)
    return one == other
