"""Every file of the site, gathered in memory."""

import json
from pathlib import Path

from pumpbook_build.bokeh_script import bokeh_script
from pumpbook_build.bundles import gzipped, make_bundles
from pumpbook_build.downloads import (
    MATH_FONT,
    MORPHDOM,
    PDF_DECODERS,
    PDF_JS,
    PYODIDE,
    npm_package,
    pyodide_wheels,
)
from pumpbook_build.icons import app_files
from pumpbook_build.licences import notices
from pumpbook_build.packages import package_files
from pumpbook_build.progress import say
from pumpbook_build.service_worker import SERVICE_WORKER, service_worker
from pumpbook_build.wheels import fluids_wheel, index_files, pumpbook_wheel
from pumpbook_site.documents import static_documents

PYODIDE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")


def assemble() -> dict[str, bytes]:
    """The site, as content by path."""
    pyodide, morphdom = npm_package(PYODIDE), npm_package(MORPHDOM)
    wheels = pyodide_wheels(("numpy", "scipy"), pyodide)
    lock_info = json.loads((pyodide / "pyodide-lock.json").read_bytes())["info"]
    files = _runtime_files(pyodide, wheels, lock_info)
    say("Writing the pages")
    own_wheel = pumpbook_wheel()
    documents = static_documents(notices(lock_info, wheels, morphdom), own_wheel.path)
    files |= {path: text.encode() for path, text in documents.items()}
    files |= _vendor_files(morphdom) | _pdf_js_files() | _static_files() | app_files()
    files |= index_files(own_wheel, fluids_wheel())
    return files | {SERVICE_WORKER: service_worker(files)}


def _runtime_files(
    pyodide: Path, wheels: list[Path], lock_info: dict[str, str]
) -> dict[str, bytes]:
    files = {name: (pyodide / name).read_bytes() for name in PYODIDE_FILES}
    files |= make_bundles(pyodide, *wheels)
    # The worker reads this first: the sizes let it report true progress.
    sizes = {name: len(content) for name, content in files.items() if not name.endswith(".mjs")}
    index = {"sizes": sizes, "lock": {"info": lock_info, "packages": {}}}
    files["index.json"] = json.dumps(index).encode()
    return {f"runtime/{name}": content for name, content in files.items()}


def _vendor_files(morphdom: Path) -> dict[str, bytes]:
    files = {"vendor/bokeh.min.js": bokeh_script()}
    font = npm_package(MATH_FONT) / "files" / "stix-two-math-latin-400-normal.woff2"
    files["vendor/math.woff2"] = font.read_bytes()
    return files | {"vendor/morphdom.js": (morphdom / "dist" / "morphdom-esm.js").read_bytes()}


def _pdf_js_files() -> dict[str, bytes]:
    """The build for older browsers. Its worker is gzipped, which saves 1 MB of the offline copy."""
    folder = npm_package(PDF_JS)
    scripts = folder / "legacy" / "build"
    files = {
        "pdf.js": (scripts / "pdf.min.mjs").read_bytes(),
        "worker.pack": gzipped((scripts / "pdf.worker.min.mjs").read_bytes()),
        **{f"{n}.wasm": (folder / "wasm" / f"{n}.wasm").read_bytes() for n in PDF_DECODERS},
    }
    return {f"vendor/pdfjs/{name}": content for name, content in files.items()}


def _static_files() -> dict[str, bytes]:
    return {
        path.removeprefix("pumpbook_site/"): content
        for path, content in package_files("pumpbook_site").items()
        if path.startswith("pumpbook_site/static/")
    }
