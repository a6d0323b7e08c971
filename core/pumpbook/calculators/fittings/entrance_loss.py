"""Where a pipe leaves or enters a tank."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.fittings import loss_parts as parts
from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.numerics import spaced
from pumpbook.piping.fittings import ENDS, FITTINGS, entrance_coefficient
from pumpbook.report import Axis, Chart, Series, Working
from pumpbook.units import quantities as q

_MEASURED = "entrance-radius"


def _calculate(values: Values) -> Outcome:
    bore, work, charts = values["diameter"], Working(), []
    if values["end"] == _MEASURED:
        ratio = values["edge_radius"] / bore
        k, source = entrance_coefficient(ratio), sources.CRANE
        work.given(r=(values["edge_radius"], q.DIAMETER), D=(bore, q.DIAMETER))
        work.step("Rounding", "R = r / D", ratio)
        ratios = (*spaced(0, 0.2, 21), max(ratio, 0.2))
        series = Series.of("", entrance_coefficient, ratios), Series.marker("Your edge", ratio, k)
        axes = Axis("Edge radius over bore", low=0), Axis("K", low=0)
        charts.append(Chart("K against rounding", *axes, series))
    else:
        k, source = FITTINGS[values["end"]].coefficient(bore), FITTINGS[values["end"]].source
    work.step("Loss coefficient", "K", k, source=source)
    run = parts.lone_fitting(values, bore, k)
    results = parts.explain_lone(work, run, values)
    return Outcome(results, work.steps, parts.lone_warnings(run, values["flow"]), charts)


CALCULATOR = Calculator(
    id="entrance-loss",
    title="Entrances and exits",
    topic="fittings",
    summary="The loss where a pipe draws from a tank or empties into one.",
    explanation=(
        "A square edge pinches the flow and loses half a velocity head. Rounding it by a seventh "
        "of the bore removes nearly all of that, which is worth having on a suction line.\n\n"
        "An exit loses the whole velocity head, whatever its shape. Only a wider pipe lessens it."
    ),
    valid_range="Turbulent flow, with the end well under the surface and clear of walls and floor.",
    sources=(sources.DATA_BOOK, sources.CRANE),
    inputs=(
        Choice(
            "end",
            "Pipe end",
            (
                *(Option(name, end.label) for name, end in FITTINGS.items() if end.group == ENDS),
                Option(_MEASURED, "Entrance, of known radius"),
            ),
            default="entrance",
        ),
        Number(
            "edge_radius",
            "Radius of the edge",
            q.DIAMETER,
            minimum=0,
            maximum=20,
            example="6 mm",
            when=is_one_of("end", _MEASURED),
        ),
        parts.bore_field("diameter", "Inside diameter", "100 mm"),
        parts.FLOW,
        *parts.LIQUID_FIELDS,
    ),
    outputs=parts.OUTPUTS,
    function=_calculate,
)
