"""Opening and decoding, shared by every reader."""

import codecs
from os import PathLike
from pathlib import Path

from pumpbook.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def check_size(size: int, limit: int, filename: str = "") -> None:
    if size > limit:
        remedy = "Check that it is the right file."
        if filename.lower().endswith(".pdf"):
            remedy = "Print only the pages with the curve to a new PDF."
        raise InputError("file", f"It is over {limit / 1e6:g} MB. {remedy}")


def as_path(path: object) -> Path:
    """The path that a caller gave, or an InputError if it is not one."""
    if not isinstance(path, str | PathLike):
        problem = f"This is a value of type {type(path).__name__}. Give the path of a file."
        raise InputError("file", problem)
    if "\n" in str(path) or "\0" in str(path):
        raise InputError("file", "This is not a path. Save the text to a file, and give its path.")
    return Path(path)


def read_file(path: Path, limit: int) -> bytes:
    """The bytes of a file of at most `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        name = " ".join(str(path).split())
        raise InputError(
            "file", f"Cannot open {name}: {error.strerror}. Check the path."
        ) from error
    check_size(len(data), limit, path.name)
    return data


def decode(data: bytes) -> str:
    """Text by its byte-order mark, or else as UTF-16, UTF-8 or the Western code page.

    >>> decode("20 °C".encode("cp1252")), decode("20 °C".encode("utf-16-be"))
    ('20 °C', '20 °C')
    """
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    start = data[:400]
    if start.count(0) > len(start) / 3:
        is_little = start[1::2].count(0) > start[::2].count(0)
        return data.decode("utf-16-le" if is_little else "utf-16-be", errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def is_unicode(data: bytes) -> bool:
    """Whether `decode` knows the encoding, and need not take it to be the Western code page."""
    return data.isascii() or decode(data) != data.decode("cp1252", errors="replace")
