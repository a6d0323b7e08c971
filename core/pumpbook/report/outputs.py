"""A declared result."""

from dataclasses import KW_ONLY, dataclass

from pumpbook.units import UnitSystem
from pumpbook.units.numbers import format_number
from pumpbook.units.quantities import Quantity


@dataclass(frozen=True)
class Output:
    """A number of some quantity, or words if it has none. A `primary` one is a headline.

    One that `repeats` what the answer already shows is for scripts, and is not shown again.
    """

    name: str
    label: str
    quantity: Quantity | None = None
    _: KW_ONLY
    primary: bool = False
    repeats: bool = False
    figures: int = 4

    def show(self, value: object, units: UnitSystem) -> tuple[str, str]:
        """The value as text, and its unit."""
        if self.quantity is None or not isinstance(value, int | float):
            return units.say(value), ""
        label = units.label(self.quantity)
        if isinstance(value, int) and not label:
            return str(value), ""
        return format_number(units.number(value, self.quantity), self.figures), label
