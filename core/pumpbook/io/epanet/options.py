"""The sections that set up a file: options, times and patterns."""

from collections.abc import Iterable

from pumpbook.errors import quoted
from pumpbook.io.epanet.sections import SectionRow, Sections
from pumpbook.io.epanet.units import FLOW_UNITS, PRESSURE_UNITS, file_units, is_metric
from pumpbook.network.model import WATER_VISCOSITY, Formula
from pumpbook.units.constants import DAY, HOUR

HEADLOSS: dict[str, Formula] = {"H-W": "hazen-williams", "D-W": "darcy-weisbach", "C-M": "manning"}
# Options for water quality, files and EPANET's own iterations.
_WITHOUT_EFFECT = (
    *("HYDR", "QUAL", "DIFF", "TRIAL", "ACCU", "TOLE", "UNBA", "MAP", "VERI", "CHECKFREQ"),
    *("MAXCHECK", "DAMPLIMIT", "HEADERROR", "FLOWCHANGE", "MINI", "REQ", "SEGM", "HTOL", "QTOL"),
    "RQTOL",
)
_TIME_UNITS = {"SEC": 1.0, "MIN": 60.0, "HOU": HOUR, "DAY": DAY}
# At or below this, EPANET takes a viscosity as absolute, not relative to water's.
LARGEST_ABSOLUTE_VISCOSITY = 1e-3


class Options:
    """A file's options, times and patterns. `notes` name what is not modelled."""

    def __init__(self, sections: Sections) -> None:
        self.notes: list[str] = []
        self.flow_units = "GPM"
        self.formula: Formula = "hazen-williams"
        self.specific_gravity = self.demand_multiplier = self._viscosity = 1.0
        self.emitter_exponent, self.default_pattern, self._pressure_units = 0.5, "1", ""
        # Of an option and a MULTIPLY line, the later in the file holds.
        multipliers = {row.line: row for row in sections["DEMANDS"] if is_multiplier(row)}
        for row in sorted([*sections["OPTIONS"], *multipliers.values()]):
            if row.line in multipliers:
                self.demand_multiplier = row.positive(1, "demand multiplier")
            else:
                self._read_option(row)
        self._settle_pressure_units()
        is_rough = self.formula == HEADLOSS["D-W"]
        self.units = file_units(
            self.flow_units, self.specific_gravity, is_rough, self._pressure_units
        )
        is_relative = self._viscosity > LARGEST_ABSOLUTE_VISCOSITY
        self.viscosity = self._viscosity * (
            WATER_VISCOSITY if is_relative else self.units.length**2
        )
        self._read_times(sections["TIMES"])
        self._patterns: dict[str, list[float]] = {}
        for row in sections["PATTERNS"]:
            factors = (row.number(place, "multiplier") for place in range(1, len(row.words)))
            self._patterns.setdefault(row.words[0], []).extend(factors)
        self.default_factor = self._at_start(self._patterns.get(self.default_pattern, []))

    def _read_option(self, row: SectionRow) -> None:
        if row.starts(0, "UNIT"):
            is_si = row.starts(1, "SI")
            self.flow_units = "LPS" if is_si else choice(row, 1, "flow unit", FLOW_UNITS)
        elif row.starts(0, "HEADL"):
            self.formula = HEADLOSS[choice(row, 1, "loss formula", HEADLOSS)]
        elif row.starts(0, "PRES"):
            if not row.starts(1, "EXP"):
                self._pressure_units = choice(row, 1, "pressure unit", PRESSURE_UNITS)
        elif row.starts(0, "SPEC"):
            self.specific_gravity = row.positive(2, "specific gravity")
            if not 0.01 <= self.specific_gravity <= 30:
                raise row.fault("No liquid has this specific gravity. Give one from 0.01 to 30.")
        elif row.starts(0, "VISC"):
            self._viscosity = row.positive(1, "viscosity")
        elif row.starts(0, "PATT"):
            self.default_pattern = row.word(1) or self.default_pattern
        elif row.starts(0, "BACK") or (row.starts(0, "EMIT") and row.starts(1, "BACK")):
            if row.starts(2, "NO"):
                self.notes.append("The file forbids backflow at emitters, which is not modelled.")
        elif row.starts(0, "EMIT"):
            self.emitter_exponent = row.positive(2, "emitter exponent")
            if not 0.02 <= self.emitter_exponent <= 5:
                raise row.fault("The emitter exponent is out of range. Give one from 0.02 to 5.")
        elif row.starts(0, "DEMA") and row.starts(1, "MODEL"):
            if choice(row, 2, "demand model", ("DDA", "PDA")) == "PDA":
                self.notes.append(
                    "The file asks for pressure-driven demand, which is not modelled: every demand "
                    "is met in full. Where pressures are low, use emitters instead."
                )
        elif row.starts(0, "DEMA"):
            self.demand_multiplier = row.size(2, "demand multiplier")
        elif not row.starts(0, *_WITHOUT_EFFECT) and len(self.notes) < 10:
            name = quoted(row.words[0])
            self.notes.append(f"The option {name} on line {row.line} is unknown, and is left out.")

    def _settle_pressure_units(self) -> None:
        """EPANET 2.2 passes over a pressure unit of the other system."""
        given, metric = self._pressure_units, is_metric(self.flow_units)
        if given in (("PSI",) if metric else ("KPA", "METERS")):
            self._pressure_units = ""
            self.notes.append(
                f"Pressures in the file are read in {'metres' if metric else 'psi'}, not {given}, "
                "as EPANET 2.2 does with these flow units. Check valve settings and emitters."
            )

    def _read_times(self, rows: list[SectionRow]) -> None:
        start, step, self.clock = 0, 0, 0
        for row in rows:
            if row.starts(0, "PATT") and row.starts(1, "TIME"):
                step = seconds(row, 2)
            elif row.starts(0, "PATT") and row.starts(1, "STAR"):
                start = seconds(row, 2)
            elif row.starts(0, "STAR"):
                self.clock = seconds(row, 2 if row.starts(1, "CLOCK", "TIME") else 1) % int(DAY)
        self._period = start // (step or int(HOUR))

    def _at_start(self, factors: list[float]) -> float:
        return factors[self._period % len(factors)] if factors else 1.0

    def factor(self, row: SectionRow, place: int, otherwise: float = 1.0) -> float:
        """The multiplier at time zero of the pattern that a row names."""
        if not (name := row.word(place)):
            return otherwise
        if name not in self._patterns:
            raise row.fault(f"There is no pattern {quoted(name)}. Add it, or correct the id.")
        return self._at_start(self._patterns[name])


