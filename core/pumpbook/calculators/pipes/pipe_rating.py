"""Working pressure of a pipe at its temperature."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import Message, Text
from pumpbook.forms import Field, Number, Values, grouped
from pumpbook.forms.pipe import catalogue_fields, grade_warning, pipe_from
from pumpbook.piping.catalogue import KINDS
from pumpbook.piping.marking import split_schedule
from pumpbook.piping.pipe import Pipe
from pumpbook.piping.ratings import (
    DERATINGS,
    STRESS_RATED_MATERIALS,
    PressureRating,
    RatingBasis,
    derating_of,
    pressure_rating,
    rating_basis,
    stress_rating_basis,
)
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.pipes import PIPE_OUTPUTS, pipe_results
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import GRAVITY, REFERENCE_DENSITY, ZERO_CELSIUS


def _takes_stress(values: Values) -> bool:
    """Whether the pipe is steel or iron, and has no rating of its own."""
    kind = KINDS.get(values["pipe"] or "")
    wall = kind and kind.schedules.get(split_schedule(values["schedule"])[0])
    return bool(kind and kind.material in STRESS_RATED_MATERIALS and not (wall and wall.rating))


def _explain(work: Working, pipe: Pipe, basis: RatingBasis, values: Values) -> None:
    known = {
        "D_o": (pipe.outside_diameter, q.DIAMETER),
        "D_i": (pipe.diameter, q.DIAMETER),
        "t": (pipe.wall, q.DIAMETER),
        "S": (basis.stress, q.STRESS),
        "SDR": (basis.ratio, q.NUMBER),
        "a": (values["wall_allowance"], q.PERCENTAGE),
    }
    work.given(**{name: (v, quantity) for name, (v, quantity) in known.items() if v is not None})
    work.step(
        f"Rating of {pipe.name}",
        f"p_0 = {basis.formula}",
        basis.pressure,
        q.GAUGE_PRESSURE,
        source=basis.source,
        note=KINDS[values["pipe"]].note,
    )


def _calculate(values: Values) -> Outcome:
    pipe, temperature, pressure = pipe_from(values), values["temperature"], values["pressure"]
    stress = values["allowable_stress"]
    by_stress = stress_rating_basis(pipe, stress, values["wall_allowance"]) if stress else None
    bases = filter(None, (rating_basis(pipe), by_stress))
    basis = min(bases, key=lambda each: each.pressure, default=None)
    if basis is None:
        remedy = "Give the allowable stress from your piping code."
        if not _takes_stress(values):
            remedy = "Read it from the maker's marking."
        warning = f"No rating is on file for {pipe.name}. {remedy}"
        return Outcome(pipe_results(pipe), warnings=[warning], unused=["temperature", "pressure"])
    rating = pressure_rating(pipe, temperature) or PressureRating(basis.pressure, basis.source)
    if basis is by_stress:
        rating = replace(rating, pressure=basis.pressure, source=basis.source)
    work = Working()
    _explain(work, pipe, basis, values)
    results: dict[str, float | str | None] = {
        **pipe_results(pipe),
        "rating": rating.pressure,
        "water_head": rating.pressure / (REFERENCE_DENSITY * GRAVITY),
        "margin": None if pressure is None else rating.pressure - pressure,
    }
    charts = []
    if derating := derating_of(pipe):
        factor = derating.factor(temperature)
        work.step("Share left at temperature", "F", factor, q.PERCENTAGE, source=derating.source)
        work.step("Working pressure", "p = F * p_0", rating.pressure, q.GAUGE_PRESSURE)
        results |= {"cold_rating": basis.pressure, "derating": factor}
        temperatures = (ZERO_CELSIUS, *derating.temperatures)
        series = (
            Series.of("", lambda t: basis.pressure * derating.factor(t), temperatures),
            Series.marker("Your temperature", temperature, rating.pressure),
        )
        axes = Axis("Temperature", q.TEMPERATURE), Axis("Rating", q.GAUGE_PRESSURE, low=0)
        charts.append(Chart("Rating against temperature", *axes, series))
    warnings: list[Text] = list(rating.warnings)
    if pressure is not None and pressure > rating.pressure > 0:
        warnings.append(
            Message(
                "The pressure is {excess} over the rating. Use a thicker wall, or lower it.",
                excess=Measure(pressure - rating.pressure, q.PRESSURE_DIFFERENCE),
            )
        )
    elif pressure and rating.pressure:
        warnings += filter(None, [grade_warning(values, pressure / rating.pressure)])
    unused = ["allowable_stress", "wall_allowance"] if by_stress and basis is not by_stress else []
    return Outcome(results, work.steps, warnings, charts, unused=unused)


def _starting_on_pvc(field: Field) -> Field:
    return replace(field, default="pvc") if field.name == "pipe" else field


CALCULATOR = Calculator(
    id="pipe-rating",
    title="Pipe pressure rating",
    topic="pipes",
    summary="The working pressure of plastic, copper and hydraulic tube, derated for temperature.",
    explanation=(
        "Compare the rating with the highest pressure that the pipe can see: the pump at "
        "shut-off, at the lowest point, plus any surge.\n\n"
        "Plastic weakens quickly as it warms. Joints often hold less than the pipe: threading "
        "halves the rating of PVC and CPVC, and soldered joints limit copper."
    ),
    valid_range=(
        "Water, in the pipe alone. PVC and polyethylene up to 60 °C (140 °F), CPVC up to 93 °C "
        "(200 °F), as is PEX; PP-R up to 75 °C (167 °F), and metals at room temperature. Steel, "
        "and iron with no pressure class, are rated from a stress that you give. "
        "The marking on the pipe and your piping code come first."
    ),
    sources=(
        sources.CONVEYORS,
        DERATINGS["cpvc"].source,
        "GF Harvel, PVC Industrial Pipe Temperature Derating",
        "Plastics Pipe Institute, Sample Comparison between PE 4710 and PE 3608 (2015)",
    ),
    inputs=(
        *map(_starting_on_pvc, catalogue_fields("2")),
        *grouped(
            "Service",
            Number(
                "temperature", "Temperature", q.TEMPERATURE, default="20 °C", above=0, maximum=1200
            ),
            Number(
                "pressure",
                "Highest pressure",
                q.GAUGE_PRESSURE,
                minimum=0,
                optional=True,
                help="To check against the rating.",
            ),
            Number(
                "allowable_stress",
                "Allowable stress",
                q.STRESS,
                above=0,
                maximum=2e9,
                optional=True,
                when=_takes_stress,
                help="From your piping code, for this grade, seam and temperature.",
            ),
            Number(
                "wall_allowance",
                "Wall allowance",
                q.PERCENTAGE,
                default="12.5 %",
                minimum=0,
                below=1,
                when=_takes_stress,
                help="An assumption for mill tolerance. Add for corrosion and threads.",
            ),
        ),
    ),
    outputs=(
        Output("rating", "Working pressure", q.GAUGE_PRESSURE, primary=True, figures=3),
        Output("margin", "Margin", q.PRESSURE_DIFFERENCE, primary=True, figures=3),
        Output("water_head", "As a head of water", q.HEAD, figures=3),
        Output("cold_rating", "Rating when cold", q.GAUGE_PRESSURE, figures=3),
        Output("derating", "Share left when warm", q.PERCENTAGE, figures=3),
        *PIPE_OUTPUTS,
    ),
    function=_calculate,
)
