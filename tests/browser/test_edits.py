"""An edit's answer comes in stages, and the charts change hands, without misleading anyone."""

import pytest
from playwright.sync_api import expect
from pytest import approx

from support.browser import watched_page
from support.pages import result, settled

# Notes the page after each change: its state, and each result with whether it is marked stale.
WATCH = """() => {
  window.seen = [];
  const note = () => seen.push({
    state: document.documentElement.dataset.state,
    results: [...document.querySelectorAll("[data-result]")].map((each) =>
      [each.dataset.result, each.dataset.si, Boolean(each.closest("[aria-busy]"))]),
  });
  new MutationObserver(note).observe(document, { subtree: true, attributes: true });
}"""
DUTY_PLACE = """() => {
  const slot = document.getElementById("chart-0");
  const dot = slot.querySelector("circle[r='6']")?.getBoundingClientRect();
  if (dot) return [dot.x + dot.width / 2, dot.y + dot.height / 2];
  const { el, frame, model } = Bokeh.index.roots.find((view) => slot.contains(view.el));
  const dots = model.renderers.map((each) => each.data_source).find(({ name }) => name === "dots");
  const row = dots.get_column("label").findIndex((label) => label.startsWith("Duty"));
  const { x, y } = dots.get_row(row);
  const box = el.getBoundingClientRect();
  return [box.x + frame.x_scale.compute(x), box.y + frame.y_scale.compute(y)];
}"""


def at_rest(page):
    expect(settled(page).locator("[aria-busy], [data-chart]:not([data-live])")).to_have_count(0)
    return page


@pytest.fixture(scope="module")
def workbench(browser, site_url):
    with watched_page(browser, site_url, service_workers="block") as page:
        page.goto("workbench/#example=industrial")
        page.locator("#add-discharge").wait_for()
        settled(page).locator("#add-discharge").click()
        page.get_by_role("button", name="Throttling valve").click()
        page.get_by_label("Opening", exact=True).fill("90")
        page.get_by_label("Coefficient, fully open").fill("600")
        page.get_by_text("Speed, trim, on or off").click()
        yield at_rest(page)


def test_the_headline_comes_first_and_no_old_result_is_shown_as_current(workbench):
    page = workbench
    page.evaluate(WATCH)
    page.get_by_label("Destination level").fill("2845")
    seen = at_rest(page).evaluate("seen")
    final = {name: value for name, value, _ in seen[-1]["results"]}
    stale_beside_new_flow = set()
    for moment in seen:
        old = {name: busy for name, value, busy in moment["results"] if value != final.get(name)}
        assert all(old.values())
        assert not (old and moment["state"] == "ready")
        if "flow" not in old:
            stale_beside_new_flow |= old.keys()
    assert "efficiency" in stale_beside_new_flow


@pytest.mark.parametrize(
    ("name", "flow_falls"),
    [
        ("pumps.1.speed", True),
        ("pumps.1.trim", True),
        ("discharge.17.opening", True),
        ("supply.level", True),
        ("destination.level", False),
    ],
)
def test_the_operating_point_follows_a_slider_before_it_is_let_go(workbench, name, flow_falls):
    page, slider = workbench, workbench.locator(f'[id="slider-{name}"]')
    slider.evaluate("slider => slider.scrollIntoView({block: 'center'})")
    start, box = result(at_rest(page), "flow"), slider.bounding_box()
    share = slider.evaluate("({value, min, max}) => (value - min) / (max - min)")
    x, y = box["x"] + 8 + share * (box["width"] - 16), box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    flows, places = [start], set()
    for step in (8, 16, 24):
        page.mouse.move(x - step, y, steps=4)
        expect(page.locator(f'[id="field-{name}"]')).to_have_value(slider.input_value())
        flows.append(result(at_rest(page), "flow"))
        places.add(tuple(page.evaluate(DUTY_PLACE)))
    page.mouse.up()
    assert (len(set(flows)), len(places)) == (4, 3)
    assert flows == sorted(flows, reverse=flow_falls)
    page.get_by_role("button", name="Undo").click()
    assert result(page, "flow") == approx(start, rel=1e-9)


def test_undo_by_keyboard_takes_back_a_drag_and_not_the_typing_before_it(workbench):
    page, slider = workbench, workbench.locator('[id="slider-destination.level"]')
    start = slider.input_value()
    page.get_by_label("Supply level").press("Control+a")
    page.keyboard.type("2804", delay=30)
    slider.click(position={"x": 20, "y": 20})
    assert settled(page).get_by_label("Destination level").input_value() != start
    page.keyboard.press("Control+z")
    expect(slider).to_have_value(start)
    expect(settled(page).get_by_label("Supply level")).to_have_value("2804")


def test_a_failure_that_appears_in_a_drag_does_not_move_the_chart(workbench):
    page, slider = workbench, workbench.locator('[id="slider-supply.level"]')
    slider.scroll_into_view_if_needed()
    page.evaluate("scrollTo(0, 0)")
    chart, box = at_rest(page).locator("#chart-0").bounding_box(), slider.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"], box["y"] + 20, steps=4)
    expect(at_rest(page).locator("#answer")).to_contain_text("failed")
    assert page.locator("#chart-0").bounding_box() == chart
    page.mouse.up()
    expect(page.locator("#checks .fail").first).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    settled(page)  # the next test shares this page


def test_leaving_a_box_does_not_bring_back_its_old_text(workbench):
    page, box = workbench, workbench.get_by_label("Supply level")
    box.press("Control+a")
    page.keyboard.type("2803 f", delay=30)
    expect(page.locator("html")).not_to_have_attribute("data-state", "ready")
    page.keyboard.press("Tab")
    assert box.input_value() == "2803 f"
    box.fill("2803")
    settled(page)


def test_the_svg_charts_come_back_if_the_charts_worker_dies(workbench):
    page = workbench
    page.workers[-1].evaluate("() => { setTimeout(() => { throw new Error('crash'); }); }")
    page.get_by_label("Destination level").fill("2843")
    expect(page.locator("#chart-0 > svg")).to_be_visible()
    expect(settled(page).locator("[data-live], [aria-busy], .banner")).to_have_count(0)


@pytest.mark.parametrize("width", [390, 1280])
def test_bokeh_takes_over_an_edited_chart_without_a_jump(browser, site_url, width):
    options = {"viewport": {"width": width, "height": 900}, "service_workers": "block"}
    with watched_page(browser, site_url, **options) as page:
        held = []
        page.context.route("**/charts.pack", lambda request: held.append(request))
        page.goto("workbench/")
        settled(page).get_by_label("Destination level").fill("299")
        layout = settled(page).locator("main").bounding_box()
        place = page.evaluate(DUTY_PLACE)
        expect(page.locator("[data-live]")).to_have_count(0)
        page.context.unroute("**/charts.pack")
        assert at_rest(page).evaluate(DUTY_PLACE) == approx(place, abs=1)
        assert page.locator("main").bounding_box() == layout
