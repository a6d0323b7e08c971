"""Dimensions of catalogue pipe."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes.metric_offer import offering_metric
from pumpbook.forms import Values
from pumpbook.forms.pipe import catalogue_fields, catalogue_pipes
from pumpbook.piping import catalogue, materials
from pumpbook.piping.kinds import INCH_KINDS
from pumpbook.piping.marking import wall_label
from pumpbook.piping.pipe import Pipe, bore_area
from pumpbook.piping.ratings import pressure_rating
from pumpbook.report import Column, Table
from pumpbook.report.tables import Cell
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY, ZERO_CELSIUS

_COLUMNS = (
    Column("Size"),
    Column("Outside", q.DIAMETER, 5),
    Column("Wall", q.DIAMETER, 3),
    Column("Bore", q.DIAMETER, 5),
    Column("Flow area", q.BORE_AREA),
    Column("Volume", q.VOLUME_PER_LENGTH),
    Column("Weight", q.MASS_PER_LENGTH, 3),
    Column("With water", q.MASS_PER_LENGTH, 3),
    Column("Cold rating", q.GAUGE_PRESSURE, 3),
)


def _row(pipe: Pipe) -> tuple[Cell, ...]:
    area, mass = bore_area(pipe.diameter), catalogue.mass_per_length(pipe)
    rating = pressure_rating(pipe, ZERO_CELSIUS + 20)
    return (
        catalogue.label_of(pipe),
        pipe.outside_diameter,
        pipe.wall,
        pipe.diameter,
        area,
        area,
        mass,
        None if mass is None else mass + area * REFERENCE_DENSITY,
        rating.pressure if rating else None,
    )


def _calculate(values: Values) -> Outcome:
    kind = catalogue.KINDS[values["pipe"]]
    rows = [_row(pipe) for pipe in catalogue_pipes(values).values()]
    known = [i for i, cell in enumerate(rows[0]) if cell is not None]
    wall = wall_label(values["pipe"], values["schedule"] or "")
    table = Table(
        f"{kind.label}: {wall}" if wall else kind.label,
        tuple(_COLUMNS[i] for i in known),
        tuple(tuple(row[i] for i in known) for row in rows),
        f"{kind.note} Source: {kind.source}.".strip(),
    )
    return Outcome({}, tables=[table])


CALCULATOR = Calculator(
    id="pipe-table",
    title="Pipe dimensions",
    topic="pipes",
    summary="Bore, wall and weight of inch and metric steel, copper, plastic and iron pipe.",
    explanation=(
        "A nominal size is a name, not a measurement. Most pipe keeps its outside diameter as the "
        "wall thickens, so a heavier schedule has a smaller bore and more friction.\n\n"
        "Metric plastic and copper, such as PE100, PVC-U, PP-R and PEX, are named by their outside "
        "diameter. Weights are for plain ends, without couplings, lining or insulation."
    ),
    valid_range=(
        "Nominal dimensions; real pipe varies within its tolerances. Not every size is stocked. "
        "A cold rating is for water at 20 °C (68 °F), and for the pipe without its joints. "
        "Each table names its source."
    ),
    sources=(*dict.fromkeys(k.source for k in INCH_KINDS.values()), materials.WALL_SOURCE),
    inputs=catalogue_fields(),
    outputs=(),
    function=offering_metric(_calculate),
)
