"""A pump that holds the maker's curves for several impellers or speeds."""

from dataclasses import replace
from itertools import permutations

import pytest
from pytest import approx

from pumpbook import InputError
from pumpbook.numerics import spaced
from pumpbook.pumps import RPM, MakerCurve, PumpCurve, RotodynamicPump
from pumpbook.pumps.family import likely_efficiency
from support import families as law

HOUR = 3600


def curve(mm, speed=1.0, *, gain=1.0, only=("efficiency", "npsh_required")):
    """The law's curve, moved to a speed by the affinity rules, with its head times `gain`."""
    flows = law.flows(mm)
    more = {
        "efficiency": [law.efficiency(mm, x) for x in flows],
        "npsh_required": [law.npsh(mm, x) * speed**2 for x in flows],
    }
    heads = [law.head(mm, x) * speed**2 * gain for x in flows]
    given = {name: more[name] for name in only}
    return PumpCurve.from_points([x * speed / HOUR for x in flows], heads, **given)


def member(mm, speed=1.0, **options):
    return MakerCurve(curve(mm, speed, **options), diameter=mm / 1000, speed=2900 * RPM * speed)


def pump(*family, main=250):
    rated = {"rated_diameter": main / 1000, "rated_speed": 2900 * RPM}
    return RotodynamicPump(curve(main), family=family, **rated)


def at(whole, mm, speed=1.0):
    return replace(whole, trim_ratio=mm / 1000 / whole.rated_diameter, speed_ratio=speed)


def readings(one, flows=(0, 20, 60, 100)):
    read = (one.head, one.efficiency, one.npsh_required, lambda flow: one.power(flow, 1000))
    ends = (*one.data_span, *one.power_span, *one.npsh_span, one.last_flow, one.peak_flow)
    return [*(each(flow / HOUR) for each in read for flow in flows), *ends, one.best_flow]


def said(one):
    return " ".join(map(str, one.warnings))


FAMILY = (member(200), member(175), member(250, 0.5, gain=0.9), member(200, 1.2, gain=1.05))


@pytest.mark.parametrize("each", FAMILY)
def test_at_a_maker_s_setting_the_pump_is_that_curve(each):
    moved = at(pump(*FAMILY), 1000 * each.diameter, each.speed / (2900 * RPM))
    assert readings(moved) == approx(readings(RotodynamicPump(each.curve)), rel=1e-9)
    assert moved.warnings == ()


@pytest.mark.parametrize("mm", [180, 199, 212.5, 240])
def test_between_two_impellers_the_head_follows_the_law(mm):
    moved = at(pump(member(175), member(200)), mm)
    flows = law.flows(mm)
    assert [moved.head(x / HOUR) for x in flows] == approx([law.head(mm, x) for x in flows])
    assert moved.flow_at(law.head(mm, 70)) == approx(70 / HOUR)
    assert moved.npsh_required(70 / HOUR) == approx(law.npsh(mm, 70))
    assert moved.best_flow == approx(0.4 * mm / HOUR, rel=1e-6)
    assert moved.efficiency(moved.best_flow) == approx(law.efficiency(mm, 0.4 * mm), abs=0.002)


@pytest.mark.parametrize(("trim", "speed"), [(0.9, 1), (0.85, 0.7), (0.7, 0.4), (1.05, 1.1)])
def test_curves_that_obey_the_affinity_rules_change_nothing(trim, speed):
    plain = pump()

    def obeying(d, n):
        moved, flows = replace(plain, trim_ratio=d, speed_ratio=n), law.FLOWS
        flows = [x * d * n / HOUR for x in flows]
        columns = (map(each, flows) for each in (moved.head, moved.efficiency))
        own = PumpCurve.from_points(flows, *columns)
        return MakerCurve(own, diameter=0.25 * d, speed=2900 * RPM * n)

    whole = pump(obeying(0.8, 1), obeying(1, 0.5), obeying(0.8, 0.6))
    found, wanted = (readings(at(each, 250 * trim, speed), (0, 20, 40)) for each in (whole, plain))
    assert found == approx(wanted, rel=1e-6)


