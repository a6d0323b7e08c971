"""Steel pipe flanges of classes 150 and 300."""

from typing import NamedTuple

from pumpbook.units.constants import INCH

SOURCE = "ASME B16.5, metric tables, through the bd_warehouse library"


class Flange(NamedTuple):
    """A flange, in metres but for `bolt_size` in inches. `thickness` is without the raised face."""

    outside: float
    thickness: float
    bolt_circle: float
    bolts: int
    bolt_size: float

    @property
    def hole(self) -> float:
        return (self.bolt_size + 0.125) * INCH


# By nominal inches: outside, thickness and bolt circle in mm, bolts, and their size in inches.
_CLASSES = {
    "150": {
        0.5: (90, 9.6, 60.3, 4, 0.5),
        0.75: (100, 11.2, 69.9, 4, 0.5),
        1: (110, 12.7, 79.4, 4, 0.5),
        1.25: (115, 14.3, 88.9, 4, 0.5),
        1.5: (125, 15.9, 98.4, 4, 0.5),
        2: (150, 17.5, 120.7, 4, 0.625),
        2.5: (180, 20.7, 139.7, 4, 0.625),
        3: (190, 22.3, 152.4, 4, 0.625),
        3.5: (215, 22.3, 177.8, 8, 0.625),
        4: (230, 22.3, 190.5, 8, 0.625),
        5: (255, 22.3, 215.9, 8, 0.75),
        6: (280, 23.9, 241.3, 8, 0.75),
        8: (345, 27.0, 298.5, 8, 0.75),
        10: (405, 28.6, 362.0, 12, 0.875),
        12: (485, 30.2, 431.8, 12, 0.875),
        14: (535, 33.4, 476.3, 12, 1),
        16: (595, 35.0, 539.8, 16, 1),
        18: (635, 38.1, 577.9, 16, 1.125),
        20: (700, 41.3, 635.0, 20, 1.125),
        24: (815, 46.1, 749.3, 20, 1.25),
    },
    "300": {
        0.5: (95, 12.7, 66.7, 4, 0.5),
        0.75: (115, 14.3, 82.6, 4, 0.625),
        1: (125, 15.9, 88.9, 4, 0.625),
        1.25: (135, 17.5, 98.4, 4, 0.625),
        1.5: (155, 19.1, 114.3, 4, 0.75),
        2: (165, 20.7, 127.0, 8, 0.625),
        2.5: (190, 23.9, 149.2, 8, 0.75),
        3: (210, 27.0, 168.3, 8, 0.75),
        3.5: (230, 28.6, 184.2, 8, 0.75),
        4: (255, 30.2, 200.0, 8, 0.75),
        5: (280, 33.4, 235.0, 8, 0.75),
        6: (320, 35.0, 269.9, 12, 0.75),
        8: (380, 39.7, 330.2, 12, 0.875),
        10: (445, 46.1, 387.4, 16, 1),
        12: (520, 49.3, 450.8, 16, 1.125),
        14: (585, 52.4, 514.4, 20, 1.125),
        16: (650, 55.6, 571.5, 20, 1.25),
        18: (710, 58.8, 628.6, 24, 1.25),
        20: (775, 62.0, 685.8, 24, 1.25),
        24: (915, 68.3, 812.8, 24, 1.5),
    },
}
CLASSES = tuple(_CLASSES)


def flanges(flange_class: str) -> dict[float, Flange]:
    """A class's flanges by nominal size in inches.

    >>> flanges("150")[4].bolts
    8
    """
    return {
        nominal: Flange(outside / 1000, thickness / 1000, circle / 1000, bolts, size)
        for nominal, (outside, thickness, circle, bolts, size) in _CLASSES[flange_class].items()
    }
