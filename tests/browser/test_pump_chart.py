"""Dragging the pump chart's duty point, by finger and by mouse."""

from playwright.sync_api import expect
from pytest import approx

from support.accessibility import serious_faults
from support.browser import watched_page
from support.pages import result, settled

PIXEL = """([flow, head]) => {
  const slot = document.querySelector(".over-chart + .chart");
  const { el, frame } = Bokeh.index.roots.find((view) => slot.contains(view.el));
  const box = el.getBoundingClientRect();
  return [box.left + frame.x_scale.compute(flow), box.top + frame.y_scale.compute(head)];
}"""


def middle(locator):
    box = locator.bounding_box()
    return [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]


def test_the_duty_point_is_dragged_to_a_speed_that_can_be_applied(browser, site_url):
    tablet = {"viewport": {"width": 820, "height": 1100}, "has_touch": True}
    with watched_page(browser, site_url, **tablet) as page:
        page.goto("workbench/#example=speed-and-trim&units=si")
        duty = [3600 * result(page, "flow"), result(page, "head")]
        ring, figure = page.locator(".ring"), page.locator("figure:has(.ring)")
        flow_box, head_box = (
            page.get_by_label("Target flow", exact=True),
            page.locator("[name='chart.head']"),
        )
        ring.evaluate("ring => ring.scrollIntoView({ block: 'center' })")
        expect(page.locator(".over-chart + .chart[data-live]")).to_be_visible()
        assert ring.bounding_box()["width"] >= 44
        assert middle(ring) == approx(page.evaluate(PIXEL, duty), abs=2)

        touch, scrolled = page.context.new_cdp_session(page), page.evaluate("scrollY")

        def finger(kind, *points):
            touches = [{"x": x, "y": y} for x, y in points]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})

        finger("touchStart", middle(ring))
        for point in ([80, 30], [60, 38]):
            finger("touchMove", page.evaluate(PIXEL, point))
        expect(page.locator(".reading")).to_contain_text("Speed")
        expect(page.locator(".reading")).to_be_visible()
        finger("touchEnd")
        expect(settled(page).locator(".elsewhere")).to_contain_text("where the curves cross")
        typed = [float(box.input_value()) for box in (flow_box, head_box)]
        assert typed == approx([60, 38], abs=0.7)
        assert page.evaluate("scrollY") == scrolled

        figure.get_by_role("button", name="Pin", exact=True).click()
        figure.get_by_role("button", name="Speeds").click()
        settled(page)
        expect(page.locator("[aria-busy]")).to_have_count(0)
        assert serious_faults(page) == []

        figure.get_by_role("button", name="Zoom in").click()
        assert middle(ring) == approx(page.evaluate(PIXEL, typed), abs=2)
        ring.hover()
        page.mouse.down()
        # This system needs 24 m at no flow, and its losses go nearly as the square of the flow.
        on_system = [70, 24 + (duty[1] - 24) * (70 / duty[0]) ** 2]
        page.mouse.move(*page.evaluate(PIXEL, on_system), steps=3)
        page.mouse.up()
        expect(settled(page).locator("[name='chart.head']")).to_have_value("")
        wanted = float(flow_box.input_value())
        assert wanted == approx(70, abs=1.5)
        figure.get_by_role("button", name="Reset").click()
        figure.get_by_role("button", name="Apply this speed").click()
        assert 3600 * result(page, "flow") == approx(wanted, rel=1e-3)

        ring.press("Enter")
        expect(flow_box).to_be_focused()
