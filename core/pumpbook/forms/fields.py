"""Inputs of numbers and free text, and what every input declares."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

from pumpbook.errors import InputError, Message, Text, quoted, sentences
from pumpbook.forms.naming import Named
from pumpbook.units import Measure, UnitSystem
from pumpbook.units.constants import STANDARD_ATMOSPHERE
from pumpbook.units.lists import is_believable, split_list, split_spaces
from pumpbook.units.numbers import plain_number, read_numeral
from pumpbook.units.quantities import FREQUENCY, NUMBER, PERCENTAGE, SPEED, Quantity
from pumpbook.units.reading import THOUSAND, Basis, TypedValue, read_hertz, read_value
from pumpbook.units.system import join_unit

Values = Mapping[str, Any]

# In SI. No pump duty comes near these, and inside them no formula overflows.
LARGEST_MAGNITUDE = 1e13
SMALLEST_MAGNITUDE = 1e-13
# Holds the place of a value that a list lacks, so that the later ones keep theirs.
GAP = "?"


@dataclass(frozen=True)
class Context:
    """What reading one field may depend on."""

    units: UnitSystem
    values: Values
    atmosphere: Callable[[], float] = lambda: STANDARD_ATMOSPHERE
    density: Callable[[], float | None] = lambda: None
    typed: Callable[[str], str] = lambda name: ""


@dataclass(frozen=True)
class Parsed:
    """A field's value, the text to store for it, and an echo if the text was doubtful.

    `implies` pairs other fields' names with what the text says of them; see `Field.implied_by`.
    """

    value: Any
    text: str
    remark: Text = ""
    readings: tuple[TypedValue, ...] = ()
    implies: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Field:
    """An input.

    Left blank it takes its `default`; with none it is None if `optional`, and otherwise missing.
    `example` fills the opening form. The field exists only while `when` holds, and is set aside
    when every field in `overridden_by` is given. The form folds `advanced` ones away.
    A `sample` field's default describes one sample product, so using it counts as borrowing.
    The text of the field named in `implied_by` may give this one too, as `30% glycol` does.
    """

    name: str
    label: str
    _: KW_ONLY
    default: str | Callable[[Values], str] = ""
    example: str = ""
    optional: bool = False
    help: str = ""
    group: str = ""
    advanced: bool = False
    sample: bool | Callable[[Values], bool] = False
    implied_by: str = ""
    when: Callable[[Values], bool] | None = None
    overridden_by: tuple[str, ...] = ()

    longest_text = 200

    def default_text(self, values: Values) -> str:
        return self.default(values) if callable(self.default) else self.default

    def parse(self, text: str, context: Context) -> Parsed:
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Field):
    """A value with a unit, as an SI float. Limits are in SI; `above` and `below` are exclusive.

    With `also`, the typed unit picks the quantity, and the value is a Measure.
    `bases` are those that a per cent may be marked with, as in `30 % v/v`; see `basis_of`.
    `density` stands in for the form's in reading a mass flow or a pressure; see `on_water`.
    `same_motor` names another speed, by which one that is typed in Hz can be read.
    A bare per cent under `least_usual` is queried, as it may be a fraction.
    One that `is_surveyed` is often written to three decimals, so its point is never queried.
    """

    quantity: Quantity = NUMBER
    _: KW_ONLY
    also: tuple[Quantity, ...] = ()
    bases: tuple[Basis, ...] = ()
    density: Callable[[Values], float | None] | None = None
    same_motor: str = ""
    least_usual: float | None = None
    is_surveyed: bool = False
    minimum: float | None = None
    maximum: float | None = None
    above: float | None = None
    below: float | None = None
    slider: tuple[float, float] | None = None

    def parse(self, text: str, context: Context) -> Parsed:
        reading = self.read(text, context)
        value = Measure(reading.value, reading.quantity) if self.also else reading.value
        return Parsed(value, reading.text, reading.remark, (reading,))

    def read(self, text: str, context: Context) -> TypedValue:
        quantities = (self.quantity, *self.also)
        reading = None
        if SPEED in quantities and FREQUENCY not in quantities:
            reading = read_hertz(text, context.typed(self.same_motor), self.name)
        reading = reading or read_value(
            text,
            quantities,
            context.units,
            field=self.name,
            atmosphere=context.atmosphere() if self.quantity.datum else STANDARD_ATMOSPHERE,
            density=lambda: self._density(text, context),
            most=0.0 if self.is_surveyed else self.maximum or self.below,
        )
        if reading.basis and reading.basis not in self.bases:
            if self.bases:
                raise InputError(
                    self.name,
                    f"{reading.text} is by {reading.basis}. Give the per cent by {self.bases[0]}.",
                )
            unused = (
                f'{reading.text} is read as a plain per cent: "by {reading.basis}" is not used.'
            )
            reading = reading.remarked(unused)
        value = reading.value
        # A limit typed in other units may miss by round-off.
        slack = 1e-12 * abs(value)
        for broken, phrase, limit in (
            (self.minimum is not None and value + slack < self.minimum, "at least", self.minimum),
            (self.maximum is not None and value - slack > self.maximum, "at most", self.maximum),
            (self.above is not None and value <= self.above, "more than", self.above),
            (self.below is not None and value >= self.below, "less than", self.below),
        ):
            if broken and limit is not None:
                problem = Message(
                    "{typed} is out of range. Give {phrase} {limit}.",
                    typed=reading.text,
                    phrase=phrase,
                    limit=Measure(limit, reading.quantity),
                )
                raise InputError(self.name, problem)
        if value and not SMALLEST_MAGNITUDE <= abs(value) <= LARGEST_MAGNITUDE:
            size = "large" if abs(value) > 1 else "small"
            raise InputError(self.name, f"{reading.text} is too {size}. Check the exponent.")
        return reading.remarked(self._as_fraction(text, reading, context))

    def _density(self, text: str, context: Context) -> float | None:
        try:
            return self.density(context.values) if self.density else context.density()
        except InputError as error:
            problem = Message(
                "{typed} needs the liquid's density. Mend {other} first: {problem}",
                typed=quoted(text),
                other=Named(error.field or "the liquid", "the liquid"),
                problem=error.problem,
            )
            raise InputError(self.name, problem) from error

    def _as_fraction(self, text: str, reading: TypedValue, context: Context) -> str:
        """A query of a bare per cent that is unusually small, and would do as a fraction."""
        meant = reading.number
        if reading.quantity is not PERCENTAGE or meant <= 0 or not text.rstrip(".,;")[-1].isdigit():
            return ""
        too_large = self.maximum is not None and meant > self.maximum
        if too_large or (self.below is not None and meant >= self.below):
            return ""
        if reading.value >= (self.least_usual or self._least_usual(context)):
            return ""
        other = f"{plain_number(100 * meant)} %"
        return (
            f"{plain_number(meant)} is read as {reading.text}, but {other} may be meant. "
            f"Type {other} or {reading.text} to say which."
        )

    def _least_usual(self, context: Context) -> float:
        """Under a tenth of the field's own value, a number is nearer to it as a fraction."""
        typical = 0.0
        with suppress(InputError):
            typical = read_value(
                self.default_text(context.values) or self.example, [PERCENTAGE]
            ).value
        # A speed of 1.1 is as likely a ratio as one of 0.9.
        return 0.02 if typical >= 1 else min(typical / 10 or 0.01, 0.01)


