"""Projects as JSON text and as links. Only the structure is checked: faulty values are kept."""

import base64
import binascii
import json
import re
import warnings
import zlib
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from typing import Any

from pumpbook.errors import InputError, PumpbookWarning, quoted
from pumpbook.forms import Field, Number
from pumpbook.forms.editing import with_units
from pumpbook.forms.python_values import as_text, is_array, is_bare_number, is_pint
from pumpbook.io.project.forms import ProjectForms, join, project_units, walk
from pumpbook.io.project.pictures import PICTURE, checked_picture, without_pictures
from pumpbook.io.project.schema import (
    DEEPEST_BRANCHING,
    ELEMENTS,
    MOST_ELEMENTS,
    PROJECT,
    Document,
    Part,
)
from pumpbook.io.text import check_size, decode

FORMAT = "pumpbook-project"
VERSION = 1
LARGEST_FILE = 2_000_000
# The pumps' pictures do not count against that, so adding one cannot make a project unreadable.
ROOM_FOR_PICTURES = 1_500_000
_IMAGE = re.compile(r'"data:image/[^"]*')
LONGEST_TEXT = 5000
_MOST_NAMED = 5

# Gives the text of a value, from its field, the value and its path.
TextOf = Callable[[Field, Any, str], str]


def dumps(document: Document, *, compact: bool = False) -> str:
    data = {"format": FORMAT, "version": VERSION, **document}
    if compact:
        return json.dumps(data, separators=(",", ":"))
    text = json.dumps(data, indent=2, ensure_ascii=False) + "\n"
    # Half of a surrogate pair cannot be written as UTF-8.
    return text.encode("utf-8", "backslashreplace").decode()


def parse_json(data: bytes | str, limit: int = LARGEST_FILE) -> Any:
    check_size(len(data) - ROOM_FOR_PICTURES, limit)
    text = decode(data) if isinstance(data, bytes) else data
    if len(data) > limit:
        check_size(len(data) - sum(map(len, _IMAGE.findall(text))), limit)
    if not text.lstrip().startswith("{"):
        raise InputError("file", "This is not a pumpbook project. Open one that pumpbook saved.")
    try:
        return json.loads(
            text, object_pairs_hook=_unique, parse_float=str, parse_int=str, parse_constant=str
        )
    except json.JSONDecodeError as error:
        fault = error.msg.removesuffix(" at").removesuffix(" starting")
        problem = f"The project is damaged here: {fault}. Mend the line, or use another copy."
        raise InputError(f"line {error.lineno}", problem) from error
    except RecursionError as error:
        raise InputError("file", "It is nested too deeply to be a project.") from error


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in pairs:
        if name in found:
            raise InputError("file", f"{quoted(name)} is given twice in one part. Remove one.")
        found[name] = value
    return found


def check_header(data: Any, expected: str) -> Document:
    """The content of parsed JSON, once its format and version are known to be ours."""
    if not isinstance(data, dict) or data.get("format") != expected:
        raise InputError("format", f'This is not a pumpbook project: it must be "{expected}".')
    version = str(data.get("version"))
    if not re.fullmatch(r"[1-9][0-9]{0,5}(\.0)?", version):
        raise InputError("version", f"This must be a whole number, such as {VERSION}.")
    if float(version) > VERSION:
        problem = f"A newer pumpbook saved this, as version {version}. Update pumpbook to open it."
        raise InputError("version", problem)
    return {k: v for k, v in data.items() if k not in ("format", "version", "$schema")}


def longest_text(field: Field) -> int:
    """A file may hold more than a field takes, so that a faulty value is kept to be mended."""
    return max(LONGEST_TEXT, 2 * field.longest_text if field.longest_text > LONGEST_TEXT else 0)


def _json_text(field: Field, value: Any, place: str) -> str:
    if isinstance(value, dict | list) or len(str(value)) > longest_text(field):
        raise InputError(place, 'This must be a short text, such as "10 m".')
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)


