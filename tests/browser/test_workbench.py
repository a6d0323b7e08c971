import re

from playwright.sync_api import expect
from pytest import approx

from support.data_sheets import selector_sheet
from support.pages import PASTE, offline_page, result, settled
from support.values import si


def shown(page, name):
    return settled(page).locator(f'[data-result="{name}"]')


def test_a_level_is_raised_and_the_work_goes_on_offline(browser, site_files):
    with offline_page(browser, site_files, before=raise_level) as page:
        page.reload()
        expect(shown(page, "flow")).to_have_text("191 gpm")
        page.get_by_label("Destination level").fill("289")
        expect(shown(page, "flow")).to_have_text("200 gpm")

        page.get_by_label("Destination level").fill("high")
        settled(page, "error")
        expect(page.get_by_label("Destination level")).to_have_attribute("aria-invalid", "true")
        expect(page.get_by_label("Supply level").first).to_have_value("24")
        expect(page.locator("#answer[data-stale]")).to_contain_text("Stale")

        sheet = {"name": "a.pdf", "mimeType": "application/pdf", "buffer": selector_sheet()}
        page.get_by_label("Open a maker's PDF").set_input_files(sheet)
        expect(page.locator(".paper img")).to_be_visible()
        expect(page.get_by_label("Model", exact=True)).to_have_value("XP 40-200")

        page.goto("water/#temperature=60%20%C2%B0F")
        assert result(page, "density") == approx(999.02, rel=1e-4)


def raise_level(page):
    page.goto("workbench/")
    settled(page).get_by_label("Destination level").fill("299")
    expect(shown(page, "flow")).to_have_text("191 gpm")


def test_editing_parallel_pumps_a_speed_solve_and_the_report(page, tmp_path):
    page.goto("workbench/")
    settled(page).locator("#add-discharge").click()
    page.get_by_role("button", name="Control-valve allowance").click()
    expect(page.get_by_label("Drop", exact=True)).to_be_focused()
    page.keyboard.press("Control+a")
    page.keyboard.type("3.048 m", delay=120)
    assert result(page, "flow") == approx(si("190.59 gpm"), rel=5e-5)
    page.keyboard.press("Tab")
    expect(page.get_by_label("Drop", exact=True)).to_have_value("10")
    page.get_by_role("button", name="Move Control-valve allowance up").click()
    expect(page.locator('[id="row-discharge.4"]')).to_contain_text("Control-valve allowance")
    page.get_by_role("button", name="Remove Control-valve allowance").click()
    expect(shown(page, "flow")).to_have_text("200 gpm")

    page.get_by_role("button", name="Projects").click()
    page.get_by_role("button", name="Unequal pumps in parallel").click()
    settled(page).get_by_role("tab", name="Operation").click()
    expect(page.get_by_role("heading", name="Each running pump")).to_be_visible()
    page.get_by_role("tab", name="Pump").click()
    both = result(page, "flow")
    page.locator('[id="item-pumps.2"]').click()
    page.locator('[id="slider-pumps.2.speed"]').fill("75")
    expect(page.locator("#checks")).to_contain_text("Pump B: The pump is held shut")
    held = result(page, "flow")
    page.get_by_role("checkbox", name="Running").uncheck()
    assert result(page, "flow") == approx(held)
    assert held < both
    page.get_by_role("checkbox", name="Running").check()
    page.get_by_label("Design flow", exact=True).fill("110 m3/h")
    settled(page).get_by_role("button", name="Apply this speed").click()
    assert result(page, "flow") == approx(110 / 3600, rel=1e-5)

    page.get_by_role("button", name="Report").click()
    expect(page.locator(".sheet")).to_contain_text("From one pump to all")
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) > 2
    with page.expect_download() as download:
        page.get_by_role("button", name="Download HTML").click()
    download.value.save_as(tmp_path / "report.html")
    link = re.search(r'<a href="([^"]+)"', (tmp_path / "report.html").read_text("utf-8"))[1]
    page.goto(link)
    assert result(page, "flow") == approx(110 / 3600, rel=1e-5)


def test_two_tabs_a_killed_tab_and_a_crashed_worker_lose_nothing(page):
    raise_level(page)
    other = page.context.new_page()
    other.goto("workbench/")
    expect(shown(other, "flow")).to_have_text("191 gpm")
    other.get_by_label("Design flow", exact=True).fill("150")
    expect(page.get_by_label("Design flow", exact=True)).to_have_value("150")

    # With its clock stopped the tab never sends this edit to Python.
    other.evaluate("() => { window.setTimeout = () => 0; }")
    other.get_by_label("Destination level").fill("289")
    page.close()
    other.close()
    page = other.context.new_page()
    page.goto("workbench/")
    expect(shown(page, "flow")).to_have_text("200 gpm")

    page.workers[0].evaluate("() => { setTimeout(() => { throw new Error('crash'); }); }")
    expect(page.locator("#banner-failure")).to_contain_text("starting again")
    page.get_by_label("Destination level").fill("299")
    expect(shown(page, "flow")).to_have_text("191 gpm")
    expect(page.get_by_label("Design flow", exact=True)).to_have_value("150")
    expect(page.locator('[data-chart="0"] canvas').first).to_be_visible()


