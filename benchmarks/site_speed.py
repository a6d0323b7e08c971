"""The site's speed, as ratios to bare Pyodide and to a one-field Panel app in the same run.

Run with the dev extra installed: python benchmarks/site_speed.py [rounds]
"""

import gzip
import json
import sys
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

from pumpbook.io.examples import example_project
from pumpbook.io.project import storage
from pumpbook_build.assemble import assemble
from pumpbook_build.downloads import PYODIDE, npm_package

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parent / "tests"))
from support.browser import chromium_path, serving  # noqa: E402

PROBE = (HERE / "probe.js").read_text("utf-8")
CALCULATORS = ("pipe-friction", "npsh-available", "affinity", "operating-point", "water")


def baseline_files(site: dict[str, bytes]) -> dict[str, bytes]:
    """Bare Pyodide as npm has it, and a one-field app on the site's own runtime."""
    own = {
        path.name: path.read_bytes() for path in (HERE / "baselines").iterdir() if path.is_file()
    }
    bare = {f"bare/{p.name}": p.read_bytes() for p in npm_package(PYODIDE).iterdir() if p.is_file()}
    worker = site["static/js/worker.js"].decode()
    app = worker.replace(
        "bridge = Bridge(Session())", own["one_field.py"].decode() + "bridge = OneField()"
    )
    exposed = worker.replace(
        "  for (const buffer of bundles)",
        "  self.pyodide = pyodide;\n  for (const buffer of bundles)",
    )
    assert worker not in (app, exposed)
    return bare | {
        "bare/index.html": own["bare.html"],
        "bare/worker.js": own["bare-worker.js"],
        "one-field/index.html": own["one-field.html"],
        "static/js/one-field.js": app.encode(),
        "static/js/worker.js": exposed.encode(),
    }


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
    return f"workbench/#project={storage.pack(document | {'discharge': line, 'pumps': pumps})}"


def fresh_page(browser: Browser, url: str, service_workers: str = "allow") -> Page:
    context = browser.new_context(base_url=url, service_workers=service_workers)
    context.add_init_script(PROBE)
    context.set_default_timeout(300_000)
    return context.new_page()


def start_times(page: Page, address: str) -> dict[str, float]:
    page.goto(address)
    return page.evaluate("() => probe.started")


def measure_starts(
    browser: Browser, url: str, files: dict[str, bytes], rounds: int
) -> dict[str, Any]:
    runs: dict[str, list[float]] = {}

    def note(name: str, value: float) -> None:
        runs.setdefault(name, []).append(value)

    for _ in range(rounds):
        for name, address in (
            ("bare", "bare/"),
            ("calculator", "pipe-friction/"),
            ("workbench", "workbench/"),
        ):
            page, fetched = fresh_page(browser, url, "block"), set()
            page.context.on("request", lambda request, seen=fetched: seen.add(request.url))
            times = start_times(page, address)
            note(name, times["ready"])
            if name == "workbench":
                note("visible", times["painted"])
                paths = {each.removeprefix(url) for each in fetched}
                note(
                    "bytes",
                    sum(
                        len(gzip.compress(files.get(p) or files[f"{p}index.html"], 6))
                        for p in paths
                        if "service-worker" not in p
                    ),
                )
            page.context.close()
        page = fresh_page(browser, url)
        note("link", start_times(page, "pipe-friction/#flow=30&length=50&size=3")["answered"])
        page.wait_for_selector("html[data-offline=ready]")
        page.context.set_offline(True)
        note("return", start_times(page, "npsh-available/")["ready"])
        page.context.close()
    return {name: median(values) for name, values in runs.items()}


def measure_use(browser: Browser, url: str) -> dict[str, Any]:
    page, found = fresh_page(browser, url, "block"), {}
    start_times(page, "one-field/")
    found["one field"] = median(page.evaluate("() => roundTrips(40)"))

    def edits(count: int) -> float:
        return median(
            page.evaluate("(count) => probe.edits('destination.level', 30, count)", count)
        )

    def visits(count: int) -> float:
        addresses = [f"{url}{CALCULATORS[i % len(CALCULATORS)]}/" for i in range(count)]
        return median(page.evaluate("(addresses) => probe.visits(addresses)", addresses))

    def heap() -> float:
        return page.workers[-1].evaluate("() => pyodide._module.HEAPU8.length") / 1e6

    start_times(page, project_link(30))
    found["edit 30"] = edits(20)
    found["open"] = visits(10)
    found["heap"] = [heap()]
    for _ in range(2):
        page.evaluate("(address) => probe.visits([address])", url + project_link(30))
        edits(250)
        visits(50)
        found["heap"].append(heap())
    for elements in (100, 200, 300):
        page.evaluate("(address) => probe.visits([address])", url + project_link(elements))
        found[f"edit {elements}"] = edits(10)
    return found


def main(rounds: int = 3) -> None:
    site = assemble()
    with sync_playwright() as playwright, serving(site) as server:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        baselines = baseline_files(site)
        server.files = baselines | site
        start = measure_starts(browser, server.url, site, rounds)
        server.files = site | baselines
        use = measure_use(browser, server.url)
        print(f"Chromium {browser.version}. Bare Pyodide starts in {start['bare']:.0f} ms.")
    rows = {
        "Static content and example result visible": (start["visible"], start["bare"], 0.1),
        "Cold start to ready, calculator": (start["calculator"], start["bare"], 1.4),
        "Cold start to ready, workbench": (start["workbench"], start["bare"], 1.4),
        "A link's answer visible, cold": (start["link"], start["bare"], None),
        "Return visit, offline": (start["return"], start["bare"], 1.0),
        "Opening another calculator": (use["open"], start["bare"], 0.1),
        "Edit, 30 elements and 3 pumps, against one field": (use["edit 30"], use["one field"], 2),
    }
    for name, (time, base, target) in rows.items():
        print(f"{name}: {time:.0f} ms / {base:.0f} ms = {time / base:.2f} (target {target})")
    print(f"Compressed bytes before ready: {start['bytes'] / 1e6:.1f} MB (target 14)")
    print(f"Heap at first, midway and after 500 edits and 100 pages, MB: {json.dumps(use['heap'])}")
    print("Edit by elements, ms:", {n: round(use[f"edit {n}"]) for n in (30, 100, 200, 300)})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
