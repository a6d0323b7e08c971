"""The handbook's formulas as MathML: within a sentence, or displayed with a key to the symbols."""

import re
from collections.abc import Callable, Iterable

from markupsafe import Markup

from pumpbook.errors import InputError
from pumpbook.report.working import coherent_unit, evaluate, symbols
from pumpbook.units import UnitSystem
from pumpbook.units.constants import GRAVITY, REFERENCE_DENSITY
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook_site.markup import tag
from pumpbook_site.pages.handbook.chapters import TextNode
from pumpbook_site.pages.handbook.values import quantity_named
from pumpbook_site.widgets import mathml

_CONSTANTS = {"g": GRAVITY, "rho_w": REFERENCE_DENSITY}


def inline_formula(text: str) -> Markup:
    """A formula within a sentence. A stacked fraction is too small there, so it takes a slash."""
    parts = (
        tag("mo", part.strip(), stretchy="false")
        if index % 2
        else mathml.with_symbols(part.strip())
        for index, part in enumerate(re.split(r"([=/()])", text))
        if part.strip()
    )
    try:
        return tag("math", parts)
    except SyntaxError:  # it does not split at its brackets, as with 2 * (a + b)
        return equation(text)


def equation(text: str) -> Markup:
    sides = (mathml.with_symbols(side.strip()) for side in text.split("="))
    return mathml.math(mathml.EQUALS.join(sides))


def symbol_quantity(symbol: TextNode) -> Quantity:
    return quantity_named(symbol.settings["quantity"] or "number")


def _equations(block: TextNode) -> list[str]:
    return [each.settings["text"] for each in block.parts("equation")]


def _displayed(
    equations: Iterable[str], block: TextNode, unit_of: Callable[[Quantity], str]
) -> Markup:
    def key_item(symbol: TextNode) -> Markup:
        name, unit = mathml.symbol(symbol.settings["symbol"]), unit_of(symbol_quantity(symbol))
        return tag("li", tag("math", name), " ", symbol.settings["meaning"], unit and f" ({unit})")

    key = [key_item(symbol) for symbol in block.parts("symbol")]
    lines = tag("div.lines", map(equation, equations))
    return tag("div.formula", lines, tag("ul.key", key) if key else None)


def formula(block: TextNode, units: UnitSystem) -> Markup:
    """Equations that hold in any coherent units. The key gives those of the reader's system."""
    return _displayed(
        _equations(block), block, lambda quantity: coherent_unit(quantity, units.preset).symbol
    )


def shortcut(block: TextNode, units: UnitSystem) -> Markup:
    """An equation `y = k * ...`, whose constant k is worked out for the units on show.

    The block's second equation gives y in coherent SI. With every symbol at one of its unit,
    that is k.
    """
    match _equations(block):
        case [shown, exact] if re.match(r"\w+ = k \* ", shown):
            result, expression = shown.partition(" ")[0], exact.partition("=")[2].strip()
        case _:
            raise InputError("", "Give two equations: y = k * ..., and then y in coherent SI.")
    ones = _CONSTANTS | {
        symbol.settings["symbol"]: units.unit(symbol_quantity(symbol)).to_si(1.0)
        for symbol in block.parts("symbol")
    }
    if missing := [name for name in symbols(expression) if name not in ones]:
        raise InputError("", f"Add {missing[0]} to the key, with its quantity.")
    constant = plain_number(evaluate(expression, ones) / ones.get(result, 1.0), 4)
    return _displayed([shown.replace("k *", f"{constant} *", 1)], block, units.label)
