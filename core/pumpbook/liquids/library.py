"""Every liquid on file, by id: CoolProp's tables, and oils and foods from handbooks."""

import re
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from math import exp, log

from pumpbook import sources
from pumpbook.errors import (
    InputError,
    Message,
    Text,
    check_number,
    check_type,
    closest_match,
    quoted,
    sentences,
)
from pumpbook.liquids import coolprop_liquids as coolprop
from pumpbook.liquids.gravity import gravity_from_brix
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.oil import CENTISTOKE
from pumpbook.liquids.tabulated import (
    check_kelvin,
    check_temperature,
    look_up,
    solution_table,
    temperature_range,
)
from pumpbook.liquids.water_and_steam import (
    BRINE_SOURCE,
    RAOULT_SOURCE,
    WATER_SOURCE,
    freezing_activity,
    ideal_activity,
    solution_vapor_pressure,
    water,
)
from pumpbook.numerics import find_root, interpolate
from pumpbook.units import Measure
from pumpbook.units.constants import ZERO_CELSIUS
from pumpbook.units.quantities import KINEMATIC_VISCOSITY, PERCENTAGE, TEMPERATURE

ALL_PROPERTIES = ("density", "viscosity", "vapor_pressure", "specific_heat", "bulk_modulus")

OILS = "Oils"
FOODS = "Sugar, molasses and dairy"

_SUCROSE_MOLAR_MASS = 342.3
_CANE_DENSITY = 1410.0
_CANE_CENTISTOKES = {15: 7920, 20: 3960, 25: 1980, 30: 990, 35: 506, 40: 253}
_MOLASSES_HEAT = 2090.0
_MOLASSES_VARIES = Message(
    "Molasses varies widely from this sample. Design for a viscosity of {usual}, or up to {most} "
    "at high Brix.",
    usual=Measure(11_000 * CENTISTOKE, KINEMATIC_VISCOSITY),
    most=Measure(55_000 * CENTISTOKE, KINEMATIC_VISCOSITY),
)

GROUPS = (
    coolprop.WATERS,
    coolprop.GLYCOLS,
    coolprop.BRINES,
    OILS,
    FOODS,
    coolprop.ALCOHOLS,
    coolprop.HYDROCARBONS,
    coolprop.REFRIGERANTS,
    coolprop.CRYOGENS,
)
PURE_SOURCE = "CoolProp's equations for the saturated liquid"
SOLUTION_SOURCE = "CoolProp's fits for solutions in water"

_MIXED_AT = ZERO_CELSIUS + 20
# Of the pure liquid, against water at 20 °C. docs/liquids.md gives the sources.
_GRAVITIES = {"ethylene-glycol": 1.1155, "propylene-glycol": 1.038, "glycerol": 1.2636}
_ALCOHOLS = {"ethanol-solution": "ethanol", "methanol-solution": "methanol"}


@dataclass(frozen=True)
class LibraryLiquid:
    """A liquid on file. It loads nothing until `at` or `temperature_range` is called.

    `properties` gives those named in `has`, from temperature and concentration. `strongest` is a
    solution's greatest fraction by mass. A `watery` liquid has a vapour pressure below that of
    water. `vapor_source` is given where the vapour pressure is not from `source`. `caution` is a
    warning for any result that uses the viscosity.
    """

    id: str
    label: str
    group: str
    source: str
    has: tuple[str, ...]
    properties: Callable[[float, float], Mapping[str, float]]
    temperature_range: Callable[[float], tuple[float, float]]
    _: KW_ONLY
    usual_celsius: float = 20
    strongest: float = 0.0
    usual_concentration: float = 0.0
    watery: bool = False
    vapor_source: str = ""
    caution: Text = ""
    aliases: tuple[str, ...] = ()

    def at(self, temperature: float | None = None, concentration: float | None = None) -> Liquid:
        """The liquid at a temperature [K] and fraction by mass, or else at the usual ones."""
        if temperature is None:
            temperature = ZERO_CELSIUS + self.usual_celsius
        if concentration is None or not self.strongest:
            concentration = self.usual_concentration
        self._check_concentration(concentration)
        name = f"{self.label}, {100 * concentration:.4g}%" if self.strongest else self.label
        self._check_temperature(name, temperature, *self.temperature_range(concentration))
        found = self.properties(temperature, concentration).get
        return Liquid(
            found("density"),
            found("viscosity"),
            found("vapor_pressure"),
            name=name,
            specific_heat=found("specific_heat"),
            bulk_modulus=found("bulk_modulus"),
            temperature=temperature,
            source=self.source,
        )

    def _check_concentration(self, concentration: float) -> None:
        if not 0 <= concentration <= self.strongest + 1e-12:
            problem = Message(
                "{name} is on file up to {strongest} by mass. Give no more, or choose a custom "
                "liquid.",
                name=self.label,
                strongest=Measure(self.strongest, PERCENTAGE),
            )
            raise InputError("concentration", problem)

    @staticmethod
    def _check_temperature(name: str, temperature: float, low: float, high: float) -> None:
        if low < high:
            check_temperature(name, temperature, low, high)
        elif abs(temperature - low) > 0.5:
            problem = Message(
                "{name} is on file at {only} only. Use that, or choose a custom liquid and give "
                "its properties.",
                name=name,
                only=Measure(low, TEMPERATURE),
            )
            raise InputError("temperature", problem)


