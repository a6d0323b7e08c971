"""Any value in every other unit of its kind."""

import re
from contextlib import suppress
from dataclasses import dataclass

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError, Text, quoted
from pumpbook.forms import Values, Words
from pumpbook.forms.fields import LARGEST_MAGNITUDE
from pumpbook.report import Column, Output, Table, Working
from pumpbook.units import quantities as q
from pumpbook.units import table
from pumpbook.units.hints import corrected_spelling, hints_for, kind_of
from pumpbook.units.numbers import plain_number, read_numeral
from pumpbook.units.reading import ANY_SIZE, TypedValue, number_first, read_value
from pumpbook.units.system import join_unit
from pumpbook.units.table import Dimension, Unit
from pumpbook.units.viscosity import find_scale

_FIGURES = 7
_CUSTOMARY = re.compile(r"\b(in|ft|yd|mi\b|acre|gal|gp|MGD|bbl|lb|slug|short|[pk]si|Btu)|^hp|°[FR]")
_KINDS = tuple(
    kind
    for kind in table.DIMENSIONS
    if all(unit.symbol for unit in kind.units) and kind is not table.TEMPERATURE_DIFFERENCE
)
_THROUGH_DENSITY: dict[frozenset[Dimension | None], str] = {
    frozenset((table.PRESSURE, table.LENGTH)): "For a column of water, write mH2O or ftH2O. "
    "The head-pressure calculator takes any liquid.",
    frozenset((table.FLOW, table.MASS_FLOW)): "That needs the liquid's density. Any calculator's "
    "flow may be typed as a mass flow.",
}


@dataclass(frozen=True)
class _Amount:
    number: float
    unit: Unit
    kind: Dimension

    def converted(self, unit: Unit) -> float:
        return unit.from_si(self.unit.to_si(self.number))


def _readings(text: str) -> dict[Dimension, TypedValue]:
    """The value as each kind that it can be, the plainest first."""
    found = {}
    for kind in _KINDS:
        quantity = q.Quantity(ANY_SIZE, kind, kind.units[0].symbol, kind.coherent_us)
        with suppress(InputError):
            found[kind] = read_value(text, [quantity], field="value")
    spelled = _spelled(text)
    kinds = sorted(found, key=lambda kind: kind.find(spelled, loosely=False) not in kind.units)
    return {kind: found[kind] for kind in kinds}


def _spelled(text: str) -> str:
    return read_numeral(number_first(text, q.DENSITY), "value").rest


def _read(text: str, to: str | None) -> tuple[_Amount, list[Text]]:
    """The amount, and an echo if the text could be read two ways."""
    if not (spelled := _spelled(text)):
        raise InputError("value", "Give the number with its unit, as in 500 gpm.")
    if not (readings := _readings(text)):
        if find_scale(spelled):
            read_value(text, [q.KINEMATIC_VISCOSITY], field="value")
        is_marked = table.PRESSURE.find(re.sub(r"(?i)\W*(g|a|abs|gauge|vac\w*)\W*$", "", spelled))
        mended = "" if is_marked else corrected_spelling(spelled, _KINDS)
        remedy = (
            f"Did you mean {mended}?"
            if mended
            else "Write one such as gpm, m3/h, ft, psi, bar, kW or °F, with no mark for gauge or "
            "absolute."
        )
        remedy = next(iter(hints_for(spelled, [table.FLOW])), remedy)
        raise InputError("value", f"{quoted(spelled)} is not a known unit. {remedy}")
    # The unit asked for tells l/m the flow from l/m the volume of a pipe.
    kind = next((each for each in readings if to and each.find(to)), next(iter(readings)))
    reading = readings[kind]
    if abs(reading.value) > LARGEST_MAGNITUDE**2:
        raise InputError("value", f"{quoted(text)} is too large. Check the exponent.")
    if kind is table.TEMPERATURE and reading.value < 0:
        raise InputError("value", f"{reading.text} is below absolute zero. Check the unit.")
    remarks = [reading.remark] if reading.remark else []
    if unit := kind.find(reading.label):
        return _Amount(reading.number, unit, kind), remarks
    # A viscometer's scale is no multiple of a unit.
    return _Amount(kind["cSt"].from_si(reading.value), kind["cSt"], kind), remarks


