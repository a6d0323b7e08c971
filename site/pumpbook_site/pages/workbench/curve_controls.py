"""The controls that the tools for tables, data sheets and pictures share."""

import re
from collections.abc import Iterable
from math import isfinite

from markupsafe import Markup

from pumpbook.io.curves.vocabulary import UNITS
from pumpbook.units.table import Unit
from pumpbook_site.markup import tag

_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?")


def numbers_in(text: str) -> list[float]:
    """The numbers that a script sent with commas between them, or none if any is not a number."""
    parts = text.split(",")
    numbers = [float(part) for part in parts] if all(map(_NUMBER.fullmatch, parts)) else []
    return numbers if all(map(isfinite, numbers)) else []


def select(name: str, options: Iterable[tuple[str, str]], chosen: str, **more: object) -> Markup:
    items = (tag("option", label, value=key, selected=key == chosen) for key, label in options)
    return tag("select", items, name=name, id=f"field-{name}", **more)


def labelled(label: str, name: str, control: Markup, style: str = "") -> Markup:
    return tag(f"div.field{style}", tag("label", label, for_=f"field-{name}"), control)


def unit_select(name: str, meaning: str, unit: Unit | None, **more: object) -> Markup:
    # A file may state a flow unit that is not on the list.
    symbols = dict.fromkeys(each.symbol for each in (*UNITS[meaning], unit) if each)
    options = [(symbol, symbol) for symbol in symbols]
    blank = [] if unit else [("", "Unit?")]
    return select(name, [*blank, *options], unit.symbol if unit else "", **more)


def unit_named(meaning: str, symbol: str) -> Unit | None:
    return next((unit for unit in UNITS.get(meaning, ()) if unit.symbol == symbol), None)
