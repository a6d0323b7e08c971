"""A new reader's first visit: the units before Python starts, and after."""

from playwright.sync_api import expect

from support.pages import open_project, settled


def pressed(page):
    return page.locator(".unit-switch [aria-pressed=true]")


def test_the_static_page_is_in_the_readers_units_and_typing_keeps_them(page):
    page.route("**/snapshot.pack", lambda request: None)
    page.goto("workbench/")
    level = page.get_by_label("Destination level", exact=True)
    expect(pressed(page)).to_have_text("US")
    level.fill("280")
    page.unroute_all()
    assert '"280 ft"' in open_project(settled(page))
    page.get_by_role("button", name="SI", exact=True).click()
    expect(level).to_have_value("85.344")

    settled(page).route("**/snapshot.pack", lambda request: None)
    page.goto("water/")
    expect(pressed(page)).to_have_text("SI")
