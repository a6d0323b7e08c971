"""The coefficients of each pulp."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.forms import Values
from pumpbook.liquids.stock import PULPS, SOURCE
from pumpbook.report import Column, Table
from pumpbook.units import quantities as q

_HEADINGS = ("K", "α", "β", "γ", "K′", "σ", "K′, stainless", "σ, stainless")


def _calculate(values: Values) -> Outcome:
    table = Table(
        "Pulps",
        (Column("Pulp"), *(Column(heading, q.NUMBER, 3) for heading in _HEADINGS), Column("Kind")),
        tuple(
            (
                pulp.label,
                *pulp.friction,
                *pulp.limit,
                *(pulp.stainless_limit or (None, None)),
                pulp.group,
            )
            for pulp in PULPS.values()
        ),
        note="For v in ft/s, C in per cent and D in inches, whichever units are shown elsewhere.",
    )
    return Outcome({}, tables=[table])


CALCULATOR = Calculator(
    id="pulp-table",
    title="Table of pulps",
    topic="solids",
    summary="The friction coefficients of each pulp in the TAPPI method.",
    explanation=(
        "Head lost per 100 of length is F·K·v^α·C^β·D^γ, up to a velocity of K′·C^σ. CSF is "
        "Canadian Standard Freeness. Paper stock friction works these for you."
    ),
    valid_range="From 2 to 6% oven-dry consistency. No safety factor is included.",
    sources=(SOURCE,),
    inputs=(),
    outputs=(),
    function=_calculate,
)
