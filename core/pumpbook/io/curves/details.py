"""Which model, speed, impeller and liquid each table of a file is for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pumpbook.errors import Text, quoted
from pumpbook.io.curves.headings import (
    IMPERIAL_GALLONS,
    is_detail_line,
    quantity_named,
    read_details,
    read_settings,
    with_own_details,
)
from pumpbook.io.curves.layout import MOST_LINES_ABOVE, TableBlock
from pumpbook.io.curves.model import CurveDetails, Sheet, SheetRow


def table_details(
    sheets: Sequence[Sheet], blocks: Sequence[tuple[Sheet, TableBlock]]
) -> Iterator[tuple[CurveDetails, list[SheetRow], list[Text]]]:
    """Each table's details, the notes from elsewhere that bear on it, and remarks.

    A sheet with no curve speaks for every table. What is stated above a table also holds for
    those after it, until another pump is named.
    """
    plotted = [sheet for sheet, block in blocks if _is_plotted(block)]
    covers = (sheet for sheet in sheets if sheet not in plotted and not sheet.is_hidden)
    notes = _notes([row for sheet in covers for row in sheet.rows])
    held = cover = _agreed(notes)
    previous: Sheet | None = None
    for sheet, block in blocks:
        own, model = read_details(block.above), read_details(_notes(block.above)).name
        footer, remarks = _footer(sheet, [each for place, each in blocks if place is sheet], block)
        own = _agreed(footer).updated(own)
        # A table of efficiency, power or NPSH alone is part of the curve before it.
        is_part = _quantities(block) - {"flow"} and not _quantities(block) & {"head", "y"}
        is_new_sheet = sheet is not previous and not read_settings(sheet.name).variant
        is_other = own.name != held.name if own.name else is_new_sheet
        facts = replace(held, variant="", diameter=cover.diameter)
        if model and cover.name not in ("", model) and is_other:
            facts = CurveDetails()
        elif previous and is_other and (model or not is_part):
            facts = cover
        if cover.name and own.name and not model:
            own = replace(own, name=f"{cover.name}, {own.name}")
        if len(set(plotted)) > 1:
            facts = with_own_details(facts, read_settings(sheet.name))
        facts = with_own_details(replace(facts, variant=""), own)
        if held.speed and not facts.speed:
            subject = quoted(own.name or own.variant or sheet.name)
            remarks.append(f"No speed is stated for {subject}. The earlier one is not used for it.")
        yield facts, [*footer, *notes], remarks
        if not sheet.is_hidden:
            held, previous = facts, sheet if _is_plotted(block) else previous
            notes += [row for row in block.above if _is_on_gallons(row)][:1]


def _footer(
    sheet: Sheet, blocks: Sequence[TableBlock], block: TableBlock
) -> tuple[list[SheetRow], list[Text]]:
    """The notes under a sheet's only table. Under the last of several, they get a remark."""
    below = [row for row in sheet.rows[-MOST_LINES_ABOVE:] if row.line > block.rows[-1].line]
    footer = _notes(below) if block is blocks[-1] else []
    if footer and len(blocks) > 1:
        return [], [f"Line {footer[0].line} is not used. Put it above the table that it is for."]
    return footer, []


def _quantities(block: TableBlock) -> set[str]:
    return set(filter(None, map(quantity_named, block.headings)))


def _is_plotted(block: TableBlock) -> bool:
    return bool(_quantities(block)) or not any(block.headings)


def _is_on_gallons(row: SheetRow) -> bool:
    return bool(IMPERIAL_GALLONS.search(" ".join(row.filled[:12])))


def _notes(rows: Sequence[SheetRow]) -> list[SheetRow]:
    return [row for row in rows[:MOST_LINES_ABOVE] if is_detail_line(row) or _is_on_gallons(row)]


def _agreed(rows: Sequence[SheetRow]) -> CurveDetails:
    """The details that these lines give, less any that they give in two ways."""
    first, last = (vars(read_details(each)) for each in (rows[::-1], rows))
    return CurveDetails(**{key: value for key, value in first.items() if value == last[key]})
