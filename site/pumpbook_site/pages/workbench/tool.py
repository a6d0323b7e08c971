"""A task that takes over the workbench until it is closed."""

from collections.abc import Iterator
from typing import Protocol

from markupsafe import Markup

from pumpbook.io.project.schema import Document
from pumpbook.units import UnitSystem
from pumpbook_site.browser import Browser
from pumpbook_site.markup import Child, button, tag
from pumpbook_site.pages.page import Handler
from pumpbook_site.pages.workbench.open_project import OpenProject
from pumpbook_site.widgets.canvas import Canvas


class ToolHost(Protocol):
    """What a tool may use of the workbench."""

    browser: Browser
    project: OpenProject
    tool: "Tool | None"

    @property
    def units(self) -> UnitSystem: ...

    def link(self) -> dict[str, str]: ...

    def close_tool(self) -> None: ...

    def open_project(self, document: Document, key: str = "", example: str = "") -> None: ...


class Tool(Handler):
    """Opened by the action `tool` with the value `name` or `name:argument`."""

    def __init__(self, host: ToolHost, argument: str = "") -> None:
        self.host, self.argument = host, argument

    def tour(self) -> Iterator[None]:
        """Visit each state, so that the build ships all that they import."""
        yield

    def render(self, canvas: Canvas) -> Markup:
        raise NotImplementedError


def tool_heading(title: str, *actions: Child) -> Markup:
    back = button("← Workbench", "close-tool", id="close-tool")
    return tag("div.heading.with-actions", tag("h1", title), tag("div.actions", back, actions))
