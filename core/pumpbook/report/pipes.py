"""The working for the losses in a run of pipe, and the results that name the pipe.

Each function adds steps to a `Working`, and says which symbols it needs and which it adds.
"""

from dataclasses import replace

from pumpbook import sources
from pumpbook.errors import Message
from pumpbook.liquids import stock as stocks
from pumpbook.liquids.liquid import Bingham, Liquid, PowerLaw
from pumpbook.liquids.slurry import DEPOSIT_SOURCE, DRAG_SOURCE, Slurry
from pumpbook.piping.fittings import (
    FITTINGS,
    fitting_coefficient,
    fitting_source,
    method_used,
    nominal_inches,
)
from pumpbook.piping.friction import (
    FITTING_METHODS,
    LAMINAR_LIMIT,
    TURBULENT_LIMIT,
    FactorMethod,
    FittingMethod,
    PipeFlow,
    bingham_stress,
    carrier_flow,
    colebrook_flow,
    dodge_metzner,
    durand_gradient,
    durand_number,
    friction_factor,
    hazen_williams_c,
    is_stalled,
    non_newtonian_flow,
    power_law_factor,
    power_law_stress,
    pulp_gradient,
    roughness_ratio,
    slowest_velocity,
)
from pumpbook.piping.pipe import Pipe
from pumpbook.piping.run import PipeRun
from pumpbook.report import Output, Working
from pumpbook.units import quantities as q
from pumpbook.units.constants import INCH

PIPE_OUTPUTS = (Output("pipe", "Pipe used"), Output("bore", "Bore", q.DIAMETER))
# For an answer that already shows both under other names.
REPEATED_PIPE_OUTPUTS = tuple(replace(output, repeats=True) for output in PIPE_OUTPUTS)

_FACTOR_TITLE = "Darcy friction factor"
_FACTOR_FROM_GRADIENT = "f = 2 * g * D * i / v**2"
_TURBULENT_FORMULAS = {
    "colebrook": "1 / (-2 * log10(epsilon / (3.7 * D) + 2.51 / ({Re} * sqrt({f}))))**2",
    "swamee-jain": "0.25 / log10(epsilon / (3.7 * D) + 5.74 / {Re}**0.9)**2",
}


def pipe_results(pipe: Pipe) -> dict[str, float | str]:
    """The values of PIPE_OUTPUTS, so that an answer says which pipe it is for."""
    return {"pipe": pipe.name if pipe.kind else "Pipe of the bore given", "bore": pipe.diameter}


def explain_run(work: Working, run: PipeRun, flow: float) -> None:
    """Add the steps from the flow to the head loss, h. No symbols are needed."""
    state, pipe = run.state(flow), run.pipe
    work.given(
        Q=(flow, q.FLOW),
        D=(pipe.diameter, q.DIAMETER),
        L=(run.length, q.LENGTH),
        epsilon=(pipe.roughness, q.ROUGHNESS),
        rho=(run.liquid.density, q.DENSITY),
        mu=(run.liquid.viscosity, q.DYNAMIC_VISCOSITY),
    )
    work.step("Mean velocity", "v = 4 * Q / (pi * D**2)", state.velocity, q.VELOCITY)
    loss = state.gradient * run.length
    expression, source = _explain_law(work, run, flow)
    if ageing := run.friction.ageing:
        work.step(
            "Friction when new", f"h_new = {expression}", loss / (1 + ageing), q.HEAD, source=source
        )
        work.given(a=(ageing, q.PERCENTAGE))
        work.step("Pipe friction, with ageing", "h_f = (1 + a) * h_new", loss, q.HEAD)
    else:
        work.step("Pipe friction", f"h_f = {expression}", loss, q.HEAD, source=source)
    explain_fittings(work, run, flow)