def test_back_leaves_a_tool_and_a_pasted_column_is_undone_by_keyboard(page):
    raise_level(page)
    page.get_by_role("button", name="Report").click()
    expect(page.locator(".sheet")).to_be_visible()
    page.go_back()
    expect(shown(page, "flow")).to_have_text("191 gpm")
    page.go_forward()
    expect(page.locator(".sheet")).to_be_visible()
    page.go_back()

    cell = settled(page).locator('[name="pumps.1.points.3.npsh_required"]')
    before = cell.input_value()
    cell.evaluate(PASTE, "10\n17\n")
    expect(page.locator('[name="pumps.1.points.4.npsh_required"]')).to_have_value("17")
    page.locator("h1").click()
    page.keyboard.press("Control+z")
    expect(cell).to_have_value(before)
    expect(shown(page, "flow")).to_have_text("191 gpm")


def test_a_hill_sets_the_head_and_an_unused_pressure_is_cleared(page):
    page.goto("workbench/#example=over-a-hill")
    assert result(page, "filling_head") == approx(50)
    page.get_by_role("tab", name="Operation").click()
    expect(page.locator("#results")).to_contain_text("One pump alone")
    head = result(page, "total_head")
    page.get_by_label("Destination level").fill("35 m")
    assert result(page, "total_head") == approx(head)
    page.get_by_label("Ends in").select_option("pressurized")
    settled(page).locator('[name="destination.pressure"]').fill("1.7 bar")
    settled(page).get_by_label("Ends in").select_option("free")
    expect(page.locator("#checks")).to_contain_text("Tank pressure")
    page.get_by_role("button", name="Clear them").click()
    expect(page.locator("#checks")).not_to_contain_text("Tank pressure")


def test_a_link_tapped_before_the_next_page_is_drawn_stays_in_the_site(page, site_url):
    page.goto("workbench/")
    settled(page).evaluate(
        """() => {
          const link = (text) => [...document.links].find((each) => each.textContent === text);
          link("Calculators").click();
          link("Handbook").click();
        }"""
    )
    expect(settled(page)).to_have_url(f"{site_url}handbook/")


def test_a_fault_in_pumpbook_is_admitted_and_undo_still_works(page):
    raise_level(page)
    # The page never sends this value, so Python fails on it.
    download = page.locator('[data-action="_svg"]').first
    download.evaluate("button => button.dataset.value = 'x'")
    with page.expect_console_message(lambda line: "ValueError: invalid literal" in line.text):
        download.click()
    expect(page.locator("#toasts")).to_contain_text("This is a fault in pumpbook")
    page.get_by_role("button", name="Undo").click()
    expect(shown(page, "flow")).to_have_text("200 gpm")


def test_a_profile_is_pasted_and_its_pump_trip_is_cancelled_and_run(si_page):
    page = si_page
    page.goto("workbench/#example=rising-main")
    settled(page).locator('[id="item-discharge.1"]').click()
    rows = "\n".join(f"{n * 250} m\t{10.2 + n * 0.7:.1f} m" for n in range(21))
    settled(page).get_by_label("Chainage and elevation").fill(rows)
    expect(settled(page).locator('[id="row-discharge.1"]')).to_contain_text("5000 m")

    page.get_by_role("button", name="Pump trip").click()
    settled(page).get_by_label("Air vessel").select_option("size")
    settled(page).get_by_role("button", name="Run the trip").click()
    expect(page.locator(".run-bar progress")).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator(".run-bar")).to_contain_text("Not run yet")
    page.get_by_role("button", name="Run the trip").click()
    assert result(page, "sized_vessel_volume") > 0
    assert result(page, "lowest_pressure") >= -30e3


def test_a_duty_opens_its_job_whose_answers_survive_a_reload(si_page):
    page = si_page
    page.goto("wet-well/")
    settled(page).get_by_label("Flow of one pump").fill("56.8 L/s")
    settled(page).get_by_role("link", name="Open in the workbench").click()
    expect(page.get_by_role("heading", name="Sewage lift station")).to_be_visible()
    settled(page).get_by_label("Static lift").fill("30")
    page.get_by_role("combobox", name="Force main").fill("250 mm PE100 SDR 11")
    head = result(settled(page), "total_head")
    assert 30 < head < 45
    page.reload()
    expect(settled(page).get_by_label("Static lift")).to_have_value("30")
    assert result(page, "total_head") == head
    page.get_by_role("button", name="Edit the whole system").click()
    expect(settled(page).get_by_label("Design flow", exact=True)).to_have_value("56.8")
