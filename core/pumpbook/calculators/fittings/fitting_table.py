"""Loss coefficients of every catalogue fitting."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import Message
from pumpbook.forms import Number, Values
from pumpbook.forms.pipe import catalogue_fields, pipe_from
from pumpbook.piping.fittings import (
    DARBY,
    FITTING_METHODS,
    FITTINGS,
    HOOPER,
    JOINT_SOURCE,
    crane_factor,
    fitting_coefficient,
    method_used,
)
from pumpbook.piping.pipe import Pipe
from pumpbook.report import Column, Table
from pumpbook.report.pipes import REPEATED_PIPE_OUTPUTS, pipe_results
from pumpbook.report.tables import Cell
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_COLUMNS = (
    Column("Fitting"),
    *(Column(f"K, {label}", q.NUMBER, 3) for label in FITTING_METHODS.values()),
    Column("L/D", q.NUMBER, 3),
    Column("Steel pipe length", q.LENGTH, 3),
)


def _row(name: str, pipe: Pipe, reynolds: float) -> tuple[Cell, ...]:
    by_method = (
        fitting_coefficient(name, pipe, reynolds, method)
        if method_used(name, method) == method
        else None
        for method in FITTING_METHODS
    )
    fitting = FITTINGS[name]
    ratio = fitting.coefficient(pipe.diameter) / crane_factor(pipe.diameter)
    return fitting.label, *by_method, ratio, ratio * pipe.diameter


def _calculate(values: Values) -> Outcome:
    pipe = pipe_from(values)
    rows = tuple(_row(name, pipe, values["reynolds"]) for name in FITTINGS)
    note = Message(
        "The bore is {bore}. A blank means that the method has no entry, and the column to its "
        "left is used. Lengths come from Crane's K, for clean steel pipe in fully turbulent flow.",
        bore=Measure(pipe.diameter, q.DIAMETER),
    )
    return Outcome(
        pipe_results(pipe), tables=[Table(f"Fittings in {pipe.name}", _COLUMNS, rows, note)]
    )


CALCULATOR = Calculator(
    id="fitting-table",
    title="Loss coefficients of fittings",
    topic="fittings",
    summary="K of elbows, tees, valves, entrances and exits in any size, by three methods.",
    explanation=(
        "A fitting loses K times the velocity head in its pipe. Large fittings have a lower K "
        "than small ones, and slow or thick flow a much higher one.\n\n"
        "A standard elbow or tee is a threaded one. Flanged and welded fittings lose less."
    ),
    valid_range="Full-bore valves, wide open. Crane's column holds for turbulent flow only.",
    sources=(
        sources.CRANE,
        HOOPER,
        DARBY,
        sources.DATA_BOOK,
        sources.CONVEYORS,
        JOINT_SOURCE,
    ),
    inputs=(
        *catalogue_fields("4"),
        Number(
            "reynolds",
            "Reynolds number",
            default="100000",
            minimum=0.001,
            slider=(1, 1e6),
            group="Pipe",
        ),
    ),
    outputs=REPEATED_PIPE_OUTPUTS,
    function=_calculate,
)
