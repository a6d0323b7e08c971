"""The tables in which nodes, links, curves and options are edited."""

from collections.abc import Callable, Sequence
from typing import Any

from markupsafe import Markup

from pumpbook.errors import InputError, Text
from pumpbook.network.model import Link, Network, Node, Points
from pumpbook.units import UnitSystem
from pumpbook.units.quantities import Quantity
from pumpbook_site.markup import Child, button, join, tag
from pumpbook_site.pages.network import edits
from pumpbook_site.pages.network.columns import (
    CURVE_FLOW,
    CURVES,
    NODE_SHEETS,
    OPTIONS,
    SHEETS,
    Field,
    fields_of,
    rating_pressure,
)
from pumpbook_site.pages.network.open_network import OpenNetwork
from pumpbook_site.pages.network.pagination import Pager

_NOUNS = dict(zip(SHEETS, ("junction", "source", "pipe", "pump", "valve"), strict=True))
_HINTS = {
    "junctions": "An emitter is a sprinkler, nozzle or leak, whose flow follows the pressure.",
    "sources": "A tank's levels are above its floor. A full one takes no more.",
    "pumps": "One point, or three from zero flow, give a smooth curve; others, straight lines.",
    "valves": "A throttle's setting is its K. Flow is meant to go from From to To.",
    "options": "With no vapour pressure, that of water at 20 °C is assumed. The efficiency serves "
    "pumps that have no curve of it.",
}


