"""The workbench page: takes the edits, and shows the editor beside the results."""

from collections.abc import Iterator, Mapping
from functools import partial

from markupsafe import Markup

from pumpbook.discovery import find_by_name
from pumpbook.errors import InputError, quoted
from pumpbook.io.curves.pdf import LARGEST_PDF, is_pdf
from pumpbook.io.examples import EXAMPLE_PROJECTS, FIRST_PROJECT, example_project
from pumpbook.io.jobs.starting import JOBS, find_job, job_of, new_project, with_sample_resized
from pumpbook.io.project import editing, storage
from pumpbook.io.project.forms import ProjectForms, project_units
from pumpbook.io.project.pictures import LINK_LACKS_PICTURES, has_pictures
from pumpbook.io.project.schema import Document
from pumpbook.report.system_results import setting_to_apply
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.solution import SystemSolution
from pumpbook.units import SI, UnitSystem
from pumpbook_site.markup import DROPPED, button, join, tag
from pumpbook_site.pages.page import Page, removed_control_error
from pumpbook_site.pages.saved_work import DOWNLOAD_RECORD, download_record, offer_download
from pumpbook_site.pages.workbench import tools
from pumpbook_site.pages.workbench.drawing import DRAWING, SystemDrawing
from pumpbook_site.pages.workbench.duty_target import with_setting
from pumpbook_site.pages.workbench.editor import ProjectEditor
from pumpbook_site.pages.workbench.expanded_rows import ExpandedRows
from pumpbook_site.pages.workbench.open_project import OpenProject
from pumpbook_site.pages.workbench.pump_chart import CHART, PumpChart
from pumpbook_site.pages.workbench.questions import (
    JOB,
    WHOLE_SYSTEM,
    back_to_questions,
    job_questions,
)
from pumpbook_site.pages.workbench.results import project_view
from pumpbook_site.pages.workbench.sliders import SliderRanges
from pumpbook_site.pages.workbench.tool import Tool, tool_heading
from pumpbook_site.pages.workbench.tools.data_sheet import DataSheetTool, open_sheet
from pumpbook_site.pages.workbench.tools.library import keep_pump
from pumpbook_site.shelves import project_name
from pumpbook_site.store import Record, UnreadableRecordError
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.example_controls import ExampleControls
from pumpbook_site.widgets.forms import control_id, undo_buttons

TOOLS: dict[str, type[Tool]] = {
    name.rpartition(".")[2].replace("_", "-"): tool
    for name, tool in find_by_name(tools, "TOOL").items()
}
_CURVE_TOOLS = ("curve", "data-sheet", "digitiser")


