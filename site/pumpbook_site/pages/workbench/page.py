"""The workbench page: takes the edits, and shows the editor beside the results."""

from collections.abc import Iterator, Mapping

from markupsafe import Markup

from pumpbook.discovery import find_by_name
from pumpbook.errors import InputError, quoted
from pumpbook.io.examples import EXAMPLE_PROJECTS, FIRST_PROJECT, example_project
from pumpbook.io.project import editing, storage
from pumpbook.io.project.forms import project_units
from pumpbook.io.project.schema import Document
from pumpbook.report.system_results import setting_to_apply
from pumpbook.units import SI, UnitSystem
from pumpbook.units.numbers import plain_number
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.page import Page
from pumpbook_site.pages.workbench import tools
from pumpbook_site.pages.workbench.editor import ExpandedRows, ProjectEditor
from pumpbook_site.pages.workbench.open_project import CURRENT_KEY, OpenProject, project_name
from pumpbook_site.pages.workbench.results import project_answer, project_results
from pumpbook_site.pages.workbench.tool import Tool
from pumpbook_site.pages.workbench.tools.library import keep_pump
from pumpbook_site.widgets.canvas import Canvas

TOOLS: dict[str, type[Tool]] = {
    name.rpartition(".")[2].replace("_", "-"): tool
    for name, tool in find_by_name(tools, "TOOL").items()
}
# Tools whose unfinished work is still there when they are opened again.
_DRAFTING = ("curve", "digitiser")


