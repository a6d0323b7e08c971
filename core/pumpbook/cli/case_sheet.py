"""Reads a spreadsheet of cases from CSV: its headings, units, delimiter and decimal mark."""

import codecs
import csv
import io
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Literal

from pumpbook.calculators.declaration import Calculator
from pumpbook.errors import InputError, quoted
from pumpbook.forms import Field, Number
from pumpbook.forms.editing import bare_numbers
from pumpbook.io.text import decode, is_unicode, read_file
from pumpbook.units.reading import read_value

LARGEST_FILE = 5_000_000
MOST_ROWS = 20_000
MOST_COLUMNS = 200
_MOST_TITLE_ROWS = 20
_PLAIN_BRACKETS = str.maketrans("（）［］", "()[]")
# Of the letters in a heading and an input's name. Above this, the heading is taken to be misspelt.
_MISSPELLING = 0.8
_WITH_UNIT = re.compile(r"(?P<name>.+?) ?(?:\((?P<round>.+)\)|\[(?P<square>.+)\])")
_COMMA_DECIMAL = re.compile(r"([-+]?\d+),(\d+(?: ?[^\d,;.][^,;]*)?)")
_MAYBE_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}(?: ?[^\d,;.][^,;]*)?")
_POINT_DECIMAL = re.compile(r"[-+]?\d+\.\d+")
_STARTS_WITH_NUMBER = re.compile(r"\s*'?[-+]?[.,]?\d")
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
SheetDecimals = Literal["point", "comma", "likely comma", "mixed"]
# These head a column of tags or serial numbers as often as they start the name of an input.
_COMMON_WORDS = ("pump", "pipe", "line", "case", "test", "tank", "valve", "motor")
_UNIT_HEADINGS = ("unit", "units", "uom")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class InputColumn:
    """A column that holds an input.

    A cell with no unit is in that of the `unit_column` beside it, or else in the heading's `unit`.
    """

    field: Field
    unit: str
    unit_column: int | None = None


@dataclass(frozen=True)
class CaseSheet:
    """The cells of a CSV file, and its columns of inputs by their numbers.

    `titles` are any rows above the headings, and `units` is any row of units under them.
    """

    titles: list[list[str]]
    headings: list[str]
    units: list[str]
    rows: list[list[str]]
    inputs: dict[int, InputColumn]
    delimiter: str
    decimal_mark: SheetDecimals
    has_byte_order_mark: bool
    is_code_page: bool

    @property
    def copied(self) -> list[str]:
        """The headings of the columns that are not inputs."""
        used = {*self.inputs, *(each.unit_column for each in self.inputs.values())}
        others = (text for number, text in enumerate(self.headings) if number not in used)
        return [quoted(text) for text in others if text.strip()]

    def typed(self, row: Sequence[str]) -> dict[str, str]:
        """The inputs of one row. A blank cell gives none."""
        if any(cell.strip() for cell in row[len(self.headings) :]):
            remedy = f'Put quotes around a cell that holds "{self.delimiter}".'
            raise InputError("", f"This row has more cells than there are headings. {remedy}")
        given = ((each, cell) for n, each in self.inputs.items() if (cell := _cell(row, n)))
        return {each.field.name: self._text(each, cell, row) for each, cell in given}

    def _text(self, column: InputColumn, cell: str, row: Sequence[str]) -> str:
        text, field = cell.removeprefix("'"), column.field
        if self.decimal_mark != "point":
            text = self._with_point(field, text)
        unit = (column.unit_column and _cell(row, column.unit_column)) or column.unit
        if not bare_numbers(field, text):
            return text
        if column.unit_column and not unit:
            raise InputError(field.name, "The cell for its unit is blank. Fill it in.")
        return f"{text.rstrip('; ')} {unit}".strip()

    def _with_point(self, field: Field, text: str) -> str:
        comma, may_be_grouped = _COMMA_DECIMAL.fullmatch(text), _MAYBE_GROUPED.fullmatch(text)
        is_settled = self.decimal_mark == "comma" or (comma and self.decimal_mark != "mixed")
        if may_be_grouped and not is_settled:
            whole, decimal = (re.sub("[.,]", mark, text, count=1) for mark in ("", ","))
            remedy = f"Write {whole} or {decimal}."
            if self.decimal_mark == "mixed":
                remedy = "Use one decimal mark in the whole file."
            raise InputError(field.name, f"{quoted(text)} can be read in two ways here. {remedy}")
        if comma:
            return f"{comma[1]}.{comma[2]}"
        return text.replace(".", "", 1) if may_be_grouped else text

    def doubts(self) -> list[str]:
        """A sentence for each part of the file that was not used, or may have been misread."""
        found = ["Not used: the rows above the headings."] if self.titles else []
        if self.copied:
            found.append(f"Not inputs, so not used: the columns {', '.join(self.copied)}.")
        if self.is_code_page:
            found.append(
                "The file is not UTF-8, so its letters are read as Western European ones. "
                'If any look wrong, save it as "CSV UTF-8".'
            )
        return found


