"""The network page: opens a file or an example, takes the edits and shows the solution."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from markupsafe import Markup

from pumpbook.errors import InputError, quoted
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.epanet.sections import LARGEST_FILE
from pumpbook.io.epanet.units import shown_units
from pumpbook.io.epanet.writing import format_network
from pumpbook.io.examples import EXAMPLE_NETWORKS, example_network
from pumpbook.network.model import Network
from pumpbook.units import UnitSystem
from pumpbook_site.markup import button, file_button, join, tag
from pumpbook_site.pages.network import findings
from pumpbook_site.pages.network.columns import SHEETS
from pumpbook_site.pages.network.editor import NetworkEditor
from pumpbook_site.pages.network.map import NetworkMap
from pumpbook_site.pages.network.open_network import EXPORT_KEY, NETWORK_KEY, OpenNetwork
from pumpbook_site.pages.network.pagination import Pager
from pumpbook_site.pages.page import Page
from pumpbook_site.widgets.canvas import Canvas

_SNAPSHOT = (
    "This file holds the network at time zero. Patterns, timed and tank controls, rules, volume "
    "curves, pressure-driven demand, leakage and water quality are not in it."
)


class NetworkPage(Page):
    route = "network"
    title = "Pipe network"
    description = (
        "Solve loops, several sources or an EPANET file, and see the system curve that each pump "
        "faces."
    )

    def open(self, named: Mapping[str, str]) -> None:
        self.opened = OpenNetwork(self.browser)
        self.editor = NetworkEditor(self.opened)
        self._start_afresh()
        if unknown := set(named) - {"example", "from"}:
            raise InputError("link", f"{quoted(min(unknown))} is unknown. Use example.")
        if "example" in named:
            self._open_example(named["example"])
        elif "from" in named:
            if EXPORT_KEY not in self.browser.store:
                raise InputError("link", "Open the workbench, and export its system again.")
            self._open(parse_network(self.browser.store[EXPORT_KEY]))
            self.browser.save(EXPORT_KEY, None)
        elif self.opened.is_damaged:
            text = "Your last network cannot be opened. Download it before you edit this one."
            self.browser.tell(text, "Download", "rescue")

    def _start_afresh(self) -> None:
        self.map, self.pump = NetworkMap(), ""
        self.pagers = {name: Pager(name) for name in findings.TABLES}
        self.editor.on_action("sheet", self.editor.sheet)

    def _open(self, network: Network) -> None:
        self.opened.open(network)
        self._start_afresh()

    def _open_example(self, name: str) -> None:
        if name not in EXAMPLE_NETWORKS:
            raise InputError(
                "link", f"There is no such example. Use {', '.join(EXAMPLE_NETWORKS)}."
            )
        self._open(example_network(name))

    @property
    def own_units(self) -> UnitSystem:
        return shown_units(self.opened.network.flow_units)

    @property
    def has_fault(self) -> bool:
        self.opened.solve()
        return bool(self.opened.error or self.editor.faults)

    def on_stored(self, key: str) -> None:
        if key == NETWORK_KEY:
            self.opened.follow_other_tab()
            self.editor.reset()

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        network = parse_network(data)
        self._open(replace(network, title=network.title or filename.removesuffix(".inp")[:120]))

    def _pager(self, name: str) -> Pager:
        return self.pagers.get(name, self.editor.pager)

    def on_input(self, name: str, text: str) -> None:
        if name == "example":
            if text:
                self._open_example(text)
        elif name == "pump":
            self.pump = text
        elif name == "find.map":
            self.map.find(text, self.opened.network)
        elif name.startswith("find."):
            self._pager(name.removeprefix("find.")).find(text)
        else:
            self.editor.on_input(name, text, self.units)

    def on_action(self, action: str, value: str) -> None:
        opened, browser = self.opened, self.browser
        if action in ("undo", "redo"):
            opened.step(*(opened.past, opened.future)[:: 1 if action == "undo" else -1])
            self.editor.reset()
        elif action == "save":
            browser.download(self._name, "inp", format_network(opened.network, [_SNAPSHOT]))
            browser.tell(_SNAPSHOT)
        elif action == "rescue":
            browser.download("damaged network", "inp", browser.store.get(NETWORK_KEY, ""))
        elif action == "csv":
            if self.has_fault or not opened.solution:
                raise InputError("", "These results are out of date. Correct the network first.")
            table = findings.TABLES[value](opened.solution, None)
            # The mark makes spreadsheets read UTF-8.
            browser.download(f"{self._name} {value}", "csv", "\ufeff" + table.to_csv(self.units))
        elif action == "turn":
            name, _, step = value.partition(".")
            self._pager(name).page += int(step)
        elif action == "map":
            self.map.move(value)
        else:
            self.editor.on_action(action, value)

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

    def _heading(self) -> Markup:
        opened = self.opened
        examples = (tag("option", title, value=name) for name, title in EXAMPLE_NETWORKS.items())
        actions = tag(
            "div.actions",
            tag(
                "select",
                tag("option", "Examples", value="", selected=True),
                examples,
                name="example",
                aria_label="Open an example",
            ),
            button("↶", "undo", style=".icon", disabled=not opened.past, aria_label="Undo"),
            button("↷", "redo", style=".icon", disabled=not opened.future, aria_label="Redo"),
            file_button("Open .inp", "network", LARGEST_FILE),
            button("Save .inp", "save"),
        )
        return tag("div.heading.with-actions", tag("h1", self._name), actions)

    def render(self, canvas: Canvas) -> Markup:
        opened, is_stale = self.opened, self.has_fault
        solution = opened.solution
        duty, charts = findings.pump_view(opened, self.pump, canvas)
        drawing = self.map.render(opened.network, None if opened.error else solution, canvas.units)
        summary, tables = None, []
        if solution:
            summary = findings.summary(solution, canvas)
            tables = [
                findings.result_table(solution, each, canvas) for each in self.pagers.values()
            ]
        overview = tag(
            "div.side-by-side",
            tag("div.outputs", drawing, tag("div.results", summary, data_stale=is_stale)),
            tag("div.results", duty, charts, data_stale=is_stale) if duty else None,
        )
        return join(
            self._heading(),
            findings.answer(opened, canvas, has_typing_fault=bool(self.editor.faults)),
            tag(
                "div.network",
                overview,
                self.editor.render(canvas.units),
                tag("div.results.side-by-side", tables, data_stale=is_stale),
            ),
        )


PAGES = {NetworkPage.route: NetworkPage}
