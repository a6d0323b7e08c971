"""Specific gravity, the hydrometer scales, and the density of a mixture."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError, Message
from pumpbook.forms import Choice, Number, NumberList, Option, Values, is_one_of
from pumpbook.liquids.gravity import BRIX_SOURCE, SCALES, mixed_density
from pumpbook.report import Column, Output, Table, Working
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY

_LIGHTEST, _DENSEST = 0.01, 25


def _explain_gravity(values: Values, work: Working) -> float:
    if values["scale"] == "density":
        gravity: float = values["density"] / REFERENCE_DENSITY
        work.given(rho=(values["density"], q.DENSITY))
        work.step("Specific gravity", "SG = rho / rho_60", gravity)
        return gravity
    scale, gravity = SCALES.get(values["scale"]), values["reading"]
    low, high = scale.span if scale else (_LIGHTEST, _DENSEST)
    if not low <= gravity <= high:
        problem = Message(
            "This scale runs from {low} to {high}. Check the scale.", low=low, high=high
        )
        raise InputError("reading", problem)
    work.given(**{scale.symbol if scale else "SG": (gravity, q.NUMBER)})
    if scale:
        gravity = scale.to_gravity(gravity)
        source = sources.DATA_BOOK if scale.inverse else BRIX_SOURCE
        work.step("Specific gravity", f"SG = {scale.inverse}", gravity, source=source)
    work.step("Density", "rho = SG * rho_60", gravity * REFERENCE_DENSITY, q.DENSITY)
    return gravity


def _specific_gravity(values: Values) -> Outcome:
    work = Working(rho_60=(REFERENCE_DENSITY, q.DENSITY))
    gravity = _explain_gravity(values, work)
    results: dict[str, float | None] = {
        "specific_gravity": gravity,
        "density": gravity * REFERENCE_DENSITY,
    }
    for name, scale in SCALES.items():
        degrees = results[name] = scale.reading(gravity)
        if degrees is not None and name != values["scale"]:
            work.step(scale.label, f"{scale.symbol} = {scale.formula}", degrees)
    return Outcome(results, work.steps, tables=[_hydrometer_table(values["scale"])])


def _hydrometer_table(name: str) -> Table:
    """A table of all the scales, in whole degrees of the chosen one."""
    if scale := SCALES.get(name):
        gravities = [
            scale.to_gravity(d) for d in range(int(scale.span[0]), min(int(scale.span[1]), 100) + 1)
        ]
    else:
        gravities = [hundredths / 100 for hundredths in range(60, 151, 2)]
    return Table(
        "Hydrometer scales",
        (
            Column("Specific gravity", q.NUMBER),
            Column("Density", q.DENSITY),
            *(Column(each.label, q.NUMBER, figures=3) for each in SCALES.values()),
        ),
        tuple(
            (
                gravity,
                gravity * REFERENCE_DENSITY,
                *(_tenths(each.reading(gravity)) for each in SCALES.values()),
            )
            for gravity in gravities
        ),
    )


def _tenths(degrees: float | None) -> float | None:
    return None if degrees is None else round(degrees, 1) + 0.0


SPECIFIC_GRAVITY = Calculator(
    id="specific-gravity",
    title="Specific gravity, API, Baumé and Brix",
    topic="liquids",
    summary="Density and the hydrometer scales, each into the others.",
    explanation=(
        "Specific gravity is a liquid's density over that of water. Oil is graded in degrees "
        "API, which rise as it gets lighter. Baumé has two scales, for liquids lighter and "
        "heavier than water, so check which one a figure is on.\n\n"
        "Brix is the per cent of sugar by mass in a solution of the same gravity."
    ),
    valid_range=(
        "Gravity, API and Baumé are at 60 °F (15.6 °C). Brix is for sucrose at 20 °C, from 0 to "
        "80. A scale that does not reach the liquid is left out."
    ),
    sources=(sources.DATA_BOOK, BRIX_SOURCE),
    inputs=(
        Choice(
            "scale",
            "Scale",
            (
                Option("specific_gravity", "Specific gravity", aliases=("SG",)),
                Option("density", "Density"),
                *(Option(name, scale.label) for name, scale in SCALES.items()),
            ),
            example="api",
        ),
        Number(
            "reading",
            "Reading",
            default=lambda values: "30" if values["scale"] in SCALES else "0.85",
            sample=True,
            when=is_one_of("scale", "specific_gravity", *SCALES),
        ),
        Number(
            "density",
            "Density",
            q.DENSITY,
            default="850 kg/m³",
            sample=True,
            minimum=10,
            maximum=25_000,
            when=is_one_of("scale", "density"),
        ),
    ),
    outputs=(
        Output("specific_gravity", "Specific gravity", q.NUMBER, primary=True),
        Output("density", "Density", q.DENSITY, primary=True),
        *(Output(name, scale.label, q.NUMBER) for name, scale in SCALES.items()),
    ),
    function=_specific_gravity,
)


def _liquid_mixing(values: Values) -> Outcome:
    volumes, densities = values["volumes"], values["densities"]
    if len(volumes) != len(densities):
        raise InputError("densities", f"Give one for each of the {len(volumes)} volumes.")
    volume, density = sum(volumes), mixed_density(volumes, densities)
    mass, gravity = volume * density, density / REFERENCE_DENSITY
    parts = list(enumerate(zip(volumes, densities, strict=True), 1))

    work = Working(rho_60=(REFERENCE_DENSITY, q.DENSITY))
    for n, (v, rho) in parts:
        work.given(**{f"V_{n}": (v, q.VOLUME), f"rho_{n}": (rho, q.DENSITY)})
    work.step("Volume", "V = " + " + ".join(f"V_{n}" for n, _ in parts), volume, q.VOLUME)
    work.step("Mass", "m = " + " + ".join(f"rho_{n} * V_{n}" for n, _ in parts), mass, q.MASS)
    work.step("Density", "rho = m / V", density, q.DENSITY, source=sources.DATA_BOOK)
    work.step("Specific gravity", "SG = rho / rho_60", gravity)
    table = Table(
        "Shares",
        (
            Column("Liquid"),
            Column("Density", q.DENSITY),
            Column("By volume", q.PERCENTAGE, 3),
            Column("By mass", q.PERCENTAGE, 3),
        ),
        tuple((str(n), rho, v / volume, v * rho / mass) for n, (v, rho) in parts),
    )
    results = {
        "density": density,
        "specific_gravity": gravity,
        "api": SCALES["api"].reading(gravity),
        "volume": volume,
        "mass": mass,
    }
    return Outcome(results, work.steps, tables=[table])


LIQUID_MIXING = Calculator(
    id="liquid-mixing",
    title="Density of a mixture",
    topic="liquids",
    summary="The density and gravity of two or more liquids mixed by volume.",
    explanation=(
        "Masses add, and so very nearly do the volumes of similar liquids. Densities therefore "
        "average by volume. Degrees API do not: turn them into gravity first."
    ),
    valid_range=(
        "Liquids at one temperature that mix without shrinking, such as oils. Water with alcohol "
        "or glycol shrinks by up to a few per cent: use Liquid properties for those."
    ),
    sources=(sources.DATA_BOOK,),
    inputs=(
        NumberList(
            "volumes",
            "Volumes",
            q.VOLUME,
            above=0,
            fewest=2,
            most=8,
            example="600; 400 L",
            heading="Volume",
            help="Or any amounts in the same proportion.",
        ),
        NumberList(
            "densities",
            "Densities",
            q.DENSITY,
            minimum=10,
            maximum=25_000,
            fewest=2,
            most=8,
            example="0.84; 0.95 SG",
            heading="Density",
        ),
    ),
    outputs=(
        Output("density", "Density", q.DENSITY, primary=True),
        Output("specific_gravity", "Specific gravity", q.NUMBER, primary=True),
        Output("api", "Degrees API", q.NUMBER),
        Output("volume", "Volume", q.VOLUME),
        Output("mass", "Mass", q.MASS),
    ),
    function=_liquid_mixing,
)
