"""From a maker's PDF to an operating point, in the built site."""

import base64
import json

from playwright.sync_api import expect
from pytest import approx

from support import data_sheets as sheets
from support.accessibility import serious_faults
from support.browser import light_page
from support.pages import open_project, result, settled, stored

DROP = """(data) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))], "xp.pdf"));
  const drop = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
  document.querySelector("main").dispatchEvent(drop);
}"""
# How dark the drawn page is under the middle of the chosen curve, from 0 to 255.
INK_UNDER_CHOSEN = """() => {
  const [image, path] = [".paper img", "path.chosen"].map((each) => document.querySelector(each));
  const { x, y } = path.getPointAtLength(path.getTotalLength() / 2);
  const region = path.ownerSVGElement.viewBox.baseVal;
  const scale = image.naturalWidth / region.width;
  const pen = new OffscreenCanvas(1, 1).getContext("2d");
  pen.drawImage(image, (region.x - x) * scale, (region.y - y) * scale);
  return 255 - pen.getImageData(0, 0, 1, 1).data[0];
}"""
ON_SCREEN = """(overlay, [x, y]) => {
  const spot = new DOMPoint(x, y).matrixTransform(overlay.getScreenCTM());
  return [spot.x, spot.y];
}"""


def test_a_dropped_sheet_is_tapped_reloaded_and_used_and_a_scan_is_traced(browser, site_url):
    screen = {"viewport": {"width": 820, "height": 1180}, "has_touch": True}
    with light_page(browser, site_url, **screen) as page:
        asked = []
        page.context.on("request", lambda request: asked.append(request.url))
        page.goto("workbench/")
        settled(page)
        assert [url for url in asked if "pdf" in url] == []
        page.evaluate(DROP, base64.b64encode(sheets.family_sheet()).decode())
        expect(page.locator(".paper img")).to_be_visible()
        place = [90 + 400 * 20 / 45, 392 - 280 * sheets.head(20, 0.9) / 60]
        page.touchscreen.tap(*page.locator(".paper svg").evaluate(ON_SCREEN, place))
        expect(page.get_by_label("Tested impeller", exact=True)).to_have_value("180 mm")
        assert page.evaluate(INK_UNDER_CHOSEN) > 200
        assert serious_faults(settled(page)) == []

        page.reload()
        expect(page.locator(".paper img")).to_be_visible()
        page.get_by_role("button", name="Use this curve").first.tap()
        expect(page.locator("#data-sheet")).to_have_count(0)
        assert result(page, "shut_off_head") == approx(sheets.head(0, 0.9), abs=0.6)
        (pump,) = json.loads(open_project(page))["pumps"]
        assert (len(pump["family"]), pump["picture"]["image"][:11]) == (2, "data:image/")
        assert stored(page, "pictures") == {}

        page.evaluate(DROP, base64.b64encode(sheets.scanned_sheet()).decode())
        page.get_by_role("button", name="Trace this page").tap()
        expect(page.locator("#tracer canvas")).to_be_visible()
