"""The project's inputs, in the order that the liquid meets them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from markupsafe import Markup

from pumpbook.errors import InputError, Message
from pumpbook.forms import Form, Number
from pumpbook.io.jobs.starting import job_of
from pumpbook.io.project.assembly import element_at, pump_name
from pumpbook.io.project.editing import split_path
from pumpbook.io.project.element_kinds import ELEMENT_KINDS
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.forms import join as join_path
from pumpbook.io.project.input_tables import part_title
from pumpbook.io.project.new_items import kinds_for
from pumpbook.io.project.schema import listing_at
from pumpbook.report.outputs import say_briefly
from pumpbook.systems.analysis import Analysis
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook_site.markup import Child, button, fold, join, tag
from pumpbook_site.pages.workbench.curve_controls import sheet_opener
from pumpbook_site.pages.workbench.expanded_rows import ExpandedRows
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.forms import Controls, control_id
from pumpbook_site.widgets.unit_choice import column_unit

_ROWS_SHOWN = 25
_SETTINGS = ("running", "speed", "rated_frequency", "trim")
_TESTED_AT = ("rated_diameter", "rated_speed")
_SUMMARY_PREFIXES = {"k": "K ", "end_elevation": "to ", "rated_flow": "at ", "depth": "buried "}
_TITLES = {
    "supply": "Supply",
    "suction": "Suction line",
    "discharge": "Discharge line",
    "destination": "Destination",
}
_LOOP_TITLES = {
    "supply": "Expansion vessel",
    "suction": "From the vessel to the pump",
    "discharge": "Round the loop",
}


class ProjectEditor:
    """Renders a project's inputs. With an `analysis`, each row also shows its loss or its flow."""

    def __init__(
        self,
        forms: ProjectForms,
        analysis: Analysis | None,
        controls: Controls,
        expanded: ExpandedRows,
    ) -> None:
        self.forms, self.analysis, self.expanded = forms, analysis, expanded
        self.controls, self.units, self.faults = controls, controls.units, controls.faults

    @cached_property
    def _losses(self) -> dict[str, float]:
        """At the design flow, by the element's path."""
        flows = self.analysis.design.element_flows if self.analysis else ()
        return {each.element.id: each.loss for each in flows}

    def render(self, canvas: Canvas, heading: Child = None) -> Markup:
        def section(name: str, title: str, body: Callable[[], Child]) -> Markup:
            return canvas.part(
                name, "section.part", lambda: (tag("h2", title), body()), Priority.INPUTS
            )

        job = job_of(self.forms.document)
        titles = _TITLES | dict(job.words if job else {})
        titles |= _LOOP_TITLES if self.forms.is_closed_loop else {}
        return tag(
            "div.inputs",
            heading,
            section("duty", "Duty", lambda: self._form("duty")),
            section("supply", titles["supply"], self._supply),
            section("suction", titles["suction"], lambda: self._line("suction")),
            section("pumps", "Pump", self._pumps),
            section("discharge", titles["discharge"], lambda: self._line("discharge")),
            section("destination", titles["destination"], lambda: self._destination("destination")),
            canvas.part("extras", "div.part.extras", self._extras, Priority.INPUTS),
            id="inputs",
        )

    def _extras(self) -> Markup:
        has_cases = bool(self.forms.items("cases"))
        return join(
            self._folded_part("friction", "Friction method", self._form("friction")),
            self._folded_part("cases", "Cases", self._cases(), is_used=has_cases),
            self._optional_part("uncertainty", "Uncertainty"),
            self._optional_part("energy", "Energy and cost", self._profile()),
            self._folded_part("readings", "Field readings", self._readings()),
            self._folded_part("criteria", "Limits and motors", self._form("criteria")),
            self._folded_part(
                "about", "Name and notes", self._form("about", skip=["units", "job", "answers"])
            ),
        )

    def _folded_part(self, path: str, title: str, *body: Child, is_used: bool = False) -> Markup:
        return fold(f"part-{path}", title, body, unfold=is_used or self._has_error(path))

    def _is_on(self, path: str) -> bool:
        return bool(self.forms[path].entry("enabled").value)

    def _optional_part(self, path: str, title: str, more: Child = None) -> Markup:
        return self._folded_part(path, title, self._form(path), more, is_used=self._is_on(path))

    def _profile(self) -> Markup | None:
        if not self._is_on("energy"):
            return None
        path = "energy.profile"
        return join(
            tag("h3", "Duty profile"),
            self._grid(path, "duty"),
            self._add_button(path, "Add a duty"),
        )

    def _cases(self) -> Markup:
        cases = (
            tag(
                "div.nested",
                self._form(path, skip=self._idle_in_case(path)),
                map(self._change, self.forms.items(join_path(path, "changes"))),
                self._change_chooser(join_path(path, "changes")),
                self._row_buttons(path, f"case {n}"),
                id=f"item-{path}",
            )
            for n, path in enumerate(self.forms.items("cases"), 1)
        )
        about = "A case can change any input, such as a level or a speed. A blank stays as above."
        return join(tag("p.note", about), cases, self._add_button("cases", "Add a case"))

    def _supply(self) -> Markup:
        """A plain tank keeps the choice of its kind in the fold. Any other supply leads with it."""
        form, controls = self.forms["supply"], self.controls.under("supply")
        if (kind := form.entry("kind")).value == "tank":
            return join(controls.form(form), self._form("liquid"))
        leading = tag("div.fields", controls.field(form, kind))
        return join(leading, controls.form(form, skip=["kind"]), self._form("liquid"))

    def _idle_in_case(self, path: str) -> list[str]:
        levels = ("supply_level", "destination_rise") if self.forms.is_closed_loop else ()
        return [name for name in levels if not self.forms[path].entry(name).typed]

    def _change(self, path: str) -> Markup:
        form, controls = self.forms[path], self.controls.under(path)
        target, value = form.entry("input"), form.entry("value")
        label = value.field.label
        if not target.error:
            label = f"{part_title(self.forms, target.value.rpartition('.')[0])}: {label}"
        value = replace(value, field=replace(value.field, label=label))
        return tag(
            "div.change",
            tag(
                "div.fields",
                (controls.field(form, e) for e in ([target] * bool(target.error) + [value])),
            ),
            button("×", "remove", path, ".icon.quiet", aria_label=f"Remove the change to {label}"),
            id=f"item-{path}",
        )

    def _change_chooser(self, path: str) -> Markup | None:
        """The list of every input is long, so it is drawn only when it is asked for."""
        if len(self.forms.items(path)) >= listing_at(path).most:
            return None
        opener = self._chooser_button(path, "+ Change another input")
        if not self.expanded.has(path):
            return opener
        taken = {self.forms[item].entry("input").value for item in self.forms.items(path)}
        groups = []
        for owner, form in self.forms.forms.items():
            if ".points." in owner or ".family." in owner or self.forms.is_set_aside(owner):
                continue
            options = [
                tag("option", entry.field.label, value=name)
                for entry in form.entries
                for name in [join_path(owner, entry.field.name)]
                if entry.state != "hidden" and name not in taken and self.forms.changed_field(name)
            ]
            if options:
                groups.append(tag("optgroup", options, label=part_title(self.forms, owner)))
        prompt = tag("option", "Choose an input…", value="", selected=True)
        choice = tag(
            "select", prompt, groups, name=path, id=control_id(path), aria_label="Input to change"
        )
        return join(opener, tag("div.fields", tag("div.field.wide", choice)))

    def _chooser_button(self, path: str, label: str) -> Markup:
        is_open = str(self.expanded.has(path)).lower()
        return button(label, "unfold", path, ".quiet", id=f"add-{path}", aria_expanded=is_open)

    def _readings(self) -> Markup:
        """The log is in its own tool. A reading shows here only if it has an error."""
        paths = self.forms.items("readings")
        faulty = (
            tag("div.nested", self._form(path), self._row_buttons(path, f"reading {n}"))
            for n, path in enumerate(paths, 1)
            if self._has_error(path)
        )
        about = f"{len(paths) or 'None'} logged. They show a trend, and can calibrate the losses."
        return join(
            tag("p.note", about), faulty, button("Open the log", "tool", "readings", ".quiet")
        )

    def _line(self, path: str, label: str = "+ Add an element") -> Markup:
        rows = [self._element(item) for item in self.forms.items(path)]
        kinds = kinds_for(path, is_closed_loop=self.forms.is_closed_loop)
        choices = (button(ELEMENT_KINDS[kind].label, "add", f"{path}:{kind}") for kind in kinds)
        return join(
            tag("ol.rows", rows) if rows else None,
            self._error(path),
            self._chooser_button(path, label),
            tag("div.chooser", choices) if self.expanded.has(path) else None,
        )

    def _way(self, path: str) -> Markup:
        """The fields of a circuit or a branch. Only a case shuts one."""
        return self._form(path, skip=[] if self.forms[path].entry("open").typed else ["open"])

    def _circuits(self, path: str) -> Markup:
        circuits = (
            tag(
                "div.nested",
                tag("h3", part_title(self.forms, item)),
                self._way(item),
                self._line(join_path(item, "elements")),
                self._row_buttons(item, f"circuit {number}"),
                id=f"item-{item}",
            )
            for number, item in enumerate(self.forms.items(path), 1)
        )
        return join(circuits, self._error(path), self._add_button(path, "Add a circuit"))

    def _element(self, path: str) -> Markup:
        form = self.forms[path]
        name = form.entry("name").value or ELEMENT_KINDS[form["kind"]].label
        details = self._summary_figures(form)
        with suppress(InputError):
            element = element_at(self.forms, path)
            name, described = element.name, element.default_name
            if form["kind"] == "profile":
                details.insert(0, self.units.format(element.laid_length, q.LENGTH))
            details += [described] if described not in (name, element.label) else []
        body = None
        if self._is_open(path):
            body = (
                self._error(f"{path}.kind"),
                self._circuits(f"{path}.circuits") if form["kind"] == "circuits" else None,
                self._form(path, skip=["kind", "name"]),
                self._form(path, only=["name"]),
                self._row_buttons(path, name),
            )
        loss = self._losses.get(path)
        figure = f"−{self.units.format(loss, q.HEAD, 3)}" if loss else ""
        return self._row(path, name, ", ".join(details), figure, body)

    def _summary_figures(self, form: Form) -> list[str]:
        """The element's main figures, for its folded row."""
        figures = []
        for entry in form.entries:
            name = entry.field.name
            if (
                entry.state == "given"
                and isinstance(entry.field, Number)
                and not entry.field.advanced
            ):
                assert entry.parsed
                reading = entry.parsed.readings[0]
                prefix = _SUMMARY_PREFIXES.get(name, "")
                if name == "coefficient":
                    prefix = f"{str(form.entry('scale').value).title()} "
                figures.append(prefix + self.units.say(Measure(reading.value, reading.quantity)))
        count = form.entry("count").value if "count" in form and "fitting" not in form else 1
        return [*figures, f"× {count}"] if count and count > 1 else figures

    def _destination(self, path: str) -> Markup:
        if self.forms.is_closed_loop:
            return tag("p.note", "The loop ends back at the expansion vessel.")
        if self.forms[path].entry("kind").value != "split":
            return self._form(path)
        listed = join_path(path, "branches")
        branches = (
            tag(
                "div.nested",
                tag("h3", self.forms[item].entry("name").value or f"Branch {number}"),
                self._way(item),
                self._line(join_path(item, "discharge")),
                self._destination(join_path(item, "destination")),
                self._row_buttons(item, f"branch {number}"),
                id=f"item-{item}",
            )
            for number, item in enumerate(self.forms.items(listed), 1)
        )
        return join(self._form(path), branches, self._add_button(listed, "Add a branch"))

    def _pumps(self) -> Markup:
        paths = self.forms.items("pumps")
        rows = [self._pump(path, pump_name(n, len(paths))) for n, path in enumerate(paths, 1)]
        return join(
            sheet_opener(),
            self._form("station", skip=[] if len(paths) > 1 else ["arrangement"]),
            tag("ol.rows", rows) if rows else tag("p.note", "No pump yet. Total head needs none."),
            self._form("drive") if self._is_on("drive") and not self._drive_host else None,
            tag(
                "div.actions",
                self._add_button("pumps", "Add a pump"),
                button("Choose from the library", "tool", "library", ".quiet"),
                button("Log a field reading", "tool", "readings", ".quiet"),
            ),
        )

    @cached_property
    def _drive_host(self) -> str:
        """The station's drive stands with the speed of the first open pump."""
        return next(filter(self._is_open, self.forms.items("pumps")), "")

    def _own_piping(self, path: str) -> Markup:
        lines = [(side, join_path(path, side)) for side in ("suction", "discharge")]
        return join(
            tag(
                "div.own-piping",
                tag("h3", f"Its own {side}") if self.forms.items(line) else None,
                self._line(line, f"+ Add to its own {side}"),
            )
            for side, line in lines
        )

    def _points(self, path: str) -> Markup:
        points = join_path(path, "points")
        paste = button("Paste or import", "tool", f"curve:{path}", ".quiet")
        actions = tag("div.actions", self._add_button(points, "Add a point"), paste)
        return join(self._grid(points, "point"), actions)

    def _family(self, pump: str) -> Markup:
        """The maker's other curves. The main curve's own labels stand with them."""
        path, form = join_path(pump, "family"), self.forms[pump]
        add = self._add_button(path, "Add another impeller or speed")
        if not (curves := self.forms.items(path)):
            return join(add)
        controls = self.controls.under(pump)
        about = "The pump follows the maker's curves, and is interpolated between them."
        return tag(
            "div.other-curves",
            tag("div.fields", (controls.field(form, form.entry(name)) for name in _TESTED_AT)),
            tag("h3", "Other impellers and speeds"),
            tag("p.note", about),
            tag("ol.rows", (self._other_curve(each, n) for n, each in enumerate(curves, 1))),
            self._error(path),
            add,
        )

    def _other_curve(self, path: str, number: int) -> Markup:
        form = self.forms[path]
        name = " at ".join(self._summary_figures(form)) or f"Other curve {number}"
        points = self.forms.items(join_path(path, "points"))
        count = sum("head" in self.forms[point].typed for point in points)
        body = None
        if self._is_open(path):
            remove = button("Remove this curve", "remove", path, ".quiet")
            body = (
                self._form(path, skip=["fit"]),
                self._points(path),
                self._form(path, only=["fit"]),
                tag("div.actions", remove),
            )
        return self._row(path, name, "", f"{count or 'no'} point{'s' * (count != 1)}", body)

    def _pump(self, path: str, fallback: str) -> Markup:
        form, points = self.forms[path], join_path(path, "points")
        name = form.entry("name").value or fallback
        changed = [
            f"{entry.field.label.lower()} {self.units.say(entry.value)}"
            for entry in map(form.entry, ("speed", "trim"))
            if entry.state == "given"
        ]
        duties = self.analysis.pumps if self.analysis else ()
        flows = (Measure(each.flow, q.FLOW) for each in duties if each.pump.id == path)
        figure = next((say_briefly(Message("{flow}", flow=each), self.units) for each in flows), "")
        body = None
        if self._is_open(path):
            has_drive, pumps = self._is_on("drive"), self.forms.items("pumps")
            is_set = bool(changed) or len(pumps) > 1 or has_drive
            is_driven = has_drive and not form.entry("speed").typed
            settings = [name for name in _SETTINGS if not (is_driven and name == "speed")]
            has_piping = any(self.forms.items(join_path(path, s)) for s in ("suction", "discharge"))
            standby = button("+ Add a standby like this pump", "standby", path, ".quiet")
            more = (
                None if has_piping else self._own_piping(path),
                standby if len(pumps) < listing_at("pumps").most else None,
            )
            has_error = any(self._has_error(join_path(path, each)) for each in _SETTINGS)
            has_curve = form.entry("kind").value != "displacement"
            keep = button("Keep in library", "keep-pump", path, ".quiet") if has_curve else None
            family = join_path(path, "family")
            shows_family = has_curve or self._has_error(family)
            labels = _TESTED_AT if has_curve and self.forms.items(family) else ()
            body = (
                self._form(path, only=["kind"]),
                self._points(path) if has_curve or self._has_error(points) else None,
                self._family(path) if shows_family else None,
                fold(
                    f"settings-{path}",
                    "Speed, trim, on or off" if has_curve else "Speed, on or off",
                    self._form(path, only=settings),
                    self._form("drive") if path == self._drive_host else None,
                    style=".more",
                    unfold=is_set or has_error,
                ),
                self.controls.under(path).form(form, skip=("kind", *_SETTINGS, *labels), more=more),
                self._own_piping(path) if has_piping else None,
                self._row_buttons(path, name, keep),
            )
        is_off = form.entry("running").value is False
        return self._row(path, name, ", ".join(changed), "standby" if is_off else figure, body)

    def _has_error(self, path: str) -> bool:
        return any(
            f"{name}.".startswith(f"{path}.") for name in (*self.faults, *self.controls.unread)
        )

    def _error(self, path: str) -> Markup | None:
        """The message for an error that has no control of its own."""
        problem = self.faults.get(path)
        if problem is None:
            return None
        return tag("p.error", self.units.say(problem), id=control_id(path), role="alert")

    def _form(self, path: str, *, only: Sequence[str] = (), skip: Sequence[str] = ()) -> Markup:
        return self.controls.under(path).form(self.forms[path], only=only, skip=skip)

    def _is_open(self, path: str) -> bool:
        return self.expanded.has(path) or self._has_error(path)

    def _row(self, path: str, title: str, detail: str, figure: str, body: Child) -> Markup:
        head = button(
            (tag("span.title", title, tag("span.detail", detail)), tag("span.figure", figure)),
            "unfold",
            path,
            ".row-head",
            id=f"item-{path}",
            aria_expanded=str(self._is_open(path)).lower(),
        )
        return tag("li.row", head, tag("div.row-body", body) if body else None, id=f"row-{path}")

    def _row_buttons(self, path: str, name: str, *more: Child) -> Markup:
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

    def _add_button(self, path: str, label: str) -> Markup | None:
        if len(self.forms.items(path)) >= listing_at(path).most:
            return None
        return button(f"+ {label}", "add", path, ".quiet", id=f"add-{path}")

    def _grid(self, path: str, noun: str) -> Markup:
        """A list of short numeric rows, as a table of boxes."""
        items, fields = self.forms.items(path), listing_at(path).item.fields
        is_cut = len(items) > _ROWS_SHOWN and not self._is_open(path)
        heads = (
            tag("th", f.label, column_unit(f.quantity, self.units), scope="col")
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
            self._error(path),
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
