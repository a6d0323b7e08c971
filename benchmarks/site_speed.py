"""The site's speed, as ratios to bare Pyodide and to a one-field Panel app in the same run.

Run with the dev extra installed: python benchmarks/site_speed.py [rounds]
"""

import gzip
import io
import sys
import threading
import time
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler
from importlib.metadata import distribution
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, BrowserContext, FilePayload, Page, sync_playwright

from pumpbook.io.examples import example_project
from pumpbook.io.project import storage
from pumpbook_build import libraries
from pumpbook_build.assemble import assemble
from pumpbook_build.downloads import PYODIDE, npm_package
from pumpbook_build.server import SiteServer, content_type

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parent / "tests"))
from support.browser import chromium_path, serving  # noqa: E402
from support.data_sheets import family_page, pdf_file, selector_page  # noqa: E402

PROBE = (HERE / "probe.js").read_text("utf-8")
# Tall enough that the drawing and the main chart are both on screen, once it is scrolled.
WINDOW = {"width": 1280, "height": 1200}
WINDOW_OPENING = 1500  # milliseconds
INDUSTRIAL = "workbench/#example=industrial"
CALCULATORS = ("pipe-friction", "npsh-available", "affinity", "operating-point", "water")
SLOW_LINK = 20e6 / 8  # bytes a second
STOCK_SCRIPTS = (
    "bokeh/server/static/js/bokeh.min.js",
    "bokeh/server/static/js/bokeh-widgets.min.js",
    "bokeh/server/static/js/bokeh-tables.min.js",
    "panel/dist/panel.min.js",
)
# A worker's WebAssembly heap, and the files that it holds outside that heap.
MEMORY = """() => {
  const { FS, _module } = pyodide;
  const size = (node) => FS.isDir(node.mode)
    ? Object.values(node.contents ?? {}).reduce((sum, child) => sum + size(child), 0)
    : node.usedBytes ?? 0;
  return _module.HEAPU8.length + size(FS.root);
}"""
STORED = """async () => {
  let size = 0;
  for (const name of await caches.keys()) {
    for (const response of await (await caches.open(name)).matchAll()) {
      size += (await response.blob()).size;
    }
  }
  return size;
}"""


def stock_pack() -> bytes:
    """Panel and Bokeh whole and unaltered, since the site's own pack has no widgets."""
    bundle = io.BytesIO()
    with zipfile.ZipFile(bundle, "w") as archive:
        archive.writestr("pyodide_http.py", libraries.PYODIDE_HTTP)
        for library in libraries.installed():
            for file in filter(libraries.is_shipped, library.files or ()):
                archive.write(file.locate(), file.as_posix())
    return gzip.compress(bundle.getvalue(), 1)


def baseline_files(site: dict[str, bytes]) -> dict[str, bytes]:
    """Bare Pyodide as npm has it, and a one-field app on the site's own runtime."""
    own = {
        path.name: path.read_bytes() for path in (HERE / "baselines").iterdir() if path.is_file()
    }
    bare = {f"bare/{p.name}": p.read_bytes() for p in npm_package(PYODIDE).iterdir() if p.is_file()}
    stock = (Path(str(distribution(s.partition("/")[0]).locate_file(s))) for s in STOCK_SCRIPTS)
    worker = site["static/js/chart-worker.js"].decode()
    app = worker.replace(
        'pyodide.pyimport("pumpbook_site.live").ChartServer()',
        f"pyodide.runPython(`{own['one_field.py'].decode()}OneField()`)",
    ).replace('"charts"', '"stock"')
    assert "OneField" in app
    return {
        **bare,
        **{f"one-field/{path.name}": path.read_bytes() for path in stock},
        "bare/index.html": own["bare.html"],
        "bare/worker.js": own["bare-worker.js"],
        "one-field/index.html": own["one-field.html"],
        "static/js/one-field.js": app.encode(),
        "runtime/stock.pack": stock_pack(),
    }


