"""A project's parts, each read as a form. A path such as `discharge.2.length` counts from 1."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial

from pumpbook.errors import InputError
from pumpbook.forms import Entry, Form, Values
from pumpbook.forms.liquid import density_from, only_says_custom
from pumpbook.forms.site import atmosphere_from
from pumpbook.io.project.schema import PROJECT, Document, Part
from pumpbook.units import UnitSystem
from pumpbook.units.constants import STANDARD_ATMOSPHERE


def join(*steps: object) -> str:
    return ".".join(str(step) for step in steps if step != "")


def walk(
    node: Document, part: Part = PROJECT, path: str = ""
) -> Iterator[tuple[str, Part, Document]]:
    """Every part with its path. One that the document leaves out is empty."""
    yield path, part, node
    for name, inner in part.parts.items():
        yield from walk(node.get(name, {}), inner, join(path, name))
    for name, listing in part.lists.items():
        for number, item in enumerate(node.get(name, ()), 1):
            yield from walk(item, listing.item, join(path, name, number))


def typed_text(node: Document) -> dict[str, str]:
    return {name: text for name, text in node.items() if isinstance(text, str)}


@contextmanager
def at(path: str) -> Iterator[None]:
    """Give errors raised inside their place in the project."""
    try:
        yield
    except InputError as error:
        raise InputError(join(path, error.field), error.problem) from error


def project_units(document: Document) -> UnitSystem:
    with at("about"):
        return UnitSystem.parse(document.get("about", {}).get("units") or "si")


class ProjectForms:
    """The form of every part, by path. Bare numbers are in the project's own units."""

    def __init__(self, document: Document) -> None:
        units = project_units(document)
        self.atmosphere = STANDARD_ATMOSPHERE
        self.forms = {
            path: Form(
                part.fields_for(node),
                typed_text(node),
                units,
                lambda _: self.atmosphere,
                partial(self._density, path),
            )
            for path, part, node in walk(document)
        }
        # A faulty altitude reports itself with the other errors.
        with suppress(InputError):
            self.atmosphere = atmosphere_from(self.forms["duty"])

    def _density(self, path: str, values: Values) -> float | None:
        """A pump's curve is for water, whatever the system holds."""
        return None if ".points." in path else density_from(self.forms["liquid"])

    def __getitem__(self, path: str) -> Form:
        return self.forms[path]

    def items(self, path: str) -> list[str]:
        """The paths of a list's items."""
        found: list[str] = []
        while (item := join(path, len(found) + 1)) in self.forms:
            found.append(item)
        return found

    def _is_set_aside(self, path: str) -> bool:
        """Branches are kept, unread, while a line ends elsewhere; so is an unused profile."""
        steps = path.split(".")
        switches = {"branches": ("kind", "split"), "profile": ("enabled", True)}
        return any(
            self.forms[join(*steps[:index])].entry(switches[step][0]).value != switches[step][1]
            for index, step in enumerate(steps)
            if step in switches
        )

    @property
    def errors(self) -> list[InputError]:
        return [
            InputError(join(path, error.field), error.problem)
            for path, form in self._in_use
            for error in form.errors
        ]

    @property
    def _in_use(self) -> Iterator[tuple[str, Form]]:
        return ((path, form) for path, form in self.forms.items() if not self._is_set_aside(path))

    @property
    def borrowed(self) -> list[str]:
        """The paths of blank fields for which a sample product's value stands in."""
        entries = ((path, entry) for path, form in self._in_use for entry in form.entries)
        return [join(path, entry.field.name) for path, entry in entries if entry.is_sample]

    @property
    def unused(self) -> list[str]:
        """The paths of fields and lists that were filled in, but that other inputs set aside."""
        found = []
        for path, form in self._in_use:
            # What is switched off by hand is kept for later.
            if "enabled" in form and form.entry("enabled").typed and not form["enabled"]:
                continue
            found += [
                join(path, entry.field.name)
                for entry in form.entries
                if entry.typed and (entry.state in ("hidden", "overridden") or self._is_idle(entry))
                if not only_says_custom(entry)
            ]
            is_displacement = form.get("kind") == "displacement"
            for name in ("branches", "profile", "points"):
                first = join(path, name, 1)
                if first in self.forms and (self._is_set_aside(first) or is_displacement):
                    found += [join(path, name)] if self.forms[first].typed else []
        return found

    def _is_idle(self, entry: Entry) -> bool:
        """It is read, but another part of the project makes no use of it."""
        name, method = entry.field.name, self.forms["friction"].entry("method").value
        if entry is self.forms["energy"].entry("time"):
            return bool(self.items("energy.profile"))
        if entry is self.forms["supply"].entry("inlet_elevation"):
            return not self.items("suction")
        if name == "roughness" and entry is not self.forms["uncertainty"].entry(name):
            return method in ("hazen-williams", "fixed")
        return name == "hazen_williams_c" and method != "hazen-williams"

    @property
    def remarks(self) -> list[tuple[str, object]]:
        """Each doubtful value's path, and how it was read."""
        return [
            (join(path, entry.field.name), entry.parsed.remark)
            for path, form in self.forms.items()
            for entry in form.entries
            if entry.parsed and entry.parsed.remark
        ]