def _explain_law(work: Working, run: PipeRun, flow: float) -> tuple[str, str]:
    """Add the steps before the loss in new pipe. Return that loss's expression and source."""
    state, pipe, method = run.state(flow), run.pipe, run.friction.method
    darcy = "f * (L / D) * (v**2 / (2 * g))", f"Darcy-Weisbach, in {sources.DATA_BOOK}"
    if state.velocity and not run.liquid.is_newtonian:
        explain_non_newtonian(work, state.velocity, pipe, run.liquid)
        return darcy
    work.step("Reynolds number", "Re = rho * v * D / mu", state.reynolds)
    if state.velocity == 0:
        work.step(_FACTOR_TITLE, "f", 0.0, note="Nothing flows, so nothing is lost.")
    elif method == "hazen-williams":
        work.given(C=(hazen_williams_c(pipe), q.NUMBER))
        return "10.67 * L * Q**1.852 / (C**1.852 * D**4.8704)", "Hazen-Williams, SI form"
    elif method == "fixed":
        work.step(_FACTOR_TITLE, "f", state.friction_factor, source="as given")
    else:
        explain_factor(work, state.reynolds, pipe.roughness / pipe.diameter, method)
    return darcy


def explain_factor(
    work: Working,
    reynolds: float,
    relative_roughness: float,
    method: FactorMethod = "colebrook",
    *,
    suffix: str = "",
    title: str = _FACTOR_TITLE,
) -> None:
    """Add the friction factor f of a Newtonian liquid, from epsilon, D and Re.

    A `suffix`, such as _w, goes on both Re and f.
    """
    re, f = f"Re{suffix}", f"f{suffix}"
    factor = friction_factor(reynolds, relative_roughness, method)
    if reynolds <= LAMINAR_LIMIT:
        work.step(title, f"{f} = 64 / {re}", factor, source=f"Laminar flow, in {sources.DATA_BOOK}")
        return
    source = f"{method.title()}, in {sources.DATA_BOOK}"
    note = "Solved by iteration, as f stands on both sides." if method == "colebrook" else ""
    if reynolds >= TURBULENT_LIMIT:
        equation = f"{f} = " + _TURBULENT_FORMULAS[method].format(Re=re, f=f)
        work.step(title, equation, factor, source=source, note=note)
        return
    limit = friction_factor(TURBULENT_LIMIT, relative_roughness, method)
    equation = "f_t = " + _TURBULENT_FORMULAS[method].format(Re="4000", f="f_t")
    work.step("Friction factor at Re 4000", equation, limit, source=source, note=note)
    work.step(
        title,
        f"{f} = 0.032 + (f_t - 0.032) * ({re} - 2000) / 2000",
        factor,
        note="A straight line from the laminar value at Re 2000 to the turbulent one at 4000.",
    )


def explain_fittings(work: Working, run: PipeRun, flow: float) -> None:
    """Add the head loss h with the fittings, from the pipe friction h_f and the velocity v."""
    if not run.has_fittings:
        work.step(
            "Head loss",
            "h = h_f",
            run.head_loss(flow),
            q.HEAD,
            note="No fittings are counted with this pipe.",
        )
        return
    explain_coefficient(work, run, run.state(flow).reynolds)
    work.step("Head loss", "h = h_f + K_total * (v**2 / (2 * g))", run.head_loss(flow), q.HEAD)


def explain_coefficient(work: Working, run: PipeRun, reynolds: float) -> None:
    """Add each fitting's K, and their sum K_total. No symbols are needed."""
    terms = []
    for number, (name, count) in enumerate(run.fittings, 1):
        _explain_fitting(work, f"K_{number}", name, run.pipe, reynolds, run.friction.fitting_method)
        terms.append(f"K_{number}" if count == 1 else f"{count} * K_{number}")
    if run.k:
        work.given(K_other=(run.k, q.NUMBER))
        terms.append("K_other")
    total, note = " + ".join(terms), ""
    if run.liquid.fitting_multiplier != 1:
        work.given(F_liquid=(run.liquid.fitting_multiplier, q.NUMBER))
        total, note = f"F_liquid * ({total})", "This liquid loses more in fittings than water does."
    work.step("All fittings", f"K_total = {total}", run.fitting_k(reynolds), note=note)


