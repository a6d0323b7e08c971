"""The loss in catalogue fittings, bends, entrances, exits and changes of bore."""

from dataclasses import replace
from math import pi
from typing import Any

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.fittings.diagrams import (
    bend_diagram,
    entrance_diagram,
    size_change_diagram,
)
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Count, Number, Option, Values, is_one_of
from pumpbook.forms.fittings import FITTING_LIST
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.pipe import FITTING_METHOD, friction_from, pipe_fields, pipe_from
from pumpbook.numerics import log_spaced, spaced
from pumpbook.piping.fittings import (
    DARBY,
    ENDS,
    FITTINGS,
    HOOPER,
    JOINT_SOURCE,
    RIGHT_ANGLE,
    bend_coefficient,
    bend_length_ratio,
    crane_factor,
    entrance_coefficient,
    is_viscous,
    method_used,
    miter_coefficient,
    miter_length_ratio,
    size_change_coefficient,
    size_change_recovery,
)
from pumpbook.piping.friction import FITTING_METHODS, Friction
from pumpbook.piping.pipe import Pipe, mean_velocity, velocity_head
from pumpbook.piping.run import PipeRun, velocity_warnings
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.report.pipes import PIPE_OUTPUTS, explain_coefficient, pipe_results
from pumpbook.units import quantities as q

_FLOW = Number("flow", "Flow", q.FLOW, minimum=0, example="50 m³/h")
_LIQUID_FIELDS = liquid_fields("density", "viscosity")
_OUTPUTS = (
    Output("k", "Loss coefficient, K", q.NUMBER, primary=True, figures=3),
    Output("head_loss", "Head loss", q.HEAD, primary=True, figures=3),
    Output("pressure_drop", "Pressure loss", q.PRESSURE_DIFFERENCE, figures=3),
    Output("velocity", "Velocity", q.VELOCITY),
    Output("reynolds", "Reynolds number", q.NUMBER, figures=3),
    *PIPE_OUTPUTS,
)


def bore_field(name: str, label: str, example: str) -> Number:
    """An input for the bore of a fitting or a valve."""
    return Number(name, label, q.DIAMETER, minimum=1e-4, maximum=20, example=example)


def _single_fitting(values: Values, bore: float, k: float) -> PipeRun:
    """A run that has the loss coefficient `k` and no length of pipe."""
    return PipeRun(Pipe(bore), 0, liquid_from(values, "density", "viscosity"), Friction(), k=k)


def _explain_velocity(work: Working, run: PipeRun, values: Values) -> None:
    flow = values["flow"]
    work.given(Q=(flow, q.FLOW), D=(run.pipe.diameter, q.DIAMETER))
    explain_liquid(work, run.liquid, values, "density")
    work.step("Mean velocity", "v = 4 * Q / (pi * D**2)", run.state(flow).velocity, q.VELOCITY)


def _explain_loss(work: Working, run: PipeRun, flow: float, k: str) -> dict[str, Any]:
    """Add the loss to a working that has v and the coefficient named `k`. Return the results."""
    state, loss = run.state(flow), run.head_loss(flow)
    drop = run.liquid.pressure(loss)
    work.step("Head loss", f"h = {k} * (v**2 / (2 * g))", loss, q.HEAD)
    work.step("Pressure loss", "Delta_p = rho * g * h", drop, q.PRESSURE_DIFFERENCE)
    return {
        **pipe_results(run.pipe),
        "k": run.fitting_k(state.reynolds),
        "head_loss": loss,
        "pressure_drop": drop,
        "velocity": state.velocity,
        "reynolds": state.reynolds,
    }


def _explain_single_fitting(work: Working, run: PipeRun, values: Values) -> dict[str, Any]:
    """Add the velocity and the loss to a working that has K. Return the results."""
    _explain_velocity(work, run, values)
    if run.liquid.fitting_multiplier == 1:
        return _explain_loss(work, run, values["flow"], "K")
    work.step("Factor for this liquid", "F_liquid", run.liquid.fitting_multiplier)
    return _explain_loss(work, run, values["flow"], "F_liquid * K")


