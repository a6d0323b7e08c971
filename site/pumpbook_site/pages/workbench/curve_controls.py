"""The controls that the tools for tables, data sheets and pictures share, and their reading."""

import re
from collections.abc import Iterable, Sequence
from math import isfinite

from markupsafe import Markup

from pumpbook.errors import InputError, quoted
from pumpbook.io.curves.curve import Curve, amount_text
from pumpbook.io.curves.model import Amount
from pumpbook.io.curves.pdf import LARGEST_PDF
from pumpbook.io.curves.vocabulary import UNITS, spelled_unit
from pumpbook.units.numbers import read_numeral
from pumpbook.units.table import Unit
from pumpbook_site.markup import DROPPED, file_button, tag

# What tells one of a pump's curves from another, by the word that a message uses for it.
SETTINGS = {"diameter": "impeller", "speed": "speed"}
LONGEST_NAME = 80
_MOST_NAMED = 8
# In metres, and in rad/s: 5 mm to 10 m, and about 20 to 100,000 rpm.
_POSSIBLE = {"diameter": (0.005, 10), "speed": (2, 10_500)}
# In metres. Outside these, a bare diameter is more likely to be in the other unit.
_USUAL_DIAMETERS = (0.02, 1.5)
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?")


def numbers_in(text: str) -> list[float]:
    """The numbers that a script sent with commas between them, or none if any is not a number."""
    parts = text.split(",")
    numbers = [float(part) for part in parts] if all(map(_NUMBER.fullmatch, parts)) else []
    return numbers if all(map(isfinite, numbers)) else []


def sheet_opener() -> Markup:
    """For the workbench's forms. The file goes where a dropped one would."""
    opener = file_button("Open a maker's PDF", DROPPED, LARGEST_PDF, ".pdf")
    return tag("div.actions.pdf-opener", opener, tag("span.note", "or drop it on this page"))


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


def family_toggle(chosen: Curve, family: Sequence[Curve], *, is_on: bool) -> Markup | None:
    """Asks whether to keep a pump's other curves, naming each by what differs in it."""

    def setting(curve: Curve) -> str:
        pairs = ((getattr(curve.facts, name), getattr(chosen.facts, name)) for name in SETTINGS)
        differing = " at ".join(amount_text(own) for own, main in pairs if own and own != main)
        return differing or amount_text(curve.facts.diameter or curve.facts.speed)

    if not family:
        return None
    names = "; ".join(map(setting, family[:_MOST_NAMED]))
    more = f"; and {len(family) - _MOST_NAMED} more" * (len(family) > _MOST_NAMED)
    count = "other curve" if len(family) == 1 else f"{len(family)} other curves"
    box = tag("input", type="checkbox", name="family", id="field-family", checked=is_on)
    label = f"Keep the pump's {count} with it: {names}{more}"
    return tag("div.field", tag("label.toggle", box, label))


def bare_unit(setting: str, head_unit: Unit | None) -> Unit:
    """The unit of a bare number. A chart in feet or psi gives its impellers in inches."""
    is_us = bool(head_unit and head_unit.symbol in ("ft", "psi"))
    return UNITS[setting][setting == "diameter" and is_us]


def read_setting(setting: str, text: str, unit: Unit) -> Amount | None:
    """A diameter or a speed as it was typed. A bare number is in `unit`."""
    if not (text := text.strip().lstrip("Øø⌀∅ ")):
        return None
    typed = f"The {SETTINGS[setting]} {quoted(text)}"
    usual = "inches" if unit.symbol == "in" else unit.symbol
    problem = f"{typed} is not possible. Type it in {usual}."
    try:
        numeral = read_numeral(text[:40])
    except InputError as error:
        raise InputError("", problem) from error
    stated = spelled_unit(setting, numeral.rest) if numeral.rest else unit
    if setting == "diameter" and numeral.doubtful:
        raise InputError("", f"{typed} could be read two ways. Write it without a comma.")
    least, most = _POSSIBLE[setting]
    if not (stated and least <= stated.to_si(numeral.value) <= most):
        raise InputError("", problem)
    small, large = _USUAL_DIAMETERS
    if setting == "diameter" and not (numeral.rest or small <= unit.to_si(numeral.value) <= large):
        raise InputError("", f"{typed} needs its unit. Type mm or in after it.")
    return Amount(numeral.value, stated)
