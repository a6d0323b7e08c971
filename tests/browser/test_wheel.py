"""The site's wheel, installed by micropip into Pyodide as its makers release it."""

import json
import os

import pytest
from pytest import approx

import pumpbook
from pumpbook.io import examples
from pumpbook_build.assemble import PYODIDE_FILES
from pumpbook_build.downloads import PYODIDE, SETTING, npm_package, pyodide_wheels
from support.browser import serving, watched_page

RUN = """async (code) => {
  const { loadPyodide } = await import("./pyodide.mjs");
  const pyodide = await loadPyodide();
  await pyodide.loadPackage("micropip");
  return pyodide.runPythonAsync(code);
}"""
PIPE = {"flow": "500 gpm", "length": "120 ft", "size": "4", "fittings": "3 elbow-90; gate-valve"}


@pytest.fixture(scope="module")
def plain_pyodide():
    """Pyodide's own files and lock, the packages of its release that are needed, and a page."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(SETTING, os.environ.get(SETTING) or "pypi")
        folder = npm_package(PYODIDE)
        wheels = pyodide_wheels(("micropip", "numpy", "scipy"), folder)
    names = (*PYODIDE_FILES, "python_stdlib.zip", "pyodide-lock.json")
    paths = [*(folder / name for name in names), *wheels]
    files = {f"pyodide/{path.name}": path.read_bytes() for path in paths}
    return files | {"pyodide/index.html": b'<link rel="icon" href="data:,">'}


def test_the_linked_wheel_installs_and_calculates_with_no_other_host(
    browser, site_files, plain_pyodide
):
    with serving(site_files | plain_pyodide) as site, watched_page(browser, site.url) as page:
        page.goto("licences/")
        wheel = page.get_by_role("link", name=".whl").evaluate("link => link.href")
        page.goto("pyodide/")
        # The site's index stands in for PyPI. numpy and scipy are found through Pyodide's lock.
        code = f"""
import json, micropip
micropip.set_index_urls("{site.url}wheels")
await micropip.install("{wheel}")

import pumpbook
from pumpbook.io import examples
json.dumps([
    dict(pumpbook.calculate("pipe-friction", **{PIPE!r}).results),
    dict(pumpbook.solve(examples.FOLDER / "tank-transfer.json").results),
    dict(pumpbook.solve(examples.FOLDER / "loop.inp").results),
])"""
        pipe, project, network = json.loads(page.evaluate(RUN, code))
    assert pipe == approx(dict(pumpbook.calculate("pipe-friction", **PIPE).results))
    assert project == approx(dict(pumpbook.solve(examples.FOLDER / "tank-transfer.json").results))
    assert network == approx(dict(pumpbook.solve(examples.FOLDER / "loop.inp").results))
    assert min(pipe["head_loss"], project["flow"], network["lowest_pressure"]) > 0


def test_a_page_of_another_origin_installs_it_by_name(browser, site_url, plain_pyodide):
    code = f"""
import micropip
await micropip.install("pumpbook", index_urls="{site_url}wheels")

import pumpbook
pumpbook.calculate("water", temperature="20 °C").results["density"]"""
    with serving(plain_pyodide) as notebook, browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{notebook.url}pyodide/")
        assert page.evaluate(RUN, code) == approx(998.2, rel=1e-4)
