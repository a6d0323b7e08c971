"""Touching the workbench's drawing."""

import html
import json
import re
from xml.etree import ElementTree

import pytest

from support.pages import Reader


def document(reader):
    return reader.session.page.project.document


def drag(reader, name, *texts):
    for text in texts:
        reader.send(type="input", name=f"drawing.{name}", value=text, is_dragged=True)
    return reader


@pytest.mark.parametrize(
    "example", ["industrial", "branches", "balanced-circuits", "rising-main", "fire-pump", "blank"]
)
def test_each_part_opens_a_control_that_is_on_the_page(example):
    reader = Reader("workbench", f"example={example}")
    paths = set(
        re.findall(r'data-action="drawing\.(?:edit|end)" data-value="([^"]+)"', reader.html)
    )
    assert {"supply", "discharge.1"} <= paths
    for path in sorted(paths):
        focus = reader.press("drawing.edit", path).message["focus"]
        assert f'id="{focus}"' in reader.html, path
    assert reader.session.page.record is None


@pytest.mark.parametrize(("end", "index"), [("start", 2), ("end", 3)])
def test_a_valve_goes_in_at_the_end_that_was_tapped_and_can_be_undone(end, index):
    reader = Reader("workbench", "example=tank-transfer")
    before, flow = document(reader)["discharge"], reader.results["flow"]
    reader.press(f"drawing.{end}", "discharge.3").press("drawing.insert", "fitting:swing-check")
    after = document(reader)["discharge"]
    assert after[index]["fitting"] == "swing-check"
    assert after[:index] + after[index + 1 :] == before
    assert reader.results["flow"] < flow
    assert document(reader.press("undo"))["discharge"] == before


@pytest.mark.parametrize(
    ("example", "pipe"),
    [
        ("tank-transfer", "suction.1"),
        ("rising-main", "pumps.2.discharge.1"),
        ("balanced-circuits", "discharge.3.circuits.1.elements.1"),
        ("borehole-laterals", "destination.branches.1.discharge.1"),
    ],
)
def test_all_that_is_offered_for_a_pipe_can_be_solved_there(example, pipe):
    reader = Reader("workbench", f"example={example}").press("drawing.end", pipe)
    choices = re.findall(r'data-action="drawing.insert" data-value="([^"]+)"', reader.html)
    assert len(choices) >= 5
    for choice in choices:
        reader.press("drawing.end", pipe).press("drawing.insert", choice)
        assert reader.message["state"] == "ready", choice
        reader.press("undo")


def test_a_tap_on_a_part_that_has_gone_changes_nothing():
    reader = Reader("workbench", "example=tank-transfer").press("drawing.end", "discharge.4")
    before = document(reader.press("remove", "discharge.4"))
    assert "no longer in the system" in reader.press("drawing.insert", "equipment").text
    assert document(reader) == before


def test_a_drag_moves_the_answer_at_once_and_the_drawing_when_it_ends():
    reader = Reader("workbench", "example=tank-transfer&units=us")
    drag(reader, "destination.level", "280 ft", "270 ft")
    assert reader.results["static_head"] == pytest.approx((270 - 24) * 0.3048)
    assert ">+289 ft<" in reader.html
    assert ">+270 ft<" in reader.press("drawing.dropped").html
    assert ">+289 ft<" in reader.press("undo").html


def test_a_handle_starts_at_its_own_level():
    page = Reader("workbench", "example=tank-transfer&units=us").html
    for name, level in (("supply", 24), ("destination", 289)):
        stops = re.search(f'data-level="drawing.{name}.level" data-stops="([^"]+)"', page)[1]
        assert [0, level] in json.loads(stops)


def test_a_drag_in_a_job_says_that_its_questions_have_ended():
    reader = drag(Reader("workbench", "example=transfer"), "supply.level", "1 m")
    assert "editing the whole system" in reader.press("drawing.dropped").text
    assert reader.press("undo").session.page.project.started


def test_the_download_is_a_picture_in_which_a_name_stays_text():
    reader = Reader("workbench", "example=branches").type("destination.branches.1.name", "<b>&\x01")
    text = reader.press("drawing.download").message["download"]["text"]
    assert "<b>&\ufffd" in list(ElementTree.fromstring(text).itertext())
    assert "var(" not in text