@pytest.mark.parametrize("lacking", [{}, {"only": ()}])
@pytest.mark.parametrize(("mm", "speed"), [(200, 1), (175, 1), (250, 0.5), (200, 1.2), (225, 1)])
def test_nothing_jumps_at_a_maker_s_curve(mm, speed, lacking):
    whole = pump(member(200, **lacking), *FAMILY[1:])
    here = readings(at(whole, mm, speed))
    for step in (1 - 1e-6, 1 + 1e-6):
        assert readings(at(whole, mm * step, speed)) == approx(here, rel=1e-4, abs=1e-7)
        assert readings(at(whole, mm, speed * step)) == approx(here, rel=1e-4, abs=1e-7)


def test_diameter_and_speed_are_weighted_together():
    whole = pump(member(200), member(250, 0.5, gain=0.9), member(200, 0.5, gain=0.8))
    # Half way in both, each of the four has a quarter. Their shut-off heads over (d n)²:
    mean = (50 + 45 + 0.9 * 50 + 0.8 * 45) / 4
    assert at(whole, 225, 0.75).head(0) == approx(mean * (0.9 * 0.75) ** 2)


def test_neither_the_order_nor_the_choice_of_main_curve_matters():
    wanted = at(pump(member(200), member(175)), 230)
    for main, *others in permutations((250, 200, 175)):
        moved = at(pump(*map(member, others), main=main), 230)
        assert readings(moved) == approx(readings(wanted))
        assert moved.suction_basis(0.02) == approx((100 / HOUR, 3.0), rel=1e-6)
        assert moved.warnings == ()


def test_outside_the_family_the_nearest_curve_is_moved_with_a_warning():
    whole = pump(member(200))
    nearest = RotodynamicPump(curve(200), trim_ratio=0.95)
    assert readings(at(whole, 190)) == approx(readings(nearest))
    assert "95 % of the maker's smallest (200 mm)" in said(at(whole, 190))
    assert "moved to this impeller by the affinity rules" in str(at(whole, 190).blend.origin)
    assert "104 % of the maker's largest (250 mm)" in said(at(whole, 260))


def test_a_speed_is_too_fast_only_beyond_the_maker_s_for_that_impeller():
    whole = pump(member(200), member(200, 2))
    assert at(whole, 200, 1.5).warnings == ()
    assert "150 % of the curve's speed" in said(at(whole, 250, 1.5))


def test_cautions_are_measured_from_the_curve_that_is_used():
    whole = pump(member(200), member(250, 0.5), member(200, 0.5))
    assert at(whole, 250, 0.4).warnings == ()
    assert "40 % of the curve's speed" in said(at(whole, 250, 0.2))
    for speed in (0.5, 1):
        below = at(whole, 190, speed)
        assert f"smallest ({below.blend.used[0].label})" in said(below)
    assert str(at(whole, 225, 0.7).blend.origin).count(" and ") == 1


def test_a_curve_that_lacks_data_borrows_them_and_says_so():
    moved = at(pump(member(200, only=())), 200)
    assert moved.head(80 / HOUR) == approx(law.head(200, 80))
    assert moved.efficiency(80 / HOUR) == approx(0.8)
    assert moved.npsh_required(80 / HOUR) == approx(law.npsh(250, 80))
    assert "No efficiency is given for 200 mm, so it is assumed from the data for 250" in said(
        moved
    )
    assert "No NPSHr is given" in said(moved)
    assert all(0 <= moved.efficiency(x) < 0.81 for x in spaced(0, moved.last_flow))
    bare = replace(moved, curve=curve(250, only=()))
    assert (bare.power(0.01, 1000), bare.npsh_required(0.01), bare.best_flow) == (None,) * 3


def test_no_assumed_loss_is_laid_over_the_maker_s_efficiency():
    whole = pump(member(200))
    assert likely_efficiency(at(whole, 200), 80 / HOUR) == approx(0.7)
    assert likely_efficiency(at(whole, 180), 72 / HOUR) == approx(0.7 * (1 - 1.8 * 0.1**2))


