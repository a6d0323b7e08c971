"""A form's parallel lists as a table of boxes. A cell's name is its list's, a dot and its row."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import groupby

from markupsafe import Markup

from pumpbook.errors import Text, quoted
from pumpbook.forms import NumberList
from pumpbook.forms.editing import rough_number, shown_label
from pumpbook.forms.grid import Cell, Fault, Grid, cell_name, read_pasted, with_label
from pumpbook.forms.naming import labelled
from pumpbook.units import UnitSystem
from pumpbook.units.numbers import plain_number
from pumpbook_site.markup import Child, button, tag
from pumpbook_site.widgets.forms import UNREAD, Controls, control_id, overridden_note
from pumpbook_site.widgets.unit_choice import FIELD_UNIT, tappable_unit, unit_choices

ADD_ROW, REMOVE_ROW, CLEAR_EXAMPLE = "add-row", "remove-row", "clear-example"
# What inputs.js puts after a cell's name to send a block of cells.
PASTE = ".paste"
_MOST_NOTES = 4
# So many fit across a phone at full size.
_LETTERS_IN_A_ROW = 24


def find_cell(grid: Grid, name: str) -> Cell | None:
    """The column and the row that a control's name stands for."""
    match = re.fullmatch(r"(\w+)\.([1-9]\d{0,3})", name.removesuffix(PASTE))
    return (match[1], int(match[2]) - 1) if match and match[1] in grid.columns else None


def fault_id(fault: Fault) -> str:
    """The box in which to start mending the fault."""
    return control_id(cell_name(fault.column.name, fault.row or 0))


def rows_shown(grid: Grid, wanted: int) -> int:
    """Those that are filled, and any empty ones that the reader has added."""
    return max(grid.rows, grid.fewest, wanted)


def paste(
    grid: Grid, name: str, row: int, text: str, picked: Mapping[str, str], units: UnitSystem
) -> tuple[dict[str, str], set[Cell], str]:
    """The form's text with a block put in, the cells that it replaced, and what to say of it.

    A block that starts in the first row replaces its columns, so that two curves are never mixed.
    """
    pasted, names = read_pasted(text), [each for each in grid.columns if grid.is_used(each)]
    names = names[names.index(name) :] if name in names else [name]
    given = {
        each: [with_label(cell, picked.get(each, "")) for cell in cells]
        for each, cells in zip(names, pasted.columns, strict=False)
    }
    count = len(pasted.columns[0])
    places = [grid.columns[each].heading for each in given]
    if pasted.headings:
        pairs = zip(places, pasted.headings, strict=False)
        places = [f"{place} from {quoted(heading)}" for place, heading in pairs]
    said = f"{count} row{'s were' if count > 1 else ' was'} filled in: {', '.join(places)}."
    if extra := len(pasted.columns) - len(given):
        said += f" The last {f'{extra} columns were' if extra > 1 else 'column was'} left out."
    clears = row == 0 and count > 1
    rows = range(row, max(count, grid.rows) if clears else row + count)
    replaced = {(each, place) for each in given for place in rows}
    return grid.with_cells(row, given, units, clears=clears), replaced, said


