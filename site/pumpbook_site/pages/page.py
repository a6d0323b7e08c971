"""The base class of every page."""

from collections.abc import Iterator, Mapping
from typing import Any

from markupsafe import Markup

from pumpbook.errors import InputError, quoted
from pumpbook.units import SI, UnitSystem
from pumpbook_site.browser import Browser
from pumpbook_site.markup import tag
from pumpbook_site.store import Record
from pumpbook_site.widgets.canvas import Canvas

INTERNAL_ERROR = "This is a fault in pumpbook, not in your input."


def removed_control_error(text: str) -> InputError:
    """The error for text typed into a control that an edit just before it had removed."""
    return InputError("", f"{quoted(text)} was not used, because its box is no longer on the page.")


class EventHandler:
    """Takes the reader's events. An InputError raised by one is shown, and changes nothing."""

    def on_input(self, name: str, text: str) -> None:
        """The control called `name` now holds `text`."""

    def on_action(self, action: str, value: str) -> None:
        """A button was pressed."""

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        """The file button called `name` was given a file."""


class Page(EventHandler):
    """A page takes events and renders HTML. `route` is its folder in the site.

    `unread` holds, by control name, typed text on which `on_input` failed with an unexpected
    exception. The session keeps it there until that control is typed in or a button is pressed.
    """

    route = ""
    title = ""
    description = ""

    def __init__(self, browser: Browser) -> None:
        self.browser = browser
        self.link_units: UnitSystem | None = None
        self.unread: dict[str, str] = {}

    @property
    def root(self) -> str:
        """The relative path from this page to the site's root."""
        return "../" * len(self.route.split("/")) if self.route else ""

    @property
    def has_fault(self) -> bool:
        """An input has an error, so any results on show are out of date."""
        return False

    @property
    def internal_error(self) -> Exception | None:
        """The unexpected exception that calculating the present inputs raised, if it raised one."""
        return None

    @property
    def has_work(self) -> bool:
        """Some results are still to be worked out, so the parts that show them cannot be drawn."""
        return False

    @property
    def shows_progress(self) -> bool:
        """Whether the work is so long that even a new page is shown before it is done."""
        return False

    def work(self) -> bool:
        """Do one short step of that work. Return whether the page can now show more."""
        return False

    def finish_work(self) -> None:
        while self.has_work:
            self.work()

    @property
    def own_units(self) -> UnitSystem:
        """The units that the page's document was written in."""
        return SI

    @property
    def units(self) -> UnitSystem:
        """The link's units, or else the reader's.

        Until the reader chooses, a document keeps its own units within their system, such as L/s.
        """
        browser = self.browser
        if chosen := browser.typing_units or self.link_units or browser.store.units:
            return chosen
        own, preset = self.own_units, browser.preset
        return own if preset in ("", own.preset) else UnitSystem(preset)

    @property
    def record(self) -> Record[Any] | None:
        """The stored document that the page is editing, if there is one."""
        return None

    def open(self, named: Mapping[str, str]) -> None:
        """Start from the names and values of a link."""

    def reopen(self, named: Mapping[str, str], record: Record[Any] | None) -> None:
        """Show again what was shown with this address and record, whatever was opened since."""
        self.open(named)

    def stay_for(self, named: Mapping[str, str]) -> bool:
        """Follow a new address of this same page without starting afresh, if it can."""
        return False

    def refuse_link(self, error: InputError) -> None:
        """Open without the link, and say what was wrong with it."""
        self.open({})
        self.browser.notify(f"The link could not be used. {self.units.say(error.problem)}")

    def on_units(self) -> None:
        """The reader has chosen other units."""

    def on_stored(self, key: str) -> None:
        """Another tab has changed what is stored under `key`."""

    def address(self) -> dict[str, str]:
        """What the address bar must hold for a reload to come back here."""
        return {}

    def link(self) -> dict[str, str]:
        """What a link must hold to show this to someone else."""
        return self.address()

    def link_note(self) -> str:
        """A sentence on anything that the link leaves out."""
        return ""

    def search_text(self) -> str:
        """What the site's search reads, besides the title and description."""
        return ""

    def tour(self) -> Iterator[None]:
        """Visit each state of the page, so that the build ships all that they import."""
        yield

    def render(self, canvas: Canvas) -> Markup:
        raise NotImplementedError

    def render_heading(self) -> Markup:
        """The title and any Undo button. It is shown even when nothing else can be."""
        return tag("div.heading", tag("h1", self.title))

    def render_inputs(self, units: UnitSystem) -> Markup | None:
        """The inputs with no results, for when the results cannot be calculated or shown."""
        return None
