"""Numbers in cells. The decimal mark is decided once for the whole file."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from pumpbook.io.curves.model import MOST_CELLS, WorkbookNumber
from pumpbook.io.curves.vocabulary import is_unit

_NUMBER = re.compile(
    r"['~≈]?([+-]?) ?(\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|[.,]?\d[\d.,]*)([eE][+-]?\d{1,3})?"
    r" ?(.{0,24})",
    re.ASCII,
)
_WITH_MARK = {
    ".": re.compile(r"\d*\.?\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ",": re.compile(r"\d*,\d+|\d+|[1-9]\d{0,2}(\.\d{3})+(,\d+)?"),
}
# A spreadsheet's #N/A, in any language, is a gap. Its other errors are warned of.
_GAP = re.compile(r"[-–—_.?*/ ]*|nan|n[./]?[ad]\.?|null|none|nil|x|#[nн]/?\w|<na>", re.I)
_SHUT_OFF = re.compile(
    r"shut[ -]?(off|in)?|s[./]?o\.?|(valve )?closed( valve)?|dead[ -]?head|churn|zero( flow)?|"
    r"no flow|geschlossen|nullförderung|(vanne )?fermée?|cerrad[ao]|chius[ao]|fechad[ao]",
    re.IGNORECASE,
)
_PLAIN = str.maketrans("０１２３４５６７８９．，−–", "0123456789.,--")
_LARGEST = 1e15


@dataclass(frozen=True)
class CellNumber:
    """A cell's value with a decimal point and with a decimal comma, and the unit after it."""

    point: float | None
    comma: float | None
    unit: str = ""

    @property
    def is_doubtful(self) -> bool:
        return None not in (self.point, self.comma) and self.point != self.comma

    def read(self, mark: str) -> float:
        """The value with this decimal mark, or else the only value that it can have."""
        values = (self.comma, self.point) if mark == "," else (self.point, self.comma)
        return next(value for value in values if value is not None)


def is_gap(cell: str) -> bool:
    return bool(_GAP.fullmatch(cell))


def is_dash(cell: str) -> bool:
    return bool(cell) and not cell.strip("-–—")


def is_shut_off(cell: str) -> bool:
    return bool(_SHUT_OFF.fullmatch(cell))


@lru_cache(maxsize=MOST_CELLS, typed=True)
def numeral(cell: str) -> CellNumber | None:
    """The number in a cell, or None unless it is one number, perhaps with a unit.

    >>> numeral("1,200 gpm"), numeral("12 Jan")
    (CellNumber(point=1200.0, comma=1.2, unit='gpm'), None)
    """
    match = _NUMBER.fullmatch(cell.translate(_PLAIN))
    if not match or not (match[4] in ("", "*") or is_unit(match[4])):
        return None
    sign, digits, exponent, unit = match.groups("")
    digits = re.sub("[ '’]", "", digits)

    def value(mark: str, grouping: str) -> float | None:
        if not _WITH_MARK[mark].fullmatch(digits) or (exponent and grouping in digits):
            return None
        number = float(sign + digits.replace(grouping, "").replace(mark, ".") + exponent)
        return number + 0.0 if abs(number) < _LARGEST else None

    point = value(".", ",")
    comma = point if isinstance(cell, WorkbookNumber) else value(",", ".")
    return None if point is None and comma is None else CellNumber(point, comma, unit.strip("*"))


def decide_mark(columns: Iterable[Sequence[str]], separator: str) -> tuple[str, str]:
    """The decimal mark, or "" if it is unknown, and any cell that is in doubt.

    The mark is shown by a cell that reads only one way, or else by the cells near a doubtful one.

    >>> decide_mark([["0", "1.200"], ["32,5", "30"]], ";"), decide_mark([["800", "1,200"]], ";")
    ((',', ''), ('.', '1,200'))
    """
    proved: set[str] = set()
    hinted: set[str] = set()
    doubtful, is_round = "", False
    for cells in columns:
        read = {cell: found for cell in cells if (found := numeral(cell))}
        proved |= {"," for found in read.values() if found.point is None}
        proved |= {"." for found in read.values() if found.comma is None}
        if unsure := [cell for cell, found in read.items() if found.is_doubtful]:
            doubtful = doubtful or unsure[0]
            # The mark that makes it thousands, and the separator that goes with that mark.
            mark, usual = (".", ",") if "," in unsure[0] else (",", ";")
            sure = [found.read(mark) for found in read.values() if not found.is_doubtful]
            least = min(read[cell].read(mark) for cell in unsure)
            # A file that writes 1.000 for one would write 0.000 beside it.
            ends_in_zero = any(cell.endswith("0") for cell in unsure)
            is_round |= ends_in_zero and bool(sure)
            # After 800 comes 1,200 with a thousands separator, but after 1 comes 1,125.
            if 20 * max(sure, default=0) >= least or (ends_in_zero and separator == usual):
                hinted.add(mark)
    if not doubtful or len(proved) == 1:
        return min(proved, default="."), ""
    if len(hinted) == 1:
        return hinted.pop(), doubtful
    if "." in doubtful and not proved:
        return ".", doubtful if separator == ";" or is_round else ""
    return "", doubtful
