"""Keeps the PDF library within limits, and its faults and logging away from the reader."""

import logging
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from io import BytesIO
from itertools import takewhile

from playa import cmapdb, font, fontprogram
from playa.document import Document
from playa.exceptions import PDFEncryptionError, PDFPasswordIncorrect
from playa.lzw import LZWDecoder
from playa.pdftypes import ContentStream, PDFObject

from pumpbook.errors import InputError
from pumpbook.io.curves import pdf

_COPY = "Open it in a PDF viewer, and print it to a new PDF."
_INDEX = re.compile(rb"/(?:XRef|ObjStm)\b.{0,2000}?stream\r?\n", re.DOTALL)
_TEXT_FILTERS = ("ASCII85Decode", "A85", "ASCIIHexDecode", "AHx")


@dataclass
class Allowance:
    """How many more bytes of one file may be unpacked."""

    left: int = pdf.LARGEST_UNPACKED

    def check(self) -> None:
        if self.left < 0:
            raise InputError(
                "",
                f"This PDF unpacks to over {pdf.LARGEST_UNPACKED // 10**6} MB. "
                "Print only the pages with the curve to a new PDF.",
            )


_allowance: ContextVar[Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def guarded(allowance: Allowance, damaged: str) -> Iterator[None]:
    """Use the library. Whatever it raises becomes an InputError, which starts with `damaged`."""
    token = _allowance.set(allowance)
    try:
        yield
    except PDFPasswordIncorrect as error:
        problem = "This PDF needs a password. Open it with that, and print it to a new PDF."
        raise InputError("", problem) from error
    except PDFEncryptionError as error:
        problem = f"This PDF is encrypted in a way that cannot be read here. {_COPY}"
        raise InputError("", problem) from error
    except (InputError, ImportError):
        raise
    except Exception as error:
        # A damaged file makes the library raise exceptions of every kind.
        raise InputError("", f"{damaged} Download it again, or print it to a new PDF.") from error
    finally:
        _allowance.reset(token)
    allowance.check()


def _charge(data: bytes | memoryview, method: str, allowance: Allowance) -> None:
    """Takes from the allowance what a filter would give, and stops as soon as it is spent."""
    sizes: Iterable[int] = ()
    if method in ("FlateDecode", "Fl"):
        inflater = zlib.decompressobj()
        # So small a part can unpack to no more than 17 MB.
        parts = (data[at : at + 16_384] for at in range(0, len(data), 16_384))
        sizes = (len(inflater.decompress(p)) for p in takewhile(lambda _: not inflater.eof, parts))
    elif method in ("LZWDecode", "LZW"):
        sizes = map(len, LZWDecoder(BytesIO(data)).run())
    elif method in ("RunLengthDecode", "RL"):
        sizes = (64 * len(data),)
    elif method not in _TEXT_FILTERS:
        raise ValueError(f"Only a picture may use {method}.")
    for size in sizes:
        allowance.left -= size
        allowance.check()


def _unpacked(stream: ContentStream, allowance: Allowance) -> ContentStream:
    """The stream with its filters undone, each only once it is known to be within the limit."""
    attributes = {key: value for key, value in stream.attrs.items() if key not in ("F", "Filter")}
    data = b""
    # Only the place of a picture matters.
    if getattr(stream.get("Subtype"), "name", "") != "Image":
        bare = ContentStream(attributes, stream.rawdata, stream.decipher)
        bare.objid, bare.genno = stream.objid, stream.genno
        data = bare.buffer
        for method, settings in stream.get_filters():
            # The library saves what it can of a stream that is cut short or damaged.
            with suppress(zlib.error):
                _charge(data, method.name, allowance)
            data = ContentStream({"Filter": method, "DecodeParms": settings}, data).buffer
    plain = ContentStream(attributes, data)
    plain.objid, plain.genno = stream.objid, stream.genno
    return plain


class BoundedDocument(Document):
    """A document that unpacks no more than its allowance. playa itself sets no limit."""

    def __init__(self, content: bytes, allowance: Allowance) -> None:
        self._allowance = allowance
        self._streams: dict[int, ContentStream] = {}
        _check_indexes(content)
        super().__init__(content)

    def __getitem__(self, objid: int) -> PDFObject:
        if objid not in self._streams:
            found = super().__getitem__(objid)
            # When playa is compiled, isinstance takes any mapping for a stream.
            if type(found) is not ContentStream:
                return found
            self._streams[objid] = _unpacked(found, self._allowance)
        return self._streams[objid]


def _check_indexes(content: bytes) -> None:
    """Checks the streams that index a file, as the library unpacks those by a way of its own."""
    allowance = Allowance()
    for match in _INDEX.finditer(content):
        data = memoryview(content)[match.end() :]
        with suppress(zlib.error):
            for _ in range(4):
                _charge(data, "Fl", allowance)
                data = memoryview(zlib.decompress(data))


def _bounded_range(*limits: int) -> range:
    """A range whose size counts as unpacked. A few bytes of a font can name billions of codes."""
    codes, allowance = range(*limits), _allowance.get()
    if allowance and (count := codes.stop - codes.start) > 4096:
        allowance.left -= 20 * count
        allowance.check()
    return codes


for _module in (cmapdb, font, fontprogram):
    vars(_module)["range"] = _bounded_range
# With no handler at all, Python would print the library's warnings.
logging.getLogger("playa").addHandler(logging.NullHandler())
