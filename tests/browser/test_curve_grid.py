"""What only a browser shows of a calculator's grid: early typing, focus, pasting and picking."""

from playwright.sync_api import expect

from support.accessibility import serious_faults
from support.browser import light_page
from support.pages import PASTE, settled

# Where the first two rows of boxes are, and how tall the answer is.
PLACES = """() => {
  const rect = (each) => each.getBoundingClientRect();
  const top = rect(document.querySelector(".inputs")).top;
  const boxes = [...document.querySelectorAll(".inputs .box")].slice(0, 4).map(rect);
  const places = boxes.flatMap((box) => [box.left, box.top - top, box.width]);
  return [...places, rect(document.querySelector(".answer")).height].map(Math.round);
}"""


def test_a_curve_is_typed_pasted_and_picked_on_a_phone(browser, site_url):
    phone = {"viewport": {"width": 390, "height": 667}, "has_touch": True}
    with light_page(browser, site_url, **phone) as page:

        def cell(name):
            return page.locator(f'[name="{name}"]')

        held = []
        page.route("**/js/worker.js", lambda request: held.append(request))
        page.goto("operating-point/#units=si")
        expect(cell("pump_flow.1")).to_be_in_viewport(ratio=1)
        cell("pump_flow.1").evaluate(PASTE, "0\t60\n50\t55\n100\t40\n")
        cell("pump_head.1").fill("61")
        page.wait_for_function("window.early.isTakenOver")
        held[0].continue_()
        page.unroute("**/js/worker.js")
        settled(page)
        expect(cell("pump_head")).to_have_value("61; 55; 40 m")

        page.get_by_role("button", name="Add a row").tap()
        expect(cell("pump_flow.4")).to_be_focused()
        page.keyboard.type("120", delay=60)
        expect(settled(page, "error").get_by_text("Row 4, Head: This is empty")).to_be_visible()
        expect(cell("pump_flow.4")).to_be_focused()
        page.keyboard.press("Tab")
        page.keyboard.type("100", delay=60)
        cell("_field-unit.pump_head").select_option("ft")
        expect(cell("pump_head.4")).to_have_value("328.1")
        cell("pump_head.4").fill("100")
        expect(cell("pump_head")).to_have_value("61 m; 55 m; 40 m; 100 ft")
        cell("pump_head.4").evaluate(PASTE, "90\n70")
        expect(cell("pump_head")).to_have_value("61 m; 55 m; 40 m; 90 ft; 70 ft")
        expect(cell("pump_head.4")).to_have_value("90")

        page.get_by_role("button", name="Pick from the library").tap()
        expect(page.get_by_role("list", name="Pumps")).to_be_visible()
        settled(page, "error")
        assert serious_faults(page) == []
        page.get_by_role("button", name="Pump A (illustrative)").tap()
        expect(cell("pump_flow")).to_have_value("0; 30; 60; 90; 120 m³/h")
        settled(page).get_by_role("button", name="Undo").tap()
        expect(cell("pump_flow")).to_have_value("0; 50; 100; 120 m³/h")

        page.goto("siphon/#units=us")
        settled(page)
        before = page.evaluate(PLACES)
        for text, state, flag in (
            ("6", "ready", None),
            ("40", "ready", "warn"),
            ("x", "error", "fail"),
        ):
            page.get_by_label("Crest above supply").fill(text)
            expect(
                settled(page, state)
                .locator(f".answer .flag.{flag}" if flag else ".field > * > .borrowed")
                .first
            ).to_be_visible()
            assert page.evaluate(PLACES) == before
        assert serious_faults(page) == []

        page.goto("pump-field-test/")
        log = settled(page).get_by_text("Log this in your project")
        expect(log).to_be_visible()
        page.emulate_media(media="print")
        expect(log).to_be_hidden()
