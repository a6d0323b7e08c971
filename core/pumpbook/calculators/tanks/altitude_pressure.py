"""Air pressure at a height."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.forms import Form, Values
from pumpbook.forms.site import ALTITUDE
from pumpbook.liquids.atmosphere import SOURCE, atmospheric_pressure
from pumpbook.liquids.water_and_steam import water, water_boiling_point
from pumpbook.numerics import spaced
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.units import quantities as q
from pumpbook.units.constants import FOOT, STANDARD_ATMOSPHERE, ZERO_CELSIUS

_COLD = ZERO_CELSIUS + 20
_COLUMNS = (
    Column("Altitude", q.LENGTH),
    Column("Air pressure", q.ABSOLUTE_PRESSURE),
    Column("Head of water", q.HEAD),
    Column("Water boils at", q.TEMPERATURE, 3),
)
_METRES = (0, 100, 200, 300, 400, 600, 800, *range(1000, 5001, 500))
_FEET = (0, 500, 1000, 1500, *range(2000, 15_001, 1000))


def _row(altitude: float) -> tuple[float, float, float, float]:
    pressure = atmospheric_pressure(altitude)
    return altitude, pressure, water(_COLD).head(pressure), water_boiling_point(pressure)


def _calculate(values: Values) -> Outcome:
    altitude, pressure, head, boiling = _row(values["altitude"])
    cold = water(_COLD)
    lost = cold.head(STANDARD_ATMOSPHERE - pressure)
    work = Working(p_0=(STANDARD_ATMOSPHERE, q.ABSOLUTE_PRESSURE), rho=(cold.density, q.DENSITY))
    work.step("Air pressure", "p", pressure, q.ABSOLUTE_PRESSURE, source=SOURCE)
    work.step("Head of cold water", "h = p / (rho * g)", head, q.HEAD)
    work.step("Suction lift lost", "Delta_h = (p_0 - p) / (rho * g)", lost, q.HEAD)
    work.step("Boiling point of water", "T_b", boiling, q.TEMPERATURE, source=cold.source)
    in_feet = isinstance(values, Form) and values.units.label(q.LENGTH) == "ft"
    heights = [feet * FOOT for feet in _FEET] if in_feet else _METRES
    span = spaced(min(altitude, 0), max(altitude, 5000), 21)
    series = (
        Series.of("", atmospheric_pressure, span),
        Series.marker("Your site", altitude, pressure),
    )
    axes = Axis("Altitude", q.LENGTH), Axis("Air pressure", q.ABSOLUTE_PRESSURE)
    return Outcome(
        {"pressure": pressure, "water_head": head, "lift_lost": lost, "boiling_point": boiling},
        work.steps,
        charts=[Chart("Air pressure against altitude", *axes, series)],
        tables=[Table("Standard atmosphere", _COLUMNS, tuple(map(_row, heights)))],
    )


CALCULATOR = Calculator(
    id="altitude-pressure",
    title="Air pressure at altitude",
    topic="tanks",
    summary="Barometric pressure at a site, as a head of water, and where water boils there.",
    explanation=(
        "Air pressure is what pushes liquid up a suction pipe. Each 1000 m (3300 ft) of height "
        "takes away about 1.1 m (3.7 ft) of suction lift and of NPSH.\n\n"
        "Weather reports give the pressure corrected to sea level. Do not use that for a site."
    ),
    valid_range=(
        "From 610 m below sea level to 11 km above. Weather moves the pressure by a few per cent. "
        "Heads are of water at 20 °C (68 °F)."
    ),
    sources=(SOURCE,),
    inputs=(replace(ALTITUDE, default="", example="1000 m", help="Above sea level."),),
    outputs=(
        Output("pressure", "Air pressure", q.ABSOLUTE_PRESSURE, primary=True),
        Output("water_head", "As a head of water", q.HEAD, primary=True),
        Output("lift_lost", "Suction lift lost", q.HEAD, figures=3),
        Output("boiling_point", "Water boils at", q.TEMPERATURE, figures=3),
    ),
    function=_calculate,
)
