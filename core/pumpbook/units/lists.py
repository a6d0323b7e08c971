"""Splits a typed list into values. A space may separate two numbers, or the thousands of one."""

import re
from collections.abc import Callable
from itertools import pairwise

from pumpbook.errors import InputError, quoted
from pumpbook.units.constants import DAY
from pumpbook.units.numbers import plain_number, read_numeral
from pumpbook.units.quantities import HOURS, Quantity
from pumpbook.units.running_time import in_hours, join_factors

_SEPARATOR = r"[;\t\r\n]"
# Thin spaces are left out, as they only ever part thousands.
_GAP = "[ \u00a0]+"
_BARE = r"[-+−]?[.,]?\d[\d.,]*"
_SPACED = re.compile(rf"({_BARE}(?:{_GAP}{_BARE})+)(?![\d.,]| ?[/⁄])(.*)")
_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d*)?")
_COMMA_GROUPS = re.compile(r"\d{1,3}(?:,[1-9]\d\d){2,}(?![\d.,])")
# Our own limits, in SI. Above them, 140 138 132 is a list and not one number.
_BEYOND_BELIEF = {"flow": 300.0, "head": 30e3, "length": 30e3, "hours": 366 * DAY}
_REMEDY = "Put semicolons between values and nothing between thousands, as in 0; 600; 1200."


def is_believable(value: float, quantity: Quantity) -> bool:
    """Whether some pump could have this value."""
    return abs(value) <= _BEYOND_BELIEF.get(quantity.family, abs(value))


def _spaced(text: str) -> tuple[list[str], str]:
    """The numbers at the start with only spaces between them, if there are several; the rest."""
    match = _SPACED.fullmatch(text)
    return (re.split(_GAP, match[1]), match[2]) if match else ([], text)


def _is_padded(numbers: list[str]) -> bool:
    """Whether one of these groups, such as 000, is not a number by itself."""
    return any(re.match(r"0\d", each) for each in numbers)


def _are_thousands(*numbers: str) -> bool:
    return bool(_THOUSANDS.fullmatch(" ".join(numbers)))


def _hides_thousands(numbers: list[str]) -> bool:
    """As in 500 1 500, which is in order only once a short group is joined to the next."""
    if not any(len(a) < 3 and _are_thousands(a, b) for a, b in pairwise(numbers)):
        return False
    lengths = [len(re.split("[.,]", each)[0]) for each in numbers]
    return lengths != sorted(lengths)


def split_list(text: str, quantity: Quantity) -> list[str]:
    """The text of each value, as semicolons or commas part them.

    >>> split_list("10 h/day, 180 days", HOURS), split_list("4 h/day, 6 h/day", HOURS)
    (['10 h/day, 180 days'], ['4 h/day', '6 h/day'])
    """
    has_separator = re.search(_SEPARATOR, text)
    pieces = re.split(_SEPARATOR if has_separator else r",\s", text)
    parts = [piece.strip() for piece in pieces if piece.strip()]
    if quantity is not HOURS:
        return parts
    return [in_hours(part) for part in (parts if has_separator else join_factors(parts))]


def split_spaces(
    parts: list[str], will_do: Callable[[str], bool], field: str = ""
) -> tuple[list[str], str]:
    """The values, and a remark if their spaces could be read another way.

    A lone part is one number if its spaces can all part thousands, and it `will_do` as one.

    >>> split_spaces(["100 500 L/h"], bool)[0], split_spaces(["0 20 120 gpm"], bool)[0]
    (['100 500 L/h'], ['0', '20', '120 gpm'])
    """
    if len(parts) == 1:
        text = parts[0]
        numbers, rest = _spaced(text)
        if _COMMA_GROUPS.match(text) and not will_do(text):
            raise _unclear(text, field)
        if numbers and not _is_padded(numbers) and not (_are_thousands(*numbers) and will_do(text)):
            if _hides_thousands(numbers):
                raise _unclear(text, field)
            is_doubtful = any(_are_thousands(*pair) for pair in pairwise(numbers))
            remark = (
                f"{quoted(text)} is read as {len(numbers)} values. If a space parts thousands, "
                "leave it out, and put semicolons between values."
            )
            return [*numbers[:-1], numbers[-1] + rest], remark if is_doubtful else ""
    joined = [part for part in parts if _spaced(part)[0]]
    for part in joined:
        if not _are_thousands(*_spaced(part)[0]):
            raise _unclear(part, field)
    if not joined:
        return parts, ""
    numbers, number = _spaced(joined[0])[0], plain_number(read_numeral(joined[0], field).value)
    example = "0; 600; 1200" if _is_padded(numbers) else "; ".join(numbers)
    return parts, (
        f"{quoted(joined[0])} is read as one value, {number}. For separate values, put semicolons "
        f"between them, as in {example}."
    )


def _unclear(text: str, field: str) -> InputError:
    return InputError(field, f"It is unclear how many values are in {quoted(text)}. {_REMEDY}")