def _single_fitting_warnings(run: PipeRun, flow: float) -> list[Text]:
    state = run.state(flow)
    warning = Message(
        "This coefficient is for turbulent flow, and understates the loss at a Reynolds number "
        "of {reynolds}. Allow more.",
        reynolds=state.reynolds,
    )
    return [
        *velocity_warnings(flow, run.pipe.diameter),
        *run.liquid.warnings,
        *([warning] if is_viscous(state) else []),
    ]


_COLUMNS = (
    Column("Fitting"),
    Column("Count", q.NUMBER),
    Column("K each", q.NUMBER, 3),
    Column("Head loss", q.HEAD, 3),
    Column("Method"),
)


def _fitting_loss(values: Values) -> Outcome:
    if not values["fittings"]:
        raise InputError("fittings", "Add at least one, such as 2 elbow-90.")
    liquid, flow = liquid_from(values, "density", "viscosity"), values["flow"]
    run = PipeRun(pipe_from(values), 0, liquid, friction_from(values), values["fittings"])
    state = run.state(flow)
    work = Working()
    _explain_velocity(work, run, values)
    work.step("Reynolds number", "Re", state.reynolds)
    explain_coefficient(work, run, state.reynolds)
    results = _explain_loss(work, run, flow, "K_total")
    results["equivalent_length"] = results["head_loss"] / state.gradient
    work.step("Friction of the straight pipe", "S", state.gradient, q.HEAD_GRADIENT)
    work.step("Equivalent length", "L_e = h / S", results["equivalent_length"], q.LENGTH)
    warnings = [
        *velocity_warnings(flow, run.pipe.diameter),
        *liquid.warnings,
        *run.fitting_warnings(flow),
    ]
    charts, tables = [_methods_chart(run, state.reynolds)], [_each_fitting_table(run, flow)]
    return Outcome(results, work.steps, warnings, charts, tables)


def _each_fitting_table(run: PipeRun, flow: float) -> Table:
    state, rows = run.state(flow), []
    for name, count in run.fittings:
        k = replace(run, fittings=((name, 1),)).fitting_k(state.reynolds)
        used = FITTING_METHODS[method_used(name, run.friction.fitting_method)]
        loss = count * k * velocity_head(state.velocity)
        rows.append((FITTINGS[name].label, count, k, loss, used))
    return Table("Each fitting", _COLUMNS, tuple(rows))


def _methods_chart(run: PipeRun, reynolds: float) -> Chart:
    numbers = log_spaced(min(10, reynolds), max(1e6, reynolds))
    series = [
        Series.of(
            label,
            replace(run, friction=replace(run.friction, fitting_method=method)).fitting_k,
            numbers,
            "dashed" if method == "crane" else "line",
            colour,
        )
        for colour, (method, label) in zip((0, 2, 3), FITTING_METHODS.items(), strict=True)
    ]
    series.append(Series.marker("Your flow", reynolds, run.fitting_k(reynolds)))
    axes = Axis("Reynolds number", log=True), Axis("Total K", log=True)
    return Chart("The three methods", *axes, tuple(series))


FITTING_LOSS = Calculator(
    id="fitting-loss",
    title="Loss in fittings and valves",
    topic="fittings",
    summary="K, head loss and equivalent length of fittings, by the Crane, 2-K or 3-K method.",
    explanation=(
        "Each fitting loses a number of velocity heads, K. Crane's K depends on size alone, "
        "which suits turbulent flow. The 2-K and 3-K methods add a term that grows as the "
        "Reynolds number falls: use one of them for oils and syrups.\n\n"
        "Makers' designs differ by 25 to 50%, and check valves by more. Use a valve's own Cv or "
        "Kv if you have it."
    ),
    valid_range=(
        "Full-bore valves, wide open, with straight pipe between fittings. Where 3-K lists no "
        "fitting, 2-K is used. Foot valves, strainers, joints, entrances and exits have only a "
        "turbulent K. A check valve is wide open only above a least velocity."
    ),
    sources=(
        sources.CRANE,
        HOOPER,
        DARBY,
        sources.DATA_BOOK,
        sources.CONVEYORS,
        JOINT_SOURCE,
    ),
    inputs=(
        replace(_FLOW, minimum=None, above=0),
        replace(FITTING_LIST, default="", example="4 elbow-90; 1 gate-valve; 1 swing-check"),
        replace(FITTING_METHOD, advanced=False),
        *pipe_fields(),
        *_LIQUID_FIELDS,
    ),
    outputs=(
        *_OUTPUTS,
        Output("equivalent_length", "Equivalent length", q.LENGTH, primary=True, figures=3),
    ),
    function=_fitting_loss,
)


