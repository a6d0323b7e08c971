"""The method of characteristics, against closed forms."""

from dataclasses import replace
from math import sqrt

import numpy as np
import pytest
from pytest import approx

from pumpbook.field.surge import MOST_STEPS, Pipeline, close_valve, shortest_safe_closure

G = 9.80665
LINE = Pipeline(length=600, wave_speed=1200, velocity=2, supply_head=300)
JOUKOWSKY = 1200 * 2 / G
ROUGH = replace(LINE, friction_loss=60, exponent=1.5)


@pytest.mark.parametrize("reaches", [2, 7, 40])
@pytest.mark.parametrize("closure", [0, 0.4, 0.9])
def test_any_closure_within_the_round_trip_gives_joukowsky(reaches, closure):
    run = close_valve(LINE, [closure], reaches)
    assert run.highest.max() == approx(300 + JOUKOWSKY, rel=1e-12)
    assert run.lowest.min() == approx(300 - JOUKOWSKY, rel=1e-12)


def test_the_wave_is_square_with_a_period_of_two_round_trips():
    run = close_valve(LINE, [0], 10)
    swings = np.interp([0.5, 1.5, 2.5, 3.5], run.times, run.at_valve[:, 0]) - 300
    assert swings == approx([JOUKOWSKY, -JOUKOWSKY] * 2)


def test_a_slow_closure_follows_allievis_chain_equations():
    # x² + y² − 2 = 2ρ (τ_before y − τ x), with x² the head over the first, each round trip.
    rho, before, opening, heads = JOUKOWSKY / (2 * 300), 1.0, 1.0, []
    for trip in range(1, 6):
        tau = 1 - trip / 5
        root = -rho * tau + sqrt((rho * tau) ** 2 + 2 - before**2 + 2 * rho * opening * before)
        heads.append(300 * root**2)
        before, opening = root, tau
    run = close_valve(LINE, [5], 8)
    assert np.interp([1, 2, 3, 4, 5], run.times, run.at_valve[:, 0]) == approx(heads, rel=1e-10)


def test_an_open_valve_leaves_the_steady_flow_alone():
    run = close_valve(replace(ROUGH, exponent=0, rise=20, outlet_head=20), [1], 10)
    assert run.highest[:, 0] == approx(np.linspace(300, 220, 11))
    assert run.lowest[:, 0] == approx(run.steady)


def test_friction_packs_the_line_and_damps_the_swing():
    run = close_valve(ROUGH, [0], 40)
    assert run.at_valve[1, 0] == approx(240 + JOUKOWSKY, abs=2)
    assert run.highest.max() == approx(300 + JOUKOWSKY, rel=0.01)
    assert run.at_valve[run.times > 4].max() < run.highest.max() - 30


@pytest.mark.parametrize("closure", [0, 3])
def test_the_peak_converges_with_the_grid(closure):
    peaks = [close_valve(ROUGH, [closure], n).highest.max() for n in (5, 10, 20, 40, 160)]
    misses = [abs(peak - peaks[-1]) for peak in peaks[:-1]]
    assert misses == sorted(misses, reverse=True)
    assert misses[-1] < misses[0] / 4
    assert misses[2] < 0.01 * peaks[-1]


def test_a_slow_closure_takes_a_coarser_grid():
    run = close_valve(LINE, [500], 100)
    assert len(run.times) <= MOST_STEPS + 1
    # Between the rigid column's rise, L v / (g t), and Michaud's, which is twice that.
    assert 1 <= (run.highest.max() - 300) / (600 * 2 / (G * 500)) <= 2


def test_the_safe_closure_is_safe_and_a_little_faster_is_not():
    time = shortest_safe_closure(ROUGH, -10, 340, 20)
    slower = close_valve(ROUGH, [time, 1.3 * time, 3 * time], 20)
    assert slower.highest.max() <= 340 < close_valve(ROUGH, [0.94 * time], 20).highest.max()


def test_a_strong_pipe_takes_any_closure_and_a_weak_one_none():
    assert shortest_safe_closure(LINE, -10, 600, 10) == 0
    assert shortest_safe_closure(LINE, -10, 299, 10) is None
