"""A field test and a well sizing, by touch and with no network."""

import pytest
from playwright.sync_api import expect
from pytest import approx

from support.browser import SI_LOCALE
from support.pages import offline_page, result, settled

TOUCH_TARGET = 44


def enter(page, state="ready", **typed):
    for name, text in typed.items():
        box = page.locator(f'[id="field-{name}"]')
        box.tap()
        box.fill(text)
    return settled(page, state)


def tap(page, role, name):
    control = page.get_by_role(role, name=name).first
    assert control.bounding_box()["height"] >= TOUCH_TARGET
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    control.tap()


@pytest.mark.parametrize("width", [390, 820])
def test_a_field_test_and_a_well_sizing(browser, site_files, width):
    device = {"viewport": {"width": width, "height": 900}, "has_touch": True, "is_mobile": True}
    with offline_page(browser, site_files, locale=SI_LOCALE, **device) as page:
        page.reload()
        settled(page).get_by_role("link", name="Supply a home from a well").first.tap()
        expect(page.locator("h1")).to_have_text("Home and well sizing")
        enter(settled(page), fixtures="12", water_depth="22", drawdown="3")
        expect(page.locator("#answer")).to_contain_text("Submersible")
        head = result(page, "head")
        # 27 m of lift and 40 psi in the tank, and friction of under a tenth of those.
        assert 55.1 < head < 60.7
        tap(page, "link", "Open in the workbench")
        expect(page.locator("h1")).to_contain_text("Well supply")
        assert result(page, "total_head") == approx(head)

        tap(page, "button", "Log a field reading")
        tap(page, "link", "Work out from gauges")
        expect(page.locator("h1")).to_have_text("Pump field test")
        settled(page, "error")
        enter(page, "error", discharge_pressure="300")
        enter(page, suction_pressure="-30", flow="2.5")
        enter(page, "error", **{"pump_flow.1": "0; 2; 4"})
        enter(page, **{"pump_head.1": "70", "pump_head.2": "62", "pump_head.3": "38"})
        assert result(page, "head") == approx(330_000 / (999.7 * 9.80665), rel=1e-4)
        expect(page.locator("#answer")).to_contain_text("Below its curve")
        expect(page.locator("#warnings")).to_contain_text("Wear?")
        tap(page, "link", "Log this in your project")
        tap(page, "button", "Log this reading")
        expect(page.locator("#log")).to_contain_text("33.7 m · 2.50 m³/h")

        enter(page, **{"new-reading.head": "62", "new-reading.flow": "2.7"})
        tap(page, "button", "Log this reading")
        tap(page, "button", "Calibrate from")
        expect(page.locator("#calibration")).to_contain_text("The losses are set to")
        expect(page.get_by_role("heading", name="Trend")).to_be_visible()