@dataclass(frozen=True)
class NumberList(Number):
    """Values split by semicolons, as a tuple. A unit at the end serves those without one.

    A page shows the lists that have a `heading` side by side, as the columns of one grid.
    One that `allows_gaps` has None for each question mark. `lone_value` says if a single value
    stands for each row, or is the total of them all.
    """

    _: KW_ONLY
    fewest: int = 1
    most: int = 200
    heading: str = ""
    allows_gaps: bool = False
    lone_value: Literal["", "each", "total"] = ""

    longest_text = 5000

    def parse(self, text: str, context: Context) -> Parsed:
        parts, spacing = split_spaces(
            self.split(text), lambda part: self._will_do_alone(part, context), self.name
        )
        if not self.fewest <= len(parts) <= self.most:
            raise InputError(
                self.name,
                f"Give {self.fewest} to {self.most} values with semicolons between them, "
                "as in 0; 150; 300.",
            )
        gaps = [place for place, part in enumerate(parts) if part == GAP]
        parts = [part for part in parts if part != GAP]
        if gaps and not (self.allows_gaps and parts):
            raise InputError(self.name, f"Value {gaps[0] + 1} is missing. Give it.")
        spelled = [read_numeral(part, self.name).rest for part in parts]
        if not all(spelled) and len(set(spelled) - {""}) > 1:
            raise InputError(self.name, "The units are mixed. Give every value its unit.")
        shared = max(spelled)
        if not all(spelled) and THOUSAND.fullmatch(shared):
            raise InputError(self.name, "The k may be for one value or all. Write them in full.")
        readings = tuple(
            self.read(part if unit else f"{part} {shared}".strip(), context)
            for part, unit in zip(parts, spelled, strict=True)
        )
        texts = [reading.text for reading in readings]
        if len({reading.label for reading in readings}) == 1:
            texts = [plain_number(reading.number) for reading in readings]
            texts[-1] = join_unit(texts[-1], readings[0].label)
        values: list[float | None] = [reading.value for reading in readings]
        for place in gaps:
            texts.insert(place, GAP)
            values.insert(place, None)
        remark = sentences(spacing, _remark_on_list(readings))
        return Parsed(tuple(values), "; ".join(texts), remark, readings)

    def split(self, text: str) -> list[str]:
        return split_list(text, self.quantity)

    def _will_do_alone(self, text: str, context: Context) -> bool:
        with suppress(InputError):
            reading = self.read(text, context)
            return self.fewest < 2 and is_believable(reading.value, reading.quantity)
        return False


