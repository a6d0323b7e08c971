"""The reader's work on the device: the keys of localStorage, and what each one holds.

The keys and their contents are released, and are listed in docs/projects.md. The page's script
(static/js/store.js) sends all of them when a page opens, and writes back `Store.take_changes()`.
"""

import json
import secrets
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from pumpbook.errors import InputError
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.epanet.writing import format_network
from pumpbook.io.project import library, storage
from pumpbook.io.project.schema import Document
from pumpbook.units import UnitSystem

Content = TypeVar("Content")

ARCHIVE_FORMAT = "pumpbook-archive"
LARGEST_ARCHIVE = 20_000_000
MOST_ARCHIVED = 2000

_OWN_PREFIX = "pumpbook."
_PROJECT_PREFIX = "pumpbook.project."
_PUMP_PREFIX = "pumpbook.pump."
_CURRENT = "pumpbook.current"
_UNITS = "pumpbook.units"
# These belong to one device, so an archive leaves them out.
_SETTINGS = (_CURRENT, _UNITS)


class UnreadableRecordError(InputError):
    """A stored record is damaged, is from a newer version, or meets a fault in pumpbook."""


@dataclass(frozen=True)
class RecordFormat(Generic[Content]):
    """How one kind of content is read from text and written to it."""

    loads: Callable[[str], Content]
    dumps: Callable[[Content], str]

    def read(self, text: str) -> Content:
        """Raises only UnreadableRecordError, so that one record cannot stop a page from opening."""
        try:
            return self.loads(text)
        except InputError as error:
            raise UnreadableRecordError(error.field, error.problem) from error
        except Exception as error:
            traceback.print_exception(error)
            problem = "Reading it failed. This is a fault in pumpbook, not in your work."
            raise UnreadableRecordError("", problem) from error


PROJECT_FORMAT = RecordFormat(storage.loads, partial(storage.dumps, compact=True))
PUMP_FORMAT = RecordFormat(library.loads, library.dumps)
NETWORK_FORMAT = RecordFormat(parse_network, format_network)


@dataclass(frozen=True, eq=False)
class Record(Generic[Content]):
    """One key of the store, which may hold nothing."""

    store: "Store"
    key: str
    format: RecordFormat[Content]

    @property
    def text(self) -> str | None:
        """What is stored, as it is. An unreadable record can still be downloaded from this."""
        return self.store.texts.get(self.key)

    def read(self) -> Content:
        """The content. An unreadable record raises UnreadableRecordError, and is left as it is."""
        if self.text is None:
            raise UnreadableRecordError("", "It is no longer on this device.")
        return self.format.read(self.text)

    def write(self, content: Content) -> None:
        self.write_text(self.format.dumps(content))

    def write_text(self, text: str) -> None:
        self.store._set(self.key, text)

    def delete(self) -> Callable[[], None]:
        """Remove the record. The function that is returned puts it back."""
        restore = partial(self.store._set, self.key, self.text)
        self.store._set(self.key, None)
        return restore


class Store:
    """Python's copy of localStorage. `texts` is that copy, by key."""

    def __init__(self) -> None:
        self._texts: dict[str, str] = {}
        self._changes: dict[str, str | None] = {}
        self.network = Record(self, "pumpbook.network", NETWORK_FORMAT)
        # The network that a file or an example last replaced.
        self.previous_network = Record(self, "pumpbook.network.previous", NETWORK_FORMAT)
        # The workbench's system, on its way to the network page.
        self.exported_network = Record(self, "pumpbook.network.export", NETWORK_FORMAT)

    @property
    def texts(self) -> Mapping[str, str]:
        return self._texts

    def load(self, texts: Mapping[str, str]) -> None:
        """Start again from everything that the browser holds."""
        self._texts = dict(texts)

    def receive(self, key: str, text: str | None) -> None:
        """Take in what another tab has stored, or removed if `text` is None."""
        if text is None:
            self._texts.pop(key, None)
        else:
            self._texts[key] = text

    def take_changes(self) -> dict[str, str | None]:
        """What the browser must write since this was last called. None removes a key."""
        changes, self._changes = self._changes, {}
        return changes

    def _set(self, key: str, text: str | None) -> None:
        if self._texts.get(key) != text:
            self.receive(key, text)
            self._changes[key] = text

    @property
    def units(self) -> UnitSystem | None:
        """The units that the reader chose, or None if there is no readable choice."""
        if _UNITS in self._texts:
            with suppress(InputError):
                return UnitSystem.parse(self._texts[_UNITS])
        return None

    def choose_units(self, units: UnitSystem) -> None:
        self._set(_UNITS, str(units))

    @property
    def projects(self) -> dict[str, Record[Document]]:
        """Every stored project, readable or not, by key."""
        return self._records(_PROJECT_PREFIX, PROJECT_FORMAT)

    def new_project(self) -> Record[Document]:
        """An empty record, under a key that is not in use."""
        return Record(self, _new_key(_PROJECT_PREFIX), PROJECT_FORMAT)

    @property
    def current_project(self) -> Record[Document] | None:
        """The project that was opened last, if it is still stored."""
        return self.projects.get(self._texts.get(_CURRENT, ""))

    def make_current(self, project: Record[Document]) -> None:
        self._set(_CURRENT, project.key)

    @property
    def pumps(self) -> dict[str, Record[Document]]:
        """Every pump in the reader's library, readable or not, by key."""
        return self._records(_PUMP_PREFIX, PUMP_FORMAT)

    def add_pump(self, pump: Document) -> None:
        """Put a pump in the library, unless it is there already."""
        if (text := PUMP_FORMAT.dumps(pump)) not in self._texts.values():
            self._set(_new_key(_PUMP_PREFIX), text)

    def _records(self, prefix: str, kind: RecordFormat[Content]) -> dict[str, Record[Content]]:
        return {key: Record(self, key, kind) for key in self._texts if key.startswith(prefix)}

    def export_archive(self) -> str:
        """All the work on the device as one file. Unreadable records go into it too."""
        records = {key: text for key, text in sorted(self._texts.items()) if key not in _SETTINGS}
        archive = {"format": ARCHIVE_FORMAT, "version": storage.VERSION, "records": records}
        return json.dumps(archive, indent=1)

    def import_archive(self, parsed: object) -> str:
        """Add the records of a parsed archive, replacing nothing. Returns a report of that."""
        records = storage.check_header(parsed, ARCHIVE_FORMAT).get("records")
        if not isinstance(records, dict) or not all(isinstance(x, str) for x in records.values()):
            raise InputError("records", "This archive is damaged. Export it again.")
        if len(records) > MOST_ARCHIVED:
            raise InputError("records", f"An archive holds {MOST_ARCHIVED} items at most.")
        here, added, left_out = set(self._texts.values()), 0, []
        for key, text in records.items():
            if text in here or key in _SETTINGS or not key.startswith(_OWN_PREFIX):
                continue
            prefix = next((p for p in (_PROJECT_PREFIX, _PUMP_PREFIX) if key.startswith(p)), "")
            if prefix or key not in self._texts:
                self._set(_new_key(prefix) if prefix else key, text)
                added += 1
            else:
                left_out.append(key.split(".")[1])
        report = f"Added {added} of {len(records)} items; nothing was replaced."
        if left_out:
            report += f" This device already has a {left_out[0]}, so the archive's was left out."
        return report


def _new_key(prefix: str) -> str:
    return prefix + secrets.token_hex(6)
