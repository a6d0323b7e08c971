"""Every claim of docs/validation.md."""

import runpy
from pathlib import Path

import pytest
from pytest import approx

from support.printed import (
    COOL_WATER,
    LARGE_POLYETHYLENE,
    TABLES,
    friction_rows,
    hazen_williams,
    number,
    printed_rows,
)
from support.worked_examples import EXAMPLES, NOT_REPRODUCED

ROOT = Path(__file__).parents[2]


def table_named(table_id):
    return next(table for table in TABLES if table.id == table_id)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.id)
def test_worked_example(example):
    assert example.figures()
    for figure in example.figures():
        assert figure.printed or figure.recomputed
        if figure.recomputed:
            assert figure.is_near(figure.recomputed, figure.recomputed_within), figure
        if figure.misprint:
            assert figure.recomputed
            assert figure.remark
            assert not figure.is_near(figure.printed, figure.within), figure
        elif figure.printed:
            assert figure.is_near(figure.printed, figure.within), figure


def test_every_example_is_reproduced_or_excused_once():
    counts = {"HI": 17, "PT": 15, "TH": 15, "LC": 11}
    every = [f"{book}-{n:02}" for book, count in counts.items() for n in range(1, count + 1)]
    assert sorted([*(example.id for example in EXAMPLES), *NOT_REPRODUCED]) == sorted(every)


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.id)
def test_only_the_named_cells_of_a_printed_table_disagree(table):
    assert len(table.cells) == table.count
    disagreeing = [name for name, cell in table.cells.items() if not table.agrees(*cell)]
    assert disagreeing == [each.cell for each in table.exceptions]
    for each in table.exceptions:
        value, printed = table.cells[each.cell]
        if each.recomputed:
            assert table.agrees(value, each.recomputed), each
        else:
            assert value == approx(number(printed), rel=each.within / 100), each


def test_the_data_books_excepted_cells_are_just_its_transitional_ones():
    transitional = [
        f"{size} in at {gpm} gpm"
        for size, gpm, *_ in printed_rows("data_book_friction")
        if friction_rows(size=size, flows=f"{gpm} gpm", **COOL_WATER)[0][7] == "transitional"
    ]
    assert transitional == [each.cell for each in table_named("HI-T3").exceptions]


def test_large_polyethylene_pipes_lose_1_to_4_per_cent_less_than_with_the_fitted_bores():
    fitted = table_named("LC-T8").cells
    for name, loss, _ in hazen_williams(*LARGE_POLYETHYLENE):
        assert 0.96 < loss / fitted[name][0] < 0.99, name


def test_the_page_is_current():
    page = runpy.run_path(str(ROOT / "scripts" / "make_validation.py"))["page"]()
    written = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    assert written == page, "Run: python scripts/make_validation.py"