class GridView:
    """Renders a grid with so many `rows`. The `marked` cells are left from the example."""

    def __init__(
        self, grid: Grid, controls: Controls, rows: int, marked: Collection[Cell] = ()
    ) -> None:
        self.marked = marked
        self.grid, self.controls, self.rows = grid, controls, rows
        self.faults = grid.faults(controls.faults) + [
            Fault(grid.columns[place[0]], place[1], UNREAD)
            for name in controls.unread
            if (place := find_cell(grid, name))
        ]
        self.labels = {
            name: controls.picked_units.get(name) or shown_label(grid.whole(name), controls.units)
            for name in grid.columns
        }
        self.first = next(iter(grid.columns))
        self.key = f"{control_id(self.first)}-grid"

    def render(self, tools: Child = None, note: Child = None) -> Markup:
        """`tools` go beside the button that adds a row, and `note` under them."""
        grid = self.grid
        # Scripts read and set a whole list by its name, as links do.
        lists = (
            tag("input", type="hidden", id=control_id(n), name=n, value=grid.form.entry(n).typed)
            for n in grid.columns
        )
        heads = tag(
            "tr", tag("td.row-number"), map(self._head, grid.columns.values()), tag("td.remove")
        )
        table = tag(
            "table.grid",
            tag("thead", heads),
            tag("tbody", map(self._row, range(self.rows))),
            aria_label=", ".join(column.label for column in grid.columns.values()),
            aria_describedby=f"{self.key}-help",
        )
        add = button(
            "+ Add a row", ADD_ROW, style=".quiet", id=ADD_ROW, disabled=self.rows >= grid.most
        )
        return tag(
            "div.field.wide.lists",
            table,
            lists,
            tag("div", self._notes(), id=f"{self.key}-notes"),
            self._hint(),
            tag("div.actions", add, tools),
            note,
            tag("div", (tag("p.note", line) for line in self._help()), id=f"{self.key}-help"),
            id=self.key,
        )

    def _head(self, column: NumberList) -> Markup:
        name, label = column.name, self.labels[column.name]
        unit, offered = tag("span.unit", label), tuple(unit_choices(column))
        if len(offered) > 1 and self.grid.is_used(name):
            is_picked = name in self.controls.picked_units
            unit = tappable_unit(unit, FIELD_UNIT + name, offered, label, data_picked=is_picked)
        return tag("th", column.heading, unit, scope="col", data_column=name)

    def _hint(self) -> Markup:
        """One line holds either hint, so that nothing moves when the marks come or go."""
        key = f"{self.key}-hint"
        if not self.marked:
            hint = tag("p.note.paste", "You can paste columns from a spreadsheet.", id=key)
            return tag("div.grid-hint", hint)
        return tag(
            "div.grid-hint",
            tag("p.note", "Dashed cells are the example's.", id=key),
            button("Clear them", CLEAR_EXAMPLE, style=".quiet", aria_describedby=key),
        )

    def _row(self, row: int) -> Markup:
        remove = button(
            "×",
            REMOVE_ROW,
            row + 1,
            ".icon.quiet",
            aria_label=f"Remove row {row + 1}",
            id=f"{REMOVE_ROW}-{row + 1}",
        )
        return tag(
            "tr",
            tag("th.row-number", str(row + 1), scope="row"),
            (tag("td", self._box(column, row)) for column in self.grid.columns.values()),
            tag("td", remove),
            id=f"{self.key}-{row + 1}",
        )

    def _text(self, name: str, row: int) -> str:
        """A cell in its column's unit. One of another kind, or unread, keeps its own unit."""
        cell, label = self.grid.cell(name, row), self.labels[name]
        if cell.parsed is None:
            return cell.typed.removesuffix(f" {label}")
        (reading,) = cell.parsed.readings
        if reading.label == label:
            return plain_number(reading.number)
        assert isinstance(cell.field, NumberList)
        choice = unit_choices(cell.field).get(label)
        if choice is None or choice.quantity is not reading.quantity:
            return reading.text
        number = choice.unit.from_si(reading.value)
        if (name, row) in self.marked or self.grid.form.entry(name).typed == cell.field.example:
            return rough_number(number, reading.quantity)
        # Four figures, unless the reader gave more.
        given = len(re.sub(r"e.*|\D", "", plain_number(reading.number)).strip("0"))
        return plain_number(number, max(given, 4))

    def _box(self, column: NumberList, row: int) -> Markup:
        grid, name = self.grid, cell_name(column.name, row)
        entry, placeholder = grid.form.entry(column.name), None
        if column.lone_value == "each" and grid.has_lone_value(column.name):
            placeholder = self._text(column.name, 0)
        elif entry.state == "default" and row == 0:
            placeholder = self.controls.shown_text(entry)
        is_faulty = any(f.column is column and f.row in (row, None) for f in self.faults)
        is_marked = (column.name, row) in self.marked
        # A phone's decimal keys have no minus.
        is_positive = (column.minimum, column.above) != (None, None)
        text = self.controls.unread.get(name, self._text(column.name, row))
        return tag(
            "input",
            type="text",
            id=control_id(name),
            name=name,
            value=text,
            placeholder=placeholder,
            inputmode="decimal" if is_positive else None,
            autocomplete="off",
            autocapitalize="off",
            spellcheck="false",
            disabled=not grid.is_used(column.name),
            aria_label=f"{column.heading}, row {row + 1}",
            aria_invalid="true" if is_faulty else None,
            aria_describedby=f"{self.key}-notes"
            if is_faulty
            else f"{self.key}-hint"
            if is_marked
            else None,
            data_column=column.name,
            data_long=len(text) * len(grid.columns) > _LETTERS_IN_A_ROW,
            data_borrowed=is_marked,
        )

    def _notes(self) -> Child:
        """The faults, or else how doubtful cells were read."""
        say, notes = self.controls.units.say, self.faults or self._echoes()
        lines = []
        for (_, problem), group in groupby(
            notes, lambda note: (note.row, say(labelled(note.problem)))
        ):
            first, *others = group
            lines.append(
                f"{' and '.join([first.place, *(o.column.heading for o in others)])}: {problem}"
            )
        if len(lines) > _MOST_NOTES:
            lines[_MOST_NOTES - 1 :] = [
                f"There are {len(lines) - _MOST_NOTES + 1} more below these."
            ]
        element, role = ("p.error", "alert") if self.faults else ("p.note.echo", None)
        return (tag(element, line, role=role) for line in lines)

    def _echoes(self) -> list[Fault]:
        """A column's remarks are alike, so that of its last cell speaks for the rest."""
        echoes = []
        edited = find_cell(self.grid, self.controls.edited)
        for name, column in self.grid.columns.items():
            cells = enumerate(self.grid.cells[name] if self.grid.is_used(name) else ())
            remarks: dict[int, Text] = {
                row: cell.parsed.remark for row, cell in cells if cell.parsed and cell.parsed.remark
            }
            if edited and edited[0] == name:
                cell = self.grid.cell(*edited)
                if echo := replace(self.controls, edited=name).echo(cell):
                    remarks = {edited[1]: echo}
            if remarks:
                echoes.append(Fault(column, max(remarks), remarks[max(remarks)]))
        return echoes

    def _help(self) -> list[str]:
        form, sentences = self.grid.form, []
        helped = [column for column in self.grid.columns.values() if column.help]
        for name, column in self.grid.columns.items():
            if text := overridden_note(form, form.entry(name)) or column.help:
                is_general = helped == [column] and name == self.first
                sentences.append(text if is_general else f"{column.heading}: {text}")
        return sentences
