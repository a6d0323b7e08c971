"""An answer comes in stages. The page that they add up to is the one that is drawn whole."""

import json
import random
import re

import pytest

from pumpbook.errors import InputError
from pumpbook.io.examples import EXAMPLE_PROJECTS
from pumpbook.io.project.solving import ProjectSolver
from pumpbook_site import responder
from pumpbook_site.charts.plot import plot_from_json
from pumpbook_site.packs import PackFinder, PackNeeded
from pumpbook_site.pages.network import open_network
from pumpbook_site.pages.workbench import results
from pumpbook_site.pages.workbench.pump_chart import PumpChart
from pumpbook_site.responder import TYPING_PAUSE, Responder
from pumpbook_site.session import Session

IN_VIEW = ("headline", "status", "curves", "charts", "duty")


@pytest.fixture(autouse=True)
def _stopped_clock(monkeypatch):
    monkeypatch.setattr(responder, "monotonic", lambda: 0.0)


class Screen:
    """Keeps what a responder sends, as the page's script does. `whole` is sent the same events."""

    def __init__(self, route, fragment=""):
        self.responder, self.whole = Responder(self._take), Session()
        self.messages, self.parts, self.plots, self.store = [], {}, {}, {}
        self.send(type="open", route=route, fragment=fragment, store={}).finish()

    def _take(self, text):
        message = json.loads(text)
        self.messages.append(message)
        if message.get("is_new"):
            self.parts, self.plots = {}, {}
        if "html" in message:
            self.outline = message["html"]
        self.parts |= message.get("parts", {})
        self.plots |= message.get("plots", {})
        self.store |= message.get("store", {})

    def send(self, is_typing=False, live=(), **event):
        self.messages.clear()
        self.expected = self.whole.handle([event])
        request = {"events": [event], "in_view": IN_VIEW, "is_typing": is_typing, "live": live}
        self.responder.receive(json.dumps(request))
        return self

    def type(self, name, text, **more):
        return self.send(is_typing=True, type="input", name=name, value=text, **more)

    def finish(self):
        while self.responder.step() is not None:
            pass
        return self

    @property
    def html(self):
        empty_part = r'data-part="([^"]+)"[^>]*>(?=</)'
        return re.sub(empty_part, lambda found: found[0] + self.parts[found[1]], self.outline)

    @property
    def sent(self):
        """The names of the parts that were sent since the last request, in order."""
        return [name for message in self.messages for name in message.get("parts", ())]

    def assert_shows_nothing_old_as_current(self):
        whole = without_curves(self.expected.message["html"])
        for name, html in self.parts.items():
            if name not in self.messages[-1]["stale"]:
                opening = re.search(f'data-part="{name}"[^>]*>', whole)
                assert whole.startswith(f"{without_curves(html)}</", opening.end()), name

    def assert_is_whole(self):
        assert without_curves(self.html) == without_curves(self.expected.message["html"])
        assert self.messages[-1]["state"] == self.expected.message["state"]
        assert not any("state" in message for message in self.messages[:-1])
        sent = [markers(plot_from_json(text)) for text in self.plots.values()]
        assert all(markers(plot) in sent for plot in self.expected.plots)


def without_curves(html):
    """The checks add points to a system curve, so its path depends on when it is drawn."""
    return re.sub(r'<path d="[^"]*"|<text x="[^"]*" dx=[^>]*>', "", html)


def markers(plot):
    return plot.title, [trace for trace in plot.traces if trace.style == "marker"]


def test_the_headline_comes_alone_and_then_the_main_chart_before_any_check():
    screen = Screen("workbench", "example=parallel-pumps").type("destination.level", "27")
    screen.responder.step()
    first, second = screen.messages
    assert (list(first["parts"]), list(second["parts"])) == (["headline"], ["curves"])
    assert {"status", "checks", "pump-tab"} <= set(second["stale"])
    assert screen.responder.session.page.has_work
    assert any("27 m" in text for text in first["store"].values())
    screen.finish().assert_is_whole()


def test_what_is_on_screen_comes_before_the_rest_and_scrolling_changes_that():
    screen = Screen("workbench").type("destination.level", "299")
    screen.responder.step()
    screen.responder.receive(json.dumps({"in_view": ["head-tab"]}))
    sent = [name for name in screen.finish().sent if name != "status"]
    assert sent[:3] == ["headline", "curves", "head-tab"]


def test_only_what_has_changed_is_sent():
    screen = Screen("workbench").type("destination.level", "298").finish()
    screen.type("destination.level", "299").finish()
    assert {"headline", "destination", "pump-tab"} <= set(screen.sent)
    assert not {"duty", "supply", "extras"} & set(screen.sent)
    assert not any("html" in message for message in screen.messages)
    screen.send(type="redraw").finish()
    assert (screen.sent, [m["plots"] for m in screen.messages if m["plots"]]) == ([], [])


def test_a_chart_that_bokeh_shows_is_sent_as_data_and_not_as_svg():
    screen = Screen("workbench")
    assert screen.parts["curves"].count('role="img"') == 4
    screen.type("destination.level", "299", live=[0, 1]).finish()
    assert screen.parts["curves"].count('role="img"') == 2
    assert any("0" in message["plots"] for message in screen.messages)


def test_a_button_is_answered_with_the_inputs_that_it_moves_the_focus_to():
    screen = Screen("workbench").send(type="action", name="add", value="discharge:k")
    screen.responder.step()
    assert f'id="{screen.messages[0]["focus"]}"' in screen.messages[0]["parts"]["discharge"]


