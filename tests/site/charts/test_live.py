"""The live charts, through the patches that the browser receives."""

import gc
import json
from itertools import count

import pytest

from pumpbook_site.charts.figure import ChartPool
from pumpbook_site.live import Bridge
from support.chart_pages import Session
from support.plots import moody, pump_stack


@pytest.fixture
def send():
    bridge, serials = Bridge(Session()), count()
    bridge.document_json()

    def changes(show, **options):
        patch = bridge.exchange(bridge.request_patch(next(serials), [{"show": show, **options}]))
        return json.loads(patch)["events"]

    return changes


def test_unchanged_charts_send_nothing(send):
    for show in ("pump", "others"):
        send(show)
        assert [change["attr"] for change in send(show)] == ["reply"]


def test_an_edit_sends_only_the_data_that_it_changed(send):
    send("pump")
    changed = [change["attr"] for change in send("pump", static_head=45.0)]
    # The top chart's limit, and its lines, dots and labels; nothing of the panels below.
    assert sorted(changed) == ["data", "data", "data", "reply", "reset_end"]


def test_edits_and_page_changes_leave_nothing_behind(send, caplog):
    caplog.set_level("WARNING", "panel")  # pytest would keep every line that Panel logs

    def objects_after_browsing():
        for step in range(20):
            send("others", dark=step % 2 == 0)
            send("pump", static_head=float(step))
        gc.collect()
        return len(gc.get_objects())

    settled = objects_after_browsing()
    assert objects_after_browsing() - settled < 40  # under one for each request


def test_changes_made_before_an_exception_are_not_lost(send):
    send("pump")
    with pytest.raises(ValueError, match="JSON"):
        send("pump", static_head=45.0, unsendable=float("nan"))
    assert "data" in [change["attr"] for change in send("pump", static_head=45.0)]


def test_figures_are_reused_and_a_stack_shares_its_x_range():
    pool = ChartPool()
    stack = pool.show(pump_stack(), dark=False)
    [other] = pool.show([moody()], dark=False)
    assert pool.show(pump_stack(50.0), dark=True) == stack
    assert len(pool.charts) == 4
    assert {chart.figure.x_range for chart in stack} == {stack[0].x_range} != {other.x_range}
