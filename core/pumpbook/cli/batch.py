"""`calc --batch`: a calculator run on every row of a spreadsheet of cases."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pumpbook.calculators.calculation import run
from pumpbook.calculators.completing import read_form
from pumpbook.calculators.declaration import Calculator
from pumpbook.cli.case_sheet import CaseSheet, heading_key, is_blank
from pumpbook.errors import InputError
from pumpbook.report import Column
from pumpbook.report.tables import spreadsheet_text
from pumpbook.units import UnitSystem
from pumpbook.units.numbers import plain_number

_FIGURES = 7
_NUMBER = re.compile(r"[-+]?\d*[.,]?\d+([eE][-+]?\d+)?")


def run_cases(
    sheet: CaseSheet,
    calculator: Calculator,
    shared: Mapping[str, str],
    units: UnitSystem,
    *,
    strict: bool,
) -> Iterator[dict[str, Any]]:
    """Each row's answer as `calc --json` prints it, or its `error`. A blank row has neither.

    The `shared` inputs serve every row that does not give its own.
    """
    if unknown := [name for name in shared if name not in {f.name for f in calculator.inputs}]:
        raise read_form(calculator, dict.fromkeys(unknown, ""), units).errors[0]
    for row in sheet.rows:
        try:
            yield {} if is_blank(row) else _answer(sheet, row, calculator, shared, units, strict)
        except InputError as error:
            yield {"error": error.in_units(units.say)}


def _answer(
    sheet: CaseSheet,
    row: Sequence[str],
    calculator: Calculator,
    shared: Mapping[str, str],
    units: UnitSystem,
    strict: bool,
) -> dict[str, Any]:
    if not (typed := sheet.typed(row)):
        raise InputError("", "This row gives no input. Fill it in.")
    # A blank cell is never filled from the example: its column shows that a value was meant.
    blanks = {each.field.name: "" for each in sheet.inputs.values()}
    answer = run(calculator, {**blanks, **shared, **typed}, units, strict=strict).to_dict()
    answer.pop("tables", None)
    return answer


def with_results(
    sheet: CaseSheet,
    calculator: Calculator,
    answers: Sequence[Mapping[str, Any]],
    units: UnitSystem,
) -> str:
    """The sheet as CSV, with a column for each result, for the warnings and for the error."""
    found = [{**each.get("results", {}), **each.get("words", {})} for each in answers]
    outputs = [output for output in calculator.outputs if any(output.name in row for row in found)]
    taken = {heading_key(text) for text in sheet.headings} | {
        c.field.name for c in sheet.inputs.values()
    }

    def heading(column: Column) -> str:
        while heading_key(column.title) in taken or heading_key(column.heading(units)) in taken:
            column = Column(f"{column.title}_result", column.quantity)
        return column.heading(units)

    def cell(column: Column, value: Any) -> str:
        if not column.quantity or not isinstance(value, int | float):
            return column.show(value, units)
        number = plain_number(units.number(value, column.quantity), _FIGURES)
        return number.replace(".", ",") if sheet.decimal_mark != "point" else number

    columns = [Column(o.name, o.quantity) for o in outputs] + [Column("warnings"), Column("error")]
    width = len(sheet.headings)
    rows = [*sheet.titles, [*sheet.headings, *map(heading, columns)], *filter(None, [sheet.units])]
    for row, answer, values in zip(sheet.rows, answers, found, strict=True):
        values |= {"warnings": " ".join(answer.get("warnings", ())), "error": answer.get("error")}
        own = [*row, *[""] * width][:width]
        # Cells beyond the headings go last, so that none is lost and the columns stay in line.
        spare = row[width:] if not is_blank(row[width:]) else []
        rows.append([*own, *(cell(each, values.get(each.title)) for each in columns), *spare])
    output = io.StringIO()
    csv.writer(output, delimiter=sheet.delimiter, lineterminator="\n").writerows(
        [text if _NUMBER.fullmatch(text) or text == "-" else spreadsheet_text(text) for text in row]
        for row in rows
    )
    # Excel reads UTF-8 only after a byte-order mark. Other programs may trip on one.
    return "\ufeff" * (sheet.has_byte_order_mark or sheet.is_code_page) + output.getvalue()
