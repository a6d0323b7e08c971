"""What the editor's parts share: which rows are unfolded, and the controls of a list."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from pumpbook.forms import Number
from pumpbook.io.project.editing import listing_at, split_path
from pumpbook.units import UnitSystem
from pumpbook_site.markup import Child, button, join, tag
from pumpbook_site.pages.workbench.bench import Bench
from pumpbook_site.widgets.forms import Controls, control_id

_ROWS_SHOWN = 25


@dataclass
class Unfolded:
    """One element and one pump at a time, which keeps the page short and its redrawing quick."""

    item: str = ""
    pump: str = "pumps.1"
    chooser: str = ""
    long_grid: str = ""

    @staticmethod
    def _slot(path: str) -> str:
        owner, _, last = path.rpartition(".")
        if last in ("suction", "discharge"):
            return "chooser"
        if owner == "pumps":
            return "pump"
        return "item" if owner.endswith(("suction", "discharge")) else "long_grid"

    def has(self, path: str) -> bool:
        return bool(getattr(self, self._slot(path)) == path)

    def toggle(self, path: str) -> None:
        setattr(self, self._slot(path), "" if self.has(path) else path)

    def added(self, path: str) -> None:
        slot = self._slot(path)
        self.chooser = ""
        setattr(self, slot, path.rpartition(".")[0] if slot == "long_grid" else path)

    def removed(self, path: str) -> None:
        if self._slot(path) != "long_grid" or "branches" in path:
            self.item = self.chooser = ""
            self.pump = "" if path.startswith("pumps") else self.pump


class Rows:
    def __init__(self, bench: Bench, units: UnitSystem, unfolded: Unfolded) -> None:
        self.forms, self.units, self.unfolded = bench.forms, units, unfolded
        self.faults = {error.field: error.problem for error in bench.errors}
        self.controls = Controls(units, self.faults, bench.edited)
        self.solved = None if bench.errors else bench.solved

    def has_fault(self, path: str) -> bool:
        return any(f"{name}.".startswith(f"{path}.") for name in self.faults)

    def fault(self, path: str) -> Markup | None:
        """A fault that has no control of its own."""
        problem = self.faults.get(path)
        if problem is None:
            return None
        return tag("p.error", self.units.say(problem), id=control_id(path), role="alert")

    def form(self, path: str, *, only: Sequence[str] = (), skip: Sequence[str] = ()) -> Markup:
        return self.controls.under(path).form(self.forms[path], only=only, skip=skip)

    def is_open(self, path: str) -> bool:
        return self.unfolded.has(path) or self.has_fault(path)

    def row(self, path: str, title: str, detail: str, figure: str, body: Child) -> Markup:
        head = button(
            (tag("span.title", title, tag("span.detail", detail)), tag("span.figure", figure)),
            "unfold",
            path,
            ".row-head",
            id=f"item-{path}",
            aria_expanded=str(self.is_open(path)).lower(),
        )
        return tag("li.row", head, tag("div.row-body", body) if body else None, id=f"row-{path}")

    def arrange(self, path: str, name: str, *more: Child) -> Markup:
        owner, number = split_path(path)
        ends = {"up": number == 1, "down": number == len(self.forms.items(owner))}
        moves = (
            button(
                arrow,
                way,
                path,
                ".icon",
                id=f"{way}-{path}",
                aria_label=f"Move {name} {way}",
                aria_disabled=str(ends[way]).lower(),
            )
            for way, arrow in (("up", "↑"), ("down", "↓"))
        )
        remove = button("Remove", "remove", path, ".quiet", aria_label=f"Remove {name}")
        return tag(
            "div.actions", moves, button("Duplicate", "duplicate", path, ".quiet"), remove, more
        )

    def adder(self, path: str, label: str) -> Markup | None:
        if len(self.forms.items(path)) >= listing_at(path).most:
            return None
        return button(f"+ {label}", "add", path, ".quiet", id=f"add-{path}")

    def grid(self, path: str, noun: str) -> Markup:
        """A list of short numeric rows, as a table of boxes."""
        items, fields = self.forms.items(path), listing_at(path).item.fields
        is_cut = len(items) > _ROWS_SHOWN and not self.is_open(path)
        heads = (
            tag("th", f.label, tag("span.unit", self.units.label(f.quantity)), scope="col")
            for f in fields
            if isinstance(f, Number)
        )
        rows = (
            tag(
                "tr",
                (tag("td", self._cell(item, field.name, f"{noun} {number}")) for field in fields),
                tag(
                    "td",
                    button(
                        "×", "remove", item, ".icon.quiet", aria_label=f"Remove {noun} {number}"
                    ),
                ),
                id=f"item-{item}",
            )
            for number, item in enumerate(items[:_ROWS_SHOWN] if is_cut else items, 1)
        )
        table = tag(
            "table.grid",
            tag("thead", tag("tr", heads, tag("td"))),
            tag("tbody", rows),
            data_grid=path,
        )
        return join(
            table if items else None,
            button(f"Show all {len(items)}", "unfold", path, ".quiet") if is_cut else None,
            (self._cell_notes(item, f"Row {number}") for number, item in enumerate(items, 1)),
            self.fault(path),
        )

    def _cell(self, path: str, name: str, row: str) -> Markup:
        controls, entry = self.controls.under(path), self.forms[path].entry(name)
        label = f"{entry.field.label}, {row}"
        return controls.text_input(entry, aria_label=label, **controls.attributes(entry))

    def _cell_notes(self, path: str, row: str) -> Markup:
        controls = self.controls.under(path)
        return join(
            tag(
                "p.error" if fault else "p.note.echo",
                f"{row}, {entry.field.label}: ",
                self.units.say(text),
            )
            for entry in self.forms[path].entries
            if (text := (fault := controls.fault(entry)) or controls.echo(entry))
        )
