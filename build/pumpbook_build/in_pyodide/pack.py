"""Compiles a bundle to /out/bundle.zip, reading the folders that bundles.py has mounted.

The zip is not compressed: the browser unzips it without inflating anything in WebAssembly.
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
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

OWN = Path("/own")
LIBRARIES = Path("/libraries")
SCIPY = Path("/scipy")
STDLIB = Path("/pyodide/python_stdlib.zip")
OUTPUT = Path("/out/bundle.zip")
SCIPY_OUTPUT = Path("/out/scipy.zip")
# Consoles, debuggers and servers, which nothing in a browser's worker uses.
UNUSED_STDLIB = ("_pyrepl/", "pydoc_data/", "wsgiref/", "xmlrpc/", "_pydecimal.", "_pydatetime.")
PAGER = ("_pyrepl/__init__.py", "_pyrepl/pager.py")  # scipy imports pydoc, which imports these
UNCHECKED_PYC_HEADER = importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)

Entries = Iterable[tuple[str, bytes]]


def with_short_docstrings(source: bytes) -> ast.Module:
    """Each is cut to one character. With none, a dataclass is slow to write itself one."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = "."
    return tree


def write_bundle(entries: Entries, output: Path = OUTPUT, *, is_own: bool = False) -> None:
    """Our own code keeps its assertions. Other code loses them, and its docstrings too."""
    with zipfile.ZipFile(output, "w") as bundle:
        for name, content in entries:
            if name.endswith(".py"):
                source, level = (with_short_docstrings(content), 0) if is_own else (content, 2)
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


def own_entries() -> Entries:
    # The style sheets go in too, for reports that stand alone.
    served = OWN / "pumpbook_site" / "static" / "js"
    return read(OWN, (path for path in OWN.rglob("*") if not path.is_relative_to(served)))


class Replay:
    """Answers each batch of events with the next of some ready-made views."""

    def __init__(self, views: Iterator[Any]) -> None:
        self._views = views

    def handle(self, events: list[dict[str, Any]]) -> Any:
        return next(self._views)

    def replace_reply(self, unsent: Any, error: Exception) -> Any:
        raise error


def show_pages(*, with_scipy: bool) -> None:
    """Tour the pages that need scipy, or else all the others."""
    from pumpbook_site.live import Bridge
    from pumpbook_site.page_registry import PAGES, SCIPY_ROUTES
    from pumpbook_site.session import exercise

    # The home page stays, since a session starts there.
    others = [route for route in PAGES if route and (route in SCIPY_ROUTES) != with_scipy]
    set_aside = {route: PAGES.pop(route) for route in others}
    views = list(exercise())
    PAGES.update(set_aside)
    bridge = Bridge(Replay(iter(views)))
    bridge.document_json()
    for serial in range(len(views)):
        bridge.exchange(bridge.request_patch(serial, []))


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


def write_libraries(names: list[str]) -> None:
    """One bundle for every page, traced with scipy out of reach, and one of what scipy adds."""
    used = watch_files()
    sys.path += [str(OWN), str(LIBRARIES)]
    common = files_needed(used, names, with_scipy=False)
    sys.path.append(str(SCIPY))
    importlib.import_module("scipy.sparse.linalg")  # as the worker will; a failure stops the build
    added = files_needed(used, names, with_scipy=True) - common
    # The dynamic linker reads OpenBLAS, which Python does not see.
    added.update((SCIPY / "scipy.libs").iterdir())
    write_bundle(read(LIBRARIES, common))
    write_bundle([*read(LIBRARIES, added), *read(SCIPY, added)], SCIPY_OUTPUT)


def main(bundle: str, names_json: str = "[]") -> None:
    if bundle == "stdlib":
        write_bundle(stdlib_entries())
    elif bundle == "libraries":
        write_libraries(json.loads(names_json))
    else:
        write_bundle(own_entries(), is_own=True)
