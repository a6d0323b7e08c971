"""Finds the tables in a sheet, and turns each into plain columns under headings.

Notes beside a table are lifted out, and a list with one value a row is spread into columns. Then
a table either runs across, or is a run of points under some lines of text.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby, islice, pairwise, product, takewhile, zip_longest

from pumpbook.io.curves import model
from pumpbook.io.curves.headings import (
    is_detail_line,
    quantity_named,
    read_details,
    read_heading,
    read_settings,
)
from pumpbook.io.curves.model import CurveColumn, CurveDetails, Sheet, SheetRow, check_limit
from pumpbook.io.curves.numerals import is_dash, is_gap, is_shut_off, numeral
from pumpbook.io.curves.vocabulary import (
    AXES,
    HEIGHTS,
    find_unit,
    is_unit,
    meaning_of,
    spelled_unit,
    words_of,
)

_SUMMARY = re.compile(r"(total|totals|sum|summe|average|avg|mean|mittelwert|moyenne):?", re.I)
_SHUT_OFF_HEAD = re.compile(r"shut|lock|max\w*\.? head", re.IGNORECASE)
MOST_LINES_ABOVE = 60
_MOST_HEADING_ROWS = 4
_VALUE_HEADINGS = frozenset(words_of("value values val y wert valeur valor valore"))


@dataclass(frozen=True)
class TableBlock:
    """One table, before its columns have meanings.

    `text_rows` are lines of text among its rows. `names` are of the columns after the first.
    """

    above: Sequence[SheetRow]
    headings: Sequence[str]
    rows: Sequence[SheetRow]
    text_rows: Sequence[SheetRow] = ()
    fault: str = ""
    names: Sequence[str] = ()

    def extended(self, rows: Sequence[SheetRow], text: Sequence[SheetRow]) -> "TableBlock":
        return replace(self, rows=[*self.rows, *rows], text_rows=[*self.text_rows, *text])

    def columns(self) -> list[CurveColumn]:
        width = max(len(row.cells) for row in self.rows)
        headings = [*self.headings, *[""] * width]
        lines = [row.line for row in self.rows]
        columns = [
            CurveColumn(i + 1, headings[i], [row.at(i) for row in self.rows], [*lines])
            for i in range(width)
        ]
        for column, name in zip(columns[1:], self.names, strict=False):
            column.tag = CurveDetails(variant=name)
        return [column for column in columns if not all(map(is_gap, column.cells))]


def find_tables(sheet: Sheet) -> list[TableBlock]:
    """Every table in the sheet, with its points in rows, however it was laid out."""
    rows, notes = _without_side_notes(sheet.rows)
    rows = _pivoted(rows)
    blocks = [*islice(_tables_across(rows), model.MOST_CURVES + 1)]
    blocks = blocks or [_aligned(block, sheet.separator) for block in _tables_down(rows)]
    return [replace(block, above=[*notes, *block.above]) for block in blocks]


def _without_side_notes(rows: list[SheetRow]) -> tuple[list[SheetRow], list[SheetRow]]:
    """Takes out keys and values that stand beside the table, past an empty column."""
    tops = (i for i, row in enumerate(rows[:MOST_LINES_ABOVE]) if _curve_places(row))
    start = next(tops, len(rows))
    body, notes = rows[start:], list[SheetRow]()
    filled = {index for row in body for index, cell in enumerate(row.cells) if cell}
    for _, run in groupby(range(model.MOST_COLUMNS), filled.__contains__):
        places = filled.intersection(run)
        if 1 < len(places) <= 3 and _curve_places(_part(body[0], filled - places)):
            side = [part for row in body if (part := _part(row, places)).filled]
            if _are_notes(side, len(body)):
                filled, notes = filled - places, notes + side
    kept = [part for row in body if (part := _part(row, filled)).filled] if notes else body
    return rows[:start] + kept, notes


def _part(row: SheetRow, places: set[int]) -> SheetRow:
    return SheetRow(row.line, tuple(cell * (i in places) for i, cell in enumerate(row.cells)))


def _curve_places(row: SheetRow) -> list[int]:
    """The columns that this row heads as a flow and a head, or none unless it has both."""
    named = [AXES.get(name, name) for name in map(quantity_named, row.cells)]
    return [named.index("flow"), named.index("head")] if {"flow", "head"} <= {*named} else []


def _are_notes(side: Sequence[SheetRow], table_length: int) -> bool:
    """Whether these cells are notes: words that all differ, with values beside them."""
    keys = {row.filled[0] for row in side if not numeral(row.filled[0])}
    # A column of models, with one in every row, belongs to the table.
    return len(keys) == len(side) <= MOST_LINES_ABOVE and (
        len(side) < table_length
        or any(read_heading(r.filled[0], fuzzy=False).meaning not in ("", "name") for r in side[1:])
    )


def _pivoted(rows: list[SheetRow]) -> list[SheetRow]:
    """The rows with a column for each quantity, if they were given as one value to a row."""
    for start, (top, first) in enumerate(pairwise(rows[: MOST_LINES_ABOVE + 1])):
        words = [" ".join(words_of(cell)) for cell in top.cells]
        values = [i for i, word in enumerate(words) if word in _VALUE_HEADINGS]
        keys = [i for i in range(len(words)) if quantity_named(first.at(i)) in model.PLOTTED][:1]
        if not (values and keys and "flow" in map(quantity_named, top.cells)):
            continue
        keys += [i for i, word in enumerate(words) if word in ("unit", "units")]
        rest, body = (
            [i for i in range(len(words)) if i not in (*keys, values[0])],
            rows[start + 1 :],
        )
        titles = [" ".join(map(row.at, keys)).strip() for row in body]
        kinds = list(dict.fromkeys(titles))
        check_limit(len(kinds) + len(rest), model.MOST_COLUMNS, "columns")
        check_limit((len(kinds) + len(rest)) * len(body), 5 * model.MOST_CELLS, "cells")
        wide = [SheetRow(top.line, (*map(top.at, rest), *kinds))]
        for row, title in zip(body, titles, strict=True):
            spread = (row.at(values[0]) * (kind == title) for kind in kinds)
            wide.append(SheetRow(row.line, (*map(row.at, rest), *spread)))
        return rows[:start] + [row for row in wide if row.filled]
    return rows


def _tables_across(rows: list[SheetRow]) -> Iterator[TableBlock]:
    """Tables as catalogues print them: a row of flows or heads, over rows of the other."""
    for start, top in enumerate(rows[:MOST_LINES_ABOVE]):
        places = [i for i, cell in enumerate(top.cells) if numeral(cell)]
        if _curve_places(top):
            return
        if len(places) < 2 or not places[0]:
            continue
        below = rows[start + 1 : start + model.MOST_CURVES + 2]
        across = [top, *takewhile(partial(_runs_across, places), below)]
        block = _labelled(across, places[0], rows[:start]) or _titled(across, places, rows[:start])
        if block and len(block.headings) > 1:
            check_limit(len(block.headings) - 1, model.MOST_CURVES, "curves")
            rest = rows[start + len(block.headings) :]
            text = takewhile(lambda row: not any(map(quantity_named, row.cells)), rest)
            yield replace(block, text_rows=[*islice(text, MOST_LINES_ABOVE)])
            yield from _tables_across(rest)
            return


def _runs_across(places: list[int], row: SheetRow) -> bool:
    cells = [cell for cell in map(row.at, places) if not is_gap(cell)]
    return any(row.cells[: places[0]]) and 2 * sum(map(bool, map(numeral, cells))) > len(cells)


def _labelled(across: list[SheetRow], width: int, above: list[SheetRow]) -> TableBlock | None:
    """Rows that say in their first `width` cells what they hold, turned into columns."""
    top = across[0]
    width -= is_dash(top.at(width - 1)) or is_shut_off(top.at(width - 1))
    labels = [*takewhile(any, ([c for c in row.cells[:width] if not numeral(c)] for row in across))]
    headings, names = [" ".join(label).strip() for label in labels], []
    if quantity_named("".join(headings[:1])) not in ("flow", "head") or _words(top.cells[width:]):
        return None
    if width > 1 and read_heading(top.at(0)).meaning == "name":
        # Each row is a model's, and their quantity is written once for all of them.
        headings, names = [" ".join(each[1:]).strip() for each in labels], [r.at(0) for r in across]
        shared = next((text for text in headings[1:] if quantity_named(text) == "head"), "")
        headings = [text or shared for text in headings]
    places = range(width, max(len(row.cells) for row in across))
    return TableBlock(above, headings, _turned(across[: len(labels)], places), names=names[1:])


def _titled(across: list[SheetRow], places: list[int], above: list[SheetRow]) -> TableBlock | None:
    """Heads over a row of flows for each model, if a title or the heads' units say so."""
    top, *models = across
    flow_unit, title = find_unit("flow", " ".join(row.text[:200] for row in above[-2:]))
    is_titled = {"flow", "head"} <= {"flow" * bool(flow_unit), *map(meaning_of, words_of(title))}
    written = (spelled_unit("head", found.unit) for found in map(numeral, top.cells) if found)
    if not (is_titled or {*written} <= {*HEIGHTS}):
        return None
    units = [find_unit("head", re.sub(r"(?i)\bin\b", "", title))[0]]
    units += [find_unit("flow", " ".join(row.cells[: places[0]]))[0] or flow_unit for row in models]
    nouns = ["Head", *["Flow"] * len(models)]
    headings = [f"{n} ({unit.symbol})" if unit else n for n, unit in zip(nouns, units, strict=True)]
    rows = _turned(across, places)
    shut_off = [index for index, cell in enumerate(top.cells) if _SHUT_OFF_HEAD.search(cell)]
    for index, row in product(shut_off, models):
        rows.append(SheetRow(row.line, (row.at(index), *("0" * (each is row) for each in models))))
    names = [re.sub(r"(?<=.) ?[(\[].*", "", row.filled[0]) for row in models]
    return TableBlock(above[: len(above) - is_titled], headings, rows, names=names)


