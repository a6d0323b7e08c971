"""The marks within a handbook sentence.

`**bold**`, `[words](route)` and `$formula$` do what they suggest. In braces, `{head 3 m}` is a
value of a named quantity, `{line.head_loss}` a result of an earlier example, and ` + ` adds.
"""

import re
from collections.abc import Mapping

from markupsafe import Markup

from pumpbook.units import SI, Measure, UnitSystem, quantities
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook.units.reading import read_value
from pumpbook.units.system import join_unit
from pumpbook_site.markup import Child, join, tag
from pumpbook_site.widgets import mathml
from pumpbook_site.widgets.canvas import Canvas

Results = Mapping[str, Measure]
VALUE = r"\{(?P<value>[^}]+)\}"
_MARKS = (
    rf"({VALUE}|\$(?P<math>[^$]+)\$|\*\*(?P<bold>.+?)\*\*|\[(?P<words>[^\]]+)\]\((?P<to>[^)]+)\))"
)


def quantity_named(name: str) -> Quantity:
    quantity: Quantity = getattr(quantities, name.upper())
    return quantity


def measure(text: str, results: Results) -> Measure:
    """
    >>> measure("head 2 m + pipe.loss", {"pipe.loss": Measure(0.5, quantities.HEAD)}).value
    2.5
    """

    def term(part: str) -> Measure:
        name, _, typed = part.partition(" ")
        if not typed:
            return results[name]
        quantity = quantity_named(name)
        return Measure(read_value(typed, (quantity,), SI, field=name).value, quantity)

    terms = [term(part) for part in text.split(" + ")]
    return Measure(sum(each.value for each in terms), terms[0].quantity)


def spoken(value: Measure, units: UnitSystem, figures: int = 4) -> str:
    """A value with no trailing zeros, kept on one line with its unit."""
    number = plain_number(units.number(value.value, value.quantity), figures).replace("-", "−")
    return join_unit(number, units.label(value.quantity)).replace(" ", "\u00a0")


def equation(text: str) -> Markup:
    sides = (mathml.with_symbols(side.strip()) for side in text.split("="))
    return mathml.math(mathml.EQUALS.join(sides))


def href(root: str, target: str) -> str:
    """
    >>> href("../", "water"), href("../", "workbench/#example=house")
    ('../water/', '../workbench/#example=house')
    """
    return f"{root}{target}" if "#" in target else f"{root}{target}/"


def _in_line(text: str) -> Markup:
    """A stacked fraction is too small to read within a sentence, so it takes a slash."""
    parts = (
        tag("mo", part.strip(), stretchy="false")
        if index % 2
        else mathml.with_symbols(part.strip())
        for index, part in enumerate(re.split(r"([=/()])", text))
        if part.strip()
    )
    return tag("math", parts)


def sentence(text: str, canvas: Canvas, results: Results) -> Markup:
    parts: list[Child] = []
    end = 0
    for mark in re.finditer(_MARKS, text):
        parts.append(text[end : mark.start()])
        end = mark.end()
        if value := mark["value"]:
            # A round figure should not gain precision by being converted.
            is_exact = re.search(r"[a-z]\.[a-z]|[1-9]\d\d\.?[1-9]", value)
            parts.append(spoken(measure(value, results), canvas.units, 4 if is_exact else 3))
        elif mark["math"]:
            parts.append(_in_line(mark["math"]))
        elif mark["bold"]:
            parts.append(tag("strong", mark["bold"]))
        else:
            parts.append(tag("a", mark["words"], href=href(canvas.root, mark["to"])))
    return join(parts, text[end:])
