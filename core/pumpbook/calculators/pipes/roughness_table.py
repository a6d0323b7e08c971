"""Roughness and Hazen-Williams C of pipe materials."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.forms import Values
from pumpbook.piping import materials
from pumpbook.report import Column, Table
from pumpbook.units import quantities as q

_COLUMNS = (
    Column("Material"),
    Column("Roughness", q.ROUGHNESS, 2),
    Column("Hazen-Williams C", q.NUMBER),
    Column("Young's modulus", q.MODULUS, 3),
    Column("Note"),
)


def _calculate(values: Values) -> Outcome:
    rows = tuple(
        (each.label, each.roughness, each.hazen_williams_c, each.modulus, each.note)
        for each in materials.MATERIALS.values()
    )
    note = "A blank means that no value is on file."
    return Outcome({}, tables=[Table("Clean pipe", _COLUMNS, rows, note)])


CALCULATOR = Calculator(
    id="roughness-table",
    title="Pipe roughness",
    topic="pipes",
    summary="Wall roughness, Hazen-Williams C and stiffness of pipe materials.",
    explanation=(
        "Roughness is the size of sand grain that would give the same friction. It matters only "
        "in turbulent flow, and most in small pipe at high velocity.\n\n"
        "Rust, scale and slime can multiply it many times. For old pipe, measure the loss if you "
        "can; otherwise add an ageing allowance."
    ),
    valid_range="New, clean pipe. Makers and batches differ, so these are typical values.",
    sources=(materials.SOURCE, materials.WALL_SOURCE),
    inputs=(),
    outputs=(),
    function=_calculate,
)
