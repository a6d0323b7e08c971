"""The site is built once, and served under a sub-path to one Chromium."""

import os

import pytest
from playwright.sync_api import expect, sync_playwright

from pumpbook_build.assemble import assemble
from pumpbook_build.downloads import SETTING
from support.browser import PATIENCE, SI_LOCALE, chromium_path, serving, watched_page


@pytest.fixture(scope="session")
def site_files():
    """The built site, as content by path."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(SETTING, os.environ.get(SETTING) or "pypi")
        return assemble()


@pytest.fixture(scope="session")
def site_url(site_files):
    with serving(site_files) as server:
        yield server.url


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=chromium_path())
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser, site_url):
    """A first visit. Addresses are relative to the site: `page.goto("water/")`."""
    with watched_page(browser, site_url) as page:
        yield page


@pytest.fixture
def si_page(browser, site_url):
    """The same, by a reader whose locale starts the site in SI. `page` starts in US units."""
    with watched_page(browser, site_url, SI_LOCALE) as page:
        yield page
