"""The projects on this device, the examples, and files in and out."""

from collections.abc import Iterator

from markupsafe import Markup

from pumpbook.io.project import storage
from pumpbook_site.markup import button, file_button, join
from pumpbook_site.pages.saved_work import SavedWork
from pumpbook_site.pages.workbench.tool import Tool, ToolHost, example_cards, tool_heading
from pumpbook_site.store import ARCHIVE_FORMAT, LARGEST_ARCHIVE
from pumpbook_site.widgets.canvas import Canvas


class ProjectsTool(Tool):
    def __init__(self, host: ToolHost, argument: str = "") -> None:
        super().__init__(host, argument)
        self.saved_work = SavedWork(host)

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
        self.saved_work.on_input(name, text)

    def on_action(self, action: str, value: str) -> None:
        if action == "example":
            self.host.open_example(value)
            self.host.close_tool()
        else:
            self.saved_work.on_action(action, value)

    def tour(self) -> Iterator[None]:
        self.on_action("export", "")
        yield

    def render(self, canvas: Canvas) -> Markup:
        return join(
            tool_heading(
                "Projects",
                file_button("Open a file", "project", LARGEST_ARCHIVE),
                button("New system", "tool", "new", ".main"),
            ),
            self.saved_work.render(),
            example_cards(),
        )


TOOL = ProjectsTool
