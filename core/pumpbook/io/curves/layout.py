"""Finds the tables in a sheet, whether they are plain columns, cross tables or long lists."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby, takewhile, zip_longest

from pumpbook.io.curves import model
from pumpbook.io.curves.headings import (
    is_detail_line,
    quantity_named,
    read_details,
    read_heading,
    read_settings,
)
from pumpbook.io.curves.model import (
    PLOTTED,
    CurveColumn,
    CurveDetails,
    Sheet,
    SheetRow,
    check_limit,
)
from pumpbook.io.curves.numerals import is_dash, is_gap, is_shut_off, numeral
from pumpbook.io.curves.vocabulary import find_unit, is_unit, meaning_of, spelled_unit, words_of

_SUMMARY = re.compile(r"(total|totals|sum|summe|average|avg|mean|mittelwert|moyenne):?", re.I)
MOST_LINES_ABOVE = 60
_MOST_HEADING_ROWS = 4

_VALUE_HEADINGS = frozenset(words_of("value values val y wert valeur valor valore"))


@dataclass(frozen=True)
class TableBlock:
    """One table, before its columns have meanings. `text_rows` are lines of text among its rows."""

    above: Sequence[SheetRow]
    headings: Sequence[str]
    rows: Sequence[SheetRow]
    text_rows: Sequence[SheetRow] = ()
    fault: str = ""
    names: Sequence[str] = ()

    def columns(self) -> list[CurveColumn]:
        width = max(len(row.cells) for row in self.rows)
        headings = [*self.headings, *[""] * width]
        lines = [row.line for row in self.rows]
        columns = [
            CurveColumn(i + 1, headings[i], [row.at(i) for row in self.rows], lines)
            for i in range(width)
        ]
        for column, name in zip(columns, self.names, strict=False):
            column.tag = CurveDetails(variant=name)
        return [column for column in columns if not all(map(is_gap, column.cells))]


def find_tables(sheet: Sheet) -> list[TableBlock]:
    """Every table in the sheet, with its points in rows, however it was laid out."""
    rows, notes = _without_side_notes(sheet.rows)
    sheet = replace(sheet, rows=_pivoted(rows))
    blocks = _catalogue_table(sheet.rows) or _transposed_tables(sheet.rows) or _column_tables(sheet)
    return [replace(block, above=[*notes, *block.above]) for block in blocks]


def _without_side_notes(rows: Sequence[SheetRow]) -> tuple[Sequence[SheetRow], list[SheetRow]]:
    """Takes out keys and values that stand beside the table, past an empty column."""
    for start, heading in enumerate(rows[:MOST_LINES_ABOVE]):
        named = [quantity_named(cell) for cell in heading.cells]
        if "flow" in named and "head" in named:
            body = rows[start:]
            break
    else:
        return rows, []
    filled = {index for row in body for index, cell in enumerate(row.cells) if cell}
    taken: set[int] = set()
    notes: list[SheetRow] = []
    for is_filled, run in groupby(range(max(filled) + 1), filled.__contains__):
        places = list(run)
        if not is_filled or len(places) > 3 or {"flow", "head"} <= set(named[places[0] :][:3]):
            continue
        side = [SheetRow(row.line, tuple(map(row.at, places))) for row in body]
        side = [row for row in side if row.filled]
        others = {name for index, name in enumerate(named) if index not in {*places, *taken}}
        if {"flow", "head"} <= others and _are_notes(side, len(body)):
            taken |= set(places)
            notes += side
    if not taken:
        return rows, []
    kept = (
        SheetRow(row.line, tuple("" if i in taken else cell for i, cell in enumerate(row.cells)))
        for row in body
    )
    return [*rows[:start], *(row for row in kept if row.filled)], notes


def _are_notes(side: Sequence[SheetRow], table_length: int) -> bool:
    """Whether these cells are notes: keys that all differ, each with its value beside it."""
    keys = [row.filled[0] for row in side]
    if not side or len(side) > MOST_LINES_ABOVE or len(set(keys)) < len(keys):
        return False
    if any(map(numeral, keys)) or not any(len(row.filled) > 1 for row in side):
        return False
    # A column of models, with one in every row, belongs to the table.
    return len(side) < table_length or any(
        read_heading(key, fuzzy=False).meaning not in ("", "name") for key in keys[1:]
    )


def _pivoted(rows: Sequence[SheetRow]) -> list[SheetRow]:
    """The rows with a column for each quantity, if they were given as one value to a row."""
    for start, heading in enumerate(rows[:MOST_LINES_ABOVE]):
        words = [" ".join(words_of(cell)) for cell in heading.cells]
        value = next((i for i, word in enumerate(words) if word in _VALUE_HEADINGS), None)
        body = rows[start + 1 :]
        if value is None or not body or "flow" not in map(quantity_named, heading.cells):
            continue
        key = next((i for i in range(len(words)) if quantity_named(body[0].at(i)) in PLOTTED), -1)
        if key < 0:
            continue
        unit = [i for i, word in enumerate(words) if word in ("unit", "units") and i != key][:1]
        titles = [" ".join(row.at(i) for i in (key, *unit)).strip() for row in body]
        kinds = list(dict.fromkeys(titles))
        rest = [i for i in range(len(words)) if i not in (key, value, *unit)]
        model.check_limit(len(kinds) + len(rest), model.MOST_COLUMNS, "columns")
        model.check_limit((len(kinds) + len(rest)) * len(body), 5 * model.MOST_CELLS, "cells")
        wide = (
            SheetRow(
                row.line,
                (*map(row.at, rest), *(row.at(value) if k == title else "" for k in kinds)),
            )
            for row, title in zip(body, titles, strict=True)
        )
        top = SheetRow(heading.line, (*map(heading.at, rest), *kinds))
        return [*rows[:start], top, *(row for row in wide if row.filled)]
    return list(rows)


def _catalogue_table(rows: Sequence[SheetRow]) -> list[TableBlock]:
    """A catalogue's table with heads across the top, and a row of flows for each model."""
    for start, top in enumerate(rows[:MOST_LINES_ABOVE]):
        heads = {i: found for i, cell in enumerate(top.cells) if (found := numeral(cell))}
        if len(heads) < 2 or not min(heads) or quantity_named(top.at(0)):
            continue
        title = [w for row in rows[:start][-2:] for w in words_of(" ".join(row.filled))[:30]]
        flow_unit, others = find_unit("flow", title)
        units = {spelled_unit("head", each.unit) for each in heads.values()}
        is_titled = {"head"} <= set(map(meaning_of, others)) and (
            flow_unit or "flow" in map(meaning_of, others)
        )
        is_headed = any(sum(map(bool, map(quantity_named, r.cells))) > 1 for r in rows[:start])
        is_marked = all(unit and unit.symbol in ("m", "ft") for unit in units)
        if is_headed or not (is_titled or is_marked):
            continue
        models = list(takewhile(partial(_is_model_row, list(heads)), rows[start + 1 :]))
        check_limit(len(models), model.MOST_CURVES, "curves")
        if not models:
            continue
        head_unit = find_unit("head", [word for word in others if word != "in"])[0]
        headings = [f"Head ({head_unit.symbol})" if head_unit else "Head"]
        for row in models:
            unit = find_unit("flow", words_of(" ".join(row.cells[: min(heads)])))[0] or flow_unit
            headings.append(f"Flow ({unit.symbol})" if unit else "Flow")
        transposed = [
            SheetRow(top.line, (top.at(i), *(row.at(i) for row in models))) for i in heads
        ]
        for index, cell in enumerate(top.cells):
            if re.search(r"shut|lock|max\w*\.? head", cell, re.IGNORECASE):
                transposed += [
                    SheetRow(row.line, (row.at(index), *("0" * (each is row) for each in models)))
                    for row in models
                    if numeral(row.at(index))
                ]
        names = ["", *(re.sub(r" ?[(\[].*", "", row.at(0)) or row.at(0) for row in models)]
        text_rows = rows[start + 1 + len(models) :][:MOST_LINES_ABOVE]
        above = rows[: max(start - bool(is_titled), 0)]
        return [TableBlock(above, headings, transposed, text_rows, names=names)]
    return []


