"""A check: a verdict in a plain sentence, with the remedy when it fails."""

from dataclasses import dataclass, replace
from typing import Literal

from pumpbook.errors import Message, Text

Status = Literal["pass", "note", "not checked", "warn", "fail"]
SEVERITY: dict[Status, int] = {"pass": 0, "note": 1, "not checked": 2, "warn": 3, "fail": 4}


@dataclass(frozen=True)
class Check:
    """One verdict on a solved system or network, in plain sentences with the remedy.

    Attributes
    ----------
    id : What is checked, such as "cavitation". It may end in a colon and a pump's or element's id.
    title : A short heading.
    status : "pass", "note", "not checked", "warn" or "fail". It passes only on evidence.
    text : The verdict. `str(check.text)` words it in metric units.
    state : The case or set of pumps in which it is worst. Empty for the system as entered.
    is_warning : It warns or fails, or it is not checked and that matters.

    The other fields serve the solver, and may change. Among checks of equal status, the one of
    least `margin` is the worst. One that was not made counts as a warning if it `is_pressing`.
    `rules_out` names the remedies that were tried for it and found unsafe. `place` is the
    id of the element that it is about, where its own id does not say.

    >>> print(Check("cavitation", "Cavitation", "warn", "The margin is thin.", state="Hot"))
    Cavitation (warn): Hot: The margin is thin.
    """

    id: str
    title: str
    status: Status
    text: Text
    margin: float = 0.0
    state: Text = ""
    is_pressing: bool = False
    rules_out: tuple[str, ...] = ()
    place: str = ""

    def __str__(self) -> str:
        return f"{self.title} ({self.status}): {self.sentence}"

    def __repr__(self) -> str:
        return f"<Check {self.id}, {self.status}: {self.sentence}>"

    @property
    def topic(self) -> str:
        """The id without the pump or element that it names."""
        return self.id.partition(":")[0]

    @property
    def is_warning(self) -> bool:
        return self.status in ("warn", "fail") or self.is_pressing

    def is_worse_than(self, other: "Check") -> bool:
        if (self.status, self.is_pressing) == (other.status, other.is_pressing):
            return self.margin < other.margin - 1e-6 * (1 + abs(other.margin))
        return (SEVERITY[self.status], self.is_pressing) > (
            SEVERITY[other.status],
            other.is_pressing,
        )

    def at_most(self, status: Status) -> "Check":
        is_graver = SEVERITY[self.status] > SEVERITY[status]
        return replace(self, status=status, is_pressing=False) if is_graver else self

    def at(self, place: str) -> "Check":
        return replace(self, place=place)

    @property
    def sentence(self) -> Text:
        """The text, after the name of its state if it has one."""
        if not self.state:
            return self.text
        return Message("{state}: {text}", state=self.state, text=self.text)
