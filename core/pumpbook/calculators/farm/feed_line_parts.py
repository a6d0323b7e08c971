"""The suction and discharge pipes of a molasses or tallow line."""

from collections.abc import Callable
from dataclasses import dataclass

from pumpbook import sources
from pumpbook.errors import InputError, Message, Text
from pumpbook.field.molasses import GREATEST_PRESSURE, GREATEST_VACUUM
from pumpbook.forms import Choice, Field, Meaning, Number, Option, Values, grouped
from pumpbook.forms.pipe import SIZE_REMEDY, size_option
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping import catalogue
from pumpbook.piping.friction import Friction
from pumpbook.piping.matching import match_pipe
from pumpbook.piping.run import PipeRun
from pumpbook.pumps.displacement import RELIEF_MARGINS, RELIEF_SOURCE, swept_flow
from pumpbook.report import Output, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q

SOURCE = f"{sources.CONVEYORS}, chapter 6"
FLOW = Number("flow", "Flow", q.SMALL_FLOW, above=0, example="30 L/min")
_SIZES = (0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12)
# Our own limit, which sizes the pipe for a liquid too thin for the pressures to do so.
_FASTEST = 1.5


def _steel_size(text: str) -> Meaning | None:
    """Any spelling of a size that the pipe picker reads, if it is of schedule 40 steel."""
    try:
        match = match_pipe("", "", text, "steel")
    except InputError:
        return None
    is_certain = (match.kind, match.schedule) == ("steel", "40") and not match.remarks
    return Meaning(match.size) if is_certain else None


def _size_field(side: str) -> Choice:
    options = (Option("best", "Automatic"), *map(size_option, _SIZES))
    return Choice(
        f"{side}_size",
        f"{side.title()} size",
        options,
        default="best",
        interpret=_steel_size,
        remedy=f"The pipe is schedule 40 steel. {SIZE_REMEDY}",
    )


LINE_FIELDS: tuple[Field, ...] = grouped(
    "Pipes",
    Number("suction_length", "Suction length", q.LENGTH, above=0, example="2 m"),
    Number("discharge_length", "Discharge length", q.LENGTH, above=0, example="12 m"),
    Number("level", "Supply above pump", q.HEAD, default="0 m", help="At its lowest."),
    Number("rise", "Outlet above pump", q.HEAD, default="0 m", example="3 m"),
    _size_field("suction"),
    _size_field("discharge"),
)
PIPE_OUTPUTS = (
    Output("suction_pipe", "Suction pipe", primary=True),
    Output("discharge_pipe", "Discharge pipe", primary=True),
    Output("shaft_power", "Shaft power", q.POWER, primary=True, figures=2),
    Output("suction_bore", "Suction bore", q.DIAMETER),
    Output("bore", "Discharge bore", q.DIAMETER),
    Output("speed", "Pump speed", q.SPEED, figures=3),
    Output("least_rated_speed", "Pump rated for at least", q.SPEED, figures=3),
    Output("suction_pressure", "Suction gauge", q.GAUGE_PRESSURE, figures=3),
    Output("discharge_pressure", "Discharge gauge", q.GAUGE_PRESSURE, figures=3),
    Output("relief_pressure", "Relief setting", q.GAUGE_PRESSURE, figures=3),
    Output("suction_loss", "Suction friction", q.PRESSURE_DIFFERENCE, figures=3),
    Output("discharge_loss", "Discharge friction", q.PRESSURE_DIFFERENCE, figures=3),
    Output("kinematic_viscosity", "Viscosity used", q.KINEMATIC_VISCOSITY, figures=3),
)


@dataclass(frozen=True)
class Lines:
    """`pressure` is the rise across the pump."""

    pressure: float
    results: dict[str, float | Text | None]
    warnings: list[Text]


def _sized(
    values: Values, side: str, liquid: Liquid, allowed: float, least: float | None
) -> PipeRun:
    """The size chosen, or the first from `least` that loses no more than `allowed`."""
    flow, chosen = values["flow"], values[f"{side}_size"]
    for nominal in _SIZES:
        pipe = catalogue.pipes("steel", "40")[nominal]
        run = PipeRun(pipe, values[f"{side}_length"], liquid, Friction())
        is_slow = run.state(flow).velocity <= _FASTEST
        suits = (
            nominal >= (least or 0) and is_slow and liquid.pressure(run.head_loss(flow)) <= allowed
        )
        if suits if chosen == "best" else chosen == catalogue.size_name(nominal):
            break
    return run