def read_cases(path: Path, calculator: Calculator) -> CaseSheet:
    """The headings are in the row that names most inputs. A row of units may be under it."""
    data = read_file(path, LARGEST_FILE)
    if data.startswith(_WORKBOOKS):
        raise InputError("file", "This is a workbook. Save its sheet as CSV, and give that file.")
    text, fields = decode(data).rstrip("\x1a\x00"), _fields_by_heading(calculator)
    stated = re.match(r"sep=([,;\t])(?=[\r\n])", text)
    text = text[stated.end() :] if stated else text

    def inputs_named(row: Sequence[str]) -> int:
        return sum(_name_and_unit(cell, fields)[0] in fields for cell in row[:MOST_COLUMNS])

    def fit(delimiter: str) -> tuple[int, int]:
        lines = re.split(r"\r\n?|\n", text[:100_000])[:_MOST_TITLE_ROWS]
        rows = (next(csv.reader([line], delimiter=delimiter), []) for line in lines)
        return max((inputs_named(row), len(row)) for row in rows)

    delimiter = stated[1] if stated else max(",;\t", key=fit)
    rows = _cells(text, delimiter)
    counts = list(map(inputs_named, rows[:_MOST_TITLE_ROWS]))
    top = counts.index(max(counts)) if counts else 0
    if len(rows) < top + 2:
        raise InputError(
            "file", "It has no cases. Give a row of headings, and a row for each case."
        )
    units = rows[top + 1] if _is_row_of_units(rows[top], rows[top + 1], fields) else []
    cases = rows[top + 1 + bool(units) :]
    inputs = _input_columns(rows[top], units, next(iter(cases), []), calculator)
    cells = [_cell(row, number) for row in cases for number in inputs]
    return CaseSheet(
        titles=rows[:top],
        headings=rows[top],
        units=units,
        rows=cases,
        inputs=inputs,
        delimiter=delimiter,
        decimal_mark=_decimal_mark(cells, delimiter),
        has_byte_order_mark=data.startswith(_BYTE_ORDER_MARKS),
        is_code_page=not is_unicode(data),
    )


def _decimal_mark(cells: Sequence[str], delimiter: str) -> SheetDecimals:
    """A number such as 1,250 or 1.250 shows nothing, since its mark may part thousands."""
    if delimiter == ",":
        return "point"
    clear = [cell for cell in cells if not _MAYBE_GROUPED.fullmatch(cell)]
    has_point = any(map(_POINT_DECIMAL.match, clear))
    if any(map(_COMMA_DECIMAL.fullmatch, clear)):
        return "mixed" if has_point else "comma"
    # A spreadsheet parts cells with semicolons where the comma is the decimal mark.
    return "likely comma" if delimiter == ";" and not has_point else "point"


def _cells(text: str, delimiter: str) -> list[list[str]]:
    """The rows, from the first that is not blank to the last."""
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    rows: list[list[str]] = []
    line = 1
    try:
        for row in reader:
            if len(rows) > MOST_ROWS or len(row) > MOST_COLUMNS:
                limits = f"{MOST_ROWS} rows and {MOST_COLUMNS} columns"
                raise InputError("file", f"A batch holds {limits} at most. Split the file.")
            rows += [row] if rows or not is_blank(row) else []
            line = reader.line_num + 1
    except csv.Error as error:
        problem = f"This cannot be read as CSV: {error}. Check the quotes on this line."
        raise InputError(f"line {line}", problem) from error
    while rows and is_blank(rows[-1]):
        rows.pop()
    return rows


def is_blank(row: Sequence[str]) -> bool:
    return not any(cell.strip() for cell in row)


def heading_key(text: str) -> str:
    """A heading as an input's name would be written."""
    return re.sub(r"[\s_-]+", "_", text.strip().lower())


def _fields_by_heading(calculator: Calculator) -> dict[str, Field]:
    """Each input by its name, and by its label if no other has that label."""
    labels = [heading_key(field.label) for field in calculator.inputs]
    fields = {
        heading_key(f.label): f
        for f in calculator.inputs
        if labels.count(heading_key(f.label)) == 1
    }
    return fields | {field.name: field for field in calculator.inputs}


