"""The open project: its edits, their undoing, its saving and its solution."""

import secrets
from functools import lru_cache
from itertools import count

from pumpbook.errors import InputError
from pumpbook.io.project import storage
from pumpbook.io.project.forms import ProjectForms, project_units
from pumpbook.io.project.schema import Document
from pumpbook.io.project.solving import SolvedProject, solve_project
from pumpbook.units import UnitSystem
from pumpbook_site.browser import Browser

PROJECT_KEY = "pumpbook.project."
PUMP_KEY = "pumpbook.pump."
CURRENT_KEY = "pumpbook.current"
UNDO_STEPS = 100


def new_key(prefix: str) -> str:
    return prefix + secrets.token_hex(6)


def project_name(document: Document) -> str:
    return document.get("about", {}).get("name", "").strip() or "Untitled system"


def renamed(document: Document, name: str) -> Document:
    return document | {"about": document.get("about", {}) | {"name": name[:200]}}


@lru_cache(maxsize=256)
def summary(text: str) -> tuple[str, str, bool]:
    """A stored project's name, a line about it, and whether it can be opened."""
    try:
        document = storage.loads(text)
    except InputError as error:
        return "A project that cannot be opened", str(error), False
    pumps = len(document.get("pumps", ()))
    duty = document.get("duty", {}).get("flow", "No flow")[:40]
    return project_name(document), f"{duty}, {pumps or 'no'} pump{'' if pumps == 1 else 's'}", True


class OpenProject:
    """An example or a linked project has no `key` until it is edited, so it overwrites nothing.

    `solved` is the last good solution. It is stale while there are `errors`.
    """

    def __init__(self, browser: Browser, document: Document, key: str = "") -> None:
        self.browser, self.key = browser, key
        self.past: list[Document] = []
        self.future: list[Document] = []
        self.solved: SolvedProject | None = None
        self.edited = ""
        self._show(document)

    def _show(self, document: Document) -> None:
        self.document, self.forms = document, ProjectForms(document)
        self.errors = self.forms.errors
        if not self.errors:
            try:
                self.solved = solve_project(self.forms, project_units(document))
            except InputError as error:
                self.errors = [error]

    def change(self, document: Document, edited: str = "") -> None:
        """Make an edit. Keystrokes in one field, named by `edited`, undo as one."""
        if document == self.document:
            return
        if not (edited and edited == self.edited):
            self.past = [*self.past[1 - UNDO_STEPS :], self.document]
        self.future, self.edited = [], edited
        self._keep(document)

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)

    def _step(self, source: list[Document], target: list[Document]) -> None:
        if source:
            target.append(self.document)
            self.edited = ""
            self._keep(source.pop())

    def _keep(self, document: Document) -> None:
        # Saved before it is solved, so that no fault in solving can lose the edit.
        self.document = document
        self._save()
        self._show(self.document)

    def keep(self) -> None:
        """Store a project that has not been edited."""
        shown = self.document
        self._save()
        if self.document is not shown:
            self._show(self.document)

    def _save(self) -> None:
        if not self.key:
            self.key, self.document = new_key(PROJECT_KEY), self._named_apart()
        self.browser.save(self.key, storage.dumps(self.document, compact=True))
        self.browser.save(CURRENT_KEY, self.key)

    def _named_apart(self) -> Document:
        """With a number after its name, if a stored project has that name already."""
        name, stored = project_name(self.document), self.browser.store.items()
        taken = {summary(text)[0] for key, text in stored if key.startswith(PROJECT_KEY)}
        if name not in taken:
            return self.document
        return renamed(
            self.document, next(new for n in count(2) if (new := f"{name[:190]} {n}") not in taken)
        )

    def follow_other_tab(self) -> None:
        """Take up this project as another tab saved it. One deleted there is kept here."""
        try:
            document = storage.loads(self.browser.store[self.key])
        except (KeyError, InputError):
            self.key = ""
            return
        if document != self.document:
            self.past, self.future, self.edited = (
                [*self.past[1 - UNDO_STEPS :], self.document],
                [],
                "",
            )
            self._show(document)

    def in_units(self, units: UnitSystem) -> Document:
        """For a file or link, which then opens in the units that its author saw."""
        return self.document | {"about": self.document.get("about", {}) | {"units": str(units)}}
