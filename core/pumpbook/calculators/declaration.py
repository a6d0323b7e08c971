"""What a calculator declares. Its form, link, page and command all derive from this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pumpbook.errors import Text
from pumpbook.forms import Field, Form, Values
from pumpbook.report import Chart, Output, Step, Table
from pumpbook.report.diagrams import Diagram

Results = Mapping[str, Any]


@dataclass(frozen=True)
class PageLink:
    """A link to another page of the site, with the names and values to open it on.

    `copied` gives, for a value that only repeats an input, that input's name. While the input holds
    the example's value, the page leaves it out, so that it cannot pass for the reader's own.
    """

    label: str
    route: str
    named: Mapping[str, str]
    copied: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Outcome:
    """What a calculator's function returns, in SI. An output that does not apply is left out.

    With no answer to give, such as curves that never cross, a warning holds cause and remedy.
    `unused` names inputs that could have no effect this time. Any that were typed are reported.
    """

    results: Mapping[str, float | Text | None]
    steps: Sequence[Step] = ()
    warnings: Sequence[Text] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    links: Sequence[PageLink] = ()
    unused: Sequence[str] = ()


@dataclass(frozen=True)
class Calculator:
    """A calculator; with no outputs, a reference table.

    `summary` is one sentence for lists. `explanation` is a few short paragraphs for the page,
    and `valid_range` says where the method holds. `diagram` draws the inputs and the results that
    they gave. Only the page calls it, so it costs a calculation nothing.
    """

    id: str
    title: str
    topic: str
    summary: str
    explanation: str
    valid_range: str
    sources: tuple[str, ...]
    inputs: tuple[Field, ...]
    outputs: tuple[Output, ...]
    function: Callable[[Values], Outcome]
    diagram: Callable[[Values, Results], Diagram] | None = None

    @property
    def is_table(self) -> bool:
        """It is a reference table, with no headline."""
        return not any(output.primary for output in self.outputs)

    @cached_property
    def _example(self) -> dict[str, str]:
        typed = {each.name: each.example for each in self.inputs if each.example}
        form = Form(self.inputs, typed)
        return {name: text for name, text in typed.items() if form.entry(name).state != "hidden"}

    @property
    def example(self) -> dict[str, str]:
        """The text of the opening form."""
        return dict(self._example)

    def to_dict(self) -> dict[str, object]:
        """What `pumpbook list --json` prints."""
        return {
            "id": self.id,
            "title": self.title,
            "topic": self.topic,
            "summary": self.summary,
            "inputs": [each.name for each in self.inputs],
            "results": [output.name for output in self.outputs if output.quantity],
            "example": self.example,
        }
