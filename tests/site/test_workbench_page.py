import json
import re
from html import unescape

import pytest
from pytest import approx

from pumpbook.forms import Words
from pumpbook.io.examples import EXAMPLE_PROJECTS, example_project
from pumpbook.io.project import storage
from pumpbook.io.project.forms import walk
from support.pages import Reader
from support.projects import changed
from support.values import si

MARKUP = "<img src=x onerror=alert(1)>{0}"
RAISED = approx(si("190.59 gpm"), rel=5e-5)


def projects(store):
    return {key: text for key, text in store.items() if key.startswith("pumpbook.project.")}


def raised():
    return Reader("workbench").type("destination.level", "299")


def test_an_edit_is_kept_and_an_untouched_example_is_not():
    assert Reader("workbench").store == {}
    assert Reader("workbench", store=raised().store).results["flow"] == RAISED


def test_switching_units_changes_nothing_stored():
    reader = raised()
    before = projects(reader.store)
    for units in ("si", "us", "si"):
        reader.press("_units", units)
    assert (projects(reader.store), reader.results["flow"]) == (before, RAISED)
    assert 'value="91.135"' in reader.html


def test_bad_input_is_marked_kept_and_undone():
    reader = raised().type("discharge.3.length", "long")
    assert reader.message["state"] == "error"
    assert re.findall(r'name="([\w.]+)"[^>]* aria-invalid', reader.html) == ["discharge.3.length"]
    assert 'value="long"' in Reader("workbench", store=reader.store).html
    assert reader.press("undo").message["state"] == "ready"
    assert reader.press("undo").results["flow"] == approx(si("199.97 gpm"), rel=5e-5)
    assert reader.press("redo").results["flow"] == RAISED


def test_elements_are_added_moved_and_removed():
    reader = Reader("workbench").press("unfold", "discharge.1").press("add", "discharge:allowance")
    assert reader.type("discharge.2.drop", "10").results["flow"] == RAISED
    reader.press("down", "discharge.2").press("duplicate", "discharge.3").press(
        "remove", "discharge.3"
    )
    (text,) = projects(reader.store).values()
    assert [each["kind"] for each in json.loads(text)["discharge"]] == [
        "k",
        "k",
        "allowance",
        "pipe",
        "k",
    ]


def test_a_typed_curve_gives_an_operating_point():
    reader = Reader("workbench", "example=house").press("add", "pumps")
    assert "flow" not in reader.results
    for row, (flow, head) in enumerate([("0", "60"), ("10", "47.19"), ("15", "30")], 1):
        reader.type(f"pumps.1.points.{row}.flow", flow).type(f"pumps.1.points.{row}.head", head)
    assert reader.results["flow"] == approx(si("10 gpm"), rel=1e-3)


@pytest.mark.parametrize("means", ["speed", "trim"])
def test_applying_a_speed_or_trim_meets_the_design_flow(means):
    results = Reader("workbench", "example=speed-and-trim").press("apply", means).results
    assert results["flow"] == approx(80 / 3600, rel=1e-5)


def test_files_links_and_examples_never_overwrite_work():
    reader = raised()
    mine = projects(reader.store)
    reader.open("workbench", f"project={storage.pack(example_project('house'))}")
    assert projects(reader.store) == mine
    reader.type("duty.flow", "12").open("workbench", "example=industrial").type("duty.flow", "450")
    reader.press("tool", "projects").upload(
        "project", "a.txt", storage.dumps(example_project("energy")).encode()
    )
    assert len(projects(reader.store)) == 4
    assert mine.items() <= reader.store.items()


def test_a_saved_file_opens_to_the_same_answer():
    text = raised().press("save").message["download"]["text"]
    reader = (
        Reader("workbench").press("tool", "projects").upload("project", "x.json", text.encode())
    )
    assert reader.results["flow"] == RAISED


@pytest.mark.parametrize("record", ['{"format":"pumpbook-project","version":2}', '{"format":"pum'])
def test_a_newer_or_damaged_record_is_left_whole_and_can_be_downloaded(record):
    key = "pumpbook.project.a"
    reader = Reader("workbench", store={key: record, "pumpbook.current": key})
    assert "cannot be opened" in reader.text
    reader.type("duty.flow", "150").press("tool", "projects")
    assert reader.press("download-record", key).message["download"]["text"] == record
    assert reader.store[key] == record


