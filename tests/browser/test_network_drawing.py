"""Drawing a network by finger and by mouse."""

import re

from playwright.sync_api import expect
from pytest import approx

from support.accessibility import serious_faults
from support.browser import light_page
from support.pages import result

TABLET = {"viewport": {"width": 820, "height": 1100}, "has_touch": True, "locale": "en-GB"}


class Map:
    """Points are in pixels from the map's corner, as it was when the page opened."""

    def __init__(self, page):
        self.page, self.touches = page, page.context.new_cdp_session(page)
        self.wait()
        self.box = page.locator("#map-view").bounding_box()

    def wait(self):
        expect(self.page.locator("html")).to_have_attribute("data-state", re.compile("ready|error"))

    def at(self, x, y):
        return self.box["x"] + x, self.box["y"] + y

    def tap(self, tool, *points):
        self.page.locator(".map-tools").get_by_role("button", name=tool).tap()
        self.wait()
        for point in points:
            self.page.touchscreen.tap(*self.at(*point))
            self.wait()

    def slide(self, *fingers):
        """Each finger is a start and an end."""
        for step in range(7):
            points = [
                self.at(*(a + (b - a) * step / 6 for a, b in zip(*finger, strict=True)))
                for finger in fingers
            ]
            touches = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(points)]
            kind = "touchMove" if step else "touchStart"
            self.touches.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
        self.touches.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.wait()

    @property
    def ring(self):
        """The middle of the selected node, and the width of the ring round it."""
        ring = self.page.locator("circle.found").bounding_box()
        x, y = ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2
        return approx((x - self.box["x"], y - self.box["y"], ring["width"]), abs=3)


def test_a_network_is_drawn_moved_and_zoomed(browser, site_url):
    with light_page(browser, site_url, **TABLET) as page:
        page.goto("network/#new=1")
        drawn = Map(page)
        drawn.tap("Reservoir", (100, 300))
        drawn.tap("Junction", (300, 300))
        drawn.tap("Tank", (300, 100))
        drawn.tap("Pump", (100, 300), (300, 300))
        drawn.tap("Pipe")
        drawn.slide(((300, 300), (300, 100)))
        drawn.tap("Select")
        drawn.slide(((300, 300), (400, 200)))
        assert drawn.ring == (400, 200, 23)
        assert page.locator("#map-view").bounding_box() == drawn.box
        page.locator(".beside").get_by_label("Demand").fill("2")
        assert result(page, "demand") == approx(0.002)
        assert serious_faults(page) == []
        page.get_by_label("Show link L1 on the map").tap()
        expect(page.locator(".beside h3")).to_have_text("Pipe L1")
        page.get_by_label("Show node J1 on the map").tap()
        expect(page.locator(".beside h3")).to_have_text("Junction J1")
        assert page.locator("#map-view").bounding_box() == drawn.box

        drawn.slide(((450, 250), (400, 250)), ((550, 250), (600, 250)))  # twice the size
        assert drawn.ring == (300, 150, 23)
        drawn.slide(((600, 300), (700, 330)))
        assert drawn.ring == (400, 180, 23)

        page.mouse.move(*drawn.at(400, 180))
        page.mouse.down()
        page.mouse.move(*drawn.at(500, 120), steps=3)
        page.mouse.up()
        drawn.wait()
        assert drawn.ring == (500, 120, 23)
        page.mouse.move(*drawn.at(400, 120))
        page.keyboard.down("Control")
        page.mouse.wheel(0, -20)  # e to the power 0.2
        page.keyboard.up("Control")
        page.evaluate("new Promise(requestAnimationFrame)")
        page.keyboard.press("ArrowRight")
        assert drawn.ring == (400 + 122 - 60, 120, 23)
        page.keyboard.press("Delete")
        expect(page.locator("#toasts")).to_contain_text('with its links "P1" and "L1"')

        drawn.slide(((700, 350), (700, 150)))
        assert page.evaluate("scrollY") > 100
