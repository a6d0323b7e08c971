"""The projects on this device, the examples, and files in and out."""

import re
from collections.abc import Callable

from markupsafe import Markup

from pumpbook.io.examples import EXAMPLE_PROJECTS, FIRST_PROJECT, example_project
from pumpbook.io.project import storage
from pumpbook.io.project.schema import Document
from pumpbook_site.markup import button, file_button, join, tag
from pumpbook_site.pages.workbench.open_project import project_name, renamed, summarise
from pumpbook_site.pages.workbench.tool import Tool, ToolHost, tool_heading
from pumpbook_site.store import ARCHIVE_FORMAT, LARGEST_ARCHIVE, Record
from pumpbook_site.widgets.canvas import Canvas


class ProjectsTool(Tool):
    """Lists the stored projects. `renaming` is the key of the one whose name is being typed."""

    def __init__(self, host: ToolHost, argument: str = "") -> None:
        super().__init__(host, argument)
        self.renaming = ""
        self._restore: Callable[[], None] | None = None
        self._reopen: Record[Document] | None = None

    def _switch_to(self, document: Document, record: Record[Document] | None = None) -> None:
        """Open another project, and stay in this tool."""
        self.host.open_project(document, record)
        self.host.tool = self

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        """Add an archive's records, or open a project as a new one beside the others."""
        host, parsed = self.host, storage.parse_json(data, LARGEST_ARCHIVE)
        if parsed.get("format") == ARCHIVE_FORMAT:
            host.browser.notify(host.browser.store.import_archive(parsed))
            return
        host.open_project(storage.loads(data))
        host.project.save()
        host.close_tool()

    def on_input(self, name: str, text: str) -> None:
        project = self.host.project
        if project.is_stored_under(self.renaming):
            project.change(renamed(project.document, text), "about.name")
        elif record := self.host.browser.store.projects.get(self.renaming):
            record.write(renamed(record.read(), text))

    def on_action(self, action: str, value: str) -> None:
        host, browser = self.host, self.host.browser
        self.renaming = value if action == "rename" else ""
        if action == "example":
            host.open_project(example_project(value), example=value)
            host.close_tool()
        elif action == "export":
            browser.download("pumpbook everything", "json", browser.store.export_archive())
        elif action == "restore" and self._restore:
            self._restore()
            if self._reopen:
                self._switch_to(self._reopen.read(), self._reopen)
        elif record := browser.store.projects.get(value):
            self._on_project(action, record)

    def _on_project(self, action: str, record: Record[Document]) -> None:
        host, browser = self.host, self.host.browser
        if action == "rename":
            browser.focus("new-name")
        elif action == "open":
            host.open_project(record.read(), record)
            host.close_tool()
        elif action == "copy":
            document = record.read()
            browser.store.new_project().write(renamed(document, f"{project_name(document)} copy"))
        elif action == "download":
            browser.download("damaged project", "json", record.text or "")
        elif action == "delete":
            self._restore = record.delete()
            self._reopen = record if host.project.is_stored_under(record.key) else None
            if self._reopen:
                self._switch_to(example_project(FIRST_PROJECT))
            browser.notify("Project deleted.", "Undo", "restore")

    def _row(self, record: Record[Document]) -> tuple[str, Markup]:
        """The text that a project's row is sorted by, and the row."""
        key, (name, about, is_readable) = record.key, summarise(record)
        if key == self.renaming:
            box = tag(
                "input", type="text", id="new-name", name="name", value=name, aria_label="New name"
            )
            return "", tag(
                "li.row.listed", tag("div", tag("div.box", box)), button("Done", "done"), id=key
            )

        def act(label: str, action: str) -> Markup:
            return button(label, action, key, ".quiet", aria_label=f"{label} {name}")

        if not is_readable:
            title = tag("span.title", name, tag("span.detail", about))
            actions = [act("Download", "download")]
        else:
            detail = tag(
                "span.detail",
                about,
                ", open now" if self.host.project.is_stored_under(key) else None,
            )
            title = button(tag("span.title", name, detail), "open", key, ".row-head")
            actions = [act("Rename", "rename"), act("Duplicate", "copy")]
        tools = tag("div.actions", actions, act("Delete", "delete"))
        return name.casefold(), tag("li.row.listed", title, tools, id=key)

    def render(self, canvas: Canvas) -> Markup:
        rows = sorted(map(self._row, self.host.browser.store.projects.values()))
        examples = (
            tag(
                "li",
                button(
                    (tag("strong", title), tag("span", _first_sentence_of_notes(name))),
                    "example",
                    name,
                    ".card",
                ),
            )
            for name, title in EXAMPLE_PROJECTS.items()
            if name != "blank"
        )
        return join(
            tool_heading(
                "Projects",
                file_button("Open a file", "project", LARGEST_ARCHIVE),
                button("New system", "example", "blank", ".main"),
            ),
            tag(
                "section.block",
                tag(
                    "div.bar",
                    tag("h2", "On this device"),
                    button("Export everything", "export", style=".quiet"),
                ),
                tag("ul.rows", (row for _, row in rows)) if rows else None,
                tag(
                    "p.note",
                    None if rows else "Nothing yet. ",
                    "This browser keeps every edit. To restore an export, choose Open a file.",
                ),
            ),
            tag("section.topic", tag("h2", "Examples"), tag("ul.cards", examples)),
        )


def _first_sentence_of_notes(name: str) -> str:
    return re.split(r"(?<=[a-zF)]\.) ", str(example_project(name)["about"]["notes"]))[0]


TOOL = ProjectsTool
