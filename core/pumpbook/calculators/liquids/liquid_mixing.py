"""The density of a mixture of liquids."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError
from pumpbook.forms import NumberList, Values
from pumpbook.liquids.gravity import SCALES, mixed_density
from pumpbook.report import Column, Output, Table, Working
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY


def _calculate(values: Values) -> Outcome:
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


CALCULATOR = Calculator(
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
        ),
    ),
    outputs=(
        Output("density", "Density", q.DENSITY, primary=True),
        Output("specific_gravity", "Specific gravity", q.NUMBER, primary=True),
        Output("api", "Degrees API", q.NUMBER),
        Output("volume", "Volume", q.VOLUME),
        Output("mass", "Mass", q.MASS),
    ),
    function=_calculate,
)
