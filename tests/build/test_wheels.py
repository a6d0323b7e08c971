"""The wheels that the site serves, against hatchling's and as pip installs them."""

import io
import subprocess
import sys
import zipfile
from importlib.metadata import version
from pathlib import Path

import pytest
from packaging.utils import parse_wheel_filename

import pumpbook
from pumpbook_build.service_worker import service_worker
from pumpbook_build.wheels import fluids_wheel, index_files, pumpbook_wheel
from support.browser import serving

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def wheel():
    return pumpbook_wheel()


@pytest.fixture(scope="module")
def index(wheel):
    return index_files(wheel, fluids_wheel())


def code(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {
            name: archive.read(name) for name in archive.namelist() if ".dist-info/" not in name
        }


def test_the_wheel_has_a_valid_name_and_the_documented_path(wheel):
    name, number, _, tags = parse_wheel_filename(wheel.file_name)
    assert (name, str(number), str(*tags)) == ("pumpbook", pumpbook.__version__, "py3-none-any")
    assert wheel.path in (CHECKOUT / "docs" / "hosting.md").read_text("utf-8")


def test_the_wheel_holds_the_same_code_as_hatchlings(wheel, tmp_path):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(command, cwd=CHECKOUT, check=True)
    assert code(wheel.content) == code((tmp_path / wheel.file_name).read_bytes())
    assert "pumpbook/io/examples/industrial.json" in code(wheel.content)


def test_the_wheel_is_undated_and_repeats_exactly(wheel):
    assert pumpbook_wheel() == wheel
    with zipfile.ZipFile(io.BytesIO(wheel.content)) as archive:
        assert {entry.date_time for entry in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_pip_installs_both_wheels_by_name_from_the_site(index, tmp_path):
    with serving(index) as server:
        pip = [sys.executable, "-m", "pip", "--isolated", "--disable-pip-version-check", "install"]
        options = ["--no-deps", "--no-cache-dir", "--target", tmp_path]
        source = ["--index-url", f"{server.url}wheels"]
        subprocess.run([*pip, *options, *source, "pumpbook", "fluids"], check=True)
    assert (tmp_path / f"fluids-{version('fluids')}.dist-info" / "METADATA").is_file()
    info = tmp_path / f"pumpbook-{pumpbook.__version__}.dist-info"
    assert (info / "licenses" / "LICENSE").read_bytes() == (CHECKOUT / "LICENSE").read_bytes()
    assert "pumpbook.cli:main" in (info / "entry_points.txt").read_text()


def test_no_reader_downloads_the_wheels(index):
    page = {"index.html": b"home"}
    assert service_worker(page | index) == service_worker(page)
