"""The base class of the workbench's tools, such as the report and the pump library."""

import re
from collections.abc import Iterator
from typing import Protocol

from markupsafe import Markup

from pumpbook.io.examples import EXAMPLE_PROJECTS, example_project
from pumpbook.io.project.schema import Document
from pumpbook.systems.solution import SystemSolution
from pumpbook.units import UnitSystem
from pumpbook_site.markup import Child, button, tag
from pumpbook_site.pages.page import EventHandler
from pumpbook_site.pages.saved_work import Editor
from pumpbook_site.pages.workbench.open_project import OpenProject
from pumpbook_site.store import Draft, Record
from pumpbook_site.widgets.canvas import Canvas


class ToolHost(Editor, Protocol):
    """What a tool may use of the workbench."""

    project: OpenProject

    @property
    def units(self) -> UnitSystem: ...

    def pinned_comparison(self, solution: SystemSolution) -> Markup | None: ...

    def link(self) -> dict[str, str]: ...

    def open_project(self, document: Document, record: Record[Document] | None = None) -> None: ...

    def open_example(self, name: str) -> None: ...


class Tool(EventHandler):
    """A task that fills the workbench page until it is closed.

    It is opened by the action `tool`, with the value `name` or `name:argument`. The address
    holds the `argument` for as long as the tool does.
    """

    # As for `Page.shows_progress`.
    shows_progress = False

    def __init__(self, host: ToolHost, argument: str = "") -> None:
        self.host, self.argument = host, argument

    @property
    def kept(self) -> Draft | None:
        """Where the tool keeps its unfinished input, if it does."""
        return None

    @property
    def has_work(self) -> bool:
        """Whether it has a long calculation under way, as for `Page.has_work`."""
        return False

    def work(self) -> bool:
        return False

    def tour(self) -> Iterator[None]:
        """Visit each state, so that the build ships all that they import."""
        yield

    def render(self, canvas: Canvas) -> Markup:
        raise NotImplementedError

    def render_inputs(self) -> Markup | None:
        """The inputs alone, for when `render` fails."""
        return None


def tool_heading(title: str, *actions: Child, page: str = "Workbench") -> Markup:
    back = button(f"← {page}", "close-tool", id="close-tool")
    return tag("div.heading.with-actions", tag("h1", title), tag("div.actions", back, actions))


def example_card(name: str, title: str, summary: str) -> Markup:
    """An item of a list of cards. It sends the action `example`."""
    return tag("li", button((tag("strong", title), tag("span", summary)), "example", name, ".card"))


def example_cards() -> Markup:
    def summary(name: str) -> str:
        return re.split(r"(?<=[a-zF)]\.) ", str(example_project(name)["about"]["notes"]))[0]

    names = (name for name in EXAMPLE_PROJECTS if name != "blank")
    cards = (example_card(name, EXAMPLE_PROJECTS[name], summary(name)) for name in names)
    return tag("section.topic", tag("h2", "Examples"), tag("ul.cards", cards))
