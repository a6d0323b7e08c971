"""HTML built so that text stays text: only MarkupSafe's Markup goes in unescaped.

Build HTML with `tag` and `join`. Adding a str to Markup escapes the str, and an f-string of Markup
is a plain str, which is escaped again.

A page makes thousands of tags at each edit, and MarkupSafe has no compiled part in the browser. So
these functions call `escape` only for text that needs it, and make one Markup for each result.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from markupsafe import Markup, escape

Child = str | None | Iterable["Child"]

_VOID_ELEMENTS = frozenset({"input", "meta", "link", "br", "img"})
_needs_escaping = re.compile("[&<>'\"]").search
# XML 1.0 has no way to write these, not even as character references.
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Markup() would first look for an __html__ method, which a plain str does not have.
_new_string = str.__new__


def _collect(children: Iterable[Child], parts: list[str]) -> None:
    for child in children:
        if not child:
            continue
        if isinstance(child, Markup):
            parts.append(child)
        elif isinstance(child, str):
            parts.append(escape(child) if _needs_escaping(child) else child)
        else:
            _collect(child, parts)


@lru_cache(maxsize=1024)
def _ends(element: str) -> tuple[str, str]:
    """The start tag without its closing bracket, and the end tag if the element has one."""
    name, _, classes = element.partition(".")
    start = f'<{name} class="{escape(classes.replace(".", " "))}"' if classes else f"<{name}"
    return start, "" if name in _VOID_ELEMENTS else f"</{name}>"


@lru_cache(maxsize=1024)
def _attribute_name(keyword: str) -> str:
    return " " + keyword.rstrip("_").replace("_", "-")


def join(*children: Child) -> Markup:
    """The children one after another. Any that is not Markup is escaped."""
    parts: list[str] = []
    _collect(children, parts)
    return _new_string(Markup, "".join(parts))


def tag(element: str, /, *children: Child, **attributes: object) -> Markup:
    """One HTML element. `element` is its name, and any classes after dots.

    In an attribute's name, _ stands for -. An attribute that is False or None is left out.

    >>> tag("p.note", "1 < 2", data_si=0.5, hidden=False)
    Markup('<p class="note" data-si="0.5">1 &lt; 2</p>')
    """
    start, end = _ends(element)
    parts = [start]
    for keyword, value in attributes.items():
        if value is True:
            parts.append(_attribute_name(keyword))
        elif value is not None and value is not False:
            text = str(value)
            text = escape(text) if _needs_escaping(text) else text
            parts += _attribute_name(keyword), '="', text, '"'
    parts.append(">")
    if end:
        _collect(children, parts)
        parts.append(end)
    return _new_string(Markup, "".join(parts))


def table_row(element: str, cell_elements: Sequence[str], texts: Sequence[str]) -> Markup:
    """A row of plain text cells. In a long table it is much quicker than a `tag` for each cell.

    >>> print(table_row("tr", ["td", "td.number"], ["<b>", "1.5"]))
    <tr><td>&lt;b&gt;</td><td class="number">1.5</td></tr>
    """
    parts = [_ends(element)[0], ">"]
    for (start, end), text in zip(map(_ends, cell_elements), texts, strict=True):
        parts += start, ">", escape(text) if _needs_escaping(text) else text, end
    parts.append("</tr>")
    return _new_string(Markup, "".join(parts))


def file_text(markup: Markup) -> str:
    """Markup as the text of a file, with U+FFFD for each character that XML forbids.

    `tag` leaves them alone, because a page must send a name back exactly as it was given.
    """
    return _NOT_XML.sub("\ufffd", str(markup))


def html_document(head: Markup, body: Markup, **attributes: object) -> str:
    """The text of a whole HTML file, in English."""
    return f"<!doctype html>\n{file_text(tag('html', head, body, lang='en', **attributes))}"


def button(
    label: Child, action: str, value: object = None, style: str = "", **more: object
) -> Markup:
    """A button that sends its page `action` and `value`."""
    return tag(f"button{style}", label, type="button", data_action=action, data_value=value, **more)


# The name of a file that is dropped on a page, which gives it to the tool for its kind.
DROPPED = "dropped"


def file_button(label: Child, name: str, limit: int, accept: str | None = None) -> Markup:
    """Opens a file and sends it to the page, unless it has over `limit` bytes."""
    chooser = tag("input.unseen", type="file", data_file=name, data_limit=limit, accept=accept)
    return tag("label.button", label, chooser)


def fold(
    key: str, summary: Child, *children: Child, style: str = "", unfold: bool = False
) -> Markup:
    """A section that the reader opens. The page opens it too when `unfold` becomes true."""
    return tag(
        f"details{style}",
        tag("summary", summary),
        *children,
        id=key,
        open=unfold,
        data_unfold=unfold,
    )