def _is_model_row(places: Sequence[int], row: SheetRow) -> bool:
    cells = [cell for index in places if not is_gap(cell := row.at(index))]
    return bool(row.at(0) and cells) and all(map(numeral, cells))


def _transposed_tables(rows: Sequence[SheetRow]) -> list[TableBlock]:
    blocks = []
    while block := _transposed_table(rows):
        blocks.append(block)
        check_limit(len(blocks), model.MOST_CURVES, "tables")
        rows = rows[len(block.above) + len(block.headings) :]
    return blocks


def _transposed_table(rows: Sequence[SheetRow]) -> TableBlock | None:
    """A table that runs across, as catalogues print them: a row of flows, and rows of heads."""

    def label_width(row: SheetRow) -> int:
        return next((i for i, cell in enumerate(row.cells) if numeral(cell)), 0)

    def label(row: SheetRow, width: int) -> str:
        return " ".join(cell for cell in row.cells[:width] if cell and not numeral(cell))

    for start, row in enumerate(rows[:MOST_LINES_ABOVE]):
        width = label_width(row)
        if _count_numbers(row) < 2 or quantity_named(label(row, width)) not in ("flow", "head"):
            continue
        across = []
        for each in rows[start:]:
            if not label(each, width) or sum(bool(numeral(c)) for c in each.cells[width:]) < 2:
                break
            across.append(each)
        if len(across) < 2 or any(not numeral(c) and not is_gap(c) for c in row.cells[width:]):
            continue
        if any(quantity_named(cell) for each in rows[:start] for cell in each.cells[width:]):
            continue
        check_limit(len(across) - 1, model.MOST_CURVES, "curves")
        transposed = [
            SheetRow(row.line, tuple(each.at(index) for each in across))
            for index in range(width, max(len(each.cells) for each in across))
        ]
        if read_heading(row.at(0)).meaning != "name" or width < 2:
            return TableBlock(rows[:start], [label(each, width) for each in across], transposed)
        # Each row is a model's, and their quantity is written once for all of them.
        labels = [label(SheetRow(0, each.cells[1:]), width - 1) for each in across]
        shared = next((text for text in labels[1:] if quantity_named(text) == "head"), "")
        names = ["", *(each.at(0) for each in across[1:])]
        return TableBlock(
            rows[:start], [text or shared for text in labels], transposed, names=names
        )
    return None


