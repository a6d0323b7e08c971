"""What differs on a phone or an iPad: no letters on the number pad, and Safari's ways."""

import pytest
from playwright.sync_api import expect
from pytest import approx

from pumpbook import calculate
from support.browser import light_page, serving, watched_page
from support.pages import HOLD_WORKER, open_project, result, settled

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
# Safari gives no focus to a button that is pressed.
NO_FOCUS = """addEventListener("mousedown", (event) => {
  if (event.target.closest("button")) event.preventDefault();
})"""
AS_A_MAC = b'Object.defineProperty(navigator, "platform", { value: "MacIntel" });\n'
TRAMPOLINE = """() => {
  const { HEAP32, __PyRuntime, __PyEM_EMSCRIPTEN_TRAMPOLINE_OFFSET } = pyodide._module;
  return HEAP32[(__PyRuntime + HEAP32[__PyEM_EMSCRIPTEN_TRAMPOLINE_OFFSET / 4]) / 4];
}"""


@pytest.fixture
def page(browser, site_url):
    with light_page(browser, site_url, **PHONE) as page:
        yield page


def test_a_unit_is_picked_after_its_number_or_before_it(page):
    page.goto("pipe-friction/")
    box, unit = page.get_by_label("Flow", exact=True), page.locator("[name='_field-unit.flow']")
    settled(page)
    size = unit.bounding_box()
    assert min(size["width"], size["height"]) >= 44
    box.fill("150")
    unit.select_option("gpm")
    expected = calculate("pipe-friction", flow="150 gpm").results["head_loss"]
    assert result(page, "head_loss") == approx(expected)
    expect(box).to_have_value("150")
    box.fill("")
    unit.select_option("L/s")
    box.press_sequentially("12,5")
    expected = calculate("pipe-friction", flow="12.5 L/s").results["head_loss"]
    assert result(page, "head_loss") == approx(expected)
    page.reload()
    assert result(page, "head_loss") == approx(expected)


def test_the_workbench_takes_a_picked_unit_in_a_box_and_over_a_column(page):
    page.goto("workbench/")
    settled(page).get_by_label("Destination level").fill("90")
    page.locator("[name='_field-unit.destination.level']").select_option("m")
    assert '"level":"90 m"' in open_project(settled(page))
    page.locator("[data-grid='pumps.1.points'] [name='_unit.flow']").select_option("L/s")
    settled(page).locator("[name='pumps.1.points.2.flow']").fill("7")
    assert '"flow":"7 L/s"' in open_project(settled(page))


def test_picking_a_unit_converts_a_number_that_was_not_just_typed(page):
    page.goto("workbench/")
    flow, box = result(page, "flow"), page.get_by_label("Destination level")
    page.locator("[name='_field-unit.destination.level']").select_option("m")
    expect(box).to_have_value("88.1")  # 289 ft
    assert result(page, "flow") == flow


def test_a_number_that_was_typed_with_its_unit_is_converted_too(page):
    page.goto("workbench/")
    box = settled(page).get_by_label("Destination level")
    box.fill("88 m")
    box.blur()
    expect(box).to_have_value("288.71")
    page.locator("[name='_field-unit.destination.level']").select_option("m")
    expect(box).to_have_value("88")
    assert '"level":"88 m"' in open_project(settled(page))


def test_a_pick_leaves_alone_a_number_that_another_box_or_tab_has_touched(page):
    page.goto("pipe-friction/#roughness=0.5 mm&diameter=4 in")
    loss, bore = result(page, "head_loss"), page.locator("input[name=diameter]")
    bore.fill("0.004")
    settled(page, "error").locator("[name='_field-unit.roughness']").select_option("in")
    bore.fill("4")
    assert result(page, "head_loss") == approx(loss)

    page.goto("workbench/")
    box = settled(page).get_by_label("Destination level")
    box.fill("281")
    box.blur()
    other = settled(page).context.new_page()
    other.goto("workbench/")
    settled(other).get_by_label("Destination level").fill("250")
    expect(box).to_have_value("250")
    page.locator("[name='_field-unit.destination.level']").select_option("m")
    expect(box).to_have_value("76.2")


def test_a_picked_unit_outlasts_a_slip_of_the_finger(page):
    page.goto("workbench/")
    settled(page).locator("[name='_field-unit.duty.flow']").select_option("L/s")
    settled(page).get_by_label("Design flow", exact=True).fill("12x")
    settled(page, "error").keyboard.press("Backspace")
    assert '"flow":"12 L/s"' in open_project(settled(page))


def test_a_number_that_is_out_of_range_keeps_its_choice_of_unit(page):
    page.goto("workbench/")
    settled(page).get_by_label("Site altitude").fill("40000")
    unit = settled(page, "error").locator("[name$='altitude']:is(select)")
    page.locator("h1").click()
    expect(page.get_by_label("Site altitude")).to_have_value("40000")
    unit.select_option("mm")
    assert '"40000 mm"' in open_project(settled(page))


def test_a_unit_picked_before_the_scripts_arrive_outlives_a_restart(page):
    page.add_init_script(HOLD_WORKER)
    page.route("**/morph.js", lambda request: None)
    page.goto("workbench/", wait_until="commit")
    page.locator("[name='_field-unit.duty.flow']").select_option("L/s")
    page.get_by_label("Design flow", exact=True).press_sequentially("1")
    page.unroute_all()
    assert '"flow":"1 L/s"' in open_project(settled(page))
    with page.context.expect_console_message(lambda line: "killed" in line.text):
        page.evaluate("python.terminate()")
    settled(page).keyboard.type("2")
    assert '"flow":"12 L/s"' in open_project(settled(page))
    expect(page.get_by_label("Design flow", exact=True)).to_have_value("12")


def test_copying_leaves_the_share_dialog_whole_and_a_tap_closes_it(page):
    page.add_init_script(NO_FOCUS)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto("water/#temperature=80")
    for close in (page.get_by_label("Close").tap, lambda: page.touchscreen.tap(3, 3)):
        settled(page).get_by_role("button", name="Share").tap()
        page.get_by_role("button", name="Copy link").tap()
        expect(page.locator("#copied")).to_have_text("Copied.")
        assert "temperature=80" in page.evaluate("() => navigator.clipboard.readText()")
        close()
        expect(page.locator("dialog")).to_have_count(0)


@pytest.mark.parametrize("touch_points", [0, 5])
def test_pyodide_knows_an_ipad_from_a_mac_in_both_workers(browser, site_files, touch_points):
    script = "static/js/interpreter.js"
    files = site_files | {script: AS_A_MAC + site_files[script]}
    with serving(files) as server, watched_page(browser, server.url) as page:
        page.add_init_script(
            f"Object.defineProperty(navigator, 'maxTouchPoints', {{ value: {touch_points} }})"
        )
        page.goto("workbench/")
        expect(settled(page).locator("#chart-0[data-live]")).to_be_visible()
        # On an iPad, Pyodide's guard leaves out the WebAssembly that crashes there.
        is_guarded = [worker.evaluate(TRAMPOLINE) == 0 for worker in page.workers]
        assert is_guarded == [touch_points > 0] * 2
