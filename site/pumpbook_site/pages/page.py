"""What every page does."""

from collections.abc import Iterator, Mapping

from markupsafe import Markup

from pumpbook.errors import InputError
from pumpbook.units import SI, UnitSystem
from pumpbook_site.browser import Browser
from pumpbook_site.widgets.canvas import Canvas


class Handler:
    """Takes the reader's events. An InputError raised by one is shown, and changes nothing."""

    def on_input(self, name: str, text: str) -> None:
        """The control called `name` now holds `text`."""

    def on_action(self, action: str, value: str) -> None:
        """A button was pressed."""

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        """The file button called `name` was given a file."""


class Page(Handler):
    """`route` is its folder in the site. While `has_fault`, its results are not current."""

    route = ""
    title = ""
    description = ""

    def __init__(self, browser: Browser) -> None:
        self.browser = browser
        self.link_units: UnitSystem | None = None

    @property
    def root(self) -> str:
        """The way from this page to the site's root."""
        return "../" * len(self.route.split("/")) if self.route else ""

    @property
    def has_fault(self) -> bool:
        return False

    @property
    def own_units(self) -> UnitSystem:
        """For a reader who has not chosen any."""
        return SI

    @property
    def units(self) -> UnitSystem:
        return self.link_units or self.browser.preferred_units or self.own_units

    def open(self, named: Mapping[str, str]) -> None:
        """Start from the names and values of a link."""

    def stay_for(self, named: Mapping[str, str]) -> bool:
        """Follow a new address of this same page without starting afresh, if it can."""
        return False

    def refuse_link(self, error: InputError) -> None:
        self.open({})
        self.browser.tell(f"The link could not be used. {self.units.say(error.problem)}")

    def on_stored(self, key: str) -> None:
        """Another tab has changed what is stored under `key`."""

    def address(self) -> dict[str, str]:
        """What the address bar must hold for a reload to come back here."""
        return {}

    def link(self) -> dict[str, str]:
        """What a link must hold to show this to someone else."""
        return self.address()

    def search_text(self) -> str:
        """What the site's search reads, besides the title and description."""
        return ""

    def tour(self) -> Iterator[None]:
        """Visit each state of the page, so that the build ships all that they import."""
        yield

    def render(self, canvas: Canvas) -> Markup:
        raise NotImplementedError
