"""The interactive charts, under a bare page with stand-in plots."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from pumpbook_site.charts import theme
from pumpbook_site.charts.plot import plot_to_json
from pumpbook_site.charts.scales import share_x, x_scale, y_scale
from support.browser import serving, watched_page
from support.plots import marked_up, moody, pump_stack

X_LIMITS = "i => [chart(i).model.x_range.start, chart(i).model.x_range.end]"
TICKS = "i => chart(i).axis_views.map((axis) => axis.tick_coords.major[axis.dimension])"


@pytest.fixture(scope="module")
def started(browser, site_files):
    files = site_files | {"index.html": Path(__file__).with_name("charts.html").read_bytes()}
    phone = {"viewport": {"width": 390, "height": 800}, "has_touch": True}
    with serving(files) as server, watched_page(browser, server.url, **phone) as page:
        page.goto("")
        yield page


@pytest.fixture
def pump(started):
    """The running page, freshly showing the pump's three charts."""
    show(started, (moody(), marked_up()), is_new=True)
    show(started, pump_stack(), is_new=True)
    started.evaluate("scrollTo(0, 0)")
    return started


def show(page, plots, is_new=False):
    texts = [plot_to_json(plot) for plot in share_x(plots)]
    page.evaluate("([texts, isNew]) => show(texts, isNew)", [texts, is_new])
    expect(page.locator("[data-live]:not([aria-busy])")).to_have_count(len(plots))


def pixel(page, index, x, y):
    return page.evaluate(
        """([i, x, y]) => {
          const { el, frame } = chart(i), box = el.getBoundingClientRect();
          return [box.left + frame.x_scale.compute(x), box.top + frame.y_scale.compute(y)];
        }""",
        [index, x, y],
    )


def test_charts_replace_the_stills_with_their_frames_aligned(pump):
    expect(pump.locator("[data-live]")).to_have_count(3)
    expect(pump.locator("[data-chart] > svg")).to_have_count(0)
    boxes = [slot.bounding_box() for slot in pump.locator("[data-chart]").all()]
    assert [(box["width"], box["height"]) for box in boxes] == [(358, 356), (358, 174), (358, 174)]
    assert len({pixel(pump, index, 200, 0)[0] for index in range(3)}) == 1


def test_hovering_reads_the_updated_marker(pump):
    show(pump, pump_stack(85.0))
    pump.wait_for_function("chart(0).model.y_range.end > 175")
    pump.mouse.move(*pixel(pump, 0, 100, 95))
    expect(pump.get_by_role("tooltip")).to_have_text("Operating point Flow: 100 gpm Head: 95 ft")


def test_tapping_near_a_curve_reads_it(pump):
    x, y = pixel(pump, 0, 250, 40)
    pump.touchscreen.tap(x, y + 15)
    expect(pump.get_by_role("tooltip")).to_contain_text("Head: 40 ft")


def test_a_label_with_markup_stays_text(pump):
    show(pump, (moody(), marked_up()), is_new=True)
    pump.mouse.move(*pixel(pump, 1, 150, 150))
    expect(pump.get_by_role("tooltip")).to_contain_text("<b>$$a$$</b> @x")
    expect(pump.locator("b")).to_have_count(0)


def test_zoom_moves_the_whole_stack_survives_a_redraw_and_resets(pump):
    whole = pump.evaluate(X_LIMITS, 2)
    pump.get_by_role("button", name="Zoom in").click()
    first = pump.evaluate(X_LIMITS, 2)
    pump.keyboard.press("ArrowRight")
    by_key = pump.evaluate(X_LIMITS, 2)
    pump.mouse.move(200, 250)
    pump.mouse.down()
    pump.mouse.move(220, 250)
    pump.mouse.up()
    zoomed = pump.evaluate(X_LIMITS, 2)
    assert first[0] < zoomed[0] < by_key[0]
    assert whole[0] < zoomed[0] < zoomed[1] < whole[1]
    pump.emulate_media(color_scheme="dark")
    pump.wait_for_function(f"chart(2).model.below[0].axis_line_color === '{theme.DARK.neutral}'")
    pump.emulate_media(color_scheme="light")
    assert pump.evaluate(X_LIMITS, 0) == zoomed
    pump.get_by_role("button", name="Reset").click()
    assert pump.evaluate(X_LIMITS, 2) == whole


def test_the_wheel_and_a_finger_scroll_the_page(pump):
    whole = pump.evaluate(X_LIMITS, 0)
    expect(pump.locator(".bk-events").first).to_have_css("touch-action", "auto")
    expect(pump.locator(".mount").first).to_have_css("touch-action", "auto")
    pump.mouse.move(200, 200)
    pump.mouse.wheel(0, 100)
    pump.wait_for_function("scrollY === 100")
    assert pump.evaluate(X_LIMITS, 0) == whole


def test_charts_return_to_new_slots_inside_a_closed_details(pump):
    pump.evaluate("document.querySelector('details').open = false")
    show(pump, pump_stack(), is_new=True)
    pump.get_by_text("Charts").click()
    pump.wait_for_function("chart(2)?.bbox.width === 358")
    expect(pump.locator("[data-live]")).to_have_count(3)


def test_bokeh_puts_its_ticks_where_the_svg_has_them(pump):
    for index, plot in enumerate(share_x(pump_stack())):
        across, up = pump.evaluate(TICKS, index)
        assert across == pytest.approx(x_scale(plot).ticks(theme.MOST_X_TICKS))
        assert up == pytest.approx(y_scale(plot).ticks(theme.most_y_ticks(plot)))