def _column_tables(sheet: Sheet) -> list[TableBlock]:
    blocks: list[TableBlock] = []
    carried: list[SheetRow] = []
    runs = list(_numeric_runs(sheet.rows))
    check_limit(len(runs), 5 * model.MOST_CURVES, "separate runs of numbers")
    for number, (above, rows) in enumerate(runs, 1):
        above, carried = [*carried, *above][-MOST_LINES_ABOVE:], []
        # Impeller sizes or speeds may stand in a row of their own, under the headings.
        if len(rows) > 2 and above and _is_settings_row(above[-1], rows[0], rows[1]):
            above, rows = [*above, rows[0]], rows[1:]
        wide = [row for row in above if len(row.filled) > 1]
        is_headed = any(row in wide and any(map(quantity_named, row.filled)) for row in above[-4:])
        last = blocks[-1] if blocks else None
        if len(rows) == 1 and number < len(runs) and not is_headed and not last:
            carried = [*above, *rows]
        elif last and not is_headed and not _starts_new_table(above):
            blocks[-1] = replace(
                last, rows=[*last.rows, *rows], text_rows=[*last.text_rows, *above]
            )
        elif last and not is_headed and all(map(is_detail_line, wide)):
            blocks.append(TableBlock(above, last.headings, rows))
        else:
            headings, others = _headings(above, rows)
            if last and headings[: len(last.headings)] == last.headings and not others:
                blocks[-1] = replace(last, rows=[*last.rows, *rows])
            else:
                blocks.append(TableBlock(others, headings, rows))
        check_limit(len(blocks), model.MOST_CURVES, "tables")
    return [_aligned(block, sheet.separator) for block in blocks]


