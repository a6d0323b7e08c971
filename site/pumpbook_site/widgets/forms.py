"""Declared fields as form controls. A control's name is its field's, after any prefix."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import groupby
from math import log10
from typing import Any, NamedTuple

from markupsafe import Markup

from pumpbook.errors import InputError, Text
from pumpbook.forms import (
    Choice,
    Count,
    Entry,
    Form,
    Number,
    NumberList,
    Option,
    Tally,
    Toggle,
    Words,
)
from pumpbook.forms.editing import LinkedChoice, rough_number, shown_label, shown_quantity
from pumpbook.forms.fields import in_a_sentence
from pumpbook.forms.folds import fold_title
from pumpbook.forms.grid import is_column
from pumpbook.forms.naming import labelled
from pumpbook.units import UnitSystem
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook.units.reading import TypedValue
from pumpbook.units.system import unit_label
from pumpbook.units.table import Unit
from pumpbook_site.history import History
from pumpbook_site.markup import Child, button, fold, join, tag
from pumpbook_site.widgets.unit_choice import (
    FIELD_UNIT,
    UnitChoice,
    split_unit,
    tappable_unit,
    unit_choices,
)

UNREAD = "A fault in pumpbook kept this from being read, so it is not used."
# Half of a phone's width holds this many letters of a list's option.
_WIDE_OPTION = 13
_LOGARITHMIC_SPAN = 1000


def control_id(name: str) -> str:
    return f"field-{name}"


def undo_buttons(history: History[Any], undo: str = "undo", redo: str = "redo") -> Markup:
    """Undo and Redo. Ctrl+Z and Ctrl+Shift+Z press those whose actions start with these words."""
    return join(
        button("↶", undo, style=".icon", disabled=not history.can_undo, aria_label="Undo"),
        button("↷", redo, style=".icon", disabled=not history.can_redo, aria_label="Redo"),
    )


def _options(options: Sequence[Option], chosen: str | None) -> Markup:
    def one(option: Option) -> Markup:
        return tag("option", option.label, value=option.id, selected=option.id == chosen)

    return join(
        tag("optgroup", map(one, members), label=group) if group else map(one, members)
        for group, members in ((g, list(m)) for g, m in groupby(options, lambda o: o.group))
    )


def overridden_note(form: Form, entry: Entry) -> str:
    if entry.state != "overridden":
        return ""
    labels = (in_a_sentence(form.fields[name].label) for name in entry.field.overridden_by)
    given = " or ".join(labels)
    return f"To use this, clear the {given}."


class Slider(NamedTuple):
    """A slider beside a box. Its ends are in SI."""

    low: float
    high: float
    quantity: Quantity
    label: str
    is_logarithmic: bool = False


def declared_slider(name: str, entry: Entry) -> Slider | None:
    """The slider that the field declares, unless its box holds another kind of quantity."""
    declared = entry.field
    if not (isinstance(declared, Number) and declared.slider):
        return None
    if shown_quantity(entry) is not declared.quantity:
        return None
    low, high = declared.slider
    is_logarithmic = low > 0 and high / low >= _LOGARITHMIC_SPAN
    return Slider(low, high, declared.quantity, f"{declared.label} slider", is_logarithmic)


@dataclass(frozen=True)
class Controls:
    """Renders forms.

    `faults` are errors found after reading, by control name. `edited` was typed in last.
    `borrowed` names the controls that hold the example's value and not the reader's.
    `unread` holds text that a fault in pumpbook kept from being read; see `Page.unread`.
    `slider_for` gives a control's slider, from its name and its entry.
    `picked_units` holds, by control name, the label of the unit that was picked beside a box.
    `grid` is shown in place of the lists that are its columns.
    """

    units: UnitSystem
    faults: Mapping[str, Text] = field(default_factory=dict)
    edited: str = ""
    prefix: str = ""
    borrowed: Collection[str] = ()
    unread: Mapping[str, str] = field(default_factory=dict)
    slider_for: Callable[[str, Entry], Slider | None] = declared_slider
    picked_units: Mapping[str, str] = field(default_factory=dict)
    grid: Markup | None = None

    def under(self, path: str) -> "Controls":
        return replace(self, prefix=f"{path}.")

    def form(
        self,
        form: Form,
        *,
        only: Collection[str] = (),
        skip: Collection[str] = (),
        more: Child = None,
    ) -> Markup:
        """The fields that apply, under their group headings. `more` goes with the advanced ones."""
        entries = [
            entry
            for entry in form.entries
            if entry.state != "hidden" and entry.field.name not in skip
            if not only or entry.field.name in only
        ]
        groups: dict[str, list[Entry]] = {}
        for entry in entries:
            groups.setdefault(entry.field.group, []).append(entry)
        return join(
            tag("fieldset", tag("legend", title), self._group(form, members))
            if title
            else self._group(form, members, more)
            for title, members in groups.items()
        )

    def _group(self, form: Form, entries: list[Entry], more: Child = None) -> Markup:
        plain = self._fields(form, [entry for entry in entries if not entry.field.advanced])
        extra = [entry for entry in entries if entry.field.advanced]
        if not extra:
            return tag("div.fields", plain)
        count = sum(entry.state == "given" for entry in extra)
        title = tag("span", fold_title([entry.field for entry in extra]))
        folded = fold(
            f"more-{self.prefix}{extra[0].field.name}",
            (title, tag("span.set", f" {count} set") if count else None),
            tag("div.fields", self._fields(form, extra)),
            more,
            style=".more",
            unfold=any(entry.state == "given" or self.fault(entry) for entry in extra),
        )
        return join(tag("div.fields", plain) if plain else None, folded)

    def _fields(self, form: Form, entries: list[Entry]) -> Markup:
        columns = [entry for entry in entries if self.grid and is_column(entry.field)]
        return join(
            self.grid if entry in columns else self.field(form, entry)
            for entry in entries
            if entry not in columns[1:]
        )

    def fault(self, entry: Entry) -> Text:
        name = self.prefix + entry.field.name
        if name in self.unread:
            return UNREAD
        return entry.error.problem if entry.error else self.faults.get(name, "")

    def field(self, form: Form, entry: Entry) -> Markup:
        declared, name = entry.field, self.prefix + entry.field.name
        key, fault = control_id(name), self.fault(entry)
        echo = self.echo(entry)
        below = fault or echo or (overridden_note(form, entry) or declared.help)
        shared = self.attributes(entry) | {"aria_describedby": f"{key}-note" if below else None}
        is_wide = isinstance(declared, NumberList | Tally | Words | Toggle)
        control: Child
        if isinstance(declared, Toggle):
            box = tag("input", type="checkbox", checked=bool(entry.value), **shared)
            control = tag("label.toggle", box, declared.label)
        elif isinstance(declared, LinkedChoice) and declared.is_typed:
            control, is_wide = self._type_ahead(form, entry, declared, shared), True
        elif isinstance(declared, Choice):
            options = self.offered_options(form, entry, declared)
            blank = (
                None
                if entry.parsed and not declared.optional
                else tag(
                    "option", "As given below" if entry.state == "overridden" else "—", value=""
                )
            )
            control = tag("select", blank, _options(options, entry.value), **shared)
            is_wide = any(len(option.label) > _WIDE_OPTION for option in options)
        elif isinstance(declared, Tally):
            control = self._tally(declared, entry, shared)
        elif isinstance(declared, Words) and declared.multiline:
            control = tag("textarea", self.unread.get(name, entry.typed), rows=4, **shared)
        else:
            control, slider = self._box(entry, shared), self.slider_for(name, entry)
            # The box keeps its place while its slider comes and goes, or it would lose the focus.
            if slider or (isinstance(declared, Number) and declared.slider):
                track = self._slider(entry, slider) if slider else None
                control, is_wide = tag("div.sliding", control, track), True
        note = tag(
            "p.error" if fault else "p.note.echo" if echo else "p.note",
            self.units.say(labelled(below)),
            id=f"{key}-note",
            role="alert" if fault else None,
        )
        is_borrowed = entry.is_sample or name in self.borrowed
        label = None if isinstance(declared, Toggle) else tag("label", declared.label, for_=key)
        mark = tag("span.borrowed", "sample" if entry.is_sample else "example")
        # The label is always wrapped. A wrapper that came with the mark would move the box,
        # and a box that is moved loses the focus.
        heading = tag("div.labelled", label, mark if is_borrowed else None)
        return tag(
            "div.field.wide" if is_wide else "div.field",
            heading if label or is_borrowed else None,
            control,
            note if below else None,
            id=f"{key}-row",
            data_borrowed=is_borrowed,
        )

    def offered_options(self, form: Form, entry: Entry, declared: Choice) -> Sequence[Option]:
        if entry.state == "overridden":
            return ()
        with suppress(InputError):
            if not isinstance(declared, LinkedChoice):
                return declared.options_for(form)
            is_typing = self.edited == self.prefix + declared.name
            return declared.offered(form, self.units, entry.typed if is_typing else "")
        return ()

    def _type_ahead(
        self, form: Form, entry: Entry, declared: LinkedChoice, shared: dict[str, object]
    ) -> Markup:
        """A box with suggestions under it. The script opens the list and takes a choice."""
        key, options = f"{shared['id']}-options", self.offered_options(form, entry, declared)
        rows: list[Markup] = []
        for index, option in enumerate(options):
            if option.group and (not index or option.group != options[index - 1].group):
                rows.append(tag("li.group", option.group, role="presentation"))
            rows.append(
                tag("li", option.label, id=f"{key}-{index}", role="option", data_text=option.id)
            )
        box = self.text_input(
            entry,
            role="combobox",
            aria_autocomplete="list",
            aria_expanded="false",
            aria_controls=key,
            **shared,
        )
        meaning = declared.meaning(form) if entry.parsed else ""
        return tag(
            "div.type-ahead",
            tag("div.box", box, tag("span.unit", self.units.say(meaning))),
            tag("ul", rows, id=key, role="listbox", aria_label=declared.label, tabindex="-1"),
        )

    def attributes(self, entry: Entry) -> dict[str, object]:
        name = self.prefix + entry.field.name
        return {
            "id": control_id(name),
            "name": name,
            "disabled": entry.state == "overridden",
            "aria_invalid": "true" if self.fault(entry) else None,
        }

    def _picked(self, entry: Entry) -> UnitChoice | None:
        """The unit in which a bare number in this box is read, if it is not the page's."""
        label = self.picked_units.get(self.prefix + entry.field.name)
        if label is None and (own := split_unit(entry)[1]):
            return own if own.label != shown_label(entry, self.units) else None
        if label is None or not isinstance(entry.field, Number):
            return None
        return unit_choices(entry.field).get(label)

    def _cannot_convert(self, entry: Entry) -> bool:
        """Whether the box holds another quantity than its picked unit's, as cP is to cSt."""
        picked = self._picked(entry)
        return bool(picked and entry.parsed and picked.quantity is not shown_quantity(entry))

    def _label(self, entry: Entry) -> str:
        picked = self._picked(entry)
        return picked.label if picked else shown_label(entry, self.units)

    def _unit(self, entry: Entry, quantity: Quantity) -> Unit:
        picked = self._picked(entry)
        return picked.unit if picked and picked.quantity is quantity else self.units.unit(quantity)

    def echo(self, entry: Entry) -> Text:
        if entry.parsed is None or entry.parsed.remark:
            return entry.parsed.remark if entry.parsed else ""
        if self._cannot_convert(entry) and entry.state == "given":
            return f"This is still {entry.parsed.text}. Type a number in {self._label(entry)}."
        readings = entry.parsed.readings
        is_converted = any(each.label != self._label(entry) for each in readings)
        if (
            is_converted
            and entry.state == "given"
            and self.edited == self.prefix + entry.field.name
        ):
            shown = f"{self.shown_text(entry)} {self._label(entry)}"
            return f"{entry.parsed.text} is {shown}."
        return ""

    def shown_text(self, entry: Entry) -> str:
        """The value in the reader's units; what was typed, if it is in those or cannot be read."""
        if entry.parsed is None:
            number, own = split_unit(entry)
            return number if own and own.label == self._label(entry) else entry.typed
        has_gaps = isinstance(entry.value, tuple) and None in entry.value
        if has_gaps or not entry.parsed.readings or self._cannot_convert(entry):
            return entry.parsed.text
        return "; ".join(self._number(entry, each) for each in entry.parsed.readings)

    def _number(self, entry: Entry, reading: TypedValue) -> str:
        if reading.label == self._label(entry):
            return plain_number(reading.number)
        number = self._unit(entry, reading.quantity).from_si(reading.value)
        if not entry.typed:
            return rough_number(number, reading.quantity)
        return plain_number(number, 4 if entry.typed == entry.field.example else 5)

    def text_input(self, entry: Entry, **attributes: object) -> Markup:
        declared, text = entry.field, self.shown_text(entry)
        typed, placeholder = ("", text) if entry.state == "default" else (text, None)
        keyboard = "numeric" if isinstance(declared, Count) else None
        # A phone's decimal keys have no minus, semicolon or letters.
        if type(declared) is Number and not declared.also:
            least = declared.above if declared.minimum is None else declared.minimum
            unit = self._unit(entry, declared.quantity)
            is_positive = least is not None and unit.from_si(least) >= 0
            keyboard = "decimal" if is_positive else None
        return tag(
            "input",
            type="text",
            value=self.unread.get(self.prefix + declared.name, typed),
            placeholder=placeholder,
            inputmode=keyboard,
            autocomplete="off",
            autocapitalize=None if isinstance(declared, Words) else "off",
            spellcheck="false",
            **attributes,
        )

    def _box(self, entry: Entry, shared: dict[str, object]) -> Markup:
        declared = entry.field
        if not isinstance(declared, Number):
            return tag("div.box", self.text_input(entry, **shared))
        unit, unit_id = self._label(entry), f"{shared['id']}-unit"
        is_picked = self._picked(entry) is not None
        # Text that cannot be read is shown as typed, with whatever unit it has.
        if entry.parsed is None and not is_picked and any(map(str.isalpha, self.shown_text(entry))):
            unit = ""
        offered = unit_choices(declared)
        choice = tag("span.unit", unit, id=unit_id)
        if unit and len(offered) > 1 and entry.state != "overridden":
            name = f"{FIELD_UNIT}{shared['name']}"
            choice = tappable_unit(choice, name, tuple(offered), unit, data_picked=is_picked)
        described = " ".join(filter(None, (unit_id, str(shared["aria_describedby"] or ""))))
        return tag(
            "div.box",
            self.text_input(entry, **(shared | {"aria_describedby": described})),
            choice,
        )

    def _slider(self, entry: Entry, slider: Slider) -> Markup:
        unit = self._unit(entry, slider.quantity)
        low, high = unit.from_si(slider.low), unit.from_si(slider.high)
        value = unit.from_si(entry.parsed.readings[0].value) if entry.parsed else high
        if slider.is_logarithmic:
            low, high, value = log10(low), log10(high), log10(max(value, low))
        step = 10.0 ** round(log10((high - low) / 200))
        name = self.prefix + entry.field.name
        return tag(
            "input",
            type="range",
            id=f"slider-{name}",
            name=name,
            min=plain_number(round(low / step) * step),
            max=plain_number(round(high / step) * step),
            step=plain_number(step),
            value=plain_number(value, 6),
            data_unit=unit_label(unit, slider.quantity),
            data_logarithmic=slider.is_logarithmic,
            aria_label=slider.label,
        )

    def _tally(self, declared: Tally, entry: Entry, shared: dict[str, object]) -> Markup:
        if entry.parsed is None:
            return tag("div.box", self.text_input(entry, **shared))
        counts, labels = dict(entry.value), {option.id: option.label for option in declared.options}

        def changed(name: str, by: int) -> str:
            return Tally.write(list({**counts, name: counts.get(name, 0) + by}.items()))

        def stepper(sign: str, word: str, name: str, by: int) -> Markup:
            label, value = f"One {word} {labels[name]}", changed(name, by)
            return button(sign, "_type", value, ".icon", name=shared["name"], aria_label=label)

        def box(name: str) -> Markup:
            """The script sends the counts of all the rows as one text."""
            return tag(
                "input.count",
                type="text",
                name=shared["name"],
                value=str(counts[name]),
                inputmode="numeric",
                pattern="0*[1-9][0-9]{0,3}",
                title="A whole number from 1 to 9999. The minus button removes the last one.",
                autocomplete="off",
                data_counts=name,
                aria_label=f"Count of {labels[name]}",
            )

        rows = (
            tag(
                "li",
                tag("span", labels[name]),
                stepper("−", "fewer", name, -1),
                box(name),
                stepper("+", "more", name, 1),
                id=f"{shared['id']}-item-{name}",
            )
            for name in counts
        )
        # Each option holds the whole tally that choosing it would make.
        adders = [replace(option, id=changed(option.id, 1)) for option in declared.options]
        prompt = tag("option", "Add one", value=entry.parsed.text, selected=True)
        return join(
            tag("select", prompt, _options(adders, None), data_resets=True, **shared),
            tag("ul.tally", rows),
        )