def _explain_loss(work: Working, side: str, run: PipeRun, flow: float) -> float:
    loss, state, mark = run.liquid.pressure(run.head_loss(flow)), run.state(flow), side[0]
    work.given(
        L=(run.length, q.LENGTH),
        D=(run.pipe.diameter, q.DIAMETER),
        f=(state.friction_factor, q.NUMBER),
    )
    law, source = "128 * mu * L * Q / (pi * D**4)", "Hagen-Poiseuille"
    if state.regime != "laminar":
        law, source = "8 * f * rho * L * Q**2 / (pi**2 * D**5)", "Darcy-Weisbach"
    title = f"Friction in the {side} pipe"
    work.step(title, f"p_f{mark} = {law}", loss, q.PRESSURE_DIFFERENCE, source=source)
    return loss


def explain_lines(
    work: Working, values: Values, liquid: Liquid, least_size: Callable[[str], float | None]
) -> Lines:
    """Size both pipes, and put Q and the pump's pressure rise Delta_p into the working."""
    flow, flooded, raised = values["flow"], *map(liquid.pressure, (values["level"], values["rise"]))
    suction = _sized(values, "suction", liquid, GREATEST_VACUUM + flooded, least_size("suction"))
    discharge = _sized(
        values, "discharge", liquid, GREATEST_PRESSURE - raised, least_size("discharge")
    )
    work.given(
        Q=(flow, q.SMALL_FLOW),
        rho=(liquid.density, q.DENSITY),
        nu=(liquid.kinematic_viscosity, q.KINEMATIC_VISCOSITY),
        z_s=(values["level"], q.HEAD),
        z_d=(values["rise"], q.HEAD),
    )
    work.step("Dynamic viscosity", "mu = rho * nu", liquid.viscosity, q.DYNAMIC_VISCOSITY)
    drawing = _explain_loss(work, "suction", suction, flow)
    pushing = _explain_loss(work, "discharge", discharge, flow)
    before, after, margin = flooded - drawing, max(raised + pushing, 0.0), 1 + RELIEF_MARGINS[1]
    work.step("Suction gauge", "p_s = rho * g * z_s - p_fs", before, q.GAUGE_PRESSURE)
    equation, note = "p_d = rho * g * z_d + p_fd", ""
    if raised < 0:
        equation = "p_d = max(rho * g * z_d + p_fd, 0)"
        note = "A falling pipe may run part full, so no siphon is counted on."
    work.step("Discharge gauge", equation, after, q.GAUGE_PRESSURE, note=note)
    work.step("Pressure rise", "Delta_p = p_d - p_s", after - before, q.PRESSURE_DIFFERENCE)
    if after > 0:
        equation = f"p_r = {margin} * p_d"
        work.step(
            "Relief setting", equation, margin * after, q.GAUGE_PRESSURE, source=RELIEF_SOURCE
        )

    warnings: list[Text] = []
    if before < -GREATEST_VACUUM:
        text = (
            "The vacuum at the pump's inlet is over {most}, so the pump will starve. Lower it, or "
            "widen the suction pipe."
        )
        warnings.append(Message(text, most=Measure(GREATEST_VACUUM, q.PRESSURE_DIFFERENCE)))
    if after > GREATEST_PRESSURE:
        text = (
            "The discharge pressure is over the usual {most}. Widen the discharge pipe, or check "
            "the pump's rating."
        )
        warnings.append(Message(text, most=Measure(GREATEST_PRESSURE, q.GAUGE_PRESSURE)))
    if after <= before:
        warnings.append("Gravity alone drives this flow. Fit a valve to stop and to meter it.")
    results: dict[str, float | Text | None] = {
        "suction_pipe": suction.pipe.name,
        "discharge_pipe": discharge.pipe.name,
        "suction_bore": suction.pipe.diameter,
        "bore": discharge.pipe.diameter,
        "suction_loss": drawing,
        "discharge_loss": pushing,
        "suction_pressure": before,
        "discharge_pressure": after,
        "relief_pressure": margin * after if after > 0 else None,
        "kinematic_viscosity": liquid.kinematic_viscosity,
    }
    return Lines(after - before, results, warnings)


def explain_speed(
    work: Working, flow: float, displacement: float, share: float
) -> dict[str, float]:
    """The speed with no slip, and the rated speed of which that is the `share` allowed."""
    speed = flow / swept_flow(displacement, 1.0)
    work.given(V=(displacement, q.VOLUME), x=(share, q.PERCENTAGE))
    work.step("Pump speed", "omega = 2 * pi * Q / V", speed, q.SPEED, note="With no slip.")
    work.step("Least rated speed", "omega_rated = omega / x", speed / share, q.SPEED, source=SOURCE)
    return {"speed": speed, "least_rated_speed": speed / share}
