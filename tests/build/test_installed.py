"""The command, installed from a wheel that was built from the sdist, outside the checkout."""

import json
import os
import subprocess
import sys
import sysconfig
import venv
import zipfile
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from pumpbook_build.downloads import SETTING

CHECKOUT = Path(__file__).parents[2]
ENVIRONMENT = {**os.environ, SETTING: os.environ.get(SETTING) or "pypi", "PYTHONPATH": ""}


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def members(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = (name for name in archive.namelist() if not name.endswith(("/WHEEL", "/RECORD")))
        return {name: archive.read(name) for name in names}


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    """The scripts folder of a new environment that borrows only our dependencies from this one."""
    folder = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", folder, cwd=CHECKOUT)
    pip = (sys.executable, "-m", "pip")
    [sdist] = folder.glob("*.tar.gz")
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", "--no-index", sdist, cwd=folder)
    [wheel] = folder.glob("pumpbook-*-py3-none-any.whl")
    venv.create(folder / "env", symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": folder / "env", "platbase": folder / "env"})
    python = Path(paths["scripts"], Path(sys.executable).name)
    run(*pip, "--python", python, "install", "--no-deps", "--no-index", wheel, cwd=folder)
    # Python does not follow .pth files in a borrowed folder, so the checkout stays out of sight.
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    assert str(CHECKOUT / "core") not in run(python, "-m", "site", cwd=folder)
    return python.parent


def test_calc(scripts, tmp_path):
    output = run(scripts / "pumpbook", "calc", "water", "temperature=20 C", "--json", cwd=tmp_path)
    assert json.loads(output)["results"]["density"] == pytest.approx(998.2, rel=1e-3)


def test_solve(scripts, tmp_path):
    project = tmp_path / "project.json"
    project.write_text(run(scripts / "pumpbook", "example", "tank-transfer", cwd=tmp_path))
    output = run(scripts / "pumpbook", "solve", project, "--json", cwd=tmp_path)
    assert json.loads(output)["results"]["flow"] == pytest.approx(199.97 * 6.30902e-5, rel=1e-4)


def test_build(scripts, tmp_path):
    run(scripts / "pumpbook", "build", "out", cwd=tmp_path)
    for name in ("water/index.html", "static/css/site.css", "runtime/pumpbook.pack"):
        assert (tmp_path / "out" / name).stat().st_size > 0
    # The wheel that the site serves is the one that was installed, but for its packer's name.
    [installed] = scripts.parents[1].glob("pumpbook-*.whl")
    assert members(tmp_path / "out" / "wheels" / installed.name) == members(installed)


def test_serve(scripts, tmp_path):
    command = [scripts / "pumpbook", "serve", "--port", "0"]
    with subprocess.Popen(
        command, cwd=tmp_path, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            [url] = [word for word in server.stdout.readline().split() if word.startswith("http")]
            with closing(HTTPConnection(urlsplit(url).netloc)) as connection:
                connection.request("GET", "/water/")
                assert b"static/js/page.js" in connection.getresponse().read()
        finally:
            server.terminate()
