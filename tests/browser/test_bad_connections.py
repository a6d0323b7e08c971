"""On a bad connection the site says what is wrong, shows no false number, and carries on later."""

import re

import pytest
from playwright.sync_api import expect
from pytest import approx

from pumpbook import calculate
from pumpbook_build import server as site_server
from support.browser import WeakSignal, serving, watched_page, without
from support.pages import offline_page, result, settled

AT_100 = calculate("pipe-friction", flow="100 gpm").results["head_loss"]
SIGN_IN = {"content_type": "text/html", "body": "<h1>Sign in to the wifi</h1>"}
SIGNAL_RETURNS = "() => { dispatchEvent(new Event('online')); }"
NO_LONG_TIMERS = """{
  const set = setTimeout;
  window.setTimeout = (call, wait, ...given) => wait >= 4000 || set(call, wait, ...given);
}"""
CACHED = """async () => {
  const cache = await caches.open((await caches.keys())[0]);
  const requests = await cache.keys();
  const sizes = requests.map(async (each) => (await (await cache.match(each)).blob()).size);
  return Object.fromEntries((await Promise.all(sizes)).map((size, i) => [requests[i].url, size]));
}"""
DAMAGE = """async (urls) => {
  const cache = await caches.open((await caches.keys())[0]);
  for (const url of urls) {
    if (url.includes("scipy")) await cache.put(url, new Response("Half a file"));
    else await cache.delete(url);
  }
}"""


def flow(page):
    return page.get_by_label("Flow", exact=True)


def failure(page):
    return settled(page, "error").locator("#banner-failure")


def expect_offline(page, status):
    expect(page.locator("html")).to_have_attribute("data-offline", status)


def test_with_any_one_script_lost_no_result_looks_current(browser, site_files):
    html = site_files["pipe-friction/index.html"].decode()
    scripts = re.findall(r'"\.\./([^"]+\.js)"', html)
    scripts += [f"static/js/{name}.js" for name in ("worker", "python", "interpreter")]
    assert {"static/js/morph.js", "static/js/charts.js", "vendor/morphdom.js"} <= set(scripts)
    with serving(site_files) as server:
        for script in scripts:
            server.files = without(site_files, script)
            with watched_page(browser, server.url) as page:
                page.goto("pipe-friction/")
                expect(failure(page)).to_contain_text(f"404 for {script.rpartition('/')[2]}")
                flow(page).fill("100")
                expect(page.locator(".answer dl")).to_have_css("opacity", "0.45")
                expect(page.locator("#results")).to_have_css("opacity", "0.45")
                settled(page, "error")


@pytest.mark.parametrize(
    ("lost", "by_itself"),
    [
        ("static/js/morph.js", True),
        ("static/js/morph.js", False),
        ("runtime/pyodide.asm.wasm", True),
        ("runtime/pyodide.asm.mjs", False),
        ("runtime/index.json", False),
    ],
)
def test_a_start_that_was_cut_off_resumes_with_what_was_typed(browser, site_files, lost, by_itself):
    files = WeakSignal(site_files, dropped=[lost])
    with serving(files) as server, watched_page(browser, server.url) as page:
        if not by_itself:
            page.add_init_script(NO_LONG_TIMERS)
        page.goto("pipe-friction/")
        expect(failure(page)).to_contain_text("no connection")
        flow(page).fill("100")
        files.recover()
        if not by_itself:
            page.get_by_role("button", name="Try again").click()
        assert result(page, "head_loss") == approx(AT_100)
        expect(page.locator(".banner")).to_have_count(0)
        expect(page.locator(".answer dl")).to_have_css("opacity", "1")


@pytest.mark.parametrize("name", ["page.js", "worker.js", "index.json", "*.pack", "*.wasm"])
def test_a_sign_in_page_is_named(page, name):
    page.context.route(f"**/{name}", lambda request: request.fulfill(**SIGN_IN))
    page.goto("water/")
    expect(failure(page)).to_contain_text("sign-in page")


def test_a_wrong_content_type_is_overcome_or_named(page, monkeypatch):
    monkeypatch.setitem(site_server.CONTENT_TYPES, ".mjs", "text/plain")
    page.goto("pipe-friction/#flow=100&units=us")
    expect(failure(page)).to_contain_text("as text/plain, not as JavaScript")
    monkeypatch.undo()
    monkeypatch.setitem(site_server.CONTENT_TYPES, ".wasm", "application/octet-stream")
    with page.context.expect_console_message(lambda line: "octet-stream" in line.text):
        page.reload()
    assert result(page, "head_loss") == approx(AT_100)