def test_half_typed_text_is_stored_and_marked_stale_but_its_error_waits_for_a_pause():
    screen = Screen("workbench").type("destination.level", "-")
    assert screen.responder.step() == TYPING_PAUSE
    [message] = screen.messages
    assert ("headline" in message["stale"], "store" in message, screen.sent) == (True, True, [])
    screen.finish().assert_is_whole()
    assert 'aria-invalid="true"' in screen.parts["destination"]


def test_a_refused_choice_is_sent_back_although_its_html_is_the_same():
    screen = Screen("network").send(type="input", name="example", value="").finish()
    assert "html" in screen.messages[0]


@pytest.mark.parametrize("example", EXAMPLE_PROJECTS)
def test_edits_that_interrupt_each_other_never_leave_an_old_part_as_current(example):
    chance, screen = random.Random(example), Screen("workbench", f"example={example}")
    boxes = re.findall(r'type="text" value="([\d.]+)"[^>]* name="([\w.]+)"', screen.html)
    for _ in range(8):
        value, name = chance.choice([box for box in boxes if ".points." not in box[1]])
        screen.type(name, f"{float(value) * chance.uniform(0.97, 1) + 0.01:.4f}")
        if screen.expected.message["state"] == "error":
            screen.send(type="action", name="undo")
        for _ in range(chance.randrange(1, 30)):
            screen.responder.step()
            screen.assert_shows_nothing_old_as_current()
    screen.finish().assert_is_whole()


@pytest.mark.parametrize(
    ("route", "name", "text"),
    [
        ("pipe-friction", "length", "77"),
        ("pipe-friction", "length", "long"),
        ("handbook/demo-npsh", "level", "1"),
        ("network", "link.1.length", "777"),
    ],
)
def test_other_pages_add_up_to_the_whole_too(route, name, text):
    screen = Screen(route)
    screen.assert_is_whole()
    screen.type(name, text).finish().assert_is_whole()
    assert "is_new" not in screen.messages[0]


def test_a_table_keeps_its_number_whatever_is_drawn_first():
    screen = Screen("workbench", "example=parallel-pumps")
    screen.type("_open.details", "piping").finish().type("destination.level", "27")
    screen.responder.receive(json.dumps({"in_view": ["piping-tab"]}))
    number = re.search(r'"_csv" data-value="(\d+)"', screen.finish().parts["piping-tab"])[1]
    screen.send(type="action", name="_csv", value=number).finish()
    assert "pressure" in screen.messages[0]["download"]["name"]


def test_an_error_that_is_found_late_marks_the_results_as_stale(monkeypatch):
    screen = Screen("workbench")
    before = screen.parts["headline"]

    def refuse(_):
        raise InputError("destination.level", "In case Hot: too high.")

    monkeypatch.setattr(ProjectSolver, "step", refuse)
    screen.type("destination.level", "299").finish().assert_is_whole()
    assert (screen.messages[-1]["state"], screen.parts["headline"]) == ("error", before)
    assert "too high" in screen.html


def test_a_fault_in_a_late_part_is_admitted_and_the_edit_is_kept(monkeypatch):
    screen = Screen("workbench")
    with monkeypatch.context() as patch:
        patch.setattr(results, "fit_tables", lambda _: [][0])
        screen.type("destination.level", "299").finish()
    assert screen.messages[-1]["state"] == "error"
    assert "This is a fault in pumpbook" in screen.html
    assert "data-result" not in screen.html
    assert any("299 ft" in text for text in screen.store.values())
    screen.type("destination.level", "298").finish().assert_is_whole()


@pytest.mark.parametrize(
    ("route", "name", "owner", "function"),
    [
        ("workbench", "destination.level", ProjectSolver, "step"),
        ("workbench", "destination.level", PumpChart, "render"),
        ("network", "link.1.length", open_network, "solve_network"),
    ],
)
def test_an_answer_that_stops_for_a_download_goes_on_after_it(
    route, name, owner, function, monkeypatch
):
    screen = Screen(route).type(name, "299")

    def need_a_pack(*_):
        raise PackNeeded

    with monkeypatch.context() as patch:
        patch.setattr(owner, function, need_a_pack)
        with pytest.raises(PackNeeded):
            screen.finish()
    screen.finish().assert_is_whole()
    assert sum("answers" in message for message in screen.messages) == 1
    assert any("299" in text for text in screen.store.values())


def test_an_import_asks_for_the_packs_that_it_lacks_once():
    finder = PackFinder(json.dumps({"": ["code"], "scipy": ["code", "scipy"]}), '["code"]')
    assert finder.find_spec("csv") is None
    with pytest.raises(PackNeeded):
        finder.find_spec("scipy.sparse")
    assert json.loads(finder.missing_json()) == ["scipy"]
    finder.mark_loaded()
    assert finder.find_spec("scipy.sparse") is None


def test_a_pump_trip_shows_its_progress_and_can_be_cancelled():
    def run(steps):
        screen.responder.receive(json.dumps(request | {"events": [press("run")]}))
        bars = []
        while len(bars) < steps and screen.responder.step() is not None:
            bars += re.findall(r'<progress value="(\d+)"', screen.outline)
        return list(map(int, bars))

    def press(name):
        return {"type": "action", "name": name, "value": ""}

    screen = Screen("workbench", "example=rising-main&tool=trip")
    request = {"in_view": ["trip"], "is_typing": False, "live": []}
    assert run(2)
    screen.responder.receive(json.dumps(request | {"events": [press("cancel")]}))
    assert "Not run yet" in screen.finish().html
    bars = run(1000)
    assert (bars == sorted(bars), len(set(bars)) > 3) == (True, True)
    assert ('data-result="lowest_head"' in screen.html, "<progress" in screen.html) == (True, False)
