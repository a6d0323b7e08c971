"""What a job declares, and the reader's answers to its questions."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import ceil, floor, log10
from typing import TYPE_CHECKING, Any, NamedTuple

from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Field, Form, Values
from pumpbook.forms.liquid import density_from, liquid_from
from pumpbook.forms.site import atmosphere_from
from pumpbook.io.project.schema import LIQUID_NEEDS, PROJECT, Document
from pumpbook.liquids.library import PLAIN_WATERS
from pumpbook.liquids.liquid import Liquid
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.quantities import Quantity

if TYPE_CHECKING:
    from pumpbook.io.jobs.sample_pump import Sample

LIQUID_FIELDS = PROJECT.parts["liquid"].fields
Default = str | Callable[[Values], str]
_LIQUID_STATE = ("temperature", "concentration")


class RelatedCalculator(NamedTuple):
    """A calculator, and the words that lead to it. `inputs` names the answer that each takes."""

    id: str
    label: str
    inputs: Mapping[str, str]


@dataclass(frozen=True)
class Job:
    """A kind of job. `build` gives its project from the answers, without the part `about`.

    `starts` holds the text that each question starts with, in SI and then in US units, or
    a function of the other answers that gives it.
    `units` holds the trade's units in the same order. `words` retitles the parts of the editor.
    `calculator` is the one that finds its flow. `ends_starts` pairs an answer with a question that
    starts blank once that answer is typed.
    """

    id: str
    title: str
    summary: str
    questions: tuple[Field, ...]
    starts: Mapping[str, tuple[str, str] | Default]
    build: Callable[["Answers"], Document]
    units: tuple[str, str] = ("si", "us")
    words: Mapping[str, str] = field(default_factory=dict)
    calculator: RelatedCalculator | None = None
    ends_starts: Mapping[str, str] = field(default_factory=dict)

    def units_in(self, preset: str) -> UnitSystem:
        return UnitSystem.parse(self.units[preset == "us"])

    def starts_in(self, preset: str) -> dict[str, Default]:
        pairs = self.starts.items()
        return {name: s[preset == "us"] if isinstance(s, tuple) else s for name, s in pairs}


class Answers:
    """The answers to a job's questions. One that was not typed takes the job's starting value.

    Indexing gives a value in SI. `found` collects what the job works out, as labels and values,
    and `warnings` what it finds wrong that the project's own checks cannot know. `sample` is the
    kind of pump that it asks for.
    """

    def __init__(self, job: Job, typed: Mapping[str, str], preset: str) -> None:
        self.job, self.units = job, job.units_in(preset)
        ended = [blank for name, blank in job.ends_starts.items() if typed.get(name)]
        self.starts = {k: text for k, text in job.starts_in(preset).items() if k not in ended}
        fields = [
            replace(each, default=self.starts[each.name], sample=False)
            if each.name in self.starts
            else each
            for each in job.questions
        ]
        self.form = Form(fields, typed, self.units, atmosphere_from, density_from)
        self.found: list[tuple[str, Text]] = []
        self.warnings: list[Text] = []
        self.sample: Sample | None = None

    def __getitem__(self, name: str) -> Any:
        return self.form[name]

    def is_typed(self, name: str) -> bool:
        return name in self.form and self.form.entry(name).state == "given"

    def text(self, name: str) -> str:
        """An answer as a project holds it. It is empty if the question is blank or set aside."""
        parsed = self.form.entry(name).parsed
        return parsed.text if parsed else ""

    def written(self, value: float, quantity: Quantity, figures: int = 4) -> str:
        return self.units.as_input(value, quantity, figures)

    def length(self, value: float) -> str:
        return self.written(value, q.LENGTH, 6)

    def worked_out(self, label: str, value: float, quantity: Quantity, figures: int = 4) -> str:
        """The text of a value that follows from the answers. It is also listed in `found`."""
        text = self.written(value, quantity, figures)
        self.found.append((label, Message("{value}", value=Measure(value, quantity))))
        return text

    def rounded_up(self, value: float, quantity: Quantity) -> float:
        """To two figures in the job's units, as a setting would be."""
        unit = self.units.unit(quantity)
        step = 10.0 ** (floor(log10(unit.from_si(value))) - 1)
        return unit.to_si(step * ceil(unit.from_si(value) / step - 1e-9))

    @cached_property
    def liquid(self) -> Liquid:
        return liquid_from(self.form, *LIQUID_NEEDS)

    @cached_property
    def liquid_part(self) -> Document:
        """The liquid as a project holds it: what was typed, and the job's own starting values."""
        entries = (self.form.entry(each.name) for each in LIQUID_FIELDS)
        part = {
            entry.field.name: entry.parsed.text
            for entry in entries
            if entry.parsed and (entry.state == "given" or entry.field.name in self.starts)
        }
        return self._kept_vapor_pressure() | part

    def _kept_vapor_pressure(self) -> Document:
        """A data sheet's density and viscosity set the liquid aside, but seldom give this too."""
        if self.form.entry("liquid").state != "overridden" or self.is_typed("vapor_pressure"):
            return {}
        typed = {name: text for name, text in self.form.typed.items() if name not in LIQUID_NEEDS}
        named = self.form.retyped(typed)
        with suppress(InputError):
            liquid = liquid_from(named)
            if named["liquid"] not in PLAIN_WATERS and (pressure := liquid.vapor_pressure):
                label = f"Vapour pressure, as of {liquid.name}"
                return {"vapor_pressure": self.worked_out(label, pressure, q.ABSOLUTE_PRESSURE)}
        return {}

    @property
    def assumed(self) -> list[str]:
        """The names of the questions that still hold a starting value, or the liquid's own."""
        liquid = () if self.form.entry("liquid").value == "water" else _LIQUID_STATE
        names = dict.fromkeys((*self.starts, *liquid))
        return [name for name in names if self.form.entry(name).state == "default"]

    @property
    def unused(self) -> list[str]:
        """The names of the answers that others set aside."""
        entries = (entry for entry in self.form.entries if entry.typed)
        return [entry.field.name for entry in entries if entry.state in ("hidden", "overridden")]
