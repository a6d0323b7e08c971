"""A new reader's first visit: the units before Python starts, and the home page."""

from playwright.sync_api import expect

from support.accessibility import serious_faults
from support.pages import open_project, result, settled


def pressed(page):
    return page.locator(".unit-switch [aria-pressed=true]")


def test_static_pages_are_in_the_readers_units_and_the_home_page_is_live(page):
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
    page.unroute_all()
    settled(page).get_by_role("button", name="Pin").click()
    settled(page).set_viewport_size({"width": 390, "height": 800})

    page.goto("./")
    expect(settled(page).locator("#shortcuts")).to_contain_text("Water properties")
    assert page.locator("header.site").bounding_box()["height"] <= 100
    flow, slider = result(page, "flow"), page.locator("#slider-speed")
    slider.scroll_into_view_if_needed()
    place = slider.bounding_box()
    slider.fill("80")
    assert result(page, "flow") < 0.8 * flow  # against a static head, flow falls faster than speed
    assert slider.bounding_box() == place
    assert serious_faults(page) == []
    page.locator("#shortcuts").get_by_role("button", name="Tank transfer").click()
    expect(level).to_have_value("85.344")
