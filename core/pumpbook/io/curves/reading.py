"""Reads pump curves from a file or text, with room to correct what was guessed."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from pumpbook.errors import InputError, Message, Text, check_type, quoted
from pumpbook.io.curves import model
from pumpbook.io.curves.assembly import (
    apply_notes,
    assemble,
    drop_summary_rows,
    read_numbers,
    read_shut_off,
)
from pumpbook.io.curves.columns import guess_columns, infer_units, is_mass_flow
from pumpbook.io.curves.curve import Curve, checked
from pumpbook.io.curves.details import table_details
from pumpbook.io.curves.headings import stated_units
from pumpbook.io.curves.layout import find_tables
from pumpbook.io.curves.model import GROUPING, MEANINGS, PLOTTED, CurveDetails, CurveTable
from pumpbook.io.curves.numerals import decide_mark, numeral
from pumpbook.io.curves.pairing import pair_columns
from pumpbook.io.curves.pdf import LARGEST_PDF, is_pdf
from pumpbook.io.curves.sheets import read_sheets
from pumpbook.io.curves.vocabulary import UNITS, spelled_unit
from pumpbook.io.text import as_path, read_file
from pumpbook.units.numbers import plain_number
from pumpbook.units.table import Unit

MARKS = {"point": ".", "comma": ","}
# The argument that gives each quantity's unit, and an example of it.
UNIT_ARGUMENTS = {
    "flow": ("flow_unit", "m3/h or gpm"),
    "head": ("head_unit", "m or ft"),
    "power": ("power_unit", "kW or hp"),
    "npsh_required": ("npsh_unit", "m or ft"),
}
_MOST_REMARKS = 8
_NO_TABLE = "No table of numbers was found. Give a column of flows and a column of heads."
_UNCALCULATED = (
    "This workbook has formulas that were saved without their results. Open it in a spreadsheet "
    "program and save it again."
)


class MissingUnitsError(InputError):
    """The file does not state the units of the quantities in `meanings`."""

    def __init__(self, meanings: list[str]) -> None:
        names = ", ".join(UNIT_ARGUMENTS[each][0] for each in meanings)
        nouns = " or ".join(each.replace("npsh_required", "NPSH") for each in meanings)
        self.meanings, self.reason = meanings, f"No known unit is stated for the {nouns}."
        super().__init__(names, f"{self.reason} Say which it is.")


@dataclass(frozen=True)
class CurveFile:
    """The curves that were read, and what the reader should know about them."""

    curves: tuple[Curve, ...]
    warnings: tuple[Text, ...]

    def to_dict(self) -> dict[str, object]:
        """For JSON: coherent SI, by rising flow."""
        return {
            "curves": [curve.to_dict() for curve in self.curves],
            "warnings": [str(warning) for warning in self.warnings],
        }


def read_curves(
    source: str | PathLike[str] | bytes,
    /,
    *,
    flow_unit: str | None = None,
    head_unit: str | None = None,
    power_unit: str | None = None,
    npsh_unit: str | None = None,
    decimal: str | None = None,
) -> CurveFile:
    """Read the pump curves in a table or a maker's data sheet, given by its path or its bytes.

    It may be CSV, TSV, text, xlsx, xls, ods, HTML or PDF. Of a PDF, the curves that are certain
    are returned, and the warnings name the rest.

    Parameters
    ----------
    source : A path, or the bytes of a file of up to 5 MB, or of a PDF of up to 30 MB.
    flow_unit, head_unit, power_unit, npsh_unit : For columns or axes that state no unit, as "m3/h".
    decimal : "point" or "comma", for a file in which nothing shows which it uses.

    Returns
    -------
    An object with `curves`, `warnings` and `to_dict()`. Each curve has a `name`, a `speed`
    [rad/s] and a `diameter` [m] where the file states them. Its `columns()` are lists in SI, and
    its `pump_curve()` is a `pumpbook.pumps.PumpCurve`.

    >>> (curve,) = read_curves(b"Q;H [m]\\n0;32,5\\n18;30\\n36;22", flow_unit="m3/h").curves
    >>> curve.columns()
    {'flow': [0.0, 0.005, 0.01], 'head': [32.5, 30.0, 22.0]}
    >>> round(curve.pump_curve().head(0.005), 6)
    30.0
    """
    texts = dict(zip(UNIT_ARGUMENTS, (flow_unit, head_unit, power_unit, npsh_unit), strict=True))
    check_type("decimal", decimal or "", str, "Use point or comma.")
    given = {meaning: _given_unit(meaning, text) for meaning, text in texts.items() if text}
    if decimal and decimal not in MARKS:
        raise InputError("decimal", f"{quoted(decimal)} is not a decimal mark. Use point or comma.")
    content = source if isinstance(source, bytes) else _file_content(as_path(source))
    if is_pdf(content):
        from pumpbook.io.curves.pdf.reading import read_pdf

        drawn, notes = read_pdf(content, given)
        return CurveFile(tuple(drawn), tuple(notes))
    draft = CurveImport(content, MARKS.get(decimal or "", ""))
    found: list[tuple[Curve, list[Text]]] = []
    warnings: list[Text] = []
    errors = []
    for table in draft.tables:
        warnings += [
            f"{column.title} is read in {column.unit.symbol}, as stated, not {unit.symbol}."
            for column in table.columns
            if column.unit and (unit := given.get(column.meaning)) and unit != column.unit
        ]
        fill_units(table, given)
        try:
            curves, remarks = draft.read(table)
        except InputError as error:
            if error.field:
                raise
            errors.append(error)
            warnings.append(prefixed(f"The table at {table.source} is left out", error.problem))
            continue
        found += curves
        warnings += remarks
        model.check_limit(len(found), model.MOST_CURVES, "curves")
    if not found:
        raise errors[0]
    for number, (curve, own) in enumerate(found, 1):
        subject = quoted(curve.label) if curve.label else f"Curve {number}"
        warnings += [prefixed(subject, text) for text in own] if len(found) > 1 else own
    return CurveFile(tuple(curve for curve, _ in found), tuple(dict.fromkeys(warnings)))


class CurveImport:
    """A file's tables, whose columns' meanings and units may be changed before they are read.

    `doubt` tells of a number that could be read two ways. If `mark` is empty, it must be settled.
    """

    def __init__(self, content: bytes | str, mark: str = "") -> None:
        sheets = read_sheets(content)
        blocks = [(sheet, block) for sheet in sheets for block in find_tables(sheet)]
        model.check_limit(len(blocks), model.MOST_CURVES, "tables")
        has_blanks = any(sheet.uncalculated for sheet in sheets)
        if not blocks:
            raise InputError("", _UNCALCULATED if has_blanks else _NO_TABLE)
        columns = [block.columns() for _, block in blocks]
        cells = (column.cells for each in columns for column in each)
        decided, self.doubtful = decide_mark(cells, sheets[0].separator)
        self.mark = mark or decided
        self.doubt = "" if mark else _mark_doubt(self.doubtful, decided)
        tables = []
        details = table_details(sheets, blocks)
        for (sheet, block), own in zip(blocks, columns, strict=True):
            facts, notes, remarks = next(details)
            place = f"sheet {quoted(sheet.name)}, " if sheet.name else ""
            source = f"{place}line {block.rows[0].line}"
            table = CurveTable(source, own, facts, remarks, block.fault, sheet.name)
            table.remarks += [
                f"Line {row.line} is left out: {quoted(row.text)} is not a point."
                for row in block.text_rows
                if any(cell[:1].isdigit() for cell in row.cells)
            ]
            read_numbers(table, self.mark)
            guess_columns(table)
            read_shut_off(table)
            drop_summary_rows(table, block.text_rows)
            apply_notes(table, [*block.above, *notes])
            fill_units(table, stated_units(block.above))
            tables.append(table)
        self.tables = _shown_tables(tables, {sheet.name for sheet in sheets if sheet.is_hidden})
        for table in self.tables if has_blanks else ():
            table.remarks.append(_UNCALCULATED)
            table.fault = table.fault or ("" if _is_curve(table) else _UNCALCULATED)

    def read(self, table: CurveTable) -> tuple[list[tuple[Curve, list[Text]]], list[Text]]:
        """A table's curves, each with its own warnings, and the remarks on the table."""
        if table.fault:
            raise InputError("", table.fault)
        if not _is_curve(table):
            raise InputError("", _not_a_curve_message(table))
        if not self.mark:
            raise InputError("decimal", self.doubt)
        if mass := next((c for c in table.columns if is_mass_flow(c) and not c.unit), None):
            remedy = "Divide it by the density, to give a volume flow."
            raise InputError("", f"{mass.title} is a mass flow. {remedy}")
        infer_units(table)
        curve_columns, doubts = pair_columns(table)
        used = (column for each in curve_columns for pair in each.values() for column in pair)
        if missing := {column.meaning for column in used if not column.unit}:
            raise MissingUnitsError([each for each in UNIT_ARGUMENTS if each in missing])
        curves, remarks = assemble(table, curve_columns)
        good, errors = [], []
        for curve in curves:
            try:
                good.append(checked(curve))
            except InputError as error:
                errors.append(error)
                remarks.append(prefixed(f"{quoted(curve.label)} is left out", error.problem))
        if not good:
            raise errors[0]
        guesses = [self.doubt, *(column.remark for column in table.columns)]
        unique = list(dict.fromkeys(filter(None, (*guesses, *doubts, *table.remarks, *remarks))))
        if (more := len(unique) - _MOST_REMARKS) > 1:
            unique[_MOST_REMARKS:] = [f"{more} more cells or columns are left out or guessed at."]
        return good, unique


