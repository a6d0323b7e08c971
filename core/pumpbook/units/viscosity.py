"""The viscometer scales that can be typed as units, as functions of kinematic viscosity [m²/s]."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pumpbook.numerics import find_root, interpolate
from pumpbook.units.compound import normalize_spelling

CENTISTOKE = 1e-6
_THICKEST = 1e6 * CENTISTOKE

# Pairs of Saybolt Universal seconds and the reading. The data book's Redwood 896 at 1000 is a
# misprint; its two last Redwood rows break their column and are left out.
# fmt: off
# Engler is as the chemicals library pairs it with the data book's rows.
_ENGLER = (
    (31, 1.0), (35, 1.16), (40, 1.31), (50, 1.58), (60, 1.88), (70, 2.17), (80, 2.45), (90, 2.73),
    (100, 3.02), (150, 4.48), (200, 5.92), (250, 7.35), (300, 8.79), (400, 11.7), (500, 14.6),
    (1000, 29.2),
)
_REDWOOD = (
    (31, 29), (35, 32.1), (40, 36.2), (50, 44.3), (60, 52.3), (70, 60.9), (80, 69.2), (90, 77.6),
    (100, 85.6), (150, 128), (200, 170), (250, 212), (300, 254), (400, 338), (500, 423),
    (1000, 846),
)
# fmt: on


def saybolt_universal(viscosity: float) -> float:
    """Saybolt Universal seconds at 100 °F, from 32 up.

    >>> round(saybolt_universal(20e-6), 1), round(saybolt_universal(5e-6), 1)
    (97.8, 42.4)
    """
    n = viscosity / CENTISTOKE
    return 4.6324 * n + 1e5 * (1 + 0.03264 * n) / (3930.2 + 262.7 * n + 23.97 * n**2 + 1.646 * n**3)


def saybolt_furol(viscosity: float) -> float:
    """Saybolt Furol seconds at 122 °F, from 25 up.

    >>> round(saybolt_furol(460e-6))
    217
    """
    n = viscosity / CENTISTOKE
    return 0.4717 * n + 13924 / (n**2 - 72.59 * n + 6816)


def by_saybolt_table(rows: Sequence[tuple[float, float]]) -> Callable[[float], float]:
    """Beyond the last row, the reading stays in proportion to Saybolt seconds."""
    saybolt, ratios = [row[0] for row in rows], [row[1] / row[0] for row in rows]
    readings = [row[1] for row in rows]

    def reading(viscosity: float) -> float:
        seconds = saybolt_universal(viscosity)
        if seconds > saybolt[-1]:
            return seconds * ratios[-1]
        return interpolate(seconds, saybolt, readings)

    return reading


engler, redwood = by_saybolt_table(_ENGLER), by_saybolt_table(_REDWOOD)


class ViscosityScale(NamedTuple):
    """A viscometer's scale, from `thinnest` up. `spellings` is a pattern in small letters."""

    label: str
    spellings: str
    function: Callable[[float], float]
    thinnest: float = 1.8 * CENTISTOKE

    @property
    def span(self) -> tuple[float, float]:
        return self.function(self.thinnest), self.function(_THICKEST)

    def viscosity(self, reading: float) -> float:
        """The kinematic viscosity [m²/s] of a reading within `span`."""
        return find_root(lambda nu: self.function(nu) - reading, self.thinnest, _THICKEST)


_SCALES = (
    ViscosityScale("SSU", "ssu|sus|saybolt(universal)?", saybolt_universal),
    ViscosityScale("SSF", "ssf|sfs|(saybolt)?furol", saybolt_furol, 47.5 * CENTISTOKE),
    ViscosityScale("Redwood", "(redwood|rw)((no|#)?[1i])?|sr1", redwood),
    ViscosityScale("°E", "(°|deg|degrees?)(e|engler)|engler(degrees?)?", engler),
)


def find_scale(text: str) -> ViscosityScale | None:
    """The scale that is written so.

    >>> find_scale("Saybolt seconds universal").label, find_scale("° Engler").label
    ('SSU', '°E')
    """
    name = re.sub(r"sec(ond)?s?|^s(?=redwood|saybolt)", "", normalize_spelling(text).lower())
    return next((scale for scale in _SCALES if re.fullmatch(scale.spellings, name)), None)