def list_liquids() -> dict[str, str]:
    """The ids that `find_liquid` takes, each with the liquid's full name.

    >>> list_liquids()["ethylene-glycol"]
    'Ethylene glycol in water'
    """
    return {each.id: each.label for each in LIBRARY.values()}


def find_liquid(name: str, temperature: float, concentration: float | None = None) -> Liquid:
    """A liquid from the library, at a temperature.

    A property that has no source is None: some oils and foods lack a density or a viscosity, which
    `dataclasses.replace` can supply. The result's `source` names the origin of its values.

    Parameters
    ----------
    name : An id or a full name from `list_liquids`. Case, spaces and hyphens do not matter.
    temperature : Within the liquid's range on file, which an error states [K].
    concentration : A solution's fraction by mass, from 0 to 1. Sea water may leave it out for
        0.035.

    References
    ----------
    CoolProp, for pure liquids at saturation and for solutions in water. Agriculture Canada, Liquid
    Conveyors, Publication 1836/E (1989), for oils and foods. Génotelle's correlation, for sucrose.

    Liquid Conveyors lists 0.0602 Pa·s for 60% sucrose at 20 °C:

    >>> round(find_liquid("sucrose", 293.15, concentration=0.6).viscosity, 2)
    0.06
    """
    entry = _library_liquid(name)
    if not entry.strongest:
        if concentration is not None:
            problem = f"{entry.label} is not a solution. Leave out the concentration."
            raise InputError("concentration", problem)
    elif concentration is not None:
        hint = "It is a fraction by mass, so 30% is 0.3."
        check_number("concentration", concentration, minimum=0, maximum=entry.strongest, hint=hint)
    # The salinity of the open sea is a fact. Any other strength would be a guess.
    elif entry.id != "sea-water":
        problem = f"{entry.label} needs a concentration. Give a fraction by mass, such as 0.2."
        raise InputError("concentration", problem)
    share = entry.usual_concentration if concentration is None else concentration
    check_kelvin(temperature, *entry.temperature_range(share))
    liquid = entry.at(temperature, share)
    return liquid.changed(warnings=(entry.caution,)) if entry.caution else liquid


def _library_liquid(name: str) -> LibraryLiquid:
    check_type("name", name, str, 'Give a name or an id, such as "ethylene-glycol".')
    key = _name_key(name)
    for each in LIBRARY.values():
        if key in map(_name_key, (each.id, each.label, *each.aliases)):
            return each
    holding = [f'"{each}"' for each in LIBRARY if len(key) > 2 and key in _name_key(each)]
    suggestion = (
        f"Did you mean {' or '.join(holding)}?" if holding else closest_match(name, LIBRARY)
    )
    remedy = "list_liquids() gives every id. For any other liquid, use Liquid(density, viscosity)."
    raise InputError(
        "name", sentences(f"{quoted(name)} is not in the library.", suggestion, remedy)
    )


def _name_key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower())


