"""Warnings about a plain number that was given in Python, and is probably in the wrong unit.

Only an argument that comes straight from the user's code is doubted. When pumpbook calls its own
functions, the value came with a unit, from a form or a file, or else a solver derived it. The call
stack tells the two apart. So no reader, solver or lazy chart has to switch the warnings off, and
threads share nothing. The stack is read only for a value that is already in doubt.

Call these from the public function that takes the argument, or from a private helper of it.
"""

import sys
import warnings
from math import inf
from numbers import Real
from types import FrameType
from typing import NamedTuple

from pumpbook.errors import PumpbookWarning, check_number


class Usual(NamedTuple):
    """The sizes that a quantity usually has in SI, and what to do with one in another unit."""

    unit: str
    remedy: str
    least: float = 0.0
    most: float = inf


_TO_PASCALS = "For kPa, multiply by 1000; for bar, by 1e5; and for psi, by 6895."
_TO_METRES = "For millimetres, divide by 1000."
_TO_FRACTION = "It is a fraction, so 30% is 0.3."
_TO_CUBIC_METRES = "For m³/h, divide by 3600; for L/s, by 1000; and for US gpm, by 15850."

# The limits are our own, and are wide. Most pumping lies well inside them.
FLOW = Usual("m³/s", _TO_CUBIC_METRES, most=3)
BORE = Usual("m", _TO_METRES, most=10)
NOZZLE_OR_WALL = Usual("m", _TO_METRES, most=0.9)
PRESSURE = Usual("Pa", _TO_PASCALS, least=600)
ATMOSPHERE = Usual("Pa", _TO_PASCALS, least=2000)
PRESSURE_LIMIT = Usual("Pa", _TO_PASCALS, least=20e3)
MODULUS = Usual("Pa", "For MPa, multiply by 1e6, and for GPa, by 1e9.", least=1e6)
# Liquid hydrogen is 71 kg/m³, and water is 62.4 lb/ft³.
DENSITY = Usual("kg/m³", "For a specific gravity, multiply by 999; for lb/ft³, by 16.02.", least=70)
VISCOSITY = Usual("Pa·s", "For cP, divide by 1000. For m²/s, multiply by the density.", 1e-5, 1000)
KINEMATIC_VISCOSITY = Usual("m²/s", "For cSt, multiply by 1e-6.", most=0.25)
SPECIFIC_HEAT = Usual("J/(kg·K)", "For kJ/(kg·K), multiply by 1000.", least=50)
TEMPERATURE = Usual("K", "For °C, add 273.15.", least=170)
POWER = Usual("W", "For kW, multiply by 1000, and for hp, by 745.7.", least=50)
DISPLACEMENT = Usual("m³", "For litres, divide by 1000, and for cm³, by 1e6.", most=0.09)
# A leap year has 8784 hours.
YEARLY_TIME = Usual("s", "For hours, multiply by 3600.", least=8785)
MARGIN = Usual("", _TO_FRACTION, most=1)
ALLOWANCE = Usual("", _TO_FRACTION, most=3)
RATIO = Usual("", "It is a ratio, so 110% is 1.1.", most=19)
# In rad/s, which is about 3800 rpm.
_FASTEST_USUAL = 400.0


def warn_of_unit(name: str, value: object, usual: Usual) -> None:
    """Warn if the user gave a number, other than zero, whose size is outside the usual range."""
    if isinstance(value, (float, int, Real)) and value:
        number = float(value)
        if abs(number) < usual.least or abs(number) > usual.most:
            amount = f"{number:g} {usual.unit}".strip()
            warn_user(name, f"{amount} is unusual. {usual.remedy}")


def check_speed(name: str, speed: float) -> None:
    """Raise an InputError unless a speed is above zero, and warn if it looks like one in rpm."""
    check_number(name, speed, "rad/s", above=0)
    # A speed in rpm is a whole number, and one that was multiplied by RPM is not.
    if speed > _FASTEST_USUAL and float(speed).is_integer():
        warn_user(name, f"{speed:g} rad/s is unusual. For rpm, multiply by pumpbook.pumps.RPM.")


def is_too_rough(roughness: float, bore: float) -> bool:
    """Whether a roughness is over 2 cm, or over 5% of the bore, where the Moody chart ends."""
    return roughness > min(0.02, 0.05 * bore)


def warn_of_roughness(name: str, roughness: float, bore: float) -> None:
    """Warn of a roughness that is probably in millimetres."""
    if is_too_rough(roughness, bore):
        warn_user(name, f"{roughness:g} m is unusual in a bore of {bore:g} m. {_TO_METRES}")


def warn_of_vapor_pressure(
    pressure: float | None, density: float | None, viscosity: float | None = None
) -> None:
    """Warn of a vapour pressure that is too low for a thin liquid. An oil's may well be so low."""
    if not (pressure and density and pressure < PRESSURE.least):
        return
    is_like_water = 950 <= density <= 1050 and (viscosity or 0) < 2e-3
    if is_like_water or (density < 2000 and (viscosity or inf) < 0.7e-3):
        warn_user("vapor_pressure", f"{pressure:g} Pa is unusual for this liquid. {_TO_PASCALS}")


def warn_past_end(flow: float, last_flow: float) -> None:
    """Warn if the user reads a pump's curve past its end."""
    if flow > last_flow * (1 + 1e-9):
        doubt = f"{flow:g} m³/s is past the end of the curve, at {last_flow:.4g} m³/s"
        warn_user("flow", f"{doubt}, so the result has no meaning. Give a lower flow, in m³/s.")


def check_given_number(name: str, value: object, unit: str = "", minimum: float = -inf) -> None:
    """`check_number`, for a method that the solvers may also call with any value that they try."""
    if is_given_by_user():
        check_number(name, value, unit, minimum=minimum)


def is_given_by_user() -> bool:
    """Whether the public function that is running was called by the user's own code."""
    return _user_level("") > 0


def warn_user(name: str, doubt: str) -> None:
    """Raise a PumpbookWarning at the user's line, if it was the user who gave the argument."""
    if level := _user_level(name):
        warnings.warn(f"{name}: {doubt}", PumpbookWarning, stacklevel=level)


def _user_level(name: str) -> int:
    """The stack level of the user's call, or zero if the argument `name` is not from the user."""
    frame: FrameType | None = sys._getframe(1)
    level = 1
    while frame and _is_helper(frame):
        frame, level = frame.f_back, level + 1
    frame, level = frame and frame.f_back, level + 1
    while frame and _module(frame) in ("dataclasses", "copy"):
        if _is_copied(frame, name):
            return 0
        frame, level = frame.f_back, level + 1
    while frame:
        if _module(frame).partition(".")[0] in ("pumpbook", "pumpbook_site"):
            return 0
        frame = frame.f_back
    return level


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def _is_helper(frame: FrameType) -> bool:
    function = frame.f_code.co_name
    is_private = function.startswith(("_", "<")) and function not in ("__init__", "__call__")
    return is_private or _module(frame) == __name__


def _is_copied(frame: FrameType, name: str) -> bool:
    """Whether this call of `replace` only carries a field over, as from a project that was read."""
    original, changes = frame.f_locals.get("obj"), frame.f_locals.get("changes", {})
    return name in changes and changes[name] is getattr(original, "__dict__", {}).get(name)
