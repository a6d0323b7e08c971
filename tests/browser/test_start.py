"""Python starts from its snapshot, or else the plain way, and nothing heavy comes first."""

import gzip
from functools import cache
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pytest import approx

from pumpbook import calculate, example, solve
from pumpbook.calculators.registry import all_calculators
from support.browser import serving, watched_page, without
from support.pages import result, settled, stored
from support.values import si
from support.webkit import webkit

WALK = Path(__file__).with_name("walk.js").read_text("utf-8")
SNAPSHOT = "runtime/snapshot.pack"
HEAVY = ("numpy.pack", "scipy.pack", "charts.pack", "bokeh.min.js", "chart-worker.js")
WALK_PATIENCE = 240  # seconds
# Changes are told in batches, so only the value before each one shows every step.
WATCH_PROGRESS = """window.earlier = [];
new MutationObserver((changes) => {
  const steps = changes.filter(({ target }) => target.matches("progress"));
  earlier.push(...steps.map(({ oldValue }) => Number(oldValue)));
}).observe(document, { subtree: true, attributeFilter: ["value"], attributeOldValue: true });"""


def walk_in_chromium(browser, url, routes):
    with watched_page(browser, url) as page:
        page.goto("water/")
        limit = f"new Promise((_, fail) => setTimeout(fail, {1000 * WALK_PATIENCE}, 'Too slow'))"
        return page.evaluate(f"(routes) => Promise.race([({WALK})(routes), {limit}])", routes)


def walk_in_webkit(_, url, routes):
    with webkit(WALK_PATIENCE) as driver:
        driver.get(f"{url}water/")
        return driver.execute_script(f"return ({WALK})(arguments[0])", routes)


@cache
def native_results():
    return {name: dict(calculate(name).results) for name in all_calculators()}


@pytest.mark.parametrize("walk", [walk_in_chromium, walk_in_webkit])
@pytest.mark.parametrize("way", ["restored", "plain"])
def test_every_example_gives_the_native_result(browser, site_files, walk, way):
    names = list(all_calculators())
    # The plain start is a fallback, so the two engines share its calculators between them.
    names = names if way == "restored" else names[walk is walk_in_webkit :: 2]
    with serving(site_files if way == "restored" else without(site_files, SNAPSHOT)) as server:
        seen = walk(browser, server.url, [*names, "network"])
    assert (seen["python"], seen["banner"]) == (way, False)
    for name in names:
        assert seen["found"][name] == approx(native_results()[name], rel=1e-9), name
    assert seen["found"]["network"]
    project = example("industrial")
    project["destination"]["level"] = "2845 ft"
    assert seen["edited"] == approx(dict(solve(project).results), rel=1e-9)
    assert si(f"{seen['duty']} gpm") == approx(seen["edited"]["flow"], rel=1e-9)


def scrambled(snapshot):
    """A whole file with a sound header, but whose heap is another's."""
    memory = gzip.decompress(snapshot)
    return gzip.compress(memory[:-8_000_000] + b"\xa5" * 8_000_000, 1)


@pytest.mark.parametrize(
    "damage",
    [lambda pack: pack[: len(pack) // 2], lambda _: gzip.compress(b"Sign in " * 99), scrambled],
    ids=["cut short", "another file", "scrambled"],
)
def test_a_restore_that_fails_goes_unnoticed(browser, site_files, damage):
    files = site_files | {SNAPSHOT: damage(site_files[SNAPSHOT])}
    with serving(files) as server, watched_page(browser, server.url) as page:
        page.goto("water/#temperature=450%20K")
        # The IAPWS-95 release gives 890.341 kg/m³ at 450 K.
        assert result(page, "density") == approx(890.341, rel=1e-4)
        expect(page.locator("html")).to_have_attribute("data-python", "plain")
        expect(page.locator(".banner")).to_have_count(0)


def test_the_snapshot_alone_serves_the_workbench_with_svg_charts(browser, site_files):
    packs = [name for name in site_files if name.endswith(".pack")]
    unused = [name for name in packs if name not in (SNAPSHOT, "runtime/data.pack")]
    files = without(site_files, "vendor/bokeh.min.js", *unused)
    with serving(files) as server, watched_page(browser, server.url) as page:
        page.add_init_script(WATCH_PROGRESS)
        page.goto("workbench/")
        chart = settled(page).locator("#chart-0 > svg")
        before = chart.inner_html()
        page.get_by_label("Destination level").fill("299")
        assert result(page, "flow") == approx(si("190.59 gpm"), rel=5e-5)
        assert chart.inner_html() != before
        expect(page.locator("html")).to_have_attribute("data-python", "restored")
        expect(page.locator(".banner")).to_have_count(0)
        progress = page.evaluate("[...earlier, document.querySelector('progress').value]")
        assert progress == sorted(progress)
        assert 0 <= progress[0] < progress[-1] <= 1


def test_panel_and_bokeh_are_not_asked_for_until_the_page_is_ready(browser, site_url):
    with watched_page(browser, site_url, service_workers="block") as page:
        held, asked = [], []
        page.context.route("**/data.pack", lambda request: held.append(request))
        page.context.on("request", lambda request: asked.append(request.url))
        with page.context.expect_event("requestfinished", lambda each: SNAPSHOT in each.url):
            page.goto("workbench/")
        assert [url for url in asked if url.endswith(HEAVY)] == []
        page.context.unroute("**/data.pack")
        expect(settled(page).locator("#chart-0[data-live] canvas").first).to_be_visible()
        # The charts' worker is handed the two large files.
        assert sum(url.endswith((SNAPSHOT, ".wasm")) for url in asked) == 2


def test_each_restored_visit_names_its_projects_differently(browser, site_url):
    keys = set()
    for _ in range(2):
        with watched_page(browser, site_url, service_workers="block") as page:
            page.goto("workbench/")
            settled(page).get_by_label("Destination level").fill("299")
            keys.add(stored(settled(page))["pumpbook.current"])
    assert len(keys) == 2
