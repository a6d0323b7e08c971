"""The input that sets a site's air pressure."""

from pumpbook.forms import Number, Values
from pumpbook.liquids.atmosphere import atmospheric_pressure
from pumpbook.units.constants import STANDARD_ATMOSPHERE
from pumpbook.units.quantities import LENGTH

ALTITUDE = Number(
    "altitude",
    "Site altitude",
    LENGTH,
    default="0 m",
    minimum=-610,
    maximum=11_000,
    help="Above sea level. It sets the air pressure.",
)


def atmosphere_from(values: Values) -> float:
    """Air pressure at a form's altitude, or at sea level if it has none."""
    altitude = values.get("altitude")
    return STANDARD_ATMOSPHERE if altitude is None else atmospheric_pressure(altitude)
