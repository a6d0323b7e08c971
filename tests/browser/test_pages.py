import re

import pytest
from playwright.sync_api import expect
from pytest import approx

from pumpbook import calculate
from pumpbook.calculators.registry import all_calculators
from pumpbook_site.page_registry import PAGES
from support.accessibility import serious_faults
from support.browser import watched_page
from support.pages import result, settled

GO = "(url) => { history.pushState(null, '', url); dispatchEvent(new PopStateEvent('popstate')); }"
STAND_IN = "self.early?.handOver()"  # for the page's script and its worker, as if still starting
OVERFLOW = "() => document.documentElement.scrollWidth - innerWidth"


def test_every_page_runs_with_its_charts_and_tables(page, site_url):
    page.goto("./")
    settled(page)
    complaints = []
    page.on("console", lambda line: line.type in ("warning", "error") and complaints.append(line))
    for route in PAGES:
        page.evaluate(GO, f"{site_url}{route}/".replace(f"{site_url}/", site_url))
        settled(page)
        expect(page.locator("[data-chart]:not([data-live])")).to_have_count(0)
        if route in all_calculators():
            native = calculate(route).solution.outcome
            expect(page.locator("[data-chart][data-live]")).to_have_count(len(native.charts))
            expect(page.locator("#results table")).to_have_count(len(native.tables))
    assert not complaints


@pytest.mark.parametrize(("width", "scheme"), [(390, "dark"), (1280, "light")])
def test_pages_read_before_python_starts_and_axe_finds_nothing_serious(
    browser, site_url, width, scheme
):
    options = {"viewport": {"width": width, "height": 900}, "color_scheme": scheme}
    # Calculators share their markup and axe is slow, so each is checked at one of the two widths.
    faults, spared = {}, list(all_calculators())[scheme == "dark" :: 2]
    with watched_page(browser, site_url, **options) as page:
        page.route(
            re.compile("js/(page|worker).js"),
            lambda request: request.fulfill(content_type="text/javascript", body=STAND_IN),
        )
        for route in PAGES:
            page.goto(f"./{route}")
            expect(page.locator("h1")).to_be_visible()
            page.evaluate(
                "() => document.querySelectorAll('main details').forEach((d) => { d.open = true; })"
            )
            faults[route] = ["scrolls sideways"] * (page.evaluate(OVERFLOW) > 0)
            if route not in spared:
                faults[route] += serious_faults(page)
    assert {route: found for route, found in faults.items() if found} == {}


def test_links_history_search_sharing_and_the_missing_page(si_page, site_url):
    page, held = si_page, []
    page.route("**/js/worker.js", lambda request: held.append(request))
    page.goto("water/#temperature=450%20K&embed=1")
    expect(page.locator("h1")).to_be_visible()
    expect(page.locator('[data-result="density"]')).to_be_hidden()
    expect(page.locator("header.site")).to_be_hidden()
    page.unroute("**/js/worker.js")
    # The IAPWS-95 release gives 890.341 kg/m³ at 450 K.
    assert result(page, "density") == approx(890.341, rel=1e-4)

    page.goto("water/#temperature=275%20K")
    expect(page.get_by_label("Temperature", exact=True)).to_have_value("1.85")
    page.get_by_label("Search the site").fill("head loss")
    page.locator(".finder").get_by_role("link", name="Pipe friction loss").click()
    expect(page).to_have_title("Pipe friction loss · pumpbook")
    page.get_by_label("Fittings and valves").select_option(label="Exit into a tank")
    page.get_by_role("button", name="One more Exit into a tank").click()
    assert result(page, "fitting_loss") == approx(2 * result(page, "velocity") ** 2 / (2 * 9.80665))
    page.go_back()
    assert result(page, "density") == approx(999.887, rel=1e-4)
    page.go_forward()
    expect(page.locator(".tally .count")).to_have_value("2")
    assert sum(worker.url.endswith("/worker.js") for worker in page.workers) == 1

    page.get_by_role("button", name="Share").click()
    expect(page.get_by_role("img", name="QR code")).to_be_visible()
    assert page.get_by_role("textbox", name="Link").input_value() == page.url
    assert serious_faults(page) == []
    page.keyboard.press("Escape")
    expect(page.locator("dialog")).to_have_count(0)
    assert serious_faults(page) == []

    page.goto("old/tools/moody")
    link = page.get_by_role("link", name="Moody chart")
    expect(link).to_have_attribute("href", f"{site_url}moody-chart/")


def test_an_old_browser_and_a_failed_download_are_told_plainly(browser, site_url):
    with watched_page(browser, site_url) as page:
        page.context.route("**/data.pack", lambda request: request.abort())
        page.goto("water/")
        expect(settled(page, "error").locator("#banner-failure")).to_contain_text(
            "could not be downloaded"
        )
        page.add_init_script("delete window.WebAssembly")
        page.reload()
        expect(settled(page, "error").locator("#banner-failure")).to_contain_text(
            "This browser cannot"
        )


def test_the_count_of_a_fitting_can_be_typed(page):
    page.goto("pipe-friction/#flow=50%20m3/h&length=10%20m&size=4&fittings=exit;%20gate-valve")
    page.get_by_role("button", name=re.compile("One fewer Gate")).click()
    count = page.get_by_label("Count of Exit into a tank")
    expect(page.locator(".tally li")).to_have_count(1)
    count.fill("")
    count.press_sequentially("22")
    velocity_head = result(page, "velocity") ** 2 / (2 * 9.80665)
    assert result(page, "fitting_loss") == approx(22 * velocity_head)
    expect(count).to_be_focused()
    assert min(count.bounding_box()[side] for side in ("width", "height")) >= 44
    page.get_by_role("button", name="One more Exit into a tank").click()
    expect(count).to_have_value("23")
    count.fill("2.5")
    count.blur()
    expect(count).to_have_value("23")
    count.fill("0")
    count.press("Home")
    settled(page)
    count.press("4")
    assert result(page, "fitting_loss") == approx(40 * velocity_head)
