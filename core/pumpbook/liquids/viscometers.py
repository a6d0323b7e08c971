"""Viscometer scales, each as a rising function of kinematic viscosity [m²/s]."""

from collections.abc import Callable
from math import log
from typing import NamedTuple

from pumpbook import sources
from pumpbook.liquids.oil import CENTISTOKE
from pumpbook.numerics import find_root
from pumpbook.units.viscosity import (
    by_saybolt_table,
    engler,
    redwood,
    saybolt_furol,
    saybolt_universal,
)

SAYBOLT_SOURCE = "The equations of ASTM D2161"
SAYBOLT_TEMPERATURE = (100 + 459.67) / 1.8
THICKEST = 1e6 * CENTISTOKE

# Pairs of Saybolt Universal seconds and the reading. The data book's MacMichael at 3000 breaks
# its column and is left out.
# fmt: off
ENGLER_SOURCE = "The Engler scale as tabulated in the chemicals library"
_MACMICHAEL = (
    (100, 125), (150, 145), (200, 165), (250, 198), (300, 225), (400, 270), (500, 320), (600, 370),
    (700, 420), (800, 470), (900, 515), (1000, 570), (1500, 805), (2000, 1070), (2500, 1325),
    (4000, 2110), (5000, 2635), (6000, 3145), (7000, 3670), (8000, 4170), (9000, 4700),
    (10_000, 5220), (15_000, 7720), (20_000, 10_500),
)
# Bubble tubes, with their viscosity in cSt. Letters between these are not in the data book.
GARDNER_HOLDT = {
    "A": 50, "B": 65, "C": 87.6, "D": 110, "F": 132, "G": 154, "H": 198, "I": 220, "M": 330,
    "Q": 440, "T": 550, "U": 660, "V": 880, "W": 1100, "X": 1320, "Y": 1760, "Z": 2200,
    "Z2": 3300, "Z3": 4400,
}
# fmt: on


def saybolt_temperature_factor(temperature: float) -> float:
    """Saybolt Universal seconds at `temperature` over those at 100 °F, for one viscosity."""
    return 1 + 0.000061 * 1.8 * (temperature - SAYBOLT_TEMPERATURE)


def gardner_holdt(viscosity: float) -> str | None:
    """The nearest tube on file, or None beyond their span."""
    n = viscosity / CENTISTOKE
    if not 43 <= n <= 4400.5:
        return None
    return min(GARDNER_HOLDT, key=lambda tube: abs(log(GARDNER_HOLDT[tube] / n)))


class Viscometer(NamedTuple):
    """A viscometer's scale, from `thinnest` up. `formula` is in terms of n (cSt) and SSU."""

    label: str
    symbol: str
    function: Callable[[float], float]
    thinnest: float
    source: str
    formula: str = ""
    rough: bool = False

    def reading(self, viscosity: float) -> float | None:
        return self.function(viscosity) if viscosity >= self.thinnest * (1 - 1e-9) else None

    @property
    def span(self) -> tuple[float, float]:
        return self.function(self.thinnest), self.function(THICKEST)

    def viscosity(self, reading: float) -> float:
        """The kinematic viscosity [m²/s] of a reading within `span`."""
        return find_root(lambda nu: self.function(nu) - reading, self.thinnest, THICKEST)


def _by_factor(label: str, symbol: str, factor: float) -> Viscometer:
    """A factor holds only for thick liquids, where every efflux time is in proportion."""
    return Viscometer(
        label,
        symbol,
        lambda viscosity: saybolt_universal(viscosity) / factor,
        215 * CENTISTOKE,
        sources.DATA_BOOK,
        f"SSU / {factor}",
        rough=True,
    )


VISCOMETERS = {
    "saybolt_universal": Viscometer(
        "Saybolt Universal, s",
        "SSU",
        saybolt_universal,
        1.8 * CENTISTOKE,
        SAYBOLT_SOURCE,
        "4.6324 * n + 100000 * (1 + 0.03264 * n)"
        " / (3930.2 + 262.7 * n + 23.97 * n**2 + 1.646 * n**3)",
    ),
    "saybolt_furol": Viscometer(
        "Saybolt Furol, s",
        "SSF",
        saybolt_furol,
        47.5 * CENTISTOKE,
        SAYBOLT_SOURCE,
        "0.4717 * n + 13924 / (n**2 - 72.59 * n + 6816)",
    ),
    "redwood": Viscometer("Redwood No. 1, s", "R_1", redwood, 1.8 * CENTISTOKE, sources.DATA_BOOK),
    "engler": Viscometer("Engler degrees", "E", engler, 1.8 * CENTISTOKE, ENGLER_SOURCE),
    "redwood_admiralty": _by_factor("Redwood Admiralty, s", "R_2", 10.87),
    "macmichael": Viscometer(
        "MacMichael",
        "M",
        by_saybolt_table(_MACMICHAEL),
        20.6 * CENTISTOKE,
        sources.DATA_BOOK,
        "",
        True,
    ),
    "ford_4": _by_factor("Ford cup No. 4, s", "t_Ford", 17.4),
    "parlin_15": _by_factor("Parlin cup No. 15, s", "t_P15", 98.2),
    "parlin_20": _by_factor("Parlin cup No. 20, s", "t_P20", 187),
    "demmler_1": _by_factor("Demmler No. 1, s", "t_D1", 14.6),
    "demmler_10": _by_factor("Demmler No. 10, s", "t_D10", 146),
    "stormer": _by_factor("Stormer, s", "t_Stormer", 13),
}