def _explain_fitting(
    work: Working, symbol: str, name: str, pipe: Pipe, reynolds: float, method: FittingMethod
) -> None:
    fitting, used = FITTINGS[name], method_used(name, method)
    equation = symbol
    if reynolds > 0 and used != "crane":
        work.given(Re=(reynolds, q.NUMBER))
        if used == "3k" and fitting.three_k:
            work.given(NPS=(nominal_inches(pipe), q.NUMBER))
            equation += " = {} / Re + {} * (1 + {} / NPS**0.3)".format(*fitting.three_k)
        elif fitting.two_k:
            work.given(D_inch=(pipe.diameter / INCH, q.NUMBER))
            equation += " = {} / Re + {} * (1 + 1 / D_inch)".format(*fitting.two_k)
    missing = Message("No {method} entry is on file for this.", method=FITTING_METHODS[method])
    work.step(
        fitting.label,
        equation,
        fitting_coefficient(name, pipe, reynolds, method),
        source=fitting_source(name, method),
        note="" if used == method else missing,
    )


def explain_non_newtonian(work: Working, velocity: float, pipe: Pipe, liquid: Liquid) -> None:
    """Add the friction factor f of a non-Newtonian liquid, from v, D, epsilon, rho and mu."""
    state, behavior = non_newtonian_flow(velocity, pipe, liquid), liquid.behavior
    if is_stalled(velocity, liquid):
        note = "The liquid has all but stopped, and holds back the head that is put on it."
        work.step(_FACTOR_TITLE, "f", state.friction_factor, note=note)
    elif isinstance(behavior, PowerLaw):
        _explain_power_law(work, state, pipe, behavior)
    elif isinstance(behavior, Bingham):
        _explain_bingham(work, state, pipe, liquid, behavior)
    elif isinstance(behavior, stocks.Stock):
        _explain_stock(work, state, pipe, liquid, behavior)
    elif behavior is not None:
        _explain_slurry(work, state, pipe, liquid, behavior)


def _explain_reference_flow(
    work: Working, state: PipeFlow, pipe: Pipe, title: str, suffix: str, reynolds: str
) -> None:
    """Add Re and f, each with `suffix`, for the Newtonian flow that a method starts from."""
    work.step(f"Reynolds number {title}", f"Re{suffix} = {reynolds}", state.reynolds)
    roughness = pipe.roughness / pipe.diameter
    explain_factor(work, state.reynolds, roughness, suffix=suffix, title=f"Darcy factor {title}")


def _explain_stock(
    work: Working, state: PipeFlow, pipe: Pipe, liquid: Liquid, stock: stocks.Stock
) -> None:
    plain = colebrook_flow(state.velocity, pipe, liquid.kinematic_viscosity)
    _explain_reference_flow(work, plain, pipe, "of water", "_w", "rho * v * D / mu")
    if stock.consistency < stocks.THINNEST:
        note = "Below 2% consistency, stock flows as water does."
        work.step(_FACTOR_TITLE, "f = f_w", state.friction_factor, source=stocks.SOURCE, note=note)
        return
    work.step("Water curve", "i_w = f_w * v**2 / (2 * g * D)", plain.gradient, q.HEAD_GRADIENT)
    work.given(
        C=(100 * stock.consistency, q.NUMBER),
        T=(stock.temperature, q.TEMPERATURE),
        F_2=(stocks.WALL_FACTORS[stock.wall], q.NUMBER),
        F_4=(stock.beating_factor, q.NUMBER),
        F_5=(stock.safety_factor, q.NUMBER),
    )
    work.step(
        "End of region 1",
        "v_max = 0.3048 * {} * C**{}".format(*stock.limit),
        stock.plug_limit,
        q.VELOCITY,
        source=stocks.SOURCE,
        note="C is the consistency in per cent.",
    )
    onset = stock.drag_reduction_velocity
    work.step("Start of region 3", "v_w = 1.2192 * C**1.4", onset, q.VELOCITY)
    equation = "F_1 = 1.526 - 0.00556 * (1.8 * T - 459.67)"
    work.step("Temperature factor", equation, stock.temperature_factor)
    note = "F₃, for drying, is already in the pulp's coefficient."
    work.step("Correction factor", "F = F_1 * F_2 * F_4 * F_5", stock.correction, note=note)
    law = "i_p = F * {} * (min(v, v_max) / 0.3048)**{} * C**{} * (D / 0.0254)**{} / 100"
    work.step(
        "Friction of the pulp",
        law.format(*stock.pulp.friction),
        pulp_gradient(state.velocity, pipe.diameter, stock),
        q.HEAD_GRADIENT,
        source=stocks.SOURCE,
        note="Past v_max it is held at its peak, which the pump must get through.",
    )
    work.step("Friction of the stock", "i = max(i_p, i_w)", state.gradient, q.HEAD_GRADIENT)
    work.step(_FACTOR_TITLE, _FACTOR_FROM_GRADIENT, state.friction_factor)


