"""A pump's source picture as a project holds it: an image, and the ticks of its axes in SI."""

from collections.abc import Mapping
from math import isfinite
from typing import Any

from pumpbook.errors import InputError
from pumpbook.io.curves.source_picture import LONGEST_ADDRESS, SourcePicture, image_size
from pumpbook.io.curves.ticks import TickScale
from pumpbook.io.curves.vocabulary import to_si
from pumpbook.io.project.pumps import POINT_FIELDS

PICTURE = "picture"
LINK_LACKS_PICTURES = "It leaves out the pumps' source pictures. To send those, share the file."
_AXES = tuple(field.name for field in POINT_FIELDS)
_NEEDED = ("image", "flow", "head")
_MOST_TICKS = 200
_LARGEST_NUMBER = 1e12
_REMEDY = "Remove the picture, or trace it again."

_PAIR = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
_AXIS_SCHEMA = {
    "type": "object",
    "description": "Each tick is its pixel, from the left or the top, and its value in coherent SI",
    "required": ["ticks"],
    "properties": {
        "ticks": {"type": "array", "items": _PAIR, "minItems": 2, "maxItems": _MOST_TICKS},
        "logarithmic": {"type": "boolean"},
    },
    "additionalProperties": False,
}
PICTURE_SCHEMA = {
    "type": "object",
    "description": "The chart that the pump's curve was read from",
    "required": list(_NEEDED),
    "properties": {
        "image": {
            "type": "string",
            "pattern": "^data:image/(png|jpeg);base64,",
            "maxLength": LONGEST_ADDRESS,
        }
    },
    "propertyNames": {"enum": ["image", *_AXES]},
    "additionalProperties": _AXIS_SCHEMA,
}


def _axis_fields(scale: TickScale) -> dict[str, Any]:
    ticks = {"ticks": [list(tick) for tick in scale.ticks]}
    return ticks | ({"logarithmic": True} if scale.is_logarithmic else {})


def picture_fields(picture: SourcePicture, density: float | None = None) -> dict[str, Any]:
    """An axis in a unit of pressure becomes one of head at this density, as its curve does."""
    fields: dict[str, Any] = {"image": picture.image}
    for name, axis in picture.axes.items():
        ticks = [
            (round(pixel, 2), float(f"{to_si(value, axis.unit, density):.7g}"))
            for pixel, value in axis.scale.ticks
        ]
        fields[name] = {"ticks": ticks, "logarithmic": axis.scale.is_logarithmic}
    return checked_picture(fields, PICTURE)


def _scale(axis: Any) -> TickScale:
    ticks = axis["ticks"]
    if set(axis) - {"ticks", "logarithmic"} or len(ticks) > _MOST_TICKS:
        raise ValueError(axis)
    if not all(isinstance(tick, list | tuple) for tick in ticks):
        raise ValueError(axis)
    pairs = tuple((float(pixel), float(value)) for pixel, value in ticks)
    if not all(isfinite(n) and abs(n) < _LARGEST_NUMBER for pair in pairs for n in pair):
        raise ValueError(axis)
    return TickScale(pairs, {True: True, False: False}[axis.get("logarithmic", False)])


def scales_of(picture: Mapping[str, Any]) -> dict[str, TickScale]:
    """The scale of each axis of a checked picture, from pixels to SI."""
    return {name: _scale(picture[name]) for name in _AXES if name in picture}


def checked_picture(picture: Any, path: str) -> dict[str, Any]:
    """A copy with only what is safe to show. An error names its place under `path`."""
    if not isinstance(picture, Mapping) or not set(_NEEDED) <= set(picture) <= {"image", *_AXES}:
        raise InputError(path, f"This must hold an image and its flow and head axes. {_REMEDY}")
    try:
        image_size(picture["image"] if isinstance(picture["image"], str) else "")
    except InputError as error:
        raise InputError(f"{path}.image", error.problem) from error
    copy = {"image": picture["image"]}
    for name in (name for name in _AXES if name in picture):
        try:
            copy[name] = _axis_fields(_scale(picture[name]))
        except (InputError, LookupError, TypeError, ValueError, OverflowError) as error:
            problem = f"This must hold 2 to {_MOST_TICKS} ticks in order, each a pixel and a value."
            raise InputError(f"{path}.{name}", f"{problem} {_REMEDY}") from error
    return copy


def has_pictures(document: Mapping[str, Any]) -> bool:
    return any(PICTURE in pump for pump in document.get("pumps", ()))


def without_pictures(document: dict[str, Any]) -> dict[str, Any]:
    if not has_pictures(document):
        return document
    pumps = [{k: v for k, v in pump.items() if k != PICTURE} for pump in document["pumps"]]
    return document | {"pumps": pumps}
