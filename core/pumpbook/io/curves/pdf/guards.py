"""Keeps the PDF library within limits, and its faults and logging away from the reader."""

import logging
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from io import BytesIO

from playa.exceptions import PDFEncryptionError, PDFPasswordIncorrect
from playa.lzw import LZWDecoder
from playa.pdftypes import ContentStream

from pumpbook.errors import InputError
from pumpbook.io.curves import pdf

_COPY = "Open it in a PDF viewer, and print it to a new PDF."
_UNBOUNDED_DECODE = ContentStream.decode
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


def _unpacked_size(data: bytes, method: str, most: int) -> int:
    """The size that a filter would give, counted only until it passes `most`."""
    size = 0
    if method in ("FlateDecode", "Fl"):
        inflater = zlib.decompressobj()
        while data and size <= most and not inflater.eof:
            size += len(inflater.decompress(data, 1 << 20))
            data = inflater.unconsumed_tail
    elif method in ("LZWDecode", "LZW"):
        for part in LZWDecoder(BytesIO(data)).run():
            if (size := size + len(part)) > most:
                break
    elif method in ("RunLengthDecode", "RL"):
        size = 64 * len(data)
    elif method not in _TEXT_FILTERS:
        raise ValueError(f"Only a picture may use {method}.")
    return size


def _bounded_decode(self: ContentStream, strict: bool = False) -> bytes:
    allowance = _allowance.get()
    if allowance is None:
        return _UNBOUNDED_DECODE(self, strict)
    data = _UNBOUNDED_DECODE(_without_filters(self))
    for method, settings in self.get_filters():
        allowance.left -= _unpacked_size(data, method.name, allowance.left)
        allowance.check()
        data = _UNBOUNDED_DECODE(ContentStream({"Filter": method, "DecodeParms": settings}, data))
    return data


def _without_filters(stream: ContentStream) -> ContentStream:
    attributes = {key: value for key, value in stream.attrs.items() if key not in ("F", "Filter")}
    bare = ContentStream(attributes, stream.rawdata, stream.decipher)
    bare.objid, bare.genno = stream.objid, stream.genno
    return bare


# playa sets no limit on unpacking. Outside `guarded`, its streams behave as they did.
ContentStream.decode = _bounded_decode  # type: ignore[method-assign]
# With no handler at all, Python would print the library's warnings.
logging.getLogger("playa").addHandler(logging.NullHandler())
