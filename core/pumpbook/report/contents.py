"""What a result holds, whether a calculator, a system or a network gave it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pumpbook.errors import Message, Text
from pumpbook.report.charts import Chart
from pumpbook.report.outputs import Output
from pumpbook.report.tables import Table
from pumpbook.report.working import Step
from pumpbook.units import UnitSystem

if TYPE_CHECKING:
    from pumpbook.systems.checks.check import Check

Records = dict[str, dict[str, Any]]


@dataclass(frozen=True, kw_only=True)
class Contents:
    """The parts of a result, in SI, and the units to show them in.

    `groups` holds the results to show, under their headings, and `found` holds their values.
    `echoes` pairs each input with how it was read. `notes`, `remarks` (each on a named input) and
    `cautions` are the warnings that are not checks. The parts that take time are functions. None
    may be a lambda, because a result can be pickled.
    """

    title: str
    units: UnitSystem
    groups: Mapping[str, Sequence[Output]]
    found: Mapping[str, Any]
    inputs: Mapping[str, Any] = field(default_factory=dict)
    echoes: Sequence[tuple[str, str]] = ()
    borrowed: tuple[str, ...] = ()
    notes: Sequence[Text] = ()
    remarks: Sequence[tuple[str, object]] = ()
    cautions: Sequence[Text] = ()
    checks: Sequence["Check"] = ()
    nodes: Callable[[], Records] = dict
    links: Callable[[], Records] = dict
    tables: Callable[[], Sequence[Table]] = tuple
    charts: Callable[[], Sequence[Chart]] = tuple
    working: Callable[[], Mapping[str, Sequence[Step]]] = dict
    # The keys of `Result.to_dict`, in order, and the values of those that `Result` does not hold.
    keys: Sequence[str] = ()
    extras: Callable[[], Mapping[str, Any]] = dict

    @property
    def outputs(self) -> list[Output]:
        """The results that have a value."""
        declared = (output for group in self.groups.values() for output in group)
        return [output for output in declared if self.found.get(output.name) is not None]

    @property
    def warnings(self) -> tuple[str, ...]:
        remarks = (Message("{name}: {text}", name=name, text=text) for name, text in self.remarks)
        faults = (check.sentence for check in self.checks if check.is_warning)
        return tuple(map(self.units.say, (*self.notes, *remarks, *self.cautions, *faults)))
