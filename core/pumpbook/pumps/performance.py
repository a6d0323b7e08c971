"""Power, heating, bearing loss and specific speed of a pump at one duty."""

from math import pi, sqrt

from pumpbook.units.constants import FOOT, GRAVITY, HORSEPOWER, INCH


def hydraulic_power(flow: float, head: float, density: float) -> float:
    """Power given to the liquid [W].

    >>> round(hydraulic_power(flow=0.01, head=10, density=1000))
    981
    """
    return density * GRAVITY * flow * head


def shaft_power(flow: float, head: float, density: float, efficiency: float) -> float:
    """Power taken at the pump's shaft [W].

    >>> round(shaft_power(flow=0.01, head=10, density=1000, efficiency=0.5))
    1961
    """
    return hydraulic_power(flow, head, density) / efficiency


def temperature_rise(head: float, efficiency: float, specific_heat: float) -> float:
    """Warming of the liquid in one pass [K]. Only the power that the pump loses becomes heat.

    >>> round(temperature_rise(head=100, efficiency=0.5, specific_heat=4180), 3)
    0.235
    """
    return GRAVITY * head * (1 - efficiency) / (specific_heat * efficiency)


def specific_speed(speed: float, flow: float, head: float) -> float:
    """The dimensionless type number; 2733 times this is the US specific speed.

    `speed` is in rad/s and `head` is per stage. With the flow per impeller eye and the required
    NPSH it is the suction specific speed.

    >>> round(2733 * specific_speed(speed=186.40, flow=0.031545, head=29.566))
    1288
    """
    return float(speed * sqrt(flow) / (GRAVITY * head) ** 0.75)


SOURCE = "The Hydraulic Institute's fit to the chart of AWWA E103"

RPM = 2 * pi / 60
DIAMETERS = (0.5 * INCH, 7 * INCH)
SPEEDS = (450 * RPM, 3600 * RPM)


def bearing_loss(diameter: float, speed: float, length: float, flooded: bool = False) -> float:
    """Power lost along a line shaft [W], within DIAMETERS and SPEEDS (in rad/s).

    An enclosed shaft in a `flooded` tube loses twice as much.

    >>> round(bearing_loss(INCH, 1800 * RPM, 100 * FOOT) / HORSEPOWER, 2)
    0.55
    """
    per_hundred_feet = (0.00030322 * speed / RPM + 0.003395) * (diameter / INCH) ** 1.8927
    return float(per_hundred_feet * HORSEPOWER * length / (100 * FOOT) * (2 if flooded else 1))