def solution_mass_fraction(liquid_id: str, by_volume: float) -> float:
    """The concentration by mass of a solution that is given by volume at 20 °C.

    A glycol's share is of the volumes before mixing. An alcohol's is of the mixture, which shrinks.

    >>> round(solution_mass_fraction("ethylene-glycol", 0.5), 3)
    0.527
    """
    entry = LIBRARY[liquid_id]
    if liquid_id in _GRAVITIES:
        return mass_fraction(by_volume, _GRAVITIES[liquid_id], 1)
    if liquid_id not in _ALCOHOLS:
        problem = f"{entry.label} is not measured by volume. Give the per cent by mass."
        raise InputError("concentration", problem)
    pure = LIBRARY[_ALCOHOLS[liquid_id]].at(_MIXED_AT).density

    def volume_fraction(by_mass: float) -> float:
        return by_mass * entry.at(_MIXED_AT, by_mass).density / pure

    if by_volume > (most := volume_fraction(entry.strongest)):
        beyond = Message(
            "{name} is on file up to {most} by volume. Give no more, or choose a custom liquid.",
            name=entry.label,
            most=Measure(most, PERCENTAGE),
        )
        raise InputError("concentration", beyond)
    return find_root(lambda by_mass: volume_fraction(by_mass) - by_volume, 0, entry.strongest)


def mass_fraction(by_volume: float, density: float, other_density: float) -> float:
    """The share by mass of one of two parts, from its share of their volumes before mixing.

    >>> round(mass_fraction(0.5, 3000, 1000), 2)
    0.75
    """
    return by_volume * density / (by_volume * density + (1 - by_volume) * other_density)


def sucrose_viscosity(temperature: float, concentration: float) -> float:
    """Viscosity of a sucrose solution of this fraction by mass, after Génotelle [Pa·s].

    Liquid Conveyors lists 0.0602 Pa·s for 60% at 20 °C:

    >>> round(sucrose_viscosity(293.15, 0.6), 2)
    0.06
    """
    celsius = temperature - ZERO_CELSIUS
    moles = concentration / (19 - 18 * concentration)
    cooling = (30 - celsius) / (91 + celsius)
    return float(1e-3 * 10 ** (22.46 * moles - 0.114 + cooling * (1.1 + 43.1 * moles**1.25)))


def _sucrose(temperature: float, concentration: float) -> dict[str, float]:
    activity = ideal_activity(concentration, _SUCROSE_MOLAR_MASS)
    return {
        "vapor_pressure": solution_vapor_pressure(temperature, activity),
        "density": gravity_from_brix(100 * concentration) * water(temperature).density,
        "viscosity": sucrose_viscosity(temperature, concentration),
    }


def _interpolated_viscosity(temperature: float, viscosities: Mapping[int, float]) -> float:
    """Viscosity between listed temperatures, on the straight line of an oil chart [Pa·s]."""
    xs = [log(ZERO_CELSIUS + celsius) for celsius in viscosities]
    ys = [log(log(1000 * viscosity + 0.7)) for viscosity in viscosities.values()]
    return (exp(exp(interpolate(log(temperature), xs, ys))) - 0.7) / 1000


def _measured(
    name: str,
    label: str,
    group: str,
    viscosities: Mapping[int, float],
    *,
    caution: Text = "",
    **constant: float,
) -> LibraryLiquid:
    """A handbook's liquid, with Pa·s by °C. With no viscosities, it has cane molasses' range."""
    span = viscosities or _CANE_CENTISTOKES
    low, high = min(span), max(span)

    def properties(temperature: float, concentration: float) -> dict[str, float]:
        return constant | (
            {"viscosity": _interpolated_viscosity(temperature, viscosities)} if viscosities else {}
        )

    return LibraryLiquid(
        name,
        label,
        group,
        sources.CONVEYORS,
        (*constant, "viscosity") if viscosities else tuple(constant),
        properties,
        lambda _: (ZERO_CELSIUS + low, ZERO_CELSIUS + high),
        usual_celsius=min(max(20, low), high),
        watery=group == FOODS,
        caution=caution,
    )


