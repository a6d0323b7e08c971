"""The handbook in the built site, on a phone."""

from playwright.sync_api import expect
from pytest import approx

from support.browser import SI_LOCALE, watched_page
from support.pages import result, settled

PHONE = {"width": 390, "height": 667}


def test_read_without_scripts_then_follow_an_example_and_drag_a_demonstrator(browser, site_url):
    with watched_page(browser, site_url, java_script_enabled=False, viewport=PHONE) as page:
        page.goto("handbook/pump-curves/")
        expect(page.locator("svg.drawing")).to_be_visible()
        expect(page.locator(".chart svg[role=img]")).to_have_count(4)
        expect(page.locator('[data-result="power_shaft_power"]')).to_contain_text("kW")
        page.locator("a[rel=next]").click()
        expect(page.locator("h1")).to_have_text("The operating point")

    with watched_page(
        browser, site_url, SI_LOCALE, viewport=PHONE, service_workers="block"
    ) as page:
        page.goto("handbook/operating-point/")
        flow = result(page, "higher_flow")
        page.get_by_role("button", name="US", exact=True).click()
        expect(page.locator('[data-result="higher_flow"]')).to_have_text("191 gpm")
        page.locator("#example-higher a.button").click()
        assert result(page, "flow") == flow
        page.go_back()

        page.get_by_role("link", name="Run a pump on a system").click()
        # In US units it starts from round figures: 66 ft of lift, and 33 ft of friction.
        spare, friction = 40 - 66 * 0.3048, 33 * 0.3048 / 100**2
        assert result(page, "flow") == approx((spare / (0.001 + friction)) ** 0.5 / 3600)
        slider = page.locator("#slider-friction")
        slider.evaluate("slider => slider.scrollIntoView({block: 'end'})")
        for part in (slider, page.locator("#answer"), page.locator("#chart-0")):
            expect(part).to_be_in_viewport(ratio=0.98)

        box = slider.bounding_box()
        middle = box["y"] + box["height"] / 2
        page.mouse.move(box["x"] + box["width"] / 4, middle)
        page.mouse.down()
        page.mouse.move(box["x"] - 5, middle, steps=8)
        page.mouse.up()
        # With no friction, 40 − 0.001 Q² meets the static head.
        assert result(page, "flow") == approx((spare / 0.001) ** 0.5 / 3600)
        expect(settled(page).locator("#answer")).to_contain_text("1 warning")
        assert slider.bounding_box() == box
        assert "friction=0" in page.url
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
