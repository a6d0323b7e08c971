"""A calculator's diagram while its fields are edited."""

from playwright.sync_api import expect

from support.accessibility import serious_faults
from support.browser import light_page
from support.pages import settled

IS_UNCOVERED = """() => {
  const { x, y } = document.activeElement.getBoundingClientRect();
  return document.elementFromPoint(x + 5, y + 5) === document.activeElement;
}"""
IS_HELD_HIGH = """() => {
  const { top, bottom } = document.querySelector("[data-diagram]").getBoundingClientRect();
  return top >= document.querySelector(".answer dd").getBoundingClientRect().bottom - 1
    && bottom <= 320;
}"""


def test_the_field_in_focus_is_highlighted_and_stays_in_sight_with_the_diagram(
    browser, site_url, site_files
):
    assert b"data-diagram" in site_files["well-system/index.html"]
    options = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
    with light_page(browser, site_url, **options) as page:
        page.goto("well-system/#units=si")
        figure, lit = settled(page).locator("[data-diagram]"), page.locator("[data-focus]")
        expect(page.locator("#field-fixtures")).to_be_in_viewport()

        box = page.locator("#field-height")
        box.tap()
        expect(lit).to_have_attribute("data-fields", "height")
        box.fill("-6")
        expect(lit).to_contain_text("below well")
        expect(lit.locator("text").first).to_have_css("font-weight", "700")
        expect(figure).to_be_in_viewport(ratio=1)

        # Put the field under the held diagram, and come to it by the keyboard.
        page.locator("#field-drawdown").evaluate("(box) => box.scrollIntoView()")
        page.locator("#field-drawdown").focus()
        expect(lit).to_have_attribute("data-fields", "drawdown")
        page.wait_for_function(IS_UNCOVERED)
        # This page's answer is tall, so only its first result stays over the diagram.
        page.wait_for_function(IS_HELD_HIGH)
        # A keyboard leaves about this much of the screen.
        page.set_viewport_size({"width": 390, "height": 400})
        page.wait_for_function(IS_UNCOVERED)
        expect(figure).to_be_in_viewport(ratio=0.99)
        page.set_viewport_size(options["viewport"])
        settled(page)
        assert serious_faults(page) == []

        page.locator("#about").evaluate("(about) => about.scrollIntoView()")
        expect(figure).not_to_be_in_viewport()
        page.locator("#field-fixtures").focus()
        expect(lit).to_have_count(0)
        # A field that is not drawn still changes the drawing.
        expect(figure).to_be_in_viewport(ratio=0.99)