class WorkbenchPage(Page):
    route = "workbench"
    title = "Workbench: total head and pump sizing"
    description = (
        "Build a system from pipes and fittings, import a pump curve, and see where it runs."
    )

    def open(self, named: Mapping[str, str]) -> None:
        if unknown := set(named) - {"project", "example", "tool"}:
            raise InputError("link", f"{quoted(min(unknown))} is unknown. Use project or example.")
        if "project" in named:
            self.open_project(storage.unpack(named["project"]))
            self.opened_from = {"project": named["project"]}
        elif "example" in named:
            if named["example"] not in EXAMPLE_PROJECTS:
                raise InputError(
                    "link", f"There is no such example. Use {', '.join(EXAMPLE_PROJECTS)}."
                )
            self.open_project(example_project(named["example"]), example=named["example"])
        else:
            self._resume()
        if "tool" in named:
            self._open_tool(named["tool"])

    def _resume(self) -> None:
        key = self.browser.store.get(CURRENT_KEY, "")
        if key in self.browser.store:
            try:
                self.open_project(storage.loads(self.browser.store[key]), key)
                return
            except InputError:
                self.browser.tell("Your last project cannot be opened. It is kept, under Projects.")
        self.open_project(example_project(FIRST_PROJECT))

    def open_project(self, document: Document, key: str = "", example: str = "") -> None:
        if example == "blank":
            document = editing.in_round_figures(document, self._new_units)
        self.project = OpenProject(self.browser, document, key)
        self.opened_from = {"example": example} if example else {}
        self.expanded = ExpandedRows()
        self.tool: Tool | None = None
        self.tool_name = ""
        self.drafts: dict[str, Tool] = {}
        self.at_design_flow = False
        if key:
            self.browser.save(CURRENT_KEY, key)

    @property
    def _new_units(self) -> UnitSystem:
        return (
            self.units
            if hasattr(self, "project")
            else self.link_units or self.browser.preferred_units or SI
        )

    @property
    def own_units(self) -> UnitSystem:
        return project_units(self.project.document)

    @property
    def has_fault(self) -> bool:
        return bool(self.project.errors) and self.tool is None

    def address(self) -> dict[str, str]:
        source = {} if self.project.key else self.opened_from
        return source | ({"tool": self.tool_name} if self.tool and self.tool_name else {})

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
        self.tool, self.tool_name = self.drafts.get(value) or TOOLS[name](self, argument), value
        if name in _DRAFTING:
            self.drafts[value] = self.tool
        self.browser.effects["top"] = True

    def link(self) -> dict[str, str]:
        return {"project": storage.pack(self.project.in_units(self.units))}

    def search_text(self) -> str:
        return (
            "system curve operating point NPSH parallel series branches control valve speed trim "
            "motor energy selection report project import pump curve csv xlsx digitiser grade line"
        )

    def close_tool(self) -> None:
        """For a tool that has done its job."""
        self.tool = None
        self.drafts.pop(self.tool_name, None)
        self.browser.effects["top"] = True

    def on_stored(self, key: str) -> None:
        if key == self.project.key:
            self.project.follow_other_tab()

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        if self.tool:
            self.tool.on_file(name, filename, data)

    def on_input(self, name: str, text: str) -> None:
        owner, _, field = name.rpartition(".")
        project = self.project
        # A control may have gone with an edit that was sent just before.
        if field in project.forms.forms.get(owner, ()):
            project.change(editing.set_text(project.document, name, text, self.units), name)
        elif self.tool:
            self.tool.on_input(name, text)

    def on_action(self, action: str, value: str) -> None:
        project = self.project
        if action == "tool":
            self._open_tool(value)
            self.browser.effects["step"] = True
        elif action == "close-tool":
            self.tool = None
            self.browser.effects["top"] = True
        elif action in ("undo", "redo"):
            (project.undo if action == "undo" else project.redo)()
        elif self.tool:
            self.tool.on_action(action, value)
        elif action == "save":
            text = storage.dumps(project.in_units(self.units))
            self.browser.download(project_name(project.document), "json", text)
        elif action == "fill-down":
            path, *texts = value.splitlines()
            project.change(editing.fill_down(project.document, path, texts, self.units))
        elif action == "clear-unused" and not project.errors:
            project.change(editing.without(project.document, project.forms.unused))
        elif action == "basis":
            self.at_design_flow = value == "design"
        elif action == "apply":
            self._apply_target(value)
        elif action == "unfold":
            self.expanded.toggle(value)
        elif action == "add":
            self._add(*value.partition(":")[::2])
        elif value in project.forms.forms:
            self._change_item(action, value)

    def _add(self, path: str, kind: str) -> None:
        """A new element goes after the one that is open, if that is in the same line."""
        document = self.project.document
        owner, _, number = self.expanded.item.rpartition(".")
        after = int(number) if kind and owner == path else len(self.project.forms.items(path))
        self.project.change(
            editing.insert(
                document, path, editing.new_item(document, path, kind, self.units), after
            )
        )
        self.expanded.added(f"{path}.{after + 1}")
        self.browser.focus(f"{'row' if kind or path == 'pumps' else 'item'}-{path}.{after + 1}")

    def _change_item(self, action: str, path: str) -> None:
        project, (owner, number) = self.project, editing.split_path(path)
        if action == "keep-pump":
            keep_pump(self, path)
        elif action == "remove":
            project.change(editing.remove(project.document, path))
            self.expanded.removed(path)
            self.browser.tell("Removed.", "Undo", "undo")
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

    def _apply_target(self, means: str) -> None:
        solved, document = self.project.solved, self.project.document
        ratio = solved and setting_to_apply(solved.solution, solved.results, means)
        if solved and isinstance(ratio, float) and not self.project.errors:
            for pump in solved.solution.base.station.running:
                if means in self.project.forms[pump.id]:
                    text = f"{plain_number(100 * ratio, 6)} %"
                    document = editing.set_text(document, f"{pump.id}.{means}", text, self.units)
            self.project.change(document)

    def tour(self) -> Iterator[None]:
        for name in EXAMPLE_PROJECTS:
            self.open({"example": name})
            yield
        self.open(self.link())
        self.on_input("duty.flow", "21")
        for name in TOOLS:
            self.on_action("tool", name)
            assert self.tool
            yield from self.tool.tour()

    def render(self, canvas: Canvas) -> Markup:
        if self.tool:
            return self.tool.render(canvas)
        project = self.project
        actions = tag(
            "div.actions",
            button("Projects", "tool", "projects"),
            button("↶", "undo", style=".icon", disabled=not project.past, aria_label="Undo"),
            button("↷", "redo", style=".icon", disabled=not project.future, aria_label="Redo"),
            button("Save file", "save"),
            button("Share", "_share"),
            button("Report", "tool", "report", ".main"),
        )
        return join(
            tag("div.heading.with-actions", tag("h1", project_name(project.document)), actions),
            project_answer(project, self.units),
            tag(
                "div.columns",
                ProjectEditor(project, self.units, self.expanded).render(),
                tag("div.outputs", project_results(project, canvas, self.at_design_flow)),
            ),
        )


PAGES = {WorkbenchPage.route: WorkbenchPage}
