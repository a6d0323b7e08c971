"""The network page: opens a file or an example, takes the edits and shows the solution."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from importlib import import_module

from markupsafe import Markup

from pumpbook.errors import InputError, quoted
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.epanet.sections import LARGEST_FILE
from pumpbook.io.epanet.units import file_units, flow_units_for, shown_units
from pumpbook.io.epanet.writing import TIME_ZERO, format_network
from pumpbook.io.examples import EXAMPLE_NETWORKS, FIRST_NETWORK, example_network
from pumpbook.network.model import Network
from pumpbook.units import UnitSystem
from pumpbook_site.markup import Child, button, file_button, join, tag
from pumpbook_site.pages.network import results
from pumpbook_site.pages.network.advice import advice_on
from pumpbook_site.pages.network.columns import SHEETS
from pumpbook_site.pages.network.drawing import DRAWING_ACTIONS, MapEditor
from pumpbook_site.pages.network.editor import NetworkEditor
from pumpbook_site.pages.network.layout import MapLayout
from pumpbook_site.pages.network.map import NetworkMap
from pumpbook_site.pages.network.open_network import OpenNetwork
from pumpbook_site.pages.network.pagination import Pager
from pumpbook_site.pages.network.selection import selection_form
from pumpbook_site.pages.page import Page
from pumpbook_site.pages.saved_work import (
    DOWNLOAD_RECORD,
    SavedWork,
    download_record,
    offer_download,
)
from pumpbook_site.pages.workbench.tool import tool_heading
from pumpbook_site.store import Record, UnreadableRecordError
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.forms import undo_buttons

_PROJECTS = "projects"


class NetworkPage(Page):
    route = "network"
    title = "Pipe network"
    description = (
        "Draw and solve loops, several sources or an EPANET file, and see the system curve that "
        "each pump faces."
    )

    def open(self, named: Mapping[str, str]) -> None:
        self.reopen(named, self.browser.networks.current)

    def reopen(self, named: Mapping[str, str], record: Record[Network] | None) -> None:
        import_module("scipy")  # first, so that the browser fetches all the solver's packs together
        self.saved_work: SavedWork | None = None
        if unknown := set(named) - {"example", "from", "new", "tool"}:
            raise InputError("link", f"{quoted(min(unknown))} is unknown. Use example.")
        if named.get("tool", _PROJECTS) != _PROJECTS:
            raise InputError("link", f"There is no such tool. Use {_PROJECTS}.")
        if "example" in named:
            self._open_example(named["example"])
        elif "new" in named:
            self._open_empty()
        elif "from" in named:
            exported = self.browser.store.exported_network
            if exported.text is None:
                raise InputError("link", "Open the workbench, and export its system again.")
            self._open_as_new(exported.read())
            exported.delete()
        else:
            self._resume(record)
        if "tool" in named:
            self.saved_work = SavedWork(self)

    def _resume(self, record: Record[Network] | None) -> None:
        try:
            self.open_record(record)
        except UnreadableRecordError as error:
            assert record
            offer_download(self.browser, "Your last network", record, error)
            self.open_record(None)

    def open_record(self, record: Record[Network] | None) -> None:
        self._open(record.read() if record else example_network(FIRST_NETWORK), record)

    def _open(self, network: Network, record: Record[Network] | None = None) -> None:
        self.opened = OpenNetwork(self.browser.networks, network, record)
        layout = MapLayout()
        self.editor = NetworkEditor(self.opened, layout, self.browser, self.unread)
        self.drawing = MapEditor(self.editor)
        self.opened_from: dict[str, str] = {}
        self.map, self.pump = NetworkMap(layout), ""
        self.pagers = {name: Pager(name) for name in results.TABLES}

    def _open_as_new(self, network: Network) -> None:
        """Store a network beside the others, unless it is one of them, and open it."""
        shelf = self.browser.networks
        text = shelf.format.dumps(network)
        self._open(network, next((x for x in shelf.records.values() if x.text == text), None))
        self.opened.save()

    def _open_example(self, name: str) -> None:
        if name not in EXAMPLE_NETWORKS:
            raise InputError(
                "link", f"There is no such example. Use {', '.join(EXAMPLE_NETWORKS)}."
            )
        self._open(example_network(name))
        self.opened_from = {"example": name}

    def _open_empty(self) -> None:
        empty = Network(title="New network", nodes=(), links=())
        self._open(empty)  # first, since the units on show depend on what is open
        flow = flow_units_for(self.units)
        rounding = file_units(flow, 1.0, has_rough_walls=False).flow_rounding
        self._open(replace(empty, flow_units=flow, flow_rounding=rounding))
        self.opened_from, self.drawing.tool = {"new": "1"}, "reservoir"

    def close_tool(self) -> None:
        self.saved_work = None
        self.browser.scroll_to_top()

    def address(self) -> dict[str, str]:
        source = {} if self.record else self.opened_from
        return source | ({"tool": _PROJECTS} if self.saved_work else {})

    def stay_for(self, named: Mapping[str, str]) -> bool:
        """Back and Forward move in and out of the list of projects, on the same network."""
        source = {name: text for name, text in named.items() if (name, text) != ("tool", _PROJECTS)}
        if not (self.saved_work or "tool" in named) or source not in ({}, self.opened_from):
            return False
        self.saved_work = SavedWork(self) if "tool" in named else None
        return True

    @property
    def record(self) -> Record[Network] | None:
        return self.opened.record

    @property
    def own_units(self) -> UnitSystem:
        return shown_units(self.opened.network.flow_units)

    @property
    def has_fault(self) -> bool:
        if self.saved_work:
            return False
        self.opened.solve()
        return bool(self.opened.error or self.editor.faults)

    def on_stored(self, key: str) -> None:
        if self.opened.is_stored_under(key):
            self.opened.follow_record()
            self.editor.reset()

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        if self.saved_work:
            self.saved_work.on_file(name, filename, data)
            return
        network, previous = parse_network(data), self.record
        title = network.title or filename.removesuffix(".inp")
        self._open_as_new(self.browser.networks.renamed(network, title))
        self._say_kept(previous)

    def _say_kept(self, previous: Record[Network] | None) -> None:
        if previous and not self.opened.is_stored_under(previous.key):
            text = "The network that you had open is kept, under Projects."
            self.browser.notify(text, "Go back to it", "reopen", previous.key)

    def _pager(self, name: str) -> Pager:
        return self.pagers.get(name, self.editor.pager)

    def on_input(self, name: str, text: str) -> None:
        if self.saved_work:
            self.saved_work.on_input(name, text)
        elif name == "example":
            if text:
                previous = self.record
                self._open_example(text)
                self._say_kept(previous)
        elif name == "pump":
            self.pump = text
        elif name == "find.map":
            self.drawing.find(text)
        elif name.startswith("find."):
            self._pager(name.removeprefix("find.")).find(text)
        else:
            self.editor.on_input(name, text, self.units)

    def on_action(self, action: str, value: str) -> None:
        opened, browser = self.opened, self.browser
        if action == "tool":
            self.saved_work = SavedWork(self)
            browser.effects["step"] = True
            browser.scroll_to_top()
        elif action == "close-tool":
            self.editor.reset()
            self.close_tool()
        elif action == DOWNLOAD_RECORD:
            download_record(browser, value)
        elif self.saved_work:
            self.saved_work.on_action(action, value)
        elif action == "reopen":
            self._resume(browser.networks.records.get(value))
        elif action == "undo":
            self.editor.reset()
            opened.undo()
        elif action == "redo":
            self.editor.reset()
            opened.redo()
        elif action == "save":
            browser.download(self._name, "inp", format_network(opened.network, [TIME_ZERO]))
            browser.notify(TIME_ZERO)
        elif action == "csv":
            if self.has_fault or not opened.solution:
                raise InputError("", "These results are out of date. Correct the network first.")
            table = results.TABLES[value](opened.solution, None)
            # The mark makes spreadsheets read UTF-8.
            browser.download(f"{self._name} {value}", "csv", "\ufeff" + table.to_csv(self.units))
        elif action == "turn":
            name, _, step = value.partition(".")
            self._pager(name).page += int(step)
        elif action == "new":
            previous = self.record
            self._open_empty()
            self._say_kept(previous)
        elif action == "go-to":
            self.drawing.go_to(value)
            browser.focus("map-view")
        elif action == "_map-view":  # the mark tells the page's script that no result changes
            self.map.look_at(value)
        elif action in DRAWING_ACTIONS:
            self.drawing.on_action(action, value, self.units)
        else:
            self.editor.on_action(action, value, self.units)

    @property
    def _name(self) -> str:
        return self.opened.network.title or self.title

    def tour(self) -> Iterator[None]:
        for name in EXAMPLE_NETWORKS:
            self._open_example(name)
            yield
        self.on_input("option.formula", "colebrook")
        for sheet in SHEETS:
            self.on_action("sheet", sheet)
            self.on_action("add", "")
            yield
        self.on_action("csv", "links")
        self.on_action("new", "")
        for tool, tap in (("reservoir", "100 300 1"), ("pump", "500 300 1")):
            self.on_action("draw", tool)
            self.on_action("tap", tap)
            yield

    def render_heading(self) -> Markup:
        if self.saved_work:
            return tool_heading("Projects", page="Network")
        examples = (tag("option", title, value=name) for name, title in EXAMPLE_NETWORKS.items())
        suffix = tag("span.suffix", " .inp")
        actions = tag(
            "div.actions",
            button("New", "new", aria_label="New network"),
            button("Projects", "tool", _PROJECTS),
            tag(
                "select",
                tag("option", "Examples", value="", selected=True),
                examples,
                name="example",
                aria_label="Open an example",
            ),
            undo_buttons(self.opened.history),
            file_button(tag("span", "Open", suffix), "network", LARGEST_FILE),
            button(tag("span", "Save", suffix), "save"),
        )
        return tag("div.heading.with-actions", tag("h1", self._name), actions)

    def render_inputs(self, units: UnitSystem) -> Markup:
        return tag("div.network", self.editor.render(units))

    def render(self, canvas: Canvas) -> Markup:
        if self.saved_work:
            return join(self.render_heading(), self.saved_work.render())
        opened, is_stale, units = self.opened, self.has_fault, canvas.units
        solution = opened.solution

        def result_part(name: str, element: str, draw: Callable[[], Child]) -> Markup:
            return canvas.part(name, element, draw, data_stale=is_stale)

        def tables() -> Child:
            pagers = self.pagers.values()
            return [results.result_table(solution, each, canvas) for each in pagers if solution]

        mapped = None if opened.error else solution
        drawing, advice = self.drawing, advice_on(opened.network, mapped, opened.error)
        sheet = self.map.render(opened.network, mapped, canvas, drawing, advice.places)
        form = canvas.part(
            "selected", "div", lambda: selection_form(drawing, mapped, units), Priority.INPUTS
        )
        board = tag(
            "section.block.map",
            tag("h2.unseen", "Map"),
            tag("div.board", drawing.render(), sheet),
            tag("div.beside", results.messages(opened, advice, units), form),
            canvas.part("map-key", "div.keys", lambda: self.map.key(opened.network, mapped, units)),
        )
        summary = result_part(
            "summary", "div.results", lambda: results.summary(solution, canvas) if solution else ""
        )
        overview = tag(
            "div.side-by-side",
            summary,
            result_part("pump", "div.results", lambda: results.pump_view(opened, self.pump, canvas))
            if solution and solution.pumps
            else None,
        )
        return join(
            self.render_heading(),
            results.answer(opened, canvas, advice, self.editor.faults),
            tag(
                "div.network",
                board,
                overview,
                canvas.part("inputs", "div", lambda: self.editor.render(units), Priority.INPUTS),
                result_part("tables", "div.results.side-by-side", tables),
            ),
        )


PAGES = {NetworkPage.route: NetworkPage}