def from_python(project: Mapping[str, Any]) -> Document:
    """A project that a program made. It may hold pint quantities, and it needs no header.

    A number with no unit means what it does in a file, and raises a PumpbookWarning.
    """
    bare: list[tuple[str, Number]] = []

    def text_of(field: Field, value: Any, place: str) -> str:
        if is_array(value):
            raise InputError(place, "This takes one value. For a sweep, solve in a loop.")
        if isinstance(field, Number) and is_bare_number(field, value):
            bare.append((place, field))
        try:
            text = as_text(field, value) if is_pint(value) else value
        except InputError as error:
            raise InputError(place, error.problem) from error
        return _json_text(field, text, place)

    document = from_json({"format": FORMAT, "version": VERSION, **project}, text_of)
    if bare:
        units = project_units(document)
        read = [f"{place} in {units.label(field.quantity)}" for place, field in bare]
        more = f", and {len(read) - _MOST_NAMED} more" if len(read) > _MOST_NAMED else ""
        warnings.warn(
            f"A number with no unit is read in the project's units: {', '.join(read[:_MOST_NAMED])}"
            f'{more}. Results are in coherent SI. Give the unit as text, as in "0.01 m3/s".',
            PumpbookWarning,
            stacklevel=3,
        )
    return document


def from_json(data: Any, text_of: TextOf = _json_text) -> Document:
    """A checked document in which every number has its unit."""
    document = checked(check_header(data, FORMAT), PROJECT, text_of=text_of)
    check_limits(document)
    forms = ProjectForms(document)
    for path, _, node in walk(document):
        node.update(with_units(forms[path]))
    return document


def loads(data: bytes | str) -> Document:
    return from_json(parse_json(data))


def check_limits(document: Document) -> None:
    nodes = list(walk(document))
    if sum(part is ELEMENTS.item for _, part, _ in nodes) > MOST_ELEMENTS:
        raise InputError(
            "discharge", f"A project holds {MOST_ELEMENTS} elements at most. Merge some."
        )
    for path, part, node in nodes:
        _check_depth(path)
        for name, listing in part.lists.items():
            _check_length(join(path, name), node.get(name, ()), listing.most)


def _check_depth(path: str) -> None:
    if path.count("branches") > DEEPEST_BRANCHING:
        problem = f"Branches nest {DEEPEST_BRANCHING} deep at most. Flatten them."
        raise InputError("destination.branches", problem)
    if path.count("circuits") > DEEPEST_BRANCHING:
        problem = f"Circuits nest {DEEPEST_BRANCHING} deep at most. Flatten them."
        raise InputError(path.partition(".circuits")[0], problem)


def _check_length(path: str, items: Any, most: int) -> None:
    if len(items) > most:
        raise InputError(path, f"This holds {most} at most. Remove some.")


def checked(node: Any, part: Part, path: str = "", text_of: TextOf = _json_text) -> Document:
    """A copy of one part with known names only, and every value as text."""
    if not isinstance(node, Mapping):
        raise InputError(path, "This must be an object, in { }.")
    _check_depth(path)
    if part.kinds:
        node = {**node, "kind": str(node.get("kind")).strip().lower()}
        if node["kind"] not in part.kinds:
            raise InputError(join(path, "kind"), f"Give one of: {', '.join(part.kinds)}.")
    fields = {field.name: field for field in (part.fields_for(node) if part.kinds else part.fields)}
    lists = part.lists_for(node)
    copy: Document = {}
    for key, value in node.items():
        name = str(key)
        place = join(path, quoted(name).strip('"'))
        if value is None:
            continue
        if name in part.parts:
            copy[name] = checked(value, part.parts[name], place, text_of)
        elif name in lists:
            if not isinstance(value, list | tuple):
                raise InputError(place, "This must be a list, in [ ].")
            listing = lists[name]
            _check_length(place, value, listing.most)
            copy[name] = [
                checked(v, listing.item, join(place, n), text_of) for n, v in enumerate(value, 1)
            ]
        elif name == PICTURE and part.has_picture:
            copy[name] = checked_picture(value, place)
        elif name in fields:
            copy[name] = text_of(fields[name], value, place)
        else:
            known = [*fields, *part.parts, *lists]
            close = get_close_matches(name[:60], known, 1)
            remedy = f"Did you mean {close[0]}?" if close else f"Use {', '.join(known)}."
            raise InputError(place, f"A project has nothing of this name. {remedy}")
    return copy


def pack(document: Document) -> str:
    """The project as one word, for a link. Pictures would make it too long to send."""
    packed = zlib.compress(dumps(without_pictures(document), compact=True).encode(), 9)
    return base64.urlsafe_b64encode(packed).decode().rstrip("=")


def unpack(word: str) -> Document:
    damaged = InputError("link", "It is cut short or damaged. Ask for the link again, in full.")
    check_size(len(word), LARGEST_FILE)
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(word + "==="), LARGEST_FILE + 1)
    except (binascii.Error, zlib.error, ValueError) as error:
        raise damaged from error
    check_size(len(data), LARGEST_FILE)
    if not inflater.eof:
        raise damaged
    return loads(data)
