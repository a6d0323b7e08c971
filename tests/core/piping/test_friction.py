"""Friction of Newtonian liquids."""

from itertools import pairwise
from math import log10, sqrt

import pytest
from pytest import approx

from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import log_spaced
from pumpbook.piping.friction import Friction, friction_factor, friction_warnings, pipe_flow
from pumpbook.piping.pipe import Pipe
from pumpbook.piping.run import PipeRun
from pumpbook.report import Working
from pumpbook.report.pipes import explain_run
from support.values import si

COLD = Liquid(1000, 1.13e-3, name="Water")
STEEL = Pipe(si("2.469 in"), si("0.00015 ft"), hazen_williams_c=100)


@pytest.mark.parametrize("method", ["colebrook", "swamee-jain"])
@pytest.mark.parametrize("roughness", [0, 1e-4, 0.05])
def test_loss_rises_without_a_jump_from_laminar_to_turbulent(method, roughness):
    losses = [friction_factor(re, roughness, method) * re**2 for re in log_spaced(100, 1e7, 4000)]
    assert all(1 < b / a < 1.015 for a, b in pairwise(losses))


@pytest.mark.parametrize(("reynolds", "roughness"), [(4000, 0), (1e5, 0.01), (1e8, 1e-6)])
def test_colebrook_is_solved_with_3_7_and_not_the_misprinted_2_7(reynolds, roughness):
    root = sqrt(friction_factor(reynolds, roughness))
    assert 1 / root == approx(-2 * log10(roughness / 3.7 + 2.51 / (reynolds * root)))


def test_smooth_pipe_follows_blasius_with_its_quarter_power():
    assert friction_factor(1e5, 0) == approx(0.316 / 1e5**0.25, rel=0.02)


def test_laminar_loss_is_hagen_poiseuille():
    syrup = Liquid(1410, 15.0, name="Molasses")
    state = pipe_flow(0.001, Pipe(0.1), syrup, Friction())
    assert syrup.pressure(100 * state.gradient) == approx(4.074e9 * 15 / 100**4 * 1000, rel=1e-3)


@pytest.mark.parametrize(("method", "factor"), [("colebrook", 0.020172), ("swamee-jain", 0.020313)])
def test_pt11_pt12_reynolds_number_and_factor(method, factor):
    state = pipe_flow(si("149 gpm"), STEEL, COLD, Friction(method))
    assert (state.reynolds, state.friction_factor) == approx((168_900, factor), rel=1e-3)


def test_transitional_flow_warns():
    state = pipe_flow(1.7e-4, STEEL, COLD, Friction())
    assert "between laminar" in str(friction_warnings(state, STEEL, COLD, Friction())[0])


@pytest.mark.parametrize("method", ["colebrook", "swamee-jain", "fixed", "hazen-williams"])
@pytest.mark.parametrize("flow", [0, 1e-5, 1.7e-4, 0.01])
def test_ageing_is_added_and_shown(method, flow):
    factor = 0.02 if method == "fixed" else 0
    new, old = (PipeRun(STEEL, 50, COLD, Friction(method, factor, ageing=x)) for x in (0, 0.15))
    assert old.head_loss(flow) == approx(1.15 * new.head_loss(flow))
    work = Working()
    explain_run(work, old, flow)
    assert any("ageing" in step.title for step in work.steps)
    assert all(step.holds_in("si") for step in work.steps if step.expression)
