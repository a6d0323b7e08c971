"""Reading a maker's PDF through the workbench. The sheets are drawn from known formulas."""

import base64
import io
import json
import re

import pytest
from PIL import Image
from pytest import approx

from pumpbook import example
from pumpbook_site.responder import Responder
from support import data_sheets as sheets
from support.pages import Reader
from support.values import si

# The upper plot of the sheets puts 0 to 45 m³/h and 0 to 60 m at these places, with y downward.
LEFT, WIDTH, BOTTOM, HEIGHT = 90, 400, 842 - 450, 280


def dropped(content, filename="sheet.pdf", reader=None):
    return (reader or Reader("workbench")).upload("dropped", filename, content)


def tap(reader, flow, head):
    return reader.press("tap", f"{LEFT + WIDTH * flow / 45},{BOTTOM - HEIGHT * head / 60},10")


def pumps(reader):
    return reader.session.page.project.document["pumps"]


def column(pump, name):
    """Pairs of a flow in m³/h and a value in SI."""
    return [(3600 * si(p["flow"]), si(p[name])) for p in pump["points"] if name in p]


def number_of(reader, title):
    """The value of an entry in the list of curves that are not chosen."""
    return re.search(rf'<option value="(\d+)">\d+\. {title}', reader.html)[1]


def test_a_sheet_with_one_pump_is_one_press_from_done_and_can_be_undone():
    before = pumps(Reader("workbench"))
    reader = dropped(sheets.selector_sheet()).press("use")
    (pump,) = pumps(reader)
    assert (pump["name"], pump["rated_speed"]) == ("XP 40-200", "2900 rpm")
    for name, formula, factor, full_scale in (
        ("head", sheets.head, 1, 60),
        ("efficiency", sheets.efficiency, 100, 100),
        ("power", sheets.power, 0.001, 10),
        ("npsh_required", sheets.npsh, 1, 20),
    ):
        flows, values = zip(*column(pump, name), strict=True)
        assert len(flows) > 8
        found = [factor * value for value in values]
        assert found == approx([*map(formula, flows)], abs=0.01 * full_scale), name
    assert pumps(reader.press("undo")) == before


def test_a_tap_chooses_an_impeller_and_the_others_come_as_its_family():
    reader = dropped(sheets.family_sheet())
    assert "Tap your pump's head curve" in reader.text
    assert "Tap your pump's head curve" in tap(reader, 5, 5).text
    tap(reader, 20, sheets.head(20, 1))
    tap(reader, 20, sheets.head(20, 0.9) + 0.5).type("speed", "2950")
    (pump,) = pumps(reader.press("use"))
    assert (pump["rated_diameter"], pump["rated_speed"]) == ("180 mm", "2950 rpm")
    assert column(pump, "power")[0] == approx((0, 1000 * sheets.power(0, 0.9)), abs=80)
    assert [each["diameter"] for each in pump["family"]] == ["200 mm", "160 mm"]
    assert {each.get("speed", "2950 rpm") for each in pump["family"]} == {"2950 rpm"}


def test_the_family_can_be_left_out_and_the_pump_added_as_a_new_one():
    reader = dropped(sheets.family_sheet())
    reader.type("add", number_of(reader, "Head, Ø160")).type("family", "no").type("pump", "")
    old, new = pumps(reader.press("use"))
    assert old == pumps(Reader("workbench"))[0]
    assert (new["rated_diameter"], "family" in new) == ("160 mm", False)


def test_a_curve_of_unknown_meaning_is_asked_about_and_replaces_its_like():
    reader = dropped(sheets.selector_sheet())
    number = number_of(reader, "Unknown curve, P1")
    assert "Say what that curve shows" in reader.type("add", number).text
    assert "Say what the curve" in reader.press("use").text
    (pump,) = pumps(reader.type(f"meaning-{number}", "power").press("use"))
    assert column(pump, "power")[0][1] == approx(1000 * sheets.power(0) / 0.8, abs=100)
    assert "Check the units, and that the power is at the shaft" in reader.text


def test_units_can_be_corrected():
    reader = dropped(sheets.selector_sheet()).type("flow-unit", "gpm").type("unit-0", "ft")
    points = pumps(reader.press("use"))[0]["points"]
    assert si(points[0]["head"]) == approx(si("50 ft"), rel=0.01)
    assert si(points[-1]["flow"]) == approx(si("40 gpm"), rel=0.01)


@pytest.mark.parametrize("text", ["fast", "-3", "2900 mm", "1e9"])
def test_an_impossible_speed_is_marked_and_kept(text):
    reader = dropped(sheets.selector_sheet()).type("speed", text).press("use")
    assert re.search(rf'name="speed"[^>]* value="{text}" aria-invalid', reader.html)
    assert pumps(reader) == pumps(Reader("workbench"))


def test_the_first_page_with_a_head_curve_is_shown():
    cover = sheets.text(60, 700, "Contents")
    reader = dropped(sheets.pdf_file(cover, sheets.family_page(), sheets.selector_page()))
    assert 'data-page="2"' in reader.html
    assert "Page 1: no chart Page 2: 6 curves Page 3: 6 curves" in reader.text
    assert "No chart was found on this page" in reader.type("page", "0").text


def test_a_scanned_page_leads_to_the_tracer():
    reader = dropped(sheets.scanned_sheet())
    assert "This page is scanned" in reader.text
    assert 'data-do="trace"' in reader.html


def test_a_damaged_file_is_refused_and_the_open_sheet_stays():
    reader = dropped(b"%PDF-1.4 and no more", "cut.pdf", dropped(sheets.selector_sheet()))
    assert "cut.pdf: This PDF is damaged" in reader.text
    assert pumps(reader.press("use"))[0]["name"] == "XP 40-200"


