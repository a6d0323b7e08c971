"""A fault in pumpbook is reported as one, and loses none of the reader's work.

The tests plant faults, most of which are met only when 777 has been typed.
"""

import pytest

from pumpbook.errors import InputError
from pumpbook.forms import Number
from pumpbook.io.project import storage
from pumpbook_site.page_registry import PAGES
from pumpbook_site.pages import calculator_state
from pumpbook_site.pages.network import open_network
from pumpbook_site.pages.network.map import NetworkMap
from pumpbook_site.pages.workbench import open_project
from pumpbook_site.pages.workbench import page as workbench
from pumpbook_site.pages.workbench.editor import ProjectEditor
from pumpbook_site.session import Session, exercise
from support.pages import Reader

ADMISSION = "This is a fault in pumpbook"
BOXES = {"workbench": "destination.level", "network": "link.1.length", "pipe-friction": "length"}


def in_forms(forms):
    return "777" in forms["destination"].typed["level"]


def in_network(network):
    return network.links[1].length == 777


# By place: the route, the function that fails, and a test of that function's arguments.
FAULTS = {
    "solving a project": ("workbench", open_project, "ProjectSolver", in_forms),
    "showing a project": (
        "workbench",
        workbench,
        "project_view",
        lambda p, *_: in_forms(p.forms),
    ),
    "solving a network": ("network", open_network, "solve_network", in_network),
    "showing a network": ("network", NetworkMap, "render", lambda _, n, *__: in_network(n)),
}


@pytest.fixture
def plant(monkeypatch):
    def planted(owner, name, when=lambda *_: True, error=None):
        sound = getattr(owner, name)

        def faulty(*arguments):
            if when(*arguments):
                raise error or ValueError("math domain error <b>")
            return sound(*arguments)

        monkeypatch.setattr(owner, name, faulty)

    return planted


def opened(route, fragment="", store=None):
    return Reader(route, fragment, store, expects_faults=True)


def assert_admits_fault(reader):
    assert (reader.message["state"], reader.results, reader.view.plots) == ("error", {}, ())
    assert ADMISSION in reader.text
    assert "ValueError: math domain error <b>" in reader.text
    assert "<b>" not in reader.html
    assert "math domain error" in reader.message["internal_error"]


@pytest.mark.parametrize("place", FAULTS)
def test_the_edit_is_kept_and_can_be_undone_and_redone(place, plant):
    route, *fault = FAULTS[place]
    plant(*fault)
    reader = opened(route)
    before = reader.results
    assert_admits_fault(reader.type(BOXES[route], "777"))
    assert 'value="777"' in reader.html
    assert any("777" in text for text in reader.store.values())
    assert_admits_fault(reader.press("_units", "si"))
    assert (reader.press("undo").results, reader.message["state"]) == (before, "ready")
    assert_admits_fault(reader.press("redo"))


@pytest.mark.parametrize("place", FAULTS)
def test_after_a_reload_the_work_can_be_saved_edited_and_undone(place, plant):
    route, *fault = FAULTS[place]
    plant(*fault)
    stored = opened(route).type(BOXES[route], "777").store
    reader = opened(route, store=dict(stored))
    assert_admits_fault(reader)
    assert ('value="777"' in reader.html, reader.store) == (True, stored)
    assert "777" in reader.press("save").message["download"]["text"]
    assert reader.type(BOXES[route], "289").message["state"] == "ready"
    assert_admits_fault(reader.press("undo"))
    assert reader.store == stored


def test_undo_is_offered_even_if_the_inputs_cannot_be_shown(plant):
    plant(ProjectEditor, "render", lambda editor, *_: in_forms(editor.forms))
    reader = opened("workbench").type("destination.level", "777")
    assert_admits_fault(reader)
    assert 'data-action="undo" aria-label' in reader.html
    assert reader.press("undo").message["state"] == "ready"


@pytest.mark.parametrize("tool", ["report", "library", "epanet"])
def test_no_tool_uses_the_solution_from_before_the_fault(tool, plant):
    plant(*FAULTS["solving a project"][1:])
    reader = opened("workbench").type("destination.level", "777").press("tool", tool)
    assert f"The system could not be solved. {ADMISSION}" in reader.text
    assert "download" not in reader.press("download").message


def test_another_project_can_be_opened(plant):
    plant(*FAULTS["solving a project"][1:])
    reader = opened("workbench").type("destination.level", "777").press("tool", "projects")
    assert "On this device" in reader.text
    assert reader.press("example", "house").message["state"] == "ready"


def test_a_calculator_keeps_its_inputs_in_the_address(plant):
    plant(calculator_state, "evaluate", lambda _, form, spare: form["length"] == 777)
    first = opened("pipe-friction").type("length", "777")
    for reader in (first, opened("pipe-friction", first.message["fragment"])):
        assert_admits_fault(reader)
        assert 'value="777"' in reader.html
        assert reader.type("length", "77").message["state"] == "ready"


@pytest.mark.parametrize("route", BOXES)
def test_text_that_cannot_be_read_stays_in_its_box_and_spoils_nothing(route, plant):
    plant(Number, "parse", lambda _, text, context: "777" in text)
    reader = opened(route).type(BOXES[route], "280")
    before, stored = reader.results, dict(reader.store)
    assert_admits_fault(reader.type(BOXES[route], "777"))
    assert ('value="777"' in reader.html, reader.store) == (True, stored)
    assert reader.press("_dismiss").results == before
    assert reader.type(BOXES[route], "777").type(BOXES[route], "280").results == before


def test_a_stored_project_that_cannot_be_read_is_left_whole(plant):
    stored = Reader("workbench").type("destination.level", "777").store
    plant(Number, "parse", lambda _, text, context: "777" in text)
    reader = opened("workbench", store=dict(stored))
    assert ADMISSION in reader.text
    key = stored["pumpbook.current"]
    assert "777" in reader.press("download-record", key).message["download"]["text"]
    assert reader.type("duty.flow", "150").store[key] == stored[key]


def test_a_link_that_cannot_be_opened_stays_in_the_address(plant):
    plant(storage, "unpack")
    reader = opened("workbench", "project=abc&units=us")
    assert_admits_fault(reader)
    assert reader.message["fragment"] == "project=abc&units=us"
    assert reader.send(type="open", route="workbench").message["state"] == "ready"


def test_a_failed_button_is_reported_and_the_rest_of_its_batch_is_done(plant):
    plant(workbench.editing, "duplicate")
    session = Session()
    events = [
        {"type": "open", "route": "workbench", "store": {}},
        {"type": "action", "name": "duplicate", "value": "discharge.1"},
        {"type": "input", "name": "destination.level", "value": "299"},
    ]
    message = session.handle(events).message
    assert f"That could not be done. {ADMISSION}" in message["html"]
    assert any("299 ft" in text for text in message["store"].values())


def test_an_input_error_in_rendering_is_not_called_a_fault(plant):
    plant(open_network, "system_curve", error=InputError("", "Open a valve."))
    reader = Reader("network")
    assert (reader.message["state"], "Open a valve." in reader.text) == ("error", True)
    assert ADMISSION not in reader.text


def test_a_fault_stops_the_build(plant):
    plant(PAGES[""], "render")
    with pytest.raises(RuntimeError, match="math domain error"):
        list(exercise())