class WorkbenchPage(Page):
    route = "workbench"
    title = "Workbench: total head and pump sizing"
    description = (
        "Build a system from pipes and fittings, import a pump curve, and see where it runs."
    )
    tool: Tool | None
    tool_name: str
    opened_from: dict[str, str]
    _example: ProjectForms | None

    def open(self, named: Mapping[str, str]) -> None:
        self.reopen(named, self.browser.projects.current)

    def reopen(self, named: Mapping[str, str], record: Record[Document] | None) -> None:
        if JOB in named:
            self._open_job(named)
        elif unknown := set(named) - {"project", "example", "tool"}:
            remedy = "Use project, example or job."
            raise InputError("link", f"{quoted(min(unknown))} is unknown. {remedy}")
        elif "project" in named:
            self.open_project(storage.unpack(named["project"]))
            self.opened_from = {"project": named["project"]}
        elif "example" in named:
            self.open_example(named["example"])
        else:
            self._resume(record)
        if "tool" in named:
            self._open_tool(named["tool"])

    def _resume(self, record: Record[Document] | None) -> None:
        """Open a stored project, or else the first example."""
        if record:
            try:
                self.open_project(record.read(), record)
                return
            except UnreadableRecordError as error:
                offer_download(self.browser, "Your last project", record, error)
        self._open_as_example(example_project(FIRST_PROJECT))

    def open_record(self, record: Record[Document] | None) -> None:
        tool, name = self.tool, self.tool_name
        if record:
            self.open_project(record.read(), record)
        else:
            self._resume(None)
        self.tool, self.tool_name = tool, name

    def open_example(self, name: str) -> None:
        """An example, or a job or the blank system in the reader's own units."""
        if name in JOBS:
            document = new_project(JOBS[name], {}, self._new_units)
        elif name == "blank":
            document = editing.in_round_figures(example_project(name), self._new_units)
        elif name in EXAMPLE_PROJECTS:
            document = example_project(name)
        else:
            names = ", ".join([*JOBS, *EXAMPLE_PROJECTS])
            raise InputError("link", f"There is no such example. Use {names}.")
        self._open_as_example(document)
        self.opened_from = {"example": name}

    def _open_as_example(self, document: Document) -> None:
        self.open_project(document)
        self._example = self.project.forms

    def _open_job(self, named: Mapping[str, str]) -> None:
        """As on a calculator, a link's bare numbers are SI unless it says otherwise."""
        typed = {name: text for name, text in named.items() if name not in (JOB, "tool")}
        units = self.link_units or (SI if typed else self._new_units)
        self.open_project(new_project(find_job(named[JOB]), typed, units))
        # The address may outlast the link's units, so its numbers take their units with them.
        answers = self.project.started.answers.form.typed if self.project.started else typed
        self.opened_from = {JOB: named[JOB], **answers}

    def open_project(self, document: Document, record: Record[Document] | None = None) -> None:
        """Start on another project. It has a `record` if it is stored."""
        self.project = OpenProject(self.browser.projects, document, record)
        self.opened_from = {}
        self._example = None
        self.shows_whole_system = False
        self.expanded = ExpandedRows()
        self.sliders = SliderRanges()
        self.drawing, self.chart = SystemDrawing(self), PumpChart(self)
        self.tool, self.tool_name = None, ""
        self.at_design_flow = False
        self.browser.field_units.clear()

    def _example_text(self, name: str) -> str:
        owner, _, field = name.rpartition(".")
        form = self._example.forms.get(owner) if self._example else None
        return form.typed.get(field, "") if form else ""

    @property
    def opened(self) -> OpenProject:
        return self.project

    @property
    def record(self) -> Record[Document] | None:
        return self.project.record

    @property
    def _new_units(self) -> UnitSystem:
        """The units in which a new system starts."""
        chosen = self.link_units or self.browser.store.units
        return chosen or UnitSystem(self.browser.preset or "si")

    @property
    def units(self) -> UnitSystem:
        """A job is shown in its trade's units, unless the reader has picked units of their own."""
        units, job = super().units, job_of(self.project.document)
        return job.units_in(units.preset) if job and not units.overrides else units

    def on_units(self) -> None:
        """A job that has no answers yet starts again, from that system's round figures."""
        started = self.project.started
        if started and not (self.record or self.tool or started.answers.form.typed):
            chart = self.chart
            self.open_example(started.answers.job.id)
            self.chart = chart

    @property
    def own_units(self) -> UnitSystem:
        return project_units(self.project.document)

    @property
    def has_fault(self) -> bool:
        return bool(self.project.errors) and self.tool is None

    @property
    def internal_error(self) -> Exception | None:
        # A tool may still work, and Projects is the way to another project.
        return None if self.tool else self.project.internal_error

    @property
    def has_work(self) -> bool:
        # A tool asks for the solution if it needs one.
        return (self.tool or self.project).has_work

    @property
    def shows_progress(self) -> bool:
        return bool(self.tool and self.tool.shows_progress)

    def work(self) -> bool:
        return self.has_work and (self.tool or self.project).work()

    def address(self) -> dict[str, str]:
        source = {} if self.project.record else self.opened_from
        if self.tool is None:
            return source
        return source | {"tool": ":".join(filter(None, (self.tool_name, self.tool.argument)))}

    def stay_for(self, named: Mapping[str, str]) -> bool:
        """Back and Forward move in and out of a tool, on the same project."""
        source = {name: text for name, text in named.items() if name != "tool"}
        is_step = (self.tool or "tool" in named) and source in ({}, self.opened_from)
        if not (is_step or named == self.address()):
            return False
        self.tool = None
        if "tool" in named:
            self._open_tool(named["tool"])
        return True

    def _open_tool(self, value: str) -> None:
        name, _, argument = value.partition(":")
        if name not in TOOLS:
            raise InputError("link", f"There is no such tool. Use {', '.join(TOOLS)}.")
        self.tool, self.tool_name = TOOLS[name](self, argument), name
        self.browser.scroll_to_top()

    def link(self) -> dict[str, str]:
        return {"project": storage.pack(self.project.in_units(self.units))}

    def link_note(self) -> str:
        return LINK_LACKS_PICTURES if has_pictures(self.project.document) else ""

    def pinned_comparison(self, solution: SystemSolution) -> Markup | None:
        return self.chart.comparison(solution)

    def search_text(self) -> str:
        return (
            "system curve operating point NPSH parallel series branches control valve speed trim "
            "motor energy selection report project import pump curve csv xlsx digitiser grade line "
            "pdf data sheet xls ods trace family of impellers "
            "closed loop heating chilled balancing well drawdown town main wet well standby bypass "
            "drive sprinkler lateral ground profile air valve pump trip surge air vessel "
            + " ".join(f"{job.title} {job.summary}" for job in JOBS.values())
        )

    def close_tool(self) -> None:
        self.tool = None
        self.browser.scroll_to_top()

    def on_stored(self, key: str) -> None:
        if self.project.is_stored_under(key):
            self.project.follow_record()
        elif self.tool and self.tool.kept and self.tool.kept.key == key:
            self.tool = type(self.tool)(self, self.tool.argument)

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        """A PDF goes to its own tool wherever it is opened, and a dropped file to its kind's."""
        if is_pdf(data):
            sheet = open_sheet(data)
            self._show_tool_for_file("data-sheet", self._curve_place)
            assert isinstance(self.tool, DataSheetTool)
            self.tool.show_sheet(sheet, name, filename, len(data))
            return
        if filename.lower().endswith(".pdf"):
            problem = "This is not a PDF, and may be a web page. Download the data sheet again."
            raise InputError("", problem)
        if name == DROPPED and filename.lower().endswith(".json"):
            self._show_tool_for_file("projects")
        elif name == DROPPED or isinstance(self.tool, DataSheetTool):
            self._show_tool_for_file("curve", self._curve_place)
        if self.tool:
            self.tool.on_file(name, filename, data)

    def _show_tool_for_file(self, name: str, argument: str = "") -> None:
        if not (self.tool and self.tool_name == name):
            self.on_action("tool", f"{name}:{argument}")

    @property
    def _curve_place(self) -> str:
        """The pump that a curve is for: the open tool's, or the one being edited, or the first."""
        if self.tool and self.tool_name in _CURVE_TOOLS:
            return self.tool.argument
        pumps = self.project.forms.items("pumps")
        return self.expanded.pump if self.expanded.pump in pumps else next(iter(pumps), "")

    def on_input(self, name: str, text: str) -> None:
        owner, _, field = name.rpartition(".")
        project = self.project
        if name.startswith(DRAWING):
            self.drawing.on_input(name.removeprefix(DRAWING), text)
        elif name.startswith(CHART):
            self.chart.on_input(name.removeprefix(CHART), text)
        elif owner == JOB and project.started and field in project.started.answers.form:
            project.answer(field, text, self.units)
        elif field in project.forms.forms.get(owner, ()):
            if not self.browser.is_retyping:
                self._form_before_typing = project.forms[owner]
            form = self._form_before_typing
            project.change(editing.set_text(project.document, name, text, self.units, form), name)
        elif self.tool:
            self.tool.on_input(name, text)
        elif field == "changes" and owner in project.forms.items("cases"):
            self._add_change(name, text)
        else:
            raise removed_control_error(text)

    def on_action(self, action: str, value: str) -> None:
        project = self.project
        if not action.startswith(DRAWING):
            self.drawing.deselect()
        if action == "tool":
            self._open_tool(value)
            self.browser.effects["step"] = True
        elif action == "close-tool":
            self.close_tool()
        elif action == "undo":
            project.undo()
        elif action == "redo":
            project.redo()
        elif action == DOWNLOAD_RECORD:
            download_record(self.browser, value)
        elif self.tool:
            self.tool.on_action(action, value)
        elif action.startswith(DRAWING):
            self.drawing.on_action(action.removeprefix(DRAWING), value)
        elif action.startswith(CHART):
            self.chart.on_action(action.removeprefix(CHART), value)
        elif action == "save":
            text = storage.dumps(project.in_units(self.units))
            self.browser.download(project_name(project.document), "json", text)
        elif action == "fill-down":
            path, *texts = value.splitlines()
            project.change(editing.fill_down(project.document, path, texts, self.units))
        elif action == "clear-unused":
            project.require_solved("The list of unused inputs is out of date.")
            project.change(editing.without(project.document, project.forms.unused))
        elif action == WHOLE_SYSTEM:
            self.shows_whole_system = bool(value)
            self.browser.scroll_to_top()
        elif action == "basis":
            self.at_design_flow = value == "design"
        elif action == "apply":
            self._apply_target(value)
        elif action == "resize-sample":
            self._resize_sample()
        elif action == "unfold":
            self.expanded.toggle(value)
        elif action == "add":
            self._add(*value.partition(":")[::2])
        elif value in project.forms.forms:
            self._change_item(action, value)

    def _add(self, path: str, kind: str) -> None:
        """A new element goes after the one that is open, if that is in the same line."""
        owner, _, number = self.expanded.item.rpartition(".")
        is_placed = kind not in ("", "lateral") and owner == path
        after = int(number) if is_placed else len(self.project.forms.items(path))
        self.project.change(editing.add(self.project.document, path, kind, self.units, after))
        self.expanded.added(f"{path}.{after + 1}")
        self.browser.focus(f"{'row' if kind or path == 'pumps' else 'item'}-{path}.{after + 1}")

    def _add_change(self, changes: str, path: str) -> None:
        if path:
            project = self.project
            project.change(editing.add_change(project.document, changes, path))
            self.expanded.chooser = ""
            self.browser.focus(control_id(f"{project.forms.items(changes)[-1]}.value"))

    def _change_item(self, action: str, path: str) -> None:
        project, (owner, number) = self.project, editing.split_path(path)
        if action == "keep-pump":
            keep_pump(self, path)
        elif action == "standby":
            project.change(editing.add_standby(project.document, path))
            added = project.forms.items("pumps")[-1]
            self.expanded.added(added)
            self.browser.focus(f"item-{added}")
        elif action == "remove":
            project.change(editing.remove(project.document, path))
            self.expanded.removed(path)
            self.browser.offer_undo("Removed.")
            self.browser.focus(f"add-{owner}")
        elif action == "duplicate":
            project.change(editing.duplicate(project.document, path))
            self.expanded.added(f"{owner}.{number + 1}")
            self.browser.focus(f"item-{owner}.{number + 1}")
        elif action in ("up", "down"):
            to = number + (1 if action == "down" else -1)
            if 1 <= to <= len(project.forms.items(owner)):
                project.change(editing.move(project.document, path, to))
                self.expanded.added(f"{owner}.{to}")
                self.browser.focus(f"{action}-{owner}.{to}")

    def _resize_sample(self) -> None:
        project = self.project
        project.require_solved("The duty is out of date.")
        before = project.document["pumps"][0].get("rated_speed")
        project.change(with_sample_resized(project.document))
        speed, said = project.document["pumps"][0].get("rated_speed"), ""
        if before and speed and speed != before:
            said = f" It runs at {speed}, not {before}, so its NPSHr differs too."
        self.browser.offer_undo(f"The sample pump has a new curve, through the duty.{said}")

    def _apply_target(self, means: str) -> None:
        """Set the running pumps' speed or trim, as `means` says, to give the design flow."""
        solved = self.project.require_solved(f"This {means} is out of date.")
        if isinstance(ratio := setting_to_apply(solved.solution, solved.found, means), float):
            running = solved.solution.base.station.running
            self.project.change(with_setting(self.project, running, means, ratio, self.units))

    def tour(self) -> Iterator[None]:
        for name in (*JOBS, *EXAMPLE_PROJECTS):
            self.open({"example": name})
            yield
        self.open(self.link())
        self.on_input("duty.flow", "21")
        for name in TOOLS:
            self.on_action("tool", name)
            assert self.tool
            yield from self.tool.tour()

    def render_heading(self) -> Markup:
        name = project_name(self.project.document)
        if self.tool:
            return tool_heading(name)
        actions = tag(
            "div.actions",
            button("New", "tool", "new", aria_label="New system"),
            button("Projects", "tool", "projects"),
            undo_buttons(self.project.history),
            button(("Save", tag("span.roomy", "\u00a0file")), "save", aria_label="Save file"),
            button("Share", "_share"),
            button("Report", "tool", "report", ".main"),
        )
        return tag("div.heading.with-actions", tag("h1", name), actions)

    def render_inputs(self, units: UnitSystem) -> Markup | None:
        if self.tool:
            return self.tool.render_inputs()
        return tag("div.columns", self._editor(Canvas(units), None))

    def _editor(self, canvas: Canvas, analysis: Analysis | None) -> Markup:
        project = self.project
        faults = {error.field: error.problem for error in project.errors}
        controls = ExampleControls(
            canvas.units,
            faults,
            project.history.last_field,
            unread=self.unread,
            picked_units=self.browser.field_units,
            slider_for=partial(self.sliders.slider, project.forms),
            example_text=self._example_text,
        )
        started = project.started
        self.browser.last_job = started.answers if started else None
        if started and (started.errors or not self.shows_whole_system):
            return job_questions(started, controls, canvas)
        editor = ProjectEditor(project.forms, analysis, controls, self.expanded)
        return editor.render(canvas, back_to_questions() if started else None)

    def render(self, canvas: Canvas) -> Markup:
        drop = tag("div", hidden=True, data_drop=LARGEST_PDF, data_pump=self._curve_place)
        if self.tool:
            return join(self.tool.render(canvas), drop)
        project = self.project
        known = project.solver or project.solved
        editor = self._editor(canvas, known.solution.base if known else None)
        view = project_view(project, canvas, editor, self.drawing, self.chart, self.at_design_flow)
        return join(self.render_heading(), view, drop)


PAGES = {WorkbenchPage.route: WorkbenchPage}
