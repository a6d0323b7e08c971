"""Air pressure at a site."""

from fluids.atmosphere import ATMOSPHERE_1976

SOURCE = "US Standard Atmosphere 1976, through the fluids library"


def atmospheric_pressure(altitude: float) -> float:
    """Standard air pressure at a height above sea level, from −610 m to 11 km [Pa].

    Weather moves the real pressure by a few per cent either way.

    >>> round(atmospheric_pressure(1000), -1)
    89880.0
    """
    return float(ATMOSPHERE_1976(altitude).P)
