"""The tables in which nodes, links, curves and options are edited."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from markupsafe import Markup

from pumpbook.errors import InputError, Text
from pumpbook.forms import Choice
from pumpbook.network.model import Link, Network, Node, Points
from pumpbook.units import UnitSystem
from pumpbook.units.quantities import Quantity
from pumpbook_site.browser import Browser
from pumpbook_site.markup import Child, button, join, tag
from pumpbook_site.pages.network import edits
from pumpbook_site.pages.network.columns import (
    CURVE_FLOW,
    CURVES,
    NODE_SHEETS,
    OPTIONS,
    SHEETS,
    EditableColumn,
    columns_of,
    rating_pressure,
)
from pumpbook_site.pages.network.layout import MapLayout
from pumpbook_site.pages.network.open_network import OpenNetwork
from pumpbook_site.pages.network.pagination import Pager
from pumpbook_site.pages.page import removed_control_error

_NOUNS = dict(zip(SHEETS, ("junction", "source", "pipe", "pump", "valve"), strict=True))
# Starts the name of a control beside the map, which edits the same cell as one in a table.
SELECTED = "selected."
HINTS = {
    "junctions": "An emitter is a sprinkler, nozzle or leak, whose flow follows the pressure.",
    "sources": "A tank's levels are above its floor. A full tank takes no inflow.",
    "pumps": "One point, or three that start at zero flow, give a smooth curve. Any other "
    "points are joined by straight lines.",
    "valves": "A throttle's setting is its K. From is a valve's inlet, and To is its outlet.",
    "options": "With no vapour pressure, that of water at 20 °C is assumed. The efficiency is used "
    "for pumps that have no efficiency curve.",
}


# An option, a cell of a node or a link, or the flow (axis 0) or value (1) of a point of a curve.
_CONTROL_NAME = re.compile(
    r"option\.(?P<option>\w+)"
    r"|(?P<group>node|link)\.(?P<row>[0-9]{1,6})\.(?P<column>\w+)"
    r"|point\.(?P<link>[0-9]{1,6})\.(?P<curve>\w+)\.(?P<point>[0-9]{1,6})\.(?P<axis>[01])"
)
# What a button adds a point to or removes one from: a link, its curve, and perhaps the point.
_POINT = re.compile(r"([0-9]{1,6})\.(\w+)(?:\.([0-9]{1,6}))?")


class _Cell(NamedTuple):
    """A control's column, and a function that gives the network with a new value in it."""

    column: EditableColumn
    with_value: Callable[[Any], Network]


def _named(columns: Iterable[EditableColumn], name: str) -> EditableColumn | None:
    return next((each for each in columns if each.field.name == name and each.applies), None)


def _find_cell(network: Network, name: str, units: UnitSystem) -> _Cell | None:
    """The cell of the control called `name`, or None if the network has no such cell."""
    if (match := _CONTROL_NAME.fullmatch(name)) is None:
        return None
    if key := match["option"]:
        column, rating = _named(OPTIONS, key), rating_pressure(units)
        set_option = partial(edits.set_option, network, key, rating_pressure=rating)
        return _Cell(column, set_option) if column else None
    if key := match["column"]:
        is_node, row = match["group"] == "node", int(match["row"])
        items = network.nodes if is_node else network.links
        column = _named(columns_of(items[row], network, units), key) if row < len(items) else None
        change = edits.set_node if is_node else edits.set_link
        return _Cell(column, partial(change, network, row, key)) if column else None
    key, link, point, axis = match["curve"], *map(int, match.group("link", "point", "axis"))
    exists = key in CURVES and link < len(network.links)
    points: Points = getattr(network.links[link], key) if exists else ()
    if point >= len(points):
        return None
    return _Cell(
        CURVES[key] if axis else CURVE_FLOW,
        lambda value: edits.set_link(
            network, link, key, edits.set_point(points, point, axis, value)
        ),
    )