def _explain_smooth_bend(
    work: Working, bore: float, angle: float, ratio: float
) -> tuple[float, Chart]:
    k = bend_coefficient(bore, angle, ratio)
    work.given(n=(angle / RIGHT_ANGLE, q.NUMBER), R=(ratio, q.NUMBER))
    work.step("Length ratio at 90°", "N", bend_length_ratio(ratio), source=sources.CRANE)
    work.step(
        "Loss coefficient",
        "K = f_T * (N + (n - 1) * (pi * R / 4 + N / 2))",
        k,
        note="n is the number of right angles, and R the radius in bores.",
    )
    series = (
        Series.of("", lambda r: bend_coefficient(bore, angle, r), spaced(1, 20, 39)),
        Series.marker("Your bend", ratio, k),
    )
    return k, Chart("K against radius", Axis("Radius over bore", low=0), Axis("K", low=0), series)


def _explain_miter(work: Working, bore: float, angle: float, welds: int) -> tuple[float, Chart]:
    if angle > welds * RIGHT_ANGLE * (1 + 1e-9):
        raise InputError("angle", "One mitre joint turns 90° at most. Give more welds.")
    k = miter_coefficient(bore, angle, welds)
    work.given(theta=(angle, q.ANGLE), n=(welds, q.NUMBER))
    work.step("Turn at each weld", "alpha = theta / n", angle / welds, q.ANGLE)
    ratio = miter_length_ratio(angle / welds)
    work.step("Length ratio of one joint", "N", ratio, source=sources.CRANE)
    work.step("Loss coefficient", "K = n * f_T * N", k)
    angles = spaced(0, max(angle, min(welds, 2) * RIGHT_ANGLE), 25)
    series = (
        Series.of("", lambda turn: miter_coefficient(bore, turn, welds), angles),
        Series.marker("Your mitre", angle, k),
    )
    axes = Axis("Angle", q.ANGLE, low=0), Axis("K", low=0)
    return k, Chart("K against angle", *axes, series)


def _bend_loss(values: Values) -> Outcome:
    bore, angle = values["diameter"], values["angle"]
    work = Working()
    work.step("Turbulent friction factor", "f_T", crane_factor(bore), source=sources.CRANE)
    is_smooth = values["bend"] == "smooth"
    if is_smooth:
        k, chart = _explain_smooth_bend(work, bore, angle, values["radius_ratio"])
    else:
        k, chart = _explain_miter(work, bore, angle, values["welds"])
    run = _single_fitting(values, bore, k)
    results = _explain_single_fitting(work, run, values)
    warnings = _single_fitting_warnings(run, values["flow"])
    if is_smooth and angle < 0.49 * RIGHT_ANGLE:
        warnings.append("Crane's rule overstates the loss of so slight a bend. Take it as a limit.")
    if not is_smooth and values["welds"] > 1 and angle / values["welds"] < 0.16 * RIGHT_ANGLE:
        warnings.append(
            "With under 15° at each weld, the sum of the joints overstates the loss. Take it as "
            "a limit, or treat this as a smooth bend."
        )
    return Outcome(results, work.steps, warnings, [chart])


