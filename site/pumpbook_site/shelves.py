"""The reader's named work, in two kinds: workbench projects and networks."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import count
from typing import Generic, NamedTuple

from pumpbook.io.project.forms import join, walk
from pumpbook.io.project.pictures import PICTURE
from pumpbook.io.project.schema import Document
from pumpbook.network.model import Network
from pumpbook_site import store as keys
from pumpbook_site.store import Content, Record, RecordFormat, Store, UnreadableRecordError

_MOST_DIFFERENCES = 3


class Summary(NamedTuple):
    """How a stored document is listed."""

    name: str
    detail: str
    is_readable: bool = True


class Shelf(Generic[Content]):
    """The stored documents of one kind, which the page at `route` edits."""

    noun: str
    route: str
    extension: str
    longest_name: int
    format: RecordFormat[Content]
    _prefix: str
    _current_key: str

    def __init__(self, store: Store) -> None:
        self.store = store

    @property
    def records(self) -> dict[str, Record[Content]]:
        """Every stored document, readable or not, by key."""
        return self.store.records(self._prefix, self.format)

    @property
    def deleted(self) -> dict[str, keys.Deleted]:
        return {
            key: each for key, each in self.store.deleted.items() if key.startswith(self._prefix)
        }

    def new_record(self) -> Record[Content]:
        """An empty record, under a key that is not in use."""
        return Record(self.store, keys.new_key(self._prefix), self.format)

    @property
    def current(self) -> Record[Content] | None:
        """The document that was opened last, if it is still stored."""
        return self.records.get(self.store.texts.get(self._current_key, ""))

    def make_current(self, record: Record[Content]) -> None:
        self.store.put(self._current_key, record.key)

    def with_unused_name(self, document: Content) -> Content:
        """The document, with a number after its name if a stored one has that name."""
        name = self.name(document)
        taken = {self.summarise(record.text or "").name for record in self.records.values()}
        if name not in taken:
            return document
        numbered = (f"{name[: self.longest_name - 10]} {number}" for number in count(2))
        return self.renamed(document, next(each for each in numbered if each not in taken))

    def compare(self, earlier: str, present: str) -> str:
        """A sentence on how the `earlier` text of a record differs from its `present` text."""
        found = self._differences(earlier, present)
        if not found:
            return "The same as now."
        more = len(found) - _MOST_DIFFERENCES
        return "; ".join(found[:_MOST_DIFFERENCES]) + (f"; and {more} more." if more > 0 else ".")

    def name(self, document: Content) -> str:
        raise NotImplementedError

    def renamed(self, document: Content, name: str) -> Content:
        raise NotImplementedError

    def summarise(self, text: str) -> Summary:
        raise NotImplementedError

    def _differences(self, earlier: str, present: str) -> list[str]:
        raise NotImplementedError


def project_name(document: Document) -> str:
    return document.get("about", {}).get("name", "").strip() or "Untitled system"


class ProjectShelf(Shelf[Document]):
    noun, route, extension, longest_name = "project", "workbench", "json", 200
    format = keys.PROJECT_FORMAT
    _prefix, _current_key = keys.PROJECT_PREFIX, keys.CURRENT_PROJECT

    def name(self, document: Document) -> str:
        return project_name(document)

    def renamed(self, document: Document, name: str) -> Document:
        about = document.get("about", {}) | {"name": name[: self.longest_name]}
        return document | {"about": about}

    def summarise(self, text: str) -> Summary:
        return _summarise_project(text)

    def _differences(self, earlier: str, present: str) -> list[str]:
        try:
            then, now = (dict(_typed_values(self.format.read(each))) for each in (earlier, present))
        except UnreadableRecordError:
            return ["It cannot be compared with the present one"]
        return [
            f"{path.replace('.', ' ').replace('_', ' ').capitalize()} was "
            f"{then.get(path, '')[:40] or 'not given'}"
            for path in then | now
            if then.get(path, "") != now.get(path, "")
        ]


def _typed_values(document: Document) -> Iterator[tuple[str, str]]:
    for path, _, node in walk(document):
        yield from ((join(path, k), text) for k, text in node.items() if isinstance(text, str))
        if PICTURE in node:
            yield join(path, PICTURE), "there"


@lru_cache(maxsize=256)
def _summarise_project(text: str) -> Summary:
    try:
        document = keys.PROJECT_FORMAT.read(text)
    except UnreadableRecordError as error:
        return Summary("A project that cannot be opened", str(error), is_readable=False)
    pumps = len(document.get("pumps", ()))
    duty = document.get("duty", {}).get("flow", "No flow")[:40]
    return Summary(project_name(document), f"{duty}, {pumps or 'no'} pump{'s' * (pumps != 1)}")


_UNTITLED_NETWORK = "Untitled network"
_NODE_SECTIONS = ("JUNCTIONS", "RESERVOIRS", "TANKS")
_LINK_SECTIONS = ("PIPES", "PUMPS", "VALVES")


class NetworkShelf(Shelf[Network]):
    """A network is listed from the lines of its file, since reading a large one takes seconds."""

    noun, route, extension, longest_name = "network", "network", "inp", 120
    format = keys.NETWORK_FORMAT
    _prefix, _current_key = keys.NETWORK_PREFIX, keys.CURRENT_NETWORK

    @property
    def current(self) -> Record[Network] | None:
        if self._current_key in self.store.texts:
            return super().current
        return self.records.get(keys.RELEASED_NETWORK)

    def name(self, document: Network) -> str:
        return document.title.strip() or _UNTITLED_NETWORK

    def renamed(self, document: Network, name: str) -> Network:
        return replace(document, title=name[: self.longest_name])

    def summarise(self, text: str) -> Summary:
        return _summarise_network(text)

    def _differences(self, earlier: str, present: str) -> list[str]:
        then, now = (dict.fromkeys(_network_rows(each)) for each in (earlier, present))
        named_then, named_now = (set(map(_row_name, rows)) for rows in (then, now))
        changed = (_row_name(row) for row in then | now if (row in then) != (row in now))
        return [
            f"{name} was not there"
            if name not in named_then
            else f"{name} was {'different' if name in named_now else 'still there'}"
            for name in dict.fromkeys(changed)
        ]


def _network_rows(text: str) -> Iterator[tuple[str, str]]:
    """Each line that is not empty or a comment, after the name of its section."""
    sections = re.split(r"\n\[([A-Z]+)\]", "\n" + text)
    for name, body in zip(sections[1::2], sections[2::2], strict=True):
        lines = map(str.strip, body.splitlines())
        yield from ((name, x) for x in lines if x and (x[0] != ";" or x.startswith(";pumpbook")))


def _row_name(row: tuple[str, str]) -> str:
    section, line = row
    if section in (*_NODE_SECTIONS, *_LINK_SECTIONS):
        item = line.partition("\t")[0][:40]
        return f"{section.capitalize().removesuffix('s')} {item}"
    return "The name" if section == "TITLE" else f"The list of {section.lower()}"


@lru_cache(maxsize=64)
def _summarise_network(text: str) -> Summary:
    rows = [row for row in _network_rows(text) if row[1][0] != ";"]
    counts = Counter(section for section, _ in rows)
    title = next((line[:120] for section, line in rows if section == "TITLE"), _UNTITLED_NETWORK)
    nodes, links = (sum(map(counts.__getitem__, each)) for each in (_NODE_SECTIONS, _LINK_SECTIONS))
    return Summary(title, f"Network of {nodes} nodes and {links} link{'s' * (links != 1)}")