def fill_units(table: CurveTable, units: Mapping[str, Unit]) -> None:
    """Give units to the columns that have none."""
    for column in table.columns:
        column.unit = column.unit or units.get(column.meaning)


def _file_content(path: Path) -> bytes:
    """A file's bytes. Only a PDF may be over the size of a table."""
    start = b""
    # `read_file` explains a file that cannot be opened.
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                start = file.read(1024)
    return read_file(path, LARGEST_PDF if is_pdf(start) else model.LARGEST_FILE)


def _mark_doubt(cell: str, mark: str) -> str:
    if not (found := numeral(cell)):
        return ""
    point, comma = (plain_number(found.read(each)) for each in ".,")
    if not mark:
        return f"{quoted(cell)} may be {point} or {comma}. Give the decimal mark."
    taken, other = (point, comma) if mark == "." else (comma, point)
    return f"{quoted(cell)} is read as {taken}. If it is {other}, give the decimal mark."


def prefixed(subject: str, text: Text) -> Message:
    return Message("{subject}: {text}", subject=subject, text=text)


def _is_curve(table: CurveTable) -> bool:
    return bool(table.having("flow") and table.having("head"))


def _not_a_curve_message(table: CurveTable) -> str:
    absent = " or ".join(each for each in ("flow", "head") if not table.having(each))
    found = ", ".join(column.title for column in table.columns[:6])
    return (
        f"This is not a pump curve: none of {found} is a {absent}. "
        'Head the columns like "Flow (m3/h)" and "Head (m)".'
    )


