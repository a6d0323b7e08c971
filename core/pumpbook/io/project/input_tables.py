"""A project's inputs as tables, for a checker."""

from collections.abc import Iterator
from contextlib import suppress

from pumpbook.errors import InputError, Message, Text, listed
from pumpbook.forms import Choice, Entry, Form
from pumpbook.io.project.assembly import element_at
from pumpbook.io.project.element_kinds import ELEMENT_KINDS
from pumpbook.io.project.forms import ProjectForms, join
from pumpbook.io.project.profile import Profile, profile_arguments
from pumpbook.report import Column, Table
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.system import InUnits

_TITLES = {
    "duty": "Duty",
    "liquid": "Liquid",
    "friction": "Friction",
    "supply": "Supply",
    "station": "Pump position",
    "drive": "Drive",
    "criteria": "Limits",
    "uncertainty": "Uncertainty",
    "energy": "Energy",
}
_LINES = {"suction": "Suction", "discharge": "Discharge", "destination": "Destination"}
_NOUNS = {
    "pumps": "Pump",
    "points": "point",
    "family": "other curve",
    "branches": "Branch",
    "circuits": "Circuit",
}
_SELF_EVIDENT = ("kind", "liquid", "pipe", "schedule", "fitting")
_COLUMNS = (Column("Item"), Column("As entered"))
_PROFILE_COLUMNS = (
    Column("Chainage", q.LENGTH, 6),
    Column("Ground", q.LENGTH, 6),
    Column("Air valve"),
)


def part_title(forms: ProjectForms, path: str) -> str:
    """What to call a part of the system, with the line that it is in."""
    owner, _, last = path.rpartition(".")
    if not last.isdigit():
        own = _TITLES.get(last) or _LINES.get(last, "")
        return ", ".join(
            filter(None, (owner and part_title(forms, owner), own.lower() if owner else own))
        )
    form, listing = forms[path], owner.rpartition(".")
    name = form.entry("name").value if "name" in form else ""
    if not name and listing[2] in ("suction", "discharge", "elements"):
        name = ELEMENT_KINDS[form["kind"]].label
        with suppress(InputError):
            name = element_at(forms, path).name
        name = f"{last}. {name}"
    name = name or f"{_NOUNS[listing[2]]} {last}"
    is_inner = listing[2] in ("branches", "circuits")
    holder = listing[0] if listing[2] in ("points", "family") else owner
    within = "" if is_inner else part_title(forms, holder)
    return ", ".join(filter(None, (within, name)))


def _written(form: Form, entry: Entry, units: UnitSystem) -> str:
    """As typed, but a default is in the reader's units."""
    assert entry.parsed
    text = entry.parsed.text
    if isinstance(entry.field, Profile):
        text = f"{len(entry.value)} points, listed below"
    if isinstance(entry.field, Choice):
        text = next(o.label for o in entry.field.options_for(form) if o.id == entry.value)
    elif entry.state == "default" and entry.parsed.readings:
        (reading,) = entry.parsed.readings
        text = units.say(Measure(reading.value, reading.quantity))
    return text if entry.field.name in _SELF_EVIDENT else f"{entry.field.label}: {text}"


def _described(form: Form, *skipped: str) -> Text:
    """Every value used, but for defaults that the form folds away."""
    used = [
        entry
        for entry in form.entries
        if entry.field.name not in ("name", "enabled", *skipped) and entry.parsed
        if entry.state == "given" or not (entry.field.advanced or entry.field.name == "count")
    ]
    listed = InUnits(lambda units: "; ".join(_written(form, entry, units) for entry in used))
    return Message("{listed}", listed=listed) if used else ""


def _items(forms: ProjectForms, path: str, noun: str) -> tuple[tuple[str, Text], ...]:
    return tuple(
        (forms[item].get("name") or f"{noun} {number}", _described(forms[item]))
        for number, item in enumerate(forms.items(path), 1)
    )


def _elements(
    forms: ProjectForms, path: str, title: str, *more: tuple[str, Text]
) -> Iterator[Table]:
    """A line's table, then those of the circuits and the profiles in it."""
    yield Table(title, _COLUMNS, (*_items(forms, path, "Element"), *more))
    for number, item in enumerate(forms.items(path), 1):
        name = f"{title}, {forms[item]['name'] or f'element {number}'}"
        for index, circuit in enumerate(forms.items(join(item, "circuits")), 1):
            inner = f"{name}, {forms[circuit]['name'] or f'circuit {index}'}"
            yield from _elements(forms, join(circuit, "elements"), inner)
        if forms[item]["kind"] == "profile":
            survey = profile_arguments(forms[item])
            rows = (
                (*point, "Yes" * (point[0] in survey["air_valves"])) for point in survey["profile"]
            )
            yield Table(name, _PROFILE_COLUMNS, tuple(rows))


def _case(forms: ProjectForms, path: str, number: int) -> tuple[str, Text]:
    changes = (
        Message(
            "{part}, {value}",
            part=part_title(forms, owner),
            value=_described(form, "input") or f"{form.fields['value'].label}: blank",
        )
        for form in map(forms.forms.__getitem__, forms.items(join(path, "changes")))
        for owner in [form["input"].rpartition(".")[0]]
    )
    parts = filter(None, (_described(forms[path]), *changes))
    return forms[path]["name"] or f"Case {number}", listed(list(parts), "; ")


def _lines(forms: ProjectForms, owner: str, title: str) -> Iterator[Table]:
    end = join(owner, "destination")
    ending = "Back at the expansion vessel" if forms.is_closed_loop else _described(forms[end])
    yield from _elements(forms, join(owner, "discharge"), title, ("End", ending))
    branches = (
        [] if forms.is_set_aside(join(end, "branches")) else forms.items(join(end, "branches"))
    )
    for number, item in enumerate(branches, 1):
        yield from _lines(forms, item, f"{title}, {forms[item]['name'] or f'branch {number}'}")


def input_tables(forms: ProjectForms) -> list[Table]:
    unused = ["time"] if forms.items("energy.profile") else []
    general = [
        (title, text)
        for path, title in _TITLES.items()
        if (text := _described(forms[path], *unused))
    ]
    if forms.wants_trip:
        general.append(("Pump trip", _described(forms["trip"])))
    general += _items(forms, "pumps", "Pump")
    general += [
        (part_title(forms, item), _described(forms[item]))
        for pump in forms.items("pumps")
        for item in forms.items(join(pump, "family"))
    ]
    general += [_case(forms, path, n) for n, path in enumerate(forms.items("cases"), 1)]
    own_piping = (
        _elements(forms, join(pump, side), f"{part_title(forms, pump)}, own {side}")
        for pump in forms.items("pumps")
        for side in ("suction", "discharge")
    )
    tables = [
        Table("General", _COLUMNS, tuple(general)),
        *_elements(forms, "suction", "Suction line"),
        *(table for tables in own_piping for table in tables),
        *_lines(forms, "", "Discharge line"),
        Table("Field readings", _COLUMNS, _items(forms, "readings", "Reading")),
    ]
    return [table for table in tables if table.rows]
