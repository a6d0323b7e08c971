"""The velocity that keeps solids moving."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.forms import Number, Values, grouped
from pumpbook.forms.described_liquids import SLURRY_FIELDS, slurry_in, slurry_warnings
from pumpbook.liquids.slurry import DEPOSIT_SOURCE, DRAG_SOURCE, grade
from pumpbook.liquids.water_and_steam import water
from pumpbook.numerics import spaced
from pumpbook.piping.friction import deposit_warnings, jam_warnings
from pumpbook.piping.pipe import Pipe, bore_area, mean_velocity
from pumpbook.piping.run import velocity_warnings
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.report.pipes import PIPE_OUTPUTS, explain_deposit, pipe_results
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS


def _calculate(values: Values) -> Outcome:
    slurry = slurry_in(water(values["temperature"]), values)
    bore, flow = values["diameter"], values["flow"]
    deposit = slurry.deposit_velocity(bore)
    work = Working(
        C_w=(values["solids_by_weight"], q.PERCENTAGE),
        rho_s=(slurry.solids_density, q.DENSITY),
        rho_l=(slurry.liquid_density, q.DENSITY),
    )
    equation = "C_v = (C_w / rho_s) / (C_w / rho_s + (1 - C_w) / rho_l)"
    work.step("Solids by volume", equation, slurry.by_volume, q.PERCENTAGE)
    explain_deposit(work, bore, slurry)
    work.step("Least flow", "Q_d = v_d * pi * D**2 / 4", deposit * bore_area(bore), q.FLOW)
    work.step("Drag of a particle", "C_D", slurry.drag_coefficient, source=DRAG_SOURCE)
    equation = "v_s = sqrt(4 * g * d_50 * Delta / (3 * C_D))"
    work.step("Settling velocity", equation, slurry.settling_velocity, q.VELOCITY)
    results: dict[str, float | str] = {
        **pipe_results(Pipe(bore)),
        "deposit_velocity": deposit,
        "least_flow": deposit * bore_area(bore),
        "durand_factor": slurry.durand_factor,
        "solids_by_volume": slurry.by_volume,
        "settling_velocity": slurry.settling_velocity,
        "grade": grade(slurry.particle_size),
    }
    warnings = [*slurry_warnings(slurry), *jam_warnings(bore, slurry)]
    bores = spaced(0.7 * bore, 1.6 * bore, 21)
    series = [Series.of("Deposit velocity", slurry.deposit_velocity, bores)]
    if flow is None:
        series.append(Series.marker("Your pipe", bore, deposit))
    else:
        velocity = mean_velocity(flow, bore)
        work.given(Q=(flow, q.FLOW))
        work.step("Mean velocity", "v = 4 * Q / (pi * D**2)", velocity, q.VELOCITY)
        work.step("Margin", "M = v / v_d - 1", velocity / deposit - 1, q.PERCENTAGE)
        results |= {"velocity": velocity, "margin": velocity / deposit - 1}
        warnings += [*velocity_warnings(flow, bore), *deposit_warnings(velocity, bore, slurry)]
        series += [
            Series.of("At your flow", lambda d: mean_velocity(flow, d), bores, "dashed", GREY),
            Series.marker("Your pipe", bore, velocity),
        ]
    axes = Axis("Inside diameter", q.DIAMETER), Axis("Velocity", q.VELOCITY, low=0)
    return Outcome(
        results, work.steps, warnings, [Chart("Velocity against bore", *axes, tuple(series))]
    )


CALCULATOR = Calculator(
    id="deposit-velocity",
    title="Slurry deposit velocity",
    topic="solids",
    summary="The least velocity and flow that keep solids from settling in a pipe.",
    explanation=(
        "Below the deposit velocity, solids form a bed and the pipe may block. Well above it, "
        "friction and wear climb fast. Design a little above it, at the lowest flow that the "
        "line will see.\n\n"
        "A wider pipe needs more velocity, so an oversized slurry line is a dangerous one."
    ),
    valid_range=(
        "Sand-like solids of fairly even size in water, in a level pipe, up to about 30% by "
        "volume. It does not hold for fine slurries that have a yield stress."
    ),
    sources=(DEPOSIT_SOURCE, DRAG_SOURCE),
    inputs=(
        Number(
            "diameter", "Inside diameter", q.DIAMETER, minimum=0.005, maximum=20, example="150 mm"
        ),
        Number(
            "flow",
            "Flow",
            q.FLOW,
            above=0,
            optional=True,
            example="150 m³/h",
            density=lambda values: slurry_in(water(values["temperature"]), values).density,
        ),
        *grouped(
            "Slurry",
            *SLURRY_FIELDS,
            Number(
                "temperature",
                "Water temperature",
                q.TEMPERATURE,
                default="20 °C",
                minimum=ZERO_CELSIUS,
                maximum=ZERO_CELSIUS + 100,
            ),
        ),
    ),
    outputs=(
        Output("deposit_velocity", "Deposit velocity", q.VELOCITY, primary=True, figures=3),
        Output("least_flow", "Least flow", q.FLOW, primary=True, figures=3),
        Output("margin", "Margin over deposit", q.PERCENTAGE, primary=True, figures=2),
        Output("velocity", "Velocity", q.VELOCITY, figures=3),
        Output("durand_factor", "Durand's factor", q.NUMBER, figures=3),
        Output("solids_by_volume", "Solids by volume, Cv", q.PERCENTAGE, figures=3),
        Output("settling_velocity", "Fall of one particle", q.VELOCITY, figures=3),
        Output("grade", "Grade"),
        *PIPE_OUTPUTS,
    ),
    function=_calculate,
)
