"""Tables as data, in SI, and as text in the reader's units."""

import csv
import io
from dataclasses import dataclass, replace

from pumpbook.errors import Message, Text
from pumpbook.report.outputs import brief_figures
from pumpbook.units import Measure, UnitSystem
from pumpbook.units.numbers import format_number, plain_number
from pumpbook.units.quantities import Quantity

Cell = float | Text | Measure | None


@dataclass(frozen=True)
class Column:
    """Numbers of one quantity, or words if it has none."""

    title: str
    quantity: Quantity | None = None
    figures: int = 4

    def heading(self, units: UnitSystem) -> str:
        label = units.label(self.quantity) if self.quantity else ""
        return f"{self.title} ({label})" if label else self.title

    def show(self, cell: Cell, units: UnitSystem, brief: bool = False) -> str:
        if self.quantity and isinstance(cell, int | float):
            number = units.number(cell, self.quantity)
            whole = isinstance(cell, int) and number == cell
            figures = brief_figures(number, self.quantity, self.figures) if brief else self.figures
            return str(cell) if whole else format_number(number, figures)
        return "" if cell is None else units.say(cell)


@dataclass(frozen=True)
class Table:
    """`marked` rows stand out: totals, or the reader's own case.

    With `units_by_row`, the measures of a row share one unit, which is shown after its title.
    One that `is_brief` shows hydraulic results to three figures. Its CSV and JSON do not change.
    """

    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    note: Text = ""
    marked: tuple[int, ...] = ()
    units_by_row: bool = False
    is_brief: bool = False

    def without_blanks(self) -> "Table":
        """Without the columns that hold nothing."""
        kept = [i for i in range(len(self.columns)) if any(r[i] is not None for r in self.rows)]
        rows = tuple(tuple(row[i] for i in kept) for row in self.rows)
        return replace(self, columns=tuple(self.columns[i] for i in kept), rows=rows)

    def text_rows(self, units: UnitSystem) -> list[list[str]]:
        return [self._texts(row, units) for row in self.rows]

    def _texts(self, row: tuple[Cell, ...], units: UnitSystem) -> list[str]:
        kinds = (cell.quantity for cell in row if isinstance(cell, Measure))
        if self.units_by_row and (quantity := next(kinds, None)):
            column = Column(units.say(row[0]), quantity)
            values = (cell.value if isinstance(cell, Measure) else cell for cell in row[1:])
            return [
                column.heading(units),
                *(column.show(value, units, self.is_brief) for value in values),
            ]
        cells = zip(self.columns, row, strict=True)
        return [column.show(cell, units, self.is_brief) for column, cell in cells]

    def to_dict(self) -> dict[str, object]:
        """For JSON: numbers in coherent SI."""
        columns = [
            {"title": c.title, "unit": c.quantity.dimension.units[0].symbol if c.quantity else None}
            for c in self.columns
        ]
        return {
            "title": self.title,
            "columns": columns,
            "rows": [[_plain(cell) for cell in row] for row in self.rows],
        }

    def to_csv(self, units: UnitSystem) -> str:
        """CSV in which no text can run as a spreadsheet formula."""

        def write(column: Column, cell: Cell) -> str:
            if column.quantity and isinstance(cell, int | float):
                return plain_number(units.number(cell, column.quantity), 7)
            return spreadsheet_text(column.show(cell, units))

        output = io.StringIO()
        writer = csv.writer(output)
        writer.writerow(spreadsheet_text(column.heading(units)) for column in self.columns)
        writer.writerows(map(write, self.columns, row) for row in self.rows)
        return output.getvalue()


def spreadsheet_text(text: str) -> str:
    """The text, marked so that a spreadsheet does not run it as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _plain(cell: Cell) -> object:
    if isinstance(cell, Measure):
        return cell.value
    return str(cell) if isinstance(cell, Message) else cell
