"""What Python knows of the reader's browser, and the replies that it sends there."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pumpbook.errors import Text
from pumpbook.io.jobs.job import Answers
from pumpbook.units import UnitSystem
from pumpbook_site.charts.plot import Plot
from pumpbook_site.shelves import NetworkShelf, ProjectShelf, Shelf
from pumpbook_site.store import Store, Version


class Toast(NamedTuple):
    """A message that is shown until the next event. It has a button if it has an `action`."""

    text: Text
    label: str = ""
    action: str = ""
    value: str = ""


class Device(NamedTuple):
    """What the browser says of its locale, of its storage, and of installing the site.

    `locale_units` is "si" or "us", or is empty where there is no browser.
    `pinned` and `recent` are the lists of shortcuts.py.
    `unsaved` holds the keys that there was no room for.
    """

    locale_units: str = ""
    pinned: str = ""
    recent: str = ""
    can_store: bool = True
    unsaved: Sequence[str] = ()
    is_persistent: bool = False
    is_safari: bool = False
    is_installed: bool = False
    can_install: bool = False


class Browser:
    """The reader's tab, which lasts from page to page.

    `effects` are requests to the page's script (static/js/effects.js), sent with the next reply.
    `is_dragging` holds if the reader's last act was to move a slider. `is_retyping` holds if it was
    a further keystroke in the same text, which must then act as if it had been typed all at once.
    While typed text is being read, `typing_units` are the units that were on show as it was typed.
    `field_units` holds, by control name, the units that the reader has picked beside a box.
    `versions` holds the earlier versions of the record that they were last asked for, by its key.
    `last_job` is the job whose questions were on show last. A calculator leads back to its answers.
    """

    def __init__(self) -> None:
        self.store = Store()
        self.projects, self.networks = ProjectShelf(self.store), NetworkShelf(self.store)
        self.shelves: tuple[Shelf[Any], ...] = (self.projects, self.networks)
        self.versions: dict[str, list[Version]] = {}
        self.device = Device()
        self.effects: dict[str, Any] = {}
        self.is_dragging = self.is_retyping = self.is_embedded = False
        self.typing_units: UnitSystem | None = None
        self.field_units: dict[str, str] = {}
        self.last_job: Answers | None = None
        self.site_url = ""
        self.toast: Toast | None = None

    @property
    def preset(self) -> str:
        """The reader's system of units: the one that they chose, or else their locale's.

        Inside someone else's page there is no switch to undo a guess, so none is made.
        """
        if chosen := self.store.units:
            return chosen.preset
        return "" if self.is_embedded else self.device.locale_units

    def leave_job_for(self, route: str) -> None:
        """Forget the last job, unless the page that opens is that job's own calculator."""
        calculator = self.last_job.job.calculator if self.last_job else None
        if calculator is None or calculator.id != route:
            self.last_job = None

    def shelf_of(self, key: str) -> Shelf[Any] | None:
        """The shelf that holds a record of this key, if one does."""
        return next((shelf for shelf in self.shelves if key in shelf.records), None)

    def recall_versions(self, key: str) -> None:
        """Ask for the earlier versions of a record. They are too large to be sent unasked."""
        self.versions = {}
        if key:
            self.effects["recall"] = key

    def download(self, name: str, extension: str, text: str) -> None:
        """Save text as a file, under a safe form of `name`."""
        stem = re.sub(r"[^\w]+", "-", name.lower()).strip("-")[:80] or "pumpbook"
        self.effects["download"] = {"name": f"{stem}.{extension}", "text": text}

    def focus(self, element_id: str) -> None:
        self.effects["focus"] = element_id

    def scroll_to_top(self) -> None:
        self.effects["top"] = True

    def notify(self, text: Text, label: str = "", action: str = "", value: str = "") -> None:
        """Show a message, with a button called `label` if there is an `action` for it to send."""
        self.toast = Toast(text, label, action, value)

    def offer_undo(self, text: Text) -> None:
        """Say what has just been changed, with a button that undoes it."""
        self.notify(text, "Undo", "undo")


@dataclass(frozen=True)
class Reply:
    """The answer to one batch of events.

    `message` is JSON for the page's script, and `plots` are its charts in order.
    """

    message: dict[str, Any] = field(default_factory=dict)
    plots: tuple[Plot, ...] = ()
