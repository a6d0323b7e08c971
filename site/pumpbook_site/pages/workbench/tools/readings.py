"""The project's log of field readings: their trend, and calibrating the losses from one."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from markupsafe import Markup

from pumpbook.errors import InputError, Message
from pumpbook.forms import Form
from pumpbook.forms.editing import edited, with_units
from pumpbook.forms.liquid import density_from
from pumpbook.io.project import editing
from pumpbook.io.project.readings import READING_FIELDS, reading_from
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.readings import Comparison, calibration_for, compare
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook_site.links import read_fragment, write_fragment
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.workbench.bench import project_name
from pumpbook_site.pages.workbench.tool import Host, Tool, tool_heading
from pumpbook_site.pages.workbench.tools.reading_parts import (
    Logged,
    curve_chart,
    field_test_inputs,
    trend_charts,
)
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.forms import Controls, control_id

_DRAFT = "new-reading"
_CALIBRATION = "friction.calibration"
_UNDEMANDING = tuple(replace(field, optional=True) for field in READING_FIELDS)


class ReadingsTool(Tool):
    """The argument, written as a link's fragment, fills in the new reading."""

    def __init__(self, host: Host, argument: str = "") -> None:
        super().__init__(host, argument)
        if not (argument or host.bench.key):
            # The field test leads back to the saved project, which must be this one.
            host.bench.keep()
        names = [field.name for field in READING_FIELDS]
        self._start({k: text for k, text in read_fragment(argument).items() if k in names})

    def _start(self, typed: dict[str, str]) -> None:
        self.draft = Form(READING_FIELDS, with_units(Form(READING_FIELDS, typed)))
        self.draft = self.draft.retyped({"date": date.today().isoformat(), **self.draft.typed})
        self.is_tried = False

    @property
    def _analysis(self) -> Analysis | None:
        bench = self.host.bench
        return bench.solved.solution.base if bench.solved and not bench.errors else None

    def _log(self) -> list[Logged]:
        """Oldest first."""
        forms, analysis = self.host.bench.forms, self._analysis
        read = [(p, reading_from(forms[p])) for p in forms.items("readings") if not forms[p].errors]
        return [
            (path, each, compare(analysis, each) if analysis else Comparison(each.flow, None, None))
            for path, each in sorted(read, key=lambda pair: pair[1].day)
        ]

    def on_input(self, name: str, text: str) -> None:
        owner, _, field = name.partition(".")
        if owner == _DRAFT and field in self.draft:
            self.draft = self.draft.retyped(edited(self.draft, field, text, self.host.units))

    def on_action(self, action: str, value: str) -> None:
        bench, visit = self.host.bench, self.host.visit
        if action == "log":
            self._keep()
        elif action == "remove" and value in bench.forms.items("readings"):
            bench.change(editing.remove(bench.document, value))
            visit.tell("Reading removed.", "Undo", "undo")
        elif action == "calibrate":
            for path, reading, compared in self._log():
                if path == value and compared.flow:
                    self._calibrate(compared.flow, reading.head)
        elif action == "uncalibrate":
            bench.change(editing.set_text(bench.document, _CALIBRATION, "", self.host.units))

    def _keep(self) -> None:
        if errors := self.draft.errors:
            self.is_tried = True
            self.host.visit.focus(control_id(f"{_DRAFT}.{errors[0].field}"))
            return
        bench, item = self.host.bench, {k: text for k, text in self.draft.typed.items() if text}
        bench.change(editing.insert(bench.document, "readings", item))
        self.host.visit.tell("Reading logged.", "Undo", "undo")
        self._start({})

    def _calibrate(self, flow: float, head: float) -> None:
        bench = self.host.bench
        if self._analysis is None:
            raise InputError("", "Calibrating needs a solved system. Mend the marked input first.")
        try:
            factor = calibration_for(self._analysis.system, flow, head)
        except InputError as error:
            self.host.visit.tell(error.problem)
            return
        text = f"{plain_number(100 * factor, 5)} %"
        bench.change(editing.set_text(bench.document, _CALIBRATION, text, self.host.units))
        self.host.visit.tell("The system curve now passes through this reading.", "Undo", "undo")

    def tour(self) -> Iterator[None]:
        for day, head in (("2025-01-01", "95 m"), ("2025-07-01", "92 m")):
            self._start({"date": day, "head": head, "flow": "45 m³/h"})
            self.on_action("log", "")
        self.on_action("calibrate", "readings.1")
        yield

    def render(self, canvas: Canvas) -> Markup:
        log, analysis = self._log(), self._analysis
        rows = tag("ol.rows", map(self._row, reversed(log)))
        listed = tag(
            "section.block",
            tag("h2", "Log"),
            rows if log else tag("p", "Nothing is logged yet."),
            self._calibration() if log else None,
            id="log",
        )
        charts = [*trend_charts(log), *([curve_chart(analysis, log)] if analysis and log else [])]
        name = project_name(self.host.bench.document)
        return join(
            tool_heading("Field readings", button("Projects", "tool", "projects")),
            tag("p.note", f"Kept with the project “{name}”."),
            tag(
                "div.columns",
                self._entry(canvas),
                tag("div.outputs", listed, canvas.charts(charts)),
            ),
        )

    def _entry(self, canvas: Canvas) -> Markup:
        # An untouched form is not at fault yet.
        fields = READING_FIELDS if self.is_tried else _UNDEMANDING
        liquid = self.host.bench.forms["liquid"]
        draft = Form(fields, self.draft.typed, density=lambda _: density_from(liquid))
        form = Controls(canvas.units).under(_DRAFT).form(draft)
        fragment = write_fragment(field_test_inputs(self.host.bench, canvas.units))
        gauges = tag(
            "a.button", "Work out from gauges", href=f"{canvas.root}pump-field-test/#{fragment}"
        )
        return tag(
            "section.inputs",
            tag("h2", "New reading"),
            form,
            tag("div.actions", button("Log this reading", "log", style=".main"), gauges),
        )

    def _row(self, logged: Logged) -> Markup:
        (path, reading, compared), units = logged, self.host.units
        day = date.fromordinal(reading.day).isoformat()
        figures = (
            ("{}", reading.head, q.HEAD),
            ("{} from the curve" if reading.flow is None else "{}", compared.flow, q.FLOW),
            ("{}", reading.speed, q.SPEED),
            ("{} of the curve", compared.share, q.PERCENTAGE),
            ("{} efficient", compared.efficiency, q.EFFICIENCY),
        )
        shown = [
            text.format(units.format(v, kind, 3)) for text, v, kind in figures if v is not None
        ]
        detail = " · ".join(filter(None, (*shown, self.host.bench.forms[path]["note"])))
        calibrate = button("Calibrate", "calibrate", path, aria_label=f"Calibrate from {day}")
        remove = button("Remove", "remove", path, ".quiet", aria_label=f"Remove {day}")
        return tag(
            "li.row.listed",
            tag("span.title", day, tag("span.detail", detail)),
            tag("div.actions", calibrate if compared.flow else None, remove),
        )

    def _calibration(self) -> Markup:
        factor = self.host.bench.forms["friction"].entry("calibration").value
        about = (
            "Calibrate scales the losses so that the system curve passes through a reading. The "
            "levels and valves must have been as they are in the project."
        )
        if factor in (None, 1):
            return tag("p.note", about)
        text = Message(
            "The losses are set to {share} of those calculated.",
            share=Measure(factor, q.PERCENTAGE),
        )
        reset = button("Clear the calibration", "uncalibrate", style=".quiet")
        return join(tag("p", self.host.units.say(text), id="calibration"), reset)


TOOL = ReadingsTool