def _name_and_unit(heading: str, fields: Mapping[str, Field]) -> tuple[str, str]:
    """Of a heading such as `Flow (gpm)`, `Flow [gpm]`, `Flow, gpm` or `flow_gpm`."""
    text = heading[:200].strip().translate(_PLAIN_BRACKETS)
    if heading_key(text) in fields:
        return heading_key(text), ""
    match = _WITH_UNIT.fullmatch(text)
    bracketed = match and (heading_key(match["name"]), (match["round"] or match["square"]).strip())
    if bracketed and bracketed[0] in fields:
        return bracketed
    for joint in re.finditer(r"(?:,? in |[ ,_/]+)", text):
        name, unit = heading_key(text[: joint.start()]), text[joint.end() :]
        if name in fields and _is_unit_of(fields[name], unit):
            return name, unit
    return bracketed or (heading_key(text), "")


def _is_unit_of(field: Field, text: str) -> bool:
    if not isinstance(field, Number):
        return field.name == "size" and text.lower() in ("in", "inch", "mm")
    if not re.match(r"[^\d\s.,+-]", text):
        return False
    with suppress(InputError):
        return bool(read_value(f"1 {text}", (field.quantity, *field.also)))
    return False


def _is_row_of_units(
    headings: Sequence[str], row: Sequence[str], fields: Mapping[str, Field]
) -> bool:
    """No input in it starts with a number, and at least one is a unit."""
    names = (_name_and_unit(heading, fields)[0] for heading in headings)
    cells = [
        (fields[n], cell.strip(" ()[]")) for n, cell in zip(names, row, strict=False) if n in fields
    ]
    has_number = any(_STARTS_WITH_NUMBER.match(cell) for _, cell in cells)
    return not has_number and any(_is_unit_of(field, cell) for field, cell in cells)


def _input_columns(
    headings: Sequence[str], units: Sequence[str], first_case: Sequence[str], calculator: Calculator
) -> dict[int, InputColumn]:
    fields = _fields_by_heading(calculator)
    columns: dict[int, InputColumn] = {}
    others = []
    for number, heading in enumerate(headings):
        name, unit = _name_and_unit(heading, fields)
        first = _cell(first_case, number)
        before = columns.get(number - 1)
        if before and name in _UNIT_HEADINGS and _is_unit_of(before.field, first):
            columns[number - 1] = replace(before, unit_column=number)
        elif name not in fields:
            others.append((heading, name, bool(unit or _STARTS_WITH_NUMBER.match(first))))
        elif any(each.field is fields[name] for each in columns.values()):
            raise InputError(fields[name].name, "Two columns give this input. Remove one.")
        else:
            unit = _one_unit(fields[name], unit, _cell(units, number))
            columns[number] = InputColumn(fields[name], unit)
    given = {each.field.name for each in columns.values()}
    missing = [field.name for field in calculator.inputs if field.name not in given]
    results = {output.name for output in calculator.outputs}
    for heading, name, is_numeric in others:
        close = get_close_matches(name[:60], missing, 1, _MISSPELLING)
        # "Temp" over numbers is a short form. "Pump" over names is not one of "pump_flow".
        close += [each for each in missing if is_numeric and _is_short_for(name, each)]
        if close and name.removesuffix("_result") not in results:
            remedy = f"Did you mean {close[0]}? If not, give the column a different heading."
            raise InputError("headings", f"{quoted(heading)} is not an input. {remedy}")
    if not columns:
        names = ", ".join(calculator.example or missing)
        raise InputError("headings", f"No heading names an input. Use such names as {names}.")
    return columns


def _cell(row: Sequence[str], number: int) -> str:
    return row[number].strip() if number < len(row) else ""


def _one_unit(field: Field, in_heading: str, under_it: str) -> str:
    plain = (re.sub(r"^\((.*)\)$|^\[(.*)\]$|^-$", r"\1\2", each) for each in (in_heading, under_it))
    units = list(dict.fromkeys(filter(None, plain)))
    if len(units) > 1:
        problem = f"Its heading says {quoted(units[0])}, and the row under it {quoted(units[1])}."
        raise InputError(field.name, f"{problem} Give the whole unit in one place.")
    return next(iter(units), "")


def _is_short_for(heading: str, name: str) -> bool:
    """The heading's last word starts the input's name, as in `water_temp` and `dia`."""
    *before, last = re.findall(r"[a-z]+", heading) or [""]
    is_alone = not before and last not in _COMMON_WORDS
    return len(last) > 2 and name.startswith(last) and (is_alone or "_" not in name)
