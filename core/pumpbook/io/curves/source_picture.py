"""The picture of a maker's chart that is kept with a pump, and the scales of its axes."""

import base64
import re
import struct
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from pumpbook.errors import InputError
from pumpbook.io.curves.ticks import TickScale
from pumpbook.units.table import Unit

# In bytes and in pixels. static/js/pictures.js makes pictures to fit these.
LARGEST_IMAGE = 90_000
LONGEST_SIDE = 1200
LONGEST_ADDRESS = 4 * LARGEST_IMAGE // 3 + 30
_DATA_ADDRESS = re.compile(r"data:image/(png|jpeg);base64,([A-Za-z0-9+/]+={0,2})")
# The JPEG segments that give the size of a baseline or progressive picture.
_JPEG_FRAMES = (0xC0, 0xC1, 0xC2)


@dataclass(frozen=True)
class SourceAxis:
    """The ticks of one axis, and the unit of their numbers."""

    scale: TickScale
    unit: Unit


@dataclass(frozen=True)
class SourcePicture:
    """An upright chart, as the `data:` address of a PNG or JPEG.

    `axes` has "flow" and "head", and may have "efficiency", "power" and "npsh_required". The ticks
    of the flow are in pixels from the left edge, and the others in pixels from the top.
    """

    image: str
    axes: Mapping[str, SourceAxis]

    def __post_init__(self) -> None:
        image_size(self.image)
        if not {"flow", "head"} <= set(self.axes):
            raise InputError("", "A picture needs the ticks of its flow axis and its head axis.")

    @property
    def size(self) -> tuple[int, int]:
        return image_size(self.image)

    @classmethod
    def of_region(
        cls, image: str, edges: tuple[float, float, float, float], axes: Mapping[str, SourceAxis]
    ) -> "SourcePicture":
        """A picture that was cropped from a page, with `axes` in that page's coordinates.

        `edges` are the picture's left, top, right and bottom on the page, whose y may run up.
        """
        (left, top, right, bottom), (width, height) = edges, image_size(image)

        def in_pixels(name: str, axis: SourceAxis) -> SourceAxis:
            start, end, pixels = (left, right, width) if name == "flow" else (top, bottom, height)
            ticks = tuple(((at - start) / (end - start) * pixels, v) for at, v in axis.scale.ticks)
            return replace(axis, scale=replace(axis.scale, ticks=ticks))

        return cls(image, {name: in_pixels(name, axis) for name, axis in axes.items()})


@lru_cache(maxsize=16)
def image_size(image: str) -> tuple[int, int]:
    """The width and height. Only a small PNG or JPEG passes, as neither holds script or links."""
    size = None
    if len(image) <= LONGEST_ADDRESS and (parts := _DATA_ADDRESS.fullmatch(image)):
        with suppress(ValueError, struct.error):
            data = base64.b64decode(parts[2])
            size = _png_size(data) if parts[1] == "png" else _jpeg_size(data)
    if not size or not 0 < min(size) <= max(size) <= LONGEST_SIDE:
        raise InputError(
            "",
            f"A pump's picture must be a PNG or JPEG of up to {LARGEST_IMAGE // 1000} kB and "
            f"{LONGEST_SIDE} pixels a side, in a data: address. Remove it, or trace it again.",
        )
    return size


def _png_size(data: bytes) -> tuple[int, int] | None:
    is_png = data.startswith(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    return struct.unpack_from(">II", data, 16) if is_png else None


def _jpeg_size(data: bytes) -> tuple[int, int] | None:
    at = 2
    while data.startswith(b"\xff\xd8"):
        lead, kind, length, _, height, width = struct.unpack_from(">BBHBHH", data, at)
        if lead != 0xFF:
            break
        if kind in _JPEG_FRAMES:
            return width, height
        at += 2 + length
    return None