def test_projects_are_renamed_duplicated_deleted_and_restored():
    reader = raised().press("tool", "projects")
    (key,) = projects(reader.store)
    reader.press("rename", key).type(f"rename.{key}", "North well").press("copy", key)
    assert "North well copy" in reader.text
    before = projects(reader.store)
    assert key not in reader.press("delete", key).store
    assert projects(reader.press("restore", key).store) == before


def test_everything_moves_to_another_device_once():
    source = raised().press("keep-pump", "pumps.1")
    source.store["pumpbook.project.bad"] = "{"
    archive = (
        source.open("workbench")
        .press("tool", "projects")
        .press("export")
        .message["download"]["text"]
    )
    target = Reader("workbench").type("duty.flow", "1").press("tool", "projects")
    assert "Added 3 of 3" in target.upload("project", "all.json", archive.encode()).text
    assert "Added 0 of 3" in target.upload("project", "all.json", archive.encode()).text
    assert len(projects(target.store)) == 3


def test_another_tabs_edit_is_taken_up():
    first = raised()
    second = Reader("workbench", store=dict(first.store)).type("destination.level", "289")
    ((key, text),) = projects(second.store).items()
    assert first.send(type="stored", key=key, value=text).results == second.results


def test_a_kept_pump_is_ranked_and_used():
    reader = Reader("workbench").type("pumps.1.name", "Mine").press("keep-pump", "pumps.1")
    key = next(key for key in reader.store if key.startswith("pumpbook.pump."))
    reader.type("duty.flow", "180").press("tool", "library")
    assert "Suitable Mine Meets the duty" in reader.text
    assert reader.press("use", key).results["flow"] == approx(si("180 gpm"), rel=1e-3)


@pytest.mark.parametrize("name", EXAMPLE_PROJECTS)
def test_the_report_stands_alone_reopens_and_keeps_markup_as_text(name):
    names = {
        f"{path}.{field.name}": MARKUP
        for path, part, _ in walk(example_project(name))
        for field in part.fields
        if isinstance(field, Words) and field.name != "units"
    }
    reader = Reader("workbench", f"project={storage.pack(changed(name, names))}")
    results = reader.results
    pages = [reader.html, reader.press("_svg", "0-1").message["download"]["text"]]
    report = reader.press("tool", "report").press("download").message["download"]["text"]
    assert not any("<img src=x" in page for page in (*pages, reader.html, report))
    assert "&lt;img src=x" in report
    assert not re.search("<script|<link|url\\(", report)
    (link,) = re.findall(r'href="https://example.org/book/workbench/#([^"]+)"', report)
    assert Reader("workbench", unescape(link)).results == results


def test_no_report_is_made_from_stale_results():
    reader = Reader("workbench").type("duty.flow", "x").press("tool", "report")
    assert "Correct the marked input first" in reader.text
    assert "sheet" not in reader.html


@pytest.mark.parametrize(("action", "value"), [("clear-unused", ""), ("apply", "speed")])
def test_a_button_among_stale_results_says_why_it_does_nothing(action, value):
    reader = Reader("workbench").type("duty.flow", "x")
    stored = dict(reader.store)
    assert "is out of date. Correct the marked input first." in reader.press(action, value).text
    assert reader.store == stored


def test_back_leaves_a_tool_and_keeps_the_project():
    reader = raised().press("tool", "report")
    assert (reader.message["fragment"], reader.message["step"]) == ("tool=report", True)
    reader.send(type="open", route="workbench", fragment="")
    assert reader.results["flow"] == RAISED
    assert reader.press("undo").results["flow"] == approx(si("199.97 gpm"), rel=5e-5)


def test_a_pasted_column_fills_down():
    reader = Reader("workbench").press("fill-down", "pumps.1.points.3.npsh_required\n10\n17\n")
    assert reader.results["npsh_required"] == approx(si("10 ft"), rel=1e-3)


def test_a_second_copy_of_an_example_gets_its_own_name():
    reader = raised().open("workbench", "example=tank-transfer").type("duty.flow", "150")
    assert "Tank transfer, 200 gpm 2" in reader.text


def test_a_new_system_starts_in_round_figures():
    reader = Reader("workbench").press("_units", "us").press("tool", "new")
    reader.press("example", "blank")
    assert reader.results["design_flow"] == approx(si("88 gpm"))


def test_a_link_to_the_open_project_still_sets_its_units():
    reader = raised()
    reader.send(type="open", route="workbench", fragment="units=si")
    assert reader.message["fragment"] == "units=si"
    assert "43.3 m³/h" in reader.text  # 190.59 gpm
