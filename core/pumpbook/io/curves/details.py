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
    plotted = {sheet for sheet, block in blocks if _is_plotted(block)}
    covers = (sheet for sheet in sheets if sheet not in plotted and not sheet.is_hidden)
    notes = _notes([row for sheet in covers for row in sheet.rows])
    held = cover = _agreed(notes)
    previous: Sheet | None = None
    footer: list[SheetRow] = []
    for sheet, block in blocks:
        above = [row for row in block.above if not (sheet is previous and row in footer)]
        own, model = read_details(above), read_details(_notes(above)).name
        footer, remarks = _footer(sheet, [b for place, b in blocks if place is sheet], block, own)
        own = _agreed(footer).updated(own)
        # A table of efficiency, power or NPSH alone is part of the curve before it.
        is_part = _quantities(block) - {"flow"} and not _quantities(block) & {"head", "y"}
        setting = read_settings(sheet.name if len(plotted) > 1 else "")
        is_new_sheet = sheet is not previous and not setting.variant
        is_other = own.name != held.name if own.name else is_new_sheet
        facts = replace(held, diameter=cover.diameter)
        if is_other and (model or (previous and not is_part)):
            facts = CurveDetails() if model and cover.name not in ("", model) else cover
        if cover.name and own.name and not model:
            own = replace(own, name=f"{cover.name}, {own.name}")
        facts = with_own_details(replace(with_own_details(facts, setting), variant=""), own)
        if held.speed and not facts.speed:
            subject = quoted(own.name or own.variant or sheet.name)
            remarks.append(f"No speed is stated for {subject}. The earlier one is not used for it.")
        yield facts, [*footer, *notes], remarks
        if not sheet.is_hidden:
            held, previous = facts, sheet if _is_plotted(block) else previous
            notes += [row for row in above if IMPERIAL_GALLONS.search(row.text)][:1]


def _footer(
    sheet: Sheet, blocks: Sequence[TableBlock], block: TableBlock, own: CurveDetails
) -> tuple[list[SheetRow], list[Text]]:
    """The notes under a table. Among several tables, they must touch it and not the next."""
    end = block.rows[-1].line
    below = [row for row in sheet.rows if row.line > end][:MOST_LINES_ABOVE]
    touching = [row for line, row in enumerate(below, end + 1) if row.line == line]
    notes = _notes(below)
    stated = _agreed(notes[: len(touching)])
    if len(blocks) == 1:
        return notes, []
    is_paragraph = touching and touching == notes[: len(touching)]
    if is_paragraph and own.updated(stated) == stated.updated(own):
        return touching, []
    advice = "is not used. Put it above the table that it is for."
    return [], [f"Line {row.line} {advice}" for row in notes[:1] if block is blocks[-1]]


def _quantities(block: TableBlock) -> set[str]:
    return set(filter(None, map(quantity_named, block.headings)))


def _is_plotted(block: TableBlock) -> bool:
    return bool(_quantities(block)) or not any(block.headings)


def _notes(rows: Sequence[SheetRow]) -> list[SheetRow]:
    first = rows[:MOST_LINES_ABOVE]
    return [row for row in first if is_detail_line(row) or IMPERIAL_GALLONS.search(row.text)]


def _agreed(rows: Sequence[SheetRow]) -> CurveDetails:
    """The details that these lines give, less any that they give in two ways."""
    first, last = (vars(read_details(each)) for each in (rows[::-1], rows))
    return CurveDetails(**{key: value for key, value in first.items() if value == last[key]})