def _target(text: str | None, amount: _Amount) -> Unit:
    """The unit asked for, or else the usual one of the other system."""
    kind = amount.kind
    if text is None:
        usual = next(v for v in vars(q).values() if getattr(v, "dimension", None) is kind)
        unit = kind[usual.si if _CUSTOMARY.search(amount.unit.symbol) else usual.us]
        return next((other for other in (unit, *kind.units) if other != amount.unit), unit)
    if asked := kind.find(text):
        return asked
    if find_scale(text) and kind is table.KINEMATIC_VISCOSITY:
        raise InputError("to", f"The viscosity-scales calculator gives {quoted(text)}. Use it.")
    remedy = f"Use {', '.join(unit.symbol for unit in kind.units)}."
    if mended := corrected_spelling(text, [kind]):
        remedy = f"Did you mean {mended}?"
    remedy = _THROUGH_DENSITY.get(frozenset((kind, kind_of(text))), remedy)
    raise InputError("to", f"{quoted(text)} is not a unit of {kind.name}. {remedy}")


def _table(title: str, amount: _Amount, target: Unit) -> Table:
    units = dict.fromkeys((*amount.kind.units, target))
    rows = tuple((amount.converted(unit), unit.symbol) for unit in units)
    marked = tuple(i for i, unit in enumerate(units) if unit == target)
    return Table(title, (Column("Value", q.NUMBER, _FIGURES), Column("Unit")), rows, marked=marked)


def _calculate(values: Values) -> Outcome:
    amount, remarks = _read(values["value"], values["to"])
    source, target = amount.unit, _target(values["to"], amount)
    number, factor = amount.converted(target), source.factor / target.factor
    shift = (source.offset - target.offset) / target.factor
    work = Working(x=(amount.number, q.NUMBER))
    work.step(f"{target.symbol} in one {source.symbol}", "F", factor)
    if shift:
        work.step("Shift of the zero", "y_0", shift)
    work.step(f"In {target.symbol}", "y = F * x + y_0" if shift else "y = F * x", number)
    given = join_unit(plain_number(amount.number), source.symbol)
    tables = [_table(f"{given} in each unit of {amount.kind.name}", amount, target)]
    if amount.kind is table.TEMPERATURE:
        kind = table.TEMPERATURE_DIFFERENCE
        rise = _Amount(amount.number, kind[source.symbol], kind)
        tables.append(_table(f"A rise or fall of {given}", rise, target))
    results: dict[str, float | str] = {
        "converted": join_unit(plain_number(number, _FIGURES), target.symbol),
        "si_value": source.to_si(amount.number),
    }
    return Outcome(
        results, work.steps, remarks + ([target.doubt] if target.doubt else []), tables=tables
    )


CALCULATOR = Calculator(
    id="unit-converter",
    title="Unit converter",
    topic="tanks",
    summary="A flow, pressure, length, power, viscosity or other value in every unit of its kind.",
    explanation=(
        "Type a number with its unit, such as 500 gpm, 3 bar, 5 ft 6 in, 180 °F or "
        "2 million gallons per day.\n\n"
        "A gallon is the US one unless it is marked imp. ML is megalitres, and mL millilitres. "
        "Columns of water and mercury are the conventional ones, at 1000 and 13 595.1 kg/m³."
    ),
    valid_range=(
        "Units of one kind. Head into pressure, gauge into absolute, and dynamic into kinematic "
        "viscosity depend on the liquid or the site, and have calculators of their own."
    ),
    sources=("The definitions of the foot, pound and gallon in SI units",),
    inputs=(
        Words("value", "Value and unit", example="500 gpm"),
        Words("to", "Convert to", optional=True, help="A unit. Blank takes the usual one."),
    ),
    outputs=(
        Output("converted", "Converted", primary=True),
        Output("si_value", "In coherent SI units", q.NUMBER, figures=_FIGURES),
    ),
    function=_calculate,
)
