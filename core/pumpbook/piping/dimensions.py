"""Standard sizes of pipe and tube, all in inches, by nominal size."""

from typing import NamedTuple

from fluids.piping import schedule_lookup


class Section(NamedTuple):
    """A pipe's dimensions. Hose and bore-controlled pipe have no standard outside or wall."""

    bore: float
    outside: float | None = None
    wall: float | None = None
    lining: float = 0.0


Sizes = dict[float, Section]

# From 14 in up the outside diameter is the nominal size.
_IRON_PIPE_OUTSIDE = {
    0.125: 0.405,
    0.25: 0.540,
    0.375: 0.675,
    0.5: 0.840,
    0.75: 1.050,
    1: 1.315,
    1.25: 1.660,
    1.5: 1.900,
    2: 2.375,
    2.5: 2.875,
    3: 3.500,
    3.5: 4.000,
    4: 4.500,
    5: 5.563,
    6: 6.625,
    8: 8.625,
    10: 10.750,
    12: 12.750,
}
_LARGEST = 54

# Walls of types K, L and M. The outside is 1/8 in over nominal.
_COPPER_WALLS = {
    0.25: (0.035, 0.030, None),
    0.375: (0.049, 0.035, 0.025),
    0.5: (0.049, 0.040, 0.028),
    0.625: (0.049, 0.042, None),
    0.75: (0.065, 0.045, 0.032),
    1: (0.065, 0.050, 0.035),
    1.25: (0.065, 0.055, 0.042),
    1.5: (0.072, 0.060, 0.049),
    2: (0.083, 0.070, 0.058),
    2.5: (0.095, 0.080, 0.065),
    3: (0.109, 0.090, 0.072),
    3.5: (0.120, 0.100, 0.083),
    4: (0.134, 0.110, 0.095),
    5: (0.160, 0.125, 0.109),
    6: (0.192, 0.140, 0.122),
}

# Each wall is made in an unbroken range of outside diameters.
_TUBE_SIZES = (0.125, 0.1875, 0.25, 0.3125, 0.375, 0.5, 0.625, 0.75, 0.875, 1)
_TUBE_SIZES_LARGE = (1.125, 1.25, 1.5, 1.75, 2)
TUBE_WALLS = {
    "0.028": (0.125, 0.375),
    "0.035": (0.125, 1),
    "0.049": (0.25, 1.25),
    "0.065": (0.25, 2),
    "0.083": (0.5, 2),
    "0.095": (0.625, 2),
    "0.109": (0.75, 2),
    "0.120": (1, 2),
    "0.134": (2, 2),
}

# Outside diameter, the wall of class 50, and the step to each next class.
_DUCTILE_IRON = {
    4: (4.80, 0.23, 0.03),
    6: (6.90, 0.25, 0.03),
    8: (9.05, 0.27, 0.03),
    10: (11.10, 0.29, 0.03),
    12: (13.20, 0.31, 0.03),
    14: (15.30, 0.33, 0.03),
    16: (17.40, 0.34, 0.03),
    18: (19.50, 0.35, 0.03),
    20: (21.60, 0.36, 0.03),
    24: (25.80, 0.38, 0.03),
    30: (32.00, 0.39, 0.04),
    36: (38.30, 0.43, 0.05),
    42: (44.50, 0.47, 0.06),
    48: (50.80, 0.51, 0.07),
    54: (57.56, 0.57, 0.08),
}

# Assumed: no standard fixes these walls. They reproduce the friction table of Liquid Conveyors,
# and its denting factors at a yield strength near 172 MPa.
_ALUMINUM_WALLS = {2: 0.05, 3: 0.05, 4: 0.05, 5: 0.052, 6: 0.058, 7: 0.064, 8: 0.072, 10: 0.091}


def _tube(outside: float, wall: float) -> Section:
    return Section(outside - 2 * wall, outside, wall)


def iron_pipe_sizes(table: str) -> Sizes:
    """One of the fluids library's tables of pipe with the outside diameter of steel."""
    nominals, _, _, walls = schedule_lookup[table]
    # Its metric figures round the inch sizes, by enough to move small-pipe friction 1%.
    return {
        nominal: _tube(_IRON_PIPE_OUTSIDE.get(nominal, nominal), round(wall / 25.4, 3))
        for nominal, wall in zip(nominals, walls, strict=True)
        if nominal <= _LARGEST
    }


def plastic(table: str) -> Sizes:
    """The wall is a minimum, and may run over by 12% or 0.02 in. The bore is at half of that."""
    return {
        nominal: section._replace(bore=section.bore - max(0.02, 0.12 * (section.wall or 0)))
        for nominal, section in iron_pipe_sizes(table).items()
    }


def insert_pipe() -> Sizes:
    """Polyethylene with the bore of schedule 40, so that every wall takes the same inserts."""
    steel = iron_pipe_sizes("40")
    return {n: Section(steel[n].bore) for n in (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4)}


def copper(series: str) -> Sizes:
    column = "KLM".index(series)
    return {n: _tube(n + 0.125, w) for n, walls in _COPPER_WALLS.items() if (w := walls[column])}


def hydraulic_tube(wall: str) -> Sizes:
    least, most = TUBE_WALLS[wall]
    sizes = (*_TUBE_SIZES, *_TUBE_SIZES_LARGE)
    return {n: _tube(n, float(wall)) for n in sizes if least <= n <= most}


def ductile_iron(thickness_class: int) -> Sizes:
    return {
        nominal: _tube(outside, wall + step * (thickness_class - 50))
        for nominal, (outside, wall, step) in _DUCTILE_IRON.items()
        if (nominal, thickness_class) != (4, 50)
    }


def aluminum() -> Sizes:
    return {nominal: _tube(nominal, wall) for nominal, wall in _ALUMINUM_WALLS.items()}


def hose() -> Sizes:
    return {n: Section(n) for n in (0.5, 0.625, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6)}
