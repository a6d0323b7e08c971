"""The libraries that read xls and ods files are fetched, and run, when such a file is opened."""

from playwright.sync_api import expect

from support.browser import light_page
from support.pages import settled
from support.workbooks import ods_workbook, xls_workbook


def test_xls_and_ods_files_are_read(browser, site_url):
    with light_page(browser, site_url) as page:
        page.goto("workbench/")
        settled(page).get_by_role("button", name="Paste or import").click()
        for count, write in ((3, xls_workbook), (4, ods_workbook)):
            rows = [["Q gpm", "H ft"], *([100 * n, 360 - 9 * n**2] for n in range(count))]
            file = {"name": "pump", "mimeType": "application/zip", "buffer": write({"A": rows})}
            page.locator("[data-file=curve]").set_input_files(file)
            expect(page.locator("#points summary")).to_have_text(f"{count} points")
