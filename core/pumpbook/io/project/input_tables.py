"""A project's inputs as tables, for a checker."""

from collections.abc import Iterator

from pumpbook.errors import Message, Text
from pumpbook.forms import Choice, Entry, Form
from pumpbook.io.project.forms import ProjectForms, join
from pumpbook.report import Column, Table
from pumpbook.units import Measure, UnitSystem
from pumpbook.units.system import InUnits

_TITLES = {
    "duty": "Duty",
    "liquid": "Liquid",
    "friction": "Friction",
    "supply": "Supply",
    "station": "Pump position",
    "criteria": "Limits",
    "uncertainty": "Uncertainty",
    "energy": "Energy",
}
_SELF_EVIDENT = ("kind", "liquid", "pipe", "schedule", "fitting")
_COLUMNS = (Column("Item"), Column("As entered"))


def _written(form: Form, entry: Entry, units: UnitSystem) -> str:
    """As typed, but a default is in the reader's units."""
    assert entry.parsed
    text = entry.parsed.text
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


def _lines(forms: ProjectForms, owner: str, title: str) -> Iterator[Table]:
    end = join(owner, "destination")
    rows = (*_items(forms, join(owner, "discharge"), "Element"), ("End", _described(forms[end])))
    yield Table(title, _COLUMNS, rows)
    branches = forms.items(join(end, "branches")) if forms[end]["kind"] == "split" else []
    for number, item in enumerate(branches, 1):
        yield from _lines(forms, item, f"{title}, {forms[item]['name'] or f'branch {number}'}")


def input_tables(forms: ProjectForms) -> list[Table]:
    unused = ["time"] if forms.items("energy.profile") else []
    general = [
        (title, text)
        for path, title in _TITLES.items()
        if (text := _described(forms[path], *unused))
    ]
    general += _items(forms, "pumps", "Pump") + _items(forms, "cases", "Case")
    tables = [
        Table("General", _COLUMNS, tuple(general)),
        Table("Suction line", _COLUMNS, _items(forms, "suction", "Element")),
        *_lines(forms, "", "Discharge line"),
        Table("Field readings", _COLUMNS, _items(forms, "readings", "Reading")),
    ]
    return [table for table in tables if table.rows]