def _turned(across: list[SheetRow], places: Sequence[int]) -> list[SheetRow]:
    return [SheetRow(across[0].line, tuple(row.at(index) for row in across)) for index in places]


def _tables_down(every_row: list[SheetRow]) -> list[TableBlock]:
    """A table for each run of points, unless only remarks or the same headings part two runs."""
    blocks: list[TableBlock] = []
    carried: list[SheetRow] = []
    runs = _runs_of_points(every_row)
    check_limit(len(runs), 5 * model.MOST_CURVES, "separate runs of numbers")
    for text, rows in runs:
        above, carried = [*carried, *text][-MOST_LINES_ABOVE:], []
        if len(rows) > 2 and above and _is_settings_row(above[-1], rows[0], rows[1]):
            above, rows = [*above, rows[0]], rows[1:]
        wide = [row for row in above[-_MOST_HEADING_ROWS:] if len(row.filled) > 1]
        is_headed = any(quantity_named(cell) for row in wide for cell in row.filled)
        headings, others = _headings(above, rows)
        if not blocks and len(rows) == 1 and not is_headed and rows is not runs[-1][1]:
            carried = [*above, *rows]
        elif blocks and not is_headed and not _starts_new_table(above):
            blocks[-1] = blocks[-1].extended(rows, above)
        elif blocks and not is_headed and all(map(is_detail_line, wide)):
            blocks.append(TableBlock(above, blocks[-1].headings, rows))
        elif blocks and not others and headings[: len(blocks[-1].headings)] == blocks[-1].headings:
            blocks[-1] = blocks[-1].extended(rows, [])
        else:
            blocks.append(TableBlock(others, headings, rows))
        check_limit(len(blocks), model.MOST_CURVES, "tables")
    return blocks


