"""The pipe, its rating and its wave speed, for both water-hammer calculators."""

from dataclasses import dataclass, replace

from pumpbook.errors import InputError, Message, Text
from pumpbook.field.surge import SOURCE, critical_time, wave_speed
from pumpbook.forms import Field, Number, Values, grouped
from pumpbook.forms.pipe import pipe_fields, pipe_from
from pumpbook.forms.site import atmosphere_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.catalogue import modulus_source
from pumpbook.piping.pipe import Pipe
from pumpbook.piping.ratings import pressure_rating
from pumpbook.report import Output, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.report.pipes import PIPE_OUTPUTS, pipe_results
from pumpbook.units import Measure
from pumpbook.units import quantities as q

LENGTH = Number("length", "Pipe length", q.LENGTH, above=0, maximum=1e6, example="800 m")
VELOCITY = Number("velocity", "Velocity", q.VELOCITY, above=0, maximum=100, example="1.2 m/s")
CLOSURE_TIME = Number("closure_time", "Closing time", q.TIME, minimum=0, default="0 s")
_WAVE_OUTPUTS = (
    Output("wave_speed", "Wave speed", q.VELOCITY),
    Output("critical_time", "Critical time", q.TIME, figures=3),
    Output("rating", "Pipe rating", q.GAUGE_PRESSURE),
)
CONDUIT_OUTPUTS = (*_WAVE_OUTPUTS, *PIPE_OUTPUTS)


def wall_fields() -> tuple[Field, ...]:
    """The pipe picker, and overrides for the wall's figures."""
    picker = (
        replace(each, example="pvc") if each.name == "pipe" else each for each in pipe_fields()
    )
    overrides = (
        Number("wall", "Wall thickness", q.DIAMETER, above=0),
        Number("pipe_modulus", "Pipe's elastic modulus", q.MODULUS, minimum=1e5),
        Number("rating", "Pipe rating", q.GAUGE_PRESSURE, above=0, help="Surge included."),
    )
    return grouped(
        "Pipe", *picker, *(replace(each, optional=True, advanced=True) for each in overrides)
    )


@dataclass(frozen=True)
class Conduit:
    """`floor` is the gauge pressure at which the liquid boils."""

    pipe: Pipe
    wave_speed: float
    critical_time: float
    rating: float | None
    floor: float
    warnings: tuple[Text, ...]

    @property
    def results(self) -> dict[str, float | Text | None]:
        wave = {output.name: getattr(self, output.name) for output in _WAVE_OUTPUTS}
        return {**wave, **pipe_results(self.pipe)}

    def overload(self, peak: float, at_rest: float) -> list[Text]:
        """`at_rest` is the pressure once the flow has stopped, which no slower closure lowers."""
        if self.rating is None or peak <= self.rating:
            return []
        remedy = (
            "Close more slowly, fit an air vessel or relief valve, or use a wider or stronger pipe."
            if at_rest < self.rating
            else "It is overloaded even at rest, so use a stronger pipe or lower the pressure."
        )
        text = Message(
            "The surge pressure reaches {peak}, and the pipe is rated for {rating}. {remedy}",
            remedy=remedy,
            peak=Measure(peak, q.GAUGE_PRESSURE),
            rating=Measure(self.rating, q.GAUGE_PRESSURE),
        )
        return [text]


def explain_conduit(work: Working, values: Values, liquid: Liquid) -> Conduit:
    """Puts rho, L, the wave speed a and the critical time t_c into the working."""
    pipe = pipe_from(values)
    wall, modulus = values["wall"] or pipe.wall, values["pipe_modulus"] or pipe.modulus
    if wall is None:
        raise InputError("wall", "No wall thickness is on file for this pipe. Give it.")
    if modulus is None:
        problem = "None is on file for this material. Give the maker's short-term figure."
        raise InputError("pipe_modulus", problem)
    bulk_modulus, length = liquid.require("bulk_modulus"), values["length"]
    speed = wave_speed(bulk_modulus, liquid.density, pipe.diameter, wall, modulus)
    critical = critical_time(length, speed)

    explain_liquid(work, liquid, values, "density", "bulk_modulus")
    source = "as given" if values["pipe_modulus"] else modulus_source(pipe)
    work.step("Pipe's elastic modulus", "E", modulus, q.MODULUS, source=source)
    work.given(D=(pipe.diameter, q.DIAMETER), e=(wall, q.DIAMETER), L=(length, q.LENGTH))
    equation = "a = sqrt(E_liquid / rho) / sqrt(1 + E_liquid * D / (E * e))"
    work.step("Wave speed", equation, speed, q.VELOCITY, source=SOURCE)
    work.step("Critical time", "t_c = 2 * L / a", critical, q.TIME, note="There and back.")

    rating, warnings = values["rating"], liquid.warnings
    # A listed rating is for the listed wall.
    if not (rating or values["wall"]) and (listed := pressure_rating(pipe, liquid.temperature)):
        rating, warnings = listed.pressure, (*warnings, *listed.warnings)
        work.step("Pipe rating", "p_rated", rating, q.GAUGE_PRESSURE, source=listed.source)
    floor = (liquid.vapor_pressure or 0.0) - atmosphere_from(values)
    return Conduit(pipe, speed, critical, rating, floor, warnings)
