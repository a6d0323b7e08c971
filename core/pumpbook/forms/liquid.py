"""The inputs that choose a liquid, shared by every calculator and the workbench."""

from dataclasses import replace

from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Entry, Field, Form, Number, Option, Values, grouped, is_one_of
from pumpbook.forms.described_liquids import DESCRIBED, SERVES_ONLY, MassFraction
from pumpbook.forms.liquid_names import is_usually_hot, liquid_meant
from pumpbook.liquids.library import GROUPS, LIBRARY, solution_mass_fraction
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.water_and_steam import water
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS

CUSTOM = "custom"
PROPERTIES = {
    field.name: field
    for field in (
        Number("density", "Density", q.DENSITY, minimum=10, maximum=25_000, help="Or as 0.85 SG."),
        Number(
            "viscosity",
            "Viscosity",
            q.DYNAMIC_VISCOSITY,
            also=(q.KINEMATIC_VISCOSITY,),
            above=0,
            help="Dynamic (cP) or kinematic (cSt), told by the unit.",
        ),
        Number("vapor_pressure", "Vapour pressure", q.ABSOLUTE_PRESSURE, minimum=0),
        Number("specific_heat", "Specific heat", q.SPECIFIC_HEAT, above=0),
        Number("bulk_modulus", "Bulk modulus", q.MODULUS, above=0),
    )
}
LIQUID_OPTIONS = (
    *sorted(
        (
            *(Option(name, each.label, each.group) for name, each in DESCRIBED.items()),
            *(Option(name, each.label, each.group, each.aliases) for name, each in LIBRARY.items()),
        ),
        key=lambda option: (*GROUPS, option.group).index(option.group),
    ),
    Option(CUSTOM, "Custom liquid", "Other"),
)
_FUELS = ("diesel", "kerosene", "paraffin", "jet fuel", "fuel oil", "heating oil")
_OILS = ("oil", "crude", "hydraulic oil", "gear oil", "lube oil", "mineral oil", "vg", "hfo")
LIQUID_HINTS = dict.fromkeys(
    (*_FUELS, *_OILS),
    "Oils and fuels vary by grade. Choose petroleum-oil and give three figures from the data "
    "sheet, as its defaults are for a lubricating oil; or give density and viscosity.",
) | dict.fromkeys(
    ("gasoline", "petrol"),
    "It boils too soon for the hot viscosity that petroleum-oil needs. Give density and viscosity "
    "from the data sheet, and vapor_pressure where it is asked for.",
)
LIQUID_REMEDY = "The liquid-table calculator lists those on file."
# Water's viscosity stays within this factor of its value at 20 °C from freezing to boiling.
_UNLIKE_WATER = 4
# About 0.1 m of water, which is below what an NPSH margin notices.
_SLIGHT_PRESSURE = 1e3
_USUAL_CELSIUS = {name: each.usual_celsius for name, each in (LIBRARY | DESCRIBED).items()}


def has_temperature_data(values: Values) -> bool:
    return _USUAL_CELSIUS.get(values["liquid"]) is not None


def is_custom(values: Values) -> bool:
    """Whether the liquid is described by its properties alone."""
    return values["liquid"] in (None, CUSTOM)


def only_says_custom(entry: Entry) -> bool:
    """Whether this entry only chooses a custom liquid, which typed properties do not override."""
    return entry.field.name == "liquid" and entry.typed.lower() in (CUSTOM, "custom liquid")


