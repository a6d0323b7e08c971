"""Write docs/validation.md from the worked examples and printed tables that the tests assert.

Run with the dev extra installed: python scripts/make_validation.py
"""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
if __name__ == "__main__":
    sys.path.insert(0, str(ROOT / "tests"))

from support.printed import TABLES, PrintedTable, number, rounding  # noqa: E402
from support.worked_examples import EXAMPLES, NOT_REPRODUCED, Figure  # noqa: E402

BOOKS = {
    "HI": "Hydraulic Institute, *Engineering Data Book* (draft of the online edition)",
    "PT": "J. Chaurette, *Centrifugal Pump Systems* (2005)",
    "TH": "J. Chaurette, *Total Head, N.P.S.H. and Other Calculation Examples* (2003)",
    "LC": "Agriculture Canada, *Handling Agricultural Materials: Liquid Conveyors* (1989)",
}
BASES = {
    "TH": """\
These are all one plant, the workbench's `industrial` example. It pumps 500 gpm of water at 150 °F.
pumpbook takes the true bores of schedule 40 steel and the properties of the hot water throughout.
The book mixes nominal bores with cold-water tables, so the two differ by more than rounding.
""",
    "LC": "Friction is by Hazen-Williams with C = 100, in the bores of schedule 40 steel.\n",
}
INTRODUCTION = """\
# Validation

This page sets pumpbook beside the four books that it is built from. It covers {examples} worked
examples, and {cells:,} cells of their [printed tables](#printed-tables). `pytest
tests/core/test_validation.py` asserts every row, and fails if this page is out of date.
`python scripts/make_validation.py` writes the page.

Checks against CoolProp are in [liquids](liquids.md), and against EPANET in [networks](networks.md).

## How to read a row

An id is ours, not the book's. Its letters name the book, and its number counts that book's
examples: HI-01 is the first. A T marks a table, as in HI-T1.

{books}

| Column | Meaning |
|---|---|
| Printed | The number in the book |
| Difference | pumpbook's value less the printed one, as a share of the printed one |
| Tolerance | How far from the printed number the test lets pumpbook be. With a unit, it is half of the last printed digit |
| Recomputed | The example worked without pumpbook, and without the book's early rounding or misprint. The test holds pumpbook to this too, within the ± shown |

Where a row says **Misprint**, the test requires that pumpbook does not give the printed number.
A model recomputed the values and found the misprints. No person has reviewed them.
"""  # noqa: E501
TABLES_INTRODUCTION = """\
## Printed tables

Every cell must agree within the tolerance, but for those that are named below. "Rounding" is half
of the cell's last printed digit. Other tests check chosen cells of the books' other tables.
"""
EXCEPTIONS_INTRODUCTION = """\
### Cells that disagree

The test requires that these cells, and no others, are outside their table's tolerance. pumpbook
must agree with a recomputed value within that tolerance.
"""


def table(headings: str, rows: Iterable[Iterable[object]]) -> str:
    names = headings.split(", ")
    lines = [f"| {' | '.join(map(str, row))} |" for row in (names, *rows)]
    return "\n".join([lines[0], "|---" * len(names) + "|", *lines[1:], ""])


def with_unit(text: str, unit: str) -> str:
    return f"{text}{'' if unit == '%' else ' '}{unit}".strip().replace("-", "−")


def like(value: float, *texts: str | None) -> str:
    """The value, to as many decimals as the finest text, and to four figures or more."""
    decimals = max(len(text.partition(".")[2]) for text in texts if text)
    # Rounding twice keeps the last bits of a float, which differ by machine, off the page.
    value = float(f"{value:.10g}")
    decimals = max(decimals, 3 - int(f"{value:e}".partition("e")[2]))
    return f"{value:{',' if abs(value) >= 1e4 else ''}.{decimals}f}"


def tolerance(text: str, percent: float, unit: str = "") -> str:
    if percent:
        return f"±{percent:g}%"
    return "±" + with_unit(f"{rounding(text):.10f}".rstrip("0"), unit)


def figure_cells(figure: Figure) -> list[str]:
    unit, printed, recomputed = figure.unit, figure.printed, figure.recomputed
    ours = with_unit(like(figure.value, printed, recomputed), unit)
    compared = ["Not printed", ours, "", ""]
    if printed:
        percent = round(100 * (figure.value / number(printed) - 1), 2)
        difference = with_unit(f"{percent:+.2f}" if percent else "0.00", "%")
        allowed = "**Misprint**" if figure.misprint else tolerance(printed, figure.within, unit)
        compared = [with_unit(printed, unit), ours, difference, allowed]
    own = ""
    if recomputed:
        own = f"{with_unit(recomputed, unit)} {tolerance(recomputed, figure.recomputed_within)}"
    return [figure.what, *compared, own, figure.remark]


def place(text: str) -> str:
    is_named = text.startswith(("Table", "Figure", "Appendix", "Part", "Equation"))
    return text if is_named else f"Section {text}"


def example_rows(book: str) -> Iterator[list[str]]:
    for example in EXAMPLES:
        if example.id.startswith(book):
            heading = f"**{example.subject}** ({place(example.place)})"
            yield [f"**{example.id}**", heading, *[""] * 6]
            yield from (["", *figure_cells(figure)] for figure in example.figures())


def book_section(book: str) -> Iterator[str]:
    yield f"## {book}: {BOOKS[book]}\n"
    if book in BASES:
        yield BASES[book]
    headings = "Id, Calculated, Printed, pumpbook, Difference, Tolerance, Recomputed, Remark"
    yield table(headings, example_rows(book))
    for example_id, reason in NOT_REPRODUCED.items():
        if example_id.startswith(book):
            yield f"**{example_id}** is not reproduced. {reason}\n"


def table_cells(printed: PrintedTable) -> list[object]:
    step = with_unit(f"{printed.step / 2:.2g}", printed.unit) if printed.step else "rounding"
    allowed = f"{printed.percent:g}% + {step}" if printed.percent else step
    agreeing = f"{printed.count - len(printed.exceptions)} of {printed.count}"
    subject = f"{printed.subject} ({printed.unit})"
    return [printed.id, place(printed.place), subject, agreeing, allowed, printed.remark]


def exception_rows() -> Iterator[list[str]]:
    for each in TABLES:
        for excepted in each.exceptions:
            value, printed = each.cells[excepted.cell]
            shown = [with_unit(text, each.unit) for text in (printed, like(value, printed))]
            held = f"Within {excepted.within:g}% of the printed value"
            if excepted.recomputed:
                held = f"Recomputed: {with_unit(excepted.recomputed, each.unit)}"
            yield [each.id, excepted.cell, *shown, held, excepted.reason]


def page() -> str:
    books = table("Letters, Book", BOOKS.items()).rstrip()
    cells = sum(each.count for each in TABLES)
    return "\n".join(
        [
            INTRODUCTION.format(examples=len(EXAMPLES), cells=cells, books=books),
            *(part for book in BOOKS for part in book_section(book)),
            TABLES_INTRODUCTION,
            table(
                "Id, Where, Subject, Cells that agree, Tolerance, Remark", map(table_cells, TABLES)
            ),
            EXCEPTIONS_INTRODUCTION,
            table("Table, Cell, Printed, pumpbook, Held to, Reason", exception_rows()),
        ]
    )


if __name__ == "__main__":
    (ROOT / "docs" / "validation.md").write_text(page(), encoding="utf-8", newline="\n")
