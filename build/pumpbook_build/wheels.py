"""The wheels that the site serves to micropip and pip, and a package index of them.

They are packed from the code that is building the site, so no source tree or network is needed.
"""

import base64
import csv
import hashlib
import io
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from importlib.metadata import Distribution, distribution

from pumpbook_build.packages import package_files

WHEEL_FOLDER = "wheels/"
PACKAGES = ("pumpbook", "pumpbook_site", "pumpbook_build")
_WHEEL_FILE = b"Wheel-Version: 1.0\nGenerator: pumpbook\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
# Of an installed .dist-info folder, these came from the wheel. An installer wrote the rest.
_METADATA = ("METADATA", "entry_points.txt", "licenses/", "LICENSE")


@dataclass(frozen=True)
class Wheel:
    """A pure-Python wheel."""

    project: str
    file_name: str
    content: bytes

    @property
    def path(self) -> str:
        """Its place in the site."""
        return WHEEL_FOLDER + self.file_name


def pumpbook_wheel() -> Wheel:
    code = {path: content for name in PACKAGES for path, content in package_files(name).items()}
    return _pack(distribution("pumpbook"), code)


def fluids_wheel() -> Wheel:
    """The one dependency that Pyodide lacks, at the version that the site's pages run."""
    fluids = distribution("fluids")
    code = {
        file.as_posix(): file.read_binary()
        for file in fluids.files or ()
        if file.parts[0] == "fluids" and "__pycache__" not in file.parts
    }
    return _pack(fluids, code)


def index_files(*wheels: Wheel) -> dict[str, bytes]:
    """The wheels, and the pages that make their folder a package index (PEP 503), by path."""
    files = {f"{WHEEL_FOLDER}index.html": _links({w.project: f"{w.project}/" for w in wheels})}
    for wheel in wheels:
        address = f"../{wheel.file_name}#sha256={hashlib.sha256(wheel.content).hexdigest()}"
        files[f"{WHEEL_FOLDER}{wheel.project}/index.html"] = _links({wheel.file_name: address})
        files[wheel.path] = wheel.content
    return files


def _links(addresses: Mapping[str, str]) -> bytes:
    links = (
        f'<p><a href="{escape(to)}">{escape(name)}</a></p>\n' for name, to in addresses.items()
    )
    return f'<!doctype html>\n<html lang="en">\n<title>Wheels</title>\n{"".join(links)}'.encode()


def _pack(installed: Distribution, code: Mapping[str, bytes]) -> Wheel:
    """A wheel of `code`, with the metadata of an installed distribution."""
    stem = f"{installed.name}-{installed.version}"
    info = f"{stem}.dist-info/"
    metadata = {
        file.as_posix(): file.read_binary()
        for file in installed.files or ()
        if file.as_posix().startswith(tuple(info + name for name in _METADATA))
    }
    members = dict(sorted(code.items()) + sorted(metadata.items())) | {f"{info}WHEEL": _WHEEL_FILE}
    members[f"{info}RECORD"] = _record(members, f"{info}RECORD")
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as wheel:
        for name, content in members.items():
            # With no date, and Unix permissions on every system, so that builds repeat exactly.
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return Wheel(installed.name, f"{stem}-py3-none-any.whl", archive.getvalue())


def _record(members: Mapping[str, bytes], own_name: str) -> bytes:
    """The wheel's list of its files, with their hashes and sizes."""
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    for name, content in members.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        rows.writerow((name, f"sha256={digest}", len(content)))
    rows.writerow((own_name, "", ""))
    return text.getvalue().encode()
