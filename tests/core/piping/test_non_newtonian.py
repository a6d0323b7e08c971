"""Stock, slurry, power-law and Bingham liquids in pipes."""

from itertools import pairwise
from math import pi, sqrt

import numpy as np
import pytest
from fluids.drag import v_terminal
from pytest import approx

from pumpbook import calculate
from pumpbook.forms import Form
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.stock import PULPS
from pumpbook.numerics import log_spaced
from pumpbook.piping.friction import Friction, dodge_metzner
from pumpbook.piping.pipe import Pipe, bore_area
from pumpbook.piping.run import PipeRun
from pumpbook.report import Working
from pumpbook.report.pipes import explain_run

G = 9.80665
CASES = [
    *({"liquid": "stock", "pulp": pulp} for pulp in ("kraft", "stone-groundwood")),
    *({"liquid": "stock", "consistency": c} for c in ("1", "2", "6")),
    *({"liquid": "slurry", "particle_size": d} for d in ("0.01", "0.2", "5")),
    *({"liquid": "slurry", "solids_by_weight": c} for c in ("0.1", "65")),
    *(
        {"liquid": "power-law", "flow_index": n, "consistency_index": k}
        for n, k in (("0.1", "5"), ("0.25", "1"), ("0.6", "0.1"), ("1.8", "1e-5"))
    ),
    *({"liquid": "bingham", "yield_stress": y} for y in ("0", "0.5", "50")),
]


def run_of(typed, bore=0.1, roughness=5e-5):
    liquid = liquid_from(Form(liquid_fields("density", "viscosity"), typed))
    return PipeRun(Pipe(bore, roughness), 100, liquid, Friction())


def gradient(run, velocity):
    return run.state(velocity * bore_area(run.pipe.diameter)).gradient


@pytest.mark.parametrize("typed", CASES, ids=str)
@pytest.mark.parametrize(("bore", "roughness"), [(0.02, 2e-4), (0.5, 0)])
def test_gradient_never_falls_or_jumps(typed, bore, roughness):
    run = run_of(typed, bore, roughness)
    found = [gradient(run, v) for v in log_spaced(1e-8, 30, 700)]
    assert all(1 - 1e-12 < b / a < 1.15 for a, b in pairwise(found))


@pytest.mark.parametrize("typed", CASES, ids=str)
def test_working_reproduces_the_loss_in_every_regime(typed):
    run = run_of(typed)
    for velocity in (0, 1e-9, *log_spaced(0.01, 20, 25)):
        work = Working()
        explain_run(work, run, velocity * bore_area(0.1))
        assert [step for step in work.steps if step.expression and not step.holds_in("si")] == []


@pytest.mark.parametrize(
    ("typed", "shear_rate"),
    [
        ({"liquid": "power-law"}, lambda stress: (stress / 2) ** 2),
        ({"liquid": "bingham"}, lambda stress: np.maximum(stress - 10, 0) / 0.03),
    ],
)
def test_laminar_flow_matches_the_integral_of_the_flow_curve(typed, shear_rate):
    wall_stress, radius = 14.0, np.linspace(0, 0.05, 20_001)
    flow = np.trapezoid(pi * radius**2 * shear_rate(wall_stress * radius / 0.05), radius)
    assert run_of(typed).state(float(flow)).gradient == approx(4 * wall_stress / (1000 * G * 0.1))


@pytest.mark.parametrize("velocity", [0.01, 3])
@pytest.mark.parametrize(
    "typed",
    [
        {"liquid": "power-law", "flow_index": "1", "consistency_index": "0.002"},
        {"liquid": "bingham", "yield_stress": "0", "plastic_viscosity": "2 cP"},
    ],
)
def test_the_newtonian_limit_is_recovered(typed, velocity):
    run = run_of(typed)
    plain = PipeRun(run.pipe, 100, Liquid(1000, 0.002, name="Plain"), Friction())
    assert gradient(run, velocity) == approx(gradient(plain, velocity), rel=0.002)


def test_shear_thinning_lowers_turbulent_friction():
    assert dodge_metzner(1e4, 0.4) < dodge_metzner(1e4, 0.7) < dodge_metzner(1e4, 1)


def test_a_head_below_the_yield_stress_moves_nothing_and_says_so():
    run, threshold = run_of({"liquid": "bingham"}), 4 * 10 * 100 / (1000 * G * 0.1)
    flow = run.flow_for(0.99 * threshold)
    assert flow < 1e-9
    assert any("does not move" in str(warning) for warning in run.warnings(flow))
    assert run.flow_for(1.05 * threshold) > 1e-5


def test_slurry_friction_is_durands_in_head_of_slurry():
    run = run_of({"liquid": "slurry", "particle_size": "1 mm", "solids_density": "2650"})
    clear = gradient(run_of({"liquid": "water"}), 4)
    buoyant, by_volume = 2650 / 998.16 - 1, 0.25 / 2650 / (0.25 / 2650 + 0.75 / 998.16)
    fall = v_terminal(1e-3, 2650, 998.16, 1.0016e-3, Method="Cheng")
    psi = 4**2 * sqrt(4 * G * 1e-3 * buoyant / (3 * fall**2)) / (G * 0.1 * buoyant)
    expected = clear * (1 + 81 * by_volume * psi**-1.5) / (1 + by_volume * buoyant)
    assert gradient(run, 4) == approx(expected, rel=1e-3)


def test_a_slow_slurry_warns_of_a_bed():
    assert any("settle out" in str(w) for w in run_of({"liquid": "slurry"}).warnings(0.005))


@pytest.mark.parametrize("pulp", PULPS)
def test_every_pulp_loses_more_when_thicker_and_less_in_a_wider_pipe(pulp):
    thin, thick = ({"liquid": "stock", "pulp": pulp, "consistency": c} for c in ("3", "4"))
    wide, base = gradient(run_of(thin, 0.2), 0.3), gradient(run_of(thin), 0.3)
    assert wide < base < gradient(run_of(thick), 0.3)


@pytest.mark.parametrize("liquid", ["stock", "slurry", "power-law", "bingham"])
def test_the_three_pipe_calculators_agree(liquid):
    common = {"liquid": liquid, "length": "100 m", "roughness": "0.05 mm", "k": 3}
    loss = calculate("pipe-friction", flow=100, diameter=100, **common).results["head_loss"]
    flow = calculate("pipe-flow", head_loss=loss, diameter=100, **common).results["flow"]
    bore = calculate("pipe-size", head_loss=loss, flow=100, **common).results["diameter"]
    assert (flow, bore) == approx((100 / 3600, 0.1))
