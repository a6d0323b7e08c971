"""A calculator under `panel serve`. This needs no build of the site."""

import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from support.browser import watched_page

SCRIPT = 'import pumpbook\npumpbook.app("pipe-friction", diameter="100 mm").servable()\n'


@pytest.fixture
def server_url(tmp_path):
    script = tmp_path / "friction.py"
    script.write_text(SCRIPT)
    command = [sys.executable, "-m", "panel", "serve", script, "--address=localhost", "--port=0"]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, **options) as server:
        try:
            found = (re.search(r"running at: (http://\S+/)", line) for line in server.stdout)
            yield next(filter(None, found))[1]
        finally:
            server.kill()  # it can miss a request to terminate, and the test would never end


def test_a_served_calculator_answers_edits(browser, server_url):
    with watched_page(browser, server_url, viewport={"width": 390, "height": 800}) as page:
        page.goto("friction")
        velocity = page.locator('[data-result="velocity"]')
        flow = page.get_by_label(re.compile(r"^Flow \("))

        # In a 100 mm bore, 10 L/s moves at 4/π m/s.
        flow.fill("10 L/s")
        flow.press("Enter")
        expect(velocity).to_have_text("1.27 m/s")
        expect(flow).to_have_value("36")
        page.get_by_role("button", name="US", exact=True).click()
        expect(velocity).to_have_text("4.18 ft/s")
        expect(page.locator(".bk-Figure")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 390

        flow.fill("<b>much</b>")
        flow.press("Enter")
        expect(page.get_by_role("alert")).to_contain_text("<b>much</b>")
        expect(velocity).to_have_count(0)
        expect(page).to_have_title("Pipe friction loss")