@contextmanager
def slow_server(files: dict[str, bytes]) -> Iterator[tuple[str, list[int]]]:
    """Serves gzipped files, all through one slow link. Gives its address, and each size sent."""
    zipped = {name: gzip.compress(content, 6) for name, content in files.items()}
    link, sizes, free_at = threading.Lock(), [], [0.0]

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            name = (self.path + "index.html" * self.path.endswith("/")).removeprefix("/")
            if name not in zipped:
                return self.send_error(404)
            self.send_response(200)
            self.send_header("Content-Type", content_type(name))
            self.send_header("Content-Encoding", "gzip")
            self.send_header("Content-Length", str(len(zipped[name])))
            self.end_headers()
            with suppress(ConnectionError):
                for start in range(0, len(zipped[name]), 32_768):
                    chunk = zipped[name][start : start + 32_768]
                    with link:
                        # A late wake-up must not slow the link, so it may catch up a little.
                        begin = max(free_at[0], time.monotonic() - 0.02)
                        due = free_at[0] = begin + len(chunk) / SLOW_LINK
                    time.sleep(max(due - time.monotonic(), 0))
                    self.wfile.write(chunk)
                    sizes.append(len(chunk))
            return None

        def log_message(self, *_: object) -> None:
            pass

    with SiteServer(0) as server:
        server.RequestHandlerClass = Handler
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server.url, sizes
        server.shutdown()


def project_link(elements: int) -> str:
    """Three unequal pumps in parallel on a line of so many elements."""
    document = example_project("parallel-pumps")
    pattern = (
        {"kind": "pipe", "length": f"{1200 / elements} m", "size": "6"},
        {"kind": "fitting", "fitting": "elbow-90-long"},
        {"kind": "k", "k": "0.05"},
    )
    line = [pattern[i % 3] for i in range(elements - len(document["suction"]))]
    pumps = [*document["pumps"], document["pumps"][0] | {"name": "Pump C", "speed": "96 %"}]
    packed = storage.pack(document | {"discharge": line, "pumps": pumps})
    return f"workbench/#project={packed}&units=si"


def settled_tab(context: BrowserContext) -> Page:
    """A new window keeps a core busy with its own address bar, which is no part of a visit."""
    page = context.new_page()
    page.wait_for_timeout(WINDOW_OPENING)
    return page


@contextmanager
def fresh_page(browser: Browser, url: str, service_workers: str = "allow") -> Iterator[Page]:
    with browser.new_context(
        base_url=url, service_workers=service_workers, viewport=WINDOW
    ) as context:
        context.add_init_script(PROBE)
        context.set_default_timeout(300_000)
        yield settled_tab(context)


def time_to_ready(page: Page, address: str) -> float:
    page.goto(address)
    return page.evaluate("() => probe.ready")


def measure_starts(
    browser: Browser, url: str, files: dict[str, bytes], rounds: int
) -> dict[str, float]:
    runs = defaultdict(list)
    with slow_server(files) as (slow_url, sizes):
        for _ in range(rounds):
            for name, address in (("bare", "bare/"), ("calculator", "pipe-friction/")):
                with fresh_page(browser, url) as page:
                    runs[name].append(time_to_ready(page, address))
            for name, address in (("slow bare", "bare/"), ("slow", INDUSTRIAL)):
                with fresh_page(browser, slow_url) as page:
                    sizes.clear()
                    runs[name].append(time_to_ready(page, address))
                    runs[f"{name} bytes"].append(sum(sizes))
            with fresh_page(browser, url) as page:
                page.context.route("**/snapshot.pack", lambda request: request.abort())
                runs["plain"].append(time_to_ready(page, INDUSTRIAL))
            with fresh_page(browser, url) as page:
                runs["first"].append(time_to_ready(page, INDUSTRIAL))
                runs["visible"].append(page.evaluate("() => probe.painted()"))
                page.wait_for_selector("html[data-offline=ready]")
                page.evaluate("() => probe.settled()")
                runs["stored"].append(page.evaluate(STORED))
                # A new tab, so that nothing of the first is still running.
                context = page.context
                page.close()
                again = settled_tab(context)
                again.context.set_offline(True)
                runs["return"].append(time_to_ready(again, INDUSTRIAL))
                runs["interactive"].append(again.evaluate("() => probe.interactive"))
            with fresh_page(browser, url) as page:
                time_to_ready(page, INDUSTRIAL)
                waits = page.evaluate("() => probe.editsWhileChartsLoad('destination.level', 2841)")
                runs["longest wait"].append(max(waits))
    return {name: median(values) for name, values in runs.items()}


def edits(page: Page, name: str, first: float, count: int) -> dict[str, float]:
    """Median times for typing `count` values, none of which has been typed before."""
    values = [round(first + 3 * (i * 0.618 % 1), 4) for i in range(1, count + 1)]
    times = page.evaluate("([name, values]) => probe.edits(name, values)", [name, values])
    return {key: median(each) for key, each in times.items()}


