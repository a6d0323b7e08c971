"""The friction of paper stock, and the table of pulps."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import Text
from pumpbook.forms import Choice, Number, Option, Values, grouped, is_one_of
from pumpbook.forms.described_liquids import STOCK_FIELDS, stock_from
from pumpbook.forms.fittings import FITTING_LIST
from pumpbook.liquids import stock as stocks
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.slurry import flow_for_solids
from pumpbook.liquids.stock import PULPS, SOURCE
from pumpbook.numerics import log_spaced
from pumpbook.piping.friction import (
    Friction,
    colebrook_flow,
    friction_warnings,
    short_water_gradient,
)
from pumpbook.piping.pipe import Pipe, bore_area
from pumpbook.piping.run import PipeRun, velocity_warnings
from pumpbook.report import Axis, Chart, Column, Output, Region, Series, Table, Working
from pumpbook.report.charts import GREY
from pumpbook.report.pipes import PIPE_OUTPUTS, explain_run, pipe_results
from pumpbook.units import quantities as q

_PRODUCTION = replace(q.MASS_FLOW, si="t/d", us="short ton/d")


def _flow(values: Values, liquid: Liquid, work: Working) -> float:
    if values["given"] == "flow":
        return float(values["flow"])
    is_air_dry = values["given"] == "air-dry"
    fibre = values["production"] * (stocks.OVEN_DRY_PER_AIR_DRY if is_air_dry else 1)
    flow = flow_for_solids(fibre, values["consistency"], liquid.density)
    work.given(
        m=(values["production"], _PRODUCTION),
        C_w=(values["consistency"], q.PERCENTAGE),
        rho=(liquid.density, q.DENSITY),
    )
    work.step("Flow", f"Q = {'0.9 * ' if is_air_dry else ''}m / (C_w * rho)", flow, q.FLOW)
    return flow


def _paper_stock(values: Values) -> Outcome:
    liquid, work = stock_from(values), Working()
    stock = liquid.behavior
    assert isinstance(stock, stocks.Stock)
    pipe = Pipe(values["diameter"], values["roughness"])
    run = PipeRun(pipe, values["length"], liquid, Friction(), values["fittings"], values["k"])
    flow = _flow(values, liquid, work)
    state, head_loss = run.state(flow), run.head_loss(flow)
    explain_run(work, run, flow)
    results: dict[str, float | Text | None] = {
        **pipe_results(pipe),
        "head_loss": head_loss,
        "gradient": state.gradient,
        "velocity": state.velocity,
        "flow": flow,
        "pressure_drop": liquid.pressure(head_loss),
        "fitting_loss": head_loss - state.gradient * run.length if run.has_fittings else None,
    }
    warnings = [
        *velocity_warnings(flow, pipe.diameter),
        *friction_warnings(state, pipe, liquid, run.friction),
        *run.fitting_warnings(flow),
    ]
    if stock.consistency < stocks.THINNEST:
        return Outcome(results, work.steps, warnings)
    results |= {
        "region": stock.region(state.velocity),
        "plug_limit": stock.plug_limit,
        "drag_reduction_velocity": stock.drag_reduction_velocity,
        "correction_factor": stock.correction,
    }
    if results["region"] == 3:
        shortcut = results["short_water_gradient"] = short_water_gradient(
            state.velocity, pipe.diameter
        )
        work.step(
            "Water by the method's shortcut",
            "i_short = 0.0058 * (v / 0.3048)**1.75 * (D / 0.0254)**-1.25",
            shortcut,
            q.HEAD_GRADIENT,
            source=stocks.SOURCE,
            note="For comparison only. At high flow it is below the loss of even a smooth pipe.",
        )
    if stock.pulp.group == stocks.ESTIMATED:
        warnings.append("This pulp's coefficients are estimates. Allow a safety factor.")
    return Outcome(results, work.steps, warnings, [_chart(run, stock, state.velocity)])


def _chart(run: PipeRun, stock: stocks.Stock, velocity: float) -> Chart:
    def gradient(speed: float) -> float:
        return run.state(speed * bore_area(run.pipe.diameter)).gradient

    def of_water(speed: float) -> float:
        return colebrook_flow(speed, run.pipe, run.liquid.kinematic_viscosity).gradient

    plug, onset = stock.plug_limit, stock.drag_reduction_velocity
    low, high = min(0.1, velocity / 2), max(8, 1.5 * velocity)
    speeds = sorted([*log_spaced(low, high, 80), *([plug] if plug < high else [])])
    series = (
        Series.of("Stock", gradient, speeds),
        Series.of(
            "Water",
            of_water,
            (v for v in speeds if of_water(v) > gradient(low) / 4),
            "dashed",
            GREY,
        ),
        Series.marker("Your flow", velocity, gradient(velocity)),
    )
    regions = (Region("Region 2", plug, min(onset, high)),) if plug < min(onset, high) else ()
    axes = Axis("Velocity", q.VELOCITY, log=True), Axis("Friction", q.HEAD_GRADIENT, log=True)
    return Chart("Friction against velocity", *axes, series, regions)


PAPER_STOCK = Calculator(
    id="paper-stock",
    title="Paper stock friction",
    topic="solids",
    summary="Head loss of pulp in a pipe by the TAPPI method, from a flow or a tonnage.",
    explanation=(
        "Slow stock slides as a plug of fibre, and loses far more head than water does (region "
        "1). Faster, the plug lifts off the wall and the loss stops rising (region 2). Faster "
        "still, the stock loses less than water, whose curve is then the safe one to use "
        "(region 3).\n\n"
        "Where the pulp's curve and the water curve disagree, the greater is taken. Fittings "
        "lose about a fifth more for each per cent of consistency."
    ),
    valid_range=(
        "From 2 to 6% oven-dry consistency, with a centrifugal pump; thinner stock flows as "
        "water. The data are for PVC and stainless pipe, and hold no safety factor."
    ),
    sources=(stocks.SOURCE,),
    inputs=(
        Choice(
            "given",
            "Start from",
            (
                Option("flow", "Flow"),
                Option("oven-dry", "Oven-dry tonnage"),
                Option("air-dry", "Air-dry tonnage"),
            ),
            default="flow",
        ),
        Number(
            "flow",
            "Flow",
            q.FLOW,
            above=0,
            example="250 m³/h",
            density=lambda values: stock_from(values).density,
            when=is_one_of("given", "flow"),
        ),
        Number(
            "production",
            "Production",
            _PRODUCTION,
            above=0,
            default="180 t/d",
            sample=True,
            when=is_one_of("given", "oven-dry", "air-dry"),
        ),
        *grouped(
            "Pipe",
            Number(
                "diameter", "Inside diameter", q.DIAMETER, minimum=0.01, maximum=5, example="250 mm"
            ),
            Number("length", "Pipe length", q.LENGTH, above=0, example="100 m"),
            Number(
                "roughness",
                "Roughness",
                q.ROUGHNESS,
                default="0 mm",
                minimum=0,
                maximum=0.005,
                advanced=True,
                help="For the water curve only. Zero is smooth pipe.",
            ),
        ),
        *grouped(
            "Stock",
            *STOCK_FIELDS,
            Number("temperature", "Temperature", q.TEMPERATURE, default="35 °C", above=0),
        ),
        *grouped(
            "Fittings",
            FITTING_LIST,
            Number(
                "k", "Other losses, ΣK", default="0", minimum=0, maximum=1e9, help="As for water."
            ),
        ),
    ),
    outputs=(
        Output("head_loss", "Head loss", q.HEAD, primary=True),
        Output("gradient", "Friction per length", q.HEAD_GRADIENT, primary=True),
        Output("velocity", "Velocity", q.VELOCITY, primary=True),
        Output("flow", "Flow", q.FLOW),
        Output("pressure_drop", "Pressure drop", q.PRESSURE_DIFFERENCE),
        Output("fitting_loss", "Loss in fittings", q.HEAD),
        Output("region", "Region", q.NUMBER),
        Output("plug_limit", "End of region 1", q.VELOCITY),
        Output("drag_reduction_velocity", "Start of region 3", q.VELOCITY),
        Output("correction_factor", "Correction factor, F", q.NUMBER),
        Output("short_water_gradient", "Water, TAPPI shortcut", q.HEAD_GRADIENT),
        *PIPE_OUTPUTS,
    ),
    function=_paper_stock,
)

_HEADINGS = ("K", "α", "β", "γ", "K′", "σ", "K′, stainless", "σ, stainless")


def _pulp_table(values: Values) -> Outcome:
    table = Table(
        "Pulps",
        (Column("Pulp"), *(Column(heading, q.NUMBER, 3) for heading in _HEADINGS), Column("Kind")),
        tuple(
            (
                pulp.label,
                *pulp.friction,
                *pulp.limit,
                *(pulp.stainless_limit or (None, None)),
                pulp.group,
            )
            for pulp in PULPS.values()
        ),
        note="For v in ft/s, C in per cent and D in inches, whichever units are shown elsewhere.",
    )
    return Outcome({}, tables=[table])


PULP_TABLE = Calculator(
    id="pulp-table",
    title="Table of pulps",
    topic="solids",
    summary="The friction coefficients of each pulp in the TAPPI method.",
    explanation=(
        "Head lost per 100 of length is F·K·v^α·C^β·D^γ, up to a velocity of K′·C^σ. CSF is "
        "Canadian Standard Freeness. Paper stock friction works these for you."
    ),
    valid_range="From 2 to 6% oven-dry consistency. No safety factor is included.",
    sources=(SOURCE,),
    inputs=(),
    outputs=(),
    function=_pulp_table,
)
