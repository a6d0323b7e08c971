"""A curve comes in by paste, from a workbook, and traced by mouse, keyboard and touch."""

import json
import re

from playwright.sync_api import expect
from pytest import approx

from support.browser import light_page
from support.pages import PASTE, result, settled
from support.workbooks import workbook

FOOT = 0.3048
# 0 to 400 gpm runs from x = 100 to 700, and 0 to 400 ft from y = 500 to 100.
# The lower curve is the upper one with 80% of the impeller, by the affinity rules.
PICTURE = b"""<svg xmlns="http://www.w3.org/2000/svg" width="800" height="600" fill="none">
<path stroke="black" d="M100 100V500H700M100 150Q325 150 550 260
M100 276Q280 276 460 346.4"/></svg>"""
IS_PAINTED = """() => {
  const canvas = document.querySelector(".picture canvas");
  return canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data[3];
}"""

# The darkest of the kept picture's pixels that are near one place on the fitted curve.
DARKEST_UNDER_FIT = """async (svg) => {
  const image = Object.assign(new Image(), { src: svg.querySelector("image").href.baseVal });
  await image.decode();
  const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
  pen.drawImage(image, 0, 0);
  const { x, y } = svg.querySelector("[data-role=fit]").points[3];
  return Math.min(...pen.getImageData(x - 5, y - 5, 11, 11).data);
}"""


def press(page, name):
    page.get_by_role("button", name=name).click()
    settled(page)


def spot(page, x, y, width=800, height=600):
    """Where a pixel of the unzoomed picture is on the screen."""
    canvas = page.locator(".picture canvas")
    canvas.scroll_into_view_if_needed()
    box = canvas.bounding_box()
    scale = min(box["width"] / width, box["height"] / height)
    return (
        box["x"] + box["width"] / 2 + (x - width / 2) * scale,
        box["y"] + box["height"] / 2 + (y - height / 2) * scale,
    )


def trace(page, tap):
    """Calibrate both axes, and follow the curve with one tap."""
    press(page, "Trace a picture")
    chooser = page.locator(".tracer [type=file]")
    expect(page.locator(".picture canvas")).to_be_attached()
    chooser.set_input_files({"name": "a.png", "mimeType": "image/png", "buffer": b"no picture"})
    expect(page.get_by_text("That picture cannot be shown")).to_be_visible()
    chooser.set_input_files({"name": "a.svg", "mimeType": "image/svg+xml", "buffer": PICTURE})
    for ticks, unit in (([(700, 500), (400, 500)], "gpm"), ([(100, 100), (100, 300)], "ft")):
        for place in ((100, 500), *ticks):
            tap(*spot(page, *place))
        page.get_by_label("At mark 1").fill("0")
        page.get_by_label("At mark 2").fill("400")
        page.get_by_label("At mark 3").fill("200")
        page.locator(".axis select").select_option(unit)
        press(page, "Next")
    tap(*spot(page, 325, 181))
    expect(page.locator("#prompt")).to_contain_text("Point 11 of 11")
    assert shown_point(page) == approx([240, 300], abs=4)


def trace_by_points(page, tap):
    press(page, "Clear")
    press(page, "Add a point")
    for place in ((100, 150), (550, 260), (325, 177.5)):
        tap(*spot(page, *place))
    assert shown_point(page) == approx([322.5, 150], abs=4)


def trace_smaller_impeller(page):
    """On the picture that the pump keeps, whose axes are not marked again."""
    press(page, "Trace another impeller")
    expect(page.locator("#prompt")).to_contain_text("Tap the head curve once")
    page.wait_for_function(IS_PAINTED)
    facts = json.loads(page.locator("#tracer").get_attribute("data-tracing"))
    xs, ys = zip(*(mark["at"] for mark in facts["marks"]), strict=True)
    size = map(float, facts["shown"].split(",")[9:])
    x, y = min(xs) + 0.3 * (max(xs) - min(xs)), max(ys) - 0.516 * (max(ys) - min(ys))
    page.mouse.click(*spot(page, x, y, *size))
    page.get_by_label("Impeller, in").fill("8")
    expect(page.locator("#prompt")).to_contain_text("Point 11 of 11")
    press(page, "Use this curve")


def shown_point(page):
    text = settled(page).locator("#prompt").inner_text()
    return [float(number) for number in re.search(r"is (\S+) ft at (\S+) gpm", text).groups()]


def test_paste_upload_and_trace(browser, site_url):
    with light_page(browser, site_url, has_touch=True) as page:
        page.goto("workbench/")
        cell = settled(page).locator("[data-grid='pumps.1.points'] input").first
        cell.evaluate(PASTE, "Q (gpm)\tH (ft)\n0\t340\n150\t320\n300\t240")
        press(page, "Use this curve")
        assert result(page, "shut_off_head") == approx(340 * FOOT)

        press(page, "Paste or import")
        data = workbook({"A": [["Q gpm", "H ft"], [0, 360], [150, 330], [300, 250]]})
        file = {"name": "pump.xlsx", "mimeType": "application/zip", "buffer": data}
        page.locator("[data-file=curve]").set_input_files(file)
        press(page, "Use this curve")
        assert result(page, "shut_off_head") == approx(360 * FOOT)

        press(page, "Paste or import")
        trace(page, page.mouse.click)
        page.keyboard.press("Delete")
        expect(page.locator("#prompt")).to_contain_text("Point 10 of 10")
        page.keyboard.press("f")
        expect(page.locator("#prompt")).to_contain_text("Point 11 of 11")
        trace_by_points(page, page.mouse.click)
        page.mouse.down()
        page.mouse.move(*spot(page, 400, 200), steps=3)
        page.mouse.up()
        head, flow = shown_point(page)
        assert [head, flow] == approx([300, 200], abs=3)
        page.keyboard.press("Shift+ArrowUp")
        assert shown_point(page)[0] > head + 5
        press(page, "← Workbench")
        press(page, "Paste or import")
        press(page, "Trace a picture")
        assert shown_point(page)[0] > head + 5
        expect(page.locator(".picture canvas")).to_be_visible()
        page.wait_for_function(IS_PAINTED)
        page.reload()
        assert shown_point(page)[0] > head + 5
        expect(page.locator(".picture canvas")).to_be_visible()
        page.wait_for_function(IS_PAINTED)
        page.get_by_label("Impeller, in").fill("10")
        press(page, "Use this curve")
        assert result(page, "shut_off_head") == approx(350 * FOOT, rel=0.01)
        assert page.locator(".source-picture > svg").evaluate(DARKEST_UNDER_FIT) < 200
        trace_smaller_impeller(page)
        page.get_by_text("Speed, trim, on or off").click()
        page.locator("[name='pumps.1.trim']").first.fill("9 in")
        expect(page.get_by_text("curves for 8 in and 10 in").first).to_be_attached()
        assert result(page, "shut_off_head") == approx(0.81 * 350 * FOOT, rel=0.01)

        page.set_viewport_size({"width": 390, "height": 800})
        press(page, "Paste or import")
        trace(page, page.touchscreen.tap)
        trace_by_points(page, page.touchscreen.tap)
        touch = page.context.new_cdp_session(page)
        for kind, y in (
            ("touchStart", 177.5),
            ("touchMove", 230),
            ("touchMove", 250),
            ("touchEnd", 0),
        ):
            points = [dict(zip("xy", spot(page, 325, y), strict=True))] if y else []
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        expect(page.locator("#prompt")).to_contain_text(re.compile(r"is 2[45]\d"))
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