def _runs_of_points(rows: list[SheetRow]) -> list[tuple[list[SheetRow], list[SheetRow]]]:
    """Each run of points, after the lines of text before it."""
    runs: list[tuple[list[SheetRow], list[SheetRow]]] = [([], [])]
    places: list[int] = []
    texts = 0
    for row, following in zip_longest(rows, rows[1:], fillvalue=SheetRow(0, ())):
        if _is_point(row, places, bool(runs[-1][1]), _count_numbers(following) > 1):
            runs[-1][1].append(row)
            continue
        if runs[-1][1]:
            runs.append(([], []))
        runs[-1][0].append(row)
        places, texts = _curve_places(row) or places, texts + 1
        check_limit(texts, model.MOST_TEXT_ROWS, "lines of text")
    return [run for run in runs if run[1]]


def _is_point(row: SheetRow, places: list[int], follows: bool, leads: bool) -> bool:
    """Whether a row is a point. One that `follows` or `leads` others may have a faulty cell.

    `places` are the columns of the flow and the head, if a heading has named them.
    """
    numbers, first, cells = _count_numbers(row), row.filled[0], [row.at(i) for i in places]
    words = _words(row.cells)
    if numbers < 2 - (follows or leads) or any(map(_SUMMARY.fullmatch, words)):
        return False
    if cells and all(map(numeral, cells)):
        return True
    if is_detail_line(row) or (numbers == 1 and read_settings(first).variant):
        return False
    if numeral(first) or not words:
        return follows or len(row.cells) > 1
    # "Flow, 200, 180" heads a table, but "Max flow, 120, 18" may be a row of one.
    is_heading = quantity_named(first) and not read_heading(first).tag.variant
    if numbers > 1 and not (is_heading and not re.search("max|min|rated|shut", first, re.I)):
        return True
    # After a point, "Stages, 3" is a note, but "about 20, 3" is a faulty point.
    is_note = follows and first in cells and not any(map(str.isdigit, first))
    return any(map(numeral, cells)) and not is_note and not any(map(quantity_named, cells))


