"""Compiles bundles to zips in /out, reading the folders that bundles.py has mounted.

A zip is not compressed: the browser unzips it without inflating anything in WebAssembly.
"""

import ast
import contextlib
import importlib
import importlib.util
import json
import marshal
import os
import pkgutil
import sys
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

OWN = Path("/own")
LIBRARIES = Path("/libraries")
SCIPY = Path("/scipy")
READERS = Path("/readers")
STDLIB = Path("/pyodide/python_stdlib.zip")
# What the pages import as they start. Any other library but numpy and scipy is for the charts.
PAGE_LIBRARIES = ("fluids", "markupsafe", "segno")
NEED_BOKEH = ("pumpbook_site/live.py", "pumpbook_site/charts/figure.py")
SCIPY_ROUTES = {"network"}
# Consoles, servers and mail, which nothing in a browser's worker uses.
UNUSED_STDLIB = (
    *("_pyrepl/", "pydoc_data/", "wsgiref/", "xmlrpc/", "_pydecimal.", "_pydatetime.", "_pyio."),
    *("mailbox.", "imaplib.", "smtplib.", "poplib.", "pickletools."),
)
PAGER = ("_pyrepl/__init__.py", "_pyrepl/pager.py")  # scipy imports pydoc, which imports these
UNCHECKED_PYC_HEADER = importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)

Entries = Iterable[tuple[str, bytes]]


def slimmed(source: bytes) -> ast.Module:
    """The code without its functions' annotations, and with each docstring cut to one character.

    With no docstring at all, a dataclass is slow to write itself one.
    """
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = "."
        elif isinstance(node, ast.FunctionDef):
            node.returns = None
        elif isinstance(node, ast.arg):
            node.annotation = None
    return tree


def write_bundle(bundle_name: str, entries: Entries, *, is_own: bool = False) -> None:
    """Our own code keeps its assertions. Other code loses them, and its docstrings too."""
    with zipfile.ZipFile(f"/out/{bundle_name}.zip", "w") as bundle:
        for name, content in entries:
            if name.endswith(".py"):
                source, level = (slimmed(content), 0) if is_own else (content, 2)
                code = compile(source, name, "exec", dont_inherit=True, optimize=level)
                name, content = f"{name}c", UNCHECKED_PYC_HEADER + marshal.dumps(code)
            bundle.writestr(zipfile.ZipInfo(name), content)  # undated, so builds repeat exactly


def read(root: Path, paths: Iterable[Path]) -> Entries:
    for path in sorted(paths):
        if path.is_relative_to(root) and "__pycache__" not in path.parts and path.is_file():
            yield path.relative_to(root).as_posix(), path.read_bytes()


def stdlib_entries() -> Entries:
    with zipfile.ZipFile(STDLIB) as source:
        for name in sorted(source.namelist()):
            if name in PAGER or not (name.endswith("/") or name.startswith(UNUSED_STDLIB)):
                yield name, source.read(name)


def write_own() -> None:
    """Our code, which a snapshot holds, apart from our data and charts, which it does not."""
    # The style sheets go in too, for reports that stand alone.
    served = OWN / "pumpbook_site" / "static" / "js"
    paths = {path for path in OWN.rglob("*") if not path.is_relative_to(served)}
    code = {path for path in paths if path.suffix == ".py"}
    live = {OWN / path for path in NEED_BOKEH}
    write_bundle("pumpbook", read(OWN, code - live), is_own=True)
    write_bundle("live", read(OWN, live), is_own=True)
    write_bundle("data", read(OWN, paths - code))


def import_pages() -> None:
    """Import the pages as the browser does, without numpy. fluids then takes another path."""
    sys.modules["numpy"] = None  # type: ignore[assignment]
    importlib.import_module("pumpbook_site.responder")
    del sys.modules["numpy"]


def show_pages(*, with_scipy: bool) -> None:
    """Tour the pages that need scipy, or else all the others, and draw their charts."""
    from pumpbook_site.charts.plot import plot_to_json
    from pumpbook_site.live import ChartServer
    from pumpbook_site.page_registry import PAGES
    from pumpbook_site.session import exercise

    server = ChartServer()
    server.document_json()
    for reply in exercise([route for route in PAGES if (route in SCIPY_ROUTES) == with_scipy]):
        numbers = list(range(len(reply.plots)))
        for number, plot in enumerate(map(plot_to_json, reply.plots)):
            request = {"number": number, "numbers": numbers, "plot": plot, "dark": False}
            server.answer(json.dumps(request))


def watch_files() -> set[str]:
    """From now on, collect every path that Python opens or checks the existence of."""
    used: set[str] = set()
    plain_stat = os.stat

    def note_opened(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            used.add(str(arguments[0]))

    def noting_stat(path: Any, **options: Any) -> os.stat_result:
        used.add(str(path))
        return plain_stat(path, **options)

    sys.addaudithook(note_opened)
    os.stat = noting_stat  # it raises no audit event
    return used


def files_needed(used: set[str], names: list[str], *, with_scipy: bool) -> set[Path]:
    """The files read so far, after reaching `names` and showing the pages."""
    for name in names:
        # Some names exist only for the type checker, or natively.
        with contextlib.suppress(ImportError, AttributeError):
            pkgutil.resolve_name(name)
    show_pages(with_scipy=with_scipy)
    # Compiled extensions are loaded without being opened.
    used.update(str(getattr(module, "__file__", "")) for module in list(sys.modules.values()))
    return {Path(name).resolve() for name in used.copy()}


def bundle_of(path: Path) -> str:
    package = path.relative_to(LIBRARIES).parts[0]
    if package.startswith(PAGE_LIBRARIES):
        return "libraries"
    return "numpy" if package.startswith("numpy") else "charts"


def write_libraries(names: list[str]) -> None:
    """The bundles that are traced with scipy out of reach, and one of what scipy adds."""
    used = watch_files()
    sys.path += [str(OWN), str(LIBRARIES)]
    import_pages()
    common = files_needed(used, names, with_scipy=False)
    sys.path.append(str(SCIPY))
    added = files_needed(used, names, with_scipy=True) - common
    # The dynamic linker reads OpenBLAS, which Python does not see.
    added.update((SCIPY / "scipy.libs").iterdir())
    staged = [path for path in common if LIBRARIES in path.parents]
    for name in ("libraries", "numpy", "charts"):
        write_bundle(name, read(LIBRARIES, (path for path in staged if bundle_of(path) == name)))
    write_bundle("scipy", [*read(LIBRARIES, added), *read(SCIPY, added)])


def main(job: str, names_json: str = "[]") -> None:
    if job == "stdlib":
        write_bundle("stdlib", stdlib_entries())
    elif job == "libraries":
        write_libraries(json.loads(names_json))
    elif job == "readers":
        for folder in READERS.iterdir():
            write_bundle(folder.name, read(folder, folder.rglob("*")))
    else:
        write_own()
