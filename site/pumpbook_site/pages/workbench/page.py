"""The workbench page: takes the edits, and shows the editor beside the results."""

from collections.abc import Iterator, Mapping

from markupsafe import Markup

from pumpbook.discovery import find_by_name
from pumpbook.errors import InputError, quoted
from pumpbook.io.project import editing, storage
from pumpbook.io.project.examples import EXAMPLES, FIRST, example
from pumpbook.io.project.forms import project_units
from pumpbook.io.project.schema import Document
from pumpbook.report.system_results import setting_to_apply
from pumpbook.units import SI, UnitSystem
from pumpbook.units.numbers import plain_number
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.page import Page
from pumpbook_site.pages.workbench import findings, tools
from pumpbook_site.pages.workbench.bench import CURRENT_KEY, Bench, project_name
from pumpbook_site.pages.workbench.editor import Editor
from pumpbook_site.pages.workbench.rows import Unfolded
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
            self.put_on_bench(storage.unpack(named["project"]))
            self.opened_from = {"project": named["project"]}
        elif "example" in named:
            if named["example"] not in EXAMPLES:
                raise InputError("link", f"There is no such example. Use {', '.join(EXAMPLES)}.")
            self.put_on_bench(example(named["example"]), example=named["example"])
        else:
            self._resume()
        if "tool" in named:
            self._open_tool(named["tool"])

    def _resume(self) -> None:
        key = self.visit.store.get(CURRENT_KEY, "")
        if key in self.visit.store:
            try:
                self.put_on_bench(storage.loads(self.visit.store[key]), key)
                return
            except InputError:
                self.visit.tell("Your last project cannot be opened. It is kept, under Projects.")
        self.put_on_bench(example(FIRST))

    def put_on_bench(self, document: Document, key: str = "", example: str = "") -> None:
        if example == "blank":
            document = editing.in_round_figures(document, self._new_units)
        self.bench = Bench(self.visit, document, key)
        self.opened_from = {"example": example} if example else {}
        self.unfolded = Unfolded()
        self.tool: Tool | None = None
        self.tool_name = ""
        self.drafts: dict[str, Tool] = {}
        self.at_design_flow = False
        if key:
            self.visit.save(CURRENT_KEY, key)

    @property
    def _new_units(self) -> UnitSystem:
        return (
            self.units
            if hasattr(self, "bench")
            else self.link_units or self.visit.preferred_units or SI
        )

    @property
    def own_units(self) -> UnitSystem:
        return project_units(self.bench.document)

    @property
    def has_fault(self) -> bool:
        return bool(self.bench.errors) and self.tool is None

    def address(self) -> dict[str, str]:
        project = {} if self.bench.key else self.opened_from
        return project | ({"tool": self.tool_name} if self.tool and self.tool_name else {})

    def stay_for(self, named: Mapping[str, str]) -> bool:
        """Back and Forward move in and out of a tool, on the same bench."""
        project = {name: text for name, text in named.items() if name != "tool"}
        is_step = (self.tool or "tool" in named) and project in ({}, self.opened_from)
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
        self.visit.effects["top"] = True

    def link(self) -> dict[str, str]:
        return {"project": storage.pack(self.bench.in_units(self.units))}

    def search_text(self) -> str:
        return (
            "system curve operating point NPSH parallel series branches control valve speed trim "
            "motor energy selection report project import pump curve csv xlsx digitiser grade line"
        )

    def close_tool(self) -> None:
        """For a tool that has done its job."""
        self.tool = None
        self.drafts.pop(self.tool_name, None)
        self.visit.effects["top"] = True

    def on_stored(self, key: str) -> None:
        if key == self.bench.key:
            self.bench.follow_other_tab()

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        if self.tool:
            self.tool.on_file(name, filename, data)

    def on_input(self, name: str, text: str) -> None:
        owner, _, field = name.rpartition(".")
        bench = self.bench
        # A control may have gone with an edit that was sent just before.
        if field in bench.forms.forms.get(owner, ()):
            bench.change(editing.set_text(bench.document, name, text, self.units), name)
        elif self.tool:
            self.tool.on_input(name, text)

    def on_action(self, action: str, value: str) -> None:
        bench = self.bench
        if action == "tool":
            self._open_tool(value)
            self.visit.effects["step"] = True
        elif action == "close-tool":
            self.tool = None
            self.visit.effects["top"] = True
        elif action in ("undo", "redo"):
            (bench.undo if action == "undo" else bench.redo)()
        elif self.tool:
            self.tool.on_action(action, value)
        elif action == "save":
            text = storage.dumps(bench.in_units(self.units))
            self.visit.download(project_name(bench.document), "json", text)
        elif action == "fill-down":
            path, *texts = value.splitlines()
            bench.change(editing.fill_down(bench.document, path, texts, self.units))
        elif action == "clear-unused" and not bench.errors:
            bench.change(editing.without(bench.document, bench.forms.unused))
        elif action == "basis":
            self.at_design_flow = value == "design"
        elif action == "apply":
            self._apply_target(value)
        elif action == "unfold":
            self.unfolded.toggle(value)
        elif action == "add":
            self._add(*value.partition(":")[::2])
        elif value in bench.forms.forms:
            self._change_item(action, value)

    def _add(self, path: str, kind: str) -> None:
        """A new element goes after the one that is open, if that is in the same line."""
        document = self.bench.document
        owner, _, number = self.unfolded.item.rpartition(".")
        after = int(number) if kind and owner == path else len(self.bench.forms.items(path))
        self.bench.change(
            editing.insert(
                document, path, editing.new_item(document, path, kind, self.units), after
            )
        )
        self.unfolded.added(f"{path}.{after + 1}")
        self.visit.focus(f"{'row' if kind or path == 'pumps' else 'item'}-{path}.{after + 1}")

    def _change_item(self, action: str, path: str) -> None:
        bench, (owner, number) = self.bench, editing.split_path(path)
        if action == "keep-pump":
            keep_pump(self, path)
        elif action == "remove":
            bench.change(editing.remove(bench.document, path))
            self.unfolded.removed(path)
            self.visit.tell("Removed.", "Undo", "undo")
            self.visit.focus(f"add-{owner}")
        elif action == "duplicate":
            bench.change(editing.duplicate(bench.document, path))
            self.unfolded.added(f"{owner}.{number + 1}")
            self.visit.focus(f"item-{owner}.{number + 1}")
        elif action in ("up", "down"):
            to = number + (1 if action == "down" else -1)
            if 1 <= to <= len(bench.forms.items(owner)):
                bench.change(editing.move(bench.document, path, to))
                self.unfolded.added(f"{owner}.{to}")
                self.visit.focus(f"{action}-{owner}.{to}")

    def _apply_target(self, means: str) -> None:
        solved, document = self.bench.solved, self.bench.document
        ratio = solved and setting_to_apply(solved.solution, solved.results, means)
        if solved and isinstance(ratio, float) and not self.bench.errors:
            for pump in solved.solution.base.station.running:
                if means in self.bench.forms[pump.id]:
                    text = f"{plain_number(100 * ratio, 6)} %"
                    document = editing.set_text(document, f"{pump.id}.{means}", text, self.units)
            self.bench.change(document)

    def tour(self) -> Iterator[None]:
        for name in EXAMPLES:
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
        bench = self.bench
        actions = tag(
            "div.actions",
            button("Projects", "tool", "projects"),
            button("↶", "undo", style=".icon", disabled=not bench.past, aria_label="Undo"),
            button("↷", "redo", style=".icon", disabled=not bench.future, aria_label="Redo"),
            button("Save file", "save"),
            button("Share", "_share"),
            button("Report", "tool", "report", ".main"),
        )
        return join(
            tag("div.heading.with-actions", tag("h1", project_name(bench.document)), actions),
            findings.answer(bench, self.units),
            tag(
                "div.columns",
                Editor(bench, self.units, self.unfolded).render(),
                tag("div.outputs", findings.render(bench, canvas, self.at_design_flow)),
            ),
        )


PAGES = {WorkbenchPage.route: WorkbenchPage}
