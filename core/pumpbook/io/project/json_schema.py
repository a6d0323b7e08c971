"""The project format as a JSON Schema, made from the same declarations that read it."""

import json
from typing import Any

from pumpbook.forms import Choice, Field, Number
from pumpbook.io.project import storage
from pumpbook.io.project.pictures import PICTURE, PICTURE_SCHEMA
from pumpbook.io.project.schema import DESTINATION, ELEMENTS, POINT, PROJECT, Document, Part

_SHARED = {DESTINATION: "destination", ELEMENTS.item: "element", POINT: "point"}


def _value(field: Field) -> dict[str, Any]:
    """Choices are listed, not enforced: a project keeps a faulty value for its user to mend."""
    hint = field.label
    if isinstance(field, Number) and field.quantity.si:
        hint += f", with a unit such as {field.quantity.si}"
    elif isinstance(field, Choice) and not callable(field.options):
        hint += f": {', '.join(option.id for option in field.options)}"
    has_default = isinstance(field.default, str) and field.default
    text: dict[str, Any] = {"$ref": "#/$defs/text"}
    if storage.longest_text(field) > storage.LONGEST_TEXT:
        text = {"type": ["string", "null"], "maxLength": storage.longest_text(field)}
    return text | {"description": hint} | ({"default": field.default} if has_default else {})


def _object(part: Part, node: Document, **more: object) -> dict[str, Any]:
    lists = {
        name: {"type": "array", "maxItems": listing.most, "items": _nested(listing.item)}
        for name, listing in part.lists_for(node).items()
    }
    parts = {name: _nested(inner) for name, inner in part.parts.items()}
    parts |= {PICTURE: PICTURE_SCHEMA} if part.has_picture else {}
    properties = (
        {field.name: _value(field) for field in part.fields_for(node)} | more | parts | lists
    )
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _whole(part: Part) -> dict[str, Any]:
    if not part.kinds:
        return _object(part, {})
    kinds = (_object(part, {"kind": k}, kind={"const": k}) for k in part.kinds)
    return {"required": ["kind"], "oneOf": list(kinds)}


def _nested(part: Part) -> dict[str, Any]:
    return {"$ref": f"#/$defs/{_SHARED[part]}"} if part in _SHARED else _whole(part)


def project_schema() -> str:
    header = {
        "$schema": {"type": "string"},
        "format": {"const": storage.FORMAT},
        "version": {"const": storage.VERSION},
    }
    text = {"type": ["string", "number", "boolean", "null"], "maxLength": storage.LONGEST_TEXT}
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"pumpbook project, version {storage.VERSION}",
        "required": ["format", "version"],
        **_object(PROJECT, {}, **header),
        "$defs": {"text": text, **{name: _whole(part) for part, name in _SHARED.items()}},
    }
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    print(project_schema(), end="")
