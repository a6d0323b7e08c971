"""Sieves and particle grades."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.forms import Number, Values
from pumpbook.liquids.slurry import GRADES, grade, sieves
from pumpbook.report import Column, Table
from pumpbook.units import quantities as q


def _calculate(values: Values) -> Outcome:
    size, listed = values["particle_size"], sieves()
    retaining = [i for i, sieve in enumerate(listed) if size and sieve.aperture < size][:1]
    sieve_table = Table(
        "Sieves",
        (
            Column("Tyler mesh"),
            Column("Aperture", q.DIAMETER, 3),
            Column("US sieve"),
            Column("US aperture", q.PARTICLE_SIZE, 3),
            Column("Grade"),
        ),
        tuple((s.tyler, s.aperture, s.us, s.us_aperture, grade(s.aperture)) for s in listed),
        note="Marked: the coarsest that holds your particle. From 500 mesh, sizes are theoretical.",
        marked=tuple(retaining),
    )
    tops = [None, *(least for _, least in GRADES)]
    grade_table = Table(
        "Particle grades",
        (Column("Grade"), Column("From", q.PARTICLE_SIZE, 3), Column("Up to", q.PARTICLE_SIZE, 3)),
        tuple((name, least or None, top) for (name, least), top in zip(GRADES, tops, strict=False)),
        marked=tuple(i for i, (name, _) in enumerate(GRADES) if size and name == grade(size)),
    )
    return Outcome({}, tables=[sieve_table, grade_table])


CALCULATOR = Calculator(
    id="sieve-sizes",
    title="Sieve sizes and particle grades",
    topic="solids",
    summary="Tyler mesh and US sieve numbers with their apertures, and the names of sizes.",
    explanation=(
        "A mesh number counts wires to the inch, so a higher number is a finer sieve. The Tyler "
        "and US series share nearly the same apertures under different numbers: say which you mean."
    ),
    valid_range="Nominal apertures. Grades follow the Wentworth scale, which doubles at each step.",
    sources=(sources.DATA_BOOK, "ASTM E11 apertures, through the fluids library"),
    inputs=(
        Number(
            "particle_size",
            "Mark a particle size",
            q.PARTICLE_SIZE,
            above=0,
            optional=True,
            example="0.2 mm",
        ),
    ),
    outputs=(),
    function=_calculate,
)
