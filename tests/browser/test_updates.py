"""Two releases of the real site."""

from playwright.sync_api import expect

from pumpbook_build.service_worker import SERVICE_WORKER, service_worker
from support.browser import serving, watched_page
from support.pages import settled

LOOK_FOR_UPDATE = """async () => {
  const { installing } = await (await navigator.serviceWorker.ready).update();
  await new Promise((done) => installing.addEventListener("statechange", done));
  return installing.state;
}"""
RELEASE = (
    "async () => [document.body.dataset.release, await (await fetch('../sitemap.xml')).text()]"
)


def release(site_files, name):
    files = {
        path: content.replace(b"<body>", f'<body data-release="{name}">'.encode())
        if path.endswith(".html")
        else content
        for path, content in site_files.items()
        if path != SERVICE_WORKER
    } | {"sitemap.xml": name.encode()}
    return files | {SERVICE_WORKER: service_worker(files)}


def test_an_update_is_whole_offered_and_keeps_projects(browser, site_files):
    old, new = release(site_files, "old"), release(site_files, "new")
    # The server has only what changed, so fetching anything else again would fail the update.
    changes = {path: content for path, content in new.items() if content != old[path]}
    with serving(old) as server, watched_page(browser, server.url) as page:
        page.goto("workbench/")
        settled(page).get_by_label("Destination level").fill("299")
        expect(settled(page).locator("html")).to_have_attribute("data-offline", "ready")

        server.files = {
            path: content for path, content in changes.items() if path != "water/index.html"
        }
        assert page.evaluate(LOOK_FOR_UPDATE) == "redundant"
        expect(page.locator("#banner-update")).to_have_count(0)

        server.files = changes
        assert page.evaluate(LOOK_FOR_UPDATE) == "installed"
        expect(page.locator("#banner-update")).to_contain_text("A new version is ready")
        other = page.context.new_page()
        other.goto("licences/")
        assert page.evaluate(RELEASE) == other.evaluate(RELEASE) == ["old", "old"]
        page.get_by_role("button", name="Update now").click()
        expect(page.locator("#banner-update")).to_contain_text("Close your other")

        other.close()
        with page.expect_event("load"):
            page.get_by_role("button", name="Update now").click()
        expect(settled(page).locator('[data-result="flow"]')).to_have_text("191 gpm")
        assert page.evaluate(RELEASE) == ["new", "new"]