TEMPERATURE = Number(
    "temperature",
    "Temperature",
    q.TEMPERATURE,
    default=lambda values: f"{_USUAL_CELSIUS[values['liquid']]:g} °C",
    above=0,
    sample=lambda values: isinstance(values, Form) and is_usually_hot(values.entry("liquid").typed),
    implied_by="liquid",
    when=has_temperature_data,
)
CONCENTRATION = MassFraction(
    "concentration",
    "Concentration",
    q.PERCENTAGE,
    default=lambda values: f"{100 * LIBRARY[values['liquid']].usual_concentration:g} %",
    minimum=0,
    maximum=1,
    # The salinity of the open sea is a fact, not a sample.
    sample=lambda values: values["liquid"] != "sea-water",
    implied_by="liquid",
    from_volume=lambda share, values: solution_mass_fraction(values["liquid"], share),
    help="By mass. For a share by volume, type 30 % v/v.",
    when=is_one_of("liquid", *(name for name, each in LIBRARY.items() if each.strongest)),
)


def liquid_fields(*needs: str, extras: tuple[str, ...] = ()) -> tuple[Field, ...]:
    """The picker, with an override for each property in `needs` and `extras`.

    Giving all of `needs` sets the chosen liquid aside. One that it lacks is in error until given.
    """
    return grouped(
        "Liquid",
        Choice(
            "liquid",
            "Liquid",
            LIQUID_OPTIONS,
            default="water",
            overridden_by=needs,
            interpret=liquid_meant,
            hints=LIQUID_HINTS,
            remedy=f"{LIQUID_REMEDY} For any other, give its properties, such as density.",
        ),
        TEMPERATURE,
        CONCENTRATION,
        *(
            _described(field, name, (*needs, *extras))
            for name, each in DESCRIBED.items()
            for field in each.fields
        ),
        *(_override(name, is_needed=name in needs) for name in (*needs, *extras)),
    )


def _described(field: Field, choice: str, used: tuple[str, ...]) -> Field:
    """A field of one described liquid, in a form that uses these properties."""
    served, own = SERVES_ONLY.get(field.name), field.when
    if served and served not in used:
        field = replace(field, sample=False)
    elif served and served not in DESCRIBED[choice].fixed:
        field = replace(field, overridden_by=(served,))
    return replace(field, when=lambda v: v["liquid"] == choice and (own is None or own(v)))


def _override(name: str, *, is_needed: bool) -> Field:
    fixed_for = [choice for choice, each in DESCRIBED.items() if name in each.fixed]

    def ask_if_lacking(values: Values) -> str:
        choice = values["liquid"]
        entry = LIBRARY.get(choice) or DESCRIBED.get(choice)
        if choice == CUSTOM or (entry and name not in entry.has):
            raise InputError(name, _request(name, values))
        return ""

    return replace(
        PROPERTIES[name],
        default=ask_if_lacking if is_needed else "",
        optional=True,
        advanced=True,
        when=(lambda values: values["liquid"] not in fixed_for) if fixed_for else None,
    )


def _request(name: str, values: Values) -> Text:
    choice = values["liquid"]
    if choice in (None, CUSTOM):
        return "A custom liquid needs this. Give a value."
    request = "There is no value on file for this liquid. Give one."
    if name == "vapor_pressure" and choice in LIBRARY and LIBRARY[choice].watery:
        temperature = min(max(values["temperature"], ZERO_CELSIUS), ZERO_CELSIUS + 100)
        return Message(
            "{request} That of water, {pressure}, is on the safe side.",
            request=request,
            pressure=Measure(water(temperature).require(name), q.ABSOLUTE_PRESSURE),
        )
    return request


