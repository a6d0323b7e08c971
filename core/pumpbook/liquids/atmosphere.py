"""Air pressure at a site."""

from fluids.atmosphere import ATMOSPHERE_1976

from pumpbook.errors import check_number

SOURCE = "US Standard Atmosphere 1976, through the fluids library"


def atmospheric_pressure(altitude: float) -> float:
    """Standard air pressure at a height above sea level [Pa, absolute].

    Weather moves the real pressure by a few per cent either way.

    Parameters
    ----------
    altitude : From −610 to 11,000 [m].

    References
    ----------
    US Standard Atmosphere 1976, through the fluids library.

    >>> round(atmospheric_pressure(1000), -1)
    89880.0
    """
    # The limits allow for round-off in a conversion from feet.
    check_number("altitude", altitude, "m", minimum=-610 - 1e-4, maximum=11_000 + 1e-4)
    return float(ATMOSPHERE_1976(altitude).P)
