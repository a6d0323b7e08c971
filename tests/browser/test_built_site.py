"""What the built site holds."""

import gzip
import io
import json
import zipfile
from pathlib import Path

import pytest
from PIL import Image

import pumpbook
from support.browser import watched_page


def bundled(site_files, name):
    return zipfile.ZipFile(io.BytesIO(gzip.decompress(site_files[f"runtime/{name}.pack"])))


def test_libraries_are_compiled_and_leave_out_the_heavy_ones(site_files):
    names = bundled(site_files, "libraries").namelist()
    packages = {name.partition("/")[0] for name in names}
    assert packages >= {"bokeh", "fluids", "numpy", "panel"}
    assert not packages & {"pandas", "scipy"}
    assert [name for name in names if name.endswith(".py")] == []


def test_the_whole_core_is_bundled(site_files):
    core = Path(pumpbook.__file__).parent
    expected = {f"pumpbook/{path.relative_to(core).as_posix()}c" for path in core.rglob("*.py")}
    assert expected <= set(bundled(site_files, "pumpbook").namelist())


def test_the_handbook_is_bundled_parsed_and_no_parser_is(site_files):
    names = [
        name for pack in ("libraries", "pumpbook") for name in bundled(site_files, pack).namelist()
    ]
    assert "pumpbook_site/pages/handbook/text/npsh.json" in names
    assert [
        name for name in names if name.startswith(("markdown", "mdit")) or name.endswith(".md")
    ] == []


def test_the_manifests_icons_exist_at_their_sizes(site_files):
    icons = json.loads(site_files["manifest.webmanifest"])["icons"]
    sizes = {i["sizes"]: Image.open(io.BytesIO(site_files[i["src"]])).size for i in icons}
    assert sizes == {"192x192": (192, 192), "512x512": (512, 512)}


@pytest.mark.parametrize(
    "phrase", ["Mozilla Public License", "NumPy Developers", "Bokeh Contributors", "Caleb Bell"]
)
def test_licences_are_given_in_full(site_files, phrase):
    assert phrase in site_files["licences/index.html"].decode()


@pytest.mark.parametrize(
    ("script", "fault"),
    [("fetch('../beside-the-site')", "outside the site"), ("throw new Error('oops')", "oops")],
)
def test_a_watched_page_fails_its_test_on_a_fault(browser, site_url, script, fault):
    def visit():
        with watched_page(browser, site_url) as page:
            page.goto("manifest.webmanifest")
            page.add_script_tag(content=script)
            page.evaluate("fetch('icon.svg')")  # a round trip, after which the fault is in

    with pytest.raises(AssertionError, match=fault):
        visit()
