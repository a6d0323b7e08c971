import html
import json
import re

from pytest import approx

from pumpbook.io.examples import example_project
from pumpbook.io.project import storage
from pumpbook_site.links import write_fragment
from support.pages import Reader
from support.values import si


def follow(reader, label):
    href = re.search(rf'href="[./]*([^"#]+)/#([^"]*)"[^>]*>{label}<', reader.html)
    return reader.open(href[1], html.unescape(href[2]))


def log(reader, **typed):
    for name, text in typed.items():
        reader.type(f"new-reading.{name}", text)
    return reader.press("log")


def kept(reader):
    return json.loads(reader.store[reader.store["pumpbook.current"]])


def test_readings_are_kept_trended_and_removed():
    reader = Reader("workbench").press("tool", "readings")
    log(reader, date="2025-06-01", flow="200 gpm", head="266 ft", note="<b>worn</b>")
    log(reader, date="2025-01-01", flow="200 gpm", head="296 ft")
    assert "Trend" in reader.text
    assert reader.text.index("2025-06-01") < reader.text.index("2025-01-01")
    assert re.search(r"89\.\d % of the curve", reader.text)
    assert "<b>" not in reader.html

    again = Reader("workbench", "tool=report", store=reader.store)
    assert "Date: 2025-06-01" in again.text
    reader.press("remove", "readings.1")
    assert [each["date"] for each in kept(reader)["readings"]] == ["2025-01-01"]
    assert len(kept(reader.press("undo"))["readings"]) == 2


def test_a_faulty_reading_is_not_logged():
    reader = Reader("workbench", "tool=readings")
    assert "This is needed" not in reader.text
    assert "This is needed" in reader.press("log").text
    assert "is not a date" in log(reader, head="90", date="31/2").text
    assert "Nothing is logged" in reader.text


def test_calibrating_puts_the_system_curve_through_the_reading():
    reader = log(Reader("workbench", "tool=readings"), flow="180 gpm", head="305 ft")
    assert "The losses are set to" in reader.press("calibrate", "readings.1").text
    reader.press("close-tool").type("duty.flow", "180 gpm")
    assert reader.results["total_head"] == approx(si("305 ft"), rel=1e-5)
    reader.press("tool", "readings").press("uncalibrate")
    assert "calibration" not in kept(reader)["friction"]


def test_a_head_below_the_lift_calibrates_nothing():
    reader = log(Reader("workbench", "tool=readings"), flow="180 gpm", head="200 ft")
    assert "almost no friction" in reader.press("calibrate", "readings.1").text
    assert "calibration" not in kept(reader).get("friction", {})


def test_the_field_test_takes_the_projects_curve_and_leads_back():
    reader = follow(Reader("workbench", "tool=readings"), "Work out from gauges")
    reader.type("suction_pressure", "0 psi").type("discharge_pressure", "128.2 psi")
    assert reader.results["flow"] == approx(si("200 gpm"), rel=0.02)
    head = reader.results["head"]
    (reading,) = kept(follow(reader, "Log this in your project").press("log"))["readings"]
    assert si(reading["head"]) == approx(head, rel=1e-4)
    assert "flow" not in reading


def test_the_field_test_leads_back_to_a_project_that_was_only_opened():
    reader = Reader("workbench", "example=house").press("tool", "readings")
    follow(reader, "Work out from gauges")
    reader.type("suction_pressure", "-7 psi").type("discharge_pressure", "15 psi")
    assert "House supply" in follow(reader, "Log this in your project").text


def test_a_damaged_reading_in_a_file_can_be_mended():
    document = example_project("house") | {"readings": [{"date": "soon", "head": "20 m"}]}
    reader = Reader("workbench", write_fragment({"project": storage.pack(document)}))
    assert "is not a date" in reader.text
    assert "total_head" in reader.type("readings.1.date", "2025-01-01").results


def test_a_displacement_pump_has_no_curve_to_edit_and_takes_a_speed_solve():
    reader = Reader("workbench", "example=gear-pump")
    assert "Relief valve opens at" in reader.text
    assert "Add a point" not in reader.text
    assert reader.press("apply", "speed").results["flow"] == approx(si("10 m³/h"), rel=1e-5)
    assert "Volume per turn: 0.5 L" in reader.press("tool", "report").text