def liquid_from(values: Values, *needs: str) -> Liquid:
    """The liquid that the picker describes, certain to have the properties in `needs`."""
    given = {name: values[name] for name in PROPERTIES if values.get(name) is not None}
    choice = values["liquid"]
    if choice in LIBRARY:
        listing = LIBRARY[choice]
        liquid = listing.at(values["temperature"], values.get("concentration"))
        cautious = listing.caution and "viscosity" in needs and "viscosity" not in given
        cautions = (listing.caution,) if cautious else ()
        doubts = (
            *_density_mismatch_warnings(liquid, given, needs),
            *_low_vapor_pressure_warnings(liquid, given),
        )
        liquid = liquid.changed(warnings=(*cautions, *doubts))
    elif choice in DESCRIBED:
        liquid = DESCRIBED[choice].build(values)
    else:
        liquid = Liquid(None, None, name="Custom liquid", source="as given")
    viscosity = given.pop("viscosity", None)
    liquid = liquid.changed(**given)
    if viscosity:
        is_kinematic = viscosity.quantity is q.KINEMATIC_VISCOSITY
        own = viscosity.value * (liquid.density if is_kinematic else 1)
        is_borrowed = choice == "water" and "density" in needs and "density" not in given
        doubts = _viscosity_mismatch_warnings(liquid, own) if is_borrowed else ()
        liquid = liquid.changed(viscosity=own, warnings=(*liquid.warnings, *doubts))
    if choice not in ("helium", "hydrogen", "para-hydrogen"):
        doubts = _wrong_unit_warnings(given.get("density"), liquid.viscosity if viscosity else None)
        liquid = liquid.changed(warnings=(*liquid.warnings, *doubts))
    for name in needs:
        if liquid.known(name) is None:
            raise InputError(name, _request(name, values))
    return liquid


def density_from(values: Values) -> float | None:
    """The density of a form's liquid, or None if the form does not describe one."""
    if values.get("density") is not None:
        return float(values["density"])
    return liquid_from(values, "density").density if values.get("liquid") else None


def _in_a_sentence(liquid: Liquid) -> str:
    return liquid.name[0].lower() + liquid.name[1:]


def _density_mismatch_warnings(
    liquid: Liquid, given: Values, needs: tuple[str, ...]
) -> tuple[Text, ...]:
    """A warning if the density given suggests another liquid than the one whose data are used."""
    missing = [
        PROPERTIES[name].label.lower() for name in needs if name not in given and liquid.known(name)
    ]
    on_file = liquid.known("density")
    if not (missing and on_file) or abs(given.get("density", on_file) / on_file - 1) < 0.05:
        return ()
    warning = Message(
        "The density given is not that of {name}, whose {missing} is still used. "
        "Give your liquid's own.",
        name=_in_a_sentence(liquid),
        missing=" and ".join(missing),
    )
    return (warning,)


def _low_vapor_pressure_warnings(liquid: Liquid, given: Values) -> tuple[Text, ...]:
    """A warning if the vapour pressure given is below the liquid's, which can hide cavitation."""
    on_file, typed = liquid.known("vapor_pressure"), given.get("vapor_pressure")
    if on_file is None or typed is None or on_file - typed < max(_SLIGHT_PRESSURE, on_file / 10):
        return ()
    warning = Message(
        "The vapour pressure given, {typed}, is below the {on_file} of {name} at this "
        "temperature, so the NPSH may be overstated. Clear it to use the value on file.",
        typed=Measure(typed, q.ABSOLUTE_PRESSURE),
        on_file=Measure(on_file, q.ABSOLUTE_PRESSURE),
        name=_in_a_sentence(liquid),
    )
    return (warning,)


def _wrong_unit_warnings(density: float | None, viscosity: float | None) -> tuple[Text, ...]:
    """A warning for each value that suggests a wrong unit, such as 62.4 kg/m³ or 0.001 mPa·s."""
    return tuple(
        Message(
            "The {name} given, {value}, is below that of any liquid but hydrogen or helium. "
            "Check its unit.",
            name=name,
            value=Measure(value, PROPERTIES[name].quantity),
        )
        for name, value, least in (("density", density, 200), ("viscosity", viscosity, 1e-5))
        if value is not None and value < least
    )


def _viscosity_mismatch_warnings(plain: Liquid, viscosity: float) -> tuple[Text, ...]:
    """A warning if the viscosity given is far from that of water, whose density is still used."""
    if 1 / _UNLIKE_WATER < viscosity / plain.viscosity < _UNLIKE_WATER:
        return ()
    return (
        "The viscosity given is not that of water, whose density is still used. Give your "
        "liquid's own.",
    )
