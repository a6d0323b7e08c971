import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pumpbook_site.charts.plot import Plot, PlotAxis, Trace
from pumpbook_site.charts.scales import Scale, drawable_runs, fit, share_x

FREE = PlotAxis("Head", "m")


def test_given_limits_are_kept():
    assert fit(PlotAxis("Head", "m", low=5, high=9), [0, 100], 0.1) == Scale(5, 9)


def test_free_limits_leave_headroom_but_do_not_cross_zero():
    assert fit(FREE, [20, 30], 0.1) == Scale(19, 31)
    assert fit(FREE, [1, 101], 0.25) == Scale(0, 126)


def test_a_log_axis_ignores_what_it_cannot_draw():
    scale = fit(PlotAxis("f", "", log=True), [-1, 0, math.nan, 10, 1000], 0.5)
    assert (scale.low, scale.high) == pytest.approx((1, 10_000))


@settings(derandomize=True, deadline=None, max_examples=500)
@given(st.lists(st.floats()), st.booleans(), st.none() | st.floats(), st.none() | st.floats())
def test_any_data_gives_a_usable_axis(values, log, low, high):
    scale = fit(PlotAxis("", "", log, low, high), values, 0.08)
    assert -math.inf < scale.low < scale.high < math.inf
    assert 1 <= len(scale.ticks()) <= 9


def test_a_stack_shares_limits_that_cover_all_its_panels():
    def reaching(end, stacked=False):
        return Plot("", FREE, FREE, (Trace("", (0, end), (0, 1)),), stacked=stacked)

    shared = share_x([reaching(50), reaching(100, stacked=True), reaching(200)])
    assert [plot.x.high for plot in shared] == pytest.approx([102, 102, 204])


def test_a_missing_value_breaks_the_curve():
    trace = Trace("", (0, 1, 2, 4), (0, 1, math.nan, 4))
    assert drawable_runs(trace, Scale(0, 4), Scale(0, 4)) == [[(0, 0), (0.25, 0.25)], [(1, 1)]]
