"""A line's fittings as extra pipe."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError
from pumpbook.forms import Choice, Meaning, Number, Option, Tally, Values
from pumpbook.forms.fittings import fitting_meant
from pumpbook.forms.pipe import size_option
from pumpbook.piping.catalogue import size_label
from pumpbook.piping.fittings import FITTINGS, LABELS, SIZES, SOURCE, equivalent_length
from pumpbook.piping.matching import match_pipe
from pumpbook.piping.search import nearest_pipe
from pumpbook.report import Column, Output, Table, Working
from pumpbook.units import quantities as q

_OPTIONS = {nominal: size_option(nominal) for nominal in SIZES}


def _fitting_meant(text: str) -> Meaning | None:
    """The book has one check valve, and lists a foot valve apart from its strainer."""
    found = fitting_meant(text)
    if found and found.id == "swing-check":
        return Meaning("check-valve")
    if found and found.id == "foot-valve":
        return None if "strainer" in text.lower() else Meaning("foot-valve")
    if found and found.id == "elbow-90" and found.caveat:
        return Meaning("elbow-90", "For 45°, use elbow-45.")
    if found and found.id not in LABELS and found.id in FITTINGS:
        raise InputError(
            "fittings",
            f"This table has no length for: {FITTINGS[found.id].label.lower()}. Remove it, or list "
            "it in pipe-friction, which takes every fitting. For a barbed joint, use "
            "insert-coupling.",
        )
    return found


def _size_meant(text: str) -> Meaning | None:
    """The row for any pipe that the picker reads. One with no inch size goes by its bore."""
    match = match_pipe(size=text)
    if (pipe := match.pipe) is None:
        return None
    nominal = pipe.nominal or nearest_pipe("steel", "40", pipe).nominal
    if nominal not in _OPTIONS:
        return None
    if (match.kind, match.schedule) == ("steel", "40") and not match.remarks:
        return Meaning(_OPTIONS[nominal].id)
    row = "the nominal size of" if pipe.nominal else "the inch size nearest in bore to"
    caveat = (
        f"That is {row} {pipe.name}. This table has the same lengths for every material and "
        "wall: pipe-friction allows for them."
    )
    return Meaning(_OPTIONS[nominal].id, caveat)


def _table(chosen: float) -> Table:
    return Table(
        "Length of pipe for each fitting",
        (Column("Size"), *(Column(label, q.LENGTH, 3) for label in LABELS.values())),
        tuple((size_label(n), *(equivalent_length(name, n) for name in LABELS)) for n in SIZES),
        "Valves are wide open. A blank means that no length is on file.",
        (SIZES.index(chosen),),
    )


def _calculate(values: Values) -> Outcome:
    nominal = next(n for n, option in _OPTIONS.items() if option.id == values["size"])
    work = Working(L=(values["length"], q.LENGTH))
    added, terms = 0.0, ["L"]
    for number, (name, count) in enumerate(values["fittings"], 1):
        length = equivalent_length(name, nominal)
        if length is None:
            raise InputError(
                "fittings",
                f"No length is on file for: {LABELS[name].lower()}, {size_label(nominal)}. "
                "Remove it, or use the calculator for loss in fittings and valves.",
            )
        work.step(LABELS[name], f"L_{number}", length, q.LENGTH, source=SOURCE)
        terms.append(f"L_{number}" if count == 1 else f"{count} * L_{number}")
        added += count * length
    total = values["length"] + added
    work.step("Equivalent length", f"L_e = {' + '.join(terms)}", total, q.LENGTH)
    results = {"equivalent_length": total, "fitting_length": added}
    return Outcome(results, work.steps, tables=[_table(nominal)])


CALCULATOR = Calculator(
    id="equivalent-length",
    title="Equivalent length of fittings",
    topic="fittings",
    summary="Small fittings and plastic inserts as extra lengths of straight pipe.",
    explanation=(
        "This is the quick way to size a farm or house water line. Add a length for each fitting "
        "to the pipe, then read the loss for the total from a friction table.\n\n"
        "Insert fittings sit inside polyethylene pipe and narrow it, so count every one."
    ),
    valid_range=(
        "Water in turbulent flow, with small threaded fittings up to 4 in and inserts up to 6 in. "
        "For other liquids and sizes, use loss coefficients."
    ),
    sources=(SOURCE,),
    inputs=(
        Choice(
            "size", "Nominal size", tuple(_OPTIONS.values()), example="1-1/4", interpret=_size_meant
        ),
        Number("length", "Straight pipe", q.LENGTH, minimum=0, example="75 m"),
        Tally(
            "fittings",
            "Fittings and valves",
            tuple(Option(name, label) for name, label in LABELS.items()),
            example="1 elbow-90; 1 foot-valve; 1 strainer",
            interpret=_fitting_meant,
        ),
    ),
    outputs=(
        Output("equivalent_length", "Total equivalent length", q.LENGTH, primary=True),
        Output("fitting_length", "Added by fittings", q.LENGTH, primary=True, figures=3),
    ),
    function=_calculate,
)
