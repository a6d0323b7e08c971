"""A set of fields, read together so that every fault is found at once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any, Literal

from pumpbook.errors import InputError, Message, quoted
from pumpbook.forms.fields import Context, Field, Parsed, Values
from pumpbook.units import SI, UnitSystem
from pumpbook.units.constants import STANDARD_ATMOSPHERE
from pumpbook.units.reading import Basis

State = Literal["given", "default", "blank", "overridden", "hidden", "invalid"]


@dataclass(frozen=True)
class Entry:
    """One field, what was typed into it, and what came of that.

    `is_sample` holds if it was left blank, and a sample's value stands in.
    """

    field: Field
    typed: str
    state: State
    parsed: Parsed | None = None
    error: InputError | None = None
    is_sample: bool = False

    @property
    def value(self) -> Any:
        return self.parsed.value if self.parsed else None


class Form(Mapping[str, Any]):
    """Maps each name to its value in SI, or to None if it is blank or does not apply.

    Fields are read on demand, so one may depend on another in any order. Looking up a faulty
    field raises its error. `atmosphere` gives the pressure between gauge and absolute.
    `density` gives that of the liquid, or None if the form has no liquid.
    `has_met_error` tells whether any field that has been read so far is faulty.
    """

    def __init__(
        self,
        fields: Sequence[Field],
        typed: Mapping[str, str],
        units: UnitSystem = SI,
        atmosphere: Callable[[Values], float] = lambda values: STANDARD_ATMOSPHERE,
        density: Callable[[Values], float | None] = lambda values: None,
    ) -> None:
        self.fields = {field.name: field for field in fields}
        self.typed = typed
        self.units = units
        self._atmosphere = atmosphere
        self._density = density
        self.context = Context(
            units, self, lambda: atmosphere(self), lambda: density(self), self._text
        )
        self._entries: dict[str, Entry] = {}
        self._errors: list[InputError] | None = None
        self.has_met_error = False

    def __getitem__(self, name: str) -> Any:
        entry = self.entry(name)
        if entry.error:
            raise entry.error
        return entry.value

    def __contains__(self, name: object) -> bool:
        return name in self.fields

    def __iter__(self) -> Iterator[str]:
        return iter(self.fields)

    def __len__(self) -> int:
        return len(self.fields)

    def retyped(self, typed: Mapping[str, str]) -> "Form":
        """The same fields with other text."""
        return Form(list(self.fields.values()), typed, self.units, self._atmosphere, self._density)

    def holding(self, earlier: "Form") -> "Form":
        """The form to show: a field of the `earlier` one stays while its condition is faulty."""
        held = {
            name: replace(field, when=None)
            for name, field in self.fields.items()
            if self._is_undecided(field) and earlier.entry(name).state != "hidden"
        }
        fields = list((self.fields | held).values())
        return (
            Form(fields, self.typed, self.units, self._atmosphere, self._density) if held else self
        )

    def _is_undecided(self, field: Field) -> bool:
        try:
            if field.when:
                field.when(self)
        except InputError:
            return True
        return False

    def entry(self, name: str) -> Entry:
        if name not in self._entries:
            # A vapour pressure typed as a head asks for the liquid, of which it is a part.
            # Until it is read, it counts as blank.
            self._entries[name] = Entry(self.fields[name], "", "blank")
            try:
                self._entries[name] = self._read(self.fields[name])
            except BaseException:
                del self._entries[name]
                raise
            self.has_met_error |= self._entries[name].error is not None
        return self._entries[name]

    @property
    def entries(self) -> list[Entry]:
        return [self.entry(name) for name in self.fields]

    @property
    def errors(self) -> list[InputError]:
        """Unknown names first, then each faulty field."""
        if self._errors is None:
            unknown = [self._unknown(name) for name in self.typed if name not in self.fields]
            self._errors = unknown + [entry.error for entry in self.entries if entry.error]
        return list(self._errors)

    def _read(self, field: Field) -> Entry:
        typed = self._text(field.name)
        try:
            if field.when and not field.when(self):
                return Entry(field, typed, "hidden")
            if field.overridden_by and all(map(self._is_given, field.overridden_by)):
                return Entry(field, typed, "overridden")
            if len(typed) > field.longest_text:
                limit = field.longest_text
                raise InputError(field.name, f"This is too long. Keep it to {limit} characters.")
            implied = self._implied(field)
            if given := typed or implied:
                return Entry(field, given, "given", self._parse(field, given, implied))
            if text := field.default_text(self):
                is_sample = field.sample(self) if callable(field.sample) else field.sample
                parsed = field.parse(text, self.context)
                return Entry(field, typed, "default", parsed, is_sample=is_sample)
            if field.optional:
                return Entry(field, typed, "blank")
            remedy = f"Give a value, such as {field.example}." if field.example else "Give a value."
            raise InputError(field.name, f"This is needed. {remedy}")
        except InputError as error:
            if error.field == field.name:
                return Entry(field, typed, "invalid", error=error)
            # It waits on another field, which reports its own fault.
            return Entry(field, typed, "blank" if field.when is None else "hidden")

    def _parse(self, field: Field, text: str, implied: str) -> Parsed:
        """A field's own text beats what another implies, and says so where they differ."""
        parsed = field.parse(text, self.context)
        if implied in ("", text) or field.parse(implied, self.context).value == parsed.value:
            return parsed
        remark = Message(
            "{own} is used, and not the {implied} in {source}.",
            own=parsed.text,
            implied=implied,
            source=quoted(self._text(field.implied_by)),
        )
        return replace(parsed, remark=remark)

    def _implied(self, field: Field) -> str:
        source = self.entry(field.implied_by).parsed if field.implied_by in self else None
        return dict(source.implies).get(field.name, "") if source else ""

    def _text(self, name: str) -> str:
        return self.typed.get(name, "").strip()

    def _is_given(self, name: str) -> bool:
        return bool(self._text(name) or (name in self and self._implied(self.fields[name])))

    def _unknown(self, name: str) -> InputError:
        close = get_close_matches(name[:60], list(self.fields), 1)
        remedy = f"Did you mean {close[0]}?" if close else f"Use {', '.join(self.fields)}."
        return InputError(quoted(name).strip('"'), f"There is no input of this name. {remedy}")


def is_assumed(values: Values, name: str) -> bool:
    """Whether the input was left at its default."""
    return isinstance(values, Form) and values.entry(name).state == "default"


def is_given(values: Values, name: str) -> bool:
    """Whether the input was typed or implied. It is not read, so a default may call this."""
    return values._is_given(name) if isinstance(values, Form) else values.get(name) is not None


def basis_of(values: Values, name: str) -> Basis:
    """Whether a per cent was typed as by mass or by volume. It is empty if nothing was said."""
    parsed = values.entry(name).parsed if isinstance(values, Form) else None
    return parsed.readings[0].basis if parsed and parsed.readings else ""
