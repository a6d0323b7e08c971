"""The projects on this device, the examples, and files in and out."""

import re

from markupsafe import Markup

from pumpbook.io.examples import EXAMPLE_PROJECTS, FIRST_PROJECT, example_project
from pumpbook.io.project import storage
from pumpbook.io.project.schema import Document
from pumpbook_site.markup import button, file_button, join, tag
from pumpbook_site.pages.workbench import archive
from pumpbook_site.pages.workbench.open_project import (
    PROJECT_KEY,
    new_key,
    project_name,
    renamed,
    summary,
)
from pumpbook_site.pages.workbench.tool import Tool, tool_heading
from pumpbook_site.widgets.canvas import Canvas


class ProjectsTool(Tool):
    deleted: tuple[str, str] | None = None
    was_open = False
    renaming = ""

    def _swap(self, document: Document, key: str = "") -> None:
        """Open another project, and stay here."""
        self.host.open_project(document, key)
        self.host.tool = self

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        """A project opens as a new one, beside the others."""
        host, parsed = self.host, storage.parse_json(data, archive.LARGEST_ARCHIVE)
        if parsed.get("format") == archive.FORMAT:
            host.browser.tell(archive.import_all(host.browser, parsed))
            return
        host.open_project(storage.loads(data))
        host.project.keep()
        host.close_tool()

    def on_input(self, name: str, text: str) -> None:
        project, browser = self.host.project, self.host.browser
        if self.renaming and self.renaming == project.key:
            project.change(renamed(project.document, text), "about.name")
        elif self.renaming in browser.store:
            document = renamed(storage.loads(browser.store[self.renaming]), text)
            browser.save(self.renaming, storage.dumps(document, compact=True))

    def on_action(self, action: str, value: str) -> None:
        host, browser = self.host, self.host.browser
        text = browser.store.get(value) if value.startswith(PROJECT_KEY) else None
        self.renaming = value if action == "rename" else ""
        if action == "example":
            host.open_project(example_project(value), example=value)
            host.close_tool()
        elif action == "export":
            browser.download("pumpbook everything", "json", archive.export_all(browser))
        elif action == "restore" and self.deleted:
            browser.save(*self.deleted)
            if self.was_open:
                self._swap(storage.loads(self.deleted[1]), self.deleted[0])
        elif text is None:
            return
        elif action == "rename":
            browser.focus("new-name")
        elif action == "open":
            host.open_project(storage.loads(text), value)
            host.close_tool()
        elif action == "copy":
            document = storage.loads(text)
            copy = renamed(document, f"{project_name(document)} copy")
            browser.save(new_key(PROJECT_KEY), storage.dumps(copy, compact=True))
        elif action == "download":
            browser.download("damaged project", "json", text)
        elif action == "delete":
            self.deleted = (value, text)
            browser.save(value, None)
            self.was_open = value == host.project.key
            if self.was_open:
                self._swap(example_project(FIRST_PROJECT))
            browser.tell("Project deleted.", "Undo", "restore")

    def _row(self, key: str, text: str) -> tuple[str, Markup]:
        """The row, after what it is sorted by."""
        name, about, is_sound = summary(text)
        if key == self.renaming:
            box = tag(
                "input", type="text", id="new-name", name="name", value=name, aria_label="New name"
            )
            return "", tag(
                "li.row.listed", tag("div", tag("div.box", box)), button("Done", "done"), id=key
            )

        def act(label: str, action: str) -> Markup:
            return button(label, action, key, ".quiet", aria_label=f"{label} {name}")

        if not is_sound:
            title = tag("span.title", name, tag("span.detail", about))
            actions = [act("Download", "download")]
        else:
            detail = tag(
                "span.detail", about, ", open now" if key == self.host.project.key else None
            )
            title = button(tag("span.title", name, detail), "open", key, ".row-head")
            actions = [act("Rename", "rename"), act("Duplicate", "copy")]
        tools = tag("div.actions", actions, act("Delete", "delete"))
        return name.casefold(), tag("li.row.listed", title, tools, id=key)

    def render(self, canvas: Canvas) -> Markup:
        store = self.host.browser.store
        rows = sorted(
            self._row(key, text) for key, text in store.items() if key.startswith(PROJECT_KEY)
        )
        examples = (
            tag(
                "li",
                button((tag("strong", title), tag("span", _notes(name))), "example", name, ".card"),
            )
            for name, title in EXAMPLE_PROJECTS.items()
            if name != "blank"
        )
        return join(
            tool_heading(
                "Projects",
                file_button("Open a file", "project", archive.LARGEST_ARCHIVE),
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


def _notes(name: str) -> str:
    return re.split(r"(?<=[a-zF)]\.) ", str(example_project(name)["about"]["notes"]))[0]


TOOL = ProjectsTool
