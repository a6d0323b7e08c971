"""The workbench's tabs, definitions, copying and jumps."""

from playwright.sync_api import expect

from support.accessibility import serious_faults
from support.browser import light_page
from support.pages import result, settled

JUMP_FROM_SVG = """(id) => {
  const mark = `<g role="button" tabindex="0" data-jump="${id}"/>`;
  document.querySelector("main").insertAdjacentHTML("beforeend", `<svg id="trial">${mark}</svg>`);
  document.querySelector("#trial g").focus({ preventScroll: true });
}"""


def jump(page, target):
    page.evaluate(JUMP_FROM_SVG, target)
    page.keyboard.press("Enter")
    page.evaluate("document.getElementById('trial')?.remove()")


def test_the_answer_leads_and_the_detail_is_a_tap_away(browser, site_url):
    options = {
        "viewport": {"width": 820, "height": 1180},
        "permissions": ["clipboard-read", "clipboard-write"],
    }
    with light_page(browser, site_url, **options) as page:
        page.goto("workbench/#example=industrial")
        settled(page).get_by_role("button", name="Copy", exact=True).click()
        expect(page.locator(".specification")).to_contain_text("Copied.")
        assert page.evaluate("navigator.clipboard.readText()").startswith("Required duty: 500 gpm")

        term = page.locator("#answer").get_by_role("button", name="Design head (TDH)")
        term.click()
        definition = page.get_by_role("dialog", name="Total head (TDH)")
        expect(definition).to_contain_text("total dynamic head")
        assert serious_faults(page) == []
        page.keyboard.press("Escape")
        expect(definition).to_have_count(0)
        expect(term).to_be_focused()

        jump(page, "field-destination.level")
        level = page.get_by_label("Destination level")
        expect(level).to_be_focused()
        expect(level).to_be_in_viewport(ratio=1)
        expect(page.locator('[data-part="drawing"]')).to_be_in_viewport(ratio=1)

        page.get_by_role("tab", name="Pump").focus()
        page.keyboard.press("ArrowRight")
        page.keyboard.press("ArrowRight")
        before = result(page, "static_head")
        level.fill("2850 ft")
        assert result(page, "static_head") > before
        expect(page.get_by_role("tabpanel")).to_contain_text("Pressure at every point")
        assert serious_faults(page) == []
        jump(page, "shown-head-tab")
        expect(page.get_by_role("tabpanel", name="Head")).to_contain_text("Head by category")

        settled(page).set_viewport_size({"width": 390, "height": 667})
        page.evaluate("scrollTo(0, 0)")
        expect(page.locator("#inputs input").first).to_be_in_viewport(ratio=1)
        page.get_by_role("button", name="Results", exact=True).click()
        expect(page.locator("#specification")).to_be_in_viewport(ratio=1)

        term.press("Enter")
        definition.get_by_role("link", name="Read more").click()
        expect(settled(page)).to_have_url(f"{site_url}handbook/system-curves/")
        expect(definition).to_have_count(0)