def _numeric_runs(rows: Sequence[SheetRow]) -> Iterator[tuple[list[SheetRow], list[SheetRow]]]:
    """Each run of numeric rows, after the lines of text before it."""
    marks: list[bool] = []
    places: list[int] = []
    texts = 0
    for row, following in zip_longest(rows, rows[1:]):
        follows, leads = marks[-1:] == [True], bool(following) and _count_numbers(following) > 1
        # A first point may have a blank or a typing error, and must not pass for a heading.
        is_point = (follows or leads) and _is_point(row, places, follows)
        marks.append(is_point or _is_data(row, follows or (leads and _starts_with_number(row))))
        if not marks[-1]:
            named = [quantity_named(cell) for cell in row.cells]
            for pair in (("x", "y"), ("flow", "head")):
                places = [*map(named.index, pair)] if set(pair) <= set(named) else places
            texts += 1
            check_limit(texts, model.MOST_TEXT_ROWS, "lines of text")
    above: list[SheetRow] = []
    for is_data, pairs in groupby(zip(marks, rows, strict=True), lambda pair: pair[0]):
        run = [row for _, row in pairs]
        if is_data:
            yield above, run
        above = [] if is_data else run


def _is_data(row: SheetRow, is_inside: bool) -> bool:
    numbers, first = _count_numbers(row), row.filled[0]
    words = [cell for cell in row.filled if not numeral(cell) and not is_gap(cell)]
    if numbers < (1 if is_inside else 2) or any(map(_SUMMARY.fullmatch, words)):
        return False
    if not words:
        return numbers > 1 or not (numeral(first) and read_details([row]).variant)
    if numeral(first):
        return True
    # "Flow, 200, 180" heads a table, but "Max flow, 120, 18" may be a row of one.
    is_heading = quantity_named(first) and not read_heading(first).tag.variant
    return not (is_heading and not re.search("max|min|rated|shut", first, re.I)) and not (
        is_detail_line(row) or (numbers < 2 and len(row.filled) < 3)
    )


def _starts_with_number(row: SheetRow) -> bool:
    return len(row.cells) > 1 and bool(numeral(row.filled[0])) and not read_details([row]).variant


def _is_point(row: SheetRow, places: Sequence[int], follows: bool) -> bool:
    """Whether a row is a point with a word for its flow, or with a name such as P1 or E.

    `places` are the columns of the flow and the head, if a heading has named them.
    """
    words = [cell for cell in row.filled if not numeral(cell)]
    if not _count_numbers(row) or not words or any(map(_SUMMARY.fullmatch, words)):
        return False
    cells = [row.at(index) for index in places]
    if cells and all(map(numeral, cells)):
        return True
    if any(read_settings(cell).variant for cell in row.filled) or is_detail_line(row):
        return False
    if all(is_shut_off(word) or is_dash(word) for word in words):
        return True
    # After a point, "Stages, 3" is a note.
    is_note = follows and row.filled[0] in cells
    is_faulty = any(map(numeral, cells)) and len(row.cells) > max(places) and not is_note
    return is_faulty and not any(is_unit(cell) or quantity_named(cell) for cell in cells)


def _is_settings_row(heading: SheetRow, row: SheetRow, following: SheetRow) -> bool:
    """Whether a row is like `, 200 mm, 180 mm`, over rows that start with a flow."""
    if row.at(0) or not numeral(following.at(0)):
        return False
    if any(not numeral(cell) for cell in row.filled):
        return False
    is_spanned = len(heading.filled) < len(row.filled) + 1
    return is_spanned or all(read_settings(cell).variant for cell in row.filled)


def _starts_new_table(above: Sequence[SheetRow]) -> bool:
    """Whether lines between two runs begin another table, and are not just remarks."""
    facts = read_details(above)
    is_setting = bool(facts.variant or facts.diameter or facts.speed)
    has_headings = any(
        len(row.filled) > 1 and not _count_numbers(row) and not all(map(is_gap, row.cells))
        for row in above
    )
    return is_setting or has_headings or any(map(is_detail_line, above))


