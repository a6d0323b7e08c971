"""The sheets, tables and columns that the stages of reading pass on, and their size limits."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from pumpbook.errors import InputError, Text, quoted
from pumpbook.units.table import Unit

LARGEST_FILE = 5_000_000
LARGEST_UNPACKED = 20_000_000
MOST_SHEETS = 100
MOST_ROWS = 20_000
MOST_COLUMNS = 200
MOST_CELLS = 100_000
MOST_ELEMENTS = 600_000
MOST_TEXT_ROWS = 2_000
MOST_CURVES = 200
MOST_POINTS = 5_000
LONGEST_CELL = 200
DAMAGED = "This file is damaged, or is not an xlsx, xls or ods workbook. Save it as xlsx or CSV."
ENCRYPTED = "This workbook is protected by a password. Save it as xlsx or CSV, without one."

# What is plotted against flow, and what tells one curve from another.
PLOTTED = ("head", "efficiency", "power", "npsh_required")
GROUPING = ("name", "diameter", "speed")
MEANINGS = {
    "flow": "Flow",
    "head": "Head",
    "efficiency": "Efficiency",
    "power": "Shaft power",
    "npsh_required": "NPSHr",
    "name": "Curve name",
    "diameter": "Impeller",
    "speed": "Speed",
}


def check_limit(count: int, most: int, noun: str) -> None:
    if count > most:
        raise InputError("", f"There are over {most:,} {noun}. Keep only the curve that you need.")


class WorkbookNumber(str):
    """A number that a workbook holds as a number, so that its point is a decimal point."""

    __slots__ = ()

    @classmethod
    def of(cls, number: str | float) -> "WorkbookNumber":
        return cls(f"{float(number):.15g}")


def tidy(cell: str) -> str:
    """A cell on one line. A workbook writes a carriage return as _x000D_."""
    if isinstance(cell, WorkbookNumber):
        return cell
    return " ".join(cell[:LONGEST_CELL].replace("_x000D_", " ").split())


@dataclass(frozen=True)
class SheetRow:
    line: int
    cells: tuple[str, ...]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        return " ".join(self.filled)

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(eq=False)
class Sheet:
    """A sheet's rows that are not blank. A workbook's sheet has no `separator`.

    `uncalculated` counts the formulas that were saved without their results.
    """

    name: str
    rows: list[SheetRow] = field(default_factory=list)
    separator: str = ""
    is_hidden: bool = False
    uncalculated: int = 0
    cell_count: int = 0

    def add_row(self, line: int, cells: Mapping[int, str]) -> None:
        """Add a row, unless it is blank, from its cells by their columns."""
        if filled := {index: text for index, cell in cells.items() if (text := tidy(cell))}:
            check_limit(max(filled) + 1, MOST_COLUMNS, "columns")
            check_limit(len(self.rows) + 1, MOST_ROWS, "rows")
            width = min(max(cells) + 1, MOST_COLUMNS)
            self.cell_count += width
            check_limit(self.cell_count, MOST_CELLS, "cells")
            self.rows.append(SheetRow(line, tuple(filled.get(i, "") for i in range(width))))


def limited(sheets: Iterable[Sheet]) -> list[Sheet]:
    """A file's sheets. No more are read once they are past a limit."""
    kept: list[Sheet] = []
    for sheet in sheets:
        sheet.name = tidy(sheet.name)
        kept.append(sheet)
        check_limit(len(kept), MOST_SHEETS, "sheets")
        check_limit(sum(each.cell_count for each in kept), MOST_CELLS, "cells")
    return kept


@dataclass(frozen=True)
class Amount:
    """A number and its unit, as the source gave them."""

    number: float
    unit: Unit

    @property
    def si(self) -> float:
        return self.unit.to_si(self.number)


@dataclass(frozen=True)
class CurveDetails:
    """What is known of a curve besides its points. `variant` tells it from the pump's others."""

    name: str = ""
    variant: str = ""
    diameter: Amount | None = None
    speed: Amount | None = None
    density: float | None = None

    def updated(self, other: "CurveDetails") -> "CurveDetails":
        """A copy in which the details that `other` gives replace these."""
        return CurveDetails(**{key: getattr(other, key) or own for key, own in vars(self).items()})


@dataclass(frozen=True)
class Question:
    """What the preview asks about a column. Until it is answered, `warning` says what is taken.

    `choices` has a label for each answer, and `taken` is the answer in use.
    """

    text: str
    choices: Mapping[str, str]
    taken: str
    warning: str


@dataclass(eq=False)
class CurveColumn:
    """One column of a table, with its meaning and unit once they are known.

    `tag` is what the heading says of which curve it is. `remark` explains a guess.
    `cell_unit` is the first unit that is written in its cells. A column of flows may be for one
    `series` alone, such as the NPSH. `questions` and `answers` are by what is in doubt: its
    "meaning", or the "flow" or "head" column that it goes with.
    """

    position: int
    heading: str
    cells: list[str]
    lines: list[int]
    numbers: list[float | None] = field(default_factory=list)
    meaning: str = ""
    unit: Unit | None = None
    cell_unit: Unit | None = None
    tag: CurveDetails = field(default_factory=CurveDetails)
    remark: Text = ""
    series: str = ""
    questions: dict[str, Question] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return quoted(self.heading) if self.heading else f"column {self.position}"

    @property
    def values(self) -> list[float]:
        return [number for number in self.numbers if number is not None]


@dataclass(eq=False)
class CurveTable:
    """One table of a file. `source` says where it is, and `fault` why it cannot be read."""

    source: str
    columns: list[CurveColumn]
    facts: CurveDetails = field(default_factory=CurveDetails)
    remarks: list[Text] = field(default_factory=list)
    fault: str = ""
    sheet: str = ""

    def having(self, *meanings: str) -> list[CurveColumn]:
        return [column for column in self.columns if column.meaning in meanings]
