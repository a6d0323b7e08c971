"""A logged field reading in a project: its fields, and how they become a reading."""

from dataclasses import dataclass
from datetime import date

from pumpbook.errors import InputError, quoted
from pumpbook.forms import Number, Values, Words
from pumpbook.forms.fields import Context, Parsed
from pumpbook.systems.readings import FieldReading
from pumpbook.units import quantities as q


@dataclass(frozen=True)
class Day(Words):
    """A calendar date, as its ordinal."""

    def parse(self, text: str, context: Context) -> Parsed:
        try:
            day = date.fromisoformat(text)
        except ValueError as error:
            problem = f"{quoted(text)} is not a date. Write year-month-day, as in 2025-03-31."
            raise InputError(self.name, problem) from error
        return Parsed(day.toordinal(), day.isoformat())


READING_FIELDS = (
    Number("head", "Total head", q.HEAD, above=0, maximum=1e5),
    Number(
        "flow",
        "Measured flow",
        q.FLOW,
        minimum=0,
        maximum=1000,
        optional=True,
        help="Blank: from the curve.",
    ),
    Number("speed", "Speed", q.SPEED, minimum=0.1, maximum=1e5, optional=True),
    Number("shaft_power", "Shaft power", q.POWER, above=0, optional=True),
    Day("date", "Date"),
    Words("note", "Note", optional=True),
)


def reading_from(values: Values) -> FieldReading:
    measured = {name: values[name] for name in ("head", "flow", "speed", "shaft_power")}
    return FieldReading(day=values["date"], **measured)