def _headings(
    above: Sequence[SheetRow], rows: Sequence[SheetRow]
) -> tuple[list[str], list[SheetRow]]:
    """Each column's heading, from one or more rows, and the rows that are not headings."""
    width = max(len(row.cells) for row in (*rows, *above[-_MOST_HEADING_ROWS:]))
    numeric = [i for i in range(width) if any(numeral(row.at(i)) for row in rows[:20])]
    headings, others = [""] * width, list(above)
    for row in reversed(above[-_MOST_HEADING_ROWS:]):
        read = [read_heading(headings[index]) for index in numeric]
        meanings = [each.meaning for each in read]
        is_named = any(_has_quantity_word(headings[index]) for index in numeric)
        repeats = [(each.meaning, each.unit, each.tag) for each in read]
        is_unclear = len(set(repeats)) < len(repeats) or "head" not in meanings
        is_title = len(row.filled) < 2 and bool(row.at(0) or not any(headings))
        is_title = is_title and not is_unit(row.filled[0])
        if is_title and len(row.filled) == 1 and "y" in meanings and numeric[:1] == [0]:
            is_title = not quantity_named(row.at(0)) or len(row.at(0).split()) > 2
        if is_title or is_detail_line(row):
            if any(headings):
                break
            continue
        if is_named and not is_unclear:
            break
        if is_named and len(row.filled) == len(numeric) == 2 and not quantity_named(row.at(1)):
            break
        cells = [row.at(index) for index in range(width)]
        if any(headings):
            # An upper heading spans the blank cells after it.
            for index in range(1, width):
                cells[index] = cells[index] or cells[index - 1]
        for index, cell in enumerate(cells):
            own = read_heading(headings[index]).meaning
            # A spread heading does not reach a column that says it is something else.
            is_foreign = not row.at(index) and own and quantity_named(cell) not in ("", own)
            if not is_foreign or own in ("x", "y"):
                headings[index] = _joined(cell, headings[index])
        others.remove(row)
    return headings, others


def _count_numbers(row: SheetRow) -> int:
    return sum(bool(numeral(cell)) for cell in row.cells if cell)


def _joined(upper: str, lower: str) -> str:
    # Under a dataset named Head, X is still the flow.
    if read_heading(lower).meaning == "x" and quantity_named(upper) not in ("", "flow"):
        return lower
    return f"{upper} {lower}".strip()


def _has_quantity_word(heading: str) -> bool:
    """Whether a heading names its quantity, and is not just a unit."""
    return bool(quantity_named(heading)) and not numeral(f"1 {heading.strip('()[]')}")


def _aligned(block: TableBlock, separator: str) -> TableBlock:
    """Shifts rows that are offset from their headings, or says why they cannot be read."""
    headings, rows = list(block.headings), block.rows
    named = [heading for heading in headings if heading]
    filled = {index for row in rows for index, cell in enumerate(row.cells) if cell}
    is_offset = any(heading and index not in filled for index, heading in enumerate(headings))
    if is_offset and all(len(row.filled) == len(named) for row in rows):
        packed = [SheetRow(row.line, tuple(row.filled)) for row in rows]
        return replace(block, headings=named, rows=packed)
    last = max((index for index, heading in enumerate(headings) if heading), default=-1)
    is_counted = [row.at(0) for row in rows] == [str(n) for n in range(1, len(rows) + 1)]
    if named and is_counted and headings[0] and max(filled) == last + 1:
        return replace(block, headings=["Index", *headings])
    if separator == "," or (separator == " " and named):
        room = last + 1 if named else min(len(row.cells) for row in rows)
        for row in rows:
            is_split = named or any(re.fullmatch(r"\d{3}(\.\d*)?", c) for c in row.cells[1:2])
            if is_split and numeral(row.filled[0]) and any(map(numeral, row.cells[room:])):
                fault = (
                    f"Line {row.line} has more numbers than there are columns. If commas or "
                    "spaces are inside its numbers, take them out or separate columns with tabs."
                )
                return replace(block, fault=fault)
    return block
