"""Values in the handbook's sentences, which follow the reader's units.

`{head 3 m}` is a value of a named quantity, and `{line.head_loss}` is a result of an earlier
worked example. A plus sign adds them.
"""

import re
from collections.abc import Callable, Mapping

from pumpbook.errors import InputError, quoted
from pumpbook.units import SI, Measure, UnitSystem, quantities
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook.units.reading import read_value
from pumpbook.units.system import join_unit

# By "example.result".
ExampleResults = Mapping[str, Measure]


def quantity_named(name: str) -> Quantity:
    quantity = getattr(quantities, name.upper(), None)
    if not isinstance(quantity, Quantity):
        raise InputError("", f"There is no quantity {quoted(name)}. Use one such as head or flow.")
    return quantity


def read_measure(text: str, results: ExampleResults) -> Measure:
    """The value that the text within a pair of braces stands for.

    >>> read_measure("head 2 m + pipe.loss", {"pipe.loss": Measure(0.5, quantities.HEAD)}).value
    2.5
    """

    def term(part: str) -> Measure:
        name, _, typed = part.partition(" ")
        if typed:
            quantity = quantity_named(name)
            return Measure(read_value(typed, (quantity,), SI, field=name).value, quantity)
        if name not in results:
            raise InputError(
                "", f"No earlier example gives {quoted(name)}. Write its id, a dot and a result."
            )
        return results[name]

    terms = [term(part) for part in text.split(" + ")]
    if any(each.quantity.dimension != terms[0].quantity.dimension for each in terms):
        raise InputError("", f"The parts of {quoted(text)} cannot be added. Use one quantity.")
    return Measure(sum(each.value for each in terms), terms[0].quantity)


def format_value(value: Measure, units: UnitSystem, figures: int = 4) -> str:
    """A value with no trailing zeros, kept on one line with its unit."""
    number = plain_number(units.number(value.value, value.quantity), figures).replace("-", "−")
    return join_unit(number, units.label(value.quantity)).replace(" ", "\u00a0")


def value_in_sentence(text: str, results: ExampleResults, units: UnitSystem) -> str:
    """The text within a pair of braces, as the reader sees it.

    A result or a number of four figures gets four. Any other gets three, so that a round figure
    does not gain precision by being converted.
    """
    is_exact = re.search(r"[a-z]\.[a-z]|[1-9]\d\d\.?[1-9]", text)
    return format_value(read_measure(text, results), units, 4 if is_exact else 3)


def fill_values(text: str, write: Callable[[str], str]) -> str:
    """Plain text, with each pair of braces replaced by what `write` makes of its content."""
    return re.sub(r"\{([^}]+)\}", lambda braces: write(braces[1]), text)
