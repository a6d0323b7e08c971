"""The third-party Python that may go to the browser, and which of it our code names."""

import ast
import shutil
import zipfile
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, PackagePath, distribution
from pathlib import Path

from pumpbook_build.lazy_packages import LAZY_PACKAGES, lazy_init

# Pure-Python distributions, copied from this environment so that both run the same versions.
# Each is paired with its import name.
DISTRIBUTIONS = {
    "bokeh": "bokeh",
    "fluids": "fluids",
    "Jinja2": "jinja2",
    "MarkupSafe": "markupsafe",
    "packaging": "packaging",
    "panel": "panel",
    "param": "param",
    "pyviz_comms": "pyviz_comms",
    "PyYAML": "yaml",
    "segno": "segno",
}
IMPORT_NAMES = {"numpy", "scipy", *DISTRIBUTIONS.values()}
# The readers of files go whole, each in a pack of this name, with the distributions that it needs.
READERS = {
    "pdf": ("playa-pdf", "mypy_extensions"),
    "xls": ("xlrd",),
    "ods": ("odfpy", "defusedxml"),
}
# Of playa's 8 MB of character maps, a font that names its own characters needs none.
SKIPPED_IN_READERS = ("playa/cmap/", "playa/cli.py", "playa/miner.py")
LAZY_NUMPY = "pumpbook.arrays.np"
SKIPPED_FOLDERS = ("..", "bokeh/server/static/", "panel/dist/bundled/", "panel/tests/")
SKIPPED_SUFFIXES = (".pyc", ".so", ".pyd", ".map", ".ts", ".whl")

# Panel imports pandas unless it finds this module, whose real job is to reach the network.
PYODIDE_HTTP = "def patch_all():\n    pass\n"
# A third of Bokeh's import goes on a signature for each model, which only `help` and editors read.
NO_SIGNATURES = "\nModel.parameters = classmethod(lambda cls: [])\n"


def installed() -> list[Distribution]:
    return [distribution(name) for name in DISTRIBUTIONS]


def installed_readers() -> list[Distribution]:
    return [distribution(name) for names in READERS.values() for name in names]


def is_shipped(file: PackagePath) -> bool:
    name = file.as_posix()
    return not name.startswith(SKIPPED_FOLDERS) and not name.endswith(SKIPPED_SUFFIXES)


def stage(folder: Path, numpy_wheel: Path) -> None:
    """Lay the libraries out in `folder` as Pyodide's site-packages."""
    for library in installed():
        _copy(filter(is_shipped, library.files or ()), folder)
    for package in LAZY_PACKAGES:
        init = folder.joinpath(*package.split("."), "__init__.py")
        init.write_text(lazy_init(package, init.read_text("utf-8")), "utf-8")
    with (folder / "bokeh" / "model" / "model.py").open("a") as model:
        model.write(NO_SIGNATURES)
    with zipfile.ZipFile(numpy_wheel) as wheel:
        wheel.extractall(folder)
    (folder / "pyodide_http.py").write_text(PYODIDE_HTTP)


def stage_readers(folder: Path) -> None:
    """Lay out the code of each reader in a folder of its pack's name."""
    for pack, names in READERS.items():
        files = (file for name in names for file in distribution(name).files or ())
        code = (file for file in files if is_shipped(file) and file.suffix == ".py")
        _copy((f for f in code if not f.as_posix().startswith(SKIPPED_IN_READERS)), folder / pack)


def _copy(files: Iterable[PackagePath], folder: Path) -> None:
    for file in files:
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file.locate(), folder / file)


def names_used(sources: Iterable[str]) -> list[str]:
    """The dotted library names in some source code, however late it imports them.

    >>> names_used(["import os, numpy as np; from fluids import friction; np.linalg.solve"])
    ['fluids.friction', 'numpy', 'numpy.linalg', 'numpy.linalg.solve']
    """
    names = {name for source in sources for name in _dotted_names(ast.parse(source))}
    return sorted(name for name in names if name.partition(".")[0] in IMPORT_NAMES)


def _dotted_names(tree: ast.AST) -> Iterator[str]:
    bound: dict[str, str] = {}
    for node in ast.walk(tree):
        # What only the type checker imports is never loaded.
        if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
            node.body = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            bound |= {alias.asname or alias.name: prefix + alias.name for alias in node.names}
    bound = {name: "numpy" if target == LAZY_NUMPY else target for name, target in bound.items()}
    yield from bound.values()
    # Attributes count because numpy, for one, imports a submodule when it is first named.
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            first, _, rest = ast.unparse(node).partition(".")
            if first in bound and rest.replace(".", "").isidentifier():
                yield f"{bound[first]}.{rest}"
