"""A form's parallel lists, read and edited as a grid with a row for each point.

The lists stay the only state. An empty cell is kept in its list as a question mark, so a
half-filled grid goes into links, drafts and undo like any other text.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from pumpbook.errors import InputError, Text, quoted
from pumpbook.forms.editing import bare_numbers, with_unit
from pumpbook.forms.fields import GAP, Field, NumberList, Parsed
from pumpbook.forms.form import Entry, Form
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.lists import split_spaces
from pumpbook.units.numbers import read_numeral
from pumpbook.units.reading import read_value
from pumpbook.units.system import join_unit

_NUMBER = r"[-+−]?[.,]?\d[\d.,]*"
_LONGEST_CELL = 60
_PASTED = (q.FLOW, q.HEAD, q.PERCENTAGE, q.HOURS, q.VOLUME, q.DENSITY, q.POWER)
# A column's name, and a row from 0.
Cell = tuple[str, int]


class Fault(NamedTuple):
    """What is wrong with one cell, or with a whole column if `row` is None. Rows start at 0."""

    column: NumberList
    row: int | None
    problem: Text

    @property
    def place(self) -> str:
        heading = self.column.heading
        return heading if self.row is None else f"Row {self.row + 1}, {heading}"


def cell_name(column: str, row: int) -> str:
    return f"{column}.{row + 1}"


def is_column(field: Field) -> bool:
    return isinstance(field, NumberList) and bool(field.heading)


def _texts_in(entry: Entry, column: NumberList) -> list[str]:
    """The text of each cell with its unit, even if the list as a whole cannot be read."""
    parts = column.split(entry.typed)
    if len(parts) == 1 and not (entry.parsed and len(entry.parsed.readings) == 1):
        with suppress(InputError):
            parts = split_spaces(parts, lambda part: not entry.parsed)[0]
    spelled: dict[str, str] = {}
    for part in parts:
        with suppress(InputError):
            spelled[part] = read_numeral(part).rest
    units = set(spelled.values()) - {""}
    shared = units.pop() if len(units) == 1 else ""
    return _trimmed(
        ["" if p == GAP else join_unit(p, shared) if spelled.get(p) == "" else p for p in parts]
    )


def _trimmed(texts: Sequence[str]) -> list[str]:
    last = max((row for row, text in enumerate(texts) if text), default=-1)
    return list(texts[: last + 1])


class Grid:
    """The lists of a form that have a heading. An edit returns the form's new text.

    `cells` holds the entries of each column by its name, down to the last that is filled.
    """

    def __init__(self, form: Form) -> None:
        self.form = form
        self.columns = {
            name: field
            for name, field in form.fields.items()
            if isinstance(field, NumberList) and field.heading
        }
        self.cells = {
            name: [self._read(column, text) for text in _texts_in(form.entry(name), column)]
            for name, column in self.columns.items()
        }
        self.rows = max((len(self.cells[n]) for n in self.columns if self.is_used(n)), default=0)
        self.fewest = max((column.fewest for column in self.columns.values()), default=0)
        self.most = min((column.most for column in self.columns.values()), default=0)

    def _read(self, column: NumberList, text: str) -> Entry:
        if not text:
            return Entry(column, "", "blank")
        try:
            reading = column.read(text, self.form.context)
        except InputError as error:
            return Entry(column, text, "invalid", error=error)
        parsed = Parsed(reading.value, reading.text, reading.remark, (reading,))
        return Entry(column, text, "given", parsed)

    def is_used(self, name: str) -> bool:
        """Whether the column applies. One that does not keeps its values."""
        return self.form.entry(name).state not in ("hidden", "overridden")

    def cell(self, name: str, row: int) -> Entry:
        cells = self.cells[name]
        return cells[row] if row < len(cells) else Entry(self.columns[name], "", "blank")

    def whole(self, name: str) -> Entry:
        """An entry of the cells that can be read, from which the column takes its unit."""
        readings = tuple(cell.parsed.readings[0] for cell in self.cells[name] if cell.parsed)
        parsed = Parsed(None, "", readings=readings) if readings else None
        return Entry(self.columns[name], "", "given", parsed)

    def has_lone_value(self, name: str) -> bool:
        """Whether the column's only value is for all the rows."""
        return bool(self.columns[name].lone_value) and len(self.cells[name]) == 1

    def faults(self, found: Mapping[str, Text]) -> list[Fault]:
        """The columns' errors and those `found` after reading, by cell where that is known."""
        problems = {
            name: problem
            for name in self.columns
            if (problem := (e.problem if (e := self.form.entry(name).error) else found.get(name)))
        }
        if not problems:
            return []
        in_cells = [
            Fault(column, row, problem)
            for row in range(max(self.rows, self.fewest))
            for name, column in self.columns.items()
            if self.is_used(name) and (problem := self._problem(name, row, name in problems))
        ]
        return in_cells or [Fault(self.columns[n], None, text) for n, text in problems.items()]

    def _problem(self, name: str, row: int, is_at_fault: bool) -> Text:
        column, cell = self.columns[name], self.cell(name, row)
        if cell.typed and row == column.most:
            return f"There may be at most {column.most} rows. Remove those from here down."
        if cell.typed:
            return cell.error.problem if cell.error else ""
        if not self.cells[name] and (column.optional or not is_at_fault):
            return ""
        is_cut_short = is_at_fault and row >= len(self.cells[name])
        if self.has_lone_value(name) or (column.allows_gaps and not is_cut_short):
            return ""
        remedy = "Give a value, or remove the row." if self.rows > self.fewest else "Give a value."
        return f"This is empty. {remedy}"

    def with_cells(
        self,
        row: int,
        given: Mapping[str, Sequence[str]],
        units: UnitSystem,
        *,
        clears: bool = False,
    ) -> dict[str, str]:
        """With these texts in their columns, from `row` down. If it `clears`, none stay below."""
        texts = self._texts()
        for name, values in given.items():
            if row + len(values) > self.most:
                problem = f"That makes {row + len(values)} rows. Give at most {self.most}."
                raise InputError("", problem)
            above = [self.cell(name, each).typed for each in range(row)]
            below = [] if clears else texts[name][row + len(values) :]
            texts[name] = [self._stored(name, text, units) for text in (*above, *values, *below)]
        return self._typed(texts)

    def without_row(self, row: int) -> dict[str, str]:
        texts = self._texts()
        for name, column in texts.items():
            if self.rows == 1 or not self.has_lone_value(name):
                del column[row : row + 1]
        return self._typed(texts)

    def without_cells(self, cells: Collection[Cell]) -> dict[str, str]:
        """With these cells emptied. A row that this leaves empty is removed.

        A zero is kept in a row that stays, since nobody types the zero of a shut-off flow again.
        """
        texts = self._texts()
        staying = {
            row
            for name, column in texts.items()
            for row, text in enumerate(column)
            if text and (name, row) not in cells
        }
        cells = [
            (n, row) for n, row in cells if row not in staying or texts[n][row].split()[:1] != ["0"]
        ]
        for name, row in cells:
            texts[name][row] = ""
        for row in sorted({row for _, row in cells}, reverse=True):
            if not any(any(column[row : row + 1]) for column in texts.values()):
                for column in texts.values():
                    del column[row : row + 1]
        return self._typed(texts)

    def _texts(self) -> dict[str, list[str]]:
        return {name: [cell.typed for cell in cells] for name, cells in self.cells.items()}

    def _stored(self, name: str, text: str, units: UnitSystem) -> str:
        """A cell's text in a form that cannot take its unit from another cell."""
        column, text = self.columns[name], " ".join(text.replace(";", " ").split())
        if len(text) > _LONGEST_CELL:
            raise InputError("", f"{quoted(text)} is too long for one cell. Give one value.")
        if text in ("", GAP):
            return ""
        text = with_unit(self.whole(name), text, units)
        if bare_numbers(column, text) and (parsed := self._read(column, text).parsed):
            return parsed.text
        return text

    def _typed(self, texts: Mapping[str, Sequence[str]]) -> dict[str, str]:
        texts = {name: _trimmed(column) for name, column in texts.items()}
        rows = max(map(len, texts.values()))
        typed = dict(self.form.typed)
        for name, column in texts.items():
            gaps = rows - len(column) if column and self.columns[name].allows_gaps else 0
            if self.columns[name].allows_gaps or column != self._texts()[name]:
                text = self._joined(self.columns[name], [*column, *[""] * gaps])
                typed |= {name: text} if text or name in typed else {}
        return typed

    def _joined(self, column: NumberList, texts: list[str]) -> str:
        cells = [self._read(column, text) for text in texts]
        if len(cells) == 1 and cells[0].error and re.search(r"\d,? +\d", texts[0]):
            return f"{texts[0]}; {GAP}"  # or its spaces would part it into rows
        filled = [row for row, text in enumerate(texts) if text]
        labels = {c.parsed.readings[0].label if c.parsed else None for c in cells if c.typed}
        if len(labels) == 1 and (label := labels.pop()):
            plain = re.compile(f"({_NUMBER}) {re.escape(label)}")
            numbers = {row: match[1] for row in filled if (match := plain.fullmatch(texts[row]))}
            if len(numbers) == len(filled):
                del numbers[filled[-1]]
                texts = [numbers.get(row, text) for row, text in enumerate(texts)]
        return "; ".join(text or GAP for text in texts)