def test_choices_outlast_a_reload_and_the_loss_of_the_file():
    first = tap(dropped(sheets.family_sheet()), 20, sheets.head(20, 0.8)).type("name", "<b>Well")
    again = Reader("workbench", first.message["fragment"], first.store)
    assert 'data-wanted="resumed"' in again.html
    assert "sheet.pdf was not kept, but your choices were" in again.press("file-lost").text
    assert "<b>Well" not in again.upload("curve", "sheet.pdf", sheets.family_sheet()).html
    (pump,) = pumps(again.press("use"))
    assert (pump["name"], pump["rated_diameter"]) == ("<b>Well", "160 mm")
    assert not [key for key in again.store if "draft" in key]


def test_the_chart_is_kept_with_the_pump_and_a_link_says_that_it_leaves_it_out():
    reader, file = dropped(sheets.selector_sheet()), io.BytesIO()
    Image.new("L", (50, 60)).save(file, "png")
    image = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
    region = re.search(r'data-kept-region="([^"]+)"', reader.html)[1]
    assert pumps(reader.press("use", f"{region} {image}"))[0]["picture"]["image"] == image
    assert "leaves out the pumps' source pictures" in reader.press("_share").text


def test_a_dropped_table_or_project_goes_to_its_own_tool():
    table = dropped(b"Q gpm,H ft\n0,350\n150,325\n300,240", "pump.csv").press("use")
    assert pumps(table)[0]["points"][1] == {"flow": "150 gpm", "head": "325 ft"}
    project = example("parallel-pumps")
    assert pumps(dropped(json.dumps(project).encode(), "a.JSON")) == project["pumps"]


def test_progress_is_shown_page_by_page_and_the_reading_can_be_stopped():
    messages = []
    responder = Responder(lambda text: messages.append(json.loads(text)))
    data = base64.b64encode(sheets.pdf_file(*[sheets.selector_page()] * 9)).decode()
    file = {"type": "file", "name": "dropped", "filename": "a.pdf", "data": data}
    responder.receive(json.dumps({"events": [{"type": "open", "route": "workbench"}, file]}))
    while not any("Reading page 3 of 9" in each.get("html", "") for each in messages):
        assert responder.step() is not None
    assert not any("state" in each for each in messages)
    responder.receive(json.dumps({"events": [{"type": "action", "name": "stop"}]}))
    while responder.step() is not None:
        pass
    assert messages[-1]["state"] == "ready"
    assert "Page 2: 6 curves" in messages[-1]["html"]
    assert ">Page 9</option>" in messages[-1]["html"]


def test_a_curve_that_is_left_unchosen_is_named():
    reader = dropped(sheets.selector_sheet())
    assert "curve is chosen" not in reader.text
    assert "No efficiency curve is chosen" in tap(reader, 28, 60 * sheets.efficiency(28) / 200).text


def test_a_failed_download_and_a_whole_catalogue_each_get_their_remedy():
    assert "Download the data sheet again" in dropped(b"<html>Sign in</html>").text
    large = {"name": "dropped", "filename": "all.PDF", "size": 4e7, "limit": 3e7, "data": ""}
    assert "Print only the pages" in Reader("workbench").send(type="file", **large).text


def test_a_corrected_unit_outlasts_another_head_curve_and_another_page():
    reader = dropped(sheets.pdf_file(sheets.family_page(), sheets.selector_page()))
    first = number_of(reader, "Head, Ø200")
    reader.type("add", first).type(f"unit-{first}", "ft").type("speed", "2950")
    tap(reader, 20, sheets.head(20, 0.9)).press("page", "1").press("page", "0")
    (pump,) = pumps(reader.press("use"))
    assert (pump["rated_diameter"], pump["rated_speed"]) == ("180 mm", "2950 rpm")
    assert column(pump, "head")[0][1] == approx(0.3048 * sheets.head(0, 0.9), rel=0.01)


def test_a_removed_head_curve_leaves_its_typed_impeller_behind():
    reader = dropped(sheets.family_sheet())
    first = number_of(reader, "Head, Ø200")
    reader.type("add", first).type("diameter", "205").press("remove", first)
    (pump,) = pumps(tap(reader, 20, sheets.head(20, 0.9)).press("use"))
    assert pump["rated_diameter"] == "180 mm"


def test_a_bare_impeller_is_in_the_sheets_unit_and_a_clash_is_told_before_use():
    reader = dropped(sheets.family_sheet(), reader=Reader("workbench", "units=us"))
    tap(reader, 20, sheets.head(20, 0.9))
    assert "is left out. Two curves are for" in reader.type("diameter", "160").text
    assert "with it: 200 mm; 160 mm" in reader.text
    assert "needs its unit" in reader.type("diameter", "7.1").text
    assert "could be read two ways" in reader.type("diameter", "7,125").text
    (pump,) = pumps(reader.type("diameter", "182").press("use"))
    assert (pump["rated_diameter"], len(pump["family"])) == ("182 mm", 2)


def used_on(name):
    reader = Reader("workbench", f"example={name}")
    return dropped(sheets.selector_sheet(), reader=reader).press("use")


def test_a_sheet_replaces_a_displacement_pump():
    reader = used_on("gear-pump")
    assert set(pumps(reader)[0]) == {"name", "rated_speed", "points"}
    assert "It replaces the displacement pump" in reader.text


def test_a_blank_impeller_is_not_the_old_pumps():
    reader = used_on("industrial")
    assert "rated_diameter" not in pumps(reader)[0]
    assert "The old curve's tested impeller went with it" in reader.text


def test_what_is_kept_of_the_old_pump_is_named():
    assert "taken to be for one stage" in used_on("series-pumps").text
    assert "has kept: Installed motor, Motor's poles, Minimum flow" in used_on("rising-main").text
