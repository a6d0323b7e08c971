"""Imports a pump curve from pasted text or a file, with a preview in which to correct it."""

import base64
from collections.abc import Iterator, Sequence
from contextlib import suppress

from markupsafe import Markup

from pumpbook.errors import InputError, Text
from pumpbook.io.curves.columns import set_meaning
from pumpbook.io.curves.curve import Curve
from pumpbook.io.curves.model import LARGEST_FILE, MEANINGS, CurveColumn, CurveTable
from pumpbook.io.curves.pdf import LARGEST_PDF
from pumpbook.io.curves.preview import curve_charts, curve_table
from pumpbook.io.curves.reading import MARKS, CurveImport, MissingUnitsError, fill_units
from pumpbook.io.curves.vocabulary import UNITS
from pumpbook.io.project.pumps import POINT_FIELDS
from pumpbook.units import UnitSystem
from pumpbook.units.table import Unit
from pumpbook_site.markup import button, file_button, fold, join, tag
from pumpbook_site.pages.workbench.curve_controls import (
    family_toggle,
    labelled,
    select,
    unit_named,
    unit_select,
)
from pumpbook_site.pages.workbench.curve_use import family_among, use_curve
from pumpbook_site.pages.workbench.tool import Tool, ToolHost, tool_heading
from pumpbook_site.store import Draft
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.results import notices


def _own_units(error: MissingUnitsError, units: UnitSystem) -> dict[str, Unit]:
    fields = (field for field in POINT_FIELDS if field.name in error.meanings)
    return {field.name: units.unit(field.quantity) for field in fields}


_EXAMPLE = "Flow (m3/h)\tHead (m)\tEfficiency (%)\n0\t32\t\n40\t30\t62\n80\t24\t74"
# A longer paste is read, but is not sent back and forth with every view.
_LONGEST_SHOWN = 100_000
_MOST_QUESTIONS = 8


