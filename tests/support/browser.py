"""A real Chromium and a loopback server, for tests of the built site."""

import os
import shutil
import threading
from contextlib import contextmanager

from pumpbook_build.server import SiteServer

SUB_PATH = "/some/sub-path/"
CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
# The site starts in the units of the locale. The workbench's first example is in US units.
US_LOCALE, SI_LOCALE = "en-US", "en-GB"
PATIENCE = 45_000  # ms; Python is slow to start on a busy machine, and no test is about speed
NO_CHART_WORKER = """window.Worker = class extends Worker {
  constructor(url, options) {
    if (String(url).endsWith("/chart-worker.js")) return { postMessage() {}, terminate() {} };
    super(url, options);
  }
};"""


def chromium_path():
    """The chosen or installed Chromium, or None for Playwright's own."""
    installed = filter(None, map(shutil.which, CHROMIUM_NAMES))
    return os.environ.get("PUMPBOOK_CHROMIUM") or next(installed, None)


def without(files, *names):
    return {name: content for name, content in files.items() if name not in names}


class WeakSignal(dict):
    """A site's files. The `dropped` ones lose their connection, and the `stalled` ones wait."""

    def __init__(self, files, dropped=(), stalled=()):
        super().__init__(files)
        self.dropped, self.stalled = dropped, stalled
        self.asked, self._returned = [], threading.Event()

    def __getitem__(self, name):
        self.asked.append(name)
        if name in self.stalled:
            self._returned.wait(2 * PATIENCE / 1000)
        if name in self.dropped:
            raise ConnectionAbortedError(name)
        return super().__getitem__(name)

    def recover(self):
        self.dropped = self.stalled = ()
        self._returned.set()


@contextmanager
def serving(files, prefix=SUB_PATH):
    """A running server. Its `url` is the site's root, and its `files` may be replaced."""
    with SiteServer(0, prefix) as server:
        server.files = files
        server.handle_error = lambda *_: None  # a dropped connection is no fault here
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@contextmanager
def watched_page(browser, site_url, locale=US_LOCALE, **context_options):
    """A page in a fresh profile. Fails on an uncaught error, or a request outside the site."""
    context = browser.new_context(base_url=site_url, locale=locale, **context_options)
    context.set_default_timeout(PATIENCE)
    faults = []

    def check_request(request):
        if not request.url.startswith((site_url, "blob:", "data:")):
            faults.append(f"Request outside the site: {request.url}")

    context.on("request", check_request)
    context.on("weberror", lambda failure: faults.append(failure.error.stack or str(failure.error)))
    # Python's tracebacks arrive here, and pytest shows them when a test fails.
    context.on("console", lambda line: print(f"console.{line.type}: {line.text}"))
    try:
        yield context.new_page()
    finally:
        context.close()
    assert not faults, "\n".join(faults)


@contextmanager
def light_page(browser, site_url, locale=US_LOCALE, **context_options):
    """A watched page that neither loads Bokeh nor saves the site, which take most of its time."""
    with watched_page(
        browser, site_url, locale, service_workers="block", **context_options
    ) as page:
        page.context.add_init_script(NO_CHART_WORKER)
        yield page
