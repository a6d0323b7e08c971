"""A project's parts, each read as a form. A path such as `discharge.2.length` counts from 1."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

from pumpbook.errors import InputError
from pumpbook.forms import Entry, Field, Form, Values
from pumpbook.forms.liquid import density_from, only_says_custom
from pumpbook.forms.site import atmosphere_from
from pumpbook.io.project.changes import can_change, change_fields
from pumpbook.io.project.schema import PROJECT, Document, Part
from pumpbook.io.project.supplies import CLOSED_LOOP
from pumpbook.units import UnitSystem
from pumpbook.units.constants import STANDARD_ATMOSPHERE

Built = TypeVar("Built")


def join(*steps: object) -> str:
    return ".".join([str(step) for step in steps if step != ""])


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


class _Surroundings:
    """All that one part's form reads from the others: the units, the air and the liquid.

    Forms refer to this and not to their project, so that a reused form keeps no old project alive.
    """

    def __init__(self, document: Document) -> None:
        self.texts = self.texts_of(document)
        self.units = project_units(document)
        self.atmosphere = STANDARD_ATMOSPHERE
        self.liquid = self.form(
            "liquid", PROJECT.parts["liquid"].fields, document.get("liquid", {})
        )
        # A faulty altitude reports itself with the other errors.
        with suppress(InputError):
            duty = self.form("duty", PROJECT.parts["duty"].fields, document.get("duty", {}))
            self.atmosphere = atmosphere_from(duty)

    @staticmethod
    def texts_of(document: Document) -> object:
        """The typed text from which the surroundings follow."""
        return (
            document.get("about", {}).get("units"),
            document.get("duty", {}).get("altitude"),
            list(document.get("liquid", {}).items()),
        )

    def form(self, path: str, fields: Sequence[Field], node: Document) -> Form:
        return Form(
            fields,
            typed_text(node),
            self.units,
            lambda _: self.atmosphere,
            partial(self._density, path),
        )

    def _density(self, path: str, values: Values) -> float | None:
        """A pump's curve is for water, whatever the system holds."""
        return None if ".points." in path else density_from(self.liquid)


def _still_serves(form: Form, node: Document) -> bool:
    """A faulty form is read again, as the tracebacks of its errors hold on to old projects."""
    return not form.has_met_error and list(form.typed.items()) == list(typed_text(node).items())


class ProjectForms:
    """The form of every part, by path. Bare numbers are in the project's own units.

    Given the forms from before an edit as `previous`, it reuses those that cannot have changed.
    """

    def __init__(self, document: Document, previous: "ProjectForms | None" = None) -> None:
        self.document = document
        self.forms: dict[str, Form] = {}
        self._built: dict[str, Any] = {}
        if previous and previous._shares_surroundings(document):
            self._surroundings: _Surroundings = previous._surroundings
            known, built = previous.forms, previous._built
        else:
            self._surroundings = _Surroundings(document)
            known, built = {"liquid": self._surroundings.liquid}, {}
        self.atmosphere = self._surroundings.atmosphere
        for path, part, node in walk(document):
            if ".changes." in path:
                # The cases come after all that they can change.
                fields = change_fields(self.changed_field(node.get("input", "")))
                self.forms[path] = self._surroundings.form(path, fields, node)
            elif path == "liquid" or (path in known and _still_serves(known[path], node)):
                self.forms[path] = known[path]
                if path in built:
                    self._built[path] = built[path]
            else:
                self.forms[path] = self._surroundings.form(path, part.fields_for(node), node)

    def changed_field(self, path: str) -> Field | None:
        """The field at a path, if there is one and a case may change it."""
        owner, _, name = path.strip().rpartition(".")
        form = self.forms.get(owner)
        return form.fields[name] if form is not None and can_change(owner, form, name) else None

    @property
    def is_closed_loop(self) -> bool:
        return bool(self.forms["supply"].entry("kind").value == CLOSED_LOOP)

    @property
    def wants_trip(self) -> bool:
        """Whether a report of the project is to hold a pump trip."""
        return "trip" in self.document and self.forms["trip"].entry("enabled").value is not False

    def _shares_surroundings(self, document: Document) -> bool:
        own = self._surroundings
        return own.texts == own.texts_of(document) and not own.liquid.has_met_error

    def built(self, path: str, build: Callable[[Form], Built]) -> Built:
        """The one thing that is built from a part's form alone. It is reused with that form."""
        if path not in self._built:
            self._built[path] = build(self.forms[path])
        value: Built = self._built[path]
        return value

    def __getitem__(self, path: str) -> Form:
        return self.forms[path]

    def items(self, path: str) -> list[str]:
        """The paths of a list's items."""
        found: list[str] = []
        while (item := join(path, len(found) + 1)) in self.forms:
            found.append(item)
        return found

    def is_set_aside(self, path: str) -> bool:
        """Branches are kept, unread, while a line ends elsewhere. So is an unused duty profile,
        and the destination of a closed loop. The pump trip is read only when it is run."""
        if path == "trip" or (path.startswith("destination") and self.is_closed_loop):
            return True
        if "branches" not in path and "profile" not in path:
            return False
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
        return ((path, form) for path, form in self.forms.items() if not self.is_set_aside(path))

    @property
    def borrowed(self) -> list[str]:
        """The paths of blank fields for which a sample product's value stands in."""
        entries = ((path, entry) for path, form in self._in_use for entry in form.entries)
        return [join(path, entry.field.name) for path, entry in entries if entry.is_sample]

    @property
    def unused(self) -> list[str]:
        """The paths of fields and lists that were filled in, but that other inputs set aside."""
        found = []
        if self.is_closed_loop:
            names = [*self.forms["destination"].typed, *["branches"] * self._has_branches]
            found += [join("destination", name) for name in names]
        for path, form in self._in_use:
            # What is switched off by hand is kept for later.
            if "enabled" in form and form.entry("enabled").typed and not form["enabled"]:
                continue
            found += [
                join(path, entry.field.name)
                for entry in form.entries
                if entry.typed
                and (entry.state in ("hidden", "overridden") or self._is_idle(path, entry))
                if not only_says_custom(entry)
            ]
            is_displacement = form.get("kind") == "displacement"
            for name in ("branches", "profile", "points", "family"):
                first = join(path, name, 1)
                if first in self.forms and (self.is_set_aside(first) or is_displacement):
                    found += [join(path, name)] if self.forms[first].typed else []
        return found

    @property
    def _has_branches(self) -> bool:
        return "destination.branches.1" in self.forms

    def _is_idle(self, path: str, entry: Entry) -> bool:
        """It is read, but another part of the project makes no use of it."""
        name, method = entry.field.name, self.forms["friction"].entry("method").value
        if entry is self.forms["energy"].entry("time"):
            return bool(self.items("energy.profile"))
        if entry is self.forms["supply"].entry("inlet_elevation"):
            lines = ("suction", *(join(pump, "suction") for pump in self.items("pumps")))
            return not any(map(self.items, lines))
        if path.rpartition(".")[0].endswith(".family"):
            points = (self.forms[item].typed for item in self.items(join(path, "points")))
            return not any(point.get("head") for point in points)
        if name == "speed" and path.startswith("pumps"):
            return bool(self.forms["drive"].entry("enabled").value)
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
