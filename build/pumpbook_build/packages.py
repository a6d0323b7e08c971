"""The files of pumpbook's own packages, in a checkout or installed."""

from importlib.resources import files
from pathlib import Path

from pumpbook.io import examples


def package_files(package: str) -> dict[str, bytes]:
    """A package's files as its wheel holds them, by path."""
    folders = {package: Path(str(files(package)))}
    if package == "pumpbook":
        # A checkout keeps the examples outside the package.
        folders["pumpbook/io/examples"] = examples.FOLDER
    return {
        f"{place}/{path.relative_to(folder).as_posix()}": path.read_bytes()
        for place, folder in folders.items()
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not _is_stray(path.relative_to(folder))
    }


def _is_stray(path: Path) -> bool:
    """Whether Python, an editor or the system left the file there."""
    return any(part == "__pycache__" or part.startswith(".") for part in path.parts)
