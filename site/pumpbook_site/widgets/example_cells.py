"""Which cells of a grid still hold the example's values.

Among the names of what is borrowed, a list's name stands for all its cells. Once the reader has
typed in a list, the cells that are left are named one by one.
"""

from collections.abc import Collection
from itertools import groupby

from pumpbook.forms.grid import Cell, Grid, cell_name


def example_cells(grid: Grid, borrowed: Collection[str]) -> set[Cell]:
    return {
        (name, row)
        for name, cells in grid.cells.items()
        for row, cell in enumerate(cells)
        if cell.typed and (name in borrowed or cell_name(name, row) in borrowed)
    }


def with_example_cells(grid: Grid, borrowed: Collection[str], cells: Collection[Cell]) -> set[str]:
    """The names of what is borrowed, if of the grid only these `cells` are."""
    whole = {name for name in grid.columns if name in borrowed and _has_all(grid, name, cells)}
    others = {name for name in borrowed if name.partition(".")[0] not in grid.columns}
    return others | whole | {cell_name(name, row) for name, row in cells if name not in whole}


def _has_all(grid: Grid, name: str, cells: Collection[Cell]) -> bool:
    return {row for each, row in cells if each == name} == set(range(len(grid.cells[name])))


def places(grid: Grid, cells: Collection[Cell]) -> list[str]:
    """The cells in words, such as `Flow and Head in rows 3, 4`."""

    def rows_of(name: str) -> list[int]:
        return sorted(row + 1 for each, row in cells if each == name)

    return [
        f"{' and '.join(grid.columns[name].heading for name in names)} "
        f"in {'rows' if len(rows) > 1 else 'row'} {', '.join(map(str, rows))}"
        for rows, names in groupby(grid.columns, rows_of)
        if rows
    ]
