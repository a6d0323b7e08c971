"""What a demonstrator declares."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.forms import Field, Number, Values
from pumpbook.report import Output
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.quantities import Quantity


@dataclass(frozen=True)
class Demo:
    """`explanation` and `things_to_try` are handbook sentences. `chapter` explains the subject."""

    name: str
    title: str
    summary: str
    chapter: str
    explanation: str
    things_to_try: Sequence[str]
    inputs: tuple[Field, ...]
    outputs: tuple[Output, ...]
    function: Callable[[Values], Outcome]
    schematic: Callable[[Values, Outcome, UnitSystem], Markup]

    @property
    def calculator(self) -> Calculator:
        return Calculator(
            id=f"handbook/demo-{self.name}",
            title=self.title,
            topic="pumps",
            summary=self.summary,
            explanation=self.explanation,
            valid_range="",
            sources=(),
            inputs=self.inputs,
            outputs=self.outputs,
            function=self.function,
        )


def slider(
    name: str,
    label: str,
    quantity: Quantity,
    low: float,
    high: float,
    start: str,
    when: Callable[[Values], bool] | None = None,
) -> Number:
    """Its limits leave a little room, because its ends are rounded in other units."""
    room = 0.0 if quantity is q.PERCENTAGE else 0.02 * (high - low)
    least = low and low - room
    return Number(
        name,
        label,
        quantity,
        example=start,
        slider=(low, high),
        minimum=least,
        maximum=high + room,
        when=when,
    )
