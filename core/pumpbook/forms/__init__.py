"""Declared inputs, and the reading of what people type into them."""

from pumpbook.forms.choices import Choice, Meaning, Option, Tally, Toggle, options_of
from pumpbook.forms.fields import (
    Count,
    Field,
    Number,
    NumberList,
    Values,
    Words,
    grouped,
    is_one_of,
    on_water,
)
from pumpbook.forms.form import Entry, Form, basis_of, is_assumed, is_given

__all__ = [
    "Choice",
    "Count",
    "Entry",
    "Field",
    "Form",
    "Meaning",
    "Number",
    "NumberList",
    "Option",
    "Tally",
    "Toggle",
    "Values",
    "Words",
    "basis_of",
    "grouped",
    "is_assumed",
    "is_given",
    "is_one_of",
    "on_water",
    "options_of",
]