def _is_settings_row(heading: SheetRow, row: SheetRow, following: SheetRow) -> bool:
    """Whether a row is like `, 200 mm, 180 mm`, under headings and over rows with a flow."""
    if row.at(0) or not all(map(numeral, (following.at(0), *row.filled))):
        return False
    is_spanned = len(heading.filled) <= len(row.filled)
    return is_spanned or all(read_settings(cell).variant for cell in row.filled)


def _starts_new_table(above: list[SheetRow]) -> bool:
    """Whether lines between two runs begin another table, and are not just remarks."""
    is_worded = any(len(_words(row.cells)) > 1 and not _count_numbers(row) for row in above)
    has_details = replace(read_details(above), name="") != CurveDetails()
    return is_worded or has_details or any(map(is_detail_line, above))


def _headings(above: list[SheetRow], rows: list[SheetRow]) -> tuple[list[str], list[SheetRow]]:
    """Each column's heading, and the rows that are not headings.

    Rows are joined from the lowest up, until a title is met or the columns are told apart.
    """
    width = max(len(row.cells) for row in (*rows, *above[-_MOST_HEADING_ROWS:]))
    numeric = [i for i in range(width) if any(numeral(row.at(i)) for row in rows[:20])]
    headings, others = [""] * width, list(above)
    for row in reversed(above[-_MOST_HEADING_ROWS:]):
        read = [read_heading(headings[index]) for index in numeric]
        meanings = [each.meaning for each in read]
        is_named = any(quantity_named(headings[i]) and not is_unit(headings[i]) for i in numeric)
        is_clear = len(set(read)) == len(read) and "head" in meanings
        is_pair = len(row.filled) == len(numeric) == 2 and not quantity_named(row.at(1))
        # A digitiser writes the name of its dataset, such as Head, over the X.
        is_dataset = "y" in meanings and quantity_named(row.at(0)) and row.at(0).count(" ") < 2
        is_alone = len(row.filled) == 1 and (row.at(0) or not any(headings))
        is_title = is_detail_line(row) or (is_alone and not (is_dataset or is_unit(row.filled[0])))
        if (is_title and any(headings)) or (is_named and (is_clear or is_pair)):
            break
        if not is_title:
            upper, is_upper = "", any(headings)
            for index, lower in enumerate(headings):
                # An upper heading spans the blank cells after it.
                upper = row.at(index) or upper * is_upper
                headings[index] = _joined(upper, lower, row.at(index))
            others.remove(row)
    return headings, others


def _joined(upper: str, lower: str, over: str) -> str:
    """Two headings as one, unless the upper is of something else and only reaches this column.

    `over` is the cell that is directly above. Under a dataset named Head, X is still the flow.
    """
    own, other = read_heading(lower).meaning, quantity_named(upper)
    is_foreign = other not in ("", AXES.get(own, own)) and own not in ("", "y")
    return lower if is_foreign and (own == "x" or not over) else f"{upper} {lower}".strip()


def _words(cells: Sequence[str]) -> list[str]:
    """The cells that cannot be a point's."""
    return [cell for cell in cells if not (is_gap(cell) or numeral(cell) or is_shut_off(cell))]


def _count_numbers(row: SheetRow) -> int:
    return sum(bool(numeral(cell)) for cell in row.filled)


def _aligned(block: TableBlock, separator: str) -> TableBlock:
    """Shifts rows that are offset from their headings, or says why they cannot be read."""
    rows, named = block.rows, [index for index, text in enumerate(block.headings) if text]
    filled = {index for row in rows for index, cell in enumerate(row.cells) if cell}
    if not filled.issuperset(named) and all(len(row.filled) == len(named) for row in rows):
        packed = [SheetRow(row.line, tuple(row.filled)) for row in rows]
        return replace(block, headings=[*filter(None, block.headings)], rows=packed)
    room = named[-1] + 1 if named else min(len(row.cells) for row in rows)
    is_counted = all(row.at(0) == str(number) for number, row in enumerate(rows, 1))
    if is_counted and 0 in named and max(filled) == room:
        return replace(block, headings=["Index", *block.headings])
    for row in rows if separator == "," or (separator == " " and named) else ():
        is_split = named or re.fullmatch(r"\d{3}(\.\d*)?", row.at(1))
        if is_split and numeral(row.filled[0]) and any(map(numeral, row.cells[room:])):
            fault = (
                f"Line {row.line} has more numbers than there are columns. If commas or "
                "spaces are inside its numbers, take them out or separate columns with tabs."
            )
            return replace(block, fault=fault)
    return block
