"""Edits to a calculator's grid: typing, pasting, adding and removing rows, and picking a pump."""

from collections.abc import Collection, Iterator, Mapping

from markupsafe import Markup

from pumpbook.calculators.declaration import Calculator
from pumpbook.calculators.pumps.picked_pump import picked_pump, takes_curve
from pumpbook.errors import InputError, Text
from pumpbook.forms.grid import Cell, Grid, cell_name
from pumpbook_site.browser import Browser
from pumpbook_site.markup import join, tag
from pumpbook_site.pages.calculator_state import CalculatorState
from pumpbook_site.widgets.example_cells import example_cells, with_example_cells
from pumpbook_site.widgets.forms import Controls, control_id
from pumpbook_site.widgets.grid import (
    ADD_ROW,
    CLEAR_EXAMPLE,
    PASTE,
    REMOVE_ROW,
    GridView,
    find_cell,
    paste,
    rows_shown,
)
from pumpbook_site.widgets.pump_picker import (
    PICK_PUMP,
    SHOW_PUMPS,
    PumpChoices,
    picker_button,
    pump_list,
    read_pumps,
)


class CalculatorWithGrid(CalculatorState):
    """`rows` is how many the grid shows at least, since its lists do not hold the empty ones."""

    def __init__(self, browser: Browser, calculator: Calculator) -> None:
        super().__init__(browser, calculator)
        self.rows = 0
        self._grid: Grid | None = None
        self._pumps: PumpChoices | None = None
        self._pump_note = ""
        self._borrowed_before_typing: set[str] = set()

    @property
    def grid(self) -> Grid:
        if self._grid is None or self._grid.form is not self.form:
            self._grid = Grid(self.form)
        return self._grid

    def tour(self) -> Iterator[None]:
        yield
        if takes_curve(self.form):
            self.on_action(SHOW_PUMPS, "")
            yield

    def on_input(self, name: str, text: str) -> None:
        if cell := find_cell(self.grid, name):
            self._type_in_cell(name, *cell, text)
        else:
            super().on_input(name, text)

    def on_action(self, action: str, value: str) -> None:
        if action == ADD_ROW and self.grid.columns:
            self._add_row()
        elif action == REMOVE_ROW and self.grid.columns:
            self._remove_row(int(value))
        elif action == CLEAR_EXAMPLE:
            self._clear_example()
        elif action == SHOW_PUMPS:
            self._pumps = None if self._pumps else read_pumps(self.browser.store)
        elif action == PICK_PUMP and takes_curve(self.form):
            self._pick_pump(value)
        else:
            super().on_action(action, value)
            if action in ("example", "clear", "undo"):
                self.rows, self._pump_note = 0, ""

    def _changed(self, typed: Mapping[str, str]) -> set[str]:
        return {name for name, text in typed.items() if text != self.form.typed.get(name, "")}

    def _replace(
        self, typed: Mapping[str, str], left: Collection[Cell], said: str, own: Collection[str] = ()
    ) -> None:
        """Make an edit of many values, and offer to undo it. The cells `left` are the example's."""
        self._replaced, self.offers_last_inputs = (self.form.typed, self.borrowed), False
        self.borrowed = with_example_cells(self.grid, self.borrowed, left)
        self._edit(typed, own, next(iter(self.grid.columns)))
        self.browser.offer_undo(said)

    def _type_in_cell(self, control: str, column: str, row: int, text: str) -> None:
        grid, picked = self.grid, self.browser.field_units
        if not self.browser.is_retyping:
            self._form_before_typing, self._borrowed_before_typing = self.form, self.borrowed
        borrowed = self._borrowed_before_typing
        before = grid if self._form_before_typing is self.form else Grid(self._form_before_typing)
        if control.endswith(PASTE):
            labels, _, text = text.partition("\n")
            picked = dict(zip(grid.columns, labels.split("\t"), strict=False))
        if control.endswith(PASTE) or ";" in text.strip("; "):
            typed, replaced, said = paste(before, column, row, text, picked, self.units)
            self.rows = 0
            self._replace(typed, example_cells(before, borrowed) - replaced, said)
            self._replaced = before.form.typed, borrowed
            return
        # A row must not vanish from under the reader as they empty it.
        self.rows = max(rows_shown(grid, self.rows), min(row + 1, grid.most))
        typed = before.with_cells(row, {column: [text]}, self.units)
        left = example_cells(before, borrowed) - {(column, row)}
        self.borrowed = with_example_cells(before, borrowed, left)
        self._edit(typed, (), control)

    def _add_row(self) -> None:
        grid = self.grid
        self.rows = min(rows_shown(grid, self.rows) + 1, grid.most)
        first = next(filter(grid.is_used, grid.columns), "")
        self.browser.focus(control_id(cell_name(first, self.rows - 1)))

    def _remove_row(self, number: int) -> None:
        typed = self.grid.without_row(number - 1)
        self.rows = rows_shown(self.grid, self.rows) - 1
        if self._changed(typed):
            cells = example_cells(self.grid, self.borrowed)
            left = {(name, row - (row >= number)) for name, row in cells if row != number - 1}
            left |= {cell for cell in cells if self.grid.has_lone_value(cell[0])}
            self._replace(typed, left, f"Row {number} was removed.")
        if number > rows_shown(self.grid, self.rows):
            self.browser.focus(ADD_ROW)

    def _pick_pump(self, key: str) -> None:
        choice = read_pumps(self.browser.store).pumps.get(key)
        if choice is None:
            raise InputError("", "That pump is no longer in your library. Pick another.")
        picked = picked_pump(self.form, choice.pump, choice.fit, self.units)
        if (count := len(choice.pump.curve.head.points)) > self.grid.most:
            problem = f"That pump has {count} points, and this page takes {self.grid.most}."
            raise InputError("", f"{problem} Use it in the workbench.")
        self.rows, self._pumps = 0, None
        self._pump_note = " ".join([f"Filled from {choice.name}.", *picked.notes])
        self._picked, left = picked.typed, example_cells(self.grid, self.borrowed)
        self._replace(
            {**self.form.typed, **picked.typed}, left, "The pump is filled in.", picked.typed
        )
        self.browser.focus(SHOW_PUMPS)

    def _example_cells(self) -> set[Cell]:
        """The cells to mark as the example's, which could be mistaken for the reader's own."""
        cells = () if self.is_example else example_cells(self.grid, self.borrowed)
        return {cell for cell in cells if self.grid.is_used(cell[0])}

    def _clear_example(self) -> None:
        if cells := self._example_cells():
            left, self.rows = example_cells(self.grid, self.borrowed) - cells, 0
            self._replace(self.grid.without_cells(cells), left, "The example's cells were cleared.")
            self.browser.focus(ADD_ROW)

    def _problems(self) -> dict[str, Text]:
        return {error.field: error.problem for error in self.errors}

    def _render_grid(self, controls: Controls) -> Markup:
        view = GridView(
            self.grid, controls, rows_shown(self.grid, self.rows), self._example_cells()
        )
        if not takes_curve(self.form):
            return view.render()
        below = join(
            pump_list(self._pumps, self.units) if self._pumps else None,
            tag("p.note.echo", self._pump_note, role="status") if self._pump_note else None,
        )
        return view.render(picker_button(is_open=bool(self._pumps)), below)