def explain_deposit(work: Working, diameter: float, slurry: Slurry) -> None:
    """Add the deposit velocity v_d, with D, C_v, d_50, rho_l and Delta. No symbols are needed."""
    work.given(
        D=(diameter, q.DIAMETER),
        C_v=(slurry.by_volume, q.PERCENTAGE),
        d_50=(slurry.particle_size, q.PARTICLE_SIZE),
        rho_s=(slurry.solids_density, q.DENSITY),
        rho_l=(slurry.liquid_density, q.DENSITY),
    )
    work.step("Submerged gravity", "Delta = rho_s / rho_l - 1", slurry.submerged_gravity)
    work.step(
        "Durand's factor",
        "F_L = 1.3 * C_v**0.125 * (1 - exp(-6900 * d_50))",
        slurry.durand_factor,
    )
    work.step(
        "Deposit velocity",
        "v_d = F_L * sqrt(2 * g * D * Delta)",
        slurry.deposit_velocity(diameter),
        q.VELOCITY,
        source=DEPOSIT_SOURCE,
    )


def _explain_slurry(
    work: Working, state: PipeFlow, pipe: Pipe, liquid: Liquid, slurry: Slurry
) -> None:
    explain_deposit(work, pipe.diameter, slurry)
    work.step("Drag of a particle", "C_D", slurry.drag_coefficient, source=DRAG_SOURCE)
    work.given(mu_l=(slurry.liquid_viscosity, q.DYNAMIC_VISCOSITY))
    slowest = slowest_velocity(pipe.diameter, slurry)
    velocity, symbol, note = state.velocity, "v", ""
    at_start = durand_gradient(slowest, pipe, slurry)
    if velocity < slowest or durand_gradient(velocity, pipe, slurry) < at_start:
        velocity, symbol = slowest, "v_0"
        note = "Held at its value where the solids are first carried, the safe side of a dip."
        equation = "v_0 = max(v_d, 4000 * mu_l / (rho_l * D))"
        work.step("Start of Durand's law", equation, slowest, q.VELOCITY)
    carrier = carrier_flow(velocity, pipe, slurry)
    _explain_reference_flow(work, carrier, pipe, "of water", "_w", f"rho_l * {symbol} * D / mu_l")
    psi = durand_number(velocity, pipe.diameter, slurry)
    work.step("Durand's number", f"psi = {symbol}**2 * sqrt(C_D) / (g * D * Delta)", psi)
    work.step("Durand's constant", "K_D", slurry.durand_constant, note="An assumption.")
    work.step(
        "Friction with settling",
        f"i_s = f_w * {symbol}**2 / (2 * g * D) * (1 + K_D * C_v / psi**1.5) * (rho_l / rho)",
        durand_gradient(velocity, pipe, slurry),
        q.HEAD_GRADIENT,
        source="Durand and Condolios, in head of slurry",
        note=note,
    )
    even = colebrook_flow(state.velocity, pipe, liquid.kinematic_viscosity)
    _explain_reference_flow(work, even, pipe, "of an even mixture", "_m", "rho * v * D / mu")
    equation = "i = max(i_s, f_m * v**2 / (2 * g * D))"
    work.step("Friction of the slurry", equation, state.gradient, q.HEAD_GRADIENT)
    work.step(_FACTOR_TITLE, _FACTOR_FROM_GRADIENT, state.friction_factor)