def _remark_on_list(readings: tuple[TypedValue, ...]) -> Text:
    """Values in one unit are read alike, so the largest of them speaks for the rest."""
    remarked = sorted((each for each in readings if each.remark), key=lambda r: abs(r.number))
    # One that has a further doubt goes before the largest.
    ranked = sorted(remarked, key=lambda each: str(each.remark).count(". "))
    remarks = list({each.label: each.remark for each in ranked}.values())
    if len(remarks) < len(remarked):
        remarks.append("Others in the list are read likewise.")
    return sentences(*remarks)


@dataclass(frozen=True)
class Count(Field):
    """A whole number."""

    _: KW_ONLY
    minimum: int = 1
    maximum: int = 1000

    def parse(self, text: str, context: Context) -> Parsed:
        numeral = read_numeral(text, self.name)
        if numeral.rest or numeral.value % 1 or not self.minimum <= numeral.value <= self.maximum:
            raise InputError(
                self.name,
                f"{quoted(text)} will not do. "
                f"Give a whole number from {self.minimum} to {self.maximum}.",
            )
        return Parsed(int(numeral.value), str(int(numeral.value)))


@dataclass(frozen=True)
class Words(Field):
    """Free text, such as a name."""

    _: KW_ONLY
    multiline: bool = False

    longest_text = 2000

    def parse(self, text: str, context: Context) -> Parsed:
        return Parsed(text, text)


def in_a_sentence(label: str) -> str:
    """A label as it reads inside a sentence. Symbols and abbreviations keep their capitals.

    >>> [in_a_sentence(each) for each in ("Flow to return, ΔT", "NPSH required", "Or the flow")]
    ['flow to return, ΔT', 'NPSH required', 'flow']
    """
    label = re.sub(r"^Or (?:(?:the|an?|its) )?", "", label)
    is_word = re.match(r"[A-Z](?:[a-z]{2}|[aeiouy])", label)
    return label[0].lower() + label[1:] if is_word else label


def grouped(group: str, *fields: Field) -> tuple[Field, ...]:
    """The fields under one heading of the form."""
    return tuple(replace(each, group=group) for each in fields)


def is_one_of(name: str, *choices: object) -> Callable[[Values], bool]:
    """A `when` that holds while another field has one of these values."""
    return lambda values: values[name] in choices


def on_water(values: Values) -> None:
    """A `density` for what was measured on water: a pump's curve, and the NPSH that it needs."""


def starting_with(fields: tuple[Field, ...], **defaults: str) -> tuple[Field, ...]:
    """Shared fields, with other defaults."""
    return tuple(
        replace(each, default=defaults[each.name]) if each.name in defaults else each
        for each in fields
    )
