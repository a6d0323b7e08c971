"""Displayed formulas, with a key to their symbols in the reader's units.

A key's line is `symbol quantity: meaning`. The quantity may be left out.
"""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from pumpbook.report.working import coherent_unit, evaluate
from pumpbook.units import UnitSystem
from pumpbook.units.constants import GRAVITY, REFERENCE_DENSITY
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import NUMBER, Quantity
from pumpbook_site.markup import tag
from pumpbook_site.pages.handbook.inline import equation, quantity_named
from pumpbook_site.widgets import mathml

_Term = tuple[str, Quantity, str]


def _terms(lines: Sequence[str]) -> Iterator[_Term]:
    for line in lines:
        named, _, meaning = line.partition(": ")
        symbol, _, quantity = named.partition(" ")
        yield symbol, quantity_named(quantity) if quantity else NUMBER, meaning


def _displayed(equations: str, key: Sequence[tuple[str, str, str]]) -> Markup:
    items = [
        tag("li", tag("math", mathml.symbol(symbol)), " ", meaning, unit and f" ({unit})")
        for symbol, meaning, unit in key
    ]
    return tag(
        "div.formula",
        tag("div.lines", map(equation, equations.split(" ; "))),
        tag("ul.key", items) if items else None,
    )


def coherent(equations: str, lines: Sequence[str], units: UnitSystem) -> Markup:
    """Equations that hold in any coherent units, keyed in those of the reader's preset."""
    key = [
        (symbol, meaning, coherent_unit(quantity, units.preset).symbol)
        for symbol, quantity, meaning in _terms(lines)
    ]
    return _displayed(equations, key)


def shortcut(text: str, lines: Sequence[str], units: UnitSystem) -> Markup:
    """`y = k * ... | the same in coherent SI`, with k worked out for the units on show."""
    shown, _, exact = text.partition(" | ")
    terms = list(_terms(lines))
    ones = {symbol: units.unit(quantity).to_si(1.0) for symbol, quantity, _ in terms}
    value = evaluate(exact, {"g": GRAVITY, "rho_w": REFERENCE_DENSITY, **ones})
    constant = value / ones.get(shown.partition(" ")[0], 1.0)
    key = [(symbol, meaning, units.label(quantity)) for symbol, quantity, meaning in terms]
    return _displayed(shown.replace("k *", f"{plain_number(constant, 4)} *"), key)
