"""Dimensions of steel flanges."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.forms import Choice, Option, Values
from pumpbook.piping import flanges
from pumpbook.piping.catalogue import size_label, size_name
from pumpbook.report import Column, Table
from pumpbook.units import quantities as q

_COLUMNS = (
    Column("Size"),
    Column("Outside", q.DIAMETER, 3),
    Column("Thickness", q.DIAMETER, 3),
    Column("Bolt circle", q.DIAMETER),
    Column("Bolts", q.NUMBER),
    Column("Bolt size"),
    Column("Hole", q.DIAMETER, 3),
)


def _calculate(values: Values) -> Outcome:
    rows = tuple(
        (
            size_label(nominal),
            flange.outside,
            flange.thickness,
            flange.bolt_circle,
            flange.bolts,
            f"{size_name(flange.bolt_size)} in",
            flange.hole,
        )
        for nominal, flange in flanges.flanges(values["flange_class"]).items()
    )
    note = (
        "Thickness is the least allowed, without the raised face. Outside diameters are rounded "
        "to 5 mm, so they differ a little from the inch tables."
    )
    return Outcome({}, tables=[Table(f"Class {values['flange_class']}", _COLUMNS, rows, note)])


CALCULATOR = Calculator(
    id="flange-table",
    title="Flange dimensions",
    topic="pipes",
    summary="Outside diameter, thickness and drilling of class 150 and 300 steel flanges.",
    explanation=(
        "To identify a flange, count its bolts and measure across the bolt circle.\n\n"
        "A class is not a pressure: what a flange holds depends on its material and temperature."
    ),
    valid_range=(
        "Steel flanges of 1/2 to 24 in, other than lap joints. The figures come through a "
        "secondary source: check the standard before you machine to them."
    ),
    sources=(flanges.SOURCE,),
    inputs=(
        Choice(
            "flange_class",
            "Class",
            tuple(Option(name, f"Class {name}") for name in flanges.CLASSES),
            default="150",
        ),
    ),
    outputs=(),
    function=_calculate,
)
