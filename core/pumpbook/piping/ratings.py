"""The working pressure of catalogue pipe. Joints, fittings and valves may hold less."""

from dataclasses import dataclass

from pumpbook import sources, unit_slips
from pumpbook.errors import Message, Text, check_number, check_option, check_type
from pumpbook.piping.aluminum import OPERATING_LIMIT
from pumpbook.piping.catalogue import KINDS
from pumpbook.piping.materials import Derating
from pumpbook.piping.pipe import Pipe, hoop_pressure
from pumpbook.unit_slips import warn_of_unit
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import PSI, ZERO_CELSIUS

RATED_TEMPERATURE = ZERO_CELSIUS + 23
# Our own threshold for a warning: no derating of metal is on file.
_WARM_FOR_METAL = ZERO_CELSIUS + 40
# Hot-water pipe is often marked with its rating at 180 °F.
_HOT_MARKING = ZERO_CELSIUS + 82

_COPPER_STRENGTH, _COPPER_SAFETY_FACTOR = 207e6, 6
_TUBE_STRESS = 12_500 * PSI
_PLASTIC_STRESS = {"pvc": 2000 * PSI, "cpvc": 2000 * PSI, "polyethylene": 1000 * PSI}
_PLASTIC_SOURCES = {
    "pvc": f"PVC 12454, in {sources.CONVEYORS}, Tables 9 and 11",
    "cpvc": "CPVC 23447, matching the ratings of GF Harvel",
    "polyethylene": "PE4710, with the design stress of the Plastics Pipe Institute",
}


_ANY_PLASTIC = Derating(
    tuple(ZERO_CELSIUS + celsius for celsius in (23, 25, 30, 35, 40, 45, 50, 55, 60)),
    (1.0, 0.95, 0.83, 0.72, 0.60, 0.47, 0.36, 0.24, 0.13),
    f"{sources.CONVEYORS}, Table 10",
)
_CPVC = Derating(
    tuple(ZERO_CELSIUS + (fahrenheit - 32) / 1.8 for fahrenheit in (*range(80, 190, 10), 200)),
    (1.0, 0.91, 0.82, 0.72, 0.65, 0.57, 0.50, 0.42, 0.40, 0.29, 0.25, 0.20),
    "GF Harvel, CPVC Industrial Pipe Temperature Derating",
)
_HARVEL_PVC = Derating(
    tuple(ZERO_CELSIUS + (fahrenheit - 32) / 1.8 for fahrenheit in (73.4, *range(80, 150, 10))),
    (1.0, 0.88, 0.75, 0.62, 0.51, 0.40, 0.31, 0.22),
    "GF Harvel, PVC Industrial Pipe Temperature Derating",
)


def _lower_of(first: Derating, second: Derating) -> Derating:
    """The lower of two deratings. Between its points it lies under both tables."""
    temperatures = sorted({round(t, 6) for t in (*first.temperatures, *second.temperatures)})
    factors = (min(first.factor(t), second.factor(t)) for t in temperatures)
    source = f"the lower of {first.source}, and {second.source}"
    return Derating(tuple(temperatures), tuple(factors), source)


DERATINGS = {
    "pvc": _lower_of(_HARVEL_PVC, _ANY_PLASTIC),
    "polyethylene": _ANY_PLASTIC,
    "cpvc": _CPVC,
}


def derating_of(pipe: Pipe) -> Derating | None:
    """The derating table of the pipe's catalogue, or else that of its material."""
    own = KINDS[pipe.kind].derating if pipe.kind else None
    return own or DERATINGS.get(pipe.material or "")


@dataclass(frozen=True)
class RatingBasis:
    """The rating at room temperature, and the formula for it in D_o, D_i, t, SDR and S."""

    pressure: float
    source: str
    formula: str = ""
    stress: float | None = None
    ratio: float | None = None


@dataclass(frozen=True)
class PressureRating:
    """A pipe's working pressure at a temperature, as `pressure_rating` gives it.

    Attributes
    ----------
    pressure : Gauge, after derating. It is zero if the liquid is too hot for the pipe [Pa].
    source : Where the rating and its derating are from.
    warnings : What was assumed, or is out of range. `str()` gives each as a sentence.

    >>> from pumpbook.piping import find_pipe
    >>> rating = pressure_rating(find_pipe("110 mm PE100 SDR17"), temperature=293.15)
    >>> rating.pressure, rating.warnings
    (1000000.0, ())
    """

    pressure: float
    source: str
    warnings: tuple[Text, ...] = ()


def plastic_pressure(stress: float, ratio: float) -> float:
    """Working pressure of plastic pipe whose outside diameter is `ratio` times its wall [Pa].

    >>> round(plastic_pressure(2000 * PSI, 26) / PSI)
    160
    """
    return 2 * stress / (ratio - 1)


