"""The system's drawing, as a browser sets it and as a finger uses it."""

from importlib.resources import files

from playwright.sync_api import expect
from pytest import approx

from pumpbook.units import SI, US
from pumpbook_site.markup import tag
from pumpbook_site.widgets.schematic import schematic_picture
from support.accessibility import serious_faults
from support.browser import light_page
from support.pages import result, settled
from support.random_systems import systems_to_draw

FAULTS = """() => [...document.querySelectorAll("section")].flatMap((section) => {
  const boxOf = (element) => element.getBoundingClientRect();
  const svg = [...section.querySelectorAll("svg")].find((each) => boxOf(each).width);
  const frame = boxOf(svg);
  const texts = [...svg.querySelectorAll("text")].map((each) => [each.textContent, boxOf(each)]);
  const faults = 13 * svg.getScreenCTM().a < 10.9 ? ["is too small"] : [];
  texts.forEach(([words, a], index) => {
    if (a.left < frame.left || a.right > frame.right) faults.push(`${words} is off the side`);
    if (a.top < frame.top || a.bottom > frame.bottom) faults.push(`${words} is off the end`);
    for (const [other, b] of texts.slice(0, index)) {
      // A line's box has room above and below its letters, which the next line shares.
      const isLevel = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.15 * a.height;
      if (isLevel && a.left < b.right && b.left < a.right) faults.push(`${words} is on ${other}`);
    }
  });
  return faults.map((fault) => `${section.title}: ${fault}`);
})"""
ON_PIPE = """(path) => {
  const middle = path.getPointAtLength(path.getTotalLength() / 2);
  const { x, y } = middle.matrixTransform(path.getScreenCTM());
  return [x, y];
}"""


def test_no_labels_overlap_in_any_example_or_in_200_random_systems(browser):
    folder = files("pumpbook_site") / "static" / "css"
    styles = "".join(
        (folder / f"{n}.css").read_text("utf-8") for n in ("site", "drawing", "schematic")
    )
    sections = "".join(
        tag("section", schematic_picture(analysis, checks, US if n % 2 else SI), title=name)
        for n, (name, analysis, checks) in enumerate(systems_to_draw())
    )
    with browser.new_context() as context:
        page = context.new_page()
        # The margins are those of the page and of the drawing's block.
        page.set_content(f"<style>{styles}section{{margin:0 25px}}</style>{sections}")
        for width in (390, 660, 1280):
            page.set_viewport_size({"width": width, "height": 900})
            assert page.evaluate(FAULTS) == []
            assert page.evaluate("document.documentElement.scrollWidth") == width


def test_a_finger_drags_a_level_and_inserts_a_valve(browser, site_url):
    tablet = {"viewport": {"width": 820, "height": 1100}, "has_touch": True}
    with light_page(browser, site_url, **tablet) as page:
        page.goto("workbench/#example=tank-transfer&units=us")
        static, drawing = result(page, "static_head"), page.locator(".schematic svg:visible")
        box = drawing.locator('[data-level="drawing.destination.level"]').bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        finger = page.context.new_cdp_session(page)
        for kind, down in (
            ("touchStart", 0),
            ("touchMove", 20),
            ("touchMove", 40),
            ("touchEnd", None),
        ):
            points = [] if down is None else [{"x": x, "y": y + down}]
            finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        typed = page.locator('input[type=text][name="destination.level"]')
        expect(typed).not_to_have_value("289")
        level = float(
            settled(page).locator('input[type=text][name="destination.level"]').input_value()
        )
        assert 24 < level < 289
        assert result(page, "static_head") == approx(static - (289 - level) * 0.3048)
        expect(drawing).to_contain_text(f"+{level:g} ft")
        assert page.evaluate("scrollY") == 0

        pipe = drawing.locator('.along[data-action="drawing.end"][data-value="discharge.3"]')
        page.touchscreen.tap(*pipe.evaluate(ON_PIPE))
        expect(page.locator(".insertion")).to_contain_text("Rising main")
        assert serious_faults(settled(page)) == []
        page.locator(".insertion").get_by_role("button", name="Strainer").tap()
        expect(page.locator('[id="item-discharge.4"]')).to_be_focused()
        expect(page.locator('[id="item-discharge.4"]')).to_contain_text("Strainer")
        expect(drawing).to_be_in_viewport()
