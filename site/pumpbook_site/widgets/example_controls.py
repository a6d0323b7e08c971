"""Controls that show an example's values in few figures when they are in other units."""

from collections.abc import Callable
from dataclasses import dataclass

from pumpbook.forms import Entry, NumberList
from pumpbook.forms.editing import rough_number
from pumpbook_site.widgets.forms import Controls


@dataclass(frozen=True)
class ExampleControls(Controls):
    """`example_text` gives the example's own text for a control, from the control's name.

    Only what is shown is rounded, so an example has the same results for every reader.
    """

    example_text: Callable[[str], str] = lambda name: ""

    def shown_text(self, entry: Entry) -> str:
        readings = entry.parsed.readings if entry.parsed else ()
        if (
            not readings
            or isinstance(entry.field, NumberList)
            or readings[0].label == self._label(entry)
            or self._cannot_convert(entry)
            or entry.typed != self.example_text(self.prefix + entry.field.name)
        ):
            return super().shown_text(entry)
        number = self._unit(entry, readings[0].quantity).from_si(readings[0].value)
        return rough_number(number, readings[0].quantity)
