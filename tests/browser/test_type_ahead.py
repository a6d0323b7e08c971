"""The pipe picker, by keyboard and by touch."""

from playwright.sync_api import expect
from pytest import approx

from support.browser import light_page
from support.pages import result, settled


def test_a_pipe_is_picked_by_keyboard(si_page):
    page = si_page
    page.goto("pipe-friction/")
    box = settled(page).get_by_role("combobox", name="Size")
    box.click()
    expect(page.get_by_role("option", name="125 mm PE100 SDR 11")).to_be_visible()
    box.fill("90 pe100 sd")
    suggestions = page.get_by_role("listbox")
    expect(suggestions.get_by_role("option").first).to_have_text("90 mm PE100 SDR 11")
    box.press("ArrowDown")
    box.press("Enter")
    assert result(page, "bore") == approx(0.0736)
    expect(box).to_have_value("90 mm PE100 SDR 11")
    expect(suggestions).to_be_hidden()
    expect(page.locator("#field-pipe")).to_have_value("pe100")

    box.fill("2” sch 80 PVC")
    box.press("Escape")
    assert result(page, "bore") == approx(0.0486, abs=1e-4)
    expect(suggestions).to_be_hidden()
    expect(page.locator("#field-schedule")).to_have_value("80")


def test_a_workbench_pipe_is_picked_by_touch(browser, site_url):
    device = {"viewport": {"width": 390, "height": 900}, "has_touch": True, "is_mobile": True}
    with light_page(browser, site_url, **device) as page:
        page.goto("workbench/")
        settled(page).get_by_role("button", name="sch 40 steel").last.tap()
        box = page.get_by_role("combobox", name="Size")
        box.tap()
        box.fill("160 upvc")
        option = page.get_by_role("option", name="160 mm PVC-U PN 16")
        option.scroll_into_view_if_needed()
        assert option.bounding_box()["height"] >= 44
        option.tap()
        expect(settled(page).get_by_role("button", name="160 mm PVC-U PN 16")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