class Pasted(NamedTuple):
    """Cells from a spreadsheet, by column, and the `headings` that were over them."""

    columns: list[list[str]]
    headings: list[str]


def read_pasted(text: str) -> Pasted:
    """Cells parted by tabs, or else as in a text file. A heading's unit serves its column.

    >>> read_pasted("Flow (gpm)\\tHead, ft\\n0\\t120\\n50\\t").columns
    [['0 gpm', '50 gpm'], ['120 ft', '']]
    >>> read_pasted("0; 40; 80 L/s").columns
    [['0 L/s', '40 L/s', '80 L/s']]
    """
    lines = text.strip("\r\n").splitlines() or [""]
    if len(lines) == 1 and "\t" not in text:
        values = _trimmed([part.strip() for part in text.split(";")]) or [""]
        last = re.fullmatch(rf"{_NUMBER} *([^\d.,\s].*)", values[-1])
        return Pasted([[with_label(each, last[1] if last else "") for each in values]], [])
    rows = [[cell.strip() for cell in re.split(_separator(lines), line)] for line in lines]
    width = max(len(_trimmed(row)) for row in rows) or 1
    rows = [[*row, *[""] * width][:width] for row in rows]
    above = []
    while len(rows) > 1 and _is_heading(rows[0]):
        above.append(rows.pop(0))
    headings = [" ".join(each).strip() for each in zip(*above, strict=True)]
    labels = [_unit_in(heading) for heading in headings] or [""] * width
    columns = [[with_label(row[i], label) for row in rows] for i, label in enumerate(labels)]
    return Pasted(columns, headings)