def seconds(row: SectionRow, place: int) -> int:
    """A time as hours, h:mm or h:mm:ss, with any unit or AM or PM after it.

    >>> [seconds(SectionRow(1, text.split()), 0) for text in ("1:30", "90 min", "12 am", "1:30 PM")]
    [5400, 5400, 0, 48600]
    """
    parts = SectionRow(row.line, row.word(place, "time").split(":")[:3])
    hours = sum(parts.size(i, "time") / 60**i for i in range(len(parts.words)))
    unit = row.word(place + 1).upper()[:3]
    if unit in ("AM", "PM") and hours < 13:
        return round((hours % 12 + (12 if unit == "PM" else 0)) * HOUR)
    if unit and unit not in _TIME_UNITS:
        raise row.fault("This time cannot be read. Write it as in 6:30, 6:30 PM or 90 MIN.")
    return round(hours * _TIME_UNITS.get(unit, HOUR))


def choice(row: SectionRow, place: int, meaning: str, names: Iterable[str]) -> str:
    """Which of `names` is at this place in a row. Five letters are enough, in either case."""
    word = row.word(place, meaning)
    for name in names:
        if word.upper().startswith(name[:5]):
            return name
    raise row.fault(f"The {meaning} {quoted(word)} is unknown. Use {', '.join(names)}.")


def is_multiplier(row: SectionRow) -> bool:
    """Whether a line of [DEMANDS] scales every demand."""
    return row.words[0].upper() == "MULTIPLY"