@pytest.mark.parametrize(
    ("family", "field", "words"),
    [
        ([MakerCurve(curve(200), diameter=0.27)], "family.1.diameter", "270 mm gives no more head"),
        ([MakerCurve(curve(250), speed=1450 * RPM)], "family.1.speed", "no more head"),
        ([member(200), MakerCurve(curve(190), diameter=0.20001)], "family.2.diameter", "Two"),
        ([MakerCurve(curve(200), diameter=0.008)], "family.1.diameter", "Check the unit"),
        ([member(249 - n) for n in range(16)], "family", "15 other curves at most"),
        ([curve(200)], "family", "MakerCurve"),
    ],
)
def test_curves_that_cannot_be_one_family_are_refused(family, field, words):
    with pytest.raises(InputError, match=words) as caught:
        pump(*family)
    assert caught.value.field == field


def test_each_curve_needs_its_label():
    with pytest.raises(InputError, match="impeller or the speed"):
        MakerCurve(curve(200))
    with pytest.raises(InputError, match="rated_diameter"):
        RotodynamicPump(curve(250), family=[MakerCurve(curve(200), diameter=0.2)])


def test_a_repeated_curve_is_harmless_and_odd_ones_are_warned_of():
    repeated = pump(member(250), member(200), member(200))
    assert readings(at(repeated, 230)) == readings(at(pump(member(200)), 230))
    flat = PumpCurve.from_points([0, 150 / HOUR], [45, 35])
    assert "240 mm and 250 mm cross" in said(pump(MakerCurve(flat, diameter=0.24)))
    assert "same number of stages" in said(pump(member(200, gain=0.5)))


# KSB Megaline 40-250 at 1750 rpm, in m³/h, m and kW. A few of the points that were traced from the
# maker's chart in github.com/Toguti/centrifugal-pump-selection, rounded.
_HEADS = {
    261: "3.38 33.70 8.02 33.20 12.66 32.15 17.30 30.03 21.94 26.58 26.58 22.34 34.92 13.21",
    249: "3.35 29.94 7.99 29.27 12.63 28.15 17.26 25.76 21.90 22.48 26.54 18.26 33.64 11.05",
    233: "3.20 25.22 7.84 24.71 12.48 23.42 17.12 21.09 21.76 17.95 26.40 14.08 32.11 8.48",
    215: "3.02 20.60 7.65 19.97 12.29 18.53 16.93 16.33 21.57 13.24 26.21 9.69 30.43 5.70",
    197: "2.79 16.30 7.43 15.66 12.07 14.26 16.71 12.06 21.35 9.18 25.99 5.74 28.86 3.42",
}
_POWER_FLOWS = (0.3, 7.3, 14.2, 21.2, 28.2)
_POWERS = {
    261: (1.572, 2.198, 2.868, 3.473, 4.018),
    249: (1.383, 1.938, 2.519, 3.045, 3.509),
    233: (1.139, 1.612, 2.113, 2.549, 2.942),
    215: (0.890, 1.284, 1.697, 2.045, 2.362),
    197: (0.679, 1.009, 1.343, 1.618, 1.847),
}


def megaline(mm):
    numbers, blank = list(map(float, _HEADS[mm].split())), [None]
    flows = [x / HOUR for x in (*numbers[::2], *_POWER_FLOWS)]
    powers = blank * 7 + [1000 * x for x in _POWERS[mm]]
    return PumpCurve.from_points(flows, numbers[1::2] + blank * 5, power=powers, fit="interpolate")


def worst_errors(mm, others):
    """Of head and power, as shares of the greatest on the curve that was left out."""
    family = [MakerCurve(megaline(each), diameter=each / 1000) for each in others]
    moved, real = (
        at(RotodynamicPump(megaline(261), rated_diameter=0.261, family=family), mm),
        megaline(mm),
    )
    pairs = ((moved.head, real.head), (lambda flow: moved.power(flow, 999), real.power))
    return [
        max(abs(read(x) - y) for x, y in fit.points) / max(y for _, y in fit.points)
        for read, fit in pairs
    ]


@pytest.mark.parametrize("mm", [249, 233, 215])
def test_a_real_curve_that_is_left_out_is_predicted_better_than_by_the_affinity_rules(mm):
    found = worst_errors(mm, set(_HEADS) - {261, mm})
    assert max(found) < 0.01
    assert all(own < plain / 2 for own, plain in zip(found, worst_errors(mm, ()), strict=True))