def _explain_generalized_reynolds(work: Working, state: PipeFlow) -> None:
    equation = "Re = 8 * rho * v**2 / tau_w"
    work.step("Generalised Reynolds number", equation, state.reynolds, source="Metzner and Reed")


def _explain_power_law(work: Working, state: PipeFlow, pipe: Pipe, liquid: PowerLaw) -> None:
    work.given(K=(liquid.consistency, q.NUMBER), n=(liquid.index, q.NUMBER))
    work.step(
        "Laminar wall stress",
        "tau_w = K * ((3 * n + 1) / (4 * n) * (8 * v / D))**n",
        power_law_stress(state.velocity, pipe.diameter, liquid),
        q.SHEAR_STRESS,
    )
    _explain_generalized_reynolds(work, state)
    if state.reynolds <= LAMINAR_LIMIT:
        work.step(_FACTOR_TITLE, "f = 64 / Re", state.friction_factor)
        return
    is_turbulent = state.reynolds >= TURBULENT_LIMIT
    reynolds, re = (state.reynolds, "Re") if is_turbulent else (TURBULENT_LIMIT, "4000")
    roughness = pipe.roughness / pipe.diameter
    work.step(
        "Turbulent factor, smooth pipe",
        f"f_s = 4 / (4 / n**0.75 * log10({re} * (f_s / 4)**(1 - n / 2)) - 0.4 / n**1.2)**2",
        dodge_metzner(reynolds, liquid.index),
        source="Dodge and Metzner",
        note="Solved by iteration.",
    )
    note = "Colebrook's factor for this pipe over that for a smooth one."
    work.step("Allowance for roughness", "r", roughness_ratio(reynolds, roughness), note=note)
    if is_turbulent:
        work.step(_FACTOR_TITLE, "f = max(r * f_s, 64 / Re)", state.friction_factor)
        return
    end = power_law_factor(reynolds, roughness, liquid.index)
    work.step("Friction factor at Re 4000", "f_t = max(r * f_s, 0.016)", end)
    work.step(
        _FACTOR_TITLE,
        "f = 0.032 * (f_t / 0.032)**(ln(Re / 2000) / ln(2))",
        state.friction_factor,
        note="A bridge from the laminar value at Re 2000 to the turbulent one at 4000.",
    )


def _explain_bingham(
    work: Working, state: PipeFlow, pipe: Pipe, liquid: Liquid, bingham: Bingham
) -> None:
    work.given(
        tau_y=(bingham.yield_stress, q.SHEAR_STRESS),
        mu_p=(bingham.plastic_viscosity, q.DYNAMIC_VISCOSITY),
    )
    work.step(
        "Laminar wall stress",
        "tau_w = 8 * mu_p * v / D + 4 * tau_y / 3 - tau_y**4 / (3 * tau_w**3)",
        bingham_stress(state.velocity, pipe.diameter, bingham),
        q.SHEAR_STRESS,
        source="Buckingham-Reiner",
        note="Solved by iteration.",
    )
    _explain_generalized_reynolds(work, state)
    plastic = colebrook_flow(state.velocity, pipe, bingham.plastic_viscosity / liquid.density)
    _explain_reference_flow(
        work, plastic, pipe, "at the plastic viscosity", "_p", "rho * v * D / mu_p"
    )
    work.step(
        _FACTOR_TITLE,
        "f = max(64 / Re, f_p)",
        state.friction_factor,
        source="Hedström",
        note="The flow is laminar while the first is the greater.",
    )