class NetworkEditor:
    """Controls are `node.<n>.<field>`, `link.<n>.<field>`, `point.<n>.<curve>.<i>.<axis>` and
    `option.<field>`. `faults` holds what was typed in one and refused, with the reason."""

    def __init__(self, opened: OpenNetwork) -> None:
        self.opened, self.sheet, self.pager = opened, "pipes", Pager("edit")
        self.faults: dict[str, tuple[str, Text]] = {}
        self.curves_of: int | None = None

    def reset(self) -> None:
        """After a change that may have moved the rows."""
        self.faults, self.curves_of = {}, None

    def _target(self, name: str, units: UnitSystem) -> tuple[Field, Callable[[Any], Network]]:
        network, (group, *path) = self.opened.network, name.split(".")
        if group == "option":
            field = {each.name: each for each in OPTIONS}[path[0]]
            rating = rating_pressure(units)
            return field, lambda value: edits.set_option(network, field.name, value, rating)
        index, key = int(path[0]), path[1]
        if group == "point":
            points, row, axis = getattr(network.links[index], key), int(path[2]), int(path[3])
            if row >= len(points):
                raise IndexError(row)
            return CURVES[key] if axis else CURVE_FLOW, lambda value: edits.set_link(
                network, index, key, edits.set_point(points, row, axis, value)
            )
        item = (network.nodes if group == "node" else network.links)[index]
        field = {each.name: each for each in fields_of(item, network, units) if each.applies}[key]
        change = edits.set_node if group == "node" else edits.set_link
        return field, lambda value: change(network, index, key, value)

    def on_input(self, name: str, text: str, units: UnitSystem) -> None:
        try:
            field, change = self._target(name, units)
        except (LookupError, ValueError):
            return  # The control has gone with an edit that was sent just before.
        opened, before = self.opened, self.opened.network
        try:
            # A pump's curve is for water, whatever the network holds.
            density = None if name.startswith("point.") else before.density
            value, remark = field.read(text, units, density)
            opened.change(change(value), "" if field.options else name)
        except InputError as error:
            self.faults[name] = (text, error.problem)
            return
        self.faults.pop(name, None)
        if field.options:
            self.faults.clear()
        if field.name == "formula" and opened.network.links != before.links:
            text = "Every pipe now has a typical roughness for this formula. Check them."
            opened.browser.tell(text, "Undo", "undo")
        elif remark:
            opened.browser.tell(remark)

    def on_action(self, action: str, value: str) -> None:
        opened, network = self.opened, self.opened.network
        if action == "sheet" and value in (*SHEETS, "options"):
            self.sheet, self.pager = value, Pager("edit")
            self.reset()
        elif action == "add" and self.sheet in SHEETS:
            opened.change(edits.add(network, self.sheet))
            self.pager.search, self.pager.page = (
                "",
                len(opened.network.nodes + opened.network.links),
            )
            group, items = self._items()
            opened.browser.focus(f"{group}.{len(items) - 1}.id")
        elif action == "remove" and int(value) < len(self._items()[1]):
            is_node = self.sheet in NODE_SHEETS
            opened.change(edits.remove(network, int(value), is_node=is_node))
            opened.browser.tell(
                "Removed, with its links." if is_node else "Removed.", "Undo", "undo"
            )
            self.reset()
        elif action == "curves":
            self.curves_of = None if self.curves_of == int(value) else int(value)
            self.faults.clear()
        elif action in ("add-point", "remove-point") and self.curves_of is not None:
            key, _, row = value.partition(".")
            points = getattr(network.links[self.curves_of], key)
            points = edits.without_point(points, int(row)) if row else edits.with_point(points, key)
            if points or network.links[self.curves_of].kind == "pump":
                opened.change(edits.set_link(network, self.curves_of, key, points))
            self.faults.clear()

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
                for _, problem in self.faults.values()
            ),
            tag("p.note", _HINTS[self.sheet]) if self.sheet in _HINTS else None,
            id="edit",
        )

    def _control(
        self, name: str, field: Field, value: Any, units: UnitSystem, label: str
    ) -> Markup:
        shared = {"name": name, "id": name, "aria_label": label}
        if field.options:
            options = field.options.items()
            choices = (
                tag("option", text, value=key, selected=key == value) for key, text in options
            )
            return tag("select", choices, **shared)
        fault = self.faults.get(name)
        return tag(
            "input.number" if field.quantity else "input",
            type="text",
            value=fault[0] if fault else field.write(value, units),
            aria_invalid="true" if fault else None,
            autocomplete="off",
            autocapitalize="off",
            spellcheck="false",
            **shared,
        )

    def _options(self, units: UnitSystem) -> Markup:
        network = self.opened.network

        def one(field: Field) -> Markup:
            name = f"option.{field.name}"
            control = self._control(name, field, getattr(network, field.name), units, field.label)
            boxed = (
                control
                if field.options
                else tag("div.box", control, unit_of(field.quantity, units))
            )
            style = "div.field" if field.quantity else "div.field.wide"
            return tag(style, tag("label", field.label, for_=name), boxed)

        count = len(network.controls)
        note = f"Controls on a junction's pressure, from the file, also act on links: {count}."
        return join(tag("div.fields", map(one, OPTIONS)), tag("p.note", note) if count else None)

    def _sheet(self, units: UnitSystem) -> Markup:
        network, kinds, (group, items) = self.opened.network, SHEETS[self.sheet], self._items()
        numbers = self.pager.rows(items, [i for i, item in enumerate(items) if item.kind in kinds])
        table = None
        if numbers:
            fields = fields_of(items[numbers[0]], network, units)
            heads = [self._head(field, units) for field in fields]
            rows = (self._row(group, number, items[number], units) for number in numbers)
            table = tag("div.scroller", _grid(heads, rows))
        add = button(f"+ Add a {_NOUNS[self.sheet]}", "add", style=".quiet", id="add")
        return join(self.pager.controls(self.sheet), table, add, self._curves(units))

    def _has_own_unit(self, field: Field) -> bool:
        """A valve's setting is a pressure, a flow or a K, as its kind has it."""
        return self.sheet == "valves" and field.name == "setting"

    def _head(self, field: Field, units: UnitSystem) -> Markup:
        unit = tag("span.unit") if self._has_own_unit(field) else unit_of(field.quantity, units)
        return tag("th.number" if field.quantity else "th", field.label, " ", unit, scope="col")

    def _row(self, group: str, number: int, item: Node | Link, units: UnitSystem) -> Markup:
        def cell(field: Field) -> Child:
            name, label = f"{group}.{number}.{field.name}", f"{field.label} of {item.id}"
            control = self._control(name, field, getattr(item, field.name), units, label)
            is_boxed = self._has_own_unit(field)
            return tag("div.box", control, unit_of(field.quantity, units)) if is_boxed else control

        fields = fields_of(item, self.opened.network, units)
        curves = None
        if item.kind in ("pump", "gpv"):
            is_open = str(self.curves_of == number).lower()
            curves = button("Curves", "curves", number, ".quiet", aria_expanded=is_open)
        remove = button("×", "remove", number, ".icon.quiet", aria_label=f"Remove {item.id}")
        cells = (tag("td", cell(field) if field.applies else None) for field in fields)
        return tag("tr", cells, tag("td.row-tools", curves, remove))

    def _curves(self, units: UnitSystem) -> Markup | None:
        if self.curves_of is None:
            return None
        link = self.opened.network.links[self.curves_of]
        keys = list(CURVES) if link.kind == "pump" else ["curve"] * (link.kind == "gpv")
        grids = (self._curve(CURVES[key], getattr(link, key), units) for key in keys)
        return join(tag("h3", f"Curves of {link.id}"), tag("div.curves", grids)) if keys else None

    def _curve(self, field: Field, points: Points, units: UnitSystem) -> Markup:
        def row(index: int, point: tuple[float, float]) -> Markup:
            name = f"point.{self.curves_of}.{field.name}.{index}"
            place = f"point {index + 1} of the {field.label} curve"
            controls = (
                self._control(f"{name}.{axis}", each, point[axis], units, f"{each.label}, {place}")
                for axis, each in enumerate((CURVE_FLOW, field))
            )
            value = f"{field.name}.{index}"
            remove = button("×", "remove-point", value, ".icon.quiet", aria_label=f"Remove {place}")
            return tag("tr", (tag("td", each) for each in controls), tag("td.row-tools", remove))

        heads = [self._head(each, units) for each in (CURVE_FLOW, field)]
        grid = _grid(heads, (row(*each) for each in enumerate(points)))
        return tag("div.scroller", grid, button("+ Add a point", "add-point", field.name, ".quiet"))


def unit_of(quantity: Quantity | None, units: UnitSystem) -> Markup:
    return tag("span.unit", units.label(quantity) if quantity else None)


def _grid(heads: Child, rows: Child) -> Markup:
    return tag("table.cells", tag("thead", tag("tr", heads, tag("td"))), tag("tbody", rows))