BEND_LOSS = Calculator(
    id="bend-loss",
    title="Bends and mitres",
    topic="fittings",
    summary="The loss in a smooth bend of any radius and angle, or a mitre of one or more welds.",
    explanation=(
        "A bend loses least at a radius of two or three bores. A tighter one makes the flow "
        "separate, and a wider one is simply more pipe: K includes the friction along it.\n\n"
        "A square mitre loses as much as the branch of a tee. Making the turn in two welds "
        "halves that. Count the pipe between the welds in the line's length."
    ),
    valid_range=(
        "Turbulent flow in clean steel, at a radius of 1 to 20 bores. Crane's rule for smooth "
        "bends is for 90° and more; here it is carried on to smaller angles. A mitre of several "
        "welds is taken as the sum of its joints, which suits a radius of about 1.5 bores or "
        "more. With its welds closer than that, it loses more."
    ),
    sources=(sources.CRANE,),
    inputs=(
        Choice(
            "bend",
            "Kind of bend",
            (Option("smooth", "Smooth bend"), Option("miter", "Mitre", aliases=("mitre",))),
            default="smooth",
        ),
        Number("angle", "Angle turned", q.ANGLE, default="90°", above=0, maximum=200 * pi),
        Number(
            "radius_ratio",
            "Radius over bore",
            default="1.5",
            minimum=1,
            maximum=20,
            slider=(1, 20),
            when=is_one_of("bend", "smooth"),
            help="To the centre line. A long-radius elbow is 1.5.",
        ),
        Count(
            "welds",
            "Welds",
            default="1",
            maximum=12,
            when=is_one_of("bend", "miter"),
            help="They share the angle equally. A bend of three pieces has two welds.",
        ),
        bore_field("diameter", "Inside diameter", "100 mm"),
        _FLOW,
        *_LIQUID_FIELDS,
    ),
    outputs=_OUTPUTS,
    function=_bend_loss,
    diagram=bend_diagram,
)

_KNOWN_RADIUS = "entrance-radius"


def _entrance_loss(values: Values) -> Outcome:
    bore, work, charts = values["diameter"], Working(), []
    if values["end"] == _KNOWN_RADIUS:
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
    run = _single_fitting(values, bore, k)
    results = _explain_single_fitting(work, run, values)
    return Outcome(results, work.steps, _single_fitting_warnings(run, values["flow"]), charts)


ENTRANCE_LOSS = Calculator(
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
                Option(_KNOWN_RADIUS, "Entrance, of known radius"),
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
            when=is_one_of("end", _KNOWN_RADIUS),
        ),
        bore_field("diameter", "Inside diameter", "100 mm"),
        _FLOW,
        *_LIQUID_FIELDS,
    ),
    outputs=_OUTPUTS,
    function=_entrance_loss,
    diagram=entrance_diagram,
)


def _size_change_formula(widens: bool, angle: float) -> str:
    is_gentle = angle < pi / 4
    if widens:
        return "2.6 * sin(theta / 2) * (1 - beta**2)**2" if is_gentle else "(1 - beta**2)**2"
    shape = "0.8 * sin(theta / 2)" if is_gentle else "0.5 * sqrt(sin(theta / 2))"
    return f"{shape} * (1 - beta**2)"


def _size_change(values: Values) -> Outcome:
    inlet, outlet = values["inlet_diameter"], values["outlet_diameter"]
    flow, angle = values["flow"], min(values["angle"], pi)
    small, large = sorted((inlet, outlet))
    k = size_change_coefficient(inlet, outlet, angle)
    run = _single_fitting(values, small, k)
    work = Working(D=(small, q.DIAMETER), D_large=(large, q.DIAMETER), theta=(angle, q.ANGLE))
    work.step("Diameter ratio", "beta = D / D_large", small / large)
    work.step(
        "Loss coefficient",
        f"K = {_size_change_formula(outlet > inlet, angle)}",
        k,
        source=sources.CRANE,
        note="On the velocity in the smaller bore.",
    )
    results = _explain_single_fitting(work, run, values)
    entering, leaving = mean_velocity(flow, inlet), mean_velocity(flow, outlet)
    recovery = size_change_recovery(flow, inlet, outlet, results["head_loss"])
    results["pressure_change"] = run.liquid.pressure(recovery)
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
    return Outcome(results, work.steps, _single_fitting_warnings(run, flow), [chart])


SIZE_CHANGE = Calculator(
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
        _FLOW,
        bore_field("inlet_diameter", "Inlet bore", "80 mm"),
        bore_field("outlet_diameter", "Outlet bore", "100 mm"),
        Number(
            "angle",
            "Full angle of the cone",
            q.ANGLE,
            default="180°",
            above=0,
            maximum=pi,
            help="180° is a sudden step.",
        ),
        *_LIQUID_FIELDS,
    ),
    outputs=(
        *_OUTPUTS,
        Output("pressure_change", "Change in gauge reading", q.PRESSURE_DIFFERENCE, figures=3),
    ),
    function=_size_change,
    diagram=size_change_diagram,
)
