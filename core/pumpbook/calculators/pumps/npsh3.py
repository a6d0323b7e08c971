"""NPSH3 from the points of a suction test."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.pump_inputs import points_from
from pumpbook.errors import Message, Text
from pumpbook.forms import Number, NumberList, Values
from pumpbook.pumps.suction import breakdown_points, npsh_at_head
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.units import Measure
from pumpbook.units import quantities as q

# Our own threshold for a caution: the step in NPSH across the knee, as a share of the answer.
_WIDE_STEP = 0.25


def _calculate(values: Values) -> Outcome:
    points = tuple(sorted(points_from(values, "npsh_available", "head")))
    reference, drop = values["reference_head"] or points[-1][1], values["head_drop"]
    reduced = reference * (1 - drop)
    work = Working(d=(drop, q.PERCENTAGE))
    source = "as given" if values["reference_head"] else "the test point of highest NPSH"
    work.step("Head free of cavitation", "H_0", reference, q.HEAD, source=source)
    work.step(
        "Head after the drop", "H_d = H_0 * (1 - d)", reduced, q.HEAD, source=sources.DATA_BOOK
    )
    results = {"reference_head": reference, "reduced_head": reduced}
    series = [
        Series("", points),
        Series("Test points", points, "points"),
        Series.of(
            "Head after the drop", lambda _: reduced, (points[0][0], points[-1][0]), "dashed", GREY
        ),
    ]
    warnings: list[Text] = []
    if bracket := breakdown_points(points, reduced):
        above, below = bracket
        results["npsh3"] = npsh = npsh_at_head(above, below, reduced)
        work.given(
            NPSH_1=(above[0], q.HEAD),
            H_1=(above[1], q.HEAD),
            NPSH_2=(below[0], q.HEAD),
            H_2=(below[1], q.HEAD),
        )
        work.step(
            "NPSH at that head",
            "NPSH_3 = NPSH_2 + (NPSH_1 - NPSH_2) * (H_d - H_2) / (H_1 - H_2)",
            npsh,
            q.HEAD,
        )
        series.append(Series.marker("NPSH at the drop", npsh, reduced))
        warnings += _test_warnings(points, above[0], below[0], npsh, reduced)
    elif points[-1][1] <= reduced:
        warnings.append(
            "The head is already down at the highest NPSH tested. Add points at more NPSH, or "
            "check the head free of cavitation."
        )
    else:
        warnings.append(
            Message(
                "The head never falls to {head}, so the pump needs less than {npsh}. Add points "
                "at less NPSH.",
                head=Measure(reduced, q.HEAD),
                npsh=Measure(points[0][0], q.HEAD),
            )
        )
    axes = Axis("NPSH available", q.HEAD), Axis("Total head", q.HEAD)
    return Outcome(results, work.steps, warnings, [Chart("The suction test", *axes, tuple(series))])


def _test_warnings(
    points: tuple[tuple[float, float], ...], high: float, low: float, npsh: float, reduced: float
) -> list[Text]:
    warnings: list[Text] = []
    if high - low > _WIDE_STEP * npsh:
        warnings.append(
            Message(
                "NPSH3 lies somewhere from {low} to {high}, and the curve bends sharply "
                "there. Add a test point between them.",
                low=Measure(low, q.HEAD),
                high=Measure(high, q.HEAD),
            )
        )
    if any(at < low and head > reduced for at, head in points):
        warnings.append(
            "The head recovers at a lower NPSH. The first drop is used: check those readings."
        )
    return warnings


CALCULATOR = Calculator(
    id="npsh3",
    title="NPSH3 from a test",
    topic="pumps",
    summary="The NPSH at which a pump's head has fallen by 3%, from test points.",
    explanation=(
        "In a suction test the flow and speed are held while the NPSH is lowered, until the head "
        "falls away. The NPSH at a 3% fall is what makers print as NPSH required.\n\n"
        "Cavitation starts well above that value, so a pump in service needs a margin over it."
    ),
    valid_range=(
        "One flow and one speed. For a multistage pump, give the first stage's head. Points are "
        "joined by straight lines."
    ),
    sources=(sources.DATA_BOOK,),
    inputs=(
        NumberList(
            "npsh_available",
            "NPSH at each point",
            q.HEAD,
            heading="NPSH available",
            above=0,
            fewest=2,
            example="9; 7; 5; 4; 3.5; 3.2; 3 m",
        ),
        NumberList(
            "head",
            "Head at each point",
            q.HEAD,
            heading="Head",
            above=0,
            fewest=2,
            example="61; 61; 60.9; 60.6; 59.8; 58.4; 55 m",
        ),
        Number(
            "reference_head",
            "Head free of cavitation",
            q.HEAD,
            above=0,
            optional=True,
            advanced=True,
            help="Blank takes the head at the highest NPSH.",
        ),
        Number(
            "head_drop",
            "Head drop",
            q.PERCENTAGE,
            default="3 %",
            minimum=0.001,
            maximum=0.5,
            advanced=True,
        ),
    ),
    outputs=(
        Output("npsh3", "NPSH required", q.HEAD, primary=True, figures=3),
        Output("reference_head", "Head free of cavitation", q.HEAD),
        Output("reduced_head", "Head after the drop", q.HEAD),
    ),
    function=_calculate,
)