def test_the_report_has_the_drawing_with_nothing_to_touch():
    reader = Reader("workbench", "example=over-a-hill").press("tool", "report")
    text = html.unescape(reader.press("download").message["download"]["text"])
    assert ">Static head</text>" in text
    assert 'data-action="drawing' not in text


def test_dragging_a_job_s_delivery_answers_its_question():
    reader = drag(Reader("workbench", "example=transfer"), "destination.level", "17 m", "18 m")
    assert reader.session.page.project.started.answers.form.typed == {"lift": "18 m"}
    assert reader.results["static_head"] == pytest.approx(18)


@pytest.mark.parametrize(
    "job", ["transfer", "sewage-lift", "irrigation-zone", "fuel-unloading", "solar-borehole"]
)
def test_a_sample_pump_that_an_edit_has_outgrown_can_be_resized(job):
    reader = Reader("workbench", f"example={job}")
    reader.type("duty.flow", f"{1.3 * reader.results['flow']:.4g} m³/s")
    count = len(document(reader)["pumps"])
    assert "Resize the sample pump" in reader.text
    reader.press("resize-sample")
    assert reader.results["flow"] == pytest.approx(reader.results["design_flow"], rel=0.05)
    assert len(document(reader)["pumps"]) == count
    assert "Resize the sample pump" not in reader.text


def test_the_report_gives_an_applied_trim_as_a_diameter_and_has_the_pinned_result():
    reader = Reader("workbench", "example=speed-and-trim").press("chart.pin", "on")
    reader.type("chart.flow", "83.5 m³/h").press("chart.apply", "trim")
    diameter, unit = document(reader)["pumps"][0]["trim"].split()
    assert (unit, reader.results["flow"] * 3600) == ("mm", pytest.approx(83.5, rel=1e-3))
    text = reader.press("tool", "report").text
    assert f"Impeller {float(diameter):.0f} mm" in text
    assert f"is cut from 200 mm to {float(diameter):.0f} mm." in text
    assert "Before and after" in text


def test_lowering_the_pump_as_far_as_the_check_says_ends_the_cavitation():
    reader = Reader("workbench", "example=speed-and-trim").type("supply.level", "-7 m")
    lower = float(re.search(r"the pump would be ([\d.]+) m lower", reader.text)[1])
    for spare, is_said in ((-0.02, True), (0.02, False)):
        reader.type("station.elevation", f"{-lower - spare} m")
        assert ("the pump would be" in reader.text) == is_said


def test_resizing_keeps_what_was_typed_and_the_mains_and_allows_for_a_bypass():
    reader = Reader("workbench", "example=transfer&units=si").type(
        "pumps.1.casing_pressure", "9 bar"
    )
    reader.type("pumps.1.bypass", "orifice").type("pumps.1.bypass_flow", "8 m³/h")
    reader.press("_units", "us").press("resize-sample")
    (pump,) = document(reader)["pumps"]
    assert (pump["casing_pressure"], pump["rated_speed"]) == ("9 bar", "2900 rpm")
    assert reader.results["flow"] * 3600 == pytest.approx(20, rel=0.03)


def test_the_offer_to_insert_ends_when_the_line_is_rearranged():
    reader = Reader("workbench", "example=tank-transfer").press("drawing.end", "discharge.3")
    assert "insert at its" in reader.text
    assert "insert at its" not in reader.press("remove", "discharge.1").text


def test_each_drag_is_undone_by_itself():
    reader = Reader("workbench", "example=tank-transfer")
    for level in ("280 ft", "270 ft"):
        drag(reader, "destination.level", level).press("drawing.dropped")
    assert document(reader.press("undo"))["destination"]["level"] == "280 ft"


def test_a_drawing_that_is_out_of_date_opens_no_other_part():
    reader = Reader("workbench", "example=tank-transfer").type("duty.flow", "much")
    reader.press("remove", "discharge.1").press("drawing.edit", "discharge.3")
    assert "drawing is out of date" in reader.text