def visits(page: Page, addresses: list[str]) -> float:
    return median(page.evaluate("(addresses) => probe.visits(addresses)", addresses))


def memory(page: Page) -> int:
    return round(sum(worker.evaluate(MEMORY) for worker in page.workers) / 1e6)


def report(name: str, took: float, base: float, target: float | None = None) -> None:
    verdict = (
        f" (target {target}: {'met' if took <= target * base else 'MISSED'})" if target else ""
    )
    print(f"{name}: {took:.0f} ms / {base:.0f} ms = {took / base:.2f}{verdict}", flush=True)


def report_starts(start: dict[str, float]) -> None:
    bare = start["bare"]
    report("Static page visible", start["visible"], bare)
    report("First visit to ready, loopback", start["first"], bare, 0.5)
    report("  a calculator", start["calculator"], bare, 0.5)
    report("  when the restore fails", start["plain"], bare)
    report("First visit to ready, 20 Mbit/s", start["slow"], start["slow bare"], 1.2)
    print(f"  MB by then: {start['slow bytes'] / 1e6:.1f} / {start['slow bare bytes'] / 1e6:.1f}")
    report("Return visit to ready, offline", start["return"], bare, 0.4)
    report("Return visit to interactive charts", start["interactive"], bare, 1.3)
    report("Slowest edit while the charts load", start["longest wait"], bare, 0.1)
    print(f"Offline copy: {start['stored'] / 1e6:.1f} MB (target 45)")


def report_use(browser: Browser, url: str) -> None:
    with fresh_page(browser, url, "block") as page:
        time_to_ready(page, "one-field/")
        one_field = median(page.evaluate("() => roundTrips(60)"))
        time_to_ready(page, project_link(30))
        for name, first in (("destination.level", 27), ("pumps.1.speed", 96)):
            times = edits(page, name, first, 30)
            report(f"Keystroke in {name} to headline", times["headline"], one_field, 4)
            report("  to main chart", times["chart"], one_field, 8)
            report("  to ready", times["ready"], one_field)
        for name, ends in (("destination.level", (31, 26)), ("pumps.1.speed", (100, 90))):
            rates = page.evaluate("(drag) => probe.drag(...drag)", [name, *ends, 3])
            print(f"Dragging {name}, in a second:", {k: round(v) for k, v in rates.items()})
        for elements in (100, 300):
            visits(page, [url + project_link(elements)])
            times = edits(page, "destination.level", 27, 10)
            print(f"With {elements} elements, ms:", {k: round(v) for k, v in times.items()})


def report_data_sheet(browser: Browser, url: str, bare: float) -> None:
    content = pdf_file(*[selector_page(), family_page()] * 6)
    file: FilePayload = {"name": "a.pdf", "mimeType": "application/pdf", "buffer": content}
    with fresh_page(browser, url, "block") as page:
        time_to_ready(page, INDUSTRIAL)
        page.wait_for_selector("[data-live]", state="attached")
        start = time.monotonic()
        page.get_by_label("Open a maker's PDF").set_input_files(file)
        page.wait_for_selector(".paper img")
        report("A first PDF, with charts on 12 pages", 1000 * (time.monotonic() - start), bare, 2)


def report_memory(browser: Browser, url: str) -> None:
    calculators = [f"{url}{name}/" for name in CALCULATORS]
    with fresh_page(browser, url, "block") as page:
        time_to_ready(page, INDUSTRIAL)
        print(f"Opening another calculator: {visits(page, calculators * 2):.0f} ms")
        sizes = [memory(page)]
        for half in range(2):
            visits(page, [url + INDUSTRIAL])
            edits(page, "destination.level", 2841 + 3 * half, 250)
            visits(page, calculators * 10)
            sizes.append(memory(page))
        print(f"MB in all workers at first, after 250 edits and after 500: {sizes} (target 200)")
        visits(page, [f"{url}network/"])
        print(f"  and once the network solver is loaded too: {memory(page)}")


def main(rounds: int = 5) -> None:
    site = assemble()
    files = site | baseline_files(site)
    with sync_playwright() as playwright, serving(files) as server:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        print(f"Chromium {browser.version}")
        starts = measure_starts(browser, server.url, files, rounds)
        report_starts(starts)
        report_data_sheet(browser, server.url, starts["bare"])
        report_use(browser, server.url)
        report_memory(browser, server.url)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