def with_label(text: str, label: str) -> str:
    """The text with this unit, if it is a bare number."""
    return join_unit(text, label) if re.fullmatch(r"[-+−\d.,eE\s]*\d[.,]?\s*", text) else text


def _separator(lines: Sequence[str]) -> str:
    for mark in ("\t", ";", ", "):
        if any(mark in line for line in lines):
            return mark
    # A comma or a space is inside a number, unless some line cannot be one number.
    numeric = [line.strip() for line in lines if re.fullmatch(r"[-+−\d., ]+", line)]
    for line in numeric:
        try:
            is_one = not read_numeral(line).rest
        except InputError:
            is_one = False
        if not is_one:
            return r"(?<=\S) +(?=\S)" if " " in line else ","
    return "\t"


def _is_heading(row: Sequence[str]) -> bool:
    """A cell such as SG 0.85 starts with a word too, but ends in a number of its own."""
    return any(row) and not any(re.match(rf"{_NUMBER}|.* {_NUMBER}$", cell) for cell in row)


def _unit_in(heading: str) -> str:
    """The unit in brackets or after a comma, or else the last word if it is a unit."""
    if marked := re.search(r"[(\[]([^()\[\]]+)[)\]]$|, *(.+)$", heading):
        return (marked[1] or marked[2]).strip()
    word = re.split(r"[\s_]", heading)[-1]
    # Alone, H is a head and not hours, and Q is nothing.
    is_symbol = len(heading) == 1 and heading.isupper()
    return word if not is_symbol and any(_is_unit(word, each) for each in _PASTED) else ""


def _is_unit(word: str, quantity: q.Quantity) -> bool:
    with suppress(InputError):
        return bool(word and read_value(f"1 {word}", [quantity]))
    return False
