"""Reducers and enlargers."""

from math import pi

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.fittings import loss_parts as parts
from pumpbook.forms import Number, Values
from pumpbook.numerics import spaced
from pumpbook.piping.fittings import size_change_coefficient
from pumpbook.piping.pipe import mean_velocity, velocity_head
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.units import quantities as q


def _formula(widens: bool, angle: float) -> str:
    is_gentle = angle < pi / 4
    if widens:
        return "2.6 * sin(theta / 2) * (1 - beta**2)**2" if is_gentle else "(1 - beta**2)**2"
    shape = "0.8 * sin(theta / 2)" if is_gentle else "0.5 * sqrt(sin(theta / 2))"
    return f"{shape} * (1 - beta**2)"


def _calculate(values: Values) -> Outcome:
    inlet, outlet = values["inlet_diameter"], values["outlet_diameter"]
    flow, angle = values["flow"], min(values["angle"], pi)
    small, large = sorted((inlet, outlet))
    k = size_change_coefficient(inlet, outlet, angle)
    run = parts.lone_fitting(values, small, k)
    work = Working(D=(small, q.DIAMETER), D_large=(large, q.DIAMETER), theta=(angle, q.ANGLE))
    work.step("Diameter ratio", "beta = D / D_large", small / large)
    work.step(
        "Loss coefficient",
        f"K = {_formula(outlet > inlet, angle)}",
        k,
        source=sources.CRANE,
        note="On the velocity in the smaller bore.",
    )
    results = parts.explain_lone(work, run, values)
    entering, leaving = mean_velocity(flow, inlet), mean_velocity(flow, outlet)
    regained = velocity_head(entering) - velocity_head(leaving)
    results["pressure_change"] = run.liquid.pressure(regained - results["head_loss"])
    work.given(v_in=(entering, q.VELOCITY), v_out=(leaving, q.VELOCITY))
    work.step(
        "Change in gauge reading",
        "Delta_p_g = rho * (v_in**2 - v_out**2) / 2 - Delta_p",
        results["pressure_change"],
        q.PRESSURE_DIFFERENCE,
    )
    series = (
        Series.of("", lambda a: size_change_coefficient(inlet, outlet, a), spaced(pi / 60, pi, 60)),
        Series.marker("Your cone", angle, k),
    )
    axes = Axis("Full angle of the cone", q.ANGLE, low=0), Axis("K", low=0)
    chart = Chart("K against angle", *axes, series)
    return Outcome(results, work.steps, parts.lone_warnings(run, flow), [chart])


CALCULATOR = Calculator(
    id="size-change",
    title="Reducers and enlargers",
    topic="fittings",
    summary="The loss in a sudden or conical change of bore, and the change in pressure across it.",
    explanation=(
        "Slowing a liquid wastes more than speeding it up, so an enlarger gains most from a "
        "gentle cone. Beyond 45° it is no better than a step.\n\n"
        "A gauge may read higher after an enlarger, as velocity turns back into pressure. The "
        "loss is what does not come back."
    ),
    valid_range=(
        "Turbulent flow in a level, concentric fitting. K, velocity and Reynolds number are for "
        "the smaller bore. Friction along a long cone is not included."
    ),
    sources=(sources.CRANE, sources.DATA_BOOK),
    inputs=(
        parts.FLOW,
        parts.bore_field("inlet_diameter", "Inlet bore", "80 mm"),
        parts.bore_field("outlet_diameter", "Outlet bore", "100 mm"),
        Number(
            "angle",
            "Full angle of the cone",
            q.ANGLE,
            default="180°",
            above=0,
            maximum=pi,
            help="180° is a sudden step.",
        ),
        *parts.LIQUID_FIELDS,
    ),
    outputs=(
        *parts.OUTPUTS,
        Output("pressure_change", "Change in gauge reading", q.PRESSURE_DIFFERENCE, figures=3),
    ),
    function=_calculate,
)
