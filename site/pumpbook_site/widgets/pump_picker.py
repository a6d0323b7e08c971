"""The pumps that a calculator can be filled from: the reader's library, then the samples."""

from contextlib import suppress
from typing import NamedTuple

from markupsafe import Markup

from pumpbook.errors import InputError
from pumpbook.io.project import library
from pumpbook.io.project.schema import Document
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.markup import button, join, tag
from pumpbook_site.store import Store

SHOW_PUMPS, PICK_PUMP = "show-pumps", "pick-pump"
_LIST = "pump-choices"


class PumpChoice(NamedTuple):
    pump: RotodynamicPump
    fit: str
    is_sample: bool

    @property
    def name(self) -> str:
        return f"{self.pump.name}, a sample" if self.is_sample else self.pump.name


class PumpChoices(NamedTuple):
    """The pumps by key, and how many of the reader's cannot be read."""

    pumps: dict[str, PumpChoice]
    unreadable: int


def read_pumps(store: Store) -> PumpChoices:
    pumps: dict[str, PumpChoice] = {}

    def add(key: str, document: Document, *, is_sample: bool) -> None:
        if isinstance(pump := library.as_pump(document), RotodynamicPump):
            fit = document.get("fit", "")
            pumps[key] = PumpChoice(pump, fit, is_sample or pump.is_sample)

    for key, record in store.pumps.items():
        with suppress(InputError):
            add(key, record.read(), is_sample=False)
    unreadable = len(store.pumps) - len(pumps)
    for number, sample in enumerate(library.sample_pumps()):
        add(f"sample.{number}", sample, is_sample=True)
    return PumpChoices(pumps, unreadable)


def picker_button(*, is_open: bool) -> Markup:
    return button(
        "Pick from the library",
        SHOW_PUMPS,
        style=".quiet",
        id=SHOW_PUMPS,
        aria_expanded=str(is_open).lower(),
        aria_controls=_LIST if is_open else None,
    )


def pump_list(choices: PumpChoices, units: UnitSystem) -> Markup:
    def row(key: str, choice: PumpChoice) -> Markup:
        pump = choice.pump
        flow, head = pump.curve.head.span[1], pump.head(pump.peak_flow)
        reach = f"Up to {units.format(flow, q.FLOW)} and {units.format(head, q.HEAD)}"
        reach += ", on its main curve" if pump.family else ""
        detail = tag("small", f"{'Sample' if choice.is_sample else 'Yours'} · {reach}")
        return tag("li", button((pump.name, detail), PICK_PUMP, key, ".quiet"))

    notes = ["To add a pump of your own, press Keep in library under it in the workbench."]
    if choices.unreadable:
        notes.append(f"{choices.unreadable} of yours cannot be read. See the workbench's library.")
    rows = (row(key, choice) for key, choice in choices.pumps.items())
    return join(
        tag("ul.pump-choices", rows, id=_LIST, aria_label="Pumps"), tag("p.note", " ".join(notes))
    )
