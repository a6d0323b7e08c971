"""Power, heating, bearing loss and specific speed of a pump at one duty."""

from math import pi, sqrt

from pumpbook import unit_slips
from pumpbook.errors import check_number
from pumpbook.unit_slips import check_speed, warn_of_unit
from pumpbook.units.constants import FOOT, GRAVITY, HORSEPOWER, INCH

# One revolution a minute, in rad/s.
RPM = 2 * pi / 60

# The source and range of the line shaft's bearing loss.
LINE_SHAFT_SOURCE = "The Hydraulic Institute's fit to the chart of AWWA E103"
LINE_SHAFT_DIAMETERS = (0.5 * INCH, 7 * INCH)
LINE_SHAFT_SPEEDS = (450 * RPM, 3600 * RPM)


def hydraulic_power(flow: float, head: float, density: float) -> float:
    """Power that a pump gives to the liquid, ρ g Q H [W].

    Parameters
    ----------
    flow : [m³/s].
    head : Total head. If it is negative, so is the power: the liquid gives it up [m].
    density : [kg/m³].

    References
    ----------
    Hydraulic Institute, Engineering Data Book.

    >>> round(hydraulic_power(flow=0.01, head=10, density=1000))
    981
    """
    check_number("flow", flow, "m³/s", minimum=0)
    check_number("head", head, "m")
    check_number("density", density, "kg/m³", above=0)
    _warn_of_units(flow, density)
    return density * GRAVITY * flow * head


def shaft_power(flow: float, head: float, density: float, efficiency: float) -> float:
    """Power that a pump takes at its shaft [W].

    Parameters
    ----------
    flow : [m³/s].
    head : Total head, zero or more [m].
    density : [kg/m³].
    efficiency : Of the pump, as a fraction above 0 and up to 1.

    References
    ----------
    Chaurette, Total Head, N.P.S.H. and Other Calculation Examples (2003).

    Chaurette finds 16.9 hp for 500 gpm at 97.3 ft, with a specific gravity of 0.98:

    >>> round(shaft_power(flow=0.031545, head=29.657, density=979, efficiency=0.713) / 745.7, 1)
    16.9
    """
    check_number("head", head, "m", minimum=0)
    check_efficiency("efficiency", efficiency)
    power = hydraulic_power(flow, head, density)
    _warn_of_units(flow, density)
    return power / efficiency


def _warn_of_units(flow: float, density: float) -> None:
    warn_of_unit("flow", flow, unit_slips.FLOW)
    warn_of_unit("density", density, unit_slips.DENSITY)


def temperature_rise(head: float, efficiency: float, specific_heat: float) -> float:
    """Warming of the liquid in one pass [K]. Only the power that the pump loses becomes heat.

    >>> round(temperature_rise(head=100, efficiency=0.5, specific_heat=4180), 3)
    0.235
    """
    return GRAVITY * head * (1 - efficiency) / (specific_heat * efficiency)


def specific_speed(speed: float, flow: float, head: float) -> float:
    """Dimensionless specific speed, or type number, ω √Q / (g H)^0.75 [-].

    Multiply by 2733 for the US value (rpm, gpm, ft), or by 52.9 for the metric one (rpm, m³/s, m).
    With the flow per impeller eye and the NPSH required, it is the suction specific speed.

    Parameters
    ----------
    speed : Such as `1450 * RPM` [rad/s].
    flow : At best efficiency [m³/s].
    head : Per stage, at best efficiency [m].

    References
    ----------
    Hydraulic Institute, Engineering Data Book. Chaurette, Total Head, N.P.S.H. and Other
    Calculation Examples (2003).

    Chaurette gives 1287, cut from 1287.7, for 500 gpm and 97 ft at 1780 rpm:

    >>> round(2733 * specific_speed(speed=1780 * RPM, flow=0.031545, head=29.566), 1)
    1287.7
    """
    check_speed("speed", speed)
    check_number("flow", flow, "m³/s", minimum=0)
    check_number("head", head, "m", above=0)
    warn_of_unit("flow", flow, unit_slips.FLOW)
    return float(speed * sqrt(flow) / (GRAVITY * head) ** 0.75)


def bearing_loss(diameter: float, speed: float, length: float, flooded: bool = False) -> float:
    """Power lost along a line shaft [W], within LINE_SHAFT_DIAMETERS and LINE_SHAFT_SPEEDS.

    An enclosed shaft in a `flooded` tube loses twice as much.

    >>> round(bearing_loss(INCH, 1800 * RPM, 100 * FOOT) / HORSEPOWER, 2)
    0.55
    """
    per_hundred_feet = (0.00030322 * speed / RPM + 0.003395) * (diameter / INCH) ** 1.8927
    return float(per_hundred_feet * HORSEPOWER * length / (100 * FOOT) * (2 if flooded else 1))


def check_efficiency(name: str, efficiency: float) -> None:
    """Raise an InputError unless an efficiency is a fraction above zero."""
    hint = "It is a fraction, so 75% is 0.75."
    check_number(name, efficiency, above=0, maximum=1 + 1e-9, hint=hint)
