"""A calculator's declared fields as Panel widgets."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import panel as pn

from pumpbook.errors import InputError, Text
from pumpbook.forms import Choice, Count, Entry, Field, Form, Number, Option, Tally, Toggle, Words
from pumpbook.forms.editing import LinkedChoice, shown_label
from pumpbook.forms.folds import fold_title
from pumpbook.units.system import join_unit
from pumpbook_site.markup import tag
from pumpbook_site.notebook import layout
from pumpbook_site.widgets.forms import Controls, overridden_note

OnEdit = Callable[[str, str], None]  # takes a field's name and its new text

_LONGEST_NARROW_OPTION = 18
_LONGEST_NARROW_LABEL = 20


class FieldText(Controls):
    """The words in and under each widget, which are those of the site's own form."""

    def value_with_unit(self, entry: Entry) -> str:
        """A number and its unit, joined by a space at which a line does not break."""
        return join_unit(self.shown_text(entry), shown_label(entry, self.units)).replace(
            " ", "\u00a0"
        )

    def label(self, entry: Entry) -> str:
        unit = shown_label(entry, self.units) if isinstance(entry.field, Number) else ""
        return f"{entry.field.label} ({unit})" if unit else entry.field.label

    def options(self, form: Form, entry: Entry) -> Sequence[Option]:
        assert isinstance(entry.field, Choice)
        return self.offered_options(form, entry, entry.field)

    def note(self, form: Form, entry: Entry, meaning: Text = "") -> str:
        """The error if there is one; or else how the text was read, or the field's help."""
        declared = entry.field
        if fault := self.fault(entry):
            return tag("p.error", self.units.say(fault), role="alert")
        if echo := self.echo(entry):
            return tag("p.note.echo", self.units.say(echo))
        words = [self.units.say(meaning), declared.help]
        if entry.state == "overridden":
            words = [overridden_note(form, entry)]
        elif entry.is_sample:
            words.insert(0, "This is a sample product's value.")
        return tag("p.note", " ".join(filter(None, words))) if any(words) else ""


class FieldRow:
    """A field's widget, and the note under it. This one is a box for text or a number."""

    def __init__(self, declared: Field, on_edit: OnEdit) -> None:
        self.declared = declared
        self.send = partial(on_edit, declared.name)
        self.widget = self.make_widget()
        self.widget.param.watch(lambda event: self.send(self.text_of(event.new)), "value")
        self.note = layout.html(sheets=layout.FORM_CSS)
        self.view = layout.column("field", self.widget, self.note)

    def make_widget(self) -> pn.widgets.Widget:
        is_long = isinstance(self.declared, Words) and self.declared.multiline
        kind = pn.widgets.TextAreaInput if is_long else pn.widgets.TextInput
        return layout.widget(kind, self.declared.label)

    def text_of(self, value: Any) -> str:
        """The text that the form reads for the widget's value."""
        return "" if value is None else str(value)

    def show(self, form: Form, text: FieldText) -> None:
        entry = form.entry(self.declared.name)
        self.view.visible = self.widget.visible = entry.state != "hidden"
        if not self.view.visible:
            return
        self.widget.param.update(
            label=text.label(entry),
            disabled=entry.state == "overridden",
            css_classes=["invalid"] if text.fault(entry) else [],
        )
        self.show_value(form, entry, text)
        layout.show_html(self.note, text.note(form, entry, self.meaning(form, entry)))
        self.view.css_classes = ["field", "wide"] if self.is_wide() else ["field"]

    def show_value(self, form: Form, entry: Entry, text: FieldText) -> None:
        """A default is the box's placeholder, so that it does not pass for a typed value."""
        # A refused value keeps its own unit, which the widget's title may not be in.
        value = text.shown_text(entry) if entry.parsed else entry.typed
        is_default = entry.state == "default"
        self.widget.param.update(
            value="" if is_default else value, placeholder=value if is_default else ""
        )

    def meaning(self, form: Form, entry: Entry) -> Text:
        """A sentence on what the text was taken to mean, to go before the help."""
        return ""

    def is_wide(self) -> bool:
        """It takes a whole row of the form, and not half of one."""
        is_long = self.declared.longest_text > Field.longest_text
        return is_long or len(self.widget.label) > _LONGEST_NARROW_LABEL


class CountRow(FieldRow):
    """A whole number. The widget has no limits, because it would apply them without a word."""

    def make_widget(self) -> pn.widgets.Widget:
        return layout.widget(pn.widgets.IntInput, self.declared.label, value=None)

    def show_value(self, form: Form, entry: Entry, text: FieldText) -> None:
        typed = int(entry.typed) if entry.typed.removeprefix("-").isdecimal() else None
        self.widget.param.update(
            value=typed if entry.value is None else entry.value, placeholder=""
        )


class ToggleRow(FieldRow):
    """A checkbox."""

    def make_widget(self) -> pn.widgets.Widget:
        return layout.widget(pn.widgets.Checkbox, self.declared.label)

    def text_of(self, value: Any) -> str:
        return "yes" if value else "no"

    def show_value(self, form: Form, entry: Entry, text: FieldText) -> None:
        self.widget.value = bool(entry.value)

    def is_wide(self) -> bool:
        return True


class ChoiceRow(FieldRow):
    """A list to choose from. The widget's value is the id of the option."""

    def make_widget(self) -> pn.widgets.Widget:
        return layout.widget(pn.widgets.Select, self.declared.label)

    def show_value(self, form: Form, entry: Entry, text: FieldText) -> None:
        options = list(text.options(form, entry))
        is_listed = any(option.id == entry.value for option in options)
        if self.declared.optional or not is_listed:
            options.insert(0, Option("", "As given below" if entry.state == "overridden" else "—"))
        _offer(self.widget, options, entry.value if is_listed else "")

    def is_wide(self) -> bool:
        return super().is_wide() or max(map(len, self.widget.labels)) > _LONGEST_NARROW_OPTION