def rating_basis(pipe: Pipe) -> RatingBasis | None:
    """The rating before derating, for a catalogue pipe that has one."""
    if pipe.marked_rating:
        return RatingBasis(pipe.marked_rating, "The marking on the pipe, as typed")
    if pipe.kind is None:
        return None
    check_option("kind", pipe.kind, KINDS)
    kind = KINDS[pipe.kind]
    series = kind.schedules.get(pipe.schedule or "")
    if series and series.rating:
        return RatingBasis(series.rating, kind.rating_source)
    mark = series.mark if series else None
    if pipe.kind == "polyethylene-insert" and mark:
        return RatingBasis(
            mark * PSI, f"The series number in psi, in {sources.CONVEYORS}, section 2.8"
        )
    if pipe.kind == "aluminum" and series:
        return RatingBasis(
            OPERATING_LIMIT, f"ASAE S263.2, through {sources.CONVEYORS}, section 2.4"
        )
    if pipe.outside_diameter is None or pipe.wall is None:
        return None
    if pipe.material == "copper":
        return RatingBasis(
            hoop_pressure(_COPPER_STRENGTH / _COPPER_SAFETY_FACTOR, pipe.wall, pipe.diameter),
            f"Tensile strength over a safety factor of 6, in {sources.CONVEYORS}, section 2.3",
            f"2 * S * t / ({_COPPER_SAFETY_FACTOR} * D_i)",
            _COPPER_STRENGTH,
        )
    if pipe.kind == "hydraulic-tube":
        pressure = hoop_pressure(_TUBE_STRESS, pipe.wall, pipe.outside_diameter)
        return RatingBasis(pressure, KINDS[pipe.kind].source, "2 * S * t / D_o", _TUBE_STRESS)
    if stress := kind.stress or _PLASTIC_STRESS.get(pipe.kind):
        ratio = mark or pipe.outside_diameter / pipe.wall
        pressure = plastic_pressure(stress, ratio)
        source = _PLASTIC_SOURCES.get(pipe.kind, kind.rating_source)
        return RatingBasis(pressure, source, "2 * S / (SDR - 1)", stress, ratio)
    return None


def pressure_rating(pipe: Pipe, temperature: float | None = None) -> PressureRating | None:
    """The working pressure of a standard pipe, surge included, or None if none is on file.

    Plastics, copper, aluminium and some iron have ratings. Steel has none, as its rating depends on
    the piping code. Joints, fittings and valves may hold less than the pipe.

    Parameters
    ----------
    pipe : From `find_pipe`, or with a `marked_rating`.
    temperature : Of the liquid. Plastic is derated above 23 °C. None gives the cold rating, with a
        warning in the result [K].

    References
    ----------
    Agriculture Canada, Liquid Conveyors, Publication 1836/E (1989), and makers' tables. The
    result's `source` names the one that was used.

    Liquid Conveyors rates PVC of SDR 26 at 1100 kPa:

    >>> from pumpbook.piping import find_pipe
    >>> round(pressure_rating(find_pipe("2 in SDR 26 PVC"), 293.15).pressure / 1000, -1)
    1100.0
    """
    check_type("pipe", pipe, Pipe, "Give a Pipe, such as find_pipe returns.")
    hint = unit_slips.TEMPERATURE.remedy
    check_number("temperature", temperature, "K", above=0, optional=True, hint=hint)
    warn_of_unit("temperature", temperature, unit_slips.TEMPERATURE)
    basis = rating_basis(pipe)
    if basis is None:
        return None
    derating = derating_of(pipe)
    if derating is None:
        is_warm = temperature is not None and temperature > _WARM_FOR_METAL
        warning = Message(
            "The rating of {name} is for room temperature, and no derating is on file. Ask the "
            "maker for that of the pipe and its joints when hot.",
            name=pipe.name,
        )
        return PressureRating(basis.pressure, basis.source, (warning,) if is_warm else ())
    if temperature is None:
        warning = Message(
            "The liquid's temperature is not known, so {name} is rated at {rated}. Plastic holds "
            "much less when warmer.",
            name=pipe.name,
            rated=Measure(RATED_TEMPERATURE, q.TEMPERATURE),
        )
        return PressureRating(basis.pressure, basis.source, (warning,))
    if not derating.covers(temperature):
        warning = Message(
            "{name} has no pressure rating above {limit}. Use another material, or cool the "
            "liquid.",
            name=pipe.name,
            limit=Measure(derating.temperatures[-1], q.TEMPERATURE),
        )
        return PressureRating(0.0, derating.source, (warning,))
    factor = derating.factor(temperature)
    source = basis.source if factor == 1 else f"{basis.source}; derated by {derating.source}"
    may_be_marked_hot = temperature > _WARM_FOR_METAL and derating.covers(_HOT_MARKING)
    warning = Message(
        "The marking of {name} is taken as its cold rating, and is derated. If it is the rating "
        "for hot water, leave it out.",
        name=pipe.name,
    )
    warnings = (warning,) if pipe.marked_rating and may_be_marked_hot else ()
    return PressureRating(basis.pressure * factor, source, warnings)


# Pipe of these materials is rated from the allowable stress of a piping code.
STRESS_RATED_MATERIALS = ("steel", "stainless", "galvanized", "ductile-iron")


def stress_rating_basis(pipe: Pipe, stress: float, wall_allowance: float) -> RatingBasis | None:
    """The rating for an allowable stress [Pa], by Barlow's formula. None if the wall is unknown.

    `wall_allowance` is the share of the wall that is set aside for tolerance and corrosion.
    """
    if pipe.wall is None or pipe.outside_diameter is None:
        return None
    pressure = hoop_pressure(stress, pipe.wall * (1 - wall_allowance), pipe.outside_diameter)
    source = "Barlow's formula, with the stress given"
    return RatingBasis(pressure, source, "2 * S * t * (1 - a) / D_o", stress)
