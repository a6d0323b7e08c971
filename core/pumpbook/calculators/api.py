"""`calculate` and `app`: the calculators as a Python program calls them."""

import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from pumpbook.calculators.calculation import Calculation, run
from pumpbook.calculators.completing import read_form
from pumpbook.calculators.declaration import Calculator
from pumpbook.calculators.registry import find_calculator
from pumpbook.calculators.sweep import sweep
from pumpbook.errors import InputError, PumpbookWarning, needing_extra, quoted
from pumpbook.forms import Field, Number, NumberList, Tally
from pumpbook.forms.python_values import as_text, is_array, is_bare_number, may_be_kinematic
from pumpbook.report.result import Result
from pumpbook.units import SI, UnitSystem

if TYPE_CHECKING:
    from panel.viewable import Viewer

COHERENT = "coherent"


def calculate(
    calculator_id: str, /, *, units: str = "si", strict: bool = False, **inputs: Any
) -> Result[Any]:
    """Run a calculator, as `pumpbook calc` does. Its results are always in coherent SI.

    Parameters
    ----------
    calculator_id : Such as "pipe-friction". The command `pumpbook list` shows them all.
    units : With "coherent", a number with no unit is in coherent SI, as results are. With "si" or
        "us", it is in the unit that the site shows, such as m³/h or °F, and it raises a
        `PumpbookWarning`. Warnings and charts use the units that the site shows.
    strict : An input that is needed and not given is borrowed from the example, and named in
        `borrowed`. With `strict`, an `InputError` names what is missing instead.
    inputs : Each is text such as "500 gpm", a number, a pint quantity, or None for "not given".
        An input that holds several values, such as a pump's curve, takes a list or an array.
        For any other input, a numpy array makes a sweep, whose results are arrays.

    >>> import numpy, pumpbook
    >>> round(pumpbook.calculate("water", temperature="60 °F").results["density"])
    999
    >>> kelvin = numpy.array([293.15, 353.15])
    >>> pumpbook.calculate("water", units="coherent", temperature=kelvin).results["density"].round()
    array([998., 972.])
    """
    calculator = find_calculator(str(calculator_id))
    shown, coherent, given = _prepared(calculator, units, inputs)
    arrays = {
        field.name: value
        for field, value in given
        if is_array(value) and not isinstance(field, NumberList | Tally)
    }

    def run_at(point: Mapping[str, Any]) -> Result[Calculation]:
        values = ((field, point.get(field.name, value)) for field, value in given)
        return run(calculator, _typed(values, coherent), shown, strict=strict)

    if arrays and not calculator.outputs:
        problem = f"{calculator.id} is a table, so it cannot be swept. Give one value."
        raise InputError(next(iter(arrays)), problem)
    return sweep(calculator, arrays, shown, run_at) if arrays else run_at({})


def app(calculator_id: str, /, *, units: str = "si", **inputs: Any) -> "Viewer":
    """A calculator as a Panel app with Panel's own widgets. It needs the extra `pumpbook[app]`.

    A notebook shows it after `panel.extension()`. For `panel serve`, call its `servable()`.

    Parameters
    ----------
    calculator_id : Such as "pipe-friction".
    units : "si" or "us", the units that it opens in; or "coherent", as in `calculate`.
    inputs : Values to start from, as in `calculate`. The others start from the example.

    Returns
    -------
    The app. Its `widgets` are by input name, and setting one's `value` is the same as typing. Its
    `result` is the current `Result`, or None while `errors` lists an input at fault.
    `panel.bind(function, app.param.result)` follows the result.

    >>> import pumpbook
    >>> friction = pumpbook.app("pipe-friction", units="us", flow="500 gpm")
    """
    calculator = find_calculator(str(calculator_id))
    shown, coherent, given = _prepared(calculator, units, inputs)
    with needing_extra("app", "An app"):
        from pumpbook_site.notebook.app import calculator_app
    return calculator_app(calculator, _typed(given, coherent), shown)


def _prepared(
    calculator: Calculator, units: str, inputs: Mapping[str, Any]
) -> tuple[UnitSystem, bool, list[tuple[Field, Any]]]:
    """The units to show, whether bare numbers are in SI, and each input with its field."""
    coherent = str(units).strip().lower() == COHERENT
    shown = SI if coherent else _display_units(units)
    fields = {field.name: field for field in calculator.inputs}
    if unknown := [name for name in inputs if name not in fields]:
        raise read_form(calculator, dict.fromkeys(unknown, ""), shown).errors[0]
    given = [(fields[name], value) for name, value in inputs.items() if value is not None]
    bare = [f for f, value in given if isinstance(f, Number) and is_bare_number(f, value)]
    if bare and not coherent:
        read = ", ".join(f"{field.name} in {shown.label(field.quantity)}" for field in bare)
        warnings.warn(
            f"A number with no unit is read in the unit that the site shows: {read}. Results are "
            'in coherent SI. Give the unit as text, or use units="coherent" to give SI numbers.',
            PumpbookWarning,
            stacklevel=3,
        )
    if thin := [f.name for f, value in given if coherent and may_be_kinematic(f, value)]:
        warnings.warn(
            f"{thin[0]}: A number with no unit is a dynamic viscosity in Pa·s, and this one is "
            'unusually low. For a kinematic viscosity, give the unit, as in "1e-4 m2/s".',
            PumpbookWarning,
            stacklevel=3,
        )
    return shown, coherent, given


def _display_units(units: str) -> UnitSystem:
    try:
        return UnitSystem.parse(str(units))
    except InputError as error:
        if "," in str(units):
            raise
        problem = f"{quoted(str(units))} is not a unit system. Use si, us or {COHERENT}."
        raise InputError("units", problem) from error


def _typed(values: Iterable[tuple[Field, Any]], coherent: bool) -> dict[str, str]:
    return {
        field.name: as_text(field, value, coherent=coherent)
        for field, value in values
        if value is not None
    }
