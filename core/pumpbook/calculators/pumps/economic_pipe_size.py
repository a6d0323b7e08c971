"""The pipe size of least life-cycle cost."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes.pipe_runs import (
    DEPOSIT_OUTPUT,
    RUN_LENGTH,
    RUN_SOURCES,
    explain_pipe_run,
    run_fields,
    run_from,
    settling_message,
)
from pumpbook.calculators.pipes.sizing import with_metric_alternative
from pumpbook.calculators.pumps.pump_inputs import EFFICIENCY, FLOW, HOURS, MOTOR_EFFICIENCY, PRICE
from pumpbook.errors import Message, Text
from pumpbook.forms import Number, Values, grouped
from pumpbook.forms.pipe import catalogue_pipes
from pumpbook.piping.run import deposit_velocity, non_settling_runs
from pumpbook.pumps import economics
from pumpbook.pumps.economics import MONEY, MONEY_PER_LENGTH, PipeCost
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.report.pipes import REPEATED_PIPE_OUTPUTS, pipe_results
from pumpbook.units import Measure
from pumpbook.units import quantities as q

# The velocity that Chaurette's tutorial sizes discharge pipes for, 10 ft/s.
_USUAL_VELOCITY = 3.048
_SIZES_EACH_SIDE = 3


def _basis_from(values: Values) -> economics.PipeCostBasis:
    return economics.PipeCostBasis(
        flow=values["flow"],
        running_time=values["hours"],
        price_per_kwh=values["price"],
        pump_efficiency=values["efficiency"],
        motor_efficiency=values["motor_efficiency"],
        installed_cost=values["installed_cost"],
        cost_diameter=values["cost_diameter"],
        cost_exponent=values["cost_exponent"],
        worth_factor=economics.present_worth_factor(
            values["discount_rate"], values["life"], values["escalation"]
        ),
    )


def _calculate(values: Values) -> Outcome:
    flow, basis = values["flow"], _basis_from(values)
    pipes = list(catalogue_pipes(values).values())
    run = run_from(values, pipes[0])
    runs = [replace(run, pipe=pipe) for pipe in pipes]
    costs = [basis.cost_of(each) for each in non_settling_runs(runs, flow)]
    index = min(range(len(costs)), key=lambda i: costs[i].total)
    best = costs[index]
    velocity = best.run.state(flow).velocity
    too_wide = runs[index + 1] if index + 1 == len(costs) < len(runs) else None

    warnings = best.run.warnings(flow)
    if too_wide and basis.cost_of(too_wide).total < best.total:
        cheaper = "A wider pipe would cost less, but may block. {settling}"
        warnings.append(Message(cheaper, settling=settling_message(too_wide, flow)))
    if index in (0, len(runs) - 1):
        warnings.append(
            "The cheapest size is at the end of this pipe's range, so one beyond it may cost "
            "less. Try another kind or wall."
        )
    if velocity > _USUAL_VELOCITY:
        warnings.append(
            Message(
                "The velocity in {name} is above the usual {usual}. Check surge, noise and "
                "wear{remedy}.",
                name=best.run.pipe.name,
                usual=Measure(_USUAL_VELOCITY, q.VELOCITY),
                remedy=", or take the next size up" if index + 1 < len(costs) else "",
            )
        )
    results: dict[str, float | Text | None] = {
        **pipe_results(best.run.pipe),
        "deposit_velocity": deposit_velocity(best.run),
        "best_size": best.run.pipe.name,
        "diameter": best.run.pipe.diameter,
        "life_cycle_cost": best.total,
        "pipe_cost": best.pipe_cost,
        "annual_cost": best.annual_cost,
        "velocity": velocity,
        "head_loss": best.run.head_loss(flow),
    }
    near = costs[max(index - _SIZES_EACH_SIDE, 0) : index + _SIZES_EACH_SIDE + 1]
    return Outcome(
        results,
        _explain(best, values, basis.worth_factor).steps,
        warnings,
        [_chart(near, best)],
        [_table(near, best, flow)],
    )


def _explain(best: PipeCost, values: Values, factor: float) -> Working:
    run, flow = best.run, values["flow"]
    work = Working()
    note = "Every size is costed in the same way. This one has the least total."
    work.step(f"Bore of {run.pipe.name}", "D", run.pipe.diameter, q.DIAMETER, note=note)
    explain_pipe_run(work, run, flow, values)
    work.given(
        Q=(flow, q.FLOW),
        L=(run.length, q.LENGTH),
        t=(values["hours"], q.HOURS),
        eta=(values["efficiency"], q.EFFICIENCY),
        eta_motor=(values["motor_efficiency"], q.EFFICIENCY),
        c=(values["price"], q.NUMBER),
        kWh=(economics.KILOWATT_HOUR, q.ENERGY),
        c_0=(values["installed_cost"], MONEY_PER_LENGTH),
        D_0=(values["cost_diameter"], q.DIAMETER),
        x=(values["cost_exponent"], q.NUMBER),
        n=(values["life"] / economics.YEAR, q.NUMBER),
        r=(values["discount_rate"], q.PERCENTAGE),
        e=(values["escalation"], q.PERCENTAGE),
    )
    work.step(
        "Electric power for friction",
        "P_e = Q * Delta_p / (eta * eta_motor)",
        best.power,
        q.ELECTRIC_POWER,
    )
    work.step("Its cost a year", "C_year = c * P_e * t / kWh", best.annual_cost, MONEY)
    net = economics.net_discount_rate(values["discount_rate"], values["escalation"])
    work.step("Net discount rate", "i = (r - e) / (1 + e)", net, q.PERCENTAGE)
    work.step(
        "Present-worth factor",
        "F = (1 - (1 + i)**(-n)) / i" if abs(net) > 1e-9 else "F = n",
        factor,
    )
    work.step(
        "Cost of the pipe",
        "C_pipe = c_0 * L * (D / D_0)**x",
        best.pipe_cost,
        MONEY,
        source="assumed",
    )
    work.step("Life-cycle cost", "C_life = C_pipe + F * C_year", best.total, MONEY)
    return work


def _chart(near: list[PipeCost], best: PipeCost) -> Chart:
    # Friction climbs so steeply in small pipes that they would flatten the rest.
    shown = [each for each in near if each.total <= 4 * best.total]
    totals = tuple((each.run.pipe.diameter, each.total / best.total) for each in shown)
    series = (
        Series("Total", totals),
        Series("", totals, "points"),
        Series(
            "Pipe",
            tuple((each.run.pipe.diameter, each.pipe_cost / best.total) for each in shown),
            "dashed",
            2,
        ),
        Series(
            "Energy",
            tuple((each.run.pipe.diameter, each.energy_cost / best.total) for each in shown),
            "dashed",
            3,
        ),
        Series.marker("Least", best.run.pipe.diameter, 1.0),
    )
    axes = (
        Axis("Inside diameter", q.DIAMETER),
        Axis("Share of the least total", q.PERCENTAGE, low=0),
    )
    return Chart("Life-cycle cost against bore", *axes, series)


def _table(near: list[PipeCost], best: PipeCost, flow: float) -> Table:
    columns = (
        Column("Size"),
        Column("Velocity", q.VELOCITY, 3),
        Column("Head loss", q.HEAD, 3),
        Column("Pipe cost", MONEY),
        Column("Energy cost", MONEY),
        Column("Total", MONEY),
    )
    rows = tuple(
        (
            each.run.pipe.name,
            each.run.state(flow).velocity,
            each.run.head_loss(flow),
            each.pipe_cost,
            each.energy_cost,
            each.total,
        )
        for each in near
    )
    note = "Energy is for friction only, over the whole life, at present worth."
    return Table("The sizes on either side", columns, rows, note, (near.index(best),))


CALCULATOR = Calculator(
    id="economic-pipe-size",
    title="Pipe size of least cost",
    topic="energy",
    summary="The pipe size that costs least to buy and to pump through over its life.",
    explanation=(
        "A wider pipe costs more to lay and less to pump through. Each catalogue size is costed "
        "here, with its future energy brought back to today's money.\n\n"
        "Every price and rate is an assumption: replace them with your own. Static lift costs "
        "the same in any pipe, so it is left out. Where two sizes are close, the larger leaves "
        "room for fouling and growth. A size in which a slurry would settle is left out."
    ),
    valid_range=(
        "One steady flow, with a pump matched to each size at the same efficiency and price. The "
        "pipe's cost follows a power law through one known cost. Upkeep and tax are left out."
    ),
    sources=RUN_SOURCES,
    inputs=(
        FLOW,
        replace(RUN_LENGTH, example="500 m"),
        *grouped(
            "Energy",
            HOURS,
            PRICE,
            EFFICIENCY,
            replace(MOTOR_EFFICIENCY, advanced=True),
        ),
        *grouped(
            "Costs",
            Number(
                "installed_cost",
                "Installed pipe cost",
                MONEY_PER_LENGTH,
                above=0,
                example="120 per m",
            ),
            Number(
                "cost_diameter",
                "For a bore of",
                q.DIAMETER,
                minimum=1e-3,
                maximum=20,
                example="150 mm",
            ),
            Number(
                "cost_exponent",
                "Cost exponent",
                default="1.2",
                minimum=0.1,
                maximum=3,
                advanced=True,
                help="Cost grows as the bore to this power. An assumption.",
            ),
            Number(
                "life",
                "Service life",
                q.YEARS,
                default="20 yr",
                minimum=economics.YEAR,
                maximum=200 * economics.YEAR,
            ),
            Number(
                "discount_rate",
                "Discount rate",
                q.PERCENTAGE,
                default="6 %",
                least_usual=0.0025,
                minimum=0,
                maximum=1,
            ),
            Number(
                "escalation",
                "Yearly rise in price",
                q.PERCENTAGE,
                default="0 %",
                least_usual=0.002,
                minimum=-0.2,
                maximum=0.5,
                advanced=True,
            ),
        ),
        *run_fields(size=None),
    ),
    outputs=(
        Output("best_size", "Size of least cost", primary=True),
        Output("life_cycle_cost", "Life-cycle cost", MONEY, primary=True),
        Output("diameter", "Inside diameter", q.DIAMETER),
        Output("velocity", "Velocity", q.VELOCITY, figures=3),
        Output("head_loss", "Head loss", q.HEAD),
        Output("pipe_cost", "Cost of the pipe", MONEY),
        Output("annual_cost", "Friction's cost a year", MONEY),
        DEPOSIT_OUTPUT,
        *REPEATED_PIPE_OUTPUTS,
    ),
    function=with_metric_alternative(_calculate),
)