def test_a_stalled_download_is_named_and_carries_on(browser, site_files):
    stalled = ["static/js/morph.js", "runtime/snapshot.pack", "runtime/scipy.pack"]
    sites = [WeakSignal(site_files, stalled=[name]) for name in stalled]
    with (
        serving(sites[0]) as script,
        serving(sites[1]) as python,
        serving(sites[2]) as pack,
        watched_page(browser, script.url) as first,
        watched_page(browser, python.url) as second,
        watched_page(browser, pack.url) as third,
    ):
        pages = (first, second, third)
        for page in pages:
            page.goto("network/", wait_until="commit")
        for page in pages:
            expect(settled(page, "error").get_by_text("has stalled")).to_be_visible()
        for site in sites:
            site.recover()
        for page in pages:
            assert result(page, "flow") > 0
            expect(page.locator(".banner")).to_have_count(0)


def test_a_pack_that_cannot_be_fetched_stops_only_its_page(browser, site_files):
    files = WeakSignal(site_files, stalled=["runtime/scipy.pack"])
    with serving(files) as server, watched_page(browser, server.url) as page:
        page.goto("workbench/")
        settled(page).get_by_role("link", name="Network", exact=True).click()
        expect(page.locator("#progress")).to_contain_text("the network solver")
        page.get_by_role("link", name="Calculators").click()
        expect(page.locator(".hero")).to_be_visible(timeout=10_000)

        files.recover()
        files.dropped = ["runtime/scipy.pack"]
        page.get_by_role("link", name="Network", exact=True).click()
        expect(settled(page, "error").locator("#failure")).to_contain_text("no connection")
        page.get_by_role("link", name="Workbench", exact=True).click()
        assert result(page, "flow") > 0
        page.go_back()
        settled(page, "error")
        files.recover()
        page.evaluate(SIGNAL_RETURNS)
        expect(settled(page).locator(".map")).to_be_visible()


def test_typing_on_a_page_that_lacks_its_pack_waits_for_it(browser, site_files):
    files = WeakSignal(site_files, ["runtime/scipy.pack"], ["runtime/snapshot.pack"])
    with serving(files) as server, watched_page(browser, server.url) as page:
        page.goto("network/")
        page.get_by_label("Length of Main").fill("1234")
        files.recover()
        files.dropped = ["runtime/scipy.pack"]
        expect(page.locator("#failure")).to_contain_text("not on this device yet")
        files.recover()
        expect(settled(page).get_by_label("Length of Main")).to_have_value("1234")


def test_a_first_saving_that_is_cut_off_says_so_in_view_and_resumes(browser, site_files):
    files = WeakSignal(site_files, dropped=["runtime/scipy.pack"])
    with serving(files) as server, watched_page(browser, server.url) as page:
        page.goto("workbench/")
        expect_offline(page, "paused")
        notice = page.locator("#offline")
        expect(notice).to_contain_text(re.compile(r"Not ready to work offline.*\d+ of \d+ MB"))
        expect(notice).to_be_in_viewport(ratio=0.9)
        files.recover()
        page.evaluate(SIGNAL_RETURNS)
        expect_offline(page, "ready")
        assert files.asked.count("handbook/index.html") == 1


def test_a_copy_with_holes_is_not_called_ready_until_it_is_repaired(browser, site_files):
    files = WeakSignal(site_files)
    with serving(files) as server, watched_page(browser, server.url) as page:
        page.goto("water/")
        expect_offline(page, "ready")
        whole = page.evaluate(CACHED)
        page.evaluate(DAMAGE, [url for url in whole if re.search("scipy.pack|handbook", url)])
        page.context.new_cdp_session(page).send("Network.clearBrowserCache")
        files.dropped = site_files
        page.reload()
        expect_offline(settled(page), "paused")
        files.recover()
        page.evaluate(SIGNAL_RETURNS)
        expect_offline(page, "ready")
        assert page.evaluate(CACHED) == whole


def test_offline_a_page_that_is_not_on_the_device_says_so(browser, site_files):
    with offline_page(browser, site_files) as page:
        page.evaluate(DAMAGE, [url for url in page.evaluate(CACHED) if "/water/" in url])
        page.context.new_cdp_session(page).send("Network.clearBrowserCache")
        page.goto("water/")
        expect(page.locator("body")).to_contain_text("not on this device")
