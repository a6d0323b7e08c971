"""Work is kept in the database: moved there, given versions, and never lost in silence."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pytest import approx

from support.browser import NO_CHART_WORKER, US_LOCALE, chromium_path, light_page
from support.networks import town
from support.pages import FILLABLE, HOLD_WORKER, open_project, result, settled, stored

RELEASED = json.loads((Path(__file__).parents[1] / "site/released-store.json").read_text("utf-8"))
SEED = "(texts) => Object.entries(texts).forEach((each) => localStorage.setItem(...each))"
OLD_COPIES = """() => Object.fromEntries(
  Object.entries(localStorage).filter(([key]) => key.startsWith("pumpbook.")))"""
WRITE_OFTEN = """async () => {
  const { transact } = await import("../static/js/database.js");
  const { readVersions, writeRecord } = await import("../static/js/versions.js");
  for (let hour = 0; hour < 200; hour++) {
    Date.now = () => hour * 3600e3;
    await transact("readwrite", (stores) => writeRecord(stores, "pumpbook.project.a", `${hour}`));
  }
  return (await readVersions("pumpbook.project.a")).map(({ text }) => Number(text));
}"""
AS_SAFARI = """Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." });
navigator.storage.persist = async () => false;
navigator.canShare = () => true;
navigator.share = async ({ files: [file] }) => { window.shared = [file.name, await file.text()]; };
"""


@pytest.fixture
def page(browser, site_url):
    with light_page(browser, site_url) as page:
        page.context.add_init_script(FILLABLE + HOLD_WORKER)
        yield page


def level(page):
    return page.get_by_label("Destination level", exact=True)


def press(page, name):
    settled(page).get_by_role("button", name=name).first.click()
    return settled(page)


def edited(page, text="299"):
    page.goto("workbench/")
    level(settled(page)).fill(text)
    return settled(page)


def seeded(page, texts=RELEASED["store"]):
    page.goto("licences/")
    page.evaluate(SEED, texts)
    return page


def test_every_released_key_is_moved_and_opens(page):
    seeded(page).goto("workbench/")
    assert result(page, "flow") == approx(RELEASED["flows"]["workbench"], rel=1e-6)
    assert (stored(page), page.evaluate(OLD_COPIES)) == (RELEASED["store"], {})
    level(page).fill("250")
    # As if a crash had undone the removal of the old copies.
    seeded(settled(page)).goto("workbench/")
    expect(level(settled(page))).to_have_value("250")
    page.get_by_role("link", name="Network", exact=True).click()
    assert result(page, "flow") == approx(RELEASED["flows"]["network"], rel=1e-6)
    press(press(page, "Projects"), "Pumped loop Network")
    expect(page.locator("h1")).to_have_text("Pumped loop")


def test_the_old_copy_stays_and_is_used_until_the_new_one_is_stored(page):
    page.add_init_script("window.isFull = true")
    seeded(page).goto("workbench/")
    assert result(page, "flow") == approx(RELEASED["flows"]["workbench"], rel=1e-6)
    assert (stored(page), page.evaluate(OLD_COPIES)) == ({}, RELEASED["store"])
    page.evaluate("isFull = false")
    level(page).fill("250")
    settled(page).reload()
    expect(level(settled(page))).to_have_value("250")


def test_a_network_of_over_half_of_local_storage_is_kept_beside_an_example(page):
    junctions = "".join(f"J{n:029} 0 0.0001\n" for n in range(25_000))
    pipes = "".join(f"P{n:029} R J{n:029} 10 100 130\n" for n in range(25_000))
    places = "".join(f"J{n:029} {n % 150} {n // 150}\n" for n in range(25_000))
    text = (
        f"[JUNCTIONS]\n{junctions}[RESERVOIRS]\nR 50\n[PIPES]\n{pipes}"
        f"[COORDINATES]\nR 0 -1\n{places}[OPTIONS]\nUnits LPS"
    )
    page.goto("network/")
    upload = {"name": "city.inp", "mimeType": "text/plain", "buffer": text.encode()}
    settled(page).set_input_files("input[type=file]", upload)
    expect(page.locator("h1")).to_have_text("city")
    settled(page).get_by_label("Open an example").select_option("irrigation")
    settled(page).goto("network/")
    assert result(page, "supply") == approx(0.0025)
    assert max(map(len, stored(page).values())) > 2.5 * 2**20


def test_each_sitting_leaves_a_version_to_go_back_to(page):
    edited(page, "299")
    edited(page, "310")
    level(page).fill("311")
    press(press(page, "Projects"), "Versions")
    expect(page.locator(".versions li")).to_contain_text(["Destination level was 299 ft"])
    press(page, "Go back to")
    expect(page.locator(".versions li")).to_contain_text(["was 311 ft", "The same as now"])
    expect(level(press(page, "← Workbench"))).to_have_value("299")


def test_versions_are_thinned_so_that_old_and_recent_ones_stay(page):
    page.goto("licences/")
    hours = page.evaluate(WRITE_OFTEN)
    assert (len(hours), hours[:4], hours[-1]) == (30, [198, 197, 196, 195], 0)
    assert any(50 < hour < 150 for hour in hours)


def test_of_two_edits_at_once_the_one_that_is_replaced_is_kept(page):
    other = edited(page).context.new_page()
    other.add_init_script("window.BroadcastChannel = class { postMessage() {} }")
    other.goto("workbench/")
    settled(other)
    level(page).fill("301")
    settled(page)
    level(other).fill("302")
    expect(other.locator("#banner-clash")).to_contain_text("Another tab changed this")
    assert '"302 ft"' in open_project(other)
    assert any('"301 ft"' in text for text in stored(other, "versions").values())


def test_storage_that_is_denied_is_said_and_the_file_still_saves(page):
    page.add_init_script(
        """for (const name of ["indexedDB", "localStorage", "sessionStorage"]) {
          Object.defineProperty(window, name, { get() { throw new Error("denied"); } });
        }"""
    )
    expect(edited(page).locator("#banner-storage")).to_contain_text("not being kept")
    page.get_by_role("link", name="Calculators").click()
    page.get_by_role("link", name="Workbench", exact=True).click()
    expect(level(page)).to_have_value("299")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save file").click()
    assert '"299 ft"' in download.value.path().read_text("utf-8")


def test_a_full_store_keeps_the_last_save_and_catches_up_by_itself(page):
    edited(page).evaluate("isFull = true")
    level(page).fill("280")
    expect(settled(page).locator("#banner-storage")).to_contain_text("not being kept")
    assert '"299 ft"' in open_project(page)
    page.evaluate("isFull = false")
    expect(page.locator("#banner-storage")).to_have_count(0)
    assert '"280 ft"' in open_project(page)


@pytest.fixture
def page_on_disk(browser, site_url, tmp_path):
    """In a private window, Chromium counts even a write that it refused against the quota."""
    options = {"executable_path": chromium_path(), "base_url": site_url, "service_workers": "block"}
    with browser.browser_type.launch_persistent_context(
        tmp_path, locale=US_LOCALE, **options
    ) as context:
        context.add_init_script(NO_CHART_WORKER)
        yield context.new_page()


def test_under_a_real_quota_a_network_that_does_not_fit_keeps_nothing_else_out(page_on_disk):
    page = page_on_disk
    page.goto("licences/")
    # Set first, since Chromium remembers for a while how much room it had.
    limit = {"origin": page.evaluate("location.origin"), "quotaSize": 300_000}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", limit)
    edited(page).goto("network/")
    upload = {"name": "town.inp", "mimeType": "text/plain", "buffer": town(21_000).encode()}
    settled(page).set_input_files("input[type=file]", upload)
    expect(page.locator("#banner-storage")).to_be_visible()
    page.get_by_role("link", name="Workbench", exact=True).click()
    level(settled(page)).fill("280")
    assert '"280 ft"' in open_project(settled(page))
    expect(press(page, "Projects").locator(".listed:has(.error)")).to_contain_text(["town"])


def test_with_a_full_store_a_deletion_or_a_new_reading_destroys_nothing(page):
    page.goto("workbench/#tool=readings")
    head = settled(page).locator("[name='new-reading.head']")
    head.fill("271")
    before = stored(settled(page))
    page.evaluate("isFull = /^pumpbook.(deleted|project)/")
    press(page, "Log this reading")
    head.fill("265")
    press(press(press(page, "← Workbench"), "Projects"), "Delete Tank")
    expect(page.locator("#banner-storage")).to_be_visible()
    assert stored(page) == before


def test_restoring_into_a_full_store_keeps_the_deleted_copy(page):
    before = stored(press(press(edited(page), "Projects"), "Delete Tank"))
    page.evaluate("isFull = true")
    expect(press(page, "Undo").locator("#banner-storage")).to_be_visible()
    assert stored(page) == before
    assert any(key.startswith("pumpbook.deleted.") for key in before)


def test_back_with_the_focus_in_a_box_shows_the_earlier_number(page):
    page.goto("pipe-friction/#flow=10&units=us")
    settled(page).evaluate("location.hash = 'flow=20&units=us'")
    box = page.get_by_label("Flow", exact=True)
    expect(box).to_have_value("20")
    box.fill("200")
    settled(page).go_back()
    expect(box).to_have_value("10")


@pytest.mark.parametrize("over", ["the example", "a project"])
def test_typing_that_python_never_saw_keeps_its_units(page, over):
    if over == "a project":
        edited(page).evaluate("isDeaf = true")
    else:
        page.route("**/snapshot.pack", lambda request: None)
        page.goto("workbench/")
    level(page).fill("280")
    page.goto("licences/")
    page.unroute_all(behavior="ignoreErrors")
    page.goto("water/")
    press(press(page, "US"), "SI").goto("workbench/")
    expect(level(settled(page))).to_have_value("85.344")
    assert '"280 ft"' in open_project(page)
    assert page.evaluate("Object.keys(localStorage).filter((key) => /typing/.test(key))") == []


def test_typing_over_a_version_that_is_gone_is_reported(page):
    edited(page).evaluate("isDeaf = true")
    level(page).fill("280")
    other = edited(page.context.new_page(), "310")
    page.close()
    other.reload()
    expect(other.locator("#banner-unapplied")).to_contain_text("Destination level: 280 ft")
    expect(level(settled(other))).to_have_value("310")


def test_the_released_journal_has_no_units_so_it_is_only_reported(page):
    events = [{"type": "input", "name": "destination.level", "value": "280"}]
    seeded(page, {"pumpbook-unsaved": json.dumps({"place": "", "events": events})})
    page.goto("workbench/")
    expect(page.locator("#banner-unapplied")).to_contain_text("destination level: 280")
    expect(level(settled(page))).to_have_value("289")


def test_a_number_that_is_being_typed_keeps_its_unit_when_the_pages_units_change(page):
    page.goto("water/")
    press(press(page, "US"), "SI")
    page.evaluate("localStorage.removeItem('pumpbook-units')")  # so the page starts in US units
    held = []
    page.route("**/snapshot.pack", lambda request: held.append(request))
    page.goto("workbench/")
    level(page).fill("28")
    page.unroute_all()
    expect(level(settled(page))).to_have_value("28 ft")
    page.keyboard.type("0")
    assert '"280 ft"' in open_project(settled(page))


def test_a_link_that_follows_an_edit_at_once_carries_it(page):
    page.goto("pipe-flow/")
    settled(page).evaluate(
        """() => {
          const box = document.querySelector("[name=head_loss]");
          box.value = "7";
          box.dispatchEvent(new Event("input", { bubbles: true }));
          document.querySelector("main a[href*='pipe-friction/']").click();
        }"""
    )
    page.wait_for_url("**/pipe-friction/**")
    assert result(page, "head_loss") == approx(7 * 0.3048, rel=1e-4)
    page.go_back()
    expect(settled(page).locator("[name=head_loss]")).to_have_value("7")
    page.goto("licences/")
    page.goto("pipe-flow/")
    expect(settled(page).locator("[name=head_loss]")).to_have_value("7")


def test_a_reading_and_a_pasted_curve_outlive_a_reload(page):
    page.goto("workbench/#tool=readings")
    settled(page).locator("[name='new-reading.head']").fill("271.5")
    page.reload()
    expect(settled(page).locator("[name='new-reading.head']")).to_have_value("271.5")
    table = "Q (gpm)\tH (ft)\n0\t340\n150\t320\n300\t240"
    press(press(page, "← Workbench"), "Paste or import").locator("textarea").fill(table)
    page.reload()
    expect(settled(page).locator("textarea")).to_have_value(table)


def test_safari_is_told_of_its_seven_days_and_can_share_an_export(page):
    page.add_init_script(AS_SAFARI)
    level(edited(page)).blur()
    expect(page.locator("#banner-safekeeping")).to_contain_text("seven days")
    expect(press(page, "Keep it safe").locator("#safekeeping")).to_contain_text("Home Screen")
    press(press(page, "Export everything"), "Share file")
    expect(page.locator("#last-export")).to_contain_text("Nothing has changed since")
    name, text = page.wait_for_function("() => window.shared").json_value()
    assert (name, len(json.loads(text)["records"])) == ("pumpbook-everything.json", 1)


@pytest.mark.parametrize(("answer", "phrase"), [("true", "has agreed"), ("false", "not agreed")])
def test_the_browsers_answer_on_keeping_the_work_is_passed_on(page, answer, phrase):
    page.add_init_script(f"navigator.storage.persist = async () => {answer}")
    expect(press(edited(page), "Projects").locator("#safekeeping")).to_contain_text(phrase)
    page.evaluate(
        """() => { dispatchEvent(Object.assign(new Event("beforeinstallprompt"), {
          prompt: () => (window.prompted = true) })); }"""
    )
    assert press(page, "Install pumpbook").evaluate("prompted")
