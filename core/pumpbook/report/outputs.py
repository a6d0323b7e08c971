"""A declared result."""

from dataclasses import KW_ONLY, dataclass

from pumpbook.errors import Message, Text
from pumpbook.units import Measure, UnitSystem
from pumpbook.units.numbers import format_number
from pumpbook.units.quantities import Quantity

_USUAL_FIGURES = 4
# Friction, and so all that follows from it, is known to a few percent at best.
_HYDRAULIC = {
    *("flow", "dosing flow", "velocity", "head", "head gradient", "pressure", "pressure gradient"),
    *("power", "electric power", "efficiency", "specific speed"),
}


def justified_figures(number: float) -> int:
    """Three significant figures, or four where the fourth comes before the decimal point.

    >>> [format_number(x, justified_figures(x)) for x in (296.03, 8.684, 1771.4)]
    ['296', '8.68', '1771']
    """
    return 3 if abs(number) < 999.5 else 4


def brief_figures(number: float, quantity: Quantity, declared: int) -> int:
    """The figures that a page shows. Only a hydraulic result with the usual four gets fewer."""
    is_hydraulic = quantity.family in _HYDRAULIC and quantity.datum != "absolute"
    return justified_figures(number) if is_hydraulic and declared == _USUAL_FIGURES else declared


def say_briefly(text: Text, units: UnitSystem) -> str:
    """A sentence with the figures that a page shows, unless two values would then look equal.

    >>> from pumpbook.units import SI, quantities as q
    >>> limit = Measure(3, q.VELOCITY)
    >>> for value in (3.456, 3.002):
    ...     over = Message("{a} is over {b}.", a=Measure(value, q.VELOCITY), b=limit)
    ...     print(say_briefly(over, SI))
    3.46 m/s is over 3 m/s.
    3.002 m/s is over 3 m/s.
    """
    brief_of: dict[str, str] = {}

    def write(part: object) -> str:
        if isinstance(part, Message):
            return part.fill(write)
        full = units.say(part)
        if not isinstance(part, Measure):
            return full
        number = units.number(part.value, part.quantity)
        figures = brief_figures(number, part.quantity, _USUAL_FIGURES)
        return brief_of.setdefault(full, units.as_input(part.value, part.quantity, figures))

    said = write(text)
    return said if len(set(brief_of.values())) == len(brief_of) else units.say(text)


@dataclass(frozen=True)
class Output:
    """A number of some quantity, or words if it has none. A `primary` one is a headline.

    One that `repeats` what the answer already shows is for scripts, and is not shown again.
    One that `is_exact`, such as a conversion, keeps its figures on a page.
    """

    name: str
    label: str
    quantity: Quantity | None = None
    _: KW_ONLY
    primary: bool = False
    repeats: bool = False
    figures: int = _USUAL_FIGURES
    is_exact: bool = False

    def show(self, value: object, units: UnitSystem, *, brief: bool = False) -> tuple[str, str]:
        """The value as text, and its unit. A page shows it `brief`."""
        if self.quantity is None or not isinstance(value, int | float):
            return units.say(value), ""
        label = units.label(self.quantity)
        if isinstance(value, int) and not label:
            return str(value), ""
        number, figures = units.number(value, self.quantity), self.figures
        if brief and not self.is_exact:
            figures = brief_figures(number, self.quantity, figures)
        return format_number(number, figures), label