class PipeSizeRow(FieldRow):
    """A box for a size or a whole pipe, beside a list of pipes that fills it in.

    Panel's AutocompleteInput will not do: on Enter it replaces `1` with its first match, `1/8`.
    """

    def __init__(self, declared: LinkedChoice, on_edit: OnEdit) -> None:
        super().__init__(declared, on_edit)
        self.choice = declared
        self.suggestions = layout.widget(pn.widgets.Select, "Or choose")
        self.suggestions.param.watch(lambda event: event.new and self.send(event.new), "value")
        self.view[0] = layout.column("pair", self.widget, self.suggestions)

    def show_value(self, form: Form, entry: Entry, text: FieldText) -> None:
        super().show_value(form, entry, text)
        options: Sequence[Option] = ()
        with suppress(InputError):
            options = self.choice.offered(form, text.units, entry.typed if entry.error else "")
        _offer(self.suggestions, [Option("", "Pipes…"), *options], "")
        self.suggestions.disabled = self.widget.disabled

    def meaning(self, form: Form, entry: Entry) -> Text:
        words = form.units.say(self.choice.meaning(form)) if entry.parsed else ""
        return words and f"{words[0].upper()}{words[1:]}."

    def is_wide(self) -> bool:
        return True


class TallyRow(FieldRow):
    """A list that adds one fitting, and a count for each fitting that was added.

    The widget holds the whole tally as text. It shows only while that text cannot be read.
    """

    def __init__(self, declared: Tally, on_edit: OnEdit) -> None:
        super().__init__(declared, on_edit)
        self.labels = {option.id: option.label for option in declared.options}
        self.counts: dict[str, int] = {}
        self.counters: dict[str, pn.widgets.IntInput] = {}
        self.adder = layout.widget(pn.widgets.Select, declared.label)
        _offer(self.adder, [Option("", "Add one…"), *declared.options], "")
        self.adder.param.watch(lambda event: self._add(event.new), "value")
        self.listed = layout.column("tally")
        self.view[1:1] = [self.adder, self.listed]

    def _add(self, name: str) -> None:
        if name:
            self._set_count(name, self.counts.get(name, 0) + 1)

    def _set_count(self, name: str, count: int | None) -> None:
        self.send(Tally.write(list((self.counts | {name: count or 0}).items())))

    def _counter(self, name: str) -> pn.widgets.IntInput:
        if name not in self.counters:
            counter = layout.widget(pn.widgets.IntInput, self.labels[name], start=0)
            counter.css_classes = ["counter"]
            counter.param.watch(lambda event: self._set_count(name, event.new), "value")
            self.counters[name] = counter
        self.counters[name].value = self.counts[name]
        return self.counters[name]

    def show_value(self, form: Form, entry: Entry, text: FieldText) -> None:
        super().show_value(form, entry, text)
        self.counts = dict(entry.value or ())
        self.widget.visible = entry.parsed is None
        self.adder.param.update(value="", visible=entry.parsed is not None)
        if (counters := list(map(self._counter, self.counts))) != self.listed.objects:
            self.listed.objects = counters


def _offer(select: pn.widgets.Select, options: Sequence[Option], chosen: str) -> None:
    groups: dict[str, dict[str, str]] = {}
    for option in options:
        groups.setdefault(option.group, {})[option.label] = option.id
    wanted = (groups[""], None) if list(groups) == [""] else ({}, groups)
    # Dicts that differ only in their order are equal, so the order is compared through repr.
    if repr(wanted) != repr((select.options, select.groups)):
        select.param.update(options=wanted[0], groups=wanted[1], value=chosen)
    select.value = chosen


def row_for(declared: Field, on_edit: OnEdit) -> FieldRow:
    """The row that suits the field's type."""
    if isinstance(declared, LinkedChoice) and declared.is_typed:
        return PipeSizeRow(declared, on_edit)
    if isinstance(declared, Tally):
        return TallyRow(declared, on_edit)
    kinds = ((Choice, ChoiceRow), (Toggle, ToggleRow), (Count, CountRow))
    row = next((row for kind, row in kinds if isinstance(declared, kind)), FieldRow)
    return row(declared, on_edit)


class FieldGroup:
    """The rows under one heading, with the advanced ones folded away."""

    def __init__(self, title: str, rows: Sequence[FieldRow]) -> None:
        self.rows = rows
        self.advanced = [row for row in rows if row.declared.advanced]
        self.was_in_use = False
        plain = (row.view for row in rows if not row.declared.advanced)
        self.view = layout.column("group", layout.column("fields", *plain))
        if title:
            self.view.insert(0, layout.html(tag("h2", title), layout.FORM_CSS))
        self.more = layout.fold("more", layout.column("fields", *(r.view for r in self.advanced)))
        if self.advanced:
            self.view.append(self.more)

    def show(self, form: Form, text: FieldText) -> None:
        for row in self.rows:
            row.show(form, text)
        self.view.visible = any(row.view.visible for row in self.rows)
        entries = [form.entry(row.declared.name) for row in self.advanced if row.view.visible]
        title = fold_title([entry.field for entry in entries]) if entries else ""
        layout.show_html(self.more.header, tag("p.summary", title))
        self.more.visible = bool(entries)
        # It opens when a value is first given, and the reader may close it again. Errors open it.
        is_in_use = any(entry.state == "given" for entry in entries)
        if (is_in_use and not self.was_in_use) or any(map(text.fault, entries)):
            self.more.collapsed = False
        self.was_in_use = is_in_use