class CurveTool(Tool):
    """The table is kept as a draft until it is used, with each of the reader's `corrections`."""

    def __init__(self, host: ToolHost, argument: str = "") -> None:
        super().__init__(host, argument)
        self.text = self.filename = ""
        self.corrections: list[tuple[str, str]] = []
        self._load("")
        with suppress(KeyError, TypeError, ValueError):
            self._resume()

    @property
    def kept(self) -> Draft:
        return self.host.browser.store.draft("curve")

    def _resume(self) -> None:
        kept = self.kept.read()
        if "file" in kept:
            self.filename = str(kept["filename"])
            self._load(base64.b64decode(kept["file"]))
        else:
            self._take("text", str(kept["text"]))
        for name, text in kept["corrections"]:
            self._take(str(name), str(text))

    def _keep(self) -> None:
        if not self.content or len(self.content) > LARGEST_FILE:
            self.kept.discard()
        elif isinstance(self.content, bytes):
            file = base64.b64encode(self.content).decode()
            self.kept.write(file=file, filename=self.filename, corrections=self.corrections)
        else:
            self.kept.write(text=self.content, corrections=self.corrections)

    def _load(self, content: bytes | str, mark: str = "") -> None:
        self.draft: CurveImport | None
        self.error: InputError | None
        try:
            is_given = bool(content.strip()) or isinstance(content, bytes)
            self.draft, self.error = CurveImport(content, mark) if is_given else None, None
        except InputError as error:
            self.draft, self.error = None, error
        self.content, self.chosen, self.keeps_family = content, 0, True
        self._read()

    def _read(self) -> None:
        """List every curve with its table and warnings, or a table with its error."""
        self.found: list[tuple[CurveTable, Curve | InputError, list[Text]]] = []
        for table in self.draft.tables if self.draft else ():
            assert self.draft
            try:
                curves, remarks = self.draft.read(table)
                self.found += [(table, curve, [*own, *remarks]) for curve, own in curves]
            except InputError as error:
                self.found.append((table, error, []))
        self.chosen = min(self.chosen, max(len(self.found) - 1, 0))

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        self._load(data)
        self.text, self.filename, self.corrections = "", filename, []
        self._keep()

    def on_input(self, name: str, text: str) -> None:
        self._take(name, text)
        self._keep()

    def _take(self, name: str, text: str) -> None:
        kind, _, number = name.removeprefix("asked-").partition("-")
        if name == "text":
            is_long = len(text) > _LONGEST_SHOWN
            self._load(text)
            self.text, self.filename = ("", "the pasted text") if is_long else (text, "")
        elif name == "family":
            self.keeps_family = text == "yes"
        elif name == "decimal":
            self._load(self.content, MARKS.get(text, ""))
        elif name == "curve" and text.isdecimal() and int(text) < len(self.found):
            self.chosen = int(text)
        elif kind in ("meaning", "unit", "flow", "head") and self.found:
            columns = self.found[self.chosen][0].columns
            if number.isdecimal() and int(number) < len(columns):
                self._correct(columns[int(number)], kind, text)
        elif name == "own-units" and isinstance(self._outcome, MissingUnitsError):
            self._fill(_own_units(self._outcome, UnitSystem.parse(text)))
            self._read()
        self.corrections = [] if name == "text" else [*self.corrections, (name, text)]

    def _correct(self, column: CurveColumn, kind: str, text: str) -> None:
        if kind == "meaning":
            set_meaning(column, text if text in MEANINGS else "")
        elif kind != "unit":
            column.answers[kind] = text
        elif unit := unit_named(column.meaning, text):
            column.unit, column.remark = unit, ""
            self._fill({column.meaning: unit})
        self._read()

    def _fill(self, units: dict[str, Unit]) -> None:
        for table in self.draft.tables if self.draft else ():
            fill_units(table, units)

    @property
    def _outcome(self) -> Curve | InputError | None:
        return self.found[self.chosen][1] if self.found else None

    @property
    def _curves(self) -> list[Curve]:
        return [each for _, each, _ in self.found if isinstance(each, Curve)]

    def on_action(self, action: str, value: str) -> None:
        if action == "use" and isinstance(self._outcome, Curve):
            family = family_among(self._curves, self._outcome) if self.keeps_family else []
            use_curve(self.host, self.argument, self._outcome, family)
            self.kept.discard()
        elif action == "own-units":
            self.on_input(action, str(self.host.units))

    def tour(self) -> Iterator[None]:
        yield
        self._take("text", _EXAMPLE)
        yield

    def _source(self) -> Markup:
        box = tag(
            "textarea.pasted",
            # A browser drops the first line break in a text area.
            "\n" + self.text,
            id="field-text",
            name="text",
            rows=4,
            wrap="off",
            spellcheck="false",
            autocapitalize="off",
            placeholder="Flow and head, and any\nefficiency, power or NPSHr",
        )
        formats = "A PDF data sheet, a workbook (xlsx, xls or ods), CSV or text, in any units."
        note = f"Read from {self.filename}." if self.filename else formats
        return tag(
            "div.part",
            labelled("Paste the table, with its headings", "text", box),
            tag(
                "div.actions",
                file_button("Open a file", "curve", LARGEST_PDF),
                button("Trace a picture", "tool", f"digitiser:{self.argument}"),
            ),
            tag("p.note", note),
        )

    def _column(self, index: int, column: CurveColumn) -> Markup:
        title = column.heading or f"Column {column.position}"
        sample = "; ".join([cell for cell in column.cells[:20] if cell][:3])
        meanings = [("", "Not used"), *MEANINGS.items()]
        is_needed = not column.unit and column.meaning not in ("diameter", "speed")
        return tag(
            "li",
            tag("span.title", title, " ", tag("span.figure", f"{sample[:40]} …")),
            select(f"meaning-{index}", meanings, column.meaning, aria_label=f"Meaning of {title}"),
            unit_select(
                f"unit-{index}",
                column.meaning,
                column.unit,
                aria_label=f"Unit of {title}",
                aria_invalid="true" if is_needed else None,
            )
            if column.meaning in UNITS
            else None,
        )

    def _corrections(self, draft: CurveImport, table: CurveTable) -> Markup:
        marks = [("", "Choose…")] * (not draft.mark) + [
            ("point", "Point, as in 1,200.5"),
            ("comma", "Comma, as in 1.200,5"),
        ]
        mark = next((name for name, each in MARKS.items() if each == draft.mark), "")
        decimal = select("decimal", marks, mark, aria_invalid=None if mark else "true")
        return tag(
            "div.part",
            tag("h2", "Columns"),
            tag("div.fields", labelled("Decimal mark", "decimal", decimal))
            if draft.doubtful
            else None,
            tag("ul.meanings", (self._column(*each) for each in enumerate(table.columns))),
        )

    def _choice(self, family: Markup | None = None) -> Markup | None:
        if len(self.found) < 2:
            return None
        labels = (
            (each.label or f"Curve {number}") if isinstance(each, Curve) else f"At {table.source}"
            for number, (table, each, _) in enumerate(self.found, 1)
        )
        options = ((str(index), label) for index, label in enumerate(labels))
        choice = select("curve", options, str(self.chosen))
        label = f"Which of the {len(self.found)} curves"
        return tag("div.block", labelled(label, "curve", choice), family)

    def _family(self, curve: Curve) -> Markup | None:
        toggle = family_toggle(curve, family_among(self._curves, curve), is_on=self.keeps_family)
        return tag("div.fields", toggle) if toggle else None

    def _doubts(self, table: CurveTable, warnings: Sequence[Text]) -> Markup:
        """The questions about the table's columns, and the warnings that they do not replace."""
        asked = [
            (
                f"asked-{subject}-{index}",
                column.meaning if subject == "meaning" else each.taken,
                each,
            )
            for index, column in enumerate(table.columns)
            for subject, each in column.questions.items()
        ]
        # A column may since have been given a meaning that its question does not offer.
        asked = [(name, taken, each) for name, taken, each in asked if taken in each.choices]
        items = [
            tag("li", labelled(each.text, name, select(name, each.choices.items(), taken)))
            for name, taken, each in asked[:_MOST_QUESTIONS]
        ]
        replaced = [each.warning for _, _, each in asked[:_MOST_QUESTIONS]]
        return join(
            tag("ul.notices", items, role="list") if items else None,
            notices([text for text in warnings if text not in replaced], self.host.units),
        )

    def _error_notice(self, error: InputError) -> Markup:
        if not isinstance(error, MissingUnitsError):
            return join(notices([error.problem], self.host.units, "fail"))
        own = _own_units(error, self.host.units).values()
        symbols = " and ".join(dict.fromkeys(unit.symbol for unit in own))
        return join(
            notices([f"{error.reason} Choose under Columns."], self.host.units),
            tag("div.actions", button(f"They are in {symbols}", "own-units")),
        )

    def _preview(self, canvas: Canvas) -> Markup:
        if not self.found:
            empty = tag(
                "p.block.note.awaited", "The curve is drawn here, to check before you use it."
            )
            return self._error_notice(self.error) if self.error else empty
        source, curve, warnings = self.found[self.chosen]
        if isinstance(curve, InputError):
            return join(self._choice(), self._error_notice(curve), self._doubts(source, []))
        others = [each for each in self._curves if each is not curve]
        table = curve_table(curve, curve.label or "Points")
        return join(
            self._choice(self._family(curve)),
            self._doubts(source, warnings),
            canvas.charts(curve_charts(curve, others)),
            fold("points", f"{len(table.rows)} points", canvas.table(table), style=".block"),
        )

    def render_inputs(self) -> Markup:
        return tag("div.columns.importing", tag("section.inputs", self._source()))

    def render(self, canvas: Canvas) -> Markup:
        table, outcome, _ = self.found[self.chosen] if self.found else (None, None, None)
        use = button(
            "Use this curve", "use", style=".main", disabled=not isinstance(outcome, Curve)
        )
        return join(
            tool_heading("Import a pump curve", use),
            tag(
                "div.columns.importing",
                tag("section.inputs", self._source()),
                tag("div.outputs", self._preview(canvas), aria_live="polite"),
                tag("section.inputs", self._corrections(self.draft, table))
                if self.draft and table
                else None,
            ),
        )


TOOL = CurveTool