class NetworkEditor:
    """Renders the network's editable tables, and takes what is typed into them.

    `faults` holds, by control name, text that was refused and the reason. `unread` is the page's.
    `curves_of` is the index of the link whose curves are on show.
    """

    def __init__(
        self, opened: OpenNetwork, layout: MapLayout, browser: Browser, unread: Mapping[str, str]
    ) -> None:
        self.opened, self.layout, self.browser, self.unread = opened, layout, browser, unread
        self.sheet, self.pager = "pipes", Pager("edit")
        self.faults: dict[str, tuple[str, Text]] = {}
        self.curves_of: int | None = None
        self._before_typing = opened.network

    def reset(self) -> None:
        """Forget what is tied to a row, after a change that may have moved the rows."""
        self.faults, self.curves_of = {}, None

    def on_input(self, name: str, text: str, units: UnitSystem) -> None:
        opened = self.opened
        if not self.browser.is_retyping:
            self._before_typing = opened.network
        # The first key may have saved an example under a new name.
        before = self._before_typing
        if before.title != opened.network.title:
            before = replace(before, title=opened.network.title)
        key = name.removeprefix(SELECTED)
        # The other nodes stay where they are drawn when one is given a place.
        is_place = key.endswith((".x", ".y")) and bool(text.strip())
        cell = _find_cell(self.layout.pinned(before) if is_place else before, key, units)
        if cell is None:
            raise removed_control_error(text)
        is_choice = isinstance(cell.column.field, Choice)
        try:
            value, remark = cell.column.read(text, units, before.density)
            opened.change(cell.with_value(value), "" if is_choice else name)
        except InputError as error:
            opened.change(before, name)  # the first letters of this text may have been accepted
            self.faults[name] = (text, error.problem)
            return
        self.faults.pop(key, None)
        self.faults.pop(SELECTED + key, None)
        if is_choice:
            self.faults.clear()
        if name == "option.formula" and opened.network.links != before.links:
            text = "Every pipe now has a typical roughness for this formula. Check them."
            self.browser.offer_undo(text)
        elif key.endswith((".start", ".end")) and (
            note := edits.straightening_note(before, opened.network)
        ):
            self.browser.offer_undo(note)
        elif remark:
            self.browser.notify(remark)

    def on_action(self, action: str, value: str, units: UnitSystem) -> None:
        opened, network = self.opened, self.opened.network
        if action == "sheet" and value in (*SHEETS, "options"):
            self.sheet, self.pager = value, Pager("edit")
            self.reset()
        elif action == "add" and self.sheet in SHEETS:
            opened.change(edits.add(network, self.sheet, units))
            self.pager.search, self.pager.page = (
                "",
                len(opened.network.nodes) + len(opened.network.links),
            )
            group, items = self._items()
            self.browser.focus(f"{group}.{len(items) - 1}.id")
        elif action == "remove" and int(value) < len(self._items()[1]):
            self.remove(int(value), is_node=self.sheet in NODE_SHEETS)
        elif action == "curves":
            self.curves_of = None if self.curves_of == int(value) else int(value)
            self.faults.clear()
        elif action in ("add-point", "remove-point") and (match := _POINT.fullmatch(value)):
            number, key, row = int(match[1]), match[2], match[3]
            if number >= len(network.links) or key not in curve_names(network.links[number]):
                return
            points = getattr(network.links[number], key)
            points = edits.without_point(points, int(row)) if row else edits.with_point(points, key)
            if points or network.links[number].kind == "pump":
                opened.change(edits.set_link(network, number, key, points))
            self.faults.clear()

    def remove(self, index: int, *, is_node: bool) -> None:
        before = self.opened.network
        after = edits.remove(before, index, is_node=is_node)
        self.opened.change(after)
        item = before.nodes[index] if is_node else before.links[index]
        self.browser.offer_undo(edits.removal_note(before, after, item))
        self.reset()

    def _items(self) -> tuple[str, Sequence[Node | Link]]:
        network = self.opened.network
        return ("node", network.nodes) if self.sheet in NODE_SHEETS else ("link", network.links)

    def render(self, units: UnitSystem) -> Markup:
        tabs = (
            button(name.capitalize(), "sheet", name, aria_pressed=str(name == self.sheet).lower())
            for name in (*SHEETS, "options")
        )
        return tag(
            "section.block",
            tag("div.bar", tag("h2", "Edit"), tag("div.segments", tabs, role="group")),
            self._options(units) if self.sheet == "options" else self._sheet(units),
            (
                tag("p.error", units.say(problem), role="alert")
                for name, (_, problem) in self.faults.items()
                if not name.startswith(SELECTED)
            ),
            tag("p.note", HINTS[self.sheet]) if self.sheet in HINTS else None,
            id="edit",
        )

    def control(
        self,
        name: str,
        column: EditableColumn,
        value: Any,
        units: UnitSystem,
        label: str | None,
        *,
        is_assumed: bool = False,
    ) -> Markup:
        shared = {"name": name, "id": name, "aria_label": label}
        if isinstance(column.field, Choice):
            choices = (
                tag("option", option.label, value=option.id, selected=option.id == value)
                for option in column.field.options_for({})
            )
            return tag("select", choices, **shared)
        unused = self.unread.get(name, self.faults[name][0] if name in self.faults else None)
        return tag(
            "input.number" if column.quantity else "input",
            type="text",
            value=column.write(value, units) if unused is None else unused,
            aria_invalid=None if unused is None else "true",
            autocomplete="off",
            autocapitalize="off",
            spellcheck="false",
            **shared,
            data_assumed=is_assumed,
            aria_description="Assumed" if is_assumed and label else None,
        )

    def _options(self, units: UnitSystem) -> Markup:
        network = self.opened.network

        def one(column: EditableColumn) -> Markup:
            field, name = column.field, f"option.{column.field.name}"
            control = self.control(name, column, getattr(network, field.name), units, field.label)
            if not isinstance(field, Choice):
                control = tag("div.box", control, unit_of(column.quantity, units))
            style = "div.field" if column.quantity else "div.field.wide"
            return tag(style, tag("label", field.label, for_=name), control)

        count = len(network.controls)
        note = f"Controls in the file that switch a link by a junction's pressure: {count}."
        return join(tag("div.fields", map(one, OPTIONS)), tag("p.note", note) if count else None)

    def _sheet(self, units: UnitSystem) -> Markup:
        network, kinds, (group, items) = self.opened.network, SHEETS[self.sheet], self._items()
        numbers = self.pager.rows(items, [i for i, item in enumerate(items) if item.kind in kinds])
        table = None
        if numbers:
            columns = columns_of(items[numbers[0]], network, units)
            heads = [self._head(column, units) for column in columns]
            rows = (self._row(group, number, items[number], units) for number in numbers)
            table = tag("div.scroller", _grid(heads, rows))
        add = button(f"+ Add a {_NOUNS[self.sheet]}", "add", style=".quiet", id="add")
        has_assumed = any(items[number].assumed for number in numbers)
        note = tag("p.note", "A value in a dashed box is assumed.") if has_assumed else None
        return join(self.pager.controls(self.sheet), table, add, self._curves(units), note)

    def _has_own_unit(self, column: EditableColumn) -> bool:
        """A valve's setting is a pressure, a flow or a K, depending on its kind."""
        return self.sheet == "valves" and column.field.name == "setting"

    def _head(self, column: EditableColumn, units: UnitSystem) -> Markup:
        unit = tag("span.unit") if self._has_own_unit(column) else unit_of(column.quantity, units)
        return tag(
            "th.number" if column.quantity else "th", column.field.label, " ", unit, scope="col"
        )

    def _row(self, group: str, number: int, item: Node | Link, units: UnitSystem) -> Markup:
        def cell(column: EditableColumn) -> Child:
            field = column.field
            name, label = f"{group}.{number}.{field.name}", f"{field.label} of {item.id}"
            value, is_assumed = getattr(item, field.name), field.name in item.assumed
            control = self.control(name, column, value, units, label, is_assumed=is_assumed)
            is_boxed = self._has_own_unit(column)
            return tag("div.box", control, unit_of(column.quantity, units)) if is_boxed else control

        columns = columns_of(item, self.opened.network, units)
        curves = None
        if item.kind in ("pump", "gpv"):
            is_open = str(self.curves_of == number).lower()
            curves = button("Curves", "curves", number, ".quiet", aria_expanded=is_open)
        remove = button("×", "remove", number, ".icon.quiet", aria_label=f"Remove {item.id}")
        cells = (tag("td", cell(column) if column.applies else None) for column in columns)
        return tag("tr", cells, tag("td.row-tools", curves, remove))

    def _curves(self, units: UnitSystem) -> Markup | None:
        if self.curves_of is None:
            return None
        link = self.opened.network.links[self.curves_of]
        keys = curve_names(link)
        grids = (self.curve(self.curves_of, key, units) for key in keys)
        return join(tag("h3", f"Curves of {link.id}"), tag("div.curves", grids)) if keys else None

    def curve(self, number: int, key: str, units: UnitSystem, prefix: str = "") -> Markup:
        """The grid of one curve of the link at this place in the network."""
        link, column = self.opened.network.links[number], CURVES[key]

        def row(index: int, point: tuple[float, float]) -> Markup:
            value = f"{number}.{key}.{index}"
            place = f"point {index + 1} of the {column.field.label} curve"
            controls = (
                self.control(
                    f"{prefix}point.{value}.{axis}",
                    each,
                    point[axis],
                    units,
                    f"{each.field.label}, {place}",
                    is_assumed=key in link.assumed,
                )
                for axis, each in enumerate((CURVE_FLOW, column))
            )
            remove = button("×", "remove-point", value, ".icon.quiet", aria_label=f"Remove {place}")
            return tag("tr", (tag("td", each) for each in controls), tag("td.row-tools", remove))

        heads = [self._head(each, units) for each in (CURVE_FLOW, column)]
        grid = _grid(heads, (row(*each) for each in enumerate(getattr(link, key))))
        add = button("+ Add a point", "add-point", f"{number}.{key}", ".quiet")
        return tag("div.scroller", grid, add)


def curve_names(link: Link) -> list[str]:
    return list(CURVES) if link.kind == "pump" else ["curve"] * (link.kind == "gpv")


def unit_of(quantity: Quantity | None, units: UnitSystem) -> Markup:
    return tag("span.unit", units.label(quantity) if quantity else None)


def _grid(heads: Child, rows: Child) -> Markup:
    return tag("table.cells", tag("thead", tag("tr", heads, tag("td"))), tag("tbody", rows))
