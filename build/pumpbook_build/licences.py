"""The licence of everything that the site ships and that others wrote."""

import re
import tomllib
import zipfile
from importlib.metadata import Distribution, PathDistribution
from pathlib import Path

from pumpbook_build import libraries
from pumpbook_build.downloads import MATH_FONT, MORPHDOM, PDF_DECODERS, PDF_JS, PYODIDE, npm_package
from pumpbook_site.documents import LicenceNotice

# Pyodide's npm package holds no licence text, neither its own nor of what it is built from.
# Nor does odfpy, once it is installed.
TEXTS = Path(__file__).parent / "licence_texts"
LICENCE_FILE = re.compile(r"\.dist-info/(licenses/|LICEN[CS]E|COPYING)", re.IGNORECASE)


def notices(lock_info: dict[str, str], wheels: list[Path], morphdom: Path) -> list[LicenceNotice]:
    emscripten = lock_info["platform"].removeprefix("emscripten_").replace("_", ".")
    found = [
        LicenceNotice("Pyodide", PYODIDE.version, "MPL-2.0", _read(TEXTS / "pyodide.txt")),
        LicenceNotice("Python", lock_info["python"], "PSF-2.0", _read(TEXTS / "python.txt")),
        LicenceNotice("Emscripten", emscripten, "MIT", _read(TEXTS / "emscripten.txt")),
        LicenceNotice("morphdom", MORPHDOM.version, "MIT", _read(morphdom / "LICENSE")),
        LicenceNotice(
            "STIX Two Math", MATH_FONT.version, "OFL-1.1", _read(npm_package(MATH_FONT) / "LICENSE")
        ),
        _pdf_js_notice(),
        *map(_notice, [*libraries.installed(), *libraries.installed_readers()]),
    ]
    for path in wheels:
        with zipfile.ZipFile(path) as wheel:
            info = next(p for p in zipfile.Path(wheel).iterdir() if p.name.endswith(".dist-info"))
            found.append(_notice(PathDistribution(info)))
    return sorted(found, key=lambda notice: notice.name.lower()) + embedded_notices()


def embedded_notices() -> list[LicenceNotice]:
    """The libraries inside the shipped packages, whose own licence files leave them out."""
    return [
        LicenceNotice(
            each["name"],
            f"{each.get('version', '')} in {package}".lstrip(),
            each["licence"],
            _read(TEXTS / each["text"]),
        )
        for package, embedded in tomllib.loads(_read(TEXTS / "embedded.toml")).items()
        for each in sorted(embedded, key=lambda each: each["name"].lower())
    ]


def _read(path: Path) -> str:
    return path.read_text("utf-8")


def _pdf_js_notice() -> LicenceNotice:
    folder = npm_package(PDF_JS)
    decoders = (path for name in PDF_DECODERS for path in folder.glob(f"wasm/*_{name.upper()}"))
    texts = map(_read, (folder / "LICENSE", *sorted(decoders)))
    return LicenceNotice("PDF.js", PDF_JS.version, "Apache-2.0 and BSD", "\n\n".join(texts))


def _notice(library: Distribution) -> LicenceNotice:
    texts = [f.read_text() for f in library.files or () if LICENCE_FILE.search(f.as_posix())]
    texts = texts or [_read(TEXTS / f"{library.name}.txt")]
    return LicenceNotice(library.name, library.version, _licence_name(library), "\n\n".join(texts))


def _licence_name(library: Distribution) -> str:
    """Metadata names a licence in one of three ways; the oldest may hold the whole text."""
    fields = library.metadata
    classifiers = [c for c in fields.get_all("Classifier", []) if c.startswith("License ::")]
    names: list[str] = [
        *fields.get_all("License-Expression", []),
        *(name for name in fields.get_all("License", []) if "\n" not in name),
        *(classifier.rpartition(":: ")[2] for classifier in classifiers),
    ]
    return names[0] if names else "See the text"