def _molasses(kind: str, density: float, viscosities: Mapping[int, float]) -> LibraryLiquid:
    return _measured(
        f"{kind}-molasses",
        f"Molasses, {kind}",
        FOODS,
        viscosities,
        caution=_MOLASSES_VARIES,
        density=density,
        specific_heat=_MOLASSES_HEAT,
    )


def _pure(liquid: coolprop.PureLiquid, source: str = PURE_SOURCE) -> LibraryLiquid:
    return LibraryLiquid(
        liquid.id,
        liquid.label,
        liquid.group,
        source,
        ALL_PROPERTIES,
        lambda temperature, _: look_up(liquid.id, liquid.label, temperature),
        lambda _: temperature_range(liquid.id),
        usual_celsius=liquid.usual,
        aliases=liquid.aliases,
    )


def _solution(liquid: coolprop.AqueousSolution) -> LibraryLiquid:
    is_brine = liquid.group == coolprop.BRINES

    def properties(temperature: float, share: float) -> dict[str, float]:
        table = solution_table(liquid.id)
        found = table.look_up(temperature, share)
        if liquid.molar_mass:
            activity = ideal_activity(share, liquid.molar_mass)
        elif is_brine:
            activity = freezing_activity(table.temperature_range(share)[0])
        else:
            return found
        return found | {"vapor_pressure": solution_vapor_pressure(temperature, activity)}

    has = ("density", "viscosity", "specific_heat")
    method = RAOULT_SOURCE if liquid.molar_mass else BRINE_SOURCE if is_brine else ""
    return LibraryLiquid(
        liquid.id,
        liquid.label,
        liquid.group,
        SOLUTION_SOURCE,
        has if liquid.volatile else (*has, "vapor_pressure"),
        properties,
        lambda share: solution_table(liquid.id).temperature_range(share),
        strongest=liquid.strongest,
        usual_concentration=liquid.usual,
        vapor_source=method,
        aliases=liquid.aliases,
    )


# The book's 30% cream is left out: as printed it is thinner than water.
_OILS_AND_FOODS = (
    _measured("sae-10", "Lube oil, SAE 10", OILS, {15: 0.1, 65: 0.01}),
    _measured("sae-30", "Lube oil, SAE 30", OILS, {15: 0.4, 65: 0.027}),
    _measured("olive-oil", "Olive oil", OILS, {20: 0.084}, density=920),
    _measured("rapeseed-oil", "Rapeseed oil", OILS, {15: 0.118}, density=910),
    _measured("soybean-oil", "Soybean oil", OILS, {30: 0.0406}, density=920),
    LibraryLiquid(
        "sucrose",
        "Sugar (sucrose) in water",
        FOODS,
        "Génotelle's viscosity correlation; density from the Brix scale, expanding as water does",
        ("density", "viscosity", "vapor_pressure"),
        _sucrose,
        lambda _: (ZERO_CELSIUS, ZERO_CELSIUS + 80),
        strongest=0.75,
        usual_concentration=0.2,
        vapor_source=RAOULT_SOURCE,
        aliases=("sugar",),
    ),
    _molasses(
        "cane",
        _CANE_DENSITY,
        {t: nu * CENTISTOKE * _CANE_DENSITY for t, nu in _CANE_CENTISTOKES.items()},
    ),
    _molasses("dark", 1400, {20: 6.6, 40: 1.87, 50: 0.92}),
    _molasses("beet", 1400, {}),
    _molasses("hydrol", 1380, {}),
    _molasses("citrus", 1350, {}),
    _measured("whole-milk", "Milk, whole", FOODS, {0: 4.28e-3, 20: 2.12e-3}),
    _measured("skim-milk", "Milk, skim", FOODS, {25: 1.37e-3}),
    _measured("cream", "Cream, 20% fat", FOODS, {3: 6.2e-3}),
)


_LIQUIDS = (
    _pure(coolprop.PureLiquid("water", "Water", coolprop.WATERS, "Water"), WATER_SOURCE),
    *map(_solution, coolprop.SOLUTIONS),
    *map(_pure, coolprop.PURE),
    *_OILS_AND_FOODS,
)
LIBRARY = {each.id: each for each in sorted(_LIQUIDS, key=lambda each: GROUPS.index(each.group))}