def _shown_tables(tables: list[CurveTable], hidden: set[str]) -> list[CurveTable]:
    """The tables to read. Those of a hidden sheet are read only if no other has a curve."""
    shown = _curve_tables([table for table in tables if table.sheet not in hidden])
    largest = max(tables, key=lambda table: sum(len(column.values) for column in table.columns))
    kept = shown or _curve_tables(tables) or [largest]
    names = dict.fromkeys(t.sheet for t in tables if t.sheet in hidden and _is_curve(t))
    fate = "is left out. Unhide it to read it" if shown else "is read, as no other has a curve"
    for table in kept:
        table.remarks += [f"The hidden sheet {quoted(name)} {fate}." for name in names]
        if any(each.sheet != table.sheet for each in kept):
            table.facts = CurveDetails(variant=table.sheet).updated(table.facts)
    return kept


def _curve_tables(tables: list[CurveTable]) -> list[CurveTable]:
    """Tables that are curves, each with any tables of efficiency, power or NPSH that follow it."""
    kept: list[CurveTable] = []
    # Beside a table with headings, stray numbers with none are not another curve.
    headed = [table for table in tables if any(c.heading for c in table.having("flow", "head"))]
    for table in tables:
        if _is_curve(table) and table in (headed or tables):
            kept.append(table)
        elif kept and table.having("flow") and (extra := table.having(*PLOTTED)):
            owner = next((each for each in reversed(kept) if _may_share(each, table)), None)
            if not owner or owner.having(*GROUPING) or table.having(*GROUPING) or table.fault:
                noun = MEANINGS[extra[0].meaning]
                kept[-1].remarks.append(f"The table of {noun} at {table.source} is not used.")
            else:
                owner.columns += table.columns
                owner.remarks += table.remarks
    return kept


def _may_share(curve: CurveTable, part: CurveTable) -> bool:
    """Whether a table of efficiency, power or NPSH agrees with a curve's speed and impeller."""
    both = curve.facts.updated(part.facts), part.facts.updated(curve.facts)
    return len({(facts.speed, facts.diameter) for facts in both}) == 1


def _given_unit(meaning: str, text: str) -> Unit:
    argument, example = UNIT_ARGUMENTS[meaning]
    check_type(argument, text, str, f"Give a unit as text, such as {example}.")
    unit = spelled_unit(meaning, text[: model.LONGEST_CELL])
    if unit is None:
        known = ", ".join(each.symbol for each in UNITS[meaning])
        raise InputError(argument, f"{quoted(text)} is not one of: {known}.")
    return unit
